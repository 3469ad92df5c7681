//! A plant that has been checked. Everything is by index, and times and sizes are in thousandths.
#![allow(missing_docs)]

use std::ops::{Deref, Range};
use std::sync::Arc;

use rpfs_core::{Calendar, Criterion, Decimal, Objective, Time, limits};

use crate::Details;
use crate::hours::{Hours, Together};
use crate::overlaps::Overlaps;
use crate::statement::{self, Name, Statement};

/// No schedule that is made or checked goes past this time.
pub const HORIZON: Time = 4_000_000_000_000_000_000;

/// A shop in which each job has a route of its own, and each machine an order of its own.
#[derive(Clone, Debug)]
pub struct Plant(pub(crate) Data);

/// The other crates of rpfs read the data, and nobody can change it.
#[doc(hidden)]
impl Deref for Plant {
    type Target = Data;

    fn deref(&self) -> &Data {
        &self.0
    }
}

#[derive(Clone, Debug)]
pub struct Data {
    pub(crate) name: String,
    pub(crate) calendar: Calendar,
    pub now: Time,
    /// Every time is a multiple of this.
    pub grain: Time,
    pub machines: Vec<Machine>,
    pub operators: Vec<Operator>,
    pub stations: Vec<Station>,
    pub skills: Vec<Skill>,
    /// Those that setups name come first.
    pub families: Vec<Name>,
    pub jobs: Vec<Job>,
    /// Each job after all that it must follow.
    pub job_order: Vec<usize>,
    /// By job, and then along its route.
    pub steps: Vec<Step>,
    /// The shifts, machines and operators as they were stated, without setups and jobs.
    pub stated: Statement<usize>,
    /// What was stated to no effect.
    pub warnings: Vec<String>,
    pub details: Details,
    pub(crate) overlaps: Overlaps,
}

#[derive(Clone, Debug)]
pub struct Machine {
    pub name: Name,
    pub station: usize,
    /// Only an oven has one.
    pub capacity: Option<i64>,
    pub hours: Hours,
}

#[derive(Clone, Debug)]
pub struct Operator {
    pub name: Name,
    pub hours: Hours,
}

#[derive(Clone, Debug)]
pub struct Station {
    pub name: Name,
    /// By the family before: each family after with its time, sorted.
    pub setups: Vec<Vec<(u32, Time)>>,
}

#[derive(Clone, Debug)]
pub struct Skill {
    pub name: Name,
    /// Those who have it, in rising order.
    pub operators: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Job {
    pub name: Name,
    pub due: Option<Time>,
    pub release: Time,
    pub weight: i64,
    pub size: i64,
    pub deadline: Option<Time>,
    pub after: Vec<usize>,
    pub steps: Range<usize>,
    /// Its first step that has not begun, or the end of `steps`.
    pub first_open: usize,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub job: usize,
    pub name: Option<Name>,
    /// Steps with the same ones share them. Work outside has one, without a machine.
    pub alternatives: Arc<[Alternative]>,
    pub family: Option<u32>,
    pub skill: Option<u32>,
    pub size: i64,
    pub wait: Time,
    pub within: Option<Time>,
    pub fixed: Option<Time>,
    pub may_pause: bool,
    /// Whether the shifts allow it on each of its machines with each operator who has its skill.
    pub suits_all_shifts: bool,
    pub actual: Option<Box<Actual>>,
}

/// A machine that can do a step, and the time that it takes there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Alternative {
    pub machine: Option<u16>,
    pub time: Time,
}

/// What the floor has reported of a step.
#[derive(Clone, Debug)]
pub struct Actual {
    pub machine: Option<usize>,
    pub operator: Option<usize>,
    pub start: Option<Time>,
    /// For a step that is running, when what is left of it will have been worked.
    pub end: Time,
    pub source: Source,
    pub(crate) stated: statement::Actual,
}

/// How it is known that a step has begun.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// An instance has reported it.
    Instance,
    /// It was typed into a plan.
    Typed,
    /// A plan was taken to have been kept.
    Assumed,
}

impl Source {
    /// As a schedule file has it.
    pub fn name(self) -> &'static str {
        ["instance", "typed", "assumed"][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        [Self::Instance, Self::Typed, Self::Assumed].into_iter().find(|it| it.name() == name)
    }
}

impl Plant {
    /// The plant's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The unit of the times and the date of time 0, as far as they are known.
    pub fn calendar(&self) -> Calendar {
        self.calendar
    }

    /// The moment before which nothing starts.
    pub fn now(&self) -> Decimal {
        in_units(self.now)
    }

    /// The names of its jobs.
    pub fn job_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.jobs.iter().map(|it| &*it.name)
    }

    /// The names of its machines.
    pub fn machine_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.machines.iter().map(|it| &*it.name)
    }

    /// The names of its operators.
    pub fn operator_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.operators.iter().map(|it| &*it.name)
    }

    /// The number of steps in all routes.
    pub fn step_count(&self) -> usize {
        self.steps.len()
    }

    /// Whether any job has a due date.
    pub fn has_due_dates(&self) -> bool {
        self.jobs.iter().any(|job| job.due.is_some())
    }

    /// The one that its workbook sets, or else Tmax if there are due dates, or else the makespan.
    pub fn default_objective(&self) -> Objective {
        let usual = if self.has_due_dates() { Objective::Tmax } else { Objective::Makespan };
        self.details.objective.unwrap_or(usual)
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_details(self, details: Details) -> Self {
        Self(Data { details, ..self.0 })
    }
}

