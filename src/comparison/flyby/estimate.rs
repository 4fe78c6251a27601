//! Finds the asymptote of the reference, of a theory or of an ephemeris, and how far it may be off.

use crate::catalogue::{Integrated, Integration};
use crate::comparison::scoring::{
    CLOSED_FORM_ROUNDING, DOP853_NOISE, OrbitSetup, ReferenceArc, STATE_ROUNDING, StartedTheory, TheoryRun,
};
use crate::ephemeris::Ephemeris;
use crate::orbit::{Asymptote, Body, Side, State};
use crate::reference::{Escape, escape};
use crate::sequence::argmin;
use crate::solver::{Error, Theory};

/// How far apart two asymptotes are, or may be.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Difference {
    pub angle_rad: f64,
    pub speed_km_s: f64,
    pub b_km: f64,
}

impl Difference {
    pub fn between(one: &Asymptote, other: &Asymptote) -> Self {
        let (difference, sum) = (other.direction - one.direction, other.direction + one.direction);
        Self {
            angle_rad: 2.0 * difference.norm().atan2(sum.norm()),
            speed_km_s: (other.v_infinity_km_s - one.v_infinity_km_s).abs(),
            b_km: (other.b_km - one.b_km).norm(),
        }
    }

    /// How far the rounding of a `state` on the orbit can move its `asymptote`.
    pub fn of_rounding(body: &Body, state: &State, asymptote: &Asymptote) -> Self {
        let (r, v) = (state.position_km.norm(), state.velocity_km_s.norm());
        let (speed, b) = (asymptote.v_infinity_km_s, asymptote.b_km.norm());
        // The energy v∞²/2 rounds as v² does, and h = B v∞ as r v does.
        let speed_km_s = STATE_ROUNDING * v * v / speed;
        let b_km = (STATE_ROUNDING * r * v + b * speed_km_s) / speed;
        // The path is bent by 2 atan(a/B).
        let a = body.mu_km3_s2() / (speed * speed);
        Self { angle_rad: STATE_ROUNDING + 2.0 * a * b_km / (a * a + b * b), speed_km_s, b_km }
    }

    /// This difference plus `factor` times the `other`.
    pub fn plus(self, factor: f64, other: Self) -> Self {
        Self {
            angle_rad: self.angle_rad + factor * other.angle_rad,
            speed_km_s: self.speed_km_s + factor * other.speed_km_s,
            b_km: self.b_km + factor * other.b_km,
        }
    }

    /// One radian, v∞ and |B|.
    fn sizes(asymptote: &Asymptote) -> Self {
        Self { angle_rad: 1.0, speed_km_s: asymptote.v_infinity_km_s, b_km: asymptote.b_km.norm() }
    }

    /// The largest of the three ratios of this difference's angle, speed and B to those of `other`.
    fn largest_ratio_to(self, other: Self) -> f64 {
        (self.angle_rad / other.angle_rad).max(self.speed_km_s / other.speed_km_s).max(self.b_km / other.b_km)
    }
}

/// The asymptote of the hyperbola that osculates at `state`, if that is on this `side` of periapsis.
fn osculating(body: &Body, state: &State, side: Side) -> Option<Asymptote> {
    let (h, energy) = (state.angular_momentum_km2_s(), state.kepler_energy_km2_s2(body));
    Asymptote::osculating(body, state, h, energy, side).filter(|_| side.contains(state))
}

/// A state with the distance and the speed at periapsis of the two-body hyperbola that has this `asymptote`.
fn periapsis(body: &Body, asymptote: &Asymptote) -> State {
    // q = B²/(a + √(a² + B²)),  q v = B v∞
    let (speed, b) = (asymptote.v_infinity_km_s, asymptote.b_km.norm());
    let a = body.mu_km3_s2() / (speed * speed);
    let q = b * b / (a + a.hypot(b));
    State::new([q, 0.0, 0.0], [0.0, b * speed / q, 0.0])
}

/// An asymptote, with its uncertainty and how it was found.
#[derive(Clone, Copy, Debug)]
pub(super) struct Limit {
    pub asymptote: Asymptote,
    pub floor: Difference,
    /// A time so far out that the osculating hyperbola has this asymptote. A closed form needs none.
    pub t_s: Option<f64>,
    /// The time of an ephemeris's row, from which the reference went on.
    pub carried_from_s: Option<f64>,
}

impl Limit {
    /// The reference's, from its `escape`.
    ///
    /// The floor covers the rounding of the models' `start`, of the state at t = 0 if that is another and was
    /// turned into the body's axes, and of a closed form's limit.
    pub fn of_reference(
        OrbitSetup { problem, start, .. }: &OrbitSetup,
        &Escape { asymptote, t_s, .. }: &Escape,
    ) -> Self {
        let (body, initial) = (&problem.body, &problem.state);
        let is_rounded = initial != start && problem.turn_rounding() != State::default();
        let floor = Difference::of_rounding(body, start, &asymptote)
            .plus(f64::from(is_rounded), Difference::of_rounding(body, initial, &asymptote))
            .plus(CLOSED_FORM_ROUNDING, Difference::sizes(&asymptote));
        Self { asymptote, floor, t_s: Some(t_s), carried_from_s: None }
    }

