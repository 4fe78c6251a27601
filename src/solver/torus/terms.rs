//! The series of an orbit, in the form in which users get it.

use std::collections::BTreeMap;

use super::series::FourierSeries;
use super::source::Solution;
use super::unknowns::{A, B, P_AND_TIME, ZETA};
use crate::arithmetic::Complex;

/// The elements of one orbit as Fourier series in φ₁ = (1 + δ_ζ) τ and φ₂ = (1 + δ_a + δ_b) τ, from [`Torus::series`](super::Torus::series).
///
/// The manual's page on `torus` defines the symbols.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TorusSeries {
    /// δ_ζ.
    pub delta_zeta: f64,
    /// δ_a.
    pub delta_a: f64,
    /// δ_b.
    pub delta_b: f64,
    /// The mean rate of the time element, in seconds for each radian of τ.
    pub time_rate_s: f64,
    /// The terms of each element in turn, in the order of j and then of k.
    pub terms: Vec<TorusTerm>,
}

/// The term (`re` + i `im`) exp(i (`j` φ₁ + `k` φ₂)) of an `element`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TorusTerm {
    /// The element whose series has the term.
    pub element: TorusElement,
    /// The harmonic of φ₁.
    pub j: isize,
    /// The harmonic of φ₂.
    pub k: isize,
    /// The real part of the coefficient.
    pub re: f64,
    /// The imaginary part of the coefficient.
    pub im: f64,
}

/// An element that has a series. The last two are real, so their terms (j, k) and (−j, −k) are conjugate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum TorusElement {
    /// ζ, whose size is the eccentricity.
    Zeta,
    /// a, whose size is cos(I/2).
    A,
    /// b, whose size is sin(I/2).
    B,
    /// The semi-latus rectum p = κ²/μ, in km.
    P,
    /// The change of the time element since the start, less its mean rate times τ, in seconds.
    Time,
}

impl TorusElement {
    /// The element's name in tables: `zeta`, `a`, `b`, `p_km` or `time_s`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Zeta => "zeta",
            Self::A => "a",
            Self::B => "b",
            Self::P => "p_km",
            Self::Time => "time_s",
        }
    }
}

/// Each term of a `series`, the constant one included.
fn with_mean(series: &FourierSeries) -> impl Iterator<Item = (isize, isize, Complex<f64>)> {
    series.periodic_terms().chain([(0, 0, series.mean)])
}

impl TorusSeries {
    pub(super) fn new(solution: &Solution) -> Self {
        let Solution { series, units, deltas, time_rate_s, .. } = solution;
        let mut sums = BTreeMap::new();
        let mut add = |element: TorusElement, j: isize, k: isize, term: Complex<f64>| {
            let sum = sums.entry((element, j, k)).or_insert(Complex::ZERO);
            *sum = *sum + term;
        };
        for (element, unknown) in [(TorusElement::Zeta, ZETA), (TorusElement::A, A), (TorusElement::B, B)] {
            with_mean(&series[unknown]).for_each(|(j, k, term)| add(element, j, k, term));
        }

        // Re X = (X + conj X)/2, and Im X = Re(−iX).
        for (j, k, term) in with_mean(&series[P_AND_TIME]) {
            let of_p = term.scaled(0.5 * units.p_km);
            let of_time = term.times_i().scaled(-0.5 * units.time_s);
            for (element, half) in [(TorusElement::P, of_p), (TorusElement::Time, of_time)] {
                add(element, j, k, half);
                add(element, -j, -k, half.conj());
            }
        }
        add(TorusElement::P, 0, 0, Complex { re: units.p_km, im: 0.0 });

        let terms = sums.into_iter().filter(|(_, sum)| !sum.is_zero());
        Self {
            delta_zeta: deltas[ZETA],
            delta_a: deltas[A],
            delta_b: deltas[B],
            time_rate_s: *time_rate_s,
            terms: terms
                .map(|((element, j, k), Complex { re, im })| TorusTerm { element, j, k, re, im })
                .collect(),
        }
    }
}
