//! The integrators against 128 bits, and their floors and the rounding levels against the real errors.

use oblate::reference::{Method, Trajectory};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use serde_json::Value;

use crate::support::bound_orbits::study;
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
/// A ratio may be undefined in some cases, but must be defined in a quarter of them.
fn assert_covered<const N: usize>(
    cases: impl Strategy<Value = String>,
    names: [&str; N],
    ratios: impl Fn(&Value) -> [Option<f64>; N],
) {
    let found = std::cell::RefCell::new([(); N].map(|()| Vec::new()));
    let check = |case: String| {
        for (found, ratio) in found.borrow_mut().iter_mut().zip(ratios(&summary(&case))) {
            found.extend(ratio.map(|ratio| (ratio, case.clone())));
        }
        Ok(())
    };
    let config = seeded(150);
    let count = config.cases as usize;
    TestRunner::new(config).run(&cases.no_shrink(), check).unwrap();
    for (name, found) in names.iter().zip(found.into_inner()) {
        println!(
            "{name}: at most {:.3} in {} cases",
            found.iter().map(|own| own.0).fold(0.0, f64::max),
            found.len()
        );
        assert!(4 * found.len() >= count, "{name} is defined in {} of {count} cases", found.len());
        for (ratio, case) in found {
            assert!(ratio <= 1.0, "{name}: {ratio}\n{case}");
        }
    }
}

/// The value under a `key` that must be there, or `None` if it is null.
fn defined<'a>(table: &'a Value, key: &str) -> Option<&'a Value> {
    Some(table.get(key).unwrap_or_else(|| panic!("there is no {key} in {table}")))
        .filter(|value| !value.is_null())
}

/// An error over the level up to which it is not believed. Only a closed form has a rounding level.
fn belief(error: &Value) -> f64 {
    number(&error["value"]).abs()
        / error.get("rounding").map_or(0.0, number).max(3.0 * number(&error["floor"]))
}

fn of_scores(scores: &Value) -> [Option<f64>; 3] {
    let ratio = |key: &str, level: &str, floor: &str| {
        let rounding = scores.get("rounding").map_or(0.0, |levels| number(&levels[level]));
        Some(number(&scores[key]) / rounding.max(3.0 * number(&scores[floor])))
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
        let [max, last, velocity] = of_scores(theory);
        let [drift, periodic] =
            ["along_track_drift_m_day", "periodic_error_m"].map(|key| defined(theory, key).map(belief));
        let cell = belief(&summary["sweep"]["theories"][name]["worst_m"]);
        [max, last, velocity, drift, periodic, Some(cell)]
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
        // A cell has no result if the zonals take its orbit below the radius.
        let worst = defined(&summary["sweep"]["theories"]["kepler"], "worst_m");
        let measured = number(&summary["reference"]["error_floor_m"]);
        [
            of_scores(&summary["closed_form_check"])[0],
            worst.map(|worst| measured / (3.0 * number(&worst["floor"]))),
        ]
    });
}
