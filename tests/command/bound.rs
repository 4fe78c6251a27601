//! The report of a bound orbit, and its round trips through files.

use crate::Bench;

const ORBIT: &str = "[body]\nname = 'earth'\ndegree = 4\n[frame]\naxes = 'eme2000'\nepoch = '2020-06-01T12:00:00 UTC'\n[orbit]\nbound = true\n\
                     altitude_km = 420\napoapsis_km = 6810\ninclination_deg = 51.6\n[span]\nrevolutions = 12\nsamples = 241\n";

#[test]
fn nothing_speaks_of_a_flyby_and_time_is_in_revolutions_too() {
    let bench = Bench::new("");
    let rest = "[compare]\ntheories = ['floria-1', 'floria-2', 'cid-1']\n[sweep]\nnode_deg = [0, 90]\n[timing]\nrepeats = 1";
    bench.write("a.toml", ORBIT.replace("= 12\n", "= 10\n") + rest);
    let outcome = bench.run("a.toml", 0);
    let files = bench.tree("reports/a").into_iter().filter(|(name, _)| {
        name.extension().is_some_and(|own| own == "html" || own == "tex" || own == "svg")
    });
    for text in files.map(|(_, bytes)| String::from_utf8(bytes).unwrap()).chain([outcome.out, outcome.err]) {
        let found = ["flyby", "asymptot", "hyperbola", "encounter", "closest approach"]
            .map(|word| text.to_lowercase().contains(word));
        assert_eq!(found, [false; 5], "{}", &text[..300]);
    }
    assert!(bench.read("table-drift.tex").contains("Drift along the track"));
    let figure = bench.read("error-components.svg");
    assert!(
        ["Revolutions", "Along-track", "Cross-track", "envelopes"].iter().all(|words| figure.contains(words))
    );
}

#[test]
fn an_oem_of_a_low_orbit_runs_from_ten_lines() {
    let bench = Bench::new("");
    bench.write("b.toml", format!("{ORBIT}[export]\noem = ['zonal-problem']"));
    bench.run("b.toml --no-figures", 0);
    let file = "file = 'reports/b/zonal-problem.oem'";
    bench.write("a.toml", format!("[body]\nname = 'earth'\n[orbit]\nbound = true\n{file}\n[span]\nrevolutions = 11.99\n[[external]]\nname = 'oem'\n{file}"));
    assert_eq!(bench.run("a.toml --no-figures", 0).err, "");
    // The file has J3 and J4, and this case does not.
    let expected: serde_json::Value =
        serde_json::from_slice(&std::fs::read(bench.path("reports/b/summary.json")).unwrap()).unwrap();
    let [ours, theirs] = [&bench.summary()["theories"]["oem"], &expected["theories"]["main-problem"]]
        .map(|theory| theory["max_position_error_m"].as_f64().unwrap());
    assert!((ours / theirs - 1.0).abs() < 1e-4, "{ours} {theirs}");
}

#[test]
fn the_cells_of_a_span_in_revolutions_tell_their_ends() {
    let bench = Bench::new("");
    bench.write("a.toml", format!("{ORBIT}[sweep]\napoapsis_km = [7000, 20000]\n[export]\ncells = true"));
    bench.run("a.toml --no-figures", 0);
    let rows = bench.rows("cells.csv");
    assert_eq!(rows[0].last().unwrap(), "end_s");
    for (row, apoapsis) in rows[1..].iter().zip([7000.0, 20000.0]) {
        let period =
            std::f64::consts::TAU * ((0.5_f64 * (6798.1363 + apoapsis)).powi(3) / 398_600.441_5).sqrt();
        assert!((row.last().unwrap().parse::<f64>().unwrap() / (12.0 * period) - 1.0).abs() < 0.005);
    }
}
