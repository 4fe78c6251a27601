//! The rival intermediaries, and Kepler's hyperbola inside its own transform.

use oblate::case::Case;
use oblate::orbit::{Body, Intermediary, PolarNodal, State};
use oblate::reference::{self, Method, Trajectory};
use oblate::solver::{Error, Kepler, Model, Transform};
use oblate::{catalogue, comparison};
use serde_json::Value;

use crate::support::{all, assert_near, comparing, every_theory, named, near, near_with, number, summary};

fn largest_error(summary: &Value, theory: &str) -> f64 {
    number(&summary["theories"][theory]["max_position_error_m"])
}

#[test]
fn every_rival_has_the_error_that_a_separate_implementation_found() {
    let rows: Vec<Vec<_>> =
        include_str!("../../data/rivals.csv").lines().skip(1).map(|row| row.split(',').collect()).collect();
    assert_eq!(rows.len(), 8 * 14);
    for rows in rows.chunk_by(|a, b| a[0] == b[0]) {
        let flyby = named(rows[0][0]);
        let summary = summary(&flyby.case(&format!("[reference]\nmethod = 'taylor'\n{}", every_theory())));
        for row in rows {
            let (expected, rounding) = (row[2].parse::<f64>().unwrap(), 1e3 * 1e-12 * flyby.largest(0));
            let model = catalogue::all().into_iter().find(|model| model.name() == row[1]).unwrap();
            let states =
                model.start(&flyby.body(), &flyby.start()).unwrap().states_at(&flyby.times_s).unwrap();
            // In a report, and from the library against the 128-bit states.
            for error in [largest_error(&summary, row[1]), 1e3 * flyby.errors("main-problem", &states)[0]] {
                let excess = ((error - expected).abs() - 0.02 * expected) / rounding;
                println!(
                    "{row:?}: {:.1e} of it off, and {excess:.1e} of the rounding allowed",
                    error / expected - 1.0
                );
                assert!(excess <= 1.0);
            }
        }
    }
}

#[test]
fn each_integration_keeps_its_own_hamiltonian_and_no_other() {
    use Intermediary::{Aksnes, Cid, Deprit, Sterne};
    let hamiltonians = [Some(Deprit), Some(Cid), Some(Sterne), Some(Aksnes), None];
    for flyby in all().into_iter().filter(|flyby| flyby.body().j2() > 0.0) {
        let (body, start, times) = (flyby.body(), flyby.start(), &flyby.times_s);
        for own in hamiltonians {
            let trajectory = match own {
                Some(intermediary) => Trajectory::intermediary(&body, intermediary, &start, times, 1e-15),
                None => Trajectory::vinti(&body, &start, times, 1e-15),
            };
            let states = trajectory.unwrap().states_at(times).unwrap();
            let scale = states
                .iter()
                .chain([&start])
                .map(|state| state.velocity_km_s.norm_squared())
                .fold(0.0, f64::max);
            for hamiltonian in hamiltonians {
                let energy = |state: &State| match hamiltonian {
                    Some(intermediary) => state.intermediary_energy_km2_s2(&body, intermediary),
                    None => state.vinti_energy_km2_s2(&body),
                };
                let drift =
                    states.iter().map(|state| (energy(state) - energy(&start)).abs()).fold(0.0, f64::max);
                let place = format!("{own:?} moves {hamiltonian:?} by {:e} on {}", drift / scale, flyby.name);
                assert!(hamiltonian != own || drift < 1e-13 * scale, "{place}");
                assert!(hamiltonian == own || flyby.name != "earth-near" || drift > 1e-6 * scale, "{place}");
            }
        }
    }
}

#[test]
fn deprits_row_integrated_in_cartesian_coordinates_is_the_128_bit_intermediary() {
    for flyby in all() {
        let trajectory = Trajectory::intermediary(
            &flyby.body(),
            Intermediary::Deprit,
            &flyby.start(),
            &flyby.times_s,
            1e-15,
        );
        let [position, _] = flyby.errors("deprit", &trajectory.unwrap().states_at(&flyby.times_s).unwrap());
        assert!(position < 1e-12 * flyby.largest(0), "{}", flyby.name);
    }
}

