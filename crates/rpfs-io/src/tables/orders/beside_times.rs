//! A table with the jobs' due dates, release dates or weights, apart from their times.

use crate::base::{ReadOptions, Result, Role, bail, fault, quoted, some_of};
use crate::detect::{Column, Table, indices};
use crate::draft::{Draft, DraftJob};
use crate::tables::{FactColumn, Facts, FirstRows, Values, open_table, report_remark};
use crate::words::{is_called, is_total_label};

/// The most orders without times that get a warning each.
const MOST_WARNINGS: usize = 3;

/// Gives the jobs what they lack. `false` if the table is about other jobs, or has times itself.
pub(crate) fn read(table: &Table, draft: &mut Draft, options: &ReadOptions) -> Result<bool> {
    let Table { view, columns, .. } = table;
    let (job_column, rows) = rows_by_job(table, draft);
    let found = rows.iter().filter(|own| !own.is_empty()).count();
    let is_machine = |label: &str| draft.machines.iter().any(|name| is_called(label, name));
    if 2 * found <= draft.jobs.len() || columns.of_times().any(|it| is_machine(&it.label)) {
        return Ok(false);
    }
    let values = Values::new(table, options, draft.unit);
    let mut facts = Facts::new(&values);
    // Dates under an unknown label may be anything, in a table that need not be used at all.
    let is_labelled = |it: &Column| it.role.is_some() && !it.is_empty();
    facts.all.retain(|it| is_labelled(&columns.all[it.column]));
    let is_new = |it: &&FactColumn| draft.jobs.iter().all(|job| job.get(it.fact).is_none());
    let (new, known): (_, Vec<FactColumn>) = facts.all.iter().partition(is_new);
    facts.all = new;
    facts.check_unit(draft.unit)?;
    for (job, own) in draft.jobs.iter_mut().zip(&rows).filter(|_| !facts.all.is_empty()) {
        let (name, mut first_rows) = (quoted(&job.name), FirstRows::default());
        let row = match own[..] {
            [] => bail!("job {name} has no row here"),
            [row] => row,
            [_, row, ..] => {
                return Err(table.locate(row, job_column, fault!("job {name} is given twice")));
            }
        };
        facts.compare(row, &mut first_rows, String::new)?;
        facts.give(job, first_rows, row)?;
    }
    view.take_column(&rows.concat(), job_column);

    open_table(table, "orders", Some(draft));
    let mut uses = facts.report();
    for it @ &FactColumn { fact, column, .. } in &known {
        let differs = |job: &DraftJob, row| facts.value(it, row) != Ok(job.get(fact));
        let mut jobs = draft.jobs.iter().zip(&rows);
        let Some(&row) = jobs.find_map(|(job, own)| own.iter().find(|&&row| differs(job, row)))
        else {
            uses.add([column], "the same as in an earlier table");
            continue;
        };
        let with_label =
            view.region(table.header.top..view.len(), column..column + 1, String::new());
        let flag = if facts.all.is_empty() { table.region().flag() } else { with_label.flag() };
        let cause = "differs from what an earlier table gives, which counts";
        let text = format!("{} {cause}; leave it out with {flag}", view.row_place(row));
        view.ledger.leave_out_with_warning(table.column_region(column), text);
    }
    uses.add([job_column], "job").report(table);
    report_other_rows(table, job_column);
    values.note();
    Ok(true)
}

/// The column that names most jobs and, by job, the rows that it does so in.
fn rows_by_job(table: &Table, draft: &Draft) -> (usize, Vec<Vec<usize>>) {
    let (columns, jobs) = (&table.columns, draft.job_names());
    let by = |column: usize| {
        let mut rows = vec![Vec::new(); draft.jobs.len()];
        for row in table.body() {
            jobs.named(table.view.get(row, column)).into_iter().for_each(|job| rows[job].push(row));
        }
        (column, rows)
    };
    let named = indices(columns.with(Role::Job).chain(columns.with(Role::Name)));
    let missing = |(_, rows): &(_, Vec<Vec<_>>)| rows.iter().filter(|it| it.is_empty()).count();
    named.into_iter().chain(columns.job).map(by).min_by_key(missing).unwrap_or_default()
}

/// The rows that name no job of the times.
fn report_other_rows(table: &Table, job_column: usize) {
    let (view, mut orders) = (&table.view, Vec::new());
    for row in table.body().filter(|&row| !view.is_used(row, job_column)) {
        match view.get(row, job_column) {
            _ if table.header.comes_again(view, row, false) => {}
            name if is_total_label(name) => view.ledger.leave_out(view.row_region(row), "a total"),
            name if !name.is_empty() && !view.has_one_cell(row) => orders.push(row),
            _ => report_remark(view, row),
        }
    }
    for (index, region) in orders.iter().map(|&row| view.row_region(row)).enumerate() {
        if index < MOST_WARNINGS {
            // The last warning names all the rest.
            let rows =
                if index + 1 < MOST_WARNINGS { &orders[index..=index] } else { &orders[index..] };
            let names = some_of(rows.iter().map(|&row| quoted(view.get(row, job_column))));
            let cause = format!("there are no times for {names}, which will not be planned");
            let text = format!("{cause}; add them, or leave the row out with {}", region.flag());
            view.ledger.warn(&region, text);
        }
        view.ledger.enter_unexplained(region);
    }
}
