//! The integrators against 128 bits, and their floors and the rounding levels against the real errors.

use oblate::reference::{Method, Trajectory};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use serde_json::Value;

use super::study;
use crate::support::{Flyby, bound, comparing, number, seeded, summary};

fn integration_errors(orbit: &Flyby, method: Method) -> [f64; 2] {
    let trajectory =
        Trajectory::zonal_problem(&orbit.body(), &orbit.start(), &orbit.times_s, method).unwrap();
    let states: Vec<_> = orbit.times_s.iter().map(|&t| trajectory.precise_state_at(t).unwrap()).collect();
    let errors = orbit.precise_errors(orbit.reference(), &states);
    [0, 1].map(|part| errors[part] / orbit.largest(part))
}

#[test]
fn the_taylor_integrator_has_20_digits() {
    for orbit in bound() {
        let [taylor, dop853] = [Method::Taylor, Method::Dop853 { tolerance: 1e-15 }]
            .map(|method| integration_errors(&orbit, method));
        println!("{}: Taylor {:.1e}, Dop853 {:.1e}", orbit.name, taylor[0], dop853[0]);
        assert!(taylor[0] < 1e-20 && taylor[1] < 1e-20 && dop853[0] < 1e-8);
    }
}

#[test]
fn no_floor_is_understated_for_a_case_or_a_cell() {
    for orbit in bound() {
        for reference in ["tolerance = 1e-15", "tolerance = 1e-13", "tolerance = 1e-10", "method = 'taylor'"]
        {
            let rest = format!(
                "[reference]\n{reference}\n{}[sweep]\nj2 = [{:e}]",
                comparing(&["kepler"]),
                orbit.body().j2()
            );
            let study = study(&orbit.case(&rest));
            let [position, velocity] =
                orbit.errors(orbit.reference(), study.states(orbit.reference()).unwrap());
            let (own, row) = (&study.summary().reference, study.sweep().unwrap().rows().next().unwrap());
            let [of_case, of_cell] =
                [own.error_floor_m, row.error_floor_m.unwrap()].map(|floor| floor / (1e3 * position));
            println!("{} with {reference}: {of_case:.2} and {of_cell:.2} times the error", orbit.name);
            assert!((1.0..2.0).contains(&of_case) && own.velocity_floor_m_s >= 1e3 * velocity);
            assert!(of_cell >= 1.0 && !study.summary().closed_form_check.unwrap().resolved);
        }
    }
}

/// Orbits of bodies from a rock to the Sun, from the circle to the parabola, each with a sweep whose one cell is that orbit.
fn orbits(j2: impl Strategy<Value = f64>, theory: &'static str) -> impl Strategy<Value = String> {
    let power = |exponents: std::ops::Range<f64>| exponents.prop_map(|exponent| 10_f64.powf(exponent));
    let e = prop_oneof![
        Just(0.0),
        power(-12.0..-1.0),
        0.1..0.9,
        0.1..0.9,
        power(-3.5..-1.0).prop_map(|gap| 1.0 - gap)
    ];
    let tilt = prop_oneof![1 => Just(0.0), 1 => Just(180.0), 6 => 0.0..180.0];
    let phase = prop_oneof![Just(0.0), Just(180.0), -180.0..180.0, -180.0..180.0];
    let span = (power(-3.0..2.3), any::<bool>(), 2..40, prop_oneof![3 => Just(0.0), 1 => -0.5..1.0]);
    let reference = prop_oneof![
        2 => Just("method = 'taylor'".to_owned()),
        3 => Just("tolerance = 1e-15".to_owned()),
        3 => power(-15.0..-10.0).prop_map(|tolerance| format!("tolerance = {tolerance:e}")),
    ];
    ((power(-1.3..5.85), 0.7..5.5, j2), (power(0.05..1.0), e, tilt, 0.0..360.0, phase), span, reference).prop_map(
        move |((radius, density, j2), (radii, e, tilt, apse, phase), (revolutions, is_backward, samples, start), reference)| {
            // 4πG/3 is 2.8e-7 s⁻² for 1 g/cm³. Near e = 1, a large J2 would set the orbit free.
            let (mu, j2): (f64, f64) = (2.8e-7 * density * radius.powi(3), j2.min(0.1 * (1.0 - e)));
            let period = std::f64::consts::TAU * ((radii * radius / (1.0 - e)).powi(3) / mu).sqrt();
            let end = (revolutions * period).min(5e11) * if is_backward { -1.0 } else { 1.0 };
            format!(
                "[body]\nmu_km3_s2 = {mu:e}\nradius_km = {radius:e}\nj2 = {j2:e}\n[orbit]\nbound = true\nperiapsis_km = {:e}\n\
                 eccentricity = {e:e}\ninclination_deg = {tilt}\nargument_of_periapsis_deg = {apse}\ntrue_anomaly_deg = {phase}\n\
                 [span]\nend_s = {end:e}\nsamples = {samples}\ninitialize_at_s = {:e}\n[reference]\n{reference}\n\
                 [compare]\ntheories = ['{theory}']\n[sweep]\ninclination_deg = [{tilt}]",
                radii * radius,
                start * end
            )
        },
    )
}

