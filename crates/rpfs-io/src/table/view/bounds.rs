//! Where the table lies in a grid that also has comments, rules and other tables.

use std::ops::Range;

use super::{SAMPLE, View};
use crate::grid::{Grid, Origin, Row};
use crate::number::is_number;
use crate::table::vocabulary::{Role, is_slot_label};

impl<'a> View<'a> {
    /// The grid without comments, rules and tables at the side, and words for what is cut off.
    pub(in crate::table) fn main_table(grid: &'a Grid) -> (Self, Vec<String>) {
        let marks_are_names = marks_are_names(grid);
        let is_exempt =
            |row: Row| marks_are_names && row.len() > 1 || is_marked_header(row, grid.origin);
        let (mut rows, mut comments) = (Vec::with_capacity(grid.len()), Vec::new());
        for (row, index) in grid.rows().zip(0..) {
            if row.is_comment() && !is_exempt(row) {
                comments.push(row.number);
            } else if !is_rule(row) {
                rows.push(index);
            }
        }
        let mut view = Self { grid, rows, columns: 0..usize::MAX, is_turned: false, comments };
        let left_out = view.cut_side_tables();
        (view, left_out)
    }

    fn cut_side_tables(&mut self) -> Vec<String> {
        let blocks = Blocks::new(self);
        if blocks.all.len() < 2 {
            self.columns.start = blocks.all.first().map_or(0, |block| block.start);
            return Vec::new();
        }
        let (first, last) = blocks.of_the_table();
        let all = blocks.all;
        let end = if last + 1 < all.len() { all[last].end } else { usize::MAX };
        self.columns = all[first].start..end;
        self.rows.retain(|&row| {
            let row = self.grid.row(row as usize);
            (all[first].start..row.len().min(end)).any(|column| !row.get(column).is_empty())
        });
        let cut = all[..first].iter().chain(&all[last + 1..]).take(8);
        cut.map(|block| format!("a table at the side from column {}", block.start + 1)).collect()
    }
}

/// The runs of columns between empty ones.
struct Blocks<'a> {
    view: &'a View<'a>,
    /// The first rows that have more than a title in them.
    rows: Vec<usize>,
    all: Vec<Range<usize>>,
}

impl<'a> Blocks<'a> {
    fn new(view: &'a View) -> Self {
        let sample = 0..view.len().min(SAMPLE);
        let rows: Vec<_> = sample.filter(|&row| view.filled(row).nth(1).is_some()).collect();
        let width = rows.iter().map(|&row| view.width(row)).max().unwrap_or(0);
        let is_used = |&column: &usize| rows.iter().any(|&row| !view.get(row, column).is_empty());
        let mut all: Vec<Range<usize>> = Vec::new();
        for column in (0..width).filter(is_used) {
            match all.last_mut() {
                Some(block) if block.end == column => block.end += 1,
                _ => all.push(column..column + 1),
            }
        }
        Self { view, rows, all }
    }

    /// The table's first and last block: the one with the most numbers, with those next to it that
    /// have as many rows and go on with its kind of columns.
    fn of_the_table(&self) -> (usize, usize) {
        let numbers = |block: usize| self.all[block].clone().map(|column| self.numbers(column));
        let main =
            (0..self.all.len()).rev().max_by_key(|&it| numbers(it).sum::<usize>()).unwrap_or(0);
        let height = numbers(main).max().unwrap_or(0);
        let goes_on = |block: usize| self.goes_on(self.all[block].start, height);
        let leads_in = |block: usize| {
            let column = self.all[block].start;
            let filled = self.cells(column).filter(|cell| !cell.is_empty()).count();
            goes_on(block) || self.has_role(column, &[Role::Job, Role::Name]) || filled > height
        };
        let before = (1..=main).rev().take_while(|&it| goes_on(it) && leads_in(it - 1)).count();
        let after = (main + 1..self.all.len()).take_while(|&it| goes_on(it)).count();
        (main - before, main + after)
    }

    /// Whether a block that starts at `column` continues a table with `height` rows of numbers.
    fn goes_on(&self, column: usize, height: usize) -> bool {
        let has_label = self.cells(column).take(10).any(|it| !it.is_empty() && !is_number(it));
        let starts_anew =
            self.has_role(column, &[Role::Job, Role::Name, Role::Machine, Role::Other]);
        self.has_role(column, &[Role::Due, Role::Delivery, Role::Release, Role::Weight])
            || has_label && !starts_anew && self.numbers(column) == height
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |&row| self.view.get(row, column))
    }

    fn numbers(&self, column: usize) -> usize {
        self.cells(column).filter(|cell| is_number(cell)).count()
    }

    fn has_role(&self, column: usize, roles: &[Role]) -> bool {
        self.cells(column).take(10).filter_map(Role::of).any(|role| roles.contains(&role))
    }
}

/// If most rows of numbers start with #, that is how the jobs are named.
fn marks_are_names(grid: &Grid) -> bool {
    let has_numbers = |row: &Row| row.cells().skip(1).take(50).any(is_number);
    let sample = grid.rows().take(SAMPLE).filter(has_numbers);
    let marked = sample.clone().filter(|row| row.is_comment() && row.get(0).len() > 1);
    2 * marked.count() > sample.count()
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
