//! Times and dates out of a table's cells.

use std::cell::{Cell, OnceCell};
use std::ops::RangeInclusive;

use jiff::SignedDuration;
use jiff::civil::DateTime;
use rpfs_core::Unit;

use crate::base::{DateOrder, Flag, ReadError, ReadOptions, Result, bail, fault, quoted};
use crate::cells::Numbers;
use crate::detect::Table;
use crate::values::{
    DAY, DateText, approximate, clock_text, compact, convert_unit, decimal, hours_and_minutes,
    in_thousandths, is_number, parse_start, quick, serial_dates, span, time_of_day, with_units,
};

/// No date of a plan is a smaller number in a spreadsheet.
const FEWEST_DAYS: f64 = 30_000.0;

/// Reads the cells of one table.
pub(crate) struct Values<'a> {
    pub(crate) numbers: Numbers<'a>,
    pub(crate) table: &'a Table<'a>,
    pub(crate) options: &'a ReadOptions,
    unit: Option<Unit>,
    /// Those of the due and release dates, unless the table's reader knows others.
    pub(crate) date_columns: Vec<usize>,
    conventions: OnceCell<DateConventions>,
    start: OnceCell<Result<DateTime>>,
    met: Met,
}

/// What the cells so far had that the user should hear of.
#[derive(Default)]
struct Met {
    /// A date between two thousandths of the unit.
    rounding: Cell<bool>,
    /// A time of day alone, or a number, in the place of a date.
    clock: Cell<bool>,
    number: Cell<bool>,
    /// A due date without a time of day.
    bare_date: Cell<bool>,
    /// A date that has lost its format, or that is by another clock than the start.
    serial: Cell<bool>,
    offset: Cell<bool>,
}

/// What the columns of dates show when they are taken together.
struct DateConventions {
    /// As given, or as the first date with only one reading shows.
    order: Option<DateOrder>,
    /// Whether `36:00` is among them, so that `12:00` is no time of day either.
    has_long_span: bool,
    /// Whether every number but 0 is a date such as 20270105.
    is_compact: bool,
    /// The dates that a number may stand for: those within a year of the ones that are written out.
    near: Option<RangeInclusive<DateTime>>,
    /// Whether any has no time of day, so that `0:00:00` is no mere habit of the program.
    has_day_alone: bool,
    /// That of the start.
    offset: Option<SignedDuration>,
    /// Whether the dates are by several clocks, summer time aside.
    has_several_zones: bool,
}

impl<'a> Values<'a> {
    pub(crate) fn new(table: &'a Table<'a>, options: &'a ReadOptions, unit: Option<Unit>) -> Self {
        let Table { view, columns, .. } = table;
        let numbers = Numbers::new(view.sheet, options.decimal);
        let date_columns = columns.due.into_iter().chain(columns.release).collect();
        let (conventions, start, met) = Default::default();
        Self { numbers, table, options, unit, date_columns, conventions, start, met }
    }

    /// That of the jobs' times.
    pub(crate) fn unit(&self) -> Option<Unit> {
        self.unit
    }

    /// A length of time, in thousandths.
    #[inline]
    pub(crate) fn time(&self, text: &str) -> Result<i64> {
        let plain = quick(text).filter(|_| self.numbers.unit_of(text).is_none());
        plain.map_or_else(|| self.time_slowly(text), Ok)
    }

    fn time_slowly(&self, text: &str) -> Result<i64> {
        let Some(span) = span(text) else {
            if self.shown_unit(text)?.is_some() || self.unit.is_some() && with_units(text).is_some()
            {
                return self.time_in(text, None);
            }
            let time = self.numbers.read_amount(text);
            let is_blank = text.is_empty() || text == "-";
            return time.map_err(|it| if is_blank { it.and("write 0 for no time") } else { it });
        };
        let (thousandths, lost) = self.in_unit(span, text)?;
        if lost > 0.0 {
            self.table.view.sheet.note_rounding(text, thousandths, lost);
        }
        Ok(thousandths)
    }

    /// A planner's length of time, with all its decimals and with the unit that the cell has.
    pub(crate) fn length(&self, text: &str) -> Result<(f64, Option<Unit>)> {
        let number = |text: &str| {
            let is_fine = |it: &f64| *it > 0.0 && ((it * 1e3).round() - it * 1e3).abs() > 1e-9;
            let rounded = || self.numbers.read_amount(text).map(|it| it as f64 / 1e3);
            approximate(text).filter(is_fine).map_or_else(rounded, Ok)
        };
        if let Some(span) = span(text) {
            return Ok((span.as_secs_f64() / 60.0, "minutes".parse().ok()));
        }
        let Some(parts) = with_units(text).filter(|_| !is_number(text)) else {
            return Ok((number(text)?, self.numbers.unit_of(text)));
        };
        let unit = parts.last().map(|it| it.1);
        let lengths =
            parts.into_iter().map(|(text, own)| Ok(convert_unit(number(text)?, Some(own), unit)));
        Ok((lengths.sum::<Result<_>>()?, unit))
    }

