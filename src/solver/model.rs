//! A theory under a name, so that theories can be chosen at run time.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::theory::one_by_one;
use super::{Error, Theory};
use crate::orbit::{Body, State};

type Start = dyn Fn(&Body, &State) -> Result<Box<dyn Theory>, Error> + Send + Sync;
type StartShared = dyn Fn(&Body, &State) -> Result<Arc<dyn Theory + Send + Sync>, Error> + Send + Sync;
type EndStates = fn(&Body, &[(State, f64)]) -> Vec<Result<State, Error>>;

/// A type's own [`Theory::end_state`] and [`Theory::end_states`], which may be faster than starting it.
#[derive(Clone, Copy)]
struct Shortcuts {
    end_state: fn(&Body, &State, f64) -> Result<State, Error>,
    end_states: EndStates,
}

/// A [`Theory`] under a name, so that theories can be chosen at run time.
///
/// The [catalogue](crate::catalogue) has those of this crate.
#[derive(Clone)]
pub struct Model {
    name: String,
    family: Option<(String, usize)>,
    start: Arc<Start>,
    pub(super) start_shared: Option<Arc<StartShared>>,
    shortcuts: Option<Shortcuts>,
}

// `Arc<dyn Fn>` lacks these two, which users' code may require of a `Model` or a `Case`.
impl UnwindSafe for Model {}
impl RefUnwindSafe for Model {}

impl Model {
    /// The theory `T` under `name`.
    pub fn of<T: Theory + 'static>(name: impl Into<String>) -> Self {
        let shortcuts = Shortcuts { end_state: T::end_state, end_states: T::end_states };
        Self { shortcuts: Some(shortcuts), ..Self::from_fn(name, T::new) }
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
        let start: Arc<Start> = Arc::new(move |body, state| Ok(Box::new(start(body, state)?)));
        Self { name: name.into(), family: None, start, start_shared: None, shortcuts: None }
    }

    /// As [`of`](Self::of), for a theory that threads can share. A [`Propagator`](super::Propagator) then starts it only once.
    pub fn of_shared<T: Theory + Send + Sync + 'static>(name: impl Into<String>) -> Self {
        Self {
            start_shared: Some(Arc::new(|body, state| Ok(Arc::new(T::new(body, state)?)))),
            ..Self::of::<T>(name)
        }
    }

    /// The same for [`from_fn`](Self::from_fn).
    pub fn from_shared_fn<T: Theory + Send + Sync + 'static>(
        name: impl Into<String>,
        start: impl Fn(&Body, &State) -> Result<T, Error> + Send + Sync + 'static,
    ) -> Self {
        let start = Arc::new(start);
        let again = Arc::clone(&start);
        let shared: Arc<StartShared> = Arc::new(move |body, state| Ok(Arc::new(again(body, state)?)));
        Self { start_shared: Some(shared), ..Self::from_fn(name, move |body, state| start(body, state)) }
    }

    /// The same theory as the member of `family` that has this `order` in J2. A bare intermediary has order 0.
    ///
    /// In figures a family shares a colour, and an order shares a dash and a marker. A report warns
    /// if an order is no better than the one below it in its family.
    #[must_use]
    pub fn in_family(self, family: impl Into<String>, order: usize) -> Self {
        Self { family: Some((family.into(), order)), ..self }
    }

    /// The name in case files and reports.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The family, if it was [given one](Self::in_family).
    pub fn family(&self) -> Option<&str> {
        self.family.as_ref().map(|(family, _)| &family[..])
    }

    /// The order within that family.
    pub fn order(&self) -> Option<usize> {
        self.family.as_ref().map(|(_, order)| *order)
    }

    /// The `other` theory, under this name and in this family.
    pub(crate) fn solved_as(&self, other: &Self) -> Self {
        Self { name: self.name.clone(), family: self.family.clone(), ..other.clone() }
    }

    /// Whether the two are copies of one model.
    pub(crate) fn is_copy_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.start, &other.start)
    }

    /// Builds the theory from the osculating `state` at t = 0.
    ///
    /// # Errors
    /// If the theory does not apply to this orbit.
    pub fn start(&self, body: &Body, state: &State) -> Result<Box<dyn Theory>, Error> {
        (self.start)(body, state)
    }

    /// As [`Theory::end_state`].
    ///
    /// # Errors
    /// If the theory does not apply to this orbit, or has no finite state at that time.
    #[inline]
    pub fn end_state(&self, body: &Body, state: &State, t_s: f64) -> Result<State, Error> {
        match self.shortcuts {
            Some(Shortcuts { end_state, .. }) => end_state(body, state, t_s),
            None => self.start(body, state)?.state_at(t_s),
        }
    }

    /// As [`Theory::end_states`].
    pub fn end_states(&self, body: &Body, flybys: &[(State, f64)]) -> Vec<Result<State, Error>> {
        match self.shortcuts {
            Some(Shortcuts { end_states, .. }) => end_states(body, flybys),
            None => one_by_one(flybys, |state, t_s| self.end_state(body, state, t_s)),
        }
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Model").field(&self.name).finish()
    }
}
