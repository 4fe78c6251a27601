//! Finds the state at a time, or an asymptote, from any source of elements.
//!
//! A source gives the elements as functions of τ, but the τ of a time is not known. So the elements at a guess of τ give a conic,
//! and that conic's point at the time gives the better guess f + ϖ, up to whole turns. That converges quadratically, and from a good first
//! guess one round is enough.

use pulp::{Arch, Simd, WithSimd};

use super::osculating::{OsculatingConic, PolarMotion};
use super::{ConicElements, Instant, OrbitConstants};
use crate::arithmetic::elementary::exp_i;
use crate::arithmetic::{Dispatch, Lanes, Real};
use crate::orbit::cartesian::{all_finite, lane};
use crate::orbit::conic::ConicPoint;
use crate::orbit::limits::IMPACT_RADII;
use crate::orbit::{Asymptote, Side, State};
use crate::solver::Error;

/// The most times that are searched in one call. Between two such blocks, the caller can interrupt.
pub(in crate::solver) const TIMES_PER_BLOCK: usize = 4096;

/// The search ends when the square of its step changes the state by less than this share of its size.
const NEGLIGIBLE_CHANGE: f64 = 5e-17;
/// A step in τ below this ends the search, however fast the elements change.
const NEGLIGIBLE_STEP: f64 = 1e-9;
/// No step above this ends the search, however slowly they change. Its cube must be negligible, since its tangent stands for it.
const LARGEST_LAST_STEP: f64 = 1e-6;
/// A step that is below this share of τ is the rounding of τ, and also ends the search.
const ROUNDING_OF_TAU: f64 = 8.0 * f64::EPSILON;
/// The search fails after so many steps.
const MOST_STEPS: usize = 20;

/// The elements of one orbit as functions of τ. An implementation marks each function `#[inline(always)]`.
pub(in crate::solver) trait ElementSource {
    /// What does not vary along the orbit.
    fn constants(&self) -> &OrbitConstants<'_>;
    /// The time `t`, with the whole turns that the source takes out of τ there. For an asymptote `t` is infinite.
    #[inline(always)]
    fn instant<T: Real>(&self, t: T) -> Instant<T> {
        self.constants().instant(t)
    }
    /// About the τ of an `instant`, less its turns. The search starts from there.
    fn first_guess<T: Dispatch>(&self, instant: Instant<T>) -> T;
    /// The elements of the conic at the anomaly `tau` plus so many whole `turns`.
    fn conic_at<T: Dispatch>(&self, tau: T, turns: T) -> ConicElements<T>;
    /// The quaternion of the frame at the anomaly `tau` plus so many whole `turns`.
    fn frame_at<T: Dispatch>(&self, tau: T, turns: T) -> [T; 4];
    /// About the largest second derivative of the elements by τ, as a share of the orbit's size.
    fn curvature(&self) -> f64;
}

/// Appends to `states` the state at each of the `times`.
pub(in crate::solver) fn append_states(
    arch: Arch,
    source: &impl ElementSource,
    times: &[f64],
    states: &mut Vec<State>,
) -> Result<(), Error> {
    arch.dispatch(AppendStates { source, times, states })
}

/// The asymptote on this `side`, or `None` if the search fails.
pub(in crate::solver) fn asymptote(source: &impl ElementSource, side: Side) -> Option<Asymptote> {
    let sign = side.sign();
    let instant = source.instant(sign * f64::INFINITY);
    search(source, instant, |conic| conic.at_infinity(sign))?.asymptote(source.constants())
}

/// The state at one time, without vector lanes.
pub(in crate::solver) fn state_at(source: &impl ElementSource, t: f64) -> Result<State, Error> {
    t.dispatch(
        #[inline(always)]
        || {
            let motion = search_at_time(source, t).ok_or(Error::NotFinite(t))?;
            let state = motion.state();
            if !all_finite(&state) {
                return Err(Error::NotFinite(t));
            }
            if is_outside_body(source, &motion) {
                Ok(State::from_array(state))
            } else {
                Err(Error::EntersBody)
            }
        },
    )
}

/// Whether the `motion` in every lane is above the depth limit. A steep arc can pass that between a panel's last node and its end.
#[inline(always)]
fn is_outside_body<T: Real>(source: &impl ElementSource, motion: &PolarMotion<T>) -> bool {
    (-motion.r).all_less(-IMPACT_RADII * source.constants().body.radius_km())
}

/// The motion at the finite time `t`.
#[inline(always)]
fn search_at_time<T: Dispatch>(source: &impl ElementSource, t: T) -> Option<PolarMotion<T>> {
    let instant = source.instant(t);
    search(
        source,
        instant,
        #[inline(always)]
        |conic| conic.at_time(instant),
    )
}

/// The motion at an `instant`, whose point `point_of` picks from any conic.
///
/// A lane does not depend on the others.
#[inline(always)]
fn search<T: Dispatch>(
    source: &impl ElementSource,
    instant: Instant<T>,
    point_of: impl Fn(&OsculatingConic<T>) -> ConicPoint<T>,
) -> Option<PolarMotion<T>> {
    let small_step =
        (NEGLIGIBLE_CHANGE / source.curvature()).sqrt().clamp(NEGLIGIBLE_STEP, LARGEST_LAST_STEP);
    let mut tau = source.first_guess(instant);
    for _ in 0..MOST_STEPS {
        let conic = OsculatingConic::new(source.constants(), source.conic_at(tau, instant.turns));
        let point = point_of(&conic);
        let exp_i_tau = exp_i(tau);
        let step = conic.step_to(&point, exp_i_tau);
        let better_tau = tau + step;

        let excess = tau.abs().mul_add(-ROUNDING_OF_TAU, step.abs());
        if excess.all_less(small_step) {
            return Some(conic.motion(&point, source.frame_at(better_tau, instant.turns), exp_i_tau, step));
        }
        // A lane that is done keeps its τ.
        tau = excess.if_less(small_step, tau, better_tau);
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
                && let Some(motion) = search_at_time(source, TimeLanes::load(simd, chunk))
            {
                let found = motion.state();
                if all_finite(&found) && is_outside_body(source, &motion) {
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
    use crate::solver::elements::SlowElements;
    use crate::solver::elements::osculating::from_state;

    /// The elements of a two-body orbit, which are the same at every τ.
    struct ConstantElements<'a> {
        constants: OrbitConstants<'a>,
        elements: SlowElements<f64>,
    }

    impl ElementSource for ConstantElements<'_> {
        fn constants(&self) -> &OrbitConstants<'_> {
            &self.constants
        }

        fn first_guess<T: Real>(&self, instant: Instant<T>) -> T {
            instant.t.constant(0.0)
        }

        fn conic_at<T: Real>(&self, tau: T, _: T) -> ConicElements<T> {
            self.elements.of_conic(-self.elements.z.angle()).in_lanes(tau)
        }

        fn frame_at<T: Real>(&self, tau: T, _: T) -> [T; 4] {
            self.elements.frame.map(|part| tau.constant(part))
        }

        fn curvature(&self) -> f64 {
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
            let (constants, elements) = from_state(&body, &start, None).unwrap();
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
