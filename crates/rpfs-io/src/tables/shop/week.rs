//! From hours by weekday to the intervals of a period that begins at the start.

use std::collections::BTreeMap;

use jiff::SignedDuration;
use rpfs_core::{Decimal, Shifts};

use crate::Unit;
use crate::base::error::{ReadError, Result, some_of};
use crate::draft::{Draft, decimal};
use crate::ledger::Ledger;
use crate::values::units;

pub(super) const WEEK: SignedDuration = SignedDuration::from_hours(7 * 24);

/// In thousandths of the unit, from the start of the period.
type Interval = (i64, i64);

/// The hours of one station, or of the shop.
#[derive(Default)]
struct Hours {
    work: Vec<Interval>,
    breaks: Vec<Interval>,
}

/// What all tables of shifts have given so far.
#[derive(Default)]
pub(super) struct WeeklyHours {
    /// By station, with the shop first.
    hours: BTreeMap<Option<usize>, Hours>,
    week: i64,
    is_rounded: bool,
    pub(super) sources: Vec<String>,
}

impl WeeklyHours {
    /// Adds `length` from `begin`, which counts from the start and may be in any week.
    pub(super) fn add(
        &mut self,
        station: Option<usize>,
        (begin, length): (SignedDuration, SignedDuration),
        is_break: bool,
        unit: Unit,
    ) {
        let begin =
            SignedDuration::from_millis(begin.as_millis().rem_euclid(WEEK.as_millis()) as i64);
        let [(from, lost), (to, lost_too), (week, _)] =
            [begin, begin + length, WEEK].map(|it| units::thousandths(unit, it));
        self.is_rounded |= lost + lost_too > 0.0;
        self.week = week;
        let hours = self.hours.entry(station).or_default();
        let intervals = if is_break { &mut hours.breaks } else { &mut hours.work };
        intervals
            .extend([(from, to.min(week)), (0, to - week)].into_iter().filter(|it| it.0 < it.1));
    }

    pub(super) fn finish(self, draft: &mut Draft, ledger: &mut Ledger) -> Result<()> {
        let (always, none) = (vec![(0, self.week)], Hours::default());
        let shop = self.hours.get(&None).unwrap_or(&none);
        for (&station, own) in &self.hours {
            // A station with only a break of its own has it within the shop's hours.
            let is_own = !own.work.is_empty();
            let work =
                [&own.work, &shop.work].into_iter().find(|it| !it.is_empty()).unwrap_or(&always);
            let breaks = own.breaks.iter().chain(shop.breaks.iter().filter(|_| !is_own));
            let open: Vec<(Decimal, Decimal)> = without(work, breaks)
                .into_iter()
                .map(|(from, to)| (decimal(from), decimal(to)))
                .collect();
            if open.is_empty() {
                return Err(ReadError::at(
                    some_of(&self.sources),
                    "the breaks leave no time to work",
                ));
            }
            let shifts = Shifts::new(decimal(self.week), open);
            draft.shifts.push(match station {
                Some(station) => shifts.on(&draft.machines[station]),
                None => shifts,
            });
        }
        if self.is_rounded {
            ledger.note("shifts rounded down to a thousandth of the unit");
        }
        if !self.sources.is_empty() {
            let own = some_of(draft.shifts.iter().filter_map(Shifts::machine));
            let scope = match (own.is_empty(), draft.shifts.iter().any(|it| it.machine().is_none()))
            {
                (true, _) => String::new(),
                (false, true) => format!(": own hours for {own}, and the shop's for the rest"),
                (false, false) => format!(": for {own}, and any other station always works"),
            };
            ledger.note(format!("shifts from {}{scope}", some_of(&self.sources)));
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
