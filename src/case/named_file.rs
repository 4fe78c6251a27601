//! A file that a case names.

use std::path::{Path, PathBuf};

use super::document::Entry;
use crate::text::Error;

#[derive(Clone, Debug)]
pub(crate) struct NamedFile {
    /// As the case names it, or its last part if that is an absolute path.
    pub name: String,
    pub path: PathBuf,
}

impl NamedFile {
    /// The file that `entry` names from the case's `folder`, if it exists.
    pub(super) fn find(entry: &Entry, folder: &Path) -> Result<Self, Error> {
        let typed = entry.text()?;
        // A case written on Windows separates folders with backslashes.
        let file = if folder.join(typed).exists() { typed.to_owned() } else { typed.replace('\\', "/") };
        let path = folder.join(&file);
        if !path.is_file() {
            let escaped = typed
                .contains(char::is_control)
                .then_some("a backslash in double quotes starts an escape: use / or single quotes");
            return Err(entry
                .must_be("the path of an existing file, from the folder of the case")
                .hint(format!("there is no file {}", path.display()))
                .hints(escaped));
        }
        let name = match path.file_name() {
            Some(last) if Path::new(&file).is_absolute() => last.to_string_lossy().into_owned(),
            _ => file,
        };
        Ok(Self { name, path })
    }
}