    /// The unit of a cell's number format. Where times have no unit, one that all cells of the
    /// sheet share changes nothing.
    fn shown_unit(&self, text: &str) -> Result<Option<Unit>> {
        match self.numbers.unit_of(text) {
            Some(own) if self.unit.is_none() && self.numbers.has_several_units() => {
                let fault = fault!("{text} is shown in {own}, and other cells in another unit");
                Err(fault.advise("give the unit to count in, as in --unit minutes", [Flag::Unit]))
            }
            own => Ok(own.filter(|_| self.unit.is_some())),
        }
    }

    /// Such a length in thousandths of the times' unit. `unit` is that of its label.
    pub(crate) fn time_in(&self, text: &str, unit: Option<Unit>) -> Result<i64> {
        let (length, own) = self.length(text)?;
        let own = if self.numbers.unit_of(text).is_some() { self.shown_unit(text)? } else { own };
        if own.is_some() && self.unit.is_none() {
            let fault = fault!("{} has a unit, and the jobs' times have none", quoted(text));
            return Err(fault.advise("give theirs, as in --unit minutes", [Flag::Unit]));
        }
        Numbers::rounded(convert_unit(length, own.or(unit), self.unit), self.table.view.sheet)
    }

    /// A due date, which has the hour of `--due-time` if it has none of its own.
    pub(crate) fn due(&self, text: &str) -> Result<i64> {
        let written = (!is_number(text)).then(|| DateText::of(text)).flatten();
        if written.is_none() && self.number_as_date(text).is_none() {
            return self.date(text);
        }
        self.start(text)?;
        // Programs write a date without a time as 0:00:00. People who mean midnight type 0:00.
        let is_habit = text.contains("0:00:00") && !self.conventions().has_day_alone;
        let has_time = text.contains("24:00") || text.contains(':') && !is_habit;
        let is_a_moment =
            written.is_some_and(|it| it.offset.is_some()) && self.due_hour().is_none();
        let date = self.as_written(text)?;
        if date != date.start_of_day() || has_time || is_a_moment {
            return self.date(text);
        }
        self.met.bare_date.set(true);
        self.after_start(date.saturating_add(self.due_hour().unwrap_or_default()), text)
    }

    fn due_hour(&self) -> Option<SignedDuration> {
        self.options.due_time.as_deref().and_then(time_of_day)
    }

    /// The date in a cell that must have one, by the clock of the start.
    pub(crate) fn day_and_time(&self, text: &str) -> Result<DateTime> {
        let date = self.as_written(text)?;
        let Some(own) = DateText::of(text).and_then(|it| it.offset) else { return Ok(date) };
        match self.conventions().offset {
            Some(offset) => {
                self.met.offset.set(self.met.offset.get() || offset != own);
                Ok(date.saturating_add(offset - own))
            }
            None if self.conventions().has_several_zones => bail!(
                "{} is in another time zone than other dates here; \
                 give the start with the shop's offset, as in 2027-01-04T06:00+02:00",
                quoted(text)
            ),
            None => Ok(date),
        }
    }

    fn as_written(&self, text: &str) -> Result<DateTime> {
        match (self.number_as_date(text), DateText::of(text)) {
            (Some(date), _) => Ok(date),
            (_, Some(date_text)) => date_text.resolve(text, self.conventions().order),
            _ if text.is_empty() => {
                bail!("the cell is empty; write a date, such as 2027-01-04 08:00")
            }
            _ => bail!("{} is not a date; write 2027-01-04 08:00", quoted(text)),
        }
    }

    /// In thousandths. `text` is the date's cell.
    pub(crate) fn after_start(&self, date: DateTime, text: &str) -> Result<i64> {
        self.moment(date.duration_since(self.start(text)?), text)
    }

    /// Whether a cell is anything but a plain number.
    pub(crate) fn is_date(&self, text: &str) -> bool {
        !is_number(text) || self.number_as_date(text).is_some()
    }

    /// A point in time, in thousandths after the start.
    pub(crate) fn date(&self, text: &str) -> Result<i64> {
        if let Some(date) = self.number_as_date(text) {
            return self.after_start(date, text);
        }
        let cause = match self.numbers.read(text) {
            Ok(number) => {
                self.met.number.set(self.met.number.get() || number != 0);
                let unit = self.shown_unit(text)?;
                let length = || convert_unit(number as f64 / 1e3, unit, self.unit);
                let sheet = self.table.view.sheet;
                return if unit.is_some() { Numbers::rounded(length(), sheet) } else { Ok(number) };
            }
            Err(cause) => cause,
        };
        if DateText::of(text).is_some() {
            self.start(text)?;
            return self.after_start(self.day_and_time(text)?, text);
        }
        let span = span(text).ok_or(cause)?;
        let is_clock = self.options.start.is_some()
            && hours_and_minutes(text).is_some()
            && !self.conventions().has_long_span;
        let after_start = if is_clock { self.time_of_day(span, text)? } else { span };
        self.moment(after_start, text)
    }

