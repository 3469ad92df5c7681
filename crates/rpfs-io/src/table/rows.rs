//! Which rows under a header are data.

use super::cells::is_time;
use super::columns::{Columns, Slot};
use super::header::Header;
use super::view::View;
use super::vocabulary::{is_job_label, is_total_label, is_total_word, split_level, split_number};
use crate::error::{ReadError, Result};
use crate::grid::Origin;
use crate::number::{is_number, quick};

/// The rows at a table's end that may be sums without saying so.
const FOOT: usize = 4;

pub(super) enum Kind {
    Data,
    /// A remark, a total or the header again.
    Remark,
    /// The header of another table, which ends this one.
    OtherTable,
}

/// The rows under a header.
pub(super) struct Body<'a> {
    pub(super) view: &'a View<'a>,
    pub(super) header: &'a Header,
    pub(super) columns: &'a Columns,
}

impl Body<'_> {
    /// `previous` is the last row that was data.
    #[inline]
    pub(super) fn kind(&self, row: usize, previous: Option<usize>) -> Result<Kind> {
        let Self { view, columns, .. } = *self;
        let name = columns.job.map_or("", |column| view.get(row, column));
        let previous_name = previous.zip(columns.job).map(|(row, job)| view.get(row, job));
        let goes_on = !name.is_empty() && previous_name == Some(name);
        let is_subtotal = columns.keys().any(|column| is_total_word(view.get(row, column)));
        if !goes_on && self.is_summary(row) || is_subtotal || self.repeats_header(row) {
            return Ok(Kind::Remark);
        }
        if self.has_times(row) {
            return self.check_width(row).map(|()| Kind::Data);
        }
        // Reading a job without times will say what is wrong with it.
        if goes_on || self.looks_like_a_job(row, name, previous_name) {
            return Ok(Kind::Data);
        }
        let is_apart = view.follows_gap(row) || previous.is_some_and(|it| it + 1 < row);
        let is_text = view.filled(row).nth(1).is_none() || view.grid.origin == Origin::Words;
        Ok(if is_text || view.is_turned {
            Kind::Remark
        } else if !is_apart {
            Kind::Data
        } else if view.numbers_in(row) == 0 && self.is_above_numbers(row) {
            Kind::OtherTable
        } else {
            Kind::Remark
        })
    }

    #[inline]
    fn repeats_header(&self, row: usize) -> bool {
        let view = self.view;
        self.header.labels.clone().any(|labels| {
            (0..view.width(labels)).all(|column| view.get(row, column) == view.get(labels, column))
        })
    }

    #[inline]
    fn has_times(&self, row: usize) -> bool {
        let (view, slots) = (self.view, &self.columns.slots);
        // A sentence that was cut at spaces may happen to have a number in it.
        let is_prose =
            || view.is_cut_at_spaces() && view.width(row) > 3 && view.numbers_in(row) <= 1;
        slots.iter().any(|slot| is_time(view.get(row, slot.column)))
            && (slots.len() == 1 || !is_prose())
    }

    fn is_above_numbers(&self, row: usize) -> bool {
        row + 1 < self.view.len() && self.view.numbers_in(row + 1) > 0
    }

    fn looks_like_a_job(&self, row: usize, name: &str, previous_name: Option<&str>) -> bool {
        let (view, filled) = (self.view, self.view.filled(row).count());
        let stem = |name: &str| split_number(name).map(|(stem, _)| stem);
        let words = |name: &str| name.split_whitespace().count();

        let is_named_alike = stem(name).is_some() && stem(name) == previous_name.and_then(stem);
        let is_full = view.grid.origin == Origin::Words
            && filled == self.columns.all.len()
            && !view.follows_gap(row);
        let is_heading = name.ends_with(':') || split_level(name).is_some();
        let is_as_short =
            previous_name.is_some_and(|it| (1..=words(it).max(1)).contains(&words(name)));
        let is_within = !view.is_turned && (!view.follows_gap(row) || self.is_above_numbers(row));
        let is_bare_name = filled == 1 && !is_heading && is_as_short && is_within;
        is_named_alike || is_full || is_bare_name || is_job_label(name) && filled > 1
    }

    /// A total by its label or, near the end, a row of sums or a line under one.
    fn is_summary(&self, row: usize) -> bool {
        let Self { view, header, columns } = *self;
        let name = |row| view.get(row, columns.job.unwrap_or(0));
        let is_labelled = |row| {
            let says_so = |label: &str| !is_number(label) && is_total_label(label);
            (says_so(name(row)) || says_so(view.get(row, 0))) && !self.is_job_after_all(row)
        };
        if row + FOOT < view.len() {
            return is_labelled(row);
        }
        let is_phrase = |name: &str| {
            name.chars().count() > 3 && !name.starts_with('\'') && !name.contains(char::is_numeric)
        };
        let is_total = |row| {
            is_labelled(row) || (name(row).is_empty() || is_phrase(name(row))) && self.is_sum(row)
        };
        let is_under_total = || (row.saturating_sub(FOOT).max(header.body)..row).any(is_total);
        let is_new = || (header.body..row).all(|above| name(above) != name(row));
        let is_plain_list = columns.keys().next().is_none();
        is_total(row) || is_plain_list && is_phrase(name(row)) && is_under_total() && is_new()
    }

    /// `Total Energies` with a due date, and with times that add up no rows just above it.
    fn is_job_after_all(&self, row: usize) -> bool {
        let Self { view, header, columns } = *self;
        let Some((job, due)) = columns.job.zip(columns.due) else { return false };
        let name = view.get(row, job).to_lowercase();
        let may_be_a_name =
            name.contains(' ') && !["average", "avg", "mean"].iter().any(|it| name.contains(it));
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
        let most_add_up = || 2 * columns.slots.iter().filter(adds_up).count() > columns.slots.len();
        may_be_a_name && !view.get(row, due).is_empty() && !most_add_up()
    }

    /// Whether a row holds the sums of the columns above it.
    fn is_sum(&self, row: usize) -> bool {
        let Self { view, header, columns } = *self;
        let value = |row, column| quick(view.get(row, column)).map(i128::from);
        let sum = |column| (header.body..row).filter_map(|it| value(it, column)).sum::<i128>();
        let times = || columns.slots.iter().map(|slot| slot.column);
        let is_enough = row > header.body + 1 && columns.slots.len() > 1 && columns.job.is_some();
        is_enough
            && columns.keys().all(|column| view.get(row, column).is_empty())
            && times().any(|column| sum(column) > 0)
            && times().all(|column| value(row, column) == Some(sum(column)))
    }

    /// A row with a cell too many or too few has its numbers under the wrong labels.
    #[inline]
    fn check_width(&self, row: usize) -> Result<()> {
        let Self { view, columns, .. } = *self;
        let (width, expected) = (view.width(row), columns.all.len());
        let last_time = columns.slots.last().map(|slot| slot.column);
        let needed = [columns.due, columns.release, columns.weight, last_time];
        let is_short =
            view.is_cut_at_spaces() && needed.into_iter().flatten().any(|it| it >= width);
        let is_long = (expected..width).any(|column| is_number(view.get(row, column)));
        if is_short || is_long {
            let cause = format!("it has {width} values, but the table has {expected} columns");
            return Err(ReadError::at(view.row_place(row), cause));
        }
        Ok(())
    }
}
