//! What an integration is asked to do, and how its caller follows it.

use std::ops::RangeInclusive;

use super::{Error, IMPACT_RADII};
use crate::interrupt;
use crate::orbit::limits::MAX_REVOLUTIONS;
use crate::orbit::{Body, State, finite};
use crate::sequence::min_max;

/// Follows integrations, from any thread.
pub(crate) trait Watch: Sync {
    /// An integration has covered a further `share` of its span.
    fn add(&self, _share: f64) {}

    /// Whether the integration is still wanted. Only a long one asks, some tens of times a second.
    fn should_continue(&self) -> bool {
        true
    }
}

/// No study is watching.
impl Watch for () {
    fn should_continue(&self) -> bool {
        !interrupt::is_requested()
    }
}

/// An integration from a state at t = 0, far enough each way to reach some times.
#[derive(Clone, Copy)]
pub(crate) struct IntegrationJob<'a> {
    pub body: Body,
    /// The state at t = 0.
    pub start: State,
    /// The times whose states are wanted, in any order.
    pub times: &'a [f64],
    pub watch: &'a dyn Watch,
    /// Whether other times than `times` will be asked for. If not, a bound orbit keeps only its last few steps.
    pub keeps_all_steps: bool,
}

impl<'a> IntegrationJob<'a> {
    /// A job whose states will be asked for only at these `times`.
    pub fn new(body: &Body, start: &State, times: &'a [f64], watch: &'a dyn Watch) -> Self {
        Self { body: *body, start: *start, times, watch, keeps_all_steps: false }
    }

    /// An [open](Self::is_open) job for a caller of the library. Its `times` are checked here, since no case has checked them.
    pub fn open(body: &Body, start: &State, times: &'a [f64]) -> Result<Self, Error> {
        let job = Self { keeps_all_steps: true, ..Self::new(body, start, times, &()) };
        job.span()?;
        job.check_length()?;
        Ok(job)
    }

    /// The job in the field that is cut at this `degree`.
    pub fn cut_at(self, degree: usize) -> Self {
        Self { body: self.body.cut_at(degree), ..self }
    }

    /// The shortest span that holds 0 and all the times.
    pub(super) fn span(&self) -> Result<RangeInclusive<f64>, Error> {
        let mut first = 0.0;
        let mut last = 0.0;
        for &t in self.times {
            finite("a time", t)?;
            first = t.min(first);
            last = t.max(last);
        }
        Ok(first..=last)
    }

    /// How many revolutions the span holds, if the orbit is bound.
    pub fn revolutions(&self) -> Option<f64> {
        let period = self.start.period_s(&self.body)?;
        let (first, last) = min_max(self.times.iter().chain(&[0.0]));
        Some((last - first) / period)
    }

    /// Refuses too many revolutions. For an orbit that is too small to clear the body, it names that cause.
    pub fn check_length(&self) -> Result<(), Error> {
        let revolutions = match self.revolutions() {
            Some(count) if count > MAX_REVOLUTIONS * (1.0 + 1e-12) => count,
            _ => return Ok(()),
        };
        // a = −μ/(2E)
        let axis_km = -0.5 * self.body.mu_km3_s2() / self.start.zonal_problem_energy_km2_s2(&self.body);
        if axis_km < IMPACT_RADII * self.body.radius_km() {
            return Err(Error::Impact { radius_km: axis_km });
        }
        Err(Error::TooLong { revolutions })
    }
}
