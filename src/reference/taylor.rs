//! An adaptive Taylor integrator of a zonal field in double-double arithmetic.
//!
//! Each step expands the position in a Taylor series. The coefficients follow one from another by
//! the formulas in `recurrences.rs`, and the last two set the step's length.
//! For the method see Biscani and Izzo (2021), doi 10.1093/mnras/stab1032.
//!
//! `qd`'s `+` has an error of 1e-32 of its operands rather than of their sum. That is enough here,
//! except where terms cancel, and there `sub_accurate` is used.

use std::ops::RangeInclusive;

use qd::Quad;

use super::recurrences::Field;
use super::{Error, IMPACT_RADII, Steps, closest_approach};
use crate::orbit::{Asymptote, Body, Side, State, Vector3};

/// The degree of a step's polynomial.
pub(super) const ORDER: usize = 32;

/// The size of the last terms of a step, relative to the distance.
const TRUNCATION: f64 = 1e-30;

/// In a sample, terms from this degree on are under 1e-10 of the distance: `f64` is enough for them.
const DOUBLE_DOUBLE_TERMS: usize = 12;

const MAX_STEPS: usize = 20_000;

/// An arc has reached its asymptote when the zonals can change r × v by no more than this fraction.
const NEGLIGIBLE: f64 = 1e-18;

/// x, y, z, vx, vy, vz.
type Precise = [Quad; 6];

/// The position over one step, as a polynomial in τ = (t − start)/unit.
#[derive(Clone, Debug)]
struct Polynomial {
    /// A power of two near the orbit's time scale. In seconds the coefficients could underflow.
    unit: f64,
    position: [Vec<Quad>; 3],
}

impl Polynomial {
    /// The acceleration's coefficient n gives the position's coefficient n + 2.
    fn new(body: &Body, state: &Precise, order: usize) -> Self {
        let rounded = round(state);
        let r = rounded.position_km.norm();
        let speed = rounded.velocity_km_s.norm().max((body.mu_km3_s2() / r).sqrt());
        let unit = (r / speed).log2().floor().exp2();
        // In the time unit of τ.
        let minus_mu = Quad::from(-body.mu_km3_s2() * unit * unit);

        let mut position = [0, 1, 2].map(|i| vec![state[i], state[i + 3] * Quad::from(unit)]);
        let mut field = Field::new(body, order);
        for n in 0..order - 1 {
            let scale = minus_mu / Quad::from(((n + 1) * (n + 2)) as f64);
            let terms = field.next(&position);
            for (series, term) in position.iter_mut().zip(terms) {
                series.push(scale * term);
            }
        }
        Self { unit, position }
    }

    /// The longest step, in seconds, over which the last two terms stay under [`TRUNCATION`].
    fn step(&self) -> f64 {
        let size = |n: usize| self.position.iter().map(|series| series[n].0.abs()).fold(0.0, f64::max);
        let order = self.position[0].len() - 1;
        let limit = |n: usize| (TRUNCATION * size(0) / size(n)).powf(1.0 / n as f64);
        // Far away the terms are tiny, but the series converges only as far as the body. So a step
        // covers at most a quarter of the distance to it.
        self.unit * limit(order).min(limit(order - 1)).min(0.25)
    }

    /// The state at `t`, for a step that starts at `start`. Terms from degree `precise_terms` on are summed in `f64`.
    fn at(&self, start: f64, t: f64, precise_terms: usize) -> Precise {
        let per_second = Quad::from(1.0 / self.unit);
        let tau = Quad::from(t).sub_accurate(start.into()) * per_second;
        let mut state = [Quad::ZERO; 6];
        for (i, series) in self.position.iter().enumerate() {
            // Horner's rule for the value and the slope together.
            let (head, tail) = series.split_at(precise_terms.min(series.len()));
            let (value, slope) = tail
                .iter()
                .rfold((0.0, 0.0), |(value, slope), term| (value * tau.0 + term.0, slope * tau.0 + value));
            let (value, slope) =
                head.iter().rfold((Quad::from(value), Quad::from(slope)), |(value, slope), term| {
                    (value * tau + *term, slope * tau + value)
                });
            (state[i], state[i + 3]) = (value, slope * per_second);
        }
        state
    }
}

fn round(state: &Precise) -> State {
    State::from_array(state.map(|value| value.0))
}

/// An integrated arc.
#[derive(Clone, Debug)]
pub(super) struct Path(Steps<Polynomial>);

impl Path {
    pub fn new(body: &Body, start: &State, span: &RangeInclusive<f64>, order: usize) -> Result<Self, Error> {
        Steps::new(span, |end| pass(body, start, end, order)).map(Self)
    }

