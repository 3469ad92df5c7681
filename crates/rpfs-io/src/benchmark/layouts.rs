//! The ways in which a matrix of times follows its size. A new one is a row in [`LAYOUTS`].

use std::ops::Range;

use rpfs_core::Size;

use super::head::{Head, LEAST_SEED, count};
use super::{Body, NumberReader, at, extras, is_data, values};
use crate::Rows;
use crate::base::error::{ReadError, Result};
use crate::cells::Row;
use crate::detect::flags::Flag;
use crate::detect::is_route;
use crate::ledger::{Ledger, Region};
use crate::tables::Draft;
use crate::words::{Meaning, has};

struct Layout {
    name: &'static str,
    /// What the rows are, if a file of the same shape could have it the other way round.
    rows: Option<Rows>,
    /// The number of rows, and the length of each, from the jobs and the operations of one.
    height: fn(usize, usize) -> usize,
    length: fn(usize, usize, usize) -> usize,
    read: for<'a> fn(&NumberReader<'a>, &[Row<'a>], &mut Draft) -> Result<()>,
}

/// Where several fit, the first is taken.
const LAYOUTS: [Layout; 5] = [
    Layout {
        name: "a row per job in pairs of machine and time",
        rows: None,
        height: |jobs, _| jobs,
        length: |_, width, _| 2 * width,
        read: pairs,
    },
    Layout {
        name: "a row per job",
        rows: Some(Rows::Jobs),
        height: |jobs, _| jobs,
        length: |_, width, _| width,
        read: by_job,
    },
    Layout {
        name: "a row per machine",
        rows: Some(Rows::Machines),
        height: |_, width| width,
        length: |jobs, _, _| jobs,
        read: by_machine,
    },
    Layout {
        name: "a line of due dates and a row per job",
        rows: None,
        height: |jobs, _| jobs + 1,
        length: |jobs, width, row| if row == 0 { jobs } else { width },
        read: dues_first,
    },
    Layout {
        name: "three lines per job: its number, its due date and its times",
        rows: None,
        height: |jobs, _| 3 * jobs,
        length: |_, width, row| if row % 3 == 2 { width } else { 1 },
        read: three_lines,
    },
];

/// A layout that fits the rows after a size.
pub(super) struct Fit {
    layout: &'static Layout,
    pub(super) size: Size,
    rows: Range<usize>,
    /// Whether the size line has the machines first.
    is_swapped: bool,
}

/// The first layout after which the instance ends cleanly, or else one after which only lines of
/// another length remain.
pub(super) fn fit(rows: &[Row], head: &Head, asked: Option<Rows>) -> Result<Body> {
    let mut first_loose = None;
    for fit in fits(rows, head, asked) {
        let (extras, end) = extras::find(rows, fit.rows.end, fit.size)?;
        let rest = rows.get(end).filter(|&&row| is_data(row));
        let body = Body { fit, extras, end, doubt: None };
        let is_apart = || rows[end].number > rows[end - 1].number + 1;
        let is_sound = |next: &Head| fits(rows, next, asked).next().is_some();
        let begins_next =
            || Head::at(rows, end).is_some_and(|it| it.is_certain && is_apart() || is_sound(&it));
        match rest {
            None => return Ok(settle(body, rows, head, asked)),
            Some(_) if begins_next() => return Ok(settle(body, rows, head, asked)),
            Some(rest) if values(*rest).len() == values(rows[body.fit.rows.end - 1]).len() => {}
            Some(_) => first_loose = first_loose.or(Some(body)),
        }
    }
    match first_loose.filter(|_| head.is_certain || head.is_announced || head.is_keyed) {
        Some(body) => Ok(settle(body, rows, head, asked)),
        None => Err(diagnosis(rows, head, asked)),
    }
}

/// Every layout whose rows have the right lengths, the most usual first.
fn fits<'a>(
    rows: &'a [Row],
    head: &'a Head,
    asked: Option<Rows>,
) -> impl Iterator<Item = Fit> + 'a {
    let start = after_captions(rows, head);
    let singles =
        rows[start..].iter().take(3).take_while(|row| row.len() == 1 && is_data(**row)).count();
    let starts = start..=start + if head.is_certain { singles } else { 0 };
    let ways = [false, true]
        .into_iter()
        .flat_map(move |is_swapped| starts.clone().map(move |it| (is_swapped, it)));
    ways.flat_map(|way| LAYOUTS.iter().map(move |layout| (way, layout))).filter_map(
        move |((is_swapped, start), layout)| {
            let (jobs, machines) =
                if is_swapped { (head.machines, head.jobs) } else { (head.jobs, head.machines) };
            let size = Size::new(jobs, machines, head.levels).ok()?;
            let width = machines * head.levels;
            let own = start..start + (layout.height)(jobs, width);
            let is_asked = layout.rows.zip(asked).is_none_or(|(own, asked)| own == asked);
            // Read the other way round, a plain matrix fits as well. So only the flag can swap its size.
            let may_swap =
                !head.is_keyed && !head.is_taillard && (asked.is_some() || layout.rows.is_none());
            let has_length = |(index, &row): (usize, &Row)| {
                values(row).len() == (layout.length)(jobs, width, index) && is_data(row)
            };
            let is_fit = is_asked
                && (may_swap || !is_swapped)
                && rows.get(own.clone())?.iter().enumerate().all(has_length);
            is_fit.then_some(Fit { layout, size, rows: own, is_swapped })
        },
    )
}

