//! Against data from outside this crate: 128-bit integrations, and Galileo's flown orbit.

use oblate::case::Case;
use oblate::comparison;
use oblate::orbit::{Body, State, Vector3};
use oblate::reference::{Method, Trajectory};
use oblate::solver::{Floria, Jacobi, Model, Theory};

use crate::support::{Flyby, all, all_zonal, assert_near, listed, number, summary, zonal};

const DOP853: Method = Method::Dop853 { tolerance: 1e-15 };

/// Asserts that `errors`, over the arc's largest radius and speed, keep `bounds` on every flyby.
#[track_caller]
fn assert_within(flybys: &[Flyby], bounds: [f64; 2], errors: impl Fn(&Flyby) -> [f64; 2]) {
    for part in 0..2 {
        let relative = flybys.iter().map(|flyby| (errors(flyby)[part] / flyby.largest(part), &flyby.name));
        let (worst, name) = relative.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        println!("{}: worst {worst:.2e}, on {name}", ["position", "velocity"][part]);
        assert!(worst <= bounds[part]);
    }
}

/// The errors of an integration in the flyby's whole field, before its states are rounded to `f64`.
fn integration_errors(flyby: &Flyby, method: Method) -> [f64; 2] {
    let trajectory =
        Trajectory::zonal_problem(&flyby.body(), &flyby.start(), &flyby.times_s, method).unwrap();
    let states = flyby.times_s.iter().map(|&t| trajectory.precise_state_at(t).unwrap());
    flyby.precise_errors(flyby.reference(), &states.collect::<Vec<_>>())
}

#[test]
fn floria_solves_the_intermediary() {
    assert_within(&all(), [2e-14, 1e-11], |flyby| {
        flyby.errors(
            "deprit",
            &Floria::<0>::new(&flyby.body(), &flyby.start()).unwrap().states_at(&flyby.times_s).unwrap(),
        )
    });
}

#[test]
fn the_jacobi_variables_solve_the_intermediary() {
    assert_within(&all(), [2e-14, 1e-11], |flyby| {
        let jacobi = Jacobi::from_cartesian(&flyby.body(), &flyby.start()).unwrap();
        let states = flyby
            .times_s
            .iter()
            .map(|&t| jacobi.after(t).to_polar_nodal(&flyby.body()).unwrap().to_cartesian());
        flyby.errors("deprit", &states.collect::<Vec<_>>())
    });
}

#[test]
fn dop853_integrates_the_main_problem() {
    assert_within(&all(), [1e-12, 1e-10], |flyby| integration_errors(flyby, DOP853));
}

#[test]
fn dop853_integrates_the_intermediary() {
    assert_within(&all(), [1e-12, 1e-10], |flyby| {
        let trajectory = Trajectory::deprit(&flyby.body(), &flyby.start(), &flyby.times_s, 1e-15).unwrap();
        flyby.errors("deprit", &trajectory.states_at(&flyby.times_s).unwrap())
    });
}

#[test]
fn the_taylor_integrator_has_22_digits() {
    assert_within(&all(), [1e-22, 1e-22], |flyby| integration_errors(flyby, Method::Taylor));
}

#[test]
fn dop853_integrates_the_zonal_problem() {
    assert_within(&all_zonal(), [1e-12, 1e-10], |flyby| integration_errors(flyby, DOP853));
}

#[test]
fn the_taylor_integrator_has_22_digits_in_a_zonal_field() {
    assert_within(&all_zonal(), [1e-22, 1e-22], |flyby| integration_errors(flyby, Method::Taylor));
}

#[test]
fn every_theory_has_its_listed_error() {
    let with_j2 = ["kepler", "floria", "floria-1", "floria-2", "floria-3", "floria-4"];
    let with_zonals = ["main-problem", "floria-1", "floria-2", "floria-3", "floria-4"];
    for flyby in listed().into_iter().chain(zonal()) {
        let (body, start, times) = (flyby.body(), flyby.start(), &flyby.times_s);
        for &name in if body.degree() > 2 { &with_zonals[..] } else { &with_j2 } {
            let states = match Model::built_in().iter().find(|model| model.name() == name) {
                Some(model) => model.start(&body, &start).unwrap().states_at(times).unwrap(),
                None => {
                    Trajectory::main_problem(&body, &start, times, DOP853).unwrap().states_at(times).unwrap()
                }
            };
            let expected = flyby.max_position_error_m[name];
            let (error, rounding) =
                (1e3 * flyby.errors(flyby.reference(), &states)[0], 2e-11 * flyby.largest(0));
            // The list has three digits, so this is far tighter than 1.5 times, and holds from below too.
            assert!(
                (error - expected).abs() <= 0.01 * expected + rounding,
                "{name} on {}: {error:e} m",
                flyby.name
            );
        }
    }
}

#[test]
fn the_floor_is_never_below_the_true_error_nor_ten_times_above() {
    for flyby in all().into_iter().chain(all_zonal()) {
        for reference in ["tolerance = 1e-15", "tolerance = 1e-9", "method = 'taylor'"] {
            let case = Case::parse(
                &flyby.case(&format!("[reference]\n{reference}\n[compare]\ntheories = ['kepler']")),
            )
            .unwrap();
            let study = comparison::run(&case).unwrap();
            let ratio = study.summary().error_floor_m()
                / (1e3 * flyby.errors(flyby.reference(), study.states(flyby.reference()).unwrap())[0]);
            assert!((1.0..=10.0).contains(&ratio), "{} with {reference}: {ratio}", flyby.name);
        }
    }
}

