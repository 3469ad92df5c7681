//! Schedule files read back, for replanning.

use std::path::Path;

pub use rpfs_io::plan_changes;

use super::Error;
use crate::{Decimal, Instance, ParseError, Plan};

/// Reads a schedule in `.json`, `.csv` or `.xlsx`, with its times as `today` counts them. The notes
/// say what was converted, and name the jobs that only one side has.
pub fn read_plan(path: impl AsRef<Path>, today: &Instance) -> Result<(Plan, Vec<String>), Error> {
    with_changes(rpfs_io::read_plan(path.as_ref(), today.calendar()), today)
}

/// As [`read_plan`], from a file's content. `name` is for messages.
pub fn read_plan_bytes(
    name: &str,
    bytes: impl Into<Vec<u8>>,
    today: &Instance,
) -> Result<(Plan, Vec<String>), Error> {
    with_changes(rpfs_io::read_plan_bytes(name, bytes.into(), today.calendar()), today)
}

/// A moment of `instance`, given as a time or as a date such as `2027-01-04 08:00`.
pub fn parse_moment(text: &str, instance: &Instance) -> Result<Decimal, ParseError> {
    rpfs_io::parse_moment(text, instance.calendar(), None)
}

fn with_changes(
    read: Result<(Plan, Vec<String>), rpfs_io::ReadError>,
    today: &Instance,
) -> Result<(Plan, Vec<String>), Error> {
    let (plan, mut notes) = read.map_err(Error::of_reading)?;
    notes.extend(plan_changes(&plan, today));
    Ok((plan, notes))
}
