//! The Taylor coefficients of the motion in a zonal field, for one arc in each lane.
//!
//! ```text
//! r̈ = −μ {r/r³ + k [(1/r⁵ − 5z²/r⁷) r + 2z ẑ/r⁵] − Σ Jₙ (Aₙ₊₁ r − Rₑ Aₙ ẑ)}
//! ```
//!
//! Here k = 3 J2 Rₑ²/2, the sum is over the higher zonals, and Aₙ = Rₑⁿ⁻¹ P′ₙ(z/r)/rⁿ⁺². Nothing is
//! divided by the cosine of the latitude, so the poles are ordinary points.
//!
//! Each quantity is kept as the list of its coefficients. Coefficient i of a product, a quotient or a power
//! follows from the coefficients up to i of its operands.

use super::{ORDER, PRECISE_TERMS};
use crate::arithmetic::{Double, Real};

/// The coefficients of a quantity, from degree 0.
pub(super) type Coefficients<T> = [Double<T>; ORDER + 1];

/// Σ leftⱼ rightₘ₋ⱼ over all of `left`, where m is the last index of `right`. It is part of the acceleration's
/// coefficient i, and so of the position's coefficient i + 2.
#[inline(always)]
fn convolution<T: Real>(left: &[Double<T>], right: &[Double<T>], i: usize) -> Double<T> {
    let mut sum = Double::new(right[0].high.constant(0.0));
    let pairs = left.iter().zip(right.iter().rev());
    if i + 2 < PRECISE_TERMS {
        for (a, b) in pairs {
            sum = a.mul_add(*b, sum);
        }
        return sum.normalized();
    }
    for (a, b) in pairs {
        sum.high = a.high.mul_add(b.high, sum.high);
    }
    sum
}

/// Coefficient i of a product.
#[inline(always)]
fn product<T: Real>(left: &Coefficients<T>, right: &Coefficients<T>, i: usize) -> Double<T> {
    convolution(&left[..=i], &right[..=i], i)
}

/// Coefficient i of a square, in which every term but the middle one comes twice.
#[inline(always)]
fn square<T: Real>(series: &Coefficients<T>, i: usize) -> Double<T> {
    let twice = convolution(&series[..i.div_ceil(2)], &series[..=i], i).scaled(2.0);
    if i.is_multiple_of(2) { series[i / 2].mul_add(series[i / 2], twice).normalized() } else { twice }
}

/// A body's constants, and the coefficients so far of every quantity in the acceleration.
pub(super) struct Expansion<T> {
    /// μ, in the time unit of the series.
    pub mu: T,
    /// Rₑ.
    pub radius: T,
    /// J2, J3, …
    pub zonals: Vec<T>,
    /// x, y and z.
    pub position: [Coefficients<T>; 3],
    z2: Coefficients<T>,
    r2: Coefficients<T>,
    /// d(r²)/dt.
    r2_rate: Coefficients<T>,
    /// 1/r² at the start of the step.
    first_over_r2: Double<T>,
    over_r5: Coefficients<T>,
    over_r7: Coefficients<T>,
    /// What multiplies x and y in −r̈/μ.
    xy_factor: Coefficients<T>,
    /// What multiplies z in −r̈/μ.
    z_factor: Coefficients<T>,
    /// A₃, A₄, …, or nothing if there is no higher zonal.
    legendre: Vec<Coefficients<T>>,
}

impl<T: Real> Expansion<T> {
    /// Room for a field of this `degree`. Every number is `zero`.
    #[inline(always)]
    pub fn new(degree: usize, zero: T) -> Self {
        let series = [Double::new(zero); ORDER + 1];
        Self {
            mu: zero,
            radius: zero,
            zonals: vec![zero; degree - 1],
            position: [series; 3],
            z2: series,
            r2: series,
            r2_rate: series,
            first_over_r2: series[0],
            over_r5: series,
            over_r7: series,
            xy_factor: series,
            z_factor: series,
            legendre: vec![series; if degree > 2 { degree - 1 } else { 0 }],
        }
    }

