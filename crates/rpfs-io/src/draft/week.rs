//! From hours by weekday to the intervals of a period that begins at the start.

use std::collections::BTreeMap;

use jiff::SignedDuration;
use rpfs_core::{Shifts, Unit};

use super::{Names, list_items};
use crate::base::{ReadError, Result, bail, fault, quoted, some_of, unanimous, unguard_text};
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

/// Whose hours a row gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Holder {
    Shop,
    Station(usize),
    /// An index into the named shifts.
    Shift(usize),
}

/// A shift that machines and operators refer to by its name.
struct NamedShift {
    name: String,
    /// If its rows give a period, and no weekdays: that, and the open intervals.
    periodic: Option<(i64, Vec<Interval>)>,
}

/// What all tables of shifts have given so far.
#[derive(Default)]
pub(crate) struct WeeklyHours {
    /// With the shop first: the work, and the breaks.
    intervals: BTreeMap<Holder, [Vec<Interval>; 2]>,
    named: Vec<NamedShift>,
    /// The cells in which machines and operators name shifts. Without any, a name is a mere remark.
    pub(crate) wanted: Vec<String>,
    week: i64,
    is_rounded: bool,
    pub(crate) sources: Vec<String>,
}

impl WeeklyHours {
    /// Adds hours that count from the start of the plan, and may be in any week.
    pub(crate) fn add(&mut self, holder: Holder, hours: Hours, unit: Unit) {
        let begin = hours.from.as_millis().rem_euclid(WEEK.as_millis());
        let begin = SignedDuration::from_millis(begin as i64);
        let [(from, lost), (to, lost_too), (week, _)] =
            [begin, begin + hours.length, WEEK].map(|it| in_thousandths(unit, it));
        self.is_rounded |= lost + lost_too > 0.0;
        self.week = week;
        let parts = [(from, to.min(week)), (0, to - week)].into_iter().filter(|it| it.0 < it.1);
        self.intervals.entry(holder).or_default()[usize::from(hours.is_break)].extend(parts);
    }

    /// The index of a named shift, which may be new.
    pub(crate) fn shift(&mut self, name: &str) -> usize {
        self.names().named(name).unwrap_or_else(|| {
            self.named.push(NamedShift { name: unguard_text(name).into(), periodic: None });
            self.named.len() - 1
        })
    }

    /// Gives the period that the shift has from its first row.
    pub(crate) fn add_in_period(&mut self, shift: usize, period: i64, open: Interval) -> i64 {
        let own = self.named[shift].periodic.get_or_insert((period, Vec::new()));
        own.1.push(open);
        own.0
    }

    pub(crate) fn names(&self) -> Names {
        Names::of("shift", self.named.iter().map(|it| it.name.as_str()))
    }

    /// The shifts that a cell names, such as `Early, Late`.
    pub(crate) fn find(&self, cell: &str) -> Result<Vec<usize>> {
        let names = self.names();
        if names.all.is_empty() {
            bail!(
                "no table of shifts has one named {}; give that table a column Shift",
                quoted(cell)
            );
        }
        let items = list_items(cell, |it| names.named(it).is_some());
        items.into_iter().map(|it| names.named(it).ok_or_else(|| names.unknown(it))).collect()
    }

    /// The period and the open intervals of some named shifts together, less the shop's breaks.
    pub(crate) fn hours_of(&self, shifts: &[usize]) -> Result<(i64, Vec<Interval>)> {
        let of = |holder| self.intervals.get(&holder).cloned().unwrap_or_default();
        let own = |&shift: &usize| {
            self.named[shift].periodic.clone().unwrap_or_else(|| {
                let ([work, breaks], [_, shop_breaks]) =
                    (of(Holder::Shift(shift)), of(Holder::Shop));
                (self.week, without(&work, breaks.iter().chain(&shop_breaks)))
            })
        };
        let (periods, open): (Vec<_>, Vec<_>) = shifts.iter().map(own).unzip();
        let period =
            unanimous(periods.into_iter()).ok_or(fault!("these shifts differ in their periods"))?;
        match &open[..] {
            [only] if !only.is_empty() => Ok((period, only.clone())),
            _ => Some((period, without(&open.concat(), [].iter())))
                .filter(|it| !it.1.is_empty())
                .ok_or(fault!("the shift has no time to work")),
        }
    }

    /// Adds to `all` the shifts of each station that has hours, and those of the shop.
    pub(crate) fn finish(
        &self,
        stations: &[String],
        all: &mut Vec<Shifts>,
        ledger: &Ledger,
    ) -> Result<()> {
        let (always, sources) = (vec![(0, self.week)], some_of(&self.sources));
        let [shop_work, shop_breaks] =
            &self.intervals.get(&Holder::Shop).cloned().unwrap_or_default();
        for (holder, [work, breaks]) in &self.intervals {
            let station = match holder {
                Holder::Shop => None,
                Holder::Station(station) => Some(*station),
                Holder::Shift(_) => continue,
            };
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
                _ if own.is_empty() || !self.wanted.is_empty() => String::new(),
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
