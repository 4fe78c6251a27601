//! Floría's constants as slow variables, and what stays constant along an orbit.
//!
//! With the potential U = (μ/r) Σ Jₙ (Rₑ/r)ⁿ Pₙ(ξ), the energy K is constant, and κ² = Θ² + 2r²U makes the radial motion
//! the paper's conic at every instant. Here p = κ²/μ, z = x + iy = p/r − 1 + iκR/μ and q = 1 + x. The anomaly τ has
//! dτ = κ dt/r², and is 0 at the start.
//!
//! `rates.rs` says how the elements vary, and `osculating.rs` converts them from and to a state. `search.rs` finds the state at a time
//! from any source of them: the quadratures of `variation`, or the Fourier series of `torus`.

pub(super) mod osculating;
pub(super) mod rates;
pub(super) mod search;

use crate::arithmetic::{Complex, Real};
use crate::orbit::Body;
use crate::orbit::conic::Conic;

/// The slow variables. Each changes by O(J2) in a radian.
#[derive(Clone, Copy, Debug)]
pub(super) struct SlowElements<T> {
    /// p = κ²/μ.
    pub p: T,
    /// Z = z e^{−iτ}. Its argument is −ϖ, where ϖ is the τ of pericentre.
    pub z: Complex<T>,
    /// The unit quaternion Q of the orbital frame, turned back by τ about its normal. The real part is first.
    pub frame: [T; 4],
    /// How much the [`TimeElement`] has changed since the start.
    pub time: T,
}

/// The [`SlowElements`] that give the conic and the place on it, which are all but the frame.
#[derive(Clone, Copy, Debug)]
pub(super) struct ConicElements<T> {
    pub p: T,
    pub z: Complex<T>,
    pub time: T,
    /// ϖ, to better than half a turn. Z alone does not tell its whole turns.
    pub rough_apse: T,
}

/// How many numbers the [`SlowElements`] are.
pub(super) const ELEMENT_COUNT: usize = 8;

/// How many numbers of the [`SlowElements`] the rates depend on: all but the time, which is the last.
pub(super) const COUPLED_COUNT: usize = ELEMENT_COUNT - 1;

impl<T: Copy> SlowElements<T> {
    #[inline(always)]
    pub fn from_array([p, re, im, w, x, y, z, time]: [T; ELEMENT_COUNT]) -> Self {
        Self { p, z: Complex { re, im }, frame: [w, x, y, z], time }
    }

    #[inline(always)]
    pub fn to_array(self) -> [T; ELEMENT_COUNT] {
        let Self { p, z: Complex { re, im }, frame: [w, x, y, z], time } = self;
        [p, re, im, w, x, y, z, time]
    }

    /// The elements of the conic, whose ϖ is near this `rough_apse`.
    #[inline(always)]
    pub fn of_conic(self, rough_apse: T) -> ConicElements<T> {
        ConicElements { p: self.p, z: self.z, time: self.time, rough_apse }
    }
}

impl ConicElements<f64> {
    /// A copy of the elements in every lane of `like`.
    #[inline(always)]
    pub fn in_lanes<T: Real>(self, like: T) -> ConicElements<T> {
        ConicElements {
            p: like.constant(self.p),
            z: self.z.in_lanes(like),
            time: like.constant(self.time),
            rough_apse: like.constant(self.rough_apse),
        }
    }
}

/// The element that ties the anomaly to the time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum TimeElement {
    /// The time of pericentre t₀, which has no meaning on a circle.
    Pericentre,
    /// σ = t₀ − ϖ/n, which has no meaning on a parabola.
    Epoch,
}

/// What does not vary along an orbit.
#[derive(Clone, Copy, Debug)]
pub(super) struct OrbitConstants<'a> {
    pub body: &'a Body,
    /// The energy K in the whole field.
    pub energy: f64,
    /// The mean motion n = |2K|^(3/2)/μ.
    pub n: f64,
    /// The conic at the start. Every later one has its size and its mean motion.
    pub first_conic: Conic<f64>,
    /// ϖ at the start.
    pub first_apse: f64,
    pub time_element: TimeElement,
    /// −n times the time element at the start.
    pub phase: f64,
}

impl OrbitConstants<'_> {
    /// The time `t`, with no turns taken out.
    #[inline(always)]
    pub fn instant<T: Real>(&self, t: T) -> Instant<T> {
        // Near the pericentre the phase and nt nearly cancel, so their sum is formed with a single rounding.
        Instant { t, turns: t.constant(0.0), uniform_anomaly: t.mul_add(self.n, self.phase) }
    }
}

/// A time, as the conics take it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Instant<T> {
    pub t: T,
    /// How many whole turns are taken out of τ and of the mean anomaly, so that those keep their digits far from the start.
    pub turns: T,
    /// The phase plus nt, less those turns. The elements add the rest of the mean anomaly.
    pub uniform_anomaly: T,
}
