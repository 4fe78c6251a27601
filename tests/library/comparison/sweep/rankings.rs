//! Rankings and statistics set only like things side by side, and one cause gives one warning.

use oblate::{Case, ExternalStates, Model, Study};
use serde_json::json;

use crate::support::bound_orbits::{earth, study};
use crate::support::{comparing, summary};

const ORBIT: &str = "periapsis_km = 7000\neccentricity = 0.1\ninclination_deg = 40";

#[test]
fn wins_without_a_rival_are_counted_apart_and_statistics_share_their_cells() {
    let rest = comparing(&["floria-2", "secular-2"]) + "[sweep]\ninclination_deg = [40, 63.3, 63.5]";
    let summary = summary(&earth(ORBIT, "revolutions = 10", &rest));
    let sweep = &summary["sweep"];
    assert_eq!(sweep["best"][0]["cells"], json!({"floria-2": 2, "secular-2": 1}));
    assert_eq!(
        sweep["best"][0]["contested"],
        json!({"cells": 1, "wins": {"floria-2": 0, "secular-2": 1}, "ties": 0})
    );
    assert_eq!(sweep["shared"]["cells"], 1);
    for name in ["floria-2", "secular-2"] {
        assert_eq!(
            sweep["shared"]["theories"][name]["worst_m"]["value"],
            summary["theories"][name]["max_position_error_m"]
        );
    }
}

#[test]
fn a_carried_asymptote_ties_with_its_original_but_a_better_theory_still_wins() {
    let tally = |theory: &str, end_s: f64| {
        let builder = Case::builder()
            .set("body.name", "earth")
            .set("orbit.periapsis_km", 7000)
            .set("orbit.eccentricity", 1.8)
            .set("orbit.inclination_deg", 40)
            .set("span.end_s", end_s)
            .set("span.samples", 11)
            .set("compare.theories", ["floria-1"])
            .set("sweep.inclination_deg", [20, 40])
            .set("sweep.metric", "b_plane_error_m");
        let first = Study::run(builder.clone().build().unwrap()).unwrap();
        let (times, model) = (first.case().times_s(), Model::named(theory).unwrap());
        let starts = first.sweep().unwrap().starts();
        let states: Vec<_> = starts
            .flat_map(|(_, body, start)| model.start(&body, &start).unwrap().states_at(times).unwrap())
            .collect();
        let rows = ExternalStates::new("rows", times.repeat(2), states).in_cells([[0; 11], [1; 11]].concat());
        let study = Study::run(builder.external(rows.in_family("rows", 1)).build().unwrap()).unwrap();
        let tally = &study.sweep().unwrap().summary.best[0];
        (*tally.cells.get("rows").unwrap(), tally.ties)
    };
    for end_s in [120.0, 1e5] {
        assert_eq!(tally("floria-1", end_s), (0, 2));
        assert_eq!(tally("floria-2", end_s), (2, 0));
    }
}

#[test]
fn one_cause_gives_one_warning_in_plain_numbers() {
    let critical = ORBIT.replace("= 40", "= 63.4");
    let swept = study(&earth(&critical, "revolutions = 1", "[sweep]\ninclination_deg = [40, 63.4]"));
    let [own, in_cells] = &swept.summary().warnings[..] else { panic!("{:?}", swept.summary().warnings) };
    let all = "secular-1, secular-2, secular-3 and secular-4 do not apply";
    assert!(
        own.starts_with(all) && own.contains("critical") && *in_cells == format!("{all} in 1 of 2 cells")
    );

    let flyby = earth(&ORBIT.replace("0.1", "1.8"), "end_s = 60", &comparing(&["secular-1", "secular-2"]));
    let [unbound] = &study(&flyby).summary().warnings.clone()[..] else { panic!() };
    assert!(unbound.contains("the energy 22.75 km²/s²"), "{unbound}");
}
