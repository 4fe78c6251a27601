//! Replaces a report without losing anything.
//!
//! Every file is first written to a hidden folder beside the report. Only when all are on disk are
//! they renamed into place, and a rename that fails is undone. A list of the files written, kept in
//! the report, tells a rerun which leftovers are its own.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use crate::report::Error;

/// The list of the files that a run wrote. Each line is a checksum and a name.
const MANIFEST: &str = ".oblate-files";

/// Written in place of the checksum of a timing file. That changes with every run, and the list must not.
const ANY_CONTENT: &str = "--------";

/// The subfolder of the hidden folder that keeps the files which are replaced or removed.
const BACKUPS: &str = "old";

/// A report that is being written. Until [`commit`](Self::commit), the previous one is untouched.
pub(super) struct Staging<'a> {
    /// The report's folder as the caller named it.
    target: &'a Path,
    /// Whether this run made the report's folder.
    has_made_target: bool,
    /// Where the files wait.
    hidden_folder: PathBuf,
    files: Vec<StagedFile>,
    stop: Option<&'a AtomicBool>,
    /// Keeps another run out of the same parent folder, where the system can lock one.
    _lock: Option<File>,
}

/// A file in the hidden folder, as the manifest will list it.
struct StagedFile {
    name: String,
    checksum: String,
}

/// The checksum of a file, as the manifest has it. The file is read in pieces, since it can be large.
fn checksum_on_disk(path: &Path) -> io::Result<String> {
    let mut file = File::open(path)?;
    let mut hasher = crc32fast::Hasher::new();
    let mut piece = vec![0; 1 << 16];
    loop {
        match file.read(&mut piece)? {
            0 => return Ok(in_hexadecimal(hasher.finalize())),
            length => hasher.update(&piece[..length]),
        }
    }
}

fn in_hexadecimal(checksum: u32) -> String {
    format!("{checksum:08x}")
}

/// A file that sums its bytes, and fails once the run is told to stop.
struct ChecksumWriter<'a> {
    file: File,
    hasher: crc32fast::Hasher,
    stop: Option<&'a AtomicBool>,
}

impl Write for ChecksumWriter<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.stop.is_some_and(|stop| stop.load(Ordering::Relaxed)) {
            return Err(io::Error::other("the run was interrupted"));
        }
        let length = self.file.write(bytes)?;
        self.hasher.update(&bytes[..length]);
        Ok(length)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// For `map_err`: turns the system's reason into the error that `path` could not be written.
fn write_error(path: &Path) -> impl FnOnce(io::Error) -> Error {
    move |source| Error::Write { path: path.to_owned(), source }
}

/// Waits for the lock on a `folder`. `None` if the system cannot lock it.
fn lock_folder(folder: &Path) -> Option<File> {
    let handle = File::open(folder).ok()?;
    handle.lock().ok()?;
    Some(handle)
}

impl<'a> Staging<'a> {
    /// Makes the folder `target` if need be, and an empty hidden folder beside it.
    pub fn new(target: &'a Path, stop: Option<&'a AtomicBool>) -> Result<Self, Error> {
        let has_made_target = !target.exists();
        fs::create_dir_all(target).map_err(write_error(target))?;

        // The hidden folder is beside the real one, so that a rename stays on one file system.
        let real_target = target.canonicalize().map_err(write_error(target))?;
        let parent = real_target.parent().unwrap_or(&real_target);
        let lock = lock_folder(parent);
        let name_hash = crc32fast::hash(real_target.file_name().unwrap_or_default().as_encoded_bytes());
        let hidden_folder = parent.join(format!(".oblate-{name_hash:08x}.partial"));
        let staging = Self { target, has_made_target, hidden_folder, files: Vec::new(), stop, _lock: lock };

        // A killed run may have left its hidden folder behind.
        if staging.hidden_folder.exists() {
            fs::remove_dir_all(&staging.hidden_folder).map_err(write_error(&staging.hidden_folder))?;
        }
        fs::create_dir_all(staging.hidden_folder.join(BACKUPS)).map_err(write_error(parent))?;
        Ok(staging)
    }

