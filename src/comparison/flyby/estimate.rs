//! Finds the asymptote of the reference, of a theory or of an ephemeris, and how far it may be off.

use super::difference::AsymptoteDifference;
use crate::catalogue::{Integrated, Integration};
use crate::comparison::scoring::{
    CLOSED_FORM_ROUNDING, DOP853_NOISE, OrbitSetup, ReferenceArc, STATE_ROUNDING, StartedTheory, TheoryRun,
};
use crate::ephemeris::Ephemeris;
use crate::orbit::{Asymptote, Body, Side, State};
use crate::reference::{Escape, escape};
use crate::sequence::argmin;
use crate::solver::{Error, Theory};

/// An asymptote that is found by sampling is believed only if its floor is under this fraction of its size.
const LARGEST_RELATIVE_FLOOR: f64 = 1e-3;

/// An asymptote, with its uncertainty and how it was found.
#[derive(Clone, Copy, Debug)]
pub(super) struct AsymptoteEstimate {
    pub asymptote: Asymptote,
    pub floor: AsymptoteDifference,
    /// A time so far out that the osculating hyperbola has this asymptote. A closed form needs none.
    pub t_s: Option<f64>,
    /// The time of an ephemeris's row, from which the reference went on.
    pub carried_from_s: Option<f64>,
}

/// An asymptote that the reference found by going on from a row of an ephemeris, or from a theory's last state.
pub(super) struct CarriedAsymptote {
    pub estimate: AsymptoteEstimate,
    /// The state from which the reference went on.
    pub from: State,
}

impl CarriedAsymptote {
    /// The asymptote of an ephemeris, if that has velocities.
    pub fn of_ephemeris(setup: &OrbitSetup, rows: &Ephemeris, side: Side) -> Option<Self> {
        if !rows.has_velocity {
            return None;
        }
        Self::new(&setup.problem.body, &rows.times, &rows.states, setup.span.initialize_at_s, side)
    }

    /// Goes on from the farthest of some `states`. The theories start at `start_s` of their `times`.
    ///
    /// That state must be on this side of periapsis. Otherwise the reference would fly the encounter, and its accuracy would pass for theirs.
    fn new(body: &Body, times: &[f64], states: &[State], start_s: f64, side: Side) -> Option<Self> {
        let row = argmin(times.len(), |row| -side.sign() * times[row]);
        let row_s = times[row];
        let from = states[row];
        // A row at the theories' start is the case's own state, and says nothing of the others.
        if row_s == start_s || !side.contains(&from) {
            return None;
        }
        let Escape { asymptote, t_s: further_s, .. } = escape(body, &from, side)?;
        let estimate = AsymptoteEstimate {
            asymptote,
            floor: AsymptoteDifference::of_rounding(body, &from, &asymptote),
            t_s: Some(row_s + further_s),
            carried_from_s: Some(row_s),
        };
        Some(Self { estimate, from })
    }
}

impl AsymptoteEstimate {
    /// The reference's asymptote, from its `escape`.
    ///
    /// The floor covers the rounding of the theories' start, of the state at t = 0 if that is another and was
    /// turned into the body's axes, and of a closed form's limit.
    pub fn of_reference(setup: &OrbitSetup, escape: &Escape) -> Self {
        let OrbitSetup { problem, start, .. } = setup;
        let asymptote = escape.asymptote;
        let rounding = |state: &State| AsymptoteDifference::of_rounding(&problem.body, state, &asymptote);

        let mut floor = rounding(start);
        if problem.state != *start && problem.turn_rounding() != State::default() {
            floor = floor.plus(rounding(&problem.state));
        }
        floor = floor.plus(AsymptoteDifference::sizes(&asymptote).times(CLOSED_FORM_ROUNDING));
        Self { asymptote, floor, t_s: Some(escape.t_s), carried_from_s: None }
    }

    /// The asymptote of a theory that starts where the `arc` does. Its times count from there.
    pub fn of_run(arc: &ReferenceArc, run: &TheoryRun, side: Side) -> Option<Self> {
        let estimate = Self::from_given_start(arc, run, side)?;
        Some(Self {
            floor: estimate.floor.plus(floor_of_fit(&arc.body, run, &estimate.asymptote)),
            ..estimate
        })
    }

    /// The asymptote of a theory on the `arc`, with a floor that takes the theory's start as exact.
    fn from_given_start(arc: &ReferenceArc, run: &TheoryRun, side: Side) -> Option<Self> {
        if !run.score.has_velocity() {
            return None;
        }
        if run.is_carried(side) {
            return Some(CarriedAsymptote::new(&arc.body, &arc.times, &run.states, 0.0, side)?.estimate);
        }
        match &run.theory {
            StartedTheory::ClosedForm(theory) => match theory.exact_asymptote(side) {
                Some(asymptote) => Self::exact(asymptote),
                None => Self::sampled(&arc.body, &|t| theory.state_at(t), &arc.start, side),
            },
            StartedTheory::Integrated(theory, _) => Self::of_integration(arc, theory, side),
        }
    }

    /// The asymptote of a `theory` that has this `start`, outside any study.
    pub fn of_theory(body: &Body, start: &State, theory: &dyn Theory, side: Side) -> Option<Self> {
        match theory.exact_asymptote(side) {
            Some(asymptote) => Self::exact(asymptote),
            None => Self::sampled(body, &|t| theory.state_at(t), start, side),
        }
    }

