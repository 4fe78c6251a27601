//! An ephemeris's rows beside the reference's, and how far apart they may honestly be.

use crate::comparison::scoring::ReferenceArc;
use crate::ephemeris::{Ephemeris, StateVector};
use crate::text::{plain, rounded};

/// The first state is warned of if it is off by this fraction, and by more than an honest theory may be.
pub(super) const FIRST_STATE_LIMIT: f64 = 1e-3;

/// A first state that is off by only this fraction is warned of if a wrong epoch or frame explains the whole miss.
const EXPLAINED_LIMIT: f64 = 1e-6;

/// An ephemeris, and the reference at its times.
#[derive(Clone, Copy)]
pub(super) struct PairedRows<'a> {
    pub ephemeris: &'a Ephemeris,
    pub arc: &'a ReferenceArc<'a>,
}

impl PairedRows<'_> {
    /// How far this `vector` of a `row` is from the reference's, in km or km/s.
    pub fn miss(self, row: usize, vector: StateVector) -> f64 {
        (vector.of(&self.ephemeris.states[row]) - vector.of(&self.arc.states[row])).norm()
    }

    /// The length of this `vector` of the reference, at the time of a `row`.
    pub fn reference_size(self, row: usize, vector: StateVector) -> f64 {
        vector.of(&self.arc.states[row]).norm()
    }

    /// The length of this `vector` of a `row`, over that of the reference's.
    pub fn size_ratio(self, row: usize, vector: StateVector) -> f64 {
        vector.of(&self.ephemeris.states[row]).norm() / self.reference_size(row, vector)
    }

    /// Whether this `vector` of a `row` is off by more than a `fraction` of itself, beyond what an honest theory may have drifted.
    pub fn is_off(self, row: usize, vector: StateVector, fraction: f64) -> bool {
        let excess = self.miss(row, vector) - fraction * self.reference_size(row, vector);
        excess > 0.0 && excess > self.arc.error_model.honest_miss(self.arc, row, vector)
    }

    /// The least miss of a first state that is warned of, as a fraction. A first-order theory misses its own start by about
    /// (J2 Rₑ²/p²)², and far out that looks like a rotation.
    pub fn slight_limit(self) -> f64 {
        EXPLAINED_LIMIT.max(30.0 * self.arc.small_parameter().powi(2))
    }

    /// The time of a `row` and the miss of its position, as the words that follow "a row".
    pub fn miss_in_words(self, row: usize) -> String {
        format!(
            "(t = {} s) is {} km from the case's",
            plain(self.ephemeris.times[row]),
            rounded(self.miss(row, StateVector::Position), 4)
        )
    }

    /// The advice to state these `keys`, which ends a warning. It is empty unless the ephemeris is a plain table.
    pub fn table_advice(self, keys: &str) -> String {
        if self.ephemeris.is_table {
            format!("; what the table does not say, state under [[external]] with {keys}")
        } else {
            String::new()
        }
    }
}
