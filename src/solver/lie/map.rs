//! Evaluates one direction of the transform.

use super::MAX_ORDER;
use super::table::{EVEN, Five, Table, WEIGHTS, weight_index};
use crate::orbit::Body;
use crate::orbit::nodal::Nodal;
use crate::orbit::real::{Phasor, Real};
use crate::solver::conic::small_parameter;
use crate::solver::elementary::{arg, cis};

/// exp(L) or exp(−L), cut at one order.
#[derive(Debug)]
pub(in crate::solver) struct Map(pub(super) Table);

/// The coefficients of a map's rows for one η and c, which are constant along an intermediary orbit.
pub(in crate::solver) trait Coefficients<T> {
    /// Row `index`, in the type of `like`.
    fn row(&self, index: usize, like: T) -> Five<T>;
}

/// Sums a row over ηⁿ c^(2j) when it is asked for: for a single state, or another orbit in each lane.
pub(in crate::solver) struct Unfolded<'a, T> {
    table: &'a Table,
    weights: [T; WEIGHTS],
}

impl<T: Real> Coefficients<T> for Unfolded<'_, T> {
    #[inline(always)]
    fn row(&self, index: usize, like: T) -> Five<T> {
        let mut row = [like.constant(0.0); 5];
        for entry in &self.table.entries[self.table.rows[index].entries.clone()] {
            let weight = self.weights[entry.weight];
            for (q, sum) in row.iter_mut().enumerate() {
                *sum = weight.mul_add(like.constant(entry.coefficients[q]), *sum);
            }
        }
        row
    }
}

/// Every row summed in advance: for many states on one orbit.
pub(in crate::solver) struct Folded(Vec<Five<f64>>);

impl<T: Real> Coefficients<T> for Folded {
    #[inline(always)]
    fn row(&self, index: usize, like: T) -> Five<T> {
        let [a, b, c, d, e] = self.0[index];
        [like.constant(a), like.constant(b), like.constant(c), like.constant(d), like.constant(e)]
    }
}

/// The change of a state under a map.
pub(in crate::solver) struct Shift<T> {
    r: T,
    radial: T,
    pub theta: T,
    pub node: T,
    /// δΘ/(Θ s²).
    d: T,
}

impl Map {
    #[inline(always)]
    pub fn is_identity(&self) -> bool {
        self.0.order == 0
    }

