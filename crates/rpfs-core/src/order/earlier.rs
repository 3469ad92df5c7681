//! From a schedule to a plan by names, and from such a plan back to an order.

use std::collections::{HashMap, HashSet};

use crate::{Changes, Instance, JobId, Order, Plan, PlanRow, Schedule, Timetable};

impl Plan {
    /// The order and every operation of a schedule.
    pub fn of(schedule: &Schedule) -> Self {
        let instance = schedule.instance();
        let now = instance.now().map(|now| instance.in_units(now));
        let plan = Self { now, ..Self::new(schedule.order().names(instance)) };
        schedule.operations().fold(plan, |plan, it| {
            let (job, machine) = (instance.job_name(it.job), instance.machine_name(it.machine));
            plan.operation(job, it.level, machine, it.copy, instance.in_units(it.start))
                .until(instance.in_units(it.end))
        })
    }

    /// The plan's order as one of `instance`: jobs that it lacks are dropped, and new ones come last.
    ///
    /// If the instance interleaves, an order that names each job once is taken level by level. If
    /// it does not, a job's first mention is its place.
    pub fn order_for(&self, instance: &Instance) -> Order {
        let (mut kept, new) = self.split(instance);
        kept.extend(new);
        Order(kept)
    }

    /// What `timetable` changes in this plan. One that is only an order is placed in today's instance.
    pub fn changes(&self, timetable: &Timetable) -> Changes {
        if !self.operations.is_empty() {
            return self.changes_in_operations(timetable);
        }
        let order = self.order_for(timetable.instance());
        let placed = Self::of(&Schedule::new(timetable.instance(), &order));
        placed.narrowed_to(self).changes_in_operations(timetable)
    }

    /// Its operations.
    #[doc(hidden)]
    pub fn rows(&self) -> &[PlanRow] {
        &self.operations
    }

    /// The mentions that the plan has, and those that it lacks.
    pub(crate) fn split(&self, instance: &Instance) -> (Vec<JobId>, Vec<JobId>) {
        let jobs = 0..instance.jobs();
        let index: HashMap<_, _> = jobs.clone().map(|job| (instance.job_name(job), job)).collect();
        let named = self.order.iter().filter_map(|name| index.get(name.as_str()).copied());
        let is_by_level = self.order.iter().collect::<HashSet<_>>().len() == self.order.len();
        let rounds = if is_by_level && instance.interleaves() { instance.levels() } else { 1 };

        let mut lacking: Vec<_> = jobs.clone().map(|job| instance.mentions(job)).collect();
        let mut kept = Vec::new();
        for job in std::iter::repeat_n(named, rounds).flatten() {
            if lacking[job] > 0 {
                lacking[job] -= 1;
                kept.push(job as JobId);
            }
        }
        (kept, jobs.flat_map(|job| std::iter::repeat_n(job as JobId, lacking[job])).collect())
    }
}
