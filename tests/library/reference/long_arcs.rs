//! Arcs so long that the integrators forget their steps.

use std::ops::ControlFlow;
use std::sync::Mutex;

use oblate::comparison::{self, Stage};
use oblate::reference::Error;
use oblate::{Body, Case, Method, State, Study, Trajectory};

use crate::support::bound_orbits::{LOW, earth, study};
use crate::support::{comparing, named};

#[test]
fn a_forgotten_step_gives_the_state_that_it_would_have_given() {
    let (body, start) = (named("gto").body(), named("gto").start());
    for (method, end) in [(Method::Taylor, 2e7), (Method::Dop853 { tolerance: 1e-15 }, 4e7)] {
        let times = [0.7 * end, -1e3, 0.0, 123.0, end];
        let [asked, unasked] = [&times[..], &[end, -1e3]]
            .map(|times| Trajectory::main_problem(&body, &start, times, method).unwrap());
        let states = asked.states_at(&times).unwrap();
        assert_eq!((unasked.states_at(&times), unasked.state_at(123.0)), (Ok(states.clone()), Ok(states[3])));
        assert_eq!(unasked.states_at(&[5.0, -2e3]), Err(Error::OutsideSpan { t_s: -2e3 }));
    }
    assert!(matches!(
        Trajectory::main_problem(&body, &start, &[1e10], Method::Taylor),
        Err(Error::TooLong { .. })
    ));
}

#[test]
fn an_impact_is_found_on_any_revolution_and_between_any_samples() {
    // J3 lowers the periapsis as that drifts from the south pole to the north, and then raises it again.
    let body = Body::new(398_600.0, 6378.0, 1e-3).unwrap().with_zonal(3, -2e-5).unwrap();
    let case = |speed: f64, rest: &str| {
        format!(
            "[body]\nmu_km3_s2 = 398600\nradius_km = 6378\nj2 = 1e-3\nj3 = -2e-5\n[orbit]\nbound = true\nposition_km = [0, 0, 9000]\n\
             velocity_km_s = [{speed}, 0, 0]\n[span]\nrevolutions = 1500\nsamples = 2\n{rest}"
        )
    };
    let start = |speed: f64| State::new([0.0, 0.0, 9000.0], [speed, 0.0, 0.0]);
    let speed = |periapsis: f64| (2.0 * 398_600.0 * periapsis / (9000.0 * (9000.0 + periapsis))).sqrt();
    let low = speed(0.9 * 6378.0 + 30.0);
    for method in [Method::Taylor, Method::Dop853 { tolerance: 1e-12 }] {
        assert!(Trajectory::zonal_problem(&body, &start(low), &[5e5], method).is_ok());
        assert!(matches!(
            Trajectory::zonal_problem(&body, &start(low), &[1e7], method),
            Err(Error::Impact { .. })
        ));
    }
    assert!(matches!(Study::run(Case::parse(&case(low, "")).unwrap()), Err(comparison::Error::Input(_))));

    let grazing = speed(6378.0 + 30.0);
    let sweep = format!("[sweep]\nvx_km_s = [{grazing}, 6.5]");
    let [short, long] =
        ["= 50", "= 1500"].map(|count| study(&case(grazing, &sweep).replace("= 1500", count)));
    let is_below = |study: &Study| {
        study.summary().warnings.iter().any(|warning| warning.contains("below the body's radius"))
    };
    let hits = |study: &Study| {
        study
            .summary()
            .sweep
            .as_ref()
            .unwrap()
            .theories
            .get("kepler")
            .unwrap()
            .statuses
            .get("hits-body")
            .copied()
    };
    assert_eq!(
        [(is_below(&short), hits(&short)), (is_below(&long), hits(&long))],
        [(false, None), (true, Some(1))]
    );
}

#[test]
fn a_long_integration_shows_progress_and_stops_when_asked() {
    let sweep = comparing(&["kepler"]) + "[reference]\nmethod = 'taylor'\n[sweep]\nnode_deg = [0]";
    for (span, stop) in [("revolutions = 100000", Stage::Orbit), ("revolutions = 600", Stage::Sweep)] {
        let told = Mutex::new(Vec::new());
        let outcome = Study::run_with(Case::parse(&earth(LOW, span, &sweep)).unwrap(), |progress| {
            let mut told = told.lock().unwrap();
            told.extend((progress.stage == stop).then_some(progress));
            if told.len() == 5 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        let told = told.into_inner().unwrap();
        assert_eq!((outcome.unwrap_err(), told.len()), (comparison::Error::Cancelled, 5));
        assert!(
            told.iter().all(|progress| !progress.is_step)
                && told.is_sorted_by(|a, b| a.fraction < b.fraction),
            "{told:?}"
        );
    }
}
