//! When each operation runs under an order.

use crate::placing::{Cause, Floor, OperationId, Placed};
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
    /// When it starts.
    pub start: Time,
    /// When it ends.
    pub end: Time,
}

/// The earliest start and end of every operation under one order, in the instance's ticks.
#[derive(Clone, Debug)]
pub struct Schedule<'a> {
    instance: &'a Instance,
    order: Order,
    /// By [`OperationId`].
    placed: Vec<Placed>,
    /// By job.
    completions: Vec<Time>,
}

impl<'a> Schedule<'a> {
    /// Schedules `order`.
    ///
    /// # Panics
    /// If the order was made for an instance with another number of jobs.
    pub fn new(instance: &'a Instance, order: &Order) -> Self {
        assert_eq!(order.0.len(), instance.jobs(), "the order is for another instance");
        let mut placed = vec![Placed::default(); instance.size().operations()];
        let mut floor = Floor::new(instance);
        floor.place_order(&order.0, |operation, it| placed[operation as usize] = it);
        Self { instance, order: order.clone(), placed, completions: floor.done }
    }

    /// The instance that is scheduled.
    pub fn instance(&self) -> &'a Instance {
        self.instance
    }

    /// The job order.
    pub fn order(&self) -> &Order {
        &self.order
    }

    /// When an operation starts.
    pub fn start(&self, job: usize, level: usize, machine: usize) -> Time {
        self.placed[self.instance.operation_id(job, level, machine) as usize].start
    }

    /// When an operation ends.
    pub fn end(&self, job: usize, level: usize, machine: usize) -> Time {
        self.placed[self.instance.operation_id(job, level, machine) as usize].end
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
        let (level, machine) = (self.instance.levels() - 1, self.instance.machines() - 1);
        let last = worst.map(|job| self.instance.operation_id(job, level, machine));
        let causes = std::iter::successors(last, |&id| match self.placed[id as usize].cause {
            Cause::Nothing => None,
            Cause::Job => Some(id - 1),
            Cause::Machine => Some(self.placed[id as usize].previous),
        });
        let mut chain: Vec<_> = causes.map(|id| self.at(id)).collect();
        chain.reverse();
        chain
    }

    fn at(&self, id: OperationId) -> Operation {
        let (job, level, machine) = self.instance.operation_of(id);
        let Placed { start, end, .. } = self.placed[id as usize];
        Operation { job, level, machine, start, end }
    }
}
