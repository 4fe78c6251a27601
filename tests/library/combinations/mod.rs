//! Properties over random combinations of body, degree, kind and form of orbit, axes, epoch, time scale, file format,
//! `initialize_at_s`, sweep and metric.

mod clock;
mod copies;
mod draw;
mod exact;
mod file;
mod fits;

use std::cell::Cell;
use std::collections::BTreeMap;

use oblate::case::Case;
use oblate::orbit::{Body, State};
use oblate::reference::{Method, Trajectory};
use oblate::{Model, comparison, report};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use serde_json::Value;

use crate::support::writers::run;
use crate::support::{Dice, number, seeded};
use draw::{Combination, Form};
use exact::{Exact, Field, Vector, norm, q, unit};

/// Checks the `property` on seeded combinations. Returns the share of them for which it says true.
fn share(cases: u32, property: impl Fn(&Combination, &mut Dice) -> bool) -> f64 {
    let (all, some) = (Cell::new(0), Cell::new(0));
    let result =
        TestRunner::new(seeded(cases)).run(&prop::collection::vec(0.0..1.0, 43).no_shrink(), |numbers| {
            let mut dice = Dice(numbers);
            some.set(some.get() + u32::from(property(&Combination::draw(&mut dice), &mut dice)));
            all.set(all.get() + 1);
            Ok(())
        });
    result.unwrap();
    println!("{} of {}", some.get(), all.get());
    f64::from(some.get()) / f64::from(all.get())
}

/// Each cell's field and start, from nothing but `cells.csv`.
fn exported(case: &str) -> Vec<(Field, Exact)> {
    let (case, folder, mut options) =
        (Case::parse(case).unwrap(), tempfile::tempdir().unwrap(), report::Options::default());
    options.figures = false;
    report::write(&comparison::run(&case).unwrap(), folder.path(), &options).unwrap();
    let cell = |row: csv::Result<BTreeMap<String, f64>>| {
        let row = row.unwrap();
        let zonals: Vec<_> = (2..).map_while(|n| row.get(&format!("j{n}")).copied()).collect();
        let body = Body::from_zonals(row["mu_km3_s2"], row["radius_km"], &zonals).unwrap();
        let vector = |name: &str| Vector::from(["x", "y", "z"].map(|axis| q(row[&name.replace('#', axis)])));
        let pole = if row.contains_key("pole_z") { unit(vector("pole_#")) } else { Vector::z() };
        (Field { body, pole }, Exact(vector("#_km"), vector("v#_km_s")))
    };
    csv::Reader::from_path(folder.path().join("cells.csv")).unwrap().deserialize().map(cell).collect()
}

/// The case with its start typed, so that it needs no file.
fn without_file(combination: &Combination, theory: &str) -> Case {
    let start = combination.start.rounded();
    let typed = format!(
        "position_km = {:?}\nvelocity_km_s = {:?}",
        start.position_km.as_slice(),
        start.velocity_km_s.as_slice()
    );
    Case::parse(&combination.case(theory).replace("file = 'data'", &typed)).unwrap()
}

/// Each with the end of the keys of its statistics. The first four are of the samples.
const METRICS: [(&str, &str); 6] = [
    ("max_position_error_m", "m"),
    ("final_position_error_m", "m"),
    ("rms_position_error_m", "m"),
    ("max_velocity_error_m_s", "m_s"),
    ("b_plane_error_m", "m"),
    ("asymptote_direction_rad", "rad"),
];

fn with_metric(case: &str, metric: &str) -> String {
    case.replace("[sweep]\n", &format!("[sweep]\nmetric = '{metric}'\n"))
}

fn warns(summary: &Value, words: &str) -> bool {
    let mut warnings =
        summary["warnings"].as_array().unwrap().iter().map(|warning| warning.as_str().unwrap());
    warnings.any(|warning| warning.starts_with("mine: ") && warning.contains(words))
}

#[test]
fn an_exact_ephemeris_is_never_resolved_without_a_warning_that_names_the_cause() {
    let unresolved = share(300, |combination, dice| {
        let (second, digits) =
            (dice.pick(&[combination.second, "tt", "tdb"]), dice.pick(&[17, 17, 17, 17, 16, 14, 10]));
        let starts = match combination.is_swept {
            true => exported(&combination.case("kepler")),
            false => vec![(
                Field { body: *without_file(combination, "kepler").body(), pole: combination.pole },
                combination.start,
            )],
        };
        let flights: Vec<_> =
            starts.iter().map(|(field, start)| field.fly(*start, &combination.times(second))).collect();
        let (case, file) =
            (combination.case("kepler") + &combination.external(), combination.file(&flights, digits));
        let summary = run(&case, &file);
        let other = dice.pick(&METRICS[1..]).0;
        let by_other = combination.is_swept.then(|| run(&with_metric(&case, other), &file));
        let (own, swept) = (&summary["theories"]["mine"], &summary["sweep"]["theories"]["mine"]);
        let (error_m, is_resolved) = match combination.is_swept {
            true => (number(&swept["worst_m"]["value"]), swept["statuses"]["below-floor"] != 2),
            false => (number(&own["max_position_error_m"]), own["resolved"] == true),
        };
        let context = format!("{case}\n{file}\n{second}\n{}\n{own}{swept}", summary["warnings"]);

        // Only a cause that is true counts.
        let has_other_seconds = combination.format.is_dated() && second != combination.second;
        let is_start_rounded = combination.form != Form::Cartesian && !combination.is_swept;
        let causes = [
            (has_other_seconds, &format!("`seconds = \"{second}\"`")[..]),
            (digits < 17, "the rounding of its"),
            (is_start_rounded, "the rounding of the start"),
        ];
        assert!(
            !is_resolved || causes.iter().any(|(is_true, words)| *is_true && warns(&summary, words)),
            "{context}"
        );
        // A slip of time or of digits can show in another metric alone, and too faintly to earn a warning.
        if let Some(summary) = by_other.filter(|_| !has_other_seconds && digits == 17) {
            assert!(
                summary["sweep"]["theories"]["mine"]["statuses"]["ok"].is_null(),
                "{other} {summary}\n{context}"
            );
        }
        assert!(!warns(&summary, "take z for the pole"), "{context}");
        if !has_other_seconds && digits == 17 {
            // No floor or warning may hide a real error.
            let largest_m = flights.iter().flatten().map(|state| 1e3 * norm(&state.0).0).fold(0.0, f64::max);
            assert!(error_m < 1e-11 * largest_m, "{context}");
            let mut metrics = own["flyby"].as_object().into_iter().flatten();
            assert!(is_start_rounded || metrics.all(|(_, metric)| metric["resolved"] != true), "{context}");
        }
        !is_resolved
    });
    assert!(unresolved > 0.5, "{unresolved}");
}