/// Asserts that each of the `ratios` of a summary is at most 1 on all `cases`, and prints the largest of each.
fn assert_covered<const N: usize>(
    cases: impl Strategy<Value = String>,
    names: [&str; N],
    ratios: impl Fn(&Value) -> [f64; N],
) {
    let worst = std::cell::RefCell::new([(); N].map(|()| (0.0, String::new())));
    let check = |case: String| {
        for (worst, ratio) in worst.borrow_mut().iter_mut().zip(ratios(&summary(&case))) {
            assert!(!ratio.is_nan(), "{case}");
            if ratio > worst.0 {
                *worst = (ratio, case.clone());
            }
        }
        Ok(())
    };
    TestRunner::new(seeded(150)).run(&cases.no_shrink(), check).unwrap();
    let worst = worst.into_inner();
    names.iter().zip(&worst).for_each(|(name, (ratio, _))| println!("{name}: {ratio:.3}"));
    for (name, (ratio, case)) in names.iter().zip(worst) {
        assert!(ratio <= 1.0, "{name}: {ratio}\n{case}");
    }
}

/// An error over the level up to which it is not believed.
fn belief(error: &Value) -> f64 {
    let Some(value) = error["value"].as_f64() else { return 0.0 };
    value.abs() / error["rounding"].as_f64().unwrap_or(0.0).max(3.0 * number(&error["floor"]))
}

fn of_scores(scores: &Value) -> [f64; 3] {
    let ratio = |key: &str, level: &str, floor: &str| {
        number(&scores[key])
            / scores["rounding"][level].as_f64().unwrap_or(0.0).max(3.0 * number(&scores[floor]))
    };
    [
        ratio("max_position_error_m", "max_position_m", "error_floor_m"),
        ratio("final_position_error_m", "final_position_m", "error_floor_m"),
        ratio("max_velocity_error_m_s", "max_velocity_m_s", "velocity_floor_m_s"),
    ]
}

/// Without J2 every theory is exact, so all that it can show is its rounding or its own integration.
fn assert_exact(name: &'static str, cases: impl Strategy<Value = String>) {
    assert_covered(cases, ["max", "final", "velocity", "drift", "periodic", "cell"], |summary| {
        let theory = &summary["theories"][name];
        let ([max, last, velocity], cell) =
            (of_scores(theory), &summary["sweep"]["theories"][name]["worst_m"]);
        [
            max,
            last,
            velocity,
            belief(&theory["along_track_drift_m_day"]),
            belief(&theory["periodic_error_m"]),
            belief(cell),
        ]
    });
}

/// Orbits with J2 = 0 whose reference is the Taylor method, whatever their tolerance.
fn against_taylor(theory: &'static str) -> impl Strategy<Value = String> {
    orbits(Just(0.0), theory).prop_map(|case| case.replace("\ntolerance", "\nmethod = 'taylor'\ntolerance"))
}

#[test]
fn without_j2_kepler_is_never_resolved_above_its_rounding() {
    assert_exact("kepler", orbits(Just(0.0), "kepler"));
    assert_exact("kepler", against_taylor("kepler"));
}

#[test]
fn without_j2_an_integrated_rival_is_never_resolved() {
    assert_exact("cid", against_taylor("cid"));
}

/// A cell's estimate can be low, but not by the factor of three that would make the reference's error a theory's.
#[test]
fn the_closed_form_passes_its_check_and_a_cell_has_a_third_of_the_measured_floor() {
    assert_covered(orbits(0.0..0.02, "kepler"), ["check", "cell"], |summary| {
        let cell =
            summary["sweep"]["theories"]["kepler"]["worst_m"]["floor"].as_f64().unwrap_or(f64::INFINITY);
        [
            of_scores(&summary["closed_form_check"])[0],
            number(&summary["reference"]["error_floor_m"]) / (3.0 * cell),
        ]
    });
}
