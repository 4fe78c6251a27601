//! The warnings of a study, for a caller who runs a theory or a reference by itself.

use super::Listing;
use super::concern::{Concern, FARTHEST_RADII, FASTEST_KM_S, RoughConic, SeriesInUse};
use crate::orbit::crossing::lowest_point;
use crate::orbit::limits::IMPACT_RADII;
use crate::orbit::{Asymptote, Body, State};
use crate::reference::{self, IntegrationJob, Method, Trajectory};
use crate::sequence::{argmin, min_max};
use crate::solver::Model;

/// A bound orbit that comes close to the body is integrated for at most so many revolutions each way.
const REVOLUTIONS_FLOWN: f64 = 2.0;

/// Collects what is doubtful about the orbits that a theory or a reference was given.
///
/// That is a state which seems to be in metres, an arc below the body's radius, zonals that a series leaves out,
/// and a field or an inclination at which a series converges slowly. The theories themselves give a state for all of those.
///
/// ```
/// use oblate::{Body, Model, State, Warnings};
///
/// let earth = Body::preset("earth").expect("a preset");
/// let too_slow = State::new([7000.0, 0.0, 0.0], [0.0, 5.0, 5.3]);
/// let model = Model::named("secular-2")?;
/// let end = model.end_state(&earth, &too_slow, 5000.0)?;
///
/// let mut warnings = Warnings::new(&earth, Some(&model));
/// warnings.check(&too_slow, &[5000.0], &[end]);
/// assert!(warnings.messages()[0].contains("below the body's radius"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Warnings {
    body: Body,
    series: SeriesInUse,
    /// Σ |Jₙ|, the most that the zonals add to the potential at the body's radius, as a share of it.
    zonal_share: f64,
    /// An orbit that stays above this distance clears the body and raises no concern about the series. It is infinite if none is sure to.
    safe_km: f64,
    /// How many orbits have been checked.
    orbits: usize,
    found: Vec<CountedConcern>,
}

/// A concern as the first orbit had it, and how many orbits have it.
#[derive(Clone, Debug)]
struct CountedConcern {
    concern: Concern,
    /// The number of the first orbit that has it, from 0.
    first: usize,
    count: usize,
}

/// Counts a `concern` of the `orbit` with this number among those that are `found`.
fn note(found: &mut Vec<CountedConcern>, orbit: usize, concern: Concern) {
    match found.iter_mut().find(|known| known.concern.has_cause_of(&concern)) {
        Some(known) => known.count += 1,
        None => found.push(CountedConcern { concern, first: orbit, count: 1 }),
    }
}

/// How far the true periapsis can be from the osculating one, as a share of it. On a circle the zonals move it most.
fn periapsis_margin(zonal_share: f64, eccentricity: f64) -> f64 {
    zonal_share * (0.3 + 4.5 / (1.0 + eccentricity).powi(2))
}

impl Warnings {
    /// An empty collection, for the orbits of this `model` about this `body`. A reference has no model.
    pub fn new(body: &Body, model: Option<&Model>) -> Self {
        let series = SeriesInUse::by(model.and_then(Listing::find));
        let zonal_share = body.zonals().iter().map(|j| j.abs()).sum();
        let safe_km = if series.are_safe_above_surface(body.degree(), zonal_share) {
            (1.0 + periapsis_margin(zonal_share, 0.0)) * body.radius_km()
        } else {
            f64::INFINITY
        };
        Self { body: *body, series, zonal_share, safe_km, orbits: 0, found: Vec::new() }
    }

    /// Checks the orbit from `start`, for which the theory gave these `states` at `times_s`.
    ///
    /// If it gave none, only the units of the start are checked. They may be the cause.
    #[inline]
    pub fn check(&mut self, start: &State, times_s: &[f64], states: &[State]) {
        if !self.is_plainly_sound(start) {
            self.check_in_full(start, times_s, states);
        }
        self.orbits += 1;
    }

    /// A test that passes most orbits of a batch in a few operations. It never passes one that has a concern.
    #[inline]
    fn is_plainly_sound(&self, State { position_km, velocity_km_s }: &State) -> bool {
        let mu = self.body.mu_km3_s2();
        let radius_km = self.body.radius_km();
        let r = position_km.norm();
        let v2 = velocity_km_s.norm_squared();
        let c3 = v2 - 2.0 * mu / r;
        // The conic stays above a distance x if the start does, and its radial speed would be imaginary there: h² > C3 x² + 2μx.
        let x = self.safe_km;
        let is_high = r > x && position_km.cross(velocity_km_s).norm_squared() > (c3 * x + 2.0 * mu) * x;
        let is_in_km = r < FARTHEST_RADII * radius_km && v2 < FASTEST_KM_S * FASTEST_KM_S;
        let keeps_its_periapsis = c3 >= 0.0 || self.body.degree() == 2;
        is_high && is_in_km && keeps_its_periapsis
    }

    /// Makes every check on an orbit that the quick test has not passed.
    fn check_in_full(&mut self, start: &State, times_s: &[f64], states: &[State]) {
        let Self { body, found, orbits, .. } = self;
        let conic = RoughConic::new(body, start);
        Concern::of_units(body, &conic, |concern| note(found, *orbits, concern));
        let has_states = !states.is_empty() && states.len() == times_s.len();
        if !has_states {
            return;
        }
        Concern::of_series(self.series, body, &conic, |concern| note(found, *orbits, concern));
        let whole_span = || min_max(times_s.iter().chain(&[0.0]));
        let impact =
            self.impact(start, &conic, whole_span).or_else(|| self.later_impact(&conic, times_s, states));
        if let Some(concern) = impact {
            note(&mut self.found, self.orbits, concern);
        }
    }

