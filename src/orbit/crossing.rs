//! Where and when a two-body conic crosses a sphere about the body, such as its sphere of influence.

use std::f64::consts::TAU;

use super::conic::{Conic, Conics, starting_branch};
use super::{Body, Elements, Error, PolarNodal, State, finite};

/// A radius this near to an apsis, as a fraction of it, is taken for that apsis.
const SLACK: f64 = 1e-13;

/// Radii this near to each other, as a fraction of them, may be one radius that was rounded in two ways.
const NEARBY: f64 = 10.0 * SLACK;

/// The key of a case file that ends an arc at a radius.
const END_KEY: &str = "end_radius_km";

/// The motion at a radius, on the way out from periapsis.
pub(super) struct Outbound {
    /// The radial velocity.
    pub p_r: f64,
    /// The true anomaly.
    pub f: f64,
}

/// The motion at the radius `r`, on the way out from the periapsis `q`. An error calls the radius `name`.
pub(super) fn outbound_at(
    body: &Body,
    q: f64,
    e_minus_one: f64,
    name: &'static str,
    r: f64,
) -> Result<Outbound, Error> {
    let e_plus_one = 2.0 + e_minus_one;
    let above = finite(name, r)? - q;
    // w = 1 + e + (e − 1) r/q is 0 at apoapsis.
    let w = e_plus_one + e_minus_one * r / q;
    if above < -SLACK * q || w < -SLACK {
        let apsis = if above < 0.0 { "periapsis" } else { "apoapsis" };
        let radius = if above < 0.0 { q } else { -q * e_plus_one / e_minus_one };
        let reason = format!(
            "`{name}` is {r}, but the osculating orbit never gets there: its {apsis} is {radius:.3} km from the centre"
        );
        return Err(Error::degenerate(name, reason));
    }

    let above = above.max(0.0);
    let w = w.max(0.0);
    Ok(Outbound {
        // r² p_r² = μ (r − q) w
        p_r: (body.mu_km3_s2() * above * w).sqrt() / r,
        // tan²(f/2) = (1 + e)(r − q)/(q w)
        f: 2.0 * (e_plus_one * above).sqrt().atan2((q * w).sqrt()),
    })
}

/// The two-body conic that osculates at a state.
struct ConicThroughState {
    conic: Conic<f64>,
    periapsis_km: f64,
    e_minus_one: f64,
    /// The mean anomaly of the state.
    mean_anomaly: f64,
}

impl ConicThroughState {
    fn new(body: &Body, state: &State) -> Result<Self, Error> {
        let polar = PolarNodal::from_cartesian(state)?;
        let energy = state.kepler_energy_km2_s2(body);
        let momentum = polar.momentum.total_km2_s();
        let periapsis_km = Elements::from_polar_nodal(body, &polar).periapsis_km;
        let conic = Conic::new(body, energy, momentum, momentum * momentum, Conics::All);
        let p_r = polar.radial_velocity_km_s;
        let (_, mean_anomaly, _) = conic.locate(body, polar.radius_km, p_r, starting_branch(p_r));
        // e − 1 = 2Eq/μ
        let e_minus_one = 2.0 * energy * periapsis_km / body.mu_km3_s2();
        Ok(Self { conic, periapsis_km, e_minus_one, mean_anomaly })
    }

    /// The mean anomaly at which the conic is outbound at `radius_km`.
    fn mean_anomaly_at(&self, body: &Body, radius_km: f64) -> Result<f64, Error> {
        let Outbound { p_r, .. } =
            outbound_at(body, self.periapsis_km, self.e_minus_one, END_KEY, radius_km)?;
        let (_, mean_anomaly, _) = self.conic.locate(body, radius_km, p_r, starting_branch(p_r));
        Ok(mean_anomaly)
    }

    /// How far the rounding of `radius_km` can move the mean anomaly of its `crossing`. Near an apsis that is far,
    /// since the distance hardly changes. `None` on a circle, which reaches no radius nearby.
    fn blur_of_crossing(&self, body: &Body, radius_km: f64, crossing: f64) -> Option<f64> {
        let nearby =
            [1.0 - NEARBY, 1.0 + NEARBY].map(|factor| self.mean_anomaly_at(body, factor * radius_km));
        nearby.iter().flatten().map(|other| (other - crossing).abs()).reduce(f64::max)
    }
}

/// When the conic that osculates at `state` is outbound at `radius_km`, counted from that state.
///
/// An ellipse is there once in each revolution, and the first time later than `after_s` is taken.
/// A time that differs from `after_s` only by rounding is not later: an ellipse then takes the next, and a hyperbola gives `after_s` itself.
pub(crate) fn time_to_leave(body: &Body, state: &State, radius_km: f64, after_s: f64) -> Result<f64, Error> {
    let orbit = ConicThroughState::new(body, state)?;
    let Conic { n, is_ellipse, .. } = orbit.conic;
    let crossing = orbit.mean_anomaly_at(body, radius_km)?;
    let Some(blur_of_radius) = orbit.blur_of_crossing(body, radius_km, crossing) else {
        let reason =
            format!("the osculating orbit is a circle, so it never crosses `{END_KEY}`: give `revolutions`");
        return Err(Error::degenerate(END_KEY, reason));
    };
    let blur = blur_of_radius + SLACK * (orbit.mean_anomaly.abs() + n * after_s.abs());

    let angle = crossing - orbit.mean_anomaly;
    if is_ellipse {
        let turns = ((n * after_s + blur - angle) / TAU).floor() + 1.0;
        Ok((angle + turns * TAU) / n)
    } else if (angle - n * after_s).abs() <= blur {
        Ok(after_s)
    } else {
        Ok(angle / n)
    }
}

/// Where a conic is nearest to the centre, within a span of time.
pub(crate) struct LowestPoint {
    pub radius_km: f64,
    /// The time of the periapsis that is nearest to t = 0, whether the span holds it or not.
    pub periapsis_s: f64,
}

/// The lowest point of the conic that osculates at `state`, from `first_s` to `last_s` after it. Either may be infinite.
pub(crate) fn lowest_point(
    body: &Body,
    state: &State,
    first_s: f64,
    last_s: f64,
) -> Result<LowestPoint, Error> {
    let ConicThroughState { conic, periapsis_km, mean_anomaly, .. } = ConicThroughState::new(body, state)?;
    // The mean anomalies of the span, and of the first periapsis that it could hold.
    let first = mean_anomaly + conic.n * first_s;
    let last = mean_anomaly + conic.n * last_s;
    let next_periapsis = if conic.is_ellipse { TAU * (first / TAU).ceil() } else { 0.0 };
    let radius_km = if (first..=last).contains(&next_periapsis) {
        periapsis_km
    } else {
        conic.at_mean_anomaly(first).r.min(conic.at_mean_anomaly(last).r)
    };
    Ok(LowestPoint { radius_km, periapsis_s: -mean_anomaly / conic.n })
}
