//! The products of zonal coefficients by which the series of a generator are multiplied.

use crate::orbit::Body;

/// A power of J2, times some higher zonals.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::solver::lie) struct Product {
    /// The power of J2. It may be negative, as in J3/J2.
    pub j2: i32,
    /// The degree of each higher zonal, in rising order.
    pub higher: Vec<usize>,
}

impl Product {
    /// The product whose factors have these `degrees`, in rising order.
    pub fn from_degrees(degrees: &[usize]) -> Self {
        let (j2, higher) = degrees.split_at(degrees.partition_point(|&n| n == 2));
        Self { j2: j2.len() as i32, higher: higher.to_vec() }
    }

    /// The `higher` zonals, times the power of J2 that gives the product this [`order`](Self::order).
    pub fn of_order(order: usize, higher: Vec<usize>) -> Self {
        Self { j2: order as i32 - 2 * higher.len() as i32, higher }
    }

    /// The product's order in J2. A higher zonal counts as of order 2.
    pub fn order(&self) -> usize {
        (self.j2 + 2 * self.higher.len() as i32) as usize
    }

    /// σ, the power of Rₑ/p that goes with the product: each Jₙ brings (Rₑ/p)ⁿ.
    pub fn sigma(&self) -> usize {
        (2 * self.j2 + self.higher.iter().sum::<usize>() as i32) as usize
    }

    /// Every way to write the product as a product of two, 1 included. In a factor, J2 divides no more often than there are higher zonals.
    pub fn splits(&self) -> Vec<(Self, Self)> {
        let mut splits = Vec::new();
        // Each bit of `choice` sends one of the higher zonals to the left or to the right.
        for choice in 0..1 << self.higher.len() {
            let mut left = Vec::new();
            let mut right = Vec::new();
            for (place, &degree) in self.higher.iter().enumerate() {
                let goes_left = (choice >> place) & 1 == 0;
                if goes_left { left.push(degree) } else { right.push(degree) }
            }
            for left_order in left.len()..=self.order() - right.len() {
                let right_order = self.order() - left_order;
                splits.push((
                    Self::of_order(left_order, left.clone()),
                    Self::of_order(right_order, right.clone()),
                ));
            }
        }
        splits.sort();
        splits.dedup();
        splits
    }

    /// The [`splits`](Self::splits) in which neither factor is 1.
    pub fn proper_splits(&self) -> impl Iterator<Item = (Self, Self)> {
        self.splits().into_iter().filter(|(left, right)| left.order() > 0 && right.order() > 0)
    }

    /// The product's value for this body.
    #[inline(always)]
    pub fn value(&self, body: &Body) -> f64 {
        let mut value = 1.0;
        for _ in 0..self.j2 {
            value *= body.j2();
        }
        // Each division by J2 goes with a higher zonal, so that a tiny J2 cannot overflow the product.
        for (&n, place) in self.higher.iter().zip(0..) {
            value *= if place < -self.j2 { body.zonal(n) / body.j2() } else { body.zonal(n) };
        }
        value
    }
}

/// One bit for each zonal through `degree` that is not 0. Bodies with the same set have the same series.
#[inline]
pub(in crate::solver::lie) fn set_of_zonals(body: &Body, degree: usize) -> usize {
    (2..=body.degree().min(degree)).filter(|&n| body.zonal(n) != 0.0).map(|n| 1_usize << n).sum()
}
