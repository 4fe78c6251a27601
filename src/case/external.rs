//! Reads `[[external]]`.

use std::path::{Path, PathBuf};

use super::document::{Entry, same};
use crate::ephemeris::{self, Ephemeris};
use crate::solver::Model;
use crate::text::Error;

const MAX_EXTERNALS: usize = 16;

/// Somebody else's ephemeris.
#[derive(Clone, Debug)]
pub(crate) struct External {
    pub name: String,
    /// The file as the case names it, or its last part if that is an absolute path.
    pub file: String,
    pub path: PathBuf,
    pub ephemeris: Ephemeris,
}

/// Why `name` cannot label a theory beside those called `taken`.
fn name_fault<'a>(name: &str, taken: impl Iterator<Item = &'a str>) -> Option<&'static str> {
    if !(1..=60).contains(&name.chars().count()) || name.contains(char::is_control) {
        return Some("1 to 60 characters on one line");
    }
    taken
        .chain(["main-problem", "deprit", "dop853"])
        .any(|other| same(other, name))
        .then_some("a name that no other theory or reference has")
}

/// The names of the case's `reference` and of its `theories`, or why one of those cannot have its name.
///
/// So `zonal-problem` is taken only in a case with higher zonals, and is free in any other.
pub(super) fn taken_names<'a>(reference: &'a str, theories: &'a [Model]) -> Result<Vec<&'a str>, String> {
    let mut taken = vec![reference];
    for name in theories.iter().map(Model::name) {
        if let Some(allowed) = name_fault(name, taken.iter().copied()) {
            return Err(format!("a theory is called \"{name}\", but needs {allowed}"));
        }
        taken.push(name);
    }
    Ok(taken)
}

pub(super) fn read(
    entry: Option<&Entry>,
    folder: &Path,
    taken: &[&str],
    warnings: &mut Vec<String>,
) -> Result<Vec<External>, Error> {
    let Some(entry) = entry else { return Ok(Vec::new()) };
    let items: Vec<_> =
        if entry.is_table() { vec![entry.clone()] } else { entry.list(0..=MAX_EXTERNALS)?.collect() };
    let mut externals = Vec::<External>::new();
    for item in items {
        let table = item.table("[[external]]", &["name", "file"])?;
        let (name_entry, file_entry) = (table.require("name")?, table.require("file")?);
        let name = name_entry.text()?.trim().to_owned();
        let taken = taken.iter().copied().chain(externals.iter().map(|external| external.name.as_str()));
        if let Some(allowed) = name_fault(&name, taken) {
            return Err(name_entry.must_be(allowed));
        }

        let typed = file_entry.text()?;
        // A case written on Windows separates folders with backslashes.
        let file = if folder.join(typed).exists() { typed.to_owned() } else { typed.replace('\\', "/") };
        let path = folder.join(&file);
        if !path.is_file() {
            let error = file_entry.must_be("the path of an existing file, from the folder of the case");
            let escaped = typed
                .contains(char::is_control)
                .then_some("a backslash in double quotes starts an escape: use / or single quotes");
            return Err(error.hint(format!("there is no file {}", path.display())).hints(escaped));
        }
        let ephemeris = ephemeris::read(&path)?;
        warnings.extend(ephemeris.warnings.iter().map(|warning| format!("{name}: {warning}")));
        let file = match path.file_name() {
            Some(last) if Path::new(&file).is_absolute() => last.to_string_lossy().into_owned(),
            _ => file,
        };
        externals.push(External { name, file, path, ephemeris });
    }
    Ok(externals)
}
