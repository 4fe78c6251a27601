//! How errors grow over the revolutions of a bound orbit, and how its time is measured.
//!
//! An error of the energy changes the period. So it moves the body along its track in proportion to the time flown, and soon outgrows all others.

use std::f64::consts::TAU;

use super::ellipse::Ellipse;
use super::lead::nearest_lead_s;
use super::{peaks, plausible, probes};
use crate::case::Problem;
use crate::comparison::scoring::{ErrorModel, OrbitSetup, ReferenceArc, Scale, StateRounding, two_body};
use crate::ephemeris::StateVector;
use crate::orbit::{State, Vector3};
use crate::sequence::{argmin, min_max};

/// The [`ErrorModel`] of a bound orbit.
pub(in crate::comparison) struct BoundErrorModel;

/// How much an error of the period matters after a time `t`: 1 from half a revolution on, and falling fast below that.
/// A shorter arc is more like a flyby.
fn period_weight(t: f64, period: f64) -> f64 {
    (2.0 * t / period).powi(2).min(1.0)
}

/// Dop853's error in the energy after so many `revolutions`, in units of its error over one passage.
///
/// Its roundings add up as a random walk, which is the second term. Its energy also drifts by a steady 1.3e-16 v² a revolution on
/// a circle, and by less on an eccentric orbit. That drift does not depend on the steps, so the difference of two runs
/// cannot show it. The third term allows for twice the measured drift.
fn energy_error_growth(revolutions: f64, e: f64) -> f64 {
    1.0 + 0.5 * revolutions.sqrt() + 0.3 * revolutions * (1.0 - e).max(0.0).sqrt()
}

impl ErrorModel for BoundErrorModel {
    fn scale(&self, arc: &ReferenceArc) -> Scale {
        let ellipse = Ellipse::new(&arc.body, &arc.start);
        let period_s = ellipse.period_s();
        let circular = ellipse.circular_speed();
        let (_, nearest) = &arc.nearest;
        let fastest = nearest.velocity_km_s.norm();
        let start_km = arc.start.position_km.norm();

        let mut scale = Scale { start_km, length_km: start_km, energy_drift_km: 0.0, speed_km_s: fastest };
        for (t, state) in arc.samples() {
            let r = state.position_km.norm();
            let v = state.velocity_km_s.norm();
            // An error v_p² of the energy moves a sample by v_p² t/v, as on a flyby. It also changes the period by 3 v_p²/(na)².
            let growth = energy_error_growth(t.abs() / period_s, ellipse.eccentricity());
            let period_change = 3.0 * period_weight(t, period_s) / (circular * circular) * growth;
            let drift_km = fastest * fastest * t.abs() * (period_change * v + 1.0 / v.max(circular));
            // Gravity changes the velocity during the time that such a drift stands for.
            let drift_km_s = 0.1 * drift_km * arc.body.mu_km3_s2() / (r * r * v.max(circular));

            scale.length_km = scale.length_km.max(r).max(v * t.abs());
            scale.energy_drift_km = scale.energy_drift_km.max(drift_km);
            scale.speed_km_s = scale.speed_km_s.max(drift_km_s);
        }
        scale
    }

    fn rounding(&self, arc: &ReferenceArc, t: f64, state: &State) -> StateRounding {
        // The maps change the energy by about the zonals' potential, and near the parabola the rounding of that is the larger.
        let gain = match arc.period_s {
            Some(period_s) if period_s.is_finite() => {
                let r = arc.lowest_km();
                let j2_share = arc.body.epsilon_radius2_km2().abs() / (r * r);
                let axis_km = (arc.body.mu_km3_s2() * (period_s / TAU).powi(2)).cbrt();
                2.0 * j2_share * axis_km / r * period_weight(t, period_s)
            }
            _ => 0.0,
        };
        // The mean motion takes fewer operations than a position, and rounds half as much.
        let path_km = 0.5 * state.velocity_km_s.norm() * t.abs() * (1.0 + gain);
        StateRounding::new(&arc.body, state, arc.scale.start_km.max(state.position_km.norm()) + path_km)
    }

