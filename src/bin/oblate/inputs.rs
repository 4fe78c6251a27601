//! From the command's arguments to case files, each with the name of its report.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// A case file and the stem of its name.
pub(crate) struct Input {
    pub path: PathBuf,
    pub stem: OsString,
}

/// The `.toml` files of a folder, by name. Hidden ones are editors' and systems' leftovers.
fn cases_in(folder: &Path) -> Result<Vec<PathBuf>, String> {
    let entries = folder
        .read_dir()
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>, _>>());
    let mut paths =
        entries.map_err(|error| format!("{}: the folder cannot be read: {error}", folder.display()))?;
    paths.retain(|path| {
        let hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        !hidden
            && !path.is_dir()
            && path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
    });
    paths.sort();
    if paths.is_empty() {
        Err(format!("{}: the folder has no .toml file", folder.display()))
    } else {
        Ok(paths)
    }
}

/// Every case to run, or why it is refused.
pub(crate) fn collect(arguments: &[PathBuf]) -> Vec<Result<Input, String>> {
    let mut paths = Vec::new();
    for argument in arguments {
        match if argument.is_dir() { cases_in(argument) } else { Ok(vec![argument.clone()]) } {
            Ok(found) => paths.extend(found.into_iter().map(Ok)),
            Err(message) => paths.push(Err(message)),
        }
    }
    // Some file systems ignore letter case.
    let folded = |path: &Path| Some(path.file_stem()?.to_string_lossy().to_lowercase());
    let stems: Vec<_> = paths.iter().map(|path| folded(path.as_ref().ok()?)).collect();
    let input = |(index, path): (usize, &Result<PathBuf, String>)| {
        let path = path.clone()?;
        let Some(stem) = path.file_stem().filter(|stem| *stem != "." && *stem != "..") else {
            return Err(format!("{}: this file name cannot name a report's folder", path.display()));
        };
        let twin = (0..paths.len()).find(|&other| other != index && stems[other] == stems[index]);
        if let Some(Ok(other)) = twin.map(|other| &paths[other]) {
            let (path, other, stem) = (path.display(), other.display(), stem.display());
            return Err(format!(
                "{path} and {other} have the same stem `{stem}`, so one report would replace the other: rename one, or run them with different --out"
            ));
        }
        Ok(Input { stem: stem.to_owned(), path })
    };
    paths.iter().enumerate().map(input).collect()
}
