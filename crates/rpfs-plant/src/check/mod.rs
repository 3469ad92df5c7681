//! The checker: whether a plant's schedule can be run. It shares no code with the search.

mod hours;

use std::collections::HashMap;
use std::fmt;

use rpfs_core::{Decimal, Rule, Time};

use self::hours::worked_by;
use crate::hours::Hours;
use crate::plant::{HORIZON, Plant, in_units};
use crate::timetable::{Row, Slot, Timetable};

/// One breach of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The rule.
    pub rule: Rule,
    /// What is wrong, with the steps and their times. The wording may change.
    pub message: String,
    /// The steps that are involved. One that is missing has no row.
    pub operations: Vec<Row>,
}

impl Fault {
    /// `cause` goes on from the first row.
    fn new(rule: Rule, operations: Vec<Row>, cause: impl fmt::Display) -> Self {
        Self { rule, message: format!("{} {cause}", operations[0]), operations }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.rule.name(), self.message)
    }
}

/// The timetable of these rows, if it can be run. Times are rounded to three decimals.
///
/// Rows of steps that have begun are passed over, since the plant has the facts.
pub fn verify<'a>(plant: &'a Plant, rows: &[Row]) -> Result<Timetable<'a>, Vec<Fault>> {
    let jobs = by_name(plant.job_names());
    let machines = by_name(plant.machine_names());
    let operators = by_name(plant.operator_names());
    let mut seen = vec![false; plant.steps.len()];
    let mut locate = |row: &Row| {
        let job = &plant.jobs[*jobs.get(&*row.job).ok_or("names a job that the plant lacks")?];
        let step = row.step.checked_sub(1).and_then(|it| job.steps.clone().nth(it));
        let step = step.ok_or("is no step of the job's route")?;
        if step < job.first_open {
            return Ok(None);
        }
        let machine = row
            .machine
            .as_deref()
            .map(|it| machines.get(it).ok_or("names a machine that the plant lacks"));
        let operator = row
            .operator
            .as_deref()
            .map(|it| operators.get(it).ok_or("names an operator that the plant lacks"));
        let (machine, operator) = (machine.transpose()?.copied(), operator.transpose()?.copied());
        let [start, end] =
            [row.start, row.end].map(|it| thousandths(it).ok_or("is past the limit of 4 x 10^15"));
        let slot = Slot { step, machine, operator, start: start?, end: end? };
        if std::mem::replace(&mut seen[step], true) {
            Err("is listed more than once")
        } else {
            Ok(Some(slot))
        }
    };
    let (mut slots, mut faults) = (Vec::new(), Vec::new());
    for row in rows {
        match locate(row) {
            Ok(slot) => slots.extend(slot),
            Err(cause) => faults.push(Fault::new(Rule::Operations, vec![row.clone()], cause)),
        }
    }
    let timetable = Timetable::new(plant, slots);
    faults.extend(self::faults(&timetable));
    if faults.is_empty() { Ok(timetable) } else { Err(faults) }
}

pub(crate) fn by_name<'a>(names: impl Iterator<Item = &'a str>) -> HashMap<&'a str, usize> {
    // A table's cells lose the spaces at their ends.
    let names: Vec<_> = names.zip(0..).collect();
    names.iter().map(|&(name, index)| (name.trim(), index)).chain(names.iter().copied()).collect()
}

pub(crate) fn thousandths(time: Decimal) -> Option<Time> {
    let rounded = (time.floor_units(4) + 5).div_euclid(10);
    (rounded.abs() <= HORIZON.into()).then_some(rounded as Time)
}

