//! One theory over the reference's arc: its states, and their score.

use std::cell::OnceCell;

use super::fitted::FittedStart;
use super::floor::Floor;
use super::reference::ReferenceArc;
use super::score::Score;
use crate::catalogue::{Integrated, Integration, as_refusal};
use crate::ephemeris::{StateVector, single_precision};
use crate::orbit::{Asymptote, Side, State};
use crate::reference::{Method, Trajectory};
use crate::solver::{Error, MeanRates, Theory, check_states};

/// A theory that was started on an arc, with its states at the samples.
pub(crate) struct TheoryRun {
    pub theory: StartedTheory,
    pub states: Vec<State>,
    pub score: Score,
    /// The theory's states and score at the arc's probes, if the arc has any and the theory gives states there.
    pub probed: Option<Probed>,
    /// The theory's start, if it was fitted. The floors of the scores then include the fit's.
    pub fit: Option<FittedStart>,
}

/// A theory's states at the probes of an arc, and their score.
pub(crate) struct Probed {
    pub states: Vec<State>,
    pub score: Score,
}

/// A theory that can give further states.
pub(crate) enum StartedTheory {
    /// Any theory that is not one of the catalogue's integrations.
    ClosedForm(FailureRecorder),
    /// An integration, with how far it may itself be off at the samples.
    Integrated(Box<Integrated>, Floor),
}

/// A theory that remembers its first [`Error::Failed`].
///
/// A search, as for the closest approach, treats any error as the end of the theory's range, and would hide a failure.
pub(crate) struct FailureRecorder {
    theory: Box<dyn Theory>,
    failure: OnceCell<Error>,
}

impl FailureRecorder {
    /// The theory's state. Once it has failed, it is not asked again.
    pub fn state_at(&self, t_s: f64) -> Result<State, Error> {
        if let Some(failure) = self.failure.get() {
            return Err(failure.clone());
        }
        match self.theory.state_at(t_s) {
            Err(failure @ Error::Failed(_)) => Err(self.failure.get_or_init(|| failure).clone()),
            other => other,
        }
    }

    pub fn serves_any_time(&self) -> bool {
        self.theory.serves_any_time()
    }

    pub fn exact_asymptote(&self, side: Side) -> Option<Asymptote> {
        self.theory.exact_asymptote(side)
    }
}

impl TheoryRun {
    /// Scores a `theory` that was started at the time at which the `arc` starts.
    pub(super) fn of_closed_form(theory: Box<dyn Theory>, arc: &ReferenceArc) -> Result<Self, Error> {
        let (states, score) = score_closed_form(&*theory, arc)?;
        let mut probed = None;
        if let Some(probes) = &arc.probes {
            match score_closed_form(&*theory, probes) {
                Ok((states, score)) => probed = Some(Probed { states, score }),
                Err(failure @ Error::Failed(_)) => return Err(failure),
                Err(_) => (),
            }
        }
        let theory = StartedTheory::ClosedForm(FailureRecorder { theory, failure: OnceCell::new() });
        Ok(Self { theory, states, score, probed, fit: None })
    }

    /// Scores a `theory` that was integrated over the `arc`. The `method` is that of the Main Problem, should it be that.
    pub(super) fn of_integration(
        theory: Integrated,
        method: Method,
        arc: &ReferenceArc,
    ) -> Result<Self, Error> {
        let check = match theory.integration {
            Integration::MainProblem => FloorCheck::AsCutField(method),
            _ => FloorCheck::SecondRun(Box::new(
                theory.known.refined(&arc.all_times(), arc.watch).map_err(as_refusal)?,
            )),
        };
        let (states, floor) = states_and_floor(&theory, &check, arc)?;
        let score = Score::new(&states, &arc.states, arc.floor.plus(floor));

        let mut probed = None;
        if let Some(probes) = &arc.probes
            && let Ok((states, floor)) = states_and_floor(&theory, &check, probes)
        {
            let score = Score::new(&states, &probes.states, probes.floor.plus(floor));
            probed = Some(Probed { states, score });
        }
        Ok(Self {
            theory: StartedTheory::Integrated(Box::new(theory), floor),
            states,
            score,
            probed,
            fit: None,
        })
    }

    /// Notes that the theory's start was this `fit`, and raises the floors by what that leaves uncertain.
    pub(super) fn with_fit(mut self, fit: FittedStart) -> Self {
        self.score = self.score.widened(fit.floor);
        if let Some(probed) = &mut self.probed {
            probed.score = probed.score.widened(fit.floor);
        }
        Self { fit: Some(fit), ..self }
    }

    /// The theory's failure, if it has had one since it gave its states.
    pub(super) fn later_failure(&self) -> Option<Error> {
        match &self.theory {
            StartedTheory::ClosedForm(recorder) => recorder.failure.get().cloned(),
            StartedTheory::Integrated(..) => None,
        }
    }

    /// The theory's mean rates, if it gives them.
    pub fn mean_rates(&self) -> Option<MeanRates> {
        match &self.theory {
            StartedTheory::ClosedForm(recorder) => recorder.theory.mean_rates(),
            StartedTheory::Integrated(..) => None,
        }
    }

    /// Whether the theory's asymptote on this `side` must be found from its states, as an ephemeris's is.
    pub fn is_carried(&self, side: Side) -> bool {
        let StartedTheory::ClosedForm(theory) = &self.theory else { return false };
        !theory.serves_any_time() && theory.exact_asymptote(side).is_none()
    }
}

/// How the error of an integrated theory's own integration is found.
enum FloorCheck {
    /// The Main Problem is the reference in a cut field, integrated by this method.
    AsCutField(Method),
    /// A rival intermediary is compared with this more accurate run.
    SecondRun(Box<Trajectory>),
}

/// An integrated theory's osculating states at the times of the `arc`, and how far its integration may be off there.
fn states_and_floor(
    theory: &Integrated,
    check: &FloorCheck,
    arc: &ReferenceArc,
) -> Result<(Vec<State>, Floor), Error> {
    // The maps are close to the identity, so the floor is taken before them.
    let core_states = theory.known.states_at(&arc.times).map_err(as_refusal)?;
    let floor = match check {
        FloorCheck::AsCutField(method) => arc.floor_of_cut(&theory.known, &core_states, *method),
        FloorCheck::SecondRun(second) => arc.floor_of_rival(second, &core_states),
    };
    let floor = floor.map_err(as_refusal)?;
    Ok((theory.osculating(&arc.times, &core_states)?, floor))
}

/// A closed form's states at the times of the `arc`, and their score.
fn score_closed_form(theory: &dyn Theory, arc: &ReferenceArc) -> Result<(Vec<State>, Score), Error> {
    let states = theory.states_at(&arc.times)?;
    check_states(&states, &arc.times)?;

    // A user's theory may work in single precision. A lone state can be round by chance, as a typed start is.
    let mut rounding = arc.rounding;
    if states.len() != 1 {
        let position_m = 1e3 * single_precision(&states, StateVector::Position);
        let velocity_m_s = 1e3 * single_precision(&states, StateVector::Velocity);
        rounding = rounding.at_least(position_m, velocity_m_s);
    }

    let mut score = Score::new(&states, &arc.states, arc.floor);
    score.rounding = Some(rounding);
    if !theory.has_velocity() {
        score.max_velocity_error_m_s = None;
    }
    Ok((states, score))
}
