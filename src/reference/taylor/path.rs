//! Integrates arcs over their spans, many at a time.

use std::ops::RangeInclusive;
use std::sync::Arc;

use pulp::Arch;

use super::polynomial::Polynomial;
use super::{MAX_STEPS, Precise, round};
use crate::arithmetic::Double;
use crate::orbit::{Body, State};
use crate::reference::{self, Error, IMPACT_RADII, Steps};

/// A refined run's steps are this much shorter, which divides their truncation by a thousand.
const REFINED_STEP: f64 = 0.8;

/// An arc to integrate.
#[derive(Clone, Copy)]
pub(in crate::reference) struct Run<'a> {
    pub body: &'a Body,
    pub start: &'a State,
    pub is_refined: bool,
}

/// An integrated arc.
#[derive(Clone, Debug)]
pub(in crate::reference) struct Path(Body, Steps<Polynomial>);

impl Path {
    /// The path of each of the `runs` over the `span`. It does not depend on the others.
    pub fn of_all(runs: &[Run], span: &RangeInclusive<f64>) -> Vec<Result<Self, Error>> {
        Self::with(Arch::new(), runs, span)
    }

    fn with(arch: Arch, runs: &[Run], span: &RangeInclusive<f64>) -> Vec<Result<Self, Error>> {
        let ends = [*span.start(), *span.end()];
        let mut passes: Vec<_> = runs.iter().flat_map(|run| ends.map(|end| Pass::new(*run, end))).collect();
        for backward in passes.iter_mut().step_by(2).filter(|_| ends[0] == 0.0) {
            backward.outcome = Some(Ok(()));
        }
        // A pass that has ended gives up its lane.
        let mut going: Vec<_> = passes.iter_mut().collect();
        while !going.is_empty() {
            going.retain(|pass| pass.outcome.is_none());
            let starts: Vec<_> = going.iter().map(|pass| (pass.run.body, pass.state)).collect();
            for (pass, polynomial) in going.iter_mut().zip(Polynomial::expand(arch, &starts)) {
                pass.outcome = pass.advance(polynomial);
            }
        }
        let mut steps = passes.into_iter().map(|pass| pass.outcome.transpose().map(|_| pass.steps));
        let pairs = std::iter::from_fn(|| steps.next().zip(steps.next())).zip(runs);
        pairs
            .map(|((back, forth), run)| Ok(Self(*run.body, Steps { backward: back?, forward: forth? })))
            .collect()
    }
}

impl reference::Path for Path {
    fn refined(&self, span: &RangeInclusive<f64>) -> Result<Arc<dyn reference::Path>, Error> {
        let run = Run { body: &self.0, start: &round(&self.1.forward[0].1.start()), is_refined: true };
        Ok(Arc::new(Self::of_all(&[run], span).remove(0)?))
    }

    fn state_at(&self, t: f64) -> Result<(State, State), Error> {
        let (start, polynomial) = self.1.before(t);
        let state = polynomial.at(*start, t);
        Ok((round(&state), State::from_array(state.map(|value| value.low))))
    }

    fn nodes(&self) -> Vec<(f64, State)> {
        self.1.iter().map(|(t, polynomial)| (*t, round(&polynomial.start()))).collect()
    }
}

/// An integration from t = 0 towards one end of the span.
struct Pass<'a> {
    run: Run<'a>,
    end: f64,
    t: f64,
    state: Precise,
    steps: Vec<(f64, Polynomial)>,
    /// `None` while it goes on.
    outcome: Option<Result<(), Error>>,
}

impl<'a> Pass<'a> {
    fn new(run: Run<'a>, end: f64) -> Self {
        Self {
            run,
            end,
            t: 0.0,
            state: run.start.to_array().map(Double::new),
            steps: Vec::new(),
            outcome: None,
        }
    }

    /// Takes the step of the `polynomial` that starts at the present state, and gives the new `outcome`.
    fn advance(&mut self, polynomial: Polynomial) -> Option<Result<(), Error>> {
        let (t, radius_km) = (self.t, round(&self.state).position_km.norm());
        if radius_km < IMPACT_RADII * self.run.body.radius_km() {
            return Some(Err(Error::Impact { radius_km }));
        }
        let step = polynomial.step() * if self.run.is_refined { REFINED_STEP } else { 1.0 };
        // Each step ends at a time that is exactly an f64, so no rounding builds up in t.
        self.t = t + step.copysign(self.end);
        self.state = polynomial.at(t, self.t);
        if self.t == t || !round(&self.state).is_finite() || self.steps.len() == MAX_STEPS {
            return Some(Err(Error::Stalled { t_s: t }));
        }
        self.steps.push((t, polynomial));
        (self.t.abs() >= self.end.abs()).then_some(Ok(()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
            .map(|(i, (start, body))| Run { body, start, is_refined: i % 3 == 0 })
            .collect();
        let span = -500.0..=4000.0;
        let text = |path: &Result<Path, Error>| format!("{path:?}");
        let alone: Vec<_> = runs.iter().flat_map(|run| Path::with(Arch::Scalar, &[*run], &span)).collect();
        assert!(matches!((&alone[1], &alone[8]), (Err(Error::Impact { .. }), Err(Error::Stalled { .. }))));
        assert_eq!(alone.iter().flatten().count(), 19);
        for arch in crate::arithmetic::instruction_sets() {
            assert!(Path::with(arch, &runs, &span).iter().map(text).eq(alone.iter().map(text)), "{arch:?}");
        }
    }
}
