//! A fit changes no plain result, never makes a theory worse, gives a copy the same scores, and keeps to its floors.

use std::cell::Cell;

use oblate::comparison::Measured;
use oblate::{CaseBuilder, Study};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use serde_json::Value;

use super::copies::{Drawn, are_equal_within_floors, copy, draw};
use crate::support::{Dice, number, seeded};

fn run(builder: CaseBuilder) -> Study<'static> {
    Study::run(builder.build().unwrap()).unwrap()
}

fn json(study: &Study) -> Value {
    serde_json::to_value(study.summary()).unwrap()
}

/// The RMS of a theory's position errors from one time to another.
fn rms_m(study: &Study, name: &str, earliest_s: f64, latest_s: f64) -> f64 {
    let slack_s = 1e-9 * (latest_s - earliest_s);
    let mut errors = study.errors(name).unwrap();
    errors.retain(|error| (earliest_s - slack_s..=latest_s + slack_s).contains(&error.t_s));
    (errors.iter().map(|error| error.position_m.powi(2)).sum::<f64>() / errors.len() as f64).sqrt()
}

/// Asserts that each number with a floor in `one` is within the floors of its twin in the `other`.
fn assert_within_floors(one: &Value, other: &Value) {
    let level = |error: &Value| number(&error["floor"]) + error["rounding"].as_f64().unwrap_or(0.0);
    if one.get("floor").is_some() && other.get("floor").is_some() {
        assert!(
            (number(&one["value"]) - number(&other["value"])).abs() <= level(one) + level(other),
            "{one} {other}"
        );
    }
    for (key, inner) in one.as_object().into_iter().flatten() {
        assert_within_floors(inner, &other[key]);
    }
}

/// The two studies have different references, so their searches take different paths. Their floors must cover that.
fn assert_same_fit(one: &Value, other: &Value) {
    let pairs = [
        ("/max_position_error_m", "/error_floor_m"),
        ("/final_position_error_m", "/error_floor_m"),
        ("/rms_position_error_m", "/error_floor_m"),
        ("/max_velocity_error_m_s", "/velocity_floor_m_s"),
        ("/fit/rms_position_error_m", "/fit/error_floor_m"),
        ("/fit/max_position_error_m", "/fit/error_floor_m"),
    ];
    for (error, floor) in pairs {
        let [a, b] = [one, other].map(|theory| number(theory.pointer(error).unwrap()));
        let rounding = if error.contains("velocity") { "max_velocity_m_s" } else { "max_position_m" };
        let level =
            |theory: &Value| number(theory.pointer(floor).unwrap()) + number(&theory["rounding"][rounding]);
        assert!((a - b).abs() <= level(one) + level(other), "{error}\n{one}\n{other}");
    }
    assert_within_floors(&one["flyby"], &other["flyby"]);
}

/// The theory's error in each cell, by the sweep's metric.
fn in_cells(study: &Study, name: &str) -> Vec<Option<Measured>> {
    study.sweep().unwrap().rows().filter(|row| row.theory == name).map(|row| row.value).collect()
}

#[test]
fn a_fit_is_no_worse_than_its_start_and_the_same_by_either_reference() {
    let applied = Cell::new(0);
    let fitted = Cell::new(0);
    let result =
        TestRunner::new(seeded(30)).run(&prop::collection::vec(0.0..1.0, 30).no_shrink(), |numbers| {
            let mut dice = Dice(numbers);
            let Drawn { builder, theory, end_s, .. } = draw(&mut dice);
            let builder = builder.compare(copy("mine", &theory, true, |_| true));
            let (from, to) = dice.pick(&[(0.0, 1.0), (0.0, 1.0), (0.0, 0.3), (0.6, 1.0)]);
            let with_fit = builder.clone().set("fit.start_s", from * end_s).set("fit.end_s", to * end_s);
            let by_dop853 = run(with_fit.clone().set("reference.method", "dop853"));
            let study = run(with_fit.set("reference.method", "taylor"));
            let plain = json(&run(builder.set("reference.method", "taylor")));

            let summary = json(&study);
            let name = theory.name();
            let twin = format!("{name}-fit");
            let context = study.case().to_toml();
            prop_assert_eq!(&summary["theories"][name], &plain["theories"][name]);
            for key in ["best", "shared"] {
                prop_assert_eq!(&summary["sweep"][key], &plain["sweep"][key]);
            }
            prop_assert_eq!(
                in_cells(&study, &twin).iter().flatten().count(),
                in_cells(&study, "mine-fit").iter().flatten().count()
            );
            for tally in &study.summary().sweep.as_ref().unwrap().best_fitted {
                prop_assert!(
                    tally.cells.iter().all(|(name, wins)| name.ends_with("-fit") && *wins == 0),
                    "{context}"
                );
            }
            for (one, other) in in_cells(&study, &twin).into_iter().zip(in_cells(&by_dop853, &twin)) {
                prop_assert!(
                    one.zip(other).is_none_or(|(a, b)| are_equal_within_floors(a, b)),
                    "{one:?} {other:?}\n{context}"
                );
            }

            let theory = study.summary().theory(&twin).unwrap();
            prop_assert_eq!(theory.score, study.summary().theory("mine-fit").unwrap().score);
            applied.set(applied.get() + u32::from(study.states(name).is_some()));
            let Some(fit) = theory.fit else {
                if study.states(name).is_some() {
                    println!("{twin}: {:?}\n{context}", theory.not_applicable);
                }
                return Ok(());
            };
            fitted.set(fitted.get() + 1);
            let [before_m, after_m] =
                [name, &twin].map(|name| rms_m(&study, name, fit.earliest_s, fit.latest_s));
            prop_assert!(after_m <= before_m * (1.0 + 1e-12), "{after_m} > {before_m}\n{context}");
            assert_same_fit(&summary["theories"][&twin], &json(&by_dop853)["theories"][&twin]);
            Ok(())
        });
    result.unwrap();
    println!("{} of {} are fitted", fitted.get(), applied.get());
    assert!(f64::from(fitted.get()) > 0.9 * f64::from(applied.get()));
}
