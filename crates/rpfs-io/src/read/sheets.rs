//! Which sheets of a workbook hold the jobs, the transport and the setups.

use std::cmp::Reverse;

use super::from_grid;
use crate::ReadOptions;
use crate::draft::{Draft, choice_note, pick};
use crate::error::{ReadError, Result, quoted};
use crate::table::{self, Delays};
use crate::workbook::Sheet;

pub(super) fn read(sheets: &[Sheet], options: &ReadOptions) -> Result<Draft> {
    let has_delays = |sheet: &&Sheet| sheets.len() > 1 && Delays::of_sheet(&sheet.name).is_some();
    let (delays, mut tables): (Vec<_>, Vec<_>) = sheets.iter().partition(has_delays);
    let names: Vec<_> = tables.iter().map(|sheet| sheet.name.clone()).collect();
    let asked = pick(options.instance.as_deref(), &names)?;
    let rank =
        |&index: &usize| (tables[index].is_hidden, Reverse(table::promise(&tables[index].grid)));
    let index = asked.or_else(|| (0..tables.len()).min_by_key(rank));
    let index = index.ok_or_else(|| ReadError::new("the workbook has no table of jobs"))?;

    let options = &ReadOptions { instance: None, ..options.clone() };
    let level = |sheet: &Sheet| table::level_named(&sheet.name);
    let mut levels: Vec<_> = tables.iter().copied().filter(|it| level(it).is_some()).collect();
    levels.sort_by_key(|sheet| level(sheet));
    let (mut draft, note) = if asked.is_none() && levels.len() > 1 && level(tables[index]).is_some()
    {
        tables.retain(|sheet| level(sheet).is_none());
        (read_levels(&levels, options)?, "a sheet per level".into())
    } else {
        let sheet = tables.remove(index);
        let choice = choice_note("sheet", index, &names, asked.is_some());
        (read_jobs(sheet, options)?, choice.unwrap_or_else(|| sheet.place()))
    };
    draft.notes.insert(0, note);
    for sheet in delays {
        if let Some((kind, _)) = Delays::of_sheet(&sheet.name) {
            add_sheet(&mut draft, kind, sheet, options)?;
            draft.notes.push(format!("{} from {}", kind.name(), sheet.place()));
        }
    }
    draft.left_out.extend(tables.into_iter().take(8).map(Sheet::place));
    Ok(draft)
}

/// Reads the sheets that are named for `kind`, or else the only one.
pub(super) fn add_delays(
    draft: &mut Draft,
    kind: Delays,
    sheets: &[Sheet],
    options: &ReadOptions,
) -> Result<()> {
    let is_named = |sheet: &&Sheet| Delays::of_sheet(&sheet.name).is_some_and(|it| it.0 == kind);
    let chosen: Vec<_> = sheets.iter().filter(|it| sheets.len() == 1 || is_named(it)).collect();
    if chosen.is_empty() {
        return Err(ReadError::new(format!("no sheet is named {}", quoted(kind.name()))));
    }
    chosen.into_iter().try_for_each(|sheet| add_sheet(draft, kind, sheet, options))
}

fn add_sheet(draft: &mut Draft, kind: Delays, sheet: &Sheet, options: &ReadOptions) -> Result<()> {
    let machine = Delays::of_sheet(&sheet.name).and_then(|(_, machine)| machine);
    kind.add(draft, &sheet.grid, machine, options).map_err(|error| error.within(sheet.place()))
}

fn read_jobs(sheet: &Sheet, options: &ReadOptions) -> Result<Draft> {
    from_grid(&sheet.grid, options).map_err(|error| error.within(sheet.place()))
}

fn read_levels(sheets: &[&Sheet], options: &ReadOptions) -> Result<Draft> {
    let mut draft = read_jobs(sheets[0], options)?;
    for sheet in &sheets[1..] {
        let level = read_jobs(sheet, options)?;
        draft.append_levels(level).map_err(|error| error.within(sheet.place()))?;
    }
    Ok(draft)
}
