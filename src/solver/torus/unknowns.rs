//! The functions of φ₁ and φ₂ that are solved for, and their rates G.
//!
//! The quaternion w + xi + yj + zk of the orbital frame is written as A = w + iz and B = x − iy. Three small frequencies take out all that grows:
//!
//! ```text
//! z = ζ exp(iφ₁)        A = a exp(i (1/2 + δ_a) τ)        B = b exp(i (1/2 + δ_b) τ)        φ₁ = (1 + δ_ζ) τ        φ₂ = (1 + δ_a + δ_b) τ
//! ```
//!
//! Then ζ, a, b and p are periodic in φ₁ and φ₂, and each has dX/dτ = G_X − i δ_X X. The time element is periodic but for its mean rate times τ.

use crate::arithmetic::{Complex, Real};
use crate::solver::elements::{OrbitConstants, SlowElements};

/// How many complex unknowns there are.
pub(super) const COUNT: usize = 4;

/// Something for each unknown, at the four places below.
pub(super) type Each<T> = [T; COUNT];

pub(super) const ZETA: usize = 0;
pub(super) const A: usize = 1;
pub(super) const B: usize = 2;
/// Two real functions share one series. The real part is the change of p since the start, and the imaginary part that of the time element.
/// Each is in its [unit](Units), and their δ is 0.
pub(super) const P_AND_TIME: usize = 3;

/// The frequencies δ are known to this share of their [size](size_of_deltas).
pub(super) const ROUNDING_OF_DELTAS: f64 = 1e-14;

/// |δ_ζ| + |δ_a| + |δ_b|, which is about the strength of the perturbation.
pub(super) fn size_of_deltas(deltas: &Each<f64>) -> f64 {
    deltas.iter().map(|delta| delta.abs()).sum()
}

/// The units of p and of the time, in which a change of 1 moves the body by about its distance.
#[derive(Clone, Copy, Debug)]
pub(super) struct Units {
    /// p at the start.
    pub p_km: f64,
    /// dt/dτ at pericentre.
    pub time_s: f64,
}

impl Units {
    /// The units of the orbit that has these `constants` and this `start`.
    pub fn new(constants: &OrbitConstants, start: &SlowElements<f64>) -> Self {
        let p = start.p;
        // dt/dτ = √(p³/μ)/(1 + e)²
        let time_s = p * (p / constants.body.mu_km3_s2()).sqrt() / (1.0 + start.z.norm()).squared();
        Self { p_km: p, time_s }
    }

    /// p, from the unknown at [`P_AND_TIME`].
    #[inline(always)]
    pub fn p<T: Real>(self, p_and_time: Complex<T>) -> T {
        p_and_time.re.mul_add(self.p_km, self.p_km)
    }
}

/// The unknowns at φ₁ = φ₂ = 0, where the orbit has its `start`.
pub(super) fn at_start(start: &SlowElements<f64>) -> Each<Complex<f64>> {
    let [a, b] = as_pair(start.frame);
    [start.z, a, b, Complex::ZERO]
}

/// The A and B of a quaternion.
#[inline(always)]
fn as_pair<T: Real>([w, x, y, z]: [T; 4]) -> [Complex<T>; 2] {
    [Complex { re: w, im: z }, Complex { re: x, im: -y }]
}

/// The quaternion that has this A and B.
#[inline(always)]
pub(super) fn as_quaternion<T: Real>(a: Complex<T>, b: Complex<T>) -> [T; 4] {
    [a.re, b.re, -b.im, a.im]
}

/// The G of each unknown, where they have these `values` and the angles have these exponentials.
#[inline(always)]
pub(super) fn rates<T: Real>(
    constants: &OrbitConstants,
    units: Units,
    values: Each<Complex<T>>,
    exp_i_phi1: Complex<T>,
    exp_i_phi2: Complex<T>,
) -> Each<Complex<T>> {
    let [zeta, a, b, p_and_time] = values;
    // The field is the same at every longitude. So this point has the rates of the slow elements at τ = φ₂
    // whose frame is (a, b), and whose Z is z exp(−iφ₂).
    let turn = exp_i_phi1 * exp_i_phi2.conj();
    let elements = SlowElements {
        p: units.p(p_and_time),
        z: zeta * turn,
        frame: as_quaternion(a, b),
        time: p_and_time.im,
    };
    let rates = constants.rates(&elements, exp_i_phi2, true).rates;

    let [of_a, of_b] = as_pair(rates.frame);
    let of_p_and_time = Complex { re: rates.p * units.p_km.recip(), im: rates.time * units.time_s.recip() };
    [rates.z * turn.conj(), of_a, of_b, of_p_and_time]
}
