//! Checks the paper's closed form against a numerical integration of the Hamiltonian that it solves.

use crate::case::Case;
use crate::catalogue::paper;
use crate::comparison::arc::{Floor, Prediction, ReferenceArc, Score};
use crate::orbit::State;
use crate::reference::{Error, Trajectory};

/// Each part is absent if it cannot be had for this orbit.
#[derive(Debug)]
pub(crate) struct ClosedFormCheck {
    /// The integrated intermediary at the samples.
    pub deprit: Option<Vec<State>>,
    /// The paper's solution there, whether the case compares it or not.
    pub floria: Option<Vec<State>>,
    pub score: Option<Score>,
}

impl ClosedFormCheck {
    pub(super) fn new(case: &Case, arc: &ReferenceArc, warnings: &mut Vec<String>) -> Self {
        let deprit = intermediary(case, arc).inspect_err(|error| {
            warnings.push(format!("Deprit's intermediary cannot be integrated, so the closed form is not checked against it: {error}"));
        });
        let floria = Prediction::of_closed_form(paper(), arc).ok().map(|own| own.states);
        let both = floria.as_ref().zip(deprit.as_ref().ok());
        let score = both.map(|(floria, (deprit, floor))| Score::new(floria, deprit, *floor));
        warnings.extend(score.as_ref().and_then(failed_check));
        Self { deprit: deprit.ok().map(|(states, _)| states), floria, score }
    }
}

/// A warning, if `floria` differs from the integrated intermediary, which it should solve exactly.
fn failed_check(check: &Score) -> Option<String> {
    check.resolved.then(|| {
        format!(
            "the closed form fails its check: floria is {:.2e} m from the integrated intermediary, whose floor is {:.2e} m. Do not rely on the floria theories for this case",
            check.max_position_error_m, check.error_floor_m
        )
    })
}

/// The integrated intermediary at the samples, and its floor.
fn intermediary(case: &Case, arc: &ReferenceArc) -> Result<(Vec<State>, Floor), Error> {
    let trajectory = Trajectory::deprit(&arc.body, &arc.start, &arc.times, case.tolerance)?;
    let states = trajectory.states_at(&arc.times)?;
    let samples = arc.times.iter().copied().zip(&states);
    let floor = Floor::estimate(samples, &trajectory.refined()?, &arc.scale)?;
    Ok((states, floor))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_resolved_closed_form_check_is_warned_of() {
        let at = |x: f64| [State::new([x, 0.0, 0.0], [0.0, 12.0, 0.0])];
        let check = |x: f64| Score::new(&at(x), &at(7000.0), Floor { position_m: 1.0, velocity_m_s: 1.0 });
        assert_eq!(failed_check(&check(7000.002)), None);
        assert!(failed_check(&check(7000.004)).unwrap().contains("floria is 4.00e0 m from"));
    }
}