/// Past a line such as `processing times :`.
fn after_captions(rows: &[Row], head: &Head) -> usize {
    let is_caption = |row: &&Row| {
        !is_data(**row)
            && row.len() <= 6
            && (row.get(0).starts_with(['+', '-']) || row.cells().any(|it| has(it, Meaning::Time)))
    };
    head.rows.end + rows[head.rows.end..].iter().take(2).take_while(is_caption).count()
}

/// A square matrix fits both ways round.
fn settle(mut body: Body, rows: &[Row], head: &Head, asked: Option<Rows>) -> Body {
    let (jobs, width) = (body.fit.size.jobs(), body.fit.size.machines() * body.fit.size.levels());
    if asked.is_some() || body.fit.layout.rows.is_none() || jobs != width || jobs == 1 {
        return body;
    }
    if head.is_taillard {
        body.fit.layout = &LAYOUTS[2];
    } else if !body.extras.iter().any(extras::Extra::is_setups) {
        // The published files with setups all have a row per job.
        let cause =
            format!("the {jobs} x {jobs} matrix may have a row per job or a row per machine");
        let flags = [Rows::Jobs, Rows::Machines].map(Flag::Rows);
        body.doubt = Some(
            at(rows[head.rows.start], cause).advise("say which with --rows jobs|machines", flags),
        );
    }
    body
}

/// Why nothing fits, by the layout that comes nearest.
fn diagnosis(rows: &[Row], head: &Head, asked: Option<Rows>) -> ReadError {
    let size = match head.size(rows) {
        Ok(size) => size,
        Err(fault) => return fault,
    };
    let (jobs, width) = (size.jobs(), size.machines() * size.levels());
    let body: Vec<_> =
        rows[after_captions(rows, head)..].iter().take_while(|row| is_data(**row)).collect();
    let length = body.first().map_or(0, |row| values(**row).len());
    let is_by_job = length == width || length != jobs && body.len() == jobs;
    let (count, expected, each) = match asked {
        _ if length == 2 * width && (length != jobs || body.len() > width) => (jobs, length, "job"),
        Some(Rows::Jobs) => (jobs, width, "job"),
        None if is_by_job => (jobs, width, "job"),
        _ => (width, jobs, "machine"),
    };
    let after = rows
        .get(after_captions(rows, head) + body.len())
        .filter(|it| body.len() < count && it.len() == expected);
    match (body.iter().find(|row| values(***row).len() != expected), after) {
        (Some(&&row), _) => {
            let found = values(row).len();
            at(
                row,
                format!("expected {expected} numbers for a {each} of {size}, but found {found}"),
            )
        }
        (None, Some(&row)) => {
            at(row, format!("expected {expected} numbers for a {each} of {size}, but found text"))
        }
        (None, None) => {
            let cause = format!(
                "the size {size} needs {count} rows, one per {each}, but {} follow",
                body.len()
            );
            at(rows[head.rows.start], cause)
        }
    }
}

