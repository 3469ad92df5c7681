//! A schedule as plain rows. Every writer, chart and summary takes this, whatever made it.

use std::collections::HashSet;
use std::num::NonZero;
use std::ops::Range;

use crate::instance::data::OperationId;
use crate::instance::past::Placed;
use crate::{Completions, Decimal, Instance, JobId, Objective, Time};

/// One job's stay on one machine in one level. Indices count from 0, and times are in ticks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Operation {
    /// The job.
    pub job: usize,
    /// The level.
    pub level: usize,
    /// The machine.
    pub machine: usize,
    /// The copy of the machine.
    pub copy: usize,
    /// When it starts.
    pub start: Time,
    /// When it ends. In between, it pauses while its copy is closed or down.
    pub end: Time,
    /// The working time that its copy needs before it. A copy's first operation has none.
    pub setup: Time,
}

impl Operation {
    /// The operation of a job, a level and a machine, for [`Timetable::new`], which works out its setup.
    pub fn new(
        (job, level, machine): (usize, usize, usize),
        copy: usize,
        span: Range<Time>,
    ) -> Self {
        Self { job, level, machine, copy, start: span.start, end: span.end, setup: 0 }
    }
}

/// The start, end and copy of every operation of an instance, in its ticks.
///
/// It need not come from an order: each machine may take the jobs in a sequence of its own.
#[derive(Clone, Debug)]
pub struct Timetable<'a> {
    completions: Completions<'a>,
    /// By [`OperationId`].
    slots: Vec<Option<Slot>>,
    /// By copy, counted through all machines: its last operation.
    last: Vec<Option<OperationId>>,
    /// The moment of replanning: the instance's, or that which a schedule file states.
    pub(super) now: Option<Time>,
}

#[derive(Clone, Copy, Debug)]
struct Slot {
    start: Time,
    end: Time,
    /// The operation before it on its copy. A copy's first has itself.
    previous: OperationId,
    /// Counted from 1, which lets `None` take no room.
    copy: NonZero<u16>,
}

impl<'a> Timetable<'a> {
    /// One without operations, which [`push`](Self::push) then adds.
    pub(crate) fn empty(instance: &'a Instance, order: Vec<JobId>) -> Self {
        Self {
            completions: Completions { instance, order, by_job: vec![0; instance.jobs()] },
            slots: vec![None; instance.size().operations()],
            last: vec![None; instance.first_copy[instance.machines()]],
            now: instance.now(),
        }
    }

    /// Adds an operation behind the last one on its copy.
    #[inline]
    pub(crate) fn push(&mut self, id: OperationId, Placed { start, end, copy }: Placed) {
        let instance = self.instance();
        let (job, _, machine) = instance.operation_of(id);
        let last = &mut self.last[instance.first_copy[machine] + usize::from(copy)];
        let (previous, copy) =
            (last.replace(id).unwrap_or(id), NonZero::<u16>::MIN.saturating_add(copy));
        self.slots[id as usize] = Some(Slot { start, end, previous, copy });
        self.completions.by_job[job] = self.completions.by_job[job].max(end);
    }

