//! Why a title, a column, a row or a whole table may be left out.

use std::collections::HashMap;

use crate::ReadOptions;
use crate::cells::values_in;
use crate::detect::blocks::{SAMPLE, View};
use crate::detect::flags::{Flag, for_a_shell};
use crate::detect::{Column, Purpose, Table, mostly};
use crate::ledger::Ledger;
use crate::tables::Draft;
use crate::values::number::whole;
use crate::words::label::{has_other_word, is_job_label, is_slot_label};
use crate::words::{Field, Role, Topic};

/// Of a wider table, the account lists no more columns of times than these.
pub(crate) const MOST_COLUMNS: usize = 2000;
/// The most rows of details, such as `Week, 12`, that are notes and no table.
const MOST_DETAILS: usize = 20;

/// Begins the entry of a table that is used, with its titles and its header.
pub(crate) fn open(table: &Table, what: String, draft: Option<&Draft>, ledger: &mut Ledger) {
    ledger.open(&table.region(), what);
    let (view, header) = (&table.block.view, &table.block.header);
    let counts = draft
        .map(|it| [it.jobs.len(), it.machines.len(), it.jobs[0].times.len() / it.machines.len()]);
    let is_count = |cell| {
        whole(cell).is_some_and(|it| counts.iter().flatten().any(|&count| count as i64 == it))
    };
    let is_job = |name: &str| {
        is_job_label(name) || draft.is_some_and(|it| it.jobs.iter().any(|job| job.name == name))
    };
    for row in 0..header.top {
        if view.filled(row).nth(3).is_none() && view.filled(row).all(is_count) {
            ledger.set_aside(view.row_region(row), "the size, which the table shows too");
        } else if is_prose(view.filled(row)) && !(view.has_values(row) && is_job(view.get(row, 0)))
        {
            ledger.set_aside(view.row_region(row), "a title");
        }
    }
    if table.block.heading.is_none() {
        (table.header.top..table.header.body).for_each(|row| table.view.take_row(row));
    }
}

/// Whether cells have at least as many words as values, as `Week 12` has.
pub(crate) fn is_prose<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let (mut values, mut words) = (0, 0);
    for cell in cells {
        match values_in(cell) {
            0 => words += 1,
            count => values += count,
        }
    }
    values <= words
}

/// A row amid the data that has no times. `C, 9` may be a job, and so is left to the audit.
pub(crate) fn remark(view: &View, row: usize, ledger: &mut Ledger) {
    let first = view.filled(row).next().unwrap_or("");
    let is_sentence = view.is_cut_at_spaces() || first.ends_with(':') || first.contains(' ');
    if !view.has_values(row) && is_prose(view.filled(row))
        || is_sentence && is_prose(view.filled(row))
    {
        ledger.set_aside(view.row_region(row), "a remark");
    }
}

/// The uses of those columns that a table has.
pub(crate) fn uses<'a>(
    all: impl IntoIterator<Item = (Option<usize>, &'a str)>,
) -> Vec<(usize, String)> {
    all.into_iter().filter_map(|(column, what)| Some((column?, what.into()))).collect()
}

/// Enters each column: with its use out of `uses`, with a reason, or with a warning.
pub(crate) fn columns(table: &Table, uses: Vec<(usize, String)>, ledger: &mut Ledger) {
    let uses: HashMap<_, _> = uses.into_iter().collect();
    let is_labelled = table.block.heading.is_none() || table.view.is_used(table.header.top, 0);
    for column in table.columns.all.iter().filter(|_| table.has_rows() && is_labelled) {
        let is_used = || table.sample.rows.iter().any(|&row| table.view.is_used(row, column.index));
        if let Some(what) = uses.get(&column.index) {
            ledger.take(&table.column_region(column.index), what);
        } else if !(is_used() || column.is_empty() && column.label.is_empty()) {
            unused_column(table, column, ledger);
        }
    }
}

fn unused_column(table: &Table, column: &Column, ledger: &mut Ledger) {
    let region = table.column_region(column.index);
    let is_of_times = ledger.further_table().is_none();
    let flag = match table.block.heading.is_none() && (is_of_times || !column.label.is_empty()) {
        true => Flag::Ignore(column.handle()).to_string(),
        false => region.flag(),
    };
    let only_unknowns = column.unknowns > 0 && column.texts == 0 && column.role.is_none();
    match reason(table, column) {
        Ok(reason) if table.columns.step == Some(column.index) => ledger.set_aside(region, reason),
        Ok(reason) => ledger.leave_out(region, reason),
        Err(_) if !region.has_open_values() && !only_unknowns => {
            ledger.set_aside(region, "it has no numbers")
        }
        Err(cause) if table.block.heading.is_some() || table.view.names_cells => {
            ledger.warn_of(region, format!("{cause}; leave it out with {flag}"))
        }
        Err(cause) => {
            let assignment = for_a_shell(&format!("due={}", column.handle()));
            let remedy = format!(
                "say what it is for, as in --column {assignment}, or leave it out with {flag}"
            );
            ledger.warn_of(region, format!("{cause}; {remedy}"));
        }
    }
}

