//! Repeats the rounds until the terms are at rounding, on a grid that is refined as they need. It refuses an orbit on which they never are.
//!
//! An error in a short-period term drives the long-period ones, whose small divisors magnify it. So each *cycle* has two rounds,
//! and the first leaves the long-period terms alone. That and Anderson's acceleration more than halve the band around the critical inclination.

use pulp::Arch;

use super::anderson::Anderson;
use super::round::Approximation;
use super::source::Solution;
use super::unknowns::{P_AND_TIME, ROUNDING_OF_DELTAS, ZETA, size_of_deltas};
use crate::arithmetic::row::Row;
use crate::arithmetic::{Complex, Real};
use crate::orbit::Body;
use crate::orbit::limits::IMPACT_RADII;
use crate::solver::Error;
use crate::solver::elements::{OrbitConstants, SlowElements, TimeElement};
use crate::solver::secular::degrees_from_critical;

/// The terms have converged when a cycle changes them by less than this. What is then left is far smaller.
const LARGEST_CHANGE: f64 = 1e-15;
/// A drift below this, in each radian, is rounding however weak the field.
const LARGEST_DRIFT: f64 = 1e-17;

/// The grid is fine enough along an angle if no term in the last quarter of its harmonics is above this.
const LARGEST_TAIL: f64 = 3e-16;
/// Until the change is small, a tail below this share of it is left alone. So the first cycles, and most failures, take a coarse grid.
const TAIL_OVER_CHANGE: f64 = 0.03;
/// No grid has more points. The iteration then holds about 50 MB.
const MOST_POINTS: usize = 1 << 18;

/// The iteration gives up after so many cycles.
const MOST_CYCLES: usize = 100;
/// The iteration gives up if so many cycles on one grid have not halved the change.
const MOST_IDLE_CYCLES: usize = 16;
/// The iteration gives up if the terms change by more than this, which is many times the orbit's size.
const DIVERGED: f64 = 10.0;

/// Within so many degrees of the critical inclination, a refusal names that as its cause.
const NEARLY_CRITICAL_DEG: f64 = 5.0;

/// Finds the series of the orbit that has these `constants` and this `start`.
pub(super) fn solve(
    arch: Arch,
    constants: &OrbitConstants,
    start: &SlowElements<f64>,
) -> Result<Solution, Error> {
    check_periapsis(constants.body, start.p, start.z)?;
    // A zonal of degree n has the harmonics up to k = n + 1.
    let along_phi2 = (2 * (constants.body.degree() + 2)).next_power_of_two().max(Row::LENGTH);
    let mut torus = Approximation::new(arch, constants, start, [Row::LENGTH, along_phi2]);
    let mut anderson = Anderson::default();
    let mut progress = Progress::new();
    let mut last_change = 0.0;

    for _ in 0..MOST_CYCLES {
        Error::if_interrupted()?;
        let change = cycle(&mut torus, &mut anderson, last_change);
        last_change = change.of_terms;
        if change.of_terms.is_nan() || change.of_terms > DIVERGED {
            break;
        }

        let tails = tails(&torus);
        let allowed_tail = LARGEST_TAIL.max(TAIL_OVER_CHANGE * change.of_terms);
        if tails.iter().any(|&tail| tail > allowed_tail) {
            torus.refine(doubled(torus.grid.sizes(), tails.map(|tail| tail > allowed_tail))?);
            anderson = Anderson::default();
            progress = Progress::new();
        } else if change.is_rounding()
            && has_no_drift(&torus)
            && tails.iter().all(|&tail| tail <= LARGEST_TAIL)
        {
            check_every_conic(&mut torus, start)?;
            return Ok(Solution::new(&torus));
        } else if progress.has_stalled(change.weighted) {
            break;
        }
    }
    Err(no_regular_motion(start))
}

/// How much the last round of a cycle has changed the terms.
#[derive(Clone, Copy)]
struct Change {
    /// The norm of the change.
    of_terms: f64,
    /// That norm, with a smaller weight on the long-period terms.
    weighted: f64,
}

impl Change {
    fn new(torus: &Approximation, of_short_period: f64, of_long_period: f64) -> Self {
        // An error in a long-period term grows to its full size only over about 1/δ radians. The error that is allowed grows
        // with the time too. So the weaker the field, the less such a term weighs.
        let weight = (100.0 * size_of_deltas(&torus.deltas)).clamp(0.01, 0.5);
        Self {
            of_terms: of_short_period + of_long_period,
            weighted: of_short_period + weight * of_long_period,
        }
    }

    fn is_rounding(self) -> bool {
        self.weighted < LARGEST_CHANGE
    }
}

