//! Sixteen numbers in memory, which any set of instructions takes in whole chunks of lanes.

use std::ops::Range;

use pulp::Simd;

use super::{Complex, Lanes, Real};

/// Some of the numbers of a [`Row`], or with AVX-512 all of them.
pub(crate) type RowLanes<S> = Lanes<S, 2>;

/// The numbers of the chunks in which these instructions take a [`Row`].
#[inline(always)]
pub(crate) fn chunks<S: Simd>() -> Range<usize> {
    0..Row::LENGTH / RowLanes::<S>::COUNT
}

/// Sixteen numbers, aligned to a cache line.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(crate) struct Row(pub [f64; Row::LENGTH]);

impl Row {
    pub const LENGTH: usize = 16;
    pub const ZERO: Self = Self([0.0; Self::LENGTH]);

    /// The lanes of one of the [`chunks`].
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S, chunk: usize) -> RowLanes<S> {
        RowLanes::load(simd, &self.0[chunk * RowLanes::<S>::COUNT..][..RowLanes::<S>::COUNT])
    }

    /// Writes the `lanes` of one of the [`chunks`].
    #[inline(always)]
    pub fn store<S: Simd>(&mut self, chunk: usize, lanes: RowLanes<S>) {
        lanes.store(&mut self.0[chunk * RowLanes::<S>::COUNT..][..RowLanes::<S>::COUNT]);
    }

    /// Adds the `lanes` to one of the [`chunks`].
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, simd: S, chunk: usize, lanes: RowLanes<S>) {
        self.store(chunk, self.load(simd, chunk) + lanes);
    }

    /// The sum of the numbers. A long sum that is gathered in a row has the same bits with any instructions.
    #[inline(always)]
    pub fn sum(&self) -> f64 {
        self.0.iter().sum()
    }

    /// The polynomial in `x` that has these coefficients, from the constant on.
    #[inline(always)]
    pub fn polynomial<T: Real>(&self, x: T) -> T {
        // Horner's rule for the even and the odd powers apart, which halves the chain of dependent operations.
        let x2 = x * x;
        let mut even = x.constant(self.0[Self::LENGTH - 2]);
        let mut odd = x.constant(self.0[Self::LENGTH - 1]);
        for pair in (0..Self::LENGTH / 2 - 1).rev() {
            even = even.mul_add(x2, self.0[2 * pair]);
            odd = odd.mul_add(x2, self.0[2 * pair + 1]);
        }
        odd.mul_add(x, even)
    }
}

impl Complex<Row> {
    pub const ZEROS: Self = Self { re: Row::ZERO, im: Row::ZERO };

    /// The lanes of one of the [`chunks`].
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S, chunk: usize) -> Complex<RowLanes<S>> {
        Complex { re: self.re.load(simd, chunk), im: self.im.load(simd, chunk) }
    }

    /// Writes the `lanes` of one of the [`chunks`].
    #[inline(always)]
    pub fn store<S: Simd>(&mut self, chunk: usize, lanes: Complex<RowLanes<S>>) {
        self.re.store(chunk, lanes.re);
        self.im.store(chunk, lanes.im);
    }
}
