//! The part of `summary.json` about the nominal orbit: the reference, and each theory against it.

use serde::{Serialize, Serializer};

use super::Outline;
use crate::case::Case;
use crate::comparison::bound::BoundErrors;
use crate::comparison::external::coverage::Gap;
use crate::comparison::flyby::{Approach, Asymptotes, FlybyErrors};
use crate::comparison::scoring::{FittedStart, ReferenceArc, Score};
use crate::orbit::State;
use crate::solver::MeanRates;

/// The reference on the case's own orbit.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct ReferenceSummary {
    /// The reference's name: `main-problem` or `zonal-problem`.
    pub model: &'static str,
    /// The highest degree of the body's field.
    pub degree: usize,
    /// The integrator.
    pub method: &'static str,
    /// How far the reference's positions may be off at the samples.
    pub error_floor_m: f64,
    /// How far the reference's velocities may be off.
    pub velocity_floor_m_s: f64,
    /// The largest change of the energy, over the largest v²/2 + μ/r of the arc.
    pub energy_drift: f64,
    /// The largest change of N, over Θ.
    pub polar_momentum_drift: f64,
    /// The position error that the rounding of a closed form can make.
    pub closed_form_rounding_m: f64,
    /// A bound orbit's period, [from its energy](State::period_s).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub period_s: Option<f64>,
    /// How many periods the arc of a bound orbit lasts. The arc covers the samples and t = 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub revolutions: Option<f64>,
    /// A flyby's closest approach, if the samples' span contains it.
    pub closest_approach: Option<Approach>,
    /// A flyby's asymptotes.
    #[serde(flatten)]
    pub asymptotes: Asymptotes,
}

/// One theory's results.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct TheorySummary {
    /// The theory's name.
    #[serde(skip)]
    pub name: String,
    /// Whether the theory is a numerical integration, whose own error its floors include.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub integrated: bool,
    /// Whether the theory finds its states by quadratures, as `variation` does.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub semi_analytic: bool,
    /// Whether the theory is a series with numerical coefficients, as `torus` is.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub numerical_series: bool,
    /// The theory's errors, unless it does not apply.
    #[serde(flatten)]
    pub score: Option<Score>,
    /// Why the theory has no errors, if it does not apply or is not fitted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub not_applicable: Option<String>,
    /// The fit, if the theory has a fitted start.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fit: Option<FitSummary>,
    /// The times of an external, which need not be the samples.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[serde(rename = "own_times")]
    pub(crate) external_times: Option<ExternalTimes>,
    /// The stretches of the span that an external leaves out.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) gaps: Vec<Gap>,
    /// The theory's errors in the closest approach and the asymptotes of a flyby.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub flyby: Option<FlybyErrors>,
    /// The theory's own asymptotes.
    #[serde(flatten)]
    pub asymptotes: Option<Asymptotes>,
    /// The theory's drift and its periodic error on a bound orbit.
    #[serde(flatten)]
    pub bound: Option<BoundErrors>,
    /// The mean rates of a bound orbit's angles about the body's pole, if the theory gives them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rates: Option<MeanRates>,
    #[serde(skip)]
    pub(crate) outline: Outline,
    /// The theory's errors at the probes, if the orbit has any.
    #[serde(skip)]
    pub(crate) probed: Option<Score>,
}

/// The fitted start of a theory, with its errors inside the window and outside it.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct FitSummary {
    /// The state that the theory is given, at the time `initialize_at_s` and in the case's axes.
    #[serde(serialize_with = "by_component")]
    pub start: State,
    /// How many samples are fitted.
    pub samples: usize,
    /// The time of the earliest of them.
    pub earliest_s: f64,
    /// The time of the latest of them.
    pub latest_s: f64,
    /// The root mean square of the position errors at those samples, which the fit makes least.
    pub rms_position_error_m: f64,
    /// The largest position error at those samples.
    pub max_position_error_m: f64,
    /// How far those two errors may be off.
    pub error_floor_m: f64,
    /// The largest position error at the other samples, if there are any. Its floor is that of the theory's score.
    pub max_prediction_error_m: Option<f64>,
    #[serde(skip)]
    pub(crate) in_window: Score,
    #[serde(skip)]
    pub(crate) predicted: Option<Score>,
}

/// Writes a `state` as a map from the names of its components.
fn by_component<S: Serializer>(state: &State, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(State::NAMES.into_iter().zip(state.to_array()))
}

impl FitSummary {
    pub(super) fn new(case: &Case, fit: &FittedStart) -> Self {
        let FittedStart { state, in_window, predicted, samples, window_s: (earliest, latest), .. } = *fit;
        Self {
            start: case.frame().to_case_axes(&state),
            samples,
            earliest_s: earliest + case.span.initialize_at_s,
            latest_s: latest + case.span.initialize_at_s,
            rms_position_error_m: in_window.rms_position_error_m,
            max_position_error_m: in_window.max_position_error_m,
            error_floor_m: in_window.error_floor_m,
            max_prediction_error_m: predicted.map(|score| score.max_position_error_m),
            in_window,
            predicted,
        }
    }
}

/// The times at which an external is scored.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct ExternalTimes {
    pub earliest_s: f64,
    pub latest_s: f64,
    /// The time of the final error: the earliest or the latest.
    pub final_s: f64,
    pub samples: usize,
}

impl ReferenceSummary {
    pub(super) fn new(case: &Case, arc: &ReferenceArc) -> Self {
        let ReferenceArc { body, start, nearest: (_, nearest), .. } = arc;
        let drift = |integral: &dyn Fn(&State) -> f64| {
            let initial = integral(start);
            arc.states.iter().map(|state| (integral(state) - initial).abs()).fold(0.0, f64::max)
        };
        // The drift is not taken relative to the energy itself, which is near zero on a near-parabolic arc.
        let energy_scale =
            0.5 * nearest.velocity_km_s.norm_squared() + body.mu_km3_s2() / nearest.position_km.norm();
        Self {
            model: case.scenario.reference_name(),
            degree: body.degree(),
            method: case.method.name(),
            error_floor_m: arc.floor.position_m,
            velocity_floor_m_s: arc.floor.velocity_m_s,
            energy_drift: drift(&|state| state.zonal_problem_energy_km2_s2(body)) / energy_scale,
            polar_momentum_drift: drift(&|state| state.angular_momentum_km2_s().z)
                / start.angular_momentum_km2_s().norm(),
            closed_form_rounding_m: arc.rounding.max_position_m,
            ..Self::default()
        }
    }
}
