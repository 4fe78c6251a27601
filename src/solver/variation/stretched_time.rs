//! A measure of time in which τ is nearly a polynomial over one panel, on any conic.
//!
//! As a function of t itself, τ is steep at pericentre and flat toward an asymptote. Its singularities are at about t = t₀ ± iT,
//! where T is the time in which the body passes the pericentre t₀. In w = asinh((t − t₀)/T) they are π/2 from the real axis,
//! whatever the eccentricity, and τ nears an asymptote exponentially.

use super::halving::EndTimes;
use crate::arithmetic::Real;
use crate::arithmetic::elementary::{asinh, plus_turns, sinh, turns};
use crate::solver::elements::osculating::OsculatingConic;
use crate::solver::elements::{ConicElements, OrbitConstants};

/// On each side of the pericentre, no more than this range of w is covered. Beyond it the search takes another round.
const LONGEST_RANGE: f64 = 5.0;

/// No |t − t₀|/T above this is covered. There τ is at its asymptote to 1e-7.
const FARTHEST: f64 = 1e7;

/// The w of a range of time, scaled to a *place* from −1 to 1.
pub(super) struct StretchedTime {
    /// t₀.
    pericentre_s: f64,
    /// T.
    passage_s: f64,
    middle_w: f64,
    half_width: f64,
}

/// asinh x.
#[inline(always)]
fn stretch<T: Real>(x: T) -> T {
    asinh(x.abs(), x.mul_add(x, 1.0).sqrt()).times_sign_of(x)
}

impl StretchedTime {
    /// Covers the times between these `ends`, over which the orbit is near the conic of these `elements`.
    #[inline(always)]
    pub fn new(constants: &OrbitConstants, elements: ConicElements<f64>, ends: EndTimes) -> Self {
        let conic = OsculatingConic::new(constants, elements);
        let passage_s = conic.mean_anomaly_of_passage() / constants.n;
        let pericentre_s = if constants.energy < 0.0 {
            let middle_s = 0.5 * (ends.near_s + ends.far_s);
            let m = conic.mean_anomaly(constants.instant(middle_s));
            middle_s - plus_turns(m, -turns(m)) / constants.n
        } else {
            -conic.mean_anomaly(constants.instant(0.0)) / constants.n
        };

        let near_w = stretch(((ends.near_s - pericentre_s) / passage_s).clamp(-FARTHEST, FARTHEST));
        let far_w = stretch(((ends.far_s - pericentre_s) / passage_s).clamp(-FARTHEST, FARTHEST));
        let lowest = near_w.min(far_w);
        let highest = near_w.max(far_w);
        let least = lowest.max(highest.min(0.0) - LONGEST_RANGE);
        let most = highest.min(lowest.max(0.0) + LONGEST_RANGE);
        Self { pericentre_s, passage_s, middle_w: 0.5 * (least + most), half_width: 0.5 * (most - least) }
    }

    /// The place of the time `t`, or the nearer end if `t` is not covered.
    #[inline(always)]
    pub fn place_of<T: Real>(&self, t: T) -> T {
        let w = stretch((t - self.pericentre_s) * self.passage_s.recip());
        ((w - self.middle_w) * self.half_width.recip()).min(1.0).max(-1.0)
    }

    /// The time at a `place`.
    #[inline(always)]
    pub fn time_at<T: Real>(&self, place: T) -> T {
        sinh(place.mul_add(self.half_width, self.middle_w)).mul_add(self.passage_s, self.pericentre_s)
    }
}
