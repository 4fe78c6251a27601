//! The periodic error: what is left of a position error when the theory's clock is set, and its rate adjusted, to fit best.
//!
//! "Best" makes the largest remaining error least. The line through the mean leads would not do: on an eccentric orbit it
//! can move the theory far past the reference at periapsis, and leave more than the whole error.

use super::lead::{LinearLead, advance};
use crate::orbit::{Body, State, Vector3};
use crate::sequence::{argmin, min_max};

/// The search adds at most so many points to those that decide it. A dozen are usual.
const MOST_EXCHANGES: usize = 60;

/// A theory's position beside the reference, at one time.
#[derive(Clone, Copy)]
pub(super) struct PairedPosition<'a> {
    pub t: f64,
    pub reference: &'a State,
    /// The theory's position.
    pub position_km: Vector3<f64>,
}

/// The lead that fits a theory's positions best.
pub(super) struct BestLead {
    pub lead: LinearLead,
    /// The largest error that it leaves.
    pub residual_m: f64,
}

/// The lead near this `guess` that leaves the least error at these `positions`.
pub(super) fn best_lead(body: &Body, positions: &[PairedPosition], guess: LinearLead) -> Option<BestLead> {
    let of_guess = residuals(body, positions, guess)?;
    let change = best_change(&of_guess);
    let improved = LinearLead { offset_s: guess.offset_s + change.offset_s, rate: guess.rate + change.rate };

    // The search takes the path to be straight, so its result is checked against the guess.
    // No lead at all competes too: it leaves the whole error, which the result then cannot exceed.
    let tried =
        |lead: LinearLead| Some(BestLead { lead, residual_m: largest_residual_m(body, positions, lead)? });
    let candidates = [
        tried(improved),
        Some(BestLead { lead: guess, residual_m: largest_m(&of_guess) }),
        tried(LinearLead::default()),
    ];
    candidates.into_iter().flatten().min_by(|a, b| a.residual_m.total_cmp(&b.residual_m))
}

/// The largest error at these `positions`, once the `lead` is taken out.
pub(super) fn largest_residual_m(body: &Body, positions: &[PairedPosition], lead: LinearLead) -> Option<f64> {
    Some(largest_m(&residuals(body, positions, lead)?))
}

/// What is left of the error at one time, once a lead is taken out.
#[derive(Clone, Copy)]
struct Residual {
    t: f64,
    /// The part along the track.
    along_km: f64,
    /// The square of the part across the track.
    across_km2: f64,
    speed_km_s: f64,
}

impl Residual {
    fn new(body: &Body, position: &PairedPosition, lead: LinearLead) -> Option<Self> {
        let &PairedPosition { t, reference, position_km } = position;
        let moved = advance(body, reference, lead.at(t))?;
        let residual_km = position_km - reference.position_km - moved.displacement_km;
        let speed_km_s = moved.velocity_km_s.norm();
        let direction = moved.velocity_km_s / speed_km_s;
        Some(Self {
            t,
            along_km: residual_km.dot(&direction),
            across_km2: residual_km.cross(&direction).norm_squared(),
            speed_km_s,
        })
    }

    /// The square of the residual, if the lead is greater by this small `change`.
    fn squared_km2(&self, change: LinearLead) -> f64 {
        (self.along_km - self.speed_km_s * change.at(self.t)).powi(2) + self.across_km2
    }
}

fn residuals(body: &Body, positions: &[PairedPosition], lead: LinearLead) -> Option<Vec<Residual>> {
    positions.iter().map(|position| Residual::new(body, position, lead)).collect()
}

/// The square of the largest of the `residuals`, after this `change` of the lead.
fn largest_km2(residuals: &[Residual], change: LinearLead) -> f64 {
    residuals.iter().map(|residual| residual.squared_km2(change)).fold(0.0, f64::max)
}

/// The largest of the `residuals` as they are.
fn largest_m(residuals: &[Residual]) -> f64 {
    1e3 * largest_km2(residuals, LinearLead::default()).sqrt()
}

/// The change of the lead that makes the largest of the `residuals` least.
///
/// Only a few points decide that. So it is solved for a few, the worst of all the others joins them, and so on until none is worse.
fn best_change(residuals: &[Residual]) -> LinearLead {
    let first = residuals[argmin(residuals.len(), |row| residuals[row].t)];
    let last = residuals[argmin(residuals.len(), |row| -residuals[row].t)];
    // The two unknowns are the changes at the first and at the last time.
    let line_through = |first_s: f64, last_s: f64| {
        let rate = (last_s - first_s) / (last.t - first.t);
        LinearLead { offset_s: first_s - rate * first.t, rate }
    };
    // A larger change at either end would leave more there than is left anywhere without it.
    let (slowest_km_s, _) = min_max([first.speed_km_s, last.speed_km_s]);
    let reach_s = 2.0 * largest_km2(residuals, LinearLead::default()).sqrt() / slowest_km_s;

    let mut deciding = vec![first, last];
    let mut best = LinearLead::default();
    for _ in 0..MOST_EXCHANGES {
        let left_km2 = |first_s: f64, last_s: f64| largest_km2(&deciding, line_through(first_s, last_s));
        let best_last = |first_s: f64| golden_section(reach_s, |last_s| left_km2(first_s, last_s));
        let first_s = golden_section(reach_s, |first_s| left_km2(first_s, best_last(first_s)));
        let change = line_through(first_s, best_last(first_s));

        let worst = residuals[argmin(residuals.len(), |row| -residuals[row].squared_km2(change))];
        let worst_km2 = worst.squared_km2(change);
        if worst_km2 < largest_km2(residuals, best) {
            best = change;
        }
        if worst_km2 <= (1.0 + 1e-9) * largest_km2(&deciding, change) {
            break;
        }
        deciding.push(worst);
    }
    best
}

/// Where a convex `function` is least between ±`reach`, by golden sections. They narrow the range to 4e-10 of itself.
fn golden_section(reach: f64, function: impl Fn(f64) -> f64) -> f64 {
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
