//! How errors grow on an arc that passes one periapsis, and how its time is measured.

use super::approach::{ReferenceApproach, time_scale};
use crate::case::Problem;
use crate::comparison::scoring::{
    ErrorModel, OrbitSetup, Part, ReferenceArc, Scale, StateRounding, two_body,
};
use crate::orbit::{State, Vector3};
use crate::sequence::min_max;
use crate::solver::Jacobi;
use crate::text::rounded;

pub(in crate::comparison) struct FlybyErrorModel;

impl ErrorModel for FlybyErrorModel {
    fn scale(&self, arc: &ReferenceArc) -> Scale {
        // A relative error in the flight time to the nearest point moves that point by the same fraction of speed × time.
        let (nearest_s, speed_km_s) = (arc.nearest.0, arc.nearest.1.velocity_km_s.norm());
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
        let shift = 0.5 * f64::EPSILON * arc.start.position_km.norm();
        let turn = 2.0 * arc.body.mu_km3_s2() * shift
            / (nearest.position_km.norm_squared() * nearest.velocity_km_s.norm_squared());
        let beyond = arc.samples().filter(|(t, _)| (t - periapsis_s) * periapsis_s > 0.0);
        turn * beyond.map(|(_, state)| state.position_km.norm()).fold(0.0, f64::max)
    }

    fn sensitive_times(&self, arc: &ReferenceArc) -> Vec<f64> {
        let (first, last) = min_max(&arc.times);
        vec![first, arc.nearest.0.clamp(first, last), last]
    }

    fn time_scales_until(&self, arc: &ReferenceArc, t: f64) -> f64 {
        ((t - arc.nearest.0) / time_scale(arc)).asinh()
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
        let orbit = Jacobi::from_cartesian(&arc.body.spherical(), &arc.start).ok()?;
        let (shape, start_s) = (orbit.hyperbola(&arc.body.spherical()).ok()?, orbit.time_from_pericentre_s);
        let at = |since_periapsis: f64| two_body::state(&arc.body, &arc.start, since_periapsis - start_s);
        // Along the velocity at periapsis, the coordinate is b sinh F.
        let b = (shape.semi_major_axis_km * shape.semi_latus_rectum_km).sqrt();
        let sinh = position.dot(&at(0.0)?.velocity_km_s.normalize()) / b;
        let since_periapsis = (shape.eccentricity * sinh - sinh.asinh()) / shape.mean_motion_rad_s;
        let miss = |state: State| (state.position_km - position).norm();
        let (shifted, unshifted) = (miss(at(since_periapsis)?), miss(at(t + start_s)?));
        (shifted < 0.01 * position.norm() && shifted < 0.1 * unshifted)
            .then_some(since_periapsis - start_s - t)
    }

    fn honest_miss(&self, arc: &ReferenceArc, index: usize, part: Part) -> f64 {
        let kepler = two_body::state(&arc.body, &arc.start, arc.times[index]);
        kepler.map_or(0.0, |kepler| 3.0 * (part(&kepler) - part(&arc.states[index])).norm())
    }

    fn honest_start(&self, _: &ReferenceArc) -> f64 {
        0.0
    }

    fn why_off_orbit(&self, _: &ReferenceArc, _: usize, _: &State, _: bool) -> Option<&'static str> {
        None
    }

    /// `v_infinity_km_s` and C3 are osculating. Deep in the field, the true excess speed can be over 1 % from them.
    fn warning(&self, Problem { parameters, body, state, .. }: &Problem) -> Option<String> {
        let of_speed = parameters.numbers.v_infinity_km_s.map(|speed| ("v_infinity_km_s", speed, speed));
        let (key, value, given) =
            of_speed.or(parameters.numbers.c3_km2_s2.map(|c3| ("c3_km2_s2", c3, c3.sqrt())))?;
        let true_speed = (2.0 * state.zonal_problem_energy_km2_s2(body)).sqrt();
        ((true_speed - given).abs() > 0.01 * given.min(true_speed)).then(|| {
let (speed, value) = (rounded(true_speed, 4), rounded(value, 12));
        format!("the true excess speed is {speed} km/s: `{key} = {value}` is that of the two-body hyperbola which osculates at t = 0")
    })
    }
}
