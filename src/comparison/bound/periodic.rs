//! The periodic error: what is left of a position error when the theory's clock is set, and its rate adjusted, to fit best.
//!
//! "Best" makes the largest remaining error least. The line through the mean leads would not do: on an eccentric orbit it
//! can move the theory far past the reference at periapsis, and leave more than the whole error.

use crate::comparison::scoring::{ReferenceArc, two_body};
use crate::orbit::{Body, State, Vector3};
use crate::sequence::{argmin, min_max};

/// The search adds at most so many points to those that decide it. A dozen are usual.
const MOST_EXCHANGES: usize = 60;

/// A clock that is ahead by `offset_s` + `rate` · t.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Clock {
    pub offset_s: f64,
    pub rate: f64,
}

impl Clock {
    pub fn lead_s(self, t: f64) -> f64 {
        self.offset_s + self.rate * t
    }
}

/// How far the body moves in `lead` seconds from a `state`, and its velocity then.
pub(super) fn ahead(body: &Body, state: &State, lead: f64) -> Option<State> {
    let State { position_km, velocity_km_s } = *state;
    if (lead * velocity_km_s).norm() > 1e-5 * position_km.norm() {
        return two_body::state(body, state, lead)
            .map(|then| State::new(then.position_km - position_km, then.velocity_km_s));
    }
    // So short a way has more digits as a series than as a difference.
    let change = -body.mu_km3_s2() / position_km.norm().powi(3) * lead * position_km;
    Some(State::new(lead * (velocity_km_s + 0.5 * change), velocity_km_s + change))
}

/// A theory's position beside the reference, at one time.
#[derive(Clone, Copy)]
pub(super) struct Point<'a> {
    pub t: f64,
    pub reference: &'a State,
    position_km: Vector3<f64>,
}

impl<'a> Point<'a> {
    /// In this `row` of the `arc`, for a theory that has these `states` at its times.
    pub fn new(arc: &'a ReferenceArc, states: &[State], row: usize) -> Self {
        Self { t: arc.times[row], reference: &arc.states[row], position_km: states[row].position_km }
    }
}

/// What is left of the error at one time, once a clock's lead is taken out.
#[derive(Clone, Copy)]
struct Rest {
    t: f64,
    along_km: f64,
    across_km2: f64,
    speed_km_s: f64,
}

impl Rest {
    /// Its square, if the clock is a little further ahead by this `change`.
    fn squared_km2(&self, change: Clock) -> f64 {
        (self.along_km - self.speed_km_s * change.lead_s(self.t)).powi(2) + self.across_km2
    }
}

fn rests(body: &Body, points: &[Point], clock: Clock) -> Option<Vec<Rest>> {
    let of_point = |&Point { t, reference, position_km }: &Point| {
        let moved = ahead(body, reference, clock.lead_s(t))?;
        let rest = position_km - reference.position_km - moved.position_km;
        let speed_km_s = moved.velocity_km_s.norm();
        let direction = moved.velocity_km_s / speed_km_s;
        Some(Rest {
            t,
            along_km: rest.dot(&direction),
            across_km2: rest.cross(&direction).norm_squared(),
            speed_km_s,
        })
    };
    points.iter().map(of_point).collect()
}

fn largest_km2(rests: &[Rest], change: Clock) -> f64 {
    rests.iter().map(|rest| rest.squared_km2(change)).fold(0.0, f64::max)
}

fn largest_m(rests: &[Rest]) -> f64 {
    1e3 * largest_km2(rests, Clock::default()).sqrt()
}

/// The largest error at these `points`, once the lead of the `clock` is taken out.
pub(super) fn largest_rest_m(body: &Body, points: &[Point], clock: Clock) -> Option<f64> {
    Some(largest_m(&rests(body, points, clock)?))
}

/// The clock near this `guess` that leaves the least, and the largest error that it leaves.
pub(super) fn best_clock(body: &Body, points: &[Point], guess: Clock) -> Option<(Clock, f64)> {
    let of_guess = rests(body, points, guess)?;
    let change = best_change(&of_guess);
    let improved = Clock { offset_s: guess.offset_s + change.offset_s, rate: guess.rate + change.rate };
    // The search takes the path to be straight, so its result is checked against the guess.
    // The unadjusted clock competes too: it leaves the whole error, which the result then cannot exceed.
    let with_rest = |clock: Clock| Some((clock, largest_rest_m(body, points, clock)?));
    let candidates = [with_rest(improved), Some((guess, largest_m(&of_guess))), with_rest(Clock::default())];
    candidates.into_iter().flatten().min_by(|a, b| a.1.total_cmp(&b.1))
}

/// The change of the clock that makes the largest of the `rests` least.
///
/// Only a few points decide that. So it is solved for a few, the worst of all the others joins them, and so on until none is worse.
fn best_change(rests: &[Rest]) -> Clock {
    let first = rests[argmin(rests.len(), |row| rests[row].t)];
    let last = rests[argmin(rests.len(), |row| -rests[row].t)];
    let through = |first_s: f64, last_s: f64| {
        let rate = (last_s - first_s) / (last.t - first.t);
        Clock { offset_s: first_s - rate * first.t, rate }
    };
    // A larger change at either end would leave more there than is left anywhere now.
    let (slowest_km_s, _) = min_max([first.speed_km_s, last.speed_km_s]);
    let reach_s = 2.0 * largest_km2(rests, Clock::default()).sqrt() / slowest_km_s;

    let mut deciding = vec![first, last];
    let mut best = Clock::default();
    for _ in 0..MOST_EXCHANGES {
        let best_last =
            |first_s: f64| minimum(reach_s, |last_s| largest_km2(&deciding, through(first_s, last_s)));
        let first_s =
            minimum(reach_s, |first_s| largest_km2(&deciding, through(first_s, best_last(first_s))));
        let change = through(first_s, best_last(first_s));
        let worst = rests[argmin(rests.len(), |row| -rests[row].squared_km2(change))];
        if worst.squared_km2(change) < largest_km2(rests, best) {
            best = change;
        }
        if worst.squared_km2(change) <= (1.0 + 1e-9) * largest_km2(&deciding, change) {
            break;
        }
        deciding.push(worst);
    }
    best
}

/// Where a convex `function` is least between ±`reach`, by golden sections. They narrow the range to 4e-10 of itself.
fn minimum(reach: f64, function: impl Fn(f64) -> f64) -> f64 {
    const SHORTER_PART: f64 = 0.381_966_011_250_105_1;
    // The best point so far lies between two ends, and the next is tried toward the `far` one.
    let mut near = -reach;
    let mut far = reach;
    let mut best = near + SHORTER_PART * (far - near);
    let mut least = function(best);
    for _ in 0..45 {
        let tried = best + SHORTER_PART * (far - best);
        let value = function(tried);
        if value < least {
            near = best;
            best = tried;
            least = value;
        } else {
            far = near;
            near = tried;
        }
    }
    best
}
