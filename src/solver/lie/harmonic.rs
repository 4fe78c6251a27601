//! A real series written with sines and cosines, which halves its terms.

use std::collections::BTreeMap;

use super::series::{Rational, Series, scaled};

/// e^(l + 2b) f^m times the cosine or sine of l f + k θ, where z = e exp(if) and l = `z_power`. It is divided by d^`over_d`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Harmonic {
    pub m: i8,
    pub k: i8,
    /// Never negative.
    pub z_power: i8,
    pub b: i8,
    pub sine: bool,
    pub over_d: i8,
}

/// Each harmonic with its coefficient, a polynomial in c or s as (power, rational) in rising powers.
pub(super) fn harmonics(series: &Series) -> BTreeMap<Harmonic, Vec<(i8, Rational)>> {
    let mut result = BTreeMap::<_, Vec<_>>::new();
    for (term, q) in series.terms() {
        let z_power = term.a.strict_sub(term.b);
        // A term and its conjugate add up to 2q cos φ, or for iq to −2q sin φ.
        let weight = match ((z_power, term.k).cmp(&(0, 0)), term.i) {
            (std::cmp::Ordering::Less, _) => continue,
            (std::cmp::Ordering::Equal, _) => 1,
            (_, 0) => 2,
            _ => -2,
        };
        let harmonic =
            Harmonic { m: term.m, k: term.k, z_power, b: term.b, sine: term.i == 1, over_d: term.l };
        result.entry(harmonic).or_default().push((term.j, scaled(q, weight, 1).reduced()));
    }
    result
}
