//! One step: the position as a polynomial in time.

use pulp::{Arch, Simd, WithSimd};

use super::recurrences::{Field, Series};
use super::{ORDER, PRECISE_TERMS, Precise, TRUNCATION, round};
use crate::arithmetic::{Dispatch, Double, Lanes};
use crate::orbit::Body;

/// Two registers hide much of the instructions' latency.
type StepLanes<S> = Lanes<S, 2>;

/// The position over one step, as a polynomial in τ = (t − start)/unit.
#[derive(Clone, Debug)]
pub(in crate::reference) struct Polynomial {
    /// A power of two near the orbit's time scale. In seconds the coefficients could underflow.
    unit: f64,
    position: Box<[Series<f64>; 3]>,
}

impl Polynomial {
    /// The polynomial from each of the `starts`. They share vector registers, but no lane acts on another.
    pub fn expand(arch: Arch, starts: &[(&Body, Precise)]) -> Vec<Self> {
        arch.dispatch(Expand(starts))
    }

    /// The longest step, in seconds, over which the last two terms stay under [`TRUNCATION`].
    pub fn step(&self, is_bound: bool) -> f64 {
        let size = |n: usize| self.position.iter().map(|series| series[n].high.abs()).fold(0.0, f64::max);
        let limit = |n: usize, allowed: f64| (allowed * size(0) / size(n)).powf(1.0 / n as f64);
        let longest = if is_bound {
            // Near a circle the terms fall faster than geometrically, so those that are summed in f64 need a limit of their own.
            limit(PRECISE_TERMS, TRUNCATION.sqrt())
        } else {
            // Far out on a flyby the terms are tiny, but the series converges only as far as the body. So a step
            // covers at most a quarter of the distance to it.
            0.25
        };
        self.unit * limit(ORDER, TRUNCATION).min(limit(ORDER - 1, TRUNCATION)).min(longest)
    }

    /// The state at the start of the step.
    pub fn start(&self) -> Precise {
        std::array::from_fn(|i| match i {
            0..3 => self.position[i][0],
            _ => self.position[i - 3][1].scaled(1.0 / self.unit),
        })
    }

    /// The state at `t`, for a step that starts at `start`.
    pub fn at(&self, start: f64, t: f64) -> Precise {
        t.dispatch(
            #[inline(always)]
            || self.after(Double::sum(t, -start)),
        )
    }

    #[inline(always)]
    fn after(&self, elapsed: Double) -> Precise {
        let Self { unit, position } = self;
        let tau = elapsed.scaled(1.0 / unit);
        // Horner's rule for the values and the slopes together.
        let [mut values, mut slopes] = [[Double::<f64>::default(); 3]; 2];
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
        let mut state = Precise::default();
        for axis in 0..3 {
            state[axis] = Double::sum(values[axis].high, values[axis].low);
            state[axis + 3] = Double::sum(slopes[axis].high, slopes[axis].low).scaled(1.0 / unit);
        }
        state
    }
}

/// It is a type, since a closure cannot be generic over the instructions.
struct Expand<'a>(&'a [(&'a Body, Precise)]);

impl WithSimd for Expand<'_> {
    type Output = Vec<Polynomial>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let mut polynomials = Vec::with_capacity(self.0.len());
        // A lane of a lower degree only adds zeros, so it gives the same numbers as it would alone.
        let degree = self.0.iter().map(|(body, _)| body.degree()).max().unwrap_or(2);
        let mut field = Field::new(degree, StepLanes::splat(simd, 0.0));
        for chunk in self.0.chunks(StepLanes::<S>::COUNT) {
            let units: Vec<f64> = chunk.iter().map(|(body, state)| time_unit(body, state)).collect();
            // Spare lanes repeat an arc.
            for lane in 0..StepLanes::<S>::COUNT {
                load(&mut field, lane, &chunk[lane % chunk.len()], units[lane % chunk.len()]);
            }
            field.expand();
            polynomials.extend(units.iter().enumerate().map(|(lane, &unit)| unload(&field, lane, unit)));
        }
        polynomials
    }
}

fn time_unit(body: &Body, state: &Precise) -> f64 {
    let rounded = round(state);
    let r = rounded.position_km.norm();
    let speed = rounded.velocity_km_s.norm().max((body.mu_km3_s2() / r).sqrt());
    (r / speed).log2().floor().exp2()
}

fn load<S: Simd>(field: &mut Field<StepLanes<S>>, lane: usize, (body, state): &(&Body, Precise), unit: f64) {
    field.mu.values_mut()[lane] = body.mu_km3_s2() * unit * unit;
    field.radius.values_mut()[lane] = body.radius_km();
    for (degree, zonal) in (2..).zip(&mut field.zonals) {
        zonal.values_mut()[lane] = body.zonal(degree);
    }
    for (axis, series) in field.position.iter_mut().enumerate() {
        for (term, value) in series.iter_mut().zip([state[axis], state[axis + 3].scaled(unit)]) {
            term.high.values_mut()[lane] = value.high;
            term.low.values_mut()[lane] = value.low;
        }
    }
}

fn unload<S: Simd>(field: &Field<StepLanes<S>>, lane: usize, unit: f64) -> Polynomial {
    let mut position = Box::new([[Double::default(); ORDER + 1]; 3]);
    for (own, all) in position.as_flattened_mut().iter_mut().zip(field.position.as_flattened()) {
        *own = Double { high: all.high.values()[lane], low: all.low.values()[lane] };
    }
    Polynomial { unit, position }
}
