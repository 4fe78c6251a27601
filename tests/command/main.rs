//! Tests of the `oblate` command and the files that it writes.

mod bound;
mod figures;
mod files;
mod fit;
mod interface;
mod intermediaries;
mod layout;
mod missions;
mod page;
mod printed;
mod safety;
#[cfg(unix)]
mod tutorial;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// A working folder with a small case `a.toml` in it.
struct Bench(tempfile::TempDir);

struct Outcome {
    code: Option<i32>,
    out: String,
    err: String,
}

const CASE: &str = "[body]\nname = 'earth'\n[orbit]\nperiapsis_km = 6911\neccentricity = 1.8135\ninclination_deg = 108\nnode_deg = 88\n\
                    argument_of_periapsis_deg = 145\ntime_from_periapsis_s = -43200\n[span]\nend_s = 86400\nsamples = 25\n";

impl Bench {
    fn new(rest: &str) -> Self {
        // A user's folder often has a space in its path.
        let bench = Self(tempfile::TempDir::with_prefix("a bench ").unwrap());
        bench.write("a.toml", format!("{CASE}{rest}"));
        bench
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    /// A file of the report of `a.toml`.
    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path("reports/a").join(name)).unwrap()
    }

    fn rows(&self, name: &str) -> Vec<Vec<String>> {
        self.read(name).lines().map(|line| line.split(',').map(str::to_owned).collect()).collect()
    }

    fn summary(&self) -> serde_json::Value {
        serde_json::from_str(&self.read("summary.json")).unwrap()
    }

    /// Every file under `folder`, hidden ones too.
    fn tree(&self, folder: impl AsRef<Path>) -> BTreeMap<PathBuf, Vec<u8>> {
        let entries = self.path(&folder).read_dir().unwrap().map(Result::unwrap);
        let files = |entry: fs::DirEntry| match fs::read(entry.path()) {
            Ok(bytes) => vec![(entry.file_name().into(), bytes)],
            Err(_) => self
                .tree(entry.path())
                .into_iter()
                .map(|(name, bytes)| (Path::new(&entry.file_name()).join(name), bytes))
                .collect(),
        };
        entries.flat_map(files).collect()
    }

    fn command(&self, arguments: &str) -> std::process::Command {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_oblate"));
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command
    }

    /// Runs the command, and asserts its exit status.
    #[track_caller]
    fn run(&self, arguments: &str, code: i32) -> Outcome {
        let outcome = Outcome::of(self.command(arguments));
        assert_eq!(outcome.code, Some(code), "{}", outcome.err);
        outcome
    }
}

impl Outcome {
    fn of(command: std::process::Command) -> Self {
        let output = assert_cmd::Command::from_std(command)
            .timeout(std::time::Duration::from_secs(300))
            .output()
            .unwrap();
        Self {
            code: output.status.code(),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }
}
