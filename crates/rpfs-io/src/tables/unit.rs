//! The unit that a table's times are in.

use std::collections::BTreeSet;

use crate::base::error::{ReadError, Result};
use crate::cells::Origin;
use crate::detect::{Column, Table};
use crate::values::units::unit_named;
use crate::words::{Meaning, ends_with};
use crate::{ReadOptions, Unit};

/// The one unit that the flag, the labels and any column of units give.
pub(super) fn of_times(table: &Table, options: &ReadOptions) -> Result<Option<Unit>> {
    let Table { view, header, columns, .. } = table;
    let has_seconds = |it: &&Column| it.label.contains("m:ss") && !it.label.contains("h:m");
    if let Some(column) =
        columns.of_times().find(has_seconds).filter(|_| view.origin() != Origin::Workbook)
    {
        let cause =
            "1:30 is read as hours and minutes; write 0:01:30 under another label, or seconds";
        return Err(ReadError::at(table.column_place(column.index), cause));
    }
    let of_units =
        columns.all.iter().filter(|it| it.texts > 0 && ends_with(&it.label, Meaning::Unit));
    let in_rows = of_units.flat_map(|column| {
        (header.body..view.len()).filter_map(|row| unit_named(view.get(row, column.index)))
    });
    let dates = [columns.due, columns.release].into_iter().flatten().map(|it| &columns.all[it]);
    let counted = columns.of_times().chain(dates.filter(|it| it.dates == 0));
    let units: BTreeSet<_> =
        counted.filter_map(|it| it.unit).chain(in_rows).chain(options.unit).collect();
    if units.len() > 1 {
        let units = units.iter().map(Unit::to_string).collect::<Vec<_>>().join(" and ");
        return Err(ReadError::new(format!(
            "the times are given in {units}; bring them to one unit"
        )));
    }
    Ok(units.first().copied())
}
