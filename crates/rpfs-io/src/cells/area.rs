//! A rectangle of cells, written as a spreadsheet writes it.

use std::fmt;
use std::ops::RangeInclusive;

/// Cells of one sheet. Rows and columns count from 1, and a text's rows are its lines.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Area {
    /// Empty in a text.
    pub sheet: String,
    /// Its first and last row.
    pub rows: RangeInclusive<usize>,
    /// Its first and last column.
    pub columns: RangeInclusive<usize>,
}

impl Area {
    /// `A2:C9`, `5:7`, `Notes!A2:C9`, or `Notes!` for a whole sheet.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let (sheet, cells) = text.trim().rsplit_once('!').unwrap_or(("", text.trim()));
        let (rows, columns) = match cells.split_once(':') {
            Some((first, last)) => {
                let (first, last) = (corner(first)?, corner(last)?);
                let between = |a: Option<_>, b: Option<_>| a.unwrap_or(1)..=b.unwrap_or(usize::MAX);
                (between(first.0, last.0), between(first.1, last.1))
            }
            None if cells.is_empty() && !sheet.is_empty() => (1..=usize::MAX, 1..=usize::MAX),
            None => return None,
        };
        Some(Self { sheet: sheet.trim_matches('\'').into(), rows, columns })
    }

    /// The row and the column of `C9`.
    pub(super) fn parse_cell(text: &str) -> Option<(usize, usize)> {
        corner(text).and_then(|(row, column)| row.zip(column))
    }

    /// Takes in a cell of its last row or of a later one.
    pub(crate) fn grow_to(&mut self, row: usize, column: usize) {
        self.rows = *self.rows.start()..=row;
        self.columns = column.min(*self.columns.start())..=column.max(*self.columns.end());
    }

    /// One cell, as `C9`.
    pub(crate) fn cell(row: usize, column: usize) -> String {
        format!("{}{row}", letters(column))
    }

    /// The cells alone, as `A2:C9`, or as `2:9` or `A:C` if they have no end the other way.
    pub fn cells(&self) -> String {
        let has_rows = *self.rows.end() < usize::MAX;
        let has_columns = *self.columns.end() < usize::MAX;
        let corner = |row: &usize, &column: &usize| {
            let row = if has_rows { row.to_string() } else { String::new() };
            format!("{}{row}", letters(if has_columns { column } else { 0 }))
        };
        let first = corner(self.rows.start(), self.columns.start());
        format!("{first}:{}", corner(self.rows.end(), self.columns.end()))
    }
}

impl fmt::Display for Area {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mark = if self.sheet.is_empty() { "" } else { "!" };
        write!(f, "{}{mark}{}", self.sheet, self.cells())
    }
}

/// The row and the column in `C9`, `C` or `9`.
fn corner(text: &str) -> Option<(Option<usize>, Option<usize>)> {
    let digits = text.trim_start_matches(|it: char| it.is_ascii_uppercase());
    let letters = &text[..text.len() - digits.len()];
    if text.is_empty() || letters.len() > 5 {
        return None;
    }
    let column = letters.bytes().fold(0, |sum, letter| 26 * sum + usize::from(letter - b'A') + 1);
    let row = if digits.is_empty() { None } else { Some(digits.parse().ok()?) };
    Some((row, (column > 0).then_some(column)))
}

fn letters(column: usize) -> String {
    match column.checked_sub(1) {
        Some(index) => format!("{}{}", letters(index / 26), char::from(b'A' + (index % 26) as u8)),
        None => String::new(),
    }
}
