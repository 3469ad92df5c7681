//! Working time, for the search and the charts. The checker has its own.

use rpfs_core::Time;

/// From and to. It includes its start and not its end.
pub type Interval = (Time, Time);

/// When a machine or an operator works. Each list is sorted, and its intervals do not touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Hours {
    /// A period and its open intervals. `None` is always open.
    pub shift: Option<(Time, Vec<Interval>)>,
    /// Further work.
    pub overtime: Vec<Interval>,
    /// No work, whatever the rest says. Those of the whole plant too.
    pub down: Vec<Interval>,
}

/// Anything that knows when there is work.
pub trait Working {
    /// The first stretch of work from `time` on. The next one may follow without a break.
    fn stretch(&self, time: Time) -> Interval;
}

impl Working for Hours {
    fn stretch(&self, mut time: Time) -> Interval {
        loop {
            let regular = self.regular(time);
            let overtime = next(&self.overtime, time).filter(|it| it.0 < regular.0);
            let (from, to) = overtime.unwrap_or(regular);
            match next(&self.down, from) {
                Some((stops, resumes)) if stops == from => time = resumes,
                down => return (from, down.map_or(to, |it| it.0.min(to))),
            }
        }
    }
}

impl Hours {
    /// Whether there is never a break.
    pub fn always_work(&self) -> bool {
        self.shift.is_none() && self.down.is_empty()
    }

    /// The stretches of work from `time` on, each as long as it can be.
    pub fn stretches(&self, time: Time) -> impl Iterator<Item = Interval> {
        let whole = |time| {
            let (from, mut to) = self.stretch(time);
            while let Some(next) =
                (to < Time::MAX).then(|| self.stretch(to)).filter(|it| it.0 == to)
            {
                // Overtime over very many periods is no reason to walk through them.
                let overtime = self::next(&self.overtime, to).filter(|it| it.0 == to);
                let stops = self::next(&self.down, to).map_or(Time::MAX, |it| it.0);
                to = overtime.map_or(next.1, |it| it.1.min(stops).max(next.1));
            }
            (from, to)
        };
        std::iter::successors(Some(whole(time)), move |it| (it.1 < Time::MAX).then(|| whole(it.1)))
    }

    fn regular(&self, time: Time) -> Interval {
        let Some((period, open)) = &self.shift else { return (time, Time::MAX) };
        let begins = time - time.rem_euclid(*period);
        let in_the_next = (open[0].0 + period, open[0].1 + period);
        let (from, to) = next(open, time - begins).unwrap_or(in_the_next);
        (begins + from, begins + to)
    }
}

/// The first interval that ends after `time`, without its part before that.
fn next(intervals: &[Interval], time: Time) -> Option<Interval> {
    let (from, to) = *intervals.get(intervals.partition_point(|it| it.1 <= time))?;
    Some((from.max(time), to))
}

/// The hours in which a machine and an operator both work. `None` always works, or is not needed.
pub struct Together<'a, T>(pub [Option<&'a T>; 2]);

impl<T: Working> Together<'_, T> {
    /// When work of this length that is ready at `from` starts and ends, if that is by `latest`.
    #[inline]
    pub fn work(
        &self,
        from: Time,
        length: Time,
        may_pause: bool,
        latest: Time,
    ) -> Option<Interval> {
        if length == 0 || matches!(self.0, [None, None]) {
            return Some((from, from + length));
        }
        let (mut start, mut left, mut reached) = (None, length, from);
        loop {
            let (from, to) = self.stretch(reached, latest)?;
            if !may_pause && from > reached {
                (start, left) = (None, length);
            }
            let start = *start.get_or_insert(from);
            if from + left <= to {
                return Some((start, from + left));
            }
            (left, reached) = (left - (to - from), to);
        }
    }

    /// The first stretch of work from `time` on, if it begins by `latest`.
    #[inline]
    pub fn stretch(&self, mut time: Time, latest: Time) -> Option<Interval> {
        while time <= latest {
            let of = |it: Option<&T>, time| it.map_or((time, Time::MAX), |it| it.stretch(time));
            let first = of(self.0[0], time);
            let second = of(self.0[1], first.0);
            if second.0 < first.1 {
                return Some((second.0, first.1.min(second.1)));
            }
            time = second.0;
        }
        None
    }
}

