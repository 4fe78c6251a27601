//! Checks the paper's closed form against a numerical integration of the Hamiltonian that it solves.

use super::{Metrics, Outline};
use crate::case::Case;
use crate::catalogue::paper;
use crate::comparison;
use crate::comparison::scoring::{Floor, ReferenceArc, Runner, Score, TheoryRun};
use crate::orbit::State;
use crate::reference::{Error, Trajectory};
use crate::text::rounded;

/// The paper's solution beside the integrated intermediary. Each part is absent if it cannot be had for this orbit.
#[derive(Debug)]
pub(crate) struct ClosedFormCheck {
    /// The integrated intermediary at the samples.
    pub deprit: Option<Vec<State>>,
    /// The paper's solution at the samples, whether the case compares it or not.
    pub floria: Option<Vec<State>>,
    /// How far the two are apart.
    pub score: Option<Score>,
    pub outline: Outline,
    /// The floor of the integration, at the probes too.
    pub highest_floor_m: f64,
}

/// Deprit's intermediary, integrated over the arc.
pub(super) struct IntegratedDeprit {
    at_samples: StatesWithFloor,
    at_probes: Option<StatesWithFloor>,
}

/// The states of an integration, and how far they may be off.
struct StatesWithFloor {
    states: Vec<State>,
    floor: Floor,
}

impl IntegratedDeprit {
    /// Integrates the intermediary from the start of the `arc`, twice, so that its floor is known.
    pub fn new(case: &Case, arc: &ReferenceArc) -> Result<Self, Error> {
        let times = arc.all_times();
        let first = Trajectory::integrate_deprit(arc.job(&times), case.tolerance)?;
        let second = first.refined(&times, arc.watch)?;
        let at_times_of = |arc: &ReferenceArc| -> Result<StatesWithFloor, Error> {
            let states = first.states_at(&arc.times)?;
            let floor = Floor::estimate(arc.times.iter().copied().zip(&states), &second, &arc.scale)?;
            Ok(StatesWithFloor { states, floor })
        };
        let at_samples = at_times_of(arc)?;
        let at_probes = match &arc.probes {
            Some(probes) => Some(at_times_of(probes)?),
            None => None,
        };
        Ok(Self { at_samples, at_probes })
    }
}

impl ClosedFormCheck {
    /// Flies the paper's solution over the `arc`, and compares it with `deprit`. It warns if they differ, or `deprit` has failed.
    pub(super) fn new(
        case: &Case,
        arc: &ReferenceArc,
        deprit: Result<IntegratedDeprit, Error>,
        metrics: &dyn Metrics,
        warnings: &mut Vec<String>,
    ) -> Result<Self, comparison::Error> {
        let listing = paper().clone().on(case.conics());
        let closed_form = Runner::nominal(case, &listing).fly(arc, |_| ())?.served().map(|(run, ())| run);
        let mut check = Self {
            deprit: None,
            floria: None,
            score: None,
            outline: Outline::default(),
            highest_floor_m: 0.0,
        };
        match deprit {
            Ok(deprit) => check.compare(closed_form.as_ref(), deprit, metrics),
            Err(error) => warnings.push(format!(
                "Deprit's intermediary cannot be integrated, so the closed form is not checked against it: {error}"
            )),
        }
        check.floria = closed_form.map(|run| run.states);
        warnings.extend(check.score.as_ref().and_then(failed_check));
        Ok(check)
    }

    /// Fills in all that needs the integrated intermediary.
    fn compare(&mut self, closed_form: Option<&TheoryRun>, deprit: IntegratedDeprit, metrics: &dyn Metrics) {
        let IntegratedDeprit { at_samples, at_probes } = deprit;
        self.highest_floor_m = at_samples.floor.position_m;
        if let Some(at_probes) = &at_probes {
            self.highest_floor_m = self.highest_floor_m.max(at_probes.floor.position_m);
        }
        if let Some(run) = closed_form {
            self.score = Some(Score::new(&run.states, &at_samples.states, at_samples.floor));
            if let (Some(probed), Some(at_probes)) = (&run.probed, &at_probes) {
                self.outline = metrics.outline(&probed.states, &at_probes.states);
            }
        }
        self.deprit = Some(at_samples.states);
    }
}

/// A warning, if the paper's solution differs from the integrated intermediary, which it should solve exactly.
fn failed_check(check: &Score) -> Option<String> {
    if !check.resolved {
        return None;
    }
    let name = paper().name();
    Some(format!(
        "the closed form fails its check: {name} is {} m from the integrated intermediary, whose floor is {} m. Do not rely on the {name} theories for this case",
        rounded(check.max_position_error_m, 3),
        rounded(check.error_floor_m, 3)
    ))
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
