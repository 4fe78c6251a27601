//! Signs that a series is not converging, or lacks a part of the field.

use super::reference::ReferenceArc;
use super::score::Score;
use crate::catalogue::{Listing, Solution};
use crate::solver::{SecularLimits, SecularTransform, ZonalStep};

/// Above this |J2| Rₑ²/p², an order gains little more than a digit. A grazing pass at Saturn has 0.004.
const LARGE_PARAMETER: f64 = 0.02;

/// Above this γ/d², an order of the secular theory gains less than a digit.
const NEARLY_CRITICAL: f64 = 0.2;

/// Whether a secular theory is compared, and applies.
fn has_secular(models: &[Listing], scores: &[Option<Score>]) -> bool {
    models.iter().zip(scores).any(|(model, score)| model.is_secular() && score.is_some())
}

/// A warning if the secular theory is scored in a field that it has only a part of.
pub(crate) fn zonals_left_out(
    models: &[Listing],
    scores: &[Option<Score>],
    arc: &ReferenceArc,
) -> Option<String> {
    let last = SecularTransform::MAX_DEGREE;
    (arc.body.degree() > last && has_secular(models, scores)).then(|| {
        format!("the secular theories leave out the zonals above J{last}, apart from their share of the energy, so a higher order may gain nothing")
    })
}

/// A warning for each sign. `scores` are those of `models`.
pub(crate) fn warnings(models: &[Listing], scores: &[Option<Score>], arc: &ReferenceArc) -> Vec<String> {
    let mut warnings = Vec::new();
    let parameter = arc.small_parameter();
    if parameter > LARGE_PARAMETER && models.iter().any(Listing::is_series) {
        warnings.push(format!(
            "the series may not converge: J2 Rₑ²/p² is {parameter:.3e}, above {LARGE_PARAMETER}"
        ));
    }
    let gamma = ZonalStep::small_parameter(&arc.body, &arc.start);
    if gamma > LARGE_PARAMETER && models.iter().any(|model| model.order() > Some(1)) {
        warnings.push(format!(
            "the series in the higher zonals may not converge: Σ |Jn| (Rₑ/p)ⁿ (1 + e)ⁿ⁻¹ is {gamma:.3e}, above {LARGE_PARAMETER}"
        ));
    }
    if has_secular(models, scores) {
        let limits = SecularLimits::of(&arc.body, &arc.start);
        let (gamma, resonance) = (limits.gamma, limits.resonance());
        if resonance > NEARLY_CRITICAL {
            warnings.push(format!(
                "the secular series may not converge this near the critical inclination: γ/(4 − 5 sin² I)² is {resonance:.3}, above {NEARLY_CRITICAL}"
            ));
        } else if gamma > LARGE_PARAMETER && parameter <= LARGE_PARAMETER {
            warnings.push(format!(
                "the secular series may converge slowly, since J2 barely dominates the higher zonals: γ is {gamma:.3e}, above {LARGE_PARAMETER}"
            ));
        }
    }

    // Each order is set against the next lower one of its family.
    let mut members: Vec<_> =
        models.iter().zip(scores).filter(|(model, _)| model.family().is_some()).collect();
    members.sort_by_key(|(model, _)| (model.family(), model.order()));
    for pair in members.windows(2) {
        let [(lower, Some(before)), (higher, Some(after))] = pair else { continue };
        let is_next_order = lower.family() == higher.family() && lower.order() < higher.order();
        // Two orders that have both reached the floor, or rounding, differ by chance.
        let is_meaningful = after.resolved && after.max_position_error_m > 10.0 * arc.rounding.max_position_m;
        // Order 0 is exact at its start, and a higher order is not. So on a short arc order 0 can win
        // although the series converges. That is a sign only if the parameter is large too.
        let is_fair = lower.order() > Some(0) || parameter > LARGE_PARAMETER;
        // The secular theory is known to gain nothing from an order that lacks the body's zonals.
        let is_expected = matches!(higher.solution, Solution::Secular(order) if arc.body.degree() > SecularTransform { order }.degree());
        if is_next_order
            && !is_expected
            && is_meaningful
            && is_fair
            && after.max_position_error_m >= before.max_position_error_m
        {
            let finding = format!("{} is no better than {}", higher.name(), lower.name());
            // Where J2 is small, both orders can lack the same largest term: a product of two higher zonals.
            warnings.push(match arc.body.degree() {
                2 => format!("the series is not converging: {finding}"),
                _ => format!("{finding}: the series is not converging, or the largest error is in terms of the higher zonals that both leave out"),
            });
        }
    }
    warnings
}
