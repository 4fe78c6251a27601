//! The keys of a bound orbit's case, and its summary.

use oblate::comparison::Status;
use oblate::{Case, State};
use serde_json::Value;

use crate::support::bound_orbits::{ECCENTRIC, LOW, earth, study};
use crate::support::{assert_near, comparing, load_beside, named, near, number, relative, summary};

fn start(orbit: &str) -> State {
    *Case::parse(&earth(orbit, "end_s = 1", "")).unwrap_or_else(|error| panic!("{error}")).initial_state()
}

#[test]
fn every_form_gives_the_same_ellipse() {
    let angles = "inclination_deg = 50\nnode_deg = 10\nargument_of_periapsis_deg = 20";
    let with = |keys: &str| start(&format!("{angles}\n{keys}"));
    // With E = 90°, cos f = −e and M = π/2 − e.
    let (m, n) = (std::f64::consts::FRAC_PI_2 - 0.5, (398_600.441_5_f64 / 16_000_f64.powi(3)).sqrt());
    let expected = with("periapsis_km = 8000\neccentricity = 0.5\ntrue_anomaly_deg = 120");
    let shapes = [
        "periapsis_km = 8000\napoapsis_km = 24000",
        "altitude_km = 1621.8637\napoapsis_km = 24000",
        "periapsis_km = 8000\nsemi_major_axis_km = 16000",
        "semi_major_axis_km = 16000\neccentricity = 0.5",
        "periapsis_km = 8000\nc3_km2_s2 = -24.91252759375",
    ];
    let phases = [
        format!("mean_anomaly_deg = {}", m.to_degrees() - 720.0),
        format!("time_from_periapsis_s = {}", m / n),
    ];
    for (shape, phase) in shapes.iter().flat_map(|shape| phases.iter().map(move |phase| (shape, phase))) {
        assert!(relative(&with(&format!("{shape}\n{phase}")), &expected) < 1e-14, "{shape} {phase}");
    }
    let (r, v) = (expected.position_km.as_slice(), expected.velocity_km_s.as_slice());
    let jacobi = &summary(&earth(&format!("position_km = {r:?}\nvelocity_km_s = {v:?}"), "end_s = 1", ""))["elements"]
        ["jacobi"];
    let keys: String =
        jacobi.as_object().unwrap().iter().map(|(key, value)| format!("{key} = {value}\n")).collect();
    assert!(relative(&start(&format!("[orbit.jacobi]\n{keys}")), &expected) < 1e-14);
    // A negative axis is still a hyperbola's.
    assert!(
        relative(
            &with("periapsis_km = 8000\nsemi_major_axis_km = -16000"),
            &with("periapsis_km = 8000\neccentricity = 1.5")
        ) < 1e-15
    );
    assert_eq!(
        with("periapsis_km = 8000\napoapsis_km = 8000"),
        with("periapsis_km = 8000\neccentricity = 0")
    );
}

#[test]
fn the_shipped_topex_is_that_of_the_reference_data() {
    let case = Case::load(concat!(env!("CARGO_MANIFEST_DIR"), "/cases/topex.toml")).unwrap();
    assert!(
        relative(case.initial_state(), &named("topex").start()) < 1e-15
            && case.times_s()[1000] == 2_592_000.0
    );
}

#[test]
fn a_bad_bound_case_is_refused_with_its_cause() {
    let shape = |keys: &str| earth(&format!("inclination_deg = 5\n{keys}"), "end_s = 1", "");
    let cases = [
        earth(LOW, "end_s = 1", "").replace("bound = true", ""),
        earth(LOW, "end_s = 1", "").replace("true\n", "'yes'\n"),
        near("").replace("eccentricity = 1.8135", "c3_km2_s2 = -3"),
        shape("altitude_km = 500\napoapsis_km = 800"),
        shape("periapsis_km = 8000\nsemi_major_axis_km = 7000"),
        shape("periapsis_km = 8000\nc3_km2_s2 = -60"),
        shape("semi_major_axis_km = -8000\neccentricity = 0.1"),
        shape("periapsis_km = 8000\neccentricity = 0.1\napoapsis_km = 9000"),
        shape("periapsis_km = 8000\neccentricity = 1\nmean_anomaly_deg = 5"),
        earth(
            "[orbit.jacobi]\nq_k_s = 0\nq_theta_deg = 0\nq_n_deg = 0\nk0_km2_s2 = -40\ntheta0_km2_s = 53000\nn0_km2_s = 0",
            "end_s = 1",
            "",
        ),
        earth(LOW, "end_days = 1\nrevolutions = 3", ""),
        earth(LOW, "revolutions = 0", ""),
        earth(LOW, "revolutions = 100001", ""),
        earth(LOW, "end_days = 7000", ""),
        earth(LOW, "revolutions = 60000\ninitialize_at_s = -3e8", ""),
        earth(ECCENTRIC, "end_days = 8000", "[sweep]\neccentricity = [0.7, 0.5, 0.01]"),
        earth(&ECCENTRIC.replace("0.72", "0.9999").replace("= 100", "= 180"), "revolutions = 1000", ""),
        near("").replace("end_s = 86400", "revolutions = 2"),
    ];
    insta::assert_snapshot!(cases.map(|case| Case::parse(&case).unwrap_err().to_string()).join("\n\n"));
    assert!(Case::parse(&earth(LOW, "revolutions = -100000", "")).is_ok());

    let case = earth(LOW, "end_days = 1", "[[external]]\nname = 'mine'\nfile = 'data'");
    let error = load_beside(case, &[("data", "0 7000 0 0\n1.7e9 7000 0 0")]).unwrap_err();
    assert!(error.contains("with the rows of mine, the arc has"), "{error}");
}

