//! From when to when a row of down times or of overtime holds.

use jiff::SignedDuration;
use rpfs_core::{DateTime, Unit};

use crate::base::{ReadError, ReadOptions, Result, Role, fault, first_case, mostly, quoted};
use crate::detect::{Column, Table, indices};
use crate::tables::{ListCell, Uses, Values, at, hours_columns};
use crate::values::{
    DAY, DateText, hour_ranges, in_thousandths, is_blank, read_time_of_day, span, time_of_day,
    yes_or_no,
};
use crate::words::{Days, Field, OVERTIME, Term, Timing, Week, unit_in};

/// What repeats without an end does so for this many weeks.
const WEEKS: i32 = 156;

/// The columns of one end of the interval. Either may be missing.
#[derive(Clone, Copy)]
struct End {
    /// A date, perhaps with its time of day, or a number.
    date: Option<usize>,
    clock: Option<usize>,
}

pub(super) struct DownColumns<'a> {
    values: Values<'a>,
    from: End,
    to: End,
    /// `9:00-11:00`, or a length, in the place of an end.
    hours: Option<usize>,
    length: Option<usize>,
    /// The days of the week, in the place of a date, and how often a dated row comes again.
    days: Option<usize>,
    repeat: Option<usize>,
    pub(super) reason: Option<usize>,
}

impl<'a> DownColumns<'a> {
    pub(super) fn new(table: &'a Table<'a>, options: &'a ReadOptions, unit: Option<Unit>) -> Self {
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
        let has_days = |it: &Column| {
            it.texts > 0
                && mostly(table.cells(it).filter(|it| !it.is_empty()), |it| weekdays(it).is_some())
        };
        let (days, repeat) = (
            table.find(|it| !it.holds(Field::Station) && has_days(it)),
            table.termed(Term::Repeat),
        );
        if days.is_some() && values.date_columns.is_empty() {
            (from, to) = (End { date: None, clock: from.date }, End { date: None, clock: to.date });
        }
        let reason = table.find(|it| {
            it.holds(Field::Reason) && !taken.contains(&Some(it.index)) && it.numbers == 0
        });
        Self {
            values,
            from,
            to,
            hours,
            length,
            days,
            repeat: repeat.filter(|_| repeat != days),
            reason,
        }
    }

    /// `count` is that of the intervals, each of which is a `what`.
    pub(super) fn report(&self, uses: &mut Uses, count: usize, what: &str) {
        let Self { from, to, values, .. } = self;
        let table = values.table;
        uses.add(from.date, "start")
            .add(from.clock, "start")
            .add(to.date, "end")
            .add(to.clock, "end");
        uses.add(self.hours, "hours").add(self.length, "length").add(self.reason, "reason");
        uses.add(self.days, "days").add(self.repeat, "repeat").report(table);
        let s = if count == 1 { "" } else { "s" };
        table.ledger().note(format!("{count} {what}{s} from {}", table.region().place()));
        values.note();
    }

    /// Those of a row, in thousandths after the start: one, unless it repeats.
    pub(super) fn intervals(&self, row: usize) -> Result<Vec<(i64, i64)>> {
        let (table, values) = (self.values.table, &self.values);
        let is_overtime =
            |it: &ListCell| Term::Overtime.is_value(it.text()) && !table.is_about(OVERTIME);
        if let Some(cell) = self.filled(row, self.reason).filter(is_overtime) {
            return cell
                .refuse("the rows of this table are down times; put this one in a table Overtime");
        }
        let start = self
            .filled(row, self.from.date)
            .filter(|it| DateText::of(it.text()).is_some() && !it.text().contains(':'));
        let has_no_hour =
            self.filled(row, self.from.clock).or(self.filled(row, self.hours)).is_none();
        if let Some(cell) = start.filter(|_| {
            table.is_about(OVERTIME) && has_no_hour && self.filled(row, self.length).is_some()
        }) {
            return cell.refuse("the overtime has a length, but no hour at which it begins; write that after the date");
        }
        let (days, repeat) = (self.filled(row, self.days), self.filled(row, self.repeat));
        let days = days.filter(|_| {
            self.filled(row, self.from.date).is_none_or(|it| DateText::of(it.text()).is_none())
        });
        let step = repeat.map_or(Ok(None), |it| it.read(days_between))?;
        let Some(cell) = days.or(repeat.filter(|_| step.is_some())) else {
            return Ok(vec![self.interval(row)?]);
        };
        let (start, unit) =
            values.calendar("what repeats goes by day and hour").map_err(|it| cell.locate(it))?;
        let (first, step) = match days {
            Some(days) => (
                self.in_first_week(days, start)?
                    .into_iter()
                    .map(|it| it.map(|it| in_thousandths(unit, it).0).into())
                    .collect(),
                7,
            ),
            None => (vec![self.interval(row)?], step.unwrap_or(7)),
        };
        table.ledger().note(format!("what repeats does so for {WEEKS} weeks"));
        let offsets = (0..7 * WEEKS).step_by(step).map(|day| in_thousandths(unit, DAY * day).0);
        let all = offsets.flat_map(|offset| {
            first.iter().map(move |&(from, to): &(i64, i64)| (from + offset, to + offset))
        });
        Ok(all.filter(|it| it.1 > 0).collect())
    }