    /// What the user should know about the cells read so far.
    pub(crate) fn note(&self) {
        let (ledger, has_start) = (self.table.ledger(), self.options.start.is_some());
        let notes = [
            (self.met.clock.get(), "times of day are on the day of the start"),
            (self.met.number.get() && has_start, "a number for a date counts from the start"),
            (self.met.serial.get(), "a number among dates is a spreadsheet's count of days"),
            (self.met.offset.get(), "dates in other time zones are moved to that of the start"),
            (self.met.rounding.get(), "dates rounded down to a thousandth of the unit"),
        ];
        notes.into_iter().filter(|note| note.0).for_each(|note| ledger.note(note.1));
        if self.met.bare_date.get() {
            ledger.note(match self.due_hour() {
                Some(hour) => format!("a due date without a time means {} on its day", clock_text(hour)),
                None => "a due date without a time means the start of its day (--due-time 17:00 sets the hour)".into(),
            });
        }
    }

    /// `20270105`, or a date that has lost its format, such as `46394.5`.
    fn number_as_date(&self, text: &str) -> Option<DateTime> {
        if let Some(date) = compact(text) {
            return self.conventions().is_compact.then_some(date);
        }
        let days = approximate(text).filter(|&it| it > FEWEST_DAYS)?;
        let near = self.conventions().near.as_ref()?;
        let date = serial_dates(days).find(|it| near.contains(it))?;
        self.met.serial.set(true);
        Some(date)
    }

    /// The start, which `date` needs.
    fn start(&self, date: &str) -> Result<DateTime> {
        match self.start.get() {
            Some(start) => start.clone(),
            None => self.calendar(&format!("{} is a date", quoted(date))).map(|it| it.0),
        }
    }

    /// The start and the unit, which are needed for this `reason`.
    pub(crate) fn calendar(&self, reason: &str) -> Result<(DateTime, Unit)> {
        let (Some(start), Some(unit)) = (&self.options.start, self.unit) else {
            let flag = if self.options.start.is_none() { Flag::Start } else { Flag::Unit };
            let advice = "say when the schedule begins and what the times count, \
                as in --start 2027-01-04 --unit hours";
            let advice =
                self.unit.map_or(advice.into(), |it| advice.replace("hours", &it.to_string()));
            return Err(ReadError::new(reason).advise(advice, [flag]));
        };
        Ok((self.start.get_or_init(|| parse_start(start, self.conventions().order)).clone()?, unit))
    }

    fn time_of_day(&self, clock: SignedDuration, text: &str) -> Result<SignedDuration> {
        let start = self.start(text)?;
        let after_start = clock - start.duration_since(start.start_of_day());
        if after_start.is_negative() {
            bail!(
                "{} is earlier in the day than the start, so its day is unclear; \
                 write its date too, or a number",
                quoted(text)
            );
        }
        self.met.clock.set(true);
        Ok(after_start)
    }

    fn moment(&self, after_start: SignedDuration, text: &str) -> Result<i64> {
        let (thousandths, lost) = self.in_unit(after_start, text)?;
        self.met.rounding.set(self.met.rounding.get() || lost > 0.0);
        Ok(thousandths)
    }

    /// Also gives what rounding down has lost.
    fn in_unit(&self, span: SignedDuration, text: &str) -> Result<(i64, f64)> {
        let unit = self.unit.ok_or_else(|| {
            fault!("{} is in hours and minutes", quoted(text))
                .advise("give the unit to count in, as in --unit minutes", [Flag::Unit])
        })?;
        let (thousandths, lost) = in_thousandths(unit, span);
        let checked = rpfs_core::thousandths(decimal(thousandths));
        Ok((checked.map_err(ReadError::new)?, lost))
    }

    fn conventions(&self) -> &DateConventions {
        self.conventions.get_or_init(|| {
            let view = &self.table.view;
            let column = |&column| (0..view.len()).map(move |row| view.get(row, column));
            let cells = || self.date_columns.iter().flat_map(column);
            let mut numbers = cells().filter(|&it| is_number(it) && it != "0");
            let written = cells().filter(|it| !is_number(it));
            let written: Vec<_> = written.filter_map(|it| Some((it, DateText::of(it)?))).collect();
            let order = self.options.dates.or_else(|| written.iter().find_map(|it| it.1.shows()));
            let dates = written.iter().filter_map(|(text, it)| it.resolve(text, order).ok());
            let near = dates.clone().min().zip(dates.max()).map(|(first, last)| {
                first.saturating_sub(DAY * 366)..=last.saturating_add(DAY * 366)
            });
            let offsets = written.iter().filter_map(|it| it.1.offset);
            let has_several_zones =
                offsets.clone().min().zip(offsets.max()).is_some_and(|(a, b)| {
                    let has_utc = || written.iter().any(|it| it.0.ends_with(['Z', 'z']));
                    b - a > DAY / 24 || a != b && has_utc()
                });
            DateConventions {
                order,
                near,
                has_day_alone: written.iter().any(|it| !it.0.contains(':')),
                offset: self
                    .options
                    .start
                    .as_deref()
                    .and_then(|it| DateText::of(it.trim())?.offset),
                has_several_zones,
                has_long_span: cells().filter_map(span).any(|span| span > DAY),
                is_compact: numbers.all(|it| compact(it).is_some()),
            }
        })
    }
}
