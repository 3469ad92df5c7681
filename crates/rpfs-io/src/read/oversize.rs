//! Refusing a huge table that is past a limit from a thinned copy, without the work of reading it.

use std::collections::HashSet;

use rpfs_core::{Size, limits};

use crate::ReadOptions;
use crate::base::error::{ReadError, Result};
use crate::cells::{SLACK, Sheet};
use crate::detect::blocks;
use crate::detect::{self, Table};
use crate::ledger::Ledger;
use crate::tables::slots;
use crate::values::number::whole;
use crate::words::label::{is_total_label, machine_key};

/// `lines` are those of the whole file, or 0. Any other fault is left for the reading to find.
pub(crate) fn check(sheets: &[Sheet], lines: usize, options: &ReadOptions) -> Result<()> {
    let ledger = &mut Ledger::default();
    let tables = detect::assign(blocks::of_file(sheets, options, ledger), "", options, ledger);
    tables.iter().flat_map(|it| &it.times).try_for_each(|table| {
        let checked = match &table.block.listing {
            Some(listing) => listing.check_size(),
            None if table.columns.times.is_empty() || !table.has_rows() => Ok(()),
            None => check_table(table, lines),
        };
        checked.map_err(|fault| fault.within(table.view.sheet.place()))
    })
}

fn check_table(table: &Table, lines: usize) -> Result<()> {
    let Table { view, header, columns, .. } = table;
    let Ok(slots) = slots::of(table) else { return Ok(()) };
    let span = view.row_number(view.len() - 1) + 1 - view.row_number(header.body);
    let rows =
        if view.is_transposed || lines == 0 { view.len() - header.body } else { span.min(lines) };
    // Some of them may be totals or remarks.
    if rows.saturating_sub((rows / 100).min(SLACK) + 2) * slots.len() > limits::OPERATIONS {
        let (times, limit) = (slots.len(), limits::OPERATIONS);
        return Err(ReadError::new(format!(
            "{rows} rows of {times} times is past the limit of {limit} operations"
        )));
    }
    let data: Vec<_> = (header.body..view.len())
        .filter(|&row| !view.has_one_cell(row) && view.has_values(row))
        .collect();
    let names = |column: Option<usize>| -> HashSet<_> {
        column.iter().flat_map(|&it| data.iter().map(move |&row| view.get(row, it))).collect()
    };
    let count = |column| {
        names(column).into_iter().filter(|it| !it.is_empty() && !is_total_label(it)).count()
    };
    // A level may be spelt in several ways, so only one of them is counted.
    let levels = names(columns.level)
        .into_iter()
        .filter_map(whole)
        .chain(slots.iter().filter_map(|it| it.level));
    let named = slots.iter().map(|slot| machine_key(&slot.machine)).collect::<HashSet<_>>();
    let is_nameless = columns.job.is_none() && columns.keys().next().is_none() && table.is_oriented;
    let jobs = if is_nameless { data.len() } else { count(columns.job) };
    let machines = if table.is_oriented { count(columns.machine).max(named.len()) } else { 1 };
    let levels = levels.collect::<HashSet<_>>().len();
    Size::new(jobs.max(1), machines, levels.max(1)).map(drop).map_err(ReadError::new)
}
