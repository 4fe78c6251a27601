//! The Taylor coefficients of the motion in a zonal field, for one flyby in each lane.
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
use crate::orbit::Body;

/// The coefficients of a quantity, from degree 0.
pub(super) type Series<T> = [Double<T>; ORDER + 1];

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
fn product<T: Real>(left: &Series<T>, right: &Series<T>, i: usize) -> Double<T> {
    convolution(&left[..=i], &right[..=i], i)
}

/// Coefficient i of a square, in which every term but the middle one comes twice.
#[inline(always)]
fn square<T: Real>(series: &Series<T>, i: usize) -> Double<T> {
    let twice = convolution(&series[..i.div_ceil(2)], &series[..=i], i).scaled(2.0);
    if i.is_multiple_of(2) { series[i / 2].mul_add(series[i / 2], twice).normalized() } else { twice }
}

/// A body's constants, and the coefficients so far of every quantity in the acceleration.
pub(super) struct Field<T> {
    /// μ, in the time unit of the series.
    pub mu: T,
    pub radius: T,
    /// J2, J3, …
    pub zonals: [T; Body::MAX_DEGREE - 1],
    pub position: [Series<T>; 3],
    z2: Series<T>,
    r2: Series<T>,
    /// d(r²)/dt.
    r2_rate: Series<T>,
    /// 1/r² at the start of the step.
    inverse: Double<T>,
    /// r⁻⁵ and r⁻⁷.
    p5: Series<T>,
    p7: Series<T>,
    /// What multiplies x and y, and what multiplies z.
    xy_factor: Series<T>,
    z_factor: Series<T>,
    /// A₃, A₄, …, or nothing if there is no higher zonal.
    legendre: Vec<Series<T>>,
}

impl<T: Real> Field<T> {
    /// Room for a field of this `degree`. Every number is `zero`.
    #[inline(always)]
    pub fn new(degree: usize, zero: T) -> Self {
        let series = [Double::new(zero); ORDER + 1];
        Self {
            mu: zero,
            radius: zero,
            zonals: [zero; Body::MAX_DEGREE - 1],
            position: [series; 3],
            z2: series,
            r2: series,
            r2_rate: series,
            inverse: series[0],
            p5: series,
            p7: series,
            xy_factor: series,
            z_factor: series,
            legendre: vec![series; if degree > 2 { degree - 1 } else { 0 }],
        }
    }

    /// Fills the `position`, from its first two coefficients and the constants.
    #[inline(always)]
    pub fn expand(&mut self) {
        let k = Double::new(self.zonals[0]).times(1.5).times(self.radius).times(self.radius);
        for i in 0..ORDER - 1 {
            let scale = Double::new(-self.mu).over(((i + 1) * (i + 2)) as f64);
            let polar = self.extend_factors(k, i);
            for (axis, series) in self.position.iter_mut().enumerate() {
                let term = product(series, if axis < 2 { &self.xy_factor } else { &self.z_factor }, i);
                series[i + 2] = scale * if axis < 2 { term } else { term + polar };
            }
        }
    }

    /// Adds coefficient i to the factors of x, y and z in −r̈/μ, and gives that of the rest, which is along ẑ.
    #[inline(always)]
    fn extend_factors(&mut self, k: Double<T>, i: usize) -> Double<T> {
        let [x, y, z] = &self.position;
        self.z2[i] = square(z, i);
        self.r2[i] = square(x, i) + square(y, i) + self.z2[i];
        let p3 = if i == 0 {
            self.inverse = self.r2[0].recip();
            self.inverse * self.inverse.sqrt()
        } else {
            // d(r⁻³)/dt = −(3/2) r⁻⁵ d(r²)/dt
            self.r2_rate[i - 1] = self.r2[i].times(i as f64);
            convolution(&self.p5[..i], &self.r2_rate[..i], i).times(-1.5).over(i as f64)
        };
        self.p5[i] = self.over_r2(p3, &self.p5, i);
        self.p7[i] = self.over_r2(self.p5[i], &self.p7, i);
        let oblateness = self.p5[i] - product(&self.p7, &self.z2, i).times(5.0);

        let mut radial = p3 + k * oblateness;
        let mut polar = Double::new(self.mu.constant(0.0));
        if !self.legendre.is_empty() {
            self.extend_legendre(oblateness, i);
            for (pair, j) in self.legendre.windows(2).zip(&self.zonals[1..]) {
                radial = radial - pair[1][i].times(*j);
                polar = polar + pair[0][i].times(*j);
            }
        }
        self.xy_factor[i] = radial;
        self.z_factor[i] = radial + k.scaled(2.0) * self.p5[i];
        polar.times(self.radius)
    }

    /// Coefficient i of a `quotient` by r², from its lower ones and coefficient i of the `numerator`.
    #[inline(always)]
    fn over_r2(&self, numerator: Double<T>, quotient: &Series<T>, i: usize) -> Double<T> {
        (numerator - convolution(&quotient[..i], &self.r2[..=i], i)) * self.inverse
    }

    /// Adds coefficient i to each Aₙ, given that of the `oblateness` 1/r⁵ − 5z²/r⁷.
    #[inline(always)]
    fn extend_legendre(&mut self, oblateness: Double<T>, i: usize) {
        let (radius, z) = (self.radius, &self.position[2]);
        // A₂ = 3 Rₑ z/r⁵,  A₃ = −(3/2) Rₑ² (1/r⁵ − 5z²/r⁷)
        let mut lower = product(&self.p5, z, i).times(3.0).times(radius);
        self.legendre[0][i] = oblateness.times(-1.5).times(radius).times(radius);
        for next in 1..self.legendre.len() {
            // n r² Aₙ₊₁ = Rₑ [(2n + 1) z Aₙ − (n + 1) Rₑ Aₙ₋₁]
            let (n, own) = ((next + 2) as f64, &self.legendre[next - 1]);
            let bracket = product(own, z, i).times(2.0 * n + 1.0) - lower.times(n + 1.0).times(radius);
            lower = own[i];
            self.legendre[next][i] = self.over_r2(bracket.times(radius).over(n), &self.legendre[next], i);
        }
    }
}
