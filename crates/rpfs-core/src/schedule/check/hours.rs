//! A copy's working time, worked out afresh from the shifts and down times as they were given.

use crate::{Decimal, Instance, Time};

/// Intervals that do not overlap, in rising order, each with a running total of those before it.
type Intervals = Vec<(Time, Time, Time)>;

pub(super) struct WorkingHours {
    /// The period, and the open intervals in it with their lengths added up.
    shifts: Option<(Time, Intervals)>,
    /// With the open time that they take away added up.
    down: Intervals,
}

impl WorkingHours {
    pub(super) fn new(instance: &Instance, machine: usize, copy: usize) -> Self {
        let ticks = |time: Decimal| time.floor_units(instance.decimals()) as Time;
        let in_ticks = |(from, to)| (ticks(from).max(0), ticks(to).max(0));
        let name = instance.machine_name(machine);
        let entry = |machine| instance.shifts().iter().find(|it| it.machine() == machine);
        let shifts = entry(Some(name)).or(entry(None)).map(|it| {
            (ticks(it.period()), totalled(it.open().iter().copied().map(in_ticks), |time| time))
        });
        let hours = Self { shifts, down: Vec::new() };
        let down = instance.down().iter().filter(|down| {
            down.machine().is_none_or(|it| it == name) && down.copy().is_none_or(|it| it == copy)
        });
        let down = totalled(down.map(|it| in_ticks(it.interval())), |time| hours.open_until(time));
        Self { down, ..hours }
    }

    /// The working time from one moment to a later one.
    pub(super) fn between(&self, from: Time, to: Time) -> Time {
        let until = |time: Time| {
            self.open_until(time.max(0)) - covered(&self.down, time, |it| self.open_until(it))
        };
        until(to) - until(from)
    }

    fn open_until(&self, time: Time) -> Time {
        let Some((period, open)) = &self.shifts else { return time };
        time / period * covered(open, *period, |it| it) + covered(open, time % period, |it| it)
    }
}

/// Sorts the intervals and trims their overlaps. `measure` gives the amount up to a moment.
fn totalled(
    intervals: impl Iterator<Item = (Time, Time)>,
    measure: impl Fn(Time) -> Time,
) -> Intervals {
    let mut sorted: Vec<_> = intervals.collect();
    sorted.sort_unstable();
    let (mut reached, mut total, mut kept) = (0, 0, Vec::new());
    for (from, to) in sorted {
        let from = from.max(reached);
        if from < to {
            kept.push((from, to, total));
            (reached, total) = (to, total + (measure(to) - measure(from)));
        }
    }
    kept
}

/// The amount within the intervals before `time`.
fn covered(intervals: &Intervals, time: Time, measure: impl Fn(Time) -> Time) -> Time {
    let begun = &intervals[..intervals.partition_point(|it| it.0 < time)];
    begun.last().map_or(0, |&(from, to, before)| before + (measure(to.min(time)) - measure(from)))
}
