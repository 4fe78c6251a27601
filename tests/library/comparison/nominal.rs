//! Scores, bounds, warnings and flyby metrics on one flyby.

use oblate::case::Case;
use oblate::comparison;
use oblate::orbit::{Body, State};
use oblate::solver::{Error, Floria, Kepler, Model, Theory};
use serde_json::Value;

use crate::support::{assert_near, named, near, number, summary};

#[test]
fn a_case_with_no_file_and_no_title_is_called_flyby() {
    assert_eq!(Case::parse(&near("")).unwrap().title(), "Flyby");
}

#[test]
fn the_scores_are_those_of_the_states() {
    let case = Case::parse(&named("earth-backward").case("")).unwrap();
    let study = comparison::run(&case).unwrap();
    let pairs = || study.states("floria-1").unwrap().iter().zip(study.states("main-problem").unwrap());
    let misses: Vec<_> = pairs().map(|(a, b)| 1e3 * (a.position_km - b.position_km).norm()).collect();
    let score = study.summary().theory("floria-1").unwrap().score.unwrap();
    assert_near(score.max_position_error_m, 46.5, 0.05);
    assert_near(score.final_position_error_m, misses[12], 1e-12);
    assert_near(
        score.rms_position_error_m,
        (misses.iter().map(|miss| miss * miss).sum::<f64>() / 13.0).sqrt(),
        1e-12,
    );
    let speed = pairs().map(|(a, b)| 1e3 * (a.velocity_km_s - b.velocity_km_s).norm()).fold(0.0, f64::max);
    assert_near(score.max_velocity_error_m_s.unwrap(), speed, 1e-15);
}

#[test]
fn every_model_starts_at_initialize_at_s() {
    let case = Case::parse(&named("earth-near").case("initialize_at_s = 43200")).unwrap();
    let study = comparison::run(&case).unwrap();
    assert!(named("earth-near").errors("main-problem", study.states("main-problem").unwrap())[0] < 1e-8);
    assert!(
        (study.states("kepler").unwrap()[6].position_km
            - study.states("main-problem").unwrap()[6].position_km)
            .norm()
            < 1e-10
    );
    // Nearly the reference data's flyby from periapsis.
    assert_near(study.summary().theory("floria-1").unwrap().score.unwrap().max_position_error_m, 25.9, 0.2);
}

#[test]
fn the_floor_covers_the_rounding_of_the_carried_state() {
    let flyby = named("earth-e1.00001");
    let case = Case::parse(&flyby.case("initialize_at_s = 172800\n[reference]\nmethod = 'taylor'")).unwrap();
    let study = comparison::run(&case).unwrap();
    assert!(
        1e3 * flyby.errors("main-problem", study.states("main-problem").unwrap())[0]
            <= study.summary().error_floor_m()
    );
}

#[test]
fn the_drifts_follow_the_tolerance() {
    let [tight, loose] = ["1e-15", "1e-7"].map(|tolerance| {
        summary(&near(&format!("[reference]\ntolerance = {tolerance}")))["reference"].clone()
    });
    for key in ["energy_drift", "polar_momentum_drift"] {
        assert!(number(&tight[key]) < 1e-13 && number(&loose[key]) > 1e-10, "{key}");
    }
}

