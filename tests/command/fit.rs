//! What a report says and draws of a fitted start.

use std::collections::BTreeSet;

use crate::Bench;

const BOUND: &str = "[body]\nname = 'earth'\n[orbit]\nbound = true\naltitude_km = 700\neccentricity = 0.1\ninclination_deg = 50\n\
                     [span]\nrevolutions = 4\nsamples = 101\n[compare]\ntheories = ['floria', 'floria-1', 'brouwer', 'secular-1']\n";
const MAP: &str = "[sweep]\neccentricity = [0.1, 0.2]\ninclination_deg = [30, 50]\naccuracy_m = 15\n";
const OSCULATING: &str = "from the osculating start";

fn bench_of(case: &str, flags: &str) -> (Bench, String) {
    let bench = Bench::new("");
    bench.write("a.toml", case);
    let printed = bench.run(&format!("a.toml {flags}"), 0).out;
    (bench, printed)
}

/// The text between the first `from` and the next `to`.
fn between<'a>(text: &'a str, from: &str, to: &str) -> &'a str {
    text.split_once(from).unwrap().1.split_once(to).unwrap().0
}

#[test]
fn each_ranking_has_one_start_and_names_it() {
    let (bench, printed) = bench_of(&format!("{BOUND}{MAP}[fit]\nrevolutions = 2"), "");
    let fitted = "from a start fitted to the samples until";
    for table in ["errors-by-order", "sweep-median", "sweep-worst", "sweep-wins"] {
        for (suffix, named, other) in [("", OSCULATING, fitted), ("-fit", fitted, OSCULATING)] {
            let latex = bench.read(&format!("table-{table}{suffix}.tex"));
            assert!(latex.contains(named) && !latex.contains(other), "{latex}");
            assert!(latex.contains("takes its mean motion from the energy"), "{latex}");
        }
    }
    for table in ["errors", "drift", "sweep"] {
        let latex = bench.read(&format!("table-{table}.tex"));
        assert!(
            latex.contains(OSCULATING) && latex.contains(fitted) && latex.contains("brouwer-fit"),
            "{latex}"
        );
    }
    for figure in ["best-intermediary", "lowest-order"] {
        assert!(bench.read(&format!("{figure}.svg")).contains("From the osculating start"));
        assert!(
            bench
                .read(&format!("{figure}-fit.svg"))
                .contains("From a start fitted to the samples until t = 2 periods")
        );
    }
    assert!(!bench.read("lowest-order.svg").contains("-fit is within"));
    assert!(bench.read("lowest-order-fit.svg").contains("-fit is within"));

    let page = bench.read("report.html");
    let (of_plain, of_fitted) =
        between(&page, "class=\"answer\">", "</p>").split_once("From a start fitted").unwrap();
    assert!(of_plain.to_lowercase().contains(OSCULATING) && !of_plain.contains("-fit"), "{of_plain}");
    assert!(
        of_fitted.contains("floria-fit") && of_fitted.contains("mean motion from the energy"),
        "{of_fitted}"
    );
    assert!(!page.contains("A case with [fit]") && printed.contains("Max predicted"));

    for file in ["states.csv", "errors.csv", "sweep.csv", "position-error.csv", "map-brouwer-fit.svg"] {
        assert!(bench.read(file).contains("brouwer-fit"), "{file}");
    }
}

#[test]
fn without_a_fit_a_ranking_on_a_bound_orbit_points_to_the_table() {
    let (bench, printed) = bench_of(&format!("{BOUND}{MAP}"), "--no-figures");
    let page = bench.read("report.html");
    for text in [&printed, between(&page, "class=\"answer\">", "</p>"), &bench.read("table-sweep-wins.tex")] {
        assert!(
            (text.contains("[fit]") || text.contains("{[}fit{]}"))
                && text.to_lowercase().contains(OSCULATING),
            "{text}"
        );
    }
    let flyby = Bench::new("");
    assert!(!flyby.run("a.toml --no-figures", 0).out.contains("[fit]"));
    assert!(between(&flyby.read("report.html"), "class=\"answer\">", "</p>").contains(OSCULATING));
}

#[test]
fn a_fitted_curve_has_its_theorys_colour_and_label_and_the_prediction_is_marked() {
    let figures = "[figures]\nonly = ['position-error']\nlabels = { floria = 'Deprit' }\n";
    let svg = |fit: &str| bench_of(&format!("{BOUND}{figures}{fit}"), "").0.read("position-error.svg");
    let colours = |svg: &str| -> BTreeSet<String> {
        svg.split("stroke=\"#").skip(1).map(|rest| rest[..6].into()).collect()
    };
    let whole = svg("[fit]");
    assert_eq!(colours(&whole), colours(&svg("")));
    assert!(
        whole.contains("Deprit / Deprit (fitted)")
            && whole.contains("Fitted start")
            && !whole.contains("prediction")
    );
    assert!(svg("[fit]\nrevolutions = 1").contains("the rest is a prediction"));
}

#[test]
fn a_fitted_theory_is_exported_and_is_not_timed() {
    let frame = "[frame]\naxes = 'icrf'\nepoch = '2020-01-01T00:00:00 TDB'\n";
    let bench = Bench::new(&format!(
        "{frame}[compare]\ntheories = ['floria']\n[fit]\n[export]\noem = ['floria-fit']\n[timing]\nrepeats = 1\n"
    ));
    bench.run("a.toml --no-figures", 0);
    assert!(!bench.read("timing.csv").contains("-fit"));

    // This theory passes through its start, so that is the first row of its ephemeris.
    let start = &bench.summary()["theories"]["floria-fit"]["fit"]["start"];
    let oem = bench.read("floria-fit.oem");
    let first_row = oem.lines().find(|line| line.starts_with("2020-01-01T00:00:00")).unwrap();
    let x_km: f64 = first_row.split_whitespace().nth(1).unwrap().parse().unwrap();
    assert!((x_km - start["x_km"].as_f64().unwrap()).abs() < 1e-6, "{first_row} {start}");
}
