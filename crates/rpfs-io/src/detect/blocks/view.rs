//! A part of a sheet, as it stands or transposed, that can name the place of each cell.

use std::ops::Range;
use std::rc::Rc;

use crate::base::{ReadError, Result, quoted};
use crate::cells::{Area, MappedColumn, Origin, Row, Sheet};
use crate::ledger::{Ledger, Region};
use crate::values::{CellKind, is_number, span};
use crate::words::{Topic, is_slot_label, topic_of};

/// The rows that guesses about a table are made from.
pub(crate) const SAMPLE: usize = 300;

#[derive(Clone)]
pub(crate) struct View<'a> {
    pub(crate) sheet: &'a Sheet,
    pub(crate) ledger: &'a Ledger,
    /// Those of all kinds of table.
    pub(super) topics: &'a [Topic],
    /// Indices into the grid.
    rows: Rc<Vec<u32>>,
    columns: Range<usize>,
    pub(crate) is_transposed: bool,
    /// Whether a fault's place also has the cell as a spreadsheet calls it, such as `C9`.
    pub(crate) names_cells: bool,
}

impl<'a> View<'a> {
    /// A whole sheet.
    pub(crate) fn new(sheet: &'a Sheet, topics: &'a [Topic], ledger: &'a Ledger) -> Self {
        let (rows, columns) = (Rc::new((0..sheet.grid.len() as u32).collect()), 0..usize::MAX);
        Self { sheet, ledger, topics, rows, columns, is_transposed: false, names_cells: false }
    }

    /// `rows` are indices into the grid.
    pub(super) fn with_rows(&self, rows: Vec<u32>) -> Self {
        Self { rows: rows.into(), ..self.clone() }
    }

    pub(super) fn of_rows(&self, rows: Range<usize>) -> Self {
        self.with_rows(self.rows[rows].to_vec())
    }

    /// Some of the columns, without the rows that have nothing in them.
    pub(super) fn of_columns(&self, columns: Range<usize>) -> Self {
        let end = self.columns.start.saturating_add(columns.end).min(self.columns.end);
        let columns = self.columns.start + columns.start..end;
        let is_filled = |&row: &u32| self.has_any_in(row as usize, &columns);
        let view = self.with_rows(self.rows.iter().copied().filter(is_filled).collect());
        Self { columns, ..view }
    }

    /// The rows from `top` on as columns, without those that are a line of text.
    pub(crate) fn transposed(&self, top: usize) -> Self {
        let first_numbers = (top..self.len()).find(|&row| self.numbers_in(row) > 0).unwrap_or(top);
        let is_kept = |&row: &usize| {
            row <= first_numbers || !self.has_one_cell(row) || self.filled(row).any(is_slot_label)
        };
        let kept: Vec<_> = (top..self.len()).filter(is_kept).collect();
        let width = kept.iter().map(|&row| self.width(row)).max().unwrap_or(0);
        let view = self.with_rows(kept.into_iter().map(|row| self.rows[row]).collect());
        let columns = self.columns.start..self.columns.start + width;
        Self { columns, is_transposed: true, names_cells: false, ..view }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        if self.is_transposed { self.columns.len() } else { self.rows.len() }
    }

    #[inline]
    pub(crate) fn width(&self, row: usize) -> usize {
        if self.is_transposed {
            return self.rows.len();
        }
        self.line(row).len().min(self.columns.end).saturating_sub(self.columns.start)
    }

