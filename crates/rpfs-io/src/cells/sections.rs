//! A text as sheets: the first, and one under each line that says `Transport` or `Setups`.

use rpfs_core::limits;

use super::sampling::{Keep, RowSampler, SizeCheck};
use super::{Grid, SLACK, Sheet, Splitter, lines};
use crate::base::{Result, bail, first_lines, quoted_cells};
use crate::values::is_number;
use crate::words::Heading;

/// From this size on, a thinned copy is checked against the limits before all lines are cut.
const LARGE_TEXT: usize = 16 << 20;
/// The bytes of a line that a thinned copy keeps.
const LINE_START: usize = 80;

/// All that an empty row has in it.
const FILLERS: [char; 5] = [',', ';', '\t', ' ', '\n'];

/// The line over a further sheet.
struct Title<'a> {
    text: &'a str,
    /// Where the line starts in the text.
    offset: usize,
    /// From 1.
    line: usize,
}

/// Splits a text with the splitter that it is given.
pub(crate) type Split<'a> = &'a dyn Fn(Splitter) -> Result<Grid>;

/// `split_first` splits the part before any title, which need not be a table.
pub(crate) fn sheets_of_text(
    content: &str,
    split_first: fn(&str, Split) -> Result<Grid>,
    check_size: SizeCheck,
) -> Result<Vec<Sheet>> {
    let (titles, rows) = find_titles(content);
    let start = |index: usize| titles.get(index).map_or(content.len(), |title| title.offset);
    let (first, limit) = (&content[..start(0)], limits::OPERATIONS);
    if rows > limit + SLACK {
        bail!("{rows} rows is past the limit of {limit} operations");
    }
    let split = |splitter: Splitter| {
        splitter.check_width(first)?;
        if first.len() > LARGE_TEXT
            && let Ok(grid) = splitter.split_lines(&thinned(first, rows), 0)
        {
            check_size(&[Sheet::new(grid)], rows)?;
        }
        splitter.split_lines(first, 0)
    };
    let mut sheets = vec![Sheet::new(split_first(first, &split)?)];
    for (index, &Title { text, offset, line }) in titles.iter().enumerate() {
        let (_, rest) = content[offset..start(index + 1)].split_once('\n').unwrap_or_default();
        let mut sheet = one_sheet(rest, line)?;
        sheet.title = Some((text.into(), line));
        sheets.push(sheet);
    }
    Ok(sheets)
}

pub(crate) fn one_sheet(text: &str, lines_before: usize) -> Result<Sheet> {
    let splitter = Splitter::detect(text);
    splitter.check_width(text)?;
    splitter.split_lines(text, lines_before).map(Sheet::new)
}

/// Also gives the rows that are filled before the first title.
fn find_titles(content: &str) -> (Vec<Title<'_>>, usize) {
    let (mut titles, mut offset, mut rows) = (Vec::new(), 0, 0);
    let (mut follows_gap, mut follows_title) = (false, false);
    let mut quoted = quoted_cells(content).peekable();
    for (text, line) in lines(content).zip(1..) {
        let is_data = ends_in_a_number(text);
        let is_blank = !is_data && text.trim_start_matches(FILLERS).is_empty();
        if is_data {
            follows_title = false;
        } else if !is_blank {
            let is_known = |machine: &str| is_machine_of(content, offset, machine);
            let is_heading =
                |it: &&str| Heading::of(it).is_some_and(|it| it.machine.is_none_or(is_known));
            let may_be_one = rows > 1 && titles.len() < 2 * limits::MACHINES;
            let mut is_in_a_cell = || {
                while quoted.next_if(|cell| cell.end <= offset).is_some() {}
                quoted.peek().is_some_and(|cell| cell.start < offset)
            };
            let title = lone_text(text, follows_gap && !follows_title)
                .filter(|it| may_be_one && is_heading(it) && !is_in_a_cell());
            titles.extend(title.map(|text| Title { text, offset, line }));
            follows_title = title.is_some();
        }
        rows += usize::from(!is_blank && titles.is_empty());
        follows_gap = is_blank;
        offset += text.len();
    }
    (titles, rows)
}

/// Whether a line ends in a number, and so is no title. It is fast, as there may be millions.
#[inline]
fn ends_in_a_number(line: &str) -> bool {
    let mut bytes = line.bytes().rev().skip(1);
    bytes.next().is_some_and(|last| last.is_ascii_digit())
        && matches!(bytes.find(|it| !it.is_ascii_digit()), Some(b',' | b';' | b'\t' | b' ' | b'.'))
}

/// Whether `machine` is named before `offset`, and numbers follow. In `Setups not included` it is
/// not.
fn is_machine_of(content: &str, offset: usize, machine: &str) -> bool {
    /// The bytes that are searched at either end. Routings may follow thousands of orders.
    const NEAR: usize = 1 << 16;
    let first = &content[..content.floor_char_boundary(offset.min(NEAR))];
    let last = &content[content.floor_char_boundary(offset.saturating_sub(NEAR))..offset];
    let has_numbers = |line: &str| line.contains(char::is_numeric);
    [first, last].iter().any(|it| it.to_lowercase().contains(&machine.to_lowercase()))
        && first_lines(&content[offset..], 4, usize::MAX).lines().skip(1).any(has_numbers)
}

/// A line's only text, in any cell and perhaps with a remark beside it.
fn lone_text(line: &str, may_have_remark: bool) -> Option<&str> {
    let mut cells = line.split([',', ';', '\t']).map(str::trim).filter(|cell| !cell.is_empty());
    let (first, remark) = (cells.next()?, cells.next());
    let is_data = |cell: &str| cell.rsplit(' ').next().is_some_and(is_number);
    let is_alone =
        remark.is_none_or(|it| may_have_remark && !is_data(it) && cells.next().is_none());
    (is_alone && first.len() < 100 && !is_data(first)).then_some(first)
}

/// A sample of the text's lines. The others are emptied, so that every line keeps its number.
fn thinned(text: &str, rows: usize) -> String {
    let (mut sampler, mut copy) = (RowSampler::new(rows), String::new());
    for line in lines(text) {
        let has_digits = line.bytes().rev().any(|byte| byte.is_ascii_digit());
        let kept = match sampler.next(line.len(), has_digits.into()) {
            Keep::Whole => line,
            Keep::Start => &line[..line.floor_char_boundary(LINE_START)],
            Keep::Nothing => "",
        };
        copy.push_str(kept.trim_end_matches('\n'));
        let is_cut_in_quotes = kept.matches('"').count() % 2 == 1 && kept != line;
        copy.push_str(if is_cut_in_quotes { "\"\n" } else { "\n" });
    }
    copy
}
