//! A copy of a theory ties with it in every number and every ranking, and no derived error exceeds the one that it is part of.
//!
//! The copies are a user's function that serves any time, one that does not, one that fails in some cells, and an external.

use std::cell::Cell;

use oblate::comparison::{Measured, SweepResults};
use oblate::solver::Error;
use oblate::{Body, Case, CaseBuilder, ExternalStates, Model, State, Study, Theory, report};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::METRICS;
use crate::support::{Dice, seeded};

/// A built-in theory as a user's own, with nothing but its states.
struct Copy {
    original: Box<dyn Theory>,
    serves_any_time: bool,
}

impl Theory for Copy {
    fn new(_: &Body, _: &State) -> Result<Self, Error> {
        Err(Error::Other("it needs its original".into()))
    }

    fn state_at(&self, t_s: f64) -> Result<State, Error> {
        self.original.state_at(t_s)
    }

    fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
        self.original.states_at(times_s)
    }

    fn serves_any_time(&self) -> bool {
        self.serves_any_time
    }
}

pub fn copy(name: &str, original: &Model, serves_any_time: bool, applies: fn(&State) -> bool) -> Model {
    let (original, order) = (original.clone(), original.order().unwrap());
    let start = move |body: &Body, state: &State| match applies(state) {
        true => Ok(Copy { original: original.start(body, state)?, serves_any_time }),
        false => Err(Error::Other("it is too hard".into())),
    };
    Model::from_fn(name, start).in_family(name, order)
}

pub struct Drawn {
    pub builder: CaseBuilder,
    pub theory: Model,
    pub end_s: f64,
    metric: &'static str,
    starts_at_zero: bool,
}

pub fn draw(dice: &mut Dice) -> Drawn {
    let name = dice.pick(&["earth", "earth", "mars", "jupiter", "saturn", "moon"]);
    let body = Body::preset(name).unwrap();
    let is_bound = dice.pick(&[true, false]);
    let eccentricity = match is_bound {
        true => dice.pick(&[0.0, 0.01, 0.5, 1.0, 1.0]) * dice.between(0.2, 0.93),
        false => 1.0 + 10_f64.powf(dice.between(-0.7, 1.0)),
    };
    let periapsis_km = dice.between(1.15, 3.0) * body.radius_km();
    let passage_s = (periapsis_km.powi(3) / body.mu_km3_s2()).sqrt();
    let length_s = match is_bound {
        true => std::f64::consts::TAU * passage_s / (1.0 - eccentricity).powf(1.5) * dice.between(0.3, 14.0),
        false => passage_s * 10_f64.powf(dice.between(-1.0, 2.0)),
    };
    let end_s = length_s * if is_bound { dice.pick(&[1.0, 1.0, -1.0]) } else { 1.0 };
    let initialize_at_s = dice.pick(&[0.0, 0.0, 0.0, 0.3]) * end_s;
    let names: &[&str] = match is_bound {
        true => &["kepler", "floria", "floria-1", "floria-2", "secular-1", "secular-2", "secular-3"],
        false => &["kepler", "floria", "floria-1", "floria-2", "floria-3", "kepler-1", "kepler-2"],
    };
    let theory = Model::named(dice.pick(names)).unwrap();
    let (metric, _) = dice.pick(&METRICS[..if is_bound { 4 } else { 6 }]);

    let mut builder = Case::builder()
        .set("body.name", name)
        .set("body.degree", dice.pick(&[2, 2, 4, 8]))
        .set("orbit.bound", true)
        .set("orbit.periapsis_km", periapsis_km)
        .set("orbit.eccentricity", eccentricity)
        .set("orbit.inclination_deg", dice.between(0.0, 180.0))
        .set("orbit.argument_of_periapsis_deg", dice.between(0.0, 360.0))
        .set("orbit.true_anomaly_deg", dice.between(-1.0, 1.0) * if is_bound { 180.0 } else { 85.0 })
        .set("span.end_s", end_s)
        .set("span.samples", dice.pick(&[5, 30, 200, 700]))
        .set("span.initialize_at_s", initialize_at_s)
        .set("reference.method", dice.pick(&["dop853", "taylor"]))
        .set("compare.theories", [theory.name()])
        .set("sweep.metric", metric);
    if dice.pick(&[false, false, true]) {
        builder = builder.set("frame.axes", "ecliptic").set("frame.epoch", "2020-01-01T00:00:00 TDB");
    }
    let (has_scale, has_inclination) = dice.pick(&[(true, false), (false, true), (true, true)]);
    if has_scale {
        builder = builder.set("sweep.zonal_scale", [0.5, 1.0]);
    }
    if has_inclination {
        builder = builder.set("sweep.inclination_deg", [20.0, 63.4, 130.0]);
    }
    Drawn { builder, theory, end_s, metric, starts_at_zero: initialize_at_s == 0.0 }
}