#[test]
fn a_bound_passes_only_if_the_reference_shows_it() {
    let verdict = |rest: &str| {
        let verdict = summary(&near(rest))["expect"][0].clone();
        (verdict["passed"] == true, verdict["message"].as_str().unwrap().to_owned())
    };
    assert!(verdict("[expect]\nfloria-2 = { max_position_error_m = 0.048 }").0);
    assert!(verdict("[expect]\nfloria-4 = { max_position_error_m = 1e-4 }").0);
    assert!(
        verdict("[reference]\nmethod = 'taylor'\n[expect]\nfloria-4 = { max_position_error_m = 1e-6 }").0
    );
    // The measured error keeps this bound, but the floor could hide a breach.
    let loose = &summary(&near("[reference]\ntolerance = 1e-10"))["theories"]["floria-1"];
    let bound = number(&loose["max_position_error_m"]) + 0.5 * number(&loose["error_floor_m"]);
    let narrow =
        format!("[reference]\ntolerance = 1e-10\n[expect]\nfloria-1 = {{ max_position_error_m = {bound} }}");
    for (rest, words) in [
        ("[expect]\nfloria-2 = { max_position_error_m = 0.047 }", "above the bound"),
        ("[expect]\nfloria-2 = { max_velocity_error_m_s = 1e-7 }", "above the bound"),
        ("[expect]\nfloria-4 = { max_position_error_m = 1e-6 }", "cannot resolve"),
        (&narrow, "cannot resolve"),
    ] {
        let (passed, message) = verdict(rest);
        assert!(!passed && message.contains(words), "{message}");
    }
}

#[test]
fn only_a_series_in_trouble_is_warned_of() {
    let warnings = |case: &str| summary(case)["warnings"].to_string();
    for flyby in crate::support::listed() {
        assert_eq!(warnings(&flyby.case("[reference]\nmethod = 'taylor'")), "[]", "{}", flyby.name);
    }
    assert!(warnings(&near("").replace("'earth'", "'earth'\nj2 = 0.3")).contains("J2 Rₑ²/p² is 0.03228"));
    assert_eq!(warnings(&near("").replace("86400", "1")), "[]");
    // Almost straight up: p is tiny, though the arc stays far from the body.
    let steep = "[body]\nname = 'earth'\n[orbit]\nposition_km = [7000, 0, 3000]\nvelocity_km_s = [11, 1.5, 5.5]\n[span]\nend_s = 3600\nsamples = 5";
    assert!(warnings(steep).contains("is no better than"), "{}", warnings(steep));
    assert!(warnings(&near("").replace("6911", "6300")).contains("below the body's radius"));
}

/// Kepler's orbit, `LAG` ms late and turned by `TURN` µrad about the pole.
struct Displaced<const LAG: i32, const TURN: i32>(Kepler);

impl<const LAG: i32, const TURN: i32> Theory for Displaced<LAG, TURN> {
    fn new(body: &Body, state: &State) -> Result<Self, Error> {
        Kepler::new(body, state).map(Self)
    }

    fn state_at(&self, t_s: f64) -> Result<State, Error> {
        let state = self.0.state_at(t_s - 1e-3 * f64::from(LAG))?;
        let turn = nalgebra::Rotation3::from_euler_angles(0.0, 0.0, 1e-6 * f64::from(TURN));
        Ok(State::new(turn * state.position_km, turn * state.velocity_km_s))
    }
}

struct Broken;

impl Theory for Broken {
    fn new(_: &Body, _: &State) -> Result<Self, Error> {
        Ok(Self)
    }

    fn state_at(&self, _: f64) -> Result<State, Error> {
        Ok(State::new([f64::NAN; 3], [0.0; 3]))
    }
}

/// A hyperbola with e = √2 about a sphere: it turns by 90°, and b = a.
fn right_angle(inclination: f64, apse: f64, span: &str) -> Value {
    let case = format!(
        "[body]\nname = 'earth'\nj2 = 0\n[orbit]\nsemi_major_axis_km = 20000\neccentricity = {}\ninclination_deg = {inclination}\n\
         argument_of_periapsis_deg = {apse}\ntime_from_periapsis_s = -5000\n[span]\n{span}\n[expect]\nbroken = {{ max_position_error_m = 1 }}",
        2_f64.sqrt()
    );
    let own = [
        Model::of::<Displaced<250, 0>>("late"),
        Model::of::<Displaced<0, 3>>("turned"),
        Model::of::<Broken>("broken"),
    ];
    serde_json::to_value(comparison::run(&Case::parse_with(&case, &own).unwrap()).unwrap().summary()).unwrap()
}

