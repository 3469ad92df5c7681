//! From rows that were made anywhere to a timetable, and to the verdict on it.

use std::collections::{HashMap, HashSet};

use super::{check, ties};
use crate::instance::builder::invalid;
use crate::instance::past::Placed;
use crate::{
    Decimal, Fault, Instance, InstanceError, JobId, Objective, Operation, Plan, PlanRow, Rule,
    Time, Timetable, limits,
};

/// The furthest that a time may lie from 0, in ticks. Any two then have a difference.
const FURTHEST: Time = 4_000_000_000_000_000_000;

/// Whether a schedule can be run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// What the value measures.
    pub objective: Objective,
    /// The schedule's value in the input's unit, if it can be run.
    pub value: Option<Decimal>,
    /// Each breach of a rule.
    pub faults: Vec<Fault>,
}

impl Verdict {
    /// Whether no rule is broken.
    pub fn is_runnable(&self) -> bool {
        self.faults.is_empty()
    }
}

/// Holds the operations of `plan` against `instance`. They need not come from an order.
///
/// Times are rounded to three decimals. It fails if the plan is only an order, or lacks an end.
pub fn verify(
    instance: &Instance,
    plan: &Plan,
    objective: Objective,
) -> Result<Verdict, InstanceError> {
    with_timetable(instance, plan, |found| match found {
        Ok(it) => Verdict { objective, value: Some(it.value(objective)), faults: Vec::new() },
        Err(faults) => Verdict { objective, value: None, faults },
    })
}

/// As [`verify`], but hands `visit` the plan's timetable if it can be run, and else the faults.
///
/// If the plan has more decimals than `instance`, the timetable is of a copy with shorter ticks.
pub fn with_timetable<T>(
    instance: &Instance,
    plan: &Plan,
    visit: impl FnOnce(Result<Timetable, Vec<Fault>>) -> T,
) -> Result<T, InstanceError> {
    let mut spans = Vec::new();
    for row in &plan.operations {
        let end = row.end.ok_or_else(|| invalid(row.to_string(), "it has no end"))?;
        spans.push([row.start, end].map(rounded));
    }
    if spans.is_empty() {
        return Err(invalid("the plan".into(), "it has no operations; give a schedule"));
    }
    let is_whole =
        |decimals, time: &Decimal| Decimal::new(time.floor_units(decimals), decimals) == *time;
    let holds_all = |&decimals: &u32| spans.iter().flatten().all(|time| is_whole(decimals, time));
    let decimals =
        (instance.decimals()..limits::DECIMALS).find(holds_all).unwrap_or(limits::DECIMALS);
    let finer =
        (decimals > instance.decimals()).then(|| instance.with_decimals(decimals)).transpose()?;
    let instance = finer.as_ref().unwrap_or(instance);

    let ticks = |time: Decimal| {
        time.floor_units(decimals).clamp(Time::MIN.into(), Time::MAX.into()) as Time
    };
    let jobs: HashMap<_, _> = (0..instance.jobs()).map(|it| (instance.job_name(it), it)).collect();
    let machines: HashMap<_, _> =
        (0..instance.machines()).map(|it| (instance.machine_name(it), it)).collect();
    let (mut operations, mut faults) = (Vec::new(), Vec::new());
    for (row, [start, end]) in plan.operations.iter().zip(spans) {
        match (jobs.get(&*row.job), machines.get(&*row.machine)) {
            (Some(&job), Some(&machine)) => {
                operations.push(Operation::new(
                    (job, row.level, machine),
                    row.copy,
                    ticks(start)..ticks(end),
                ));
            }
            (job, _) => {
                let cause =
                    format!("names a {} that the instance lacks", job.map_or("job", |_| "machine"));
                faults.push(Fault::new(Rule::Operations, vec![row.clone()], cause));
            }
        }
    }
    let mut timetable = unchecked_timetable(instance, operations, &mut faults);
    timetable.now = timetable.now.max(plan.now.map(ticks));
    faults.extend(check::faults(&timetable));
    Ok(visit(if faults.is_empty() { Ok(timetable) } else { Err(faults) }))
}

/// Programs that compute in floating point write 0.3 as 0.30000000000000004 or 0.29999999999999993.
fn rounded(time: Decimal) -> Decimal {
    Decimal::new((time.floor_units(limits::DECIMALS + 1) + 5).div_euclid(10), limits::DECIMALS)
}

impl<'a> Timetable<'a> {
    /// The timetable of these operations, in any sequence, if it can be run.
    ///
    /// # Panics
    /// If an operation's job or machine is out of range.
    pub fn new(
        instance: &'a Instance,
        operations: impl IntoIterator<Item = Operation>,
    ) -> Result<Self, Vec<Fault>> {
        let mut faults = Vec::new();
        let timetable =
            unchecked_timetable(instance, operations.into_iter().collect(), &mut faults);
        faults.extend(check::faults(&timetable));
        if faults.is_empty() { Ok(timetable) } else { Err(faults) }
    }
}

/// Leaves out the operations that have no place in the instance, and adds a fault for each.
pub fn unchecked_timetable<'a>(
    instance: &'a Instance,
    mut operations: Vec<Operation>,
    faults: &mut Vec<Fault>,
) -> Timetable<'a> {
    let mut seen = HashSet::new();
    operations.retain(|it| {
        let cause = if instance.time(it.job, it.level, it.machine).is_none() {
            "is no operation of the instance".into()
        } else if it.copy >= instance.copies(it.machine) {
            format!(
                "is on a copy that the machine lacks, as it has {}",
                instance.copies(it.machine)
            )
        } else if [it.start, it.end].iter().any(|time| !(-FURTHEST..=FURTHEST).contains(time)) {
            "is past the limit of 4 x 10^18 steps of the last decimal".into()
        } else if !seen.insert((it.job, it.level, it.machine)) {
            "is listed more than once".into()
        } else {
            return true;
        };
        faults.push(Fault::new(Rule::Operations, vec![PlanRow::of(instance, it)], cause));
        false
    });

    let mut timetable = Timetable::empty(instance, by_start(instance, &operations));
    operations.sort_by_key(|it| (it.machine, it.copy, it.start, it.end));
    for sequence in operations.chunk_by_mut(|a, b| (a.machine, a.copy) == (b.machine, b.copy)) {
        ties::arrange(instance, sequence);
    }
    for Operation { job, level, machine, copy, start, end, .. } in operations {
        let placed = Placed { start, end, copy: copy as u16 };
        timetable.push(instance.operation_id(job, level, machine), placed);
    }
    timetable
}

/// What stands in for an order: the jobs, or their levels if those interleave, as they start.
fn by_start(instance: &Instance, operations: &[Operation]) -> Vec<JobId> {
    let mut starts: Vec<_> =
        (0..instance.jobs()).map(|job| vec![Time::MAX; instance.mentions(job)]).collect();
    for it in operations {
        if let Some(start) = starts[it.job].get_mut(it.level) {
            *start = it.start.min(*start);
        }
    }
    let with_job = |(starts, job): (Vec<Time>, JobId)| starts.into_iter().map(move |it| (it, job));
    let mut mentions: Vec<_> = starts.into_iter().zip(0..).flat_map(with_job).collect();
    mentions.sort_unstable();
    mentions.into_iter().map(|(_, job)| job).collect()
}
