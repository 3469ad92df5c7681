//! Times and dates out of a table's cells.

use std::cell::{Cell, OnceCell};

use jiff::SignedDuration;
use jiff::civil::DateTime;

use crate::base::error::{ReadError, Result, quoted};
use crate::detect::blocks::View;
use crate::detect::flags::Flag;
use crate::ledger::Ledger;
use crate::values::clock::{self, DAY, with_units};
use crate::values::dates::{DateText, compact, parse_start, span};
use crate::values::number::{Numbers, approximate, is_number, quick};
use crate::values::units;
use crate::{DateOrder, ReadOptions, Unit};

pub(super) struct Values<'a> {
    pub(super) numbers: Numbers<'a>,
    view: &'a View<'a>,
    options: &'a ReadOptions,
    unit: Option<Unit>,
    date_columns: Vec<usize>,
    conventions: OnceCell<DateConventions>,
    start: OnceCell<Result<DateTime>>,
    /// Whether a date fell between two thousandths of the unit.
    rounded: Cell<bool>,
    /// Whether a time of day was read, and whether a bare number was although there is a start.
    met_clock: Cell<bool>,
    met_number: Cell<bool>,
    /// Whether a due date had no time of day.
    met_bare_date: Cell<bool>,
}

/// What the columns of dates show when they are taken together.
struct DateConventions {
    /// As given, or as the first date with only one reading shows.
    order: Option<DateOrder>,
    /// Whether `36:00` is among them, so that `12:00` is no time of day either.
    has_long_span: bool,
    /// Whether every number but 0 is a date such as 20270105.
    is_compact: bool,
}

impl<'a> Values<'a> {
    pub(super) fn new(
        view: &'a View<'a>,
        options: &'a ReadOptions,
        unit: Option<Unit>,
        date_columns: Vec<usize>,
    ) -> Self {
        let numbers = Numbers::new(view.sheet, options.decimal);
        let (conventions, start, rounded, met_clock, met_number, met_bare_date) =
            Default::default();
        Self {
            numbers,
            view,
            options,
            unit,
            date_columns,
            conventions,
            start,
            rounded,
            met_clock,
            met_number,
            met_bare_date,
        }
    }

    /// A length of time, in thousandths.
    #[inline]
    pub(super) fn time(&self, text: &str) -> Result<i64> {
        quick(text).map_or_else(|| self.time_slowly(text), Ok)
    }

    fn time_slowly(&self, text: &str) -> Result<i64> {
        let Some(span) = span(text) else {
            let is_blank = text.is_empty() || text == "-";
            let offer =
                |fault: ReadError| if is_blank { fault.and("write 0 for no time") } else { fault };
            return self.numbers.read_amount(text).map_err(offer);
        };
        let (thousandths, lost) = self.in_unit(span, text)?;
        if lost > 0.0 {
            self.view.sheet.note_rounding(text, thousandths, lost);
        }
        Ok(thousandths)
    }

    /// A planner's length of time, with all its decimals and with the unit that the cell has.
    pub(super) fn length(&self, text: &str) -> Result<(f64, Option<Unit>)> {
        let number = |text: &str| {
            let is_fine = |it: &f64| *it > 0.0 && ((it * 1e3).round() - it * 1e3).abs() > 1e-9;
            approximate(text)
                .filter(is_fine)
                .map_or_else(|| Ok(self.numbers.read_amount(text)? as f64 / 1e3), Ok)
        };
        if let Some(span) = span(text) {
            return Ok((span.as_secs_f64() / 60.0, "minutes".parse().ok()));
        }
        let Some(parts) = with_units(text).filter(|_| !is_number(text)) else {
            return Ok((number(text)?, None));
        };
        let unit = parts.last().map(|it| it.1);
        let lengths =
            parts.into_iter().map(|(text, own)| Ok(units::convert(number(text)?, Some(own), unit)));
        Ok((lengths.sum::<Result<_>>()?, unit))
    }

    /// Such a length in thousandths of the times' unit. `unit` is that of its label.
    pub(super) fn time_in(&self, text: &str, unit: Option<Unit>) -> Result<i64> {
        let (length, own) = self.length(text)?;
        if own.is_some() && self.unit.is_none() {
            let fault = ReadError::new(format!(
                "{} has a unit, and the jobs' times have none",
                quoted(text)
            ));
            return Err(fault.advise("give theirs, as in --unit minutes", [Flag::Unit]));
        }
        units::rounded(units::convert(length, own.or(unit), self.unit), self.view.sheet)
    }

    /// A due date, which has the hour of `--due-time` if it has none of its own.
    pub(super) fn due(&self, text: &str) -> Result<i64> {
        let is_a_date =
            self.compact(text).is_some() || !is_number(text) && DateText::of(text).is_some();
        let date = is_a_date
            .then(|| self.start(text).and_then(|_| self.day_and_time(text)))
            .transpose()?;
        // Programs write a date without a time as 0:00:00. People who mean midnight type 0:00.
        let has_time = text.contains("24:00") || text.contains(':') && !text.contains("0:00:00");
        let Some(date) = date.filter(|it| *it == it.start_of_day() && !has_time) else {
            return self.date(text);
        };
        self.met_bare_date.set(true);
        let hour = self.options.due_time.as_deref().and_then(clock::time_of_day);
        self.after_start(date.saturating_add(hour.unwrap_or_default()), text)
    }

