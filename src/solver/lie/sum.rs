//! Adds up a table's five series, at one point or at one in each lane.
//!
//! Each term is a basis function times a polynomial in η and c². Those two are constant along an
//! orbit of the intermediary, so the three [`Summation`]s differ in when they evaluate the polynomials.

use super::powers::Powers;
use super::table::{BLOCK, Block, BlockCoefficients, EVEN, Five, SeriesTable, Term};
use super::workspace::Workspace;
use crate::arithmetic::{Complex, Real};

/// What the series are functions of.
pub(in crate::solver) struct Arguments<T> {
    pub eta: T,
    pub c2: T,
    pub z: Complex<T>,
    /// e^{iθ}.
    pub theta: Complex<T>,
}

/// A way to add up the series. All give the same numbers.
pub(in crate::solver) trait Summation<T> {
    fn sum(&mut self, table: &SeriesTable, arguments: &Arguments<T>) -> Five<T>;
    /// Its memory, which the zonal step borrows between two sums.
    fn workspace(&mut self) -> &mut Workspace<T>;
}

/// For one state: the polynomials of each block are evaluated as the block comes.
pub(in crate::solver) struct OneState(Workspace<f64>);

impl OneState {
    #[inline(always)]
    pub fn new() -> Self {
        Self(Workspace::new(0.0))
    }
}

impl Summation<f64> for OneState {
    #[inline(always)]
    fn sum(&mut self, table: &SeriesTable, arguments: &Arguments<f64>) -> Five<f64> {
        let mut totals = Totals::new(&mut self.0.powers, table, arguments);
        for block in &table.blocks {
            totals.add_block(block, &block_polynomials(block, arguments.eta, arguments.c2));
        }
        totals.series
    }

    #[inline(always)]
    fn workspace(&mut self) -> &mut Workspace<f64> {
        &mut self.0
    }
}

/// For many states of one orbit under one map: all polynomials are evaluated once, in advance.
pub(in crate::solver) struct OneOrbit<T> {
    coefficients: Vec<BlockCoefficients>,
    workspace: Workspace<T>,
}

impl<T: Real> OneOrbit<T> {
    #[inline(always)]
    pub(super) fn new(table: &SeriesTable, eta: f64, c2: f64, like: T) -> Self {
        let mut coefficients = Vec::with_capacity(table.blocks.len());
        for block in &table.blocks {
            coefficients.push(block_polynomials(block, eta, c2));
        }
        Self { coefficients, workspace: Workspace::new(like) }
    }
}

impl<T: Real> Summation<T> for OneOrbit<T> {
    #[inline(always)]
    fn sum(&mut self, table: &SeriesTable, arguments: &Arguments<T>) -> Five<T> {
        let mut totals = Totals::new(&mut self.workspace.powers, table, arguments);
        for (block, coefficients) in table.blocks.iter().zip(&self.coefficients) {
            totals.add_block(block, coefficients);
        }
        totals.series
    }

    #[inline(always)]
    fn workspace(&mut self) -> &mut Workspace<T> {
        &mut self.workspace
    }
}

/// For lanes that each hold a different orbit. A block's polynomials would not fit in the registers, so they
/// are evaluated term by term.
pub(in crate::solver) struct ManyOrbits<T>(Workspace<T>);

impl<T: Real> ManyOrbits<T> {
    #[inline(always)]
    pub fn new(like: T) -> Self {
        Self(Workspace::new(like))
    }
}

impl<T: Real> Summation<T> for ManyOrbits<T> {
    #[inline(always)]
    fn sum(&mut self, table: &SeriesTable, arguments: &Arguments<T>) -> Five<T> {
        let mut totals = Totals::new(&mut self.0.powers, table, arguments);
        for block in &table.blocks {
            for (place, term) in block.terms.iter().enumerate() {
                totals.add(term, polynomials(block, 5 * place, arguments.eta, arguments.c2));
            }
        }
        totals.series
    }

    #[inline(always)]
    fn workspace(&mut self) -> &mut Workspace<T> {
        &mut self.0
    }
}

/// The values at η and c² of `N` of a block's polynomials, from number `first` on.
#[inline(always)]
fn polynomials<T: Real, const N: usize>(block: &Block, first: usize, eta: T, c2: T) -> [T; N] {
    let mut values = [eta.constant(0.0); N];
    let mut eta_n = eta;
    for of_order in &block.orders {
        let mut monomial = eta_n;
        for of_monomial in of_order {
            for (value, coefficient) in values.iter_mut().zip(&of_monomial.0.as_flattened()[first..first + N])
            {
                *value = monomial.mul_add(*coefficient, *value);
            }
            monomial = monomial * c2;
        }
        eta_n = eta_n * eta;
    }
    values
}

/// All of a block's polynomials for one orbit. The compiler evaluates several at a time, in vector lanes.
#[inline(always)]
fn block_polynomials(block: &Block, eta: f64, c2: f64) -> BlockCoefficients {
    BlockCoefficients(bytemuck::cast(polynomials::<f64, { 5 * BLOCK }>(block, 0, eta, c2)))
}

/// The five sums so far.
struct Totals<'a, T> {
    series: Five<T>,
    powers: &'a Powers<T>,
    /// The parts of the last term's z^l e^{ikθ} f^m that are even and odd in time.
    even: T,
    odd: T,
}

impl<'a, T: Real> Totals<'a, T> {
    #[inline(always)]
    fn new(powers: &'a mut Powers<T>, table: &SeriesTable, arguments: &Arguments<T>) -> Self {
        powers.fill(&table.degrees, arguments.z, arguments.theta);
        let zero = arguments.eta.constant(0.0);
        Self { series: [zero; 5], powers, even: zero, odd: zero }
    }

    #[inline(always)]
    fn add(&mut self, term: &Term, coefficients: Five<T>) {
        let powers = self.powers;
        if term.is_new_harmonic {
            let harmonic = match (term.z_power, term.half_k) {
                (l, 0) => powers.z.get(l),
                (0, half_k) => powers.exp_2i_theta.get(half_k),
                (l, half_k) => powers.z.get(l) * powers.exp_2i_theta.get(half_k),
            };
            (self.even, self.odd) = (harmonic.re, harmonic.im);
            if term.m > 0 {
                // f is odd in time, so an odd power of it swaps the two parts.
                let f_m = powers.f.get(term.m);
                let (even, odd) =
                    if term.m % 2 == 0 { (harmonic.re, harmonic.im) } else { (harmonic.im, harmonic.re) };
                (self.even, self.odd) = (even * f_m, odd * f_m);
            }
        }
        let (mut even, mut odd) = (self.even, self.odd);
        if term.b != 0 {
            let e_2b = powers.e2.get(term.b);
            (even, odd) = (even * e_2b, odd * e_2b);
        }
        for q in 0..5 {
            // Many coefficients are zero. For a single number, a test would cost more than the product.
            if size_of::<T>() == size_of::<f64>() || term.is_used[q] {
                self.series[q] = coefficients[q].mul_add(if EVEN[q] { even } else { odd }, self.series[q]);
            }
        }
    }

    #[inline(always)]
    fn add_block(&mut self, block: &Block, coefficients: &BlockCoefficients) {
        let like = self.even;
        for (term, &[a, b, c, d, e]) in block.terms.iter().zip(&coefficients.0) {
            // `map` takes a closure, which would not be inlined.
            self.add(
                term,
                [like.constant(a), like.constant(b), like.constant(c), like.constant(d), like.constant(e)],
            );
        }
    }
}