    #[inline(always)]
    fn line(&self, index: usize) -> Row<'a> {
        self.sheet.grid.row(self.rows[index] as usize)
    }

    /// A cell's row and column in the grid.
    #[inline(always)]
    fn find(&self, row: usize, column: usize) -> Option<(Row<'a>, usize)> {
        let (row, column) = if self.is_transposed { (column, row) } else { (row, column) };
        (row < self.rows.len() && column < self.columns.len())
            .then(|| (self.line(row), self.columns.start + column))
    }

    /// A cell's text, for a guess.
    #[inline(always)]
    pub(crate) fn get(&self, row: usize, column: usize) -> &'a str {
        self.find(row, column).map_or("", |(row, column)| row.get(column))
    }

    /// A cell's text, for the instance: the cell now counts as used.
    #[inline(always)]
    pub(crate) fn take(&self, row: usize, column: usize) -> &'a str {
        self.find(row, column).map_or("", |(row, column)| self.sheet.take(row, column))
    }

    pub(crate) fn take_row(&self, row: usize) {
        (0..self.width(row)).for_each(|column| _ = self.take(row, column));
    }

    pub(crate) fn take_column(&self, rows: &[usize], column: usize) {
        rows.iter().for_each(|&row| _ = self.take(row, column));
    }

    pub(crate) fn is_used(&self, row: usize, column: usize) -> bool {
        self.find(row, column).is_some_and(|(row, column)| self.sheet.is_used(row, column))
    }

    pub(crate) fn cells(&self, row: usize) -> impl DoubleEndedIterator<Item = &'a str> + Clone {
        (0..self.width(row)).map(move |column| self.get(row, column))
    }

    pub(crate) fn filled(&self, row: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.cells(row).filter(|cell| !cell.is_empty())
    }

    /// A row's first cell with something in it.
    pub(crate) fn first(&self, row: usize) -> &'a str {
        self.filled(row).next().unwrap_or("")
    }

    /// The planner's table that a title in this row speaks of.
    pub(super) fn topic_at(&self, row: usize) -> Option<&'static str> {
        self.filled(row).find_map(|it| topic_of(it, self.topics))
    }

    /// Whether a row has at most one cell with something in it.
    pub(crate) fn has_one_cell(&self, row: usize) -> bool {
        self.filled(row).nth(1).is_none()
    }

    /// A title has one cell, and a row of a table has more, unless it is one number.
    pub(crate) fn is_title(&self, row: usize) -> bool {
        self.has_one_cell(row) && self.numbers_in(row) == 0
    }

    pub(crate) fn numbers_in(&self, row: usize) -> usize {
        let count = |cell: &str| match is_number(cell) {
            false if cell.contains(' ') && cell.split_whitespace().all(is_number) => {
                cell.split_whitespace().count()
            }
            is_one => usize::from(is_one || span(cell).is_some()),
        };
        self.filled(row).map(count).sum()
    }

    /// Whether a row has a number or a date.
    #[inline]
    pub(crate) fn has_values(&self, row: usize) -> bool {
        let is_value = |cell| matches!(CellKind::of(cell), CellKind::Time | CellKind::Date);
        self.cells(row).rev().any(is_number) || self.filled(row).any(is_value)
    }

    /// The number that the file's editor shows: of the column, if the view is transposed.
    pub(crate) fn row_number(&self, row: usize) -> usize {
        if self.is_transposed {
            self.columns.start + row + 1
        } else {
            self.line(row).number as usize
        }
    }

    fn column_number(&self, column: usize) -> usize {
        match self.rows.len().checked_sub(1) {
            Some(last) if self.is_transposed => self.line(column.min(last)).number as usize,
            _ => self.columns.start + column + 1,
        }
    }

    pub(crate) fn origin(&self) -> Origin {
        self.sheet.grid.origin
    }

    /// Whether a row's cells are its words, so that an empty cell leaves no trace.
    #[inline]
    pub(crate) fn is_cut_at_spaces(&self) -> bool {
        self.origin() == Origin::Words && !self.is_transposed
    }

    /// Whether an empty row comes before this one.
    pub(crate) fn follows_gap(&self, row: usize) -> bool {
        if self.is_transposed || row == 0 {
            return false;
        }
        let (above, this) = (self.rows[row - 1] as usize, self.rows[row] as usize);

        self.row_number(row) - self.row_number(row - 1) > this - above
            || (above + 1..this).any(|it| !self.has_any_in(it, &self.columns))
    }

    /// Whether a row of the grid has something in these of its columns.
    fn has_any_in(&self, row: usize, columns: &Range<usize>) -> bool {
        let row = self.sheet.grid.row(row);
        (columns.start..row.len().min(columns.end)).any(|column| !row.get(column).is_empty())
    }

    /// `row 7`, in the file's own terms.
    pub(crate) fn row_place(&self, row: usize) -> String {
        format!("{} {}", if self.is_transposed { "column" } else { "row" }, self.row_number(row))
    }

    /// `column "Drill"` or `column 4`, in the file's own terms.
    pub(crate) fn column_place(&self, column: usize, label: &str) -> String {
        let word = if self.is_transposed { "row" } else { "column" };
        match self.mapped(column).map_or(label, |it| &it.0) {
            "" => format!("{word} {}", self.column_number(column)),
            label => format!("{word} {}", quoted(label)),
        }
    }

    /// A column's own label, and what a map has made of it.
    pub(crate) fn mapped(&self, column: usize) -> Option<&'a (String, MappedColumn)> {
        self.sheet
            .mapped()
            .filter(|_| !self.is_transposed)?
            .columns
            .get(&self.column_number(column))
    }

    /// Gives a fault the place of its cell.
    pub(crate) fn locate(
        &self,
        row: usize,
        column: usize,
        label: &str,
        fault: ReadError,
    ) -> ReadError {
        let cell =
            if self.names_cells { format!(" ({})", self.cell(row, column)) } else { String::new() };
        fault.within(self.column_place(column, label) + &cell).within(self.row_place(row))
    }

    /// Whether a cell's date is shown with a time of day, even if that is 0:00.
    pub(crate) fn shows_time(&self, row: usize, column: usize) -> bool {
        self.get(row, column).contains(':')
    }

    /// The row that has a cell's text: its own, unless it is merged with those above.
    pub(crate) fn top_of(&self, row: usize, column: usize) -> usize {
        let (column, number) = (self.column_number(column), self.row_number(row));
        let nearest = self.sheet.formatting.merged.range((column, 0)..(column, number)).next_back();
        let first = nearest.filter(|&(_, &last)| last >= number).map(|(&(_, first), _)| first);
        first.and_then(|first| (0..row).rfind(|&it| self.row_number(it) == first)).unwrap_or(row)
    }

    /// `C9`, in a view that is not transposed.
    pub(crate) fn cell(&self, row: usize, column: usize) -> String {
        Area::cell(self.row_number(row), self.column_number(column))
    }

    pub(crate) fn row_error(&self, row: usize, cause: impl ToString) -> ReadError {
        ReadError::at(self.row_place(row), cause)
    }

    pub(crate) fn refuse_row<T>(&self, row: usize, cause: impl ToString) -> Result<T> {
        Err(self.row_error(row, cause))
    }

    /// Some cells, for the ledger. There is at least one row.
    pub(crate) fn region(
        &self,
        rows: Range<usize>,
        columns: Range<usize>,
        name: String,
    ) -> Region<'a> {
        let rows = self.row_number(rows.start)..=self.row_number(rows.end - 1);
        let last = columns.end.max(columns.start + 1) - 1;
        let columns = self.column_number(columns.start)..=self.column_number(last);
        let (rows, columns) = if self.is_transposed { (columns, rows) } else { (rows, columns) };
        Region { sheet: self.sheet, area: self.sheet.area(rows, columns), name }
    }

    pub(crate) fn row_region(&self, row: usize) -> Region<'a> {
        self.region(row..row + 1, 0..self.width(row), self.row_place(row))
    }

    /// All of it, by the name `table A1:C9`.
    pub(crate) fn whole(&self) -> Region<'a> {
        let width = (0..self.len()).map(|row| self.width(row)).max().unwrap_or(0);
        let region = self.region(0..self.len(), 0..width, String::new());
        Region { name: format!("table {}", region.area.cells()), ..region }
    }
}
