//! The ways in which a matrix of times follows its size. A new one is a row in [`LAYOUTS`].

use std::ops::Range;

use rpfs_core::Size;

use super::extras;
use super::extras::Extra;
use super::head::{Head, LEAST_SEED};
use super::lines::{NumberReader, at_line, count_in, is_data, value_columns, value_count};
use crate::base::{ReadError, Result, Rows};
use crate::cells::Row;
use crate::draft::{Draft, Fact};
use crate::values::is_route;
use crate::words::{Meaning, has};

struct Layout {
    name: &'static str,
    /// What the rows are, if a file of the same shape could have it the other way round.
    rows: Option<Rows>,
    /// The number of rows, and the length of each, from the jobs and the operations of one.
    height: fn(usize, usize) -> usize,
    length: fn(usize, usize, usize) -> usize,
    read: fn(&NumberReader, &[Row], &mut Draft) -> Result<()>,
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
        let body = Body { fit, extras, end, ambiguity: None };
        let is_apart = || rows[end].number > rows[end - 1].number + 1;
        let is_sound = |next: &Head| fits(rows, next, asked).next().is_some();
        let begins_next =
            || Head::at(rows, end).is_some_and(|it| it.is_certain && is_apart() || is_sound(&it));
        match rest {
            None => return Ok(check_square(body, rows, head, asked)),
            Some(_) if begins_next() => return Ok(check_square(body, rows, head, asked)),
            Some(rest)
                if value_count(*rest) == value_columns(rows[body.fit.rows.end - 1]).len() => {}
            Some(_) => first_loose = first_loose.or(Some(body)),
        }
    }
    match first_loose.filter(|_| head.is_certain || head.is_announced || head.is_keyed) {
        Some(body) => Ok(check_square(body, rows, head, asked)),
        None => Err(diagnosis(rows, head, head.size(rows)?, asked)),
    }
}

/// Every layout whose rows have the right lengths, the most usual first.
fn fits(rows: &[Row], head: &Head, asked: Option<Rows>) -> impl Iterator<Item = Fit> {
    let start = after_captions(rows, head);
    // Single numbers, such as a seed, may come before the matrix.
    let singles = rows[start..].iter().take(3).take_while(|it| it.len() == 1 && is_data(**it));
    let starts = start..=start + if head.is_certain { singles.count() } else { 0 };
    let fit = move |is_swapped, start, layout: &'static Layout| {
        let (jobs, machines) =
            if is_swapped { (head.machines, head.jobs) } else { (head.jobs, head.machines) };
        let size = Size::new(jobs, machines, head.levels).ok()?;
        let width = machines * head.levels;
        let own = start..start + (layout.height)(jobs, width);
        let is_asked = layout.rows.zip(asked).is_none_or(|(own, asked)| own == asked);
        // Read the other way round, a plain matrix fits as well. So only the flag can swap its
        // size.
        let is_fixed =
            head.is_keyed || head.is_taillard || asked.is_none() && layout.rows.is_some();
        let has_length =
            |(index, &row)| value_count(row) == (layout.length)(jobs, width, index) && is_data(row);
        let is_allowed = is_asked && !(is_swapped && is_fixed);
        let is_fit = is_allowed && rows.get(own.clone())?.iter().enumerate().all(has_length);
        is_fit.then_some(Fit { layout, size, rows: own, is_swapped })
    };
    let ways = [false, true].map(|swap| starts.clone().map(move |it| (swap, it)));
    ways.into_iter()
        .flatten()
        .flat_map(move |way| LAYOUTS.iter().filter_map(move |it| fit(way.0, way.1, it)))
}

/// The row after the size and after any caption such as `processing times :`.
fn after_captions(rows: &[Row], head: &Head) -> usize {
    let says_so = |row: &Row| {
        row.get(0).starts_with(['+', '-']) || row.cells().any(|it| has(it, Meaning::Time))
    };
    let is_caption = |row: &&Row| !is_data(**row) && row.len() <= 6 && says_so(row);
    head.rows.end + rows[head.rows.end..].iter().take(2).take_while(is_caption).count()
}

/// A square matrix fits both ways round, and is ambiguous unless something shows which.
fn check_square(mut body: Body, rows: &[Row], head: &Head, asked: Option<Rows>) -> Body {
    let (jobs, width) = (body.fit.size.jobs(), body.fit.size.machines() * body.fit.size.levels());
    let is_square = jobs == width && jobs > 1;
    if !is_square || asked.is_some() || body.fit.layout.rows.is_none() {
        return body;
    }
    if head.is_taillard {
        body.fit.layout = &LAYOUTS[2];
    } else if !body.extras.iter().any(Extra::is_setups) {
        // The published files with setups all have a row per job.
        let cause =
            format!("the {jobs} x {jobs} matrix may have a row per job or a row per machine");
        body.ambiguity = Some(at_line(rows[head.rows.start], cause).advise_rows());
    }
    body
}

