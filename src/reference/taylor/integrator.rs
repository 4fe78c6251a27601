//! Integrates arcs over their spans, many at a time.

use pulp::Arch;

use super::polynomial::StepPolynomial;
use super::{MAX_STEPS, PreciseState, to_state};
use crate::arithmetic::Double;
use crate::orbit::State;
use crate::reference::leg::{BothWays, Leg, Recorder, RoundedState, Stepping};
use crate::reference::path::Integrator;
use crate::reference::{Error, IMPACT_RADII, IntegrationJob};

/// A refined run's steps are this much shorter, which divides their truncation by a thousand.
const REFINED_STEP: f64 = 0.8;

/// The Taylor method, with the length of its steps.
#[derive(Clone, Copy, Debug)]
pub(in crate::reference) enum Taylor {
    /// The longest steps that keep the truncation.
    Ordinary,
    /// Shorter steps, for a run that measures the error of an ordinary one.
    Refined,
}

/// The two legs of one job, or why it failed.
type BothLegs = Result<BothWays<Leg<StepPolynomial>>, Error>;

impl Taylor {
    /// The legs of each of the `runs`. No run's numbers depend on the others.
    pub fn integrate_all(runs: &[(IntegrationJob, Self)]) -> Vec<BothLegs> {
        Self::integrate_with(Arch::new(), runs)
    }

    /// The legs of each of the `runs`, found with the instructions of `arch`.
    fn integrate_with(arch: Arch, runs: &[(IntegrationJob, Self)]) -> Vec<BothLegs> {
        let mut passes: Vec<_> = runs.iter().map(|&(job, method)| Pass::both_ways(job, method)).collect();
        let of_valid_jobs = passes.iter_mut().flatten();
        advance_to_ends(
            arch,
            of_valid_jobs.flat_map(|both| [&mut both.backward, &mut both.forward]).collect(),
        );

        let finish = |both: Result<BothWays<Pass>, Error>| {
            let BothWays { backward, forward } = both?;
            Ok(BothWays { backward: backward.finish()?, forward: forward.finish()? })
        };
        passes.into_iter().map(finish).collect()
    }
}

/// Steps all the `passes` together, until each has ended or failed.
fn advance_to_ends(arch: Arch, mut passes: Vec<&mut Pass>) {
    loop {
        // A pass that has ended gives up its lane.
        passes.retain(|pass| matches!(pass.stage, PassStage::Running));
        if passes.is_empty() {
            return;
        }
        let starts: Vec<_> = passes.iter().map(|pass| (&pass.job.body, pass.state)).collect();
        let polynomials = StepPolynomial::expand(arch, &starts);
        for (pass, polynomial) in passes.iter_mut().zip(polynomials) {
            pass.stage = pass.advance(polynomial).unwrap_or_else(PassStage::Failed);
        }
    }
}

impl Stepping for Taylor {
    type Step = StepPolynomial;
    const MOST_STEPS: usize = MAX_STEPS;
    const STEPS_PER_REPORT: usize = 1024;

    fn start_of(&self, step: &StepPolynomial) -> State {
        to_state(&step.start())
    }

    fn state_in(&self, step: &StepPolynomial, start_s: f64, t: f64) -> Result<RoundedState, Error> {
        let precise = step.at(start_s, t);
        Ok(RoundedState {
            state: to_state(&precise),
            remainder: State::from_array(precise.map(|value| value.low)),
        })
    }
}

impl Integrator for Taylor {
    fn integrate(&self, job: IntegrationJob) -> BothLegs {
        Self::integrate_all(&[(job, *self)]).remove(0)
    }

    fn refined(&self, _: &BothWays<Leg<StepPolynomial>>) -> Self {
        Self::Refined
    }
}

/// How far a [`Pass`] has come.
enum PassStage {
    Running,
    Ended,
    Failed(Error),
}

/// An integration from t = 0 towards one end of the span.
struct Pass<'a> {
    job: IntegrationJob<'a>,
    method: Taylor,
    is_bound: bool,
    /// The time that it has reached.
    t: f64,
    /// The state at `t`.
    state: PreciseState,
    recorder: Recorder<'a, Taylor>,
    stage: PassStage,
}