/// Every breach of a rule.
pub fn faults(timetable: &Timetable) -> Vec<Fault> {
    let plant = timetable.plant;
    let mut checker = Checker { plant, timetable, faults: Vec::new() };
    for step in plant.open_steps().filter(|&it| timetable.ends[it].is_none()) {
        let message = format!("{} is missing", plant.place_of(step));
        checker.faults.push(Fault { rule: Rule::Operations, message, operations: Vec::new() });
    }
    let mut on_machine = vec![Vec::new(); plant.machines.len()];
    let mut runs: Vec<&[Slot]> = Vec::new();
    for slot in &timetable.slots {
        checker.route(slot);
        checker.resources(slot);
        match slot.machine {
            Some(machine) => on_machine[machine].push(*slot),
            None => runs.push(std::slice::from_ref(slot)),
        }
    }
    for ((machine, slots), reported) in on_machine.iter().enumerate().zip(plant.latest_reports()) {
        let is_oven = plant.machines[machine].capacity.is_some();
        let share_a_run =
            |a: &Slot, b: &Slot| is_oven && (a.start, a.end) == (b.start, b.end) && a.start < a.end;
        let first = runs.len();
        runs.extend(slots.chunk_by(share_a_run));
        checker.machine(machine, &runs[first..], reported);
    }
    runs.sort_by_key(|run| (run[0].start, run[0].end));
    for run in &runs {
        checker.oven(run);
        checker.working_time(run);
    }
    checker.operators(&runs);
    checker.faults
}

struct Checker<'a> {
    plant: &'a Plant,
    timetable: &'a Timetable<'a>,
    faults: Vec<Fault>,
}

