//! Theories whose best start is known.

use std::sync::atomic::{AtomicUsize, Ordering};

use oblate::comparison::Error;
use oblate::solver::{self, Failure};
use oblate::{Body, Case, Model, State, Study, Theory, Variation, fit};

use super::{ellipse, fit_of, score};
use crate::support::{comparing, near, relative};

fn displacement() -> State {
    State::new([3.0, -2.0, 1.0], [2e-3, 1e-3, -3e-3])
}

fn moved(state: &State, sign: f64) -> State {
    let State { position_km, velocity_km_s } = displacement();
    State::new(state.position_km + sign * position_km, state.velocity_km_s + sign * velocity_km_s)
}

/// The exact motion, from a state that is not the one given.
fn displaced() -> Model {
    Model::from_fn("displaced", |body, state| Variation::new(body, &moved(state, 1.0)))
}

fn run_with(case: &str, theory: Model) -> Result<Study<'static>, Error> {
    Study::run(Case::parse_with(case, &[theory]).unwrap())
}

#[test]
fn an_exact_theory_is_fitted_back_to_the_floor_and_its_displacement_is_found() {
    let frame = "[frame]\naxes = 'ecliptic'\nepoch = '2020-01-01T00:00:00 TDB'\n";
    let taylor = "[reference]\nmethod = 'taylor'\n";
    let cases = [
        near(""),
        near(&format!("initialize_at_s = 43200\n{frame}{taylor}")),
        ellipse("end_days = 20\n"),
        ellipse(&format!("end_days = -20\ninitialize_at_s = -400000\n{frame}{taylor}")),
        ellipse(&format!("end_days = 20\n{taylor}")).replace("'earth'", "'earth'\ndegree = 8"),
    ];
    for case in cases {
        let case = case + &comparing(&["displaced"]) + "[fit]\ntheories = ['displaced']";
        let study = run_with(&case, displaced()).unwrap();
        let fitted = score(&study, "displaced-fit");
        assert!(score(&study, "displaced").max_position_error_m > 1e4, "{case}");
        assert!(!fitted.resolved && fitted.error_floor_m < 0.1, "{case}\n{fitted:?}");

        // The theory's own state at its start is the true one, if the start that was found undoes the displacement.
        let case = study.case();
        let start_s = start_time_s(case);
        let truth = Variation::end_state(case.body(), case.initial_state(), start_s).unwrap();
        let found = case.frame().to_body_axes(&fit_of(&study, "displaced-fit").start);
        assert!(relative(&found, &moved(&truth, -1.0)) < 1e-9, "{found:?}");

        // Nor may the closest approach or an asymptote seem to be off.
        let flyby = serde_json::to_string(&study.summary().theory("displaced-fit").unwrap().flyby).unwrap();
        assert!(!flyby.contains("\"resolved\":true"), "{flyby}");
    }
}

fn start_time_s(case: &Case) -> f64 {
    case.to_toml().parse::<toml::Table>().unwrap()["span"]["initialize_at_s"].as_float().unwrap()
}

#[test]
fn a_theory_that_is_lost_before_its_window_begins_is_still_fitted() {
    // It drifts by half a revolution in twelve days.
    for (span, window) in [("end_days = 30", "start_s = 2e6"), ("start_s = 2e6\nend_days = 30", "")] {
        let case = ellipse(&format!("{span}\n{}[fit]\n{window}", comparing(&["displaced"])));
        let study = run_with(&case, displaced()).unwrap();
        assert!(score(&study, "displaced").max_position_error_m > 1e7);
        assert!(fit_of(&study, "displaced-fit").max_position_error_m < 0.1);
    }
}

/// The paper's solution has a mean motion of its own, which at Jupiter is far from that of the true energy.
#[test]
fn a_long_arc_in_a_strong_field_has_one_minimum_from_either_side() {
    let case = ellipse("revolutions = 1000")
        .replace("earth", "jupiter")
        .replace("= 0.1", "= 0.9")
        .replace("= 700", "= 2e4");
    let case = Case::parse(&case).unwrap();
    let truth = Variation::new(case.body(), case.initial_state()).unwrap().states_at(case.times_s()).unwrap();
    let positions: Vec<_> = truth.iter().map(|state| state.position_km).collect();
    let model = Model::named("floria").unwrap();
    let [one, other] = [1.0, -1.0].map(|sign| {
        fit(&model, case.body(), case.times_s(), &positions, &moved(case.initial_state(), sign)).unwrap()
    });
    assert!(
        (one.rms_km - other.rms_km).abs() < one.floor_km && one.floor_km < 1e-3 * one.rms_km,
        "{one:?} {other:?}"
    );
    assert!(one.rms_km < 0.1 * case.body().radius_km());
}

#[test]
fn a_theory_that_fails_during_its_fit_ends_the_study() {
    static STARTS: AtomicUsize = AtomicUsize::new(0);
    let fragile = Model::from_fn("fragile", |body: &Body, state: &State| {
        match STARTS.fetch_add(1, Ordering::Relaxed) {
            0..5 => Variation::new(body, state),
            _ => Err(solver::Error::Failed(Failure::new("it broke"))),
        }
    });
    let error = run_with(&near(&(comparing(&["fragile"]) + "[fit]")), fragile).unwrap_err();
    assert_eq!(error.to_string(), "the theory fragile-fit failed: it broke");
}

#[test]
fn a_theory_that_ignores_its_start_or_serves_only_one_is_not_fitted() {
    let start = *Case::parse(&near("")).unwrap().initial_state();
    let deaf = Model::from_fn("mine", move |body, _| Variation::new(body, &start));
    let picky = Model::from_fn("mine", move |body, state| match *state == start {
        true => Variation::new(body, state),
        false => Err(solver::Error::Other("it knows one orbit".into())),
    });
    for (theory, cause) in [(deaf, "cannot fix six numbers"), (picky, "right beside the start")] {
        let study = run_with(&near(&(comparing(&["mine"]) + "[fit]")), theory).unwrap();
        let fitted = study.summary().theory("mine-fit").unwrap();
        assert!(
            fitted.score.is_none() && fitted.not_applicable.as_ref().unwrap().contains(cause),
            "{fitted:?}"
        );
    }
}
