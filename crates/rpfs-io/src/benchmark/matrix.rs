//! One instance of a benchmark file: its size line, its times and its dates.

use rpfs_core::Size;

use super::{count, is_taillard_caption, starts_with};
use crate::Rows;
use crate::draft::{Draft, DraftJob, numbered_machines};
use crate::error::{ReadError, Result};
use crate::grid::Row;
use crate::number::Numbers;

/// The size line, or two lines with a number each.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    jobs: usize,
    machines: usize,
    levels: usize,
    /// The rows that it takes.
    rows: usize,
}

impl Shape {
    pub(super) fn read(rows: &[Row]) -> Option<Self> {
        let counts = |row: &Row| row.cells().take(6).map(count).collect::<Option<Vec<_>>>();
        let (jobs, machines, levels, rows) = match counts(rows.first()?)?[..] {
            [jobs] => (jobs, *counts(rows.get(1)?).filter(|it| it.len() == 1)?.first()?, 1, 2),
            // Taillard adds a seed and two bounds.
            [jobs, machines] | [jobs, machines, (1_000..), _, _] => (jobs, machines, 1, 1),
            [jobs, machines, levels] => (jobs, machines, levels, 1),
            _ => return None,
        };
        Some(Self { jobs, machines, levels, rows })
    }

    /// A first row as long as the others may be a row of times instead.
    pub(super) fn is_certain(self, rows: &[Row]) -> bool {
        rows.get(self.rows).is_some_and(|next| next.len() != rows[0].len() && next.is_all_numbers())
    }

    pub(super) fn size(self, row: Row) -> Result<Size> {
        Size::new(self.jobs, self.machines, self.levels).map_err(|error| at(row, error))
    }
}

fn at(row: Row, cause: impl ToString) -> ReadError {
    ReadError::at(format!("line {}", row.number), cause)
}

pub(super) struct Matrix<'a> {
    pub(super) numbers: Numbers<'a>,
    pub(super) asked: Option<Rows>,
}

