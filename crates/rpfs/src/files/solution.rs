//! Another solver's solution of an exported program, in place of a schedule file.

use std::fs;
use std::path::Path;

use rpfs_io::ReadError;
use rpfs_model::{is_solution, read_solution};

use super::{Cause, Error};
use crate::{Instance, Plan, limits};

/// What [`read_plan`](super::read_plan) gives.
type Read = Result<(Plan, Vec<String>), Error>;

/// For a file that is no schedule, as `refusal` says. That stands unless the file is a solution.
pub(super) fn read(path: &Path, today: &Instance, refusal: Error) -> Read {
    let can_be_read_again =
        fs::metadata(path).is_ok_and(|it| it.is_file() && it.len() <= limits::FILE_BYTES);
    match can_be_read_again.then(|| fs::read(path)) {
        Some(Ok(bytes)) => read_bytes(&path.to_string_lossy(), &bytes, today, refusal),
        _ => Err(refusal),
    }
}

/// The same from the file's content.
pub(super) fn read_bytes(name: &str, bytes: &[u8], today: &Instance, refusal: Error) -> Read {
    let text = String::from_utf8_lossy(bytes);
    if !name.to_lowercase().ends_with(".sol") && !is_solution(&text) {
        return Err(refusal);
    }
    let failed = |cause| Error(Cause::Reading(ReadError::at(name, cause)));
    Ok((read_solution(&text, today).map_err(failed)?, Vec::new()))
}
