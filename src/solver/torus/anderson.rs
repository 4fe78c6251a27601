//! Anderson's acceleration of an iteration x ← g(x).
//!
//! It finds the mixture of the last few x whose residual g(x) − x is least, and goes on from the same mixture of their g(x).

use crate::arithmetic::Complex;

/// How many steps are remembered.
const DEPTH: usize = 8;

/// A step that adds less than this share of its length to the directions of the newer ones is left out, since it would magnify noise.
const LEAST_NEW_SHARE: f64 = 1e-3;

/// While each residual is under this share of the one before, the plain iteration is the faster.
const FAST_CONTRACTION: f64 = 0.1;

/// A list of complex numbers, taken as a real vector.
type Vector = Vec<Complex<f64>>;

/// A g(x) with its residual, or the difference of two of them.
#[derive(Clone)]
struct Trial {
    image: Vector,
    residual: Vector,
}

impl Trial {
    /// Subtracts a `factor` times the `other`.
    fn subtract(&mut self, factor: f64, other: &Self) {
        for (own, others) in [(&mut self.image, &other.image), (&mut self.residual, &other.residual)] {
            for (own, other) in own.iter_mut().zip(others) {
                *own = *own - other.scaled(factor);
            }
        }
    }

    /// The scalar product of the two residuals.
    fn dot(&self, other: &Self) -> f64 {
        self.residual
            .iter()
            .zip(&other.residual)
            .map(|(one, other)| one.re * other.re + one.im * other.im)
            .sum()
    }

    /// Subtracts as much of each of the orthogonal `steps` as makes the residual least.
    fn reduce_by(&mut self, steps: &[Self]) {
        for step in steps {
            self.subtract(self.dot(step) / step.dot(step), step);
        }
    }
}

/// The trials so far, the newest last.
#[derive(Default)]
pub(super) struct Anderson {
    trials: Vec<Trial>,
}

impl Anderson {
    /// The next x, after one whose g(x) is this `image`, with this `residual`.
    pub fn next(&mut self, image: Vector, residual: Vector) -> Vector {
        if self.trials.len() > DEPTH {
            self.trials.remove(0);
        }
        let mut best = Trial { image, residual };
        let is_fast = self
            .trials
            .last()
            .is_some_and(|last| best.dot(&best) < FAST_CONTRACTION.powi(2) * last.dot(last));
        self.trials.push(best.clone());
        if is_fast {
            return best.image;
        }

        // The steps between the trials are made orthogonal by Gram and Schmidt's method, the newest first.
        let mut steps = Vec::new();
        for pair in self.trials.windows(2).rev() {
            let mut step = pair[1].clone();
            step.subtract(1.0, &pair[0]);
            let squared_length = step.dot(&step);
            step.reduce_by(&steps);
            if step.dot(&step) > LEAST_NEW_SHARE.powi(2) * squared_length {
                steps.push(step);
            }
        }
        best.reduce_by(&steps);
        best.image
    }
}
