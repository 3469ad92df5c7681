//! The field's benchmark files: a size and a matrix, with titles before and notes after.
//!
//! A file lists one instance or several. Each has a [`head`] with its size, a matrix in one of the
//! [`layouts`], and perhaps [`extras`] such as setups. Finding them needs only the lengths of the
//! lines, and only the instance that is picked has its numbers read.

mod extras;
mod head;
mod layouts;

use std::ops::Range;
use std::rc::Rc;

use extras::Extra;
use head::Head;
pub(crate) use head::{Likelihood, signs};
use layouts::Fit;

use crate::base::choice::{choice_note, pick};
use crate::base::error::{ReadError, Result};
use crate::cells::{Grid, Row, Sheet};
use crate::detect::blocks::set_comment_aside;
use crate::ledger::{Ledger, Region, is_prose};
use crate::tables::{Draft, DraftJob, numbered_machines};
use crate::values::number::{Numbers, is_number, quick};
use crate::words::{Meaning, has, look_up};
use crate::{ReadOptions, Rows};

/// The first instance begins within so many rows.
pub(crate) const HEAD_ROWS: usize = 200;

/// The sizes of Taillard's sets, in the order that numbers his instances from ta001 to ta120.
const TAILLARD: [(usize, usize); 12] = [
    (20, 5),
    (20, 10),
    (20, 20),
    (50, 5),
    (50, 10),
    (50, 20),
    (100, 5),
    (100, 10),
    (100, 20),
    (200, 10),
    (200, 20),
    (500, 20),
];

/// The instances of a file.
#[derive(Clone)]
pub(crate) struct BenchmarkFile<'a> {
    /// Without the comments.
    rows: Rc<Vec<Row<'a>>>,
    entries: Rc<Vec<Entry>>,
}

/// One instance. Its ranges are of the listing's rows.
struct Entry {
    /// Its first title.
    start: usize,
    head: Head,
    body: Result<Body>,
}

struct Body {
    fit: Fit,
    extras: Vec<Extra>,
    end: usize,
    /// Why it cannot be read although it fits.
    doubt: Option<ReadError>,
}

impl<'a> BenchmarkFile<'a> {
    /// `None` if the grid is not a benchmark file. `asked` is `--rows`.
    pub(crate) fn find(grid: &'a Grid, asked: Option<Rows>) -> Option<Self> {
        let lines = || grid.rows().filter(|row| !row.is_comment());
        let first = head::first(&lines().take(HEAD_ROWS + 10).collect::<Vec<_>>())?;
        let rows: Vec<_> = lines().collect();
        let (mut entries, mut at, mut start) = (Vec::new(), first, 0);
        while at < rows.len() {
            let Some(head) = Head::at(&rows, at) else {
                start = if is_data(rows[at]) { at + 1 } else { start };
                at += 1;
                continue;
            };
            let body = layouts::fit(&rows, &head, asked);
            let is_apart = at == 0
                || !entries.is_empty() && (start < at || rows[at].number > rows[at - 1].number + 1);
            let is_plain = head.is_certain && (is_apart || body.is_ok());
            let may_be_data = at > 0 && entries.is_empty() && head::is_under_labels(&rows, at);
            if !(head.is_announced || is_plain || body.is_ok() && !may_be_data) {
                // Without a first instance, this is some table.
                entries.first()?;
                (at, start) = (at + 1, at + 1);
                continue;
            }
            let data_end =
                || (head.rows.end..rows.len()).find(|&it| !is_data(rows[it])).unwrap_or(rows.len());
            at = body.as_ref().map_or_else(|_| data_end(), |body| body.end);
            entries.push(Entry { start: std::mem::replace(&mut start, at), head, body });
        }
        (!entries.is_empty()).then(|| Self { rows: rows.into(), entries: entries.into() })
    }

    /// Refuses a size that is past a limit, if that is the only instance.
    pub(crate) fn check_size(&self) -> Result<()> {
        match &self.entries[..] {
            [only] => only.head.size(&self.rows).map(drop),
            _ => Ok(()),
        }
    }

