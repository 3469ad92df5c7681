//! The ways in which a matrix of times follows its size. A new one is a row in [`LAYOUTS`].

use std::ops::Range;

use rpfs_core::Size;

use super::extras::{self, Extra};
use super::head::{Head, LEAST_SEED};
use super::lines::{NumberReader, at_line, count_in, is_data, value_count};
use crate::base::{ReadError, Result, Rows};
use crate::cells::Row;
use crate::draft::{Draft, Fact};
use crate::values::is_route;
use crate::words::{Meaning, has};

struct Layout {
    name: &'static str,
    /// What the rows are, if a file of the same shape could have it the other way round.
    rows: Option<Rows>,
    /// The number of rows and the length of one, from the jobs, the operations of each, and that
    /// row's index.
    shape: fn(usize, usize, usize) -> (usize, usize),
    read: fn(&NumberReader, &[Row], &mut Draft) -> Result<()>,
}

/// Where several fit, the first is taken.
const LAYOUTS: [Layout; 5] = [
    Layout {
        name: "a row per job in pairs of machine and time",
        rows: None,
        shape: |jobs, width, _| (jobs, 2 * width),
        read: pairs,
    },
    Layout {
        name: "a row per job",
        rows: Some(Rows::Jobs),
        shape: |jobs, width, _| (jobs, width),
        read: by_job,
    },
    Layout {
        name: "a row per machine",
        rows: Some(Rows::Machines),
        shape: |jobs, width, _| (width, jobs),
        read: by_machine,
    },
    Layout {
        name: "a line of due dates and a row per job",
        rows: None,
        shape: |jobs, width, row| (jobs + 1, if row == 0 { jobs } else { width }),
        read: dues_first,
    },
    Layout {
        name: "three lines per job: its number, its due date and its times",
        rows: None,
        shape: |jobs, width, row| (3 * jobs, if row % 3 == 2 { width } else { 1 }),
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
    /// What follows the matrix, and the row after that.
    extras: Vec<Extra>,
    pub(super) end: usize,
}

/// The first layout after which the instance ends cleanly, or else one after which only lines of
/// another length remain.
pub(super) fn fit(rows: &[Row], head: &Head, asked: Option<Rows>) -> Result<Fit> {
    let mut first_loose = None;
    for mut fit in fits(rows, head, asked) {
        let (extras, end) = extras::find(rows, fit.rows.end, fit.size)?;
        (fit.extras, fit.end) = (extras, end);
        let is_apart = || rows[end].number > rows[end - 1].number + 1;
        let is_sound = |next: &Head| fits(rows, next, asked).next().is_some();
        let begins_next =
            || Head::at(rows, end).is_some_and(|it| it.is_certain && is_apart() || is_sound(&it));
        if rows.get(end).is_none_or(|&row| !is_data(row) || begins_next()) {
            return Ok(fit);
        }
        if value_count(rows[end]) != value_count(rows[fit.rows.end - 1]) {
            first_loose.get_or_insert(fit);
        }
    }
    match first_loose.filter(|_| head.is_certain || head.is_announced || head.is_keyed) {
        Some(fit) => Ok(fit),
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
        let shape = |row| (layout.shape)(jobs, machines * head.levels, row);
        let own = start..start + shape(0).0;
        let is_asked = layout.rows.zip(asked).is_none_or(|(own, asked)| own == asked);
        // Read the other way round, a plain matrix fits as well. So only the flag can swap its
        // size.
        let is_fixed =
            head.is_keyed || head.is_taillard || asked.is_none() && layout.rows.is_some();
        let has_length = |(index, &row)| value_count(row) == shape(index).1 && is_data(row);
        let is_allowed = is_asked && !(is_swapped && is_fixed);
        let is_fit = is_allowed && rows.get(own.clone())?.iter().enumerate().all(has_length);
        is_fit.then_some(Fit { layout, size, end: own.end, rows: own, is_swapped, extras: vec![] })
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

/// Why nothing fits, by the layout that comes nearest.
fn diagnosis(rows: &[Row], head: &Head, size: Size, asked: Option<Rows>) -> ReadError {
    let (jobs, width) = (size.jobs(), size.machines() * size.levels());
    let rest = &rows[after_captions(rows, head)..];
    let (body, after) = rest.split_at(rest.iter().take_while(|row| is_data(**row)).count());
    let length = body.first().map_or(0, |&row| value_count(row));
    let is_by_job = length == width || length != jobs && body.len() == jobs;
    let (count, expected, each) = match asked {
        _ if length == 2 * width && (length != jobs || body.len() > width) => (jobs, length, "job"),
        Some(Rows::Jobs) => (jobs, width, "job"),
        None if is_by_job => (jobs, width, "job"),
        _ => (width, jobs, "machine"),
    };
    let wanted = format!("expected {expected} numbers for a {each} of {size}");
    if let Some(&row) = body.iter().find(|&&row| value_count(row) != expected) {
        return at_line(row, format!("{wanted}, but found {}", value_count(row)));
    }
    if let Some(&row) = after.first().filter(|it| body.len() < count && it.len() == expected) {
        return at_line(row, format!("{wanted}, but found text"));
    }
    let cause =
        format!("the size {size} needs {count} rows, one per {each}, but {} follow", body.len());
    at_line(rows[head.rows.start], cause)
}

impl Fit {
    /// A square matrix fits both ways round, and is ambiguous unless something shows which.
    fn layout(&self, rows: &[Row], head: &Head, asked: Option<Rows>) -> Result<&'static Layout> {
        let (jobs, width) = (self.size.jobs(), self.size.machines() * self.size.levels());
        let is_open = jobs == width && jobs > 1 && asked.is_none() && self.layout.rows.is_some();
        if is_open && head.is_taillard {
            return Ok(&LAYOUTS[2]);
        }
        // The published files with setups all have a row per job.
        if is_open && !self.extras.iter().any(Extra::is_setups) {
            let cause =
                format!("the {jobs} x {jobs} matrix may have a row per job or a row per machine");
            return Err(at_line(rows[head.rows.start], cause).advise_rows());
        }
        Ok(self.layout)
    }

    /// Reads the matrix and the extras. `asked` is `--rows`.
    pub(super) fn read(
        &self,
        reader: &NumberReader,
        head: &Head,
        asked: Option<Rows>,
        draft: &mut Draft,
    ) -> Result<()> {
        let layout = self.layout(reader.rows, head, asked)?;
        (layout.read)(reader, &reader.rows[self.rows.clone()], draft)?;
        reader.ledger.describe(layout.name);
        reader.ledger.take(&reader.region(self.rows.clone()), format!("times, {}", layout.name));
        if self.is_swapped {
            reader.ledger.note("the size is taken to give the machines first");
        }
        let between = reader.rows[head.rows.end..self.rows.start].iter();
        for &row in between.filter(|row| count_in(row.get(0)) >= Some(LEAST_SEED)) {
            reader.set_aside(row, "a seed or a bound");
        }
        let (jobs, machines) = (self.size.jobs(), self.size.machines());
        let is_labelled = head.is_keyed || head.is_announced;
        let is_settled = asked.is_some() || !self.extras.is_empty();
        let is_clear = is_settled || is_labelled || self.size.levels() > 1;
        if jobs < machines && !is_clear && layout.rows == Some(Rows::Jobs) {
            let text = format!(
                "this is taken for {jobs} jobs on {machines} machines, but some files give the machines first; \
                 say which with --rows jobs|machines"
            );
            reader.ledger.warn(&reader.region(head.rows.clone()), text);
        }
        self.extras.iter().try_for_each(|extra| extra.read(reader, draft))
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
            let cause = format!("pair {number} is not for machine {expected}{kind} {rule}");
            return Err(at_line(row, cause));
        }
        job.times = pairs.map(|pair| reader.amount(row, 2 * pair + 1)).collect::<Result<_>>()?;
    }
    Ok(())
}
