//! Working time: a copy's shifts, less its breakdowns.
//!
//! Nothing here loops over the periods of a shift pattern, so a late date costs no more than an early one.

use std::sync::Arc;

use crate::Time;

/// A span of time that includes its start and not its end.
pub(crate) type Interval = (Time, Time);

/// Working hours that repeat from time 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ShiftPattern {
    period: Time,
    /// In rising order, each with the open time that the period has before it.
    open: Vec<(Interval, Time)>,
    /// The open time in one period. It is more than 0.
    hours: Time,
}

impl ShiftPattern {
    /// `open` is sorted, and lies within the period without overlaps. `None` if it fills that.
    pub(crate) fn new(period: Time, open: &[Interval]) -> Option<Self> {
        let mut pattern = Self { period, open: Vec::new(), hours: 0 };
        for (from, to) in merged(open.iter().copied()) {
            pattern.open.push(((from, to), pattern.hours));
            pattern.hours += to - from;
        }
        (pattern.hours < period).then_some(pattern)
    }

    /// The open time before `time`.
    fn open_before(&self, time: Time) -> Time {
        let (periods, rest) = (time / self.period, time % self.period);
        let begun = &self.open[..self.open.partition_point(|&((from, _), _)| from < rest)];
        let within = begun.last().map_or(0, |&((from, to), before)| before + rest.min(to) - from);
        periods * self.hours + within
    }

    /// The open moment that has `open` open time before it, and the time left in its shift.
    fn moment(&self, open: Time) -> (Time, Time) {
        let (periods, rest) = (open / self.hours, open % self.hours);
        let shift = self.open.partition_point(|&(_, before)| before <= rest) - 1;
        let ((from, to), before) = self.open[shift];
        let within = from + rest - before;
        (periods.saturating_mul(self.period).saturating_add(within), to - within)
    }
}

/// A breakdown, in open time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Breakdown {
    from: Time,
    to: Time,
    /// The working time before it.
    worked: Time,
}

/// When one copy of a machine works. The default always does.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Clock {
    pattern: Option<Arc<ShiftPattern>>,
    /// In rising order, with working time between any two.
    breakdowns: Vec<Breakdown>,
}

impl Clock {
    pub(crate) fn new(pattern: Option<Arc<ShiftPattern>>, down: &[Interval]) -> Self {
        let mut clock = Self { pattern, breakdowns: Vec::new() };
        let in_open_time = |time: Time| clock.open_before(time.max(0));
        let mut down: Vec<_> =
            down.iter().map(|&(from, to)| (in_open_time(from), in_open_time(to))).collect();
        down.sort_unstable();
        let mut lost = 0;
        for (from, to) in merged(down.into_iter()) {
            clock.breakdowns.push(Breakdown { from, to, worked: from - lost });
            lost += to - from;
        }
        clock
    }

    #[inline]
    pub(crate) fn always_works(&self) -> bool {
        self.pattern.is_none() && self.breakdowns.is_empty()
    }

    /// The shifts alone.
    pub(crate) fn shifts(&self) -> Self {
        Self { pattern: self.pattern.clone(), breakdowns: Vec::new() }
    }

    /// The breakdowns alone, for times that count only the hours of its [shifts](Self::shifts).
    pub(crate) fn within_shifts(&self) -> Self {
        Self { pattern: None, breakdowns: self.breakdowns.clone() }
    }

    fn open_before(&self, time: Time) -> Time {
        self.pattern.as_ref().map_or(time, |pattern| pattern.open_before(time))
    }

    /// The working time before `time`.
    pub(crate) fn worked(&self, time: Time) -> Time {
        let open = self.open_before(time);
        let begun = &self.breakdowns[..self.breakdowns.partition_point(|it| it.from < open)];
        begun.last().map_or(open, |it| it.worked + (open - it.to).max(0))
    }

    /// The working moment that has `worked` working time before it, and the time to the next pause.
    fn moment(&self, worked: Time) -> (Time, Time) {
        let over = self.breakdowns.partition_point(|it| it.worked <= worked);
        let open = self.breakdowns[..over].last().map_or(worked, |it| it.to + worked - it.worked);
        let (time, left) =
            self.pattern.as_ref().map_or((open, Time::MAX), |pattern| pattern.moment(open));
        (time, self.breakdowns.get(over).map_or(left, |next| left.min(next.worked - worked)))
    }

