//! One step: the position as a polynomial in time.

use pulp::{Arch, Simd, WithSimd};

use super::recurrences::{Coefficients, Expansion};
use super::{ORDER, PRECISE_TERMS, PreciseState, TRUNCATION, to_state};
use crate::arithmetic::{Dispatch, Double, Lanes};
use crate::orbit::Body;

/// The lanes in which arcs are expanded together. Two registers hide much of the instructions' latency.
type StepLanes<S> = Lanes<S, 2>;

/// The position over one step, as a polynomial in τ = (t − start)/unit.
#[derive(Clone, Debug)]
pub(in crate::reference) struct StepPolynomial {
    /// A power of two near the orbit's time scale. In seconds the coefficients could underflow.
    unit: f64,
    /// The coefficients of x, y and z.
    position: Box<[Coefficients<f64>; 3]>,
}

impl StepPolynomial {
    /// The polynomial from each of the `starts`. They share vector registers, but no lane acts on another.
    pub fn expand(arch: Arch, starts: &[(&Body, PreciseState)]) -> Vec<Self> {
        arch.dispatch(Expand { starts })
    }

    /// The longest step, in seconds, over which the last two terms stay under [`TRUNCATION`], in a field of this `degree`.
    pub fn longest_step_s(&self, is_bound: bool, degree: usize) -> f64 {
        let size = |n: usize| self.position.iter().map(|series| series[n].high.abs()).fold(0.0, f64::max);
        let limit = |n: usize, allowed: f64| (allowed * size(0) / size(n)).powf(1.0 / n as f64);
        let longest = if is_bound {
            // Near a circle the terms fall faster than geometrically, so those that are summed in f64 need a separate limit.
            limit(PRECISE_TERMS, TRUNCATION.sqrt())
        } else {
            // Far out on a flyby the terms are tiny, but the series converges only as far as the body. So a step
            // covers at most a quarter of the distance to it.
            // In a step of the length x, a zonal of degree n grows by exp(nx), which the last terms must be able to show.
            (0.5 * ORDER as f64 / degree as f64).min(0.25)
        };
        self.unit * limit(ORDER, TRUNCATION).min(limit(ORDER - 1, TRUNCATION)).min(longest)
    }

    /// The state at the start of the step.
    pub fn start(&self) -> PreciseState {
        let [x, y, z] = self.position.each_ref().map(|series| series[0]);
        let [vx, vy, vz] = self.position.each_ref().map(|series| series[1].scaled(1.0 / self.unit));
        [x, y, z, vx, vy, vz]
    }

    /// The state at `t`, for a step that starts at `start`.
    pub fn at(&self, start: f64, t: f64) -> PreciseState {
        t.dispatch(
            #[inline(always)]
            || self.after(Double::sum(t, -start)),
        )
    }

    /// The state when so many seconds of the step have `elapsed`.
    #[inline(always)]
    fn after(&self, elapsed: Double) -> PreciseState {
        let Self { unit, position } = self;
        let tau = elapsed.scaled(1.0 / unit);
        // Horner's rule for the values and the slopes together. The small terms of high degree are summed in f64.
        let mut values = [Double::<f64>::default(); 3];
        let mut slopes = [Double::<f64>::default(); 3];
        for n in (PRECISE_TERMS..=ORDER).rev() {
            for axis in 0..3 {
                slopes[axis].high = slopes[axis].high.mul_add(tau.high, values[axis].high);
                values[axis].high = values[axis].high.mul_add(tau.high, position[axis][n].high);
            }
        }
        for n in (0..PRECISE_TERMS).rev() {
            for axis in 0..3 {
                slopes[axis] = slopes[axis].mul_add(tau, values[axis]);
                values[axis] = values[axis].mul_add(tau, position[axis][n]);
            }
        }

        let mut state = PreciseState::default();
        for axis in 0..3 {
            state[axis] = Double::sum(values[axis].high, values[axis].low);
            state[axis + 3] = Double::sum(slopes[axis].high, slopes[axis].low).scaled(1.0 / unit);
        }
        state
    }
}

/// The work of [`StepPolynomial::expand`]. It is a type, since a closure cannot be generic over the instructions.
struct Expand<'a> {
    starts: &'a [(&'a Body, PreciseState)],
}

impl WithSimd for Expand<'_> {
    type Output = Vec<StepPolynomial>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let mut polynomials = Vec::with_capacity(self.starts.len());
        // A lane of a lower degree only adds zeros, so it gives the same numbers as it would alone.
        let degree = self.starts.iter().map(|(body, _)| body.degree()).max().unwrap_or(2);
        let mut expansion = Expansion::new(degree, StepLanes::splat(simd, 0.0));
        for chunk in self.starts.chunks(StepLanes::<S>::COUNT) {
            let units: Vec<f64> = chunk.iter().map(|(body, state)| time_unit(body, state)).collect();
            // Spare lanes repeat an arc.
            for lane in 0..StepLanes::<S>::COUNT {
                let arc = lane % chunk.len();
                load(&mut expansion, lane, &chunk[arc], units[arc]);
            }
            expansion.expand();
            polynomials.extend(units.iter().enumerate().map(|(lane, &unit)| unload(&expansion, lane, unit)));
        }
        polynomials
    }
}

/// A power of two near r/v, in seconds. The v is at least the speed on a circle.
fn time_unit(body: &Body, state: &PreciseState) -> f64 {
    let rounded = to_state(state);
    let r = rounded.position_km.norm();
    let speed = rounded.velocity_km_s.norm().max((body.mu_km3_s2() / r).sqrt());
    (r / speed).log2().floor().exp2()
}

/// Puts a body's constants and a state into one `lane`, with time in this `unit`.
fn load<S: Simd>(
    expansion: &mut Expansion<StepLanes<S>>,
    lane: usize,
    (body, state): &(&Body, PreciseState),
    unit: f64,
) {
    expansion.mu.values_mut()[lane] = body.mu_km3_s2() * unit * unit;
    expansion.radius.values_mut()[lane] = body.radius_km();
    for (degree, zonal) in (2..).zip(&mut expansion.zonals) {
        zonal.values_mut()[lane] = body.zonal(degree);
    }
    for (axis, series) in expansion.position.iter_mut().enumerate() {
        let position = state[axis];
        let velocity = state[axis + 3].scaled(unit);
        for (term, value) in series.iter_mut().zip([position, velocity]) {
            term.high.values_mut()[lane] = value.high;
            term.low.values_mut()[lane] = value.low;
        }
    }
}

/// The polynomial that was expanded in one `lane`.
fn unload<S: Simd>(expansion: &Expansion<StepLanes<S>>, lane: usize, unit: f64) -> StepPolynomial {
    let mut position = Box::new([[Double::default(); ORDER + 1]; 3]);
    for (coefficient, all) in position.as_flattened_mut().iter_mut().zip(expansion.position.as_flattened()) {
        *coefficient = Double { high: all.high.values()[lane], low: all.low.values()[lane] };
    }
    StepPolynomial { unit, position }
}
