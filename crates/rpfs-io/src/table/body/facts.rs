//! A job's due date, release date and weight, out of the rows that have its times.

use super::Reader;
use crate::error::{Result, quoted};
use crate::table::facts::Fact;

impl Reader<'_> {
    pub(super) fn column_of(&self, fact: Fact) -> Option<usize> {
        match fact {
            Fact::Due => self.columns.due,
            Fact::Release => self.columns.release,
            Fact::Weight => self.columns.weight,
        }
    }

    /// A job's facts may be on one of its rows or on all, but must agree.
    pub(super) fn read_facts(&mut self, row: usize, job: usize) -> Result<()> {
        for fact in Fact::ALL {
            let Some(column) = self.column_of(fact) else { continue };
            let text = self.view.get(row, column);
            if text.is_empty() {
                continue;
            }
            let first_row = *self.jobs[job].fact_rows[fact as usize].get_or_insert(row);
            let first = self.view.get(first_row, column);
            if first != text
                && self.value(fact, first_row, column)? != self.value(fact, row, column)?
            {
                let (name, what) = (quoted(&self.job_name(job)), fact.name());
                let place = self.view.row_place(first_row);
                let cause =
                    format!("job {name} has two {what}s: {text} here and {first} in {place}");
                return Err(self.error(row, column, cause));
            }
        }
        Ok(())
    }

    /// Once all rows are read.
    pub(super) fn fact(&self, fact: Fact, job: usize) -> Result<Option<i64>> {
        let Some(column) = self.column_of(fact) else { return Ok(None) };
        let Some(row) = self.jobs[job].fact_rows[fact as usize] else {
            let cause = fact.missing(&self.job_name(job));
            return Err(self.error(self.jobs[job].first_row, column, cause));
        };
        self.value(fact, row, column)
    }

    fn value(&self, fact: Fact, row: usize, column: usize) -> Result<Option<i64>> {
        let text = self.view.get(row, column);
        let value = match self.columns.clock_of(column).map(|it| self.view.get(row, it)) {
            None | Some("") => fact.read(&self.cells, text),
            // A workbook's date comes with a time of its own.
            Some(clock) => {
                fact.read(&self.cells, &format!("{} {clock}", text.trim_end_matches(" 0:00:00")))
            }
        };
        value.map_err(|cause| self.error(row, column, cause))
    }
}
