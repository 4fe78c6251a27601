//! The asymptotes are limits: right against outside data, and the same for every span.

use oblate::case::Case;
use oblate::comparison;
use oblate::orbit::{Body, State, Vector3};
use oblate::solver::{Error, Floria, Kepler, Model, Theory};
use serde_json::Value;

use crate::support::{assert_near, listed, named, near, number, summary};

#[test]
fn the_reference_variation_and_kepler_have_the_true_asymptotes() {
    let rows: Vec<Vec<&str>> = include_str!("../../data/asymptotes.csv")
        .lines()
        .skip(1)
        .map(|line| line.split(',').collect())
        .collect();
    let (mut checked, mut worst) = (0, [0.0_f64; 3]);
    for flyby in listed() {
        let summary = summary(
            &flyby.case("[reference]\ntolerance = 1e-6\n[compare]\ntheories = ['kepler', 'variation']"),
        );
        let (theories, own) = (&summary["theories"], rows.iter().filter(|row| row[0] == flyby.name));
        let models = |name| {
            if name == "kepler" {
                vec![&theories[name]]
            } else {
                vec![&summary["reference"], &theories["variation"]]
            }
        };
        for (row, model) in own.flat_map(|row| models(row[1]).into_iter().map(move |model| (row, model))) {
            let ours = &model[format!("{}_asymptote", row[2])];
            let [speed, x, y, z, b_t, b_r] = std::array::from_fn(|i| row[3 + i].parse::<f64>().unwrap());
            let direction = Vector3::from_fn(|i, _| number(&ours["direction"][i]));
            let misses = [
                (number(&ours["v_infinity_km_s"]) - speed).abs(),
                (direction - Vector3::new(x, y, z)).norm(),
                (number(&ours["b_t_km"]) - b_t).hypot(number(&ours["b_r_km"]) - b_r) / b_t.hypot(b_r),
            ];
            assert!(misses.iter().all(|miss| *miss < 1e-10), "{row:?}: {misses:?}");
            worst = std::array::from_fn(|i| worst[i].max(misses[i]));
            assert_near(number(&ours["c3_km2_s2"]) / (speed * speed), 1.0, 1e-12);
            assert_near(number(&ours["ra_deg"]), (y.atan2(x).to_degrees() + 360.0) % 360.0, 1e-9);
            assert_near(number(&ours["dec_deg"]), z.asin().to_degrees(), 1e-9);
            checked += 1;
        }
    }
    println!("worst in v∞ (km/s), S, and B over its length: {worst:?}");
    assert_eq!(checked, 96);
}

/// A theory that gives only its states, so that its limit must be found from them.
struct Opaque<T>(T);

impl<T: Theory> Theory for Opaque<T> {
    fn new(body: &Body, state: &State) -> Result<Self, Error> {
        T::new(body, state).map(Self)
    }

    fn state_at(&self, t_s: f64) -> Result<State, Error> {
        self.0.state_at(t_s)
    }
}

/// Kepler's hyperbola with a node that regresses for ever, as an ellipse's does.
struct Drifting(Kepler);

impl Theory for Drifting {
    fn new(body: &Body, state: &State) -> Result<Self, Error> {
        Kepler::new(body, state).map(Self)
    }

    fn state_at(&self, t_s: f64) -> Result<State, Error> {
        let (state, turn) =
            (self.0.state_at(t_s)?, nalgebra::Rotation3::from_euler_angles(0.0, 0.0, -1e-12 * t_s));
        Ok(State::new(turn * state.position_km, turn * state.velocity_km_s))
    }
}

fn with_own_theories(case: &str) -> Value {
    let own = [
        Model::of::<Opaque<Kepler>>("opaque-kepler"),
        Model::of::<Opaque<Floria>>("opaque-floria"),
        Model::of::<Opaque<Floria<2>>>("opaque-floria-2"),
        Model::of::<Drifting>("drifting"),
    ];
    serde_json::to_value(comparison::run(&Case::parse_with(case, &own).unwrap()).unwrap().summary()).unwrap()
}

fn asymptote_errors(theory: &Value) -> Vec<(&String, &Value)> {
    let errors = theory["flyby"].as_object().unwrap().iter();
    errors.filter(|(key, _)| !key.starts_with("closest")).collect()
}

