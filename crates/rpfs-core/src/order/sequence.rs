//! From an order to its passes.
//!
//! The solvers work on *open* orders: after replanning, these leave out the passes whose operations
//! have all begun. Without replanning, an open order is the whole order.

use crate::{Criterion, Instance, JobId};

/// One level of one job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pass {
    /// The job.
    pub job: JobId,
    /// The level, from 0.
    pub level: u16,
}

impl Pass {
    /// The pass of a job in a level.
    #[inline]
    pub fn new(job: usize, level: usize) -> Self {
        Self { job: job as JobId, level: level as u16 }
    }

    /// Its place in a table by job, then level, that has `levels` entries a job.
    #[inline]
    pub fn index(self, levels: usize) -> usize {
        usize::from(self.job) * levels + usize::from(self.level)
    }
}

/// The levels of a job that have an operation still to be placed.
#[inline]
pub fn open_levels(instance: &Instance, job: usize) -> std::ops::Range<usize> {
    let done = instance.past.as_ref().map_or(0, |past| past.first_open[job].0);
    done..instance.job_levels(job)
}

/// How often an open order names a job.
pub(crate) fn open_mentions(instance: &Instance, job: usize) -> usize {
    open_levels(instance, job).len().min(instance.mentions(job))
}

/// The open order that has the jobs as the instance lists them, each with its levels in a row.
pub fn as_listed(instance: &Instance) -> Vec<JobId> {
    let mentions = |job| std::iter::repeat_n(job as JobId, open_mentions(instance, job));
    (0..instance.jobs()).flat_map(mentions).collect()
}

/// [`as_listed`], by earliest due date and then earliest release.
pub fn by_due_date(instance: &Instance, criterion: &Criterion) -> Vec<JobId> {
    let mut order = as_listed(instance);
    order.sort_by_key(|&job| (criterion.due[usize::from(job)], instance.release(job.into())));
    order
}

/// Writes the passes of an open order, which may leave out jobs or their last levels.
pub fn passes_of(instance: &Instance, order: &[JobId], passes: &mut Vec<Pass>) {
    passes.clear();
    if instance.interleaves() {
        let mut next: Vec<_> =
            (0..instance.jobs()).map(|job| open_levels(instance, job).start).collect();
        for job in order.iter().map(|&job| usize::from(job)) {
            passes.push(Pass::new(job, next[job]));
            next[job] += 1;
        }
    } else {
        level_by_level(instance, order, passes);
    }
}

/// Adds the first level of each of these jobs, then the second of those that have one, and so on.
pub fn level_by_level(instance: &Instance, jobs: &[JobId], passes: &mut Vec<Pass>) {
    for level in 0..instance.levels() {
        let jobs = jobs.iter().map(|&job| usize::from(job));
        let having = jobs.filter(|&job| open_levels(instance, job).contains(&level));
        passes.extend(having.map(|job| Pass::new(job, level)));
    }
}
