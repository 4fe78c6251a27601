//! The window of a fit, its prediction, and the table `[fit]`.

use oblate::{Case, ExternalStates, Kepler, Model, fit};

use super::{ellipse, fit_of, run, score, warns};
use crate::support::{assert_near, comparing, near};

#[test]
fn the_window_and_the_prediction_are_scored_apart() {
    let period_s = run(&ellipse("end_s = 1")).summary().reference.period_s.unwrap();
    // The last number is the least RMS in metres, as SciPy's `least_squares` finds it in Cartesian coordinates.
    let windows = [
        ("end_days = 2", "end_days = 0.5", 0.0, 43_200.0, 18.606285),
        ("end_days = 2", "start_s = 86400", 86_400.0, 172_800.0, 36.655239),
        (
            "end_days = 2\ninitialize_at_s = 5e4",
            "start_s = 43200\nend_s = 86400",
            43_200.0,
            86_400.0,
            19.514803,
        ),
        ("end_days = -2", "end_days = -0.5", -43_200.0, 0.0, 18.381699),
        ("end_days = -2", "start_s = -86400", -172_800.0, -86_400.0, 37.426915),
        ("revolutions = 20", "revolutions = 5", 0.0, 5.0 * period_s, 14.699558),
    ];
    for (span, window, earliest_s, latest_s, least_rms_m) in windows {
        let study =
            run(&ellipse(&format!("samples = 401\n{span}\n{}[fit]\n{window}", comparing(&["floria-1"]))));
        let found = fit_of(&study, "floria-1-fit");
        assert_near(found.earliest_s, earliest_s, 1e-6);
        assert_near(found.latest_s, latest_s, 1e-6);

        let errors = |name: &str, is_inside: bool| -> Vec<f64> {
            let all = study.errors(name).unwrap().into_iter();
            let chosen =
                all.filter(|error| (earliest_s - 1.0..latest_s + 1.0).contains(&error.t_s) == is_inside);
            chosen.map(|error| error.position_m).collect()
        };
        let rms = |errors: Vec<f64>| (errors.iter().map(|e| e * e).sum::<f64>() / errors.len() as f64).sqrt();
        let largest = |errors: Vec<f64>| errors.into_iter().fold(0.0, f64::max);
        assert_eq!(found.samples, errors("floria-1-fit", true).len());
        assert_near(found.rms_position_error_m, rms(errors("floria-1-fit", true)), 1e-9);
        assert_near(found.max_position_error_m, largest(errors("floria-1-fit", true)), 1e-9);
        assert_near(found.max_prediction_error_m.unwrap(), largest(errors("floria-1-fit", false)), 1e-9);
        assert_near(found.rms_position_error_m, least_rms_m, 1e-5);
        assert!(found.rms_position_error_m < rms(errors("floria-1", true)));
        assert_eq!(score(&study, "floria-1-fit").max_position_error_m, found.max_prediction_error_m.unwrap());
    }
}

#[test]
fn a_direct_fit_finds_the_studys_start_and_gives_its_warning() {
    let study = run(&ellipse(&format!("revolutions = 30\nsamples = 61\n{}[fit]", comparing(&["floria"]))));
    let case = study.case();
    let positions: Vec<_> =
        study.states("main-problem").unwrap().iter().map(|state| state.position_km).collect();
    let model = Model::named("floria").unwrap();
    let found = fit(&model, case.body(), case.times_s(), &positions, case.initial_state()).unwrap();
    assert_eq!(found.state, fit_of(&study, "floria-fit").start);
    assert_near(1e3 * found.rms_km, score(&study, "floria-fit").rms_position_error_m, 1e-9);
    assert!(
        found.warnings.len() == 1
            && found.warnings[0].contains("too few phases")
            && warns(&study, &found.warnings[0])
    );

    let refusal = |times: &[f64], positions: &[_]| {
        fit(&model, case.body(), times, positions, case.initial_state()).unwrap_err().to_string()
    };
    assert!(refusal(&[0.0, 1.0], &positions).contains("2 times, but 61 positions"));
    assert!(refusal(&[], &[]).contains("cannot fix six numbers"));
    assert!(refusal(&[0.0, f64::NAN], &positions[..2]).contains("a time"));
    assert!(refusal(&[0.0, 1.0], &[positions[0], 0.0 * positions[0]]).contains("from the centre"));
    let in_metres: Vec<_> = positions.iter().map(|position| 1e3 * position).collect();
    assert!(refusal(case.times_s(), &in_metres).contains("seem to be in metres"));
}

