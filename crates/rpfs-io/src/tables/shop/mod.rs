//! The lists about the shop: its stations, its shifts and its down times.

mod down;
mod shifts;
mod stations;
mod week;

pub(super) use stations::Stations;

use super::list;
use crate::ReadOptions;
use crate::base::error::Result;
use crate::detect::{Purpose, Table};
use crate::draft::Draft;
use crate::draft::names::Names;
use crate::ledger::Ledger;
use crate::words::{Field, is_all};

/// Adds the shifts and the down times, of which there may be several tables each.
pub(super) fn add_hours(
    tables: &[&Table],
    draft: &mut Draft,
    options: &ReadOptions,
    ledger: &mut Ledger,
) -> Result<()> {
    let stations = Names::new("station", draft.machines.iter());
    let mut week = week::WeeklyHours::default();
    for &table in tables {
        let added = match table.purpose {
            Purpose::Shifts => shifts::read(table, &stations, &mut week, draft, options, ledger),
            Purpose::Down => down::read(table, &stations, draft, options, ledger),
            _ => Ok(()),
        };
        added.map_err(|fault| fault.within(table.view.sheet.place()))?;
    }
    week.finish(draft, ledger)
}

/// The column that says which stations a row is for: by its label, or else by its names.
fn scope_column(table: &Table, stations: &Names) -> Option<usize> {
    let names_some =
        |&column: &usize| table.sample.cells(column).any(|it| stations.named(it).is_some());
    let labelled = table.with(Field::Station).map(|it| it.index);
    let others = table.kept().filter(|it| it.texts > 0 && it.field != Some(Field::Reason));
    let by_names = labelled.clone().chain(others.map(|it| it.index)).find(names_some);
    by_names.or(labelled.into_iter().next())
}

/// The stations that a row is for, each by `find`. `None` is the whole shop.
pub(super) fn scope<T>(
    table: &Table,
    row: usize,
    column: Option<usize>,
    stations: &Names,
    find: impl Fn(&str) -> Result<T>,
) -> Result<Vec<Option<T>>> {
    let Some(column) = column else {
        // As on a sheet `Shifts Etch`.
        let titles = table.titles().filter(|it| it.split_whitespace().count() <= 4);
        let named = titles.flat_map(|title| stations.mentioned(title)).next();
        return Ok(vec![named.map(|it| find(&stations.all[it])).transpose()?]);
    };
    list::read(table, row, column, |cell| match find(cell) {
        _ if stations.named(cell).is_none() && (list::is_blank(cell) || is_all(cell)) => {
            Ok(vec![None])
        }
        Ok(only) => Ok(vec![Some(only)]),
        Err(_) => {
            cell.split([',', ';', '+', '&', '/']).map(|it| find(it.trim()).map(Some)).collect()
        }
    })
}
