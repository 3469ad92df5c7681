//! A schedule in the one form that summaries, charts and lists take.

pub(crate) mod causes;
mod plant;
mod shop;

use std::collections::HashMap;
use std::ops::Range;

use rpfs_core::{Calendar, Decimal, Detail, Outcome, Time};

use crate::scale::short;

/// A schedule with all that people are shown of it. Times are in ticks.
pub struct View<'a> {
    pub(crate) outcome: Outcome<'a>,
    /// A tick is the input's unit over ten to this power.
    pub(crate) decimals: u32,
    /// As in `size 8x8x4`.
    pub(crate) size: String,
    pub(crate) now: Option<Time>,
    pub(crate) jobs: Vec<Job<'a>>,
    /// Each job once, as the order first names them.
    pub(crate) listed: Vec<usize>,
    pub(crate) stations: Vec<Station<'a>>,
    /// By station.
    pub(crate) lanes: Vec<Lane<'a>>,
    pub(crate) shifts: Vec<Shift>,
    pub(crate) down: Vec<Down<'a>>,
    pub(crate) operation_count: usize,
    /// The most levels of a job. A plant has none.
    pub(crate) levels: usize,
    pub(crate) has_setups: bool,
    pub(crate) interleaves: bool,
    /// Whether there is an earlier plan that says when its jobs completed.
    pub(crate) has_earlier_plan: bool,
    pub(crate) source: Box<dyn Source + 'a>,
}

/// What is too large to copy, or has no end.
pub(crate) trait Source {
    /// The operations of one job, in the order of its route.
    fn route(&self, job: usize) -> Vec<Operation>;

    /// A lane's working time from some fixed moment up to `until`.
    fn working_time(&self, lane: &Lane, until: Time) -> Time;

    /// The intervals from time 0 in which a lane does not work, in rising order.
    fn pauses(&self, lane: &Lane) -> Box<dyn Iterator<Item = (Time, Time)> + '_>;

    /// The critical path, first to last: each operation's job and step.
    fn chain(&self) -> Vec<(usize, usize)>;

    /// When a job is ready for the operation at this place of its `route`.
    fn arrival(&self, route: &[Operation], at: usize) -> Time;

    /// The jobs that must complete before this one begins.
    fn must_follow(&self, _job: usize) -> &[usize] {
        &[]
    }

    /// What people call a job's step: its number in the routing, or else its place from 1.
    fn number(&self, _job: usize, step: usize) -> String {
        (step + 1).to_string()
    }

    /// The stations of a job's steps that are done, though nobody knows when.
    fn unlisted_visits(&self, _job: usize) -> Vec<usize> {
        Vec::new()
    }

    /// The routings' further columns.
    fn step_details(&self) -> &[Detail] {
        &[]
    }

    /// Where those have the value of a job's step.
    fn detail_row(&self, _job: usize, _step: usize) -> usize {
        0
    }

    /// The name and the family of a job's step.
    fn labels(&self, _job: usize, _step: usize) -> [Option<&str>; 2] {
        [None; 2]
    }
}

pub(crate) struct Job<'a> {
    pub(crate) name: &'a str,
    pub(crate) due: Option<Time>,
    pub(crate) release: Time,
    pub(crate) weight: Decimal,
    pub(crate) start: Time,
    pub(crate) completion: Time,
    /// Its completion in the earlier plan, in the input's unit.
    pub(crate) earlier: Option<Decimal>,
}

/// Machines that share a list and a load.
pub(crate) struct Station<'a> {
    pub(crate) name: &'a str,
    pub(crate) lanes: Range<usize>,
    pub(crate) kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Machines,
    /// Work that needs no machine, in as many lanes as keep its bars apart.
    Outside,
    /// One operator, whose work is also on a machine's lane.
    Operator,
}

/// A row of the chart: one machine of a station.
pub(crate) struct Lane<'a> {
    /// Unless its station's name and its number do.
    pub(crate) name: Option<&'a str>,
    pub(crate) station: usize,
    /// Its place in the station, from 0.
    pub(crate) copy: usize,
    /// Its index among the view's shifts.
    pub(crate) shift: Option<usize>,
}

/// Working hours, in the input's unit.
pub(crate) struct Shift {
    pub(crate) period: Decimal,
    pub(crate) open: Vec<(Decimal, Decimal)>,
    /// Further work, in rising order.
    pub(crate) overtime: Vec<(Decimal, Decimal)>,
}

