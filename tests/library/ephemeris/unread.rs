//! Satellites' formats that are not read are named, and a frame in a column's name is no unit.

use crate::support::bound_orbits::{LOW, earth};
use crate::support::writers::{EXTERNAL, load, run};

const TLE: &str = "1 99999U 24001A   24042.24201389  .00001000  00000-0  10000-3 0  9991\n\
                   2 99999  52.0000  40.0000 0010000   0.0000  70.0000 14.57000000    11\n";

#[test]
fn each_format_is_named_with_its_cure_as_an_external_and_as_an_orbit() {
    let sp3 = "#dP2024  2 11  0  0  0.00000000       1 ORBIT IGS20 FIT TEST\n## 2301      0.00000000\nPG01  1766.901944  22334.731954  13969.893506\n";
    let cpf =
        "H1 CPF 2 TST 2024 2 11 0 42 1 test NONE\nH9\n10 0 60351 0.0 0 2966379.9 4195129.4 -11136763.0\n99\n";
    let starlink = "created:2024-02-11 05:51:30 UTC\nephemeris_start:2024-02-11 05:48:30 UTC step_size:60\nUVW\n2024042054830.000 1 2 3 4 5 6\n";
    for (file, name, cure) in [
        (sp3, "an SP3 file", "fixed to the Earth"),
        (cpf, "a CPF file", "fixed to the Earth"),
        (&cpf.to_lowercase(), "a CPF file", "fixed to the Earth"),
        (TLE, "(TLE)", "run SGP4"),
        (&format!("TEST SAT\r\n{TLE}"), "(TLE)", "run SGP4"),
        (starlink, "Starlink", "EME2000"),
        ("<?xml version='1.0'?>\n<Earth_Explorer_File>\n", "Earth Explorer", "fixed to the Earth"),
    ] {
        let as_orbit = EXTERNAL.lines().find(|line| line.starts_with("file")).unwrap();
        for case in [earth(LOW, "end_s = 60", EXTERNAL), earth(as_orbit, "end_s = 60", "")] {
            let error = load(&case, file).unwrap_err();
            assert!(error.contains(name) && error.contains(cure) && !error.contains("columns"), "{error}");
        }
    }
}

#[test]
fn a_frame_in_a_label_is_passed_over_unless_it_contradicts_the_case() {
    let case = earth("position_km = [7000, 0, 0]\nvelocity_km_s = [0, 5, 6]", "times_s = [0]", EXTERNAL);
    for (position, velocity, scale, warning) in [
        ("#_eci_km", "v#_eci_km_s", 1.0, ""),
        ("ECI # (m)", "ECI v# (m/s)", 1e3, ""),
        ("#_m_j2000", "v#_m_s_j2000", 1e3, ""),
        ("r#_inertial", "v#_inertial", 1.0, ""),
        ("#_ecef_km", "v#_ecef_km_s", 1.0, "a rotating frame"),
        ("#_teme_km", "v#_teme_km_s", 1.0, "axes of date"),
    ] {
        let labels =
            [position, velocity].map(|label| ["x", "y", "z"].map(|axis| label.replace('#', axis)).join(","));
        let row = [7000.0, 0.0, 0.0, 0.0, 5.0, 6.0].map(|number: f64| (scale * number).to_string());
        let summary = run(&case, &format!("t_s,{}\n0,{}\n", labels.join(","), row.join(",")));
        let (mine, warnings) = (&summary["theories"]["mine"], summary["warnings"].to_string());
        assert!(
            mine["max_position_error_m"] == 0.0 && mine["max_velocity_error_m_s"] == 0.0,
            "{position}: {mine}"
        );
        assert!(
            warnings.contains(warning) && (warnings == "[]") == warning.is_empty(),
            "{position}: {warnings}"
        );
    }
}