impl<'a> Pass<'a> {
    /// A pass for each leg of the `job`.
    fn both_ways(job: IntegrationJob<'a>, method: Taylor) -> Result<BothWays<Self>, Error> {
        let is_bound = job.start.period_s(&job.body).is_some();
        let state = job.start.to_array().map(Double::new);
        let at_start = |recorder, stage| Self { job, method, is_bound, t: 0.0, state, recorder, stage };

        let BothWays { backward, forward } = Recorder::both_ways(job)?;
        // The forward leg holds t = 0, so it takes a step even if it has no length.
        let backward_stage = if backward.end_s() == 0.0 { PassStage::Ended } else { PassStage::Running };
        Ok(BothWays {
            backward: at_start(backward, backward_stage),
            forward: at_start(forward, PassStage::Running),
        })
    }

    /// Takes the step of the `polynomial` that starts at the present state, and tells whether the pass goes on.
    fn advance(&mut self, polynomial: StepPolynomial) -> Result<PassStage, Error> {
        let radius_km = to_state(&self.state).position_km.norm();
        if radius_km < IMPACT_RADII * self.job.body.radius_km() {
            return Err(Error::Impact { radius_km });
        }

        let longest = polynomial.longest_step_s(self.is_bound, self.job.body.degree());
        let step = match self.method {
            Taylor::Ordinary => longest,
            Taylor::Refined => longest * REFINED_STEP,
        };
        let start_s = self.t;
        let end_s = self.recorder.end_s();
        // Each step ends at a time that is exactly an f64, so no rounding builds up in t.
        self.t = start_s + step.copysign(end_s);
        self.state = polynomial.at(start_s, self.t);
        if self.t == start_s || !to_state(&self.state).is_finite() {
            return Err(Error::Stalled { t_s: start_s });
        }

        self.recorder.push(&self.method, start_s, polynomial)?;
        Ok(if self.t.abs() >= end_s.abs() { PassStage::Ended } else { PassStage::Running })
    }

    /// The leg of a pass that no longer runs, or why it failed.
    fn finish(self) -> Result<Leg<StepPolynomial>, Error> {
        match self.stage {
            PassStage::Failed(error) => Err(error),
            PassStage::Running | PassStage::Ended => Ok(self.recorder.finish()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::orbit::Body;

    #[test]
    fn a_path_depends_neither_on_its_neighbours_nor_on_the_instruction_set() {
        let jupiter = Body::preset_with_zonals("jupiter").unwrap();
        let bodies = [2, 2, 2, 4, 4, 12, 2].map(|degree| jupiter.cut_at(degree));
        let mut starts: Vec<_> =
            (0..21).map(|i| State::new([9e4, 1e3 * f64::from(i), 2e4], [-5.0, 50.0, f64::from(i)])).collect();
        // One hits the body, and the lanes of another overflow.
        starts[1].velocity_km_s = [-60.0, 1.0, 0.0].into();
        starts[8].position_km *= 1e200;
        let runs: Vec<_> = (starts.iter().zip(bodies.iter().cycle()).enumerate())
            .map(|(i, (start, body))| {
                let method = if i % 3 == 0 { Taylor::Refined } else { Taylor::Ordinary };
                (IntegrationJob::new(body, start, &[-500.0, 4000.0], &()), method)
            })
            .collect();
        let text = |path: &BothLegs| format!("{path:?}");
        let alone: Vec<_> =
            runs.iter().flat_map(|run| Taylor::integrate_with(Arch::Scalar, &[*run])).collect();
        assert!(matches!((&alone[1], &alone[8]), (Err(Error::Impact { .. }), Err(Error::Stalled { .. }))));
        assert_eq!(alone.iter().flatten().count(), 19);
        for arch in crate::arithmetic::instruction_sets() {
            assert!(
                Taylor::integrate_with(arch, &runs).iter().map(text).eq(alone.iter().map(text)),
                "{arch:?}"
            );
        }
    }
}