#[test]
fn a_window_that_cannot_fix_six_numbers_gives_no_score() {
    let cases = [
        near("[fit]\nend_s = 1"),
        near("[fit]\nstart_s = 1\nend_s = 2"),
        ellipse("times_s = [500, 500, 500, 9000]\n[fit]\nend_s = 600"),
        ellipse("times_s = [0, 1e-7, 2e-7, 9000]\n[fit]\nend_s = 600"),
    ];
    for case in cases {
        let study = run(&case);
        assert!(study.summary().theory("floria-fit").unwrap().score.is_none(), "{case}");
        assert!(warns(&study, "cannot fix six numbers") && score(&study, "floria").resolved, "{case}");
    }
}

#[test]
fn samples_that_let_a_fit_hide_an_error_are_warned_of() {
    let spans = [
        ("revolutions = 20\nsamples = 21", true),
        ("revolutions = 20\nsamples = 81", true),
        ("revolutions = 0.4\nsamples = 101", true),
        ("revolutions = 20\nsamples = 161", false),
        ("revolutions = 20\nsamples = 38", false),
    ];
    for (span, is_warned_of) in spans {
        let case = ellipse(&format!("{span}\n{}[fit]\n", comparing(&["floria-1"])));
        assert_eq!(warns(&run(&case), "the fitted samples see too few phases"), is_warned_of, "{span}");
        let swept = run(&(case + "[sweep]\ninclination_deg = [20, 40]"));
        assert_eq!(warns(&swept, "in 2 of 2 cells, first at inclination_deg = 20, the fitted"), is_warned_of);
    }
    assert!(warns(&run(&near("[fit]\nend_s = 10800")), "the fit has only 4 samples"));
    assert!(run(&near("[fit]")).summary().warnings.is_empty());
}

#[test]
fn a_fit_compares_what_it_lists_and_is_written_back_with_the_case() {
    let rest = "revolutions = 3\nsamples = 50\n[compare]\ntheories = ['floria', 'floria-1']\n\
                [fit]\ntheories = ['Brouwer', 'floria', 'main-problem']\nstart_s = 10\nrevolutions = 2\n\
                [expect]\nfloria-fit = { max_position_error_m = 5e3 }\nfloria = { max_position_error_m = 5e3 }";
    let study = run(&ellipse(rest).replace("'earth'", "'earth'\ndegree = 3"));
    let names: Vec<_> = study.summary().theories.iter().map(|theory| theory.name.as_str()).collect();
    let plain = ["floria", "floria-1", "brouwer", "main-problem"];
    assert_eq!(names, [&plain[..], &["floria-fit", "brouwer-fit", "main-problem-fit"]].concat());
    assert_eq!(
        study.summary().expect.iter().map(|verdict| verdict.passed).collect::<Vec<_>>(),
        [true, false]
    );

    let again = run(&study.case().to_toml());
    assert_eq!(
        serde_json::to_value(again.summary()).unwrap(),
        serde_json::to_value(study.summary()).unwrap()
    );
}

#[test]
fn a_bad_table_is_refused_with_its_cause() {
    let refusals = [
        (near("[fit]\ntheories = []"), "a list of 1 to"),
        (near("[fit]\ntheories = ['floria', 'FLORIA']"), "lists \"floria\" twice"),
        (near("[fit]\ntheories = ['flora']"), "did you mean `floria`"),
        (near("[fit]\nend_s = 5\nend_days = 1"), "give only one of: end_s, end_days, revolutions"),
        (near("[fit]\nrevolutions = 2"), "the orbit is not bound"),
        (near("[fit]\nend_s = nan"), "a finite number"),
        (near("[fit]\nsamples = 5"), "unknown key `samples` in [fit]"),
        (near("[fit]\nstart_s = 1e5"), "outside the span, which is from 0 s to 86400 s"),
        (ellipse("end_days = -3\n[fit]\nend_days = 1"), "negative before that"),
        (near("[expect]\nfloria-fit = { max_position_error_m = 1 }"), "with [fit]"),
        (near("[compare]\ntheories = ['floria-fit']"), "with [fit]"),
    ];
    for (case, cause) in refusals {
        let error = Case::parse(&case).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }

    let clash = Case::parse_with(&near("[fit]"), &[Model::of::<Kepler>("Floria-fit")]).unwrap_err();
    assert!(clash.to_string().contains("the fit of floria is called \"Floria-fit\", but that name is taken"));
    assert!(Case::parse_with(&near(""), &[Model::of::<Kepler>("floria-fit")]).is_ok());

    let plain = run(&near(""));
    let rows = ExternalStates::new("rows", plain.case().times_s(), plain.states("floria").unwrap());
    let builder = Case::builder().body(plain.case().body()).state(plain.case().initial_state());
    let builder = builder.set("span.end_s", 86_400).external(rows);
    let named = builder.clone().set("fit.theories", ["rows"]).build().unwrap_err();
    assert!(named.to_string().contains("rows is an ephemeris, which cannot be fitted"));
    let alone = builder.set("compare.theories", ["rows"]).fit().build().unwrap_err();
    assert!(alone.to_string().contains("no theory to fit"));
}
