//! No error is resolved that is the reference's own, or called a theory's that is rounding.

use oblate::case::Case;
use oblate::comparison;
use oblate::orbit::{Body, Elements};
use oblate::reference::{Error, Method, Trajectory};
use oblate::solver::{Kepler, Theory};
use proptest::prelude::*;
use serde_json::Value;

use crate::support::{near, number, relative, seeded, summary};

/// Flybys of bodies from a 50 m rock to the Sun, each with a sweep whose one cell is that flyby.
/// The models start at `start` times the flight to periapsis.
fn flybys(
    j2: impl Strategy<Value = f64>,
    start: impl Strategy<Value = f64>,
) -> impl Strategy<Value = String> {
    let power = |exponents: std::ops::Range<f64>| exponents.prop_map(|exponent| 10_f64.powf(exponent));
    let body = (power(-1.3..5.85), 0.7..5.5, j2);
    let orbit = (power(0.05..2.0), power(-2.0..1.7), 0.0..180.0, 0.0..360.0);
    let span = (power(1.0..7.0), prop_oneof![-1.0..-0.01, 0.01..3.0, Just(100.0)], 2..12, start);
    let reference = prop_oneof![
        1 => Just("method = 'taylor'".to_owned()),
        2 => Just("tolerance = 1e-15".to_owned()),
        7 => power(-15.0..-3.0).prop_map(|tolerance| format!("tolerance = {tolerance:e}")),
    ];
    (body, orbit, span, reference).prop_map(
        |((radius, density, j2), (radii, speed, tilt, apse), (lead, end, samples, start), reference)| {
            // 4πG/3 is 2.8e-7 s⁻² for 1 g/cm³. Near e = 1, J2 would bind the orbit.
            let mu: f64 = 2.8e-7 * density * radius.powi(3);
            let speed = speed.max((4.0 * j2 * mu / radius).sqrt());
            format!(
                "[body]\nmu_km3_s2 = {mu:e}\nradius_km = {radius:e}\nj2 = {j2:e}\n[orbit]\nperiapsis_km = {:e}\n\
                 v_infinity_km_s = {speed:e}\ninclination_deg = {tilt}\nargument_of_periapsis_deg = {apse}\n\
                 time_from_periapsis_s = {:e}\n[span]\nend_s = {:e}\nsamples = {samples}\ninitialize_at_s = {:e}\n\
                 [reference]\n{reference}\n[compare]\ntheories = ['kepler']\n[sweep]\ninclination_deg = [{tilt}]",
                radii * radius,
                -lead,
                end * lead,
                start * lead
            )
        },
    )
}

fn is_believed(error: &Value) -> bool {
    error["resolved"] == true && number(&error["value"]).abs() > error["rounding"].as_f64().unwrap_or(0.0)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn without_j2_kepler_has_no_resolved_error_above_its_rounding(case in flybys(Just(0.0), prop_oneof![2 => Just(0.0), 1 => 0.0..2.0])) {
        let summary = summary(&case);
        let kepler = &summary["theories"]["kepler"];
        for (key, level, floor) in [
            ("max_position_error_m", "max_position_m", "error_floor_m"),
            ("final_position_error_m", "final_position_m", "error_floor_m"),
            ("rms_position_error_m", "rms_position_m", "error_floor_m"),
            ("max_velocity_error_m_s", "max_velocity_m_s", "velocity_floor_m_s"),
        ] {
            let allowed = number(&kepler["rounding"][level]).max(3.0 * number(&kepler[floor]));
            prop_assert!(number(&kepler[key]) <= allowed, "{key}: {kepler}");
        }
        for (key, error) in kepler["flyby"].as_object().unwrap() {
            prop_assert!(!is_believed(error), "{key}: {error}");
        }
        let cell = &summary["sweep"]["theories"]["kepler"];
        prop_assert!(!is_believed(&cell["worst_m"]), "{cell}");
        // Only a loose tolerance can steer the cell into the body.
        prop_assert!(!cell["worst_m"].is_null() || number(&summary["reference"]["error_floor_m"]) > 1.0, "{cell}");
        prop_assert!(!summary["warnings"].to_string().contains("closed form"), "{}", summary["warnings"]);
    }

    /// Without J2 every rival is exact, so all that it can show is its own integration.
    #[test]
    fn without_j2_an_integrated_rival_has_no_resolved_error(
        case in flybys(Just(0.0), prop_oneof![2 => Just(0.0), 1 => 0.0..2.0]),
        name in prop::sample::select(&["cid", "sterne-2", "vinti"][..]),
    ) {
        // The Taylor reference adds the least to the floor.
        let case = case.replace("'kepler'", &format!("'{name}'")).replace("tolerance", "method = 'taylor'\ntolerance");
        let summary = summary(&case);
        let rival = &summary["theories"][name];
        prop_assert!(rival["resolved"] == false, "{rival}");
        prop_assert!(number(&rival["max_velocity_error_m_s"]) <= 3.0 * number(&rival["velocity_floor_m_s"]), "{rival}");
        for (key, error) in rival["flyby"].as_object().unwrap() {
            prop_assert!(error["resolved"] != true, "{key}: {error}");
        }
        prop_assert_eq!(&summary["sweep"]["theories"][name]["statuses"]["below-floor"], 1);
    }

    /// The estimate can be low, but not by the factor of three that would make the reference's error a theory's.
    #[test]
    fn the_floor_of_a_cell_is_at_least_a_third_of_the_measured_one(case in flybys(0.0..0.02, Just(0.0))) {
        let summary = summary(&case);
        let cell = &summary["sweep"]["theories"]["kepler"]["worst_m"];
        prop_assume!(!cell.is_null());
        let ratio = number(&cell["floor"]) / number(&summary["reference"]["error_floor_m"]);
        println!("estimated over measured: {ratio:.3e}");
        prop_assert!(ratio > 1.0 / 3.0, "{ratio}");
    }
}