    /// Adds the file `name`, whose bytes come from `write_content`.
    pub fn write(
        &mut self,
        name: &str,
        write_content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Error> {
        let write_and_sum = || {
            let file = File::create(self.hidden_folder.join(name))?;
            let mut writer = ChecksumWriter { file, hasher: crc32fast::Hasher::new(), stop: self.stop };
            write_content(&mut writer)?;
            writer.file.sync_data()?;
            Ok(writer.hasher.finalize())
        };
        let sum = write_and_sum().map_err(write_error(&self.target.join(name)))?;
        let checksum = if name.starts_with("timing") { ANY_CONTENT.into() } else { in_hexadecimal(sum) };
        self.files.push(StagedFile { name: name.to_owned(), checksum });
        Ok(())
    }

    /// Adds the file `name`, with these `bytes`.
    pub fn write_bytes(&mut self, name: &str, bytes: impl AsRef<[u8]>) -> Result<(), Error> {
        self.write(name, |out| out.write_all(bytes.as_ref()))
    }

    /// Moves the files into the report. None of `inputs` is replaced or removed.
    pub fn commit<'p>(mut self, inputs: impl Iterator<Item = &'p Path>) -> Result<(), Error> {
        let inputs: Vec<_> = inputs.filter_map(|path| path.canonicalize().ok()).collect();
        let is_input = |path: &Path| path.canonicalize().is_ok_and(|path| inputs.contains(&path));
        let mut stale = self.stale_files();
        stale.retain(|name| !is_input(&self.target.join(name)));

        let manifest: String =
            self.files.iter().map(|file| format!("{} {}\n", file.checksum, file.name)).collect();
        self.write_bytes(MANIFEST, manifest)?;

        let changed: Vec<_> = stale.iter().chain(self.files.iter().map(|file| &file.name)).collect();
        for name in &changed {
            let path = self.target.join(name);
            if is_input(&path) {
                let reason = "it is an input of this case; move it, or choose another output folder";
                return Err(Error::Write { path, source: io::Error::other(reason) });
            }
            self.back_up(name).map_err(write_error(&path))?;
        }

        for (index, name) in changed.iter().enumerate() {
            let path = self.target.join(name);
            let is_stale = index < stale.len();
            let outcome = if is_stale {
                fs::remove_file(&path)
            } else {
                fs::rename(self.hidden_folder.join(name), &path)
            };
            if let Err(source) = outcome {
                for earlier in &changed[..index] {
                    self.restore(earlier);
                }
                return Err(Error::Write { path, source });
            }
        }
        Ok(())
    }

    fn backup_path(&self, name: &str) -> PathBuf {
        self.hidden_folder.join(BACKUPS).join(name)
    }

    /// Keeps a link to the report's file `name`, or else a copy, if there is such a file.
    fn back_up(&self, name: &str) -> io::Result<()> {
        let path = self.target.join(name);
        let Ok(metadata) = fs::symlink_metadata(&path) else { return Ok(()) };
        if metadata.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        let backup = self.backup_path(name);
        if fs::hard_link(&path, &backup).is_err() {
            fs::copy(&path, &backup)?;
        }
        Ok(())
    }

    /// Undoes one move, as far as the system still allows.
    fn restore(&self, name: &str) {
        let path = self.target.join(name);
        let backup = self.backup_path(name);
        let has_backup = backup.symlink_metadata().is_ok();
        let _ = if has_backup { fs::rename(backup, path) } else { fs::remove_file(path) };
    }

    /// The files that the last run wrote and this one does not, unless somebody has changed them since.
    fn stale_files(&self) -> Vec<String> {
        let manifest = fs::read_to_string(self.target.join(MANIFEST)).unwrap_or_default();
        let mut stale = Vec::new();
        for (checksum, name) in manifest.lines().filter_map(|line| line.split_once(' ')) {
            // Any other name could lead out of the report's folder.
            let is_plain_name =
                name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-._".contains(&byte));
            let is_written_again = self.files.iter().any(|file| file.name == name);
            if is_plain_name && !is_written_again && self.is_unchanged(name, checksum) {
                stale.push(name.to_owned());
            }
        }
        stale
    }

    /// Whether the report's file `name` can be read, and still has the checksum that the manifest lists.
    fn is_unchanged(&self, name: &str, listed_checksum: &str) -> bool {
        checksum_on_disk(&self.target.join(name))
            .is_ok_and(|checksum| listed_checksum == ANY_CONTENT || listed_checksum == checksum)
    }
}

impl Drop for Staging<'_> {
    fn drop(&mut self) {
        // The next run clears what this one cannot remove. `remove_dir` only takes an empty folder.
        let _ = fs::remove_dir_all(&self.hidden_folder);
        if self.has_made_target {
            let _ = fs::remove_dir(self.target);
        }
    }
}
