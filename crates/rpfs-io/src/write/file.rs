//! Output paths: their formats, their checks, and writing whole or not at all.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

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
    allowed.iter().copied().find(|format| name.ends_with(&format.extension())).ok_or_else(|| {
        let extensions: Vec<_> = allowed.iter().map(|format| format.extension()).collect();
        WriteError::unsuitable(
            path,
            format!("the name must end in one of {}", extensions.join(", ")),
        )
    })
}

/// Finds, before any work is done, what would keep `path` from being written.
pub fn check_output(path: &Path, inputs: &[&Path]) -> Result<(), WriteError> {
    let target = resolve(path);
    if inputs.iter().any(|input| is_same_file(input, &target)) {
        return Err(WriteError::unsuitable(
            path,
            "this is the input file, which is never overwritten",
        ));
    }
    match fs::metadata(&target) {
        Ok(about) if about.is_dir() => {
            return Err(WriteError::unsuitable(path, "this is a folder"));
        }
        Ok(about) if about.permissions().readonly() => {
            return Err(WriteError::unsuitable(path, "this file is read-only"));
        }
        Err(error) if error.kind() != io::ErrorKind::NotFound => {
            return Err(WriteError::unsuitable(path, format!("cannot write there: {error}")));
        }
        _ => {}
    }
    if !folder(&target).is_dir() {
        return Err(WriteError::unsuitable(path, "its folder does not exist"));
    }
    temporary(&target).map(drop).map_err(|error| {
        WriteError::unsuitable(path, format!("cannot write in its folder: {}", error.kind()))
    })
}

/// Writes beside `path` and renames, so that a reader sees the old file or the whole new one.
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
        let mut out = BufWriter::with_capacity(1 << 16, file.as_file());
        content(&mut out)?;
        out.flush()?;
        drop(out);
        if let Some(about) = &existing {
            file.as_file().set_permissions(about.permissions())?;
        }
        file.persist(&target).map(drop).map_err(|failure| failure.error)
    };
    write().map_err(|error| WriteError::failed(path, error))
}

/// The file behind a link, so that the link stays one.
fn resolve(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.into())
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn temporary(target: &Path) -> io::Result<tempfile::NamedTempFile> {
    new_file_in(folder(target), ".rpfs-", ".tmp")
}

/// A file under a random name that no other process has. It is removed unless it is kept.
pub fn new_file_in(
    folder: &Path,
    prefix: &str,
    suffix: &str,
) -> io::Result<tempfile::NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    // As for any new file, and not private as temporary files are.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    builder.prefix(prefix).rand_bytes(12).suffix(suffix).tempfile_in(folder)
}

fn is_same_file(input: &Path, target: &Path) -> bool {
    let input = if input == Path::new("-") {
        same_file::Handle::stdin()
    } else if input.is_file() {
        same_file::Handle::from_path(input)
    } else {
        return false;
    };
    target.is_file()
        && input.is_ok_and(|input| same_file::Handle::from_path(target).is_ok_and(|it| it == input))
}
