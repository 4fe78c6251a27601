//! Lays a sweep's cells out along an axis in bins, and finds what a bin shows.

use crate::case::{Spacing, SweepAxis};
use crate::comparison::sweep::{Grid, Status};
use crate::report::plot::Axis;
use crate::sequence::argsort;

/// More values than this share bins, which keeps the files small.
const MOST_BINS: usize = 100;

/// The note of a figure in which some bin has several cells.
pub(super) const SHARED_BINS_NOTE: &str =
    "Neighbouring cells share a bin, which shows the worst of them, and is hatched if any has no result.";

/// Neighbouring values of a sweep's axis, and the stretch of the drawn axis that they cover.
pub(super) struct Bin {
    pub from: f64,
    pub to: f64,
    /// The indices of the values in the axis's list.
    pub members: Vec<usize>,
}

/// An axis of a sweep as a figure draws it.
pub(super) struct BinnedAxis {
    /// In rising order. Each reaches halfway to the next.
    pub bins: Vec<Bin>,
    /// A scale that holds all the bins.
    pub axis: Axis,
}

impl BinnedAxis {
    pub fn new(swept: &SweepAxis) -> Self {
        let rising_order = argsort(swept.values.len(), |index| swept.values[index]);
        let rising: Vec<_> = rising_order.iter().map(|&index| swept.values[index]).collect();
        let scale = SweptScale::choose(swept, rising[0], rising[rising.len() - 1]);
        // There is no inclination beyond 180°, so an axis ends where its key's range does.
        let allowed = &swept.key.allowed;
        let edge_before =
            |rank: usize| scale.edge_before(&rising, rank).clamp(*allowed.start(), *allowed.end());

        let per_bin = rising.len().div_ceil(MOST_BINS);
        let bins = rising_order.chunks(per_bin).enumerate().map(|(index, members)| Bin {
            from: edge_before(index * per_bin),
            to: edge_before(index * per_bin + members.len()),
            members: members.to_vec(),
        });
        let range = (edge_before(0), edge_before(rising.len()));
        Self { bins: bins.collect(), axis: scale.drawn_axis(swept, &rising, range) }
    }

    /// Whether some bin has several values.
    pub fn has_shared_bins(&self) -> bool {
        self.bins.iter().any(|bin| bin.members.len() > 1)
    }
}

/// How the values of a sweep's axis are spread over a figure.
#[derive(Clone, Copy)]
enum SweptScale {
    Linear,
    /// A linear scale of an angle.
    Degrees,
    /// By the logarithm of their size. They all have this `sign`.
    Log {
        sign: f64,
    },
    /// By the logarithm of e − 1.
    NearParabolic,
}

impl SweptScale {
    /// The scale that suits an axis whose values run from `least` to `most`.
    fn choose(swept: &SweepAxis, least: f64, most: f64) -> Self {
        let is_angle = swept.key.name.ends_with("_deg");
        let is_listed = swept.spacing == Spacing::Listed;

        // A list such as 1.0001, 1.01, 2 is a study of e − 1.
        let spreads_from_one = least > 1.0 + 1e-13 && most - 1.0 >= 500.0 * (least - 1.0);
        if is_listed && swept.key.name == "eccentricity" && spreads_from_one {
            return Self::NearParabolic;
        }

        // The sizes of the values nearest to 0 and farthest from it. The first is positive if all have one sign.
        let are_negative = most < 0.0;
        let smallest = if are_negative { -most } else { least };
        let largest = if are_negative { -least } else { most };
        let is_wide_list = is_listed && !is_angle && largest >= 8.0 * smallest;
        if smallest > 1e-100 && (swept.spacing == Spacing::Log || is_wide_list) {
            Self::Log { sign: if are_negative { -1.0 } else { 1.0 } }
        } else if is_angle {
            Self::Degrees
        } else {
            Self::Linear
        }
    }

    /// A coordinate for `value` in which the scale is linear.
    fn coordinate(self, value: f64) -> f64 {
        match self {
            Self::Linear | Self::Degrees => value,
            Self::Log { .. } => value.abs().ln(),
            Self::NearParabolic => (value - 1.0).ln(),
        }
    }

    /// The inverse of [`coordinate`](Self::coordinate).
    fn value(self, coordinate: f64) -> f64 {
        match self {
            Self::Linear | Self::Degrees => coordinate,
            Self::Log { sign } => sign * coordinate.exp(),
            Self::NearParabolic => 1.0 + coordinate.exp(),
        }
    }

    /// The value halfway between `rising[rank]` and the one before it. The two outer edges lie half a step beyond the ends.
    fn edge_before(self, rising: &[f64], rank: usize) -> f64 {
        let at = |rank: usize| self.coordinate(rising[rank]);
        let last = rising.len() - 1;
        self.value(if last == 0 {
            // A lone value has a tenth of its coordinate on each side.
            at(0) + (rank as f64 - 0.5) * 0.2 * at(0).abs().max(1e-9)
        } else if rank == 0 {
            1.5 * at(0) - 0.5 * at(1)
        } else if rank > last {
            1.5 * at(last) - 0.5 * at(last - 1)
        } else {
            0.5 * (at(rank - 1) + at(rank))
        })
    }

    /// The axis that a panel draws for the `rising` values, between two outer edges.
    fn drawn_axis(self, swept: &SweepAxis, rising: &[f64], (from, to): (f64, f64)) -> Axis {
        let key = swept.key;
        let axis = match self {
            Self::Linear => Axis::linear(key.label, (from, to), 8.0),
            Self::Degrees => Axis::stepped(key.label, (from, to), 8.0, &[15.0, 30.0, 45.0, 90.0, 180.0]),
            Self::Log { .. } => Axis::log(key.label, (from, to)),
            Self::NearParabolic => {
                return Axis::log_excess(&format!("{} − 1", key.label), 1.0, (from.max(1.0 + 1e-15), to));
            }
        };
        let short_label = if key.unit().is_empty() {
            key.symbol.to_owned()
        } else {
            format!("{} ({})", key.symbol, key.unit())
        };
        axis.with_short_label(short_label).marked_at(rising)
    }
}

/// The cell of the largest error among `cells`, a resolved one if there is any.
pub(super) fn worst_cell(grid: &Grid, theory: usize, cells: impl Iterator<Item = usize>) -> Option<usize> {
    let scored = cells.filter_map(|cell| Some((cell, grid.error(cell, theory)?)));
    // The bits of numbers that are not negative are in the order of the numbers.
    let (worst, _) = scored.max_by_key(|(_, error)| (error.resolved, error.value.to_bits()))?;
    Some(worst)
}

/// Why one of `cells` has no result, if one has none.
pub(super) fn failure_among(
    grid: &Grid,
    theory: usize,
    cells: impl Iterator<Item = usize>,
) -> Option<Status> {
    cells.filter(|&cell| grid.error(cell, theory).is_none()).map(|cell| grid.status(cell, theory)).max()
}