    /// Reads the instance that `--instance` picks, which may call an only one by the file's `stem`.
    pub(crate) fn read(
        &self,
        sheet: &Sheet,
        stem: &str,
        options: &ReadOptions,
        ledger: &mut Ledger,
    ) -> Result<Draft> {
        let own_names: Vec<_> = (0..self.entries.len()).map(|index| self.name(index)).collect();
        let fallback =
            |number: usize| if own_names.len() == 1 { stem.into() } else { number.to_string() };
        let names: Vec<_> = own_names
            .iter()
            .zip(1..)
            .map(|(name, number)| name.clone().unwrap_or_else(|| fallback(number)))
            .collect();
        // In a workbook, the flag has picked the sheet.
        let asked = pick(options.instance.as_deref().filter(|_| sheet.name.is_empty()), &names)?;
        let index = asked.unwrap_or(0);
        let Entry { head, body, .. } = &self.entries[index];
        let Body { fit, extras, end, doubt } = body.as_ref().map_err(Clone::clone)?;
        doubt.clone().map_or(Ok(()), Err)?;

        let reader =
            NumberReader { sheet, rows: &self.rows, numbers: Numbers::new(sheet, options.decimal) };
        let mut draft = Draft {
            name: own_names[index].clone(),
            jobs: (0..fit.size.jobs()).map(DraftJob::numbered).collect(),
            machines: numbered_machines(fit.size.machines()),
            unit: options.unit,
            ..Draft::default()
        };
        let own = self.rows_of(index);
        ledger.open(&reader.region(head.rows.start..*end), "a benchmark instance".into());
        head.report(&reader, ledger);
        fit.read(&reader, head, options.rows.is_some() || !extras.is_empty(), &mut draft, ledger)?;
        extras.iter().try_for_each(|extra| extra.read(&reader, &mut draft, ledger))?;
        ledger.note(choice_note("instance", index, &names, asked.is_some()).unwrap_or_default());

        report_text(&reader, own.clone(), ledger);
        ledger.close();
        for others in
            [0..own.start, own.end..self.rows.len()].into_iter().filter(|it| !it.is_empty())
        {
            ledger.set_aside(reader.region(others), "other instances");
        }
        sheet
            .grid
            .rows()
            .filter(|row| row.is_comment())
            .for_each(|row| set_comment_aside(sheet, row, ledger));
        Ok(draft)
    }

    /// With its titles and notes.
    fn rows_of(&self, index: usize) -> Range<usize> {
        self.entries[index].start
            ..self.entries.get(index + 1).map_or(self.rows.len(), |next| next.start)
    }

    /// From a line such as `instance car1`, or from its place in one of Taillard's sets.
    fn name(&self, index: usize) -> Option<String> {
        let Entry { start, head, .. } = &self.entries[index];
        let titles = &self.rows[*start..head.rows.start];
        let is_name = |row: &&Row| {
            let is_plain = head.is_announced && row.get(0).eq_ignore_ascii_case("instance");
            let is_worded = look_up(row.get(0)).means(Meaning::Instance) && !is_number(row.get(1));
            row.len() == 2 && (is_plain || is_worded && !head.is_announced)
        };
        let set = TAILLARD.iter().position(|&size| size == (head.jobs, head.machines));
        let set = set.filter(|_| head.is_taillard && self.entries.len() == 10);
        let name = titles.iter().rfind(is_name).map(|row| row.get(1));
        set.map(|set| format!("ta{:03}", set * 10 + index + 1)).or(name.map(String::from))
    }
}

/// Titles, captions and notes. Other numbers are left to the audit.
fn report_text(reader: &NumberReader, rows: Range<usize>, ledger: &mut Ledger) {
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
            ledger.set_aside(Region::row(reader.sheet, row), "a note on results");
        } else if is_prose(row.filled()) {
            ledger.set_aside(Region::row(reader.sheet, row), "a title or a note");
        }
    }
}

/// Whether a row is of numbers, though one of them may be faulty.
#[inline]
fn is_data(row: Row) -> bool {
    let values = values(row);
    let (first, last) = (row.get(values.start), row.get(row.len() - 1));
    let is_long =
        || values.len() > 3 && 4 * row.cells().filter(|it| is_number(it)).count() >= 3 * row.len();
    is_number(first) && (is_number(last) || is_long())
}

/// A row's columns without a key such as `row1=`.
#[inline]
fn values(row: Row) -> Range<usize> {
    let key = row.get(0).strip_suffix('=');
    usize::from(key.is_some_and(|it| it.ends_with(|it: char| it.is_ascii_digit()) && row.len() > 1))
        ..row.len()
}

fn at(row: Row, cause: impl ToString) -> ReadError {
    ReadError::at(format!("line {}", row.number), cause)
}

/// Takes the numbers of the instance that was picked.
struct NumberReader<'a> {
    sheet: &'a Sheet,
    rows: &'a [Row<'a>],
    numbers: Numbers<'a>,
}

impl<'a> NumberReader<'a> {
    /// The text of a row's number, from 0.
    #[inline]
    fn take(&self, row: Row<'a>, index: usize) -> &'a str {
        self.sheet.take(row, values(row).start + index)
    }

    fn number(&self, row: Row<'a>, index: usize) -> Result<i64> {
        self.numbers.read(self.take(row, index)).map_err(|fault| place(fault, row, index))
    }

    #[inline]
    fn amount(&self, row: Row<'a>, index: usize) -> Result<i64> {
        let text = self.take(row, index);
        let slowly = || self.numbers.read_amount(text).map_err(|fault| place(fault, row, index));
        quick(text).map_or_else(slowly, Ok)
    }

    /// There is at least one row.
    fn region(&self, rows: Range<usize>) -> Region<'a> {
        let rows = &self.rows[rows];
        let (first, last) = (rows[0].number as usize, rows[rows.len() - 1].number as usize);
        let width = rows.iter().map(|row| row.len()).max().unwrap_or(1);
        let name = if first == last {
            format!("line {first}")
        } else {
            format!("lines {first} to {last}")
        };
        Region { sheet: self.sheet, area: self.sheet.area(first..=last, 1..=width), name }
    }
}

fn place(fault: ReadError, row: Row, index: usize) -> ReadError {
    fault.within(format!("line {}, number {}", row.number, index + 1))
}
