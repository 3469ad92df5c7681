//! What the tables of transport and of setups share: finding their columns and reading their cells.

use std::ops::Range;

use crate::Unit;
use crate::error::{ReadError, Result};
use crate::number::is_number;
use crate::table::cells::{Cells, is_time};
use crate::table::names::Names;
use crate::table::view::View;
use crate::table::vocabulary::{Role, after_word, split_unit};

#[derive(Clone, Copy)]
pub(super) struct Table<'a> {
    pub(super) view: &'a View<'a>,
    pub(super) cells: &'a Cells<'a>,
    pub(super) machines: &'a Names,
    pub(super) jobs: &'a Names,
    /// The header, or the first row if there is none.
    pub(super) top: usize,
}

/// A title has one cell, and a row of a table has more, unless it is one number.
pub(super) fn is_title(view: &View, row: usize) -> bool {
    view.filled(row).nth(1).is_none() && view.numbers_in(row) == 0
}

impl Table<'_> {
    pub(super) fn time(&self, row: usize, column: usize) -> Result<i64> {
        self.read(row, column, |cell| self.cells.time(cell))
    }

    pub(super) fn job(&self, row: usize, column: usize) -> Result<usize> {
        self.read(row, column, |cell| self.jobs.find(cell))
    }

    pub(super) fn machine(&self, row: usize, column: usize) -> Result<usize> {
        self.read(row, column, |cell| self.machines.find(cell))
    }

    fn read<T>(
        &self,
        row: usize,
        column: usize,
        how: impl Fn(&str) -> Result<T, String>,
    ) -> Result<T> {
        how(self.view.get(row, column)).map_err(|cause| self.view.error(row, column, "", cause))
    }

    pub(super) fn labels(&self) -> Vec<&str> {
        (0..self.view.width(self.top)).map(|column| self.view.get(self.top, column)).collect()
    }

    /// The column whose label starts with one of `words`, and is no name out of the instance.
    pub(super) fn labelled(&self, words: &str) -> Option<usize> {
        let is_name = |label| self.jobs.named(label).or(self.machines.named(label)).is_some();
        self.labels().into_iter().position(|it| after_word(it, words).is_some() && !is_name(it))
    }

    /// The column that is labelled as the machines', or else is not `taken` and names one first.
    pub(super) fn machine_column(&self, taken: &[Option<usize>]) -> Option<usize> {
        let labels = self.labels();
        let has_role = |role| labels.iter().position(|label| Role::of(label) == Some(role));
        let names_one = |&column: &usize| {
            let cell = self.view.get(self.top + 1, column);
            let is_machine = self.machines.named(cell).is_some() && self.jobs.named(cell).is_none();
            is_machine && !is_number(cell) && !taken.contains(&Some(column))
        };
        has_role(Role::Machine)
            .or_else(|| (0..labels.len()).find(names_one))
            .or(has_role(Role::Step))
    }

    /// The one column beside `keys` that is labelled as a time, or else that has numbers in `rows`.
    pub(super) fn time_column(
        &self,
        keys: &[Option<usize>],
        rows: Range<usize>,
        words: &str,
    ) -> Result<usize> {
        let (view, labels) = (self.view, self.labels());
        let others = (0..labels.len()).filter(|&column| !keys.contains(&Some(column)));
        let is_labelled = |&column: &usize| {
            let label = labels[column];
            Role::of(label) == Some(Role::Time) || after_word(label, words) == Some("")
        };

        let mut found: Vec<_> = others.clone().filter(is_labelled).collect();
        if found.is_empty() {
            // Not a cost or a distance.
            let may_be = |&column: &usize| {
                Role::of(labels[column]) != Some(Role::Other)
                    || after_word(labels[column], "value").is_some()
            };
            found = others.filter(may_be).filter(|&it| self.has_times(it, rows.clone())).collect();
        }
        let cause = match found[..] {
            [only] => return Ok(only),
            [] => "no column holds the times; label it \"time\"".into(),
            [a, b, ..] => {
                let [a, b] = [a, b].map(|column| view.column_place(column, ""));
                format!(
                    "{a} and {b} may both be the time; label one of them, and only one, \"time\""
                )
            }
        };
        Err(ReadError::at(view.row_place(self.top), cause))
    }

    pub(super) fn has_times(&self, column: usize, mut rows: Range<usize>) -> bool {
        rows.any(|row| is_time(self.view.get(row, column)))
    }

    /// Those in the header, and in the titles over it.
    pub(super) fn check_units(&self, unit: Option<Unit>) -> Result<()> {
        let titles = (0..self.top).rev().take_while(|&row| is_title(self.view, row));
        for row in titles.chain([self.top]) {
            // The m of `Distance (m)` is no minute.
            let labels = self.view.filled(row).filter(|it| after_word(it, "distance").is_none());
            crate::units::agree(labels.filter_map(|label| split_unit(label).1).next(), unit)
                .map_err(|cause| ReadError::at(self.view.row_place(row), cause))?;
        }
        Ok(())
    }
}
