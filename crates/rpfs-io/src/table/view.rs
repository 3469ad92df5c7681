//! One table out of a grid, upright or turned, that can name the place of each cell.

use std::ops::Range;

use super::vocabulary::{Role, is_slot_label};
use crate::dates::span;
use crate::grid::{Grid, Origin, Row};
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
    /// The grid without comments, rules and tables at the side, and words for what is cut off.
    pub(super) fn main_table(grid: &'a Grid) -> (Self, Vec<String>) {
        // If most rows of numbers start with #, that is how the jobs are named.
        let sample =
            || grid.rows().take(SAMPLE).filter(|row| row.cells().skip(1).take(50).any(is_number));
        let marks_are_names =
            2 * sample().filter(|row| row.is_comment() && row.get(0).len() > 1).count()
                > sample().count();
        let (mut rows, mut comments) = (Vec::with_capacity(grid.len()), Vec::new());
        for (row, index) in grid.rows().zip(0..) {
            if row.is_comment()
                && !(marks_are_names && row.len() > 1)
                && !is_marked_header(row, grid.origin)
            {
                comments.push(row.number);
            } else if !is_rule(row) {
                rows.push(index);
            }
        }
        let mut view = Self { grid, rows, columns: 0..usize::MAX, is_turned: false, comments };
        let left_out = view.cut_side_tables();
        (view, left_out)
    }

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
            format!("{word} {}", crate::error::quoted(label))
        }
    }

    /// Empty columns part a grid into blocks. The table is the one with the most numbers, with
    /// those next to it that have as many rows and go on with its kind of columns.
    fn cut_side_tables(&mut self) -> Vec<String> {
        let sample = 0..self.len().min(SAMPLE);
        let rows: Vec<_> = sample.filter(|&row| self.filled(row).nth(1).is_some()).collect();
        let width = rows.iter().map(|&row| self.width(row)).max().unwrap_or(0);
        let mut blocks: Vec<Range<usize>> = Vec::new();
        for column in
            (0..width).filter(|&column| rows.iter().any(|&row| !self.get(row, column).is_empty()))
        {
            match blocks.last_mut() {
                Some(block) if block.end == column => block.end += 1,
                _ => blocks.push(column..column + 1),
            }
        }
        if blocks.len() < 2 {
            self.columns.start = blocks.first().map_or(0, |block| block.start);
            return Vec::new();
        }

        let cells = |column: usize| {
            rows.iter().map(move |&row| (row, column)).map(|(row, column)| self.get(row, column))
        };
        let numbers = |column| cells(column).filter(|cell| is_number(cell)).count();
        let main = (0..blocks.len())
            .rev()
            .max_by_key(|&index| blocks[index].clone().map(numbers).sum::<usize>())
            .unwrap_or(0);
        let height = blocks[main].clone().map(numbers).max().unwrap_or(0);
        let has_role = |column, roles: &[Role]| {
            cells(column).take(10).filter_map(Role::of).any(|it| roles.contains(&it))
        };
        let goes_on = |block: &Range<usize>| {
            has_role(block.start, &[Role::Due, Role::Delivery, Role::Release, Role::Weight])
                || numbers(block.start) == height
                    && !has_role(block.start, &[Role::Job, Role::Name, Role::Machine, Role::Other])
                    && cells(block.start).take(10).any(|cell| !cell.is_empty() && !is_number(cell))
        };
        let leads_in = |block: &Range<usize>| {
            let filled = cells(block.start).filter(|cell| !cell.is_empty()).count();
            goes_on(block) || has_role(block.start, &[Role::Job, Role::Name]) || filled > height
        };
        let mut first = main;
        while first > 0 && goes_on(&blocks[first]) && leads_in(&blocks[first - 1]) {
            first -= 1;
        }
        let last = main + blocks[main + 1..].iter().take_while(|block| goes_on(block)).count();

        let cut = blocks[..first].iter().chain(&blocks[last + 1..]).take(8);
        let left_out = cut
            .map(|block| format!("a table at the side from column {}", block.start + 1))
            .collect();
        self.columns = blocks[first].start..if last + 1 < blocks.len() {
            blocks[last].end
        } else {
            usize::MAX
        };
        let (grid, columns) = (self.grid, self.columns.clone());
        self.rows.retain(|&row| {
            let row = grid.row(row as usize);
            (columns.start..row.len().min(columns.end)).any(|column| !row.get(column).is_empty())
        });
        left_out
    }
}

/// `# job M1 M2`, or `#` as the name of the job column.
fn is_marked_header(row: Row, origin: Origin) -> bool {
    let is_label = |cell: &str| Role::of(cell).is_some() || is_slot_label(cell);
    let labels = row.cells().skip(1).take(50);
    match origin {
        Origin::Words => row.len() > 2 && labels.clone().all(is_label),
        _ => {
            row.len() > 1
                && (row.get(0) == "#" || is_label(row.get(0)) && !row.get(0).contains(':'))
                && !labels.clone().any(is_number)
        }
    }
}

/// A line of dashes under a header.
#[inline]
fn is_rule(row: Row) -> bool {
    row.filled().all(|cell| cell.bytes().all(|byte| b"-=+:_| ".contains(&byte)))
        || row.get(0).len() <= 5 && row.len() == 1 && row.get(0).to_lowercase().starts_with("sep=")
}
