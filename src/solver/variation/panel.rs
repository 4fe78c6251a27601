//! The elements over one stretch of τ, a *panel*, as Legendre series.

#![expect(
    clippy::needless_range_loop,
    reason = "`zip` is not always inlined, and a call empties the vector registers"
)]

use pulp::{Arch, Simd, WithSimd};

use super::iteration::{Findings, Iteration};
use super::quadrature::{GAUSS, NODES, Row, apply, chunks, integrals};
use super::rates::{COUNT, Constants, Elements};
use crate::arithmetic::{Complex, Real};

/// The elements from τ = `from` to `from` + 2 `half`.
#[derive(Clone, Debug)]
pub(super) struct Panel<'a> {
    pub arch: Arch,
    pub constants: &'a Constants,
    pub from: f64,
    /// It is negative if the panel leads back in time.
    pub half: f64,
    pub start: Elements<f64>,
    /// About ϖ, with its whole turns.
    pub apse: f64,
    /// The size of its series' last terms, as a share of the orbit's size. It is infinite if the iteration has failed.
    pub tail: f64,
    /// What the iteration has found at the nodes.
    pub findings: Findings,
    /// The Legendre coefficients of each element's rate.
    series: [Row; COUNT],
}

impl WithSimd for &mut Panel<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let mut iteration =
            Iteration::new(simd, self.constants, self.start, self.from + self.half, self.half);
        let weights = self.weights();
        (self.tail, self.findings) = match iteration.run(&weights) {
            Some(findings) => (self.expand(simd, &iteration.rates, &weights), findings),
            None => (f64::INFINITY, Findings::default()),
        };
    }
}

impl<'a> Panel<'a> {
    /// One of no length, at τ = 0.
    #[inline]
    pub fn empty(arch: Arch, constants: &'a Constants, start: Elements<f64>) -> Self {
        let series = [Row::ZERO; COUNT];
        Self {
            arch,
            constants,
            from: 0.0,
            half: 0.0,
            start,
            apse: 0.0,
            tail: 0.0,
            findings: Findings::default(),
            series,
        }
    }

    /// Finds its series, from its start and its length.
    #[inline(never)]
    pub fn solve(&mut self) {
        self.arch.dispatch(self);
    }

    /// The half at its start, or that at its end. Each is solved from the outside in, since only a panel's ends are exact.
    pub fn halved(&self, is_at_start: bool) -> Self {
        let mut half = match is_at_start {
            true => Self { half: 0.5 * self.half, ..*self },
            false => Self { from: self.to(), half: -0.5 * self.half, start: self.end(), ..*self },
        };
        half.solve();
        half
    }

    /// Keeps the series of these `rates`, and gives its tail.
    #[inline(always)]
    fn expand<S: Simd>(&mut self, simd: S, rates: &[Row; COUNT], weights: &[f64; COUNT]) -> f64 {
        for chunk in chunks::<S>() {
            let series = apply::<S, COUNT, _>(simd, &GAUSS.to_legendre, rates, chunk);
            for index in 0..COUNT {
                self.series[index].store(chunk, series[index]);
            }
        }
        // Either of the last two terms may be 0 by symmetry. The integral of Pₖ is of the size 1/2k.
        let mut tail = 0.0;
        for index in 0..COUNT {
            let Row(series) = &self.series[index];
            tail += weights[index] * (series[NODES - 1].abs() + 0.25 * series[NODES - 2].abs());
        }
        if tail.is_finite() { tail / (2 * NODES) as f64 } else { f64::INFINITY }
    }

    /// For each element, about how far a rate of 1 over half the panel moves the body, as a share of its distance.
    #[inline(always)]
    fn weights(&self) -> [f64; COUNT] {
        let Elements { p, z, .. } = self.start;
        let (half, one_plus_e) = (self.half.abs(), 1.0 + z.re.mul_add(z.re, z.im * z.im).sqrt());
        // At pericentre dτ/dt = (1 + e)² √(μ/p³).
        let time = half * one_plus_e.squared() * (self.constants.body.mu_km3_s2() / p).sqrt() / p;
        let z = Complex { re: half / one_plus_e, im: half / one_plus_e };
        Elements { p: half / p, z, frame: [2.0 * half; 4], time }.to_array()
    }

    /// About the most that the elements change in a radian, as a share of the orbit's size.
    #[inline(always)]
    pub fn largest_rate(&self) -> f64 {
        let (weights, mut sum) = (self.weights(), 0.0);
        for index in 0..COUNT {
            let Row([constant, linear, quadratic, ..]) = self.series[index];
            sum += weights[index] * (constant.abs() + linear.abs() + quadratic.abs());
        }
        sum / self.half.abs()
    }

    /// The elements at τ, which is taken to be no more than a little outside the panel.
    #[inline(always)]
    pub fn at<T: Real>(&self, tau: T) -> Elements<T> {
        let x = (tau - self.from) * self.half.recip() - 1.0;
        let changes = integrals(&self.series, x.abs().if_less(1.01, x, x.constant(1.01).times_sign_of(x)));
        let (start, mut values) = (self.start.to_array(), changes);
        for index in 0..COUNT {
            values[index] = changes[index].mul_add(self.half, start[index]);
        }
        Elements::from_array(values)
    }

    /// The τ at which it ends.
    #[inline(always)]
    pub fn to(&self) -> f64 {
        self.from + 2.0 * self.half
    }

    /// The elements at its end. Over the whole panel only P₀ has an integral.
    #[inline(always)]
    pub fn end(&self) -> Elements<f64> {
        let mut values = self.start.to_array();
        for index in 0..COUNT {
            values[index] += 2.0 * self.half * self.series[index].0[0];
        }
        Elements::from_array(values)
    }
}
