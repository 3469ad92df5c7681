//! From the end of a command to the exit status.

use std::io::{self, Write};

use rpfs::{InstanceError, OrderError, ParseError, SolveError};
use rpfs_experiment::StudyError;

use crate::{signals, terminal};

const BAD_INPUT: i32 = 2;
const CANNOT_BE_RUN: i32 = 3;
pub(crate) const INTERRUPTED: i32 = 130;

/// Flags that do not go together, or with the input.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Usage(pub(crate) String);

/// The verdict of `verify`, which has already said why.
#[derive(Debug, thiserror::Error)]
#[error("the schedule cannot be run")]
pub(crate) struct CannotBeRun;

pub(crate) fn with(result: anyhow::Result<()>) -> ! {
    let is_closed_pipe = |error: &anyhow::Error| {
        error.downcast_ref::<io::Error>().is_some_and(|it| it.kind() == io::ErrorKind::BrokenPipe)
    };
    match result {
        Err(error) if error.is::<CannotBeRun>() => now(CANNOT_BE_RUN),
        Err(error) if !is_closed_pipe(&error) => {
            terminal::note(format_args!("error: {error:#}"));
            now(if is_bad_input(&error) { BAD_INPUT } else { 1 })
        }
        _ => now(if signals::was_interrupted() { INTERRUPTED } else { 0 }),
    }
}

fn is_bad_input(error: &anyhow::Error) -> bool {
    error.is::<Usage>()
        || error.is::<ParseError>()
        || error.is::<OrderError>()
        || error.is::<InstanceError>()
        || error.downcast_ref().is_some_and(|it| !matches!(it, &SolveError::Solver(_)))
        || error.downcast_ref().is_some_and(rpfs::files::Error::is_bad_input)
        || error.downcast_ref().is_some_and(StudyError::is_bad_input)
}

/// Ends the process without running C++ destructors: HiGHS may still be winding down on its own
/// thread, and would find its globals gone.
pub(crate) fn now(status: i32) -> ! {
    let _ = io::stderr().flush();
    rpfs_system::exit(status)
}

/// The workbook library panics on some damaged files. The reader turns that into an error, and
/// the panic's own message would only be noise beside it.
pub fn quiet_reader_panics() {
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !panic.location().is_some_and(|place| place.file().contains("calamine")) {
            usual(panic);
        }
    }));
}