    /// The date in a cell that must have one.
    pub(super) fn day_and_time(&self, text: &str) -> Result<DateTime> {
        match (self.compact(text), DateText::of(text)) {
            (Some(date), _) => Ok(date),
            (_, Some(date_text)) => date_text.resolve(text, self.conventions().order),
            _ if text.is_empty() => {
                Err(ReadError::new("the cell is empty; write a date, such as 2027-01-04 08:00"))
            }
            _ => Err(ReadError::new(format!(
                "{} is not a date; write 2027-01-04 08:00",
                quoted(text)
            ))),
        }
    }

    /// In thousandths. `text` is the date's cell.
    pub(super) fn after_start(&self, date: DateTime, text: &str) -> Result<i64> {
        self.moment(date.duration_since(self.start(text)?), text)
    }

    /// Whether a cell is anything but a plain number.
    pub(super) fn is_date(&self, text: &str) -> bool {
        !is_number(text) || self.compact(text).is_some()
    }

    /// A point in time, in thousandths after the start.
    pub(super) fn date(&self, text: &str) -> Result<i64> {
        if let Some(date) = self.compact(text) {
            return self.after_start(date, text);
        }
        let cause = match self.numbers.read(text) {
            Ok(number) => {
                self.met_number.set(self.met_number.get() || number != 0);
                return Ok(number);
            }
            Err(cause) => cause,
        };
        let after_start = match (DateText::of(text), span(text)) {
            (Some(date_text), _) => {
                let start = self.start(text)?;
                date_text.resolve(text, self.conventions().order)?.duration_since(start)
            }
            (None, Some(span))
                if self.options.start.is_none() || self.conventions().has_long_span =>
            {
                span
            }
            (None, Some(clock)) => self.time_of_day(clock, text)?,
            (None, None) => return Err(cause),
        };
        self.moment(after_start, text)
    }

    /// What the user should know about the cells read so far.
    pub(super) fn note(&self, ledger: &mut Ledger) {
        let has_start = self.options.start.is_some();
        let notes = [
            (self.met_clock.get(), "times of day are on the day of the start"),
            (self.met_number.get() && has_start, "a number for a date counts from the start"),
            (self.rounded.get(), "dates rounded down to a thousandth of the unit"),
        ];
        notes.into_iter().filter(|note| note.0).for_each(|note| ledger.note(note.1));
        if self.met_bare_date.get() {
            ledger.note(match self.options.due_time.as_deref().and_then(clock::time_of_day) {
                Some(hour) => format!("a due date without a time means {} on its day", clock::show(hour)),
                None => "a due date without a time means the start of its day (--due-time 17:00 sets the hour)".into(),
            });
        }
    }

    fn compact(&self, text: &str) -> Option<DateTime> {
        compact(text).filter(|_| self.conventions().is_compact)
    }

    /// The start, which `date` needs.
    fn start(&self, date: &str) -> Result<DateTime> {
        match self.start.get() {
            Some(start) => start.clone(),
            None => self.calendar(&format!("{} is a date", quoted(date))).map(|it| it.0),
        }
    }

    /// The start and the unit, which are needed for this `reason`.
    pub(super) fn calendar(&self, reason: &str) -> Result<(DateTime, Unit)> {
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
            return Err(ReadError::new(format!(
                "{} is earlier in the day than the start, so its day is unclear; \
                 write its date too, or a number",
                quoted(text)
            )));
        }
        self.met_clock.set(true);
        Ok(after_start)
    }

    fn moment(&self, after_start: SignedDuration, text: &str) -> Result<i64> {
        let (thousandths, lost) = self.in_unit(after_start, text)?;
        self.rounded.set(self.rounded.get() || lost > 0.0);
        Ok(thousandths)
    }

    /// Also gives what rounding down has lost.
    fn in_unit(&self, span: SignedDuration, text: &str) -> Result<(i64, f64)> {
        let unit = self.unit.ok_or_else(|| {
            ReadError::new(format!("{} is in hours and minutes", quoted(text)))
                .advise("give the unit to count in, as in --unit minutes", [Flag::Unit])
        })?;
        let (thousandths, lost) = units::thousandths(unit, span);
        let checked = rpfs_core::thousandths(rpfs_core::Decimal::new(thousandths.into(), 3));
        Ok((checked.map_err(ReadError::new)?, lost))
    }

    fn conventions(&self) -> &DateConventions {
        self.conventions.get_or_init(|| {
            let column = |&column| (0..self.view.len()).map(move |row| self.view.get(row, column));
            let cells = || self.date_columns.iter().flat_map(column);
            DateConventions {
                order: self
                    .options
                    .dates
                    .or_else(|| cells().find_map(|it| DateText::of(it)?.shows())),
                has_long_span: cells().filter_map(span).any(|span| span > DAY),
                is_compact: cells()
                    .filter(|&it| is_number(it) && it != "0")
                    .all(|it| compact(it).is_some()),
            }
        })
    }
}
