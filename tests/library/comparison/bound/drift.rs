//! The drift and the periodic error, on errors that are made up and so known.

use oblate::comparison::{BoundErrors, Measured};
use oblate::solver::Error;
use oblate::{Body, Case, ExternalStates, Method, Model, State, Study, Theory, Trajectory};

use crate::support::bound_orbits::{ECCENTRIC, LOW, earth, study};
use crate::support::{assert_near, comparing, summary};

/// The true motion with a clock that is fast by `rate`, and which swings across the track by `swing_km`.
struct MadeUp {
    truth: Trajectory,
    rate: f64,
    swing_km: f64,
}

impl Theory for MadeUp {
    fn new(_: &Body, _: &State) -> Result<Self, Error> {
        Err(Error::Other("it needs its settings".into()))
    }

    fn state_at(&self, t_s: f64) -> Result<State, Error> {
        let state = self.truth.state_at(t_s * (1.0 + self.rate)).unwrap();
        let h = state.angular_momentum_km2_s().normalize();
        // The sine of the argument of latitude.
        let sine = state.position_km.normalize().z / h.xy().norm();
        Ok(State::new(state.position_km + self.swing_km * sine * h, state.velocity_km_s))
    }
}

/// The errors of that theory and of its rows as an external, and the mean speed in m/day.
fn split(orbit: &str, span: &str, rate: f64, swing_km: f64) -> ([BoundErrors; 2], f64) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.toml"), earth(orbit, span, "[reference]\nmethod = 'taylor'"))
        .unwrap();
    let builder = Case::builder().file(folder.path().join("a.toml"));
    let case = builder.clone().build().unwrap();
    let end_s = *case.times_s().last().unwrap();
    let truth =
        Trajectory::main_problem(case.body(), case.initial_state(), &[1.1 * end_s], Method::Taylor).unwrap();

    let period_s = case.initial_state().period_s(case.body()).unwrap();
    let speeds = (0..2000).map(|k| {
        truth.state_at(end_s.signum() * period_s * f64::from(k) / 2e3).unwrap().velocity_km_s.norm()
    });
    let speed = speeds.sum::<f64>() / 2e3 * 86_400e3;
    let rows: Vec<_> = (0..3000).map(|k| end_s * f64::from(k) / 2999.0).collect();
    let states = MadeUp { truth: truth.clone(), rate, swing_km }.states_at(&rows).unwrap();
    let model = Model::from_fn("made-up", move |_, _| Ok(MadeUp { truth: truth.clone(), rate, swing_km }));
    let study = Study::run(
        builder.theory(model).external(ExternalStates::new("rows", rows, states)).build().unwrap(),
    )
    .unwrap();
    (["made-up", "rows"].map(|name| study.summary().theory(name).unwrap().bound.unwrap()), speed)
}

#[test]
fn a_known_drift_and_swing_are_found_whatever_the_samples() {
    for orbit in [LOW, ECCENTRIC] {
        for (span, rate) in
            [("revolutions = 30\nsamples = 31", 1e-7), ("revolutions = -150\nsamples = 2", -3e-8)]
        {
            let (both, speed) = split(orbit, span, rate, 0.005);
            for errors in both {
                let (drift, periodic) =
                    (errors.along_track_drift_m_day.unwrap(), errors.periodic_error_m.unwrap());
                assert!(drift.resolved && periodic.resolved && errors.fitted_until_s.is_none(), "{errors:?}");
                assert_near(drift.value / (rate * speed), 1.0, 0.005);
                assert_near(periodic.value, 5.0, 0.05);
            }
        }
    }
}

#[test]
fn a_theory_that_is_lost_has_the_drift_of_its_first_revolutions() {
    let (both, speed) = split(LOW, "revolutions = 400\nsamples = 2", 3e-3, 0.0);
    for errors in both {
        assert_near(errors.along_track_drift_m_day.unwrap().value / (3e-3 * speed), 1.0, 0.005);
        assert!(
            !errors.periodic_error_m.unwrap().resolved && errors.fitted_until_s.unwrap() < 4e4,
            "{errors:?}"
        );
    }
}

