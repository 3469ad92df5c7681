//! The lines that give an instance's size.

use std::ops::Range;

use rpfs_core::{Size, limits};

use super::lines::{HEAD_ROWS, NumberReader, at_line, count_in, is_data};
use crate::base::Result;
use crate::cells::Row;
use crate::ledger::Region;
use crate::values::{is_number, is_prose};
use crate::words::{Meaning, look_up, words};

/// A number from this on, in the place of the levels, is a seed.
pub(super) const LEAST_SEED: usize = 1000;

#[derive(Default)]
pub(super) struct Head {
    pub(super) jobs: usize,
    pub(super) machines: usize,
    pub(super) levels: usize,
    pub(super) rows: Range<usize>,
    /// Whether the next line has another length, so that this is no first row of times.
    pub(super) is_certain: bool,
    /// Whether captions such as Taillard's or OR-Library's say that an instance begins.
    pub(super) is_announced: bool,
    pub(super) is_taillard: bool,
    /// Whether words say which number is which.
    pub(super) is_keyed: bool,
}

/// The first size, if only titles come before it.
pub(super) fn first(rows: &[Row]) -> Option<Head> {
    let head = (0..rows.len().min(HEAD_ROWS)).find_map(|at| Head::at(rows, at))?;
    let is_title = |row: &Row| is_prose(row.filled());
    (rows[..head.rows.start].iter().all(is_title) || head.is_announced).then_some(head)
}

/// Whether the row before may be a table's header, and this one its first job.
pub(super) fn is_under_labels(rows: &[Row], at: usize) -> bool {
    let is_label = |cell: &str| !is_number(cell) && !look_up(cell).means(Meaning::Instance);
    let Some(above) = rows[..at].last() else { return false };
    let width = rows[at].len();
    above.len() == width && above.cells().all(is_label) || above.len() == 2 * width
}

impl Head {
    pub(super) fn at(rows: &[Row], at: usize) -> Option<Self> {
        let counts = |row: &Row| row.cells().take(6).map(count_in).collect::<Option<Vec<_>>>();
        // As in `20 5 tai20_5_1`.
        let is_named = rows[at].len() == 3 && rows[at].get(2).starts_with(char::is_alphabetic);
        let before_name = || {
            rows[at]
                .cells()
                .take(2)
                .map(count_in)
                .collect::<Option<Vec<_>>>()
                .filter(|_| is_named && at == 0)
        };
        let Some(numbers) = counts(&rows[at]).or_else(before_name) else {
            return Self::keyed(rows, at);
        };
        let titles = || rows[..at].iter().rev().take(6).take_while(|row| !is_data(**row));
        let is_taillard = titles().next().is_some_and(|&row| is_taillard_caption(row));
        let is_library = titles().any(|row| row.get(0).starts_with("+++++"))
            && titles().any(|row| row.len() == 2 && row.get(0).eq_ignore_ascii_case("instance"));
        let (jobs, machines, levels, length) = match numbers[..] {
            [jobs, machines, ..] if is_taillard => (jobs, machines, 1, 1),
            [jobs] => (jobs, *counts(rows.get(at + 1)?).filter(|it| it.len() == 1)?.first()?, 1, 2),
            // Taillard adds a seed and two bounds.
            [jobs, machines] | [jobs, machines, 0] | [jobs, machines, (LEAST_SEED..), _, _] => {
                (jobs, machines, 1, 1)
            }
            [jobs, machines, seed] if seed > limits::LEVELS + 1000 => (jobs, machines, 1, 1),
            [jobs, machines, levels] => (jobs, machines, levels, 1),
            _ => return None,
        };
        // Single numbers, such as a seed, may come between.
        let next = rows[at + length..].iter().take(5).find(|row| length == 1 || row.len() > 1);
        let is_certain =
            next.is_some_and(|next| next.len() != rows[at].len() && next.is_all_numbers());
        let (rows, is_announced) = (at..at + length, is_taillard || is_library);
        let is_keyed = false;
        Some(Self { jobs, machines, levels, rows, is_certain, is_announced, is_taillard, is_keyed })
    }

    /// Lines such as `jobs = 4` and `machineCount: 3`.
    fn keyed(rows: &[Row], at: usize) -> Option<Self> {
        let keys: Vec<_> = rows[at..].iter().take(8).map_while(|&row| key(row)).collect();
        let find = |meaning| keys.iter().find(|it| it.0 == Some(meaning)).map(|it| it.1);
        keys.first()?.0?;
        let (jobs, machines) = (find(Meaning::Job)?, find(Meaning::Machine)?);
        let (levels, rows) = (find(Meaning::Level).unwrap_or(1), at..at + keys.len());
        Some(Self { jobs, machines, levels, rows, is_keyed: true, ..Self::default() })
    }

    pub(super) fn size(&self, rows: &[Row]) -> Result<Size> {
        Size::new(self.jobs, self.machines, self.levels)
            .map_err(|error| at_line(rows[self.rows.start], error))
    }

    /// Takes the counts. A line with another key is left to be a note.
    pub(super) fn report(&self, reader: &NumberReader) {
        let layout = if self.is_taillard { "Taillard's layout" } else { "a size and a matrix" };
        reader.ledger.describe(layout);
        reader.ledger.take(&reader.region(self.rows.clone()), "the size");
        for &row in &reader.rows[self.rows.clone()] {
            let has_more =
                !self.is_keyed && row.len() > 2 && count_in(row.get(2)) != Some(self.levels);
            let has_seed = has_more || self.is_taillard;
            if !self.is_keyed || key(row).is_some_and(|it| it.0.is_some()) {
                let columns = 0..if has_seed { 2 } else { row.len() };
                columns.for_each(|column| _ = reader.sheet.take(row, column));
            }
            if has_seed && row.len() > 2 {
                let mut region = Region::row(reader.sheet, row);
                region.area.columns = 3..=row.len();
                reader.ledger.set_aside(region.by_its_cells(), "a seed and bounds");
            }
        }
    }
}

/// What a line such as `number of jobs: 4` counts, and its number.
fn key(row: Row) -> Option<(Option<Meaning>, usize)> {
    let number = count_in(row.get(row.len() - 1)).filter(|_| (2..=5).contains(&row.len()))?;
    let label = row.cells().take(row.len() - 1).collect::<Vec<_>>().join(" ");
    if label.contains(char::is_numeric) || !label.ends_with(['=', ':']) {
        return None;
    }
    let words = words(&label);
    let symbols = [(Meaning::Job, "n"), (Meaning::Machine, "m"), (Meaning::Level, "l")];
    let is_counted = |&(meaning, symbol): &(Meaning, &str)| {
        words.iter().any(|it| it.means(meaning))
            || matches!(&words[..], [only] if only.text == symbol)
    };
    Some((symbols.into_iter().find(is_counted).map(|it| it.0), number))
}

fn is_taillard_caption(row: Row) -> bool {
    let words = row.cells().flat_map(str::split_whitespace);
    let words = words.map(|it| it.trim_end_matches([',', ':']).to_lowercase());
    words.take(6).eq(["number", "of", "jobs", "number", "of", "machines"])
}