/// Why a column is left out, or else what to warn of.
fn reason(table: &Table, column: &Column) -> Result<&'static str, &'static str> {
    let (columns, sample, index) = (&table.columns, &table.sample, column.index);
    let is_amid_times = columns.times.first() < Some(&index) && Some(&index) < columns.times.last();
    let is_per_piece = columns.of_times().any(|it| it.is_per_piece);
    match column.role {
        Some(Role::Ignored) => Ok("a flag says so"),
        _ if columns.step == Some(index) => Ok("only the order of the steps counts"),
        // Such as `Size press`.
        Some(_)
            if is_amid_times
                && has_other_word(&column.label)
                && column.role != Some(Role::Total) =>
        {
            Err("it is left out for its label, but stands among the machines")
        }
        Some(Role::Quantity) if is_per_piece => {
            Err("the times are for one piece, and are not multiplied by it")
        }
        Some(Role::Quantity) => Ok("a quantity"),
        Some(Role::Aside) => Ok("its label is about neither times nor dates"),
        Some(Role::Total) => Ok("a total"),
        Some(Role::Job | Role::Name | Role::Product) => Ok("it names or numbers something"),
        Some(Role::Delay) => {
            Err("setup and transport times are read only from a table of their own")
        }
        _ if sample.counts_up(index, 3) => Ok("it numbers the rows"),
        _ if columns.times.len() > 1 && sample.is_sum(index, &columns.times) => Ok("a total"),
        _ if !column.has_values() => Err("it has no value that can be read, and is left out"),
        _ => Err("its numbers are left out, as its label does not say what they are"),
    }
}

/// A table that has given nothing to the instance.
pub(crate) fn unused(table: &Table, draft: &Draft, options: &ReadOptions, ledger: &mut Ledger) {
    let (region, columns) = (table.region(), &table.columns);
    let view = &table.block.view;
    let is_name = |cell: &str| {
        let mut names = draft.jobs.iter().map(|job| &job.name).chain(&draft.machines);
        is_slot_label(cell)
            || values_in(cell) == 0 && names.any(|name| name.eq_ignore_ascii_case(cell))
    };
    let is_detail = |row| is_prose(view.filled(row)) && !view.filled(row).take(SAMPLE).any(is_name);
    // Among settings, `Week, 12` is a note. `Efficiency, 0.8` is meant to count.
    let is_a_note = |row| {
        view.numbers_in(row) == 0 || view.filled(row).next().and_then(Role::of) == Some(Role::Aside)
    };
    let are_notes = table.is_about(Topic::Settings) && (0..view.len()).all(is_a_note);
    let is_details = view.len() <= MOST_DETAILS
        && (table.block.header.labels.is_empty() || table.block.heading.is_some() || are_notes)
        && (0..view.len()).all(is_detail);
    let roles: Vec<_> = table.block.header.cells(view).map(Role::of).collect();
    let is_aside = |it: &Option<Role>| {
        matches!(it, Some(Role::Aside | Role::Name | Role::Job | Role::Machine))
    };
    let is_all_aside = roles.contains(&Some(Role::Aside)) && roles.iter().all(is_aside);
    let is_rival = matches!(table.purpose, Purpose::Times | Purpose::Orders)
        && (columns.times.len() > 1
            || columns.times.len() == draft.machines.len()
            || table.block.listing.is_some());
    let fields: Vec<_> = table.block.header.cells(view).filter_map(Field::of).collect();
    let is_a_plan = roles.contains(&Some(Role::Job))
        && [Field::Station, Field::From, Field::To].iter().all(|it| fields.contains(it));
    let reasons = [
        (!region.has_open_values(), "it has no numbers"),
        (region.sheet.is_hidden, "the sheet is hidden"),
        (is_details, "notes"),
        (is_a_plan, "an earlier plan"),
        (is_all_aside, "its labels are about neither times nor dates"),
        (is_rival && options.instance.is_some(), "--instance picks another"),
    ];
    if let Some((_, reason)) = reasons.into_iter().find(|&(holds, _)| holds) {
        return ledger.leave_out_table(region, reason);
    }
    let flag = region.flag();
    let is_job = |cell: &str| draft.jobs.iter().any(|job| job.name == cell);
    let lists_jobs =
        columns.job.is_some_and(|it| mostly(&table.sample.cells(it).collect::<Vec<_>>(), is_job));
    let unknown = columns
        .with(None)
        .find(|it| it.has_values() && Some(it.index) != columns.job && !it.label.is_empty());
    let text = match (table.purpose, unknown.filter(|_| lists_jobs)) {
        (Purpose::Times | Purpose::Orders, _) if is_rival => format!(
            "it is left out, but may hold the times too; pick one with --instance, or leave it out with {flag}"
        ),
        (Purpose::Orders, _) => format!(
            "it is left out, as it lacks most of the jobs; if that is right, say so with {flag}"
        ),
        (Purpose::Square, _) => format!(
            "it is left out, but looks like setups; give it the title Setups, or leave it out with {flag}"
        ),
        (_, Some(column)) => format!(
            "it is left out, but is about the same jobs; say what it gives them, as in --column {}, or leave it out with {flag}",
            for_a_shell(&format!("due={}", column.label))
        ),
        _ => format!(
            "its numbers are left out, as nothing says what they are; if that is right, say so with {flag}"
        ),
    };
    ledger.warn_of_table(region, text);
}
