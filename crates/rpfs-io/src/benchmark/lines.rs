//! The lines of a benchmark file, and their numbers.

use std::ops::Range;

use crate::base::{ReadError, Result};
use crate::cells::{Numbers, Row, Sheet};
use crate::ledger::{Ledger, Region, range_name};
use crate::values::{is_number, quick, whole};

/// The first instance begins within so many rows.
pub(super) const HEAD_ROWS: usize = 200;

/// Whether a row is of numbers, though one of them may be faulty.
#[inline]
pub(super) fn is_data(row: Row) -> bool {
    let values = value_columns(row);
    let (first, last) = (row.get(values.start), row.get(row.len() - 1));
    let is_long =
        || values.len() > 3 && 4 * row.cells().filter(|it| is_number(it)).count() >= 3 * row.len();
    is_number(first) && (is_number(last) || is_long())
}

/// A row's columns without a key such as `row1=`.
#[inline]
pub(super) fn value_columns(row: Row) -> Range<usize> {
    let key =
        row.get(0).strip_suffix('=').filter(|it| it.ends_with(|it: char| it.is_ascii_digit()));
    usize::from(key.is_some() && row.len() > 1)..row.len()
}

pub(super) fn value_count(row: Row) -> usize {
    value_columns(row).len()
}

pub(super) fn at_line(row: Row, cause: impl ToString) -> ReadError {
    ReadError::at(format!("line {}", row.number), cause)
}

/// Takes the numbers of the instance that was picked.
pub(super) struct NumberReader<'a> {
    pub(super) sheet: &'a Sheet,
    pub(super) ledger: &'a Ledger,
    pub(super) rows: &'a [Row<'a>],
    pub(super) numbers: Numbers<'a>,
}

impl<'a> NumberReader<'a> {
    /// The text of a row's number, from 0.
    #[inline]
    pub(super) fn take(&self, row: Row<'a>, index: usize) -> &'a str {
        self.sheet.take(row, value_columns(row).start + index)
    }

    pub(super) fn number(&self, row: Row<'a>, index: usize) -> Result<i64> {
        self.numbers.read(self.take(row, index)).map_err(|fault| place(fault, row, index))
    }

    #[inline]
    pub(super) fn amount(&self, row: Row<'a>, index: usize) -> Result<i64> {
        let text = self.take(row, index);
        let slowly = || self.numbers.read_amount(text).map_err(|fault| place(fault, row, index));
        quick(text).map_or_else(slowly, Ok)
    }

    /// Leaves out one line.
    pub(super) fn set_aside(&self, row: Row, reason: &str) {
        self.ledger.set_aside(Region::row(self.sheet, row), reason);
    }

    /// There is at least one row.
    pub(super) fn region(&self, rows: Range<usize>) -> Region<'a> {
        let rows = &self.rows[rows];
        let (first, last) = (rows[0].number as usize, rows[rows.len() - 1].number as usize);
        let width = rows.iter().map(|row| row.len()).max().unwrap_or(1);
        let name = range_name("line", &(first..=last));
        let area = self.sheet.area(first..=last, 1..=width);
        Region { sheet: self.sheet, area, name }
    }
}

fn place(fault: ReadError, row: Row, index: usize) -> ReadError {
    fault.within(format!("line {}, number {}", row.number, index + 1))
}

pub(super) fn count_in(cell: &str) -> Option<usize> {
    // A seed may be past the limit on times.
    cell.parse().ok().or_else(|| whole(cell)?.try_into().ok())
}