    /// The asymptote of an integrated `theory`. The floor includes the error of its integration.
    fn of_integration(arc: &ReferenceArc, theory: &Integrated, side: Side) -> Option<Self> {
        if theory.integration == Integration::MainProblem {
            return Self::exact(theory.exact_asymptote(side)?);
        }
        let body = &arc.body;
        let estimate = Self::sampled(body, &|t| theory.state_at(t), &arc.start, side)?;
        let refined_state = theory.refined_state_at(estimate.t_s?).ok()?;
        let refined = osculating_asymptote(body, &refined_state, side)?;
        let between_runs = AsymptoteDifference::between(&estimate.asymptote, &refined);

        // The two runs can agree by chance within Dop853's rounding, at the start or at periapsis.
        let rounding = |state: &State| AsymptoteDifference::of_rounding(body, state, &estimate.asymptote);
        let periapsis = periapsis_state(body, &estimate.asymptote);
        let noise = rounding(&arc.start).plus(rounding(&periapsis)).times(DOP853_NOISE / STATE_ROUNDING);

        Some(Self { floor: estimate.floor.plus(between_runs.times(2.0)).plus(noise), ..estimate })
    }

    /// An `asymptote` that a theory states itself, if it is finite.
    fn exact(asymptote: Asymptote) -> Option<Self> {
        let total_size = asymptote.direction.norm() + asymptote.v_infinity_km_s + asymptote.b_km.norm();
        if !total_size.is_finite() {
            return None;
        }
        Some(Self { asymptote, floor: AsymptoteDifference::default(), t_s: None, carried_from_s: None })
    }

    /// The limit of the hyperbolas that osculate at times each four times the last.
    ///
    /// Farther out they are nearer to the limit, but r × v has fewer digits. The one that is nearest
    /// to the next two is taken, if all later ones agree with it. A secular drift has no limit.
    fn sampled(
        body: &Body,
        state_at: &dyn Fn(f64) -> Result<State, Error>,
        start: &State,
        side: Side,
    ) -> Option<Self> {
        let first_s = side.sign() * start.position_km.norm() / start.velocity_km_s.norm();
        let mut samples: Vec<Self> = Vec::new();
        let mut best: Option<Self> = None;
        for t in (0..50).map(|power| first_s * 4_f64.powi(power)) {
            let Ok(state) = state_at(t) else { break };
            let Some(asymptote) = osculating_asymptote(body, &state, side) else { continue };
            let floor = AsymptoteDifference::of_rounding(body, &state, &asymptote);
            let latest = Self { asymptote, floor, t_s: Some(t), carried_from_s: None };
            samples.push(latest);

            if let [.., first, second, third] = &samples[..] {
                let candidate = first.widened_by(second, third);
                let best_holds = best.is_some_and(|best| best.relative_floor() <= candidate.relative_floor());
                if !best_holds {
                    best = Some(candidate);
                }
            }
            // From here on, rounding alone is worse than the best.
            if let Some(best) = &best
                && latest.relative_floor() > 10.0 * best.relative_floor().min(LARGEST_RELATIVE_FLOOR)
            {
                break;
            }
        }

        let best = best?;
        let mut later = samples.iter().skip_while(|sample| sample.t_s != best.t_s);
        let has_converged =
            best.relative_floor() < LARGEST_RELATIVE_FLOOR && later.all(|sample| best.agrees_with(sample));
        has_converged.then_some(best)
    }

    /// This sample, with a floor that covers how far the `next` two have moved from it.
    fn widened_by(&self, next: &Self, after_next: &Self) -> Self {
        let change = |later: &Self| AsymptoteDifference::between(&self.asymptote, &later.asymptote);
        Self { floor: self.floor.plus(change(next)).plus(change(after_next).times(2.0)), ..*self }
    }

    /// Whether a `later` sample is as near to this one as their floors allow, with a wide margin.
    fn agrees_with(&self, later: &Self) -> bool {
        let floor = self.floor.plus(later.floor.times(10.0));
        AsymptoteDifference::between(&self.asymptote, &later.asymptote).largest_ratio_to(floor) <= 10.0
    }

    /// The floor as a fraction of the asymptote's size, in the part where that is largest.
    fn relative_floor(&self) -> f64 {
        self.floor.largest_ratio_to(AsymptoteDifference::sizes(&self.asymptote))
    }
}

/// How far the uncertainty of a fitted start may move the theory's `asymptote`. A plain theory has none.
pub(super) fn floor_of_fit(body: &Body, run: &TheoryRun, asymptote: &Asymptote) -> AsymptoteDifference {
    let Some(fit) = &run.fit else { return AsymptoteDifference::default() };
    AsymptoteDifference::of_rounding(body, &fit.state, asymptote).times(fit.relative_floor / STATE_ROUNDING)
}

/// The asymptote of the hyperbola that osculates at `state`, if that is on this `side` of periapsis.
fn osculating_asymptote(body: &Body, state: &State, side: Side) -> Option<Asymptote> {
    if !side.contains(state) {
        return None;
    }
    Asymptote::osculating(body, state, state.angular_momentum_km2_s(), state.kepler_energy_km2_s2(body), side)
}

/// A state with the distance and the speed at periapsis of the two-body hyperbola that has this `asymptote`.
fn periapsis_state(body: &Body, asymptote: &Asymptote) -> State {
    let v_infinity = asymptote.v_infinity_km_s;
    let b = asymptote.b_km.norm();
    let a = body.mu_km3_s2() / (v_infinity * v_infinity);
    // q = B²/(a + √(a² + B²)),  q v = B v∞
    let q = b * b / (a + a.hypot(b));
    State::new([q, 0.0, 0.0], [0.0, b * v_infinity / q, 0.0])
}
