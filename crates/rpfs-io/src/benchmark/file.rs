//! The instances of a benchmark file, and reading the one that is picked.

use std::ops::Range;

use super::head::{Head, is_under_labels};
use super::layouts::Fit;
use super::lines::{HEAD_ROWS, NumberReader, is_data};
use super::{head, layouts};
use crate::base::{ReadOptions, Result, Rows, choice_note, first_lines, pick};
use crate::cells::{Grid, Numbers, Row, Split, Splitter};
use crate::detect::View;
use crate::draft::{Draft, DraftJob};
use crate::values::{is_number, is_prose};
use crate::words::{Meaning, has, look_up};

/// The jobs and the machines of Taillard's sets, in the order of his instances ta001 to ta120.
const TAILLARD: [(usize, &[usize]); 5] =
    [(20, &[5, 10, 20]), (50, &[5, 10, 20]), (100, &[5, 10, 20]), (200, &[10, 20]), (500, &[20])];

/// The instances of a file.
pub(crate) struct BenchmarkFile<'a> {
    /// Without the comments.
    rows: Vec<Row<'a>>,
    entries: Vec<Entry>,
}

/// One instance. Its ranges are of the file's rows.
struct Entry {
    /// Its first title.
    start: usize,
    head: Head,
    body: Result<Fit>,
}

impl<'a> BenchmarkFile<'a> {
    /// `None` if the grid is not a benchmark file. `asked` is `--rows`.
    pub(crate) fn find(grid: &'a Grid, asked: Option<Rows>) -> Option<Self> {
        let lines = || grid.rows().filter(|row| !row.is_comment());
        let first = head::first(&lines().take(HEAD_ROWS + 10).collect::<Vec<_>>())?;
        let rows: Vec<_> = lines().collect();
        let (mut entries, mut at, mut start) = (Vec::new(), first.rows.start, 0);
        while at < rows.len() {
            let Some(head) = Head::at(&rows, at) else {
                start = if is_data(rows[at]) { at + 1 } else { start };
                at += 1;
                continue;
            };
            let body = layouts::fit(&rows, &head, asked);
            let follows_gap = || start < at || rows[at].number > rows[at - 1].number + 1;
            let is_apart = at == 0 || !entries.is_empty() && follows_gap();
            let is_plain = head.is_certain && (is_apart || body.is_ok());
            let may_be_data = at > 0 && entries.is_empty() && is_under_labels(&rows, at);
            let is_instance = head.is_announced || is_plain;
            if !is_instance && (body.is_err() || may_be_data) {
                // If this is not even the first instance, the file is an ordinary table.
                entries.first()?;
                (at, start) = (at + 1, at + 1);
                continue;
            }
            let data_end =
                || (head.rows.end..rows.len()).find(|&it| !is_data(rows[it])).unwrap_or(rows.len());
            at = body.as_ref().map_or_else(|_| data_end(), |body| body.end);
            entries.push(Entry { start: std::mem::replace(&mut start, at), head, body });
        }
        (!entries.is_empty()).then_some(Self { rows, entries })
    }

    /// Refuses a size that is past a limit, if that is the only instance.
    pub(crate) fn check_size(&self) -> Result<()> {
        match &self.entries[..] {
            [only] => only.head.size(&self.rows).map(drop),
            _ => Ok(()),
        }
    }