/// Why nothing fits, by the layout that comes nearest.
fn diagnosis(rows: &[Row], head: &Head, size: Size, asked: Option<Rows>) -> ReadError {
    let (jobs, width) = (size.jobs(), size.machines() * size.levels());
    let body: Vec<_> =
        rows[after_captions(rows, head)..].iter().take_while(|row| is_data(**row)).collect();
    let length = body.first().map_or(0, |row| value_count(**row));
    let is_by_job = length == width || length != jobs && body.len() == jobs;
    let (count, expected, each) = match asked {
        _ if length == 2 * width && (length != jobs || body.len() > width) => (jobs, length, "job"),
        Some(Rows::Jobs) => (jobs, width, "job"),
        None if is_by_job => (jobs, width, "job"),
        _ => (width, jobs, "machine"),
    };
    let after = rows.get(after_captions(rows, head) + body.len());
    let text = after
        .filter(|it| body.len() < count && it.len() == expected)
        .map(|&it| (it, "text".into()));
    let other = body.iter().find(|row| value_count(***row) != expected);
    if let Some((row, found)) = other.map(|&&row| (row, value_count(row).to_string())).or(text) {
        return at_line(
            row,
            format!("expected {expected} numbers for a {each} of {size}, but found {found}"),
        );
    }
    let cause =
        format!("the size {size} needs {count} rows, one per {each}, but {} follow", body.len());
    at_line(rows[head.rows.start], cause)
}

impl Fit {
    /// `is_settled` if the flag or an extra shows which way round the size is.
    pub(super) fn read(
        &self,
        reader: &NumberReader,
        head: &Head,
        is_settled: bool,
        draft: &mut Draft,
    ) -> Result<()> {
        (self.layout.read)(reader, &reader.rows[self.rows.clone()], draft)?;
        reader.ledger.describe(self.layout.name);
        reader
            .ledger
            .take(&reader.region(self.rows.clone()), format!("times, {}", self.layout.name));
        if self.is_swapped {
            reader.ledger.note("the size is taken to give the machines first");
        }
        let between = reader.rows[head.rows.end..self.rows.start].iter();
        for &row in between.filter(|row| count_in(row.get(0)) >= Some(LEAST_SEED)) {
            reader.set_aside(row, "a seed or a bound");
        }
        let (jobs, machines) = (self.size.jobs(), self.size.machines());
        let is_labelled = head.is_keyed || head.is_announced;
        let is_clear = is_settled || is_labelled || self.size.levels() > 1;
        if jobs < machines && !is_clear && self.layout.rows == Some(Rows::Jobs) {
            let text = format!(
                "this is taken for {jobs} jobs on {machines} machines, but some files give the machines first; \
                 say which with --rows jobs|machines"
            );
            reader.ledger.warn(&reader.region(head.rows.clone()), text);
        }
        Ok(())
    }
}

fn by_job(reader: &NumberReader, rows: &[Row], draft: &mut Draft) -> Result<()> {
    for (&row, job) in rows.iter().zip(&mut draft.jobs) {
        job.times =
            (0..value_count(row)).map(|index| reader.amount(row, index)).collect::<Result<_>>()?;
    }
    Ok(())
}

fn by_machine(reader: &NumberReader, rows: &[Row], draft: &mut Draft) -> Result<()> {
    for &row in rows {
        for (index, job) in draft.jobs.iter_mut().enumerate() {
            job.times.push(reader.amount(row, index)?);
        }
    }
    Ok(())
}

/// Vallada, Ruiz and Minella.
fn dues_first(reader: &NumberReader, rows: &[Row], draft: &mut Draft) -> Result<()> {
    for (index, job) in draft.jobs.iter_mut().enumerate() {
        job.set(Fact::DUE, reader.number(rows[0], index)?);
    }
    by_job(reader, &rows[1..], draft)
}

fn three_lines(reader: &NumberReader, rows: &[Row], draft: &mut Draft) -> Result<()> {
    let first = usize::from(count_in(rows[0].get(0)) == Some(1));
    for ((lines, job), number) in rows.chunks(3).zip(&mut draft.jobs).zip(first..) {
        if count_in(reader.take(lines[0], 0)) != Some(number) {
            return Err(at_line(lines[0], format!("expected the next job's number, {number}")));
        }
        job.set(Fact::DUE, reader.number(lines[1], 0)?);
    }
    by_job(reader, &rows.chunks(3).map(|lines| lines[2]).collect::<Vec<_>>(), draft)
}

/// OR-Library and VRF. The machines count up from 0 or 1, level after level.
fn pairs(reader: &NumberReader, rows: &[Row], draft: &mut Draft) -> Result<()> {
    let machines = draft.machines.len();
    for (&row, job) in rows.iter().zip(&mut draft.jobs) {
        let pairs = 0..value_count(row) / 2;
        let machine = |pair: usize| count_in(reader.take(row, 2 * pair));
        let first = usize::from(machine(0) == Some(1));
        let is_wrong = |&pair: &usize| machine(pair) != Some(first + pair % machines);
        if let Some(pair) = pairs.clone().find(is_wrong) {
            let route: Vec<_> = pairs.filter_map(machine).map(|it| it as i64).collect();
            let (number, expected) = (pair + 1, first + pair % machines);
            let kind = if is_route(&route) { ", as in a job shop;" } else { ":" };
            let rule = "in a flow shop every job visits the machines in order";
            return Err(at_line(
                row,
                format!("pair {number} is not for machine {expected}{kind} {rule}"),
            ));
        }
        job.times = pairs.map(|pair| reader.amount(row, 2 * pair + 1)).collect::<Result<_>>()?;
    }
    Ok(())
}

/// What follows a size.
pub(super) struct Body {
    pub(super) fit: Fit,
    pub(super) extras: Vec<Extra>,
    pub(super) end: usize,
    /// Why it cannot be read although it fits.
    pub(super) ambiguity: Option<ReadError>,
}
