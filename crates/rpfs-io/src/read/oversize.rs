//! Refusing a huge table that is past a limit from a thinned copy, without the work of reading it.

use std::collections::HashSet;

use rpfs_core::{Size, limits};

use super::assemble::{benchmark_in, find_tables};
use crate::base::{ReadError, ReadOptions, Result, bail};
use crate::cells::{SLACK, Sheet};
use crate::detect::Table;
use crate::ledger::Ledger;
use crate::tables::times::slots;
use crate::values::whole;
use crate::words::{is_total_label, machine_key};

/// `lines` are those of the whole file, or 0. Any other fault is left for the reading to find.
pub(crate) fn check(sheets: &[Sheet], lines: usize, options: &ReadOptions) -> Result<()> {
    let ledger = Ledger::default();
    let tables = find_tables(sheets, "", options, &ledger);
    tables.iter().flat_map(|it| &it.times).try_for_each(|table| {
        table.on_sheet(match benchmark_in(table, options) {
            Some(file) => file.check_size(),
            None if table.columns.times.is_empty() || !table.has_rows() => Ok(()),
            None => check_table(table, lines),
        })
    })
}

fn check_table(table: &Table, lines: usize) -> Result<()> {
    let Table { view, header, columns, .. } = table;
    let Ok(slots) = slots::of(table) else { return Ok(()) };
    let span = view.row_number(view.len() - 1) + 1 - view.row_number(header.body);
    let rows = if view.is_transposed || lines == 0 { table.body().len() } else { span.min(lines) };
    // Some of them may be totals or remarks.
    if rows.saturating_sub((rows / 100).min(SLACK) + 2) * slots.len() > limits::OPERATIONS {
        let (times, limit) = (slots.len(), limits::OPERATIONS);
        bail!("{rows} rows of {times} times is past the limit of {limit} operations");
    }
    let data: Vec<_> =
        table.body().filter(|&it| !view.has_one_cell(it) && view.has_values(it)).collect();
    let names = |column: Option<usize>| -> HashSet<_> {
        column.iter().flat_map(|&it| data.iter().map(move |&row| view.get(row, it))).collect()
    };
    let count = |column| {
        names(column).into_iter().filter(|it| !it.is_empty() && !is_total_label(it)).count()
    };
    // A level may be spelt in several ways, so only one of them is counted.
    let levels = names(columns.level).into_iter().filter_map(whole);
    let levels = levels.chain(slots.iter().filter_map(|it| it.level));
    let named = slots.iter().map(|slot| machine_key(&slot.machine)).collect::<HashSet<_>>();
    let is_nameless = columns.job.is_none() && columns.keys().next().is_none() && table.is_oriented;
    let jobs = if is_nameless { data.len() } else { count(columns.job) };
    let machines = if table.is_oriented { count(columns.machine).max(named.len()) } else { 1 };
    let levels = levels.collect::<HashSet<_>>().len();
    Size::new(jobs.max(1), machines, levels.max(1)).map(drop).map_err(ReadError::new)
}