impl Fit {
    /// `is_settled` if the flag or an extra shows which way round the size is.
    pub(super) fn read(
        &self,
        reader: &NumberReader,
        head: &Head,
        is_settled: bool,
        draft: &mut Draft,
        ledger: &mut Ledger,
    ) -> Result<()> {
        (self.layout.read)(reader, &reader.rows[self.rows.clone()], draft)?;
        ledger.describe(self.layout.name);
        ledger.take(&reader.region(self.rows.clone()), format!("times, {}", self.layout.name));
        if self.is_swapped {
            ledger.note("the size is taken to give the machines first");
        }
        let between = reader.rows[head.rows.end..self.rows.start].iter();
        for &row in between.filter(|row| count(row.get(0)) >= Some(LEAST_SEED)) {
            ledger.set_aside(Region::row(reader.sheet, row), "a seed or a bound");
        }
        let (jobs, machines) = (self.size.jobs(), self.size.machines());
        let has_flag = is_settled || head.is_keyed || head.is_announced || self.size.levels() > 1;
        if jobs < machines && !has_flag && self.layout.rows == Some(Rows::Jobs) {
            let doubt = format!(
                "this is taken for {jobs} jobs on {machines} machines, but some files give the machines first; \
                 say which with --rows jobs|machines"
            );
            ledger.doubt(&reader.region(head.rows.clone()), doubt);
        }
        Ok(())
    }
}

fn by_job<'a>(reader: &NumberReader<'a>, rows: &[Row<'a>], draft: &mut Draft) -> Result<()> {
    for (&row, job) in rows.iter().zip(&mut draft.jobs) {
        job.times =
            (0..values(row).len()).map(|index| reader.amount(row, index)).collect::<Result<_>>()?;
    }
    Ok(())
}

fn by_machine<'a>(reader: &NumberReader<'a>, rows: &[Row<'a>], draft: &mut Draft) -> Result<()> {
    for &row in rows {
        for (index, job) in draft.jobs.iter_mut().enumerate() {
            job.times.push(reader.amount(row, index)?);
        }
    }
    Ok(())
}

/// Vallada, Ruiz and Minella.
fn dues_first<'a>(reader: &NumberReader<'a>, rows: &[Row<'a>], draft: &mut Draft) -> Result<()> {
    for (index, job) in draft.jobs.iter_mut().enumerate() {
        job.due = Some(reader.number(rows[0], index)?);
    }
    by_job(reader, &rows[1..], draft)
}

fn three_lines<'a>(reader: &NumberReader<'a>, rows: &[Row<'a>], draft: &mut Draft) -> Result<()> {
    let first = usize::from(count(rows[0].get(0)) == Some(1));
    for ((lines, job), number) in rows.chunks(3).zip(&mut draft.jobs).zip(first..) {
        if count(reader.take(lines[0], 0)) != Some(number) {
            return Err(at(lines[0], format!("expected the next job's number, {number}")));
        }
        job.due = Some(reader.number(lines[1], 0)?);
    }
    by_job(reader, &rows.chunks(3).map(|lines| lines[2]).collect::<Vec<_>>(), draft)
}

/// OR-Library and VRF. The machines count up from 0 or 1, level after level.
fn pairs<'a>(reader: &NumberReader<'a>, rows: &[Row<'a>], draft: &mut Draft) -> Result<()> {
    let machines = draft.machines.len();
    for (&row, job) in rows.iter().zip(&mut draft.jobs) {
        let pairs = 0..values(row).len() / 2;
        let machine = |pair: usize| count(reader.take(row, 2 * pair));
        let first = usize::from(machine(0) == Some(1));
        if let Some(pair) =
            pairs.clone().find(|&pair| machine(pair) != Some(first + pair % machines))
        {
            let route: Vec<_> = pairs.filter_map(machine).map(|it| it as i64).collect();
            let (number, expected) = (pair + 1, first + pair % machines);
            let cause = format!("pair {number} is not for machine {expected}");
            return Err(match is_route(&route) {
                true => at(
                    row,
                    format!(
                        "{cause}, as in a job shop; in a flow shop every job visits the machines in order"
                    ),
                ),
                false => at(
                    row,
                    format!("{cause}: in a flow shop every job visits the machines in order"),
                ),
            });
        }
        job.times = pairs.map(|pair| reader.amount(row, 2 * pair + 1)).collect::<Result<_>>()?;
    }
    Ok(())
}
