//! One table out of a grid, upright or turned, that can name the place of each cell.

mod bounds;

use std::ops::Range;

use super::vocabulary::is_slot_label;
use crate::dates::span;
use crate::error::{ReadError, quoted};
use crate::grid::{Grid, Origin};
use crate::number::is_number;

/// The rows that guesses about a table are made from.
pub(super) const SAMPLE: usize = 300;

pub(super) struct View<'a> {
    pub(super) grid: &'a Grid,
    /// Indices into the grid.
    rows: Vec<u32>,
    columns: Range<usize>,
    pub(super) is_turned: bool,
    /// The numbers of the rows that were taken for comments.
    pub(super) comments: Vec<u32>,
}

impl<'a> View<'a> {
    /// The rows from `top` on as columns. Rows of mere text are not taken along, but `skipped`.
    pub(super) fn turned(self, top: usize, skipped: &mut Vec<u32>) -> Self {
        let first_numbers = (top..self.len()).find(|&row| self.numbers_in(row) > 0).unwrap_or(top);
        let (kept, remarks): (Vec<_>, Vec<_>) = (top..self.len()).partition(|&row| {
            row <= first_numbers
                || self.filled(row).nth(1).is_some()
                || self.filled(row).any(is_slot_label)
        });
        skipped.extend(remarks.into_iter().map(|row| self.row_number(row)));
        let width = kept.iter().map(|&row| self.width(row)).max().unwrap_or(0);
        let rows = kept.into_iter().map(|row| self.rows[row]).collect();
        Self {
            rows,
            columns: self.columns.start..self.columns.start + width,
            is_turned: true,
            ..self
        }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        if self.is_turned { self.columns.len() } else { self.rows.len() }
    }

    #[inline]
    pub(super) fn width(&self, row: usize) -> usize {
        if self.is_turned {
            return self.rows.len();
        }
        self.grid
            .row(self.rows[row] as usize)
            .len()
            .min(self.columns.end)
            .saturating_sub(self.columns.start)
    }

    #[inline]
    pub(super) fn get(&self, row: usize, column: usize) -> &'a str {
        let (row, column) = if self.is_turned { (column, row) } else { (row, column) };
        match self.rows.get(row) {
            Some(&row) if column < self.columns.len() => {
                self.grid.row(row as usize).get(self.columns.start + column)
            }
            _ => "",
        }
    }

    pub(super) fn filled(&self, row: usize) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.width(row))
            .map(move |column| self.get(row, column))
            .filter(|cell| !cell.is_empty())
    }

    pub(super) fn numbers_in(&self, row: usize) -> usize {
        let count = |cell: &str| match is_number(cell) {
            false if cell.contains(' ') && cell.split_whitespace().all(is_number) => {
                cell.split_whitespace().count()
            }
            is_one => usize::from(is_one || span(cell).is_some()),
        };
        self.filled(row).map(count).sum()
    }

    /// The number that the file's editor shows: of the column, if the view is turned.
    pub(super) fn row_number(&self, row: usize) -> u32 {
        if self.is_turned {
            (self.columns.start + row + 1) as u32
        } else {
            self.grid.row(self.rows[row] as usize).number
        }
    }

    /// Whether a row's cells are its words, so that an empty cell leaves no trace.
    #[inline]
    pub(super) fn is_cut_at_spaces(&self) -> bool {
        self.grid.origin == Origin::Words && !self.is_turned
    }

    /// The grid's column in which the table begins.
    pub(super) fn first_column(&self) -> usize {
        self.columns.start
    }

    /// Whether an empty row comes before this one.
    pub(super) fn follows_gap(&self, row: usize) -> bool {
        let index = |row: usize| self.rows[row];
        !self.is_turned
            && row > 0
            && self.row_number(row) - self.row_number(row - 1) > index(row) - index(row - 1)
    }

    /// `row 7`, in the file's own terms.
    pub(super) fn row_place(&self, row: usize) -> String {
        format!("{} {}", if self.is_turned { "column" } else { "row" }, self.row_number(row))
    }

    /// `column "Drill"` or `column 4`, in the file's own terms.
    pub(super) fn column_place(&self, column: usize, label: &str) -> String {
        let (word, number) = match self.rows.get(column) {
            Some(&row) if self.is_turned => ("row", self.grid.row(row as usize).number as usize),
            _ => ("column", self.columns.start + column + 1),
        };
        if label.is_empty() {
            format!("{word} {number}")
        } else {
            format!("{word} {}", quoted(label))
        }
    }

    /// A fault in one cell.
    pub(super) fn error(
        &self,
        row: usize,
        column: usize,
        label: &str,
        cause: impl ToString,
    ) -> ReadError {
        ReadError::at(
            format!("{}, {}", self.row_place(row), self.column_place(column, label)),
            cause,
        )
    }
}
