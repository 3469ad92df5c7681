//! The unit that a table's times are in.

use std::collections::BTreeSet;

use rpfs_core::Unit;

use crate::base::{ReadError, ReadOptions, Result, bail};
use crate::cells::Origin;
use crate::detect::{Column, Table};
use crate::words::{Meaning, ends_with, unit_named};

/// The one unit that the flag, the labels and any column of units give.
pub(super) fn of_times(table: &Table, options: &ReadOptions) -> Result<Option<Unit>> {
    let Table { view, columns, .. } = table;
    let has_seconds = |it: &&Column| it.label.contains("m:ss") && !it.label.contains("h:m");
    let is_text = view.origin() != Origin::Workbook;
    if let Some(column) = columns.of_times().find(has_seconds).filter(|_| is_text) {
        let cause =
            "1:30 is read as hours and minutes; write 0:01:30 under another label, or seconds";
        return Err(ReadError::at(table.column_place(column.index), cause));
    }
    let of_units =
        columns.all.iter().filter(|it| it.texts > 0 && ends_with(&it.label, Meaning::Unit));
    let cells = of_units.flat_map(|it| table.body().map(|row| view.get(row, it.index)));
    let in_rows = cells.filter_map(unit_named);
    let dates = [columns.due, columns.release].into_iter().flatten().map(|it| &columns.all[it]);
    let counted = columns.of_times().chain(dates.filter(|it| it.dates == 0));
    let units: BTreeSet<_> =
        counted.filter_map(|it| it.unit).chain(in_rows).chain(options.unit).collect();
    if units.len() > 1 {
        let units = units.iter().map(Unit::to_string).collect::<Vec<_>>().join(" and ");
        bail!("the times are given in {units}; bring them to one unit");
    }
    Ok(units.first().copied())
}