    /// The reference's from the farthest of some `states`, with that state. The models start at `start_s` of their `times`.
    ///
    /// That state must be on this side of periapsis. Otherwise the reference would fly the encounter, and its accuracy would pass for theirs.
    fn carried(
        body: &Body,
        (times, states): (&[f64], &[State]),
        start_s: f64,
        side: Side,
    ) -> Option<(Self, State)> {
        let row = argmin(times.len(), |row| -side.sign() * times[row]);
        let (t_s, state) = (times[row], states[row]);
        // A row at the models' start is the case's own state, and says nothing of the others.
        let is_usable = t_s != start_s && side.contains(&state);
        let Escape { asymptote, t_s: further, .. } = is_usable.then(|| escape(body, &state, side))??;
        let floor = Difference::of_rounding(body, &state, &asymptote);
        Some((Self { asymptote, floor, t_s: Some(t_s + further), carried_from_s: Some(t_s) }, state))
    }

    /// That of an ephemeris, with the row that it is carried from.
    pub fn of_ephemeris(setup: &OrbitSetup, rows: &Ephemeris, side: Side) -> Option<(Self, State)> {
        rows.has_velocity.then(|| {
            Self::carried(&setup.problem.body, (&rows.times, &rows.states), setup.span.initialize_at, side)
        })?
    }

    /// That of a theory which starts where the `arc` does. Its times count from there.
    pub fn of_run(arc: &ReferenceArc, theory_run: &TheoryRun, side: Side) -> Option<Self> {
        match &theory_run.theory {
            _ if !theory_run.score.has_velocity() => None,
            _ if theory_run.is_carried(side) => {
                Some(Self::carried(&arc.body, (&arc.times, &theory_run.states), 0.0, side)?.0)
            }
            StartedTheory::ClosedForm(theory) => match theory.exact_asymptote(side) {
                Some(asymptote) => Self::exact(asymptote),
                None => Self::sampled(&arc.body, |t| theory.state_at(t), &arc.start, side),
            },
            StartedTheory::Integrated(theory, _) => Self::of_integration(arc, theory, side),
        }
    }

    /// That of a `theory` which starts from this state, outside any study.
    pub fn of_theory(body: &Body, start: &State, theory: &dyn Theory, side: Side) -> Option<Self> {
        theory
            .exact_asymptote(side)
            .map_or_else(|| Self::sampled(body, |t| theory.state_at(t), start, side), Self::exact)
    }

    /// The floor includes the error of the theory's integration.
    fn of_integration(arc: &ReferenceArc, theory: &Integrated, side: Side) -> Option<Self> {
        if theory.integration == Integration::MainProblem {
            return Self::exact(theory.exact_asymptote(side)?);
        }
        let (body, limit) = (&arc.body, Self::sampled(&arc.body, |t| theory.state_at(t), &arc.start, side)?);
        let second = osculating(body, &theory.refined_state_at(limit.t_s?).ok()?, side)?;
        // The two runs can agree by chance within Dop853's rounding, at the start or at periapsis.
        let rounding = |state: &State| Difference::of_rounding(body, state, &limit.asymptote);
        let floor = limit.floor.plus(2.0, Difference::between(&limit.asymptote, &second)).plus(
            DOP853_NOISE / STATE_ROUNDING,
            rounding(&arc.start).plus(1.0, rounding(&periapsis(body, &limit.asymptote))),
        );
        Some(Self { floor, ..limit })
    }

    /// One that a theory states itself, if it is finite.
    fn exact(asymptote: Asymptote) -> Option<Self> {
        let exact = Self { asymptote, floor: Difference::default(), t_s: None, carried_from_s: None };
        (asymptote.direction.norm() + asymptote.v_infinity_km_s + asymptote.b_km.norm())
            .is_finite()
            .then_some(exact)
    }

    /// From the hyperbolas that osculate at times each four times the last.
    ///
    /// Farther out they are nearer to the limit, but r × v has fewer digits. The one that is nearest
    /// to the next two is taken, if all later ones agree with it. A secular drift has no limit.
    fn sampled(
        body: &Body,
        state_at: impl Fn(f64) -> Result<State, Error>,
        start: &State,
        side: Side,
    ) -> Option<Self> {
        let unit = side.sign() * start.position_km.norm() / start.velocity_km_s.norm();
        let relative = |limit: &Self| limit.floor.largest_ratio_to(Difference::sizes(&limit.asymptote));
        let (mut samples, mut best) = (Vec::<Self>::new(), None::<Self>);
        for t in (0..50).map(|power| unit * 4_f64.powi(power)) {
            let Ok(state) = state_at(t) else { break };
            let Some(asymptote) = osculating(body, &state, side) else { continue };
            let floor = Difference::of_rounding(body, &state, &asymptote);
            let latest = Self { asymptote, floor, t_s: Some(t), carried_from_s: None };
            samples.push(latest);
            if let [.., first, second, third] = samples[..] {
                let change = |later: Self| Difference::between(&first.asymptote, &later.asymptote);
                let candidate =
                    Self { floor: first.floor.plus(1.0, change(second)).plus(2.0, change(third)), ..first };
                best = best.filter(|best| relative(best) <= relative(&candidate)).or(Some(candidate));
            }
            if best.is_some_and(|best| relative(&latest) > 10.0 * relative(&best).min(1e-3)) {
                break;
            }
        }
        let best = best?;
        let mut later = samples.iter().skip_while(|sample| sample.t_s != best.t_s);
        let agrees = |sample: &Self| {
            Difference::between(&best.asymptote, &sample.asymptote)
                .largest_ratio_to(best.floor.plus(10.0, sample.floor))
                <= 10.0
        };
        (relative(&best) < 1e-3 && later.all(agrees)).then_some(best)
    }
}