impl Matrix<'_> {
    /// `None` if the first row turns out not to be a size.
    pub(super) fn read(&self, rows: &[Row]) -> Option<Result<Draft>> {
        let is_taillard = is_taillard_caption(*rows.first()?);
        let has_captions = !rows[0].is_all_numbers();
        let reldue = rows.iter().position(|&row| starts_with(row, &["reldue"]));
        let (rows, dates) = rows.split_at(reldue.unwrap_or(rows.len()));
        // Captions start with a word or a rule, and a description comes before the size.
        let first = rows.iter().position(|row| row.is_all_numbers())?;
        let is_caption = |row: &Row| {
            has_captions && (starts_with(*row, &["processing"]) || row.get(0).starts_with('+'))
        };
        let rows: Vec<_> = rows[first..].iter().copied().filter(|row| !is_caption(row)).collect();
        let shape = if is_taillard {
            let [jobs, machines] = [0, 1].map(|column| count(rows[0].get(column)));
            Shape { jobs: jobs?, machines: machines?, levels: 1, rows: 1 }
        } else {
            Shape::read(&rows)?
        };
        let body = &rows[shape.rows..];
        let (n, width) = (shape.jobs, shape.machines.saturating_mul(shape.levels));
        let is_sized =
            |count, length| body.len() == count && body.iter().all(|row| row.len() == length);
        if !has_captions && !shape.is_certain(&rows) && !is_sized(n, width) && !is_sized(width, n) {
            return None;
        }
        Some(shape.size(rows[0]).and_then(|size| {
            let mut draft = self.times(size, rows[0], body, is_taillard)?;
            self.add_dates(&mut draft, dates)?;
            Ok(draft)
        }))
    }

    fn times(&self, size: Size, size_row: Row, body: &[Row], is_taillard: bool) -> Result<Draft> {
        let (n, width) = (size.jobs(), size.machines() * size.levels());
        let mut jobs: Vec<_> = (0..n).map(DraftJob::numbered).collect();
        let first_length = body.first().map_or(0, |row| row.len());
        let has_dues = body.len() == n + 1 && first_length == n && body[1].len() == width;
        let (dues, body) = body.split_at(usize::from(has_dues));
        for row in dues {
            for (index, job) in jobs.iter_mut().enumerate() {
                job.due = Some(cell(*row, index, |it| self.numbers.read(it))?);
            }
        }

        let length = body.first().map_or(0, |row| row.len());
        let in_pairs = length == 2 * width && (body.len() == n || length != n);
        let rows = match self.asked {
            _ if in_pairs || has_dues => Rows::Jobs,
            Some(rows) => rows,
            None if n == width && is_taillard => Rows::Machines,
            None if n == width && n > 1 => {
                let cause = format!(
                    "the {n} x {n} matrix may have a row per job or a row per machine; \
                     say which with --rows jobs|machines"
                );
                return Err(at(size_row, cause));
            }
            None if length == width || length != n && body.len() == n => Rows::Jobs,
            None => Rows::Machines,
        };
        let (count, length, each) = match rows {
            Rows::Jobs => (n, if in_pairs { 2 * width } else { width }, "job"),
            Rows::Machines => (width, n, "machine"),
        };
        if let Some(row) = body.iter().find(|row| row.len() != length) {
            let found = row.len();
            return Err(at(
                *row,
                format!("expected {length} numbers for a {each} of {size}, but found {found}"),
            ));
        }
        if body.len() != count {
            let found = body.len();
            return Err(at(
                size_row,
                format!("the size {size} needs {count} rows, one per {each}, but {found} follow"),
            ));
        }

        for (index, &row) in body.iter().enumerate() {
            if in_pairs {
                check_route(row, size.machines())?;
            }
            for column in (usize::from(in_pairs)..length).step_by(1 + usize::from(in_pairs)) {
                let job = if rows == Rows::Jobs { index } else { column };
                jobs[job].times.push(cell(row, column, |it| self.numbers.read_amount(it))?);
            }
        }
        let mut notes = vec![format!(
            "a row per {each}{}",
            if in_pairs { " in pairs of machine and time" } else { "" }
        )];
        notes.extend(dues.iter().map(|row| format!("due dates from line {}", row.number)));
        Ok(Draft { jobs, machines: numbered_machines(size.machines()), notes, ..Draft::default() })
    }

    /// After `Reldue`, each job has a release date, a due date, a number not used, and a weight.
    fn add_dates(&self, draft: &mut Draft, rows: &[Row]) -> Result<()> {
        let Some((&caption, rows)) = rows.split_first() else { return Ok(()) };
        if rows.len() != draft.jobs.len() {
            return Err(at(
                caption,
                format!(
                    "expected {} rows, one per job, but found {}",
                    draft.jobs.len(),
                    rows.len()
                ),
            ));
        }
        for (job, &row) in draft.jobs.iter_mut().zip(rows) {
            // The files have -1 for what is not given.
            let given = |column| {
                cell(row, column, |it| self.numbers.read(it)).map(|it| (it >= 0).then_some(it))
            };
            (job.release, job.weight) = (given(0)?, given(3)?);
            job.due = Some(cell(row, 1, |it| self.numbers.read(it))?);
        }
        draft.notes.push("due dates and weights from the Reldue rows".into());
        Ok(())
    }
}

fn cell(row: Row, column: usize, read: impl Fn(&str) -> Result<i64, String>) -> Result<i64> {
    read(row.get(column)).map_err(|cause| {
        ReadError::at(format!("line {}, number {}", row.number, column + 1), cause)
    })
}

/// The machines of a row's pairs must count up from 0 or 1, level after level.
fn check_route(row: Row, machines: usize) -> Result<()> {
    let base = usize::from(count(row.get(0)) == Some(1));
    for pair in 0..row.len() / 2 {
        let (number, machine) = (pair + 1, base + pair % machines);
        if count(row.get(2 * pair)) != Some(machine) {
            let cause = format!(
                "pair {number} is not for machine {machine}: \
                 in a flow shop every job visits the machines in order"
            );
            return Err(at(row, cause));
        }
    }
    Ok(())
}
