//! A file that a case names.

use std::path::{Path, PathBuf};

use super::document::Entry;
use super::supplied::Contents;
use crate::ephemeris::File;
use crate::text::Error;

#[derive(Clone, Debug)]
pub(crate) struct NamedFile {
    /// As the case names it, or its last part if that is an absolute path.
    pub name: String,
    pub path: PathBuf,
}

/// Where the files of a case are sought.
#[derive(Clone, Copy)]
pub(super) struct Folder<'a> {
    path: &'a Path,
    contents: &'a Contents,
}

impl<'a> Folder<'a> {
    /// That of the case file at `path`, or else the working directory.
    pub fn of_case(path: Option<&'a Path>, contents: &'a Contents) -> Self {
        Self { path: path.and_then(Path::parent).unwrap_or(Path::new("")), contents }
    }

    pub fn open(self, file: &NamedFile) -> Result<File, Error> {
        File::open(&file.path, self.contents.get(&file.path))
    }

    /// The file that `entry` names, if it exists.
    pub fn find(self, entry: &Entry) -> Result<NamedFile, Error> {
        let (typed, folder) = (entry.text()?, self.path);
        let exists = |path: &Path| self.contents.get(path).is_some() || path.is_file();
        // A case written on Windows separates folders with backslashes.
        let file = if exists(&folder.join(typed)) { typed.to_owned() } else { typed.replace('\\', "/") };
        let path = folder.join(&file);
        if !exists(&path) {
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
        Ok(NamedFile { name, path })
    }
}
