//! A property over every preset and degree, from the circle to the parabola, and at every inclination.

use std::cell::Cell;
use std::f64::consts::{PI, TAU};

use oblate::solver::Error;
use oblate::{Body, Keplerian, Method, Phase, Shape, Size, State, Theory, Torus, Trajectory, frozen};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::speed_at_periapsis;
use crate::support::{Dice, seeded};

const CRITICAL_DEG: f64 = 63.434_948_8;

/// A bound orbit that clears the `body`, and how far its inclination is from the critical one. One in six is frozen, and one in six an exact circle.
fn orbit(dice: &mut Dice, body: &Body) -> Option<(State, f64)> {
    let small = 10_f64.powf(dice.between(-13.0, -1.0));
    let any = dice.between(0.0, 0.999);
    let nearly_one = 1.0 - 10_f64.powf(dice.between(-3.0, -1.0));
    let e = dice.pick(&[0.0, small, any, any, nearly_one, 0.999]);

    let tilt = dice.between(0.0, 180.0);
    let offset = dice.pick(&[-1.0, 1.0]) * dice.between(0.0, 5.0);
    let near_critical = [CRITICAL_DEG + offset, 180.0 - CRITICAL_DEG + offset];
    let inclination = dice.pick(&[0.0, 180.0, 90.0, small, near_critical[0], near_critical[1], tilt, tilt]);

    let anomaly = dice.between(0.0, TAU);
    let elements = Keplerian {
        size: Size::PeriapsisKm(1.02 * body.radius_km() * 8_f64.powf(dice.between(0.0, 1.0).powi(3))),
        shape: Shape::Eccentricity(e),
        inclination_rad: inclination.to_radians(),
        node_rad: dice.between(0.0, TAU),
        argument_of_periapsis_rad: dice.between(0.0, TAU),
        phase: Phase::TrueAnomalyRad(dice.pick(&[0.0, PI, PI + 0.01 * anomaly, anomaly, anomaly])),
    };
    let start = elements.to_cartesian(body).unwrap();
    // Near periapsis, the zonals can make an osculating ellipse a flyby.
    start.period_s(body)?;
    let start = if dice.between(0.0, 6.0) < 1.0 { frozen(body, &start).unwrap_or(start) } else { start };
    Some((start, (inclination.min(180.0 - inclination) - CRITICAL_DEG).abs()))
}

/// Times over so many `revolutions`, on both sides of the `start`. Some are at periapsis, where an error in time shows most.
fn times(body: &Body, start: &State, revolutions: f64) -> Vec<f64> {
    let period_s = start.period_s(body).unwrap();
    let a = -0.5 * body.mu_km3_s2() / start.zonal_problem_energy_km2_s2(body);
    let e_sin = start.position_km.dot(&start.velocity_km_s) / (body.mu_km3_s2() * a).sqrt();
    let since_periapsis = (e_sin.atan2(1.0 - start.position_km.norm() / a) - e_sin) / TAU;
    let spread = (-4..=12).map(|k| 0.987 * revolutions * (f64::from(k) / 12.0).powi(3));
    let at_periapsis = [0.0, 1.0, revolutions].map(|laps| laps - since_periapsis);
    spread.chain(at_periapsis).map(|laps| laps * period_s).collect()
}

/// Checks so many `cases` of orbits about bodies from `draw`, each for so many `revolutions`. Gives the share served.
///
/// An orbit that is farther than `band_deg` from the critical inclination must be served.
fn share_served(cases: u32, draw: fn(&mut Dice) -> Body, revolutions: f64, band_deg: f64) -> f64 {
    let tried = Cell::new(0);
    let served = Cell::new(0);
    let worst = Cell::new(0.0_f64);
    let numbers = prop::collection::vec(0.0..1.0, 20).no_shrink();
    let result = TestRunner::new(seeded(cases)).run(&numbers, |numbers| {
        let dice = &mut Dice(numbers);
        let body = draw(dice);
        let Some((start, from_critical_deg)) = orbit(dice, &body) else { return Ok(()) };
        tried.set(tried.get() + 1);
        let torus = match Torus::new(&body, &start) {
            Ok(torus) => torus,
            Err(error) => {
                let is_clear = matches!(
                    error,
                    Error::NoRegularMotion { .. } | Error::TooManyHarmonics { .. } | Error::EntersBody
                );
                prop_assert!(is_clear && from_critical_deg <= band_deg, "{error}: {body:?}, {start:?}");
                return Ok(());
            }
        };
        served.set(served.get() + 1);

        let times = times(&body, &start, revolutions);
        let truth = Trajectory::zonal_problem(&body, &start, &times, Method::Taylor).unwrap();
        let truth = truth.states_at(&times).unwrap();
        let largest = truth.iter().map(|state| state.position_km.norm()).fold(0.0, f64::max);
        let speed = speed_at_periapsis(&body, &start);
        for ((state, truth), t) in torus.states_at(&times).unwrap().iter().zip(&truth).zip(&times) {
            let share =
                (state.position_km - truth.position_km).norm() / (2e-14 * largest + 1e-16 * speed * t.abs());
            prop_assert!(share < 1.0, "{share} times the bound at t = {t}: {body:?}, {start:?}");
            worst.set(worst.get().max(share));
        }
        Ok(())
    });
    result.unwrap();
    println!("served {} of {}, at worst with {:.2} of the bound", served.get(), tried.get(), worst.get());
    f64::from(served.get()) / f64::from(tried.get())
}

/// The preset of this `name`, cut at any degree up to 12.
fn to_degree_12(dice: &mut Dice, name: &str) -> Body {
    Body::preset_with_zonals(name).unwrap().cut_at(dice.between(2.0, 13.0) as usize)
}

#[test]
fn at_earth_it_serves_every_orbit_beyond_three_degrees_from_the_critical_inclination() {
    assert!(share_served(200, |dice| to_degree_12(dice, "earth"), 3.0, 3.0) > 0.9);
}

#[test]
fn at_every_preset_it_is_at_rounding_or_refuses() {
    let any_preset = |dice: &mut Dice| {
        let names: Vec<_> = Body::presets().map(|(name, _)| name).collect();
        let name = dice.pick(&names);
        to_degree_12(dice, name)
    };
    assert!(share_served(250, any_preset, 4.0, f64::INFINITY) > 0.8);
}

#[test]
fn in_the_presets_whole_fields_it_is_at_rounding_or_refuses() {
    let of_high_degree = |dice: &mut Dice| {
        let body = Body::preset_in_full(dice.pick(&["earth", "moon", "venus"])).unwrap();
        body.cut_at(dice.pick(&[13, 20, 20, 36, 36, 70, 120]))
    };
    assert!(share_served(24, of_high_degree, 1.0, f64::INFINITY) > 0.5);
}

#[test]
fn with_zonals_of_any_sign_or_none_it_is_at_rounding_or_refuses() {
    let made_up = |dice: &mut Dice| {
        let zonals = [1e-2, 1e-4, 1e-3].map(|size| size * dice.pick(&[1.0, -1.0, 0.0, 1e-6, 5.0]));
        Body::from_zonals(398_600.0, 6378.0, &zonals).unwrap()
    };
    assert!(share_served(150, made_up, 4.0, f64::INFINITY) > 0.5);
}
