//! What a table may say of a job as a whole: its due date, its release date and its weight.

use super::cells::Cells;
use crate::draft::DraftJob;
use crate::error::quoted;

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

    pub(super) fn of(self, job: &mut DraftJob) -> &mut Option<i64> {
        match self {
            Self::Due => &mut job.due,
            Self::Release => &mut job.release,
            Self::Weight => &mut job.weight,
        }
    }

    /// In thousandths.
    pub(super) fn read(self, cells: &Cells, text: &str) -> Result<Option<i64>, String> {
        match self {
            Self::Due if text.eq_ignore_ascii_case("none") => return Ok(None),
            Self::Due => cells.date(text),
            // A job that arrived before the start is there at the start.
            Self::Release if cells.is_date(text) => cells.date(text).map(|date| date.max(0)),
            Self::Release => cells.numbers.read_amount(text).and_then(|_| cells.date(text)),
            Self::Weight => cells.numbers.read_amount(text),
        }
        .map(Some)
    }

    /// The fault of an empty cell.
    pub(super) fn missing(self, job: &str) -> String {
        let usual = match self {
            Self::Due => "none if it is never late",
            Self::Release => "0 if it is there at the start",
            Self::Weight => "1 for the usual weight",
        };
        format!("the cell is empty: job {} has no {}; write {usual}", quoted(job), self.name())
    }
}
