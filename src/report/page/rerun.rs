//! What it takes to get the same results again.

use serde::Serialize;

use crate::case::Case;
use crate::text::{listed, printable};

/// A longer case, one that lists its times, is left to `summary.json`.
const LONGEST_CASE_BYTES: usize = 100_000;

/// What the page's last section says.
#[derive(Serialize)]
pub(super) struct Rerun {
    /// The case with every default filled in, unless it is too long to show.
    case_toml: Option<String>,
    /// The files that the case reads, as it names them.
    files: Vec<String>,
    /// Whether two different files have one name. Of an absolute path, the case keeps only the last part.
    has_name_clash: bool,
    /// A list in words of the theories and externals that a program gave, which no case file can. It may be empty.
    from_program: String,
}

impl Rerun {
    pub fn new(case: &Case) -> Self {
        let toml = case.to_toml();
        let case_toml = if toml.len() <= LONGEST_CASE_BYTES { Some(toml) } else { None };

        let external_files = case.externals.iter().flat_map(|external| &external.file);
        let inputs: Vec<_> = case.scenario.files().chain(external_files).collect();
        let mut files: Vec<_> = inputs.iter().map(|file| printable(&file.name)).collect();
        files.sort();
        files.dedup();
        let has_name_clash = inputs
            .iter()
            .any(|one| inputs.iter().any(|other| one.name == other.name && one.path != other.path));

        let user_theories = case.plain_models().iter().filter(|model| !model.is_built_in());
        let externals_in_memory = case.externals.iter().filter(|external| external.file.is_none());
        let mut from_program: Vec<_> = user_theories.map(|model| model.name()).collect();
        from_program.extend(externals_in_memory.map(|external| external.name.as_str()));

        Self { case_toml, files, has_name_clash, from_program: listed(&from_program) }
    }
}
