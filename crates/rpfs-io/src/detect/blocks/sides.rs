//! Tables side by side, with an empty column between them.

use std::ops::Range;

use super::{SAMPLE, View};
use crate::base::Role;
use crate::cells::Origin;
use crate::values::is_number;

/// A view's columns: those of its main table, and what lies to each side.
pub(super) struct Sides {
    /// The empty columns before everything.
    pub(super) margin: usize,
    pub(super) left: Range<usize>,
    pub(super) main: Range<usize>,
    pub(super) right: Range<usize>,
}

pub(super) fn find(view: &View) -> Sides {
    let runs = Runs::new(view);
    let margin = runs.all.first().map_or(0, |run| run.start);
    let (first, last) = if runs.all.len() > 1 { runs.of_main_table() } else { (0, 0) };
    let start = runs.all.get(first).map_or(0, |run| run.start);
    let end = if last + 1 < runs.all.len() { runs.all[last].end } else { usize::MAX };
    let left = 0..if first > 0 { start } else { 0 };
    Sides { margin, left, main: start..end, right: end..usize::MAX }
}

/// The runs of columns between empty ones.
struct Runs<'a> {
    view: &'a View<'a>,
    /// The first rows that have more than a title in them.
    rows: Vec<usize>,
    all: Vec<Range<usize>>,
}

impl<'a> Runs<'a> {
    fn new(view: &'a View) -> Self {
        let rows: Vec<_> =
            (0..view.len().min(SAMPLE)).filter(|&row| !view.has_one_cell(row)).collect();
        let width = rows.iter().map(|&row| view.width(row)).max().unwrap_or(0);
        let is_used = |&column: &usize| rows.iter().any(|&row| !view.get(row, column).is_empty());
        // Aligned text has no empty columns. There the jobs' label comes again, before their dates.
        let begins_orders = |row: usize, column: usize, first: usize| {
            let role = |column| Role::of(view.get(row, column));
            let is_job_again =
                role(column) == Some(Role::Job) && view.get(row, column) == view.get(row, first);
            let mut after = column + 1..view.width(row);
            is_job_again && !after.is_empty() && after.all(|it| role(it).is_some_and(Role::is_fact))
        };
        let head = if view.origin() == Origin::Aligned { &rows[..rows.len().min(10)] } else { &[] };
        let mut all: Vec<Range<usize>> = Vec::new();
        for column in (0..width).filter(is_used) {
            let is_new = |first| head.iter().any(|&row| begins_orders(row, column, first));
            match all.last_mut() {
                Some(run) if run.end == column && !is_new(run.start) => run.end += 1,
                _ => all.push(column..column + 1),
            }
        }
        Self { view, rows, all }
    }

    /// The first and the last run of the main table: the run with the most numbers, and those next
    /// to it that have as many rows and the same kind of columns.
    fn of_main_table(&self) -> (usize, usize) {
        let numbers = |run: usize| self.all[run].clone().map(|column| self.numbers(column));
        let runs = 0..self.all.len();
        let main = runs.rev().max_by_key(|&it| numbers(it).sum::<usize>()).unwrap_or(0);
        let height = numbers(main).max().unwrap_or(0);
        let goes_on = |run: usize| self.goes_on(run, height);
        let leads_in = |run: usize| {
            let column = self.all[run].start;
            let filled = self.cells(column).filter(|cell| !cell.is_empty()).count();
            goes_on(run) || self.has_role(column, Role::names_jobs) || filled > height
        };
        let before = (1..=main).rev().take_while(|&it| goes_on(it) && leads_in(it - 1)).count();
        let after = (main + 1..self.all.len()).take_while(|&it| goes_on(it)).count();
        (main - before, main + after)
    }

    /// Whether a run continues a table with `height` rows of numbers.
    fn goes_on(&self, run: usize, height: usize) -> bool {
        use Role::{Aside, Delay, Job, Machine, Name, Quantity};
        let column = self.all[run].start;
        let has_label = self.cells(column).take(10).any(|it| !it.is_empty() && !is_number(it));
        let repeats_names = run > 0 && self.cells(column).eq(self.cells(self.all[run - 1].start));
        let is_a_key = |it| matches!(it, Job | Name | Machine | Aside | Quantity | Delay);
        let starts_anew = repeats_names || self.has_role(column, is_a_key);
        let is_of_times = has_label && !starts_anew && self.numbers(column) == height;
        is_of_times || self.has_role(column, Role::is_fact)
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |&row| self.view.get(row, column))
    }

    fn numbers(&self, column: usize) -> usize {
        self.cells(column).filter(|cell| is_number(cell)).count()
    }

    fn has_role(&self, column: usize, test: impl Fn(Role) -> bool) -> bool {
        self.cells(column).take(10).filter_map(Role::of).any(test)
    }
}
