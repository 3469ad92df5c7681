//! Times and dates out of a table's cells.

use std::cell::{Cell, OnceCell};

use jiff::SignedDuration;
use jiff::civil::DateTime;

use super::view::View;
use crate::dates::{Spelling, compact, parse_start, span};
use crate::error::quoted;
use crate::number::{Numbers, is_number};
use crate::{DateOrder, ReadOptions, Unit};

const DAY: SignedDuration = SignedDuration::from_hours(24);

/// Whether a cell looks like a time, or like one level's times.
#[inline]
pub(super) fn is_time(cell: &str) -> bool {
    is_number(cell)
        || span(cell).is_some()
        || !cell.is_empty() && cell.split_whitespace().all(is_number)
}

pub(super) struct Cells<'a> {
    pub(super) numbers: Numbers<'a>,
    view: &'a View<'a>,
    options: &'a ReadOptions,
    unit: Option<Unit>,
    date_columns: Vec<usize>,
    customs: OnceCell<Customs>,
    start: OnceCell<Result<DateTime, String>>,
    /// Whether a date or a span fell between two thousandths of the unit.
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

impl<'a> Cells<'a> {
    pub(super) fn new(
        view: &'a View,
        options: &'a ReadOptions,
        unit: Option<Unit>,
        date_columns: Vec<usize>,
    ) -> Self {
        let numbers = Numbers::new(view.grid, options.decimal);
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
    pub(super) fn time(&self, text: &str) -> Result<i64, String> {
        self.numbers.read_amount(text).or_else(|cause| match span(text) {
            Some(span) => self.in_unit(span, text),
            None if text.is_empty() || text == "-" => Err(format!("{cause}; write 0 for no time")),
            None => Err(cause),
        })
    }

    /// Whether a cell is anything but a plain number.
    pub(super) fn is_date(&self, text: &str) -> bool {
        !is_number(text) || self.compact(text).is_some()
    }

    /// A point in time, in thousandths after the start.
    pub(super) fn date(&self, text: &str) -> Result<i64, String> {
        if let Some(date) = self.compact(text) {
            return self.in_unit(date.duration_since(self.start(text)?), text);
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
        self.in_unit(after_start, text)
    }

    /// What the user should know about the cells read so far.
    pub(super) fn notes(&self) -> impl Iterator<Item = String> {
        let has_start = self.options.start.is_some();
        let notes = [
            (self.met_clock.get(), "times of day are on the day of the start"),
            (self.met_number.get() && has_start, "a number for a date counts from the start"),
            (self.rounded.get(), "dates and clock times rounded down to a thousandth of the unit"),
        ];
        notes.into_iter().filter(|note| note.0).map(|note| note.1.into())
    }

    fn compact(&self, text: &str) -> Option<DateTime> {
        compact(text).filter(|_| self.customs().is_compact)
    }

    /// The start, which `date` needs.
    fn start(&self, date: &str) -> Result<DateTime, String> {
        let (Some(start), Some(_)) = (&self.options.start, self.unit) else {
            return Err(format!(
                "{} is a date; say when the schedule begins and what the times count, \
                 as in --start 2027-01-04 --unit hours",
                quoted(date)
            ));
        };
        self.start.get_or_init(|| parse_start(start, self.customs().order)).clone()
    }

    fn time_of_day(&self, clock: SignedDuration, text: &str) -> Result<SignedDuration, String> {
        let start = self.start(text)?;
        let after_start = clock - start.duration_since(start.start_of_day());
        if after_start.is_negative() {
            return Err(format!(
                "{} is earlier in the day than --start, so its day is unclear; \
                 write its date too, or a number",
                quoted(text)
            ));
        }
        self.met_clock.set(true);
        Ok(after_start)
    }

    fn in_unit(&self, span: SignedDuration, text: &str) -> Result<i64, String> {
        let unit = self.unit.ok_or_else(|| {
            format!(
                "{} is in hours and minutes; give the unit to count in, as in --unit minutes",
                quoted(text)
            )
        })?;
        let (thousandths, is_exact) = crate::units::thousandths(unit, span);
        self.rounded.set(self.rounded.get() || !is_exact);
        rpfs_core::thousandths(rpfs_core::Decimal::new(thousandths.into(), 3))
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
