//! What version 2 adds to an instance, as the lists that a planner keeps.

use std::borrow::Cow;

use jiff::SignedDuration;
use rpfs_core::{Decimal, Instance, Shifts};

use super::sheet::{Sheet, Value, guard_text};
use crate::values::clock::{self, DAY};

type Rows<'a> = Vec<Vec<Value<'a>>>;

/// How an instance's names and moments are written.
#[derive(Clone, Copy)]
pub(super) struct Style<'a> {
    pub(super) instance: &'a Instance,
    /// Whether moments are dates, and shifts by weekday, where they can be.
    pub(super) has_dates: bool,
    /// Whether every name is marked as plain text.
    pub(super) marks_all: bool,
}

impl<'a> Style<'a> {
    pub(super) fn name(self, name: &'a str) -> Cow<'a, str> {
        if self.marks_all { format!("'{name}").into() } else { guard_text(name) }
    }

    pub(super) fn moment(self, time: Decimal) -> Value<'a> {
        let date = self.instance.calendar().date(time).filter(|_| self.has_dates);
        date.map_or(Value::Number(time), Value::Date)
    }

    /// Those of the lists that have anything to say.
    pub(super) fn shop(self) -> impl Iterator<Item = Sheet<'a>> {
        let down = if self.has_dates { ["from_date", "to_date"] } else { ["from", "to"] };
        let all = [
            ("Stations", (vec!["station", "machines"], self.stations())),
            ("Shifts", self.shifts()),
            ("Down times", (vec!["station", "copy", down[0], down[1]], self.down())),
            ("Settings", (vec!["setting", "value"], self.settings())),
        ];
        all.into_iter().filter(|(_, (_, rows))| !rows.is_empty()).map(|(name, (labels, rows))| {
            Sheet {
                name,
                header: labels.into_iter().map(Cow::from).collect(),
                rows: Box::new(rows.into_iter()),
            }
        })
    }

    /// A machine's name, or the word for the whole shop.
    fn scope(self, machine: Option<&'a str>) -> Value<'a> {
        match machine {
            Some(name) => Value::Text(self.name(name)),
            // A machine may be called All.
            None if self.marks_all => Value::Empty,
            None => "All".into(),
        }
    }

    fn stations(self) -> Rows<'a> {
        let (instance, machines) = (self.instance, 0..self.instance.machines());
        let has_copies = machines.clone().any(|it| instance.copies(it) > 1);
        let row =
            |it| vec![self.scope(Some(instance.machine_name(it))), count(instance.copies(it))];
        machines.filter(|_| has_copies).map(row).collect()
    }

    fn shifts(self) -> (Vec<&'static str>, Rows<'a>) {
        let all = self.instance.shifts();
        if let Some(weeks) = all.iter().map(|it| self.by_weekday(it)).collect::<Option<Vec<_>>>() {
            return (vec!["station", "day", "from", "to"], weeks.concat());
        }
        let rows = all.iter().flat_map(|shifts| {
            let row = move |&(from, to): &(Decimal, Decimal)| {
                vec![self.scope(shifts.machine()), shifts.period().into(), from.into(), to.into()]
            };
            shifts.open().iter().map(row)
        });
        (vec!["station", "period", "from", "to"], rows.collect())
    }

    /// If the period is a week. An interval is cut at each midnight.
    fn by_weekday(self, shifts: &'a Shifts) -> Option<Rows<'a>> {
        let date = |time| self.instance.calendar().date(time).filter(|_| self.has_dates);
        (date(shifts.period())?.duration_since(date(Decimal::ZERO)?) == DAY * 7).then_some(())?;
        let mut rows = Vec::new();
        for &(from, to) in shifts.open() {
            let (mut from, to) = (date(from)?, date(to)?);
            while from < to {
                let midnight = from.start_of_day();
                let end = to.min(midnight.checked_add(DAY).ok()?);
                let hour = |since: SignedDuration| Value::Text(clock::show(since).into());
                let day = Value::Text(from.strftime("%a").to_string().into());
                let [first, last] = [from, end].map(|it| hour(it.duration_since(midnight)));
                rows.push(vec![self.scope(shifts.machine()), day, first, last]);
                from = end;
            }
        }
        Some(rows)
    }

    fn down(self) -> Rows<'a> {
        let rows = self.instance.down().iter().map(|down| {
            let ((from, to), copy) = (down.interval(), down.copy());
            let copy = copy.map_or(Value::Empty, |it| count(it + 1));
            vec![self.scope(down.machine()), copy, self.moment(from), self.moment(to)]
        });
        rows.collect()
    }

    fn settings(self) -> Rows<'a> {
        let calendar = self.instance.calendar();
        let all = [
            ("start", calendar.start.map(|it| it.to_string().replace('T', " "))),
            ("unit", calendar.unit.map(|it| it.to_string())),
            ("interleave", self.instance.interleaves().then(|| "yes".into())),
        ];
        all.into_iter()
            .filter_map(|(key, value)| Some(vec![key.into(), Value::Text(value?.into())]))
            .collect()
    }
}

fn count<'a>(number: usize) -> Value<'a> {
    Decimal::from(number as u64).into()
}
