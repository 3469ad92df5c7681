//! Orders of jobs, and the placing rule that makes a schedule of one.

pub(crate) mod earlier;
pub(crate) mod jobs;
pub(crate) mod placing;
pub(crate) mod replanning;
pub(crate) mod schedule;
pub(crate) mod sequence;
