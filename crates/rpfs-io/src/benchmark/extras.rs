//! What may follow the times. A new kind is a function in [`FINDERS`], with its reader.

use std::ops::Range;

use rpfs_core::Size;

use super::lines::{NumberReader, at_line, count_in, is_data, value_columns, value_count};
use crate::base::{Result, Role};
use crate::cells::Row;
use crate::draft::{Draft, Fact, SAME_ROUTE, job_shop};
use crate::values::{approximate, is_number, is_route};
use crate::words::{Delays, is_machine_label, split_number};

/// Some rows, with their caption if they have one.
pub(super) struct Extra {
    kind: Kind,
    rows: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Reldue,
    Routes,
    Setups,
    /// A number for each job. Without a caption, there is no role.
    List(Option<Role>),
}

/// Each says how many of the rows it takes, if they begin with its kind.
type Finder = fn(&[Row], Size) -> Option<Result<(Kind, usize)>>;

const FINDERS: [Finder; 4] = [reldue, routes, setups, list];

/// The extras from row `start` on, and the row after them.
pub(super) fn find(rows: &[Row], mut start: usize, size: Size) -> Result<(Vec<Extra>, usize)> {
    let mut extras: Vec<Extra> = Vec::new();
    while start < rows.len()
        && let Some(found) = FINDERS.iter().find_map(|finder| finder(&rows[start..], size))
    {
        let (kind, length) = found?;
        if extras.iter().any(|it| it.kind == kind) {
            break;
        }
        extras.push(Extra { kind, rows: start..start + length });
        start += length;
    }
    Ok((extras, start))
}

fn caption(row: Row) -> String {
    let words: Vec<_> = row.filled().take(6).take_while(|cell| !is_number(cell)).collect();
    words.join(" ").trim_end_matches(['=', ':', ' ']).into()
}

fn are_of_length(rows: &[Row], count: usize, length: usize) -> bool {
    rows.len() >= count
        && rows[..count].iter().all(|&row| is_data(row) && value_count(row) == length)
}

/// Minella, Ruiz and Ciavotta: for each job a release date, a due date, a number not used, a
/// weight.
fn reldue(rows: &[Row], size: Size) -> Option<Result<(Kind, usize)>> {
    let jobs = size.jobs();
    let found = rows[1..].iter().take_while(|row| is_data(**row) && row.len() > 1);
    caption(rows[0]).eq_ignore_ascii_case("reldue").then(|| match found.take(jobs).count() {
        found if found == jobs => Ok((Kind::Reldue, 1 + jobs)),
        found => {
            Err(at_line(rows[0], format!("expected {jobs} rows, one per job, but found {found}")))
        }
    })
}

/// The machines' numbers in the order of each job's visits.
fn routes(rows: &[Row], size: Size) -> Option<Result<(Kind, usize)>> {
    let (captions, jobs) = (usize::from(!is_data(rows[0])), size.jobs());
    let are_routes = size.machines() * jobs > 4
        && are_of_length(&rows[captions..], jobs, size.machines())
        && rows[captions..][..jobs].iter().all(|&row| is_route(&route(row)));
    are_routes.then_some(Ok((Kind::Routes, captions + jobs)))
}

fn route(row: Row) -> Vec<i64> {
    row.cells().map(|cell| count_in(cell).map_or(-1, |it| it as i64)).collect()
}

/// A matrix for each machine: bare, or after Ruiz's `SSD` and under `M0`, `M1`.
fn setups(rows: &[Row], size: Size) -> Option<Result<(Kind, usize)>> {
    let text = caption(rows[0]);
    let has_caption =
        text.eq_ignore_ascii_case("ssd") || Delays::Setups.after_word(&text).is_some();
    let (jobs, mut end, mut last_number) = (size.jobs(), usize::from(has_caption), None);
    for machine in 1..=size.machines() {
        let title = rows.get(end).filter(|row| row.len() <= 2);
        let title = title.map_or(String::new(), |row| row.cells().collect::<Vec<_>>().join(" "));
        let number = split_number(&title).filter(|_| is_machine_label(&title)).map(|it| it.1);
        end += usize::from(number.is_some());
        let is_next = last_number.zip(number).is_none_or(|(last, this): (i64, _)| this == last + 1);
        if !is_next || !are_of_length(&rows[end..], jobs, jobs) {
            let cause =
                format!("expected the setups of machine {machine}: {jobs} rows of {jobs} numbers");
            let is_begun = rows[1..].iter().take(2).any(|&row| is_data(row));
            return (has_caption && is_begun)
                .then(|| Err(at_line(rows[end.min(rows.len() - 1)], cause)));
        }
        (end, last_number) = (end + jobs, number);
    }
    // Without a caption, only the zeros from a job to itself tell setups from more times.
    let mut data = rows[..end].iter().filter(|row| is_data(**row)).enumerate();
    let has_zeros = jobs > 1 && data.all(|(index, row)| row.get(index % jobs) == "0");
    let is_unmistakable = jobs > 2 && jobs != size.machines() * size.levels();
    let is_titled = has_caption || last_number.is_some();
    (is_titled || has_zeros || is_unmistakable).then_some(Ok((Kind::Setups, end)))
}

