//! A numerical integration as a theory: the Main Problem, or a rival intermediary.
//!
//! That measures the intermediary itself, whatever formula may solve it. It is the core of a [`Chain`],
//! which changes nothing around the Main Problem, Vinti's potential or an intermediary at order 0.

use super::listing::Integration;
use crate::orbit::conic::Conics;
use crate::orbit::{Asymptote, Body, Intermediary, Side, State};
use crate::reference::{self, IntegrationJob, Method, TOLERANCES, Trajectory, escape};
use crate::solver::{BoxedTheory, Chain, Error, Revolutions, Starter, Theory};

/// How a theory that is a numerical integration is run.
#[derive(Clone, Copy, Debug)]
pub(crate) struct IntegrationSettings {
    /// The method for the Main Problem.
    pub main_problem: Method,
    /// The tolerance for the other Hamiltonians, which always take Dop853.
    pub tolerance: f64,
    /// The conics on which the theory applies.
    pub conics: Conics,
}

impl IntegrationSettings {
    /// The most accurate settings for these `conics`.
    pub fn finest(conics: Conics) -> Self {
        Self { main_problem: Method::Taylor, tolerance: *TOLERANCES.start(), conics }
    }
}

/// A theory that is a numerical integration, started on one orbit.
pub(crate) struct Integrated {
    body: Body,
    pub integration: Integration,
    settings: IntegrationSettings,
    /// The state at t = 0, in the core's variables: those of the Hamiltonian that is integrated.
    core_start: State,
    revolutions: Revolutions,
    /// An arc of the core that is already integrated. A state outside it takes an integration of its own.
    pub known: Trajectory,
}

/// Turns a failed integration into the reason why its theory does not apply.
pub(crate) fn as_refusal(error: reference::Error) -> Error {
    Error::Other(error.to_string())
}

/// The changes of variables around an `integration`.
fn chain(integration: Integration, body: &Body) -> Chain<'_> {
    match integration {
        Integration::Intermediary(target, order) => Chain::new(body, target, order, Conics::All),
        Integration::MainProblem | Integration::Vinti => {
            Chain::new(body, Intermediary::Kepler, 0, Conics::All)
        }
    }
}

/// Integrates the core, in its own variables.
fn integrate(
    integration: Integration,
    settings: IntegrationSettings,
    job: IntegrationJob,
) -> Result<Trajectory, reference::Error> {
    match integration {
        Integration::MainProblem => {
            let (trajectory, _nearest) = Trajectory::with_nearest(job.cut_at(2), settings.main_problem)?;
            Ok(trajectory)
        }
        Integration::Intermediary(which, _) => {
            Trajectory::integrate_intermediary(job, which, settings.tolerance)
        }
        Integration::Vinti => Trajectory::integrate_vinti(job, settings.tolerance),
    }
}

impl Integrated {
    /// Starts the theory from the osculating start of the `job`, and integrates to the job's times in advance.
    pub fn over(
        integration: Integration,
        settings: IntegrationSettings,
        job: IntegrationJob,
    ) -> Result<Self, Error> {
        let body = job.body;
        let revolutions = Revolutions::new(&body, &job.start);
        let core_start =
            chain(integration, &body).to_core(&job.start, revolutions.branch(0.0, &job.start))?;
        core_start.check()?;

        // Like a closed form, an intermediary for hyperbolas serves only where its own orbit is a flyby.
        let core_energy = match integration {
            Integration::MainProblem => None,
            Integration::Intermediary(which, _) => Some(core_start.intermediary_energy_km2_s2(&body, which)),
            Integration::Vinti => Some(core_start.vinti_energy_km2_s2(&body)),
        };
        if settings.conics == Conics::Hyperbolas
            && let Some(energy) = core_energy
            && energy <= 0.0
        {
            return Err(Error::NotHyperbolic(energy));
        }

        let core_job = IntegrationJob { start: core_start, ..job };
        let known = integrate(integration, settings, core_job).map_err(as_refusal)?;
        Ok(Self { body, integration, settings, core_start, revolutions, known })
    }

    /// Starts the theory at its finest settings, and integrates nothing in advance.
    fn at_finest(
        integration: Integration,
        conics: Conics,
        body: &Body,
        state: &State,
    ) -> Result<Self, Error> {
        Self::over(
            integration,
            IntegrationSettings::finest(conics),
            IntegrationJob::new(body, state, &[], &()),
        )
    }

    /// The osculating states that belong to the `core_states` at these times.
    pub fn osculating(&self, times_s: &[f64], core_states: &[State]) -> Result<Vec<State>, Error> {
        let chain = chain(self.integration, &self.body);
        let mut states = Vec::with_capacity(core_states.len());
        for (&t, core) in times_s.iter().zip(core_states) {
            Error::if_interrupted()?;
            states.push(chain.to_osculating(core, self.revolutions.branch(t, core))?);
        }
        Ok(states)
    }

    /// Integrates the core from its start again, to these times.
    fn integrate_again(&self, settings: IntegrationSettings, times_s: &[f64]) -> Result<Trajectory, Error> {
        let job = IntegrationJob::open(&self.body, &self.core_start, times_s).map_err(as_refusal)?;
        integrate(self.integration, settings, IntegrationJob { keeps_all_steps: false, ..job })
            .map_err(as_refusal)
    }

    /// The state at `t_s` from a run with the shortest steps. Its distance from the usual state shows the error of the integration.
    pub fn refined_state_at(&self, t_s: f64) -> Result<State, Error> {
        let finest = self.integrate_again(IntegrationSettings::finest(self.settings.conics), &[t_s])?;
        let refined = finest.refined(&[], &()).map_err(as_refusal)?;
        let core = refined.state_at(t_s).map_err(as_refusal)?;
        Ok(self.osculating(&[t_s], &[core])?[0])
    }
}

impl Starter for Integration {
    fn start(&self, conics: Conics, body: &Body, state: &State) -> Result<BoxedTheory, Error> {
        Integrated::at_finest(*self, conics, body, state).map(BoxedTheory::shareable)
    }
}

impl Theory for Integrated {
    /// Starts the Main Problem. The other integrations start with [`over`](Self::over).
    fn new(body: &Body, state: &State) -> Result<Self, Error> {
        Self::at_finest(Integration::MainProblem, Conics::All, body, state)
    }

    fn state_at(&self, t_s: f64) -> Result<State, Error> {
        Ok(self.states_at(&[t_s])?[0])
    }

    fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
        let core_states = match self.known.states_at(times_s) {
            Ok(states) => states,
            Err(_) => self.integrate_again(self.settings, times_s)?.states_at(times_s).map_err(as_refusal)?,
        };
        self.osculating(times_s, &core_states)
    }

    fn exact_asymptote(&self, side: Side) -> Option<Asymptote> {
        if self.integration != Integration::MainProblem {
            return None;
        }
        Some(escape(&self.body.cut_at(2), &self.core_start, side)?.asymptote)
    }
}
