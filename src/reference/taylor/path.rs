//! Integrates arcs over their spans, many at a time.

use pulp::Arch;

use super::polynomial::Polynomial;
use super::{MAX_STEPS, Precise, round};
use crate::arithmetic::Double;
use crate::orbit::State;
use crate::reference::leg::{Leg, Recorder, Split, Stepping};
use crate::reference::path::Integrator;
use crate::reference::{Error, IMPACT_RADII, IntegrationJob};

/// A refined run's steps are this much shorter, which divides their truncation by a thousand.
const REFINED_STEP: f64 = 0.8;

#[derive(Clone, Copy, Debug)]
pub(in crate::reference) struct Taylor {
    pub is_refined: bool,
}

type BothLegs = Result<[Leg<Polynomial>; 2], Error>;

impl Taylor {
    /// The legs of each of the `runs`. They do not depend on the others.
    pub fn of_all(runs: &[(IntegrationJob, Self)]) -> Vec<BothLegs> {
        Self::with(Arch::new(), runs)
    }

    fn with(arch: Arch, runs: &[(IntegrationJob, Self)]) -> Vec<BothLegs> {
        let mut passes: Vec<_> = runs.iter().map(|&(job, method)| Pass::both(job, method)).collect();
        // A pass that has ended gives up its lane.
        let mut going: Vec<_> =
            passes.iter_mut().flatten().flatten().filter(|pass| pass.outcome.is_none()).collect();
        while !going.is_empty() {
            let starts: Vec<_> = going.iter().map(|pass| (&pass.job.body, pass.state)).collect();
            let polynomials = Polynomial::expand(arch, &starts);
            for (pass, polynomial) in going.iter_mut().zip(polynomials) {
                pass.outcome = pass.advance(polynomial).map(|is_done| is_done.then_some(())).transpose();
            }
            going.retain(|pass| pass.outcome.is_none());
        }
        let finish = |pass: Pass| pass.outcome.transpose().map(|_| pass.recorder.finish());
        passes
            .into_iter()
            .map(|both| both.and_then(|[back, forth]| Ok([finish(back)?, finish(forth)?])))
            .collect()
    }
}

impl Stepping for Taylor {
    type Step = Polynomial;
    const MOST_STEPS: usize = MAX_STEPS;
    const STEPS_A_REPORT: usize = 1024;

    fn start_of(&self, step: &Polynomial) -> State {
        round(&step.start())
    }

    fn state_in(&self, (start, polynomial): &(f64, Polynomial), t: f64) -> Result<Split, Error> {
        let state = polynomial.at(*start, t);
        Ok((round(&state), State::from_array(state.map(|value| value.low))))
    }
}

impl Integrator for Taylor {
    fn integrate(&self, job: IntegrationJob) -> BothLegs {
        Self::of_all(&[(job, *self)]).remove(0)
    }

    fn refined(&self, _: &[Leg<Polynomial>; 2]) -> Self {
        Self { is_refined: true }
    }
}

/// An integration from t = 0 towards one end of the span.
struct Pass<'a> {
    job: IntegrationJob<'a>,
    method: Taylor,
    is_bound: bool,
    t: f64,
    state: Precise,
    recorder: Recorder<'a, Taylor>,
    /// `None` while it goes on.
    outcome: Option<Result<(), Error>>,
}

impl<'a> Pass<'a> {
    fn both(job: IntegrationJob<'a>, method: Taylor) -> Result<[Self; 2], Error> {
        let (is_bound, state) =
            (job.start.period_s(&job.body).is_some(), job.start.to_array().map(Double::new));
        let [mut back, forth] = Recorder::both(job)?.map(|recorder| Self {
            job,
            method,
            is_bound,
            t: 0.0,
            state,
            recorder,
            outcome: None,
        });
        back.outcome = (back.recorder.end() == 0.0).then_some(Ok(()));
        Ok([back, forth])
    }

    /// Takes the step of the `polynomial` that starts at the present state, and tells whether that was the last.
    fn advance(&mut self, polynomial: Polynomial) -> Result<bool, Error> {
        let (t, end, radius_km) = (self.t, self.recorder.end(), round(&self.state).position_km.norm());
        if radius_km < IMPACT_RADII * self.job.body.radius_km() {
            return Err(Error::Impact { radius_km });
        }
        let step = polynomial.step(self.is_bound) * if self.method.is_refined { REFINED_STEP } else { 1.0 };
        // Each step ends at a time that is exactly an f64, so no rounding builds up in t.
        self.t = t + step.copysign(end);
        self.state = polynomial.at(t, self.t);
        if self.t == t || !round(&self.state).is_finite() {
            return Err(Error::Stalled { t_s: t });
        }
        self.recorder.push(&self.method, t, polynomial)?;
        Ok(self.t.abs() >= end.abs())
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
                (IntegrationJob::new(body, start, &[-500.0, 4000.0], &()), Taylor { is_refined: i % 3 == 0 })
            })
            .collect();
        let text = |path: &BothLegs| format!("{path:?}");
        let alone: Vec<_> = runs.iter().flat_map(|run| Taylor::with(Arch::Scalar, &[*run])).collect();
        assert!(matches!((&alone[1], &alone[8]), (Err(Error::Impact { .. }), Err(Error::Stalled { .. }))));
        assert_eq!(alone.iter().flatten().count(), 19);
        for arch in crate::arithmetic::instruction_sets() {
            assert!(Taylor::with(arch, &runs).iter().map(text).eq(alone.iter().map(text)), "{arch:?}");
        }
    }
}
