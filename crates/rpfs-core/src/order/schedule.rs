//! When each operation runs under an order.

use std::sync::OnceLock;

use crate::open_part;
use crate::order::placing::{Cause, OperationId, Placed, completions};
use crate::{Criterion, Decimal, Instance, Objective, Order, Time};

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

/// The start, end and copy of every operation under one order, in the instance's ticks.
#[derive(Clone, Debug)]
pub struct Schedule<'a> {
    instance: &'a Instance,
    order: Order,
    /// By [`OperationId`], once any is asked for: most callers want only the completions.
    placed: OnceLock<Vec<Placed>>,
    /// By job.
    completions: Vec<Time>,
}

impl<'a> Schedule<'a> {
    /// Schedules `order`.
    ///
    /// # Panics
    /// If the order was made for an instance with other jobs or levels.
    pub fn new(instance: &'a Instance, order: &Order) -> Self {
        assert!(Order::new(instance, order.jobs()).is_ok(), "the order is for another instance");
        let completions = completions(instance, &open_part(instance, &order.0), |_, _| {});
        Self { instance, order: order.clone(), placed: OnceLock::new(), completions }
    }

    /// The instance that is scheduled.
    pub fn instance(&self) -> &'a Instance {
        self.instance
    }

    /// The job order.
    pub fn order(&self) -> &Order {
        &self.order
    }

    /// An operation, or `None` if the job skips the machine or lacks the level.
    pub fn operation(&self, job: usize, level: usize, machine: usize) -> Option<Operation> {
        let exists = self.instance.time(job, level, machine).is_some();
        exists.then(|| self.at(self.instance.operation_id(job, level, machine)))
    }

    /// Each job once, in the order of its first mention.
    pub fn jobs(&self) -> Vec<usize> {
        let mut seen = vec![false; self.instance.jobs()];
        self.order.jobs().filter(|&job| !std::mem::replace(&mut seen[job], true)).collect()
    }

    /// Every operation: by [job](Self::jobs), then level, then machine.
    pub fn operations(&self) -> impl Iterator<Item = Operation> {
        let instance = self.instance;
        let levels = move |job| (0..instance.job_levels(job)).map(move |level| (job, level));
        self.jobs().into_iter().flat_map(levels).flat_map(move |(job, level)| {
            let machines = instance.route(job, level).map(|(machine, _)| machine);
            machines.map(move |machine| self.at(instance.operation_id(job, level, machine)))
        })
    }

    /// The operation before this one on its copy.
    pub fn previous_on_copy(&self, it: &Operation) -> Option<Operation> {
        let id = self.instance.operation_id(it.job, it.level, it.machine);
        let previous = self.placed(id).previous;
        (previous != id).then(|| self.at(previous))
    }

    /// When an operation starts.
    ///
    /// # Panics
    /// If the job has no such [operation](Self::operation).
    pub fn start(&self, job: usize, level: usize, machine: usize) -> Time {
        self.operation(job, level, machine).expect("no such operation").start
    }

    /// When an operation ends.
    ///
    /// # Panics
    /// If the job has no such [operation](Self::operation).
    pub fn end(&self, job: usize, level: usize, machine: usize) -> Time {
        self.operation(job, level, machine).expect("no such operation").end
    }

    /// The end of a job's last operation.
    pub fn completion(&self, job: usize) -> Time {
        self.completions[job]
    }

    /// How long after its [due date](Instance::effective_due) a job completes, or 0.
    pub fn tardiness(&self, job: usize) -> Time {
        (self.completion(job) - self.instance.effective_due(job)).max(0)
    }

    /// The objective's value, in the input's unit.
    pub fn value(&self, objective: Objective) -> Decimal {
        let criterion = Criterion::new(self.instance, objective);
        criterion.in_units(criterion.cost(self.completions.iter().copied().enumerate()))
    }

    /// The chain of causes: operations, first to last, each of which waited for the one before,
    /// up to the completion of the job that costs most. Empty if no job costs anything.
    pub fn chain(&self, objective: Objective) -> Vec<Operation> {
        let criterion = Criterion::new(self.instance, objective);
        let cost = |&job: &usize| criterion.cost([(job, self.completion(job))].into_iter());
        let worst = self.order.jobs().max_by_key(cost).filter(|job| cost(job) > 0);
        let last = worst.map(|job| self.last_of_level(job, self.instance.job_levels(job) - 1));
        let causes = std::iter::successors(last, |&id| match self.placed(id).cause {
            Cause::Nothing => None,
            Cause::Job => Some(self.previous_of_job(id)),
            Cause::Machine => Some(self.placed(id).previous),
        });
        let mut chain: Vec<_> = causes.map(|id| self.at(id)).collect();
        chain.reverse();
        chain
    }

    fn placed(&self, id: OperationId) -> Placed {
        let all = self.placed.get_or_init(|| {
            let instance = self.instance;
            let mut placed = vec![Placed::default(); instance.size().operations()];
            let mut keep = |id: OperationId, it| placed[id as usize] = it;
            instance.past.iter().flat_map(|past| &past.begun).for_each(|&(id, it)| keep(id, it));
            completions(instance, &open_part(instance, &self.order.0), keep);
            placed
        });
        all[id as usize]
    }

    fn last_of_level(&self, job: usize, level: usize) -> OperationId {
        self.instance.operation_id(job, level, self.instance.last_machine(job, level))
    }

    fn previous_of_job(&self, id: OperationId) -> OperationId {
        let (job, level, machine) = self.instance.operation_of(id);
        match self.instance.route(job, level).rfind(|&(before, _)| before < machine) {
            Some((before, _)) => self.instance.operation_id(job, level, before),
            None => self.last_of_level(job, level - 1),
        }
    }

    fn at(&self, id: OperationId) -> Operation {
        let (job, level, machine) = self.instance.operation_of(id);
        let Placed { start, end, previous, copy, .. } = self.placed(id);
        let setup = if previous != id && self.instance.has_setups() {
            self.instance.setup(machine, self.instance.operation_of(previous).0, job)
        } else {
            0
        };
        Operation { job, level, machine, copy: copy.into(), start, end, setup }
    }
}
