//! A fitted start in a study: the samples of its window, and what the fit adds to the floors.

use super::floor::Floor;
use super::reference::ReferenceArc;
use super::score::Score;
use crate::case::Case;
use crate::fit::{Leverage, Minimum, Objective, coverage_warning};
use crate::orbit::State;
use crate::sequence::{min_max, probes};
use crate::solver::Error;

/// The leverage is found at so many samples, besides those that are the most sensitive.
const LEVERAGE_SAMPLES: usize = 32;

/// The samples of an arc, parted by the window of the fit. Each is given by its index.
pub(in crate::comparison) struct WindowSamples {
    pub fitted: Vec<usize>,
    pub predicted: Vec<usize>,
}

/// The items of `all` that have these `indices`.
pub(super) fn pick<T: Copy>(all: &[T], indices: &[usize]) -> Vec<T> {
    indices.iter().map(|&index| all[index]).collect()
}

impl WindowSamples {
    /// Parts the samples of the `arc`. It fails if the `case` has no window on this orbit.
    pub fn new(case: &Case, arc: &ReferenceArc) -> Result<Self, Error> {
        let Some((earliest_s, latest_s)) = case.fit_window.and_then(|window| window.limits_s(arc.period_s))
        else {
            return Err(Error::NotFitted(
                "the window ends after `revolutions`, but the orbit has no period".into(),
            ));
        };
        let start_s = case.span.initialize_at_s;
        let is_inside =
            |&index: &usize| (earliest_s - start_s..=latest_s - start_s).contains(&arc.times[index]);
        let (fitted, predicted) = (0..arc.times.len()).partition(is_inside);
        Ok(Self { fitted, predicted })
    }

    /// The times of the earliest and the latest fitted sample of the `arc`.
    fn limits_s(&self, arc: &ReferenceArc) -> (f64, f64) {
        min_max(self.fitted.iter().map(|&index| arc.times[index]))
    }

    /// The few times of the `arc` at which the leverage is found.
    ///
    /// A user's function may rely on the case's order of times. So they run as its samples do, and none comes twice.
    fn leverage_times_s(&self, arc: &ReferenceArc) -> Vec<f64> {
        let mut times_s = arc.error_model.sensitive_times(arc);
        if let Some(probes) = &arc.probes {
            times_s.extend(arc.error_model.sensitive_times(probes));
        }
        for indices in [&self.fitted, &self.predicted] {
            times_s.extend(probes(indices.len(), LEVERAGE_SAMPLES).map(|place| arc.times[indices[place]]));
        }
        times_s.sort_by(f64::total_cmp);
        times_s.dedup();
        if arc.times.last() < arc.times.first() {
            times_s.reverse();
        }
        times_s
    }

    /// A warning, if the `case` fits its theories to too few samples of the `arc`, or to too few phases of the orbit.
    pub fn warning(case: &Case, arc: &ReferenceArc) -> Option<String> {
        case.fit_window?;
        let window = Self::new(case, arc).ok()?;
        // With fewer than two samples there is no fit, and each theory says so.
        if window.fitted.len() < 2 {
            return None;
        }
        coverage_warning(&pick(&arc.times, &window.fitted), arc.period_s)
    }
}

/// The start that a fit has found, and how well it is known.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FittedStart {
    pub state: State,
    /// How far the `state` may be off, as a share of its position or of its velocity.
    pub relative_floor: f64,
    /// How far that may move any sample.
    pub floor: Floor,
    /// The errors at the fitted samples.
    pub in_window: Score,
    /// The errors at the other samples, if there are any.
    pub predicted: Option<Score>,
    /// How many samples are fitted.
    pub samples: usize,
    /// The earliest and the latest of them, from the theories' start.
    pub window_s: (f64, f64),
}

/// How far the uncertainty of a fit can move the theory's states.
///
/// The positions that are fitted are off by up to their floor, and the search stops short of the minimum. Neither moves
/// the fitted positions by more than its own root mean square. The leverage turns that into a bound at any time.
pub(super) struct FitUncertainty {
    at_start: Floor,
    in_window: Floor,
    anywhere: Floor,
}

impl FitUncertainty {
    /// `data_floor_m` is how far the errors that the fit has made least may be off.
    pub fn new(
        objective: &Objective,
        minimum: &Minimum,
        arc: &ReferenceArc,
        window: &WindowSamples,
        data_floor_m: f64,
    ) -> Result<Self, Error> {
        let rms_m = data_floor_m + 1e3 * minimum.floor_km;
        let floor_of = |leverage: Leverage| Floor {
            position_m: rms_m * leverage.position_km,
            velocity_m_s: rms_m * leverage.velocity_km_s,
        };
        let times_s = window.leverage_times_s(arc);
        let (earliest_s, latest_s) = window.limits_s(arc);

        let mut in_window = Floor::default();
        let mut anywhere = Floor::default();
        for (t, leverage) in times_s.iter().zip(minimum.linear.leverages(objective, &times_s)?) {
            anywhere = anywhere.max(floor_of(leverage));
            if (earliest_s..=latest_s).contains(t) {
                in_window = in_window.max(floor_of(leverage));
            }
        }
        Ok(Self { at_start: floor_of(minimum.linear.leverage_on_start()), in_window, anywhere })
    }

    /// Describes the fit whose `minimum` gives these `states` on the `arc`.
    ///
    /// The `score` of them all and that `in_window` still lack the fit's part of their floors.
    pub fn describe(
        &self,
        minimum: &Minimum,
        arc: &ReferenceArc,
        window: &WindowSamples,
        states: &[State],
        score: Score,
        in_window: Score,
    ) -> FittedStart {
        let State { position_km, velocity_km_s } = minimum.start;
        let position_share = 1e-3 * self.at_start.position_m / position_km.norm();
        let velocity_share = 1e-3 * self.at_start.velocity_m_s / velocity_km_s.norm();

        let mut predicted = None;
        if !window.predicted.is_empty() {
            let floor = score.floor().plus(self.anywhere);
            let errors =
                Score::new(&pick(states, &window.predicted), &pick(&arc.states, &window.predicted), floor);
            predicted = Some(Score { rounding: score.rounding, ..errors });
        }
        FittedStart {
            state: minimum.start,
            relative_floor: position_share.max(velocity_share),
            floor: self.anywhere,
            in_window: in_window.widened(self.in_window),
            predicted,
            samples: window.fitted.len(),
            window_s: window.limits_s(arc),
        }
    }
}
