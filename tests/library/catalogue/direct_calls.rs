//! A theory or a reference that is called by itself: its warnings, and how it is stopped.

use std::cell::Cell;
use std::rc::Rc;

use oblate::{
    BPlane, Body, Keplerian, Method, Model, Phase, Shape, Size, State, Theory, Trajectory, Variation,
    Warnings, interruptible,
};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use crate::support::{Dice, comparing, seeded, summary};

fn field(name: &str, degree: usize) -> Body {
    Body::preset_with_zonals(name).unwrap().cut_at(degree)
}

fn start(body: &Body, periapsis_km: f64, e: f64, [tilt, apse, anomaly]: [f64; 3]) -> State {
    let elements = Keplerian {
        size: Size::PeriapsisKm(periapsis_km),
        shape: Shape::Eccentricity(e),
        inclination_rad: tilt.to_radians(),
        node_rad: 0.0,
        argument_of_periapsis_rad: apse.to_radians(),
        phase: Phase::TrueAnomalyRad(anomaly.to_radians()),
    };
    elements.to_cartesian(body).unwrap()
}

fn warnings(name: &str, body: &Body, start: &State, times: &[f64]) -> Vec<String> {
    let model = Model::named(name).unwrap();
    let mut warnings = Warnings::new(body, Some(&model));
    warnings.check(
        start,
        times,
        &model.start(body, start).and_then(|theory| theory.states_at(times)).unwrap_or_default(),
    );
    warnings.messages()
}

#[test]
fn a_call_has_the_warnings_of_a_study() {
    for (theory, name, degree, periapsis_km, tilt, cause) in [
        ("secular-2", "earth", 6, 7000.0, 50.0, ""),
        ("floria-1", "earth", 12, 7000.0, 63.4, ""),
        ("secular-2", "earth", 12, 7000.0, 50.0, "above J6"),
        ("secular-2", "earth", 2, 7000.0, 64.0, "critical inclination"),
        ("secular-1", "venus", 4, 40_000.0, 30.0, "barely dominates"),
        ("secular-1", "venus", 4, 300_000.0, 30.0, "farther off than Kepler"),
        ("floria-1", "earth", 2, 6300.0, 30.0, "below the body's radius"),
        ("kepler", "earth", 2, 7e6, 30.0, "in metres"),
    ] {
        let body = field(name, degree);
        let state = start(&body, periapsis_km, 0.1, [tilt, 0.0, 100.0]);
        let end_s = 1.5 * state.period_s(&body).unwrap();
        let case = format!(
            "[body]\nname = '{name}'\ndegree = {degree}\n[orbit]\nbound = true\nposition_km = {:?}\nvelocity_km_s = {:?}\n[span]\nend_s = {end_s}\n{}",
            state.position_km.as_slice(),
            state.velocity_km_s.as_slice(),
            comparing(&[theory])
        );
        let found = warnings(theory, &body, &state, &[end_s]);
        assert_eq!(summary(&case)["warnings"], serde_json::json!(found));
        assert!(found.len() == usize::from(!cause.is_empty()) && found.concat().contains(cause), "{found:?}");
    }
}

#[test]
fn a_state_in_metres_is_named_whether_the_theory_applies_or_not() {
    let metres = State::new([7e6, 0.0, 0.0], [0.0, 5300.0, 5400.0]);
    for theory in ["variation", "secular-1"] {
        assert!(warnings(theory, &field("earth", 2), &metres, &[60.0]).concat().contains("in metres"));
    }
}