    /// Checks the whole flyby through `state`, from one asymptote to the other.
    pub fn check_flyby(&mut self, state: &State) {
        self.check(state, &[f64::NEG_INFINITY, f64::INFINITY], &[*state; 2]);
    }

    /// Checks one revolution of the bound orbit through `state`.
    pub fn check_revolution(&mut self, state: &State) {
        let period_s = state.period_s(&self.body).unwrap_or(0.0);
        self.check(state, &[0.0, period_s], &[*state; 2]);
    }

    /// Checks the whole flyby that has this `incoming` asymptote, as [`gravity_assist`](crate::gravity_assist) takes it.
    pub fn check_assist(&mut self, incoming: &Asymptote) {
        // A state far out, with the asymptote's energy and angular momentum.
        let Asymptote { direction, v_infinity_km_s, b_km } = *incoming;
        let mu = self.body.mu_km3_s2();
        let distance_km = 1e4 * b_km.norm().max(mu / v_infinity_km_s.powi(2));
        let speed = (v_infinity_km_s.powi(2) + 2.0 * mu / distance_km).sqrt();
        let position_km = v_infinity_km_s / speed * b_km - distance_km * direction;
        self.check_flyby(&State::new(position_km, speed * direction));
    }

    /// One message for each cause. After several orbits, it counts those that have the cause, and names the first, from 0.
    pub fn messages(&self) -> Vec<String> {
        let message = |CountedConcern { concern, first, count }: &CountedConcern| match self.orbits {
            1 => concern.to_string(),
            orbits => format!("in {count} of {orbits} rows, first in row {first}, {concern}"),
        };
        self.found.iter().map(message).collect()
    }

    /// A concern, if the arc through `state`, which has this `conic`, passes below the body's radius within a `span` of time from it.
    #[inline]
    fn impact(
        &self,
        state: &State,
        conic: &RoughConic,
        span: impl FnOnce() -> (f64, f64),
    ) -> Option<Concern> {
        let margin = periapsis_margin(self.zonal_share, conic.eccentricity);
        if conic.periapsis_km > (1.0 + margin) * self.body.radius_km() {
            return None;
        }
        self.impact_of_low_orbit(state, margin, span())
    }

    /// The concern of [`impact`](Self::impact), for a periapsis near the body or inside it.
    ///
    /// The osculating conic decides if it clears the body, or enters it, by more than the `margin`. In between, the arc is integrated.
    #[cold]
    fn impact_of_low_orbit(
        &self,
        state: &State,
        margin: f64,
        (first_s, last_s): (f64, f64),
    ) -> Option<Concern> {
        let radius_km = self.body.radius_km();
        let lowest = lowest_point(&self.body, state, first_s, last_s).ok()?;
        if lowest.radius_km > (1.0 + margin) * radius_km {
            return None;
        }
        if lowest.radius_km < (IMPACT_RADII - margin) * radius_km {
            return Some(Concern::EntersBody);
        }
        // The span may be endless. So the integration stops well past a flyby's periapsis, or after a few revolutions.
        let passage_s = (radius_km.powi(3) / self.body.mu_km3_s2()).sqrt();
        let reach_s = match state.period_s(&self.body) {
            Some(period_s) => REVOLUTIONS_FLOWN * period_s,
            None => 2.0 * lowest.periapsis_s.abs() + 10.0 * passage_s,
        };
        let ends = [first_s.max(-reach_s), last_s.min(reach_s)];
        let job = IntegrationJob::new(&self.body, state, &ends, &());
        match Trajectory::with_nearest(job, Method::Dop853 { tolerance: 1e-12 }) {
            Ok((_, (_, nearest))) => {
                let lowest_km = nearest.position_km.norm();
                (lowest_km < radius_km).then_some(Concern::BelowSurface { lowest_km, radius_km })
            }
            Err(reference::Error::Impact { .. }) => Some(Concern::EntersBody),
            Err(_) => None,
        }
    }

    /// A concern, if a bound orbit dips into the body long after its start.
    ///
    /// Over many revolutions the higher zonals change the periapsis. So the revolutions of the lowest state and of the farthest time are checked too.
    #[inline]
    fn later_impact(&self, conic: &RoughConic, times_s: &[f64], states: &[State]) -> Option<Concern> {
        if conic.eccentricity >= 1.0 || self.body.degree() == 2 {
            return None;
        }
        let farthest = argmin(states.len(), |index| -times_s[index].abs());
        if !conic.revolves_more_than(REVOLUTIONS_FLOWN, times_s[farthest], &self.body) {
            return None;
        }
        let lowest = argmin(states.len(), |index| states[index].position_km.norm_squared());
        let distinct = if lowest == farthest { &[lowest][..] } else { &[lowest, farthest] };
        distinct.iter().find_map(|&index| {
            let back_to_start = || min_max([-times_s[index], 0.0]);
            self.impact(&states[index], &RoughConic::new(&self.body, &states[index]), back_to_start)
        })
    }
}
