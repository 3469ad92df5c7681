//! The paper's shop as the beam sees it: one line of stations, in floating point.
//!
//! A station is one machine in one level. Each has a clock of its own, set back by all transport
//! before it, so that transport needs no further thought. Rounding only blurs the beam's choices:
//! what it finds is scored by the evaluator.

use rpfs_core::{Instance, JobId, Measure, Run, Time};

use super::arithmetic::later;
use crate::greedy::mean_time;

pub(super) struct Line<'a> {
    pub(super) instance: &'a Instance,
    pub(super) measure: &'a Measure,
    pub(super) jobs: usize,
    pub(super) machines: usize,
    pub(super) stations: usize,
    /// The mean time of an operation.
    pub(super) unit: f32,
    /// By job, then station.
    times: Vec<f32>,
    pub(super) release: Vec<f32>,
    /// On the last station's clock.
    pub(super) due: Vec<f32>,
    /// All transport in one level.
    round_trip: f32,
}

/// An order's schedule.
pub(super) struct Timetable {
    /// By position, then station: the end of the operation. The row of [`Self::starts`] comes first.
    ends: Vec<f32>,
    stations: usize,
}

impl<'a> Line<'a> {
    pub(super) fn new(run: &'a Run) -> Self {
        let (instance, criterion) = (run.instance(), run.criterion());
        let (jobs, machines, levels) = (instance.jobs(), instance.machines(), instance.levels());
        let origin = (0..jobs).map(|job| instance.release(job)).min().unwrap_or(0);
        let round_trip: Time = (0..machines).map(|machine| instance.transport(machine)).sum();
        let carried = round_trip * levels as Time - instance.transport(machines - 1);
        // Only differences matter to the largest, and only lateness past 0 to the others.
        let earliest = criterion.due.iter().copied().min().unwrap_or(0);
        let zero = if criterion.measure == Measure::Largest { earliest } else { origin + carried };
        let rows = (0..jobs).flat_map(|job| (0..levels).map(move |it| instance.times(job, it)));
        Self {
            instance,
            measure: &criterion.measure,
            jobs,
            machines,
            stations: machines * levels,
            unit: (mean_time(instance) as f32).max(1.0),
            times: rows.flatten().map(|&time| time as f32).collect(),
            release: (0..jobs).map(|job| (instance.release(job) - origin) as f32).collect(),
            due: criterion.due.iter().map(|&due| due.saturating_sub(zero).max(-1) as f32).collect(),
            round_trip: round_trip as f32,
        }
    }

    /// By station.
    #[inline(always)]
    pub(super) fn times(&self, job: usize) -> &[f32] {
        &self.times[job * self.stations..][..self.stations]
    }

    #[inline(always)]
    pub(super) fn setup(&self, machine: usize, from: Option<JobId>, to: usize) -> f32 {
        from.map_or(0.0, |from| self.instance.setup(machine, from.into(), to) as f32)
    }

    /// Sends a job that is `ready` through the stations from `first` on, which are `free` and last
    /// had the job `before`. Writes its `ends`, and gives the last.
    #[inline(always)]
    pub(super) fn send(
        &self,
        (before, job): (Option<JobId>, usize),
        (first, mut ready): (usize, f32),
        free: &[f32],
        ends: &mut [f32],
    ) -> f32 {
        let steps = ends.iter_mut().zip(free).zip(&self.times(job)[first..]);
        if self.instance.has_setups() {
            for (((end, free), time), machine) in steps.zip((0..self.machines).cycle()) {
                ready = later(ready, free + self.setup(machine, before, job)) + time;
                *end = ready;
            }
        } else {
            for ((end, &free), time) in steps {
                ready = later(ready, free) + time;
                *end = ready;
            }
        }
        ready
    }

    /// By job: the mean of its times and their standard deviation, added up with these weights.
    pub(super) fn hardness(&self, (of_mean, of_spread): (f32, f32)) -> Vec<f32> {
        let of = |times: &[f32]| {
            let mean = times.iter().sum::<f32>() / times.len() as f32;
            let squares: f32 = times.iter().map(|it| (it - mean) * (it - mean)).sum();
            of_mean * mean + of_spread * (squares / times.len() as f32).sqrt()
        };
        self.times.chunks(self.stations).map(of).collect()
    }

    pub(super) fn schedule(&self, order: &[JobId]) -> Timetable {
        let (stations, machines) = (self.stations, self.machines);
        let mut table = Timetable { ends: vec![0.0; (order.len() + 1) * stations], stations };
        for first in (0..stations).step_by(machines) {
            for station in (first..first + machines).filter(|_| first > 0) {
                let end = table.ends[order.len() * stations + station - machines];
                table.ends[station] = end - self.round_trip;
            }
            let mut before = order.last().copied().filter(|_| first > 0);
            for (position, &job) in order.iter().enumerate() {
                let (free, ends) = table.ends[position * stations..].split_at_mut(stations);
                let ready =
                    if first > 0 { ends[first - 1] } else { self.release[usize::from(job)] };
                let ends = &mut ends[first..][..machines];
                self.send((before, job.into()), (first, ready), &free[first..], ends);
                before = Some(job);
            }
        }
        table
    }
}

impl Timetable {
    /// By station: when it is free for the job at this position.
    pub(super) fn before(&self, position: usize) -> &[f32] {
        &self.ends[position * self.stations..][..self.stations]
    }

    /// By station: when it is free for the first job, which is when its machine has done the level before.
    pub(super) fn starts(&self) -> &[f32] {
        self.before(0)
    }

    pub(super) fn completion(&self, position: usize) -> f32 {
        self.before(position + 1)[self.stations - 1]
    }
}
