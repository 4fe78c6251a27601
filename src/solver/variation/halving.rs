//! Halves a panel that holds wanted times, until its polynomials are exact throughout.

use super::osculating::OsculatingConic;
use super::panel::Panel;
use crate::arithmetic::Dispatch;
use crate::solver::Error;

/// A panel is exact throughout if its [truncation](Panel::truncation) is below this.
const EXACT_TRUNCATION: f64 = 1e-14;
/// An exact panel's half-width times the field's degree is at most this, so that no high harmonic hides between the nodes.
const EXACT_HALF_WIDTH_TIMES_DEGREE: f64 = 6.5;
/// Each halving divides the truncation by about 2¹⁶. If it is still too large after so many, it is noise.
const MOST_HALVINGS: usize = 4;

/// Does some work with a panel that is exact throughout, and the times that it holds.
pub(super) type Visit<'a> = dyn FnMut(&Panel, &[f64]) -> Result<(), Error> + 'a;

/// Halves a `panel` until it is exact, and `visit`s the parts that hold any of the `times`, which lead away from t = 0.
pub(super) fn visit_exact_parts(panel: &Panel, times: &[f64], visit: &mut Visit) -> Result<(), Error> {
    visit_or_halve(panel, panel.half_width.signum(), MOST_HALVINGS, times, visit)
}

/// One level of [`visit_exact_parts`], for `times` that have this `sign`.
fn visit_or_halve(
    panel: &Panel,
    sign: f64,
    halvings_left: usize,
    times: &[f64],
    visit: &mut Visit,
) -> Result<(), Error> {
    if is_exact(panel) {
        return visit(panel, times);
    }
    if halvings_left == 0 || panel.truncation.is_infinite() {
        return Err(Error::NotConverging);
    }

    let middle_s = time_of_middle(panel);
    let (near, far) = times.split_at(times.partition_point(|t| sign * t <= sign * middle_s));
    // A half that was solved backward from its parent's end leads toward t = 0.
    let leads_away = sign * panel.half_width > 0.0;
    for (times, is_at_start) in [(near, leads_away), (far, !leads_away)] {
        if !times.is_empty() {
            let part = if is_at_start { panel.half_at_start() } else { panel.half_at_end() };
            visit_or_halve(&part, sign, halvings_left - 1, times, visit)?;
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
        || OsculatingConic::new(panel.constants, panel.elements_at(tau), panel.rough_apse).time_at(tau),
    )
}
