//! Other programs' files of states. Each format has its own module, and none knows what a case is.

mod table;

use std::path::Path;

use crate::orbit::State;
use crate::text::{Error, Source};

const MAX_MB: u64 = 256;

/// A trajectory as a file gives it, in s, km and km/s.
#[derive(Clone, Debug)]
pub(crate) struct Ephemeris {
    /// Never empty, all different, in the file's order.
    pub times: Vec<f64>,
    /// Their velocities are zero if the file has none.
    pub states: Vec<State>,
    pub has_velocity: bool,
    pub digits: Vec<Digits>,
    /// What is odd about the file, though it can be read.
    pub warnings: Vec<String>,
}

/// The most significant digits that a row gives any coordinate, and any component of its velocity.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Digits {
    pub position: u8,
    pub velocity: u8,
}

/// Decodes the file and reads its states. A plain table is the one format that is known.
pub(crate) fn read(path: &Path) -> Result<Ephemeris, Error> {
    table::parse(&Source::read(path, MAX_MB)?)
}
