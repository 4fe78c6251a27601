//! Adds up the gradient of a generator, at one point or at one in each lane.

use super::pole;
use super::table::{ColumnFunction, GeneratorTable, RowFunction};
use crate::arithmetic::{Complex, Real};
use crate::orbit::Body;
use crate::solver::lie::powers::Powers;
use crate::solver::lie::weights::over_d;
use crate::solver::lie::workspace::{Workspace, scratch_slices};

/// The gradient is summed in the polar coordinates of z. A polynomial in z loses no digits that way, however small e is,
/// but z = 0 itself has no direction. So x gains this much, which changes no x but 0.
const OFF_CENTRE: f64 = 1e-40;

/// The derivatives of v = Σ (a product of Jₙ) (Rₑ/p)^σ (its series).
#[derive(Clone, Copy)]
pub(super) struct Derivatives<T> {
    /// The sum v, with each term times its β = 1 − 2σ.
    pub beta_v: T,
    /// ∂v/∂x.
    pub x: T,
    /// ∂v/∂y.
    pub y: T,
    /// ∂v/∂ξ.
    pub xi: T,
    /// ∂v/∂χ.
    pub chi: T,
}

/// The derivatives of the generator in `table`, at the point with this Rₑ/p, z, ξ and χ.
#[inline(always)]
pub(super) fn derivatives<T: Real>(
    table: &GeneratorTable,
    body: &Body,
    radius_over_p: T,
    z: Complex<T>,
    xi: T,
    chi: T,
    Workspace { powers, numbers }: &mut Workspace<T>,
) -> Derivatives<T> {
    let zero = xi.constant(0.0);
    let lengths = [
        3 * pole::count_below(table.pole_degree + 1),
        table.weights.count,
        table.coefficients.height(),
        table.transposed.height(),
    ];
    let [functions, weights, of_rows, of_columns] = scratch_slices(numbers, lengths, zero);
    let (functions, _) = functions.as_chunks_mut();

    let z = Complex { re: z.re + OFF_CENTRE, im: z.im };
    powers.fill_radial(&table.degrees, z);
    pole::fill(functions, table.pole_degree, xi, chi);
    let u = if table.weights.divide_by_d() { over_d(xi.mul_add(xi, chi * chi)) } else { zero };
    table.weights.fill(weights, body, radius_over_p, u);

    // v = Xᵀ C Y, where X holds the rows' functions and Y the columns'. So a derivative by z is (∂X)ᵀ C Y, and
    // any other is (∂Y)ᵀ Cᵀ X.
    for (y, &ColumnFunction { weight, place, .. }) in of_columns.iter_mut().zip(&table.columns) {
        let [value, ..] = functions[place];
        *y = weights[weight] * value;
    }
    table.coefficients.multiply(of_columns, of_rows);
    let mut by_ln_e = zero;
    let mut by_f = zero;
    for (row, number) in table.rows.iter().zip(&mut *of_rows) {
        let (x, slope) = row.value_and_slope(powers);
        by_ln_e = (x * *number).mul_add(f64::from(row.z_power + 2 * row.b), by_ln_e);
        by_f = slope.mul_add(*number, by_f);
        // This element of C Y is no longer needed, and that of X takes its place.
        *number = x;
    }

    table.transposed.multiply(of_rows, of_columns);
    let mut beta_v = zero;
    let mut by_ln_u = zero;
    let mut by_xi = zero;
    let mut by_chi = zero;
    for (&ColumnFunction { weight, place, beta, over_d }, &factor) in table.columns.iter().zip(&*of_columns) {
        let [value, slope_in_xi, slope_in_chi] = &functions[place];
        let factor = weights[weight] * factor;
        let term = *value * factor;
        beta_v = term.mul_add(f64::from(beta), beta_v);
        if over_d > 0 {
            by_ln_u = term.mul_add(f64::from(over_d), by_ln_u);
        }
        by_xi = slope_in_xi.mul_add(factor, by_xi);
        by_chi = slope_in_chi.mul_add(factor, by_chi);
    }

    // ∂ ln u/∂ξ = 10 u ξ, and the same for χ
    let through_u = 10.0 * u * by_ln_u;
    let by_xi = through_u.mul_add(xi, by_xi);
    let by_chi = through_u.mul_add(chi, by_chi);
    // From polar coordinates: v_x + i v_y = (e v_e + i v_f) z/e²
    let planar = Complex { re: by_ln_e, im: by_f } * z;
    let over_e2 = 1.0 / z.norm_squared();
    Derivatives { beta_v, x: planar.re * over_e2, y: planar.im * over_e2, xi: by_xi, chi: by_chi }
}

impl RowFunction {
    /// The row's function, and its derivative by f.
    #[inline(always)]
    fn value_and_slope<T: Real>(self, powers: &Powers<T>) -> (T, T) {
        let Self { m, z_power, is_imaginary, b } = self;
        let z_l = powers.z.get(z_power);
        let l = f64::from(z_power);
        // ∂z^l/∂f = i l z^l
        let (part, slope) = if is_imaginary { (z_l.im, l * z_l.re) } else { (z_l.re, -l * z_l.im) };
        let e_2b = powers.e2.get(b);
        let value = e_2b * part;
        let slope = e_2b * slope;
        if m == 0 {
            return (value, slope);
        }
        let f_m = powers.f.get(m);
        (f_m * value, f_m.mul_add(slope, f64::from(m) * powers.f.get(m - 1) * value))
    }
}
