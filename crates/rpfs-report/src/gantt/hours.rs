//! When lanes do not work. Nothing here walks through periods, so no horizon makes it slow.

use std::collections::HashMap;
use std::ops::Range;

use rpfs_core::{Decimal, Operation, Shifts, Time};

use super::Layout;

/// The most pauses of a lane that are looked at for [`Layout::closures`]: four years of nights.
const MOST_PAUSES: usize = 1500;

/// From and to, in the input's unit.
pub(super) type Span = (f64, f64);

/// Lanes next to each other that have the same shifts.
pub(super) struct Band {
    pub(super) lanes: Range<usize>,
    /// Its index among the instance's shifts.
    pub(super) shifts: usize,
}

/// The closed hours of one entry of shifts.
pub(super) struct Closed {
    pub(super) period: f64,
    /// Within the period, in rising order.
    pub(super) spans: Vec<Span>,
}

impl Closed {
    pub(super) fn new(shifts: &Shifts) -> Self {
        let mut ends: Vec<_> = shifts.open().iter().flat_map(|&(from, to)| [from, to]).collect();
        ends.extend([Decimal::ZERO, shifts.period()]);
        ends.sort_unstable();
        let gaps = ends.chunks(2).filter(|gap| gap[0] < gap[1]);
        let spans = gaps.map(|gap| (gap[0].to_f64(), gap[1].to_f64())).collect();
        Self { period: shifts.period().to_f64(), spans }
    }

    /// The part of a period that is closed.
    pub(super) fn share(&self) -> f64 {
        self.spans.iter().map(|(from, to)| to - from).sum::<f64>() / self.period
    }

    /// Every closed span that begins before `end`, unless there are more than `most`.
    pub(super) fn until(&self, end: f64, most: usize) -> Option<Vec<Span>> {
        let periods = (0_u32..).map(|count| f64::from(count) * self.period);
        let periods = periods.take_while(|&begins| begins < end && !self.spans.is_empty());
        let all = periods.flat_map(|at| self.spans.iter().map(move |it| (at + it.0, at + it.1)));
        let all: Vec<_> = all.take_while(|&(from, _)| from < end).take(most + 1).collect();
        (all.len() <= most).then_some(all)
    }
}

