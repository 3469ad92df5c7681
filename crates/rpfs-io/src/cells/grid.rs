//! Cells of text, whatever kind of file they came from.

use std::ops::RangeInclusive;

use rpfs_core::limits;

use crate::base::{Result, too_large, too_many_cells};
use crate::values::{is_error, is_number};

/// Ten for each operation at the limit, which is more than any layout needs.
pub(crate) const MOST_CELLS: usize = 10 * limits::OPERATIONS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Workbook,
    Separated(u8),
    /// Columns that line up.
    Aligned,
    /// Words between spaces, where an empty cell leaves no trace.
    Words,
}

/// Rows that are not empty. All cells lie in one string, so that millions cost little.
#[derive(Clone, Debug)]
pub(crate) struct Grid {
    pub(crate) origin: Origin,
    text: String,
    /// Where each cell starts in `text`, and where the last ends.
    bounds: Vec<u32>,
    /// By row: the end of its cells, and its number in the file.
    rows: Vec<(u32, u32)>,
    /// Empty cells that are stored only if something follows them in the row.
    pending: usize,
}

impl Default for Grid {
    fn default() -> Self {
        Self::new(Origin::Workbook)
    }
}

impl Grid {
    pub(crate) fn new(origin: Origin) -> Self {
        Self { origin, text: String::new(), bounds: vec![0], rows: Vec::new(), pending: 0 }
    }

    /// Adds a cell, already trimmed, to the row being built.
    #[inline]
    pub(crate) fn push(&mut self, cell: &str) -> Result<()> {
        if cell.is_empty() {
            self.pending += 1;
            return Ok(());
        }
        check_limits(self.bounds.len() + self.pending, self.text.len() + cell.len())?;
        if self.pending > 0 {
            let start = self.text.len() as u32;
            self.bounds.extend(std::iter::repeat_n(start, std::mem::take(&mut self.pending)));
        }
        self.text.push_str(cell);
        self.bounds.push(self.text.len() as u32);
        Ok(())
    }

    pub(crate) fn skip(&mut self, cells: usize) {
        self.pending += cells;
    }

    #[inline]
    pub(crate) fn end_row(&mut self, number: usize) {
        self.pending = 0;
        let end = self.bounds.len() as u32 - 1;
        if end > self.rows.last().map_or(0, |row| row.0) {
            self.rows.push((end, number as u32));
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    #[inline]
    pub(crate) fn row(&self, index: usize) -> Row<'_> {
        let start = if index == 0 { 0 } else { self.rows[index - 1].0 };
        let (end, number) = self.rows[index];
        let bounds = &self.bounds[start as usize..=end as usize];
        Row { text: &self.text, bounds, first: start, number }
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        (0..self.len()).map(|index| self.row(index))
    }

    /// The rows that have these numbers in the file.
    pub(crate) fn numbered(
        &self,
        numbers: &RangeInclusive<usize>,
    ) -> impl Iterator<Item = Row<'_>> {
        let start = self.rows.partition_point(|row| (row.1 as usize) < *numbers.start());
        let end = self.rows.partition_point(|row| row.1 as usize <= *numbers.end());
        (start..end).map(|index| self.row(index))
    }

    /// The row and the column of a filled cell that was borrowed from this grid.
    pub(super) fn place_of(&self, cell: &str) -> Option<(Row<'_>, usize)> {
        let offset = cell.as_ptr().addr().checked_sub(self.text.as_ptr().addr());
        let offset = offset.filter(|&it| it < self.text.len() && !cell.is_empty())?;
        let index = self.bounds.partition_point(|&start| start as usize <= offset) - 1;
        let row = self.row(self.rows.partition_point(|it| it.0 as usize <= index));
        Some((row, index - row.first as usize))
    }

    pub(super) fn cell_count(&self) -> usize {
        self.bounds.len() - 1
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = &str> {
        self.rows().flat_map(Row::cells)
    }
}

/// Applies the limits of one sheet to all of a workbook's together, as all may repeat one string.
pub(super) fn check_total<'a>(grids: impl Iterator<Item = &'a Grid> + Clone) -> Result<()> {
    check_limits(grids.clone().map(Grid::cell_count).sum(), grids.map(|it| it.text.len()).sum())
}

#[inline]
fn check_limits(cells: usize, bytes: usize) -> Result<()> {
    if cells > MOST_CELLS {
        return Err(too_many_cells());
    }
    // Decoding may double a text, and a workbook may repeat one string without end.
    if bytes as u64 > 2 * limits::FILE_BYTES { Err(too_large()) } else { Ok(()) }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Row<'a> {
    text: &'a str,
    bounds: &'a [u32],
    /// The index of its first cell among all of the grid's.
    pub(super) first: u32,
    /// As an editor or a spreadsheet shows it.
    pub(crate) number: u32,
}

impl<'a> Row<'a> {
    /// Up to the last cell that is filled.
    #[inline]
    pub(crate) fn len(self) -> usize {
        self.bounds.len() - 1
    }

    #[inline]
    pub(crate) fn get(self, column: usize) -> &'a str {
        match self.bounds.get(column..column + 2) {
            Some(&[start, end]) => &self.text[start as usize..end as usize],
            _ => "",
        }
    }

    pub(crate) fn cells(self) -> impl DoubleEndedIterator<Item = &'a str> + Clone {
        (0..self.len()).map(move |column| self.get(column))
    }

    pub(crate) fn filled(self) -> impl Iterator<Item = &'a str> + Clone {
        self.cells().filter(|cell| !cell.is_empty())
    }

    pub(crate) fn is_all_numbers(self) -> bool {
        self.filled().all(is_number)
    }

    #[inline]
    pub(crate) fn is_comment(self) -> bool {
        let first = self.get(0);
        first.starts_with(['#', '%']) && !is_error(first) || first.starts_with("//")
    }
}

/// A line of dashes under a header, or Excel's `sep=;`.
#[inline]
pub(crate) fn is_rule(row: Row) -> bool {
    let first = row.get(0);
    let names_separator = || first.len() <= 5 && first.to_lowercase().starts_with("sep=");
    row.filled().all(|cell| cell.bytes().all(|byte| b"-=+:_| ".contains(&byte)))
        || row.len() == 1 && names_separator()
}
