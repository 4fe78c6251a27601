//! Converts between dates and a case's times t.

use super::epoch::{Epoch, SecondKind};
use super::seconds::Seconds;

/// The date of t = 0, and the second that t counts from there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Calendar {
    pub second: SecondKind,
    /// The time from J2000 to t = 0.
    zero: Seconds,
}

impl Calendar {
    /// The calendar whose t counts this `second` from the `epoch`.
    pub fn new(epoch: &Epoch, second: SecondKind) -> Self {
        Self { second, zero: epoch.since_j2000(second) }
    }

    /// The t of a `date`. The subtraction is exact, and only its result is rounded.
    pub fn time_of(&self, date: &Epoch) -> f64 {
        (date.since_j2000(self.second) - self.zero).to_f64()
    }

    /// The date at `t_s`, in the scale of this calendar's second.
    pub fn date_at(&self, t_s: f64) -> Result<Epoch, &'static str> {
        let elapsed = Seconds::from_f64(t_s).ok_or("it is not a time")?;
        Epoch::after_j2000(self.zero + elapsed, self.second)
    }
}
