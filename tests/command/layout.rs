//! `[figures]`: the size of the figures and of their text, which of them are drawn, and their labels.

use resvg::usvg::{self, Node};

use crate::figures::labels;
use crate::{Bench, CASE};

/// Each text of a figure, with the box of its ink in pixels of 1/96 inch.
fn inks(group: &usvg::Group) -> Vec<(String, usvg::Rect)> {
    let of_node = |node: &Node| match node {
        Node::Group(inner) => inks(inner),
        Node::Text(text) => {
            let scale = text.abs_transform().get_scale().0;
            for span in text.chunks().iter().flat_map(|chunk| chunk.spans()) {
                assert!(
                    0.75 * scale * span.font_size().get() >= 7.999,
                    "{:?} is under 8 pt",
                    text.chunks()[0].text()
                );
            }
            let ink = text.flattened().bounding_box().transform(text.abs_transform()).unwrap();
            vec![(text.chunks().iter().map(|chunk| chunk.text()).collect(), ink)]
        }
        _ => Vec::new(),
    };
    group.children().iter().flat_map(of_node).collect()
}

/// Asserts that each figure has this width, and that no text is small, cut off or on top of another. Returns their number.
fn check_figures(bench: &Bench, width_mm: f32) -> usize {
    let mut options = usvg::Options::default();
    options.fontdb_mut().load_font_data(dejavu::sans::regular().to_vec());
    let files = bench.tree("reports/a");
    let figures: Vec<_> =
        files.iter().filter(|(name, _)| name.extension().is_some_and(|own| own == "svg")).collect();
    for (name, svg) in &figures {
        let tree = usvg::Tree::from_data(svg, &options).unwrap();
        let (size, texts) = (tree.size(), inks(tree.root()));
        assert!((size.width() * 25.4 / 96.0 - width_mm).abs() < 0.01 && texts.len() > 4, "{name:?}");
        assert!(size.height() * 25.4 / 96.0 < 225.0, "{name:?} is higher than a page");
        for (index, (text, ink)) in texts.iter().enumerate() {
            let is_inside = ink.left() >= 0.0
                && ink.top() >= 0.0
                && ink.right() <= size.width()
                && ink.bottom() <= size.height();
            assert!(is_inside, "{text:?} is cut off in {name:?}");
            let under = texts[..index].iter().find(|(_, other)| ink.intersect(other).is_some());
            assert!(under.is_none(), "{text:?} overlaps {under:?} in {name:?}");
        }
    }
    figures.len()
}

const LONG: &str = "This work, with the third-order transform and all zonals";
const MANY: &str = "[compare]\ntheories = ['kepler', 'kepler-1', 'kepler-2', 'kepler-3', 'kepler-4', 'floria', 'floria-1', 'floria-2', 'floria-3', 'floria-4']\n";

#[test]
fn in_one_column_no_text_is_under_8_pt_and_none_overlaps() {
    let aimed = "[body]\nname = 'earth'\n[orbit.b_plane]\nv_infinity_km_s = 7\nra_deg = 261\ndec_deg = -20\nb_t_km = -4238\nb_r_km = -12134\n\
                 [span]\nstart_s = 172700\nend_s = 172900\nsamples = 9\n";
    let bound = CASE.replace("1.8135", "0.3\nbound = true").replace("end_s = 86400", "revolutions = 12");
    let cases = [
        (
            CASE.replace("[orbit]", "degree = 12\n[orbit]")
                + "[timing]\nrepeats = 1\n[sweep]\nzonal_scale = [1, 2]\n",
            85.0,
            10,
        ),
        (
            format!(
                "{aimed}{MANY}[sweep]\nv_infinity_km_s = [7, 7.000001, 7.000002]\nra_deg = [100.001, 100.002]\nmetric = 'asymptote_direction_rad'\n"
            ),
            85.0,
            18,
        ),
        (format!("{bound}{MANY}[sweep]\nj2 = [1e-4, 1e-3]\nmetric = 'max_velocity_error_m_s'\n"), 75.0, 7),
    ];
    for (case, width_mm, count) in cases {
        let bench = Bench::new("");
        bench.write(
            "a.toml",
            format!("{case}[figures]\nwidth_mm = {width_mm}\nlabels = {{ floria-3 = '{LONG}' }}"),
        );
        bench.run("a.toml", 0);
        assert_eq!(check_figures(&bench, width_mm), count);
        assert!(labels(&bench, "position-error").join(" ").contains(LONG));
    }
}

#[test]
fn labels_reach_figures_and_tables_as_text_and_leave_the_data_alone() {
    let label = r"<i>$Q_{K}$ & 5% \x";
    let figures = format!(
        "[figures]\nonly = ['Position-Error', 'map-floria']\nlabels = {{ floria = 'Deprit', Floria-2 = '{label}' }}"
    );
    let bench = Bench::new(&format!("[sweep]\neccentricity = [2, 3]\nnode_deg = [0, 9]\n{figures}"));
    assert!(bench.run("a.toml", 0).out.contains(label));
    let files = bench.tree("reports/a");
    let pictures: Vec<_> = files.keys().filter_map(|name| name.to_str()?.strip_suffix(".png")).collect();
    assert_eq!(pictures, ["map-floria", "position-error"]);
    assert!(labels(&bench, "position-error").contains(&r"&lt;i&gt;$Q_{K}$ &amp; 5% \x".into()));
    assert!(labels(&bench, "map-floria").contains(&"Theory: Deprit".into()));
    let tex = bench.read("table.tex");
    assert!(
        tex.contains(r"\textless{}i\textgreater{}$\$$Q\_\{K\}$\$$ \& 5\% \textbackslash{}x")
            && tex.contains("Deprit &")
    );
    assert!(
        !tex.contains("floria &") && !tex.contains("floria-2") && !bench.read("report.html").contains("<i>")
    );
    assert!(
        ["errors.csv", "sweep.csv", "position-error.csv"]
            .iter()
            .all(|file| bench.read(file).contains("floria-2,"))
    );
}

#[test]
fn a_bad_figures_table_is_refused_with_its_cause() {
    for (keys, words) in [
        ("width_mm = 8.5", "from 75 to 300"),
        ("only = ['position_error']", "did you mean `position-error`?"),
        ("only = ['lowest-order']", "the figures that this case has"),
        ("labels = { cid = 'Cid' }", "unknown key `cid`"),
        ("labels = { floria = 'Kepler' }", "different from what `kepler` is called"),
        ("labels = { floria-1 = 'A', floria-2 = 'a' }", "different from what `floria-2` is called"),
        ("labels = { floria = \"a\\nb\" }", "on one line"),
    ] {
        let err = Bench::new(&format!("[figures]\n{keys}")).run("a.toml", 2).err;
        assert!(err.contains(words), "{err}");
    }
}
