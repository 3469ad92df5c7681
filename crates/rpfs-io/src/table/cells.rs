//! Times and dates out of a table's cells.

use std::cell::{Cell, OnceCell};

use jiff::civil::DateTime;

use super::view::View;
use crate::dates::{Spelling, parse_start, span};
use crate::error::quoted;
use crate::number::{Numbers, is_number};
use crate::{DateOrder, ReadOptions, Unit};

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
    order: OnceCell<Option<DateOrder>>,
    start: OnceCell<Result<DateTime, String>>,
    /// Whether a date or a span fell between two thousandths of the unit.
    pub(super) rounded: Cell<bool>,
}

impl<'a> Cells<'a> {
    pub(super) fn new(
        view: &'a View,
        options: &'a ReadOptions,
        unit: Option<Unit>,
        date_columns: Vec<usize>,
    ) -> Self {
        let numbers = Numbers::new(view.grid, options.decimal);
        Self {
            numbers,
            view,
            options,
            unit,
            date_columns,
            order: OnceCell::new(),
            start: OnceCell::new(),
            rounded: Cell::new(false),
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

    /// A point in time, in thousandths after the start.
    pub(super) fn date(&self, text: &str) -> Result<i64, String> {
        self.numbers.read(text).or_else(|cause| {
            let Some(spelling) = Spelling::of(text) else {
                return span(text).map_or(Err(cause), |span| self.in_unit(span, text));
            };
            let (Some(start), Some(_)) = (&self.options.start, self.unit) else {
                return Err(format!(
                    "{} is a date; say when the schedule begins and what the times count, \
                     as in --start 2027-01-04 --unit hours",
                    quoted(text)
                ));
            };
            let date = spelling.resolve(text, self.order())?;
            let start = self.start.get_or_init(|| parse_start(start, self.order()));
            self.in_unit(date.duration_since(start.clone()?), text)
        })
    }

    fn in_unit(&self, span: jiff::SignedDuration, text: &str) -> Result<i64, String> {
        let unit = self.unit.ok_or_else(|| {
            format!(
                "{} is in hours and minutes; give the unit to count in, as in --unit minutes",
                quoted(text)
            )
        })?;
        let (thousandths, is_exact) = unit.thousandths(span);
        self.rounded.set(self.rounded.get() || !is_exact);
        rpfs_core::thousandths(rpfs_core::Decimal::new(thousandths.into(), 3))
    }

    /// As given, or as the first date with only one reading shows.
    fn order(&self) -> Option<DateOrder> {
        *self.order.get_or_init(|| {
            let rows = 0..self.view.len();
            let mut cells = rows
                .flat_map(|row| self.date_columns.iter().map(move |&it| self.view.get(row, it)));
            self.options.dates.or_else(|| cells.find_map(|cell| Spelling::of(cell)?.shows()))
        })
    }
}