/// An interval, in the input's unit, in which these lanes stand still.
pub(crate) struct Down<'a> {
    pub(crate) lanes: Range<usize>,
    pub(crate) interval: (Decimal, Decimal),
    /// Whether it was stated for one machine, and not for a station or the shop.
    pub(crate) is_of_one: bool,
    pub(crate) reason: Option<&'a str>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Operation {
    pub(crate) job: usize,
    /// Its place in the job's route, from 0.
    pub(crate) step: usize,
    pub(crate) level: usize,
    pub(crate) lane: usize,
    /// Its operator's lane. On that lane, it is its machine's.
    pub(crate) partner: Option<usize>,
    /// Its place among the steps of its run, and their number.
    pub(crate) share: (usize, usize),
    pub(crate) start: Time,
    pub(crate) end: Time,
    /// The working time between those.
    pub(crate) work: Time,
    /// The working time that its lane needs before it.
    pub(crate) setup: Time,
}

impl<'a> View<'a> {
    /// What is known about the schedule.
    pub fn outcome(&self) -> &Outcome<'a> {
        &self.outcome
    }

    /// Takes the jobs' earlier completions from the outcome's changes, if those have any.
    fn with_earlier_completions(mut self) -> Self {
        if let Some(changes) = self.outcome.changes.filter(|it| !it.completions.is_empty()) {
            self.jobs.iter_mut().zip(&changes.completions).for_each(|(job, &it)| job.earlier = it);
            self.has_earlier_plan = true;
        }
        self
    }

    /// By limit that is missed: its job, and its step from 0 unless it is a deadline.
    pub(crate) fn overrun_steps(&self) -> Vec<(usize, Option<usize>)> {
        let overruns = &self.outcome.overruns;
        let names = self.jobs.iter().map(|it| it.name).filter(|_| !overruns.is_empty());
        let jobs: HashMap<_, _> = names.zip(0..).collect();
        overruns.iter().map(|it| (jobs[it.job], it.step.map(|step| step - 1))).collect()
    }

    pub(crate) fn calendar(&self) -> Calendar {
        self.outcome.calendar
    }

    pub(crate) fn in_units(&self, time: Time) -> Decimal {
        Decimal::new(time.into(), self.decimals)
    }

    /// A moment's date if there are dates, else its number.
    pub(crate) fn show(&self, time: Time) -> String {
        self.calendar().show(self.in_units(time))
    }

    pub(crate) fn has_due_dates(&self) -> bool {
        self.jobs.iter().any(|job| job.due.is_some())
    }

    /// By [job](Self::listed), and then along its route.
    pub(crate) fn operations(&self) -> impl Iterator<Item = Operation> {
        self.listed.iter().flat_map(|&job| self.source.route(job))
    }

    pub(crate) fn working_time(&self, lane: usize, until: Time) -> Time {
        self.source.working_time(&self.lanes[lane], until)
    }

    /// As [`operations`](Self::operations), and each that has an operator once more on that lane.
    pub(crate) fn on_all_lanes(&self) -> impl Iterator<Item = Operation> {
        self.operations().flat_map(|it| [Some(it), it.with_operator()]).flatten()
    }

    pub(crate) fn is_a_plant(&self) -> bool {
        self.levels == 0
    }

    pub(crate) fn is_operator(&self, lane: usize) -> bool {
        self.stations[self.lanes[lane].station].kind == Kind::Operator
    }

    /// Work outside has lanes only to keep its bars apart.
    pub(crate) fn has_a_queue(&self, lane: usize) -> bool {
        self.stations[self.lanes[lane].station].kind != Kind::Outside
    }

    /// A lane's name, with its station's in at most `length` characters.
    pub(crate) fn lane_name(&self, lane: usize, length: usize) -> String {
        let (Lane { name, station, copy, .. }, short) = (&self.lanes[lane], |it| short(it, length));
        let station = &self.stations[*station];
        match name {
            Some(name) => short(name),
            None if station.lanes.len() > 1 => format!("{} #{}", short(station.name), copy + 1),
            None => short(station.name),
        }
    }
}

impl Operation {
    /// The same on its operator's lane.
    pub(crate) fn with_operator(self) -> Option<Self> {
        Some(Self { lane: self.partner?, partner: Some(self.lane), setup: 0, ..self })
    }
}

impl Job<'_> {
    /// How long before its due date it completes, if it has one. Late is negative.
    pub(crate) fn slack(&self) -> Option<Time> {
        Some(self.due? - self.completion)
    }

    pub(crate) fn is_late(&self) -> bool {
        self.slack().is_some_and(|slack| slack < 0)
    }
}