/// Makes one round for the short-period terms alone, and one for all terms. The cycle before has made the `last_change`.
fn cycle(torus: &mut Approximation, anderson: &mut Anderson, last_change: f64) -> Change {
    torus.find_rates(last_change);
    let first_change = torus.integrate_short_period();
    torus.match_start();

    torus.find_rates(last_change.max(first_change));
    let of_short_period = torus.integrate_short_period();
    let next = torus.integrate_long_period();
    let steps: Vec<_> = next.iter().zip(torus.long_period_terms()).map(|(new, old)| *new - old).collect();
    let of_long_period = steps.iter().map(|step| step.norm_squared()).sum::<f64>().sqrt();
    let change = Change::new(torus, of_short_period, of_long_period);
    // At rounding, an extrapolation would only magnify the noise.
    let next = if change.is_rounding() { next } else { anderson.next(next, steps) };
    torus.set_long_period_terms(&next);
    torus.match_start();
    change
}

/// Whether the constant terms of the equations hold too. No round enforces them, so they are a check on the whole.
fn has_no_drift(torus: &Approximation) -> bool {
    torus.forbidden_drift() < LARGEST_DRIFT + ROUNDING_OF_DELTAS * size_of_deltas(&torus.deltas)
}

/// The largest term in the last quarter of the harmonics j, and in that of the harmonics k.
fn tails(torus: &Approximation) -> [f64; 2] {
    let grid = &torus.grid;
    let mut of_j = 0.0_f64;
    let mut of_k = 0.0_f64;
    for terms in &torus.terms {
        for j in grid.first.tail() {
            of_j =
                grid.second.harmonics().fold(of_j, |most, k| most.max(grid.term(terms, j, k).rough_norm()));
        }
        for k in grid.second.tail() {
            of_k = grid.first.harmonics().fold(of_k, |most, j| most.max(grid.term(terms, j, k).rough_norm()));
        }
    }
    [of_j, of_k]
}

/// The `sizes` of a grid, doubled along each angle on which it `is_coarse`.
fn doubled(sizes: [usize; 2], is_coarse: [bool; 2]) -> Result<[usize; 2], Error> {
    let [first, second] = [0, 1].map(|axis| if is_coarse[axis] { 2 * sizes[axis] } else { sizes[axis] });
    if first * second > MOST_POINTS {
        return Err(Error::TooManyHarmonics { most: MOST_POINTS });
    }
    Ok([first, second])
}

/// Watches the change from cycle to cycle.
struct Progress {
    /// The change when it last halved.
    mark: f64,
    idle_cycles: usize,
}

impl Progress {
    fn new() -> Self {
        Self { mark: f64::INFINITY, idle_cycles: 0 }
    }

    /// Takes the `change` of one more cycle, and tells whether to give up.
    fn has_stalled(&mut self, change: f64) -> bool {
        if change < 0.5 * self.mark {
            *self = Self { mark: change, idle_cycles: 0 };
        } else {
            self.idle_cycles += 1;
        }
        self.idle_cycles > MOST_IDLE_CYCLES
    }
}

/// Checks the conic at each point of the grid, all of which the orbit comes close to in time.
fn check_every_conic(torus: &mut Approximation, start: &SlowElements<f64>) -> Result<(), Error> {
    let zetas = torus.values(ZETA);
    let p_and_times = torus.values(P_AND_TIME);
    // The time of pericentre needs the whole turns of ϖ. They are known as long as ζ stays on the side of its mean.
    let counts_turns = torus.constants.time_element == TimeElement::Pericentre;
    for (zeta, p_and_time) in zetas.into_iter().zip(p_and_times) {
        check_periapsis(torus.constants.body, torus.units.p(p_and_time), zeta)?;
        if counts_turns && (zeta * torus.means[ZETA].conj()).re <= 0.0 {
            return Err(no_regular_motion(start));
        }
    }
    Ok(())
}

/// Refuses the conic of this `p` and `z` if its periapsis p/(1 + e) is too deep in the `body`.
fn check_periapsis(body: &Body, p: f64, z: Complex<f64>) -> Result<(), Error> {
    if p < (1.0 + z.norm()) * IMPACT_RADII * body.radius_km() { Err(Error::EntersBody) } else { Ok(()) }
}

/// The refusal of the orbit that has this `start`, on which the series does not converge.
pub(super) fn no_regular_motion(start: &SlowElements<f64>) -> Error {
    // cos I = 1 − 2 (x² + y²), and 4 − 5 sin² I = 5 cos² I − 1
    let [_, x, y, _] = start.frame;
    let c = (1.0 - 2.0 * (x.squared() + y.squared())).max(-1.0);
    let distance_deg = degrees_from_critical(5.0 * c.squared() - 1.0);
    Error::NoRegularMotion {
        critical_distance_deg: (distance_deg < NEARLY_CRITICAL_DEG).then_some(distance_deg),
    }
}