    fn shared_error_km(&self, _: &ReferenceArc) -> f64 {
        0.0
    }

    fn sensitive_times(&self, arc: &ReferenceArc) -> Vec<f64> {
        // A lead moves the position by the speed times it, and the velocity by gravity times it.
        let time_of_peak = |rate: fn(&State) -> f64| {
            let peak = argmin(arc.times.len(), |index| -arc.times[index].abs() * rate(&arc.states[index]));
            arc.times[peak]
        };
        let of_position = time_of_peak(|state| state.velocity_km_s.norm());
        let of_velocity = time_of_peak(|state| state.position_km.norm_squared().recip());
        let (first, last) = min_max(&arc.times);
        vec![first, last, of_position, of_velocity]
    }

    /// Within a revolution it blends a flyby's asinh(t v_p/q) with a circle's nt, by the eccentricity.
    fn time_scales_until(&self, arc: &ReferenceArc, t: f64) -> f64 {
        let ellipse = Ellipse::new(&arc.body, &arc.start);
        let e = ellipse.eccentricity();
        let n = ellipse.mean_motion();
        // The angular speed at periapsis, in mean motions.
        let periapsis_rate = ellipse.periapsis_speed() / ellipse.periapsis_km() / n;
        let since_periapsis = |m: f64| e * (periapsis_rate * m).asinh() + (1.0 - e) * m;

        let mean_anomaly = ellipse.phase.mean_anomaly + n * t;
        let turns = (mean_anomaly / TAU).round();
        since_periapsis(mean_anomaly - TAU * turns) + 2.0 * turns * since_periapsis(0.5 * TAU)
    }

    fn probes(&self, setup: &OrbitSetup) -> Vec<f64> {
        probes::times(setup)
    }

    fn undersampled(&self, arc: &ReferenceArc) -> Option<&'static str> {
        peaks::undersampled(arc)
    }

    /// Up to 0.4 times the distance of periapsis, the chord of an arc is within 1 % of its length.
    fn saturation_km(&self, problem: &Problem) -> f64 {
        0.4 * Ellipse::new(&problem.body, &problem.state).periapsis_km()
    }

    fn periapsis_s(&self, _: &ReferenceArc) -> Option<f64> {
        None
    }

    /// The least of all such shifts, since the orbit passes there in each revolution.
    fn time_shift(&self, arc: &ReferenceArc, position: &Vector3<f64>, t: f64) -> Option<f64> {
        let sample = argmin(arc.times.len(), |index| (arc.times[index] - t).abs());
        let state = &arc.states[sample];
        let ellipse = Ellipse::new(&arc.body, state);
        let miss_km = |shift_s: f64| match two_body::state(&arc.body, state, shift_s) {
            Some(shifted) => (shifted.position_km - position).norm(),
            None => f64::INFINITY,
        };

        // Newton's method starts from the best of some shifts that go round the orbit, each within half a period.
        let shift_to = |mean_anomaly: f64| {
            let angle = mean_anomaly - ellipse.phase.mean_anomaly;
            (angle - TAU * (angle / TAU).round()) / ellipse.mean_motion()
        };
        let guesses: Vec<_> = ellipse.spread_mean_anomalies(32).map(shift_to).chain([0.0]).collect();
        let best_guess = guesses[argmin(guesses.len(), |index| miss_km(guesses[index]))];
        let shift_s = nearest_lead_s(&arc.body, state, position, best_guess)?;

        let shifted_km = miss_km(shift_s);
        let explains_miss = shifted_km < 0.01 * position.norm() && shifted_km < 0.1 * miss_km(0.0);
        explains_miss.then_some(shift_s)
    }

    fn honest_miss(&self, arc: &ReferenceArc, index: usize, vector: StateVector) -> f64 {
        plausible::largest_miss(arc, index, vector)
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
