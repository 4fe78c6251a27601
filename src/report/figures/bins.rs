//! Lays a sweep's cells out along an axis, and says how a cell without a result is drawn.

use crate::case::{Metric, Spacing, Sweep, SweepAxis};
use crate::comparison::sweep::{Grid, Status};
use crate::report::plot::{Axis, Fill, Swatch};
use crate::sequence::argsort;
use crate::text::capitalised;

/// More values than this share bins, which keeps the files small.
const MOST_BINS: usize = 100;

/// Neighbouring values of an axis.
pub(super) struct Bin {
    pub from: f64,
    pub to: f64,
    /// Their places in the axis's list.
    pub members: Vec<usize>,
}

/// The bins in rising order, each reaching halfway to the next, and an axis that holds them.
pub(super) fn bins(axis: &SweepAxis) -> (Vec<Bin>, Axis) {
    let values = &axis.values;
    let order = argsort(values.len(), |place| values[place]);
    let (least, most) = (values[order[0]], values[order[order.len() - 1]]);
    let is_angle = axis.key.name.ends_with("_deg");
    let is_listed = axis.spacing == Spacing::Listed;
    // A list such as 1.0001, 1.01, 2 is a study of e − 1.
    let near_parabolic = is_listed
        && axis.key.name == "eccentricity"
        && least > 1.0 + 1e-13
        && most - 1.0 >= 500.0 * (least - 1.0);
    let origin = f64::from(near_parabolic);
    // The sizes of the values nearest to 0 and farthest from it. The first is positive if all have one sign.
    let (sign, small, large) = if most < 0.0 { (-1.0, -most, -least) } else { (1.0, least, most) };
    let log = near_parabolic
        || small > 1e-100
            && (axis.spacing == Spacing::Log || (is_listed && !is_angle && large >= 8.0 * small));

    let at =
        |place: usize| if log { (values[order[place]] - origin).abs().ln() } else { values[order[place]] };
    let edge = |place: usize| {
        let last = order.len() - 1;
        let edge = match place {
            _ if last == 0 => at(0) + (place as f64 - 0.5) * 0.2 * at(0).abs().max(1e-9),
            0 => 1.5 * at(0) - 0.5 * at(1),
            _ if place > last => 1.5 * at(last) - 0.5 * at(last - 1),
            _ => 0.5 * (at(place - 1) + at(place)),
        };
        let edge = if log { origin + sign * edge.exp() } else { edge };
        // There is no inclination beyond 180°, so an axis ends where its key's range does.
        edge.clamp(*axis.key.allowed.start(), *axis.key.allowed.end())
    };
    let size = order.len().div_ceil(MOST_BINS);
    let bins = order.chunks(size).enumerate().map(|(index, members)| Bin {
        from: edge(index * size),
        to: edge(index * size + members.len()),
        members: members.to_vec(),
    });
    let (label, range) = (axis.key.label, (edge(0), edge(order.len())));
    if near_parabolic {
        let range = (range.0.max(1.0 + 1e-15), range.1);
        return (bins.collect(), Axis::log_excess(&format!("{label} − 1"), origin, range));
    }
    let drawn = match (log, is_angle) {
        (true, _) => Axis::log(label, range),
        (_, true) => Axis::stepped(label, range, 8.0, &[15.0, 30.0, 45.0, 90.0, 180.0]),
        _ => Axis::linear(label, range, 8.0),
    };
    let unit = Some(axis.key.unit())
        .filter(|unit| !unit.is_empty())
        .map_or(String::new(), |unit| format!(" ({unit})"));
    let drawn = drawn.or_short(format!("{}{unit}", axis.key.symbol));
    (bins.collect(), drawn.marked_at(&order.iter().map(|&place| values[place]).collect::<Vec<_>>()))
}

/// For the legend of a figure that has no scale of errors: which error it is about, if the case has chosen one.
pub(super) fn metric_note(sweep: &Sweep) -> Option<(Swatch, String)> {
    sweep.stated_metric.map(|metric| (Swatch::Note, format!("By the {}", metric.noun())))
}

/// The label of the scale of the errors.
pub(super) fn error_label(metric: Metric) -> String {
    format!("{} ({})", capitalised(metric.noun()), metric.unit())
}

/// The cell of the largest error among `cells`, a resolved one if there is any.
pub(super) fn worst(grid: &Grid, theory: usize, cells: impl Iterator<Item = usize>) -> Option<usize> {
    let scored = cells.filter_map(|cell| Some((cell, grid.error(cell, theory)?)));
    scored.max_by_key(|(_, error)| (error.resolved, error.value.to_bits())).map(|(cell, _)| cell)
}

/// Why one of `cells` has no result, if one has none.
pub(super) fn failure(grid: &Grid, theory: usize, cells: impl Iterator<Item = usize>) -> Option<Status> {
    cells.filter(|&cell| grid.error(cell, theory).is_none()).map(|cell| grid.status(cell, theory)).max()
}

/// A note on what shared bins show, if there are any.
pub(super) fn sharing(bins: &[&[Bin]]) -> Option<&'static str> {
    bins.iter().copied().flatten().any(|bin| bin.members.len() > 1).then_some(
        "Neighbouring cells share a bin, which shows the worst of them, and is hatched if any has no result.",
    )
}

/// The hatching and the words for a status that has no error to show.
pub(super) fn hatching(status: Status) -> Option<(Fill, &'static str)> {
    Some(match status {
        Status::Ok | Status::Rounding => return None,
        Status::BelowFloor => (Fill::Hatched(7.0, &[45.0]), "not resolved"),
        Status::BoundOrbit => (Fill::Hatched(3.5, &[135.0]), "bound orbit"),
        Status::HitsBody => (Fill::Hatched(5.0, &[45.0, 135.0]), "hits the body"),
        Status::Invalid => (Fill::Hatched(4.0, &[90.0]), "no such orbit"),
        Status::NotApplicable => (Fill::Hatched(7.0, &[135.0]), "theory does not apply"),
        Status::Failed => (Fill::Hatched(5.0, &[0.0, 90.0]), "reference failed"),
        Status::NoRows => (Fill::Hatched(8.0, &[60.0, 120.0]), "no rows"),
        Status::NoMetric => (Fill::Hatched(9.0, &[90.0]), "error not defined"),
    })
}
