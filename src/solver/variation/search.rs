//! Finds the state at a time, or an asymptote, from any source of elements.
//!
//! A source gives the elements as functions of τ, but the τ of a time is not known. So the elements at a guess of τ give a conic,
//! and that conic's point at the time gives the better guess f + ϖ.

use pulp::{Arch, Simd, WithSimd};

use super::elements::{OrbitConstants, SlowElements};
use super::osculating::OsculatingConic;
use crate::arithmetic::{Dispatch, Lanes, Real};
use crate::orbit::cartesian::{all_finite, lane};
use crate::orbit::conic::ConicPoint;
use crate::orbit::{Asymptote, Side, State};
use crate::solver::Error;

/// The search for τ converges quadratically. So after a step below this, one more reaches rounding.
const SMALL_STEP: f64 = 1e-7;
/// The search also ends if its step would change the elements by less than this share of the orbit's size.
const NEGLIGIBLE_CHANGE: f64 = 1e-16;
/// The search fails after so many steps.
const MOST_STEPS: usize = 20;

/// The elements of one orbit as functions of τ. An implementation marks each function `#[inline(always)]`.
pub(super) trait ElementSource {
    /// What does not vary along the orbit.
    fn constants(&self) -> &OrbitConstants;
    /// Rough elements at the time `t`, from which the search starts. For an asymptote `t` is infinite.
    fn first_guess<T: Real>(&self, t: T) -> UnwrappedElements<T>;
    /// The elements at the anomaly `tau`.
    fn at_anomaly<T: Real>(&self, tau: T) -> UnwrappedElements<T>;
    /// About the most that the elements change in a radian, as a share of the orbit's size.
    fn largest_rate(&self) -> f64;
}

/// Elements with the whole turns of ϖ, which Z alone does not tell.
pub(super) struct UnwrappedElements<T> {
    pub elements: SlowElements<T>,
    /// ϖ, to better than half a turn.
    pub rough_apse: T,
}

/// Appends to `states` the state at each of the `times`.
pub(super) fn append_states(
    arch: Arch,
    source: &impl ElementSource,
    times: &[f64],
    states: &mut Vec<State>,
) -> Result<(), Error> {
    arch.dispatch(AppendStates { source, times, states })
}

/// The asymptote on this `side`, or `None` if the search fails.
pub(super) fn asymptote(source: &impl ElementSource, side: Side) -> Option<Asymptote> {
    let sign = side.sign();
    let (conic, point) = search(source, sign * f64::INFINITY, |conic| conic.at_infinity(sign))?;
    conic.asymptote(&point)
}

/// The state at one time, without vector lanes.
fn state_at(source: &impl ElementSource, t: f64) -> Result<State, Error> {
    let state = t.dispatch(
        #[inline(always)]
        || {
            let (conic, point) = search_at_time(source, t)?;
            Some(State::from_array(conic.state(&point)))
        },
    );
    state.filter(State::is_finite).ok_or(Error::NotFinite(t))
}

/// The conic that osculates at the finite time `t`, and its point then.
#[inline(always)]
fn search_at_time<T: Real>(
    source: &impl ElementSource,
    t: T,
) -> Option<(OsculatingConic<'_, T>, ConicPoint<T>)> {
    search(
        source,
        t,
        #[inline(always)]
        |conic| conic.at_time(t),
    )
}

/// The conic that osculates at the time `t`, and its point then, which `point_of` picks from any conic.
///
/// A lane does not depend on the others.
#[inline(always)]
fn search<T: Real>(
    source: &impl ElementSource,
    t: T,
    point_of: impl Fn(&OsculatingConic<T>) -> ConicPoint<T>,
) -> Option<(OsculatingConic<'_, T>, ConicPoint<T>)> {
    // No guess of τ leads to the first conic, so the first step counts as infinite.
    let mut tau = t.constant(f64::INFINITY);
    let mut last_step = t.constant(f64::INFINITY);
    let rate = source.largest_rate();
    for round in 0..MOST_STEPS {
        let guess = if round == 0 { source.first_guess(t) } else { source.at_anomaly(tau) };
        let conic = OsculatingConic::new(source.constants(), guess.elements, guess.rough_apse);
        let point = point_of(&conic);
        let better_tau = point.f + conic.apse;
        let step = (better_tau - tau).abs();

        // A lane is done if its last step was small, or if this one is too small to matter.
        let deciding_step = (step * rate).if_less(NEGLIGIBLE_CHANGE, 0.0, last_step);
        if deciding_step.all_less(SMALL_STEP) {
            return Some((conic, point));
        }
        // A lane that is done keeps its τ.
        tau = deciding_step.if_less(SMALL_STEP, tau, better_tau);
        last_step = deciding_step.if_less(SMALL_STEP, 0.0, step);
    }
    None
}

