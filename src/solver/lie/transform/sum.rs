//! Adds up a table's five series, at one point or at one in each lane.
//!
//! Each term is a basis function times a polynomial in η and c². Those two are constant along an
//! orbit of the intermediary, so the three [`Summation`]s differ in when they evaluate the polynomials.

use super::table::{
    BasisTerm, BlockCoefficients, IS_EVEN, PerSeries, SERIES_COUNT, SeriesTable, TERMS_PER_BLOCK, TermBlock,
};
use crate::arithmetic::{Complex, Real};
use crate::solver::lie::powers::Powers;
use crate::solver::lie::workspace::Workspace;

/// What the series are functions of.
pub(in crate::solver) struct MapArguments<T> {
    /// The small parameter η.
    pub eta: T,
    /// cos² I.
    pub c2: T,
    /// z = e exp(if).
    pub z: Complex<T>,
    /// e^{iθ}.
    pub theta: Complex<T>,
}

/// A way to add up the series. All give the same numbers.
pub(in crate::solver) trait Summation<T> {
    /// The value of each series of the `table`.
    fn sum(&mut self, table: &SeriesTable, arguments: &MapArguments<T>) -> PerSeries<T>;
    /// The summation's memory, which the zonal step borrows between two sums.
    fn workspace(&mut self) -> &mut Workspace<T>;
}

/// The summation for one state: the polynomials of each block are evaluated as the block comes.
pub(in crate::solver) struct OneState {
    workspace: Workspace<f64>,
}

impl OneState {
    #[inline(always)]
    pub fn new() -> Self {
        Self { workspace: Workspace::new(0.0) }
    }
}

impl Summation<f64> for OneState {
    #[inline(always)]
    fn sum(&mut self, table: &SeriesTable, arguments: &MapArguments<f64>) -> PerSeries<f64> {
        let mut sums = RunningSums::new(&mut self.workspace.powers, table, arguments);
        for block in &table.blocks {
            sums.add_block(block, &block_polynomials(block, arguments.eta, arguments.c2));
        }
        sums.series
    }

    #[inline(always)]
    fn workspace(&mut self) -> &mut Workspace<f64> {
        &mut self.workspace
    }
}

/// The summation for many states of one orbit under one map: all polynomials are evaluated once, in advance.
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
    fn sum(&mut self, table: &SeriesTable, arguments: &MapArguments<T>) -> PerSeries<T> {
        let mut sums = RunningSums::new(&mut self.workspace.powers, table, arguments);
        for (block, coefficients) in table.blocks.iter().zip(&self.coefficients) {
            sums.add_block(block, coefficients);
        }
        sums.series
    }

    #[inline(always)]
    fn workspace(&mut self) -> &mut Workspace<T> {
        &mut self.workspace
    }
}

/// The summation for lanes that each hold a different orbit. A block's polynomials would not fit in the registers, so they
/// are evaluated term by term.
pub(in crate::solver) struct ManyOrbits<T> {
    workspace: Workspace<T>,
}

impl<T: Real> ManyOrbits<T> {
    #[inline(always)]
    pub fn new(like: T) -> Self {
        Self { workspace: Workspace::new(like) }
    }
}

impl<T: Real> Summation<T> for ManyOrbits<T> {
    #[inline(always)]
    fn sum(&mut self, table: &SeriesTable, arguments: &MapArguments<T>) -> PerSeries<T> {
        let mut sums = RunningSums::new(&mut self.workspace.powers, table, arguments);
        for block in &table.blocks {
            for (place, term) in block.terms.iter().enumerate() {
                sums.add(term, polynomials(block, SERIES_COUNT * place, arguments.eta, arguments.c2));
            }
        }
        sums.series
    }

    #[inline(always)]
    fn workspace(&mut self) -> &mut Workspace<T> {
        &mut self.workspace
    }
}

/// The values at η and c² of `N` of a block's polynomials, from number `first` on.
#[inline(always)]
fn polynomials<T: Real, const N: usize>(block: &TermBlock, first: usize, eta: T, c2: T) -> [T; N] {
    let mut values = [eta.constant(0.0); N];
    let mut eta_n = eta;
    for of_order in &block.orders {
        let mut monomial = eta_n;
        for of_monomial in of_order {
            let coefficients = &of_monomial.0.as_flattened()[first..first + N];
            for (value, coefficient) in values.iter_mut().zip(coefficients) {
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
fn block_polynomials(block: &TermBlock, eta: f64, c2: f64) -> BlockCoefficients {
    BlockCoefficients(bytemuck::cast(polynomials::<f64, { SERIES_COUNT * TERMS_PER_BLOCK }>(
        block, 0, eta, c2,
    )))
}

/// The five sums so far.
struct RunningSums<'a, T> {
    series: PerSeries<T>,
    powers: &'a Powers<T>,
    /// The part of the last term's z^l e^{ikθ} f^m that is even in time.
    even: T,
    /// The part of the last term's z^l e^{ikθ} f^m that is odd in time.
    odd: T,
}

impl<'a, T: Real> RunningSums<'a, T> {
    #[inline(always)]
    fn new(powers: &'a mut Powers<T>, table: &SeriesTable, arguments: &MapArguments<T>) -> Self {
        powers.fill(&table.degrees, arguments.z, arguments.theta);
        let zero = arguments.eta.constant(0.0);
        Self { series: [zero; _], powers, even: zero, odd: zero }
    }

    /// Computes the two parts of the z^l e^{ikθ} f^m of a `term`.
    #[inline(always)]
    fn set_harmonic(&mut self, term: &BasisTerm) {
        let powers = self.powers;
        let harmonic = match (term.z_power, term.half_k) {
            (l, 0) => powers.z.get(l),
            (0, half_k) => powers.exp_2i_theta.get(half_k),
            (l, half_k) => powers.z.get(l) * powers.exp_2i_theta.get(half_k),
        };
        self.even = harmonic.re;
        self.odd = harmonic.im;
        if term.m > 0 {
            // f is odd in time, so an odd power of it swaps the two parts.
            let is_even_power = term.m % 2 == 0;
            let f_m = powers.f.get(term.m);
            self.even = f_m * if is_even_power { harmonic.re } else { harmonic.im };
            self.odd = f_m * if is_even_power { harmonic.im } else { harmonic.re };
        }
    }

    /// Adds one `term` to each series, with the values of its polynomials as `coefficients`.
    #[inline(always)]
    fn add(&mut self, term: &BasisTerm, coefficients: PerSeries<T>) {
        if term.is_new_harmonic {
            self.set_harmonic(term);
        }
        let mut even = self.even;
        let mut odd = self.odd;
        if term.b != 0 {
            let e_2b = self.powers.e2.get(term.b);
            even = even * e_2b;
            odd = odd * e_2b;
        }
        // Many coefficients are zero. For a single number, a test would cost more than the product.
        let is_single_number = size_of::<T>() == size_of::<f64>();
        for index in 0..SERIES_COUNT {
            if is_single_number || term.is_used[index] {
                let basis = if IS_EVEN[index] { even } else { odd };
                self.series[index] = coefficients[index].mul_add(basis, self.series[index]);
            }
        }
    }

    /// Adds every term of a `block`, whose `coefficients` are the same in all lanes.
    #[inline(always)]
    fn add_block(&mut self, block: &TermBlock, coefficients: &BlockCoefficients) {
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