/// A number for each job: after a caption such as `Due dates`, or bare and last.
fn list(rows: &[Row], size: Size) -> Option<Result<(Kind, usize)>> {
    let (jobs, role) = (size.jobs(), Role::of(&caption(rows[0])).filter(|role| role.is_fact()));
    let on_first = rows[0].cells().filter(|cell| is_number(cell)).count();
    let is_last_line = are_of_length(rows, 1, jobs) && rows.get(1).is_none_or(|&it| !is_data(it));
    // A bare line counts only if it is far above any time, and cannot be one more row of the
    // matrix.
    let is_large = || rows[0].cells().filter_map(approximate).sum::<f64>() > 100.0 * jobs as f64;
    let is_unmistakable = jobs > 3 && jobs != size.machines() * size.levels();
    let length = match role {
        Some(_) if on_first == jobs => 1,
        Some(_) if on_first == 0 && are_of_length(&rows[1..], 1, jobs) => 2,
        Some(_) if on_first == 0 && are_of_length(&rows[1..], jobs, 1) => 1 + jobs,
        None if is_last_line && is_unmistakable && is_large() => 1,
        _ => return None,
    };
    Some(Ok((Kind::List(role), length)))
}

impl Extra {
    pub(super) fn is_setups(&self) -> bool {
        self.kind == Kind::Setups
    }

    pub(super) fn read(&self, reader: &NumberReader, draft: &mut Draft) -> Result<()> {
        let (all, region) = (&reader.rows[self.rows.clone()], reader.region(self.rows.clone()));
        let rows: Vec<_> = all.iter().copied().filter(|&row| is_data(row)).collect();
        let what = match self.kind {
            Kind::Routes => {
                if let Some(job) = rows.iter().position(|&row| route(row) != route(rows[0])) {
                    return Err(job_shop(&draft.jobs[job].name, &draft.jobs[0].name)
                        .within(format!("line {}", rows[job].number)));
                }
                reader.ledger.set_aside(region, SAME_ROUTE);
                return Ok(());
            }
            Kind::Reldue => {
                read_reldue(reader, self.rows.start + 1, draft).map(|()| "due dates and weights")?
            }
            Kind::Setups => read_setups(reader, &rows, draft).map(|()| "setups")?,
            Kind::List(role) => {
                &read_list(reader, all, role, draft).map(|it| format!("{}s", it.name))?
            }
        };
        if self.kind == Kind::List(None) {
            let text =
                "these numbers are taken for due dates; if they are not, leave them out with";
            reader.ledger.warn(&region, format!("{text} {}", region.flag()));
        }
        reader.ledger.note(format!("{what} from {}", region.name));
        reader.ledger.take(&region, what);
        Ok(())
    }
}

fn read_reldue(reader: &NumberReader, start: usize, draft: &mut Draft) -> Result<()> {
    let rows = start..start + draft.jobs.len();
    for (job, &row) in draft.jobs.iter_mut().zip(&reader.rows[rows.clone()]) {
        // The files have -1 for what is not given.
        let given = |index| reader.number(row, index).map(|it| (it >= 0).then_some(it));
        job.set(Fact::RELEASE, given(0)?);
        job.set(Fact::DUE, reader.number(row, 1)?);
        job.set(Fact::WEIGHT, given(3)?);
    }
    let mut unused = reader.region(rows);
    unused.area.columns = 3..=3;
    reader.ledger.set_aside(unused.by_its_cells(), "the layout does not use this number");
    Ok(())
}

fn read_setups(reader: &NumberReader, rows: &[Row], draft: &mut Draft) -> Result<()> {
    let jobs = draft.jobs.len();
    draft.with_setups = (0..draft.machines.len()).collect();
    for (&row, setups) in rows.iter().zip(draft.setups_mut()?.chunks_mut(jobs)) {
        for (index, setup) in setups.iter_mut().enumerate() {
            *setup = reader.amount(row, index)?;
        }
    }
    Ok(())
}

fn read_list(
    reader: &NumberReader,
    rows: &[Row],
    role: Option<Role>,
    draft: &mut Draft,
) -> Result<Fact> {
    let fact = match role {
        Some(Role::Release) => Fact::RELEASE,
        Some(Role::Weight) => Fact::WEIGHT,
        _ => Fact::DUE,
    };
    // Only a due date may be negative.
    let read =
        if fact.name == Fact::DUE.name { NumberReader::number } else { NumberReader::amount };
    let cells = rows.iter().flat_map(|&row| (0..value_count(row)).map(move |index| (row, index)));
    let numbers =
        cells.filter(|&(row, index)| is_number(row.get(value_columns(row).start + index)));
    for (job, (row, index)) in draft.jobs.iter_mut().zip(numbers) {
        job.set(fact, read(reader, row, index)?);
    }
    Ok(fact)
}