/// The true motion, always `ahead_m` farther along its velocity, on a clock that is fast by `rate`.
fn ahead_and_fast(e: f64, ahead_m: f64, rate: f64) -> (f64, Measured) {
    let orbit = format!("periapsis_km = 7000\neccentricity = {e}\ninclination_deg = 40");
    let case = Case::parse(&earth(&orbit, "revolutions = 10\nsamples = 20001", "")).unwrap();
    let times: Vec<_> = case.times_s().iter().map(|t| t * (1.0 + rate)).collect();
    let truth = Trajectory::main_problem(case.body(), case.initial_state(), &times, Method::Taylor).unwrap();
    let moved = |state: &State| state.position_km + 1e-3 * ahead_m * state.velocity_km_s.normalize();
    let positions: Vec<_> = truth.states_at(&times).unwrap().iter().map(moved).collect();
    let builder =
        Case::builder().file("a").content("a", case.to_toml().into_bytes()).set("reference.method", "taylor");
    let rows = ExternalStates::of_positions("rows", case.times_s(), positions);
    let study =
        Study::run(builder.set("compare.theories", ["kepler"]).external(rows).build().unwrap()).unwrap();
    let theory = study.summary().theory("rows").unwrap();
    (theory.score.unwrap().max_position_error_m, theory.bound.unwrap().periodic_error_m.unwrap())
}

#[test]
fn a_theory_that_is_a_metre_ahead_has_at_most_a_metre_left_and_one_that_is_only_late_has_nothing() {
    for e in [0.001, 0.5, 0.9] {
        // A lead of τ leaves 1 m − vτ. That is least if it is as large at apoapsis as at periapsis, where v is (1 + e)/(1 − e) times higher.
        for rate in [0.0, -1e-8] {
            let (whole_m, periodic) = ahead_and_fast(e, 1.0, rate);
            assert!(periodic.value <= whole_m.min(1.0));
            assert_near(periodic.value, e, 0.005);
        }
        let (whole_m, periodic) = ahead_and_fast(e, 0.0, -1e-8);
        assert!(whole_m > 4.0 && periodic.value < 1e-5 * whole_m, "{periodic:?}");
    }
}

#[test]
fn the_periodic_error_never_exceeds_the_largest_even_if_the_samples_miss_it() {
    let orbit =
        "periapsis_km = 7000\neccentricity = 0.9\ninclination_deg = 40\nargument_of_periapsis_deg = 30";
    let [dense, sparse] = [30_001, 4].map(|samples| {
        let study = study(&earth(
            orbit,
            &format!("revolutions = 3\nsamples = {samples}"),
            &comparing(&["secular-1"]),
        ));
        let theory = &study.summary().theories[0];
        let periodic = theory.bound.unwrap().periodic_error_m.unwrap();
        assert!(periodic.value <= theory.score.unwrap().max_position_error_m);
        periodic
    });
    // heyoka gives a largest error of 43.9 m.
    assert!(dense.resolved && (30.0..43.9).contains(&dense.value), "{dense:?}");
    assert!(!sparse.resolved && sparse.bound() >= dense.value, "{sparse:?}");
}

#[test]
fn rows_that_skip_periapsis_are_said_to_miss_a_part_of_the_periodic_error() {
    let orbit = "periapsis_km = 7000\neccentricity = 0.95\ninclination_deg = 40\ntrue_anomaly_deg = 180";
    let is_warned_of = |samples: usize| {
        let text =
            earth(orbit, &format!("revolutions = 8.2\nsamples = {samples}"), &comparing(&["floria-1"]));
        let first = study(&text);
        let rows = ExternalStates::new("rows", first.case().times_s(), first.states("floria-1").unwrap());
        let case = Case::builder().file("a").content("a", text.into_bytes()).external(rows).build().unwrap();
        Study::run(case)
            .unwrap()
            .summary()
            .warnings
            .iter()
            .any(|warning| warning.contains("all of its periodic error"))
    };
    assert!(is_warned_of(1001) && !is_warned_of(50_001));
}

#[test]
fn one_revolution_gives_no_drift() {
    let study = study(&earth(LOW, "revolutions = 1.5", ""));
    assert!(
        study.summary().theories.iter().all(|theory| theory.bound.unwrap().along_track_drift_m_day.is_none())
    );
}

#[test]
fn the_floor_of_the_periodic_error_covers_a_fitted_lead_at_a_brief_periapsis() {
    // Kepler's theory is exact here. Dop853's error far out shifts the fitted line, and at periapsis the speed is 83 times its mean.
    let case = "[body]\nmu_km3_s2 = 2.5105032287076263e-10\nradius_km = 6.632986733423964e-2\nj2 = 0\n\
        [orbit]\nbound = true\nperiapsis_km = 3.282976440962695e-1\neccentricity = 9.992868433943565e-1\n\
        inclination_deg = 78.11609462116604\nargument_of_periapsis_deg = 191.5729352578275\ntrue_anomaly_deg = 180\n\
        [span]\nend_s = 7.582283470482681e9\nsamples = 35\ninitialize_at_s = 3.8633175315977387e9";
    assert_eq!(summary(case)["theories"]["kepler"]["periodic_error_m"]["resolved"], false);
}
