//! A table of down times: breakdowns, services and holidays.

use jiff::SignedDuration;
use rpfs_core::{DateTime, Down, Unit};

use super::shifts::SHIFTS;
use super::{
    ListCell, Output, Style, TableKind, Uses, Values, at, hours_columns, is_about_orders,
    open_list, output, scope, scope_column,
};
use crate::base::{ReadOptions, Result, Role, fault, quoted};
use crate::detect::{Column, Table, indices};
use crate::draft::Draft;
use crate::values::{
    DAY, DateText, decimal, hour_ranges, is_blank, read_time_of_day, span, time_of_day, whole,
};
use crate::words::{DOWN_TIMES, Field, Meaning, Timing, is_all, split_number};

pub(super) const KIND: TableKind = TableKind {
    rank: 1,
    is_list,
    read: Some(read),
    write,
    template: TEMPLATE,
    ..TableKind::new(DOWN_TIMES, &[Meaning::Down], |it| {
        it.has(Field::Date) && it.has(Field::Reason)
    })
};

const TEMPLATE: &str = "\
# A row for each service or breakdown or holiday. Write All for the whole shop. Copy says which of a station's machines it is and may stay empty.
Station,Copy,From,To,Reason
Expose,2,2027-01-06 06:00,2027-01-06 10:00,New lamp";

fn write(style: Style<'_>) -> Output<'_> {
    let [from, to] = if style.has_dates { ["from_date", "to_date"] } else { ["from", "to"] };
    let rows = style.instance.down().iter().map(move |down| {
        let ((from, to), copy) = (down.interval(), down.copy().map(|it| style.count(it + 1)));
        vec![style.scope(down.machine()), copy.into(), style.moment(from), style.moment(to)]
    });
    output(["station", "copy", from, to], rows)
}

fn is_list(table: &Table) -> bool {
    let has_dates = table.kept().any(|it| it.dates > 0);
    let says_why = table.kept().any(|it| it.says(Meaning::Down) || it.holds(Field::Reason));
    let is_of_stations = [Field::From, Field::To, Field::Station].iter().all(|&it| table.has(it));
    let is_down = match table.is_about(DOWN_TIMES) {
        true => has_dates || table.has(Field::From),
        // Dates under the title `Shifts` may be the days on which there is work.
        false => has_dates && (says_why || is_of_stations && !table.is_about(SHIFTS)),
    };
    is_down && !is_about_orders(table)
}

/// The columns of one end of the interval. Either may be missing.
#[derive(Clone, Copy)]
struct End {
    /// A date, perhaps with its time of day, or a number.
    date: Option<usize>,
    clock: Option<usize>,
}

struct DownColumns<'a> {
    values: Values<'a>,
    from: End,
    to: End,
    /// `9:00-11:00`, or a length, in the place of an end.
    hours: Option<usize>,
    length: Option<usize>,
}

fn read(table: &Table, draft: &mut Draft, options: &ReadOptions) -> Result<()> {
    let (columns, stations) = (DownColumns::new(table, options, draft.unit), draft.stations());
    let station = scope_column(table, &stations);
    let is_second = |it: &Column| it.holds(Field::Station) && it.is_numeric() && station.is_some();
    let copy =
        table.find(|it| (it.holds(Field::Copy) || is_second(it)) && Some(it.index) != station);
    // From 0.
    let copy_of = |station: usize, number: Option<i64>, cell: &str| {
        let count = draft.copies.as_ref().map_or(1, |it| it[station]);
        let (cell, name) = (quoted(cell), quoted(&stations.all[station]));
        let copy = number.filter(|it| (1..=count as i64).contains(it)).map(|it| it as usize - 1);
        copy.map(Some).ok_or_else(|| fault!("{cell} is no machine of {name}, which has {count}"))
    };
    // `Expose 2` is the second machine of `Expose`.
    let find = |name: &str| match split_number(name).map(|it| (stations.named(it.0), it.1)) {
        Some((Some(station), number)) if stations.get(name).is_none() => {
            Ok((station, copy_of(station, Some(number), name)?))
        }
        _ => Ok((stations.find(name)?, None)),
    };
    let mut all = Vec::new();
    for row in open_list(table, "down times", |row| table.view.has_values(row)) {
        let (from, to) = columns.interval(row)?;
        for place in scope(table, (row, station), &stations, find)? {
            let down = Down::new(decimal(from), decimal(to));
            let Some((station, named)) = place else {
                all.push(down);
                continue;
            };
            let read = |it| {
                if is_blank(it) || is_all(it) { Ok(None) } else { copy_of(station, whole(it), it) }
            };
            all.push(match named.or(copy.map_or(Ok(None), |it| at(table, row, it).read(read))?) {
                Some(copy) => down.on_copy(&stations.all[station], copy),
                None => down.on(&stations.all[station]),
            });
        }
    }
    let DownColumns { from, to, hours, length, values, .. } = columns;
    let mut uses = Uses::default();
    uses.add(from.date, "start").add(from.clock, "start").add(to.date, "end").add(to.clock, "end");
    uses.add(hours, "hours").add(length, "length").add(station, "station");
    uses.add(copy, "which machine").report(table);
    let (count, s) = (all.len(), if all.len() == 1 { "" } else { "s" });
    table.ledger().note(format!("{count} down time{s} from {}", table.region().place()));
    values.note();
    draft.down.extend(all);
    Ok(())
}

