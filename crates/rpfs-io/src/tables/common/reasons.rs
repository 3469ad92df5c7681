//! Why a title, a column, a row or a whole table may be left out.

use std::collections::HashMap;

use crate::base::{ReadOptions, Role, first_case, mostly};
use crate::detect::{Block, Column, Purpose, SAMPLE, Table, View};
use crate::draft::Draft;
use crate::values::{is_prose, values_in, whole};
use crate::words::{Field, SETTINGS, has_other_word, is_job_label, is_slot_label};

/// The most rows of details, such as `Week, 12`, that are notes and no table.
const MOST_DETAILS: usize = 20;

/// Begins the entry of a table that is used, with its titles and its header.
pub(crate) fn open_table(table: &Table, what: &str, draft: Option<&Draft>) {
    let Block { view, header, heading, .. } = &table.block;
    view.ledger.open(&table.region(), what);
    let size =
        |it: &Draft| [it.jobs.len(), it.machines.len(), it.jobs[0].times.len() / it.machines.len()];
    let is_count = |cell| draft.into_iter().flat_map(size).any(|it| whole(cell) == Some(it as i64));
    let is_job = |name| is_job_label(name) || draft.is_some_and(|it| it.has_job(name));
    for row in 0..header.top {
        let is_data = || view.has_values(row) && is_job(view.get(row, 0));
        if view.filled(row).nth(3).is_none() && view.filled(row).all(is_count) {
            view.ledger.set_aside(view.row_region(row), "the size, which the table shows too");
        } else if is_prose(view.filled(row)) && !is_data() {
            view.ledger.set_aside(view.row_region(row), "a title");
        }
    }
    if heading.is_none() {
        (table.header.top..table.header.body).for_each(|row| table.view.take_row(row));
    }
}

/// A row amid the data that has no times. `C, 9` may be a job, and so is left to the audit.
pub(crate) fn report_remark(view: &View, row: usize) {
    let first = view.first(row);
    let is_sentence = view.is_cut_at_spaces() || first.ends_with(':') || first.contains(' ');
    if (is_sentence || !view.has_values(row)) && is_prose(view.filled(row)) {
        view.ledger.set_aside(view.row_region(row), "a remark");
    }
}

/// What each column of a table was taken for.
#[derive(Default)]
pub(crate) struct Uses(pub(crate) HashMap<usize, String>);

impl Uses {
    /// A later use of a column replaces an earlier one.
    pub(crate) fn add(
        &mut self,
        columns: impl IntoIterator<Item = usize>,
        what: impl ToString,
    ) -> &mut Self {
        self.0.extend(columns.into_iter().map(|column| (column, what.to_string())));
        self
    }

    /// Enters each column in the ledger: with its use, with a reason, or with a warning.
    pub(crate) fn report(&self, table: &Table) {
        let is_labelled = table.block.heading.is_none() || table.view.is_used(table.header.top, 0);
        for column in table.columns.all.iter().filter(|_| table.has_rows() && is_labelled) {
            let is_used =
                || table.sample.rows.iter().any(|&it| table.view.is_used(it, column.index));
            if let Some(what) = self.0.get(&column.index) {
                table.ledger().take(&table.column_region(column.index), what);
            } else if !(is_used() || column.is_empty() && column.label.is_empty()) {
                report_unused_column(table, column);
            }
        }
    }
}

fn report_unused_column(table: &Table, column: &Column) {
    let (ledger, region) = (table.ledger(), table.column_region(column.index));
    let has_heading = table.block.heading.is_some();
    let has_handle = ledger.further_table().is_none() || !column.label.is_empty();
    let flag =
        if has_handle && !has_heading { column.ignore_flag().to_string() } else { region.flag() };
    let only_unknowns = column.unknowns > 0 && column.texts == 0 && column.role.is_none();
    let has_nothing = || !region.has_open_values() && !only_unknowns;
    let cause = match reason(table, column) {
        Ok(reason) if table.columns.step == Some(column.index) => {
            return ledger.set_aside(region, reason);
        }
        Ok(reason) => return ledger.leave_out(region, reason),
        Err(_) if has_nothing() => return ledger.set_aside(region, "it has no numbers"),
        Err(cause) => cause,
    };
    let or = format!("say what it is for, as in {}, or ", column.role_flag("due"));
    let or = if has_heading || table.view.names_cells { "" } else { &or };
    ledger.leave_out_with_warning(region, format!("{cause}; {or}leave it out with {flag}"));
}

