//! Replaces a report without losing anything.
//!
//! Every file is first written to a hidden folder beside the report. Only when all are on disk are
//! they renamed into place, and a rename that fails is undone. A list of the files written, kept in
//! the report, tells a rerun which leftovers are its own.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use super::Error;

const MANIFEST: &str = ".oblate-files";

/// Written in place of the checksum of a timing file. That changes with every run, and the list must not.
const ANY_CONTENT: &str = "--------";

pub(super) struct Staging<'a> {
    /// The report's folder as the caller named it.
    target: &'a Path,
    /// Whether this run made that folder.
    created: bool,
    hidden: PathBuf,
    /// Each file's name and checksum.
    files: Vec<(String, String)>,
    stop: Option<&'a AtomicBool>,
    /// Keeps another run out of the same parent folder, where the system can lock one.
    _lock: Option<File>,
}

/// The sum of a file's bytes. It is read in pieces, since it can be large.
fn checksum(path: &Path) -> io::Result<u32> {
    let (mut file, mut sum, mut piece) = (File::open(path)?, crc32fast::Hasher::new(), vec![0; 1 << 16]);
    loop {
        match file.read(&mut piece)? {
            0 => return Ok(sum.finalize()),
            length => sum.update(&piece[..length]),
        }
    }
}

/// A file that sums its bytes, and fails once the run is told to stop.
struct Summed<'a> {
    file: File,
    sum: crc32fast::Hasher,
    stop: Option<&'a AtomicBool>,
}

impl Write for Summed<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.stop.is_some_and(|stop| stop.load(Ordering::Relaxed)) {
            return Err(io::Error::other("the run was interrupted"));
        }
        let written = self.file.write(bytes)?;
        self.sum.update(&bytes[..written]);
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

fn at(path: &Path) -> impl FnOnce(io::Error) -> Error {
    move |source| Error::Write { path: path.to_owned(), source }
}

impl<'a> Staging<'a> {
    pub fn new(target: &'a Path, stop: Option<&'a AtomicBool>) -> Result<Self, Error> {
        let created = !target.exists();
        fs::create_dir_all(target).map_err(at(target))?;
        // Beside the real folder, so that a rename stays on one file system.
        let real = target.canonicalize().map_err(at(target))?;
        let parent = real.parent().unwrap_or(&real);
        let lock = File::open(parent).ok().filter(|folder| folder.lock().is_ok());
        let name = crc32fast::hash(real.file_name().unwrap_or_default().as_encoded_bytes());
        let hidden = parent.join(format!(".oblate-{name:08x}.partial"));
        let staging = Self { target, created, hidden, files: Vec::new(), stop, _lock: lock };
        // What a killed run left behind.
        if staging.hidden.exists() {
            fs::remove_dir_all(&staging.hidden).map_err(at(&staging.hidden))?;
        }
        fs::create_dir_all(staging.hidden.join("old")).map_err(at(parent))?;
        Ok(staging)
    }

    pub fn write(
        &mut self,
        name: &str,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Error> {
        let write = || {
            let file = File::create(self.hidden.join(name))?;
            let mut summed = Summed { file, sum: crc32fast::Hasher::new(), stop: self.stop };
            content(&mut summed)?;
            summed.file.sync_data()?;
            Ok(summed.sum.finalize())
        };
        let sum = write().map_err(at(&self.target.join(name)))?;
        let sum = if name.starts_with("timing") { ANY_CONTENT.into() } else { format!("{sum:08x}") };
        self.files.push((name.to_owned(), sum));
        Ok(())
    }

    pub fn write_bytes(&mut self, name: &str, bytes: impl AsRef<[u8]>) -> Result<(), Error> {
        self.write(name, |out| out.write_all(bytes.as_ref()))
    }

    /// Moves the files into the report. None of `inputs` is replaced or removed.
    pub fn commit<'p>(mut self, inputs: impl Iterator<Item = &'p Path>) -> Result<(), Error> {
        let inputs: Vec<_> = inputs.filter_map(|path| path.canonicalize().ok()).collect();
        let is_input = |path: &Path| path.canonicalize().is_ok_and(|path| inputs.contains(&path));
        let stale: Vec<_> =
            self.stale().into_iter().filter(|name| !is_input(&self.target.join(name))).collect();
        let manifest: String = self.files.iter().map(|(name, sum)| format!("{sum} {name}\n")).collect();
        self.write_bytes(MANIFEST, manifest)?;

        let names: Vec<_> = stale.iter().chain(self.files.iter().map(|(name, _)| name)).collect();
        for name in &names {
            let (path, backup) = (self.target.join(name), self.hidden.join("old").join(name));
            if is_input(&path) {
                return Err(at(&path)(io::Error::other(
                    "it is an input of this case; move it, or choose another output folder",
                )));
            }
            match fs::symlink_metadata(&path) {
                Ok(kind) if kind.is_dir() => return Err(at(&path)(io::ErrorKind::IsADirectory.into())),
                Ok(_) => fs::hard_link(&path, &backup)
                    .or_else(|_| fs::copy(&path, &backup).map(|_| ()))
                    .map_err(at(&path))?,
                Err(_) => (),
            }
        }
        for (done, name) in names.iter().enumerate() {
            let path = self.target.join(name);
            let moved = if done < stale.len() {
                fs::remove_file(&path)
            } else {
                fs::rename(self.hidden.join(name), &path)
            };
            if let Err(error) = moved {
                names[..done].iter().for_each(|name| self.restore(name));
                return Err(at(&path)(error));
            }
        }
        Ok(())
    }

    /// Undoes one move, as far as the system still allows.
    fn restore(&self, name: &str) {
        let (path, backup) = (self.target.join(name), self.hidden.join("old").join(name));
        let _ =
            if backup.symlink_metadata().is_ok() { fs::rename(backup, path) } else { fs::remove_file(path) };
    }

    /// The files that the last run wrote and this one does not, unless somebody has changed them since.
    fn stale(&self) -> Vec<String> {
        let manifest = fs::read_to_string(self.target.join(MANIFEST)).unwrap_or_default();
        let is_ours = |(sum, name): &(&str, &str)| {
            let is_plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-._".contains(&byte));
            let unchanged = |now: u32| *sum == ANY_CONTENT || *sum == format!("{now:08x}");
            is_plain
                && self.files.iter().all(|(new, _)| new != name)
                && checksum(&self.target.join(name)).is_ok_and(unchanged)
        };
        let listed = manifest.lines().filter_map(|line| line.split_once(' '));
        listed.filter(is_ours).map(|(_, name)| name.to_owned()).collect()
    }
}

impl Drop for Staging<'_> {
    fn drop(&mut self) {
        // The next run clears what cannot be removed now. `remove_dir` only takes an empty folder.
        let _ = fs::remove_dir_all(&self.hidden);
        if self.created {
            let _ = fs::remove_dir(self.target);
        }
    }
}
