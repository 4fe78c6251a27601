//! A property over bodies from a rock to the Sun, every conic, and zonals up to a hundred times Saturn's.

use std::cell::Cell;
use std::f64::consts::{PI, TAU};

use nalgebra::Rotation3;
use oblate::solver::Error;
use oblate::{Body, Keplerian, Method, Phase, Shape, Size, State, Theory, Trajectory, Variation, Vector3};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use crate::support::{Dice, seeded};

/// Saturn's zonals times `strength`, with any signs. The odd ones are a tenth of the even ones below them.
fn body(dice: &mut Dice, strength: f64) -> Body {
    let (mu, saturn) = (10_f64.powf(dice.between(-9.0, 11.2)), Body::preset_with_zonals("saturn").unwrap());
    let radius = 6378.0 * (mu / 398_600.0).cbrt() * dice.between(0.8, 2.0);
    (2..=dice.pick(&[2, 3, 4, 8, 12, 12])).fold(Body::new(mu, radius, 0.0).unwrap(), |body, n| {
        let size = if n % 2 == 0 { saturn.zonal(n) } else { 0.1 * saturn.zonal(n - 1) };
        body.with_zonal(n, strength * size * dice.pick(&[1.0, 1.0, 1.0, -1.0, 0.0])).unwrap()
    })
}

/// A Moon with random zonals to a degree from 13 to 360. At a `strength` of 1 they have the sizes of the real ones.
fn lumpy_body(dice: &mut Dice, strength: f64) -> Body {
    let (degree, seed) = (dice.pick(&[13, 20, 36, 70, 70, 120, 360]), dice.between(1.0, 2.0));
    let zonal = |n: i32| strength * 6e-4 * f64::from(n).powf(-1.5) * (seed * f64::from(n * n)).sin();
    Body::from_zonals(4902.8, 1738.0, &(2..=degree).map(zonal).collect::<Vec<_>>()).unwrap()
}

/// A start within a hundred periapsis distances, times on both sides of it, and the speed at periapsis.
fn orbit(dice: &mut Dice, body: &Body) -> (State, Vec<f64>, f64) {
    let (small, any) = (10_f64.powf(dice.between(-12.0, -1.0)), dice.between(0.0, 1.0));
    let e = dice.pick(&[0.0, small, any, any, 1.0 - small, 1.0 + small, 1.0 + 3.0 * any, 1e6_f64.powf(any)]);
    let (periapsis, tilt) =
        (body.radius_km() * 30_f64.powf(dice.between(0.0, 1.0).powi(2)), dice.between(0.0, PI));
    let farthest = (((1.0 + e) / 100.0 - 1.0) / e).max(-1.0).acos();
    let elements = Keplerian {
        size: Size::PeriapsisKm(periapsis),
        shape: Shape::Eccentricity(e),
        inclination_rad: dice.pick(&[0.0, 0.5 * PI, PI, 2_f64.atan(), tilt, tilt, tilt, tilt]),
        node_rad: dice.between(0.0, TAU),
        argument_of_periapsis_rad: dice.between(0.0, TAU),
        phase: Phase::TrueAnomalyRad(farthest * dice.between(-1.0, 1.0)),
    };
    let speed = (body.mu_km3_s2() * (1.0 + e) / periapsis).sqrt();
    let span = periapsis / speed * 10_f64.powf(dice.between(0.0, 2.7));
    (elements.to_cartesian(body).unwrap(), (-8..=24).map(|k| span * f64::from(k) / 24.0).collect(), speed)
}

/// A start of [`orbit`], over at most ten times its time at periapsis. At a high degree, a longer arc would be slow to integrate.
fn short_arc(dice: &mut Dice, body: &Body) -> (State, Vec<f64>, f64) {
    let (start, times, speed) = orbit(dice, body);
    let shrink = (10.0 * start.position_km.norm() / speed / times[times.len() - 1]).min(1.0);
    (start, times.iter().map(|t| shrink * t).collect(), speed)
}

