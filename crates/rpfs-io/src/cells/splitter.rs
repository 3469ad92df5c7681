//! From text to a grid: finding the separator, and cutting along it.

use std::cmp::Reverse;
use std::ops::Range;

use rpfs_core::limits;

use super::{Grid, Origin, Row};
use crate::base::{Quoted, ReadError, Result, first_lines, too_many_cells, trim};
use crate::values::{DateText, hour_ranges, is_clock, is_number, span};

/// The part of a text that the choice of separator looks at.
const SAMPLE_LINES: usize = 200;
const SAMPLE_BYTES: usize = 1 << 18;
/// How many lines or cells beyond the limits are allowed for titles, headers and remarks.
pub(crate) const SLACK: usize = 1000;

/// The way to cut a text's lines.
#[derive(Clone, Debug)]
pub(crate) enum Splitter {
    Separator(u8),
    /// Ranges of characters.
    Columns(Vec<Range<usize>>),
    Words,
    /// Words, and the parts of a line such as `row1=4,2,7`.
    Assignments,
}

impl Splitter {
    /// The splitter under which the first lines look most like a table.
    pub(crate) fn detect(text: &str) -> Self {
        if let [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator, b'\n', ..] = text.as_bytes()
            && separator.is_ascii()
        {
            return Self::Separator(*separator);
        }
        let sample = first_lines(text, SAMPLE_LINES, SAMPLE_BYTES);
        let separators =
            [b'\t', b';', b',', b'|'].into_iter().filter(|it| sample.as_bytes().contains(it));
        let candidates = separators.map(Self::Separator).chain(aligned(text)).chain([Self::Words]);
        // A quote that is not closed says nothing against a separator, and the sample may end in
        // one.
        let cut = |splitter: &Self| match *splitter {
            Self::Separator(separator) => with_quotes(sample, separator, 0, false),
            _ => splitter.split_lines(sample, 0),
        };
        let best = candidates
            .min_by_key(|it| Reverse(cut(it).map_or((false, 0), |grid| table_score(&grid))));
        best.unwrap_or(Self::Words)
    }

    /// Cuts `text`, which has `lines_before` lines before it in its file.
    pub(crate) fn split_lines(&self, text: &str, lines_before: usize) -> Result<Grid> {
        type PushLine<'a> = &'a dyn Fn(&mut Grid, &str) -> Result<()>;
        let (origin, push_line): (_, PushLine) = match self {
            Self::Separator(it) if text.contains('"') => {
                return with_quotes(text, *it, lines_before, true);
            }
            Self::Separator(it) => return without_quotes(text, *it, lines_before),
            Self::Columns(all) => (Origin::Aligned, &|grid, line| push_columns(grid, line, all)),
            Self::Words => (Origin::Words, &push_words),
            Self::Assignments => (Origin::Words, &push_assignment),
        };
        let mut grid = Grid::new(origin);
        for (line, number) in text.lines().zip(lines_before + 1..) {
            push_line(&mut grid, line)?;
            grid.end_row(number);
        }
        Ok(grid)
    }

    /// Refuses a line that no instance within the limits could need, before it is cut.
    pub(crate) fn check_width(&self, text: &str) -> Result<()> {
        let widest = limits::MACHINES * limits::LEVELS + SLACK;
        let is_cut = |pair: &[u8]| match self {
            Self::Separator(separator) => pair[0] == *separator,
            _ => pair[0].is_ascii_whitespace() && !pair[1].is_ascii_whitespace(),
        };
        let cuts = |line: &str| {
            line.as_bytes().windows(2).filter(|pair| is_cut(pair)).nth(widest).is_some()
        };
        let is_too_wide = lines(text).any(|line| line.len() > widest && cuts(line));
        if is_too_wide { Err(too_many_cells()) } else { Ok(()) }
    }
}

/// Each line that has an end, with that end.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> {
    let ends = memchr::memchr_iter(b'\n', text.as_bytes());
    ends.scan(0, |start, end| Some(&text[std::mem::replace(start, end + 1)..=end]))
}

fn push_columns(grid: &mut Grid, line: &str, columns: &[Range<usize>]) -> Result<()> {
    if is_text_line(line) {
        return grid.push(trim(line));
    }
    let characters: Vec<_> = line.chars().collect();
    let cell = |it: &Range<usize>| String::from_iter(characters.iter().take(it.end).skip(it.start));
    columns.iter().try_for_each(|column| grid.push(trim(&cell(column))))
}