/// The lanes in which times are searched together. Three registers measured faster than two.
type TimeLanes<S> = Lanes<S, 3>;

/// The work of [`append_states`]. It is a type, since a closure cannot be generic over the instructions.
struct AppendStates<'a, E> {
    source: &'a E,
    times: &'a [f64],
    states: &'a mut Vec<State>,
}

impl<E: ElementSource> WithSimd for AppendStates<'_, E> {
    type Output = Result<(), Error>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let Self { source, times, states } = self;
        for chunk in times.chunks(TimeLanes::<S>::COUNT) {
            if chunk.len() > 1
                && let Some((conic, point)) = search_at_time(source, TimeLanes::load(simd, chunk))
            {
                let found = conic.state(&point);
                if all_finite(&found) {
                    states.extend((0..chunk.len()).map(|index| State::from_array(lane(&found, index))));
                    continue;
                }
            }
            // A single time is faster by itself. After a failure, this finds the time that is at fault.
            for &t in chunk {
                states.push(state_at(source, t)?);
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::orbit::{Body, Keplerian, Phase, Shape, Size};
    use crate::solver::variation::osculating::from_state;

    /// The elements of a two-body orbit, which are the same at every τ.
    struct ConstantElements {
        constants: OrbitConstants,
        elements: SlowElements<f64>,
    }

    impl ElementSource for ConstantElements {
        fn constants(&self) -> &OrbitConstants {
            &self.constants
        }

        fn first_guess<T: Real>(&self, t: T) -> UnwrappedElements<T> {
            self.at_anomaly(t)
        }

        fn at_anomaly<T: Real>(&self, tau: T) -> UnwrappedElements<T> {
            let rough_apse = tau.constant(-self.elements.z.angle());
            UnwrappedElements { elements: self.elements.in_lanes(tau), rough_apse }
        }

        fn largest_rate(&self) -> f64 {
            0.0
        }
    }

    #[test]
    fn constant_elements_give_the_states_and_the_asymptotes_of_their_conic() {
        let body = Body::preset("earth").unwrap().spherical();
        for eccentricity in [0.1, 0.7, 1.5] {
            let on_conic = |t: f64| {
                let orbit = Keplerian {
                    size: Size::PeriapsisKm(7000.0),
                    shape: Shape::Eccentricity(eccentricity),
                    inclination_rad: 0.9,
                    node_rad: 0.4,
                    argument_of_periapsis_rad: 2.0,
                    phase: Phase::TimeFromPeriapsisS(t - 600.0),
                };
                orbit.to_cartesian(&body).unwrap()
            };
            let start = on_conic(0.0);
            let (constants, elements) = from_state(&body, &start).unwrap();
            let source = ConstantElements { constants, elements };

            // Of 25 times, the last is left over from the lanes, and is searched by itself.
            let times: Vec<f64> = (-12..=12).map(|i| 2500.0 * f64::from(i)).collect();
            let mut states = Vec::new();
            append_states(Arch::new(), &source, &times, &mut states).unwrap();
            assert_eq!(states.len(), times.len());
            for (&t, state) in times.iter().zip(states) {
                let exact = on_conic(t);
                assert!((state.position_km - exact.position_km).norm() < 1e-7, "e = {eccentricity}, t = {t}");
                assert!(
                    (state.velocity_km_s - exact.velocity_km_s).norm() < 1e-10,
                    "e = {eccentricity}, t = {t}"
                );
            }

            if eccentricity > 1.0 {
                for side in Side::BOTH {
                    let h = start.angular_momentum_km2_s();
                    let exact = Asymptote::osculating(&body, &start, h, constants.energy, side).unwrap();
                    let found = asymptote(&source, side).unwrap();
                    assert!((found.direction - exact.direction).norm() < 1e-13, "{side:?}");
                    assert!((found.b_km - exact.b_km).norm() < 1e-8, "{side:?}");
                }
            }
        }
    }
}
