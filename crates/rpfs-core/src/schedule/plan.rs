//! An earlier plan, by names, so that it can meet an instance that has changed since.

use std::collections::{HashMap, HashSet};
use std::fmt;

use crate::{Decimal, Instance, Operation, Timetable};

/// An earlier plan: an order to [start from](crate::Plan::order_for), and the operations that
/// [replanning](Instance::replanned) keeps if they have begun.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Plan {
    pub(crate) order: Vec<String>,
    pub(crate) operations: Vec<PlanRow>,
    pub(crate) now: Option<Decimal>,
    /// By job name, as far as they are known.
    pub(crate) completions: HashMap<String, Decimal>,
}

/// One operation of a [`Plan`]. Its level and its copy count from 0, and its times are in the
/// input's unit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PlanRow {
    /// The job's name.
    pub job: String,
    /// The level.
    pub level: usize,
    /// The machine's name.
    pub machine: String,
    /// The copy of the machine.
    pub copy: usize,
    /// When it starts.
    pub start: Decimal,
    /// When it ends. Replanning does without.
    pub end: Option<Decimal>,
}

impl PlanRow {
    pub(crate) fn of(instance: &Instance, it: &Operation) -> Self {
        Self {
            job: instance.job_name(it.job).into(),
            level: it.level,
            machine: instance.machine_name(it.machine).into(),
            copy: it.copy,
            start: instance.in_units(it.start),
            end: Some(instance.in_units(it.end)),
        }
    }
}

impl fmt::Display for PlanRow {
    /// As in `job "A", level 1, on "Saw" from 3 to 5`. It counts from 1, as files do.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "job {:?}, level {}, on {:?}", self.job, self.level as u128 + 1, self.machine)?;
        if self.copy > 0 {
            write!(f, " (copy {})", self.copy as u128 + 1)?;
        }
        write!(f, " from {}", self.start)?;
        self.end.iter().try_for_each(|end| write!(f, " to {end}"))
    }
}

impl Plan {
    /// A plan that is only an order of job names, each named once or once for each level.
    pub fn new(order: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { order: order.into_iter().map(Into::into).collect(), ..Self::default() }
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
        self.operations.push(PlanRow { job, level, machine, copy, start, end: None });
        self
    }

    /// Gives the operation that was added last its end, which [`verify`](crate::verify) needs.
    #[must_use]
    pub fn until(mut self, end: impl Into<Decimal>) -> Self {
        let Some(last) = self.operations.last_mut() else { return self };
        let (job, end) = (last.job.clone(), *last.end.insert(end.into()));
        self.lasting_until(job, end)
    }

    /// Says that a job has work until `end`. The latest is its completion, which a new plan is
    /// compared with.
    #[must_use]
    #[doc(hidden)]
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

    /// A note on the start times of this plan that `timetable` does not keep, if there are any.
    #[doc(hidden)]
    pub fn lost_starts(&self, timetable: &Timetable) -> Option<String> {
        let instance = timetable.instance();
        let jobs: HashMap<_, _> =
            (0..instance.jobs()).map(|it| (instance.job_name(it), it)).collect();
        let machines: HashMap<_, _> =
            (0..instance.machines()).map(|it| (instance.machine_name(it), it)).collect();
        let moved = self.operations.iter().filter_map(|it| {
            let (job, machine) = (*jobs.get(&*it.job)?, *machines.get(&*it.machine)?);
            let start = timetable.operation(job, it.level, machine)?.start;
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
}
