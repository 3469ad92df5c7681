//! A table of shifts: by weekday and time of day, or as intervals of a period.

use jiff::SignedDuration;
use rpfs_core::Shifts;

use super::week::WeeklyHours;
use super::{scope, scope_column};
use crate::ReadOptions;
use crate::base::error::{ReadError, Result, quoted};
use crate::detect::{Table, shop};
use crate::draft::names::Names;
use crate::draft::{Draft, decimal};
use crate::ledger::{self, Ledger};
use crate::tables::list;
use crate::tables::settings::yes_or_no;
use crate::tables::values::Values;
use crate::values::clock::{self, DAY};
use crate::words::{Days, Field, Meaning, Week, has};

/// An end before the start is on the next day. From this length on the two were likely swapped,
/// as 16:00 to 8:00 were; and past the length of any one shift that gives a warning.
const REFUSED_NIGHT: SignedDuration = SignedDuration::from_hours(16);
const LONGEST_NIGHT: SignedDuration = SignedDuration::from_hours(12);

/// Hours within a day or from one into the next.
#[derive(Clone, Copy)]
struct Stretch {
    from: SignedDuration,
    length: SignedDuration,
    is_break: bool,
}

struct ShiftColumns<'a> {
    table: &'a Table<'a>,
    week: &'static Week,
    days: Option<usize>,
    /// The columns that are each for some days, and have hours or a mark.
    by_day: Vec<usize>,
    /// Each start with its end.
    pairs: Vec<(usize, usize)>,
    /// The other columns of hours.
    ranges: Vec<usize>,
}

pub(super) fn read(
    table: &Table,
    stations: &Names,
    rota: &mut WeeklyHours,
    draft: &mut Draft,
    options: &ReadOptions,
    ledger: &mut Ledger,
) -> Result<()> {
    let reader = ShiftColumns::new(table);
    let station = scope_column(table, stations);
    let rows = list::open(table, "shifts", |_| false, ledger);
    let values = Values::new(&table.view, options, draft.unit, Vec::new());
    let stations_of = |row| scope(table, row, station, stations, |name| stations.find(name));
    let period = table.with(Field::Period).find(|it| it.is_numeric() && reader.days.is_none());
    if let Some((period, &(from, to))) = period.zip(reader.pairs.first()) {
        let columns = [period.index, from, to];
        rows.iter().try_for_each(|&row| {
            add_interval(table, row, columns, &stations_of(row)?, &values, draft)
        })?;
    } else {
        let mut days = Days::ALL;
        for &row in &rows {
            days = reader.days_of(row, days)?;
            let stretches = reader.stretches(row, days, ledger)?;
            let (start, unit) = values
                .calendar("shifts are by day and hour")
                .map_err(|it| it.within(table.view.row_place(row)))?;
            let into_week = DAY * i32::from(start.weekday().to_monday_zero_offset())
                + start.duration_since(start.start_of_day());
            for station in stations_of(row)? {
                for &(days, Stretch { from, length, is_break }) in &stretches {
                    let begins = days.iter().map(|day| DAY * day as i32 + from - into_week);
                    begins.for_each(|begin| rota.add(station, (begin, length), is_break, unit));
                }
            }
        }
        if reader.days.is_none() && reader.by_day.is_empty() {
            let doubt = "no column gives the days, so these hours hold on all seven; \
                add a column Days, with Mon-Fri or Mon-Sun";
            ledger.doubt(&table.region(), doubt.into());
        }
    }
    let pairs =
        reader.pairs.iter().flat_map(|&(from, to)| [(Some(from), "start"), (Some(to), "end")]);
    let hours = reader.ranges.iter().chain(&reader.by_day).map(|&it| (Some(it), "hours"));
    let keys = [(station, "station"), (reader.days, "days"), (period.map(|it| it.index), "period")];
    let names = table.with(Field::Shift).filter(|it| !has(&it.label, Meaning::Break));
    let names = names.map(|it| (Some(it.index), "the shift's name"));
    ledger::columns(table, ledger::uses(names.chain(pairs).chain(hours).chain(keys)), ledger);
    table.with(Field::Shift).filter(|it| !has(&it.label, Meaning::Break)).for_each(|it| {
        rows.iter().for_each(|&row| _ = table.view.take(row, it.index));
    });
    rota.sources.push(table.region().place());
    Ok(())
}

/// A row of `period, from, to`, in the unit of the times.
fn add_interval(
    table: &Table,
    row: usize,
    columns: [usize; 3],
    stations: &[Option<usize>],
    values: &Values,
    draft: &mut Draft,
) -> Result<()> {
    let [period, from, to] =
        columns.map(|it| list::read(table, row, it, |cell| values.time(cell).map(decimal)));
    let (period, from, to) = (period?, from?, to?);
    if to <= from || to > period {
        let cause = format!(
            "the shift must end after its start at {from}, and within the period of {period}"
        );
        return Err(list::fault(table, row, columns[2], cause));
    }
    for station in stations {
        let name = station.map(|it| draft.machines[it].as_str());
        let known = draft.shifts.iter().position(|it| it.machine() == name);
        let earlier = known.map(|it| &draft.shifts[it]);
        if let Some(other) = earlier.map(Shifts::period).filter(|&it| it != period) {
            return Err(list::fault(
                table,
                row,
                columns[0],
                format!("an earlier row has the period {other}"),
            ));
        }
        let shifts = Shifts::new(
            period,
            earlier.into_iter().flat_map(Shifts::open).copied().chain([(from, to)]),
        );
        let shifts = name.into_iter().fold(shifts, Shifts::on);
        match known {
            Some(index) => draft.shifts[index] = shifts,
            None => draft.shifts.push(shifts),
        }
    }
    Ok(())
}

