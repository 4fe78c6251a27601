//! From the command's arguments to case files, each with the name of its report.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

/// A case that the command is asked to run.
pub(super) struct Input {
    pub path: PathBuf,
    /// The file's stem, which names the report's folder, or the message that refuses the case.
    pub stem: Result<OsString, String>,
}

impl Input {
    fn of_file(path: PathBuf) -> Self {
        let stem = match path.file_stem() {
            Some(stem) if stem != "." && stem != ".." => Ok(stem.to_owned()),
            _ => Err(format!("{}: this file name cannot name a report's folder", path.display())),
        };
        Self { path, stem }
    }
}

/// Every case that the `arguments` name, by its file or by its folder.
pub(super) fn collect(arguments: &[PathBuf]) -> Vec<Input> {
    let mut inputs = Vec::new();
    for argument in arguments {
        if !argument.is_dir() {
            inputs.push(Input::of_file(argument.clone()));
            continue;
        }
        match cases_in(argument) {
            Ok(paths) => inputs.extend(paths.into_iter().map(Input::of_file)),
            Err(message) => inputs.push(Input { path: argument.clone(), stem: Err(message) }),
        }
    }
    refuse_shared_stems(&mut inputs);
    inputs
}

/// The case files of a folder, by name. The error is a message.
fn cases_in(folder: &Path) -> Result<Vec<PathBuf>, String> {
    let unreadable = |error: io::Error| format!("{}: the folder cannot be read: {error}", folder.display());
    let mut paths = Vec::new();
    for entry in folder.read_dir().map_err(unreadable)? {
        let path = entry.map_err(unreadable)?.path();
        if is_case_file(&path) {
            paths.push(path);
        }
    }
    if paths.is_empty() {
        return Err(format!("{}: the folder has no .toml file", folder.display()));
    }
    paths.sort();
    Ok(paths)
}

/// Whether `path` is a `.toml` file, and is not hidden. Hidden ones are editors' and systems' leftovers.
fn is_case_file(path: &Path) -> bool {
    let is_hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    let is_toml = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"));
    is_toml && !is_hidden && !path.is_dir()
}

/// Refuses each of the `inputs` whose report would have the same folder as another's.
fn refuse_shared_stems(inputs: &mut [Input]) {
    // Some file systems ignore letter case.
    let lowercase_stem = |input: &Input| Some(input.stem.as_ref().ok()?.to_string_lossy().to_lowercase());
    let stems: Vec<_> = inputs.iter().map(lowercase_stem).collect();
    for index in 0..inputs.len() {
        let Ok(stem) = &inputs[index].stem else { continue };
        let twin = (0..inputs.len()).find(|&other| other != index && stems[other] == stems[index]);
        if let Some(twin) = twin {
            inputs[index].stem = Err(format!(
                "{} and {} have the same stem `{}`, so one report would replace the other: rename one, or run them with different --out",
                inputs[index].path.display(),
                inputs[twin].path.display(),
                stem.display()
            ));
        }
    }
}
