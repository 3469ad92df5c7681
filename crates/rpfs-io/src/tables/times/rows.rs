//! Which rows under a header are data.

use std::collections::HashMap;

use super::slots::Slot;
use crate::base::Result;
use crate::cells::Origin;
use crate::detect::{Columns, Header, Table, View};
use crate::values::{is_number, is_time, quick};
use crate::words::{
    Field, Meaning, are_numbered_alike, has, is_job_label, is_total_label, is_total_word,
    split_level,
};

/// The rows at a table's end that may be sums without saying so.
const FOOT: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum RowKind {
    Data,
    Total,
    HeaderAgain,
    /// The number of machines at each station.
    Copies,
    /// It has no times, and seems not to be a job.
    Remark,
}

/// The rows under a header.
pub(super) struct Body<'a> {
    view: &'a View<'a>,
    header: &'a Header,
    columns: &'a Columns,
    slots: &'a [Slot],
    /// A cache of whether a level's or a machine's cell is a word for a total.
    totals: HashMap<&'a str, bool>,
    /// The last row that was data, and its job's cell.
    previous: Option<(usize, &'a str)>,
}

impl<'a> Body<'a> {
    pub(super) fn new(table: &'a Table<'a>, slots: &'a [Slot]) -> Self {
        let Table { view, header, columns, .. } = table;
        Self { view, header, columns, slots, totals: HashMap::new(), previous: None }
    }

    /// The kind of a row. Call it for each row in turn.
    #[inline]
    pub(super) fn next(&mut self, row: usize) -> Result<RowKind> {
        let name = self.columns.job.map_or("", |column| self.view.get(row, column));
        let goes_on = !name.is_empty() && self.previous.is_some_and(|(_, before)| before == name);
        if !goes_on && self.is_summary(row) || self.is_subtotal(row) {
            return Ok(RowKind::Total);
        }
        if !goes_on && self.header.comes_again(self.view, row, false) {
            return Ok(RowKind::HeaderAgain);
        }
        if !goes_on && counts_machines(name) {
            return Ok(RowKind::Copies);
        }
        if self.has_times(row) {
            self.check_width(row)?;
        } else if !goes_on && !self.is_job_without_times(row, name) {
            return Ok(RowKind::Remark);
        }
        self.previous = Some((row, name));
        Ok(RowKind::Data)
    }

    #[inline]
    fn is_subtotal(&mut self, row: usize) -> bool {
        let cells = self.columns.keys().map(|column| self.view.get(row, column));
        let mut words = cells.filter(|cell| !cell.ends_with(|it: char| it.is_ascii_digit()));
        words.any(|cell| *self.totals.entry(cell).or_insert_with(|| is_total_word(cell)))
    }

    #[inline]
    fn has_times(&self, row: usize) -> bool {
        let (view, slots) = (self.view, self.slots);
        // A sentence that was cut at spaces may happen to have a number in it.
        let is_prose =
            || view.is_cut_at_spaces() && view.width(row) > 3 && view.numbers_in(row) <= 1;
        slots.iter().any(|slot| is_time(view.get(row, slot.column)))
            && (slots.len() == 1 || !is_prose())
    }

    /// Whether a row without times seems to be a job. Reading it as one will say what is wrong.
    fn is_job_without_times(&self, row: usize, name: &str) -> bool {
        let (view, filled) = (self.view, self.view.filled(row).count());
        let name_before = self.previous.filter(|_| self.columns.job.is_some()).map(|it| it.1);
        let words = |name: &str| name.split_whitespace().count();
        let is_words = view.origin() == Origin::Words;
        let is_above_numbers = row + 1 < view.len() && view.numbers_in(row + 1) > 0;
        let is_apart = view.follows_gap(row) || self.previous.is_some_and(|it| it.0 + 1 < row);

        let is_named_alike = name_before.is_some_and(|before| are_numbered_alike(name, before));
        let is_full = is_words && filled == self.columns.all.len() && !view.follows_gap(row);
        let is_heading = name.ends_with(':') || split_level(name).is_some();
        let is_as_short =
            name_before.is_some_and(|it| (1..=words(it).max(1)).contains(&words(name)));
        let is_amid_rows = !view.follows_gap(row) || is_above_numbers;
        match filled {
            _ if is_named_alike || is_full => true,
            2.. if is_job_label(name) => true,
            _ if view.is_transposed => false,
            1 => !is_heading && is_as_short && is_amid_rows,
            _ => !is_words && !is_apart,
        }
    }