impl<'a> DownColumns<'a> {
    fn new(table: &'a Table<'a>, options: &'a ReadOptions, unit: Option<Unit>) -> Self {
        let mut values = Values::new(table, options, unit);
        values.date_columns = indices(table.kept().filter(|it| it.dates > 0));
        let has_clocks = |it: &Column| table.cells(it).any(|cell| time_of_day(cell).is_some());
        let is_clock =
            |it: &Column| !values.date_columns.is_empty() && it.dates == 0 && has_clocks(it);
        let [mut from, mut to] = [Field::From, Field::To].map(|field| {
            let date = table.find(|it| it.holds(field) && !is_clock(it) && !it.is_empty());
            let beside = date.and_then(|it| table.columns.clock_of(it));
            End { date, clock: table.find(|it| it.holds(field) && is_clock(it)).or(beside) }
        });
        if from.date.is_none() {
            let mut free = values.date_columns.iter().copied().filter(|&it| Some(it) != to.date);
            (from.date, to.date) = (free.next(), to.date.or(free.next()));
        }
        let hours = hours_columns(table).first().copied();
        let taken = [from.date, from.clock, to.date, to.clock, hours];
        let is_time = |it: &Column| {
            it.is(Role::Time) || Timing::of_time(&table.full_label(it.index)).is_some()
        };
        let length =
            table.find(|it| !taken.contains(&Some(it.index)) && it.numbers > 0 && is_time(it));
        Self { values, from, to, hours, length }
    }

    /// The row's cell in this column, unless it is blank.
    fn filled(&self, row: usize, column: Option<usize>) -> Option<ListCell<'a>> {
        let table = self.values.table;
        column.filter(|&it| !is_blank(table.view.take(row, it))).map(|it| at(table, row, it))
    }

    /// In thousandths after the start.
    fn interval(&self, row: usize) -> Result<(i64, i64)> {
        let (table, values) = (self.values.table, &self.values);
        let first = at(table, row, self.from.date.unwrap_or(0));
        let last = self.filled(row, self.to.clock).or(self.filled(row, self.to.date));
        let length = self.filled(row, self.length).map(|cell| {
            let unit = Timing::of_time(&table.full_label(cell.column)).and_then(|it| it.unit);
            cell.read(|text| values.time_in(text, unit))
        });
        let (length, start) = (length.transpose()?.filter(|_| last.is_none()), first.text());
        let (from, to) = if values.is_date(start) {
            let (from, to) = self.dates(first, length.is_some())?;
            let moment = |date| values.after_start(date, start).map_err(|it| first.locate(it));
            (moment(from)?, moment(to)? + length.unwrap_or(0))
        } else {
            let from = first.read(|it| values.date(it))?;
            let end = self.to.date.map_or(first, |it| at(table, row, it));
            (from, length.map_or_else(|| end.read(|it| values.date(it)), |it| Ok(from + it))?)
        };
        if to < from {
            let cause = format!("the down time ends before it starts, in {}", first.name());
            return last.unwrap_or(first).refuse(cause);
        }
        Ok((from, to))
    }

    /// `first` is the cell of the start. With a length, both dates are the start.
    fn dates(&self, first: ListCell, has_length: bool) -> Result<(DateTime, DateTime)> {
        let ListCell { table, row, .. } = first;
        let date = |cell: ListCell| cell.read(|text| self.values.day_and_time(text));
        let clock =
            |column| self.filled(row, column).map(|it| it.read(read_time_of_day)).transpose();
        let on = |date: DateTime, clock: SignedDuration| date.start_of_day().saturating_add(clock);

        let day = date(first)?;
        let hours =
            self.filled(row, self.hours).and_then(|it| hour_ranges(it.text())?.first().copied());
        let from = clock(self.from.clock)?.or(hours.map(|it| it.0)).map_or(day, |it| on(day, it));
        // The end may be a time of day alone, also among dates.
        let end = self.filled(row, self.to.date);
        let bare_clock =
            end.filter(|it| DateText::of(it.text()).is_none() && span(it.text()).is_some());
        let to_clock =
            clock(self.to.clock.or(bare_clock.map(|it| it.column)))?.or(hours.map(|it| it.1));
        let is_soon = |date| date <= from.saturating_add(DAY / 2);
        let to = match (end.filter(|_| bare_clock.is_none()), to_clock) {
            (Some(end), Some(clock)) => on(date(end)?, clock),
            (None, Some(clock)) if is_soon(on(from, clock + DAY)) => on(from, clock + DAY),
            (None, Some(clock)) => on(from, clock),
            (Some(end), None) => {
                let to = date(end)?;
                let has_no_time =
                    to == from.start_of_day() || !table.view.shows_time(row, end.column);
                if to != to.start_of_day() || !has_no_time {
                    return Ok((from, to));
                }
                table
                    .ledger()
                    .note("a down time that ends on a date without a time includes that day");
                on(to, DAY)
            }
            (None, None) if has_length => from,
            (None, None) if from == from.start_of_day() => on(from, DAY),
            (None, None) => {
                let end = self.to.date.or(self.to.clock).map_or(first, |it| at(table, row, it));
                return end.refuse(
                    "the down time has no end; write when work goes on, or a guess at that",
                );
            }
        };
        Ok((from, to))
    }
}
