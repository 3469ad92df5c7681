//! Earliest due date first.

use rpfs_core::{Parameters, Run, SolveError, Solver, Stop, by_due_date};

/// The method `edd`.
#[derive(Clone, Debug)]
pub struct Edd;

impl Edd {
    /// It has no parameters.
    pub fn configure(_: &mut Parameters) -> Result<Self, SolveError> {
        Ok(Self)
    }
}

impl Solver for Edd {
    fn solve(&self, run: &Run) -> Result<Stop, SolveError> {
        let order = by_due_date(run.instance(), run.criterion());
        Ok(run.search().cost(&order).err().unwrap_or(Stop::Finished))
    }
}
