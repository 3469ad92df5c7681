//! Work in shifts, from moments and for lengths that are no whole numbers.

use rpfs_core::Time;
use rpfs_plant::hours::{Hours, Together};

/// Past this a float no longer holds every whole number, and working hours are passed over.
const LAST_EXACT: Time = 1 << 53;
/// How many periods after the last overtime or down time a step waits for hours that suit it.
const MOST_PERIODS: Time = 400;

/// The hours in which a machine and an operator both work.
pub(crate) struct Shifts<'a> {
    hours: Together<'a, Hours>,
    /// When the last exception to the shifts ends, and how long after that to wait for work.
    settled: Time,
    patience: Time,
    /// The latest lookup: the moment asked for, and the first stretch of work from there on.
    latest: (f64, f64, f64),
}

impl<'a> Shifts<'a> {
    /// `None` if there is never a break.
    #[inline]
    pub(crate) fn of(both: [Option<&'a Hours>; 2]) -> Option<Self> {
        let hours = Together(both.map(|it| it.filter(|it| !it.always_work())));
        let each = hours.0.into_iter().flatten();
        let periods = each.clone().map(|it| it.shift.as_ref().map_or(0, |it| it.0));
        let patience = periods.max()? * MOST_PERIODS;
        let exceptions = each.flat_map(|it| [it.overtime.last(), it.down.last()]).flatten();
        let settled = exceptions.map(|it| it.1).max().unwrap_or(0);
        Some(Self { hours, settled, patience, latest: (0.0, 0.0, 0.0) })
    }

    /// When `work` that is ready at `from` ends. If the hours never come again, as when two overlap
    /// only in overtime that has been missed, it goes on by the clock.
    pub(crate) fn end(&mut self, mut from: f64, mut work: f64) -> f64 {
        while work > 0.0 {
            if !(self.latest.0..self.latest.2).contains(&from) {
                let moment = from.floor() as Time;
                let Some(next) = self.hours.stretch(moment, self.last_wait(moment)) else { break };
                self.latest = (from, next.0 as f64, next.1 as f64);
            }
            let (_, opens, closes) = self.latest;
            from = from.max(opens);
            if from + work <= closes {
                break;
            }
            (from, work) = (closes, work - (closes - from));
        }
        from + work
    }

    /// When a step that may not pause starts: once its planned `time` fits, as nobody knows better.
    pub(crate) fn start_unbroken(&self, from: f64, time: f64) -> f64 {
        let moment = from.floor() as Time;
        let fits = self.hours.work(moment, time as Time, false, self.last_wait(moment));
        fits.map_or(from, |(start, _)| from.max(start as f64))
    }

    fn last_wait(&self, from: Time) -> Time {
        from.max(self.settled).saturating_add(self.patience).min(LAST_EXACT)
    }
}
