//! `start_radius_km` and `end_radius_km`.

use oblate::{Case, Study};

use crate::support::{assert_near, comparing, relative, summary};

const ANGLES: &str = "inclination_deg = 108\nnode_deg = 88\nargument_of_periapsis_deg = 145";

fn case(orbit: &str, span: &str, rest: &str) -> String {
    format!(
        "[body]\nname = 'earth'\n[orbit]\n{orbit}\n[span]\nsamples = 3\n{span}\n{}{rest}",
        comparing(&["kepler"])
    )
}

fn conic(e: f64, phase: &str) -> String {
    format!("bound = true\nperiapsis_km = 7000\neccentricity = {e}\n{ANGLES}\n{phase}")
}

#[test]
fn the_two_body_orbit_runs_from_one_sphere_to_the_other_on_every_conic() {
    for (e, from, to) in [
        (1.8, 925e3, 577e3),
        (30.0, 1e8, 7001.0),
        (1.0 + 1e-9, 5e5, 4e5),
        (1.0, 5e5, 4e5),
        (1.0 - 1e-9, 5e5, 4e5),
        (0.7, 3e4, 2e4),
        (1e-3, 7010.0, 7005.0),
    ] {
        let text =
            case(&conic(e, &format!("start_radius_km = {from}")), &format!("end_radius_km = {to}"), "");
        let study = Study::run(Case::parse(&text).unwrap()).unwrap();
        let [first, _, last] = study.states("kepler").unwrap() else { panic!() };
        assert_near(first.position_km.norm(), from, 1e-14 * from);
        assert_near(last.position_km.norm(), to, 1e-14 * from + 1e-12 * to);
        assert!(
            first.position_km.dot(&first.velocity_km_s) < 0.0
                && last.position_km.dot(&last.velocity_km_s) > 0.0
        );
        assert!(study.summary().reference.revolutions.is_none_or(|count| count < 1.0), "{e}");

        // r = p/(1 + e cos f)
        let f = -((7000.0 * (1.0 + e) / from - 1.0) / e).acos().to_degrees();
        let by_anomaly =
            Case::parse(&case(&conic(e, &format!("true_anomaly_deg = {f}")), "end_s = 1", "")).unwrap();
        assert!(relative(study.case().initial_state(), by_anomaly.initial_state()) < 1e-11, "{e}");
    }
}

#[test]
fn an_ellipse_ends_at_the_first_crossing_after_its_first_sample() {
    let end = |phase: &str, start_s: f64| {
        let text = case(&conic(0.5, phase), &format!("start_s = {start_s}\nend_radius_km = 10500"), "");
        Case::parse(&text).unwrap().times_s()[2]
    };
    // At r = p, f is 90° and E is 60°.
    let (n, pi) = ((398_600.441_5 / 14_000_f64.powi(3)).sqrt(), std::f64::consts::PI);
    let (first, period) = ((pi / 3.0 - 0.25 * 3_f64.sqrt()) / n, 2.0 * pi / n);
    assert_near(end("", 0.0), first, 1e-9);
    assert_near(end("mean_anomaly_deg = 180", 0.0), first + 0.5 * period, 1e-9);
    assert_near(end("", 2.5 * period), first + 3.0 * period, 1e-9);
    assert_near(end("", -period), first - period, 1e-9);
}

#[test]
fn each_cell_has_its_own_ends_and_the_error_of_the_same_orbit_alone() {
    let frame = "[frame]\naxes = 'ecliptic'\nepoch = '2020-01-01T00:00:00 TDB'\n";
    let aimed = |speed: f64| {
        format!(
            "[orbit.b_plane]\nv_infinity_km_s = {speed}\nra_deg = 261\ndec_deg = -20\nb_t_km = -9000\nb_r_km = -30000\nstart_radius_km = 925000"
        )
    };
    let text = |speed, sweep: &str| case(&aimed(speed), "end_radius_km = 925000", &format!("{frame}{sweep}"));
    let study = Study::run(Case::parse(&text(5.0, "[sweep]\nv_infinity_km_s = [3, 12]")).unwrap()).unwrap();
    for row in study.sweep().unwrap().rows() {
        let alone = summary(&text(row.point[0], ""));
        assert_eq!(
            alone["theories"]["kepler"]["max_position_error_m"],
            row.max_position_error_m.unwrap().value
        );
    }
    assert_eq!(summary(&study.case().to_toml()), serde_json::to_value(study.summary()).unwrap());
}

