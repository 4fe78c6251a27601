//! Cases with higher zonals: their keys, their slips and their results.

use oblate::case::Case;
use oblate::comparison;
use oblate::orbit::Body;
use oblate::solver::{Kepler, Model};
use serde_json::json;

use crate::support::{assert_near, named, near, near_with, number, summary, zonal};

const OWN: &str = "mu_km3_s2 = 398600\nradius_km = 6378\nj2 = 1e-3\nj3 = 1e-6\nj6 = 2e-6";
const KEPLER: &str = "[compare]\ntheories = ['kepler']\n";

fn own_body(keys: &str, rest: &str) -> String {
    near(rest).replace("name = 'earth'", &format!("{OWN}\n{keys}"))
}

#[test]
fn degree_chooses_zonals_and_their_keys_override_or_add() {
    let zonals = |case: String| [3, 4, 5, 6].map(|n| Case::parse(&case).unwrap().body().zonal(n));
    let [j3, j4] = [3, 4].map(|n| Body::preset_with_zonals("earth").unwrap().zonal(n));
    assert_eq!(zonals(near("")), [0.0; 4]);
    assert_eq!(zonals(near_with("degree = 4", "")), [j3, j4, 0.0, 0.0]);
    assert_eq!(zonals(near_with("Degree = 4.0\nJ3 = 0\nj6 = 1e-7", "")), [0.0, j4, 0.0, 1e-7]);
    assert_eq!(zonals(own_body("", "")), [1e-6, 0.0, 0.0, 2e-6]);
    assert_eq!(zonals(own_body("degree = 6", "")), [1e-6, 0.0, 0.0, 2e-6]);
    assert_eq!(zonals(own_body("degree = 5", "")), [1e-6, 0.0, 0.0, 0.0]);
    assert_eq!(summary(&own_body("degree = 5", KEPLER))["warnings"], json!(["`degree = 5` leaves out `j6`"]));
}

#[test]
fn zonals_that_are_all_zero_change_no_result() {
    let [mut plain, mut zero] = [near(""), near_with("degree = 2\nj5 = 0", "")].map(|case| summary(&case));
    assert_ne!(plain["case"].take(), zero["case"].take());
    assert_eq!(plain, zero);
    assert_eq!(plain["reference"]["model"], "main-problem");
    assert!(plain.get("truncation").is_none() && plain["theories"].get("main-problem").is_none());
}

#[test]
fn refusals() {
    let external = "[[external]]\nname = 'zonal-problem'\nfile = 'a.csv'";
    let cases = [
        near_with("degree = 361", ""),
        near_with("degree = 121", ""),
        near_with("degree = 3.5", ""),
        near_with("degree = 10", "").replace("earth", "saturn"),
        own_body("degree = 8", ""),
        near("[sweep]\ndegree = { from = 2, to = 5, steps = 3 }"),
        near("[sweep]\ndegree = [4, 6]").replace("earth", "uranus"),
        near_with("j4 = -586.6", ""),
        near_with("C40 = 1.6e-6", ""),
        near_with("j361 = 1e-8", ""),
        near_with("zonals = [1e-3, 1e-6]\ndegree = 4", ""),
        near_with("zonals = []", ""),
        near_with("zonals = [1082.6]", ""),
        near_with("zonals = { 1 = 0, 2 = 1e-3 }", ""),
        near_with("zonals = [1e-3]\nfile = 'Cargo.toml'", ""),
        near_with("degree = 4", external),
        // Unbound under J2 alone.
        near_with("j2 = 0\nj4 = -1e-3", "")
            .replace("1.8135", "1.0001")
            .replace("108", "0")
            .replace("-43200", "0"),
    ];
    insta::assert_snapshot!(cases.map(|case| Case::parse(&case).unwrap_err().to_string()).join("\n\n"));
    let own = [Model::of::<Kepler>("zonal-problem")];
    assert!(
        Case::parse_with(&near(""), &own).is_ok()
            && Case::parse_with(&near_with("degree = 3", ""), &own).is_err()
    );
}

#[test]
fn the_usual_slips_get_a_hint() {
    let warnings = |case: String| summary(&case)["warnings"].to_string();
    for (key, words) in [
        ("j3 = 2.5324e-6", "the C30 of earth: J3 = −C30 = -2.53"),
        ("j3 = 9.5716e-7", "the normalised C30 of earth: J3 = −√7 × that"),
        ("j4 = -5.3997e-7", "the normalised J4 of earth: J4 = √9 × that"),
        ("j12 = -0.182", "the J12 of earth in units of 1e-6"),
        ("j5 = 0.0687", "the normalised C50 of earth in units of 1e-6"),
        ("j4 = 0.05", "is it in units of 1e-6?"),
    ] {
        assert!(
            warnings(near_with(key, KEPLER)).contains(words),
            "{key}: {}",
            warnings(near_with(key, KEPLER))
        );
    }
    for (name, _) in Body::presets() {
        let whole = format!("degree = {}", Body::preset_with_zonals(name).unwrap().degree());
        let case = near_with(&whole, KEPLER)
            .replace("earth", name)
            .replace("periapsis_km = 6911", "altitude_km = 9000");
        assert_eq!(warnings(case), "[]", "{name}");
    }
}

