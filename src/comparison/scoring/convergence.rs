//! Signs that a series is not converging, or lacks a part of the field.

use super::reference::ReferenceArc;
use super::score::Score;
use crate::catalogue::{Concern, LARGE_PARAMETER, Listing, RoughConic, SeriesInUse, Solution};
use crate::solver::SecularTransform;
use crate::text::listed;

/// The doubts about the series of the `models` that the body and the start raise. A model that does not apply has no score.
pub(crate) fn concerns(models: &[Listing], scores: &[Option<Score>], arc: &ReferenceArc) -> Vec<Concern> {
    // A theory with long-period terms that does not apply has already said why.
    let counted =
        models.iter().zip(scores).filter(|(model, score)| !model.has_long_period_terms() || score.is_some());
    let series = SeriesInUse::by(counted.map(|(model, _)| model));
    let conic = RoughConic::new(&arc.body, &arc.start);
    let mut concerns = Vec::new();
    Concern::of_series(series, &arc.body, &conic, |concern| concerns.push(concern));
    concerns
}

/// A warning, if an order of a family of the `models` is no better than the next lower one, by their `scores`.
pub(crate) fn stalled_orders(
    models: &[Listing],
    scores: &[Option<Score>],
    arc: &ReferenceArc,
) -> Option<String> {
    let mut members: Vec<_> =
        models.iter().zip(scores).filter(|(model, _)| model.family().is_some()).collect();
    members.sort_by_key(|(model, _)| (model.family(), model.order()));

    let mut findings = Vec::new();
    for pair in members.windows(2) {
        let [(lower, Some(lower_score)), (higher, Some(higher_score))] = pair else { continue };
        let is_no_better = higher_score.max_position_error_m >= lower_score.max_position_error_m;
        // Two orders that have both reached the floor, or rounding, differ by chance.
        let is_meaningful =
            higher_score.resolved && higher_score.max_position_error_m > 10.0 * arc.rounding.max_position_m;
        if is_no_better && is_meaningful && should_improve_on(higher, lower, arc) {
            findings.push(format!("{} is no better than {}", higher.name(), lower.name()));
        }
    }
    if findings.is_empty() {
        return None;
    }
    let findings = listed(&findings);
    // Where J2 is small, both orders can lack the same largest term: a product of two higher zonals.
    Some(match arc.body.degree() {
        2 => format!("the series is not converging: {findings}"),
        _ => format!(
            "{findings}: the series is not converging, or the largest error is in terms of the higher zonals that both leave out"
        ),
    })
}

/// Whether the `higher` theory must beat the `lower` one on this `arc`, if their series converge.
fn should_improve_on(higher: &Listing, lower: &Listing, arc: &ReferenceArc) -> bool {
    let is_higher_order = lower.family() == higher.family() && lower.order() < higher.order();
    // Order 0 is exact at its start, and a higher order is not. So on a short arc order 0 can win
    // although the series converges. That is a sign only if the parameter is large too.
    let may_win_by_its_start = lower.order() == Some(0) && arc.small_parameter() <= LARGE_PARAMETER;
    // The secular theory is known to gain nothing from an order that lacks the body's zonals.
    let lacks_zonals = match higher.solution {
        Solution::Secular(order) => arc.body.degree() > SecularTransform { order }.degree(),
        _ => false,
    };
    is_higher_order && !may_win_by_its_start && !lacks_zonals
}
