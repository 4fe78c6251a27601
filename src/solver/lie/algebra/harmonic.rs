//! A real series written with sines and cosines, which halves its terms.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::series::{PoissonSeries, Rational, scaled};

/// e^(l + 2b) f^m times the cosine or sine of l f + k θ, where z = e exp(if) and l = `z_power`. It is divided by d^`over_d`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::solver::lie) struct Harmonic {
    /// The power of f.
    pub m: i8,
    /// The multiple of θ in the angle.
    pub k: i8,
    /// The multiple l of f in the angle. It is never negative.
    pub z_power: i8,
    /// The power of z z̄ = e².
    pub b: i8,
    pub is_sine: bool,
    /// The power of 1/d.
    pub over_d: i8,
}

/// Each harmonic with its coefficient, a polynomial in c or s as (power, rational) in rising powers.
pub(in crate::solver::lie) fn harmonics(series: &PoissonSeries) -> BTreeMap<Harmonic, Vec<(i8, Rational)>> {
    let mut result = BTreeMap::<_, Vec<_>>::new();
    for (term, q) in series.terms() {
        let z_power = term.a.strict_sub(term.b);
        let is_sine = term.i == 1;
        // A term and its conjugate add up to 2q cos φ, or for iq to −2q sin φ. The one with the positive angle stands for both.
        let weight = match (z_power, term.k).cmp(&(0, 0)) {
            Ordering::Less => continue,
            Ordering::Equal => 1,
            Ordering::Greater if is_sine => -2,
            Ordering::Greater => 2,
        };
        let harmonic = Harmonic { m: term.m, k: term.k, z_power, b: term.b, is_sine, over_d: term.l };
        result.entry(harmonic).or_default().push((term.j, scaled(q, weight, 1).reduced()));
    }
    result
}