impl Together<'_, Hours> {
    /// The working time from `from` until `to`, but no more than `most`.
    pub(crate) fn worked(&self, mut from: Time, to: Time, most: Time) -> Time {
        let mut worked = 0;
        while let Some(stretch) = self.stretch(from, to).filter(|it| it.0 < to && worked < most) {
            (worked, from) = (worked + stretch.1.min(to) - stretch.0, stretch.1.min(to));
        }
        worked.min(most)
    }

    /// When a step that is running at `now` ends, unless that is very many shifts away.
    pub(crate) fn end_of_running(&self, now: Time, left: Time) -> Option<Time> {
        let hours = self.0.iter().flatten();
        let period = hours.clone().filter_map(|it| it.shift.as_ref()).map(|it| it.0).min();
        let repaired = hours.filter_map(|it| it.down.last()).fold(now, |last, it| last.max(it.1));
        let latest = period.map_or(Time::MAX - 1, |period| repaired + 100_000 * period);
        self.work(now, left, true, latest).map(|it| it.1)
    }

    /// A time after which both keep to their shifts for good, and any overtime is over.
    pub(crate) fn end_of_overtime(&self) -> Time {
        let hours = self.0.iter().flatten();
        let last = hours.clone().filter_map(|it| it.overtime.last()).map(|it| it.1).max();
        let period = hours.filter_map(|it| it.shift.as_ref()).map(|it| it.0).max();
        last.map_or(Time::MIN, |last| last + period.unwrap_or(0))
    }
}

/// The working time up to any moment, without walking through periods.
pub struct Worked<'a> {
    hours: &'a Hours,
    /// Where overtime or a down time begins or ends, and the working time up to there.
    changes: Vec<(Time, Time)>,
    /// By open interval: the time in those before it. Their total comes last.
    before: Vec<Time>,
}

impl<'a> Worked<'a> {
    /// Counts from some moment, so only differences mean anything.
    pub fn new(hours: &'a Hours) -> Self {
        let mut before = vec![0];
        for (from, to) in hours.shift.iter().flat_map(|it| &it.1) {
            before.push(before[before.len() - 1] + to - from);
        }
        let intervals = hours.overtime.iter().chain(&hours.down);
        let mut times: Vec<_> = intervals.flat_map(|&(from, to)| [from, to]).collect();
        times.sort_unstable();
        let mut worked = Self { hours, changes: Vec::new(), before };
        times.into_iter().for_each(|time| worked.changes.push((time, worked.until(time))));
        worked
    }

    /// The working time up to `time`.
    pub fn until(&self, time: Time) -> Time {
        let passed = &self.changes[..self.changes.partition_point(|it| it.0 <= time)];
        let Some(&(since, worked)) = passed.last() else { return self.regular(time) };
        let holds = |intervals| next(intervals, since).is_some_and(|it| it.0 == since);
        match (holds(&self.hours.down), holds(&self.hours.overtime)) {
            (true, _) => worked,
            (_, true) => worked + time - since,
            _ => worked + self.regular(time) - self.regular(since),
        }
    }

    /// The first moment from `from` on at which the working time is at least `worked`.
    pub fn reaches(&self, worked: Time, from: Time) -> Time {
        // No more than all the time that passes is worked, so no step goes too far.
        let (mut time, mut steps) = (from, 0);
        while self.until(time) < worked && steps < 100_000 && time < crate::plant::HORIZON {
            let resumes = self.hours.stretch(time).0;
            (time, steps) = (resumes.saturating_add(worked - self.until(time)), steps + 1);
        }
        time
    }

    fn regular(&self, time: Time) -> Time {
        let Some((period, open)) = &self.hours.shift else { return time };
        let (periods, rest) = (time.div_euclid(*period), time.rem_euclid(*period));
        let over = open.partition_point(|it| it.1 <= rest);
        let begun = open.get(over).map_or(0, |it| (rest - it.0).max(0));
        periods * self.before[open.len()] + self.before[over] + begun
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stretches_and_their_sums_agree_with_a_count_of_moments() {
        let hours = Hours {
            shift: Some((10, vec![(0, 2), (5, 10)])),
            overtime: vec![(-8, -6), (2, 4), (21, 47)],
            down: vec![(3, 6), (30, 33), (58, 61)],
        };
        let has =
            |intervals: &[Interval], time| intervals.iter().any(|it| (it.0..it.1).contains(&time));
        let works = |&time: &Time| {
            let is_open = !(2..5).contains(&time.rem_euclid(10)) || has(&hours.overtime, time);
            is_open && !has(&hours.down, time)
        };
        let (worked, stretches) =
            (Worked::new(&hours), Vec::from_iter(hours.stretches(-20).take(20)));
        assert!(stretches.windows(2).all(|pair| pair[0].1 < pair[1].0));
        for time in -20..80 {
            assert_eq!(has(&stretches, time), works(&time), "{time}");
            assert_eq!(
                worked.until(time) - worked.until(-20),
                (-20..time).filter(works).count() as Time
            );
        }
    }
}