#[test]
fn no_step_passes_a_small_body() {
    let case = "[body]\nmu_km3_s2 = 1e-10\nradius_km = 0.05\nj2 = 0\n[orbit]\nperiapsis_km = 0.2\nv_infinity_km_s = 20\n\
                inclination_deg = 40\ntime_from_periapsis_s = -1e6\n[span]\nend_s = 2e6\nsamples = 2\n[compare]\n\
                theories = ['kepler']\n[expect]\nkepler = { max_position_error_m = 0.01 }\n[sweep]\ninclination_deg = [40]";
    let case = Case::parse(case).unwrap();
    assert!(comparison::run(&case).unwrap().passed());
    // The rock bends the path by 2.5e-12 rad, at any tolerance.
    let exact = Kepler::end_state(case.body(), case.initial_state(), 2e6).unwrap();
    for tolerance in [1e-15, 1e-9, 1e-3] {
        let arc =
            Trajectory::main_problem(case.body(), case.initial_state(), &[2e6], Method::Dop853 { tolerance });
        assert!(relative(&arc.unwrap().state_at(2e6).unwrap(), &exact) < 2.5e-14, "{tolerance}");
    }
}

#[test]
fn an_impact_between_two_steps_is_an_impact() {
    let methods = [Method::Taylor, Method::Dop853 { tolerance: 1e-15 }, Method::Dop853 { tolerance: 1e-7 }];
    for (mu, radius, eccentricity) in [(398_600.0, 6378.0, 2.0), (1e-10, 0.05, 1e9)] {
        let body = Body::new(mu, radius, 0.0).unwrap();
        for (radii, is_impact) in [(0.3, true), (0.8999, true), (0.9001, false)] {
            let elements = Elements {
                periapsis_km: radii * radius,
                eccentricity,
                inclination_rad: 0.7,
                node_rad: 0.0,
                argument_of_periapsis_rad: 0.0,
                true_anomaly_rad: 0.0,
            };
            let periapsis = elements.to_polar_nodal(&body).unwrap().to_cartesian();
            for (method, sign) in methods.into_iter().flat_map(|method| [(method, 1.0), (method, -1.0)]) {
                let start = Kepler::end_state(&body, &periapsis, -1e4 * sign).unwrap();
                let arc = Trajectory::main_problem(&body, &start, &[2e4 * sign], method);
                assert_eq!(
                    matches!(arc, Err(Error::Impact { .. })),
                    is_impact,
                    "{radius} {radii} {method:?}"
                );
                assert_eq!(arc.is_ok(), !is_impact);
            }
        }
    }
}

#[test]
fn the_floor_of_a_cell_includes_the_way_to_its_start() {
    // The way there passes periapsis, and the sampled arc is a short one far out.
    let case = |rest: &str| {
        near(&format!("start_s = 86000\ninitialize_at_s = 86000\n[reference]\ntolerance = 1e-8\n{rest}"))
    };
    let cell = number(
        &summary(&case("[sweep]\ninclination_deg = [108]"))["sweep"]["theories"]["kepler"]["worst_m"]["floor"],
    );
    let whole = number(&summary(&near("[reference]\ntolerance = 1e-8"))["reference"]["error_floor_m"]);
    assert!(whole > 0.1 && (1.0..3.0).contains(&(cell / whole)), "{cell} for {whole}");
}

#[test]
fn each_quantity_and_each_cell_has_its_own_rounding_level() {
    let far_then_near = near("").replace("end_s = 86400\nsamples = 25", "times_s = [1e9, 43200]");
    let levels = &summary(&far_then_near)["theories"]["floria-4"]["rounding"];
    assert!(number(&levels["max_position_m"]) > 1e4 * number(&levels["final_position_m"]));
    assert!(number(&levels["max_velocity_m_s"]) < 1e-8);

    // The fast cell flies so far that its rounding is above the slow cells' truncation.
    let spread = &summary(&near(
        "[reference]\nmethod = 'taylor'\n[sweep]\neccentricity = [1.8, 1.81, 1.82, 1.83, 1e5]",
    ))["sweep"];
    let median = &spread["theories"]["floria-3"]["median_m"];
    assert!(
        is_believed(median) && number(&median["value"]) < number(&spread["closed_form_rounding_m"]),
        "{spread}"
    );
}
