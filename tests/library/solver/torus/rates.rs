//! The true mean rates.

use std::f64::consts::{PI, TAU};

use oblate::{Body, MeanRates, Secular, State, Theory, Torus, frozen};

use crate::support::bound_orbits::state;
use crate::support::{assert_near, named};

fn rates(body: &Body, start: &State) -> MeanRates {
    Torus::new(body, start).unwrap().mean_rates().unwrap()
}

/// The rates of the mean anomaly, the periapsis and the node, in radians a second.
fn in_rad_s(rates: MeanRates) -> [Option<f64>; 3] {
    [rates.mean_anomaly_deg_day, rates.argument_of_periapsis_deg_day, rates.node_deg_day]
        .map(|rate| Some(rate?.to_radians() / 86_400.0))
}

#[test]
fn the_rates_of_the_node_are_those_of_a_separate_implementation() {
    for (name, expected) in [
        ("prisma", 1.992297894194e-7),
        ("prisma-12", 1.987471194781e-7),
        ("topex-4-year", -4.192868835655e-7),
        ("gto-36", -7.261838970138e-8),
        ("jupiter-low-12", -5.714479736414e-6),
        ("moon-120", -1.184558500722e-8),
    ] {
        let orbit = named(name);
        assert_near(in_rad_s(rates(&orbit.body(), &orbit.start()))[2].unwrap() / expected, 1.0, 1e-11);
    }
    // The node of a polar orbit stands still.
    let juno = named("juno-12");
    assert_eq!(rates(&juno.body(), &juno.start()).node_deg_day, Some(0.0));
}

/// The osculating mean anomaly, argument of periapsis and node of a `state`.
fn angles(body: &Body, state: &State) -> [f64; 3] {
    let State { position_km: r, velocity_km_s: v } = state;
    let h = r.cross(v);
    let to_node = oblate::Vector3::z().cross(&h);
    let eccentricity = v.cross(&h) / body.mu_km3_s2() - r.normalize();
    let a = -0.5 * body.mu_km3_s2() / state.kepler_energy_km2_s2(body);
    let e_sin = r.dot(v) / (body.mu_km3_s2() * a).sqrt();
    let periapsis = to_node.cross(&eccentricity).dot(&h.normalize()).atan2(to_node.dot(&eccentricity));
    [e_sin.atan2(1.0 - r.norm() / a) - e_sin, periapsis, to_node.y.atan2(to_node.x)]
}

/// The mean rates of a `theory`, from its states alone.
///
/// The angles run uniformly but for small periodic terms. So each tenfold span tells a rate to one more digit, and the whole turns of the next span.
fn rates_from_states(body: &Body, start: &State, theory: &impl Theory) -> [f64; 3] {
    let period_s = start.period_s(body).unwrap();
    let first = angles(body, start);
    let mut rates = [TAU / period_s, 0.0, 0.0];
    for t in (0..=12).map(|power| period_s * 10_f64.powi(power)) {
        let later = angles(body, &theory.state_at(t).unwrap());
        for angle in 0..3 {
            let excess = later[angle] - first[angle] - rates[angle] * t;
            rates[angle] += ((excess + PI).rem_euclid(TAU) - PI) / t;
        }
    }
    rates
}

#[test]
fn with_j2_alone_all_three_rates_are_those_of_the_secular_theory_to_its_order() {
    let jupiter = Body::preset("jupiter").unwrap();
    for (e, inclination_deg) in [(0.3, 30.0), (0.7, 100.0), (0.4, 140.0)] {
        let misses = [1.0, 0.5].map(|scale| {
            let body = jupiter.with_zonal(2, scale * jupiter.j2()).unwrap();
            let start = state(&body, e, inclination_deg, 70.0);
            let secular = rates_from_states(&body, &start, &Secular::<4>::new(&body, &start).unwrap());
            let ours = in_rad_s(rates(&body, &start)).map(Option::unwrap);
            let p = start.angular_momentum_km2_s().norm_squared() / body.mu_km3_s2();
            let lambda = body.j2() * (body.radius_km() / p).powi(2);
            let miss = (0..3).map(|angle| (ours[angle] - secular[angle]).abs() / ours[0]).fold(0.0, f64::max);
            assert!(miss < 10.0 * lambda.powi(5), "{miss:e}");
            miss
        });
        // The secular terms of order 4 go through J2⁵.
        assert_near((misses[0] / misses[1]).log2(), 6.0, 0.2);
    }
}

#[test]
fn a_rate_whose_angle_has_no_meaning_is_not_given() {
    let earth = Body::preset("earth").unwrap();
    let given = |body: &Body, start: &State| in_rad_s(rates(body, start)).map(|rate| rate.is_some());
    for inclination_deg in [0.0, 180.0] {
        let equatorial = state(&earth, 0.2, inclination_deg, 70.0);
        assert_eq!(given(&earth, &equatorial), [true, false, false]);
        assert_eq!(given(&earth, &frozen(&earth, &equatorial).unwrap()), [false; 3]);
    }
    let earth = Body::preset_with_zonals("earth").unwrap();
    assert_eq!(
        given(&earth, &frozen(&earth, &state(&earth, 0.0, 98.0, 70.0)).unwrap()),
        [false, false, true]
    );
}

#[test]
fn a_rate_that_is_given_has_eight_digits_however_near_the_orbit_is_to_a_frozen_one() {
    let mut count = 0;
    for name in ["earth", "mars", "saturn"] {
        let body = Body::preset_with_zonals(name).unwrap();
        let centre = frozen(&body, &state(&body, 0.0, 40.0, 70.0)).unwrap();
        // A radial push changes the free eccentricity, and the rates only by its square.
        let pushed = |share: f64| {
            let push = share * centre.velocity_km_s.norm() * centre.position_km.normalize();
            in_rad_s(rates(&body, &State::new(centre.position_km, centre.velocity_km_s + push)))[1]
        };
        let slope = (pushed(1e-5).unwrap() - pushed(-1e-5).unwrap()) / 2e-5;
        let limit = 0.5 * (pushed(1e-5).unwrap() + pushed(-1e-5).unwrap());
        for share in (14..30).map(|power| 10_f64.powf(-0.5 * f64::from(power))) {
            if let Some(rate) = pushed(share) {
                assert_near(rate / (limit + slope * share), 1.0, 1e-8);
                count += 1;
            }
        }
    }
    assert!(count >= 6);
}
