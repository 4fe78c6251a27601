//! Halves a panel that holds wanted times, until its polynomials are exact throughout.

use super::panel::Panel;
use crate::arithmetic::Dispatch;
use crate::solver::Error;
use crate::solver::elements::osculating::OsculatingConic;

/// A panel is exact throughout if its [truncation](Panel::truncation) is below this.
const EXACT_TRUNCATION: f64 = 1e-14;
/// An exact panel's half-width times the field's degree is at most this, so that no high harmonic hides between the nodes.
const EXACT_HALF_WIDTH_TIMES_DEGREE: f64 = 6.5;
/// Each halving divides the truncation by about 2¹⁶. If it is still too large after so many, it is noise.
const MOST_HALVINGS: usize = 4;

/// The times of a panel's two ends. The one that is farther from t = 0 is infinite if the panel reaches an asymptote.
#[derive(Clone, Copy)]
pub(super) struct EndTimes {
    pub near_s: f64,
    pub far_s: f64,
}

/// Does some work with a panel that is exact throughout, the times of its ends, and the wanted times that it holds.
pub(super) type Visit<'a> = dyn FnMut(&Panel, EndTimes, &[f64]) -> Result<(), Error> + 'a;

/// Halves a `panel` with these `ends` until it is exact, and `visit`s the parts that hold any of the `times`, which lead away from t = 0.
pub(super) fn visit_exact_parts(
    panel: &Panel,
    ends: EndTimes,
    times: &[f64],
    visit: &mut Visit,
) -> Result<(), Error> {
    visit_or_halve(panel, ends, panel.half_width.signum(), MOST_HALVINGS, times, visit)
}

/// One level of [`visit_exact_parts`], for `times` that have this `sign`.
fn visit_or_halve(
    panel: &Panel,
    ends: EndTimes,
    sign: f64,
    halvings_left: usize,
    times: &[f64],
    visit: &mut Visit,
) -> Result<(), Error> {
    if is_exact(panel) {
        return visit(panel, ends, times);
    }
    if halvings_left == 0 || panel.truncation.is_infinite() {
        return Err(Error::NotConverging);
    }

    let middle_s = time_of_middle(panel);
    let (near, far) = times.split_at(times.partition_point(|t| sign * t <= sign * middle_s));
    let near_ends = EndTimes { far_s: middle_s, ..ends };
    let far_ends = EndTimes { near_s: middle_s, ..ends };
    // A half that was solved backward from its parent's end leads toward t = 0.
    let leads_away = sign * panel.half_width > 0.0;
    for (times, ends, is_at_start) in [(near, near_ends, leads_away), (far, far_ends, !leads_away)] {
        if !times.is_empty() {
            let part = if is_at_start { panel.half_at_start() } else { panel.half_at_end() };
            visit_or_halve(&part, ends, sign, halvings_left - 1, times, visit)?;
        }
    }
    Ok(())
}

/// Whether the polynomials of a `panel` are good to rounding between its ends too.
fn is_exact(panel: &Panel) -> bool {
    let degree = panel.constants.body.degree() as f64;
    panel.truncation < EXACT_TRUNCATION && panel.half_width.abs() * degree <= EXACT_HALF_WIDTH_TIMES_DEGREE
}

/// The time at which τ is in the middle of a `panel`.
fn time_of_middle(panel: &Panel) -> f64 {
    let tau = panel.middle_tau();
    tau.dispatch(
        #[inline(always)]
        || OsculatingConic::new(panel.constants, panel.middle_conic()).time_at(tau),
    )
}
