//! What a table says of a job as a whole: its due date, its release date and its weight.

use super::Reader;
use crate::error::{Result, quoted};

#[derive(Clone, Copy)]
pub(super) enum Fact {
    Due,
    Release,
    Weight,
}

impl Fact {
    pub(super) const ALL: [Self; 3] = [Self::Due, Self::Release, Self::Weight];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Due => "due date",
            Self::Release => "release date",
            Self::Weight => "weight",
        }
    }
}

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
            let (name, what) = (quoted(&self.job_name(job)), fact.name());
            let cause = format!("the cell is empty: job {name} has no {what}");
            return Err(self.error(self.jobs[job].first_row, column, cause));
        };
        self.value(fact, row, column)
    }

    fn value(&self, fact: Fact, row: usize, column: usize) -> Result<Option<i64>> {
        let (cells, text) = (&self.cells, self.view.get(row, column));
        let value = match fact {
            Fact::Due if text.eq_ignore_ascii_case("none") => return Ok(None),
            Fact::Due => cells.date(text),
            // A job that arrived before the start is there at the start.
            Fact::Release if cells.numbers.read(text).is_err() => {
                cells.date(text).map(|it| it.max(0))
            }
            Fact::Release | Fact::Weight => cells.numbers.read_amount(text),
        };
        value.map(Some).map_err(|cause| self.error(row, column, cause))
    }
}
