//! A plant laid out for the search: flat arrays, small indices, and tables in place of lookups.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use rpfs_core::Time;
use rpfs_plant::Plant;
use rpfs_plant::hours::{Hours, Together};
use rpfs_plant::plant::HORIZON;

use crate::clock::Clock;
use crate::placing::{Run, State};

/// No family, no skill, no clock or no run.
pub(crate) const NONE: u32 = u32::MAX;
/// No operator.
pub(crate) const NOBODY: u16 = u16::MAX;
/// The most stretches in one clock's table, and in all together.
const MOST_STRETCHES: [usize; 2] = [1024, 1 << 20];
/// The most entries in the tables of setups. Past that they are looked up in the plant.
const MOST_SETUPS: usize = 1 << 24;

pub(crate) struct Model<'a> {
    pub(crate) plant: &'a Plant,
    /// As the plant numbers them, with those that have begun.
    pub(crate) steps: Vec<Step>,
    alternatives: Vec<Alternative>,
    /// The plant's, and then one for work outside, which is never busy.
    pub(crate) machines: Vec<Machine>,
    /// By skill.
    pub(crate) crews: Vec<Vec<Crew>>,
    /// By operator.
    operator_clocks: Vec<u32>,
    clocks: Vec<Clock<'a>>,
    /// By station with setups, then the family before, then the one after.
    setups: Vec<Time>,
    /// The families that setups name. One more row and column of zeros is for all others.
    setup_families: u32,
    /// By job: those that must follow it and have not begun.
    pub(crate) followers: Vec<Vec<usize>>,
    /// The jobs that have a deadline, each with that.
    pub(crate) deadlines: Vec<(usize, Time)>,
    /// As the reports leave it.
    pub(crate) at_first: State,
    pub(crate) open_steps: usize,
    /// The mean of those steps' least times, and at least a grain.
    pub(crate) mean_time: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub(crate) job: u32,
    alternatives: Range<u32>,
    pub(crate) family: u32,
    pub(crate) skill: u32,
    /// It needs no operator, and its machines always work and have no setups and no capacity.
    pub(crate) is_plain: bool,
    /// It is plain, has at most two machines, and follows no other job. `pair` has those machines, or
    /// its only one twice.
    pub(crate) is_simple: bool,
    pub(crate) pair: [(u16, Time); 2],
    pub(crate) has_oven: bool,
    /// All its machines have the same hours.
    pub(crate) has_one_clock: bool,
    pub(crate) suits_all_shifts: bool,
    pub(crate) may_pause: bool,
    /// It is the first of a job that follows others.
    pub(crate) follows_jobs: bool,
    /// The next step has a `within`.
    pub(crate) feeds_a_limit: bool,
    /// Starting it later can help to keep a `within`.
    pub(crate) may_be_put_off: bool,
    /// By now, its job's release and its fixed start.
    pub(crate) earliest: Time,
    pub(crate) wait: Time,
    /// How long it may queue once its job is ready, or else the horizon.
    pub(crate) slack: Time,
    /// Its fixed start, or else the horizon.
    pub(crate) fixed: Time,
    pub(crate) size: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Alternative {
    pub(crate) machine: u16,
    pub(crate) time: Time,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Machine {
    pub(crate) clock: u32,
    /// Where a [`State`] has its last run, if it has setups or a capacity.
    pub(crate) run: u32,
    pub(crate) station: u32,
    /// Where its setups begin in the table, if it has any.
    setups: u32,
    /// 0 unless it is an oven.
    pub(crate) capacity: i64,
}

/// The operators of one skill who have the same hours, those with the fewest skills first.
pub(crate) struct Crew {
    pub(crate) clock: u32,
    pub(crate) operators: Vec<u16>,
}

impl<'a> Model<'a> {
    pub(crate) fn new(plant: &'a Plant) -> Self {
        let (machines, operators, steps, alternatives, crews, setups, followers) =
            Default::default();
        let deadlines =
            plant.jobs.iter().enumerate().filter_map(|(job, it)| Some((job, it.deadline?)));
        let mut model = Self {
            plant,
            steps,
            alternatives,
            machines,
            crews,
            setups,
            followers,
            operator_clocks: operators,
            clocks: Vec::new(),
            setup_families: 0,
            deadlines: deadlines.collect(),
            at_first: State::default(),
            open_steps: plant.open_steps().count(),
            mean_time: 0.0,
        };
        model.add_resources();
        model.add_setups();
        model.add_steps();
        model.add_the_past();
        model
    }

    fn add_resources(&mut self) {
        let plant = self.plant;
        let (mut numbers, mut distinct) = (HashMap::new(), Vec::new());
        let mut clock = |hours: &'a Hours| match hours.always_work() {
            true => NONE,
            false => *numbers.entry(hours).or_insert_with(|| {
                distinct.push(hours);
                distinct.len() as u32 - 1
            }),
        };
        let outside = Machine { clock: NONE, run: NONE, station: NONE, setups: NONE, capacity: 0 };
        for it in &plant.machines {
            let (clock, station, capacity) =
                (clock(&it.hours), it.station as u32, it.capacity.unwrap_or(0));
            self.machines.push(Machine { clock, station, capacity, ..outside });
        }
        self.machines.push(outside);
        self.operator_clocks = plant.operators.iter().map(|it| clock(&it.hours)).collect();
        let count = MOST_STRETCHES[0]
            .min(MOST_STRETCHES[1] / distinct.len().max(1))
            .min(4 * self.open_steps + 64);
        self.clocks = distinct.into_iter().map(|it| Clock::new(it, plant.now, count)).collect();

        let mut skills = vec![0; plant.operators.len()];
        plant.skills.iter().flat_map(|it| &it.operators).for_each(|&it| skills[it] += 1);
        for skill in &plant.skills {
            let mut operators: Vec<_> = skill.operators.iter().map(|&it| it as u16).collect();
            let clock = |&operator: &u16| self.operator_clocks[usize::from(operator)];
            operators.sort_by_key(|it| (clock(it), skills[usize::from(*it)]));
            let crews = operators.chunk_by(|a, b| clock(a) == clock(b));
            self.crews.push(
                crews.map(|it| Crew { clock: clock(&it[0]), operators: it.into() }).collect(),
            );
        }
    }

    fn add_setups(&mut self) {
        let stations = &self.plant.stations;
        let rows = stations.iter().flat_map(|it| it.setups.iter().zip(0..));
        let named = rows.filter_map(|(row, from): (_, u32)| Some(from.max(row.last()?.0) + 1));
        self.setup_families = named.max().unwrap_or(0);
        let side = self.setup_families as usize + 1;
        let is_tabled =
            stations.iter().filter(|it| !it.setups.is_empty()).count() * side * side <= MOST_SETUPS;
        let mut firsts = vec![NONE; stations.len()];
        for (station, first) in
            stations.iter().zip(&mut firsts).filter(|it| !it.0.setups.is_empty())
        {
            let begins = self.setups.len();
            *first = begins as u32;
            if is_tabled {
                self.setups.resize(begins + side * side, 0);
                for (from, row) in station.setups.iter().enumerate() {
                    row.iter().for_each(|&(to, time)| {
                        self.setups[begins + from * side + to as usize] = time
                    });
                }
            }
        }
        for machine in self.machines.iter_mut().filter(|it| it.station != NONE) {
            machine.setups = firsts[machine.station as usize];
            if machine.setups != NONE || machine.capacity > 0 {
                machine.run = self.at_first.runs.len() as u32;
                self.at_first.runs.push(Run::of_family(NONE));
            }
        }
    }

    fn add_steps(&mut self) {
        let (plant, outside) = (self.plant, self.outside());
        let mut known = HashMap::new();
        for (index, it) in plant.steps.iter().enumerate() {
            let job = &plant.jobs[it.job];
            let fitting = || plant.fitting(it);
            let alternatives = known
                .entry((Arc::as_ptr(&it.alternatives), fitting().count()))
                .or_insert_with(|| {
                    let first = self.alternatives.len() as u32;
                    self.alternatives.extend(fitting().map(|it| Alternative {
                        machine: it.machine().map_or(outside, |it| it as u16),
                        time: it.time,
                    }));
                    first..self.alternatives.len() as u32
                });
            let own = &self.alternatives[alternatives.start as usize..alternatives.end as usize];
            let machines = || own.iter().map(|it| self.machine(it.machine));
            let is_first = index == job.steps.start;
            let next = plant.steps[index + 1..job.steps.end].first();
            let is_plain =
                it.skill.is_none() && machines().all(|it| it.clock == NONE && it.run == NONE);
            let follows_jobs = is_first && !job.after.is_empty();
            let ends = [own.first(), own.last()]
                .map(|it| it.map_or((outside, 0), |it| (it.machine, it.time)));
            self.steps.push(Step {
                job: it.job as u32,
                alternatives: alternatives.clone(),
                family: it.family.unwrap_or(NONE),
                skill: it.skill.unwrap_or(NONE),
                is_plain,
                is_simple: is_plain && own.len() <= 2 && !follows_jobs && ends[0].0 != outside,
                pair: ends,
                has_oven: machines().any(|it| it.capacity > 0),
                has_one_clock: machines().all(|it| it.clock == self.machine(own[0].machine).clock),
                suits_all_shifts: it.suits_all_shifts,
                may_pause: it.may_pause,
                follows_jobs,
                feeds_a_limit: next.is_some_and(|next| next.within.is_some()),
                may_be_put_off: next.is_some() && it.fixed.is_none(),
                earliest: plant.now.max(it.fixed.unwrap_or(0)).max(if is_first {
                    job.release
                } else {
                    0
                }),
                wait: it.wait,
                slack: it.within.map_or(HORIZON, |within| within - plant.steps[index - 1].wait),
                fixed: it.fixed.unwrap_or(HORIZON),
                size: it.size,
            });
        }
        // A step that has no limit of its own also gives way to one before it on its machine.
        let mut feeds = vec![false; self.machines.len()];
        for step in self.steps.iter().filter(|it| it.feeds_a_limit) {
            self.alternatives(step).iter().for_each(|it| feeds[usize::from(it.machine)] = true);
        }
        for index in plant.open_steps() {
            let step = &self.steps[index];
            let gives_way = step.slack == HORIZON
                && self.alternatives(step).iter().any(|it| feeds[usize::from(it.machine)]);
            self.steps[index].may_be_put_off &= step.feeds_a_limit || gives_way;
            self.mean_time += self.least_time(index) as f64 / self.open_steps as f64;
        }
        self.mean_time = self.mean_time.max(plant.grain as f64);
    }

    fn add_the_past(&mut self) {
        let (plant, state) = (self.plant, &mut self.at_first);
        state.ready = vec![0; plant.jobs.len()];
        state.free = vec![0; self.machines.len() + plant.operators.len()];
        for (machine, report) in plant.latest_reports().into_iter().enumerate() {
            let Some((end, step)) = report else { continue };
            state.free[machine] = end;
            if let Some(run) = state.runs.get_mut(self.machines[machine].run as usize) {
                *run = Run::of_family(self.steps[step].family);
            }
        }
        for (step, actual) in plant.steps.iter().filter_map(|it| Some((it, it.actual.as_ref()?))) {
            state.ready[step.job] = actual.end + step.wait;
            if let Some(free) = actual.operator.map(|it| &mut state.free[self.machines.len() + it])
            {
                *free = actual.end.max(*free);
            }
        }
        self.followers = vec![Vec::new(); plant.jobs.len()];
        for (index, job) in
            plant.jobs.iter().enumerate().filter(|(_, it)| it.first_open == it.steps.start)
        {
            job.after.iter().for_each(|&it| self.followers[it].push(index));
        }
    }

    /// The machine that stands for work outside.
    pub(crate) fn outside(&self) -> u16 {
        self.plant.machines.len() as u16
    }

    #[inline]
    pub(crate) fn machine(&self, machine: u16) -> &Machine {
        &self.machines[usize::from(machine)]
    }

    /// The machines that a step fits into.
    #[inline]
    pub(crate) fn alternatives(&self, step: &Step) -> &[Alternative] {
        &self.alternatives[step.alternatives.start as usize..step.alternatives.end as usize]
    }

    pub(crate) fn least_time(&self, step: usize) -> Time {
        self.alternatives(&self.steps[step]).iter().map(|it| it.time).min().unwrap_or(0)
    }

    /// The steps of a step's job that have not begun.
    pub(crate) fn route_of(&self, step: usize) -> Range<usize> {
        self.plant.jobs[self.steps[step].job as usize].open()
    }

    /// Where a [`State`] has the time at which an operator is free.
    #[inline]
    pub(crate) fn operator_place(&self, operator: u16) -> usize {
        self.machines.len() + usize::from(operator)
    }

    #[inline]
    pub(crate) fn operator_clock(&self, operator: u16) -> u32 {
        self.operator_clocks.get(usize::from(operator)).copied().unwrap_or(NONE)
    }

    pub(crate) fn has_skill(&self, operator: u16, skill: u32) -> bool {
        match self.plant.skills.get(skill as usize) {
            Some(skill) => skill.operators.binary_search(&operator.into()).is_ok(),
            None => operator == NOBODY,
        }
    }

    /// The hours that two clocks share.
    #[inline]
    pub(crate) fn hours(&self, first: u32, second: u32) -> Together<'_, Clock<'a>> {
        Together([self.clocks.get(first as usize), self.clocks.get(second as usize)])
    }

    pub(crate) fn has_setups(&self, machine: u16) -> bool {
        self.machine(machine).setups != NONE
    }

    /// A machine's setup between two families.
    #[inline]
    pub(crate) fn setup(&self, machine: u16, from: u32, to: u32) -> Time {
        let (first, named) = (self.machine(machine).setups, self.setup_families);
        if first == NONE {
            0
        } else if self.setups.is_empty() {
            self.plant.setup(machine.into(), Some(from), Some(to))
        } else {
            self.setups[(first + from.min(named) * (named + 1) + to.min(named)) as usize]
        }
    }
}

impl Step {
    pub(crate) fn has_a_limit(&self) -> bool {
        self.slack < HORIZON || self.fixed < HORIZON
    }
}
