//! The view of a shop's timetable. Its machines are the stations, and their copies the lanes.

use std::collections::HashMap;

use rpfs_core::{Objective, Outcome, Time, Timetable};

use super::{Down, Job, Kind, Lane, Operation, Shift, Source, Station, View};

struct Shop<'a> {
    timetable: &'a Timetable<'a>,
    objective: Objective,
    /// By machine.
    first_lanes: Vec<usize>,
}

impl<'a> View<'a> {
    /// The view of a shop's timetable.
    pub fn of_shop(timetable: &'a Timetable<'a>, outcome: Outcome<'a>) -> Self {
        let instance = timetable.instance();
        let shift_of: HashMap<_, _> =
            instance.shifts().iter().map(|it| it.machine()).zip(0..).collect();
        let (mut stations, mut lanes) = (Vec::new(), Vec::new());
        for station in 0..instance.machines() {
            let (name, first) = (instance.machine_name(station), lanes.len());
            let shift = shift_of.get(&Some(name)).or(shift_of.get(&None)).copied();
            lanes.extend((0..instance.copies(station)).map(|copy| Lane {
                name: None,
                station,
                copy,
                shift,
            }));
            stations.push(Station { name, lanes: first..lanes.len(), kind: Kind::Machines });
        }
        let by_name: HashMap<_, _> = stations.iter().map(|it| (it.name, &it.lanes)).collect();
        let down = instance.down().iter().map(|down| {
            let all = down.machine().map_or(0..lanes.len(), |name| by_name[name].clone());
            let own = down.copy().map(|copy| all.start + copy..all.start + copy + 1);
            Down {
                is_of_one: own.is_some(),
                lanes: own.unwrap_or(all),
                interval: down.interval(),
                reason: down.reason(),
            }
        });
        let shifts = instance.shifts().iter();
        let job = |job| Job {
            name: instance.job_name(job),
            due: instance.due(job),
            release: instance.release(job),
            weight: instance.weight(job),
            start: timetable.route(job).next().expect("a job has an operation").start,
            completion: timetable.completion(job),
            earlier: instance.earlier_completion(job),
        };
        let first_lanes = stations.iter().map(|it| it.lanes.start).collect();
        Self {
            decimals: instance.decimals(),
            size: format!("size {}", instance.size()),
            now: instance.now(),
            jobs: (0..instance.jobs()).map(job).collect(),
            listed: timetable.jobs(),
            shifts: shifts
                .map(|it| Shift {
                    period: it.period(),
                    open: it.open().into(),
                    overtime: Vec::new(),
                })
                .collect(),
            down: down.collect(),
            operation_count: instance.operations(),
            levels: instance.levels(),
            has_setups: instance.has_setups(),
            interleaves: instance.interleaves(),
            has_earlier_plan: instance.has_earlier_completions(),
            source: Box::new(Shop { timetable, objective: outcome.objective, first_lanes }),
            stations,
            lanes,
            outcome,
        }
        .with_earlier_completions()
    }
}

impl Source for Shop<'_> {
    fn route(&self, job: usize) -> Vec<Operation> {
        let instance = self.timetable.instance();
        let operation = |(step, it): (usize, rpfs_core::Operation)| Operation {
            job,
            step,
            level: it.level,
            lane: self.first_lanes[it.machine] + it.copy,
            partner: None,
            share: (0, 1),
            start: it.start,
            end: it.end,
            work: instance.times(job, it.level)[it.machine],
            setup: it.setup,
        };
        self.timetable.route(job).enumerate().map(operation).collect()
    }

    fn arrival(&self, route: &[Operation], at: usize) -> Time {
        let instance = self.timetable.instance();
        route[..at].last().map_or(instance.release(route[at].job), |before| {
            let machine = self.first_lanes.partition_point(|&it| it <= before.lane) - 1;
            before.end + instance.transport(machine)
        })
    }

    fn working_time(&self, lane: &Lane, until: Time) -> Time {
        self.timetable.instance().working_time(lane.station, lane.copy, until)
    }

    fn pauses(&self, lane: &Lane) -> Box<dyn Iterator<Item = (Time, Time)> + '_> {
        Box::new(self.timetable.instance().pauses(lane.station, lane.copy))
    }

    fn chain(&self) -> Vec<(usize, usize)> {
        let mut routes = HashMap::new();
        let step = |it: rpfs_core::Operation| {
            let places = || self.timetable.route(it.job).map(|it| (it.level, it.machine)).collect();
            let route: &Vec<_> = routes.entry(it.job).or_insert_with(places);
            (it.job, route.partition_point(|&place| place < (it.level, it.machine)))
        };
        self.timetable.chain(self.objective).into_iter().map(step).collect()
    }
}