#[test]
fn the_main_problem_and_each_cut_field_are_scored_against_the_whole() {
    for flyby in zonal() {
        let summary = summary(&flyby.case(""));
        assert_eq!(
            (&summary["reference"]["model"], &summary["warnings"]),
            (&json!("zonal-problem"), &json!([]))
        );
        assert!(number(&summary["reference"]["energy_drift"]) < 1e-14, "{}", flyby.name);
        let (main, cuts) = (&summary["theories"]["main-problem"], summary["truncation"].as_array().unwrap());
        assert_near(
            number(&main["max_position_error_m"]) / flyby.max_position_error_m["main-problem"],
            1.0,
            0.005,
        );
        assert!(number(&main["error_floor_m"]) > number(&summary["reference"]["error_floor_m"]));
        assert_eq!(cuts.len(), flyby.body().degree() - 2);
        assert_eq!(cuts[0]["max_position_error_m"], main["max_position_error_m"]);
    }
    // The outside data have NEAR's flyby at both degrees.
    let (whole, cut) = (named("earth-near-12"), named("earth-near-4"));
    let case = Case::parse(&cut.case("[reference]\nmethod = 'taylor'")).unwrap();
    let expected =
        whole.errors("zonal-problem", comparison::run(&case).unwrap().states("zonal-problem").unwrap());
    let row = &summary(&whole.case(KEPLER))["truncation"][2];
    assert_eq!(row["degree"], 4);
    assert_near(number(&row["max_position_error_m"]), 1e3 * expected[0], number(&row["error_floor_m"]));
}

#[test]
fn the_encounter_is_that_of_the_whole_field() {
    let flyby = named("saturn-close-8");
    let whole = summary(&flyby.case(""));
    let speed = (2.0 * flyby.start().zonal_problem_energy_km2_s2(&flyby.body())).sqrt();
    assert_near(number(&whole["reference"]["outgoing_asymptote"]["v_infinity_km_s"]), speed, 1e-13);

    // `main-problem` has the metrics that the reference has in a case with J2 alone.
    let lines = flyby.case(KEPLER);
    let j2_alone = summary(
        &lines
            .lines()
            .filter(|line| !line.starts_with('j') || line.starts_with("j2"))
            .collect::<Vec<_>>()
            .join("\n"),
    );
    let (main, fourth) = (&whole["theories"]["main-problem"], &whole["theories"]["floria-4"]);
    assert_eq!(main["outgoing_asymptote"]["b_t_km"], j2_alone["reference"]["outgoing_asymptote"]["b_t_km"]);
    let [radius, j2_radius] =
        [&whole, &j2_alone].map(|case| number(&case["reference"]["closest_approach"]["radius_km"]));
    assert_near(
        number(&main["flyby"]["closest_approach_radius_m"]["value"]),
        1e3 * (j2_radius - radius),
        1e-6,
    );
    for key in
        ["closest_approach_time_s", "closest_approach_radius_m", "asymptote_direction_rad", "b_t_m", "b_r_m"]
    {
        let ratio = number(&fourth["flyby"][key]["value"]) / number(&main["flyby"][key]["value"]);
        assert!(ratio.abs() < 1e-3, "{key}: {ratio}");
    }
}

#[test]
fn a_zonal_or_the_degree_can_be_swept() {
    let worst =
        |summary: &serde_json::Value, theory: &str| summary["sweep"]["theories"][theory]["worst_m"].clone();
    let by_degree = summary(&near("[sweep]\ndegree = [2, 4]"));
    assert_eq!(by_degree["reference"]["model"], "zonal-problem");
    assert_eq!(
        by_degree["sweep"]["theories"]["main-problem"]["statuses"],
        json!({ "below-floor": 1, "ok": 1 })
    );
    let (main, second) = (worst(&by_degree, "main-problem"), worst(&by_degree, "floria-2"));
    assert_near(number(&main["value"]), 193.0, 0.5);
    assert_near(number(&second["value"]), 0.0476, 1e-4);
    assert!(number(&main["floor"]) > 1.5 * number(&second["floor"]) && main.get("rounding").is_none());

    // The miss is linear in a small J3. The case's own flyby keeps the preset's.
    let by_j3 = summary(&near_with(
        "degree = 3",
        "[sweep]\nj3 = [0, 1e-6, 4e-6]\n[expect]\nmain-problem = { max_position_error_m = 250 }",
    ));
    let statistics = &by_j3["sweep"]["theories"]["main-problem"];
    assert_near(
        number(&statistics["worst_m"]["value"]) / number(&statistics["median_m"]["value"]),
        4.0,
        1e-3,
    );
    assert!(number(&by_j3["case"]["body"]["j3"]) < 0.0 && by_j3["expect"][0]["passed"] == false);

    let by_j2 = summary(&near_with("degree = 4", "[sweep]\nj2 = [1e-3, 3e-3]"));
    assert!(by_j2["warnings"].to_string().contains("higher zonals stay fixed"));
}

