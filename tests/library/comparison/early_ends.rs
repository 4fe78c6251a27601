//! How a run ends early: it is cancelled, or a theory fails.

use std::ops::ControlFlow;
use std::sync::Mutex;

use oblate::comparison::{self, Error, Stage};
use oblate::solver::{self, Failure};
use oblate::{Body, Case, CaseBuilder, ExternalStates, Kepler, Model, State, Study, Theory};

use crate::support::{comparing, near};

#[test]
fn progress_counts_every_step_and_a_break_ends_each_stage() {
    let rest = "[sweep]\ninclination_deg = { from = 0, to = 90, steps = 200 }\n[timing]\nrepeats = 2";
    let case = Case::parse(&near(&(comparing(&["kepler", "floria"]) + rest))).unwrap();
    let run = |stop: Option<Stage>| {
        let told = Mutex::new(Vec::new());
        let outcome = Study::run_with(case.clone(), |progress| {
            told.lock().unwrap().push((progress.stage, progress.done, progress.total));
            // One `Break` is enough.
            if (Some(progress.stage), progress.done) == (stop, 1) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        let mut told = told.into_inner().unwrap();
        told.sort_by_key(|(stage, done, _)| (*stage as usize, *done));
        (outcome, told)
    };
    let steps = |stage, first, total| (first..=total).map(move |done| (stage, done, total));
    let all: Vec<_> = steps(Stage::Orbit, 1, 2)
        .chain(steps(Stage::Sweep, 1, 200))
        .chain(steps(Stage::Timing, 0, 2))
        .collect();
    let (study, told) = run(None);
    assert!(told == all && study.unwrap().timing().unwrap().speedups.len() == 6);

    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    for (stage, count) in [(Stage::Orbit, 1), (Stage::Sweep, 3), (Stage::Timing, 204)] {
        let (outcome, told) = one_thread.install(|| run(Some(stage)));
        assert_eq!((outcome.unwrap_err(), &told[..]), (Error::Cancelled, &all[..count]));
    }
    assert_eq!(run(Some(Stage::Sweep)).0.unwrap_err(), Error::Cancelled);
}

#[derive(Debug, PartialEq, thiserror::Error)]
#[error("the licence has expired")]
struct Expired;

/// Kepler's hyperbola, which fails where a test of the body and the time says so.
struct Fragile(Body, Kepler, Fails);

type Fails = fn(&Body, f64) -> bool;

impl Theory for Fragile {
    fn new(_: &Body, _: &State) -> Result<Self, solver::Error> {
        Err(solver::Error::Failed(Failure::new(Expired)))
    }

    fn state_at(&self, t_s: f64) -> Result<State, solver::Error> {
        if self.2(&self.0, t_s) {
            Err(solver::Error::Failed(Failure::new(Expired)))
        } else {
            self.1.state_at(t_s)
        }
    }
}

fn fragile(fails: Fails) -> Model {
    Model::from_fn("fragile", move |body, state| Ok(Fragile(*body, Kepler::new(body, state)?, fails)))
        .in_family("ours", 0)
}

fn of_near(model: Model) -> CaseBuilder {
    let near = Case::parse(&near("")).unwrap();
    let builder =
        Case::builder().set("body.name", "earth").state(near.initial_state()).times_s(near.times_s());
    builder.theory(model).set("compare.theories", ["fragile"])
}

#[test]
fn a_failure_reaches_the_caller_from_wherever_a_theory_is_asked() {
    let in_cells = |fails| {
        of_near(fragile(fails))
            .set("sweep.j2", (0..60).map(|i| 2e-3 + 1e-5 * f64::from(i)).collect::<Vec<_>>())
    };
    let flight = |t| {
        Kepler::end_state(&Body::preset("earth").unwrap(), Case::parse(&near("")).unwrap().initial_state(), t)
    };
    let times: Vec<_> = (0..=48).map(|i| 1800.0 * f64::from(i)).collect();
    let denser = ExternalStates::new(
        "denser",
        &times[..],
        times.iter().map(|&t| flight(t).unwrap()).collect::<Vec<_>>(),
    );
    let places = [
        ("at its start", of_near(Model::of::<Fragile>("fragile")), None),
        ("at a sample", of_near(fragile(|_, t| t == 7200.0)), None),
        (
            "near periapsis",
            of_near(fragile(|_, t| {
                t % 3600.0 != 0.0 && (4e4..5e4).contains(&t) && (t - 43_200.0).abs() < 50.0
            })),
            None,
        ),
        ("on the way to an asymptote", of_near(fragile(|_, t| t < -1e6)), None),
        ("in the timing", of_near(fragile(|_, t| (80.0..90.0).contains(&t))).set("timing.repeats", 1), None),
        ("in many cells", in_cells(|body, _| body.j2() > 2.265e-3), Some(27)),
        (
            "at an external's times",
            in_cells(|_, t| t == 1800.0).external(denser.in_cells([5; 49]).in_family("theirs", 0)),
            Some(5),
        ),
    ];
    for (place, builder, expected) in places {
        let error = comparison::run(&builder.build().unwrap()).expect_err(place);
        let Error::Theory { name, cell, failure, .. } = &error else { panic!("{place}: {error}") };
        assert_eq!(
            (&name[..], *cell, failure.cause().downcast_ref()),
            ("fragile", expected, Some(&Expired)),
            "{place}"
        );
        let in_cell = expected.map_or(String::new(), |cell| format!(" in cell {cell}"));
        assert_eq!(error.to_string(), format!("the theory fragile failed{in_cell}: the licence has expired"));
    }
}

#[test]
fn any_other_error_only_means_that_the_theory_does_not_apply() {
    let model =
        Model::from_fn("fragile", |_, _| Err::<Kepler, _>(solver::Error::Other("it is too far out".into())));
    let study =
        Study::run(of_near(model).set("sweep.j2", [1e-3]).set("timing.repeats", 1).build().unwrap()).unwrap();
    assert_eq!(study.summary().theories[0].not_applicable.as_deref(), Some("it is too far out"));
    assert!(study.sweep().unwrap().rows().map(|row| row.status.name()).eq(["not-applicable"]));
}