    /// Fills the `position`, from its first two coefficients and the constants.
    #[inline(always)]
    pub fn expand(&mut self) {
        let j2 = self.zonals[0];
        let k = Double::new(j2).times(1.5).times(self.radius).times(self.radius);
        for i in 0..ORDER - 1 {
            // Integrating twice turns coefficient i of r̈ into coefficient i + 2 of r.
            let scale = Double::new(-self.mu).over(((i + 1) * (i + 2)) as f64);
            let polar = self.extend_factors(k, i);
            for (axis, series) in self.position.iter_mut().enumerate() {
                let is_z = axis == 2;
                let factor = if is_z { &self.z_factor } else { &self.xy_factor };
                let term = product(series, factor, i);
                series[i + 2] = scale * if is_z { term + polar } else { term };
            }
        }
    }

    /// Adds coefficient i to the factors of x, y and z in −r̈/μ, and gives that of the rest, which is along ẑ.
    #[inline(always)]
    fn extend_factors(&mut self, k: Double<T>, i: usize) -> Double<T> {
        let [x, y, z] = &self.position;
        self.z2[i] = square(z, i);
        self.r2[i] = square(x, i) + square(y, i) + self.z2[i];
        let over_r3 = if i == 0 {
            self.first_over_r2 = self.r2[0].recip();
            self.first_over_r2 * self.first_over_r2.sqrt()
        } else {
            // d(r⁻³)/dt = −(3/2) r⁻⁵ d(r²)/dt
            self.r2_rate[i - 1] = self.r2[i].times(i as f64);
            convolution(&self.over_r5[..i], &self.r2_rate[..i], i).times(-1.5).over(i as f64)
        };
        self.over_r5[i] = self.divided_by_r2(over_r3, &self.over_r5, i);
        self.over_r7[i] = self.divided_by_r2(self.over_r5[i], &self.over_r7, i);
        let oblateness = self.over_r5[i] - product(&self.over_r7, &self.z2, i).times(5.0);

        let mut radial = over_r3 + k * oblateness;
        let mut polar = Double::new(self.mu.constant(0.0));
        if !self.legendre.is_empty() {
            self.extend_legendre(oblateness, i);
            for (pair, j) in self.legendre.windows(2).zip(&self.zonals[1..]) {
                let a_n = pair[0][i];
                let a_n_plus_one = pair[1][i];
                radial = radial - a_n_plus_one.times(*j);
                polar = polar + a_n.times(*j);
            }
        }
        self.xy_factor[i] = radial;
        self.z_factor[i] = radial + k.scaled(2.0) * self.over_r5[i];
        polar.times(self.radius)
    }

    /// Coefficient i of a `quotient` by r², from its lower ones and coefficient i of the `numerator`.
    #[inline(always)]
    fn divided_by_r2(&self, numerator: Double<T>, quotient: &Coefficients<T>, i: usize) -> Double<T> {
        (numerator - convolution(&quotient[..i], &self.r2[..=i], i)) * self.first_over_r2
    }

    /// Adds coefficient i to each Aₙ, given that of the `oblateness` 1/r⁵ − 5z²/r⁷.
    #[inline(always)]
    fn extend_legendre(&mut self, oblateness: Double<T>, i: usize) {
        let radius = self.radius;
        let [_, _, z] = &self.position;
        // A₂ = 3 Rₑ z/r⁵,  A₃ = −(3/2) Rₑ² (1/r⁵ − 5z²/r⁷)
        let mut lower = product(&self.over_r5, z, i).times(3.0).times(radius);
        self.legendre[0][i] = oblateness.times(-1.5).times(radius).times(radius);
        for next in 1..self.legendre.len() {
            // n r² Aₙ₊₁ = Rₑ [(2n + 1) z Aₙ − (n + 1) Rₑ Aₙ₋₁]
            let n = (next + 2) as f64;
            let a_n = &self.legendre[next - 1];
            let bracket = product(a_n, z, i).times(2.0 * n + 1.0) - lower.times(n + 1.0).times(radius);
            lower = a_n[i];
            self.legendre[next][i] =
                self.divided_by_r2(bracket.times(radius).over(n), &self.legendre[next], i);
        }
    }
}
