//! Which rows under a header are data.

use super::cells::is_time;
use super::columns::Columns;
use super::header::Header;
use super::view::View;
use super::vocabulary::{is_job_label, is_total_label, split_level, split_number};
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

/// `previous` is the last row that was data.
#[inline]
pub(super) fn kind(
    view: &View,
    header: &Header,
    columns: &Columns,
    row: usize,
    previous: Option<usize>,
) -> Result<Kind> {
    let name = columns.job.map_or("", |column| view.get(row, column));
    let same_job =
        previous.zip(columns.job).is_some_and(|(previous, job)| view.get(previous, job) == name);
    if (!same_job || name.is_empty()) && is_summary(view, header, columns, row) {
        return Ok(Kind::Remark);
    }
    if [columns.level, columns.machine]
        .into_iter()
        .flatten()
        .map(|column| view.get(row, column))
        .any(|it| it.eq_ignore_ascii_case("total") || it.eq_ignore_ascii_case("sum"))
    {
        return Ok(Kind::Remark);
    }
    let repeats = |labels: usize| {
        (0..view.width(labels)).all(|column| view.get(row, column) == view.get(labels, column))
    };
    if header.labels.clone().any(repeats) {
        return Ok(Kind::Remark);
    }

    if columns.slots.iter().any(|slot| is_time(view.get(row, slot.column)))
        && (columns.slots.len() == 1 || !is_prose(view, row))
    {
        return check_width(view, columns, row).map(|()| Kind::Data);
    }
    // From here on the row has no times. If it looks like a job, reading it will say so.
    let stem = |name: &str| split_number(name).map(|(stem, _)| stem);
    let like_previous = previous.zip(columns.job).is_some_and(|(previous, job)| {
        stem(name).is_some() && stem(name) == stem(view.get(previous, job))
    });
    let filled = view.filled(row).count();
    let is_within = !view.follows_gap(row) || row + 1 < view.len() && view.numbers_in(row + 1) > 0;
    let words = |name: &str| name.split_whitespace().count();
    let is_bare_name = filled == 1
        && !name.is_empty()
        && !name.ends_with(':')
        && split_level(name).is_none()
        && previous
            .zip(columns.job)
            .is_some_and(|(previous, job)| words(name) <= words(view.get(previous, job)).max(1));
    let is_full =
        view.grid.origin == Origin::Words && filled == columns.all.len() && !view.follows_gap(row);
    Ok(
        if like_previous
            || is_full
            || is_within && is_bare_name && !view.is_turned
            || is_job_label(name) && filled > 1
            || same_job && !name.is_empty()
        {
            Kind::Data
        } else if filled <= 1 || view.grid.origin == Origin::Words {
            Kind::Remark
        } else if view.follows_gap(row)
            || view.is_turned
            || previous.is_some_and(|previous| previous + 1 < row)
        {
            let heads_numbers =
                view.numbers_in(row) == 0 && row + 1 < view.len() && view.numbers_in(row + 1) > 0;
            if heads_numbers && !view.is_turned { Kind::OtherTable } else { Kind::Remark }
        } else {
            Kind::Data
        },
    )
}

/// A total by its label or, near the end, a row of sums or a line under one.
fn is_summary(view: &View, header: &Header, columns: &Columns, row: usize) -> bool {
    let name = |row| view.get(row, columns.job.unwrap_or(0));
    let is_labelled = |row| {
        [name(row), view.get(row, 0)].into_iter().any(|it| !is_number(it) && is_total_label(it))
    };
    let is_phrase = |row| {
        name(row).chars().count() > 3
            && !name(row).starts_with('\'')
            && !name(row).contains(char::is_numeric)
    };
    let is_total = |row| {
        is_labelled(row)
            || (name(row).is_empty() || is_phrase(row)) && is_sum(view, header, columns, row)
    };
    if row + FOOT < view.len() {
        return is_labelled(row);
    }
    let is_new = || (header.body..row).all(|above| name(above) != name(row));
    let is_plain_list = columns.level.is_none() && columns.machine.is_none();
    is_total(row)
        || is_plain_list
            && is_phrase(row)
            && (row.saturating_sub(FOOT).max(header.body)..row).any(is_total)
            && is_new()
}

/// A sentence that was cut at spaces, and happens to have a number in it.
#[inline]
fn is_prose(view: &View, row: usize) -> bool {
    view.grid.origin == Origin::Words
        && !view.is_turned
        && view.width(row) > 3
        && view.numbers_in(row) <= 1
}

/// Whether a row holds the sums of the columns above it.
fn is_sum(view: &View, header: &Header, columns: &Columns, row: usize) -> bool {
    let keys_are_empty = [columns.level, columns.machine]
        .into_iter()
        .flatten()
        .all(|column| view.get(row, column).is_empty());
    let sums = |column| {
        (header.body..row)
            .filter_map(|above| quick(view.get(above, column)))
            .map(i128::from)
            .sum::<i128>()
    };
    keys_are_empty
        && row > header.body + 1
        && columns.slots.len() > 1
        && columns.slots.iter().any(|slot| sums(slot.column) > 0)
        && columns.job.is_some()
        && columns.slots.iter().all(|slot| {
            quick(view.get(row, slot.column)).map(i128::from) == Some(sums(slot.column))
        })
}

/// A row with a cell too many or too few has its numbers under the wrong labels.
#[inline]
fn check_width(view: &View, columns: &Columns, row: usize) -> Result<()> {
    let width = view.width(row);
    let needed = [
        columns.due,
        columns.release,
        columns.weight,
        columns.slots.last().map(|slot| slot.column),
    ];
    let is_short = view.grid.origin == Origin::Words
        && !view.is_turned
        && needed.into_iter().flatten().any(|column| column >= width);
    let is_long = (columns.all.len()..width).any(|column| is_number(view.get(row, column)));
    if is_short || is_long {
        let cause =
            format!("it has {width} values, but the table has {} columns", columns.all.len());
        return Err(ReadError::at(view.row_place(row), cause));
    }
    Ok(())
}
