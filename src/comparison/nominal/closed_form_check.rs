//! Checks the paper's closed form against a numerical integration of the Hamiltonian that it solves.

use super::{Metrics, Outline};
use crate::case::Case;
use crate::catalogue::paper;
use crate::comparison::scoring::{Floor, ReferenceArc, Score, TheoryRun};
use crate::orbit::State;
use crate::reference::{Error, Trajectory};
use crate::text::rounded;

/// Each part is absent if it cannot be had for this orbit.
#[derive(Debug)]
pub(crate) struct ClosedFormCheck {
    /// The integrated intermediary at the samples.
    pub deprit: Option<Vec<State>>,
    /// The paper's solution there, whether the case compares it or not.
    pub floria: Option<Vec<State>>,
    pub score: Option<Score>,
    pub outline: Outline,
    /// The floor of the integration, at the probes too.
    pub highest_floor_m: f64,
}

/// The integrated intermediary at the samples and then at the probes, if there are any. Each comes with its floor.
pub(super) type Integrated = Result<Vec<(Vec<State>, Floor)>, Error>;

impl ClosedFormCheck {
    pub(super) fn integrate(case: &Case, arc: &ReferenceArc) -> Integrated {
        let times = arc.all_times();
        let first = Trajectory::of_deprit(arc.job(&times), case.tolerance)?;
        let second = first.refined(&times, arc.watch)?;
        let at = |arc: &ReferenceArc| {
            let states = first.states_at(&arc.times)?;
            Floor::estimate(arc.times.iter().copied().zip(&states), &second, &arc.scale)
                .map(|floor| (states, floor))
        };
        [arc].into_iter().chain(arc.probes.as_deref()).map(at).collect()
    }

    pub(super) fn new(
        case: &Case,
        arc: &ReferenceArc,
        deprit: Integrated,
        metrics: &dyn Metrics,
        warnings: &mut Vec<String>,
    ) -> Self {
        let deprit = deprit.unwrap_or_else(|error| {
            warnings.push(format!("Deprit's intermediary cannot be integrated, so the closed form is not checked against it: {error}"));
            Vec::new()
        });
        let (floria, probed) = TheoryRun::of_closed_form(&paper().clone().on(case.conics()), arc)
            .map_or((None, None), |own| (Some(own.states), own.probed));
        let score = floria
            .as_ref()
            .zip(deprit.first())
            .map(|(floria, (deprit, floor))| Score::new(floria, deprit, *floor));
        warnings.extend(score.as_ref().and_then(failed_check));
        let outline =
            probed.zip(deprit.get(1)).map(|((floria, _), (deprit, _))| metrics.outline(&floria, deprit));
        let highest_floor_m = deprit.iter().map(|(_, floor)| floor.position_m).fold(0.0, f64::max);
        let deprit = deprit.into_iter().next().map(|(states, _)| states);
        Self { deprit, floria, score, outline: outline.unwrap_or_default(), highest_floor_m }
    }
}

/// A warning, if `floria` differs from the integrated intermediary, which it should solve exactly.
fn failed_check(check: &Score) -> Option<String> {
    check.resolved.then(|| {
        format!(
            "the closed form fails its check: floria is {} m from the integrated intermediary, whose floor is {} m. Do not rely on the floria theories for this case",
            rounded(check.max_position_error_m, 3), rounded(check.error_floor_m, 3)
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_resolved_closed_form_check_is_warned_of() {
        let at = |x: f64| [State::new([x, 0.0, 0.0], [0.0, 12.0, 0.0])];
        let check = |x: f64| Score::new(&at(x), &at(7000.0), Floor { position_m: 1.0, velocity_m_s: 1.0 });
        assert_eq!(failed_check(&check(7000.002)), None);
        assert!(failed_check(&check(7000.004)).unwrap().contains("floria is 4 m from"));
    }
}
