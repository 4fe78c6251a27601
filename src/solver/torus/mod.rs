//! A bound orbit as one Fourier series, whose coefficients are found as numbers.
//!
//! In the paper's variables, the intermediary's momenta are constant and its angles run uniformly. A regular bound orbit of the
//! whole zonal problem has such angles too, and the slow elements of the module `elements` are periodic in two of them.
//!
//! `unknowns.rs` defines those angles and functions. `round.rs` improves their terms on a `grid.rs`, by the transform in `fft.rs`.
//! `solve.rs` repeats that, with the help of `anderson.rs`. Then `source.rs` gives the sums of `series.rs` and the time of `clock.rs`
//! to the search for a state, and `terms.rs` gives the terms to users.

mod anderson;
mod clock;
mod fft;
mod grid;
mod round;
mod series;
mod solve;
mod source;
mod terms;
mod unknowns;

use std::f64::consts::TAU;

use pulp::Arch;

use super::elements::search::{self, TIMES_PER_BLOCK};
use super::elements::{OrbitConstants, SlowElements, osculating};
use super::mean_rates::in_deg_day;
use super::{Error, MeanRates, Theory};
use crate::arithmetic::with_widest_instructions;
use crate::orbit::{Body, State};
use clock::Clock;
use source::{Solution, Source};
pub use terms::{TorusElement, TorusSeries, TorusTerm};
use unknowns::{A, B, ROUNDING_OF_DELTAS, ZETA, size_of_deltas};

/// No time is served beyond so many revolutions. By then the rounding of the frequencies can move the body by a millionth of its distance.
const MOST_REVOLUTIONS: f64 = 1e9;

/// Under this size of ⟨ζ⟩, ⟨a⟩ or ⟨b⟩, the rounding of its δ can exceed 1e-8 of the largest δ. No rate that needs it is given then.
const LEAST_MEAN_OF_A_RATE: f64 = 1e-8;

/// An orbit is frozen when |⟨ζ⟩| is below this.
const FROZEN_MEAN: f64 = 2e-15;
/// The search for a frozen orbit gives up after so many orbits. At Earth it needs about five.
const MOST_TRIES_TO_FREEZE: usize = 40;

/// The theory `torus`: a bound orbit in a body's whole zonal field, in closed form and to the rounding of `f64`.
///
/// Its elements are Fourier series in two angles that run uniformly. [`new`](Theory::new) finds their coefficients as numbers, on a grid that it
/// chooses itself. After that a state costs the same at any time, and does not depend on the other times.
/// Its [`mean_rates`](Theory::mean_rates) are the true ones, which a secular theory approximates.
///
/// It gives no state from a series that has not converged. It returns [`Error::NoRegularMotion`] near the critical inclination, and where the zonals
/// change the eccentricity too much. It returns [`Error::NotBound`] on a flyby, and [`Error::EntersBody`] if the orbit ever passes below 0.9 of the body's radius.
///
/// ```
/// use oblate::{Body, Method, State, Theory, Torus, Trajectory};
///
/// let earth = Body::preset_with_zonals("earth").expect("a preset");
/// let start = State::new([7000.0, 0.0, 0.0], [0.0, -1.0, 7.5]);
/// let torus = Torus::new(&earth, &start)?;
///
/// let end = 10.0 * 86_400.0;
/// let truth = Trajectory::zonal_problem(&earth, &start, &[end], Method::Taylor)?.state_at(end)?;
/// assert!((torus.state_at(end)?.position_km - truth.position_km).norm() < 1e-9); // a micrometre
///
/// let node_deg_day = torus.mean_rates().and_then(|rates| rates.node_deg_day).expect("the orbit is inclined");
/// assert!((node_deg_day - 0.94).abs() < 0.01);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Torus {
    body: Body,
    start: State,
    /// The energy K.
    energy: f64,
    clock: Clock,
    solution: Solution,
}

/// The constants and the first elements of the orbit that has this `start` and this `energy`.
fn elements_of<'a>(
    body: &'a Body,
    start: &State,
    energy: f64,
) -> Result<(OrbitConstants<'a>, SlowElements<f64>), Error> {
    with_widest_instructions(
        #[inline(always)]
        || osculating::from_state(body, start, Some(energy)),
    )
}

impl Torus {
    /// The frequencies and the terms of the orbit's series.
    pub fn series(&self) -> TorusSeries {
        TorusSeries::new(&self.solution)
    }

    /// Builds the series with the instructions of `arch`.
    fn build(arch: Arch, body: &Body, start: &State) -> Result<Self, Error> {
        start.check()?;
        let energy = with_widest_instructions(
            #[inline(always)]
            || clock::energy(body, start),
        );
        if energy.high >= 0.0 {
            return Err(Error::NotBound(energy.high));
        }
        let (constants, elements) = elements_of(body, start, energy.high)?;
        let clock = with_widest_instructions(
            #[inline(always)]
            || Clock::new(&constants, start, energy),
        );
        let solution = solve::solve(arch, &constants, &elements)?;
        Ok(Self { body: *body, start: *start, energy: energy.high, clock, solution })
    }

