//! What the figures say.

use crate::{Bench, CASE};

/// The text of each label of a figure.
pub fn labels(bench: &Bench, figure: &str) -> Vec<String> {
    let svg = bench.read(&format!("{figure}.svg"));
    svg.split("</text>").filter_map(|text| Some(text.rsplit_once('>')?.1.trim().to_owned())).collect()
}

#[test]
fn labels_are_whole() {
    let bench = Bench::new("");
    let name = |end: &str| format!("{}{end}", "A long name that two theories share, but for its end: ");
    let externals = ["v1", "v2"].map(|end| format!("[[external]]\nname = '{}'\nfile = 'a.csv'\n", name(end)));
    bench.write("a.csv", "172800 1e5 1e5 1e5\n");
    bench.write(
        "a.toml",
        CASE.replace("end_s = 86400", "start_s = 172700\nend_s = 172900") + &externals.concat(),
    );
    bench.run("a.toml", 0);
    let labels = labels(&bench, "position-error");
    assert!(
        [name("v1"), name("v2"), "172900".into()].iter().all(|label| labels.contains(label)),
        "{labels:?}"
    );
}

#[test]
fn a_shared_bin_shows_both_its_worst_error_and_its_failure() {
    // 101 values make bins of two. The first holds an impact, and the only error above 10 km.
    let far: String = (0..99).map(|index| format!(", {}", 4_000_000 + index)).collect();
    let bench =
        Bench::new(&format!("[compare]\ntheories = ['kepler']\n[sweep]\nperiapsis_km = [3000, 6911{far}]"));
    bench.run("a.toml", 0);
    let labels = labels(&bench, "sweep-error");
    let has = |label: &str| labels.iter().any(|own| own == label);
    assert!(has("hits the body") && (has("10⁵") || has("10⁶")), "{labels:?}");
    assert!(bench.read("report.html").contains("share a bin"));
}

#[test]
fn a_map_marks_no_worst_cell_that_the_reference_cannot_tell() {
    let bench = Bench::new("");
    let sweep = "[compare]\ntheories = ['floria-3', 'kepler']\n[sweep]\nradius_km = [3000, 6378]\nmu_km3_s2 = [1e4, 1e7]";
    bench.write("a.toml", CASE.replace("periapsis_km = 6911", "altitude_km = 500") + sweep);
    bench.run("a.toml", 0);
    for (theory, resolved) in [("floria-3", false), ("kepler", true)] {
        assert_eq!(bench.summary()["sweep"]["theories"][theory]["worst_m"]["resolved"], resolved);
        assert_eq!(labels(&bench, &format!("map-{theory}")).contains(&"worst cell".into()), resolved);
    }
}

#[test]
fn a_panel_of_exact_zeros_says_so() {
    let bench = Bench::new("");
    for (inclination, panels) in [("= 108", 0), ("= 0", 1)] {
        bench.write("a.toml", CASE.replace("= 108", inclination));
        bench.run("a.toml", 0);
        assert_eq!(bench.read("error-components.svg").matches("Exactly zero").count(), panels);
    }
}

#[test]
fn a_negative_log_sweep_has_a_log_axis() {
    let sweep = "[compare]\ntheories = ['kepler']\n[sweep]\ntime_from_periapsis_s = { from = -10, to = -1e5, steps = 13, scale = 'log' }";
    let bench = Bench::new(sweep);
    bench.run("a.toml", 0);
    let svg = bench.read("sweep-error.svg");
    let place = |label: &str| {
        let tag = svg
            .split("</text>")
            .find(|text| text.trim_end().ends_with(label))
            .unwrap()
            .rsplit_once("<text")
            .unwrap()
            .1;
        tag.split_once("x=\"").unwrap().1.split('"').next().unwrap().parse::<f64>().unwrap()
    };
    let [left, middle, right] = ["−10⁵", "−10³", "−10¹"].map(place);
    assert!(
        left < right && (2.0 * middle - left - right).abs() < 0.01 * (right - left),
        "{left} {middle} {right}"
    );
}
