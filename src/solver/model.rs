//! A theory under a name, so that theories can be chosen at run time.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::theory::one_by_one;
use super::{Error, Theory};
use crate::orbit::conic::Conics;
use crate::orbit::{Body, State};

/// A started theory of any type.
pub(crate) enum BoxedTheory {
    /// It may be tied to the thread that started it.
    OnOneThread(Box<dyn Theory>),
    /// Threads can share it.
    Shareable(Box<dyn Theory + Send + Sync>),
}

impl BoxedTheory {
    fn on_one_thread(theory: impl Theory + 'static) -> Self {
        Self::OnOneThread(Box::new(theory))
    }

    pub fn shareable(theory: impl Theory + Send + Sync + 'static) -> Self {
        Self::Shareable(Box::new(theory))
    }

    fn into_box(self) -> Box<dyn Theory> {
        match self {
            Self::OnOneThread(theory) => theory,
            Self::Shareable(theory) => theory,
        }
    }
}

/// The calls of [`Theory`] that take no `self`, in a form that a [`Model`] can hold.
///
/// Each is told the `conics` to serve. Only the intermediaries of the catalogue heed that.
pub(crate) trait Starter: Send + Sync {
    /// [`Theory::new`].
    fn start(&self, conics: Conics, body: &Body, state: &State) -> Result<BoxedTheory, Error>;

    /// [`Theory::end_state`].
    fn end_state(&self, conics: Conics, body: &Body, state: &State, t_s: f64) -> Result<State, Error> {
        self.start(conics, body, state)?.into_box().state_at(t_s)
    }

    /// [`Theory::end_states`].
    fn end_states(&self, conics: Conics, body: &Body, starts: &[(State, f64)]) -> Vec<Result<State, Error>> {
        one_by_one(starts, |state, t_s| self.end_state(conics, body, state, t_s))
    }
}

/// Starts a theory by its type `T`, whose own calls for end states may be faster than starting it.
struct TypeStarter<T> {
    boxed: fn(T) -> BoxedTheory,
}

impl<T: Theory> Starter for TypeStarter<T> {
    fn start(&self, _: Conics, body: &Body, state: &State) -> Result<BoxedTheory, Error> {
        T::new(body, state).map(self.boxed)
    }

    fn end_state(&self, _: Conics, body: &Body, state: &State, t_s: f64) -> Result<State, Error> {
        T::end_state(body, state, t_s)
    }

    fn end_states(&self, _: Conics, body: &Body, starts: &[(State, f64)]) -> Vec<Result<State, Error>> {
        T::end_states(body, starts)
    }
}

/// Starts a theory by a closure.
struct ClosureStarter<F>(F);

impl<F: Fn(&Body, &State) -> Result<BoxedTheory, Error> + Send + Sync> Starter for ClosureStarter<F> {
    fn start(&self, _: Conics, body: &Body, state: &State) -> Result<BoxedTheory, Error> {
        self.0(body, state)
    }
}

/// The place of a theory among those that differ only in their order.
#[derive(Clone)]
struct Membership {
    family: String,
    order: usize,
}

/// A [`Theory`] under a name, so that theories can be chosen at run time.
///
/// [`Model::named`] finds those of this crate, and the [catalogue](crate::catalogue) lists them.
#[derive(Clone)]
pub struct Model {
    name: String,
    membership: Option<Membership>,
    starter: Arc<dyn Starter>,
    conics: Conics,
}

// `Arc<dyn Starter>` lacks these two, which users' code may require of a `Model` or a `Case`.
impl UnwindSafe for Model {}
impl RefUnwindSafe for Model {}

impl Model {
    /// The theory of this `starter` under `name`, on any conic.
    pub(crate) fn new(name: String, starter: Arc<dyn Starter>) -> Self {
        Self { name, membership: None, starter, conics: Conics::All }
    }

