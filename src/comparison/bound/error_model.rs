//! How errors grow over the revolutions of a bound orbit, and how its time is measured.
//!
//! An error of the energy changes the period. So it moves the body along its track in proportion to the time flown, and soon outgrows all others.

use std::f64::consts::TAU;

use super::ellipse::Ellipse;
use super::{drift, laps, plausible, probes};
use crate::case::Problem;
use crate::comparison::scoring::{
    ErrorModel, OrbitSetup, Part, ReferenceArc, Scale, StateRounding, two_body,
};
use crate::orbit::{State, Vector3};
use crate::sequence::{argmin, min_max};

pub(in crate::comparison) struct BoundErrorModel;

/// 1 from half a revolution on, and falling fast below that. A shorter arc is more like a flyby.
fn returned(t: f64, period: f64) -> f64 {
    (2.0 * t / period).powi(2).min(1.0)
}

/// Dop853's error in the energy after so many `revolutions`, in units of its error over one passage.
///
/// Its roundings add up as a random walk, which is the second term. Its energy also drifts by a steady 1.3e-16 v² a revolution on
/// a circle, and by less on an eccentric orbit. That drift does not depend on the steps, so the difference of two runs
/// cannot show it. The third term allows for twice the measured drift.
fn built_up(revolutions: f64, e: f64) -> f64 {
    1.0 + 0.5 * revolutions.sqrt() + 0.3 * revolutions * (1.0 - e).max(0.0).sqrt()
}

impl ErrorModel for BoundErrorModel {
    fn scale(&self, arc: &ReferenceArc) -> Scale {
        let ellipse = Ellipse::new(&arc.body, &arc.start);
        let (speed, circular, period) =
            (arc.nearest.1.velocity_km_s.norm(), ellipse.circular_speed(), ellipse.period_s());
        let start_km = arc.start.position_km.norm();
        let mut scale = Scale { start_km, length_km: start_km, energy_drift_km: 0.0, speed_km_s: speed };
        for (t, state) in arc.samples() {
            let (r, v) = (state.position_km.norm(), state.velocity_km_s.norm());
            // An error v_p² of the energy moves a sample by v_p² t/v, as on a flyby. It also changes the period by 3 v_p²/(na)².
            let lead = 3.0 * returned(t, period) / (circular * circular)
                * built_up(t.abs() / period, ellipse.eccentricity());
            let drift_km = speed * speed * t.abs() * (lead * v + 1.0 / v.max(circular));
            scale.length_km = scale.length_km.max(r).max(v * t.abs());
            scale.energy_drift_km = scale.energy_drift_km.max(drift_km);
            scale.speed_km_s =
                scale.speed_km_s.max(0.1 * drift_km * arc.body.mu_km3_s2() / (r * r * v.max(circular)));
        }
        scale
    }

    fn rounding(&self, arc: &ReferenceArc, t: f64, state: &State) -> StateRounding {
        // The maps change the energy by about the zonals' potential, and near the parabola the rounding of that is the larger.
        let (period, r) = (arc.period_s.unwrap_or(f64::INFINITY), arc.lowest_km());
        let share = arc.body.epsilon_radius2_km2().abs() / (r * r);
        let axis_km = (arc.body.mu_km3_s2() * (period / TAU).powi(2)).cbrt();
        let gain = if period.is_finite() { 2.0 * share * axis_km / r * returned(t, period) } else { 0.0 };
        // The mean motion takes fewer operations than a position, and rounds half as much.
        let path_km = 0.5 * state.velocity_km_s.norm() * t.abs() * (1.0 + gain);
        StateRounding::new(&arc.body, state, arc.scale.start_km.max(state.position_km.norm()) + path_km)
    }

    fn shared_error_km(&self, _: &ReferenceArc) -> f64 {
        0.0
    }

    fn sensitive_times(&self, arc: &ReferenceArc) -> Vec<f64> {
        // A lead moves the position by the speed times it, and the velocity by gravity times it.
        let peak = |rate: fn(&State) -> f64| {
            arc.times[argmin(arc.times.len(), |index| -arc.times[index].abs() * rate(&arc.states[index]))]
        };
        let (first, last) = min_max(&arc.times);
        vec![
            first,
            last,
            peak(|state| state.velocity_km_s.norm()),
            peak(|state| state.position_km.norm_squared().recip()),
        ]
    }

    /// Within a revolution it blends a flyby's asinh(t v_p/q) with a circle's nt, by the eccentricity.
    fn time_scales_until(&self, arc: &ReferenceArc, t: f64) -> f64 {
        let ellipse = Ellipse::new(&arc.body, &arc.start);
        let (e, n) = (ellipse.eccentricity(), ellipse.mean_motion());
        let quickness = ellipse.periapsis_speed() / ellipse.apsides_km()[0] / n;
        let within = |m: f64| e * (quickness * m).asinh() + (1.0 - e) * m;
        let m = ellipse.anomalies[0] + n * t;
        let whole = (m / TAU).round();
        within(m - TAU * whole) + 2.0 * whole * within(0.5 * TAU)
    }

    fn probes(&self, setup: &OrbitSetup) -> Vec<f64> {
        probes::times(setup)
    }

    fn undersampled(&self, arc: &ReferenceArc) -> Option<&'static str> {
        laps::undersampled(arc)
    }

    /// Up to there, the chord of an arc is within 1 % of its length.
    fn saturation_km(&self, problem: &Problem) -> f64 {
        0.4 * Ellipse::new(&problem.body, &problem.state).apsides_km()[0]
    }

    fn periapsis_s(&self, _: &ReferenceArc) -> Option<f64> {
        None
    }

    /// The least of all, since the orbit passes there in each revolution.
    fn time_shift(&self, arc: &ReferenceArc, position: &Vector3<f64>, t: f64) -> Option<f64> {
        let state = &arc.states[argmin(arc.times.len(), |index| (arc.times[index] - t).abs())];
        let ellipse = Ellipse::new(&arc.body, state);
        let wrapped = |m: f64| (m - TAU * (m / TAU).round()) / ellipse.mean_motion();
        let guesses: Vec<_> =
            ellipse.spread(32).map(|m| wrapped(m - ellipse.anomalies[0])).chain([0.0]).collect();
        let miss = |shift: f64| {
            two_body::state(&arc.body, state, shift)
                .map_or(f64::INFINITY, |then| (then.position_km - position).norm())
        };
        let shift = drift::lead(
            &arc.body,
            state,
            position,
            guesses[argmin(guesses.len(), |place| miss(guesses[place]))],
        )?;
        (miss(shift) < 0.01 * position.norm() && miss(shift) < 0.1 * miss(0.0)).then_some(shift)
    }

    fn honest_miss(&self, arc: &ReferenceArc, index: usize, part: Part) -> f64 {
        plausible::miss(arc, index, part)
    }

    /// A theory may take the osculating elements for its mean ones, and then it adds its short-period terms.
    fn honest_start(&self, arc: &ReferenceArc) -> f64 {
        2.5 * arc.small_parameter()
    }

    fn why_off_orbit(
        &self,
        arc: &ReferenceArc,
        index: usize,
        state: &State,
        has_velocity: bool,
    ) -> Option<&'static str> {
        plausible::why_off_orbit(arc, index, state, has_velocity)
    }

    fn warning(&self, _: &Problem) -> Option<String> {
        None
    }
}
