//! The schedule of an order.

use std::sync::OnceLock;

use crate::order::placing::completions;
use crate::{
    Completions, Decimal, Instance, Objective, Operation, Order, Time, Timetable, open_part,
};

/// An order, and the [`Timetable`] that the placing rule makes of it.
#[derive(Clone, Debug)]
pub struct Schedule<'a> {
    order: Order,
    completions: Completions<'a>,
    /// Made once it is asked for: most callers want only the completions.
    timetable: OnceLock<Timetable<'a>>,
}

impl<'a> Schedule<'a> {
    /// Schedules `order`.
    ///
    /// # Panics
    /// If the order was made for an instance with other jobs or levels.
    pub fn new(instance: &'a Instance, order: &Order) -> Self {
        assert!(Order::new(instance, order.jobs()).is_ok(), "the order is for another instance");
        let by_job = completions(instance, &open_part(instance, &order.0), |_, _| {});
        let completions = Completions { instance, order: order.0.clone(), by_job };
        Self { order: order.clone(), completions, timetable: OnceLock::new() }
    }

    /// The instance that is scheduled.
    pub fn instance(&self) -> &'a Instance {
        self.completions.instance
    }

    /// The job order.
    pub fn order(&self) -> &Order {
        &self.order
    }

    /// The start, end and copy of every operation.
    pub fn timetable(&self) -> &Timetable<'a> {
        self.timetable.get_or_init(|| {
            let instance = self.instance();
            let mut timetable = Timetable::empty(instance, self.order.0.clone());
            let mut push = |id, placed| timetable.push(id, placed);
            instance.past.iter().flat_map(|past| &past.begun).for_each(|&(id, it)| push(id, it));
            completions(instance, &open_part(instance, &self.order.0), push);
            timetable
        })
    }

    #[doc(hidden)]
    pub fn completions(&self) -> &Completions<'a> {
        &self.completions
    }

    /// [`Timetable::operation`].
    pub fn operation(&self, job: usize, level: usize, machine: usize) -> Option<Operation> {
        self.timetable().operation(job, level, machine)
    }

    /// Each job once, where the order first names it.
    pub fn jobs(&self) -> Vec<usize> {
        self.completions.jobs()
    }

    /// [`Timetable::operations`].
    pub fn operations(&self) -> impl Iterator<Item = Operation> {
        self.timetable().operations()
    }

    /// [`Timetable::previous_on_copy`].
    pub fn previous_on_copy(&self, it: &Operation) -> Option<Operation> {
        self.timetable().previous_on_copy(it)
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
        self.completions.by_job[job]
    }

    /// [`Timetable::tardiness`].
    pub fn tardiness(&self, job: usize) -> Time {
        self.completions.tardiness(job)
    }

    /// The objective's value, in the input's unit.
    pub fn value(&self, objective: Objective) -> Decimal {
        self.completions.value(objective)
    }

    /// [`Timetable::chain`].
    pub fn chain(&self, objective: Objective) -> Vec<Operation> {
        self.timetable().chain(objective)
    }
}
