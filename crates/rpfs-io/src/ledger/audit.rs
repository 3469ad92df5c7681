//! The last look at every cell.

use std::ops::RangeInclusive;

use rpfs_core::Decimal;

use super::{Ledger, Region};
use crate::base::error::{quoted, some_of};
use crate::cells::{Area, Row, Sheet, values_in};

/// The most places on a sheet that get a warning of their own.
const MOST_WARNINGS: usize = 5;

/// Warns of each number that is neither used nor in the ledger, and of used cells that may mislead.
pub(crate) fn audit(sheets: &[Sheet], ledger: &mut Ledger) {
    ledger.close();
    for sheet in sheets {
        strays(sheet, ledger);
        hidden(sheet, ledger);
        uncomputed(sheet, ledger);
    }
    let roundings = sheets.iter().filter_map(|sheet| Some((sheet, sheet.rounding()?)));
    if let Some((sheet, it)) = roundings.max_by(|a, b| a.1.change.total_cmp(&b.1.change)) {
        let (text, rounded) = (&it.text, Decimal::new(it.thousandths.into(), 3));
        let change = Decimal::new((it.change * 1e6).round() as i128, 6);
        let doubt = format!(
            "values are rounded to 3 decimals, and the largest change is {change}, from {text} to {rounded}; \
             a smaller unit keeps more"
        );
        ledger.doubt(&Region { sheet, area: sheet.area(1..=1, 1..=1), name: String::new() }, doubt);
    }
}

fn strays(sheet: &Sheet, ledger: &mut Ledger) {
    // Each with its first row, the text of its first cell, and whether it is of whole rows.
    let mut found: Vec<(Area, Row, &str, bool)> = Vec::new();
    for row in sheet.grid.rows() {
        let is_stray = |&column: &usize| {
            !sheet.is_accounted_for(row, column) && values_in(row.get(column)) > 0
        };
        let Some(first) = (0..row.len()).find(is_stray) else { continue };
        let last = (first..row.len()).rfind(is_stray).unwrap_or(first);
        let is_whole = !(0..row.len()).any(|column| sheet.is_used(row, column));
        let columns = if is_whole { 1..=row.len() } else { first + 1..=last + 1 };
        let number = row.number as usize;
        match found.last_mut() {
            Some((area, _, _, are_whole))
                if area.rows.end() + 1 == number
                    && (area.columns == columns || *are_whole && is_whole) =>
            {
                area.rows = *area.rows.start()..=number;
                area.columns = *columns.start()..=*area.columns.end().max(columns.end());
            }
            _ => found.push((sheet.area(number..=number, columns), row, row.get(first), is_whole)),
        }
    }
    let count = found.len();
    for (index, (area, row, text, _)) in found.into_iter().enumerate() {
        let region = Region { sheet, name: named("row", &area.rows), area };
        if index >= MOST_WARNINGS {
            ledger.enter_unexplained(region);
            continue;
        }
        let cause = match row.is_comment() {
            true => format!(
                "{} makes it a comment, but it looks like data; put ' before a job's name",
                quoted(row.get(0))
            ),
            false => format!(
                "numbers such as {} are left out for no known reason; move them",
                quoted(text)
            ),
        };
        let more = match count - index - 1 {
            more @ 1.. if index + 1 == MOST_WARNINGS => {
                format!(" (rpfs check shows {more} more such places)")
            }
            _ => String::new(),
        };
        let text = format!("{cause}, or leave them out with {}{more}", region.flag());
        ledger.warn_of(region, text);
    }
}

/// Hidden cells are read, as the spreadsheet's own formulas read them.
fn hidden(sheet: &Sheet, ledger: &mut Ledger) {
    let all = || 1..=usize::MAX;
    let rows = sheet
        .formatting
        .hidden_rows
        .iter()
        .map(|rows| (named("row", rows), sheet.area(rows.clone(), all())));
    let columns = sheet
        .formatting
        .hidden_columns
        .iter()
        .map(|it| (named("column", it), sheet.area(all(), it.clone())));
    let is_read = |(row, column)| sheet.is_used(row, column) && values_in(row.get(column)) > 0;
    let used = rows.chain(columns).filter(|(_, area)| sheet.cells_in(area).any(is_read));
    let (names, areas): (Vec<_>, Vec<_>) = used.unzip();
    if let Some(area) = areas.into_iter().next() {
        let region = Region { sheet, area, name: some_of(names) };
        let doubt = format!(
            "hidden cells are read like the rest; show them, or leave them out as in {}",
            region.flag()
        );
        ledger.doubt(&region, doubt);
    }
}

fn uncomputed(sheet: &Sheet, ledger: &mut Ledger) {
    let cell = |&(row, column): &(usize, usize)| sheet.area(row..=row, column..=column);
    let is_used =
        |area: &Area| sheet.cells_in(area).any(|(row, column)| sheet.is_used(row, column));
    if let Some(area) = sheet.uncomputed.iter().map(cell).find(is_used) {
        let name = format!("{}, {}", named("row", &area.rows), named("column", &area.columns));
        let doubt = "this formula and all others have the result 0, as if they were never computed; \
            recalculate the file in a spreadsheet, and save it";
        ledger.doubt(&Region { sheet, area, name }, doubt.into());
    }
}

fn named(word: &str, range: &RangeInclusive<usize>) -> String {
    match range.clone().into_inner() {
        (first, last) if first == last => format!("{word} {first}"),
        (first, last) => format!("{word}s {first} to {last}"),
    }
}
