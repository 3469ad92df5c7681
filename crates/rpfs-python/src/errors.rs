//! The library's errors as Python's.

use std::fmt::Display;
use std::str::FromStr;

use pyo3::exceptions::{PyOSError, PyRuntimeError};
use pyo3::prelude::*;
use rpfs::{SolveError, files};
use rpfs_experiment::StudyError;

pyo3::import_exception!(rpfs._errors, InputError);

pub(crate) fn bad_input(cause: impl Display) -> PyErr {
    InputError::new_err(cause.to_string())
}

pub(crate) fn parsed<T: FromStr<Err: Display>>(text: &str) -> PyResult<T> {
    text.parse().map_err(bad_input)
}

pub(crate) fn of_file(error: files::Error) -> PyErr {
    if error.is_bad_input() { bad_input(error) } else { PyOSError::new_err(error.to_string()) }
}

pub(crate) fn of_study(error: StudyError) -> PyErr {
    if error.is_bad_input() { bad_input(error) } else { PyOSError::new_err(error.to_string()) }
}

pub(crate) fn of_solving(error: SolveError) -> PyErr {
    match error {
        SolveError::Solver(cause) => PyRuntimeError::new_err(cause),
        _ => bad_input(error),
    }
}
