//! A bound orbit as one Fourier series.

mod anywhere;
mod in_studies;
mod rates;

use std::f64::consts::TAU;

use nalgebra::Complex;
use oblate::solver::{Error, TorusElement, TorusSeries};
use oblate::{Body, State, Theory, Torus, Variation, frozen, interruptible};

use crate::support::bound_orbits::state;
use crate::support::{assert_near, bound, long, named, relative};

/// The speed at periapsis of the conic that has the angular momentum and the true energy of this `start`.
fn speed_at_periapsis(body: &Body, start: &State) -> f64 {
    let h_over_mu = start.angular_momentum_km2_s().norm() / body.mu_km3_s2();
    let e2 = 1.0 + 2.0 * start.zonal_problem_energy_km2_s2(body) * h_over_mu * h_over_mu;
    (1.0 + e2.max(0.0).sqrt()) / h_over_mu
}

#[test]
fn it_is_at_rounding_on_every_bound_reference_orbit_but_the_molniyas() {
    let mut count = 0;
    let mut worst = 0.0_f64;
    for orbit in bound().into_iter().chain(long()) {
        let body = orbit.body();
        let start = orbit.start();
        let torus = match Torus::new(&body, &start) {
            Ok(torus) => torus,
            Err(Error::NotBound(_)) if start.period_s(&body).is_none() => continue,
            Err(Error::NoRegularMotion { critical_distance_deg: Some(_) })
                if orbit.name.starts_with("molniya") =>
            {
                continue;
            }
            Err(error) => panic!("{}: {error}", orbit.name),
        };
        let speed = speed_at_periapsis(&body, &start);
        let states = torus.states_at(&orbit.times_s).unwrap();
        for ([position, velocity], t) in orbit.errors_by_time(&states).zip(&orbit.times_s) {
            let allowed = 2e-14 * orbit.largest(0) + 1e-16 * speed * t.abs();
            assert!(position < allowed, "{} at {t}: {position:e}", orbit.name);
            // An error along the track turns the velocity too.
            assert!(velocity < allowed * speed / body.radius_km(), "{} at {t}: {velocity:e}", orbit.name);
            worst = worst.max(position / allowed);
        }
        count += 1;
    }
    println!("worst share of the bound: {worst:.3}");
    assert_eq!(count, 19);
}

#[test]
fn a_state_does_not_depend_on_the_other_times() {
    for orbit in ["prisma-12", "gto-4", "barely-bound-4"].map(named) {
        let body = orbit.body();
        let start = orbit.start();
        let torus = Torus::new(&body, &start).unwrap();
        // In no order, on both sides of the start, over three centuries, and some of them twice.
        let times: Vec<_> = (0..300).map(|k| f64::from(k * 37 % 211 - 60).powi(3) * 3000.0).collect();
        let singly: Vec<_> = times.iter().map(|&t| torus.state_at(t).unwrap()).collect();
        assert_eq!(torus.states_at(&times).unwrap(), singly);
        assert_eq!(Torus::end_states(&body, &[(start, times[7])]), [Ok(singly[7])]);
        assert!(relative(&torus.state_at(0.0).unwrap(), &start) < 5e-15);
        assert_eq!(torus.states_at(&[]), Ok(Vec::new()));
    }
}

#[test]
fn after_a_hundred_million_revolutions_it_is_still_on_a_true_orbit_with_the_integrals_of_the_start() {
    for orbit in ["prisma-12", "gto-4", "jupiter-low-12"].map(named) {
        let body = orbit.body();
        let start = orbit.start();
        let t = 1e8 * start.period_s(&body).unwrap();
        let end = Torus::end_state(&body, &start, t).unwrap();
        let energy = |state: &State| state.zonal_problem_energy_km2_s2(&body);
        assert_near(energy(&end) / energy(&start), 1.0, 1e-8);
        assert_near(end.angular_momentum_km2_s().z / start.angular_momentum_km2_s().z, 1.0, 1e-8);

        // Two neighbouring states are those of one true orbit.
        let step_s = 1024.0;
        let later = Torus::end_state(&body, &start, t + step_s).unwrap();
        assert!(
            relative(&later, &Variation::end_state(&body, &end, step_s).unwrap()) < 1e-7,
            "{}",
            orbit.name
        );
    }
}

#[test]
fn it_follows_variation_through_a_whole_turn_of_the_periapsis() {
    // The long-period terms are large on these orbits.
    for (name, e, inclination_deg) in [("moon", 0.3, 75.0), ("moon", 0.6, 50.0), ("earth", 0.8, 62.4)] {
        let body = Body::preset_with_zonals(name).unwrap().cut_at(4);
        let start = state(&body, e, inclination_deg, 100.0);
        let torus = Torus::new(&body, &start).unwrap();
        let turn_s =
            360.0 * 86_400.0 / torus.mean_rates().unwrap().argument_of_periapsis_deg_day.unwrap().abs();
        let times: Vec<_> = (1..=2000).map(|k| turn_s * f64::from(k) / 2000.0).collect();
        let others = Variation::new(&body, &start).unwrap().states_at(&times).unwrap();
        let speed = speed_at_periapsis(&body, &start);
        for ((ours, other), t) in torus.states_at(&times).unwrap().iter().zip(others).zip(times) {
            // That is the bound on `variation`.
            assert!((ours.position_km - other.position_km).norm() < 2e-15 * speed * t, "{name} at {t}");
        }
    }
}

