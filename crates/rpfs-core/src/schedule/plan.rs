//! An earlier plan, by names, so that it can meet an instance that has changed since.

use std::collections::{HashMap, HashSet};

use crate::{Decimal, Instance, JobId, Order, Schedule};

/// An earlier plan: an order to [start from](crate::Plan::order_for), and the operations that
/// [replanning](Instance::replanned) keeps if they have begun.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Plan {
    order: Vec<String>,
    pub(crate) operations: Vec<Planned>,
    pub(crate) now: Option<Decimal>,
    /// By job name, as far as they are known.
    pub(crate) completions: HashMap<String, Decimal>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Planned {
    pub(crate) job: String,
    pub(crate) level: usize,
    pub(crate) machine: String,
    pub(crate) copy: usize,
    pub(crate) start: Decimal,
}

impl Plan {
    /// A plan that is only an order of job names, each named once or once for each level.
    pub fn new(order: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { order: order.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    /// The order and every operation of a schedule.
    pub fn of(schedule: &Schedule) -> Self {
        let instance = schedule.instance();
        let now = instance.now().map(|now| instance.in_units(now));
        let plan = Self { now, ..Self::new(schedule.order().names(instance)) };
        schedule.operations().fold(plan, |plan, it| {
            let (job, machine) = (instance.job_name(it.job), instance.machine_name(it.machine));
            plan.operation(job, it.level, machine, it.copy, instance.in_units(it.start))
                .lasting_until(job, instance.in_units(it.end))
        })
    }

    /// Adds an operation. Its level and its copy count from 0.
    #[must_use]
    pub fn operation(
        mut self,
        job: impl Into<String>,
        level: usize,
        machine: impl Into<String>,
        copy: usize,
        start: impl Into<Decimal>,
    ) -> Self {
        let (job, machine, start) = (job.into(), machine.into(), start.into());
        self.operations.push(Planned { job, level, machine, copy, start });
        self
    }

    /// Says that a job has work until `end`. The latest is its completion, which a new plan is
    /// compared with.
    #[must_use]
    pub fn lasting_until(mut self, job: impl Into<String>, end: impl Into<Decimal>) -> Self {
        let end = end.into();
        self.completions.entry(job.into()).and_modify(|it| *it = end.max(*it)).or_insert(end);
        self
    }

    /// Says that the plan was itself made by replanning at `now`.
    #[must_use]
    pub fn made_at(self, now: impl Into<Decimal>) -> Self {
        Self { now: Some(now.into()), ..self }
    }

    /// The plan's jobs that the instance lacks.
    pub fn dropped(&self, instance: &Instance) -> Vec<&str> {
        let mut seen: HashSet<_> = (0..instance.jobs()).map(|job| instance.job_name(job)).collect();
        self.order.iter().map(String::as_str).filter(|name| seen.insert(name)).collect()
    }

    /// The instance's jobs that the plan lacks.
    pub fn added(&self, instance: &Instance) -> Vec<usize> {
        let planned: HashSet<_> = self.order.iter().map(String::as_str).collect();
        (0..instance.jobs()).filter(|&job| !planned.contains(instance.job_name(job))).collect()
    }

    /// A note on the start times of this plan that `schedule` does not keep, if there are any.
    pub fn lost_starts(&self, schedule: &Schedule) -> Option<String> {
        let instance = schedule.instance();
        let jobs: HashMap<_, _> =
            (0..instance.jobs()).map(|it| (instance.job_name(it), it)).collect();
        let machines: HashMap<_, _> =
            (0..instance.machines()).map(|it| (instance.machine_name(it), it)).collect();
        let moved = self.operations.iter().filter_map(|it| {
            let (job, machine) = (*jobs.get(&*it.job)?, *machines.get(&*it.machine)?);
            let start = schedule.operation(job, it.level, machine)?.start;
            (instance.in_units(start) != it.start).then_some((it, start))
        });
        let moved: Vec<_> = moved.collect();
        let (first, start) = moved.iter().min_by_key(|(it, _)| it.start)?;
        let kept = match instance.now() {
            Some(_) => "from now on only the plan's order is kept",
            None => "only the plan's order is kept (--now keeps what has begun)",
        };
        Some(format!(
            "{kept}, and {} of its {} start times change: job {:?}, level {}, starts on {:?} at {}, \
             not {}",
            moved.len(),
            self.operations.len(),
            first.job,
            first.level + 1,
            first.machine,
            instance.show(*start),
            instance.calendar().show(first.start),
        ))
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

    /// Gives a number for a job's name and a level that rises as the plan takes the passes,
    /// whether or not today's instance interleaves as the plan does.
    pub(crate) fn sequence(&self) -> impl Fn(&str, usize) -> Option<usize> {
        let mut mentions: HashMap<&str, Vec<usize>> = HashMap::new();
        self.order.iter().zip(0..).for_each(|(job, at)| mentions.entry(job).or_default().push(at));
        let length = self.order.len();
        let is_by_level = mentions.len() == length;
        move |job, level| match mentions.get(job)? {
            only if is_by_level => level.checked_mul(length)?.checked_add(only[0]),
            each => each.get(level).copied(),
        }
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
