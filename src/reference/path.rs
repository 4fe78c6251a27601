//! The two legs of an integration, with the method that made them.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::approach::{TimedState, nearer};
use super::leg::{BothWays, Leg, RoundedState, Stepping};
use super::{Error, IntegrationJob};

/// An integrator with its equations and its settings.
pub(super) trait Integrator: Stepping + Sized {
    /// The backward and the forward leg of the `job`.
    fn integrate(&self, job: IntegrationJob) -> Result<BothWays<Leg<Self::Step>>, Error>;
    /// An integrator of the same equations, which takes shorter steps than these `legs` have.
    fn refined(&self, legs: &BothWays<Leg<Self::Step>>) -> Self;
}

/// The steps of a repeated integration, beside those of the first.
#[derive(Clone, Copy)]
pub(super) enum StepLengths {
    Same,
    Shorter,
}

/// A finished integration, whatever its method.
pub(super) trait Path: Debug + Send + Sync + RefUnwindSafe {
    /// The state at `t`, or `None` if the step that holds it is forgotten.
    fn state_at(&self, t: f64) -> Option<Result<RoundedState, Error>>;
    /// The lowest periapsis in the span, if there is any.
    fn lowest_periapsis(&self) -> Result<Option<TimedState>, Error>;
    /// Integrates another `job` by the same method.
    fn integrate_again(&self, job: IntegrationJob, steps: StepLengths) -> Result<Arc<dyn Path>, Error>;
}

/// The [`Path`] that the method `M` has made.
#[derive(Debug)]
pub(super) struct PathBy<M: Stepping> {
    pub method: M,
    pub legs: BothWays<Leg<M::Step>>,
}

impl<M: Integrator> PathBy<M> {
    /// Integrates the `job` by this `method`.
    pub fn integrate(method: M, job: IntegrationJob) -> Result<Self, Error> {
        let legs = method.integrate(job)?;
        Ok(Self { method, legs })
    }
}

impl<M> Path for PathBy<M>
where
    M: Integrator + Clone + 'static,
    Self: Debug + Send + Sync + RefUnwindSafe,
{
    fn state_at(&self, t: f64) -> Option<Result<RoundedState, Error>> {
        let leg = if t >= 0.0 { &self.legs.forward } else { &self.legs.backward };
        leg.state_at(&self.method, t)
    }

    fn lowest_periapsis(&self) -> Result<Option<TimedState>, Error> {
        let before = self.legs.backward.lowest_periapsis(&self.method)?;
        let after = self.legs.forward.lowest_periapsis(&self.method)?;
        Ok(nearer(before, after))
    }

    fn integrate_again(&self, job: IntegrationJob, steps: StepLengths) -> Result<Arc<dyn Path>, Error> {
        let method = match steps {
            StepLengths::Same => self.method.clone(),
            StepLengths::Shorter => self.method.refined(&self.legs),
        };
        Ok(Arc::new(Self::integrate(method, job)?))
    }
}
