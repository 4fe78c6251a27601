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
    /// By Brouwer's formulas, which are written out and not derived.
    Brouwer,
    /// By quadratures of the paper's constants. It has no order, and is scored and timed as a closed form.
    SemiAnalytic,
    /// As a series whose coefficients are found as numbers, for each orbit. It has no order either.
    NumericalSeries,
    /// By a numerical integration. Its scores have the floor of that, and it is not timed.
    Integrated(Integration),
    /// In any other way. It is scored and timed as a closed form.
    Other,
}

/// The Hamiltonian of a theory that is a numerical integration.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Integration {
    /// The motion under J2 alone.
    MainProblem,
    /// This intermediary, inside the chain of this order.
    Intermediary(Intermediary, usize),
    /// Vinti's potential.
    Vinti,
}

/// Where a theory takes its state from in a study. Theories are ranked only against those of the same start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Start {
    /// The reference's own state. A theory with this start is called *plain*.
    Osculating,
    /// The state from which the theory comes closest to the reference, by least squares.
    Fitted,
}

impl Start {
    pub const BOTH: [Self; 2] = [Self::Osculating, Self::Fitted];

    /// What follows the name of a theory, a figure or a table that has this start.
    pub fn suffix(self) -> &'static str {
        match self {
            Self::Osculating => "",
            Self::Fitted => "-fit",
        }
    }
}

/// A theory, with what the harness must know of it besides its states. It dereferences to its [`Model`].
#[derive(Clone, Debug)]
pub(crate) struct Listing {
    pub model: Model,
    pub solution: Solution,
    /// Where the theory is published, in the words of a report's page. A theory from another crate has none.
    pub source: Option<&'static str>,
    /// The theory's place in [`LISTINGS`](super::LISTINGS), if it is there.
    pub place: Option<usize>,
    /// How a study starts the theory.
    pub started: Start,
}

impl Listing {
    /// The listing of one of this crate's theories, before it has a place.
    pub(super) fn built_in(model: Model, solution: Solution, source: &'static str) -> Self {
        Self { model, solution, source: Some(source), place: None, started: Start::Osculating }
    }

    pub(super) fn in_family(self, family: &str, order: usize) -> Self {
        Self { model: self.model.in_family(family, order), ..self }
    }

    /// The listing that a case of these `conics` runs. Without `bound = true`, an intermediary
    /// does not apply where its own orbit is an ellipse, even if the true orbit is a flyby.
    pub fn on(self, conics: Conics) -> Self {
        Self { model: self.model.serving(conics), ..self }
    }

    /// The theory with a fitted start, under a name of its own.
    pub fn fitted(&self) -> Self {
        let name = format!("{}{}", self.name(), Start::Fitted.suffix());
        Self { model: self.model.clone().renamed(name), started: Start::Fitted, ..self.clone() }
    }

    pub fn is_fitted(&self) -> bool {
        self.started == Start::Fitted
    }

    /// The name that the theory has with the osculating start.
    pub fn plain_name(&self) -> &str {
        self.name().strip_suffix(self.started.suffix()).unwrap_or(self.name())
    }

    /// Whether a case on a bound orbit compares the theory by default. The other orders of the chain divide by the eccentricity.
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

    /// Whether the theory has long-period terms. It then refuses any orbit on which they are too large, and every flyby.
    pub fn has_long_period_terms(&self) -> bool {
        matches!(self.solution, Solution::Secular(_) | Solution::Brouwer)
    }

    pub fn is_semi_analytic(&self) -> bool {
        self.solution == Solution::SemiAnalytic
    }

    pub fn is_numerical_series(&self) -> bool {
        self.solution == Solution::NumericalSeries
    }

    /// Whether the theory is one of this crate's, and not a user's.
    pub fn is_built_in(&self) -> bool {
        self.source.is_some()
    }

    /// The Hamiltonian that is integrated, if the theory is a numerical integration.
    pub fn integration(&self) -> Option<Integration> {
        if let Solution::Integrated(integration) = self.solution { Some(integration) } else { None }
    }

    /// Whether the theory is the motion under J2 alone. That is no theory to choose, but shows what the higher zonals add.
    pub fn is_main_problem(&self) -> bool {
        self.integration() == Some(Integration::MainProblem)
    }

    /// Whether the theory is an intermediary that is integrated.
    pub fn is_integrated_rival(&self) -> bool {
        self.integration().is_some() && !self.is_main_problem()
    }

    /// Whether the theory is a series in J2. Vinti's potential has an order, but is none.
    pub fn is_series(&self) -> bool {
        self.order().is_some_and(|order| order > 0) && self.integration() != Some(Integration::Vinti)
    }

    /// Whether the theory has a Lie transform whose series this crate derives, and can print.
    pub fn has_derived_series(&self) -> bool {
        self.is_built_in() && self.is_series() && self.solution != Solution::Brouwer
    }
}

impl Deref for Listing {
    type Target = Model;

    fn deref(&self) -> &Model {
        &self.model
    }
}