#[test]
fn a_theorys_own_states_get_its_scores_and_tie_with_it() {
    let resolved = share(300, |combination, dice| {
        let name =
            dice.pick(&["kepler", "floria", "floria-1", "floria-2", "floria-3", "kepler-1", "kepler-2"]);
        // Where the secular theory applies, it sometimes takes the place of `floria-N`.
        let (other, case) = (name.replace("floria-", "secular-"), without_file(combination, name));
        let applies = Model::named(&other).unwrap().start(case.body(), case.initial_state()).is_ok();
        let name = if applies && dice.pick(&[false, true, true]) { &other } else { name };
        let model = Model::named(name).unwrap();
        let (typed, start_s) = (without_file(combination, name), combination.initialize_at_s);
        let fly = |body: &Body, initial: &State| {
            let start = Trajectory::zonal_problem(body, initial, &[start_s], Method::Taylor)
                .unwrap()
                .state_at(start_s)
                .unwrap();
            let theory = model.start(body, &start).unwrap();
            let state =
                |t: &f64| Exact::of(&typed.frame().to_case_axes(&theory.state_at(t - start_s).unwrap()));
            typed.times_s().iter().map(state).collect::<Vec<_>>()
        };
        let (mut case, orbit_file) = (combination.case(name), tempfile::NamedTempFile::new().unwrap());
        let flights = match combination.is_swept {
            true => exported(&case)
                .iter()
                .map(|(field, start)| fly(&field.body, &typed.frame().to_body_axes(&start.rounded())))
                .collect(),
            false if combination.form == Form::File => {
                // The theory does not quite pass through its own start, so [orbit] needs a file that does.
                let field = Field { body: *typed.body(), pole: combination.pole };
                let file = combination
                    .file(&[field.fly(combination.start, &combination.times(combination.second))], 17);
                std::fs::write(orbit_file.path(), file).unwrap();
                case = case.replace("'data'", &format!("'{}'", orbit_file.path().display()));
                let own = Case::parse(&case).unwrap();
                vec![fly(own.body(), own.initial_state())]
            }
            false => vec![fly(typed.body(), typed.initial_state())],
        };
        let case = format!("{case}{}order = {}\n", combination.external(), model.order().unwrap());
        let (metric, unit) = dice.pick(&METRICS[..4]);
        let summary = run(&with_metric(&case, metric), &combination.file(&flights, 17));
        let context = format!("{case}\n{summary}");
        assert!(!warns(&summary, "another span"), "{context}");
        let assert_same = |own: &Value, mine: &Value, levels: [&Value; 2]| {
            assert!(
                (number(own) - number(mine)).abs() <= levels.map(number).iter().sum(),
                "{own} {mine}\n{context}"
            );
        };
        if combination.is_swept {
            let (own, mine) = (&summary["sweep"]["theories"][name], &summary["sweep"]["theories"]["mine"]);
            for key in &["median", "worst"].map(|key| format!("{key}_{unit}")) {
                assert_same(
                    &own[key]["value"],
                    &mine[key]["value"],
                    [&mine[key]["floor"], &own[key]["rounding"]],
                );
            }
            assert_eq!(summary["sweep"]["best"][0]["ties"], 2, "{context}");
            return mine[format!("worst_{unit}")]["resolved"] == true;
        }
        let (own, mine) = (&summary["theories"][name], &summary["theories"]["mine"]);
        for key in ["max_position", "final_position", "rms_position"] {
            let error = format!("{key}_error_m");
            assert_same(
                &own[&error],
                &mine[&error],
                [&mine["error_floor_m"], &own["rounding"][format!("{key}_m")]],
            );
        }
        let error = "max_velocity_error_m_s";
        assert_same(
            &own[error],
            &mine[error],
            [&mine["velocity_floor_m_s"], &own["rounding"]["max_velocity_m_s"]],
        );
        mine["resolved"] == true
    });
    assert!(resolved > 0.8, "{resolved}");
}
