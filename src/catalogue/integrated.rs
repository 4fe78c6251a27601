//! A numerical integration as a theory: the Main Problem, or a rival intermediary.
//!
//! That measures the intermediary itself, whatever formula may solve it. It is the core of a [`Chain`],
//! which changes nothing around the Main Problem, Vinti's potential or an intermediary at order 0.

use super::Integration;
use crate::orbit::conic::Conics;
use crate::orbit::{Asymptote, Body, Intermediary, Side, State};
use crate::reference::{self, IntegrationJob, Method, TOLERANCES, Trajectory, escape};
use crate::solver::{Chain, Error, Revolutions, Theory};

/// How each Hamiltonian is integrated.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub main_problem: Method,
    /// The others always take Dop853, at this tolerance.
    pub tolerance: f64,
    pub conics: Conics,
}

impl Settings {
    pub const FINEST: Self =
        Self { main_problem: Method::Taylor, tolerance: *TOLERANCES.start(), conics: Conics::Hyperbolas };
}

pub(crate) struct Integrated {
    body: Body,
    pub integration: Integration,
    settings: Settings,
    /// In the Hamiltonian's own variables.
    start: State,
    revolutions: Revolutions,
    /// An arc that is already integrated. A state outside it takes an integration of its own.
    pub known: Trajectory,
}

fn other(error: reference::Error) -> Error {
    Error::Other(error.to_string())
}

fn chain(integration: Integration, body: &Body) -> Chain<'_> {
    match integration {
        Integration::Intermediary(target, order) => Chain::new(body, target, order, Conics::All),
        Integration::MainProblem | Integration::Vinti => {
            Chain::new(body, Intermediary::Kepler, 0, Conics::All)
        }
    }
}

fn integrate(
    integration: Integration,
    settings: Settings,
    job: IntegrationJob,
) -> Result<Trajectory, reference::Error> {
    match integration {
        Integration::MainProblem => Ok(Trajectory::with_nearest(job.cut_at(2), settings.main_problem)?.0),
        Integration::Intermediary(which, _) => Trajectory::of_intermediary(job, which, settings.tolerance),
        Integration::Vinti => Trajectory::of_vinti(job, settings.tolerance),
    }
}

impl Integrated {
    /// Starts from the osculating start of the `job`, and integrates that in advance.
    pub fn over(integration: Integration, settings: Settings, job: IntegrationJob) -> Result<Self, Error> {
        let (body, osculating) = (&job.body, &job.start);
        let revolutions = Revolutions::new(body, osculating);
        let start = chain(integration, body).to_core(osculating, revolutions.branch(0.0, osculating))?;
        start.check()?;
        // Like a closed form, an intermediary for hyperbolas serves only where its own orbit is a flyby.
        let energy = match integration {
            Integration::MainProblem => None,
            Integration::Intermediary(which, _) => Some(start.intermediary_energy_km2_s2(body, which)),
            Integration::Vinti => Some(start.vinti_energy_km2_s2(body)),
        };
        if let (Some(energy @ ..=0.0), Conics::Hyperbolas) = (energy, settings.conics) {
            return Err(Error::NotHyperbolic(energy));
        }
        let known = integrate(integration, settings, IntegrationJob { start, ..job }).map_err(other)?;
        Ok(Self { body: *body, integration, settings, start, revolutions, known })
    }

    /// The osculating states for those in the Hamiltonian's `own` variables at these times.
    pub fn osculating(&self, times_s: &[f64], own: &[State]) -> Result<Vec<State>, Error> {
        let chain = chain(self.integration, &self.body);
        let mut states = Vec::with_capacity(own.len());
        for (&t, own) in times_s.iter().zip(own) {
            Error::if_interrupted()?;
            states.push(chain.to_osculating(own, self.revolutions.branch(t, own))?);
        }
        Ok(states)
    }

    fn anew(&self, settings: Settings, times_s: &[f64]) -> Result<Trajectory, reference::Error> {
        let job = IntegrationJob::open(&self.body, &self.start, times_s)?;
        integrate(self.integration, settings, IntegrationJob { is_open: false, ..job })
    }

    /// The state at `t_s` from a run with the shortest steps. Its distance from this theory's shows the error of that.
    pub fn refined_state_at(&self, t_s: f64) -> Result<State, Error> {
        let own =
            self.anew(Settings::FINEST, &[t_s]).and_then(|finest| finest.refined(&[], &())?.state_at(t_s));
        Ok(self.osculating(&[t_s], &[own.map_err(other)?])?[0])
    }
}

impl Theory for Integrated {
    /// The theory `main-problem`. The others start with [`over`](Self::over).
    fn new(body: &Body, state: &State) -> Result<Self, Error> {
        Self::over(Integration::MainProblem, Settings::FINEST, IntegrationJob::new(body, state, &[], &()))
    }

    fn state_at(&self, t_s: f64) -> Result<State, Error> {
        Ok(self.states_at(&[t_s])?[0])
    }

    fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
        let own = match self.known.states_at(times_s) {
            Ok(own) => own,
            Err(_) => {
                self.anew(self.settings, times_s).and_then(|new| new.states_at(times_s)).map_err(other)?
            }
        };
        self.osculating(times_s, &own)
    }

    fn exact_asymptote(&self, side: Side) -> Option<Asymptote> {
        let is_main_problem = self.integration == Integration::MainProblem;
        is_main_problem.then(|| Some(escape(&self.body.cut_at(2), &self.start, side)?.asymptote))?
    }
}
