//! A panel that is exact throughout, made ready for the search: its elements in powers of x, and a polynomial that guesses τ from the time.

#![expect(
    clippy::needless_range_loop,
    reason = "`zip` is not always inlined, and a call empties the vector registers"
)]

use pulp::{Simd, WithSimd};

use super::halving::EndTimes;
use super::panel::Panel;
use super::quadrature::{GAUSS, apply};
use super::stretched_time::StretchedTime;
use crate::arithmetic::elementary::{plus_turns, turns};
use crate::arithmetic::row::{Row, RowLanes, chunks};
use crate::arithmetic::{Complex, Real};
use crate::solver::elements::osculating::OsculatingConic;
use crate::solver::elements::search::ElementSource;
use crate::solver::elements::{ConicElements, ELEMENT_COUNT, Instant, OrbitConstants, SlowElements};

/// The elements are polynomials in x, which goes from −1 to 1 across the panel. A wrong guess takes them no farther out than this.
const LARGEST_X: f64 = 1.01;

/// A source of the elements within one panel.
pub(super) struct ExactPanel<'a> {
    panel: &'a Panel<'a>,
    /// Each element's mean rate from the panel's start to x, in powers of x.
    mean_rates: SlowElements<Row>,
    stretched_time: StretchedTime,
    /// About τ less the panel's first τ, in powers of the stretched time.
    guess: Row,
    over_half_width: f64,
}

impl<'a> ExactPanel<'a> {
    /// Prepares a `panel` that has these `ends`. Nothing here depends on the times that are wanted, so no state does.
    #[inline(never)]
    pub fn new(panel: &'a Panel<'a>, ends: EndTimes) -> Self {
        panel.arch.dispatch(Prepare { panel, ends })
    }

    /// The x of the anomaly `tau`. The search knows τ only up to whole turns, so the value nearest to the panel is taken.
    #[inline(always)]
    fn x_of<T: Real>(&self, tau: T) -> T {
        let from_middle = tau - self.panel.middle_tau();
        plus_turns(from_middle, -turns(from_middle)) * self.over_half_width
    }

    /// An element at `x`, from its value at the `start` and its `mean_rate` as a polynomial.
    #[inline(always)]
    fn element_at<T: Real>(&self, x: T, start: f64, mean_rate: &Row) -> T {
        let half_width = self.panel.half_width;
        mean_rate.polynomial(x).mul_add(x.mul_add(half_width, half_width), start)
    }

    /// The polynomial for [`first_guess`](ElementSource::first_guess). It interpolates the τ of sixteen times, each from two conics:
    /// that at the panel's start, and then that at the τ which the first one gives.
    #[inline(always)]
    fn interpolate_anomaly<S: Simd>(&self, simd: S, first_conic: ConicElements<f64>) -> Row {
        let constants = self.panel.constants;
        let mut anomalies = Row::ZERO;
        for chunk in chunks::<S>() {
            let t = self.stretched_time.time_at(GAUSS.nodes.load(simd, chunk));
            let instant = constants.instant(t);
            let rough_tau = OsculatingConic::new(constants, first_conic.in_lanes(t)).rough_anomaly(instant);
            let tau =
                OsculatingConic::new(constants, self.conic_at(rough_tau, instant.turns)).anomaly(instant);
            anomalies.store(chunk, tau - self.panel.start_tau);
        }

        let mut guess = Row::ZERO;
        for chunk in chunks::<S>() {
            let [coefficients]: [RowLanes<S>; 1] = apply(simd, &GAUSS.to_powers, &[anomalies], chunk);
            guess.store(chunk, coefficients);
        }
        guess
    }
}

/// The work of [`ExactPanel::new`]. It is a type, since a closure cannot be generic over the instructions.
struct Prepare<'a> {
    panel: &'a Panel<'a>,
    ends: EndTimes,
}

impl<'a> WithSimd for Prepare<'a> {
    type Output = ExactPanel<'a>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> ExactPanel<'a> {
        let Self { panel, ends } = self;
        let first_conic = panel.start_elements.of_conic(panel.rough_apse);
        let stretched_time = StretchedTime::new(panel.constants, first_conic, ends);

        let mut mean_rates = [Row::ZERO; ELEMENT_COUNT];
        for chunk in chunks::<S>() {
            let means = apply::<S, ELEMENT_COUNT, _>(simd, &GAUSS.legendre_to_mean, &panel.series, chunk);
            for index in 0..ELEMENT_COUNT {
                mean_rates[index].store(chunk, means[index]);
            }
        }

        let mut exact = ExactPanel {
            panel,
            mean_rates: SlowElements::from_array(mean_rates),
            stretched_time,
            guess: Row::ZERO,
            over_half_width: panel.half_width.recip(),
        };
        exact.guess = exact.interpolate_anomaly(simd, first_conic);
        exact
    }
}

impl ElementSource for ExactPanel<'_> {
    #[inline(always)]
    fn constants(&self) -> &OrbitConstants<'_> {
        self.panel.constants
    }

    #[inline(always)]
    fn first_guess<T: Real>(&self, instant: Instant<T>) -> T {
        self.guess.polynomial(self.stretched_time.place_of(instant.t)) + self.panel.start_tau
    }

    #[inline(always)]
    fn conic_at<T: Real>(&self, tau: T, _turns: T) -> ConicElements<T> {
        let x = self.x_of(tau).min(LARGEST_X).max(-LARGEST_X);
        let start = &self.panel.start_elements;
        let rates = &self.mean_rates;
        ConicElements {
            p: self.element_at(x, start.p, &rates.p),
            z: Complex {
                re: self.element_at(x, start.z.re, &rates.z.re),
                im: self.element_at(x, start.z.im, &rates.z.im),
            },
            time: self.element_at(x, start.time, &rates.time),
            rough_apse: tau.constant(self.panel.rough_apse),
        }
    }

    #[inline(always)]
    fn frame_at<T: Real>(&self, tau: T, _turns: T) -> [T; 4] {
        let x = self.x_of(tau);
        let mut frame = [x; 4];
        for index in 0..4 {
            frame[index] =
                self.element_at(x, self.panel.start_elements.frame[index], &self.mean_rates.frame[index]);
        }
        frame
    }

    #[inline(always)]
    fn curvature(&self) -> f64 {
        // A panel is about as long as the rates take to change by their own size.
        self.panel.largest_rate * self.over_half_width.abs()
    }
}
