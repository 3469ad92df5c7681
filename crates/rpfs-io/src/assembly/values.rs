//! Times and dates out of a table's cells.

use std::cell::{Cell, OnceCell};

use jiff::SignedDuration;
use jiff::civil::DateTime;

use crate::account::Ledger;
use crate::blocks::View;
use crate::dates::{Spelling, compact, parse_start, span};
use crate::error::{ReadError, Result, quoted};
use crate::flags::Flag;
use crate::number::{Numbers, is_number, quick};
use crate::{DateOrder, ReadOptions, Unit, units};

const DAY: SignedDuration = SignedDuration::from_hours(24);

pub(super) struct Values<'a> {
    pub(super) numbers: Numbers<'a>,
    view: &'a View<'a>,
    options: &'a ReadOptions,
    unit: Option<Unit>,
    date_columns: Vec<usize>,
    customs: OnceCell<Customs>,
    start: OnceCell<Result<DateTime>>,
    /// Whether a date fell between two thousandths of the unit.
    rounded: Cell<bool>,
    /// Whether a time of day was read, and whether a bare number was although there is a start.
    met_clock: Cell<bool>,
    met_number: Cell<bool>,
}

/// What the columns of dates show when they are taken together.
struct Customs {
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
        let (customs, start, rounded, met_clock, met_number) = Default::default();
        Self {
            numbers,
            view,
            options,
            unit,
            date_columns,
            customs,
            start,
            rounded,
            met_clock,
            met_number,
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

    /// Whether a cell is anything but a plain number.
    pub(super) fn is_date(&self, text: &str) -> bool {
        !is_number(text) || self.compact(text).is_some()
    }

    /// A point in time, in thousandths after the start.
    pub(super) fn date(&self, text: &str) -> Result<i64> {
        if let Some(date) = self.compact(text) {
            return self.moment(date.duration_since(self.start(text)?), text);
        }
        let cause = match self.numbers.read(text) {
            Ok(number) => {
                self.met_number.set(self.met_number.get() || number != 0);
                return Ok(number);
            }
            Err(cause) => cause,
        };
        let after_start = match (Spelling::of(text), span(text)) {
            (Some(spelling), _) => {
                let start = self.start(text)?;
                spelling.resolve(text, self.customs().order)?.duration_since(start)
            }
            (None, Some(span)) if self.options.start.is_none() || self.customs().has_long_span => {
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
    }

    fn compact(&self, text: &str) -> Option<DateTime> {
        compact(text).filter(|_| self.customs().is_compact)
    }

    /// The start, which `date` needs.
    fn start(&self, date: &str) -> Result<DateTime> {
        let (Some(start), Some(_)) = (&self.options.start, self.unit) else {
            let flag = if self.options.start.is_none() { Flag::Start } else { Flag::Unit };
            let advice = "say when the schedule begins and what the times count, \
                as in --start 2027-01-04 --unit hours";
            return Err(
                ReadError::new(format!("{} is a date", quoted(date))).advise(advice, [flag])
            );
        };
        self.start.get_or_init(|| parse_start(start, self.customs().order)).clone()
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

    fn customs(&self) -> &Customs {
        self.customs.get_or_init(|| {
            let column = |&column| (0..self.view.len()).map(move |row| self.view.get(row, column));
            let cells = || self.date_columns.iter().flat_map(column);
            Customs {
                order: self
                    .options
                    .dates
                    .or_else(|| cells().find_map(|it| Spelling::of(it)?.shows())),
                has_long_span: cells().filter_map(span).any(|span| span > DAY),
                is_compact: cells()
                    .filter(|&it| is_number(it) && it != "0")
                    .all(|it| compact(it).is_some()),
            }
        })
    }
}
