//! What can go wrong with a study.

use std::path::Path;

use rpfs_io::{ReadError, WriteError, printable};
use thiserror::Error;

/// Why a step of a study could not be done. A run that fails is a result, not one of these.
#[derive(Debug, Error)]
pub enum StudyError {
    /// The study file, the folder or a flag is wrong.
    #[error("{}: {}", printable(.place), printable(.cause))]
    Invalid {
        /// The file or folder, and the line if there is one.
        place: String,
        /// What is wrong there.
        cause: String,
    },
    /// What is asked for does not go with the study.
    #[error("{0}")]
    Usage(String),
    /// An instance or the study file cannot be read.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// A file cannot be written.
    #[error(transparent)]
    Write(#[from] WriteError),
    /// Slurm could not be reached, or refused.
    #[error("{0}")]
    Slurm(String),
}

pub(crate) type Result<T, E = StudyError> = std::result::Result<T, E>;

impl StudyError {
    pub(crate) fn in_path(path: &Path, cause: impl ToString) -> Self {
        Self::Invalid { place: path.to_string_lossy().into(), cause: cause.to_string() }
    }

    /// Whether the user's input is at fault, and not the system.
    pub fn is_bad_input(&self) -> bool {
        !matches!(self, Self::Write(WriteError::Failed { .. }) | Self::Slurm(_))
    }
}
