//! A text as a table of jobs, and then any tables under a line that says `transport` or `setups`.

use rpfs_core::limits;

use super::from_grid;
use crate::delimited::{Cutter, SLACK, first_lines};
use crate::draft::Draft;
use crate::error::{ReadError, Result};
use crate::grid::Grid;
use crate::number::is_number;
use crate::table::{self, Heading};
use crate::{ReadOptions, benchmark};

/// From this size on, a text's first lines are checked against the limits before all are cut.
const LARGE_TEXT: usize = 8 << 20;

/// All that an empty row has in it.
const FILLERS: [char; 5] = [',', ';', '\t', ' ', '\n'];

/// The line over a further table.
struct Title<'a> {
    heading: Heading<'a>,
    /// Where it starts in the text.
    offset: usize,
    /// From 1.
    line: usize,
}

pub(super) fn read(content: &str, options: &ReadOptions) -> Result<Draft> {
    let (titles, rows) = find_titles(content);
    let start = |index: usize| titles.get(index).map_or(content.len(), |title| title.offset);
    let mut draft = from_grid(&cut_jobs(&content[..start(0)], rows, options)?, options)?;
    for (index, &Title { heading, offset, line }) in titles.iter().enumerate() {
        let (_, text) = content[offset..start(index + 1)].split_once('\n').unwrap_or_default();
        heading.read(&mut draft, &cut(text, line)?, &format!("line {line}"), options)?;
    }
    Ok(draft)
}

pub(super) fn cut(text: &str, lines_before: usize) -> Result<Grid> {
    let cutter = Cutter::detect(text);
    cutter.check_width(text)?;
    cutter.cut(text, lines_before)
}

/// Also gives the rows that are filled before the first title.
fn find_titles(content: &str) -> (Vec<Title<'_>>, usize) {
    let (mut titles, mut offset, mut rows) = (Vec::new(), 0, 0);
    let (mut follows_gap, mut follows_title) = (false, false);
    for (text, line) in content.split_inclusive('\n').zip(1..) {
        let is_data = ends_in_a_number(text);
        let is_blank = !is_data && text.trim_start_matches(FILLERS).is_empty();
        if is_data {
            follows_title = false;
            rows += usize::from(titles.is_empty());
        } else if !is_blank {
            let is_known = |machine| is_machine_of(content, offset, machine);
            let heading = title(text, follows_gap && !follows_title)
                .filter(|heading| rows > 1 && heading.machine.is_none_or(is_known));
            titles.extend(heading.map(|heading| Title { heading, offset, line }));
            follows_title = heading.is_some();
            rows += usize::from(titles.is_empty());
        }
        follows_gap = is_blank;
        offset += text.len();
    }
    (titles, rows)
}

/// The quick way past nearly every row, of which there may be millions.
#[inline]
fn ends_in_a_number(line: &str) -> bool {
    let mut bytes = line.bytes().rev().skip(1);
    bytes.next().is_some_and(|last| last.is_ascii_digit())
        && matches!(bytes.find(|it| !it.is_ascii_digit()), Some(b',' | b';' | b'\t' | b' ' | b'.'))
}

/// Whether the line at `offset` may be over `machine`'s table. `Setups not included` is a remark.
fn is_machine_of(content: &str, offset: usize, machine: &str) -> bool {
    let jobs = &content[..content.floor_char_boundary(offset.min(1 << 16))];
    let has_numbers = |line: &str| line.contains(char::is_numeric);
    jobs.to_lowercase().contains(&machine.to_lowercase())
        && first_lines(&content[offset..], 4).lines().skip(1).any(has_numbers)
}

/// The kind of table that a line announces, in any cell and perhaps with a remark beside it.
fn title(line: &str, may_have_remark: bool) -> Option<Heading<'_>> {
    let mut cells = line.split([',', ';', '\t']).map(str::trim).filter(|cell| !cell.is_empty());
    let (first, remark) = (cells.next()?, cells.next());
    let is_data = |cell: &str| cell.rsplit(' ').next().is_some_and(is_number);
    let is_alone =
        remark.is_none_or(|it| may_have_remark && !is_data(it) && cells.next().is_none());
    if is_alone && first.len() < 100 && !is_data(first) { Heading::of(first) } else { None }
}

fn cut_jobs(text: &str, rows: usize, options: &ReadOptions) -> Result<Grid> {
    let limit = limits::OPERATIONS;
    if rows > limit + SLACK {
        return Err(ReadError::new(format!("{rows} rows is past the limit of {limit} operations")));
    }
    let sample = first_lines(text, 100);
    let is_plain = benchmark::is_plain(&sample[..sample.floor_char_boundary(1 << 16)]);
    let cutter = if is_plain { Cutter::Words } else { Cutter::detect(text) };
    cutter.check_width(text)?;
    if text.len() > LARGE_TEXT {
        let sample = if sample.len() < 1 << 20 { sample } else { first_lines(text, 4) };
        let sample = cutter.cut(sample, 0)?;
        benchmark::check_declared_size(&sample)?;
        table::check_size(&sample, text, rows, options)?;
    }
    cutter.cut(text, 0)
}
