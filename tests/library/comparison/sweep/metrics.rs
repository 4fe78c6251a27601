//! `[sweep] metric`.

use oblate::{Case, ExternalStates, Study};
use serde_json::{Value, json};

use crate::support::{assert_near, comparing, near, near_with, number, summary};

const THEORIES: [&str; 5] = ["kepler", "floria", "floria-2", "cid-1", "variation"];

fn run(case: &str) -> Study<'static> {
    Study::run(Case::parse(case).unwrap()).unwrap()
}

/// The metric, from a theory's part of the summary of one orbit.
fn alone(theory: &Value, metric: &str) -> f64 {
    let flyby = |key: &str| number(&theory["flyby"][key]["value"]);
    match metric {
        "b_plane_error_m" => flyby("b_t_m").hypot(flyby("b_r_m")),
        "asymptote_direction_rad" => flyby(metric),
        _ => number(&theory[metric]),
    }
}

#[test]
fn a_cell_has_the_error_of_the_same_orbit_alone_and_the_statistics_follow_it() {
    let rest = format!(
        "{}[reference]\nmethod = 'taylor'\n[frame]\naxes = 'ecliptic'\npole_ra_deg = 10\npole_dec_deg = 70\n",
        comparing(&THEORIES)
    );
    let case = near_with("degree = 3", &rest);
    let summaries = ["1.2", "4"].map(|e| summary(&case.replace("1.8135", e)));
    for (metric, unit) in [
        ("final_position_error_m", "m"),
        ("rms_position_error_m", "m"),
        ("max_velocity_error_m_s", "m_s"),
        ("b_plane_error_m", "m"),
        ("asymptote_direction_rad", "rad"),
    ] {
        let study = run(&format!("{case}[sweep]\neccentricity = [1.2, 4]\nmetric = '{metric}'"));
        let (rows, swept): (Vec<_>, _) =
            (study.sweep().unwrap().rows().collect(), json!(study.summary().sweep));
        assert_eq!((rows.len(), &swept["metric"]), (12, &json!(metric)));
        for row in &rows {
            let (value, theory) = (row.value.unwrap(), &summaries[row.cell]["theories"][row.theory]);
            assert_near(value.value, alone(theory, metric), value.floor);
            // Only rounding is left of `variation`, and the floor or the rounding level must say so.
            assert_eq!(
                value.resolved && !value.may_be_rounding(),
                row.theory != "variation",
                "{metric} {row:?}"
            );
            assert_eq!(row.max_position_error_m.unwrap().value, number(&theory["max_position_error_m"]));
        }
        let worst = rows
            .iter()
            .filter(|row| row.theory == "floria")
            .map(|row| row.value.unwrap().value)
            .fold(0.0, f64::max);
        assert_eq!(swept["theories"]["floria"][format!("worst_{unit}")]["value"], worst);
        assert_eq!(swept["theories"]["floria"]["worst_m"].is_null(), unit != "m");
    }
}

#[test]
fn the_ranking_follows_the_metric() {
    let best = |metric: &str| {
        let rest = format!(
            "{}[sweep]\neccentricity = [1.8135]\nmetric = '{metric}'",
            comparing(&["floria-1", "sterne-1", "vinti"])
        );
        let study = run(&near(&rest));
        let least = study
            .sweep()
            .unwrap()
            .rows()
            .min_by(|a, b| a.value.unwrap().value.total_cmp(&b.value.unwrap().value))
            .unwrap();
        assert_eq!(study.sweep().unwrap().summary.best[0].cells.get(least.theory), Some(&1));
        least.theory.to_owned()
    };
    assert_ne!(best("max_position_error_m"), best("b_plane_error_m"));
}

#[test]
fn the_error_of_a_later_start_is_in_the_floor_of_an_asymptote() {
    let rest = "initialize_at_s = 43000\n[reference]\ntolerance = 1e-6\n[compare]\ntheories = ['variation']\n[sweep]\neccentricity = [1.5, 3]\nmetric = 'b_plane_error_m'";
    for row in run(&near(rest)).sweep().unwrap().rows() {
        let error = row.value.unwrap();
        assert!(error.value > 1e-4 && !error.resolved, "{error:?}");
    }
}

#[test]
fn a_metric_that_is_not_defined_has_a_status_and_a_warning() {
    let rest =
        "[compare]\ntheories = ['floria-1']\n[sweep]\neccentricity = [0.7, 2]\nmetric = 'b_plane_error_m'";
    let mixed = summary(&near(rest).replace("[orbit]", "[orbit]\nbound = true"));
    assert_eq!(mixed["sweep"]["theories"]["floria-1"]["statuses"], json!({ "no-metric": 1, "ok": 1 }));
    assert!(mixed["warnings"].to_string().contains("floria-1 has no b_plane_error_m in 1 of 2 cells"));

    let positions = ExternalStates::of_positions("mine", [86_400.0], [[1e5, 1e5, 1e5]]).in_cells([0]);
    let tables: toml::Table =
        near("[sweep]\neccentricity = [2]\nmetric = 'max_velocity_error_m_s'\naccuracy_m = 5")
            .parse()
            .unwrap();
    let builder = tables.iter().fold(Case::builder(), |builder, (key, value)| builder.set(key, value));
    let warnings =
        Study::run(builder.external(positions).build().unwrap()).unwrap().summary().warnings.join("\n");
    assert!(
        warnings.contains("mine has no max_velocity_error_m_s in 1 of 1 cells: that needs velocities"),
        "{warnings}"
    );
    assert!(
        warnings.contains("`accuracy_m` is not used") && warnings.contains("`accuracy_m_s = 1e-3`"),
        "{warnings}"
    );
}
