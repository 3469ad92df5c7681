//! A table of down times: breakdowns, services and holidays.

use jiff::SignedDuration;
use jiff::civil::DateTime;
use rpfs_core::Down;

use super::shifts::time_of_day;
use super::{scope, scope_column};
use crate::ReadOptions;
use crate::base::error::{ReadError, Result, quoted};
use crate::detect::{Column, Table, shop};
use crate::draft::names::Names;
use crate::draft::{Draft, decimal};
use crate::ledger::{self, Ledger};
use crate::tables::list;
use crate::tables::values::Values;
use crate::values::clock::{self, DAY};
use crate::values::dates::{DateText, span};
use crate::values::number::{is_number, whole};
use crate::words::label::split_number;
use crate::words::{Field, Role, Timing, is_all};

/// The columns of one end of the interval. Either may be missing.
#[derive(Clone, Copy, Default)]
struct End {
    /// A date, perhaps with its time of day, or a number.
    date: Option<usize>,
    clock: Option<usize>,
}

struct DownColumns<'a> {
    table: &'a Table<'a>,
    values: &'a Values<'a>,
    from: End,
    to: End,
    /// `9:00-11:00`, or a length, in the place of an end.
    hours: Option<usize>,
    length: Option<usize>,
}

pub(super) fn read(
    table: &Table,
    stations: &Names,
    draft: &mut Draft,
    options: &ReadOptions,
    ledger: &mut Ledger,
) -> Result<()> {
    let dates = table.kept().filter(|it| it.dates > 0).map(|it| it.index).collect();
    let values = Values::new(&table.view, options, draft.unit, dates);
    let reader = DownColumns::new(table, &values);
    let station = scope_column(table, stations);
    let is_copy = |it: &&Column| {
        let is_second = it.field == Some(Field::Station) && it.is_numeric() && station.is_some();
        (it.field == Some(Field::Copy) || is_second) && Some(it.index) != station
    };
    let copy = table.kept().find(is_copy).map(|it| it.index);
    let count = draft.down.len();
    for row in list::open(table, "down times", |row| table.view.has_values(row), ledger) {
        let (from, to) = reader.interval(row, ledger)?;
        // `Expose 2` is the second machine of `Expose`.
        let find = |name: &str| {
            let numbered = || {
                split_number(name).and_then(|(stem, it)| Some((stations.named(stem)?, Some(it))))
            };
            let (station, number) = stations
                .get(name)
                .map(|it| (it, None))
                .or_else(numbered)
                .ok_or_else(|| stations.unknown(name))?;
            Ok((station, number.map(|it| copy_of(draft, station, Some(it), name)).transpose()?))
        };
        for place in scope(table, row, station, stations, find)? {
            let down = Down::new(decimal(from), decimal(to));
            let of_column = |station| {
                let read = |cell: &str| match list::is_blank(cell) || is_all(cell) {
                    true => Ok(None),
                    false => copy_of(draft, station, whole(cell), cell).map(Some),
                };
                copy.map_or(Ok(None), |it| list::read(table, row, it, read))
            };
            let down = match place {
                None => down,
                Some((station, named)) => match named.or(of_column(station)?) {
                    Some(copy) => down.on_copy(&draft.machines[station], copy),
                    None => down.on(&draft.machines[station]),
                },
            };
            draft.down.push(down);
        }
    }
    let DownColumns { from, to, hours, length, .. } = reader;
    let ends = [(from.date, "start"), (from.clock, "start"), (to.date, "end"), (to.clock, "end")];
    let others =
        [(hours, "hours"), (length, "length"), (station, "station"), (copy, "which machine")];
    ledger::columns(table, ledger::uses(ends.into_iter().chain(others)), ledger);
    let count = draft.down.len() - count;
    ledger.note(format!(
        "{count} down time{} from {}",
        if count == 1 { "" } else { "s" },
        table.region().place()
    ));
    values.note(ledger);
    Ok(())
}

/// From 0.
fn copy_of(draft: &Draft, station: usize, number: Option<i64>, cell: &str) -> Result<usize> {
    let count = draft.copies.as_ref().map_or(1, |it| it[station]);
    number.and_then(|it| usize::try_from(it - 1).ok()).filter(|&it| it < count).ok_or_else(|| {
        let (cell, name) = (quoted(cell), quoted(&draft.machines[station]));
        ReadError::new(format!("{cell} is no machine of {name}, which has {count}"))
    })
}