    /// The first time by which there has been this much working time.
    pub(crate) fn reach(&self, worked: Time) -> Time {
        if worked == 0 { 0 } else { self.moment(worked - 1).0 + 1 }
    }

    /// When work of this length, ready at `from`, starts and ends. No work needs no working moment.
    #[inline]
    pub(crate) fn work(&self, from: Time, length: Time) -> Interval {
        if length == 0 || self.always_works() {
            return (from, from + length);
        }
        self.work_with_pauses(from, length)
    }

    fn work_with_pauses(&self, from: Time, length: Time) -> Interval {
        let worked = self.worked(from);
        let (start, left) = self.moment(worked);
        (start, if length <= left { start + length } else { self.reach(worked + length) })
    }

    /// The intervals of work from `time` on, in rising order. With shifts there is no end to them.
    pub(crate) fn stretches(&self, time: Time) -> impl Iterator<Item = Interval> {
        let stretch = |time| {
            let (from, left) = self.moment(self.worked(time));
            (from, from.saturating_add(left))
        };
        std::iter::successors(Some(stretch(time)), move |it| {
            (it.1 < Time::MAX).then(|| stretch(it.1))
        })
    }

    /// The intervals without work, in rising order. With shifts there is no end to them.
    pub(crate) fn pauses(&self) -> impl Iterator<Item = Interval> {
        let mut next = Some(0);
        let steps = std::iter::from_fn(move || {
            let from = next?;
            let (resumes, left) = self.moment(self.worked(from));
            next = resumes.checked_add(left).filter(|&time| time < Time::MAX);
            Some((from, resumes))
        });
        steps.filter(|(from, to)| from < to)
    }

    /// The longest that work of this length can take once the last breakdown is over.
    pub(crate) fn longest(&self, length: Time) -> i128 {
        self.pattern.as_ref().map_or(length.into(), |pattern| {
            i128::from((length + pattern.hours - 1) / pattern.hours) * i128::from(pattern.period)
        })
    }
}

/// Joins sorted intervals that touch or overlap, and drops empty ones.
fn merged(intervals: impl Iterator<Item = Interval>) -> Vec<Interval> {
    let mut joined: Vec<Interval> = Vec::new();
    for (from, to) in intervals.filter(|(from, to)| from < to) {
        match joined.last_mut() {
            Some((_, end)) if from <= *end => *end = to.max(*end),
            _ => joined.push((from, to)),
        }
    }
    joined
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Open from 22 to 6 and from 8 to 12, and down from 10 to 23 and from 26 to 27.
    fn clock() -> Clock {
        let pattern = ShiftPattern::new(24, &[(0, 6), (8, 12), (22, 24)]);
        Clock::new(pattern.map(Into::into), &[(26, 27), (10, 20), (15, 23), (-9, -1)])
    }

    #[test]
    fn pauses_are_closed_hours_and_breakdowns_together() {
        let pauses: Vec<_> = clock().pauses().take(5).collect();
        assert_eq!(pauses, [(6, 8), (10, 23), (26, 27), (30, 32), (36, 46)]);
        assert_eq!(Clock::new(None, &[(0, 3), (3, 4)]).pauses().collect::<Vec<_>>(), [(0, 4)]);
    }

    #[test]
    fn work_waits_for_a_working_moment_and_pauses() {
        let clock = clock();
        assert_eq!(clock.work(4, 2), (4, 6));
        assert_eq!(clock.work(6, 3), (8, 24));
        assert_eq!(clock.work(11, 0), (11, 11));
        assert_eq!(clock.work(11, 4), (23, 28));
    }

    #[test]
    fn a_short_period_under_a_long_time_is_not_walked_through() {
        let clock = Clock::new(ShiftPattern::new(2, &[(1, 2)]).map(Into::into), &[]);
        assert_eq!(clock.work(0, 1_000_000_000_000), (1, 2_000_000_000_000));
    }
}
