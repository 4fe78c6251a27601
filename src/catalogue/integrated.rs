//! A numerical integration as a theory: the Main Problem, or a rival intermediary.
//!
//! That measures the intermediary itself, whatever formula may solve it. It is the core of a [`Chain`],
//! which changes nothing around the Main Problem, Vinti's potential or an intermediary at order 0.

use super::Integration;
use crate::orbit::{Asymptote, Body, Intermediary, Side, State};
use crate::reference::{self, Method, TOLERANCES, Trajectory, escape};
use crate::solver::{Chain, Error, Theory};

/// How each Hamiltonian is integrated.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub main_problem: Method,
    /// The others always take Dop853, at this tolerance.
    pub tolerance: f64,
}

impl Settings {
    pub const FINEST: Self = Self { main_problem: Method::Taylor, tolerance: *TOLERANCES.start() };
}

pub(crate) struct Integrated {
    body: Body,
    pub integration: Integration,
    settings: Settings,
    /// In the Hamiltonian's own variables.
    start: State,
    /// An arc that is already integrated. A state outside it takes an integration of its own.
    pub known: Trajectory,
}

fn other(error: reference::Error) -> Error {
    Error::Other(error.to_string())
}

fn chain(integration: Integration, body: &Body) -> Chain<'_> {
    match integration {
        Integration::Intermediary(target, order) => Chain::new(body, target, order),
        Integration::MainProblem | Integration::Vinti => Chain::new(body, Intermediary::Kepler, 0),
    }
}

fn integrate(
    integration: Integration,
    Settings { main_problem, tolerance }: Settings,
    body: &Body,
    start: &State,
    times_s: &[f64],
) -> Result<Trajectory, Error> {
    let trajectory = match integration {
        Integration::MainProblem => Trajectory::main_problem(body, start, times_s, main_problem),
        Integration::Intermediary(which, _) => {
            Trajectory::intermediary(body, which, start, times_s, tolerance)
        }
        Integration::Vinti => Trajectory::vinti(body, start, times_s, tolerance),
    };
    trajectory.map_err(other)
}

impl Integrated {
    /// Starts from the `osculating` state, and integrates in advance as far as `times_s`.
    pub fn over(
        integration: Integration,
        settings: Settings,
        body: &Body,
        osculating: &State,
        times_s: &[f64],
    ) -> Result<Self, Error> {
        let start = chain(integration, body).to_core(osculating)?;
        start.check()?;
        // Like a closed form, an intermediary serves only where its own orbit is a flyby.
        let energy = match integration {
            Integration::MainProblem => None,
            Integration::Intermediary(which, _) => Some(start.intermediary_energy_km2_s2(body, which)),
            Integration::Vinti => Some(start.vinti_energy_km2_s2(body)),
        };
        if let Some(energy @ ..=0.0) = energy {
            return Err(Error::NotHyperbolic(energy));
        }
        let known = integrate(integration, settings, body, &start, times_s)?;
        Ok(Self { body: *body, integration, settings, start, known })
    }

    /// The osculating state for one in the Hamiltonian's own variables.
    pub fn osculating(&self, own: &State) -> Result<State, Error> {
        chain(self.integration, &self.body).to_osculating(own)
    }

    /// The state at `t_s` from a run with the shortest steps. Its distance from this theory's shows the error of that.
    pub fn refined_state_at(&self, t_s: f64) -> Result<State, Error> {
        let finest = integrate(self.integration, Settings::FINEST, &self.body, &self.start, &[t_s])?;
        let own = finest.refined().and_then(|second| second.state_at(t_s));
        self.osculating(&own.map_err(other)?)
    }
}

impl Theory for Integrated {
    /// The theory `main-problem`. The others start with [`over`](Self::over).
    fn new(body: &Body, state: &State) -> Result<Self, Error> {
        Self::over(Integration::MainProblem, Settings::FINEST, body, state, &[])
    }

    fn state_at(&self, t_s: f64) -> Result<State, Error> {
        Ok(self.states_at(&[t_s])?[0])
    }

    fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
        let own = match self.known.states_at(times_s) {
            Ok(own) => own,
            Err(_) => integrate(self.integration, self.settings, &self.body, &self.start, times_s)?
                .states_at(times_s)
                .map_err(other)?,
        };
        own.iter().map(|state| self.osculating(state)).collect()
    }

    fn exact_asymptote(&self, side: Side) -> Option<Asymptote> {
        let is_main_problem = self.integration == Integration::MainProblem;
        is_main_problem.then(|| Some(escape(&self.body.cut_at(2), &self.start, side)?.asymptote))?
    }
}