#[test]
fn the_recorded_case_gives_the_same_results() {
    for case in [
        near_with("degree = 4\nj7 = 1e-7", KEPLER),
        near_with("degree = 6", "[compare]\ntheories = ['main-problem']\n[sweep]\ndegree = [3, 4]"),
        own_body("", "[sweep]\ndegree = [3, 6]\nj3 = [0, 1e-5]"),
    ] {
        assert_eq!(summary(&Case::parse(&case).unwrap().to_toml()), summary(&case));
    }
}

#[test]
fn a_series_that_may_not_converge_is_warned_of() {
    // The arc is far outside the body, but its hyperbola has its periapsis deep inside.
    let steep = near_with("degree = 12", "").replace("6911", "1900").replace("86400", "3600");
    assert!(summary(&steep)["warnings"].to_string().contains("higher zonals may not converge"));
    let without_j2 = summary(&near_with("j2 = 0\nj3 = 1e-4", ""))["warnings"].to_string();
    assert!(
        without_j2.contains("floria-3 is no better than floria-2") && without_j2.contains("both leave out")
    );
}

#[test]
fn an_orbit_that_only_a_higher_zonal_frees_is_a_flyby() {
    let case = near_with("j2 = 0\nj4 = 1e-3", "")
        .replace("1.8135", "0.9999")
        .replace("108", "0")
        .replace("-43200", "0");
    let theories = &summary(&case)["theories"];
    assert!(
        theories["floria-1"]["not_applicable"].is_string()
            && theories["main-problem"]["outgoing_asymptote"].is_null()
    );
    let [main, fourth] =
        ["main-problem", "floria-4"].map(|name| number(&theories[name]["max_position_error_m"]));
    assert!(fourth < 1e-5 * main && theories["floria-4"]["outgoing_asymptote"].is_object());
}

#[test]
fn a_swept_degree_cuts_a_zonal_that_has_its_own_key() {
    let jupiter = |body: &str, sweep: &str| {
        summary(&format!(
            "[body]\nname = 'jupiter'\n{body}\n[orbit]\nperiapsis_km = 80000\neccentricity = 1.3\ninclination_deg = 50\n\
             argument_of_periapsis_deg = 30\ntime_from_periapsis_s = -20000\n[span]\nend_s = 40000\nsamples = 41\n\
             [compare]\ntheories = ['floria-1']\n[sweep]\n{sweep}"
        ))
    };
    let worst = |summary: &serde_json::Value, name: &str| {
        number(&summary["sweep"]["theories"][name]["worst_m"]["value"])
    };
    for (degree, main_problem_m, floria_m) in [(2, 0.0, 15_119.0), (3, 8.85, 15_115.0)] {
        let summary = jupiter("degree = 8\nj4 = -5.866e-4", &format!("degree = [{degree}]"));
        assert_near(worst(&summary, "main-problem"), main_problem_m, 0.005);
        assert_near(worst(&summary, "floria-1"), floria_m, 0.5);
        assert_eq!(
            summary["warnings"],
            serde_json::json!(["the swept `degree` leaves out `j4` in every cell"])
        );
    }
    // At its own degree the key still overrides the preset, and a swept zonal is cut like a fixed one.
    assert!(worst(&jupiter("j4 = 0", "degree = [2, 4]"), "main-problem") < 8.86);
    assert!(worst(&jupiter("", "degree = [2, 3]\nj4 = [-1e-3, 1e-3]"), "main-problem") < 8.86);
}

#[test]
fn a_preset_with_another_radius_is_warned_of_and_the_rescaled_zonals_restore_its_field() {
    let jupiter = |body: &str, rest: &str| {
        summary(
            &near_with(&format!("degree = 4\n{body}"), rest)
                .replace("earth", "jupiter")
                .replace("6911", "80000"),
        )
    };
    let moved = jupiter("radius_km = 69911", "");
    let warning = moved["warnings"][0].as_str().unwrap();
    assert!(warning.contains("by -4.4 %") && warning.contains("`j2 = 1.536880e-2`"), "{warning}");
    let keys = warning.split_once("or give ").unwrap().1.replace('`', "").replace(", ", "\n");
    let restored = jupiter(&format!("radius_km = 69911\n{keys}"), "");
    let b_t = |summary: &serde_json::Value| number(&summary["reference"]["outgoing_asymptote"]["b_t_km"]);
    let true_km = b_t(&jupiter("", ""));
    assert!((b_t(&restored) - true_km).abs() < 1e-4 * (b_t(&moved) - true_km).abs());
    assert_eq!(restored["warnings"], serde_json::json!([]));
    let swept = jupiter("", "[sweep]\nradius_km = [69911, 71492]");
    assert!(swept["warnings"][0].as_str().unwrap().contains("the sweep over `radius_km` changes the field"));
}

#[test]
fn a_negative_j2_is_told_its_value_as_a_normalised_c20() {
    let warnings = summary(&near_with("j2 = -2.25e-5", ""))["warnings"].to_string();
    assert!(warnings.contains("J2 = −√5 C20 = 5.03e-5"), "{warnings}");
}