impl Checker<'_> {
    /// Rule 1.
    fn route(&mut self, slot: &Slot) {
        let Self { plant, timetable, .. } = *self;
        let step = &plant.steps[slot.step];
        let job = &plant.jobs[step.job];
        let mut no_sooner_than = |time: Option<Time>, what: &dyn fmt::Display| {
            if let Some(time) = time.filter(|&time| slot.start < time) {
                self.report(
                    Rule::Route,
                    &[*slot],
                    format!("starts before {what}, at {}", in_units(time)),
                );
            }
        };
        no_sooner_than(Some(plant.now), &"now");
        no_sooner_than(step.fixed, &"its fixed start");
        if slot.step > job.steps.start {
            let ready =
                timetable.ends[slot.step - 1].map(|end| end + plant.steps[slot.step - 1].wait);
            return no_sooner_than(ready, &"the job is ready after its previous step");
        }
        no_sooner_than(Some(job.release), &"its release");
        for &other in &job.after {
            let name = &*plant.jobs[other].name;
            no_sooner_than(
                Some(timetable.completion(other)),
                &format_args!("job {name:?} completes"),
            );
        }
    }

    /// That the machine and the operator are ones that can do the step.
    fn resources(&mut self, slot: &Slot) {
        let step = &self.plant.steps[slot.step];
        if self.time(slot).is_none() {
            let cause = if slot.machine.is_some() {
                "is on a machine that cannot do it"
            } else {
                "needs a machine"
            };
            self.report(Rule::Operations, &[*slot], cause);
        }
        let cause = match (step.skill, slot.operator) {
            (Some(_), None) => "needs an operator",
            (Some(skill), Some(it))
                if !self.plant.skills[skill as usize].operators.contains(&it) =>
            {
                "has an operator without its skill"
            }
            (None, Some(_)) => "has an operator, and needs none",
            _ => return,
        };
        self.report(Rule::Operators, &[*slot], cause);
    }

    fn time(&self, slot: &Slot) -> Option<Time> {
        self.plant.steps[slot.step]
            .alternatives
            .iter()
            .find(|it| it.machine() == slot.machine)
            .map(|it| it.time)
    }

    /// Rule 2.
    fn working_time(&mut self, run: &[Slot]) {
        let Some(Some(time)) = run.iter().map(|it| self.time(it)).max() else { return };
        let Slot { machine, operator, start, end, .. } = run[0];
        let of_machine = machine.map(|it| &self.plant.machines[it].hours);
        let hours: Vec<&Hours> = of_machine
            .into_iter()
            .chain(operator.map(|it| &self.plant.operators[it].hours))
            .collect();
        let cause = if time > 0 && worked_by(&hours, start, 1, start + 1).is_none() {
            "starts outside the working hours".into()
        } else if worked_by(&hours, start, time, end) != Some(end) {
            format!("does not end when its time of {} is worked", in_units(time))
        } else if end - start > time && run.iter().any(|it| !self.plant.steps[it.step].may_pause) {
            "pauses, and may not".into()
        } else {
            return;
        };
        self.report(Rule::WorkingTime, run, cause);
    }

    /// Rules 3 and 5. `reported` is the machine's latest step that has begun, with its end.
    fn machine(&mut self, machine: usize, runs: &[&[Slot]], reported: Option<(Time, usize)>) {
        let (plant, mut latest) = (self.plant, reported);
        let mut before = None;
        for it in runs.iter().map(|run| run[0]) {
            if let Some((free, step)) = latest {
                let involved: Vec<_> = [it].into_iter().chain(before).collect();
                let setup =
                    plant.setup(machine, plant.steps[step].family, plant.steps[it.step].family);
                let other =
                    || format!("{}, which ends at {}", plant.place_of(step), in_units(free));
                if it.start < free {
                    self.report(Rule::Machines, &involved, format!("overlaps {}", other()));
                } else if worked_by(&[&plant.machines[machine].hours], free, setup, it.start)
                    .is_none()
                {
                    let cause = format!("needs a setup of {} after {}", in_units(setup), other());
                    self.report(Rule::Setups, &involved, cause);
                }
            }
            if latest.is_none_or(|(free, _)| free <= it.end) {
                (latest, before) = (Some((it.end, it.step)), Some(it));
            }
        }
    }

    /// Rule 4.
    fn oven(&mut self, run: &[Slot]) {
        let Some(capacity) = run[0].machine.and_then(|it| self.plant.machines[it].capacity) else {
            return;
        };
        let steps = &self.plant.steps;
        let size = run.iter().map(|it| steps[it.step].size).sum::<i64>();
        let cause = if size > capacity {
            format!(
                "is in a run of size {}, over the capacity of {}",
                in_units(size),
                in_units(capacity)
            )
        } else if run.iter().any(|it| steps[it.step].family != steps[run[0].step].family) {
            "shares its run with another family".into()
        } else if run.iter().any(|it| it.operator != run[0].operator) {
            "shares its run with a step that has another operator".into()
        } else {
            return;
        };
        self.report(Rule::Ovens, run, cause);
    }

    /// Rule 6, for runs in the order of time.
    fn operators(&mut self, runs: &[&[Slot]]) {
        let plant = self.plant;
        // By operator: the end of the step that ends last so far, that step, and its slot.
        let mut busy = vec![None; plant.operators.len()];
        let mut occupy = |operator: usize, with: (Time, usize, Option<Slot>)| {
            let before = busy[operator];
            busy[operator] =
                before.filter(|it: &(Time, usize, Option<Slot>)| it.0 > with.0).or(Some(with));
            before
        };
        for (step, actual) in
            plant.steps.iter().enumerate().filter_map(|(at, it)| Some((at, it.actual.as_ref()?)))
        {
            actual.operator.into_iter().for_each(|it| _ = occupy(it, (actual.end, step, None)));
        }
        for it in runs.iter().map(|run| run[0]) {
            let before =
                it.operator.and_then(|operator| occupy(operator, (it.end, it.step, Some(it))));
            if let Some((end, step, slot)) = before.filter(|before| it.start < before.0) {
                let cause = format!(
                    "has an operator who is at {} until {}",
                    plant.place_of(step),
                    in_units(end)
                );
                self.report(Rule::Operators, &Vec::from_iter([it].into_iter().chain(slot)), cause);
            }
        }
    }

    fn report(&mut self, rule: Rule, slots: &[Slot], cause: impl fmt::Display) {
        self.faults.push(Fault::new(
            rule,
            slots.iter().map(|it| it.row(self.plant)).collect(),
            cause,
        ));
    }
}