#[test]
fn cids_intermediary_is_exact_on_the_equator() {
    for inclination in ["= 0", "= 180"] {
        let compare = comparing(&["cid", "cid-2", "sterne", "aksnes", "floria"]);
        let summary = summary(
            &near(&format!("[reference]\nmethod = 'taylor'\n{compare}")).replace("= 108", inclination),
        );
        for name in ["cid", "cid-2", "sterne"] {
            let theory = &summary["theories"][name];
            assert!(theory["resolved"] == false && number(&theory["error_floor_m"]) < 1e-5, "{theory}");
            assert!(
                theory["flyby"].as_object().unwrap().values().all(|error| error["resolved"] == false),
                "{theory}"
            );
        }
        // Aksnes's is Deprit's there, so the integration must find the closed form's encounter.
        assert_near(largest_error(&summary, "aksnes"), largest_error(&summary, "floria"), 1e-5);
        for (key, integrated) in summary["theories"]["aksnes"]["flyby"].as_object().unwrap() {
            let closed = &summary["theories"]["floria"]["flyby"][key];
            assert_near(number(&integrated["value"]), number(&closed["value"]), number(&integrated["floor"]));
        }
    }
}

#[test]
fn the_observed_orders_are_one_above_each_theorys_own() {
    let sweep =
        "[reference]\nmethod = 'taylor'\n[sweep]\nj2 = { from = 1e-3, to = 0.016, steps = 5, scale = 'log' }";
    let summary = summary(&named("jupiter-close").case(&format!("{}{sweep}", every_theory())));
    assert_eq!(catalogue::all().len(), 20);
    for model in catalogue::all() {
        let order = number(&summary["sweep"]["observed_order"][model.name()]);
        assert_near(order, model.order().unwrap() as f64 + 1.0, 0.1);
    }
}

#[test]
fn order_2_and_above_take_the_higher_zonals() {
    let summary = summary(&near_with("degree = 4", &every_theory()));
    for model in catalogue::all().iter().filter(|model| model.order() > Some(0)) {
        // J2 alone misses by 193 m.
        let expected = [50.0..300.0, 0.01..0.1, 1e-4..1e-3, 0.0..1e-5][model.order().unwrap() - 1].clone();
        assert!(expected.contains(&largest_error(&summary, model.name())), "{model:?}");
    }
}

#[test]
fn vintis_potential_is_the_zonal_field_whose_coefficients_are_powers_of_j2() {
    let flyby = named("jupiter-close");
    let (body, start, times) = (flyby.body(), flyby.start(), &flyby.times_s);
    let field = (2..=6).fold(body, |field, n| field.with_zonal(2 * n, -(-body.j2()).powi(n as i32)).unwrap());
    let zonal = Trajectory::zonal_problem(&field, &start, times, Method::Taylor).unwrap();
    let vinti = Trajectory::vinti(&body, &start, times, 1e-15).unwrap();
    for &t in times {
        let miss = vinti.state_at(t).unwrap().position_km - zonal.state_at(t).unwrap().position_km;
        assert!(miss.norm() < 1e-12 * flyby.largest(0));
    }
}

#[test]
fn vinti_does_not_apply_to_a_prolate_body_or_inside_its_focal_circle() {
    let reason = |case: &str| summary(case)["theories"]["vinti"]["not_applicable"].clone();
    let compare = comparing(&["vinti"]);
    assert_eq!(
        reason(&near_with("j2 = -1e-3", &compare)),
        "j2 is -0.001, but must be 0 or more for Vinti's potential"
    );
    assert_eq!(reason(&near_with("j2 = 0", &compare)), Value::Null);

    // The circle has the radius 2. The starts aim past it, at its rim, and through its disc.
    let body = Body::new(1.0, 1.0, 4.0).unwrap();
    for (x, y, z, is_inside) in
        [(30.0, 4.0, 0.0, false), (30.0, 1.0, 0.0, true), (0.0, 1.0, 30.0, true), (30.0, 0.1, 1.9, true)]
    {
        let start = State::new([x, y, z], if x > z { [-9.0, 0.0, 0.0] } else { [0.0, 0.0, -9.0] });
        let error = Trajectory::vinti(&body, &start, &[7.0], 1e-12).err();
        assert_eq!(error, is_inside.then_some(reference::Error::FocalCircle { radius_km: 2.0 }));
    }
}

#[test]
fn a_rival_that_is_bound_in_its_own_hamiltonian_does_not_apply() {
    // Over the pole the true potential is raised by J2, and a radial intermediary's by a quarter as much.
    let case = "[body]\nname = 'earth'\n[orbit]\nperiapsis_km = 7000\neccentricity = 0.999\ninclination_deg = 90\n\
                argument_of_periapsis_deg = 90\n[span]\nend_s = 1e5\nsamples = 5\n";
    let theories = &summary(&format!("{case}{}", comparing(&["cid", "cid-1", "kepler-1"])))["theories"];
    assert!(theories["cid"]["not_applicable"].as_str().unwrap().contains("is not positive"));
    assert!(theories["cid-1"]["resolved"] == true && theories["kepler-1"]["resolved"] == true);
}