/// The theory's states as externals: on the case's own orbit if it applies there, and in the cells if those start at t = 0.
fn with_rows(Drawn { builder, theory, starts_at_zero, .. }: &Drawn) -> CaseBuilder {
    let study = Study::run(builder.clone().build().unwrap()).unwrap();
    let (case, mut builder) = (study.case(), builder.clone());
    let turned =
        |states: &[State]| states.iter().map(|state| case.frame().to_case_axes(state)).collect::<Vec<_>>();
    if let Some(states) = study.states(theory.name()) {
        builder = builder.external(ExternalStates::new("rows", case.times_s(), turned(states)));
    }
    let (mut cells, mut times, mut states) = (Vec::new(), Vec::new(), Vec::new());
    for (cell, body, start) in study.sweep().unwrap().starts().filter(|_| *starts_at_zero) {
        let Ok(flown) = theory.start(&body, &start).and_then(|own| own.states_at(case.times_s())) else {
            continue;
        };
        cells.extend(vec![cell; flown.len()]);
        times.extend(case.times_s());
        states.extend(turned(&flown));
    }
    match cells.is_empty() {
        true => builder,
        false => builder.external(
            ExternalStates::new("cells", times, states)
                .in_cells(cells)
                .in_family("cells", theory.order().unwrap()),
        ),
    }
}

pub fn are_equal_within_floors(one: Measured, other: Measured) -> bool {
    let level = |error: Measured| error.floor + error.rounding.unwrap_or(0.0);
    (one.value - other.value).abs() <= level(one) + level(other)
}

fn warns(study: &Study, name: &str, words: &str) -> bool {
    let mut warnings = study.summary().warnings.iter();
    warnings.any(|warning| warning.starts_with(&format!("{name}: ")) && warning.contains(words))
}

/// Returns whether the external's periodic error could be set against the theory's.
fn check_own_orbit(study: &Study, name: &str) -> Result<bool, TestCaseError> {
    let summary = study.summary();
    for theory in &summary.theories {
        let Some(score) = theory.score else { continue };
        let largest = score.max_position_error_m;
        let periodic = theory.bound.and_then(|bound| bound.periodic_error_m).map_or(0.0, |error| error.value);
        prop_assert!(
            score.final_position_error_m.max(score.rms_position_error_m).max(periodic) <= largest,
            "{theory:?}"
        );
        for error in study.errors(&theory.name).unwrap() {
            let component = error.radial_m.abs().max(error.transverse_m.abs()).max(error.normal_m.abs());
            prop_assert!(component.max(error.position_m) <= largest * (1.0 + 1e-14));
        }
    }
    let original = summary.theory(name).unwrap();
    for copy in ["any-time", "in-span"].map(|copy| summary.theory(copy).unwrap()) {
        prop_assert_eq!(copy.score, original.score);
        prop_assert_eq!(format!("{:?}", copy.bound), format!("{:?}", original.bound));
    }
    let Some(rows) = summary.theory("rows") else { return Ok(false) };
    prop_assert!(are_equal_within_floors(rows.score.unwrap().max(), original.score.unwrap().max()));
    let Some((ours, theirs)) = original.bound.zip(rows.bound) else { return Ok(false) };
    let Some(both) = ours.periodic_error_m.zip(theirs.periodic_error_m) else { return Ok(false) };
    // A fit that ends early ends at another row than at another probe.
    if ours.fitted_until_s.or(theirs.fitted_until_s).is_some() || warns(study, "rows", "periodic error") {
        return Ok(false);
    }
    prop_assert!(are_equal_within_floors(both.0, both.1), "{both:?}");
    Ok(true)
}