    /// Reads the instance that `--instance` picks, which may call an only one by the file's `stem`.
    pub(crate) fn read(&self, view: &View, stem: &str, options: &ReadOptions) -> Result<Draft> {
        let (sheet, ledger, count) = (view.sheet, view.ledger, self.entries.len());
        let unnamed = |index: usize| if count == 1 { stem.into() } else { (index + 1).to_string() };
        let names: Vec<_> =
            (0..count).map(|it| self.name(it).unwrap_or_else(|| unnamed(it))).collect();
        // In a workbook, the flag has picked the sheet.
        let asked = pick(options.instance.as_deref().filter(|_| sheet.name.is_empty()), &names)?;
        let index = asked.unwrap_or(0);
        let Entry { start, head, body } = &self.entries[index];
        let fit = body.as_ref().map_err(Clone::clone)?;

        let numbers = Numbers::new(sheet, options.decimal);
        let reader = NumberReader { sheet, ledger, rows: &self.rows, numbers };
        let mut draft = Draft {
            name: self.name(index),
            jobs: (0..fit.size.jobs()).map(DraftJob::numbered).collect(),
            machines: (1..=fit.size.machines()).map(|it| format!("M{it}")).collect(),
            unit: options.unit,
            ..Draft::default()
        };
        // With its titles and notes.
        let own = *start..self.entries.get(index + 1).map_or(self.rows.len(), |next| next.start);
        ledger.open(&reader.region(head.rows.start..fit.end), "a benchmark instance");
        head.report(&reader);
        fit.read(&reader, head, options.rows, &mut draft)?;
        ledger.note(choice_note("instance", index, &names, asked.is_some()));

        report_text(&reader, own.clone());
        ledger.close();
        let others =
            [0..own.start, own.end..self.rows.len()].into_iter().filter(|it| !it.is_empty());
        others.for_each(|rows| ledger.set_aside(reader.region(rows), "other instances"));
        let comments = sheet.grid.rows().filter(|row| row.is_comment());
        comments.for_each(|row| ledger.set_comment_aside(sheet, row));
        Ok(draft)
    }

    /// From a line such as `instance car1`, or from its place in one of Taillard's sets.
    fn name(&self, index: usize) -> Option<String> {
        let Entry { start, head, .. } = &self.entries[index];
        let titles = &self.rows[*start..head.rows.start];
        let is_name = |row: &&Row| {
            let is_plain = row.get(0).eq_ignore_ascii_case("instance");
            let is_worded = look_up(row.get(0)).means(Meaning::Instance) && !is_number(row.get(1));
            row.len() == 2 && if head.is_announced { is_plain } else { is_worded }
        };
        let mut sizes =
            TAILLARD.iter().flat_map(|&(jobs, all)| all.iter().map(move |&it| (jobs, it)));
        let set = sizes.position(|size| size == (head.jobs, head.machines));
        let set = set.filter(|_| head.is_taillard && self.entries.len() == 10);
        let name = titles.iter().rfind(is_name).map(|row| row.get(1));
        set.map(|set| format!("ta{:03}", set * 10 + index + 1)).or(name.map(String::from))
    }
}

/// Titles, captions and notes. Other numbers are left to the audit.
fn report_text(reader: &NumberReader, rows: Range<usize>) {
    let mut is_in_results = false;
    for &row in &reader.rows[rows] {
        if (0..row.len()).any(|column| reader.sheet.is_accounted_for(row, column)) {
            is_in_results = false;
            continue;
        }
        if !is_number(row.get(0)) {
            is_in_results = row.cells().take(4).any(|cell| has(cell, Meaning::Result));
        }
        if is_in_results {
            reader.set_aside(row, "a note on results");
        } else if is_prose(row.filled()) {
            reader.set_aside(row, "a title or a note");
        }
    }
}

/// Splits a text at its spaces if it is a benchmark file, and else as a table.
pub(crate) fn split_text(text: &str, split: Split) -> Result<Grid> {
    let start = Splitter::Assignments.split_lines(first_lines(text, HEAD_ROWS, 1 << 16), 0)?;
    let rows: Vec<_> = start.rows().filter(|row| !row.is_comment()).collect();
    let head = head::first(&rows);
    let is_size = |row: Row| row.len() <= 3 && row.cells().all(|it| it.parse::<u32>().is_ok());
    if start.rows().next().is_some_and(is_size) || head.as_ref().is_some_and(|it| it.is_announced) {
        return split(Splitter::Words);
    }
    let may_be = |it: Head| it.is_certain || it.is_keyed || !is_under_labels(&rows, it.rows.start);
    if head.is_some_and(may_be) {
        let grid = split(Splitter::Assignments)?;
        if BenchmarkFile::find(&grid, None).is_some() {
            return Ok(grid);
        }
    }
    split(Splitter::detect(text))
}
