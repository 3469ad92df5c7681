//! The columns that say something of a job as a whole: its due date, release date and weight.
//!
//! They are read here alone, whether they stand among the times or in a table of orders.

use rpfs_core::Unit;

use super::{Uses, Values};
use crate::base::{Result, Role, Within, fault, quoted};
use crate::detect::{Column, Columns, Table};
use crate::draft::{DraftJob, Fact};
use crate::values::check_same_unit;
use crate::words::{Meaning, Term, has_other_word, look_up, words};

#[derive(Clone, Copy)]
pub(crate) struct FactColumn {
    pub(crate) fact: Fact,
    pub(crate) column: usize,
    /// Gives thousandths, or nothing if the cell says that the job has no such value.
    pub(crate) read: fn(&Values, &str) -> Result<Option<i64>>,
    /// What to write in a cell that must not be empty.
    pub(crate) usual: &'static str,
}

fn read_due(values: &Values, text: &str) -> Result<Option<i64>> {
    if !text.starts_with(|it: char| it.is_ascii_digit()) && Term::Asap.is_value(text) {
        values
            .table
            .ledger()
            .note(format!("an order that is due {} is due at the start", quoted(text)));
        return Ok(Some(0));
    }
    (!look_up(text).means(Meaning::Never)).then(|| values.due(text)).transpose()
}

fn read_release(values: &Values, text: &str) -> Result<Option<i64>> {
    if !values.is_date(text) {
        values.numbers.read_amount(text)?;
    }
    // A job that arrived before the start is there at the start.
    Ok(Some(values.date(text)?.max(0)))
}

fn read_weight(values: &Values, text: &str) -> Result<Option<i64>> {
    values.numbers.read_amount(text).map(Some)
}

/// By place in [`Facts::all`]: the first of a job's rows that gives the fact.
pub(crate) type FirstRows = [Option<usize>; 3];

/// The facts of one table.
pub(crate) struct Facts<'a> {
    table: &'a Table<'a>,
    values: &'a Values<'a>,
    pub(crate) all: Vec<FactColumn>,
}

impl<'a> Facts<'a> {
    pub(crate) fn new(values: &'a Values) -> Self {
        let Columns { due, release, weight, .. } = values.table.columns;
        let of = |fact, column: Option<_>, read, usual| {
            Some(FactColumn { fact, column: column?, read, usual })
        };
        let all = [
            of(Fact::DUE, due, read_due, "none if it is never late"),
            of(Fact::RELEASE, release, read_release, "0 if it is there at the start"),
            of(Fact::WEIGHT, weight, read_weight, "1 for the usual weight"),
        ];
        Self { table: values.table, values, all: all.into_iter().flatten().collect() }
    }

    /// Refuses a column of numbers whose label has another unit than the jobs' times.
    pub(crate) fn check_unit(&self, unit: Option<Unit>) -> Result<()> {
        let columns = self.all.iter().map(|it| &self.table.columns.all[it.column]);
        let check =
            |it: &Column| check_same_unit(it.unit, unit).within(self.table.column_place(it.index));
        columns.filter(|it| it.dates == 0).try_for_each(check)
    }

    /// Takes in one more row of a job. Its facts may be on one of its rows or on all, but must
    /// agree.
    #[inline]
    pub(crate) fn compare(
        &self,
        row: usize,
        first: &mut FirstRows,
        job: impl Fn() -> String,
    ) -> Result<()> {
        for (it, first_row) in self.all.iter().zip(first) {
            let cells = self.cells(row, it.column);
            if cells.0.is_empty() {
                continue;
            }
            let first_row = *first_row.get_or_insert(row);
            let first = self.cells(first_row, it.column);
            if first != cells && self.value(it, first_row)? != self.value(it, row)? {
                let (name, what) = (quoted(&job()), it.fact.name);
                let (here, there) = (joined(cells), joined(first));
                let place = self.table.view.row_place(first_row);
                let fault =
                    fault!("job {name} has two {what}s: {here} here and {there} in {place}");
                return Err(self.table.locate(row, it.column, fault));
            }
        }
        Ok(())
    }

    /// Gives a job its facts, once all its rows are compared. A fault is reported in `row`.
    pub(crate) fn give(&self, job: &mut DraftJob, first_rows: FirstRows, row: usize) -> Result<()> {
        for (it, first_row) in self.all.iter().zip(first_rows) {
            let Some(first_row) = first_row else {
                let (job, name, usual) = (quoted(&job.name), it.fact.name, it.usual);
                let fault = fault!("the cell is empty: job {job} has no {name}; write {usual}");
                return Err(self.table.locate(row, it.column, fault));
            };
            job.set(it.fact, self.value(it, first_row)?);
        }
        Ok(())
    }

    pub(crate) fn value(&self, fact: &FactColumn, row: usize) -> Result<Option<i64>> {
        let value = (fact.read)(self.values, &joined(self.cells(row, fact.column)));
        value.map_err(|fault| self.table.locate(row, fact.column, fault))
    }

    /// A fact's cell, and that of its time of day.
    #[inline]
    fn cells(&self, row: usize, column: usize) -> (&'a str, &'a str) {
        let Table { view, columns, .. } = self.table;
        (view.take(row, column), columns.clock_of(column).map_or("", |it| view.take(row, it)))
    }

    /// Notes where the facts are from, and gives each column that they use, with its use.
    pub(crate) fn report(&self) -> Uses {
        let (table, mut sources, mut uses) = (self.table, Vec::new(), Uses::default());
        for &FactColumn { fact: Fact { name, .. }, column, .. } in &self.all {
            sources.push(format!("{name} from {}", table.column_place(column)));
            uses.add([column], name);
            warn_of_due_label(table, column, self.values);
            uses.add(table.columns.clock_of(column), format!("time of day of the {name}"));
        }
        if !sources.is_empty() {
            let of = table.ledger().further_table().map_or(String::new(), |it| format!(" of {it}"));
            table.ledger().note(format!("{}{of}", sources.join(", ")));
        }
        uses
    }
}

fn joined((date, clock): (&str, &str)) -> String {
    match clock {
        "" => date.into(),
        // A workbook's date comes with a time of its own.
        _ => format!("{} {clock}", date.trim_end_matches(" 0:00:00")),
    }
}

pub(crate) fn unlabelled_due_warning(column: &Column) -> String {
    let flags = format!("{} or {}", column.role_flag("due"), column.ignore_flag());
    format!("it is taken for the due date, but its label does not say so; say which with {flags}")
}

/// Nothing better may be there than a label with a word to spare, or a number of days.
fn warn_of_due_label(table: &Table, column: usize, values: &Values) {
    let column = &table.columns.all[column];
    let counts_days =
        words(&column.label).iter().any(|it| it.means_any(&[Meaning::Days, Meaning::Weeks]));
    let are_numbers = column.is_numeric() && !table.cells(column).any(|it| values.is_date(it));
    let text = if counts_days
        && are_numbers
        && values.unit().is_some_and(|it| it.seconds() < 86_400)
    {
        "its numbers are counted in the unit of the times, but its label speaks of days or weeks; write dates, or numbers in that unit under another label".into()
    } else if column.is(Role::Due) && !column.has_flag && has_other_word(&column.label) {
        format!(
            "it is taken for the due date, but its label has a word that is not understood; confirm that in a map or with {}",
            column.role_flag("due")
        )
    } else {
        return;
    };
    table.warn(column.index, text);
}
