//! Adds up the gradient of the generator, at one point or at one in each lane.

use arrayvec::ArrayVec;

use super::generator::{GENERATOR, PRODUCTS, in_use};
use super::pole::{self, Functions, HIGHEST_DEGREE};
use super::table::{Row, Table};
use crate::orbit::Body;
use crate::orbit::complex::Complex;
use crate::orbit::real::Real;
use crate::solver::lie::powers::{Degrees, Powers};

/// The derivatives of v = Σ (a product of Jₙ) (Rₑ/p)^σ (its series).
#[derive(Clone, Copy)]
pub(super) struct Derivatives<T> {
    /// The same sum with each term times its β = 1 − 2σ.
    pub beta_v: T,
    pub x: T,
    pub y: T,
    pub xi: T,
    pub chi: T,
}

/// The terms through `order`, at the point with this Rₑ/p, z, ξ and χ.
#[inline(always)]
pub(super) fn derivatives<T: Real>(
    body: &Body,
    order: usize,
    radius_over_p: T,
    z: Complex<T>,
    [xi, chi]: [T; 2],
) -> Derivatives<T> {
    let mut tables = ArrayVec::<(&Table, f64), { PRODUCTS.len() }>::new();
    let (mut degrees, mut highest) = (Degrees::default(), 0);
    for (place, product) in in_use(body, order) {
        let table = &GENERATOR.term(place).table;
        (degrees, highest) = (degrees.covering(table.degrees), highest.max(table.sigma));
        tables.push((table, product));
    }

    let (mut powers, mut functions) = (Powers::new(xi), Functions::new());
    powers.fill_radial(&degrees, z);
    pole::fill(&mut functions, highest, xi, chi);
    let mut ratios = [xi.constant(1.0); HIGHEST_DEGREE + 1];
    for sigma in 1..highest + 1 {
        ratios[sigma] = ratios[sigma - 1] * radius_over_p;
    }

    let [mut beta_v, mut by_ln_e, mut by_f, mut by_xi, mut by_chi] = [xi.constant(0.0); 5];
    for &(table, product) in &tables {
        let (weight, sums) = (product * ratios[table.sigma], sum(table, &powers, &functions));
        beta_v = weight.mul_add((1.0 - 2.0 * table.sigma as f64) * sums.value, beta_v);
        by_ln_e = weight.mul_add(sums.by_ln_e, by_ln_e);
        by_f = weight.mul_add(sums.by_f, by_f);
        by_xi = weight.mul_add(sums.by_xi, by_xi);
        by_chi = weight.mul_add(sums.by_chi, by_chi);
    }
    // From polar coordinates: v_x + i v_y = (e v_e + i v_f) z/e²
    let (planar, over_e2) = (Complex { re: by_ln_e, im: by_f } * z, 1.0 / z.re.mul_add(z.re, z.im * z.im));
    Derivatives { beta_v, x: planar.re * over_e2, y: planar.im * over_e2, xi: by_xi, chi: by_chi }
}

/// One series and its derivatives. `by_ln_e` is e ∂/∂e.
struct Sums<T> {
    value: T,
    by_ln_e: T,
    by_f: T,
    by_xi: T,
    by_chi: T,
}

#[inline(always)]
fn sum<T: Real>(table: &Table, powers: &Powers<T>, functions: &[[T; 3]]) -> Sums<T> {
    let zero = functions[0][0].constant(0.0);
    let mut sums = Sums { value: zero, by_ln_e: zero, by_f: zero, by_xi: zero, by_chi: zero };
    let mut rest = &table.entries[..];
    for &(Row { m, z_power, is_imaginary, b }, count) in &table.rows {
        let entries;
        (entries, rest) = rest.split_at(count);
        let [mut polynomial, mut by_xi, mut by_chi] = [zero; 3];
        for &(place, coefficient) in entries {
            let function = &functions[place];
            polynomial = function[0].mul_add(coefficient, polynomial);
            by_xi = function[1].mul_add(coefficient, by_xi);
            by_chi = function[2].mul_add(coefficient, by_chi);
        }

        // The row's function of z, and its derivative by f. That of z^l is i l z^l.
        let (z_l, l, e_2b) = (powers.z.get(z_power), f64::from(z_power), powers.e2.get(b));
        let (part, slope) = if is_imaginary { (z_l.im, l * z_l.re) } else { (z_l.re, -l * z_l.im) };
        let (mut row, mut row_by_f) = (e_2b * part, e_2b * slope);
        if m > 0 {
            let f_m = powers.f.get(m);
            (row, row_by_f) = (f_m * row, f_m.mul_add(row_by_f, f64::from(m) * powers.f.get(m - 1) * row));
        }
        let value = row * polynomial;
        sums.value = sums.value + value;
        sums.by_ln_e = value.mul_add(f64::from(z_power + 2 * b), sums.by_ln_e);
        sums.by_f = row_by_f.mul_add(polynomial, sums.by_f);
        sums.by_xi = row.mul_add(by_xi, sums.by_xi);
        sums.by_chi = row.mul_add(by_chi, sums.by_chi);
    }
    sums
}
