//! Finds and opens the files that a case names.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::TomlEntry;
use crate::ephemeris::File;
use crate::gravity::{self, GravityModel};
use crate::text::Error;

/// A file that a case names, and that exists.
#[derive(Clone, Debug)]
pub(crate) struct NamedFile {
    /// The path that the case gives, or its last part if it is absolute.
    pub name: String,
    pub path: PathBuf,
}

/// Files whose content a program gives, so that they are not read from the disk.
#[derive(Clone, Debug, Default)]
pub(crate) struct MemoryFiles {
    contents: BTreeMap<PathBuf, Arc<[u8]>>,
}

impl MemoryFiles {
    pub fn insert(&mut self, path: PathBuf, content: Arc<[u8]>) {
        self.contents.insert(path, content);
    }

    /// The content of the file at `path`, if it is in memory.
    pub fn get(&self, path: &Path) -> Option<&[u8]> {
        self.contents.get(path).map(Arc::as_ref)
    }
}

/// Where the files of a case are sought.
#[derive(Clone, Copy)]
pub(crate) struct Folder<'a> {
    path: &'a Path,
    in_memory: &'a MemoryFiles,
}

impl<'a> Folder<'a> {
    /// The folder of the case file at `path`, or else the working directory.
    pub fn of_case(path: Option<&'a Path>, in_memory: &'a MemoryFiles) -> Self {
        Self { path: path.and_then(Path::parent).unwrap_or(Path::new("")), in_memory }
    }

    /// Opens `file` as an ephemeris.
    pub fn open(self, file: &NamedFile) -> Result<File, Error> {
        File::open(&file.path, self.in_memory.get(&file.path))
    }

    /// Reads `file` as a gravity model.
    pub fn read_gravity_model(self, file: &NamedFile) -> Result<GravityModel, Error> {
        gravity::read(&file.path, self.in_memory.get(&file.path))
    }

    /// The file that `entry` names, if it exists.
    pub fn find(self, entry: &TomlEntry) -> Result<NamedFile, Error> {
        let typed = entry.text()?;
        let exists = |path: &Path| self.in_memory.get(path).is_some() || path.is_file();
        // A case written on Windows separates folders with backslashes.
        let file = if exists(&self.path.join(typed)) { typed.to_owned() } else { typed.replace('\\', "/") };
        let path = self.path.join(&file);

        if !exists(&path) {
            let mut error = entry
                .must_be("the path of an existing file, from the folder of the case")
                .hint(format!("there is no file {}", path.display()));
            if typed.contains(char::is_control) {
                error = error.hint("a backslash in double quotes starts an escape: use / or single quotes");
            }
            return Err(error);
        }

        let name = match path.file_name() {
            Some(last) if Path::new(&file).is_absolute() => last.to_string_lossy().into_owned(),
            _ => file,
        };
        Ok(NamedFile { name, path })
    }
}
