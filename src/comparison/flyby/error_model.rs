//! How errors grow on an arc that passes one periapsis, and how its time is measured.

use super::approach::{ReferenceApproach, time_scale};
use crate::case::Problem;
use crate::comparison::scoring::{ErrorModel, OrbitSetup, ReferenceArc, Scale, StateRounding, two_body};
use crate::ephemeris::StateVector;
use crate::orbit::{State, Vector3};
use crate::sequence::min_max;
use crate::solver::Jacobi;
use crate::text::rounded;

/// The [`ErrorModel`] of a flyby.
pub(in crate::comparison) struct FlybyErrorModel;

impl ErrorModel for FlybyErrorModel {
    fn scale(&self, arc: &ReferenceArc) -> Scale {
        let (nearest_s, nearest) = arc.nearest;
        let speed_km_s = nearest.velocity_km_s.norm();
        // A relative error in the flight time to the nearest point moves that point by the same fraction of speed × time.
        let start_km = arc.start.position_km.norm().max(speed_km_s * nearest_s.abs());
        // An error of the energy at periapsis moves a sample, t later and at speed v, by v_p² t/v. That is large near e = 1.
        let time_over_speed =
            arc.samples().map(|(t, state)| (t - nearest_s).abs() / state.velocity_km_s.norm());
        Scale {
            start_km,
            length_km: arc.states.iter().map(|state| state.position_km.norm()).fold(start_km, f64::max),
            energy_drift_km: speed_km_s * speed_km_s * time_over_speed.fold(0.0, f64::max),
            speed_km_s,
        }
    }

    fn rounding(&self, arc: &ReferenceArc, _: f64, state: &State) -> StateRounding {
        StateRounding::new(&arc.body, state, arc.scale.start_km)
    }

    /// One rounding of the position near the start changes the impact parameter by some δ, and so the deflection by
    /// about 2μδ/(v q)². For a distant start and a tight tolerance this is the largest error beyond periapsis.
    fn shared_error_km(&self, arc: &ReferenceArc) -> f64 {
        let (periapsis_s, nearest) = arc.nearest;
        let shift_km = 0.5 * f64::EPSILON * arc.start.position_km.norm();
        let turn_rad = 2.0 * arc.body.mu_km3_s2() * shift_km
            / (nearest.position_km.norm_squared() * nearest.velocity_km_s.norm_squared());
        let past_periapsis = arc.samples().filter(|(t, _)| (t - periapsis_s) * periapsis_s > 0.0);
        turn_rad * past_periapsis.map(|(_, state)| state.position_km.norm()).fold(0.0, f64::max)
    }

    fn sensitive_times(&self, arc: &ReferenceArc) -> Vec<f64> {
        let (first, last) = min_max(&arc.times);
        let (nearest_s, _) = arc.nearest;
        vec![first, nearest_s.clamp(first, last), last]
    }

    fn time_scales_until(&self, arc: &ReferenceArc, t: f64) -> f64 {
        let (nearest_s, _) = arc.nearest;
        ((t - nearest_s) / time_scale(arc)).asinh()
    }

    /// A flyby's errors are smooth, and largest at an end or at periapsis.
    fn probes(&self, _: &OrbitSetup) -> Vec<f64> {
        Vec::new()
    }

    fn undersampled(&self, _: &ReferenceArc) -> Option<&'static str> {
        None
    }

    fn saturation_km(&self, _: &Problem) -> f64 {
        f64::INFINITY
    }

    fn periapsis_s(&self, arc: &ReferenceArc) -> Option<f64> {
        ReferenceApproach::new(arc).map(|approach| approach.value.t_s)
    }

    fn time_shift(&self, arc: &ReferenceArc, position: &Vector3<f64>, t: f64) -> Option<f64> {
        let sphere = arc.body.spherical();
        let orbit = Jacobi::from_cartesian(&sphere, &arc.start).ok()?;
        let hyperbola = orbit.hyperbola(&sphere).ok()?;
        // Here times count from periapsis.
        let start_s = orbit.time_from_pericentre_s;
        let state_at = |t_s: f64| two_body::state(&arc.body, &arc.start, t_s - start_s);

        // Along the velocity at periapsis, the coordinate is b sinh F. Then n t = e sinh F − F.
        let b = (hyperbola.semi_major_axis_km * hyperbola.semi_latus_rectum_km).sqrt();
        let sinh = position.dot(&state_at(0.0)?.velocity_km_s.normalize()) / b;
        let passing_s = (hyperbola.eccentricity * sinh - sinh.asinh()) / hyperbola.mean_motion_rad_s;

        let miss_km = |state: State| (state.position_km - position).norm();
        let shifted_km = miss_km(state_at(passing_s)?);
        let unshifted_km = miss_km(state_at(t + start_s)?);
        let explains_miss = shifted_km < 0.01 * position.norm() && shifted_km < 0.1 * unshifted_km;
        explains_miss.then_some(passing_s - start_s - t)
    }

    /// Three times the error of the two-body hyperbola.
    fn honest_miss(&self, arc: &ReferenceArc, index: usize, vector: StateVector) -> f64 {
        let kepler = two_body::state(&arc.body, &arc.start, arc.times[index]);
        kepler.map_or(0.0, |kepler| 3.0 * (vector.of(&kepler) - vector.of(&arc.states[index])).norm())
    }

    fn honest_start(&self, _: &ReferenceArc) -> f64 {
        0.0
    }

    fn why_off_orbit(&self, _: &ReferenceArc, _: usize, _: &State, _: bool) -> Option<&'static str> {
        None
    }

    /// `v_infinity_km_s` and C3 are osculating. Deep in the field, the true excess speed can be over 1 % from them.
    fn warning(&self, problem: &Problem) -> Option<String> {
        let StatedSpeed { key, value, speed_km_s } = StatedSpeed::new(problem)?;
        let true_speed = (2.0 * problem.state.zonal_problem_energy_km2_s2(&problem.body)).sqrt();
        if (true_speed - speed_km_s).abs() > 0.01 * speed_km_s.min(true_speed) {
            return Some(format!(
                "the true excess speed is {} km/s: `{key} = {}` is that of the two-body hyperbola which osculates at t = 0",
                rounded(true_speed, 4),
                rounded(value, 12)
            ));
        }
        None
    }
}

/// The excess speed that a case states, with the key and the value that state it.
struct StatedSpeed {
    key: &'static str,
    value: f64,
    speed_km_s: f64,
}

impl StatedSpeed {
    /// `None` if the orbit is stated in other terms.
    fn new(problem: &Problem) -> Option<Self> {
        let numbers = &problem.parameters.numbers;
        if let Some(speed_km_s) = numbers.v_infinity_km_s {
            return Some(Self { key: "v_infinity_km_s", value: speed_km_s, speed_km_s });
        }
        let c3 = numbers.c3_km2_s2?;
        Some(Self { key: "c3_km2_s2", value: c3, speed_km_s: c3.sqrt() })
    }
}
