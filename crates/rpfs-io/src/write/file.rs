//! Output paths: their formats, their checks, and writing whole or not at all.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use rpfs_system::{RemovedAtExit, why_not_replaceable};
use same_file::Handle;
use tempfile::{NamedTempFile, TempPath};

use crate::base::WriteError;

/// A kind of output file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Format {
    Json,
    Csv,
    Xlsx,
    Svg,
    Html,
    Lp,
    Mps,
}

impl Format {
    /// The formats of an instance.
    pub const INSTANCE: &[Self] = &[Self::Json, Self::Csv, Self::Xlsx];
    /// The formats of a schedule.
    pub const SCHEDULE: &[Self] = &[Self::Json, Self::Csv, Self::Xlsx, Self::Svg, Self::Html];
    /// The formats of the integer program.
    pub const MODEL: &[Self] = &[Self::Lp, Self::Mps];

    fn extension(self) -> String {
        format!(".{self:?}").to_lowercase()
    }
}

/// The one of `allowed` that the path's extension names.
pub fn format_of(path: &Path, allowed: &[Format]) -> Result<Format, WriteError> {
    let name = path.to_string_lossy().to_lowercase();
    let extensions: Vec<_> = allowed.iter().map(|format| format.extension()).collect();
    let found = extensions.iter().position(|it| name.ends_with(it)).map(|it| allowed[it]);
    let cause = format!("the name must end in one of {}", extensions.join(", "));
    found.ok_or_else(|| WriteError::unsuitable(path, cause))
}

/// Finds, before any work is done, what would keep `path` from being written.
pub fn check_output(path: &Path, inputs: &[&Path]) -> Result<(), WriteError> {
    let target = resolve(path);
    let is_input = inputs.iter().any(|input| is_same_file(input, &target));
    let cause = match fs::metadata(&target) {
        _ if is_input => "this is the input file, which is never overwritten".into(),
        Ok(about) if about.is_dir() => "this is a folder".into(),
        Ok(about) if about.permissions().readonly() => "this file is read-only".into(),
        Err(it) if it.kind() != io::ErrorKind::NotFound => format!("cannot write there: {it}"),
        _ if !folder(&target).is_dir() => "its folder does not exist".into(),
        _ => match temporary(&target) {
            Ok(_) => return Ok(()),
            Err(error) => format!("cannot write in its folder: {}", error.kind()),
        },
    };
    Err(WriteError::unsuitable(path, cause))
}

/// Finds, before any work is done, whether a file at `path` is held, as by Excel. Once there is a
/// result, [`write_atomically`] deals with that.
pub fn check_replaceable(path: &Path) -> Result<(), WriteError> {
    let target = resolve(path);
    match target.is_file().then(|| why_not_replaceable(&target)).flatten() {
        Some(cause) => {
            Err(WriteError::unsuitable(path, format!("{cause}, so it cannot be replaced")))
        }
        None => Ok(()),
    }
}

/// Writes beside `path` and renames, so that a reader sees the old file or the whole new one.
///
/// If the old file cannot be replaced, the new one is kept under a name that the error gives.
pub fn write_atomically(
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), WriteError> {
    let target = resolve(path);
    let existing = fs::metadata(&target).ok();
    let write = || -> io::Result<()> {
        if existing.as_ref().is_some_and(|about| !about.is_file()) {
            // A pipe or a device is written to, not replaced.
            let mut out = BufWriter::new(fs::OpenOptions::new().write(true).open(&target)?);
            return content(&mut out).and_then(|()| out.flush());
        }
        let file = temporary(&target)?;
        let _unfinished = RemovedAtExit::new(file.path());
        let mut out = BufWriter::with_capacity(1 << 16, file.as_file());
        content(&mut out)?;
        out.flush()?;
        drop(out);
        if let Some(about) = &existing {
            file.as_file().set_permissions(about.permissions())?;
        }
        put_in_place(file.into_temp_path(), &target)
    };
    write().map_err(|error| WriteError::failed(path, error))
}

fn put_in_place(mut new: TempPath, target: &Path) -> io::Result<()> {
    // A virus scanner, or a program that syncs the folder, holds a file for a moment.
    let mut pauses = [10, 40, 200].map(Duration::from_millis).into_iter();
    let error = loop {
        let Err(failure) = new.persist(target) else { return Ok(()) };
        new = failure.path;
        let Some(pause) = pauses.next() else { break failure.error };
        std::thread::sleep(pause);
    };
    let cause = why_not_replaceable(target).map_or(error.to_string(), String::from);
    for number in 2.. {
        let mut name = target.file_stem().unwrap_or_default().to_owned();
        name.push(format!("-{number}"));
        let other = target
            .with_file_name(name)
            .with_added_extension(target.extension().unwrap_or_default());
        match new.persist_noclobber(&other) {
            Ok(()) => {
                let cause = format!("{cause}; the result is kept as {}", other.display());
                return Err(io::Error::new(error.kind(), cause));
            }
            Err(failure) if failure.error.kind() == io::ErrorKind::AlreadyExists => {
                new = failure.path
            }
            Err(_) => break,
        }
    }
    Err(error)
}

/// The file behind a link, so that the link stays one.
fn resolve(path: &Path) -> PathBuf {
    rpfs_system::canonicalize(path).unwrap_or_else(|_| path.into())
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn temporary(target: &Path) -> io::Result<NamedTempFile> {
    new_file_in(folder(target), ".rpfs-", ".tmp")
}

/// A file under a random name that no other process has. It is removed unless it is kept.
pub fn new_file_in(folder: &Path, prefix: &str, suffix: &str) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    if let Some(permissions) = rpfs_system::new_file_permissions() {
        builder.permissions(permissions);
    }
    builder.prefix(prefix).rand_bytes(12).suffix(suffix).tempfile_in(folder)
}

fn is_same_file(input: &Path, target: &Path) -> bool {
    let file = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok())?;
    let input = if input == Path::new("-") { Handle::stdin().ok() } else { file(input) };
    input.is_some() && input == file(target)
}
