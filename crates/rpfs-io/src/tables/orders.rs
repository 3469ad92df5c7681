//! A table with the jobs' due dates, release dates or weights, apart from their times.

use super::facts::{Fact, Facts, FirstRows};
use crate::ReadOptions;
use crate::base::error::{ReadError, Result, quoted, some_of};
use crate::detect::Table;
use crate::draft::Draft;
use crate::draft::names::Names;
use crate::ledger::{self, Ledger};
use crate::values::units;
use crate::words::Role;
use crate::words::label::{is_called, is_total_label};

/// The most orders without times that get a warning each.
const MOST_WARNINGS: usize = 3;

/// Gives the jobs what they lack. `false` if the table is about other jobs, or has times itself.
pub(super) fn join(
    table: &Table,
    draft: &mut Draft,
    options: &ReadOptions,
    ledger: &mut Ledger,
) -> Result<bool> {
    let Table { view, columns, .. } = table;
    let (job_column, rows) = rows_by_job(table, draft);
    let found = rows.iter().filter(|own| !own.is_empty()).count();
    let is_machine = |label: &str| draft.machines.iter().any(|name| is_called(label, name));
    if 2 * found <= draft.jobs.len() || columns.of_times().any(|it| is_machine(&it.label)) {
        return Ok(false);
    }
    let values = Facts::values(table, options, draft.unit);
    let mut facts = Facts::new(table, &values);
    // Dates under an unknown label may be anything, in a table that need not be used at all.
    facts.all.retain(|&(_, column)| {
        columns.all[column].role.is_some() && !columns.all[column].is_empty()
    });
    let is_new =
        |&(fact, _): &(Fact, usize)| draft.jobs.iter_mut().all(|job| fact.of(job).is_none());
    let (new, known): (Vec<_>, Vec<_>) = facts.all.iter().copied().partition(is_new);
    facts.all = new;
    for &(_, column) in facts.all.iter().filter(|it| columns.all[it.1].dates == 0) {
        units::agree(columns.all[column].unit, draft.unit)
            .map_err(|it| ReadError::at(table.column_place(column), it))?;
    }
    for (job, own) in draft.jobs.iter_mut().zip(&rows).filter(|_| !facts.all.is_empty()) {
        let fault = |what| ReadError::new(format!("job {} {what}", quoted(&job.name)));
        let row = match own[..] {
            [] => return Err(fault("has no row here")),
            [row] => row,
            [_, row, ..] => return Err(table.locate(row, job_column, fault("is given twice"))),
        };
        let mut first_rows = FirstRows::default();
        facts.compare(row, &mut first_rows, String::new)?;
        facts.give(job, first_rows, row)?;
    }
    rows.iter().flatten().for_each(|&row| _ = view.take(row, job_column));

    ledger::open(table, "orders".into(), Some(draft), ledger);
    let mut uses = facts.report(ledger);
    for (fact, column) in known {
        let differing = draft.jobs.iter_mut().zip(&rows).find_map(|(job, own)| {
            let known = Ok(*fact.of(job));
            own.iter().find(|&&row| facts.value(fact, row, column) != known)
        });
        let Some(&row) = differing else {
            uses.push((column, "the same as in an earlier table".into()));
            continue;
        };
        let with_label =
            view.region(table.header.top..view.len(), column..column + 1, String::new());
        let flag = if facts.all.is_empty() { table.region().flag() } else { with_label.flag() };
        let cause = format!(
            "{} differs from what an earlier table gives, which counts",
            view.row_place(row)
        );
        ledger.warn_of(table.column_region(column), format!("{cause}; leave it out with {flag}"));
    }
    uses.push((job_column, "job".into()));
    ledger::columns(table, uses, ledger);
    report_other_rows(table, job_column, ledger);
    values.note(ledger);
    Ok(true)
}

/// The column that names most jobs and, by job, the rows that it does so in.
fn rows_by_job(table: &Table, draft: &Draft) -> (usize, Vec<Vec<usize>>) {
    let Table { view, header, columns, .. } = table;
    let jobs = Names::new("job", draft.jobs.iter().map(|job| &job.name));
    let by = |column: usize| {
        let mut rows = vec![Vec::new(); draft.jobs.len()];
        for row in header.body..view.len() {
            jobs.named(view.get(row, column)).into_iter().for_each(|job| rows[job].push(row));
        }
        (column, rows)
    };
    let named = [Role::Job, Role::Name].into_iter().flat_map(|role| columns.with(Some(role)));
    let candidates = named.map(|it| it.index).chain(columns.job);
    let missing = |(_, rows): &(_, Vec<Vec<_>>)| rows.iter().filter(|it| it.is_empty()).count();
    candidates.map(by).min_by_key(missing).unwrap_or_default()
}

/// The rows that name no job of the times.
fn report_other_rows(table: &Table, job_column: usize, ledger: &mut Ledger) {
    let view = &table.view;
    let mut orders = Vec::new();
    for row in (table.header.body..view.len()).filter(|&row| !view.is_used(row, job_column)) {
        match view.get(row, job_column) {
            _ if table.header.comes_again(view, row, false) => {}
            name if is_total_label(name) => ledger.leave_out(view.row_region(row), "a total"),
            name if !name.is_empty() && !view.has_one_cell(row) => orders.push(row),
            _ => ledger::remark(view, row, ledger),
        }
    }
    for (index, &row) in orders.iter().enumerate() {
        let region = view.row_region(row);
        let names =
            if index + 1 < MOST_WARNINGS { &orders[index..=index] } else { &orders[index..] };
        let shown = || some_of(names.iter().map(|&row| quoted(view.get(row, job_column))));
        if index < MOST_WARNINGS {
            let remedy = format!("add them, or leave the row out with {}", region.flag());
            ledger.doubt(
                &region,
                format!("there are no times for {}, which will not be planned; {remedy}", shown()),
            );
        }
        ledger.enter_unexplained(region);
    }
}