    /// The start and the end, after `start`, on each day that a cell names. It may be all day.
    fn in_first_week(&self, cell: ListCell, start: DateTime) -> Result<Vec<[SignedDuration; 2]>> {
        let (row, table) = (cell.row, cell.table);
        let days = cell.read(|it| {
            weekdays(it).ok_or_else(|| fault!("{} is no day of the week", quoted(it)))
        })?;
        let clock = |end: End| {
            self.filled(row, end.clock.or(end.date)).map(|it| it.read(read_time_of_day)).transpose()
        };
        let hours =
            self.filled(row, self.hours).and_then(|it| hour_ranges(it.text())?.first().copied());
        let length = self.filled(row, self.length).map(|cell| {
            let (length, unit) = cell.read(|it| self.values.length(it))?;
            let unit = unit.or(unit_in(&table.full_label(cell.column))).or(self.values.unit());
            Ok::<_, ReadError>(SignedDuration::from_millis(
                (length * 1e3 * unit.map_or(1, Unit::seconds) as f64) as i64,
            ))
        });
        let from = clock(self.from)?.or(hours.map(|it| it.0));
        let (from, to) = match (from, clock(self.to)?.or(hours.map(|it| it.1)), length.transpose()?)
        {
            (Some(from), Some(to), _) => (from, if to > from { to } else { to + DAY }),
            (Some(from), None, Some(length)) => (from, from + length),
            (None, None, None) => (SignedDuration::ZERO, DAY),
            _ => {
                return cell
                    .refuse("the row needs both a start and an end, or neither for the whole day");
            }
        };
        let weekday = i32::from(start.weekday().to_monday_zero_offset());
        let monday = -(DAY * weekday + start.duration_since(start.start_of_day()));
        Ok(days.iter().map(|day| [from, to].map(|it| monday + DAY * day as i32 + it)).collect())
    }

    /// The row's cell in this column, unless it is blank.
    pub(super) fn filled(&self, row: usize, column: Option<usize>) -> Option<ListCell<'a>> {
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

/// `Mon-Fri`, or `every Friday`.
fn weekdays(cell: &str) -> Option<Days> {
    let text =
        cell.split_once(' ').filter(|it| Term::Repeat.is_value(it.0)).map_or(cell, |it| it.1);
    Week::is_days(text).then(|| Week::of([text].into_iter()).days(text))?
}

/// From one time to the next, by a cell under `Repeat`.
fn days_between(cell: &str) -> Result<Option<usize>> {
    let is_numbered = cell.contains(|it: char| it.is_numeric() && it != '1') || cell.contains("11");
    let steps = [
        (Term::Once.is_value(cell) || yes_or_no(cell) == Some(false), None),
        (Term::Weekly.is_value(cell) && !is_numbered || yes_or_no(cell) == Some(true), Some(7)),
        (Term::Daily.is_value(cell) && !is_numbered, Some(1)),
    ];
    first_case(steps)
        .ok_or_else(|| fault!("{} is not understood; write weekly, daily or once", quoted(cell)))
}
