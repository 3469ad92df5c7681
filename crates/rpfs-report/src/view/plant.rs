//! The view of a plant's timetable: its stations, then work outside, and then its operators.

use std::collections::HashMap;

use rpfs_core::{Detail, Objective, Outcome, Time, limits};
use rpfs_plant::hours::{Hours, Interval, Worked};
use rpfs_plant::plant::in_units;
use rpfs_plant::{Slot, Timetable, statement};

use super::{Down, Job, Kind, Lane, Operation, Shift, Source, Station, View};

static ALWAYS: Hours = Hours { shift: None, overtime: Vec::new(), down: Vec::new() };

struct Plant<'a> {
    timetable: &'a Timetable<'a>,
    objective: Objective,
    /// By step, as far as it is known when each ran.
    operations: Vec<Option<Operation>>,
    /// By station, and then by its lanes.
    hours: Vec<Vec<(&'a Hours, Worked<'a>)>>,
}

/// The lanes while they are laid out.
#[derive(Default)]
struct Lanes<'a> {
    stations: Vec<Station<'a>>,
    all: Vec<Lane<'a>>,
    hours: Vec<Vec<(&'a Hours, Worked<'a>)>>,
    shifts: Vec<Shift>,
    shift_of: HashMap<&'a Hours, usize>,
    down: Vec<Down<'a>>,
    /// The down times of all machines and operators.
    of_all: &'a [statement::Interval],
}

