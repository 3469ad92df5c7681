//! The planner's own columns, which go beside the instance to its plans.

use rpfs_core::{Decimal, Detail, DetailValue};

use crate::base::unguard_text;
use crate::cells::Origin;
use crate::detect::Table;
use crate::tables::Values;
use crate::values::{DateText, UNCOMPUTED};

/// A column under its label, with a value for each job.
pub(super) fn detail(table: &Table, column: usize, values: Vec<DetailValue>) -> Detail {
    let label =
        match table.view.mapped(column).map_or_else(|| table.full_label(column), |it| it.0.clone())
        {
            label if label.is_empty() => table.view.column_place(column, ""),
            label => unguard_text(&label).into(),
        };
    Detail { label, values }
}

pub(super) fn detail_value(cell: &str, values: &Values) -> DetailValue {
    // A code such as 007 or +49301 is no number, and 1.50 in a text keeps its 0.
    let number =
        cell.parse().ok().filter(|it: &Decimal| it.to_string() == cell && cell.len() <= 15);
    let is_float =
        values.table.view.origin() == Origin::Workbook && cell.len() > 8 && cell.contains('.');
    let rounded = || format!("{:.6}", cell.parse::<f64>().ok().filter(|_| is_float)?).parse().ok();
    let date = || DateText::of(cell).and_then(|_| values.day_and_time(cell).ok());
    match number.or_else(rounded) {
        _ if cell.is_empty() || cell == UNCOMPUTED => DetailValue::Empty,
        Some(number) => DetailValue::Number(number),
        None => {
            date().map_or_else(|| DetailValue::Text(unguard_text(cell).into()), DetailValue::Date)
        }
    }
}
