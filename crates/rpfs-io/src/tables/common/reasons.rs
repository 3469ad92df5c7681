//! Why a title, a column, a row or a whole table may be left out.

use std::collections::HashMap;

use crate::base::{ReadOptions, Role, first_case, mostly};
use crate::cells::Mapping;
use crate::detect::{Block, Column, Purpose, SAMPLE, Table, View};
use crate::draft::Draft;
use crate::ledger::UNKNOWN_LABEL;
use crate::values::{is_blank, is_prose, values_in, whole, yes_or_no};
use crate::words::{
    Field, Meaning, SETTINGS, STATIONS, Term, Terms, cannot_matter, ends_with, has, has_other_word,
    is_job_label, is_slot_label, only_names,
};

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
    if heading.is_none() || matches!(table.purpose, Purpose::Orders) {
        (table.header.top..table.header.body).for_each(|row| table.view.take_row(row));
    }
}

/// A row amid the data that has no times. `C, 9` may be a job, and so is left to the audit.
pub(crate) fn report_remark(view: &View, row: usize) {
    let first = view.first(row);
    let is_sentence = view.is_cut_at_spaces() || first.ends_with(':') || first.contains(' ');
    let is_text = view.has_one_cell(row) && !view.has_values(row) || cannot_matter(first);
    if (is_sentence || is_text) && is_prose(view.filled(row)) {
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
        self.report_with(table, report_unused_column);
    }

    /// The same, where `unused` deals with a column that has no use.
    pub(crate) fn report_with(&self, table: &Table, unused: fn(&Table, &Column)) {
        let is_labelled = table.block.heading.is_none() || table.view.is_used(table.header.top, 0);
        for column in table.columns.all.iter().filter(|_| table.has_rows() && is_labelled) {
            if let Some(what) = self.0.get(&column.index) {
                table.ledger().take(&table.column_region(column.index), what);
            } else if !(is_used(table, column) || column.is_empty() && column.label.is_empty()) {
                unused(table, column);
            }
        }
    }
}

pub(crate) fn is_used(table: &Table, column: &Column) -> bool {
    table.sample.rows.iter().any(|&it| table.view.is_used(it, column.index))
}

/// What every warning about a label points to.
pub(crate) const IN_A_MAP: &str = "say what it is in a map (rpfs check --write-map)";

fn report_unused_column(table: &Table, column: &Column) {
    let (ledger, region) = (table.ledger(), table.column_region(column.index));
    if table.is_unnamed(column.index) {
        return ledger.enter_unexplained(region);
    } else if table.view.mapped(column.index).is_some() && column.is(Role::Ignored) {
        return ledger.set_aside(region, "the map says so");
    }
    let has_heading = table.block.heading.is_some();
    let has_handle = ledger.further_table().is_none() || !column.label.is_empty();
    let flag =
        if has_handle && !has_heading { column.ignore_flag().to_string() } else { region.flag() };
    let is_a_remark = |&row: &usize| {
        table.view.has_one_cell(row) || table.header.comes_again(&table.view, row, false)
    };
    let is_filled = |&row: &usize| !is_blank(table.view.get(row, column.index));
    let cause = match reason(table, column) {
        Ok(reason) if table.columns.step == Some(column.index) => {
            return ledger.set_aside(region, reason);
        }
        Ok(reason) => return ledger.leave_out(region, reason),
        Err(_)
            if !region.has_open_values()
                && table.body().filter(is_filled).all(|it| is_a_remark(&it)) =>
        {
            return ledger.set_aside(region, "it is empty");
        }
        Err(cause) => cause,
    };
    ledger.leave_out_with_warning(
        region,
        format!("{cause}; {IN_A_MAP}, or leave it out with {flag}"),
    );
}

/// Why a column cannot matter, if it is on the short list of those that cannot.
pub(crate) fn harmless(table: &Table, column: &Column) -> Option<&'static str> {
    let is_mass = ends_with(&column.label, Meaning::Mass) && column.says(Meaning::Weight);
    let names = matches!(column.role, Some(Role::Job | Role::Name | Role::Product));
    first_case([
        (column.is(Role::Ignored), "a flag says so"),
        (cannot_matter(&column.label) || is_mass, "it cannot matter to a plan"),
        (names && only_names(&column.label), "it names or numbers something"),
        (table.numbers_the_rows(column), "it numbers the rows"),
    ])
}

/// Why a column is left out, or else what to warn of.
fn reason(table: &Table, column: &Column) -> Result<&'static str, &'static str> {
    let (columns, sample, index) = (&table.columns, &table.sample, column.index);
    let is_amid_times = columns.times.first() < Some(&index) && Some(&index) < columns.times.last();
    // Such as `Size press`.
    let may_be_machine = is_amid_times && has_other_word(&column.label) && column.is_numeric();
    let is_per_piece = columns.of_times().any(|it| it.is_per_piece);
    let is_of_times = !table.view.names_cells && table.block.heading.is_none();
    let is_of_hours =
        [Meaning::Hours, Meaning::Shift].iter().any(|&it| has(&table.full_label(index), it));
    match column.role {
        Some(Role::Ignored) => Ok("a flag says so"),
        _ if columns.step == Some(index) => Ok("only the order of the steps counts"),
        _ if column.means(Term::TransferBatch) => {
            Err("it is left out, as lots move whole from one step to the next")
        }
        Some(Role::Total) => Ok("a total"),
        Some(_) if may_be_machine => {
            Err("it is left out for its label, but stands among the machines")
        }
        Some(Role::Quantity) if is_per_piece => {
            Err("the times are for one piece, and are not multiplied by it")
        }
        Some(Role::Quantity) if is_of_times && !has_other_word(&column.label) => Ok("a quantity"),
        Some(Role::Delay) => {
            Err("setup and transport times are read only from a table of their own")
        }
        None if column.unknowns > 0 && column.texts + column.numbers == 0 && is_of_times => {
            Err("it has no value that can be read, and is left out")
        }
        _ if is_of_hours && table.is_about(STATIONS) => {
            Err("it is left out, as working hours are read only from a table of shifts")
        }
        _ if columns.times.len() > 1 && sample.is_sum(index, &columns.times) => Ok("a total"),
        _ => harmless(table, column).ok_or(UNKNOWN_LABEL),
    }
}