impl<'a> Lanes<'a> {
    fn add(
        &mut self,
        name: &'a str,
        kind: Kind,
        lanes: impl Iterator<Item = (Option<&'a str>, &'a Hours, &'a [statement::Interval])>,
    ) {
        let (station, first) = (self.stations.len(), self.all.len());
        let in_units = |&(from, to): &Interval| (in_units(from), in_units(to));
        self.hours.push(Vec::new());
        for (copy, (name, hours, down)) in lanes.enumerate() {
            let shift = hours.shift.as_ref().map(|(period, open)| {
                *self.shift_of.entry(hours).or_insert_with(|| {
                    let [open, overtime] =
                        [open, &hours.overtime].map(|it| it.iter().map(in_units).collect());
                    self.shifts.push(Shift { period: in_units(&(0, *period)).1, open, overtime });
                    self.shifts.len() - 1
                })
            });
            let lane = first + copy;
            let down = down.iter().chain(self.of_all).filter(|_| kind != Kind::Outside);
            self.down.extend(down.map(|it| Down {
                lanes: lane..lane + 1,
                interval: in_units(&(it.0.0, it.1.0)),
                is_of_one: true,
                reason: it.2.as_deref(),
            }));
            self.hours[station].push((hours, Worked::new(hours)));
            self.all.push(Lane { name, station, copy, shift });
        }
        self.stations.push(Station { name, lanes: first..self.all.len(), kind });
    }
}

impl<'a> View<'a> {
    /// The view of a plant's timetable.
    pub fn of_plant(timetable: &'a Timetable<'a>, outcome: Outcome<'a>) -> Self {
        let plant = timetable.plant();
        let (mut lanes, mut of_station) = (
            Lanes { of_all: &plant.stated.down, ..Lanes::default() },
            vec![Vec::new(); plant.stations.len()],
        );
        plant
            .machines
            .iter()
            .enumerate()
            .for_each(|(index, it)| of_station[it.station].push(index));
        let mut lane_of = vec![0; plant.machines.len()];
        for (station, machines) in plant.stations.iter().zip(of_station) {
            machines
                .iter()
                .zip(lanes.all.len()..)
                .for_each(|(&machine, lane)| lane_of[machine] = lane);
            let machines = machines.into_iter().map(|it| {
                let (machine, stated) = (&plant.machines[it], &plant.stated.machines[it]);
                (Some(&*machine.name), &machine.hours, &stated.down[..])
            });
            lanes.add(&station.name, Kind::Machines, machines);
        }

        let slots = drawn(timetable);
        let shifts: Vec<_> = plant.operators.iter().map(|it| Worked::new(&it.hours)).collect();
        let (first_outside, mut outside) = (lanes.all.len(), Vec::new());
        let mut operations = vec![None; plant.steps.len()];
        for &(Slot { step, machine, operator, start, end }, setup) in &slots {
            let lane = machine.map_or_else(
                || first_outside + free_lane(&mut outside, (start, end)),
                |it| lane_of[it],
            );
            let (job, own) = (plant.steps[step].job, &plant.steps[step].alternatives);
            let stated = own.iter().find(|it| it.machine() == machine).map_or(0, |it| it.time);
            let work = match lanes.all.get(lane) {
                _ if step >= plant.jobs[job].first_open => stated,
                // What has begun need not keep to its time.
                Some(it) => {
                    let within = |hours: &Worked| hours.until(end) - hours.until(start);
                    let of_operator = operator.map_or(Time::MAX, |it| within(&shifts[it]));
                    within(&lanes.hours[it.station][it.copy].1).min(of_operator)
                }
                None => end - start,
            };
            let (number, partner, share) = (step - plant.jobs[job].steps.start, None, (0, 1));
            operations[step] = Some(Operation {
                job,
                step: number,
                level: 0,
                lane,
                partner,
                share,
                start,
                end,
                work,
                setup,
            });
        }
        if !outside.is_empty() {
            lanes.add("Outside", Kind::Outside, outside.iter().map(|_| (None, &ALWAYS, &[][..])));
        }
        let first_operator = lanes.all.len();
        for (operator, stated) in plant.operators.iter().zip(&plant.stated.operators) {
            lanes.add(
                &operator.name,
                Kind::Operator,
                [(None, &operator.hours, &stated.down[..])].into_iter(),
            );
        }
        let mut by_lane: Vec<_> = operations.iter_mut().flatten().collect();
        by_lane.sort_by_key(|it| (it.lane, it.start, it.end));
        for run in by_lane.chunk_by_mut(|a, b| {
            (a.lane, a.start, a.end) == (b.lane, b.start, b.end) && a.start < a.end
        }) {
            let (count, work) = (run.len(), run.iter().map(|it| it.work).fold(0, Time::max));
            run.iter_mut()
                .enumerate()
                .for_each(|(place, it)| (it.share, it.work) = ((place, count), work));
        }
        for (slot, _) in &slots {
            operations[slot.step]
                .iter_mut()
                .for_each(|it| it.partner = slot.operator.map(|it| first_operator + it));
        }

        let job = |(index, it): (usize, &'a rpfs_plant::plant::Job)| {
            let (first, completion) =
                (operations[it.steps.clone()].iter().flatten().next(), timetable.completion(index));
            let (start, weight) = (first.map_or(completion, |it| it.start), in_units(it.weight));
            Job {
                name: &it.name,
                due: it.due,
                release: it.release,
                weight,
                start,
                completion,
                earlier: None,
            }
        };
        let has_a_past = plant.now != 0 || plant.steps.iter().any(|it| it.actual.is_some());
        Self {
            decimals: limits::DECIMALS,
            size: plant.size(),
            now: has_a_past.then_some(plant.now),
            jobs: plant.jobs.iter().enumerate().map(job).collect(),
            listed: timetable.by_start(),
            stations: lanes.stations,
            lanes: lanes.all,
            shifts: lanes.shifts,
            down: lanes.down,
            operation_count: slots.len(),
            levels: 0,
            has_setups: slots.iter().any(|it| it.1 > 0),
            interleaves: true,
            has_earlier_plan: false,
            source: Box::new(Plant {
                timetable,
                objective: outcome.objective,
                operations,
                hours: lanes.hours,
            }),
            outcome,
        }
        .with_earlier_completions()
    }
}

/// Each step that can be drawn, with its setup, in the order of time. One that is running since
/// nobody knows when is drawn from now on.
fn drawn(timetable: &Timetable) -> Vec<(Slot, Time)> {
    let plant = timetable.plant();
    let begun = plant.steps.iter().enumerate().filter_map(|(step, it)| {
        let actual = it.actual.as_ref()?;
        let start = actual.start.or((actual.end > plant.now).then_some(plant.now))?;
        let machine =
            actual.machine.or(it.alternatives[0].machine().filter(|_| it.alternatives.len() == 1));
        let has_a_lane = machine.is_some() || it.alternatives[0].machine().is_none();
        has_a_lane.then_some((
            Slot { step, machine, operator: actual.operator, start, end: actual.end },
            0,
        ))
    });
    let mut slots: Vec<_> = begun.chain(timetable.with_setups()).collect();
    slots.sort_by_key(|it| it.0.start);
    slots
}

/// The first lane that is free for this interval. `ends` has by lane when it is.
fn free_lane(ends: &mut Vec<Time>, (start, end): Interval) -> usize {
    let lane = ends.iter().position(|&free| free <= start).unwrap_or(ends.len());
    ends.resize(ends.len().max(lane + 1), 0);
    ends[lane] = end;
    lane
}

impl Source for Plant<'_> {
    fn route(&self, job: usize) -> Vec<Operation> {
        self.operations[self.timetable.plant().jobs[job].steps.clone()]
            .iter()
            .flatten()
            .copied()
            .collect()
    }