#[test]
fn the_summary_has_a_period_and_no_flyby_and_its_case_runs_again() {
    for span in ["end_days = 0.5", "revolutions = -3\nsamples = 301"] {
        let study = study(&earth(ECCENTRIC, span, ""));
        let first = serde_json::to_value(study.summary()).unwrap();
        assert_eq!(summary(&study.case().to_toml()), first);
        assert_eq!(
            first["theories"].as_object().unwrap().keys().collect::<Vec<_>>(),
            ["kepler", "floria", "floria-1", "secular-1", "secular-2", "secular-3", "secular-4"]
        );
        let (reference, theory) = (&first["reference"], &first["theories"]["floria-1"]);
        let absent = [
            reference.get("closest_approach"),
            reference.get("outgoing_asymptote"),
            theory.get("incoming_asymptote"),
            theory.get("flyby"),
        ];
        assert_eq!(absent, [Some(&Value::Null); 4]);
        let flown_s = study.case().times_s().last().unwrap().abs();
        assert_near(number(&reference["period_s"]) * number(&reference["revolutions"]), flown_s, 1e-9);
    }
    // The period is that of the radius. Here the osculating one is 0.7 % off.
    let study = study(&earth(&ECCENTRIC.replace("= 100", "= 0"), "revolutions = 20\nsamples = 2", ""));
    let ends = study.states("main-problem").unwrap();
    assert_near(ends[1].position_km.norm(), ends[0].position_km.norm(), 1.0);
}

#[test]
fn the_key_changes_no_result_of_a_flyby() {
    let [mut with, mut without] =
        [near("").replace("[orbit]", "[orbit]\nbound = true"), near("")].map(|case| summary(&case));
    assert_ne!(with["case"].take(), without["case"].take());
    assert_eq!(with, without);
    assert_eq!(summary(&near("").replace("end_s = 86400", "end_days = 1"))["theories"], without["theories"]);
}

#[test]
fn each_cell_counts_its_own_revolutions() {
    let (span, theories) = ("revolutions = 3\nsamples = 301", comparing(&["floria-1", "cid-1"]));
    let swept = study(&earth(
        &LOW.replace("eccentricity = 0.001", ""),
        span,
        &format!("{theories}[sweep]\neccentricity = [1.2, 0, 0.6]"),
    ));
    for row in swept.sweep().unwrap().rows() {
        if row.point[0] > 1.0 {
            assert_eq!(row.status, Status::Invalid);
            continue;
        }
        let single = study(&earth(&LOW.replace("0.001", &row.point[0].to_string()), span, &theories));
        let expected = single.summary().theory(row.theory).unwrap().score.unwrap().max_position_error_m;
        assert_near(row.max_position_error_m.unwrap().value, expected, 1e-4);
    }
}

#[test]
fn too_few_samples_are_warned_of_and_enough_are_not() {
    let warnings = |orbit: &str, span: &str| {
        let study = study(&earth(orbit, span, &(comparing(&["floria-1"]) + "[sweep]\nnode_deg = [0]")));
        study.summary().warnings.clone()
    };
    // Each sample is 100° of mean anomaly past a periapsis.
    let missed = warnings(ECCENTRIC, "revolutions = 40\nsamples = 41");
    assert!(
        missed.len() == 2 && missed.iter().all(|warning| warning.contains("miss the late periapses")),
        "{missed:?}"
    );
    assert!(warnings(LOW, "revolutions = 40\nsamples = 41").last().unwrap().contains("too few phases"));
    for (orbit, span) in
        [(ECCENTRIC, "revolutions = 40\nsamples = 4001"), (LOW, "end_days = 30"), (ECCENTRIC, "end_s = 900")]
    {
        assert_eq!(warnings(orbit, span), [""; 0]);
    }
}
