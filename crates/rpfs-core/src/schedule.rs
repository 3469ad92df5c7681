//! When each operation runs under an order.

use crate::recurrence::Recurrence;
use crate::{Criterion, Decimal, Instance, Objective, Order, Time};

/// The earliest start and end of every operation under one order, in the instance's ticks.
#[derive(Clone, Debug)]
pub struct Schedule<'a> {
    instance: &'a Instance,
    order: Order,
    /// By job, then level, then machine.
    ends: Vec<Time>,
}

impl<'a> Schedule<'a> {
    /// Schedules `order`.
    ///
    /// # Panics
    /// If the order was made for an instance with another number of jobs.
    pub fn new(instance: &'a Instance, order: &Order) -> Self {
        assert_eq!(order.0.len(), instance.jobs(), "the order is for another instance");
        let mut ends = vec![0; instance.size().operations()];
        Recurrence::default().schedule(instance, &order.0, |job, level, machine, end| {
            ends[index(instance, job, level, machine)] = end;
        });
        Self { instance, order: order.clone(), ends }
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
        self.end(job, level, machine) - self.instance.times(job, level)[machine]
    }

    /// When an operation ends.
    pub fn end(&self, job: usize, level: usize, machine: usize) -> Time {
        self.ends[index(self.instance, job, level, machine)]
    }

    /// The end of a job's last operation.
    pub fn completion(&self, job: usize) -> Time {
        self.end(job, self.instance.levels() - 1, self.instance.machines() - 1)
    }

    /// How long after its [due date](Instance::effective_due) a job completes, or 0.
    pub fn tardiness(&self, job: usize) -> Time {
        (self.completion(job) - self.instance.effective_due(job)).max(0)
    }

    /// The objective's value, in the input's unit.
    pub fn value(&self, objective: Objective) -> Decimal {
        let criterion = Criterion::new(self.instance, objective);
        criterion.in_units(criterion.cost(self.order.jobs().map(|job| (job, self.completion(job)))))
    }
}

fn index(instance: &Instance, job: usize, level: usize, machine: usize) -> usize {
    assert!(level < instance.levels() && machine < instance.machines(), "no such operation");
    (job * instance.levels() + level) * instance.machines() + machine
}
