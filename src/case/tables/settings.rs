//! Reads how a study is run: `[reference]` and `[timing]`.

use crate::case::document::TomlEntry;
use crate::reference::{Method, TOLERANCES};
use crate::text::Error;

const DEFAULT_REPEATS: usize = 9;
const MAX_REPEATS: usize = 101;

/// What `[reference]` says.
pub(crate) struct ReferenceSettings {
    pub method: Method,
    /// The tolerance of every Dop853 integration, even if the reference itself is Taylor's.
    pub tolerance: f64,
}

/// Reads `[reference]`. The default is Dop853 at its smallest tolerance.
pub(crate) fn read_reference(entry: Option<&TomlEntry>) -> Result<ReferenceSettings, Error> {
    let smallest = *TOLERANCES.start();
    let Some(entry) = entry else {
        return Ok(ReferenceSettings { method: Method::Dop853 { tolerance: smallest }, tolerance: smallest });
    };

    let table = entry.table("[reference]", &["method", "tolerance"])?;
    let name = table.optional("method", |method| method.choice(&["dop853", "taylor"]))?;
    let cure = "this is Dop853's tolerance; `method = \"taylor\"` is far more accurate, and needs none";
    let tolerance = table.number_or("tolerance", TOLERANCES, smallest).map_err(|error| error.hint(cure))?;
    let method = if name == Some("taylor") { Method::Taylor } else { Method::Dop853 { tolerance } };
    Ok(ReferenceSettings { method, tolerance })
}

/// Reads from `[timing]` how many times each timing is repeated.
pub(crate) fn read_timing_repeats(entry: &TomlEntry) -> Result<usize, Error> {
    let table = entry.table("[timing]", &["repeats"])?;
    let repeats = table.optional("repeats", |repeats| repeats.count(1, MAX_REPEATS))?;
    Ok(repeats.unwrap_or(DEFAULT_REPEATS))
}
