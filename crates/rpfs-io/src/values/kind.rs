//! What kind of thing a cell holds.

use crate::values::dates::{DateText, span};
use crate::values::number::{is_number, quick};
use crate::values::units::unit_named;
use crate::words::{Meaning, look_up};

/// Stands for a workbook's formula whose result was not saved with it.
pub(crate) const UNCOMPUTED: &str = "#FORMULA";

/// A look-up that found nothing, as spreadsheets in several languages show it.
const NOT_FOUND: [&str; 7] = ["#N/A", "#NV", "#N/D", "#N/B", "#Н/Д", "#YOK", "#N/DISP"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CellKind {
    /// Or a dash.
    Empty,
    /// A number, a span such as `1:30`, or several numbers.
    Time,
    Date,
    /// Meant for a number, but none: `12 min`, or a formula that has failed.
    Faulty,
    /// Such as `tbd`, which may stand in a column of any kind.
    Unknown,
    Text,
}

impl CellKind {
    pub(crate) fn of(cell: &str) -> Self {
        let has_unit = || {
            let unit = cell.trim_start_matches(|it: char| it.is_ascii_digit() || ".,".contains(it));
            // Without a space, `3D` or `12s` may be a name.
            unit.len() < cell.len() && unit.len() > 1 && unit_named(unit).is_some()
        };
        let is_unknown = || {
            cell == "?" || cell.eq_ignore_ascii_case("n/a") || look_up(cell).means(Meaning::Unknown)
        };
        match cell {
            "" | "-" => Self::Empty,
            _ if is_time(cell) => Self::Time,
            _ if is_unknown() || NOT_FOUND.contains(&cell) => Self::Unknown,
            _ if is_error(cell) || has_unit() => Self::Faulty,
            _ if DateText::of(cell).is_some() => Self::Date,
            _ => Self::Text,
        }
    }
}

/// Whether a cell looks like a time, or like one level's times.
#[inline]
pub(crate) fn is_time(cell: &str) -> bool {
    is_number(cell)
        || span(cell).is_some()
        || cell.contains(char::is_whitespace) && cell.split_whitespace().all(is_number)
}

/// Whether a cell is a spreadsheet's error, also in a text that was saved from one.
#[inline]
pub(crate) fn is_error(cell: &str) -> bool {
    let is_code = || cell.len() > 3 && !cell.contains(|it: char| it.is_lowercase() || it == ' ');
    cell.starts_with('#')
        && (cell.ends_with(['!', '?']) && is_code()
            || cell == UNCOMPUTED
            || NOT_FOUND.contains(&cell))
}

/// The numbers and dates in a cell that must be accounted for. A line that was not cut, because it
/// has another separator than the rest, has several.
pub(crate) fn values_in(cell: &str) -> usize {
    if quick(cell).is_some() {
        return 1;
    }
    if !cell.contains(char::is_numeric) {
        return 0;
    }
    if is_number(cell) || span(cell).is_some() || DateText::of(cell).is_some() {
        return 1;
    }
    let parts =
        || cell.split([' ', ',', ';', '\t', '|', '=', '[', ']']).filter(|it| !it.is_empty());
    let numbers = parts().filter(|part| is_number(part)).count();
    if 2 * numbers > parts().count() { numbers } else { 0 }
}