#[test]
fn about_a_point_mass_an_exact_circle_has_its_known_motion() {
    let body = Body::new(2.0, 0.5, 0.0).unwrap();
    let end = Torus::end_state(&body, &State::new([2.0, 0.0, 0.0], [0.0, 1.0, 0.0]), 2e6).unwrap();
    let (sin, cos) = 1e6_f64.sin_cos();
    assert!(relative(&end, &State::new([2.0 * cos, 2.0 * sin, 0.0], [-sin, cos, 0.0])) < 1e-15);
}

/// The sum of the terms of one `element`, at the angles φ₁ and φ₂.
fn sum(series: &TorusSeries, element: TorusElement, [first, second]: [f64; 2]) -> Complex<f64> {
    let terms = series.terms.iter().filter(|term| term.element == element);
    let value = |term: &oblate::solver::TorusTerm| {
        let (sin, cos) = (term.j as f64 * first + term.k as f64 * second).sin_cos();
        Complex::new(term.re, term.im) * Complex::new(cos, sin)
    };
    terms.map(value).sum()
}

#[test]
fn its_terms_give_its_states_by_the_formulas_of_the_manual() {
    for orbit in ["prisma-12", "gto-4"].map(named) {
        let body = orbit.body();
        let start = orbit.start();
        let torus = Torus::new(&body, &start).unwrap();
        let series = torus.series();
        let period_s = start.period_s(&body).unwrap();
        let turn = |angle: f64| Complex::new(angle.cos(), angle.sin());

        // The position at an anomaly τ, and its time but for a constant and whole periods.
        let at = |tau: f64| {
            let angles = [(1.0 + series.delta_zeta) * tau, (1.0 + series.delta_a + series.delta_b) * tau];
            let z = sum(&series, TorusElement::Zeta, angles) * turn(angles[0]);
            let a = sum(&series, TorusElement::A, angles) * turn((0.5 + series.delta_a) * tau);
            let b = sum(&series, TorusElement::B, angles) * turn((0.5 + series.delta_b) * tau);
            let [p, time] =
                [TorusElement::P, TorusElement::Time].map(|element| sum(&series, element, angles));
            assert!(p.im.abs() < 1e-11 && time.im.abs() < 1e-13);
            let level = a * a + (b * b).conj();
            let position = oblate::Vector3::new(level.re, level.im, 2.0 * (a * b).im) * p.re / (1.0 + z.re);

            let e = z.re.hypot(z.im);
            let f = z.im.atan2(z.re);
            let anomaly = 2.0 * (((1.0 - e) / (1.0 + e)).sqrt() * (0.5 * f).tan()).atan();
            let apse = if orbit.name == "gto-4" { 0.0 } else { tau - f };
            (
                position,
                time.re + series.time_rate_s * tau + (anomaly - e * anomaly.sin() + apse) * period_s / TAU,
            )
        };
        let (_, first_s) = at(0.0);
        for tau in [0.0, 1.0, -7.0, 300.0] {
            let (position, time_s) = at(tau);
            let laps = ((tau / TAU * period_s - (time_s - first_s)) / period_s).round();
            let misses = [laps - 1.0, laps, laps + 1.0].map(|laps| {
                (torus.state_at(time_s - first_s + laps * period_s).unwrap().position_km - position).norm()
            });
            assert!(misses.iter().any(|miss| *miss < 1e-7), "{} at {tau}: {misses:?}", orbit.name);
        }
    }
}

#[test]
fn a_frozen_orbit_has_the_same_height_at_every_ascending_node() {
    let earth = Body::preset_with_zonals("earth").unwrap();
    let start = state(&earth, 0.002, 98.0, 40.0);
    // By `variation`, over a third of a turn of the periapsis.
    let range_of_nodes = |start: &State| {
        let truth = Variation::new(&earth, start).unwrap();
        let period_s = start.period_s(&earth).unwrap();
        let radii = [0.0, 100.0, 250.0, 600.0].map(|laps| {
            let samples = (0..64).map(|k| (laps + f64::from(k) / 60.0) * period_s).collect::<Vec<_>>();
            let states = truth.states_at(&samples).unwrap();
            let before =
                states.windows(2).find(|pair| pair[0].position_km.z < 0.0 && pair[1].position_km.z >= 0.0);
            let to_node = |near: State, _| {
                Variation::end_state(&earth, &near, -near.position_km.z / near.velocity_km_s.z).unwrap()
            };
            (0..4).fold(before.unwrap()[0], to_node).position_km.norm()
        });
        radii.iter().map(|radius| (radius - radii[0]).abs()).fold(0.0, f64::max)
    };
    let found = frozen(&earth, &start).unwrap();
    assert!(range_of_nodes(&start) > 5.0);
    assert!(range_of_nodes(&found) < 1e-9, "{}", range_of_nodes(&found));

    assert!(found.position_km.normalize().metric_distance(&start.position_km.normalize()) < 1e-15);
    assert!(found.angular_momentum_km2_s().metric_distance(&start.angular_momentum_km2_s()) < 0.2);
    assert_eq!(frozen(&earth, &found), Ok(found));
}