/// Why a column is left out, or else what to warn of.
fn reason(table: &Table, column: &Column) -> Result<&'static str, &'static str> {
    let (columns, sample, index) = (&table.columns, &table.sample, column.index);
    let is_amid_times = columns.times.first() < Some(&index) && Some(&index) < columns.times.last();
    // Such as `Size press`.
    let may_be_machine = is_amid_times && has_other_word(&column.label) && !column.is(Role::Total);
    let is_per_piece = columns.of_times().any(|it| it.is_per_piece);
    match column.role {
        Some(Role::Ignored) => Ok("a flag says so"),
        _ if columns.step == Some(index) => Ok("only the order of the steps counts"),
        Some(_) if may_be_machine => {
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

/// Whether a table is a few notes such as `Week, 12`, which name no job and no machine.
fn is_notes(table: &Table, draft: &Draft) -> bool {
    let Block { view, header, heading, .. } = &table.block;
    let is_name = |cell: &str| {
        let mut names = draft.jobs.iter().map(|job| &job.name).chain(&draft.machines);
        is_slot_label(cell) || values_in(cell) == 0 && names.any(|it| it.eq_ignore_ascii_case(cell))
    };
    let is_detail = |row| is_prose(view.filled(row)) && !view.filled(row).take(SAMPLE).any(is_name);
    // Among settings, `Week, 12` is a note. `Efficiency, 0.8` is meant to count.
    let is_a_note =
        |row| view.numbers_in(row) == 0 || Role::of(view.first(row)) == Some(Role::Aside);
    let are_notes = table.is_about(SETTINGS) && (0..view.len()).all(is_a_note);
    let is_no_table = header.labels.is_empty() || heading.is_some() || are_notes;
    is_no_table && view.len() <= MOST_DETAILS && (0..view.len()).all(is_detail)
}

/// A table that has given nothing to the instance.
pub(crate) fn report_unused_table(table: &Table, draft: &Draft, options: &ReadOptions) {
    let (ledger, region, columns) = (table.ledger().begin_table(), table.region(), &table.columns);
    let labels = || table.block.header.cells(&table.block.view);
    let roles: Vec<_> = labels().map(Role::of).collect();
    let is_aside =
        |it: &_| matches!(it, Some(Role::Aside | Role::Name | Role::Job | Role::Machine));
    let is_all_aside = roles.contains(&Some(Role::Aside)) && roles.iter().all(is_aside);
    let is_rival =
        table.may_hold_times() && (columns.times.len() != 1 || draft.machines.len() == 1);
    let has_field = |field| labels().any(|it| Field::of(it) == Some(field));
    let is_a_plan = roles.contains(&Some(Role::Job))
        && [Field::Station, Field::From, Field::To].into_iter().all(has_field);
    if let Some(reason) = first_case([
        (!region.has_open_values(), "it has no numbers"),
        (table.is_hidden(), "the sheet is hidden"),
        (is_notes(table, draft), "notes"),
        (is_a_plan, "an earlier plan"),
        (is_all_aside, "its labels are about neither times nor dates"),
        (is_rival && options.instance.is_some(), "--instance picks another"),
    ]) {
        return ledger.leave_out(region, reason);
    }
    let lists_jobs = |job| mostly(table.sample.cells(job), |it| draft.has_job(it));
    let is_unknown =
        |it: &&Column| it.has_values() && Some(it.index) != columns.job && !it.label.is_empty();
    let unknown =
        columns.without_role().find(is_unknown).filter(|_| columns.job.is_some_and(lists_jobs));
    let text = match (table.purpose, unknown) {
        _ if is_rival => {
            "it is left out, but may hold the times too; pick one with --instance, or leave it out"
        }
        (Purpose::Orders, _) => {
            "it is left out, as it lacks most of the jobs; if that is right, say so"
        }
        (Purpose::Square, _) => {
            "it is left out, but looks like setups; give it the title Setups, or leave it out"
        }
        (_, Some(column)) => &format!(
            "it is left out, but is about the same jobs; say what it gives them, as in {}, or leave it out",
            column.role_flag("due")
        ),
        _ => "its numbers are left out, as nothing says what they are; if that is right, say so",
    };
    let text = format!("{text} with {}", region.flag());
    ledger.leave_out_with_warning(region, text);
}
