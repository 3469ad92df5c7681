//! What kind of thing a cell holds.

use super::{DateText, is_number, quick, span, with_units};
use crate::base::first_case;
use crate::words::{Meaning, look_up, unit_named};

/// Stands for a workbook's formula whose result was not saved with it.
pub(crate) const UNCOMPUTED: &str = "#FORMULA";

/// A look-up that found nothing, as spreadsheets in several languages show it.
const NOT_FOUND: [&str; 7] = ["#N/A", "#NV", "#N/D", "#N/B", "#Н/Д", "#YOK", "#N/DISP"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CellKind {
    /// Nothing, or a dash.
    Empty,
    /// A number, a span such as `1:30`, or several numbers.
    Time,
    Date,
    /// A faulty number: `12 min`, or a formula that has failed.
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
            let are_several = || with_units(cell).is_some_and(|parts| parts.len() > 1);
            unit.len() < cell.len()
                && unit.len() > 1
                && (unit_named(unit).is_some() || are_several())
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
    let are_several =
        || cell.contains(char::is_whitespace) && cell.split_whitespace().all(is_number);
    is_number(cell) || span(cell).is_some() || are_several()
}

/// Whether a cell is a spreadsheet's error, also in a text that was saved from one.
#[inline]
pub(crate) fn is_error(cell: &str) -> bool {
    let is_code = || cell.len() > 3 && !cell.contains(|it: char| it.is_lowercase() || it == ' ');
    let is_known = || cell == UNCOMPUTED || NOT_FOUND.contains(&cell);
    cell.starts_with('#') && (cell.ends_with(['!', '?']) && is_code() || is_known())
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
    let is_percentage = cell.strip_suffix('%').is_some_and(|it| is_number(it.trim_end()));
    let has_unit = || cell.contains(' ') && with_units(cell).is_some();
    if is_number(cell)
        || span(cell).is_some()
        || DateText::of(cell).is_some()
        || is_percentage
        || has_unit()
    {
        return 1;
    }
    let parts =
        || cell.split([' ', ',', ';', '\t', '|', '=', '[', ']']).filter(|it| !it.is_empty());
    let numbers = parts().filter(|part| is_number(part)).count();
    if 2 * numbers > parts().count() { numbers } else { 0 }
}

/// Whether cells have at least as many words as values, as `Week 12` has.
pub(crate) fn is_prose<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let (mut values, mut words) = (0, 0);
    for cell in cells {
        match values_in(cell) {
            0 => words += 1,
            count => values += count,
        }
    }
    values <= words
}

/// Nothing, or a dash.
pub(crate) fn is_blank(cell: &str) -> bool {
    cell.is_empty() || is_dash(cell)
}

pub(crate) fn is_dash(cell: &str) -> bool {
    ["-", "--", "–", "—", "−"].contains(&cell)
}

pub(crate) fn yes_or_no(cell: &str) -> Option<bool> {
    let entry = look_up(cell);
    let is_yes = entry.means(Meaning::Yes) || ["1", "✓", "✔", "○", "●"].contains(&cell);
    first_case([(is_yes, true), (entry.means(Meaning::No) || cell == "0", false)])
}
