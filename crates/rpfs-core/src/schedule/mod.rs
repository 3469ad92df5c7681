//! When and where each operation runs, however that came about.

pub(crate) mod changes;
pub(crate) mod check;
pub(crate) mod completions;
pub(crate) mod plan;
mod ties;
pub(crate) mod timetable;
pub(crate) mod verify;
