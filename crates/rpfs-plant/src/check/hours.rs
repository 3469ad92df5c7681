//! Working time, worked out from the plant's data alone.

use rpfs_core::Time;

use crate::hours::{Hours, Interval};

/// More changes between work and rest than any step that a plant may have goes through.
const MOST_CHANGES: usize = 1_000_000;

/// When `length` of working time has passed since `from`, if that is by `until`.
pub(super) fn worked_by(all: &[&Hours], from: Time, length: Time, until: Time) -> Option<Time> {
    let (mut time, mut left) = (from, length);
    for _ in 0..MOST_CHANGES {
        if left == 0 || time >= until {
            break;
        }
        let states = all.iter().map(|hours| state(hours, time));
        time = match states.clone().filter(|it| !it.0).map(|it| it.1).max() {
            Some(resumes) => resumes,
            None => {
                let reached = states.fold(time + left, |end, it| end.min(it.1));
                left -= reached - time;
                reached
            }
        };
    }
    (left == 0 && time <= until).then_some(time)
}

/// Whether there is work at `time`, and a later time up to which that stays so.
fn state(hours: &Hours, time: Time) -> (bool, Time) {
    let (is_down, down_changes) = inside(&hours.down, time);
    let (is_overtime, overtime_changes) = inside(&hours.overtime, time);
    let (is_open, shift_changes) =
        hours.shift.as_ref().map_or((true, Time::MAX), |(period, open)| {
            let (is_open, changes) = inside(open, time.rem_euclid(*period));
            (is_open, time.div_euclid(*period) * period + changes.min(*period))
        });
    match is_down {
        true => (false, down_changes),
        false => (is_open || is_overtime, down_changes.min(overtime_changes).min(shift_changes)),
    }
}

/// Whether `time` is in one of the intervals, and when that next changes.
fn inside(intervals: &[Interval], time: Time) -> (bool, Time) {
    let begun = intervals.partition_point(|&(from, _)| from <= time);
    match intervals[..begun].last() {
        Some(&(_, to)) if time < to => (true, to),
        _ => (false, intervals.get(begun).map_or(Time::MAX, |it| it.0)),
    }
}