#[test]
fn an_arc_is_warned_of_exactly_if_it_passes_below_the_radius() {
    let counts = [Cell::new(0), Cell::new(0)];
    let check = |numbers: Vec<f64>| {
        let mut dice = Dice(numbers);
        let body = field(dice.pick(&["earth", "jupiter", "saturn", "mars"]), dice.pick(&[2, 8]));
        let e = dice.pick(&[0.0, 0.01, 0.05, 0.3, 0.7, 1.2, 3.0]);
        let periapsis_km = body.radius_km() * (1.0 + dice.between(-4.0, 6.0) * body.j2());
        let reach = if e < 1.0 { 180.0 } else { 100.0 };
        let angles = [dice.between(0.0, 180.0), dice.between(0.0, 360.0), dice.between(-reach, reach)];
        let state = start(&body, periapsis_km, e, angles);
        let end_s = dice.between(-9.0, 9.0) * (periapsis_km.powi(3) / body.mu_km3_s2()).sqrt();
        let times: Vec<_> = (0..=3000).map(|k| end_s * f64::from(k) / 3e3).collect();
        let radii = Variation::new(&body, &state).and_then(|truth| truth.states_at(&times));
        let lowest_km = radii.map_or(0.0, |states| {
            states.iter().map(|state| state.position_km.norm()).fold(f64::MAX, f64::min)
        });
        // The times can miss the lowest point by this much.
        prop_assume!((lowest_km / body.radius_km() - 1.0).abs() > 1e-5);
        let is_below = lowest_km < body.radius_km();
        prop_assert_eq!(
            warnings("kepler", &body, &state, &[end_s]).concat().contains("the arc passes"),
            is_below
        );
        counts[usize::from(is_below)].update(|count| count + 1);
        Ok(())
    };
    TestRunner::new(seeded(400)).run(&prop::collection::vec(0.0..1.0, 8).no_shrink(), check).unwrap();
    let [clear, below] = counts.map(Cell::into_inner);
    assert!(4 * clear.min(below) > clear + below, "{clear} and {below}");
}

#[test]
fn a_periapsis_that_sinks_over_many_revolutions_is_found() {
    let moon = field("moon", 12);
    let state = start(&moon, moon.radius_km() + 30.0, 0.0, [90.0, 0.0, 0.0]);
    assert_eq!(warnings("variation", &moon, &state, &[86_400.0]), [""; 0]);
    assert!(
        warnings("variation", &moon, &state, &[120.0 * 86_400.0])
            .concat()
            .contains("below the body's radius")
    );
}

#[test]
fn a_batch_counts_its_impacts_and_an_assist_has_the_depth_of_its_flyby() {
    let jupiter = field("jupiter", 12);
    let mut warnings = Warnings::new(&jupiter, None);
    for b_t_km in [9e5, 7.3e5, 8e5, 7.4e5] {
        let phase = Phase::TrueAnomalyRad(0.0);
        let aim = BPlane {
            v_infinity_km_s: 5.6,
            ra_rad: 0.7,
            dec_rad: 5_f64.to_radians(),
            b_t_km,
            b_r_km: 0.0,
            phase,
        };
        warnings.check_assist(&aim.asymptote().unwrap());
    }
    let [message] = &warnings.messages()[..] else { panic!() };
    assert!(message.starts_with("in 2 of 4 rows, first in row 1, the arc passes 6651.8"), "{message}");
}

/// How often the `work` asks whether to stop, if it is told yes at the third time. It must then fail.
fn questions<T>(work: impl FnOnce() -> Option<T>) -> usize {
    let asked = Rc::new(Cell::new(0));
    let counter = asked.clone();
    let should_stop = move || {
        counter.update(|count| count + 1);
        counter.get() >= 3
    };
    assert!(interruptible(should_stop, work).is_none());
    asked.get()
}

#[test]
fn every_long_call_can_be_stopped() {
    let earth = field("earth", 4);
    let state = start(&earth, 7000.0, 0.3, [40.0, 0.0, 0.0]);
    let many: Vec<_> = (0..400_000).map(|k| 1e-3 * f64::from(k)).collect();
    for name in ["floria-2", "secular-1", "variation", "cid-1"] {
        let model = Model::named(name).unwrap();
        assert_eq!(questions(|| model.start(&earth, &state).unwrap().states_at(&many).ok()), 3, "{name}");
    }
    for name in ["variation", "vinti"] {
        let model = Model::named(name).unwrap();
        assert!((3..6).contains(&questions(|| model.end_state(&earth, &state, 9e8).ok())), "{name}");
        assert!(
            (3..6).contains(&questions(|| model.end_states(&earth, &[(state, 1.0); 3]).pop()?.ok())),
            "{name}"
        );
    }
    for method in [Method::Taylor, Method::Dop853 { tolerance: 1e-15 }] {
        for times in [&many[..], &[9e8]] {
            let integrate =
                || Trajectory::zonal_problem(&earth, &state, times, method).ok()?.states_at(times).ok();
            assert!((3..6).contains(&questions(integrate)));
        }
    }
    // The question ends with its call.
    assert!(Variation::end_state(&earth, &state, 1e7).is_ok());
}
