//! A table's first rows of data, and what their values show.

use std::collections::HashSet;

use super::{Header, SAMPLE, View};
use crate::base::Role;
use crate::values::{approximate, quick, whole};
use crate::words::is_total_label;

#[derive(Clone)]
pub(crate) struct Sample<'a> {
    pub(crate) view: View<'a>,
    pub(crate) rows: Vec<usize>,
}

impl<'a> Sample<'a> {
    /// The first rows that have values and are no totals; fewer if the table is very wide.
    pub(super) fn new(view: &View<'a>, header: &Header) -> Self {
        let width = if header.body < view.len() { view.width(header.body) } else { 0 };
        let most = (4_000_000 / width.max(1)).clamp(3, SAMPLE);
        let is_total = |row| view.filled(row).take(2).any(|it| Role::of(it) == Some(Role::Total));
        let is_data = |&row: &usize| view.has_values(row) && !is_total(row);
        let mut rows: Vec<_> = (header.body..view.len()).take(most).filter(is_data).collect();
        // Under rows of times, a line with only a date says when they were printed.
        if 2 * rows.iter().filter(|&&row| view.numbers_in(row) > 0).count() >= rows.len() {
            rows.retain(|&row| view.numbers_in(row) > 0);
        }
        Self { view: view.clone(), rows }
    }

    /// The first rows of a planner's list, which may have no values at all.
    pub(super) fn of_list(view: &View<'a>, header: &Header) -> Self {
        let is_narrow = header.labels.clone().all(|row| view.has_one_cell(row));
        let is_data = |&row: &usize| {
            let is_remark = !is_narrow && view.has_one_cell(row) && !view.has_values(row);
            !is_remark && !header.comes_again(view, row, false) && !is_total_label(view.first(row))
        };
        let rows = (header.body..view.len()).take(SAMPLE).filter(is_data).collect();
        Self { view: view.clone(), rows }
    }

    pub(crate) fn cells(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.rows.iter().map(move |&row| self.view.get(row, column))
    }

    /// A column's values, if every cell is a number.
    pub(crate) fn numbers(&self, column: usize) -> Option<Vec<f64>> {
        self.cells(column).map(approximate).collect()
    }

    pub(crate) fn distinct(&self, column: usize) -> usize {
        self.cells(column).collect::<HashSet<_>>().len()
    }

    pub(crate) fn is_unique(&self, column: usize) -> bool {
        self.distinct(column) == self.rows.len()
    }

    /// Whether a column has at least `least` whole numbers, each one more than the one before.
    pub(crate) fn counts_up(&self, column: usize, least: usize) -> bool {
        let numbers: Vec<_> = self.cells(column).filter_map(whole).collect();
        numbers.len() >= least && numbers.windows(2).all(|it| it[1] == it[0] + 1)
    }

    /// Whether a column is the sum of `others` in every row.
    pub(crate) fn is_sum(&self, column: usize, others: &[usize]) -> bool {
        self.rows.iter().all(|&row| {
            let value = |&column: &usize| quick(self.view.get(row, column));
            value(&column)
                .is_some_and(|it| it > 0 && others.iter().map(value).sum::<Option<_>>() == Some(it))
        })
    }

    /// Whether a column changes within a job, and repeats between jobs.
    pub(crate) fn cycles(&self, column: usize, job: usize) -> bool {
        let cells: Vec<_> = self.cells(job).zip(self.cells(column)).collect();
        let changes =
            |pair: &[(&str, &str)]| ["", pair[0].0].contains(&pair[1].0) && pair[0].1 != pair[1].1;
        2 * self.distinct(column) <= self.rows.len() && cells.windows(2).any(changes)
    }

    /// Whether a column counts 1, 2, 3 within every job.
    pub(super) fn counts_levels(&self, column: usize, job: usize) -> bool {
        let mut seen = HashSet::new();
        let mut name = "";
        let is_new_each_time = self.cells(job).zip(self.cells(column)).all(|(job, level)| {
            name = if job.is_empty() { name } else { job };
            whole(level).is_some_and(|level| seen.insert((name, level)))
        });
        let follows_on = |&(name, level): &(&str, i64)| {
            matches!(level, 0 | 1) || seen.contains(&(name, level - 1))
        };
        is_new_each_time
            && (2..self.rows.len()).contains(&self.distinct(column))
            && seen.iter().all(follows_on)
    }
}