impl Layout<'_> {
    pub(super) fn bands(&self) -> Vec<Band> {
        let entries: HashMap<_, _> =
            self.instance.shifts().iter().map(Shifts::machine).zip(0..).collect();
        let mut bands: Vec<Band> = Vec::new();
        for machine in 0..self.instance.machines() {
            let own = entries.get(&Some(self.instance.machine_name(machine)));
            let Some(&shifts) = own.or(entries.get(&None)) else { continue };
            let lanes = self.lanes_of(machine);
            match bands.last_mut() {
                Some(last) if (last.shifts, last.lanes.end) == (shifts, lanes.start) => {
                    last.lanes.end = lanes.end;
                }
                _ => bands.push(Band { lanes, shifts }),
            }
        }
        bands
    }

    /// Those that a chart has room for, each with the lanes that it stops.
    pub(super) fn breakdowns(&self) -> impl Iterator<Item = (Range<usize>, Span)> {
        let machines = 0..self.instance.machines();
        let by_name: HashMap<_, _> =
            machines.map(|it| (self.instance.machine_name(it), it)).collect();
        let end = self.extent();
        let all = self.instance.down().iter().map(move |down| {
            let lanes =
                down.machine().map_or(0..self.lane_count(), |it| self.lanes_of(by_name[it]));
            let own = down.copy().map(|copy| lanes.start + copy..lanes.start + copy + 1);
            let (from, to) = down.interval();
            (own.unwrap_or(lanes), (from.to_f64(), to.to_f64()))
        });
        all.filter(move |&(_, (from, to))| from.max(0.0) < to.min(end))
    }

    /// The spans within the plan in which no lane works, as far as they are few enough to list.
    pub(super) fn closures(&self) -> Vec<(Time, Time)> {
        let plan = self.plan();
        let mut shared = vec![(plan.start, plan.end)];
        let machines = 0..self.instance.machines();
        for (machine, copy) in
            machines.flat_map(|it| (0..self.instance.copies(it)).map(move |copy| (it, copy)))
        {
            let end = shared.last().map_or(0, |it| it.1);
            let pauses = self.instance.pauses(machine, copy).take_while(|it| it.0 < end);
            let pauses: Vec<_> = pauses.take(MOST_PAUSES + 1).collect();
            if pauses.len() > MOST_PAUSES {
                return Vec::new();
            }
            let overlaps = pauses.into_iter().flat_map(|(from, to)| {
                let later = &shared[shared.partition_point(|it| it.1 <= from)..];
                later
                    .iter()
                    .take_while(move |it| it.0 < to)
                    .map(move |it| (it.0.max(from), it.1.min(to)))
            });
            shared = overlaps.collect();
        }
        // A plan of which nothing is left would have no width.
        shared.retain(|&it| it != (plan.start, plan.end));
        shared
    }

    /// The time that an operation is worked on.
    pub(super) fn work(&self, it: &Operation) -> Time {
        self.instance.times(it.job, it.level)[it.machine]
    }

    pub(super) fn pauses(&self, it: &Operation) -> bool {
        it.end - it.start > self.work(it)
    }

    /// When its setup has to begin at the latest.
    pub(super) fn setup_start(&self, it: &Operation) -> Time {
        let worked = |until| self.instance.working_time(it.machine, it.copy, until);
        let before = worked(it.start) - it.setup;
        if worked(it.start - it.setup) == before {
            return it.start - it.setup;
        }
        first(0..it.start, |time| worked(time) > before) - 1
    }

    /// Where its label goes: the stretch without a pause in which half of its work is done.
    pub(super) fn main_stretch(&self, it: &Operation) -> (Time, Time) {
        if !self.pauses(it) {
            return (it.start, it.end);
        }
        let worked = |until| self.instance.working_time(it.machine, it.copy, until);
        let half = worked(it.start) + self.work(it) / 2;
        let middle = first(it.start..it.end, |time| worked(time) > half) - 1;
        let lost = |until| until - worked(until);
        let from = first(it.start..middle, |time| lost(time) == lost(middle));
        (from, first(middle..it.end + 1, |time| lost(time) > lost(middle)) - 1)
    }
}

/// The time in `range` from which on `holds` does, or else its end.
fn first(mut range: Range<Time>, holds: impl Fn(Time) -> bool) -> Time {
    while !range.is_empty() {
        let middle = range.start.midpoint(range.end);
        if holds(middle) { range.end = middle } else { range.start = middle + 1 }
    }
    range.start
}

#[cfg(test)]
mod tests {
    use rpfs_core::{Instance, Job, Objective, Order, Outcome, Schedule};

    use super::*;

    #[test]
    fn setups_and_labels_keep_to_working_time() {
        let builder = Instance::builder("night").job(Job::new([[7]])).job(Job::new([[16]]));
        let builder = builder.setups([[[0, 5], [0, 0]]]).shifts(Shifts::new(24, [(0, 10)]));
        let instance = builder.build().unwrap();
        let schedule = Schedule::new(&instance, &Order::new(&instance, 0..2).unwrap());
        let layout = Layout::new(
            schedule.timetable(),
            &Outcome::new(schedule.completions(), Objective::Makespan),
        );
        assert_eq!(layout.closures(), [(10, 24), (34, 48)]);
        let second = &layout.operations[1];
        assert_eq!((layout.setup_start(second), second.start, second.end), (7, 26, 56));
        assert_eq!(layout.main_stretch(second), (48, 56));

        let closed = Closed::new(&instance.shifts()[0]);
        assert_eq!(closed.until(56.0, 2), Some(vec![(10.0, 24.0), (34.0, 48.0)]));
        assert_eq!(closed.until(1e18, 2), None);
    }
}
