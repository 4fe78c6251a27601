//! Sweeps: statistics, failed cells, bounds and the observed order.

use serde_json::json;

use crate::support::{assert_near, named, near, number, summary};

#[test]
fn the_statistics_are_those_of_the_single_cases() {
    let single = |e: f64| {
        number(
            &summary(&near("").replace("1.8135", &e.to_string()))["theories"]["floria-1"]["max_position_error_m"],
        )
    };
    let mut errors = [1.2, 5.0, 2.0, 3.0].map(|e| (single(e), e));
    errors.sort_by(|a, b| a.0.total_cmp(&b.0));
    let spread =
        &summary(&near("[sweep]\neccentricity = [1.2, 5.0, 2.0, 3.0]"))["sweep"]["theories"]["floria-1"];
    assert_near(number(&spread["median_m"]["value"]), 0.5 * (errors[1].0 + errors[2].0), 1e-9);
    assert_near(number(&spread["p95_m"]["value"]), 0.15 * errors[2].0 + 0.85 * errors[3].0, 1e-9);
    assert_eq!((number(&spread["worst_m"]["value"]), number(&spread["worst_at"]["eccentricity"])), errors[3]);
}

#[test]
fn a_failed_cell_has_its_reason_and_no_error() {
    let case = near("[sweep]\neccentricity = [0.5, 2, 20]\nperiapsis_km = [3000, 6200, 7000]")
        .replace("time_from_periapsis_s = -43200", "true_anomaly_deg = -110");
    let theories = &summary(&case)["sweep"]["theories"];
    assert_eq!(
        theories["floria-2"]["statuses"],
        json!({ "bound": 3, "hits-body": 2, "invalid-orbit": 3, "ok": 1 })
    );
    assert_eq!(theories["floria-2"]["median_m"], theories["floria-2"]["worst_m"]);
    assert_eq!(theories["floria-4"]["statuses"]["below-floor"], 1);
    assert_eq!(theories["floria-4"]["worst_m"]["resolved"], false);
}

#[test]
fn the_bound_on_an_unresolved_worst_covers_every_cell() {
    let worst = |values: &str| {
        summary(&near(&format!("[sweep]\neccentricity = {values}")))["sweep"]["theories"]["floria-4"]["worst_m"].clone()
    };
    let upper = |worst: serde_json::Value| number(&worst["value"]) + number(&worst["floor"]);
    let all = upper(worst("[1.5, 1.8, 3, 9]"));
    assert!(["[1.5]", "[1.8]", "[3]", "[9]"].iter().all(|one| upper(worst(one)) <= all * (1.0 + 1e-15)));
}

#[test]
fn the_floor_of_a_median_covers_a_cell_whose_error_is_the_references() {
    let median = |reference: &str| {
        let sweep = "[sweep]\nj2 = [0, 0.001]\ntime_from_periapsis_s = [-1000, 20000, 30000]";
        let case = near(&format!("[reference]\n{reference}\n{sweep}"))
            .replace("86400\nsamples = 25", "2000\nsamples = 11");
        summary(&case)["sweep"]["theories"]["kepler"]["median_m"].clone()
    };
    let (loose, exact) = (median("tolerance = 1e-6"), number(&median("method = 'taylor'")["value"]));
    assert!(number(&loose["value"]) > 2.0 * exact && loose["resolved"] == false, "{loose}");
    assert_near(number(&loose["value"]), exact, number(&loose["floor"]));
}

#[test]
fn a_bound_applies_to_the_worst_cell() {
    let verdict = |axis: &str| {
        summary(&near(&format!("[expect]\nfloria-1 = {{ max_position_error_m = 50 }}\n[sweep]\n{axis}")))["expect"][0].clone()
    };
    assert_eq!(verdict("eccentricity = [0.5, 1.8135]")["passed"], true);
    assert_eq!(verdict("eccentricity = [0.5, 0.6]")["passed"], false);
    let failed = verdict("inclination_deg = [108, 0, 100]");
    assert!(
        failed["passed"] == false && failed["message"].as_str().unwrap().contains("(inclination_deg = 0)")
    );
}

