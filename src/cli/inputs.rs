//! From the command's arguments to case files, each with the name of its report.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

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

/// Every case to run, with the stem that names its report, or with why it is refused.
pub(super) fn collect(arguments: &[PathBuf]) -> Vec<(PathBuf, Result<OsString, String>)> {
    let mut inputs = Vec::new();
    for argument in arguments {
        match if argument.is_dir() { cases_in(argument) } else { Ok(vec![argument.clone()]) } {
            Ok(found) => inputs.extend(found.into_iter().map(|path| (path.clone(), stem(&path)))),
            Err(message) => inputs.push((argument.clone(), Err(message))),
        }
    }
    // Some file systems ignore letter case.
    let folded: Vec<_> =
        inputs.iter().map(|(_, stem)| Some(stem.as_ref().ok()?.to_string_lossy().to_lowercase())).collect();
    for index in 0..inputs.len() {
        let twin = (0..inputs.len()).find(|&other| other != index && folded[other] == folded[index]);
        if let (Some(twin), (path, Ok(stem))) = (twin, &inputs[index]) {
            let (path, other, stem) = (path.display(), inputs[twin].0.display(), stem.display());
            inputs[index].1 = Err(format!(
                "{path} and {other} have the same stem `{stem}`, so one report would replace the other: rename one, or run them with different --out"
            ));
        }
    }
    inputs
}

fn stem(path: &Path) -> Result<OsString, String> {
    let stem = path.file_stem().filter(|stem| *stem != "." && *stem != "..");
    stem.map(OsString::from)
        .ok_or_else(|| format!("{}: this file name cannot name a report's folder", path.display()))
}