#[test]
fn no_asymptote_moves_with_the_span() {
    let at_jupiter = |span: &str| {
        with_own_theories(&format!(
            "[body]\nname = 'jupiter'\n[orbit]\nperiapsis_km = 75000\nv_infinity_km_s = 5.6\ninclination_deg = 10\n\
             time_from_periapsis_s = -1e6\n[span]\nsamples = 3\n{span}"
        ))
    };
    let first = at_jupiter("end_s = 1007200");
    assert_near(number(&first["reference"]["outgoing_asymptote"]["v_infinity_km_s"]), 5.6, 5e-5);
    assert_near(number(&first["theories"]["kepler"]["flyby"]["b_t_m"]["value"]), -218.4e3, 50.0);
    for other in ["end_s = 1e8", "end_s = 10", "start_s = 2e6\nend_s = -3e6"].map(at_jupiter) {
        for side in ["incoming_asymptote", "outgoing_asymptote"] {
            assert_eq!(other["reference"][side], first["reference"][side]);
        }
        for (name, theory) in first["theories"].as_object().unwrap() {
            assert_eq!(asymptote_errors(&other["theories"][name]), asymptote_errors(theory));
        }
    }
}

#[test]
fn a_limit_found_from_states_is_the_closed_forms_within_its_floor() {
    for flyby in listed() {
        let theories = &with_own_theories(&flyby.case(""))["theories"];
        for name in ["kepler", "floria", "floria-2"] {
            let sampled = asymptote_errors(&theories[format!("opaque-{name}")]);
            assert_eq!(sampled.len(), 14);
            for (key, error) in sampled {
                let exact = number(&theories[name]["flyby"][key]["value"]);
                let miss = (number(&error["value"]) - exact).abs();
                assert!(
                    miss <= number(&error["floor"]),
                    "{name} on {}: {key} {error} for {exact}",
                    flyby.name
                );
            }
            let floor =
                number(&theories[format!("opaque-{name}")]["flyby"]["asymptote_direction_rad"]["floor"]);
            assert!(floor < 1e-8, "{name} on {}: {floor:e}", flyby.name);
        }
        assert!(theories["drifting"]["outgoing_asymptote"].is_null(), "{}", flyby.name);
    }
}

#[test]
fn each_order_is_nearer_to_the_true_asymptote() {
    let theories = &summary(&named("jupiter-close").case(""))["theories"];
    for key in ["asymptote_direction_rad", "incoming_asymptote_direction_rad"] {
        let errors = ["floria", "floria-1", "floria-2", "floria-3", "floria-4"]
            .map(|name| number(&theories[name]["flyby"][key]["value"]));
        assert!(errors.windows(2).all(|pair| pair[1] < 0.1 * pair[0]) && errors[4] < 1e-12, "{errors:?}");
    }
}

#[test]
fn the_errors_are_the_differences_of_the_limits() {
    let summary = summary(&near(""));
    for (side, prefix) in [("incoming_asymptote", "incoming_"), ("outgoing_asymptote", "")] {
        let floria = &summary["theories"]["floria"];
        let difference = |key: &str| number(&floria[side][key]) - number(&summary["reference"][side][key]);
        for (key, expected) in [
            ("v_infinity_m_s", 1e3 * difference("v_infinity_km_s")),
            ("c3_m2_s2", 1e6 * difference("c3_km2_s2")),
            ("ra_rad", difference("ra_deg").to_radians()),
            ("dec_rad", difference("dec_deg").to_radians()),
        ] {
            assert_near(number(&floria["flyby"][format!("{prefix}{key}")]["value"]) / expected, 1.0, 1e-6);
        }
    }
}

#[test]
fn an_orbit_that_comes_out_of_the_body_has_no_incoming_asymptote() {
    // The second periapsis is so little below 0.9 radii that no step need end there.
    for periapsis in ["3000", "5737"] {
        let summary = summary(&near("").replace("6911", periapsis).replace("-43200", "43200"));
        assert!(summary["reference"]["incoming_asymptote"].is_null());
        assert!(summary["theories"]["floria"]["flyby"]["incoming_b_t_m"].is_null());
        assert_eq!(summary["theories"]["floria"]["flyby"]["b_t_m"]["resolved"], true);
    }
}

#[test]
fn an_asymptote_that_lies_beyond_the_surface_is_warned_of() {
    let early = |periapsis: &str| summary(&near("").replace("6911", periapsis).replace("86400", "3600"));
    let shallow = early("6000");
    assert!(shallow["reference"]["outgoing_asymptote"].is_object());
    assert!(
        shallow["warnings"]
            .to_string()
            .contains("on the way to an asymptote, beyond the arc, the orbit passes 37")
    );
    assert_eq!(early("6400")["warnings"].to_string(), "[]");
}