    /// A total by its label or, near the end, a row of sums or a line under one.
    fn is_summary(&self, row: usize) -> bool {
        let Self { view, header, columns, .. } = *self;
        let name = |row| view.get(row, columns.job.unwrap_or(0));
        let is_labelled = |row| {
            let says_so = |label: &str| !is_number(label) && is_total_label(label);
            let has_label =
                says_so(name(row)) || columns.job > Some(0) && says_so(view.get(row, 0));
            has_label && !self.is_job_after_all(row)
        };
        if row + FOOT < view.len() {
            return is_labelled(row);
        }
        let is_phrase = |name: &str| {
            name.chars().count() > 3 && !name.starts_with('\'') && !name.contains(char::is_numeric)
        };
        let may_be_sums = |row| name(row).is_empty() || is_phrase(name(row));
        let is_total = |row| is_labelled(row) || may_be_sums(row) && self.is_sum(row);
        let is_under_total = || (row.saturating_sub(FOOT).max(header.body)..row).any(is_total);
        let is_new = || (header.body..row).all(|above| name(above) != name(row));
        let is_plain_list = columns.keys().next().is_none();
        let may_be_a_line = is_plain_list && is_phrase(name(row));
        is_total(row) || may_be_a_line && is_under_total() && is_new()
    }

    /// Whether a row such as `Total Energies` is a job: it has a due date, and its times are no
    /// sums.
    fn is_job_after_all(&self, row: usize) -> bool {
        let Self { view, header, columns, .. } = *self;
        let Some((job, due)) = columns.job.zip(columns.due) else { return false };
        let name = view.get(row, job);
        let may_be_a_name = name.contains(' ') && !has(name, Meaning::Average);
        let adds_up = |slot: &&Slot| {
            let Some(total) = quick(view.get(row, slot.column)) else { return true };
            let above = (header.body..row).rev().map(|it| quick(view.get(it, slot.column)));
            let mut sums = above.scan(0, |sum, time| {
                *sum += time.unwrap_or(0);
                Some(*sum)
            });
            sums.find(|&sum| sum >= total) == Some(total)
        };
        // One column may add up by chance, or fail to by rounding.
        let most_add_up = || 2 * self.slots.iter().filter(adds_up).count() > self.slots.len();
        may_be_a_name && !view.get(row, due).is_empty() && !most_add_up()
    }

    /// Whether a row holds the sums of the columns above it.
    fn is_sum(&self, row: usize) -> bool {
        let Self { view, header, columns, .. } = *self;
        let value = |row, column| quick(view.get(row, column)).map(i128::from);
        let sum = |column| (header.body..row).filter_map(|it| value(it, column)).sum::<i128>();
        let times = || self.slots.iter().map(|slot| slot.column);
        let is_enough = row > header.body + 1 && self.slots.len() > 1 && columns.job.is_some();
        let has_no_keys = columns.keys().all(|column| view.get(row, column).is_empty());
        let adds_up = || times().all(|column| value(row, column) == Some(sum(column)));
        is_enough && has_no_keys && times().any(|column| sum(column) > 0) && adds_up()
    }

    /// A row with a cell too many or too few has its numbers under the wrong labels.
    #[inline]
    fn check_width(&self, row: usize) -> Result<()> {
        let Self { view, columns, .. } = *self;
        let (width, expected) = (view.width(row), columns.all.len());
        let last_time = self.slots.last().map(|slot| slot.column);
        let is_short =
            view.is_cut_at_spaces() && columns.facts().chain(last_time).any(|it| it >= width);
        let is_long = (expected..width).any(|column| is_number(view.get(row, column)));
        if is_short || is_long {
            let cause = format!("it has {width} values, but the table has {expected} columns");
            return view.refuse_row(row, cause);
        }
        Ok(())
    }
}

/// `Machines`, `No. of machines` or `Parallel machines`, in the place of a job's name.
fn counts_machines(name: &str) -> bool {
    let is_a_phrase = name.len() > 5 && !name.ends_with(|it: char| it.is_ascii_digit());
    let is_plain =
        || has(name, Meaning::Copies) || has(name, Meaning::Machine) || has(name, Meaning::Shop);
    is_a_phrase
        && Field::of(name.split(" per ").next().unwrap_or(name)) == Some(Field::Copies)
        && is_plain()
}