#[test]
fn a_cell_that_never_reaches_a_radius_is_no_orbit() {
    let orbit = format!("periapsis_km = 7000\neccentricity = 2\n{ANGLES}");
    let swept = summary(&case(
        &orbit,
        "end_radius_km = 3e4",
        "[sweep]\nstart_radius_km = [6999, 2e4]\nperiapsis_km = [7000, 4e4]",
    ));
    assert_eq!(
        swept["sweep"]["theories"]["kepler"]["statuses"],
        serde_json::json!({ "invalid-orbit": 3, "ok": 1 })
    );
    assert_eq!(swept["case"]["orbit"]["start_radius_km"], 2e4);
}

#[test]
fn a_true_end_far_from_the_sphere_gets_a_warning() {
    let warnings = |phase: &str| {
        let orbit = format!("periapsis_km = 75000\neccentricity = 1.02\ninclination_deg = 0\n{phase}");
        summary(&case(&orbit, "end_radius_km = 48e6", "").replace("earth", "jupiter"))["warnings"].to_string()
    };
    assert!(warnings("").contains("is on the two-body conic"));
    assert!(!warnings("start_radius_km = 48e6").contains("is on the two-body conic"));
}

#[test]
fn a_radius_that_cannot_be_had_is_refused_with_its_cause() {
    for (orbit, span, words) in [
        (conic(2.0, "start_radius_km = 500"), "end_s = 1", "its periapsis is 7000.000 km"),
        (conic(0.5, "start_radius_km = 3e4"), "end_s = 1", "its apoapsis is 21000.000 km"),
        (conic(0.5, ""), "end_radius_km = 3e4", "`end_radius_km` is 30000, but the osculating orbit never"),
        (conic(2.0, "true_anomaly_deg = 90"), "end_radius_km = 8e3", "not after `start_s`"),
        (conic(2.0, ""), "end_radius_km = 1e15", "beyond the limit"),
        (conic(2.0, "start_radius_km = 1e5\ntrue_anomaly_deg = 3"), "end_s = 1", "conflicts with"),
        (conic(2.0, ""), "end_s = 1\nend_radius_km = 1e5", "conflicts with"),
        (
            "[orbit.b_plane]\nstart_radius_km = 1e5\ntime_from_periapsis_s = 0".into(),
            "end_s = 1",
            "conflicts with",
        ),
    ] {
        let message = Case::parse(&case(&orbit, span, "")).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn an_arc_that_starts_at_its_end_radius_goes_once_around_or_is_refused() {
    let case = |orbit: &str, radius_km: f64| {
        Case::parse(&crate::support::bound_orbits::earth(
            &format!("inclination_deg = 30\n{orbit}"),
            &format!("end_radius_km = {radius_km}"),
            "",
        ))
    };
    let mu = 398_600.441_5;
    for step in 0..200 {
        let (periapsis, apoapsis) = (7000.0 + 13.7 * f64::from(step), 42_000.0 - 101.3 * f64::from(step));
        let period_s = std::f64::consts::TAU * (f64::powi(0.5 * (periapsis + apoapsis), 3) / mu).sqrt();
        let semi_latus_rectum = 2.0 * periapsis * apoapsis / (periapsis + apoapsis);
        for (anomaly, radius_km) in
            [(180, apoapsis), (-180, apoapsis), (0, periapsis), (90, semi_latus_rectum)]
        {
            let orbit = format!(
                "periapsis_km = {periapsis}\napoapsis_km = {apoapsis}\nnode_deg = {step}\ntrue_anomaly_deg = {anomaly}"
            );
            let end_s = *case(&orbit, radius_km).unwrap().times_s().last().unwrap();
            assert!((end_s / period_s - 1.0).abs() < 1e-6, "{end_s} for {orbit}");
        }
        let outbound = format!("periapsis_km = {periapsis}\neccentricity = 2\ntrue_anomaly_deg = 90");
        assert!(case(&outbound, 3.0 * periapsis).unwrap_err().to_string().contains("not after `start_s`"));
    }
    assert!(
        case("periapsis_km = 7000\neccentricity = 0", 7000.0)
            .unwrap_err()
            .to_string()
            .contains("is a circle")
    );
    let almost = case("periapsis_km = 7000\neccentricity = 2\ntrue_anomaly_deg = 90", 21_000.001).unwrap();
    let study = oblate::Study::run(almost).unwrap();
    assert!(study.summary().warnings.concat().contains("the samples span only"));
}