fn push_assignment(grid: &mut Grid, line: &str) -> Result<()> {
    let Some((key, values)) = line.split_once('=') else { return push_words(grid, line) };
    grid.push(&format!("{}=", trim(key)))?;
    values.split([',', ';']).try_for_each(|it| push_words(grid, it))
}

fn push_words(grid: &mut Grid, line: &str) -> Result<()> {
    if memchr::memchr2(b'"', b':', line.as_bytes()).is_none() {
        let mut words = line.split_ascii_whitespace().map(trim).filter(|word| !word.is_empty());
        return words.try_for_each(|word| grid.push(word));
    }
    let mut quoted = false;
    let words = line.split(|it: char| {
        quoted ^= it == '"';
        !quoted && (it == ' ' || it == '\t')
    });
    let mut words = words.map(trim).filter(|word| !word.is_empty()).peekable();
    while let Some(word) = words.next() {
        // A date and its time of day are one cell.
        let is_its_time =
            |it: &&str| word.len() > 5 && it.contains(':') && DateText::of(word).is_some();
        match words.next_if(is_its_time) {
            Some(time) => grid.push(&format!("{word} {time}"))?,
            None => grid.push(unquote(word))?,
        }
    }
    Ok(())
}

fn unquote(word: &str) -> &str {
    word.strip_prefix('"').and_then(|word| word.strip_suffix('"')).map_or(word, trim)
}

/// With no quote there is nothing to parse, and each separator ends a cell.
fn without_quotes(text: &str, separator: u8, lines_before: usize) -> Result<Grid> {
    let mut grid = Grid::new(Origin::Separated(separator));
    let (mut start, mut number) = (0, lines_before + 1);
    for (end, byte) in text.bytes().enumerate() {
        if byte == separator || byte == b'\n' {
            grid.push(trim(&text[start..end]))?;
            start = end + 1;
            if byte == b'\n' {
                grid.end_row(number);
                number += 1;
            }
        }
    }
    grid.push(trim(&text[start..]))?;
    grid.end_row(number);
    Ok(grid)
}

/// Cuts `text` as CSV. A quote that is not closed is an error if `is_strict`, and else a character.
fn with_quotes(text: &str, separator: u8, lines_before: usize, is_strict: bool) -> Result<Grid> {
    let mut grid = Grid::new(Origin::Separated(separator));
    let (mut start, mut number) = (0, lines_before + 1);
    // The cells of this row so far, and those of the row before.
    let (mut cells, mut width) = (0, 0);
    while start <= text.len() {
        // People put a space after the separator.
        let rest = text[start..].trim_start_matches(' ');
        start = text.len() - rest.len();
        let opens = rest.starts_with('"');
        let quoted = opens.then(|| Quoted::parse(rest, &[separator])).flatten();
        let quoted = quoted.filter(|it| {
            let lines = || whole_lines(text, start..start + it.len());
            !it.inside.contains('\n') || !are_rows(lines(), separator, width)
        });
        let length = match quoted {
            Some(cell) => {
                number += cell.inside.bytes().filter(|&it| it == b'\n').count();
                grid.push(trim(&cell.text()))?;
                cell.len()
            }
            None if opens && is_strict => {
                let cause = "a quote here is not closed, and takes in the next lines";
                return Err(ReadError::at(format!("line {number}"), cause));
            }
            None => {
                let end = rest.bytes().position(|it| it == separator || it == b'\n');
                let end = end.unwrap_or(rest.len());
                grid.push(trim(&rest[..end]))?;
                end
            }
        };
        (start, cells) = (start + length + 1, cells + 1);
        if text.as_bytes().get(start - 1) != Some(&separator) {
            grid.end_row(number);
            (width, cells, number) = (cells, 0, number + 1);
        }
    }
    Ok(grid)
}

/// The lines that a cell lies on, with the other cells on them.
fn whole_lines(text: &str, cell: Range<usize>) -> std::str::Lines<'_> {
    let start = text[..cell.start].rfind('\n').map_or(0, |it| it + 1);
    let end = text[cell.end..].find('\n').map_or(text.len(), |it| cell.end + it);
    text[start..end].lines()
}

/// Whether the first of a quoted cell's lines and a further one are each a row of `width` cells
/// with a number. What closed the quote was then an inch mark, or another stray quote.
fn are_rows(mut lines: std::str::Lines, separator: u8, width: usize) -> bool {
    let is_row = |line: &str| {
        let mut cells = line.split(char::from(separator));
        cells.clone().count() >= width.max(2) && cells.any(|it| is_number(trim(it)))
    };
    lines.next().is_some_and(is_row) && lines.any(is_row)
}

