//! From hours by weekday to the intervals of a period that begins at the start.

use std::collections::BTreeMap;

use jiff::SignedDuration;
use rpfs_core::{Shifts, Unit};

use crate::base::{ReadError, Result, some_of};
use crate::ledger::Ledger;
use crate::values::{decimal, in_thousandths};

const WEEK: SignedDuration = SignedDuration::from_hours(7 * 24);

/// In thousandths of the unit, from the start of the period.
type Interval = (i64, i64);

/// Hours of work or of a break, within a day or from one into the next.
#[derive(Clone, Copy)]
pub(crate) struct Hours {
    pub(crate) from: SignedDuration,
    pub(crate) length: SignedDuration,
    pub(crate) is_break: bool,
}

/// What all tables of shifts have given so far.
#[derive(Default)]
pub(crate) struct WeeklyHours {
    /// By station, with the shop first: the work, and the breaks.
    intervals: BTreeMap<Option<usize>, [Vec<Interval>; 2]>,
    week: i64,
    is_rounded: bool,
    pub(crate) sources: Vec<String>,
}

impl WeeklyHours {
    /// Adds hours that count from the start of the plan, and may be in any week.
    pub(crate) fn add(&mut self, station: Option<usize>, hours: Hours, unit: Unit) {
        let begin = hours.from.as_millis().rem_euclid(WEEK.as_millis());
        let begin = SignedDuration::from_millis(begin as i64);
        let [(from, lost), (to, lost_too), (week, _)] =
            [begin, begin + hours.length, WEEK].map(|it| in_thousandths(unit, it));
        self.is_rounded |= lost + lost_too > 0.0;
        self.week = week;
        let parts = [(from, to.min(week)), (0, to - week)].into_iter().filter(|it| it.0 < it.1);
        self.intervals.entry(station).or_default()[usize::from(hours.is_break)].extend(parts);
    }

    /// Adds to `all` the shifts of each station that has hours, and those of the shop.
    pub(crate) fn finish(
        &self,
        stations: &[String],
        all: &mut Vec<Shifts>,
        ledger: &Ledger,
    ) -> Result<()> {
        let (always, sources) = (vec![(0, self.week)], some_of(&self.sources));
        let [shop_work, shop_breaks] = &self.intervals.get(&None).cloned().unwrap_or_default();
        for (station, [work, breaks]) in &self.intervals {
            // A station with only a break of its own has it within the shop's hours.
            let breaks = breaks.iter().chain(shop_breaks.iter().filter(|_| work.is_empty()));
            let work = [work, shop_work].into_iter().find(|it| !it.is_empty()).unwrap_or(&always);
            let open = without(work, breaks);
            if open.is_empty() {
                return Err(ReadError::at(sources, "the breaks leave no time to work"));
            }
            let open = open.into_iter().map(|(from, to)| (decimal(from), decimal(to)));
            let shifts = Shifts::new(decimal(self.week), open);
            all.push(station.iter().map(|&it| &stations[it]).fold(shifts, Shifts::on));
        }
        if self.is_rounded {
            ledger.note("shifts rounded down to a thousandth of the unit");
        }
        if !self.sources.is_empty() {
            let own = some_of(all.iter().filter_map(Shifts::machine));
            let scope = match all.iter().any(|it| it.machine().is_none()) {
                _ if own.is_empty() => String::new(),
                true => format!(": own hours for {own}, and the shop's for the rest"),
                false => format!(": for {own}, and any other station always works"),
            };
            ledger.note(format!("shifts from {sources}{scope}"));
        }
        Ok(())
    }
}

/// The times that are in `work` and in no break, as few intervals in rising order.
fn without<'a>(work: &[Interval], breaks: impl Iterator<Item = &'a Interval>) -> Vec<Interval> {
    let mut changes = BTreeMap::<i64, [i64; 2]>::new();
    for (kind, &(from, to)) in work.iter().map(|it| (0, it)).chain(breaks.map(|it| (1, it))) {
        changes.entry(from).or_default()[kind] += 1;
        changes.entry(to).or_default()[kind] -= 1;
    }
    let (mut open, mut since, mut counts) = (Vec::new(), None, [0, 0]);
    for (time, change) in changes {
        counts = [counts[0] + change[0], counts[1] + change[1]];
        match counts {
            [(1..), 0] => since = since.or(Some(time)),
            _ => open.extend(since.take().map(|from| (from, time))),
        }
    }
    open
}
