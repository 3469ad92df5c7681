//! The checker: whether a timetable can be run.
//!
//! It shares no code with the placing rule, not even the arithmetic of working time, so that a
//! mistake in one shows up in the other. It only reads the instance's data.

pub(crate) mod fault;
mod hours;

use std::collections::HashSet;

use self::hours::WorkingHours;
use crate::{Fault, Instance, Operation, PlanRow, Rule, Time, Timetable};

/// Every breach of a [`Rule`] in a timetable.
pub fn faults(timetable: &Timetable) -> Vec<Fault> {
    let instance = timetable.instance();
    let mut checker = Checker { timetable, instance, faults: Vec::new() };
    (0..instance.jobs()).for_each(|job| checker.route(job));
    checker.past();

    // Most copies have the hours of the one before, and those may be long lists.
    let shifts = instance.shifts().iter().map(|it| (it.machine(), None));
    let special: HashSet<_> =
        shifts.chain(instance.down().iter().map(|it| (it.machine(), it.copy()))).collect();
    let mut shared = None;
    for machine in 0..instance.machines() {
        let (name, mut of_machine) = (Some(instance.machine_name(machine)), None);
        for copy in 0..instance.copies(machine) {
            let mut own = None;
            let hours =
                match (special.contains(&(name, Some(copy))), special.contains(&(name, None))) {
                    (true, _) => &mut own,
                    (false, true) => &mut of_machine,
                    (false, false) => &mut shared,
                };
            let hours = hours.get_or_insert_with(|| WorkingHours::new(instance, machine, copy));
            checker.copy(&timetable.on_copy(machine, copy), hours);
        }
    }
    checker.faults
}

struct Checker<'a> {
    timetable: &'a Timetable<'a>,
    instance: &'a Instance,
    faults: Vec<Fault>,
}

impl Checker<'_> {
    /// [`Rule::Route`], and that no operation is missing.
    fn route(&mut self, job: usize) {
        let (instance, release) = (self.instance, self.instance.release(job));
        let mut before: Option<Operation> = None;
        for level in 0..instance.job_levels(job) {
            for (machine, _) in instance.route(job, level) {
                let Some(it) = self.timetable.operation(job, level, machine) else {
                    let (job, machine) = (instance.job_name(job), instance.machine_name(machine));
                    let message =
                        format!("job {job:?}, level {}, on {machine:?} is missing", level + 1);
                    self.faults.push(Fault {
                        rule: Rule::Operations,
                        message,
                        operations: Vec::new(),
                    });
                    continue;
                };
                if it.start < release {
                    let cause =
                        format!("starts before its release at {}", instance.in_units(release));
                    self.report(Rule::Route, &[it], cause);
                }
                if let Some(before) = before.replace(it) {
                    self.follows(it, before);
                }
            }
        }
    }

    fn follows(&mut self, it: Operation, before: Operation) {
        let ready = before.end + self.instance.transport(before.machine);
        if it.start < ready {
            let (ready, row) = (self.instance.in_units(ready), PlanRow::of(self.instance, &before));
            let cause = format!("starts before the job is ready at {ready}, after {row}");
            self.report(Rule::Route, &[it, before], cause);
        }
    }

    /// [`Rule::Past`].
    fn past(&mut self) {
        let Some(past) = &self.instance.past else { return };
        let mut begun = HashSet::new();
        for &(id, kept) in &past.begun {
            let Some(it) = self.timetable.at(id) else { continue };
            begun.insert((it.job, it.level, it.machine));
            if (it.start, it.copy) != (kept.start, kept.copy.into()) {
                let start = self.instance.in_units(kept.start);
                self.report(
                    Rule::Past,
                    &[it],
                    format!("began at {start} on copy {}", kept.copy + 1),
                );
            }
        }
        for it in self.timetable.operations().filter(|it| it.start < past.now) {
            if !begun.contains(&(it.job, it.level, it.machine)) {
                let now = self.instance.in_units(past.now);
                self.report(Rule::Past, &[it], format!("had not begun at the replanning at {now}"));
            }
        }
    }

    /// [`Rule::WorkingTime`], [`Rule::Machines`] and [`Rule::Setups`], for the operations of one copy
    /// in the sequence in which it takes them.
    fn copy(&mut self, sequence: &[Operation], hours: &WorkingHours) {
        let mut ends_last: Option<Operation> = None;
        for (at, &it) in sequence.iter().enumerate() {
            self.working_time(it, hours);
            match ends_last {
                Some(busy) if it.start < busy.end => {
                    let cause = format!("overlaps {}", PlanRow::of(self.instance, &busy));
                    self.report(Rule::Machines, &[it, busy], cause);
                }
                Some(_) if self.is_setup_known(&sequence[..at], it) => {
                    self.setup(it, sequence[at - 1], hours);
                }
                _ => {}
            }
            ends_last = ends_last.filter(|busy| busy.end > it.end).or(Some(it));
        }
    }

    fn working_time(&mut self, it: Operation, hours: &WorkingHours) {
        let time = self.instance.times(it.job, it.level)[it.machine];
        let works_at = |moment: Time| hours.between(moment, moment + 1) == 1;
        let worked = hours.between(it.start, it.end);
        let cause = if it.end < it.start {
            "ends before it starts".into()
        } else if worked != time {
            let [worked, time] = [worked, time].map(|it| self.instance.in_units(it));
            format!("has {worked} of working time, and takes {time}")
        } else if time > 0 && !works_at(it.start) {
            "starts while the machine is closed or down".into()
        } else if it.start < it.end && !works_at(it.end - 1) {
            "ends later than its time is worked".into()
        } else {
            return;
        };
        self.report(Rule::WorkingTime, &[it], cause);
    }

    /// Jobs may have been taken out of the past, and its operations of time 0 at one moment may have
    /// come in any sequence. So it is not known which job those setups were made from.
    fn is_setup_known(&self, before: &[Operation], it: Operation) -> bool {
        let is_past = |it: &Operation| self.timetable.now.is_some_and(|now| it.start < now);
        let follows_a_tie = matches!(before, [.., a, b] if is_past(b) && a.start == b.end);
        !is_past(&it) && !follows_a_tie
    }

    fn setup(&mut self, it: Operation, before: Operation, hours: &WorkingHours) {
        let needed = self.instance.setup(it.machine, before.job, it.job);
        if needed > 0 && hours.between(before.end, it.start) < needed {
            let [needed, room] =
                [needed, hours.between(before.end, it.start)].map(|it| self.instance.in_units(it));
            let row = PlanRow::of(self.instance, &before);
            let cause = format!("needs a setup of {needed} after {row}, and has {room} for it");
            self.report(Rule::Setups, &[it, before], cause);
        }
    }

    fn report(&mut self, rule: Rule, operations: &[Operation], cause: String) {
        let rows = operations.iter().map(|it| PlanRow::of(self.instance, it)).collect();
        self.faults.push(Fault::new(rule, rows, cause));
    }
}
