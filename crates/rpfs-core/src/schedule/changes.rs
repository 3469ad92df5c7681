//! What a schedule changes in an earlier plan.

use std::collections::{HashMap, HashSet};

use crate::{Decimal, Plan, Timetable};

/// The differences between a schedule and an earlier plan.
///
/// A step is *changed* if it is in both, has not begun, and has another machine, or another such step
/// before it on its machine. Steps with the same start and end go by their jobs' names.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Changes {
    /// The changed steps, by machine and start.
    pub steps: Vec<Change>,
    /// How many steps with a machine are in both and have not begun.
    pub compared: usize,
    /// How many steps were not allowed to change.
    pub frozen: usize,
    /// By job: its completion in the earlier plan. Empty if that is only an order.
    pub completions: Vec<Option<Decimal>>,
    /// The jobs that only the earlier plan has.
    pub gone: Vec<String>,
}

/// A changed step.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The job's index.
    pub job: usize,
    /// The step's place in the route, from 0.
    pub step: usize,
    /// The machine that it was on, if that is another.
    pub was_on: Option<String>,
    /// The job whose step it now follows on its machine.
    pub follows: Option<usize>,
}

/// Where and when one plan has a step.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs)]
pub struct Booking<'a> {
    /// With its copy from 0, if it has several.
    pub machine: (&'a str, Option<usize>),
    pub start: Decimal,
    pub end: Decimal,
}

/// A step that is in both plans and has not begun.
#[allow(missing_docs)]
pub struct Rebooking<'a> {
    /// Its name and index.
    pub job: (&'a str, usize),
    pub step: usize,
    pub was: Booking<'a>,
    pub is: Booking<'a>,
}

impl Changes {
    /// Compares these steps.
    #[doc(hidden)]
    pub fn new(all: &[Rebooking], completions: Vec<Option<Decimal>>, gone: Vec<String>) -> Self {
        // Each step with the one before it on its machine, by machine and start.
        let sequences = |booking: for<'b> fn(&Rebooking<'b>) -> Booking<'b>| {
            let mut order: Vec<_> = (0..all.len()).collect();
            order.sort_unstable_by_key(|&it| (booking(&all[it]), all[it].job.0, all[it].step));
            let machine = |it: usize| booking(&all[it]).machine;
            let before = |at: usize| {
                order[..at].last().copied().filter(|&it| machine(it) == machine(order[at]))
            };
            Vec::from_iter((0..all.len()).map(|at| (order[at], before(at))))
        };
        let mut followed = sequences(|it| it.was);
        followed.sort_unstable();
        let steps = sequences(|it| it.is).into_iter().filter_map(|(index, before)| {
            let Rebooking { job, step, was, is } = all[index];
            let was_on = (was.machine != is.machine).then(|| match was.machine {
                (name, Some(copy)) => format!("{name} #{}", copy as u128 + 1),
                (name, None) => name.into(),
            });
            let is_changed = was_on.is_some() || before != followed[index].1;
            is_changed.then(|| Change {
                job: job.1,
                step,
                was_on,
                follows: before.map(|it| all[it].job.1),
            })
        });
        Self { steps: steps.collect(), compared: all.len(), frozen: 0, completions, gone }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_frozen(self, frozen: usize) -> Self {
        Self { frozen, ..self }
    }

    /// The number of changed steps.
    pub fn changed(&self) -> usize {
        self.steps.len()
    }
}

impl Plan {
    /// What `timetable` changes in the operations of this plan.
    pub(crate) fn changes_in_operations(&self, timetable: &Timetable) -> Changes {
        let instance = timetable.instance();
        let rows = self.operations.iter().map(|it| ((&*it.job, it.level, &*it.machine), it));
        let (rows, mut all): (HashMap<_, _>, _) = (rows.collect(), Vec::new());
        for job in (0..instance.jobs()).map(|job| (instance.job_name(job), job)) {
            for (step, it) in timetable.route(job.1).enumerate() {
                let (name, has_copies) =
                    (instance.machine_name(it.machine), instance.copies(it.machine) > 1);
                let is_open = instance.now().is_none_or(|now| it.start >= now);
                let Some(row) = rows.get(&(job.0, it.level, name)).filter(|_| is_open) else {
                    continue;
                };
                let booking = |copy, start, end| Booking {
                    machine: (name, (has_copies || copy > 0).then_some(copy)),
                    start,
                    end,
                };
                let was = booking(row.copy, row.start, row.end.unwrap_or(row.start));
                let is = booking(it.copy, instance.in_units(it.start), instance.in_units(it.end));
                all.push(Rebooking { job, step, was, is });
            }
        }
        let completion = |job| self.completions.get(instance.job_name(job)).copied();
        let jobs = if self.completions.is_empty() { 0 } else { instance.jobs() };
        let gone = self.dropped(instance).into_iter().map(String::from).collect();
        Changes {
            frozen: instance.frozen(),
            ..Changes::new(&all, (0..jobs).map(completion).collect(), gone)
        }
    }

    /// Without the operations of the jobs that the order of `other` does not name.
    pub(crate) fn narrowed_to(mut self, other: &Self) -> Self {
        let named: HashSet<_> = other.order.iter().collect();
        self.operations.retain(|it| named.contains(&it.job));
        Self { operations: self.operations, ..other.clone() }
    }
}