    /// The source of the elements, if it can serve these `times`.
    fn source_for(&self, times: &[f64]) -> Result<Source<'_>, Error> {
        let (constants, _) = elements_of(&self.body, &self.start, self.energy)?;
        for &t in times {
            let revolutions = t.abs() * (constants.n / TAU);
            if !t.is_finite() {
                return Err(Error::NotFinite(t));
            }
            if revolutions > MOST_REVOLUTIONS {
                return Err(Error::TooManyRevolutions { revolutions, most: MOST_REVOLUTIONS });
            }
        }
        Ok(Source { constants, clock: &self.clock, solution: &self.solution })
    }

    /// The states at the `times`, found with the instructions of `arch`.
    fn states_with(&self, arch: Arch, times: &[f64]) -> Result<Vec<State>, Error> {
        let source = self.source_for(times)?;
        let mut states = Vec::with_capacity(times.len());
        for block in times.chunks(TIMES_PER_BLOCK) {
            Error::if_interrupted()?;
            search::append_states(arch, &source, block, &mut states)?;
        }
        Ok(states)
    }
}

impl Theory for Torus {
    fn new(body: &Body, state: &State) -> Result<Self, Error> {
        Self::build(Arch::new(), body, state)
    }

    fn state_at(&self, t_s: f64) -> Result<State, Error> {
        search::state_at(&self.source_for(&[t_s])?, t_s)
    }

    fn states_at(&self, times_s: &[f64]) -> Result<Vec<State>, Error> {
        self.states_with(Arch::new(), times_s)
    }

    fn mean_rates(&self) -> Option<MeanRates> {
        let Solution { series, deltas, tau_rate, .. } = &self.solution;
        let has_delta = |unknown: usize| series[unknown].mean.norm() >= LEAST_MEAN_OF_A_RATE;
        let has_periapsis = has_delta(ZETA);
        let has_node = has_delta(A) && has_delta(B);
        // The node of a polar orbit stands still, and rounding must not seem to be its rate.
        let rounding = ROUNDING_OF_DELTAS * size_of_deltas(deltas);
        let rate = |per_radian_of_tau: f64| {
            if per_radian_of_tau.abs() > rounding { in_deg_day(tau_rate * per_radian_of_tau) } else { 0.0 }
        };
        Some(MeanRates {
            mean_anomaly_deg_day: has_periapsis.then(|| rate(1.0 + deltas[ZETA])),
            argument_of_periapsis_deg_day: (has_periapsis && has_node)
                .then(|| rate(deltas[A] + deltas[B] - deltas[ZETA])),
            node_deg_day: has_node.then(|| rate(deltas[A] - deltas[B])),
        })
    }
}

/// The state of the frozen orbit beside a `start`, in the body's whole zonal field.
///
/// A frozen orbit has only the eccentricity that the zonals force on it, so its height depends on the latitude alone, and repeats in every revolution.
/// The state keeps the direction of the position, the orbital plane and the semi-latus rectum κ²/μ. Only the eccentricity vector changes.
///
/// ```
/// use oblate::{Body, State, Theory, Torus, frozen};
///
/// let earth = Body::preset_with_zonals("earth").expect("a preset");
/// let start = frozen(&earth, &State::new([7000.0, 0.0, 0.0], [0.0, -1.0, 7.5]))?;
/// let rates = Torus::new(&earth, &start)?.mean_rates().expect("it gives them");
/// assert_eq!(rates.argument_of_periapsis_deg_day, None); // no periapsis is left to turn
/// # Ok::<(), oblate::solver::Error>(())
/// ```
///
/// # Errors
/// If [`Torus`] does not apply to the start, or to an orbit on the way to the frozen one.
pub fn frozen(body: &Body, start: &State) -> Result<State, Error> {
    let mut torus = Torus::new(body, start)?;
    let (_, mut elements) = elements_of(body, start, torus.energy)?;
    for _ in 0..MOST_TRIES_TO_FREEZE {
        let free_eccentricity = torus.solution.series[ZETA].mean;
        if free_eccentricity.norm() < FROZEN_MEAN {
            return Ok(torus.start);
        }
        elements.z = elements.z - free_eccentricity;
        torus = Torus::new(body, &osculating::to_state(body, &elements))?;
    }
    Err(solve::no_regular_motion(&elements))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_instruction_set_gives_the_numbers_of_the_scalar_path() {
        let body = Body::preset_with_zonals("saturn").unwrap();
        let times: Vec<f64> = (-20..40).map(|i| 81_000.0 * f64::from(i)).collect();
        for speed in [11.0, 17.0] {
            let start = State::new([-39223.0, -167570.0, -20178.0], [speed, -3.5174, 8.234]);
            let torus = Torus::new(&body, &start).unwrap();
            let scalar: Vec<_> = times.iter().map(|&t| torus.state_at(t).unwrap()).collect();
            for arch in crate::arithmetic::instruction_sets() {
                let torus = Torus::build(arch, &body, &start).unwrap();
                assert_eq!(torus.states_with(arch, &times).unwrap(), scalar);
            }
        }
    }
}
