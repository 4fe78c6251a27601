//! The Fourier series beside the other features of a study.

use oblate::{Case, ExternalStates, Model, Study, Theory, Torus};

use crate::support::bound_orbits::{LOW, earth, study};
use crate::support::{comparing, near, number, summary};

const TAYLOR: &str = "[reference]\nmethod = 'taylor'\n";

#[test]
fn its_summary_has_the_rates_about_the_pole_in_any_frame_and_from_either_start() {
    let rest = comparing(&["secular-1", "torus"]) + TAYLOR + "[fit]\ntheories = ['torus']\nrevolutions = 3\n";
    for frame in ["", "[frame]\naxes = 'ecliptic'\nepoch = '2030-01-01T00:00:00 TDB'\n"] {
        let text = earth(LOW, "revolutions = 6\nsamples = 101", &(rest.clone() + frame));
        let case = Case::parse(&text).unwrap();
        let expected = Torus::new(case.body(), case.initial_state()).unwrap().mean_rates().unwrap();
        let theories = &summary(&text)["theories"];
        assert_eq!(theories["torus"]["rates"], serde_json::to_value(expected).unwrap());
        assert_eq!(theories["torus"]["numerical_series"], true);
        assert!(theories["secular-1"].get("numerical_series").is_none());

        let fitted = &theories["torus-fit"];
        assert!(number(&fitted["max_position_error_m"]) < 1e-6, "{fitted}");
        assert!(
            (number(&fitted["rates"]["node_deg_day"]) / expected.node_deg_day.unwrap() - 1.0).abs() < 1e-12
        );
    }
}

#[test]
fn it_is_in_no_ranking_by_order() {
    let rest = comparing(&["secular-1", "brouwer", "torus"])
        + TAYLOR
        + "[sweep]\nj2 = [1e-4, 3e-4, 1e-3, 3e-3]\naccuracy_m = 1e-3";
    let summary = summary(&earth(LOW, "revolutions = 3\nsamples = 41", &rest));
    assert!(number(&summary["sweep"]["theories"]["torus"]["worst_m"]["value"]) < 1e-7);
    let ranked = [&summary["sweep"]["observed_order"], &summary["sweep"]["best"], &summary["warnings"]];
    assert!(ranked[..2].iter().all(|part| part.to_string().contains("brouwer")), "{ranked:?}");
    assert!(ranked.iter().all(|part| !part.to_string().contains("torus")), "{ranked:?}");
}

#[test]
fn in_a_turned_sweep_each_cell_is_at_rounding_or_does_not_apply() {
    let case = "[body]\nname = 'saturn'\ndegree = 8\n[frame]\naxes = 'icrf'\nepoch = '2030-01-01T00:00:00 TDB'\n\
                [orbit]\nbound = true\naltitude_km = 9000\ntime_from_periapsis_s = -9000\n\
                [span]\nend_days = 2\ninitialize_at_s = 20000\nsamples = 101\n[reference]\nmethod = 'taylor'\n\
                [sweep]\neccentricity = [0, 0.5, 0.9, 1.5]\ninclination_deg = [0, 45, 180]\n";
    let swept = &summary(&format!("{case}{}", comparing(&["torus"])))["sweep"]["theories"]["torus"];
    let count = |status: &str| swept["statuses"][status].as_u64().unwrap_or(0);
    assert_eq!([count("below-floor") + count("rounding"), count("not-applicable")], [9, 3], "{swept}");
}

#[test]
fn given_back_as_a_function_or_as_rows_it_has_its_own_errors() {
    let builder = Case::builder()
        .set("body.name", "mars")
        .set("body.degree", 8)
        .set("orbit.bound", true)
        .set("orbit.altitude_km", 400)
        .set("orbit.eccentricity", 0.2)
        .set("orbit.inclination_deg", 40)
        .set("span.revolutions", 3)
        .set("span.samples", 400)
        .set("reference.method", "taylor")
        .set("compare.theories", ["torus"]);
    let case = builder.clone().build().unwrap();
    let states = Torus::new(case.body(), case.initial_state()).unwrap().states_at(case.times_s()).unwrap();
    let rows = ExternalStates::new("rows", case.times_s(), states);
    let study =
        Study::run(builder.compare(Model::of::<Torus>("mine")).external(rows).build().unwrap()).unwrap();

    let summary = study.summary();
    let [torus, mine, rows] = ["torus", "mine", "rows"].map(|name| summary.theory(name).unwrap());
    assert_eq!((mine.score, mine.rates), (torus.score, torus.rates));
    assert_eq!(rows.score.unwrap().max_position_error_m, torus.score.unwrap().max_position_error_m);
    // Any rows that are this exact get that warning.
    let [warning] = &summary.warnings[..] else { panic!("{:?}", summary.warnings) };
    assert!(warning.starts_with("rows: ") && warning.contains("may be the rounding of the start"));
}

#[test]
fn on_a_flyby_it_says_what_applies() {
    let summary = summary(&near(&comparing(&["floria", "torus"])));
    let reason = summary["theories"]["torus"]["not_applicable"].as_str().unwrap();
    assert!(reason.ends_with("use floria-1 to floria-4, or variation"), "{reason}");
    assert!(summary["theories"]["torus"].get("rates").is_none());
}

#[test]
fn it_is_timed_at_every_task() {
    let rest = comparing(&["torus"]) + "[timing]\nrepeats = 1";
    let study = study(&earth(LOW, "revolutions = 0.3\nsamples = 11", &rest));
    let rows: Vec<_> = study.timing().unwrap().rows.iter().filter(|row| row.method == "torus").collect();
    assert_eq!(rows.len(), 3);
    assert!(rows.iter().all(|row| row.error.value < 1e-7));
}

#[cfg(feature = "report")]
#[test]
fn a_report_says_what_it_is_and_states_the_rates() {
    let study = study(&earth(LOW, "revolutions = 3\nsamples = 41", &comparing(&["torus"])));
    let overview = oblate::report::overview(&study);
    let node = study.summary().theory("torus").unwrap().rates.unwrap().node_deg_day.unwrap();
    assert!(overview.contains("torus is a series with numerical coefficients"), "{overview}");
    assert!(overview.contains(&format!("{:.6}°/day for the node", node.abs())), "{overview}");
}