/// Whether a table is a few notes such as `Week, 12`, which name no job and no machine.
fn is_notes(table: &Table, draft: &Draft) -> bool {
    let Block { view, heading, .. } = &table.block;
    let is_name = |cell: &str| {
        let mut names = draft.jobs.iter().map(|job| &job.name).chain(&draft.machines);
        is_slot_label(cell) || values_in(cell) == 0 && names.any(|it| it.eq_ignore_ascii_case(cell))
    };
    let is_detail = |row| is_prose(view.filled(row)) && !view.filled(row).take(SAMPLE).any(is_name);
    // `Week, 12` is a note. `Efficiency, 0.8` is meant to count.
    let is_a_note = |row| {
        let line = view.filled(row).collect::<Vec<_>>().join(" ");
        let label =
            if view.is_cut_at_spaces() && table.block.is_alone { &line } else { view.first(row) };
        let is_text = view.has_one_cell(row) || view.is_cut_at_spaces();
        let is_header = !view.has_values(row)
            && (has(label, Meaning::Settings) || label.eq_ignore_ascii_case("setting"));
        let label_in_text = label.split([':', '=']).next().unwrap_or(label);
        let is_dated = Field::of(label) == Some(Field::Date);
        let is_help = table.is_about(SETTINGS) && (row == 0 || label.split(' ').count() > 3);
        is_text && (!table.block.is_alone || heading.is_some() || is_help)
            || is_header
            || is_dated
            || cannot_matter(label_in_text)
            || only_names(label)
    };
    view.len() <= MOST_DETAILS && (0..view.len()).all(|row| is_detail(row) && is_a_note(row))
}

/// Whether a table has nothing but titles and the labels of its kind, as one of the template may.
fn is_empty(table: &Table) -> bool {
    let view = &table.block.view;
    let mut rows = (0..view.len()).filter(|&row| !view.is_title(row));
    let is_label = |it: &str| {
        let is_known =
            Role::of(it).is_some() || Field::of(it).is_some() || Terms::of_label(it).is_any();
        is_known && yes_or_no(it).is_none()
    };
    let is_header =
        |row| !view.has_values(row) && view.filled(row).filter(|it| is_label(it)).count() > 1;
    let is_over_nothing = rows.next().is_some_and(|row| row + 1 == view.len() && is_header(row));
    is_over_nothing
        || table.is_about(SETTINGS)
            && rows.next().is_none()
            && (0..view.len()).all(|it| view.is_title(it))
}

/// A table that has given nothing to the instance.
pub(crate) fn report_unused_table(table: &Table, draft: &Draft, options: &ReadOptions) {
    let (ledger, region, columns) = (table.ledger().begin_table(), table.region(), &table.columns);
    if matches!(region.sheet.mapping, Mapping::Unnamed) {
        return ledger.enter_unexplained(region);
    }
    let labels = || table.block.header.cells(&table.block.view);
    let roles: Vec<_> = labels().map(Role::of).collect();
    let is_a_key = |it: &&str| only_names(it) || Role::of(it) == Some(Role::Machine);
    let is_all_harmless =
        labels().any(cannot_matter) && labels().all(|it| cannot_matter(it) || is_a_key(&it));
    let view = &table.block.view;
    let title = if view.is_title(0) && !table.block.is_alone {
        view.first(0)
    } else {
        view.sheet.caption()
    };
    let is_titled_harmless =
        cannot_matter(title) && (table.block.topic.is_none() || !table.has_rows());
    let is_rival =
        table.may_hold_times() && (columns.times.len() != 1 || draft.machines.len() == 1);
    let has_field = |field| labels().any(|it| Field::of(it) == Some(field));
    let is_a_plan = roles.contains(&Some(Role::Job))
        && [Field::Station, Field::From, Field::To].into_iter().all(has_field);
    if let Some(reason) = first_case([
        (is_empty(table), "it has no rows"),
        (table.is_hidden(), "the sheet is hidden"),
        (is_notes(table, draft), "notes"),
        (is_a_plan, "an earlier plan"),
        (is_all_harmless || is_titled_harmless && !is_rival, "it cannot matter to a plan"),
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
        _ => &format!(
            "it is left out, as it is no table that rpfs knows; {IN_A_MAP}, or leave it out"
        ),
    };
    let text = format!("{text} with {}", region.flag());
    ledger.leave_out_with_warning(region, text);
}