impl<'a> ShiftColumns<'a> {
    fn new(table: &'a Table<'a>) -> Self {
        let days = shop::days_column(table);
        let by_day: Vec<_> = shop::day_columns(table).map(|it| it.index).collect();
        let named =
            days.into_iter().flat_map(|it| table.sample.cells(it)).filter(|it| !it.is_empty());
        let week = Week::of(
            named.chain(by_day.iter().map(|&it| table.label(it))).collect::<Vec<_>>().into_iter(),
        );
        let of_kind = |field, is_break| {
            let columns =
                table.with(field).filter(move |it| has(&it.label, Meaning::Break) == is_break);
            columns.map(|it| it.index)
        };
        let pairs = [false, true].map(|it| of_kind(Field::From, it).zip(of_kind(Field::To, it)));
        let pairs: Vec<_> = pairs.into_iter().flatten().collect();
        let ranges = shop::hours_columns(table)
            .map(|it| it.index)
            .filter(|it| !by_day.contains(it) && Some(*it) != days);
        Self { table, week, days, ranges: ranges.collect(), by_day, pairs }
    }

    /// An empty cell goes on with the days `above`, as a merged one does.
    fn days_of(&self, row: usize, above: Days) -> Result<Days> {
        let Some(column) = self.days else { return Ok(above) };
        list::read(self.table, row, column, |cell| {
            match cell {
            "" => Ok(above),
            _ => self.week.days(cell).ok_or_else(|| {
                let (cell, nearest) = (quoted(cell), quoted(self.week.nearest(cell)));
                ReadError::new(format!(
                    "{cell} is no day of the week, and the nearest is {nearest}; write days such as Mon or Mon-Fri, \
                     and put dates among the down times"
                ))
            }),
        }
        })
    }

    fn stretches(
        &self,
        row: usize,
        days: Days,
        ledger: &mut Ledger,
    ) -> Result<Vec<(Days, Stretch)>> {
        let table = self.table;
        let says_break = |text: &str| has(text, Meaning::Break) && text.split(' ').count() <= 2;
        let is_break = table
            .view
            .filled(row)
            .chain(table.titles())
            .any(|it| says_break(it) && !has(it, Meaning::Shift));
        let mut own = Vec::new();
        for &(from, to) in &self.pairs {
            // A day without work may say so in one cell, and leave the other empty.
            let cells = [from, to].map(|it| table.view.take(row, it));
            if !cells.iter().all(|it| is_closed(it) && *it != "0") {
                let [start, end] = [from, to].map(|it| list::read(table, row, it, time_of_day));
                own.push(self.stretch(row, to, (start?, end?), is_break, ledger)?);
            }
        }
        for &column in &self.ranges {
            own.extend(self.in_one_cell(row, column, is_break, ledger)?);
        }
        if self.by_day.is_empty() {
            return Ok(own.into_iter().map(|it| (days, it)).collect());
        }
        let mut all = Vec::new();
        for &column in &self.by_day {
            let days = self.week.days(table.label(column)).unwrap_or_default();
            let is_marked =
                !own.is_empty() && yes_or_no(table.view.take(row, column)) == Some(true);
            let hours = if is_marked {
                own.clone()
            } else {
                self.in_one_cell(row, column, is_break, ledger)?
            };
            all.extend(hours.into_iter().map(|it| (days, it)));
        }
        Ok(all)
    }

    fn in_one_cell(
        &self,
        row: usize,
        column: usize,
        is_break: bool,
        ledger: &mut Ledger,
    ) -> Result<Vec<Stretch>> {
        let hours = list::read(self.table, row, column, |cell| match is_closed(cell) {
            true => Ok(Vec::new()),
            false => clock::hours(cell).ok_or_else(|| {
                ReadError::new(format!("{} are no hours; write 06:00-14:00", quoted(cell)))
            }),
        })?;
        hours.into_iter().map(|it| self.stretch(row, column, it, is_break, ledger)).collect()
    }

    /// `column` is that of the end.
    fn stretch(
        &self,
        row: usize,
        column: usize,
        (from, to): (SignedDuration, SignedDuration),
        is_break: bool,
        ledger: &mut Ledger,
    ) -> Result<Stretch> {
        let is_break = is_break || has(self.table.label(column), Meaning::Break);
        let length = if to > from { to - from } else { to + DAY - from };
        if to < from && !to.is_zero() && length > LONGEST_NIGHT || length.is_negative() {
            let [start, end, next_day] = [from, to, to + DAY].map(clock::show);
            let cause = format!(
                "the shift ends at {end}, before it starts at {start}; if it does run over midnight for {} hours, write {next_day}",
                length.as_mins() as f64 / 60.0
            );
            if length >= REFUSED_NIGHT || length.is_negative() {
                return Err(list::fault(self.table, row, column, cause));
            }
            list::doubt(self.table, row, column, cause, ledger);
        }
        if to < from && !to.is_zero() {
            ledger.note("a shift that ends earlier in the day than it starts runs over midnight");
        }
        Ok(Stretch { from, length, is_break })
    }
}

fn is_closed(cell: &str) -> bool {
    list::is_blank(cell) || yes_or_no(cell) == Some(false)
}

pub(super) fn time_of_day(cell: &str) -> Result<SignedDuration> {
    clock::time_of_day(cell).ok_or_else(|| match cell {
        "" => ReadError::new("the cell is empty; write a time of day, such as 06:00"),
        _ => ReadError::new(format!("{} is no time of day; write 06:00", quoted(cell))),
    })
}
