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

    /// Only a long integration asks, some tens of times a second.
    fn goes_on(&self) -> bool {
        true
    }
}

/// No study is watching.
impl Watch for () {
    fn goes_on(&self) -> bool {
        !interrupt::is_requested()
    }
}

/// An integration from a state at t = 0, far enough each way to reach some times.
#[derive(Clone, Copy)]
pub(crate) struct IntegrationJob<'a> {
    pub body: Body,
    pub start: State,
    pub times: &'a [f64],
    pub watch: &'a dyn Watch,
    /// Whether other times than these will be asked for. If not, a bound orbit keeps only its last few steps.
    pub is_open: bool,
}

impl<'a> IntegrationJob<'a> {
    pub fn new(body: &Body, start: &State, times: &'a [f64], watch: &'a dyn Watch) -> Self {
        Self { body: *body, start: *start, times, watch, is_open: false }
    }

    /// For a caller of the library, whose times no case has checked.
    pub fn open(body: &Body, start: &State, times: &'a [f64]) -> Result<Self, Error> {
        let job = Self { is_open: true, ..Self::new(body, start, times, &()) };
        job.span()?;
        job.check_length().map(|()| job)
    }

    /// The same in the field cut at this `degree`.
    pub fn cut_at(self, degree: usize) -> Self {
        Self { body: self.body.cut_at(degree), ..self }
    }

    /// The shortest span that holds 0 and all the times.
    pub(super) fn span(&self) -> Result<RangeInclusive<f64>, Error> {
        self.times.iter().try_fold(0.0..=0.0, |span, &t| {
            Ok(finite("a time", t).map(|t| t.min(*span.start())..=t.max(*span.end()))?)
        })
    }

    /// How many revolutions that span holds, if the orbit is bound.
    pub fn revolutions(&self) -> Option<f64> {
        let period = self.start.period_s(&self.body)?;
        let (first, last) = min_max(self.times.iter().chain(&[0.0]));
        Some((last - first) / period)
    }

    /// Refuses too many revolutions. For an orbit that is too small to clear the body, it names that cause.
    pub fn check_length(&self) -> Result<(), Error> {
        let Some(revolutions) = self.revolutions().filter(|count| *count > MAX_REVOLUTIONS * (1.0 + 1e-12))
        else {
            return Ok(());
        };
        let axis_km = -0.5 * self.body.mu_km3_s2() / self.start.zonal_problem_energy_km2_s2(&self.body);
        if axis_km < IMPACT_RADII * self.body.radius_km() {
            return Err(Error::Impact { radius_km: axis_km });
        }
        Err(Error::TooLong { revolutions })
    }
}