fn check_sweep(study: &Study, results: SweepResults, name: &str, metric: &str) -> Result<(), TestCaseError> {
    let summary = results.summary;
    for tally in &summary.best {
        let wins = tally.contested.as_ref().map_or(&tally.cells, |contested| &contested.wins);
        prop_assert!(wins.iter().all(|(_, wins)| *wins == 0), "{tally:?}");
    }
    let page = report::result_html(study).unwrap();
    prop_assert!(!page.contains("the best theory"));
    let lowest =
        page.split_once("is shown to stay within").map_or("", |(_, rest)| rest.split_once(". ").unwrap().0);
    prop_assert!(lowest.is_empty() || lowest.ends_with(&format!(" is {name}")), "{lowest}");

    let shared = summary.shared.as_ref().map(|shared| &shared.theories);
    for (_, spread) in summary.theories.iter().chain(shared.iter().flat_map(|theories| theories.iter())) {
        prop_assert!(spread.percentiles.map(|error| error.map(|error| error.value)).is_sorted());
    }
    // Only a copy that serves any time has its own asymptote.
    let is_of_samples = METRICS[..4].iter().any(|(key, _)| *key == metric);
    let alike: &[&str] =
        if is_of_samples { &["any-time", "in-span", "fragile", "cells"] } else { &["any-time", "fragile"] };
    let side_by_side = shared.unwrap_or(&summary.theories);
    for copy in alike.iter().filter_map(|copy| side_by_side.get(copy)) {
        for both in copy.percentiles.into_iter().zip(side_by_side.get(name).unwrap().percentiles) {
            prop_assert!(
                both.0.zip(both.1).is_none_or(|(one, other)| are_equal_within_floors(one, other)),
                "{both:?}"
            );
        }
    }
    if let Some(slopes) = summary.observed_order.as_ref().filter(|_| is_of_samples) {
        prop_assert_eq!([slopes.get("any-time"), slopes.get("in-span")], [slopes.get(name); 2]);
    }
    for copy in ["any-time", "in-span", "fragile", "cells"] {
        prop_assert!(!warns(study, copy, "do not follow the body"));
    }
    Ok(())
}

#[test]
fn a_copy_ties_with_its_theory_and_no_part_exceeds_its_whole() {
    let [all, with_periodic, with_shared, with_warning] = [(); 4].map(|()| Cell::new(0));
    let check = |numbers: Vec<f64>| {
        let drawn = draw(&mut Dice(numbers));
        let Drawn { theory, metric, .. } = &drawn;
        let is_prograde = |state: &State| state.angular_momentum_km2_s().z > 0.0;
        let builder = with_rows(&drawn)
            .compare(copy("any-time", theory, true, |_| true))
            .compare(copy("in-span", theory, false, |_| true))
            .compare(copy("fragile", theory, true, is_prograde));
        let study = Study::run(builder.build().unwrap()).unwrap();
        let context = |error| {
            TestCaseError::fail(format!(
                "{error}\n{}\n{:#?}",
                study.case().to_toml(),
                study.summary().warnings
            ))
        };
        let has_periodic = check_own_orbit(&study, theory.name()).map_err(context)?;
        check_sweep(&study, study.sweep().unwrap(), theory.name(), metric).map_err(context)?;

        // The secular theory of order 1 can miss its own start at Mars or the Moon, and a function is told so.
        let is_warned_of = warns(&study, "any-time", "");
        let has_shared = study.sweep().unwrap().summary.shared.is_some();
        for (count, is_met) in [
            (&all, true),
            (&with_periodic, has_periodic),
            (&with_shared, has_shared),
            (&with_warning, is_warned_of),
        ] {
            count.set(count.get() + u32::from(is_met));
        }
        Ok(())
    };
    let numbers = prop::collection::vec(0.0..1.0, 24).no_shrink();
    TestRunner::new(seeded(60)).run(&numbers, check).unwrap_or_else(|error| panic!("{error}"));
    let [all, with_periodic, with_shared, with_warning] =
        [all, with_periodic, with_shared, with_warning].map(Cell::into_inner);
    println!(
        "{all} cases: {with_periodic} with a periodic error, {with_shared} with shared cells, {with_warning} with a warning of the copy"
    );
    assert!(20 * with_periodic > all && 4 * with_shared > all && 20 * with_warning < all);
}
