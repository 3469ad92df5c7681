//! The placing rule: the one definition of when and where an operation runs.
//!
//! Every result is scored here, and every faster path is tested against it. `docs/shop.md` has the
//! rule in words, with the same numbers.

use std::cmp::Reverse;

use crate::instance::data::OperationId;
use crate::instance::past::{LastOperation, Placed};
use crate::{Instance, JobId, Pass, Time, passes_of};

/// An operation that is about to be placed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pending {
    pub(crate) id: OperationId,
    pub(crate) job: usize,
    pub(crate) machine: usize,
    pub(crate) time: Time,
    /// The machine of the job's previous operation.
    pub(crate) left: Option<usize>,
}

/// The shop while an order is placed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ShopState {
    /// By copy, counted through all machines.
    pub(crate) latest: Vec<Option<LastOperation>>,
    /// By job: the end of its latest operation, or 0.
    pub(crate) done: Vec<Time>,
}

impl ShopState {
    /// The shop before any pass is placed: empty, or as the instance's past left it.
    pub(crate) fn new(instance: &Instance) -> Self {
        let mut state = Self { latest: Vec::new(), done: Vec::new() };
        state.reset(instance);
        state
    }

    pub(crate) fn reset(&mut self, instance: &Instance) {
        self.latest.clear();
        self.done.clear();
        if let Some(past) = &instance.past {
            self.latest.extend(&past.latest);
            self.done.extend(&past.done);
        }
        self.latest.resize(instance.clocks.of_copy.len(), None);
        self.done.resize(instance.jobs(), 0);
    }

    /// Places the operations of one pass, in machine order.
    #[inline]
    pub(crate) fn place(
        &mut self,
        instance: &Instance,
        pass: Pass,
        mut visit: impl FnMut(OperationId, Placed),
    ) {
        let now = instance.now().unwrap_or(0);
        for operation in pending(instance, pass) {
            let placed = match instance.copies(operation.machine) {
                1 => self.try_on(instance, operation, 0, now),
                _ => self.on_best_copy(instance, operation, now),
            };
            visit(operation.id, placed);
            self.record(instance, operation, placed);
        }
    }

    /// Step 1: when the job is ready.
    #[inline]
    pub(crate) fn ready(&self, instance: &Instance, Pending { job, left, .. }: Pending) -> Time {
        left.map_or(0, |left| self.done[job] + instance.transport(left)).max(instance.release(job))
    }

    /// The end of a copy's latest operation, or 0.
    #[inline]
    pub(crate) fn free(&self, instance: &Instance, machine: usize, copy: usize) -> Time {
        self.latest[instance.first_copy[machine] + copy].map_or(0, |it| it.end)
    }

    /// Step 2: when the copy is set up.
    #[inline(always)]
    pub(crate) fn set_up(&self, instance: &Instance, operation: Pending, copy: usize) -> Time {
        let Pending { job, machine, .. } = operation;
        self.latest[instance.first_copy[machine] + copy].map_or(0, |latest| {
            let setup = instance.setup(machine, latest.job.into(), job);
            instance.clock(machine, copy).work(latest.end, setup).1
        })
    }

    /// Step 3: the operation on this copy, if it may not start before `earliest`.
    #[inline(always)]
    pub(crate) fn try_on(
        &self,
        instance: &Instance,
        operation: Pending,
        copy: usize,
        earliest: Time,
    ) -> Placed {
        let ready = self.ready(instance, operation);
        let set_up = self.set_up(instance, operation, copy);
        let from = ready.max(set_up).max(earliest);
        let (start, end) = instance.clock(operation.machine, copy).work(from, operation.time);
        Placed { start, end, copy: copy as u16 }
    }

    /// Step 4. Of equal copies, the first is kept.
    fn on_best_copy(&self, instance: &Instance, operation: Pending, earliest: Time) -> Placed {
        let tried = (0..instance.copies(operation.machine))
            .map(|copy| self.try_on(instance, operation, copy, earliest));
        let free = |it: &Placed| self.free(instance, operation.machine, it.copy.into());
        tried.min_by_key(|it| (it.end, Reverse(free(it)))).expect("a machine has a copy")
    }

    #[inline(always)]
    pub(crate) fn record(&mut self, instance: &Instance, operation: Pending, placed: Placed) {
        let Pending { job, machine, .. } = operation;
        self.latest[instance.first_copy[machine] + usize::from(placed.copy)] =
            Some(LastOperation { job: job as JobId, end: placed.end });
        self.done[job] = placed.end;
    }
}

/// By job: its completion under an open order. `visit` is shown each operation.
pub(crate) fn completions(
    instance: &Instance,
    order: &[JobId],
    mut visit: impl FnMut(OperationId, Placed),
) -> Vec<Time> {
    let (mut state, mut passes) = (ShopState::new(instance), Vec::new());
    passes_of(instance, order, &mut passes);
    passes.into_iter().for_each(|pass| state.place(instance, pass, &mut visit));
    state.done
}

/// Shows `visit` the job, level and machine of each operation of an open order, and its copy.
pub fn place(
    instance: &Instance,
    order: &[JobId],
    mut visit: impl FnMut((usize, usize, usize), usize),
) {
    completions(instance, order, |id, it| visit(instance.operation_of(id), it.copy.into()));
}

/// The operations of a pass that are not in the past.
#[inline]
pub(crate) fn pending(instance: &Instance, pass: Pass) -> impl Iterator<Item = Pending> {
    let (job, level) = (usize::from(pass.job), usize::from(pass.level));
    let open = instance.past.as_ref().map_or((0, 0), |past| past.first_open[job]);
    let first = instance.operation_id(job, level, 0);
    let mut left = level.checked_sub(1).map(|before| instance.last_machine(job, before));
    instance.route(job, level).filter_map(move |(machine, time)| {
        let (id, left) = (first + machine as OperationId, left.replace(machine));
        ((level, machine) >= open).then_some(Pending { id, job, machine, time, left })
    })
}
