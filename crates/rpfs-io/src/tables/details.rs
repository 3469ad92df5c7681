//! The planner's own columns, which travel beside the instance to its plans.

use rpfs_core::{Detail, DetailValue};

use super::values::Values;
use crate::cells::{Origin, UNCOMPUTED};
use crate::detect::Table;
use crate::values::dates::DateText;
use crate::write::unguard_text;

/// A column's cells in `rows`, one for each job. They do not count as used by that.
pub(super) fn of(table: &Table, column: usize, rows: &[usize], values: &Values) -> Detail {
    let is_workbook = table.view.origin() == Origin::Workbook;
    let value = |&row: &usize| {
        let cell = table.view.get(row, column);
        // A code such as 007 or +49301 is no number, and 1.50 in a text keeps its 0.
        let number = || cell.parse().ok().filter(|it: &rpfs_core::Decimal| it.to_string() == cell);
        let rounded = || {
            let float = cell
                .parse::<f64>()
                .ok()
                .filter(|_| is_workbook && cell.len() > 8 && cell.contains('.'))?;
            format!("{float:.6}").parse().ok()
        };
        let date = || DateText::of(cell).and_then(|_| values.day_and_time(cell).ok());
        match cell {
            "" | UNCOMPUTED => DetailValue::Empty,
            _ => (number().filter(|_| cell.len() <= 15).or_else(rounded).map(DetailValue::Number))
                .or_else(|| date().map(DetailValue::Date))
                .unwrap_or_else(|| DetailValue::Text(unguard_text(cell).into())),
        }
    };
    Detail { label: label(table, column), values: rows.iter().map(value).collect() }
}

pub(super) fn label(table: &Table, column: usize) -> String {
    match table.full_label(column) {
        label if label.is_empty() => table.view.column_place(column, ""),
        label => unguard_text(&label).into(),
    }
}
