//! A table of complex numbers, and its fast Fourier transform along both axes.
//!
//! The transform of a column treats whole rows as its numbers, which fills the vector lanes at any size. It leaves the harmonics in bit-reversed order.
//!
//! The crate `rustfft` would not do: its vector code gives other bits than its scalar code, and it takes half a minute of processor time to compile.

use std::f64::consts::TAU;
use std::mem::swap;

use pulp::{Arch, Simd, WithSimd};

use crate::arithmetic::Complex;
use crate::arithmetic::elementary::exp_i;
use crate::arithmetic::row::{Row, RowLanes, chunks};

/// Complex numbers in rows and columns. The count of each is a power of two, and at least [`Row::LENGTH`].
#[derive(Clone)]
pub(super) struct Table {
    /// The numbers row by row, in blocks of sixteen.
    pub blocks: Vec<Complex<Row>>,
    pub blocks_per_row: usize,
}

impl Table {
    pub fn zeros(rows: usize, columns: usize) -> Self {
        let blocks_per_row = columns / Row::LENGTH;
        Self { blocks: vec![Complex::ZEROS; rows * blocks_per_row], blocks_per_row }
    }

    #[inline(always)]
    pub fn rows(&self) -> usize {
        self.blocks.len() / self.blocks_per_row
    }

    #[inline(always)]
    pub fn get(&self, row: usize, column: usize) -> Complex<f64> {
        let block = &self.blocks[row * self.blocks_per_row + column / Row::LENGTH];
        Complex { re: block.re.0[column % Row::LENGTH], im: block.im.0[column % Row::LENGTH] }
    }

    #[inline(always)]
    pub fn set(&mut self, row: usize, column: usize, value: Complex<f64>) {
        let block = &mut self.blocks[row * self.blocks_per_row + column / Row::LENGTH];
        block.re.0[column % Row::LENGTH] = value.re;
        block.im.0[column % Row::LENGTH] = value.im;
    }

    /// Becomes a copy of an `other` table that has as many numbers.
    pub fn copy_from(&mut self, other: &Self) {
        self.blocks.copy_from_slice(&other.blocks);
        self.blocks_per_row = other.blocks_per_row;
    }

    /// Exchanges the rows and the columns. The `spare` table has as many numbers, and is overwritten.
    fn transpose(&mut self, spare: &mut Self) {
        spare.blocks_per_row = self.rows() / Row::LENGTH;
        // Each square of sixteen by sixteen numbers is mirrored by itself.
        for down in 0..spare.blocks_per_row {
            for across in 0..self.blocks_per_row {
                let mut square = [Complex::ZEROS; Row::LENGTH];
                for row in 0..Row::LENGTH {
                    let block = &self.blocks[(down * Row::LENGTH + row) * self.blocks_per_row + across];
                    for (column, mirrored) in square.iter_mut().enumerate() {
                        mirrored.re.0[row] = block.re.0[column];
                        mirrored.im.0[row] = block.im.0[column];
                    }
                }
                for (column, mirrored) in square.iter().enumerate() {
                    spare.blocks[(across * Row::LENGTH + column) * spare.blocks_per_row + down] = *mirrored;
                }
            }
        }
        swap(self, spare);
    }
}

/// exp(2πi m/`count`) for m from 0 to `count` − 1.
pub(super) fn roots_of_unity(count: usize) -> Vec<Complex<f64>> {
    // The other three quadrants follow exactly from the first.
    let quarter = count / 4;
    let mut roots: Vec<_> = (0..quarter).map(|m| exp_i(TAU * m as f64 / count as f64)).collect();
    for m in quarter..count {
        roots.push(roots[m - quarter].times_i());
    }
    roots
}

/// The place of a `harmonic` along an axis of a transformed table that has this `size`.
#[inline(always)]
pub(super) fn place_of(harmonic: isize, size: usize) -> usize {
    harmonic.cast_unsigned().reverse_bits() >> (usize::BITS - size.ilog2())
}

/// The harmonic at a `place` along an axis of a transformed table that has this `size`. It is from −size/2 to size/2 − 1.
#[inline(always)]
pub(super) fn harmonic_at(place: usize, size: usize) -> isize {
    let unused_bits = usize::BITS - size.ilog2();
    (place.reverse_bits() >> unused_bits << unused_bits).cast_signed() >> unused_bits
}

