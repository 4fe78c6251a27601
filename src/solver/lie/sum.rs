//! Sums a table's five series at one point, or at one in each lane.

use super::table::{BLOCK, Block, EVEN, Five, Layer, POWERS, Row, SECULAR_POWERS, Table};
use crate::orbit::Body;
use crate::orbit::nodal::Nodal;
use crate::orbit::real::{Phasor, Real};
use crate::solver::conic::small_parameter;
use crate::solver::elementary::arg;

/// η and c², which are constant along an orbit of the intermediary.
#[derive(Clone, Copy)]
pub(in crate::solver) struct Weights<T> {
    eta: T,
    c2: T,
}

impl<T: Real> Weights<T> {
    #[inline(always)]
    pub fn new(body: &Body, state: &Nodal<T>) -> Self {
        Self { eta: small_parameter(body, state.momentum).1, c2: state.c * state.c }
    }

    /// Sums `N` of a block's coefficients, from number `first` on, over ηⁿ c^(2j).
    #[inline(always)]
    fn fold<const N: usize>(&self, block: &Block, first: usize) -> [T; N] {
        let Self { eta, c2 } = *self;
        let mut totals = [eta.constant(0.0); N];
        let mut power = eta;
        for layers in &block.orders {
            let mut weight = power;
            for layer in layers {
                for (total, coefficient) in totals.iter_mut().zip(&layer.0.as_flattened()[first..first + N]) {
                    *total = weight.mul_add(eta.constant(*coefficient), *total);
                }
                weight = weight * c2;
            }
            power = power * eta;
        }
        totals
    }
}

impl Weights<f64> {
    /// A whole block for one orbit. The compiler spreads its coefficients over the lanes.
    #[inline(always)]
    fn fold_block(&self, block: &Block) -> Layer {
        Layer(bytemuck::cast(self.fold::<{ 5 * BLOCK }>(block, 0)))
    }
}

/// Where the coefficients of the rows come from.
pub(in crate::solver) trait Coefficients<T> {
    /// Adds the rows of the table's block `index` to `sum`.
    fn add_block(&self, table: &Table, index: usize, powers: &Powers<T>, sum: &mut Sum<T>);
}

/// For one state of one orbit: each block is folded as it comes.
impl Coefficients<f64> for Weights<f64> {
    #[inline(always)]
    fn add_block(&self, table: &Table, index: usize, powers: &Powers<f64>, sum: &mut Sum<f64>) {
        let block = &table.blocks[index];
        sum.add_layer(block, &self.fold_block(block), powers);
    }
}

/// For many states of one orbit: every block is folded in advance.
pub(in crate::solver) struct Folded(Vec<Layer>);

impl Folded {
    #[inline(always)]
    pub(super) fn new(table: &Table, weights: &Weights<f64>) -> Self {
        let mut layers = Vec::with_capacity(table.blocks.len());
        for block in &table.blocks {
            layers.push(weights.fold_block(block));
        }
        Self(layers)
    }
}

impl<T: Real> Coefficients<T> for Folded {
    #[inline(always)]
    fn add_block(&self, table: &Table, index: usize, powers: &Powers<T>, sum: &mut Sum<T>) {
        sum.add_layer(&table.blocks[index], &self.0[index], powers);
    }
}

/// For another orbit in each lane: a block would not fit in the registers, so each row is folded alone.
pub(in crate::solver) struct InLanes<T>(Weights<T>);

impl<T> From<Weights<T>> for InLanes<T> {
    #[inline(always)]
    fn from(weights: Weights<T>) -> Self {
        Self(weights)
    }
}

impl<T: Real> Coefficients<T> for InLanes<T> {
    #[inline(always)]
    fn add_block(&self, table: &Table, index: usize, powers: &Powers<T>, sum: &mut Sum<T>) {
        let block = &table.blocks[index];
        for (place, row) in block.rows.iter().enumerate() {
            sum.add(row, self.0.fold(block, 5 * place), powers);
        }
    }
}

/// The powers of one base. A negative exponent counts from the end. `Table::new` has checked that all fit.
#[derive(Clone, Copy)]
struct Ladder<T, const N: usize>([T; N]);

impl<T: Copy + std::ops::Mul<Output = T>, const N: usize> Ladder<T, N> {
    #[inline(always)]
    fn get(&self, exponent: i8) -> T {
        self.0[exponent as usize % N]
    }