    /// The instance that is scheduled.
    pub fn instance(&self) -> &'a Instance {
        self.completions.instance
    }

    #[doc(hidden)]
    pub fn completions(&self) -> &Completions<'a> {
        &self.completions
    }

    /// The moment of replanning, if there is one. What starts before it has begun.
    #[doc(hidden)]
    pub fn now(&self) -> Option<Time> {
        self.now
    }

    /// Each job once: as its order first names them or, without an order, as they start.
    pub fn jobs(&self) -> Vec<usize> {
        self.completions.jobs()
    }

    /// An operation, or `None` if the job skips the machine or lacks the level.
    pub fn operation(&self, job: usize, level: usize, machine: usize) -> Option<Operation> {
        self.instance().time(job, level, machine)?;
        self.at(self.instance().operation_id(job, level, machine))
    }

    /// The operations of one job, in the order of its route.
    pub fn route(&self, job: usize) -> impl DoubleEndedIterator<Item = Operation> {
        let instance = self.instance();
        let first = instance.operation_id(job, 0, 0);
        let ids = first..first + (instance.job_levels(job) * instance.machines()) as OperationId;
        ids.filter_map(|id| self.at(id))
    }

    /// Every operation: by [job](Self::jobs), then level, then machine.
    pub fn operations(&self) -> impl Iterator<Item = Operation> {
        self.jobs().into_iter().flat_map(|job| self.route(job))
    }

    /// The operation before this one on its copy.
    pub fn previous_on_copy(&self, it: &Operation) -> Option<Operation> {
        let id = self.instance().operation_id(it.job, it.level, it.machine);
        self.at(Some(self.slots[id as usize]?.previous).filter(|&previous| previous != id)?)
    }

    /// The operations of one copy, in the sequence in which it takes them.
    pub(super) fn on_copy(&self, machine: usize, copy: usize) -> Vec<Operation> {
        let last = self.last[self.instance().first_copy[machine] + copy].and_then(|id| self.at(id));
        let mut sequence: Vec<_> =
            std::iter::successors(last, |it| self.previous_on_copy(it)).collect();
        sequence.reverse();
        sequence
    }

    /// The end of a job's last operation.
    pub fn completion(&self, job: usize) -> Time {
        self.completions.by_job[job]
    }

    /// How long after its due date a job completes, or 0. If no job has one, all are due at 0.
    pub fn tardiness(&self, job: usize) -> Time {
        self.completions.tardiness(job)
    }

    /// The objective's value, in the input's unit.
    pub fn value(&self, objective: Objective) -> Decimal {
        self.completions.value(objective)
    }

    /// The critical path: operations, first to last, each of which waited for the one before, up
    /// to the completion of the job that costs most. Empty if no job costs anything.
    pub fn chain(&self, objective: Objective) -> Vec<Operation> {
        let criterion = self.completions.criterion(objective);
        let cost = |&job: &usize| criterion.cost([(job, self.completion(job))].into_iter());
        let worst = self.completions.order().max_by_key(cost).filter(|job| cost(job) > 0);
        let last = worst.and_then(|job| self.route(job).next_back());
        // Operations of time 0 at one moment may wait for each other in a circle.
        let mut seen = HashSet::new();
        let causes = std::iter::successors(last, |it| self.waited_for(it));
        let mut chain: Vec<_> =
            causes.take_while(|it| seen.insert((it.job, it.level, it.machine))).collect();
        chain.reverse();
        chain
    }

    /// The operation whose end let this one start, closed hours aside.
    fn waited_for(&self, it: &Operation) -> Option<Operation> {
        let instance = self.instance();
        let clock = instance.clock(it.machine, it.copy);
        let ids = instance.operation_id(it.job, 0, 0)
            ..instance.operation_id(it.job, it.level, it.machine);
        let (of_job, on_copy) = (ids.rev().find_map(|id| self.at(id)), self.previous_on_copy(it));
        let ready = of_job.map_or(0, |before| before.end + instance.transport(before.machine));
        let ready = ready.max(instance.release(it.job));
        let set_up = on_copy.map_or(0, |before| clock.work(before.end, it.setup).1);
        let from = ready.max(set_up).max(instance.now().unwrap_or(0).min(it.start));
        if clock.work(from, instance.times(it.job, it.level)[it.machine]).0 < it.start {
            return None;
        }
        of_job.filter(|_| ready == from).or(on_copy.filter(|_| set_up == from))
    }

    pub(super) fn at(&self, id: OperationId) -> Option<Operation> {
        let (instance, Slot { start, end, previous, copy }) =
            (self.instance(), self.slots[id as usize]?);
        let (job, level, machine) = instance.operation_of(id);
        let setup = if previous != id && instance.has_setups() {
            instance.setup(machine, instance.operation_of(previous).0, job)
        } else {
            0
        };
        Some(Operation {
            job,
            level,
            machine,
            copy: usize::from(copy.get() - 1),
            start,
            end,
            setup,
        })
    }
}
