//! A theory with what the catalogue knows of it.

use std::ops::Deref;

use crate::orbit::Intermediary;
use crate::orbit::conic::Conics;
use crate::solver::Model;

/// How a theory finds its states.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Solution {
    /// The paper's formulas for this intermediary, inside the chain of this order.
    ClosedForm(Intermediary, usize),
    /// The secular theory of this order.
    Secular(usize),
    /// By quadratures of the paper's constants. It has no order, and is scored and timed as a closed form.
    SemiAnalytic,
    /// Its scores have the floor of that integration, and it is not timed.
    Integrated(Integration),
    /// In any other way. It is scored and timed as a closed form.
    Other,
}

/// The Hamiltonian of a theory that is a numerical integration.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Integration {
    MainProblem,
    /// Inside the chain of this order.
    Intermediary(Intermediary, usize),
    Vinti,
}

#[derive(Clone, Debug)]
pub(crate) struct Listing {
    pub model: Model,
    /// The same theory for any conic, if `model` serves only hyperbolas.
    pub any_conic: Option<Model>,
    pub solution: Solution,
    /// Where it is published, in the words of a report's page. A theory from another crate has none.
    pub source: Option<&'static str>,
    /// Its place in [`LISTINGS`](super::LISTINGS), if it is there.
    pub place: Option<usize>,
}

impl Listing {
    /// The listing that a case of these `conics` runs.
    pub fn on(self, conics: Conics) -> Self {
        match &self.any_conic {
            Some(other) if conics == Conics::All => Self { model: self.model.solved_as(other), ..self },
            _ => self,
        }
    }

    /// Whether a case on a bound orbit compares it by default. The other closed forms divide by the eccentricity.
    pub fn is_default_when_bound(&self) -> bool {
        use Solution::{ClosedForm, Secular};
        matches!(
            self.solution,
            ClosedForm(Intermediary::Kepler, 0) | ClosedForm(Intermediary::Deprit, 0 | 1) | Secular(_)
        )
    }

    pub fn is_secular(&self) -> bool {
        matches!(self.solution, Solution::Secular(_))
    }

    pub fn is_semi_analytic(&self) -> bool {
        self.solution == Solution::SemiAnalytic
    }

    pub fn is_built_in(&self) -> bool {
        self.source.is_some()
    }

    pub fn integration(&self) -> Option<Integration> {
        if let Solution::Integrated(integration) = self.solution { Some(integration) } else { None }
    }

    /// Whether it is the motion under J2 alone. That is no theory to choose, but shows what the higher zonals add.
    pub fn is_main_problem(&self) -> bool {
        self.integration() == Some(Integration::MainProblem)
    }

    /// Whether it is an intermediary that is integrated.
    pub fn is_integrated_rival(&self) -> bool {
        self.integration().is_some() && !self.is_main_problem()
    }

    /// Whether it is a series in J2. Vinti's potential has an order, but is none.
    pub fn is_series(&self) -> bool {
        self.order() > Some(0) && self.integration() != Some(Integration::Vinti)
    }
}

impl Deref for Listing {
    type Target = Model;

    fn deref(&self) -> &Model {
        &self.model
    }
}
