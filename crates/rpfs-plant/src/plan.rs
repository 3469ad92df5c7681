//! An earlier plan by names, with what the floor has written into it.

use std::collections::{HashMap, HashSet};

use rpfs_core::{Booking, Changes, Decimal, Rebooking, Time};

use crate::check::{by_name, thousandths};
use crate::plant::{Plant, Source, in_units};
use crate::timetable::{Operation, Row, Slot, Timetable};

/// An earlier plan of a plant or a shop, which can meet a plant that has changed since.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plan {
    #[doc(hidden)]
    pub rows: Vec<PlanRow>,
    /// The moment from which it plans, unless that is the start.
    #[doc(hidden)]
    pub now: Option<Decimal>,
    /// Each job with its completion, where the file lists those.
    #[doc(hidden)]
    pub completions: Vec<(String, Decimal)>,
    /// What was typed into it since it was made, at most one for each row.
    #[doc(hidden)]
    pub reports: Vec<Report>,
}

/// A step of a [`Plan`].
#[derive(Clone, Debug, PartialEq)]
pub struct PlanRow {
    /// In a shop's plan, its machine is a station.
    pub row: Row,
    /// In a shop's plan: the machine's place in that station, from 0.
    pub copy: Option<usize>,
    /// The routing's own number for it.
    pub number: Option<String>,
    /// If it had begun: how that was known.
    pub source: Option<Source>,
    /// If it was running: the working time that it still needed.
    pub left: Option<Decimal>,
}

/// What somebody has typed into a plan about one step.
#[derive(Clone, Debug, Default, PartialEq)]
#[allow(missing_docs)]
pub struct Report {
    /// Where it stands in the file.
    pub place: String,
    /// The index of the plan's row.
    pub row: usize,
    /// Unless they are the plan's.
    pub machine: Option<String>,
    pub operator: Option<String>,
    pub started: Option<Moment>,
    pub finished: Option<Moment>,
    pub left: Option<Decimal>,
    /// The plan's end as somebody has changed it, which may lie ahead.
    pub end: Option<Decimal>,
}

/// A moment as people report it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Moment {
    /// A time of the plant.
    At(Decimal),
    /// The seconds from midnight, on the latest day that it can be.
    OfDay(i64),
    /// A tick: as the plan has it, or else now.
    AsPlanned,
}

impl Plan {
    /// The plan that a timetable's files hold.
    pub fn of(timetable: &Timetable) -> Self {
        let plant = timetable.plant();
        let row = |Operation { row, number, left, source, .. }| PlanRow {
            row,
            copy: None,
            number: number.map(Into::into),
            source,
            left,
        };
        Self {
            rows: timetable.operations().map(row).collect(),
            now: (plant.now != 0).then(|| plant.now()),
            completions: timetable
                .jobs()
                .iter()
                .map(|it| (it.name.into(), it.completion))
                .collect(),
            reports: Vec::new(),
        }
    }

    /// Whether it has all that was typed into `other`, or into a plan that `other` was made from.
    pub fn has_the_reports_of(&self, other: &Self) -> bool {
        fn typed(plan: &Plan) -> impl Iterator<Item = (&str, usize)> {
            let carried = plan.rows.iter().filter(|it| it.source == Some(Source::Typed));
            let rows = carried.chain(plan.reports.iter().map(|it| &plan.rows[it.row]));
            rows.map(|it| (&*it.row.job, it.row.step))
        }
        let steps = |it: &Report| (it.row, it.started, it.finished, it.left);
        let is_here = |it: &Report| self.reports.iter().any(|own| steps(own) == steps(it));
        let own: HashSet<_> = typed(self).collect();
        other.reports.iter().all(is_here) && typed(other).all(|it| own.contains(&it))
    }

    /// Its rows with the names and the steps that `plant` has for them, for [`verify`](crate::verify).
    pub fn rows_for(&self, plant: &Plant) -> Vec<Row> {
        let named = |(it, slot): (&PlanRow, Option<Slot>)| match slot {
            Some(slot) if it.copy.is_some() && slot.machine.is_some() => slot.row(plant),
            _ => it.row.clone(),
        };
        self.rows.iter().zip(self.slots(plant)).map(named).collect()
    }