impl<'a> DownColumns<'a> {
    fn new(table: &'a Table<'a>, values: &'a Values<'a>) -> Self {
        let has_day = table.kept().any(|it| it.dates > 0);
        let is_of_clocks = |it: &Column| {
            has_day
                && it.dates == 0
                && table.sample.cells(it.index).any(|cell| clock::time_of_day(cell).is_some())
        };
        let end = |field| {
            let date =
                table.with(field).find(|it| !is_of_clocks(it) && !it.is_empty()).map(|it| it.index);
            let beside = date.and_then(|it| table.columns.clock_of(it));
            End {
                date,
                clock: table.with(field).find(|it| is_of_clocks(it)).map(|it| it.index).or(beside),
            }
        };
        let (mut from, mut to) = (end(Field::From), end(Field::To));
        let is_free =
            |it: &&Column| it.dates > 0 && ![from.date, to.date].contains(&Some(it.index));
        let mut free =
            table.kept().filter(is_free).map(|it| it.index).collect::<Vec<_>>().into_iter();
        if from.date.is_none() {
            from.date = free.next();
            to.date = to.date.or(free.next());
        }
        let hours = shop::hours_columns(table).next().map(|it| it.index);
        let is_length = |it: &&Column| {
            let is_taken =
                [from.date, from.clock, to.date, to.clock, hours].contains(&Some(it.index));
            !is_taken
                && it.numbers > 0
                && (it.role == Some(Role::Time)
                    || Timing::of_time(&table.full_label(it.index)).is_some())
        };
        let length = table.kept().find(is_length).map(|it| it.index);
        Self { table, values, from, to, hours, length }
    }

    fn cell(&self, row: usize, column: Option<usize>) -> Option<(usize, &'a str)> {
        column.map(|it| (it, self.table.view.take(row, it))).filter(|it| !list::is_blank(it.1))
    }

    /// In thousandths after the start.
    fn interval(&self, row: usize, ledger: &mut Ledger) -> Result<(i64, i64)> {
        let (table, values) = (self.table, self.values);
        let first = self.from.date.unwrap_or(0);
        let last = self.cell(row, self.to.clock).or(self.cell(row, self.to.date)).map(|it| it.0);
        let length = self.cell(row, self.length).map(|(column, _)| {
            let unit = Timing::of_time(&table.full_label(column)).and_then(|it| it.unit);
            list::read(table, row, column, |cell| values.time_in(cell, unit))
        });
        let length = length.transpose()?.filter(|_| last.is_none());

        let start = table.view.get(row, first);
        let (from, to) = if is_number(start) && !values.is_date(start) {
            let from = list::read(table, row, first, |cell| values.date(cell))?;
            let end =
                || list::read(table, row, self.to.date.unwrap_or(first), |cell| values.date(cell));
            (from, length.map_or_else(end, |it| Ok(from + it))?)
        } else {
            let (from, to) = self.dates(row, length.is_some(), ledger)?;
            let moment = |date| {
                values.after_start(date, start).map_err(|it| list::locate(table, row, first, it))
            };
            (moment(from)?, moment(to)? + length.unwrap_or(0))
        };
        if to < from {
            let cause =
                format!("the down time ends before it starts, in {}", table.view.cell(row, first));
            return Err(list::fault(table, row, last.unwrap_or(first), cause));
        }
        Ok((from, to))
    }

    /// With a length, both are the start.
    fn dates(
        &self,
        row: usize,
        has_length: bool,
        ledger: &mut Ledger,
    ) -> Result<(DateTime, DateTime)> {
        let table = self.table;
        let first = self.from.date.unwrap_or(0);
        let date = |column| list::read(table, row, column, |cell| self.values.day_and_time(cell));
        let clock = |column| {
            self.cell(row, column).map(|it| list::read(table, row, it.0, time_of_day)).transpose()
        };
        let at = |date: DateTime, clock: SignedDuration| date.start_of_day().saturating_add(clock);

        let day = date(first)?;
        let hours = self.cell(row, self.hours).and_then(|it| clock::hours(it.1)?.first().copied());
        let from_clock = clock(self.from.clock)?.or(hours.map(|it| it.0));
        let from = from_clock.map_or(day, |it| at(day, it));
        // The end may be a time of day alone, also among dates.
        let end = self.cell(row, self.to.date);
        let bare_clock = end.filter(|it| DateText::of(it.1).is_none() && span(it.1).is_some());
        let to_clock = clock(self.to.clock.or(bare_clock.map(|it| it.0)))?.or(hours.map(|it| it.1));
        let end = end.filter(|_| bare_clock.is_none());
        let is_whole_day = from == from.start_of_day();
        let to = match (end, to_clock) {
            (Some((column, _)), Some(clock)) => at(date(column)?, clock),
            // Over midnight, if that is soon.
            (None, Some(clock)) if at(from, clock + DAY) <= from.saturating_add(DAY / 2) => {
                at(from, clock + DAY)
            }
            (None, Some(clock)) => at(from, clock),
            (Some((column, _)), None) => {
                let to = date(column)?;
                let is_a_day = to == to.start_of_day()
                    && (to == from.start_of_day() || !table.view.shows_time(row, column));
                if is_a_day {
                    ledger.note("a down time that ends on a date without a time includes that day");
                }
                if is_a_day { at(to, DAY) } else { to }
            }
            (None, None) if has_length => from,
            (None, None) if is_whole_day => at(from, DAY),
            (None, None) => {
                let cause = "the down time has no end; write when work goes on, or a guess at that";
                return Err(list::fault(
                    table,
                    row,
                    self.to.date.or(self.to.clock).unwrap_or(first),
                    cause,
                ));
            }
        };
        Ok((from, to))
    }
}