#[test]
fn near_a_frozen_orbit_the_frequency_of_the_free_eccentricity_stays_sound() {
    // If that frequency strays to the others' sum, the long-period terms are divided by almost 0.
    let earth = Body::preset_with_zonals("earth").unwrap().cut_at(3);
    for anomaly_deg in (0..360).step_by(15).map(f64::from) {
        let start = state(&earth, 0.0, 84.3, anomaly_deg);
        let delta_zeta = |start: &State| Torus::new(&earth, start).unwrap().series().delta_zeta;
        assert_near(delta_zeta(&frozen(&earth, &start).unwrap()) / delta_zeta(&start), 1.0, 0.1);
    }
}

#[test]
fn what_it_cannot_do_is_an_error_that_names_the_cause_and_the_theory_to_take() {
    let refusal = |body: &Body, start: &State| Torus::new(body, start).unwrap_err();
    let earth = Body::preset_with_zonals("earth").unwrap();
    let venus = Body::preset_with_zonals("venus").unwrap();
    for (error, words) in [
        (refusal(&earth, &named("earth-near").start()), "it needs a bound orbit"),
        (refusal(&earth, &state(&earth, 0.7, 116.6, 0.0)), "the inclination is 0.03"),
        (refusal(&venus, &state(&venus, 0.3, 80.0, 0.0)), "do not move regularly enough"),
        (frozen(&earth, &state(&earth, 0.01, 63.43, 0.0)).unwrap_err(), "from the critical one"),
    ] {
        let message = error.to_string();
        assert!(message.contains(words) && message.ends_with("variation"), "{message}");
    }

    assert_eq!(refusal(&earth, &State::new([7000.0, 0.0, 0.0], [0.0, 4.0, 4.0])), Error::EntersBody);
    assert!(matches!(refusal(&earth, &State::new([7e3, 0.0, 0.0], [1.0, 0.0, 0.0])), Error::Orbit(_)));
    assert!(matches!(refusal(&earth, &State::new([7e3, f64::NAN, 0.0], [0.0, 7.0, 1.0])), Error::Orbit(_)));
    let low = state(&earth, 0.001, 52.0, 0.0);
    assert_eq!(interruptible(|| true, || refusal(&earth, &low)), Error::Interrupted);
    let torus = Torus::new(&earth, &low).unwrap();
    assert!(matches!(torus.states_at(&[0.0, 1e300]), Err(Error::TooManyRevolutions { .. })));
    assert!(matches!(torus.state_at(f64::NAN), Err(Error::NotFinite(_))));
}

#[test]
fn a_series_that_outgrows_the_largest_grid_is_refused() {
    // An eccentric polar orbit that grazes a body of degree 360 has hundreds of harmonics of each angle.
    let higher = (3..=360).map(|n| 2e-4 * f64::from(n).powf(-1.5) * (1.3 * f64::from(n * n)).sin());
    let zonals: Vec<_> = [2e-3].into_iter().chain(higher).collect();
    let body = Body::from_zonals(4902.8, 1738.0, &zonals).unwrap();
    let error = Torus::new(&body, &State::new([1720.0, 0.0, 0.0], [0.0, 0.07, 2.3])).unwrap_err();
    assert_eq!(error, Error::TooManyHarmonics { most: 262_144 });
    assert!(error.to_string().ends_with("use variation"));
}

#[test]
fn an_orbit_that_enters_the_body_only_after_years_is_refused() {
    // J3 forces an eccentricity of about 0.1, so the one of a circle grows to twice that.
    let body = Body::from_zonals(4902.8, 1738.0, &[2e-4, 4.5e-5]).unwrap();
    let start = State::new([1830.0, 0.0, 0.0], [0.0, 0.0, (4902.8_f64 / 1830.0).sqrt()]);
    assert!(Variation::end_state(&body, &start, 1e6).is_ok());
    assert_eq!(Variation::end_state(&body, &start, 1e8), Err(Error::EntersBody));
    assert_eq!(Torus::new(&body, &start).unwrap_err(), Error::EntersBody);
}
