//! What a table may say of a job as a whole: its due date, its release date and its weight.
//!
//! These are read here alone, whether they stand among the times or in a table of orders.

use super::values::Values;
use crate::base::error::{ReadError, Result, quoted};
use crate::detect::Table;
use crate::draft::DraftJob;
use crate::ledger::Ledger;
use crate::words::{Meaning, look_up};
use crate::{ReadOptions, Unit};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fact {
    Due,
    Release,
    Weight,
}

impl Fact {
    fn name(self) -> &'static str {
        match self {
            Self::Due => "due date",
            Self::Release => "release date",
            Self::Weight => "weight",
        }
    }

    pub(super) fn of(self, job: &mut DraftJob) -> &mut Option<i64> {
        match self {
            Self::Due => &mut job.due,
            Self::Release => &mut job.release,
            Self::Weight => &mut job.weight,
        }
    }

    /// In thousandths.
    fn read(self, values: &Values, text: &str) -> Result<Option<i64>> {
        match self {
            Self::Due if look_up(text).means(Meaning::Never) => return Ok(None),
            Self::Due => values.due(text),
            // A job that arrived before the start is there at the start.
            Self::Release if values.is_date(text) => values.date(text).map(|date| date.max(0)),
            Self::Release => values.numbers.read_amount(text).and_then(|_| values.date(text)),
            Self::Weight => values.numbers.read_amount(text),
        }
        .map(Some)
    }

    /// The fault of an empty cell.
    fn missing(self, job: &str) -> ReadError {
        let usual = match self {
            Self::Due => "none if it is never late",
            Self::Release => "0 if it is there at the start",
            Self::Weight => "1 for the usual weight",
        };
        let (job, name) = (quoted(job), self.name());
        ReadError::new(format!("the cell is empty: job {job} has no {name}; write {usual}"))
    }
}

/// By [`Fact`]: the first of a job's rows that gives it.
pub(super) type FirstRows = [Option<usize>; 3];

/// The facts of one table.
pub(super) struct Facts<'a> {
    table: &'a Table<'a>,
    values: &'a Values<'a>,
    /// Each with its column.
    pub(super) all: Vec<(Fact, usize)>,
}

impl<'a> Facts<'a> {
    /// A reader of the table's cells that knows its columns of dates.
    pub(super) fn values(
        table: &'a Table,
        options: &'a ReadOptions,
        unit: Option<Unit>,
    ) -> Values<'a> {
        let dates = [table.columns.due, table.columns.release].into_iter().flatten().collect();
        Values::new(&table.view, options, unit, dates)
    }

    pub(super) fn new(table: &'a Table, values: &'a Values) -> Self {
        let columns = &table.columns;
        let all = [
            (Fact::Due, columns.due),
            (Fact::Release, columns.release),
            (Fact::Weight, columns.weight),
        ];
        Self {
            table,
            values,
            all: all.into_iter().filter_map(|(fact, it)| Some((fact, it?))).collect(),
        }
    }

    /// Takes in one more row of a job. Its facts may be on one of its rows or on all, but must agree.
    #[inline]
    pub(super) fn compare(
        &self,
        row: usize,
        first_rows: &mut FirstRows,
        job: impl Fn() -> String,
    ) -> Result<()> {
        for &(fact, column) in &self.all {
            let cells = self.cells(row, column);
            if cells.0.is_empty() {
                continue;
            }
            let first_row = *first_rows[fact as usize].get_or_insert(row);
            let first = self.cells(first_row, column);
            if first != cells
                && self.value(fact, first_row, column)? != self.value(fact, row, column)?
            {
                let (name, what) = (quoted(&job()), fact.name());
                let (here, there) = (joined(cells), joined(first));
                let place = self.table.view.row_place(first_row);
                let cause =
                    format!("job {name} has two {what}s: {here} here and {there} in {place}");
                return Err(self.table.locate(row, column, ReadError::new(cause)));
            }
        }
        Ok(())
    }

    /// Gives a job its facts, once all its rows are compared. A fault is reported in `row`.
    pub(super) fn give(&self, job: &mut DraftJob, first_rows: FirstRows, row: usize) -> Result<()> {
        for &(fact, column) in &self.all {
            let missing = || self.table.locate(row, column, fact.missing(&job.name));
            *fact.of(job) =
                self.value(fact, first_rows[fact as usize].ok_or_else(missing)?, column)?;
        }
        Ok(())
    }

    pub(super) fn value(&self, fact: Fact, row: usize, column: usize) -> Result<Option<i64>> {
        let value = fact.read(self.values, &joined(self.cells(row, column)));
        value.map_err(|fault| self.table.locate(row, column, fault))
    }

    /// A fact's cell, and that of its time of day.
    #[inline]
    fn cells(&self, row: usize, column: usize) -> (&'a str, &'a str) {
        let Table { view, columns, .. } = self.table;
        (view.take(row, column), columns.clock_of(column).map_or("", |it| view.take(row, it)))
    }

    /// Notes where the facts are from, and gives each column that they use, with its use.
    pub(super) fn report(&self, ledger: &mut Ledger) -> Vec<(usize, String)> {
        let (mut sources, mut uses) = (Vec::new(), Vec::new());
        for &(fact, column) in &self.all {
            sources.push(format!("{} from {}", fact.name(), self.table.column_place(column)));
            uses.push((column, fact.name().into()));
            let clock = self.table.columns.clock_of(column);
            uses.extend(clock.map(|it| (it, format!("time of day of the {}", fact.name()))));
        }
        if !sources.is_empty() {
            let table = ledger.further_table().map_or(String::new(), |it| format!(" of {it}"));
            ledger.note(format!("{}{table}", sources.join(", ")));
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
