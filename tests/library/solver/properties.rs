//! Identities and invariants on seeded flybys, aimed at the edges.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use nalgebra::{Matrix6, Vector6};
use oblate::orbit::{AngularMomentum, Body, Elements, PolarNodal, State};
use oblate::reference::{Method, Trajectory};
use oblate::solver::{Error, Floria, Jacobi, Kepler, Model, Theory};
use proptest::prelude::*;

use crate::support::{relative, seeded};

#[derive(Clone, Debug)]
struct Sample {
    body: Body,
    elements: Elements,
    polar: PolarNodal,
    state: State,
    /// A flight time of up to 30 time scales of periapsis.
    t: f64,
}

/// Flybys with log₁₀(e − 1) from `least` to 3 that are unbound in the intermediary too.
fn samples(least: f64, inclinations: impl Strategy<Value = f64>) -> impl Strategy<Value = Sample> {
    let shape = (prop::sample::select(Body::presets().collect::<Vec<_>>()), 1.05..5.0, least..3.0);
    let angles = (inclinations, -PI..PI, 0.0..TAU, prop_oneof![Just(0.0), -0.9..0.9], -30.0..30.0);
    (shape, angles).prop_filter_map(
        "bound",
        |(((_, body), radii, excess), (tilt, node, apse, share, flight))| {
            let (q, e): (f64, f64) = (radii * body.radius_km(), 1.0 + 10_f64.powf(excess));
            let elements = Elements {
                periapsis_km: q,
                eccentricity: e,
                inclination_rad: tilt,
                node_rad: node,
                argument_of_periapsis_rad: apse,
                true_anomaly_rad: share * (-1.0 / e).acos(),
            };
            let polar = elements.to_polar_nodal(&body).unwrap();
            let t = flight * (q.powi(3) / (body.mu_km3_s2() * (1.0 + e))).sqrt();
            let unbound = polar.deprit_energy_km2_s2(&body) > 0.1 * polar.kepler_energy_km2_s2(&body);
            unbound.then(|| Sample { body, elements, polar, state: polar.to_cartesian(), t })
        },
    )
}

fn edgy() -> impl Strategy<Value = Sample> {
    let edges = vec![0.0, 1e-8, 0.2_f64.sqrt().acos(), FRAC_PI_2, PI - 1e-8, PI];
    samples(-9.0, prop_oneof![prop::sample::select(edges), 0.0..PI])
}

