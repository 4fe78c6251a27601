//! Runs one theory over the reference's arc, and scores it.

use super::arc::ReferenceArc;
use super::score::Score;
use crate::catalogue::MainProblem;
use crate::orbit::State;
use crate::reference::Method;
use crate::solver::{Error, Model, Theory};

/// A theory started on an arc, with its states at the samples.
pub(crate) struct Prediction {
    pub theory: Box<dyn Theory>,
    pub states: Vec<State>,
    pub score: Score,
}

impl Prediction {
    /// `method` is for a model that is integrated.
    pub fn new(model: &Model, arc: &ReferenceArc, method: Method) -> Result<Self, Error> {
        if !model.is_integrated {
            return Self::of_closed_form(model, arc);
        }
        let (trajectory, states, score) =
            arc.cut_at(2, method).map_err(|error| Error::Other(error.to_string()))?;
        Ok(Self {
            theory: Box::new(MainProblem::with_arc(&arc.body, &arc.start, Some(trajectory))),
            states,
            score,
        })
    }

    pub fn of_closed_form(model: &Model, arc: &ReferenceArc) -> Result<Self, Error> {
        let theory = model.start(&arc.body, &arc.start)?;
        let states = theory.states_at(&arc.times)?;
        if states.len() != arc.times.len() {
            return Err(Error::Other(format!(
                "it gives {} states for {} times",
                states.len(),
                arc.times.len()
            )));
        }
        // A theory from another crate may not check its results. Beyond 1e100 the squares of errors overflow.
        if let Some(index) =
            states.iter().position(|state| !state.to_array().iter().all(|value| value.abs() < 1e100))
        {
            return Err(Error::NotFinite(arc.times[index]));
        }
        let score = Score { rounding: Some(arc.rounding), ..Score::new(&states, &arc.states, arc.floor) };
        Ok(Self { theory, states, score })
    }
}
