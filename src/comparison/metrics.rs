//! Flyby metrics: the closest approach and the outgoing asymptote.
//!
//! The closest approach is where r · v = 0. The asymptote is that of the osculating two-body
//! hyperbola at the arc's latest sample, if the motion is outward there. With S along it,
//! T = S × ẑ/|S × ẑ| and R = S × T; for S within 1e-6 rad of the pole, x̂ stands in for ẑ.
//! A theory's B is projected on the reference's T and R.

use serde::Serialize;

use super::baseline::Baseline;
use super::{Measured, extent, rising};
use crate::orbit::{Body, State, Vector3};
use crate::reference::{Error, closest_approach};
use crate::solver::Theory;

/// The rounding of a metric, relative to the numbers that it is formed from.
const ROUNDING: f64 = 2.0 * f64::EPSILON;

/// The reference's own metrics.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Geometry {
    pub closest_approach: Option<Approach>,
    pub outgoing_asymptote: Option<Outgoing>,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Approach {
    pub t_s: f64,
    pub radius_km: f64,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Outgoing {
    /// The time at which the hyperbola osculates.
    pub t_s: f64,
    pub direction: [f64; 3],
    pub v_infinity_km_s: f64,
    pub b_t_km: f64,
    pub b_r_km: f64,
    /// The axis to which T is perpendicular.
    pub pole: &'static str,
}

/// A theory's metrics minus the reference's. One that either lacks is absent.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct MetricErrors {
    pub closest_approach_time_s: Option<Measured>,
    pub closest_approach_radius_m: Option<Measured>,
    pub asymptote_direction_rad: Option<Measured>,
    pub v_infinity_m_s: Option<Measured>,
    pub b_t_m: Option<Measured>,
    pub b_r_m: Option<Measured>,
}

#[derive(Clone, Copy)]
struct Asymptote {
    s: Vector3<f64>,
    speed: f64,
    b: Vector3<f64>,
}

impl Asymptote {
    fn new(body: &Body, state: &State) -> Option<Self> {
        let (mu, h) = (body.mu_km3_s2(), state.angular_momentum_km2_s());
        let speed = (2.0 * state.kepler_energy_km2_s2(body)).sqrt();
        let e = state.velocity_km_s.cross(&h) / mu - state.position_km.normalize();
        // S = (v∞ h × e/μ − e)/e², and h = B × v∞ S.
        let s = (h.cross(&e) * (speed / mu) - e).normalize();
        let b = s.cross(&h) / speed;
        b.norm().is_finite().then_some(Self { s, speed, b })
    }

    /// T, R and the name of the pole.
    fn axes(&self) -> (Vector3<f64>, Vector3<f64>, &'static str) {
        let (pole, name) = if self.s.xy().norm() < 1e-6 { (Vector3::x(), "x") } else { (Vector3::z(), "z") };
        let t = self.s.cross(&pole).normalize();
        (t, self.s.cross(&t), name)
    }

    /// The angle to `other`, and its v∞ and B minus these, in rad, km/s and km.
    fn offset(&self, other: &Self) -> (f64, f64, Vector3<f64>) {
        (
            2.0 * (other.s - self.s).norm().atan2((other.s + self.s).norm()),
            other.speed - self.speed,
            other.b - self.b,
        )
    }
}

/// The reference's metrics with their floors, against which theories are measured.
pub(super) struct Yardstick {
    body: Body,
    time_scale: f64,
    last: f64,
    /// With the floors of its time and radius.
    approach: Option<(Approach, [f64; 2])>,
    /// With the floors of its direction, v∞ and B.
    asymptote: Option<(Asymptote, [f64; 3])>,
}

impl Yardstick {
    pub fn new(baseline: &Baseline) -> Result<Self, Error> {
        let (first, last) = extent(&baseline.times);
        let (body, time_scale) = (baseline.body, baseline.time_scale());
        let rate = |state: &State| state.position_km.normalize().dot(&state.velocity_km_s.normalize());

        // An arc that starts or ends at periapsis contains it, whichever way r · v rounds.
        let (t, nearest) = baseline.nearest;
        let mut approach = None;
        if rate(&nearest).abs() < 1e-12 + 4.0 * ROUNDING * t.abs() / time_scale
            && (first - t).max(t - last) < 1e-9 * time_scale
        {
            // `nearest` comes from the Taylor integrator, so only rounding limits it.
            let radius_km = nearest.position_km.norm();
            let floors = [
                ROUNDING * (t.abs() + time_scale) + 2.0 * rate(&nearest).abs() * time_scale,
                ROUNDING * radius_km,
            ];
            approach = Some((Approach { t_s: t, radius_km }, floors));
        }

        let (end, better) = (baseline.trajectory.state_at(last)?, baseline.second.state_at(last)?);
        let both =
            Asymptote::new(&body, &end).zip(Asymptote::new(&body, &better)).filter(|_| rate(&end) > 1e-12);
        let asymptote = both.map(|(own, better)| {
            let (angle, speed, b) = own.offset(&better);
            let (r, v) = (end.position_km.norm(), end.velocity_km_s.norm());
            // What a rounding of the end state does to v∞, to h, and through them to S and B.
            let (d_speed, d_h) = (ROUNDING * v * v / own.speed, ROUNDING * r * v);
            let d_b = (d_h + own.b.norm() * d_speed) / own.speed;
            let d_angle = ROUNDING + d_b / own.b.norm().max(body.mu_km3_s2() / own.speed.powi(2));
            (own, [angle + d_angle, speed.abs() + d_speed, b.norm() + d_b])
        });
        Ok(Self { body, time_scale, last, approach, asymptote })
    }