    /// The theory `T` under `name`.
    pub fn of<T: Theory + 'static>(name: impl Into<String>) -> Self {
        Self::new(name.into(), Arc::new(TypeStarter::<T> { boxed: BoxedTheory::on_one_thread }))
    }

    /// The theory that `start` builds, under `name`. The closure takes the place of [`Theory::new`],
    /// and can hold the theory's settings.
    ///
    /// ```
    /// use oblate::orbit::Body;
    /// use oblate::solver::{Floria, Model, Theory};
    ///
    /// // What does an error of one part in a million in J2 cost?
    /// let factor = 1.000_001;
    /// let model = Model::from_fn("j2-off", move |body, state| {
    ///     Floria::<3>::new(&Body::new(body.mu_km3_s2(), body.radius_km(), factor * body.j2())?, state)
    /// });
    /// assert_eq!(model.name(), "j2-off");
    /// ```
    pub fn from_fn<T: Theory + 'static>(
        name: impl Into<String>,
        start: impl Fn(&Body, &State) -> Result<T, Error> + Send + Sync + 'static,
    ) -> Self {
        let start_boxed =
            move |body: &Body, state: &State| start(body, state).map(BoxedTheory::on_one_thread);
        Self::new(name.into(), Arc::new(ClosureStarter(start_boxed)))
    }

    /// The theory `T` under `name`, if threads can share it. A [`Propagator`](super::Propagator) then starts it only once.
    pub fn of_shared<T: Theory + Send + Sync + 'static>(name: impl Into<String>) -> Self {
        Self::new(name.into(), Arc::new(TypeStarter::<T> { boxed: BoxedTheory::shareable }))
    }

    /// The theory that `start` builds, under `name`, if threads can share it. A [`Propagator`](super::Propagator) then starts it only once.
    pub fn from_shared_fn<T: Theory + Send + Sync + 'static>(
        name: impl Into<String>,
        start: impl Fn(&Body, &State) -> Result<T, Error> + Send + Sync + 'static,
    ) -> Self {
        let start_boxed = move |body: &Body, state: &State| start(body, state).map(BoxedTheory::shareable);
        Self::new(name.into(), Arc::new(ClosureStarter(start_boxed)))
    }

    /// Makes this theory the member of `family` that has this `order` in J2. A bare intermediary has order 0.
    ///
    /// In figures a family shares a colour, and an order shares a dash and a marker. A report warns
    /// if an order is no better than the one below it in its family.
    #[must_use]
    pub fn in_family(self, family: impl Into<String>, order: usize) -> Self {
        Self { membership: Some(Membership { family: family.into(), order }), ..self }
    }

    /// The same theory under another `name`.
    pub(crate) fn renamed(self, name: String) -> Self {
        Self { name, ..self }
    }

    /// Makes an intermediary of the catalogue serve only these `conics`. Any other theory stays as it is.
    pub(crate) fn serving(self, conics: Conics) -> Self {
        Self { conics, ..self }
    }

    /// The name in case files and reports.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The theory's family, if it was [given one](Self::in_family).
    pub fn family(&self) -> Option<&str> {
        Some(&self.membership.as_ref()?.family)
    }

    /// The theory's order in J2, if it was [given a family](Self::in_family).
    pub fn order(&self) -> Option<usize> {
        Some(self.membership.as_ref()?.order)
    }

    /// Whether this model and the `other` are copies of one.
    pub(crate) fn is_copy_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.starter, &other.starter)
    }

    /// Builds the theory from the osculating `state` at t = 0.
    ///
    /// # Errors
    /// If the theory does not apply to this orbit.
    pub fn start(&self, body: &Body, state: &State) -> Result<Box<dyn Theory>, Error> {
        Ok(self.start_boxed(body, state)?.into_box())
    }

    /// Builds the theory, and tells whether threads can share it.
    pub(super) fn start_boxed(&self, body: &Body, state: &State) -> Result<BoxedTheory, Error> {
        self.starter.start(self.conics, body, state)
    }

    /// The state `t_s` seconds after `state`, for a caller who needs no other.
    ///
    /// # Errors
    /// If the theory does not apply to this orbit, or has no finite state at that time.
    #[inline]
    pub fn end_state(&self, body: &Body, state: &State, t_s: f64) -> Result<State, Error> {
        self.starter.end_state(self.conics, body, state, t_s)
    }

    /// The end states of many orbits, each a start and a flight time in seconds. One that fails does not affect the others.
    pub fn end_states(&self, body: &Body, flybys: &[(State, f64)]) -> Vec<Result<State, Error>> {
        self.starter.end_states(self.conics, body, flybys)
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Model").field(&self.name).finish()
    }
}