/// Away from the edges, where finite differences work.
fn smooth() -> impl Strategy<Value = Sample> {
    samples(-1.0, 0.2..PI - 0.2)
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn every_chart_leads_back_to_the_state(Sample { body, elements, polar, state, .. } in edgy()) {
        let again = PolarNodal::from_cartesian(&state).unwrap();
        prop_assert!(relative(&again.to_cartesian(), &state) < 3e-15);
        prop_assert!((again.momentum.sin_inclination() - polar.momentum.sin_inclination()).abs() <= 1e-13 * polar.momentum.sin_inclination());

        let found = Elements::from_polar_nodal(&body, &again);
        prop_assert!((found.eccentricity / elements.eccentricity - 1.0).abs() < 1e-14);
        prop_assert!(relative(&found.to_polar_nodal(&body).unwrap().to_cartesian(), &state) < 1e-13);

        let jacobi = Jacobi::from_polar_nodal(&body, &polar).unwrap();
        prop_assert!(relative(&jacobi.to_polar_nodal(&body).unwrap().to_cartesian(), &state) < 1e-14);

        let delaunay = jacobi.to_delaunay(&body).unwrap();
        prop_assert!(delaunay.action_km2_s < 0.0);
        let back = Jacobi::from_delaunay(&body, &delaunay).unwrap();
        prop_assert!(relative(&back.to_polar_nodal(&body).unwrap().to_cartesian(), &state) < 1e-14);
    }

    #[test]
    fn the_hamiltonians_agree_between_charts_and_are_kept(Sample { body, polar, state, t, .. } in edgy()) {
        let rounding = 1e-14 * state.velocity_km_s.norm_squared();
        prop_assert!((polar.main_problem_energy_km2_s2(&body) - state.main_problem_energy_km2_s2(&body)).abs() < rounding);
        let jacobi = Jacobi::from_polar_nodal(&body, &polar).unwrap();
        let later = jacobi.after(t).to_polar_nodal(&body).unwrap();
        prop_assert!((later.deprit_energy_km2_s2(&body) - polar.deprit_energy_km2_s2(&body)).abs() < 30.0 * rounding);
    }

    #[test]
    fn zero_time_gives_the_start(Sample { body, state, .. } in edgy()) {
        prop_assert!(relative(&Kepler::end_state(&body, &state, 0.0).unwrap(), &state) < 5e-15);
        prop_assert!(relative(&Floria::<0>::end_state(&body, &state, 0.0).unwrap(), &state) < 5e-15);
    }

    #[test]
    fn there_and_back_gives_the_start(Sample { body, state, t, .. } in edgy()) {
        let there = Floria::<0>::end_state(&body, &state, t).unwrap();
        prop_assert!(relative(&Floria::<0>::end_state(&body, &there, -t).unwrap(), &state) < 1e-12);
    }

    #[test]
    fn without_j2_every_theory_is_kepler(Sample { body, state, t, .. } in edgy()) {
        let sphere = body.spherical();
        let integrated = Trajectory::main_problem(&sphere, &state, &[t], Method::Taylor).unwrap().state_at(t).unwrap();
        for model in Model::built_in() {
            // `kepler` must ignore J2 by itself.
            let body = if model.name() == "kepler" { body } else { sphere };
            let miss = relative(&model.start(&body, &state).unwrap().state_at(t).unwrap(), &integrated);
            prop_assert!(miss < 1e-13, "{}: {miss:e}", model.name());
        }
        // The maps of orders 1 to 4 must then add exactly nothing.
        let kepler = Kepler::end_state(&body, &state, t).unwrap();
        for model in Model::built_in().iter().filter(|model| model.order() > Some(0)) {
            prop_assert_eq!(model.start(&sphere, &state).unwrap().state_at(t).unwrap(), kepler);
        }
    }

    #[test]
    fn the_map_to_jacobi_variables_is_symplectic(Sample { body, polar, .. } in smooth()) {
        let (r, total) = (polar.radius_km, polar.momentum.total_km2_s());
        let speed = polar.radial_velocity_km_s.hypot(total / r);
        // Each pair is scaled by the same action, which keeps a map symplectic.
        let (old, new) = (Vector6::new(r, 1.0, 1.0, total / r, total, total), Vector6::new(r / speed, 1.0, 1.0, total * speed / r, total, total));
        let map = |x: Vector6<f64>| {
            let momentum = AngularMomentum::new(x[4], x[5]).unwrap();
            let state = PolarNodal { radius_km: x[0], argument_of_latitude_rad: x[1], node_rad: x[2], radial_velocity_km_s: x[3], momentum };
            let j = Jacobi::from_polar_nodal(&body, &state).unwrap();
            Vector6::new(j.time_from_pericentre_s, j.argument_of_pericentre_rad, j.node_rad, j.energy_km2_s2, x[4], x[5]).component_div(&new)
        };
        let x = Vector6::new(r, polar.argument_of_latitude_rad, polar.node_rad, polar.radial_velocity_km_s, total, polar.momentum.polar_km2_s());
        let column = |i: usize| (map(x + Vector6::ith(i, 1e-5 * old[i])) - map(x - Vector6::ith(i, 1e-5 * old[i]))) / 2e-5;
        let jacobian = Matrix6::from_columns(&[0, 1, 2, 3, 4, 5].map(column));
        let form = Matrix6::from_fn(|i, j| f64::from(j == i + 3) - f64::from(i == j + 3));
        prop_assert!((jacobian.transpose() * form * jacobian - form).amax() < 2e-8);
    }

    #[test]
    fn the_deltas_are_the_derivatives_of_kappa(Sample { body, polar, .. } in smooth()) {
        let jacobi = Jacobi::from_polar_nodal(&body, &polar).unwrap();
        let (total, vertical) = (polar.momentum.total_km2_s(), polar.momentum.polar_km2_s());
        let kappa = |a, b| Jacobi { momentum: AngularMomentum::new(a, b).unwrap(), ..jacobi }.hyperbola(&body).unwrap().kappa_km2_s;
        let (shape, step) = (jacobi.hyperbola(&body).unwrap(), 1e-5 * total);
        prop_assert!((shape.delta_theta - (kappa(total + step, vertical) - kappa(total - step, vertical)) / (2.0 * step)).abs() < 1e-10);
        prop_assert!((shape.delta_nu - (kappa(total, vertical + step) - kappa(total, vertical - step)) / (2.0 * step)).abs() < 1e-10);
    }

    #[test]
    fn the_subsidiary_quantities_obey_the_papers_relations(Sample { body, polar, .. } in edgy()) {
        let jacobi = Jacobi::from_polar_nodal(&body, &polar).unwrap();
        let (shape, mu) = (jacobi.hyperbola(&body).unwrap(), body.mu_km3_s2());
        let (a, e) = (shape.semi_major_axis_km, shape.eccentricity);
        let pericentre = Jacobi { time_from_pericentre_s: 0.0, ..jacobi }.to_polar_nodal(&body).unwrap();
        for (left, right) in [
            (shape.semi_latus_rectum_km, a * shape.eccentricity_minus_one * (e + 1.0)),
            (shape.mean_motion_rad_s.powi(2) * a.powi(3), mu),
            (shape.pericentre_km, pericentre.radius_km),
            (jacobi.to_delaunay(&body).unwrap().action_km2_s, -(mu * a).sqrt()),
        ] {
            prop_assert!((left / right - 1.0).abs() < 3e-15);
        }
        prop_assert_eq!(pericentre.radial_velocity_km_s, 0.0);
    }

    #[test]
    fn a_prograde_node_regresses(Sample { body, elements, t, .. } in samples(-1.0, 0.1..1.5)) {
        let polar = Elements { true_anomaly_rad: -1.5, node_rad: 0.0, ..elements }.to_polar_nodal(&body).unwrap();
        let (state, t) = (polar.to_cartesian(), t.abs() - 2.0 * Jacobi::from_polar_nodal(&body, &polar).unwrap().time_from_pericentre_s);
        let integrated = Trajectory::main_problem(&body, &state, &[t], Method::Dop853 { tolerance: 1e-15 }).unwrap();
        for end in [Floria::<0>::end_state(&body, &state, t).unwrap(), Floria::<2>::end_state(&body, &state, t).unwrap(), integrated.state_at(t).unwrap()] {
            prop_assert!(PolarNodal::from_cartesian(&end).unwrap().node_rad < 0.0);
        }
    }

    #[test]
    fn an_equatorial_orbit_stays_equatorial(Sample { body, state, t, .. } in samples(-1.0, prop::sample::select(vec![0.0, PI]))) {
        let end = Floria::<4>::end_state(&body, &state, t).unwrap();
        prop_assert_eq!((end.position_km.z, end.velocity_km_s.z), (0.0, 0.0));
    }
}

