//! When each job completes, which is all that an objective needs.

use crate::{Criterion, Decimal, Instance, JobId, Objective, Time};

/// The jobs of a schedule, each with its completion.
#[derive(Clone, Debug)]
pub struct Completions<'a> {
    pub(crate) instance: &'a Instance,
    /// The job order or, for a schedule without one, the same list by the jobs' starts.
    pub(crate) order: Vec<JobId>,
    pub(crate) by_job: Vec<Time>,
}

impl<'a> Completions<'a> {
    /// The instance that is scheduled.
    pub fn instance(&self) -> &'a Instance {
        self.instance
    }

    /// Job indices: each once or, if the instance interleaves, once for each of its levels.
    pub fn order(&self) -> impl Iterator<Item = usize> {
        self.order.iter().map(|&job| job.into())
    }

    /// Each job once, where the [order](Self::order) first has it.
    pub fn jobs(&self) -> Vec<usize> {
        let mut seen = vec![false; self.instance.jobs()];
        self.order().filter(|&job| !std::mem::replace(&mut seen[job], true)).collect()
    }

    /// When a job completes.
    pub fn of(&self, job: usize) -> Time {
        self.by_job[job]
    }

    /// How long after its due date a job completes, or 0. If no job has one, all are due at 0.
    pub fn tardiness(&self, job: usize) -> Time {
        let due = self.instance.due(job).or((!self.instance.has_due_dates()).then_some(0));
        due.map_or(0, |due| (self.by_job[job] - due).max(0))
    }

    /// The objective's value, in the input's unit.
    pub fn value(&self, objective: Objective) -> Decimal {
        let criterion = self.criterion(objective);
        criterion.in_units(criterion.cost(self.by_job.iter().copied().enumerate()))
    }

    pub(super) fn criterion(&self, objective: Objective) -> Criterion {
        Criterion::until(self.instance, objective, self.by_job.iter().copied().fold(0, Time::max))
    }
}
