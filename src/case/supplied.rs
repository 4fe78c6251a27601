//! What a program adds to the text of a case.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::ExternalStates;
use crate::solver::Model;

#[derive(Clone, Debug, Default)]
pub(super) struct Supplied {
    pub theories: Vec<Model>,
    /// The names of those that are compared even if `[compare]` does not list them.
    pub compared: Vec<String>,
    pub externals: Vec<ExternalStates>,
    pub contents: Contents,
}

impl Supplied {
    pub fn of_theories(theories: &[Model]) -> Self {
        Self { theories: theories.to_vec(), ..Self::default() }
    }
}

/// Files that are not to be read from the disk.
#[derive(Clone, Debug, Default)]
pub(super) struct Contents(pub BTreeMap<PathBuf, Arc<[u8]>>);

impl Contents {
    pub fn get(&self, path: &Path) -> Option<&[u8]> {
        self.0.get(path).map(|content| &content[..])
    }
}