impl Data {
    /// As in `12 steps, 4 machines, 2 operators`.
    pub fn size(&self) -> String {
        let operators = (!self.operators.is_empty()).then_some((self.operators.len(), "operator"));
        let counts = [(self.steps.len(), "step"), (self.machines.len(), "machine")];
        let phrase = |(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        counts.into_iter().chain(operators).map(phrase).collect::<Vec<_>>().join(", ")
    }

    pub fn criterion(&self, objective: Objective) -> Criterion {
        let (due, weights): (Vec<_>, Vec<_>) =
            self.jobs.iter().map(|it| (it.due, it.weight)).unzip();
        let decimals = limits::DECIMALS;
        Criterion::of_jobs(objective, (&due, decimals), (&weights, decimals), HORIZON)
    }

    /// A machine's setup between steps of two families.
    pub fn setup(&self, machine: usize, from: Option<u32>, to: Option<u32>) -> Time {
        let setups = &self.stations[self.machines[machine].station].setups;
        let Some((row, to)) = from.and_then(|it| setups.get(it as usize)).zip(to) else { return 0 };
        row.binary_search_by_key(&to, |it| it.0).map_or(0, |at| row[at].1)
    }

    pub fn hours(&self, machine: Option<usize>, operator: Option<usize>) -> Together<'_, Hours> {
        let both = [
            machine.map(|it| &self.machines[it].hours),
            operator.map(|it| &self.operators[it].hours),
        ];
        Together(both.map(|it| it.filter(|it| !it.always_work())))
    }

    /// A step's alternatives, without the ovens that it is too large for.
    pub fn fitting<'a>(&'a self, step: &'a Step) -> impl Iterator<Item = Alternative> + Clone {
        let capacity = |it: &Alternative| self.machines[it.machine()?].capacity;
        step.alternatives
            .iter()
            .copied()
            .filter(move |it| capacity(it).is_none_or(|it| step.size <= it))
    }

    /// Each operator who has a step's skill, or just `None` if it needs none.
    pub fn operators_for(&self, step: &Step) -> impl Iterator<Item = Option<usize>> + Clone {
        let skilled = step.skill.map_or(&[][..], |it| &self.skills[it as usize].operators);
        skilled.iter().copied().map(Some).chain(step.skill.is_none().then_some(None))
    }

    /// The steps that have not begun.
    pub fn open_steps(&self) -> impl Iterator<Item = usize> {
        self.jobs.iter().flat_map(Job::open)
    }

    /// By machine: its latest reported step, and when that ends.
    pub fn latest_reports(&self) -> Vec<Option<(Time, usize)>> {
        let mut latest = vec![None; self.machines.len()];
        for (index, step) in self.steps.iter().enumerate() {
            if let Some(&Actual { machine: Some(machine), end, start, .. }) = step.actual.as_deref()
            {
                latest[machine] = latest[machine].max(Some((end, start, index)));
            }
        }
        latest.into_iter().map(|it| it.map(|(end, _, step)| (end, step))).collect()
    }

    /// A step's time on a machine, less what it has worked from `start` until `now`, and at least 0.
    pub fn time_left(
        &self,
        step: usize,
        machine: Option<usize>,
        operator: Option<usize>,
        start: Time,
        now: Time,
    ) -> Time {
        let all = &self.steps[step].alternatives;
        let time = all.iter().find(|it| it.machine() == machine).unwrap_or(&all[0]).time;
        time - self.hours(machine, operator).worked(start, now, time)
    }

    /// The routing's own number for a step, or else its place in the route, from 1.
    pub fn step_number(&self, step: usize) -> String {
        let place = || (step - self.jobs[self.steps[step].job].steps.start + 1).to_string();
        self.details.step_numbers.get(step).map_or_else(place, |it| it.to_string())
    }

    /// As in `WO-7 step 30`, for people.
    pub fn title_of(&self, step: usize) -> String {
        format!("{} step {}", &*self.jobs[self.steps[step].job].name, self.step_number(step))
    }

    /// As in `job "A", step 2`.
    pub fn place_of(&self, step: usize) -> String {
        let job = &self.jobs[self.steps[step].job];
        format!("job {:?}, step {}", &*job.name, step - job.steps.start + 1)
    }
}

impl Job {
    /// Its steps that have not begun.
    pub fn open(&self) -> Range<usize> {
        self.first_open..self.steps.end
    }
}

impl Alternative {
    pub fn machine(&self) -> Option<usize> {
        self.machine.map(usize::from)
    }
}

pub fn in_units(time: impl Into<i128>) -> Decimal {
    Decimal::new(time.into(), limits::DECIMALS)
}
