//! The files of a case that has a frame.

use crate::{Bench, CASE};

const FRAME: &str = "[frame]\naxes = 'eme2000'\nepoch = '2016-12-31T23:00:00.123456789 UTC'\n";

#[test]
fn an_oem_loses_no_digit() {
    let case = |times: &str, rest: &str| {
        let span = CASE.replace("end_s = 86400\nsamples = 25", &format!("times_s = [{times}]"));
        format!("title = \"Floría\\nMETA_START\"\n{span}{FRAME}{rest}")
    };
    let bench = Bench::new("");
    let export = "[export]\noem = ['Floria-3', 'main-problem']";
    bench.write("a.toml", case("86399.99999999999, -0.1, 43200.00000000001, 0, 1e-9, 0", export));
    bench.run("--no-figures a.toml", 0);
    assert!(bench.read("floria-3.oem").is_ascii());
    bench.write("theory.oem", bench.read("floria-3.oem"));
    bench.write("truth.oem", bench.read("main-problem.oem"));

    let externals = "[[external]]\nname = 'theory'\nfile = 'theory.oem'\n[[external]]\nname = 'truth'\nfile = 'truth.oem'";
    bench.write("a.toml", case("-0.1, 0, 1e-9, 43200.00000000001, 86399.99999999999", externals));
    bench.run("--no-figures a.toml", 0);
    assert!(!bench.path("reports/a/floria-3.oem").exists());
    let rows = bench.rows("states.csv");
    let of = |name: &'static str| rows.iter().filter(move |row| row[0] == name);
    for (own, read) in [("floria-3", "theory"), ("main-problem", "truth")] {
        // The file has the very numbers of states.csv, and its dates give the very times.
        let text = std::fs::read_to_string(bench.path(format!("{read}.oem"))).unwrap();
        let written =
            text.lines().filter(|line| line.starts_with("201")).flat_map(|line| line.split(' ').skip(1));
        let numbers = |texts: Vec<&str>| texts.iter().map(|text| text.parse().unwrap()).collect::<Vec<f64>>();
        assert_eq!(
            numbers(written.collect()),
            numbers(of(own).flat_map(|row| &row[2..]).map(|text| &text[..]).collect())
        );
        assert!(of(own).map(|row| &row[1]).eq(of(read).map(|row| &row[1])) && of(own).count() == 5);
    }
    assert!(bench.summary()["theories"]["truth"]["max_position_error_m"].as_f64().unwrap() < 1e-6);
}

#[test]
fn states_and_cells_are_in_the_cases_axes() {
    let rest = "[sweep]\nj2 = [0, 1e-3]\n[export]\ncells = true\noem = ['kepler']";
    let (plain, tilted) = (
        Bench::new(&rest.replace("oem", "# oem")),
        Bench::new(&format!("{rest}\n{}", FRAME.replace("eme2000", "ecliptic"))),
    );
    plain.run("--no-figures a.toml", 0);
    let out = tilted.run("--no-figures a.toml", 0).out;
    assert!(
        out.contains("Frame: ecliptic J2000 axes, with t = 0 at 2016-12-31T23:00:00.123456789 UTC"),
        "{out}"
    );
    assert!(
        tilted.read("kepler.oem").contains("REF_FRAME = ICRF")
            && tilted.read("report.html").contains("true pole of date")
    );
    // The same elements give the same numbers at t = 0, whatever the axes.
    for (file, first) in [("states.csv", 2), ("cells.csv", 4)] {
        for (own, other) in plain.rows(file)[1][first..].iter().zip(&tilted.rows(file)[1][first..]) {
            assert!((own.parse::<f64>().unwrap() / other.parse::<f64>().unwrap() - 1.0).abs() < 1e-13);
        }
    }
}

#[test]
fn the_file_of_the_orbit_is_never_overwritten() {
    let bench = Bench::new(&format!("{FRAME}[export]\noem = ['kepler']"));
    bench.run("--no-figures a.toml", 0);
    let before = bench.read("kepler.oem");
    bench.write("a.toml", "[body]\nname = 'earth'\n[orbit]\nfile = 'reports/a/kepler.oem'\n[span]\nend_s = 60\n[export]\noem = ['kepler']");
    assert!(bench.run("--no-figures a.toml", 3).err.contains("an input of this case"));
    assert_eq!(bench.read("kepler.oem"), before);
}

#[test]
fn cells_end_with_the_pole_unless_the_axes_are_the_bodys() {
    let cells = |axes: &str| {
        let frame = format!("[frame]\naxes = '{axes}'\npole_ra_deg = 90\npole_dec_deg = 60");
        let bench = Bench::new(&format!("[sweep]\nj2 = [0, 1e-3]\n[export]\ncells = true\n{frame}"));
        bench.run("--no-figures a.toml", 0);
        bench.rows("cells.csv")
    };
    assert_eq!(cells("body")[0].last().unwrap(), "vz_km_s");
    for (axes, tilt_deg) in [("icrf", 30.0_f64), ("ecliptic", 30.0 + 84_381.448 / 3600.0)] {
        let (rows, (sin, cos)) = (cells(axes), tilt_deg.to_radians().sin_cos());
        assert_eq!(rows[0][9..], ["vz_km_s", "pole_x", "pole_y", "pole_z"]);
        for (own, expected) in rows[2][10..].iter().zip([0.0, sin, cos]) {
            assert!((own.parse::<f64>().unwrap() - expected).abs() < 1e-15, "{own}");
        }
    }
}

#[test]
fn an_oem_of_a_case_in_atomic_seconds_is_dated_in_tt() {
    let bench =
        Bench::new("[frame]\nepoch = '1998-01-22T19:23:00 UTC'\nseconds = 'tt'\n[export]\noem = ['kepler']");
    bench.run("--no-figures a.toml", 0);
    let times =
        "TIME_SYSTEM = TT\nSTART_TIME = 1998-01-22T19:24:03.184\nSTOP_TIME = 1998-01-23T19:24:03.184\n";
    assert!(bench.read("kepler.oem").contains(times));
}
