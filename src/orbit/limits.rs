//! What any input file may hold. The ranges are far beyond the solar system's, and keep every product finite.

use std::ops::RangeInclusive;

/// The most times in a span, and rows in an ephemeris.
pub(crate) const MAX_SAMPLES: usize = 1_000_000;
/// The most rows of all cells together. With 17 digits, the limit on a file's size comes first.
pub(crate) const MAX_ROWS_OF_CELLS: usize = 5_000_000;
/// The range of a time, in seconds.
pub(crate) const TIME: RangeInclusive<f64> = -1e12..=1e12;
/// The range of a coordinate, in km.
pub(crate) const COORDINATE: RangeInclusive<f64> = -1e18..=1e18;
/// The most revolutions of a bound orbit in one arc.
pub(crate) const MAX_REVOLUTIONS: f64 = 100_000.0;
/// Below this distance, in radii of the body, an arc has hit the body and is not followed further.
pub(crate) const IMPACT_RADII: f64 = 0.9;