    /// The state rounded to `f64`, and what the rounding left over.
    pub fn state_at(&self, t: f64) -> (State, State) {
        let (start, polynomial) = self.0.before(t);
        let state = polynomial.at(*start, t, DOUBLE_DOUBLE_TERMS);
        (round(&state), State::from_array(state.map(|value| value.1)))
    }

    pub fn nodes(&self) -> Vec<(f64, State)> {
        self.0.iter().map(|(t, _)| (*t, self.state_at(*t).0)).collect()
    }
}

fn pass(body: &Body, start: &State, end: f64, order: usize) -> Result<Vec<(f64, Polynomial)>, Error> {
    let (mut t, mut state) = (0.0, start.to_array().map(Quad::from));
    let mut steps = Vec::new();
    while steps.len() < MAX_STEPS {
        let radius_km = round(&state).position_km.norm();
        if radius_km < IMPACT_RADII * body.radius_km() {
            return Err(Error::Impact { radius_km });
        }
        let polynomial = Polynomial::new(body, &state, order);
        // Each step ends at a time that is exactly an f64, so no rounding builds up in t.
        let next = t + polynomial.step().copysign(end);
        state = polynomial.at(t, next, usize::MAX);
        if next == t || !round(&state).is_finite() {
            break;
        }
        steps.push((t, polynomial));
        if next.abs() >= end.abs() {
            return Ok(steps);
        }
        t = next;
    }
    Err(Error::Stalled { t_s: t })
}

/// An orbit that has been followed until the zonals no longer act.
pub(crate) struct Escape {
    pub asymptote: Asymptote,
    /// The time that this took, negative on the incoming side.
    pub t_s: f64,
    /// The least distance from the centre on the way.
    pub lowest_km: f64,
}

/// Integrates from `start` to one of its asymptotes.
///
/// `None` if the orbit is bound, or passes below 0.9 of the body's radius on the way.
pub(crate) fn escape(body: &Body, start: &State, side: Side) -> Option<Escape> {
    if start.zonal_problem_energy_km2_s2(body) <= 0.0 {
        return None;
    }
    let (mut t, mut state) = (0.0, start.to_array().map(Quad::from));
    let mut lowest_km = f64::INFINITY;
    for _ in 0..MAX_STEPS {
        let (rounded, h) = (round(&state), angular_momentum(&state));
        let (r, v) = (rounded.position_km.norm(), rounded.velocity_km_s.norm());
        lowest_km = lowest_km.min(r);
        if !rounded.is_finite() || lowest_km < IMPACT_RADII * body.radius_km() {
            return None;
        }
        // The torque of Jₙ is under n μ |Jₙ| Rₑⁿ/rⁿ⁺¹, with 3/2 for n at J2, and acts for a time of about r/v.
        let torque = |(n, j): (usize, f64)| n as f64 * j.abs() * (body.radius_km() / r).powi(n as i32);
        let higher: f64 = body.higher_zonals().map(torque).sum();
        let impulse = body.mu_km3_s2() / v * (1.5 * body.epsilon_radius2_km2().abs() / (r * r) + higher);
        if side.contains(&rounded) && impulse <= NEGLIGIBLE * h.norm() {
            let asymptote = Asymptote::osculating(body, &rounded, h, kepler_energy(body, &state), side)?;
            return Some(Escape { asymptote, t_s: t, lowest_km });
        }
        // Each step counts time from its own start, so a late encounter is resolved as well as an early one.
        let polynomial = Polynomial::new(body, &state, ORDER);
        let step = side.sign() * polynomial.step();
        let state_at = |t: f64| Ok::<_, Error>(round(&polynomial.at(0.0, t, DOUBLE_DOUBLE_TERMS)));
        let periapsis = closest_approach(state_at, step.min(0.0), step.max(0.0)).ok()?;
        lowest_km = periapsis.map_or(lowest_km, |(_, state)| lowest_km.min(state.position_km.norm()));
        (t, state) = (t + step, polynomial.at(0.0, step, usize::MAX));
    }
    None
}

fn angular_momentum(&[x, y, z, vx, vy, vz]: &Precise) -> Vector3<f64> {
    [(y * vz, z * vy), (z * vx, x * vz), (x * vy, y * vx)].map(|(a, b)| a.sub_accurate(b).0).into()
}

fn kepler_energy(body: &Body, &[x, y, z, vx, vy, vz]: &Precise) -> f64 {
    let potential = Quad::from(body.mu_km3_s2()) / (x * x + y * y + z * z).sqrt();
    (Quad::from(0.5) * (vx * vx + vy * vy + vz * vz)).sub_accurate(potential).0
}