/// A start whose velocity is within a radian of the radial direction, and down to 1e-7 of one. Its conic may pass close to the centre.
fn nearly_radial(dice: &mut Dice, body: &Body) -> (State, Vec<f64>, f64) {
    let r = body.radius_km() * 10_f64.powf(dice.between(0.1, 3.0));
    let circular = (body.mu_km3_s2() / r).sqrt();
    let speed = circular * 10_f64.powf(dice.between(-1.0, 1.5));
    let (sin, cos) = 10_f64.powf(dice.between(-7.0, 0.0)).sin_cos();
    let turn = Rotation3::from_euler_angles(dice.between(0.0, TAU), dice.between(-1.5, 1.5), 0.0);
    let start = State::new(
        turn * Vector3::new(r, 0.0, 0.0),
        turn * Vector3::new(dice.pick(&[-cos, cos]), sin, 0.0) * speed,
    );
    let span = dice.between(0.1, 2.0) * r / speed.max(circular);
    (start, (0..=16).map(|k| span * f64::from(k) / 16.0).collect(), speed)
}

/// Checks so many `cases` of orbits from `draw`, in fields from `body` whose strength is ten to a power in this range. Gives the share served, of the arcs that clear the body.
fn share_served(
    cases: u32,
    body: fn(&mut Dice, f64) -> Body,
    powers: (f64, f64),
    draw: fn(&mut Dice, &Body) -> (State, Vec<f64>, f64),
) -> f64 {
    let (clear, served, worst) = (Cell::new(0), Cell::new(0), Cell::new(0.0_f64));
    let result =
        TestRunner::new(seeded(cases)).run(&prop::collection::vec(0.0..1.0, 30).no_shrink(), |numbers| {
            let dice = &mut Dice(numbers);
            let strength = 10_f64.powf(dice.between(powers.0, powers.1));
            let body = body(dice, strength);
            let (start, times, speed) = draw(dice, &body);
            let ours = Variation::new(&body, &start).and_then(|theory| theory.states_at(&times));
            if let Err(error) = &ours {
                let is_clear = matches!(
                    error,
                    Error::EntersBody
                        | Error::NotConverging
                        | Error::MayBeChaotic { .. }
                        | Error::NoPericentre(_)
                );
                prop_assert!(is_clear, "{error}");
            }
            let Ok(truth) = Trajectory::zonal_problem(&body, &start, &times, Method::Taylor) else {
                prop_assert!(ours.is_err());
                return Ok(());
            };
            clear.set(clear.get() + 1);
            served.set(served.get() + u32::from(ours.is_ok()));
            let truth = truth.states_at(&times).unwrap();
            let largest = truth.iter().map(|state| state.position_km.norm()).fold(0.0, f64::max);
            let drift = start.period_s(&body).map_or(0.0, |_| 2e-15 * speed);
            for ((state, truth), t) in ours.iter().flatten().zip(&truth).zip(&times) {
                let share =
                    (state.position_km - truth.position_km).norm() / (2e-14 * largest + drift * t.abs());
                prop_assert!(share < 1.0, "{share} times the bound at t = {t}: {body:?}, {start:?}");
                worst.set(worst.get().max(share));
            }
            Ok(())
        });
    result.unwrap();
    println!("served {} of {}, at worst with {:.2} of the bound", served.get(), clear.get(), worst.get());
    f64::from(served.get()) / f64::from(clear.get())
}

#[test]
fn in_fields_up_to_saturns_it_is_always_at_rounding() {
    assert_eq!(share_served(500, body, (-3.0, 0.0), orbit), 1.0);
}

#[test]
fn in_fields_up_to_a_hundred_times_that_it_is_at_rounding_or_refuses() {
    assert!(share_served(500, body, (0.0, 2.0), orbit) > 0.9);
}

#[test]
fn on_a_nearly_radial_arc_it_is_at_rounding_or_refuses() {
    assert!(share_served(500, body, (-4.0, 0.0), nearly_radial) > 0.3);
}

#[test]
fn in_fields_up_to_degree_360_it_is_always_at_rounding() {
    assert_eq!(share_served(40, lumpy_body, (-3.0, 0.0), short_arc), 1.0);
}