/// The transforms of the tables of one size.
pub(super) struct Fft {
    arch: Arch,
    /// The roots of unity of the longer axis.
    roots: Vec<Complex<f64>>,
    spare: Table,
}

impl Fft {
    pub fn new(arch: Arch, rows: usize, columns: usize) -> Self {
        Self { arch, roots: roots_of_unity(rows.max(columns)), spare: Table::zeros(rows, columns) }
    }

    /// Turns values into their Fourier coefficients, times the number of values. The rows become the columns.
    pub fn forward(&mut self, table: &mut Table) {
        self.arch.dispatch(TransformColumns::<true> { table, roots: &self.roots });
        table.transpose(&mut self.spare);
        self.arch.dispatch(TransformColumns::<true> { table, roots: &self.roots });
    }

    /// Turns Fourier coefficients, laid out as [`forward`](Self::forward) leaves them, into the values of their sum.
    pub fn backward(&mut self, table: &mut Table) {
        self.arch.dispatch(TransformColumns::<false> { table, roots: &self.roots });
        table.transpose(&mut self.spare);
        self.arch.dispatch(TransformColumns::<false> { table, roots: &self.roots });
    }
}

/// Transforms every column of a table. It is a type, since a closure cannot be generic over the instructions.
struct TransformColumns<'a, const IS_FORWARD: bool> {
    table: &'a mut Table,
    roots: &'a [Complex<f64>],
}

impl<const IS_FORWARD: bool> WithSimd for TransformColumns<'_, IS_FORWARD> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { table, roots } = self;
        let width = table.blocks_per_row;
        let stages = table.rows().ilog2();
        for stage in 0..stages {
            // A stage combines each row with the one that is `gap` rows below it. Going backward undoes the stages, the last one first.
            let gap = 1 << if IS_FORWARD { stages - 1 - stage } else { stage };
            let root_step = roots.len() / (2 * gap);
            for group in table.blocks.chunks_exact_mut(2 * gap * width) {
                let (upper, lower) = group.split_at_mut(gap * width);
                for row in 0..gap {
                    let root = roots[row * root_step].in_lanes(RowLanes::splat(simd, 0.0));
                    for index in row * width..(row + 1) * width {
                        for chunk in chunks::<S>() {
                            let one = upper[index].load(simd, chunk);
                            let other = lower[index].load(simd, chunk);
                            if IS_FORWARD {
                                upper[index].store(chunk, one + other);
                                lower[index].store(chunk, (one - other) * root.conj());
                            } else {
                                let turned = other * root;
                                upper[index].store(chunk, one + turned);
                                lower[index].store(chunk, one - turned);
                            }
                        }
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_wave_has_one_coefficient_and_comes_back_from_it() {
        for (rows, columns, j, k) in [(16, 16, 0, 0), (16, 64, -3, 17), (128, 32, 63, -16)] {
            let wave = |row: usize, column: usize| {
                let turns =
                    (j * row as isize) as f64 / rows as f64 + (k * column as isize) as f64 / columns as f64;
                Complex::from_angle(TAU * turns.fract())
            };
            let places = || (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)));
            let mut table = Table::zeros(rows, columns);
            places().for_each(|(row, column)| table.set(row, column, wave(row, column)));
            let count = (rows * columns) as f64;

            let mut fft = Fft::new(Arch::new(), rows, columns);
            fft.forward(&mut table);
            assert_eq!(
                (harmonic_at(place_of(j, rows), rows), harmonic_at(place_of(k, columns), columns)),
                (j, k)
            );
            for (of_j, of_k) in places() {
                let is_the_wave = (harmonic_at(of_j, rows), harmonic_at(of_k, columns)) == (j, k);
                let expected = Complex { re: if is_the_wave { 1.0 } else { 0.0 }, im: 0.0 };
                assert!((table.get(of_k, of_j).scaled(count.recip()) - expected).norm() < 1e-15);
            }

            fft.backward(&mut table);
            for (row, column) in places() {
                assert!((table.get(row, column).scaled(count.recip()) - wave(row, column)).norm() < 2e-15);
            }
        }
    }
}
