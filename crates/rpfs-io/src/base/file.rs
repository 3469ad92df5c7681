//! From a path to bytes.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use rpfs_core::limits;

use super::{ReadError, Result, too_large};

/// The files that a path stands for: itself, or a folder's CSV and TSV files by name.
pub fn files_in(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let is_table = |file: &PathBuf| {
        let name = file.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        (name.ends_with(".csv") || name.ends_with(".tsv")) && !name.starts_with(['.', '~'])
    };
    let entries = path.read_dir().and_then(|it| it.map(|entry| Ok(entry?.path())).collect());
    let mut files: Vec<_> = entries.map_err(|error| cannot_read(path, error))?;
    files.retain(is_table);
    files.sort();
    if files.is_empty() {
        return Err(cannot_read(path, "this folder has no .csv or .tsv file"));
    }
    Ok(files)
}

pub(crate) fn name_of(path: &Path) -> String {
    if path == Path::new("-") { "stdin".into() } else { path.to_string_lossy().into() }
}

fn cannot_read(path: &Path, error: impl std::fmt::Display) -> ReadError {
    ReadError::at(name_of(path), format!("cannot read: {error}"))
}

pub(crate) fn bytes(path: &Path) -> Result<Vec<u8>> {
    let failed = |error| cannot_read(path, error);
    let (source, size): (Box<dyn Read>, _) = if path == Path::new("-") {
        (Box::new(std::io::stdin()), 0)
    } else {
        let file = File::open(path).map_err(failed)?;
        let size = file.metadata().map_err(failed)?.len();
        (Box::new(file), size)
    };
    let mut bytes = Vec::new();
    if size <= limits::FILE_BYTES {
        bytes.reserve(size as usize + 1);
        source.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes).map_err(failed)?;
    }
    if size.max(bytes.len() as u64) > limits::FILE_BYTES {
        return Err(too_large().within(name_of(path)));
    }
    Ok(bytes)
}