#[test]
fn an_integrated_theory_says_so_and_has_the_floor_of_its_integration() {
    let case = |tolerance: &str| {
        let rest = "[sweep]\ninclination_deg = [108]\n[reference]\nmethod = 'taylor'\ntolerance =";
        summary(&near(&format!("{}{rest} {tolerance}", comparing(&["cid-2", "kepler-2"]))))
    };
    let (tight, loose) = (case("1e-15"), case("1e-7"));
    assert!(
        tight["theories"]["cid-2"]["integrated"] == true
            && tight["theories"]["kepler-2"]["integrated"].is_null()
    );
    assert_eq!(tight["theories"]["kepler-2"], loose["theories"]["kepler-2"]);
    let [tight_cid, loose_cid] = [&tight, &loose].map(|summary| &summary["theories"]["cid-2"]);
    assert!(tight_cid["resolved"] == true && loose_cid["resolved"] == false);
    assert_near(
        largest_error(&loose, "cid-2"),
        largest_error(&tight, "cid-2"),
        number(&loose_cid["error_floor_m"]),
    );
    for (key, error) in loose_cid["flyby"].as_object().unwrap() {
        assert_near(
            number(&error["value"]),
            number(&tight_cid["flyby"][key]["value"]),
            number(&error["floor"]),
        );
    }
    assert_eq!(loose["sweep"]["theories"]["cid-2"]["statuses"]["below-floor"], 1);
    assert_eq!(tight["sweep"]["theories"]["cid-2"]["statuses"]["ok"], 1);
}

#[test]
fn keplers_transform_refuses_a_nearly_circular_state_from_order_1_on() {
    let body = Body::preset("earth").unwrap();
    let speed = (body.mu_km3_s2() / 7000.0).sqrt();
    let state =
        PolarNodal::from_cartesian(&State::new([7000.0, 0.0, 0.0], [0.0, 0.6 * speed, 0.8 * speed])).unwrap();
    let mapped =
        |target, order| Transform::with_target(target, order).unwrap().to_intermediary(&body, &state);
    assert!(matches!(mapped(Intermediary::Kepler, 1), Err(Error::NearlyCircular { .. })));
    assert!(matches!(mapped(Intermediary::Cid, 2), Err(Error::NearlyCircular { .. })));
    assert!(mapped(Intermediary::Cid, 1).is_ok() && mapped(Intermediary::Kepler, 0).is_ok());
}

#[test]
fn the_rivals_run_only_by_name_and_a_users_theory_keeps_such_a_name() {
    assert_eq!(summary(&near(""))["theories"].as_object().unwrap().len(), 6);
    let own = [Model::of::<Kepler>("Cid")];
    let case = Case::parse_with(&near(&comparing(&["cid", "kepler", "cid-1"])), &own).unwrap();
    let study = comparison::run(&case).unwrap();
    assert_eq!(study.states("Cid"), study.states("kepler"));
    assert_eq!(["Cid", "cid-1"].map(|name| study.summary().theory(name).unwrap().integrated), [false, true]);
}

#[test]
fn the_best_of_an_order_is_the_one_with_the_least_error_in_the_single_case() {
    let (names, inclinations) = (["floria-1", "cid-1", "sterne-1", "vinti"], [30, 60, 90, 108]);
    let least = inclinations.map(|degrees| {
        let summary = summary(&near(&comparing(&names)).replace("= 108", &format!("= {degrees}")));
        names
            .into_iter()
            .min_by(|a, b| largest_error(&summary, a).total_cmp(&largest_error(&summary, b)))
            .unwrap()
    });
    assert!(least.iter().any(|name| *name != least[0]));
    // On the equator Cid's and Sterne's are both exact, and at e = 0.5 there is no flyby.
    let sweep = "[sweep]\ninclination_deg = [0, 30, 60, 90, 108]\neccentricity = [0.5, 1.8135]";
    let best = &summary(&near(&(comparing(&names) + sweep)))["sweep"]["best"][0];
    assert!(best["order"] == 1 && best["ties"] == 1, "{best}");
    for name in names {
        assert_eq!(best["cells"][name], least.iter().filter(|own| **own == name).count());
    }
}