    #[inline(always)]
    pub fn unfolded<T: Real>(&self, body: &Body, state: &Nodal<T>) -> Unfolded<'_, T> {
        let (_, eta) = small_parameter(body, state.momentum);
        let c2 = state.c * state.c;
        let mut weights = [eta; WEIGHTS];
        for n in 1..=MAX_ORDER {
            if n > 1 {
                weights[weight_index(n, 0)] = weights[weight_index(n - 1, 0)] * eta;
            }
            for j in 1..=n {
                weights[weight_index(n, j)] = weights[weight_index(n, j - 1)] * c2;
            }
        }
        Unfolded { table: &self.0, weights }
    }

    #[inline(always)]
    pub fn folded(&self, body: &Body, state: &Nodal<f64>) -> Folded {
        let unfolded = self.unfolded(body, state);
        let mut rows = Vec::with_capacity(self.0.rows.len());
        for index in 0..self.0.rows.len() {
            rows.push(unfolded.row(index, 0.0));
        }
        Folded(rows)
    }

    #[inline(always)]
    pub fn shift<T: Real>(
        &self,
        body: &Body,
        state: &Nodal<T>,
        coefficients: &impl Coefficients<T>,
    ) -> Shift<T> {
        let (p, _) = small_parameter(body, state.momentum);
        let speed = p.constant(body.mu_km3_s2()) / state.momentum;
        // z = (p/r − 1) + i pR/Θ
        let z = Phasor { re: (p / state.r).plus(-1.0), im: state.radial / speed };
        let [r, radial, theta, node, d] = self.sums(z, state.theta, coefficients);
        Shift { r: r * p, radial: radial * speed, theta, node: node * state.c, d }
    }

    #[inline(always)]
    fn sums<T: Real>(&self, z: Phasor<T>, theta: Phasor<T>, coefficients: &impl Coefficients<T>) -> Five<T> {
        let table = &self.0;
        let (zero, one) = (z.re.constant(0.0), z.re.constant(1.0));
        let unit = Phasor { re: one, im: zero };
        // Powers of z, e^{2iθ}, f and z z̄ by recurrence.
        let mut z_powers = [unit; 3 * MAX_ORDER + 1];
        powers(&mut z_powers[..=table.degree], z);
        let mut turns = [unit; MAX_ORDER + 1];
        powers(&mut turns[..=table.turns], theta * theta);
        let mut secular = [one; MAX_ORDER + 1];
        if table.secular > 0 {
            powers(&mut secular[..=table.secular], arg(z));
        }
        let norm = z.re.mul_add(z.re, z.im * z.im);
        let mut norms = [one; 4 * MAX_ORDER];
        powers(&mut norms[table.lowest..=table.lowest + table.highest], norm);
        if table.lowest > 0 {
            let inverse = norm.recip();
            for b in (0..table.lowest).rev() {
                norms[b] = norms[b + 1] * inverse;
            }
        }

        let mut sums = [zero; 5];
        for group in &table.groups {
            let mut inner = [zero; 5];
            for index in group.rows.clone() {
                let (row, power) = (coefficients.row(index, zero), norms[table.rows[index].power]);
                for q in 0..5 {
                    inner[q] = row[q].mul_add(power, inner[q]);
                }
            }
            let turn = turns[usize::from(group.turns.unsigned_abs())];
            let wave = z_powers[group.d] * if group.turns < 0 { turn.conj() } else { turn };
            let (cos, sin) = (wave.re * secular[group.m], wave.im * secular[group.m]);
            let (even, odd) = if group.m % 2 == 0 { (cos, sin) } else { (sin, cos) };
            for q in 0..5 {
                sums[q] = inner[q].mul_add(if EVEN[q] { even } else { odd }, sums[q]);
            }
        }
        sums
    }
}

/// Fills `list`, which starts with 1, with the powers of `base`.
#[inline(always)]
fn powers<T: Copy + std::ops::Mul<Output = T>>(list: &mut [T], base: T) {
    let mut power = base;
    for slot in &mut list[1..] {
        *slot = power;
        power = power * base;
    }
}

impl<T: Real> Shift<T> {
    /// The shifted state. Its r is NaN where the shift is too large to leave a state.
    #[inline(always)]
    pub fn apply(&self, state: &Nodal<T>) -> Nodal<T> {
        // Θ′ = Θ (1 + s²d) and N′ = N, so s′ = s √(1 + 2d + s²d²)/(1 + s²d): equatorial stays equatorial.
        let growth = state.s * state.s * self.d;
        let scale = growth.plus(1.0);
        let inverse = scale.recip();
        let r = state.r + self.r;
        let (zero, nan) = (r.constant(0.0), r.constant(f64::NAN));
        Nodal {
            r: zero.if_less(r, zero.if_less(scale, r, nan), nan),
            radial: state.radial + self.radial,
            theta: state.theta * cis(self.theta),
            node: state.node * cis(self.node),
            momentum: state.momentum.mul_add(growth, state.momentum),
            c: state.c * inverse,
            s: state.s * self.d.mul_add(growth.plus(2.0), r.constant(1.0)).sqrt() * inverse,
        }
    }

    /// H₀(after) − H₀(before), from the increments, so that an energy near zero keeps its digits.
    #[inline(always)]
    pub fn kepler_energy_change(&self, body: &Body, before: &Nodal<T>, after: &Nodal<T>) -> T {
        // With u = Θ/r:  δR (R + δR/2) + δu (u + δu/2) + μ δr/(r r′)
        let u = before.momentum / before.r;
        let du = (before.momentum * (before.s * before.s * self.d) - u * self.r) / after.r;
        let potential = self.r.times(body.mu_km3_s2()) / (before.r * after.r);
        self.radial.mul_add(before.radial + self.radial.times(0.5), du.mul_add(u + du.times(0.5), potential))
    }
}
