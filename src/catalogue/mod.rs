//! Every theory of this crate by name, with its family and its order.
//!
//! A case compares the first six by default. Any other runs only where `[compare]` names it, so a
//! new entry changes no stored case.

mod main_problem;

pub(crate) use main_problem::MainProblem;

use crate::solver::{self, Floria, Model};

/// How many entries, from the first on, make up [`Model::built_in`].
pub(crate) const DEFAULT_COUNT: usize = 6;

/// Every theory that a case can name.
pub fn all() -> Vec<Model> {
    let mut models = vec![
        Model::of::<solver::Kepler>("kepler").in_family("kepler", 0),
        floria::<0>("floria"),
        floria::<1>("floria-1"),
        floria::<2>("floria-2"),
        floria::<3>("floria-3"),
        floria::<4>("floria-4"),
        // A new theory goes last: the colours of the families follow this order.
    ];
    for (place, model) in models.iter_mut().enumerate() {
        model.place = Some(place);
    }
    models
}

fn floria<const ORDER: usize>(name: &str) -> Model {
    let mut model = Model::of::<Floria<ORDER>>(name).in_family("floria", ORDER);
    model.transform_order = Some(ORDER);
    model
}

/// `main-problem`, which every case with a higher zonal scores. In any other it is the reference.
pub(crate) fn main_problem() -> Model {
    let mut model = Model::of::<MainProblem>("main-problem");
    model.is_integrated = true;
    model
}

impl Model {
    /// The theories that a case compares by default, from the least accurate to the most: `kepler`,
    /// `floria` and `floria-1` to `floria-4`. [`catalogue::all`](all) has every theory of this crate.
    pub fn built_in() -> Vec<Self> {
        all().into_iter().take(DEFAULT_COUNT).collect()
    }
}
