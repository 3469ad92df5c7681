//! When lanes do not work. Nothing here walks through periods, so no horizon makes it slow.

use std::ops::Range;

use rpfs_core::{Decimal, Time};

use super::Layout;
use crate::view::{Down, Operation, Shift};

/// The most pauses of a lane that are looked at for [`Layout::closures`]: four years of nights.
const MOST_PAUSES: usize = 1500;

/// From and to, in the input's unit.
pub(super) type Span = (f64, f64);

/// Lanes next to each other that have the same shifts.
pub(super) struct Band {
    pub(super) lanes: Range<usize>,
    /// Its index among the view's shifts.
    pub(super) shifts: usize,
}

/// The closed hours of one entry of shifts.
pub(super) struct Closed {
    pub(super) period: f64,
    /// Within the period, in rising order.
    pub(super) spans: Vec<Span>,
    /// Work in spite of those, in rising order.
    pub(super) overtime: Vec<Span>,
}

impl Closed {
    pub(super) fn new(shift: &Shift) -> Self {
        let mut ends: Vec<_> = shift.open.iter().flat_map(|&(from, to)| [from, to]).collect();
        ends.extend([Decimal::ZERO, shift.period]);
        ends.sort_unstable();
        let gaps = ends.chunks(2).filter(|gap| gap[0] < gap[1]);
        let spans = gaps.map(|gap| (gap[0].to_f64(), gap[1].to_f64())).collect();
        let overtime =
            shift.overtime.iter().map(|(from, to)| (from.to_f64(), to.to_f64())).collect();
        Self { period: shift.period.to_f64(), spans, overtime }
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
        (all.len() <= most)
            .then(|| all.into_iter().flat_map(|it| self.without_overtime(it)).collect())
    }

    fn without_overtime(&self, (from, to): Span) -> impl Iterator<Item = Span> {
        let within = self.overtime.iter().filter(move |it| it.0 < to && it.1 > from);
        let (starts, ends) = (
            [from].into_iter().chain(within.clone().map(|it| it.1)),
            within.map(|it| it.0).chain([to]),
        );
        starts.zip(ends).filter(|(from, to)| from < to)
    }
}

impl Layout<'_> {
    pub(super) fn bands(&self) -> Vec<Band> {
        let mut bands: Vec<Band> = Vec::new();
        for (lane, it) in self.view.lanes.iter().enumerate() {
            let Some(shifts) = it.shift else { continue };
            match bands.last_mut() {
                Some(last) if (last.shifts, last.lanes.end) == (shifts, lane) => {
                    last.lanes.end += 1
                }
                _ => bands.push(Band { lanes: lane..lane + 1, shifts }),
            }
        }
        bands
    }

    /// Those that a chart has room for.
    pub(super) fn breakdowns(&self) -> impl Iterator<Item = (&Down<'_>, Span)> {
        let end = self.extent();
        let all = self.view.down.iter();
        let all = all.map(|it| (it, (it.interval.0.to_f64(), it.interval.1.to_f64())));
        all.filter(move |&(_, (from, to))| from.max(0.0) < to.min(end))
    }

    /// The spans within the plan in which no lane works, as far as they are few enough to list.
    pub(super) fn closures(&self) -> Vec<(Time, Time)> {
        let plan = self.plan();
        let mut shared = vec![(plan.start, plan.end)];
        for lane in &self.view.lanes {
            let end = shared.last().map_or(0, |it| it.1);
            let pauses = self.view.source.pauses(lane).take_while(|it| it.0 < end);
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

    pub(super) fn pauses(&self, it: &Operation) -> bool {
        it.end - it.start > it.work
    }

    /// When its setup has to begin at the latest.
    pub(super) fn setup_start(&self, it: &Operation) -> Time {
        let worked = |until| self.view.working_time(it.lane, until);
        let before = worked(it.start) - it.setup;
        if worked(it.start - it.setup) == before {
            return it.start - it.setup;
        }
        first(self.plan().start.min(0)..it.start, |time| worked(time) > before) - 1
    }

    /// Where its label goes: the stretch without a pause in which half of its work is done.
    pub(super) fn main_stretch(&self, it: &Operation) -> (Time, Time) {
        let worked = |until| self.view.working_time(it.lane, until);
        if worked(it.end) - worked(it.start) == it.end - it.start || it.work == 0 {
            return (it.start, it.end);
        }
        let half = worked(it.start) + it.work / 2;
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
    use rpfs_core::{Instance, Job, Objective, Order, Outcome, Schedule, Shifts};

    use super::*;
    use crate::View;

    #[test]
    fn setups_and_labels_keep_to_working_time() {
        let builder = Instance::builder("night").job(Job::new([[7]])).job(Job::new([[16]]));
        let builder = builder.setups([[[0, 5], [0, 0]]]).shifts(Shifts::new(24, [(0, 10)]));
        let instance = builder.build().unwrap();
        let schedule = Schedule::new(&instance, &Order::new(&instance, 0..2).unwrap());
        let outcome = Outcome::new(schedule.completions(), Objective::Makespan);
        let view = View::of_shop(schedule.timetable(), outcome);
        let layout = Layout::new(&view);
        assert_eq!(layout.closures(), [(10, 24), (34, 48)]);
        let second = &layout.operations[1];
        assert_eq!((layout.setup_start(second), second.start, second.end), (7, 26, 56));
        assert_eq!(layout.main_stretch(second), (48, 56));

        let closed = Closed::new(&view.shifts[0]);
        assert_eq!(closed.until(56.0, 2), Some(vec![(10.0, 24.0), (34.0, 48.0)]));
        assert_eq!(closed.until(1e18, 2), None);
    }
}
