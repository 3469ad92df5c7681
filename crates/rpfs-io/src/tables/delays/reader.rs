//! What the tables of transport and of setups share: finding their columns and reading their cells.

use std::ops::Range;

use crate::Unit;
use crate::base::error::Result;
use crate::cells::is_time;
use crate::detect::blocks::{Header, View};
use crate::draft::names::Names;
use crate::tables::values::Values;
use crate::values::number::is_number;
use crate::values::units;
use crate::words::label::split_unit;
use crate::words::{Delays, Meaning, Role, starts_with, words};

#[derive(Clone, Copy)]
pub(super) struct DelayTable<'a> {
    pub(super) view: &'a View<'a>,
    pub(super) header: &'a Header,
    pub(super) values: &'a Values<'a>,
    pub(super) machines: &'a Names,
    pub(super) jobs: &'a Names,
    /// The header, or the first row if there is none.
    pub(super) top: usize,
}

impl DelayTable<'_> {
    pub(super) fn time(&self, row: usize, column: usize) -> Result<i64> {
        self.read(row, column, |cell| self.values.time(cell))
    }

    pub(super) fn job(&self, row: usize, column: usize) -> Result<usize> {
        self.read(row, column, |cell| self.jobs.find(cell))
    }

    pub(super) fn machine(&self, row: usize, column: usize) -> Result<usize> {
        self.read(row, column, |cell| self.machines.find(cell))
    }

    fn read<T>(&self, row: usize, column: usize, how: impl Fn(&str) -> Result<T>) -> Result<T> {
        how(self.view.take(row, column)).map_err(|fault| self.view.locate(row, column, "", fault))
    }

    pub(super) fn labels(&self) -> Vec<&str> {
        self.view.cells(self.top).collect()
    }

    /// The column whose label starts with a word of this meaning, and is no name out of the instance.
    pub(super) fn labelled(&self, meaning: Meaning) -> Option<usize> {
        let is_name = |label| self.jobs.named(label).or(self.machines.named(label)).is_some();
        self.labels().into_iter().position(|it| starts_with(it, meaning) && !is_name(it))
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
        kind: Delays,
    ) -> Result<usize> {
        let (view, labels) = (self.view, self.labels());
        let others = (0..labels.len()).filter(|&column| !keys.contains(&Some(column)));
        let is_labelled = |&column: &usize| {
            let label = labels[column];
            Role::of(label) == Some(Role::Time)
                || kind.after_word(label).is_some_and(|(rest, _)| rest.is_empty())
        };

        let mut found: Vec<_> = others.clone().filter(is_labelled).collect();
        if found.is_empty() {
            // Not a cost or a distance.
            let may_be = |&column: &usize| {
                !matches!(
                    Role::of(labels[column]),
                    Some(Role::Aside | Role::Quantity | Role::Delay)
                ) || begins(labels[column], "value")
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
        Err(view.row_error(self.top, cause))
    }

    pub(super) fn has_times(&self, column: usize, mut rows: Range<usize>) -> bool {
        rows.any(|row| is_time(self.view.get(row, column)))
    }

    /// Those in the header, and in the titles over it.
    pub(super) fn check_units(&self, unit: Option<Unit>) -> Result<()> {
        let titles = (0..self.top).rev().take_while(|&row| self.view.is_title(row));
        for row in titles.chain([self.top]) {
            // The m of `Distance (m)` is no minute.
            let labels = self.view.filled(row).filter(|it| !begins(it, "distance"));
            units::agree(labels.filter_map(|label| split_unit(label).1).next(), unit)
                .map_err(|cause| self.view.row_error(row, cause))?;
        }
        Ok(())
    }
}

fn begins(label: &str, word: &str) -> bool {
    words(label).first().is_some_and(|first| first.text == word)
}
