//! One column by itself: its labels, and what its first cells look like.

use crate::dates::Spelling;
use crate::number::{NO_VALUE, is_number, whole};
use crate::table::cells::is_time;
use crate::table::view::View;
use crate::table::vocabulary::{
    Role, is_called, is_machine_label, is_slot_label, split_level, split_unit,
};
use crate::{Unit, parse_unit};

const UNKNOWN: [&str; 5] = ["?", "x", "tbd", "na", "n/a"];

#[derive(Clone, Debug, Default)]
pub(in crate::table) struct Column {
    pub(in crate::table) index: usize,
    /// From the lowest row of the header, without its unit.
    pub(in crate::table) label: String,
    /// From a row above that, unless it is a level.
    pub(super) group: String,
    /// From any row of the header.
    pub(super) level: Option<i64>,
    pub(super) unit: Option<Unit>,
    pub(super) role: Option<Role>,
    /// Whether it has the times of day for the dates in the column before it.
    pub(super) is_clock: bool,
    /// The cells of each kind in the sample.
    pub(super) numbers: usize,
    pub(super) dates: usize,
    pub(super) texts: usize,
    /// Such as `tbd`, which may stand in a column of any kind.
    unknowns: usize,
}

/// Every column under `labels`, which are by row and then column. `units` is the row of units.
pub(super) fn describe(
    view: &View,
    labels: &[Vec<String>],
    units: Option<usize>,
    sample: &[usize],
) -> Vec<Column> {
    // A few rows that are longer than the rest make no column: they are faults, found later.
    let mut widths: Vec<_> = sample.iter().map(|&row| view.width(row)).collect();
    widths.sort_unstable();
    let usual = widths.get(widths.len().saturating_sub(1) / 2).copied().unwrap_or(0);
    let width = labels.iter().map(Vec::len).fold(usual, usize::max);
    let is_one_row = labels.len() == 1;
    let level_rows: Vec<_> = labels.iter().map(|row| !is_one_row && numbers_levels(row)).collect();

    let describe = |index| {
        let mut column = Column { index, ..Column::default() };
        for (row, &of_levels) in labels.iter().zip(&level_rows) {
            if let Some(cell) = row.get(index).filter(|cell| !cell.is_empty()) {
                column.take_label(cell, of_levels, is_one_row);
            }
        }
        let unit = units.map(|row| view.get(row, index).trim_matches(['(', ')', '[', ']']));
        column.unit = column.unit.or(unit.and_then(|unit| parse_unit(unit).ok()));
        sample.iter().for_each(|&row| column.count(view.get(row, index)));
        column
    };
    (0..width).map(describe).collect()
}

/// In `level, 1, 1, 2, 2` the first cell says what the numbers are.
fn numbers_levels(row: &[String]) -> bool {
    let first = row.iter().find(|cell| !cell.is_empty());
    first.and_then(|it| Role::of(it)) == Some(Role::Level) && row.iter().any(|it| is_number(it))
}

impl Column {
    /// Whether none of its first cells is a number.
    pub(in crate::table) fn is_text(&self) -> bool {
        self.numbers == 0
    }

    pub(super) fn is_empty(&self) -> bool {
        self.numbers + self.dates + self.texts + self.unknowns == 0
    }

    /// Whether it has a number or a date.
    pub(super) fn has_values(&self) -> bool {
        self.numbers + self.dates > 0
    }

    pub(super) fn is_numeric(&self) -> bool {
        self.numbers > 0 && self.numbers >= self.texts
    }

    pub(super) fn is_among(&self, names: &[String]) -> bool {
        names.iter().any(|name| is_called(&self.label, name))
    }

    /// Whether the header alone says that it holds times.
    pub(super) fn is_numbered(&self) -> bool {
        self.level.is_some() || self.label.starts_with('\'') || is_machine_label(&self.label)
    }

    /// Takes in its cell of the next row of the header.
    fn take_label(&mut self, cell: &str, of_levels: bool, is_only_row: bool) {
        let (text, unit) = split_unit(cell);
        self.unit = unit.or(self.unit);
        let bare_level = whole(text).filter(|_| of_levels).map(|level| (level, String::new()));
        let (level, label) = match bare_level.or_else(|| split_level(text)) {
            Some((level, rest)) => (Some(level), rest),
            None => (None, text.into()),
        };
        self.level = level.or(self.level);
        if !label.is_empty() {
            let names_the_row = |&role: &Role| of_levels && role == Role::Level;
            self.role = Role::of(cell).filter(|role| level.is_none() && !names_the_row(role));
            self.group = std::mem::replace(&mut self.label, label);
        } else if is_only_row && !is_slot_label(cell) {
            // L1 alone may be a line or a lathe; `slots` decides.
            self.group = cell.into();
        }
    }

    fn count(&mut self, cell: &str) {
        // `12 min` is a faulty time, which must be reported and not left out as a remark.
        let has_unit = || {
            cell.starts_with(|it: char| it.is_ascii_digit())
                && cell.split_once(' ').is_some_and(|(_, unit)| parse_unit(unit).is_ok())
        };
        match cell {
            "" | "-" => {}
            _ if UNKNOWN.iter().any(|it| it.eq_ignore_ascii_case(cell)) => self.unknowns += 1,
            // A formula that has failed is to be reported too.
            _ if cell.starts_with('#') && cell.ends_with(['!', '?']) || cell == NO_VALUE => {
                self.numbers += 1
            }
            _ if is_time(cell) => self.numbers += 1,
            _ if Spelling::of(cell).is_some() => self.dates += 1,
            _ if has_unit() => self.numbers += 1,
            _ => self.texts += 1,
        }
    }
}