    #[inline(always)]
    fn set(&mut self, exponent: i8, power: T) {
        self.0[exponent as usize % N] = power;
    }

    /// Sets the exponents `step`, 2 `step`, … to `base`, `base`², …
    #[inline(always)]
    fn climb(&mut self, base: T, step: i8, count: usize) {
        let mut power = base;
        self.set(step, power);
        for rung in 2..count + 1 {
            power = power * base;
            self.set(step * rung as i8, power);
        }
    }
}

/// Room for the powers of z, e^{2iθ}, f and z z̄, made once and used for every sample.
pub(in crate::solver) struct Powers<T> {
    z: Ladder<Phasor<T>, POWERS>,
    turns: Ladder<Phasor<T>, POWERS>,
    secular: Ladder<T, SECULAR_POWERS>,
    norms: Ladder<T, POWERS>,
}

impl<T: Real> Powers<T> {
    #[inline(always)]
    pub fn new(like: T) -> Self {
        let one = like.constant(1.0);
        let unit = Phasor { re: one, im: like.constant(0.0) };
        Self {
            z: Ladder([unit; POWERS]),
            turns: Ladder([unit; POWERS]),
            secular: Ladder([one; SECULAR_POWERS]),
            norms: Ladder([one; POWERS]),
        }
    }

    /// The five series at z and θ. Every harmonic comes by recurrence.
    #[inline(always)]
    pub(super) fn sum(
        &mut self,
        table: &Table,
        z: Phasor<T>,
        theta: Phasor<T>,
        coefficients: &impl Coefficients<T>,
    ) -> Five<T> {
        let [degree, turns, secular, up, down] = table.reach;
        let norm = z.re.mul_add(z.re, z.im * z.im);
        self.z.climb(z, 1, degree);
        self.norms.climb(norm, 1, up);
        if down > 0 {
            self.norms.climb(norm.recip(), -1, down);
        }
        if secular > 0 {
            self.secular.climb(arg(z), 1, secular);
        }
        let turn = theta * theta;
        self.turns.climb(turn, 1, turns);
        for rung in 1..turns as i8 + 1 {
            self.turns.set(-rung, self.turns.get(rung).conj());
        }

        let zero = norm.constant(0.0);
        let mut sum = Sum { totals: [zero; 5], even: zero, odd: zero };
        for index in 0..table.blocks.len() {
            coefficients.add_block(table, index, self, &mut sum);
        }
        sum.totals
    }
}

/// The totals so far, and the two parts of the current z^d e^{ikθ} f^m.
pub(in crate::solver) struct Sum<T> {
    totals: Five<T>,
    even: T,
    odd: T,
}

impl<T: Real> Sum<T> {
    #[inline(always)]
    fn add(&mut self, row: &Row, coefficients: Five<T>, powers: &Powers<T>) {
        if row.new_wave {
            let wave = match (row.d, row.turns) {
                (d, 0) => powers.z.get(d),
                (0, turns) => powers.turns.get(turns),
                (d, turns) => powers.z.get(d) * powers.turns.get(turns),
            };
            (self.even, self.odd) = (wave.re, wave.im);
            if row.m > 0 {
                let secular = powers.secular.get(row.m);
                let (even, odd) = if row.m % 2 == 0 { (wave.re, wave.im) } else { (wave.im, wave.re) };
                (self.even, self.odd) = (even * secular, odd * secular);
            }
        }
        let (mut even, mut odd) = (self.even, self.odd);
        if row.b != 0 {
            let norm = powers.norms.get(row.b);
            (even, odd) = (even * norm, odd * norm);
        }
        for q in 0..5 {
            // Many coefficients are zero. For a single number, a test would cost more than the product.
            if size_of::<T>() == size_of::<f64>() || row.used[q] {
                self.totals[q] = coefficients[q].mul_add(if EVEN[q] { even } else { odd }, self.totals[q]);
            }
        }
    }

    #[inline(always)]
    fn add_layer(&mut self, block: &Block, layer: &Layer, powers: &Powers<T>) {
        let like = self.even;
        for (row, [a, b, c, d, e]) in block.rows.iter().zip(&layer.0) {
            self.add(
                row,
                [
                    like.constant(*a),
                    like.constant(*b),
                    like.constant(*c),
                    like.constant(*d),
                    like.constant(*e),
                ],
                powers,
            );
        }
    }
}
