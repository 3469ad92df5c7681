//! Which sheets of a workbook hold the times, the due dates, the transport and the setups.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::from_grid;
use crate::ReadOptions;
use crate::choice::{choice_note, pick};
use crate::draft::Draft;
use crate::error::{ReadError, Result, quoted};
use crate::number::is_number;
use crate::table::{self, Delays, Heading, Orders};
use crate::workbook::Sheet;

pub(super) fn read(sheets: &[Sheet], options: &ReadOptions) -> Result<Draft> {
    let has_delays = |sheet: &&Sheet| sheets.len() > 1 && Heading::of(&sheet.name).is_some();
    let (delays, mut tables): (Vec<_>, Vec<_>) = sheets.iter().partition(has_delays);
    let names: Vec<_> = tables.iter().map(|sheet| sheet.name.clone()).collect();
    let asked = pick(options.instance.as_deref(), &names)?;
    let rank = |&index: &usize| {
        let Sheet { grid, is_hidden, .. } = tables[index];
        (
            Orders::find(grid, options).is_some_and(|it| it.is_plain()),
            *is_hidden,
            Reverse(table::promise(grid)),
        )
    };
    let index = asked.or_else(|| (0..tables.len()).min_by_key(rank));
    let index = index.ok_or_else(|| ReadError::new("the workbook has no table of jobs"))?;

    let options = &ReadOptions { instance: None, ..options.clone() };
    let level = |sheet: &Sheet| table::level_named(&sheet.name);
    let mut levels: Vec<_> = tables.iter().copied().filter(|it| level(it).is_some()).collect();
    levels.sort_by_key(|sheet| level(sheet));
    let (mut draft, note) = if asked.is_none() && levels.len() > 1 && level(tables[index]).is_some()
    {
        tables.retain(|sheet| level(sheet).is_none());
        (read_levels(&levels, sheets, options)?, "a sheet per level".into())
    } else {
        let sheet = tables.remove(index);
        let choice = choice_note("sheet", index, &names, asked.is_some());
        let draft = read_jobs(sheet, sheets, options)?;
        if asked.is_none() {
            check_rivals(sheet, &draft, &tables, options)?;
        }
        (draft, choice.unwrap_or_else(|| sheet.place()))
    };
    draft.notes.insert(0, note);
    let mut unused = Vec::new();
    for sheet in tables {
        let joined = Orders::find(&sheet.grid, options)
            .map(|it| it.join(&mut draft, &sheet.place(), options));
        if !joined.transpose().map_err(|it| it.within(sheet.place()))?.unwrap_or(false) {
            unused.push(sheet.place());
        }
    }
    for (sheet, heading) in delays.into_iter().filter_map(|it| Some((it, Heading::of(&it.name)?))) {
        if is_something_else(sheet, &draft) {
            unused.push(sheet.place());
            continue;
        }
        let read = heading.read(&mut draft, &sheet.grid, &sheet.place(), options);
        read.map_err(|error| error.within(sheet.place()))?;
    }
    draft.left_out.extend(unused.into_iter().take(8));
    Ok(draft)
}

/// Reads the sheets of the file `source` that are named for `kind`, or else its only one.
pub(super) fn add_delays(
    draft: &mut Draft,
    kind: Delays,
    sheets: &[Sheet],
    source: &str,
    options: &ReadOptions,
) -> Result<()> {
    let mut chosen: Vec<_> = sheets
        .iter()
        .filter_map(|sheet| Some((sheet, Heading::of(&sheet.name).filter(|it| it.kind == kind)?)))
        .collect();
    match sheets {
        _ if !chosen.is_empty() => {}
        [only] => chosen.push((only, kind.into())),
        _ => return Err(ReadError::new(format!("no sheet is named {}", quoted(kind.name())))),
    }
    chosen.into_iter().try_for_each(|(sheet, heading)| {
        heading.read(draft, &sheet.grid, source, options).map_err(|it| it.within(sheet.place()))
    })
}

/// A sheet named `Setup` may hold the workbook's own settings, and `Travel` its expenses.
fn is_something_else(sheet: &Sheet, draft: &Draft) -> bool {
    let vague = ["setup", "transfer", "transit", "travel"];
    if !vague.iter().any(|name| name.eq_ignore_ascii_case(&sheet.name)) {
        return false;
    }
    let names = draft.jobs.iter().map(|job| &job.name).chain(&draft.machines);
    let names: HashSet<_> = names.map(|name| name.to_lowercase()).collect();
    !sheet.grid.cells().all(is_number)
        && !sheet.grid.cells().any(|cell| names.contains(&cell.to_lowercase()))
}

/// Beside a sheet of times, orders with a column such as `Panels` look like a one-machine shop.
fn check_rivals(
    sheet: &Sheet,
    draft: &Draft,
    others: &[&Sheet],
    options: &ReadOptions,
) -> Result<()> {
    let own_orders = Orders::find(&sheet.grid, options);
    for other in others.iter().filter(|other| !other.is_hidden) {
        let is_rival = match (&own_orders, Orders::find(&other.grid, options)) {
            (Some(orders), None) => {
                from_grid(&other.grid, options).is_ok_and(|it| orders.goes_with(&it))
            }
            (None, Some(orders)) => {
                !orders.is_plain() && orders.goes_with(draft) && !has_due_dates(draft)
            }
            _ => false,
        };
        if is_rival {
            let (first, second) = (sheet.place(), other.place());
            return Err(ReadError::new(format!(
                "{first} and {second} may both hold the times; say which does with --instance NAME"
            )));
        }
    }
    Ok(())
}

fn has_due_dates(draft: &Draft) -> bool {
    draft.jobs.iter().any(|job| job.due.is_some())
}

/// A flag that names a column of another sheet is left to that one.
fn read_jobs(sheet: &Sheet, all: &[Sheet], options: &ReadOptions) -> Result<Draft> {
    let has = |sheet: &Sheet, name: &str| {
        sheet
            .grid
            .rows()
            .take(50)
            .flat_map(|row| row.cells())
            .any(|cell| table::is_called(cell, name))
    };
    let is_own =
        |name: &str| is_number(name) || has(sheet, name) || !all.iter().any(|it| has(it, name));
    let mut options = options.clone();
    options.ignore.retain(|name| is_own(name));
    options.columns.retain(|given| is_own(&given.column));
    from_grid(&sheet.grid, &options).map_err(|error| error.within(sheet.place()))
}

fn read_levels(sheets: &[&Sheet], all: &[Sheet], options: &ReadOptions) -> Result<Draft> {
    let mut draft = read_jobs(sheets[0], all, options)?;
    for sheet in &sheets[1..] {
        let level = read_jobs(sheet, all, options)?;
        draft.append_levels(level).map_err(|error| error.within(sheet.place()))?;
    }
    Ok(draft)
}