    /// By row: its slot, if the plant has its step. A machine or an operator that is gone is `None`.
    pub(crate) fn slots(&self, plant: &Plant) -> Vec<Option<Slot>> {
        let (jobs, machines) = (by_name(plant.job_names()), by_name(plant.machine_names()));
        let operators = by_name(plant.operator_names());
        let mut copies: HashMap<&str, Vec<usize>> = HashMap::new();
        for (index, it) in plant.machines.iter().enumerate() {
            copies.entry(&plant.stations[it.station].name).or_default().push(index);
        }
        let numbers = &plant.details.step_numbers;
        let slot = |PlanRow { row, copy, number, .. }: &PlanRow| {
            let mut steps = plant.jobs[*jobs.get(&*row.job)?].steps.clone();
            let at_its_place = steps.clone().nth(row.step.wrapping_sub(1));
            // A routing may have gained or lost a step since.
            let step = match number.as_ref().filter(|_| !numbers.is_empty()) {
                Some(number) => {
                    let has_it = |&step: &usize| *numbers[step] == **number;
                    at_its_place.filter(has_it).or_else(|| steps.find(has_it))?
                }
                None => at_its_place?,
            };
            let machine = row.machine.as_deref().and_then(|name| match copy {
                Some(copy) => copies.get(name)?.get(*copy),
                None => machines.get(name),
            });
            let operator = row.operator.as_deref().and_then(|it| operators.get(it)).copied();
            let (start, end) = (thousandths(row.start)?, thousandths(row.end)?);
            Some(Slot { step, machine: machine.copied(), operator, start, end })
        };
        self.rows.iter().map(slot).collect()
    }

    /// The slots of its steps that have not begun in `plant`.
    #[doc(hidden)]
    pub fn open_slots(&self, plant: &Plant) -> Vec<Slot> {
        let is_open = |it: &Slot| it.step >= plant.jobs[plant.steps[it.step].job].first_open;
        self.slots(plant).into_iter().flatten().filter(is_open).collect()
    }

    /// By job of `plant`: when the plan has it complete.
    #[doc(hidden)]
    pub fn completions_in(&self, plant: &Plant) -> Vec<Option<Time>> {
        let (mut all, jobs) = (vec![None; plant.jobs.len()], by_name(plant.job_names()));
        let mut slots: Vec<_> = self.slots(plant).into_iter().flatten().collect();
        slots.sort_by_key(|it| it.step);
        let mut is_whole = vec![false; plant.jobs.len()];
        for slot in slots {
            let step = &plant.steps[slot.step];
            all[step.job] = Some(slot.end + step.wait);
            is_whole[step.job] = slot.step + 1 == plant.jobs[step.job].steps.end;
        }
        for (name, completion) in &self.completions {
            if let Some(&job) = jobs.get(&**name).filter(|&&it| !is_whole[it]) {
                all[job] = thousandths(*completion);
            }
        }
        all
    }

    /// When it has a job complete, by its own word.
    pub(crate) fn completion_of(&self, job: &str) -> Option<Decimal> {
        let listed = self.completions.iter().find(|it| it.0 == job).map(|it| it.1);
        listed
            .or_else(|| self.rows.iter().filter(|it| it.row.job == job).map(|it| it.row.end).max())
    }

    /// The plan's jobs that the plant lacks.
    pub fn dropped(&self, plant: &Plant) -> Vec<&str> {
        let mut seen: HashSet<_> = by_name(plant.job_names()).into_keys().collect();
        let listed = self.completions.iter().map(|it| &*it.0);
        let names: Vec<&str> = listed.chain(self.rows.iter().map(|it| &*it.row.job)).collect();
        let is_new: Vec<_> = names.iter().map(|&it| seen.insert(it)).collect();
        names.into_iter().zip(is_new).filter_map(|(name, is_new)| is_new.then_some(name)).collect()
    }

    /// What `timetable` changes in this plan.
    pub fn changes(&self, timetable: &Timetable) -> Changes {
        let plant = timetable.plant();
        let mut planned = vec![None; plant.steps.len()];
        for (it, slot) in self.rows.iter().zip(self.slots(plant)) {
            slot.into_iter().for_each(|slot| planned[slot.step] = Some((it, slot)));
        }
        let booking = |machine, slot: &Slot| Booking {
            machine,
            start: in_units(slot.start),
            end: in_units(slot.end),
        };
        let named = |machine: usize| (&*plant.machines[machine].name, None);
        let both = timetable.slots.iter().filter_map(|slot| {
            let ((it, earlier), job) = (planned[slot.step]?, plant.steps[slot.step].job);
            let was_on = earlier.machine.map(named).or(it
                .row
                .machine
                .as_deref()
                .map(|name| (name, it.copy)));
            Some(Rebooking {
                job: (&plant.jobs[job].name, job),
                step: slot.step - plant.jobs[job].steps.start,
                was: booking(was_on?, &earlier),
                is: booking(named(slot.machine?), slot),
            })
        });
        let completions = self.completions_in(plant).into_iter().map(|it| it.map(in_units));
        let gone = self.dropped(plant).into_iter().map(String::from);
        Changes::new(&Vec::from_iter(both), completions.collect(), gone.collect())
    }
}