fn assert_vectors_are_scalars<T: Theory>(body: &Body, flybys: &[(State, f64)]) {
    let one_by_one: Vec<_> = flybys.iter().map(|(state, t)| T::new(body, state)?.state_at(*t)).collect();
    // An error is compared as text, since it may hold a NaN.
    let comparable = |result: Result<State, Error>| result.map_err(|error| error.to_string());
    assert!(
        T::end_states(body, flybys).into_iter().map(comparable).eq(one_by_one.into_iter().map(comparable))
    );
    if let Some(Ok(theory)) = flybys.first().map(|(state, _)| T::new(body, state)) {
        let times: Vec<_> = flybys.iter().map(|(_, t)| *t).collect();
        assert_eq!(theory.states_at(&times), times.iter().map(|t| theory.state_at(*t)).collect());
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    /// The states belong to other bodies, so many are bound, or deep enough for large angles and divergence.
    #[test]
    fn vector_calls_equal_scalar_calls(own in edgy(), others in prop::collection::vec(edgy(), 0..40), faulty in any::<bool>()) {
        let mut flybys: Vec<_> = (0..37).map(|i| (own.state, own.t * f64::from(i - 9))).collect();
        flybys.extend(others.iter().map(|other| (other.state, other.t)));
        if faulty {
            flybys[20].0 = State::new([7e6, 0.0, 0.0], [900.0, 0.0, 0.0]);
            flybys[21].0.position_km.x = f64::NAN;
            flybys[22].1 = f64::INFINITY;
        }
        for flybys in [&flybys[..], &[]] {
            assert_vectors_are_scalars::<Kepler>(&own.body, flybys);
            assert_vectors_are_scalars::<Floria<0>>(&own.body, flybys);
            assert_vectors_are_scalars::<Floria<1>>(&own.body, flybys);
            assert_vectors_are_scalars::<Floria<4>>(&own.body, flybys);
        }
    }
}