#[test]
fn on_these_flybys_the_floor_of_a_cell_covers_the_true_error() {
    for flyby in all().into_iter().chain(all_zonal()) {
        for tolerance in [1e-15, 1e-13, 1e-9] {
            let sweep = format!(
                "[reference]\ntolerance = {tolerance:e}\n[compare]\ntheories = ['kepler']\n[sweep]\nj2 = [{:e}]",
                flyby.body().j2()
            );
            let summary = summary(&flyby.case(&sweep));
            let estimate = number(&summary["sweep"]["theories"]["kepler"]["worst_m"]["floor"]);
            let ratio = estimate / number(&summary["reference"]["error_floor_m"]);
            assert!(ratio >= 1.0, "{} at {tolerance:e}: {ratio}", flyby.name);
        }
    }
}

#[test]
fn the_stated_rounding_covers_that_of_the_closed_form() {
    for flyby in all() {
        let summary = summary(&flyby.case("[compare]\ntheories = ['kepler']"));
        let states =
            Floria::<0>::new(&flyby.body(), &flyby.start()).unwrap().states_at(&flyby.times_s).unwrap();
        let ratio = 1e3 * flyby.errors("deprit", &states)[0]
            / number(&summary["reference"]["closed_form_rounding_m"]);
        assert!(ratio <= 1.0, "{}: {ratio}", flyby.name);
        assert_eq!(summary["closed_form_check"]["resolved"], false, "{}", flyby.name);
    }
}

#[test]
fn galileos_flown_position_is_missed_by_the_documented_distances() {
    let case = Case::load(concat!(env!("CARGO_MANIFEST_DIR"), "/cases/galileo.toml")).unwrap();
    let study = comparison::run(&case).unwrap();
    let horizons = Vector3::new(-18048.07824252001, -28405.12170579911, -18384.50902278322);
    let miss = |model| 1e3 * (study.states(model).unwrap().last().unwrap().position_km - horizons).norm();
    assert_near(miss("kepler"), 16_265.0, 0.5);
    assert_near(miss("floria"), 8_987.0, 0.5);
    for model in ["main-problem", "floria-2", "floria-3", "floria-4"] {
        assert_near(miss(model), 53.2, 0.05);
    }

    // The case takes ICRF's z for the pole. This is the true pole of that date, from ERFA's `pnm06a`.
    let pole = Vector3::new(-0.000853460267098, 0.000019891749350, 0.999999635604879);
    let turn = nalgebra::Rotation3::rotation_between(&pole, &Vector3::z()).unwrap();
    let start =
        State::new(turn * case.initial_state().position_km, turn * case.initial_state().velocity_km_s);
    let arc = Trajectory::main_problem(case.body(), &start, &[7200.0], Method::Taylor).unwrap();
    assert_near(1e3 * (arc.state_at(7200.0).unwrap().position_km - turn * horizons).norm(), 73.0, 0.5);
}

#[test]
fn the_presets_are_the_bodies_of_the_reference_data() {
    for flyby in listed() {
        assert_eq!(Body::preset(&flyby.name.split('-').next().unwrap().to_uppercase()), Some(flyby.body()));
    }
    for flyby in zonal() {
        let preset = Body::preset_with_zonals(flyby.name.split('-').next().unwrap()).unwrap();
        assert_eq!(preset.cut_at(flyby.body().degree()), flyby.body(), "{}", flyby.name);
    }
    let degrees =
        Body::presets().map(|(name, body)| (body.degree(), Body::preset_with_zonals(name).unwrap().degree()));
    assert_eq!(degrees.collect::<Vec<_>>(), [2, 12, 12, 12, 10, 12, 8, 4, 4].map(|degree| (2, degree)));
}

#[test]
fn samples_come_in_any_order_and_only_from_the_span() {
    let flyby = crate::support::named("earth-from-periapsis");
    for method in [DOP853, Method::Taylor] {
        let trajectory =
            Trajectory::main_problem(&flyby.body(), &flyby.start(), &flyby.times_s, method).unwrap();
        let reversed: Vec<_> = flyby.times_s.iter().rev().copied().collect();
        let states: Vec<State> = trajectory.states_at(&reversed).unwrap().into_iter().rev().collect();
        assert_eq!(states, trajectory.states_at(&flyby.times_s).unwrap());
        assert_eq!(trajectory.states_at(&[0.0, -0.0]), Ok(vec![flyby.start(); 2]));
        assert!(
            trajectory.state_at(5e-324).is_ok()
                && trajectory.state_at(43_200.1).is_err()
                && trajectory.state_at(f64::NAN).is_err()
        );
        assert!(Trajectory::main_problem(&flyby.body(), &flyby.start(), &[f64::NAN], method).is_err());
    }
    assert!(Trajectory::deprit(&flyby.body(), &flyby.start(), &[1.0], 0.0).is_err());
}
