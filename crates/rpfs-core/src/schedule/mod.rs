//! When and where each operation runs, however that came about.

pub(crate) mod completions;
pub(crate) mod plan;
pub(crate) mod timetable;