/// A title, a comment or a rule, which crosses the columns of an aligned table.
fn is_text_line(line: &str) -> bool {
    let has_gap = line.trim().contains("  ") || line.starts_with("  ");
    !has_gap || line.starts_with('#') || !line.contains(char::is_alphanumeric)
}

/// The columns between gaps of two or more spaces that run through the whole table.
fn aligned(text: &str) -> Option<Splitter> {
    // This looks at every line. A huge file was not aligned by hand, and is split into words.
    if text.len() > 64 * SAMPLE_BYTES || text.contains('\t') {
        return None;
    }
    let mut used = Vec::new();
    for line in text.lines().filter(|line| !is_text_line(line)) {
        used.resize(used.len().max(line.len()), false);
        line.chars().zip(&mut used).for_each(|(it, used)| *used |= it != ' ');
    }
    let mut columns: Vec<Range<usize>> = Vec::new();
    for index in (0..used.len()).filter(|&index| used[index]) {
        match columns.last_mut() {
            Some(column) if index - column.end < 2 => column.end = index + 1,
            _ => columns.push(index..index + 1),
        }
    }
    (2..=limits::MACHINES).contains(&columns.len()).then_some(Splitter::Columns(columns))
}

/// Whether a row has `width` cells, not counting another table to its right.
fn ends_at(row: Row, width: usize) -> bool {
    row.len() >= width && row.get(width).is_empty() && !row.get(width - 1).is_empty()
}

/// A number, a date or hours. Cut at its spaces, `4 Jan 2027` would give numbers too, but fewer
/// characters of them.
fn is_value(cell: &str) -> bool {
    let is_worded = cell.contains(|it: char| it.is_alphabetic() || it == ':');
    let is_whole = !cell.contains([',', ';', '\t', '|']) && (is_worded || !cell.contains(' '));
    let is_hours = || is_clock(cell) || span(cell).is_some() || hour_ranges(cell).is_some();
    let is_moment = || DateText::of(cell).is_some() || is_worded && is_hours();
    let is_one_number = !cell.contains(' ') && is_number(cell);
    is_one_number || is_whole && cell.contains(char::is_numeric) && is_moment()
}

/// How much a grid looks like a table, for comparing splitters. First, whether it has a header as
/// wide as its rows; then the characters in its values, which count threefold under any header.
fn table_score(grid: &Grid) -> (bool, usize) {
    let rows = || grid.rows().filter(|row| row.filled().count() > 1);
    let digits = |row: Row| -> usize { row.cells().filter(|it| is_value(it)).map(str::len).sum() };
    let several = |cell: &str| cell.contains(' ') && cell.split_whitespace().all(is_number);
    if grid.origin == Origin::Aligned && grid.cells().any(several) {
        return (false, 0);
    }
    // Under a header, a cell may hold one level's times, as in the paper's Table 1.
    let lists = |row: Row| -> usize { row.cells().filter(|it| several(it)).map(str::len).sum() };
    let is_text = |&row: &Row| digits(row) + lists(row) == 0;
    let mut widths: Vec<_> = rows().filter(|row| !is_text(row)).map(Row::len).collect();
    widths.sort_unstable();
    let usual = widths.get(widths.len() / 2).copied();
    // Between tabs, the last columns of most rows may be empty.
    let is_over_longest = |row: Row| {
        let is_full = row.filled().count() == row.len();
        grid.origin == Origin::Separated(b'\t') && is_full && widths.last() == Some(&row.len())
    };
    let is_header = |&row: &Row| usual.is_some_and(|it| ends_at(row, it)) || is_over_longest(row);
    let headers = || rows().filter(is_text).filter(is_header);
    let total: usize = rows().map(digits).sum();
    if headers().next().is_none() || grid.origin == Origin::Words {
        return (false, total);
    }
    // A title with one comma in it is no header. `CNC 500,12` must not count as 500.12.
    let is_plain = |row: Row| {
        let is_whole =
            |cell: &str| !cell.contains([';', '\t', '|']) && (row.len() > 2 || !cell.contains(' '));
        row.cells().all(is_whole)
    };
    let is_sure = grid.origin != Origin::Aligned && total > 0 && headers().any(is_plain);
    (is_sure, 3 * (total + rows().map(lists).sum::<usize>()))
}
