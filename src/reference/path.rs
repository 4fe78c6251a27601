//! The two legs of an integration, with the method that made them.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::leg::{Leg, Point, Split, Stepping, nearer};
use super::{Error, IntegrationJob};

/// An integrator with its equations and its settings.
pub(super) trait Integrator: Stepping + Sized {
    /// The backward and the forward leg of the `job`.
    fn integrate(&self, job: IntegrationJob) -> Result<[Leg<Self::Step>; 2], Error>;
    /// The same with shorter steps than these `legs` have.
    fn refined(&self, legs: &[Leg<Self::Step>; 2]) -> Self;
}

#[derive(Debug)]
pub(super) struct Legs<M: Stepping>(pub M, pub [Leg<M::Step>; 2]);

/// [`Legs`] of any method.
pub(super) trait Path: Debug + Send + Sync + RefUnwindSafe {
    /// `None` if the step that holds `t` is forgotten.
    fn state_at(&self, t: f64) -> Option<Result<Split, Error>>;
    fn lowest_periapsis(&self) -> Result<Option<Point>, Error>;
    /// Another `job` by the same method, with the same steps or with shorter ones.
    fn again(&self, job: IntegrationJob, is_refined: bool) -> Result<Arc<dyn Path>, Error>;
}

impl<M> Path for Legs<M>
where
    M: Integrator + Clone + 'static,
    Self: Debug + Send + Sync + RefUnwindSafe,
{
    fn state_at(&self, t: f64) -> Option<Result<Split, Error>> {
        self.1[usize::from(t >= 0.0)].state_at(&self.0, t)
    }

    fn lowest_periapsis(&self) -> Result<Option<Point>, Error> {
        Ok(nearer(self.1[0].lowest_periapsis(&self.0)?, self.1[1].lowest_periapsis(&self.0)?))
    }

    fn again(&self, job: IntegrationJob, is_refined: bool) -> Result<Arc<dyn Path>, Error> {
        let method = if is_refined { self.0.refined(&self.1) } else { self.0.clone() };
        let legs = method.integrate(job)?;
        Ok(Arc::new(Self(method, legs)))
    }
}
