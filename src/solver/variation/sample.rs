//! Finds the states at given times, and an asymptote, in a panel that holds them.

use pulp::{Simd, WithSimd};

use super::osculating::Osculating;
use super::panel::Panel;
use crate::arithmetic::{Dispatch, Lanes, Real};
use crate::orbit::cartesian::{all_finite, lane};
use crate::orbit::conic::Point;
use crate::orbit::{Asymptote, State};
use crate::solver::Error;

/// A panel is exact throughout if its tail is below this.
const EXACT_TAIL: f64 = 1e-14;
/// Its half times the field's degree must also be at most this, so that no high harmonic hides between the nodes.
const EXACT_TIMES_DEGREE: f64 = 6.5;
/// Each halving divides the tail by about 2¹⁶. If it is still too large after so many, it is noise.
const MOST_HALVINGS: usize = 4;

/// The search for τ converges quadratically. So after a step below this, one more reaches rounding.
const CLOSE: f64 = 1e-7;
/// Even that one is not needed, if over the step the elements change by less than this share of the orbit's size.
const UNSEEN: f64 = 1e-16;
const MOST_STEPS: usize = 20;

/// Does some work with a panel that is exact throughout, and the times that it holds.
pub(super) type Visit<'a> = dyn FnMut(&Panel, &[f64]) -> Result<(), Error> + 'a;

impl Panel<'_> {
    /// Halves it until it is exact, and `visit`s the parts that hold any of the `times`. Those lead away from t = 0.
    pub fn visit(&self, times: &[f64], visit: &mut Visit) -> Result<(), Error> {
        self.visit_parts(self.half.signum(), MOST_HALVINGS, times, visit)
    }

    /// The times have this `sign`.
    fn visit_parts(&self, sign: f64, halvings: usize, times: &[f64], visit: &mut Visit) -> Result<(), Error> {
        if self.tail < EXACT_TAIL
            && self.half.abs() * self.constants.body.degree() as f64 <= EXACT_TIMES_DEGREE
        {
            return visit(self, times);
        } else if halvings == 0 || self.tail.is_infinite() {
            return Err(Error::NotConverging);
        }
        let middle = self.from + self.half;
        let middle_s = middle.dispatch(
            #[inline(always)]
            || Osculating::new(self.constants, self.at(middle), self.apse).time_at(middle),
        );
        let (near, far) = times.split_at(times.partition_point(|t| sign * t <= sign * middle_s));
        let leads_away = sign * self.half > 0.0;
        for (times, is_at_start) in [(near, leads_away), (far, !leads_away)] {
            if !times.is_empty() {
                self.halved(is_at_start).visit_parts(sign, halvings - 1, times, visit)?;
            }
        }
        Ok(())
    }

    /// The conic that osculates at the point which `find` picks from it, and that point.
    ///
    /// The elements at a guess of τ give a conic, and its point gives the better guess f + ϖ. A lane does not depend on the others.
    #[inline(always)]
    fn search<T: Real>(
        &self,
        like: T,
        find: impl Fn(&Osculating<T>) -> Point<T>,
    ) -> Option<(Osculating<'_, T>, Point<T>)> {
        // The first conic is that of the panel's start. No guess of τ leads to it, so the first step counts as infinite.
        let (mut tau, mut last_step) = (like.constant(f64::INFINITY), like.constant(f64::INFINITY));
        let rate = self.largest_rate();
        for round in 0..MOST_STEPS {
            let elements = if round == 0 { self.start.in_lanes(like) } else { self.at(tau) };
            let conic = Osculating::new(self.constants, elements, self.apse);
            let point = find(&conic);
            let better = point.f + conic.apse;
            let step = (better - tau).abs();
            // A lane is done if its last step was below `CLOSE`, or if this one is too small to matter. It then keeps its τ.
            let deciding = (step * rate).if_less(UNSEEN, 0.0, last_step);
            if deciding.all_less(CLOSE) {
                return Some((conic, point));
            }
            (tau, last_step) = (deciding.if_less(CLOSE, tau, better), deciding.if_less(CLOSE, 0.0, step));
        }
        None
    }

    fn state_at(&self, t: f64) -> Result<State, Error> {
        let state = t.dispatch(
            #[inline(always)]
            || {
                let (conic, point) = self.search(
                    t,
                    #[inline(always)]
                    |conic| conic.at_time(t),
                )?;
                Some(State::from_array(conic.state(&point)))
            },
        );
        state.filter(State::is_finite).ok_or(Error::NotFinite(t))
    }

    /// Adds the states at these `times` to the list.
    pub fn states_at(&self, times: &[f64], states: &mut Vec<State>) -> Result<(), Error> {
        self.arch.dispatch(ManyTimes { panel: self, times, states })
    }

    /// The asymptote on the side of this `sign`.
    pub fn asymptote(&self, sign: f64) -> Option<Asymptote> {
        let (conic, point) = self.search(sign, |conic| conic.at_infinity(sign))?;
        conic.asymptote(&point)
    }
}

/// Three registers measured faster than two.
type TimeLanes<S> = Lanes<S, 3>;

struct ManyTimes<'a> {
    panel: &'a Panel<'a>,
    times: &'a [f64],
    states: &'a mut Vec<State>,
}

impl WithSimd for ManyTimes<'_> {
    type Output = Result<(), Error>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let Self { panel, times, states } = self;
        for chunk in times.chunks(TimeLanes::<S>::COUNT) {
            let (t, done) = (TimeLanes::load(simd, chunk), states.len());
            if chunk.len() > 1
                && let Some((conic, point)) = panel.search(
                    t,
                    #[inline(always)]
                    |conic| conic.at_time(t),
                )
            {
                let found = conic.state(&point);
                if all_finite(&found) {
                    states.extend((0..chunk.len()).map(|index| State::from_array(lane(&found, index))));
                }
            }
            // A single time is faster by itself. After a failure, this finds the time that is at fault.
            for &t in &chunk[states.len() - done..] {
                states.push(panel.state_at(t)?);
            }
        }
        Ok(())
    }
}
