//! What it takes to get the same results again.

use serde::Serialize;

use crate::case::Case;
use crate::text::{listed, printable};

/// A longer case, one that lists its times, is left to `summary.json`.
const LONGEST_CASE: usize = 100_000;

#[derive(Serialize)]
pub(super) struct Rerun {
    case: Option<String>,
    /// The files that it names, as it names them.
    files: Vec<String>,
    /// Whether two of those have one name. Of an absolute path, the case keeps only the last part.
    has_twins: bool,
    /// The theories and externals that a program gave, which no case file can.
    supplied: String,
}

impl Rerun {
    pub fn new(case: &Case) -> Self {
        let named: Vec<_> =
            case.scenario.file.iter().chain(case.externals.iter().flat_map(|own| &own.file)).collect();
        let mut files: Vec<_> = named.iter().map(|file| printable(&file.name)).collect();
        files.sort();
        files.dedup();
        let theories = case.models.iter().filter(|model| !model.is_built_in()).map(|model| model.name());
        let externals = case.externals.iter().filter(|own| own.file.is_none()).map(|own| &own.name[..]);
        Self {
            case: Some(case.to_toml()).filter(|text| text.len() <= LONGEST_CASE),
            files,
            has_twins: named
                .iter()
                .any(|one| named.iter().any(|other| one.name == other.name && one.path != other.path)),
            supplied: listed(&theories.chain(externals).collect::<Vec<_>>()),
        }
    }
}
