//! What the readers of a planner's lists share.

use crate::base::error::{ReadError, Result};
use crate::cells::is_error;
use crate::detect::Table;
use crate::ledger::{self, Ledger};
use crate::words::label::is_total_label;

/// Begins a list's entry in the account, and gives its rows of data. A row with only one cell is a
/// remark unless `is_item` holds for it.
pub(super) fn open(
    table: &Table,
    what: &str,
    is_item: impl Fn(usize) -> bool,
    ledger: &mut Ledger,
) -> Vec<usize> {
    let Table { view, header, .. } = table;
    ledger::open(table, what.into(), None, ledger);
    let mut rows = Vec::new();
    for row in header.body..view.len() {
        let is_total = view.filled(row).next().is_some_and(is_total_label);
        if header.comes_again(view, row, false) {
            ledger.set_aside(view.row_region(row), "the header again");
        } else if is_total && view.filled(row).skip(1).all(crate::cells::is_time) {
            ledger.leave_out(view.row_region(row), "a total");
        } else if view.has_one_cell(row) && !is_item(row) {
            ledger::remark(view, row, ledger);
        } else {
            rows.push(row);
        }
    }
    rows
}

/// Reads a cell, or the one that it is merged with, and gives any fault its place.
pub(super) fn read<'a, T>(
    table: &Table<'a>,
    row: usize,
    column: usize,
    how: impl FnOnce(&'a str) -> Result<T>,
) -> Result<T> {
    let cell = table.view.take(table.view.top_of(row, column), column);
    let value =
        if is_error(cell) { Err(crate::values::number::not_a_number(cell)) } else { how(cell) };
    value.map_err(|fault| locate(table, row, column, fault))
}

pub(super) fn locate(table: &Table, row: usize, column: usize, fault: ReadError) -> ReadError {
    let label = table
        .header
        .labels
        .clone()
        .rev()
        .map(|it| table.view.get(it, column))
        .find(|it| !it.is_empty());
    table.view.locate(row, column, label.unwrap_or(""), fault)
}

pub(super) fn fault(table: &Table, row: usize, column: usize, cause: impl ToString) -> ReadError {
    locate(table, row, column, ReadError::new(cause))
}

/// A warning about one cell.
pub(super) fn doubt(table: &Table, row: usize, column: usize, text: String, ledger: &mut Ledger) {
    let warning = fault(table, row, column, text).within(table.view.sheet.place());
    ledger.warnings.push(warning.to_string());
}

/// Nothing, or a dash.
pub(super) fn is_blank(cell: &str) -> bool {
    cell.is_empty() || is_dash(cell)
}

pub(super) fn is_dash(cell: &str) -> bool {
    ["-", "--", "–", "—", "−"].contains(&cell)
}
