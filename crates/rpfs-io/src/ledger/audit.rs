//! The last pass over every cell, which warns of what no reader has entered in the ledger.

use std::ops::RangeInclusive;

use rpfs_core::Decimal;

use super::{Ledger, Region};
use crate::base::{quoted, some_of};
use crate::cells::{Area, Formatting, Row, Sheet, is_rule};
use crate::values::{decimal, values_in};

/// The most places on a sheet that get a warning of their own.
const MOST_WARNINGS: usize = 5;

/// Warns of each number, and each row of texts, that is neither used nor in the ledger, and of used cells that may mislead.
pub(crate) fn audit(sheets: &[Sheet], ledger: &Ledger) {
    ledger.close();
    for sheet in sheets {
        unexplained(sheet, ledger);
        hidden(sheet, ledger);
        uncomputed(sheet, ledger);
    }
    let roundings = sheets.iter().filter_map(|sheet| Some((sheet, sheet.rounding()?)));
    if let Some((sheet, it)) = roundings.max_by(|a, b| a.1.change.total_cmp(&b.1.change)) {
        let (text, rounded) = (&it.text, decimal(it.thousandths));
        let change = Decimal::new((it.change * 1e6).round() as i128, 6);
        let text = format!(
            "values are rounded to 3 decimals, and the largest change is {change}, from {text} to {rounded}; \
             a smaller unit keeps more"
        );
        ledger.warn(&Region { sheet, area: sheet.area(1..=1, 1..=1), name: String::new() }, text);
    }
}

fn unexplained(sheet: &Sheet, ledger: &Ledger) {
    // Each with its first row, the text of its first cell, and whether it is of whole rows.
    let mut found: Vec<(Area, Row, &str, bool)> = Vec::new();
    for row in sheet.grid.rows() {
        let is_unseen = row.filled().nth(1).is_some()
            && !(0..row.len()).any(|it| sheet.is_accounted_for(row, it));
        let is_unexplained = |&column: &usize| {
            let is_text = || is_unseen && !row.get(column).is_empty() && !is_rule(row);
            sheet.is_open(row, column) || is_text()
        };
        let Some(first) = (0..row.len()).find(is_unexplained) else { continue };
        let last = (first..row.len()).rfind(is_unexplained).unwrap_or(first);
        let is_whole = !(0..row.len()).any(|column| sheet.is_used(row, column));
        let columns = if is_whole { 1..=row.len() } else { first + 1..=last + 1 };
        let number = row.number as usize;
        let goes_on = |area: &Area, are_whole| {
            area.rows.end() + 1 == number && (area.columns == columns || are_whole && is_whole)
        };
        match found.last_mut() {
            Some((area, _, _, are_whole)) if goes_on(area, *are_whole) => {
                area.grow_to(number, *columns.end());
            }
            _ => found.push((sheet.area(number..=number, columns), row, row.get(first), is_whole)),
        }
    }
    let count = found.len();
    for (index, (area, row, text, _)) in found.into_iter().enumerate() {
        let region = Region { sheet, name: range_name("row", &area.rows), area };
        if index >= MOST_WARNINGS {
            ledger.enter_unexplained(region);
            continue;
        }
        let what = if values_in(text) > 0 { "numbers" } else { "cells" };
        let (first, text) = (quoted(row.get(0)), quoted(text));
        let cause = match row.is_comment() {
            true => format!(
                "{first} makes it a comment, but it looks like data; put ' before a job's name"
            ),
            false => format!("{what} such as {text} are left out for no known reason; move them"),
        };
        let more = match count.saturating_sub(MOST_WARNINGS) {
            more @ 1.. if index + 1 == MOST_WARNINGS => {
                format!(" (rpfs check shows {more} more such places)")
            }
            _ => String::new(),
        };
        let text = format!("{cause}, or leave them out with {}{more}", region.flag());
        ledger.leave_out_with_warning(region, text);
    }
}

/// Hidden cells are read, as the spreadsheet's own formulas read them.
fn hidden(sheet: &Sheet, ledger: &Ledger) {
    let all = || 1..=usize::MAX;
    let Formatting { hidden_rows, hidden_columns, .. } = &sheet.formatting;
    let rows = hidden_rows.iter().map(|it| (range_name("row", it), sheet.area(it.clone(), all())));
    let columns =
        hidden_columns.iter().map(|it| (range_name("column", it), sheet.area(all(), it.clone())));
    let is_read = |(row, column)| sheet.is_used(row, column) && values_in(row.get(column)) > 0;
    let used = rows.chain(columns).filter(|(_, area)| sheet.cells_in(area).any(is_read));
    let (names, areas): (Vec<_>, Vec<_>) = used.unzip();
    if let Some(area) = areas.into_iter().next() {
        let region = Region { sheet, area, name: some_of(names) };
        let text = "hidden cells are read like the rest; show them, or leave them out as in";
        ledger.warn(&region, format!("{text} {}", region.flag()));
    }
}

fn uncomputed(sheet: &Sheet, ledger: &Ledger) {
    let cell = |&(row, column): &(usize, usize)| sheet.area(row..=row, column..=column);
    let is_used =
        |area: &Area| sheet.cells_in(area).any(|(row, column)| sheet.is_used(row, column));
    if let Some(area) = sheet.uncomputed.iter().map(cell).find(is_used) {
        let name =
            format!("{}, {}", range_name("row", &area.rows), range_name("column", &area.columns));
        let text = "this formula and all others have the result 0, as if they were never computed; \
            recalculate the file in a spreadsheet, and save it";
        ledger.warn(&Region { sheet, area, name }, text);
    }
}

/// `row 7` or `rows 7 to 9`.
pub(crate) fn range_name(word: &str, range: &RangeInclusive<usize>) -> String {
    match range.clone().into_inner() {
        (first, last) if first == last => format!("{word} {first}"),
        (first, last) => format!("{word}s {first} to {last}"),
    }
}