#[test]
fn a_sweep_does_not_excuse_the_cases_own_flyby() {
    let case = near("[expect]\nfloria-1 = { max_position_error_m = 100 }\n[sweep]\ninclination_deg = [90]");
    assert_eq!(summary(&case)["expect"][0]["passed"], true);
    let failed = &summary(&case.replace("= 108", "= 0"))["expect"][0];
    assert!(failed["passed"] == false && failed["message"].as_str().unwrap().contains("own flyby, above"));
}

#[test]
fn an_osculating_excess_speed_far_from_the_true_one_is_warned_of() {
    let warnings = |rest: &str| {
        let orbit = "[body]\nname = 'jupiter'\n[span]\ntimes_s = [1e4]\n[orbit]\nperiapsis_km = 75000\ninclination_deg = 0";
        summary(&format!("{orbit}\n{rest}"))["warnings"].to_string()
    };
    // v∞² = 5.6² − μ J2 Rₑ²/q³
    assert!(warnings("v_infinity_km_s = 5.6").contains("the true excess speed is 2.967 km/s"));
    assert_eq!(warnings("v_infinity_km_s = 5.6\ntime_from_periapsis_s = -1e6"), "[]");
    // They differ by 1.04 % at 33 km/s, and by 0.98 % at 34 km/s.
    let swept = warnings("v_infinity_km_s = 34\n[sweep]\nv_infinity_km_s = [34, 33, 5.6]");
    assert!(swept.starts_with(
        "[\"in 2 of 3 cells, first at v_infinity_km_s = 33, the true excess speed is 32.66 km/s"
    ));
}

#[test]
fn a_number_that_only_the_sweep_gives_comes_from_its_first_flyby() {
    let case = near("[sweep]\neccentricity = [0.5, 3, 4]").replace("eccentricity = 1.8135\n", "");
    assert_eq!(summary(&case)["case"]["orbit"]["eccentricity"], 3.0);
    // J2 takes the arc of altitude 0 below the surface.
    let grazing =
        summary(&near("[sweep]\naltitude_km = [-500, 0, 100]").replace("periapsis_km = 6911\n", ""));
    assert_eq!(grazing["case"]["orbit"]["altitude_km"], 100.0);
}

#[test]
fn the_observed_orders_at_jupiter() {
    for method in ["taylor", "dop853"] {
        // The smallest values leave the high orders under the floor, or in rounding.
        let sweep = format!(
            "[reference]\nmethod = '{method}'\n[sweep]\nj2 = {{ from = 1e-5, to = 0.06, steps = 16, scale = 'log' }}"
        );
        let orders = &summary(&named("jupiter-close").case(&sweep))["sweep"]["observed_order"];
        for (theory, order) in
            [("kepler", 1), ("floria", 1), ("floria-1", 2), ("floria-2", 3), ("floria-3", 4), ("floria-4", 5)]
        {
            assert_near(number(&orders[theory]), order.into(), 0.15);
        }
    }
}

#[test]
fn no_order_is_fitted_to_unresolved_points_or_a_narrow_range() {
    assert_eq!(summary(&near("[sweep]\nj2 = [-1e-3, 1e-3, 1.01e-3]"))["sweep"]["observed_order"], json!({}));
    let summary = summary(&near("[sweep]\nj2 = [0, 1e-4, 1e-3]"));
    assert_near(number(&summary["sweep"]["observed_order"]["floria-1"]), 2.0, 0.01);
    assert!(summary["sweep"]["observed_order"].get("floria-4").is_none());
    assert!(summary["warnings"].to_string().contains("floria-3 and floria-4 have no observed order"));
}

#[test]
fn the_own_flyby_takes_the_first_cell_that_clears_the_body_however_far_down_the_grid() {
    let own = |periapses: &str| {
        let case = near(&format!("[sweep]\ninclination_deg = [5, 6]\nperiapsis_km = {periapses}"))
            .replace("periapsis_km = 6911", "");
        let case = oblate::case::Case::parse(&case).unwrap();
        let polar = oblate::orbit::PolarNodal::from_cartesian(case.initial_state()).unwrap();
        oblate::orbit::Elements::from_polar_nodal(case.body(), &polar).periapsis_km.round()
    };
    // Earth's radius is 6378.1 km, and 2 J2 Rₑ is 13.8 km.
    assert_eq!(own("{ from = 1000, to = 9000, steps = 8001 }"), 6392.0);
    assert_eq!(own("{ from = 1000, to = 6390, steps = 5391 }"), 6379.0);
}
