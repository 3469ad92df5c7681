//! What calamine does not tell of a sheet, in the same form for every format.

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::rc::Rc;

use super::number_format::NumberFormat;
use crate::cells::Formatting;

/// By the sheet's name.
pub(super) type Surveys = HashMap<String, Survey>;

/// Its methods count rows and columns from 0.
#[derive(Default)]
pub(super) struct Survey {
    pub(super) formatting: Formatting,
    /// The cells whose number format matters, by row and column.
    pub(super) formats: Vec<((u32, u32), Rc<NumberFormat>)>,
}

impl Survey {
    pub(super) fn hide_rows(&mut self, first: usize, last: usize) {
        self.formatting.hidden_rows.push(from_1(first, last));
    }

    pub(super) fn hide_columns(&mut self, first: usize, last: usize) {
        self.formatting.hidden_columns.push(from_1(first, last));
    }

    pub(super) fn merge(&mut self, first_row: usize, last_row: usize, column: usize) {
        let [first, last, column] = [first_row, last_row, column].map(|it| it.saturating_add(1));
        self.formatting.merged.insert((column, first), last);
    }

    pub(super) fn format(&mut self, row: usize, column: usize, format: Option<Rc<NumberFormat>>) {
        self.formats.extend(format.map(|it| ((row as u32, column as u32), it)));
    }
}

fn from_1(first: usize, last: usize) -> RangeInclusive<usize> {
    first.saturating_add(1)..=last.saturating_add(1)
}

/// The little-endian number of `width` bytes at `offset`.
pub(super) fn number(data: &[u8], offset: usize, width: usize) -> Option<usize> {
    let bytes = data.get(offset..offset.checked_add(width)?)?;
    Some(bytes.iter().rfold(0, |sum, &byte| sum << 8 | usize::from(byte)))
}

/// `count` characters of one or two bytes each.
pub(super) fn characters(data: &[u8], count: usize, width: usize) -> Option<String> {
    let units = (0..count).map(|at| number(data, at * width, width).map(|it| it as u16));
    Some(String::from_utf16_lossy(&units.collect::<Option<Vec<_>>>()?))
}