    fn arrival(&self, route: &[Operation], at: usize) -> Time {
        let (plant, it) = (self.timetable.plant(), route[at]);
        let job = &plant.jobs[it.job];
        let Some(before) = it.step.checked_sub(1).map(|it| job.steps.start + it) else {
            return job.release;
        };
        // A step may be done though nobody knows where or since when.
        let reported = plant.steps[before].actual.as_ref().map(|it| it.end);
        let end = reported.or(self.operations[before].map(|it| it.end));
        end.map_or(job.release, |end| end + plant.steps[before].wait)
    }

    fn number(&self, job: usize, step: usize) -> String {
        self.timetable.plant().step_number(self.detail_row(job, step))
    }

    fn unlisted_visits(&self, job: usize) -> Vec<usize> {
        let plant = self.timetable.plant();
        let unlisted = plant.jobs[job].steps.clone().filter(|&it| self.operations[it].is_none());
        let station = |step: usize| {
            let step = &plant.steps[step];
            let machine = step.actual.as_ref()?.machine.or(step.alternatives[0].machine())?;
            Some(plant.machines[machine].station)
        };
        unlisted.filter_map(station).collect()
    }

    fn step_details(&self) -> &[Detail] {
        &self.timetable.plant().details.steps
    }

    fn detail_row(&self, job: usize, step: usize) -> usize {
        self.timetable.plant().jobs[job].steps.start + step
    }

    fn must_follow(&self, job: usize) -> &[usize] {
        &self.timetable.plant().jobs[job].after
    }

    fn working_time(&self, lane: &Lane, until: Time) -> Time {
        self.hours[lane.station][lane.copy].1.until(until)
    }

    fn pauses(&self, lane: &Lane) -> Box<dyn Iterator<Item = (Time, Time)> + '_> {
        let stretches = self.hours[lane.station][lane.copy].0.stretches(0);
        let gaps =
            stretches.scan(0, |stopped, (from, to)| Some((std::mem::replace(stopped, to), from)));
        Box::new(gaps.filter(|(from, to)| from < to))
    }

    fn chain(&self) -> Vec<(usize, usize)> {
        let steps = self.timetable.chain(self.objective).into_iter();
        steps.filter_map(|step| self.operations[step]).map(|it| (it.job, it.step)).collect()
    }

    fn labels(&self, job: usize, step: usize) -> [Option<&str>; 2] {
        let plant = self.timetable.plant();
        let step = &plant.steps[plant.jobs[job].steps.start + step];
        [step.name.as_deref(), step.family.map(|it| &*plant.families[it as usize])]
    }
}
