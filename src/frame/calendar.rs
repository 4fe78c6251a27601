//! Between dates and a case's times t.

use super::{Epoch, Second, Seconds};

/// The date of t = 0, and the second that t counts from there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Calendar {
    pub second: Second,
    /// From J2000.
    zero: Seconds,
}

impl Calendar {
    pub fn new(epoch: &Epoch, second: Second) -> Self {
        Self { second, zero: epoch.since_j2000(second) }
    }

    /// The t of a `date`. The subtraction is exact, and only its result is rounded.
    pub fn time_of(&self, date: &Epoch) -> f64 {
        (date.since_j2000(self.second) - self.zero).to_f64()
    }

    /// The date at `t_s`, in the scale of this calendar's second.
    pub fn date_at(&self, t_s: f64) -> Result<Epoch, &'static str> {
        Epoch::after_j2000(self.zero + Seconds::from_f64(t_s).ok_or("it is not a time")?, self.second)
    }
}
