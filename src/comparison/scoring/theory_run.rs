//! Runs one theory over the reference's arc, and scores it.

use std::cell::OnceCell;

use super::floor::Floor;
use super::reference::ReferenceArc;
use super::score::Score;
use crate::catalogue::{Integrated, Integration, Listing, Settings};
use crate::ephemeris::single_precision;
use crate::orbit::{Asymptote, Side, State};
use crate::reference;
use crate::solver::{Error, Model, Theory};

/// A theory started on an arc, with its states at the samples.
pub(crate) struct TheoryRun {
    pub theory: StartedTheory,
    pub states: Vec<State>,
    pub score: Score,
    /// The same at the arc's probes, if it has any and the theory gives states there.
    pub probed: Option<(Vec<State>, Score)>,
}

/// A theory that can give further states.
pub(crate) enum StartedTheory {
    ClosedForm(Watched),
    /// With how far the integration itself may be off at the samples.
    Integrated(Box<Integrated>, Floor),
}

/// A theory that remembers its first [`Error::Failed`].
///
/// A search, as for the closest approach, treats any error as the end of the theory's range, and would hide a failure.
pub(crate) struct Watched {
    theory: Box<dyn Theory>,
    failure: OnceCell<Error>,
}

impl Watched {
    pub fn state_at(&self, t_s: f64) -> Result<State, Error> {
        let state = self.failure.get().cloned().map_or_else(|| self.theory.state_at(t_s), Err);
        if let Err(failure @ Error::Failed(_)) = &state {
            self.failure.get_or_init(|| failure.clone());
        }
        state
    }

    pub fn serves_any_time(&self) -> bool {
        self.theory.serves_any_time()
    }

    pub fn exact_asymptote(&self, side: Side) -> Option<Asymptote> {
        self.theory.exact_asymptote(side)
    }
}

impl TheoryRun {
    /// Itself, unless the theory has failed since it gave its states.
    pub fn unless_failed(mut self) -> Result<Self, Error> {
        let StartedTheory::ClosedForm(watched) = &mut self.theory else { return Ok(self) };
        watched.failure.take().map_or(Ok(self), Err)
    }

    /// Whether its asymptote on this `side` must be found from its states, as an ephemeris's is.
    pub fn is_carried(&self, side: Side) -> bool {
        let StartedTheory::ClosedForm(theory) = &self.theory else { return false };
        !theory.serves_any_time() && theory.exact_asymptote(side).is_none()
    }

    /// The `settings` are for a model that is integrated.
    pub fn new(model: &Listing, arc: &ReferenceArc, settings: Settings) -> Result<Self, Error> {
        let Some(integration) = model.integration() else { return Self::of_closed_form(model, arc) };
        let times = arc.all_times();
        let theory = Integrated::over(integration, settings, arc.job(&times))?;
        let other = |error: reference::Error| Error::Other(error.to_string());
        let is_rival = integration != Integration::MainProblem;
        let second = is_rival.then(|| theory.known.refined(&times, arc.watch)).transpose().map_err(other)?;
        let at = |arc: &ReferenceArc| {
            // The maps are close to the identity, so the floor is taken before them.
            let own = theory.known.states_at(&arc.times).map_err(other)?;
            let floor = match &second {
                Some(second) => arc.floor_of_rival(second, &own),
                None => arc.floor_of_cut(&theory.known, &own, settings.main_problem),
            };
            let (floor, states) = (floor.map_err(other)?, theory.osculating(&arc.times, &own)?);
            Ok::<_, Error>((Score::new(&states, &arc.states, arc.floor.plus(floor)), states, floor))
        };
        let (score, states, floor) = at(arc)?;
        let probed =
            arc.probes.as_ref().and_then(|probes| at(probes).ok()).map(|(score, states, _)| (states, score));
        Ok(Self { theory: StartedTheory::Integrated(Box::new(theory), floor), states, score, probed })
    }

    pub fn of_closed_form(model: &Model, arc: &ReferenceArc) -> Result<Self, Error> {
        let theory = model.start(&arc.body, &arc.start)?;
        let (states, score) = scored(&*theory, arc)?;
        let probed = match arc.probes.as_ref().map(|probes| scored(&*theory, probes)) {
            Some(Err(failure @ Error::Failed(_))) => return Err(failure),
            other => other.and_then(Result::ok),
        };
        Ok(Self {
            theory: StartedTheory::ClosedForm(Watched { theory, failure: OnceCell::new() }),
            states,
            score,
            probed,
        })
    }
}

/// A closed form's states at the times of the `arc`, and their score.
fn scored(theory: &dyn Theory, arc: &ReferenceArc) -> Result<(Vec<State>, Score), Error> {
    let states = theory.states_at(&arc.times)?;
    if states.len() != arc.times.len() {
        let (found, needed) = (states.len(), arc.times.len());
        return Err(Error::Other(format!("it gives {found} states for {needed} times")));
    }
    // A theory from another crate may not check its results. Beyond 1e100 the squares of errors overflow.
    if let Some(index) =
        states.iter().position(|state| !state.to_array().iter().all(|value| value.abs() < 1e100))
    {
        return Err(Error::NotFinite(arc.times[index]));
    }
    // A user's theory may work in single precision. A lone state can be round by chance, as a typed start is.
    let rounding = match states.len() {
        1 => arc.rounding,
        _ => arc.rounding.at_least(
            1e3 * single_precision(&states, |state| state.position_km),
            1e3 * single_precision(&states, |state| state.velocity_km_s),
        ),
    };
    let mut score = Score { rounding: Some(rounding), ..Score::new(&states, &arc.states, arc.floor) };
    score.max_velocity_error_m_s.take_if(|_| !theory.has_velocity());
    Ok((states, score))
}
