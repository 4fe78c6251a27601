//! What the page and the tables say. `tests/documents` opens them in a browser and in LaTeX.

use crate::figures::labels;
use crate::{Bench, CASE};

/// The text between each `start` and the next `end`.
fn between<'a>(text: &'a str, start: &str, end: &str) -> Vec<&'a str> {
    text.split(start).skip(1).map(|rest| rest.split(end).next().unwrap()).collect()
}

fn answer(bench: &Bench) -> String {
    between(&bench.read("report.html"), "class=\"answer\">", "<")[0].replace('\u{a0}', " ")
}

#[test]
fn the_page_opens_with_the_result_and_a_sweep_is_that_result() {
    let bench = Bench::new("");
    bench.run("a.toml --no-figures", 0);
    assert!(
        answer(&bench).contains("runs from 142 km for kepler through 51.5 km for floria down to under"),
        "{}",
        answer(&bench)
    );

    let theories = "[compare]\ntheories = ['floria-1', 'floria-2', 'floria-3']\n";
    for (sweep, words) in [
        ("j2 = [1e-3, 2e-3]", "to the power 2.00 for floria-1, 3.00 for floria-2 and"),
        (
            "periapsis_km = [3000, 6911, 2e4]",
            "within 1 m in every cell that has a reference (2 of 3) is floria-2.",
        ),
        (
            "periapsis_km = [6911]\naccuracy_m = 0.04",
            "within 0.04 m in every cell is floria-3. Over the sweep, the median of the largest position error runs from 35.4 m",
        ),
    ] {
        let bench = Bench::new(&format!("{theories}[sweep]\n{sweep}"));
        bench.run("a.toml --no-figures", 0);
        assert!(answer(&bench).contains(words), "{}", answer(&bench));
        assert_eq!(between(&bench.read("report.html"), "<figure id=\"", "\"")[0], "table-sweep");
    }
}

#[test]
fn maps_of_one_order_share_a_scale_and_an_empty_one_is_left_out_with_the_reason() {
    let only = "[figures]\nonly = ['map-floria', 'map-cid', 'map-floria-1', 'map-variation', 'lowest-order']";
    let bench = Bench::new(&format!(
        "[compare]\ntheories = ['floria', 'cid', 'floria-1', 'variation']\n[sweep]\neccentricity = [2, 3]\nnode_deg = [0, 9]\naccuracy_m = 100\n{only}"
    ));
    bench.run("a.toml", 0);
    // The scale is drawn last.
    let scale = |map: &str| {
        labels(&bench, map)
            .into_iter()
            .skip_while(|label| !label.starts_with("Longitude"))
            .collect::<Vec<_>>()
    };
    assert!(
        scale("map-floria").len() > 4
            && scale("map-floria") == scale("map-cid")
            && scale("map-floria") != scale("map-floria-1")
    );
    let page = bench.read("report.html");
    assert_eq!(between(&page, "<img alt=\"", "\""), ["map-floria", "map-cid", "map-floria-1"]);
    assert_eq!(
        between(&page, "Left out, since ", ":"),
        [
            "every cell says “floria-1 is within 100 m”",
            "no cell has an error above its floor and its rounding"
        ]
    );
}

#[test]
fn a_slope_is_shown_only_where_it_tells_an_order() {
    for (axis, is_shown) in [("j2 = [1e-3, 2e-3]", false), ("zonal_scale = [1, 2]", true)] {
        let bench = Bench::new("");
        bench.write(
            "a.toml",
            CASE.replace("[orbit]", "degree = 4\n[orbit]")
                + &format!("[compare]\ntheories = ['floria-1', 'cid-1']\n[sweep]\n{axis}"),
        );
        let outcome = bench.run("a.toml", 0);
        assert!(bench.summary()["sweep"]["observed_order"]["floria-1"].is_number());
        assert_eq!(outcome.err.contains("sweep `zonal_scale`"), !is_shown);
        for text in [outcome.out, bench.read("table.tex"), bench.read("report.html")] {
            assert_eq!([text.contains("Slope"), text.contains("ogarithmic slope")], [is_shown; 2]);
        }
        assert_eq!(bench.path("reports/a/observed-order.pdf").exists(), is_shown);
    }
}

#[test]
fn each_table_has_a_label_and_a_file_and_no_number_reads_like_code() {
    let bench = Bench::new(
        "[compare]\ntheories = ['kepler', 'floria-1', 'cid-1', 'floria-4']\n[sweep]\nj2 = [1e-5, 1e-3]\nmetric = 'asymptote_direction_rad'",
    );
    let out = bench.run("a.toml --no-figures", 0).out;
    let tex = bench.read("table.tex");
    let names = between(&tex, "\\label{tab:a:", "}");
    assert_eq!((names.len(), tex.matches("\\caption").count()), (12, 12));
    for name in names {
        let own = bench.read(&format!("table-{name}.tex"));
        assert!(
            own.matches("\\caption").count() == 1 && tex.contains(own.split_once('\n').unwrap().1),
            "{name}"
        );
    }
    let caption = r"Position and velocity errors, from the osculating start, for one flyby of Earth over 24~h (at $t$~= 0, osculating periapsis 6911~km, eccentricity 1.8135, inclination 108$^\circ$ to the equator, argument of periapsis 145$^\circ$, true anomaly ${-}$121.19$^\circ$).";
    assert!(tex.contains(caption), "{tex}");
    let page = bench.read("report.html");
    assert!(page.contains("tolerance = 1e-15"));
    for text in [&out, &tex, page.split("<pre>").next().unwrap()] {
        let is_code = |bytes: &[u8]| {
            bytes[0].is_ascii_digit() && bytes[1] == b'e' && b"-0123456789".contains(&bytes[2])
        };
        let text = text.split("</style>").last().unwrap();
        assert!(
            !text.as_bytes().windows(3).any(is_code)
                && !["frad", "prad", "0.00000", "10^{0}"].iter().any(|odd| text.contains(odd)),
            "{text}"
        );
    }
    let rows = bench.rows("sweep.csv");
    assert_eq!(
        rows[0].join(","),
        "j2,theory,max_position_error_m,error_floor_m,status,metric,value,value_floor"
    );
    assert_eq!(rows[1][5], "asymptote_direction_rad");
}

