//! What a planner's workbook says of a plant beside what is scheduled.

use rpfs_core::{Detail, JobDetails, Objective};

use crate::statement::Name;

/// For lists and pages, and the settings that stand for flags. JSON has none of it.
#[derive(Clone, Debug, Default)]
pub struct Details {
    /// Each job's product, quantity and other columns.
    pub jobs: JobDetails,
    /// The columns of the routings that are only shown, with a value for each step.
    pub steps: Vec<Detail>,
    /// By step: its number in the routing. Empty if there are no routings.
    pub step_numbers: Vec<Name>,
    /// What to minimise unless the caller says otherwise.
    pub objective: Option<Objective>,
    /// What breaks its ties.
    pub then: Option<Objective>,
}