    /// The metrics, with times counted from `epoch` before the models' start.
    pub fn geometry(&self, epoch: f64) -> Geometry {
        Geometry {
            closest_approach: self
                .approach
                .map(|(approach, _)| Approach { t_s: approach.t_s + epoch, ..approach }),
            outgoing_asymptote: self.asymptote.map(|(asymptote, _)| {
                let (t, r, pole) = asymptote.axes();
                let (direction, b) = (asymptote.s.into(), asymptote.b);
                Outgoing {
                    t_s: self.last + epoch,
                    direction,
                    v_infinity_km_s: asymptote.speed,
                    b_t_km: b.dot(&t),
                    b_r_km: b.dot(&r),
                    pole,
                }
            }),
        }
    }

    pub fn of_theory(&self, theory: &dyn Theory) -> MetricErrors {
        let search = |t: f64| {
            let mut widths = (0..12).map(|power| self.time_scale * 4_f64.powi(power - 2));
            widths.find_map(|width| {
                closest_approach(|t| theory.state_at(t), t - width, t + width).ok().flatten()
            })
        };
        self.errors(
            self.approach.and_then(|(approach, _)| search(approach.t_s)),
            theory.state_at(self.last).ok(),
        )
    }

    /// For `states` at the times of `baseline`.
    ///
    /// Near periapsis their small difference from the reference is interpolated by a cubic. That
    /// needs four samples within half the time scale, else the closest approach is absent. Twice its
    /// distance from a quadratic's and a quartic's is added to the floors: either alone can vanish by chance.
    pub fn of_samples(&self, baseline: &Baseline, states: &[State]) -> MetricErrors {
        let times = &baseline.times;
        let near = self.approach.and_then(|(Approach { t_s: periapsis, .. }, _)| {
            let distance = |i: usize| (times[i] - periapsis).abs();
            let near = rising(times.len(), distance);
            (distance(*near.get(3)?) <= 0.5 * self.time_scale).then_some(near)
        });
        let approach = |points: usize| interpolated_approach(baseline, states, near.as_ref()?, points);
        let end = times.iter().position(|&t| t == self.last).map(|last| states[last]);
        let cubic = self.errors(approach(4), end);
        let others = [3, 5].map(|points| self.errors(approach(points), None));
        let widened = |of: fn(&MetricErrors) -> Option<Measured>| {
            let own = of(&cubic)?;
            let spread = others.iter().filter_map(of).map(|other| (other.value - own.value).abs());
            Some(Measured::new(own.value, own.floor + 2.0 * spread.reduce(f64::max)?))
        };
        MetricErrors {
            closest_approach_time_s: widened(|errors| errors.closest_approach_time_s),
            closest_approach_radius_m: widened(|errors| errors.closest_approach_radius_m),
            ..cubic
        }
    }

    fn errors(&self, approach: Option<(f64, State)>, end: Option<State>) -> MetricErrors {
        let measured = |value: f64, floor: f64| value.is_finite().then(|| Measured::new(value, floor));
        let mut errors = MetricErrors::default();
        if let Some(((own, [time, radius]), (t, state))) = self.approach.zip(approach) {
            errors.closest_approach_time_s = measured(t - own.t_s, time);
            errors.closest_approach_radius_m =
                measured(1e3 * (state.position_km.norm() - own.radius_km), 1e3 * radius);
        }
        // Where the latest sample is the start, no theory has had a flight in which to err.
        let end = end.filter(|_| self.last != 0.0);
        if let Some(((own, floors), other)) =
            self.asymptote.zip(end.and_then(|end| Asymptote::new(&self.body, &end)))
        {
            let ((angle, speed, b), (t, r, _)) = (own.offset(&other), own.axes());
            errors.asymptote_direction_rad = measured(angle, floors[0]);
            errors.v_infinity_m_s = measured(1e3 * speed, 1e3 * floors[1]);
            errors.b_t_m = measured(1e3 * b.dot(&t), 1e3 * floors[2]);
            errors.b_r_m = measured(1e3 * b.dot(&r), 1e3 * floors[2]);
        }
        errors
    }
}

/// From the first `points` of the four or more samples `nearest`, which rise in distance from periapsis.
fn interpolated_approach(
    baseline: &Baseline,
    states: &[State],
    nearest: &[usize],
    points: usize,
) -> Option<(f64, State)> {
    let (times, near) = (&baseline.times, nearest.get(..points)?);
    let (before, after) = extent(nearest[..4].iter().map(|&i| times[i]));
    let state_at = |t: f64| {
        let mut state = baseline.trajectory.state_at(t)?;
        for &i in near {
            let weight: f64 =
                near.iter().filter(|&&j| j != i).map(|&j| (t - times[j]) / (times[i] - times[j])).product();
            state.position_km += weight * (states[i].position_km - baseline.states[i].position_km);
            state.velocity_km_s += weight * (states[i].velocity_km_s - baseline.states[i].velocity_km_s);
        }
        Ok::<_, Error>(state)
    };
    closest_approach(state_at, before, after).ok().flatten()
}