#[test]
fn the_metrics_of_a_known_hyperbola() {
    // The outgoing asymptote is along +y, so T = +x and R = −z, and the prograde B is along +x.
    let summary = right_angle(0.0, -45.0, "end_s = 20000");
    let (approach, asymptote) =
        (&summary["reference"]["closest_approach"], &summary["reference"]["outgoing_asymptote"]);
    assert_near(number(&approach["t_s"]), 5000.0, 1e-9);
    assert_near(number(&approach["radius_km"]), 20_000.0 * (2_f64.sqrt() - 1.0), 1e-9);
    assert_near(number(&asymptote["direction"][1]), 1.0, 1e-14);
    assert_near(number(&asymptote["v_infinity_km_s"]), (398_600.441_5_f64 / 20_000.0).sqrt(), 1e-12);
    assert_near(number(&asymptote["b_t_km"]), 20_000.0, 1e-8);
    assert_near(number(&asymptote["b_r_km"]), 0.0, 1e-8);

    let metric = |theory: &str, key: &str| summary["theories"][theory]["flyby"][key].clone();
    assert_near(number(&metric("late", "closest_approach_time_s")["value"]), 0.25, 1e-10);
    assert_near(number(&metric("turned", "asymptote_direction_rad")["value"]), 3e-6, 1e-13);
    assert_near(number(&metric("turned", "b_t_m")["value"]), -2e7 * 4.5e-12, 1e-6);
    for key in ["closest_approach_radius_m", "asymptote_direction_rad", "v_infinity_m_s", "b_t_m", "b_r_m"] {
        assert_eq!(metric("late", key)["resolved"], false, "{key}");
    }
}

#[test]
fn the_metrics_at_their_edges() {
    // Northward over the pole, B is along +x. With x̂ in place of ẑ, T = +y and R = −x.
    let polar = &right_angle(90.0, -45.0, "end_s = 20000")["reference"]["outgoing_asymptote"];
    assert!(polar["pole"] == "x" && polar["ra_deg"].is_null());
    assert_near(number(&polar["b_r_km"]), -20_000.0, 1e-8);

    let has = |span: &str| {
        let summary = right_angle(30.0, 0.0, span);
        ["closest_approach_time_s", "b_t_m"].map(|key| !summary["theories"]["kepler"]["flyby"][key].is_null())
    };
    assert_eq!(has("end_s = 4000"), [false, true]);
    assert_eq!(has("start_s = 6000\nend_s = 9000"), [false, true]);
    assert_eq!(has("start_s = 5000\nend_s = 9000"), [true, true]);
    assert_eq!(has("end_s = 5000"), [true, true]);
    assert_eq!(has("end_s = 9000\ninitialize_at_s = 9000"), [true, true]);
}

#[test]
fn a_users_theory_that_gives_nan_is_reported_and_fails_its_bound() {
    let summary = right_angle(30.0, 0.0, "end_s = 100");
    assert!(summary["theories"]["broken"]["not_applicable"].as_str().unwrap().contains("no finite state"));
    assert_eq!(summary["expect"][0]["passed"], false);
    assert!(Case::parse_with(&near(""), &[Model::of::<Broken>("Kepler")]).is_err());
}

#[test]
fn a_model_from_a_closure_has_its_settings_and_is_judged_within_its_family() {
    let scaled = |name: &str, factor: f64| {
        Model::from_fn(name, move |body, state| {
            Floria::<2>::new(&Body::new(body.mu_km3_s2(), body.radius_km(), factor * body.j2())?, state)
        })
    };
    let own = [
        scaled("true", 1.0).in_family("mine", 1),
        scaled("none", 0.0).in_family("mine", 2),
        scaled("half", 0.5).in_family("other", 3),
    ];
    let case = Case::parse_with(&near(""), &own).unwrap();
    let study = comparison::run(&case).unwrap();
    assert_eq!(study.states("true"), study.states("floria-2"));
    assert_eq!(study.summary().warnings, ["the series is not converging: none is no better than true"]);
    assert_eq!((own[2].family(), own[2].order()), (Some("other"), Some(3)));
}
