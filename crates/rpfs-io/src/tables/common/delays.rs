//! What the tables of transport and of setups share. Their labels are names out of the instance, so
//! their columns are found only once the jobs and the machines are known.

use rpfs_core::Unit;

use super::{Values, open_table};
use crate::base::{Result, Role, Within};
use crate::detect::{Table, View};
use crate::draft::Names;
use crate::values::{check_same_unit, is_number, is_time};
use crate::words::{Delays, Heading, Meaning, split_unit, starts_with, words};

#[derive(Clone, Copy)]
pub(crate) struct DelayTable<'a> {
    pub(crate) table: &'a Table<'a>,
    pub(crate) view: &'a View<'a>,
    pub(crate) values: &'a Values<'a>,
    pub(crate) machines: &'a Names,
    /// Or the products, if the setups go by those.
    pub(crate) jobs: &'a Names,
    /// The header, or the first row if there is none.
    pub(crate) top: usize,
}

impl<'a> DelayTable<'a> {
    pub(crate) fn new(values: &'a Values, machines: &'a Names, jobs: &'a Names) -> Self {
        let table = values.table;
        Self { table, view: &table.view, values, machines, jobs, top: table.header.top }
    }

    /// Begins its entry in the ledger, unless it is about something else: a sheet named `Setup` may
    /// hold the workbook's own settings, and `Travel` its expenses. Its labels must agree with
    /// `unit`.
    pub(crate) fn open(&self, heading: Heading, unit: Option<Unit>) -> Result<bool> {
        let view = self.view;
        let cells = || (0..view.len()).flat_map(|row| view.filled(row));
        let may_be_other = heading.is_vague || !self.table.block.is_alone;
        let is_other =
            may_be_other && !cells().all(is_number) && !cells().any(|it| self.is_name(it));
        if is_other || !(0..view.len()).any(|row| view.has_values(row)) {
            return Ok(false);
        }
        check_same_unit(heading.unit, unit)?;
        for row in (0..self.top).rev().take_while(|&row| view.is_title(row)).chain([self.top]) {
            // The m of `Distance (m)` is no minute.
            let mut labels = view.filled(row).filter(|it| !begins_with(it, "distance"));
            check_same_unit(labels.find_map(|it| split_unit(it).1), unit)
                .within(view.row_place(row))?;
        }
        open_table(self.table, heading.kind.name(), None);
        Ok(true)
    }

    pub(crate) fn is_name(&self, cell: &str) -> bool {
        self.jobs.named(cell).or(self.machines.named(cell)).is_some()
    }

    pub(crate) fn time(&self, row: usize, column: usize) -> Result<i64> {
        self.read(row, column, |cell| self.values.time(cell))
    }

    pub(crate) fn job(&self, row: usize, column: usize) -> Result<usize> {
        self.read(row, column, |cell| self.jobs.find(cell))
    }

    pub(crate) fn machine(&self, row: usize, column: usize) -> Result<usize> {
        self.read(row, column, |cell| self.machines.find(cell))
    }

    fn read<T>(&self, row: usize, column: usize, how: impl Fn(&str) -> Result<T>) -> Result<T> {
        how(self.view.take(row, column)).map_err(|fault| self.view.locate(row, column, "", fault))
    }

    pub(crate) fn label(&self, column: usize) -> &'a str {
        self.view.get(self.top, column)
    }

    /// The columns under the header, other than the `keys`.
    pub(crate) fn others(&self, keys: &[Option<usize>]) -> impl Iterator<Item = usize> + Clone {
        (0..self.view.width(self.top)).filter(move |&it| !keys.contains(&Some(it)))
    }

    /// The first column whose label passes the test.
    pub(crate) fn find(&self, test: impl Fn(&str) -> bool) -> Option<usize> {
        self.view.cells(self.top).position(test)
    }

    /// The column whose label starts with a word of this meaning, and is no name out of the
    /// instance.
    pub(crate) fn labelled(&self, meaning: Meaning) -> Option<usize> {
        self.find(|it| starts_with(it, meaning) && !self.is_name(it))
    }

    /// The column that is labelled as the machines', or else is not `taken` and names one first.
    pub(crate) fn machine_column(&self, taken: &[Option<usize>]) -> Option<usize> {
        let has_role = |role| self.find(|label| Role::of(label) == Some(role));
        let names_one = |&column: &usize| {
            let cell = self.view.get(self.top + 1, column);
            self.machines.named(cell).is_some()
                && self.jobs.named(cell).is_none()
                && !is_number(cell)
        };
        has_role(Role::Machine)
            .or_else(|| self.others(taken).find(names_one))
            .or(has_role(Role::Step))
    }

    /// The one column beside `keys` that is labelled as a time, or else has numbers from row
    /// `first` on.
    pub(crate) fn time_column(
        &self,
        keys: &[Option<usize>],
        first: usize,
        kind: Delays,
    ) -> Result<usize> {
        let is_labelled = |label| {
            Role::of(label) == Some(Role::Time) || matches!(kind.after_word(label), Some(("", _)))
        };
        // Such as a cost or a distance.
        let is_other = |label| {
            matches!(Role::of(label), Some(Role::Aside | Role::Quantity | Role::Delay))
                && !begins_with(label, "value")
        };
        let others = self.others(keys);
        let mut found: Vec<_> = others.clone().filter(|&it| is_labelled(self.label(it))).collect();
        if found.is_empty() {
            found.extend(
                others.filter(|&it| !is_other(self.label(it)) && self.has_times(it, first)),
            );
        }
        let cause = match found[..] {
            [only] => return Ok(only),
            [] => "no column holds the times; label it \"time\"".into(),
            [a, b, ..] => {
                let [a, b] = [a, b].map(|column| self.view.column_place(column, ""));
                format!(
                    "{a} and {b} may both be the time; label one of them, and only one, \"time\""
                )
            }
        };
        self.view.refuse_row(self.top, cause)
    }

    /// Whether a column has any time from row `first` on.
    pub(crate) fn has_times(&self, column: usize, first: usize) -> bool {
        (first..self.view.len()).any(|row| is_time(self.view.get(row, column)))
    }

    /// Refuses a column of times beside the `known` ones: its label is a misspelling of one of
    /// `names`.
    pub(crate) fn check_others(&self, known: &[Option<usize>], names: &Names) -> Result<()> {
        let is_unknown =
            |&it: &usize| Role::of(self.label(it)).is_none() && self.has_times(it, self.top + 1);
        let fault = |it| self.view.locate(self.top, it, "", names.unknown(self.label(it)));
        self.others(known).find(is_unknown).map(fault).map_or(Ok(()), Err)
    }

    /// The machines that a title or a corner names.
    pub(crate) fn machines_in(&self, row: usize, text: &str) -> Result<Vec<usize>> {
        let named = self.machines.mentioned(text);
        if named.is_empty() && self.machines.is_near_miss(text) {
            return Err(self.machines.unknown(text).within(self.view.row_place(row)));
        }
        Ok(named)
    }
}

/// Whether a label's first word is this one.
pub(crate) fn begins_with(label: &str, word: &str) -> bool {
    words(label).first().is_some_and(|first| first.text == word)
}
