//! The placing rule: the one definition of when an operation runs.
//!
//! Every result is scored here, and every faster path is tested against it.

use crate::{Instance, JobId, Time};

/// What an operation waited for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Cause {
    /// No other operation, but time 0 or its release.
    #[default]
    Nothing,
    /// Its job's previous operation.
    Job,
    /// The previous operation on its machine.
    Machine,
}

/// The index of an operation among all of an instance's: by job, then level, then machine.
pub(crate) type OperationId = u32;

/// Where the rule put an operation, and why.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Placed {
    pub(crate) start: Time,
    pub(crate) end: Time,
    /// The operation before it on its machine. A machine's first has itself.
    pub(crate) previous: OperationId,
    pub(crate) cause: Cause,
}

/// A machine's latest operation.
#[derive(Clone, Copy, Debug)]
struct Latest {
    operation: OperationId,
    job: JobId,
    end: Time,
}

/// The shop while an order is placed.
#[derive(Clone, Debug)]
pub(crate) struct Floor<'a> {
    instance: &'a Instance,
    /// By machine.
    latest: Vec<Option<Latest>>,
    /// By job: the end of its latest operation, or 0.
    pub(crate) done: Vec<Time>,
}

impl<'a> Floor<'a> {
    /// The shop before any pass is placed.
    pub(crate) fn new(instance: &'a Instance) -> Self {
        Self { instance, latest: vec![None; instance.machines()], done: vec![0; instance.jobs()] }
    }

    /// Places a whole order, and shows `visit` each operation.
    pub(crate) fn place_order(
        &mut self,
        order: &[JobId],
        mut visit: impl FnMut(OperationId, Placed),
    ) {
        for level in 0..self.instance.levels() {
            order.iter().for_each(|&job| self.place(job, level, &mut visit));
        }
    }

    /// Places the operations of one pass, in machine order.
    fn place(&mut self, id: JobId, level: usize, mut visit: impl FnMut(OperationId, Placed)) {
        let (instance, job) = (self.instance, usize::from(id));
        let first = instance.operation_id(job, level, 0);
        let mut left = (level > 0).then_some(instance.machines() - 1);
        for (machine, &time) in instance.times(job, level).iter().enumerate() {
            let operation = first + machine as OperationId;
            let ready = left
                .map_or(instance.release(job), |left| self.done[job] + instance.transport(left));
            let latest = self.latest[machine];
            let set_up =
                latest.map_or(0, |it| it.end + instance.setup(machine, it.job.into(), job));
            let start = ready.max(set_up);
            let cause = if left.is_some() && ready == start {
                Cause::Job
            } else if latest.is_some() && set_up == start {
                Cause::Machine
            } else {
                Cause::Nothing
            };
            let (end, previous) = (start + time, latest.map_or(operation, |it| it.operation));
            visit(operation, Placed { start, end, previous, cause });
            self.latest[machine] = Some(Latest { operation, job: id, end });
            (self.done[job], left) = (end, Some(machine));
        }
    }
}