#[test]
fn following_the_page_of_a_case_with_files_gives_the_same_results() {
    let (cases, bench) = (concat!(env!("CARGO_MANIFEST_DIR"), "/cases"), Bench::new(""));
    bench.run(&format!("{cases}/galileo-flown.toml --no-figures"), 0);
    let read = |path: &str| std::fs::read_to_string(bench.path(path)).unwrap();
    let page = read("reports/galileo-flown/report.html").replace("&quot;", "\"").replace("&#x2f;", "/");
    bench.write("elsewhere/case.toml", between(&page, "<pre>", "</pre>")[0]);
    for file in between(&page, "<code class=\"input\">", "<") {
        bench.write(&format!("elsewhere/{file}"), std::fs::read(format!("{cases}/{file}")).unwrap());
    }
    bench.run("elsewhere/case.toml --no-figures", 0);
    assert_eq!(read("reports/case/summary.json"), read("reports/galileo-flown/summary.json"));
}

#[test]
fn the_result_says_where_its_errors_are_not_over_the_same_ground() {
    let bench = Bench::new("");
    bench.write("x.csv", "0 50058.2 290870.5 122727.0\n1 50057.2 290864.0 122724.5\n");
    let bound = CASE.replace("[orbit]", "[orbit]\nbound = true")
        + "[compare]\ntheories = ['floria-1', 'secular-2']\n";
    for (case, words) in [
        (format!("{CASE}[[external]]\nname = 'x'\nfile = 'x.csv'"), "for x (from 0 s to 1 s). Among"),
        (
            format!("{bound}[sweep]\neccentricity = [0.2, 2, 3, 4]"),
            "Over the cells that the theories share (1 of 4)",
        ),
        (format!("{CASE}[sweep]\nperiapsis_km = [3000, 7000]"), "Over 1 of the sweep’s 2 cells"),
        (format!("{CASE}[sweep]\nperiapsis_km = [3000, 4000]"), "every cell has the status hits-body."),
    ] {
        bench.write("a.toml", case);
        bench.run("a.toml --no-figures", 0);
        assert!(answer(&bench).contains(words), "{}", answer(&bench));
    }
}

#[test]
fn a_caption_names_what_sets_the_case_apart_from_the_real_planet_and_the_usual_start() {
    let frame = "[frame]\naxes = 'ecliptic'\nepoch = '2020-01-01T00:00:00 TDB'";
    let bench = Bench::new("");
    bench.write(
        "a.toml",
        CASE.replace("[orbit]", "j2 = 0.01\n[orbit]")
            + &format!("initialize_at_s = 5000\n{frame}\n[sweep]\nnode_deg = [1, 2]"),
    );
    bench.run("a.toml --no-figures", 0);
    for tex in ["table-errors.tex", "table-sweep.tex"].map(|file| bench.read(file).replace('~', " ")) {
        assert!(
            tex.contains("of Earth (with $J_{2}$ = 0.01)")
                && tex.contains("theories started at $t$ = 5000 s"),
            "{tex}"
        );
        assert!(tex.contains("to the equator") != tex.contains("given in ecliptic J2000 axes"), "{tex}");
    }
}

#[test]
fn a_caption_tells_a_bound_orbit_from_a_flyby() {
    let bound = CASE.replace("eccentricity = 1.8135", "eccentricity = 0.1\nbound = true");
    for (case, words) in [(CASE, "for one flyby of Earth"), (&bound, "for a bound orbit of Earth")] {
        let bench = Bench::new("");
        bench.write("a.toml", case);
        bench.run("a.toml --no-figures", 0);
        assert!(bench.read("table-errors.tex").contains(words), "{}", bench.read("table-errors.tex"));
    }
}

#[test]
fn theories_that_miss_as_many_cells_share_one_note() {
    let bound = CASE.replace("eccentricity = 1.8135", "eccentricity = 0.1\nbound = true");
    for (theories, words) in
        [("'secular-1'", "secular-1 has"), ("'secular-1', 'secular-2'", "secular-1 and secular-2 each have")]
    {
        let bench = Bench::new("");
        let rest = format!("[compare]\ntheories = ['floria', {theories}]\n[sweep]\neccentricity = [0.1, 2]");
        bench.write("a.toml", format!("{bound}{rest}"));
        bench.run("a.toml --no-figures", 0);
        let page = bench.read("report.html");
        assert!(page.contains(&format!("{words} a result in only 1 of 2 cells.")), "{page}");
        assert_eq!(page.matches("a result in only").count(), 1);
    }
}
