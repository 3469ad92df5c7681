//! A map rewrites the sheets: each table that it names becomes a sheet with the documented labels.

use std::collections::{BTreeMap, HashSet};
use std::ops::RangeInclusive;

use rpfs_core::nearest;

use super::file::{Map, SheetEntry, TableEntry};
use super::labels::{mean_the_same, sheet_key};
use crate::base::{ReadError, Result, Within, bail, fault, quoted, some_of};
use crate::cells::{Area, MappedColumn, MappedTable, Mapping, Row, Sheet};
use crate::ledger::{Fate, Ledger};
use crate::tables::TOPICS;
use crate::values::{approximate, values_in};
use crate::words::{Heading, SETTINGS, TIMES, Term, split_unit, topic_of, unit_in};

/// What a map has done that the sheets no longer show.
#[derive(Default)]
pub(crate) struct Applied {
    /// The sheets that it leaves out, by its name for them.
    pub(super) ignored: Vec<(String, Area)>,
    notes: Vec<String>,
    warnings: Vec<String>,
}

impl Applied {
    pub(crate) fn report(&self, ledger: &Ledger) {
        self.ignored
            .iter()
            .for_each(|it| ledger.enter_erased(&it.1, Fate::LeftOut("the map says so".into())));
        self.notes.iter().for_each(|it| ledger.note(it));
        self.warnings.iter().for_each(|it| ledger.add_warning(it));
    }

    fn warn(&mut self, places: [&str; 2], text: &str) {
        self.warnings.push(ReadError::new(text).within(places[1]).within(places[0]).to_string());
    }
}

fn is_same(first: &str, second: &str) -> bool {
    let plain = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
    first == second || first.len().abs_diff(second.len()) < 20 && plain(first) == plain(second)
}

/// Where a table lies in its sheet. All counts from 1.
struct Extent {
    header: Option<usize>,
    rows: RangeInclusive<usize>,
    columns: RangeInclusive<usize>,
}

impl Extent {
    fn has(&self, row: Row, column: usize) -> bool {
        self.rows.contains(&(row.number as usize)) && self.columns.contains(&column)
    }
}

impl Map {
    /// `stem` is the name of the file, if it is one text.
    pub(crate) fn apply(&self, sheets: &mut Vec<Sheet>, stem: &str) -> Result<Applied> {
        let (mut applied, all) = (Applied::default(), std::mem::take(sheets));
        let keys: Vec<_> = all.iter().map(|it| sheet_key(it, stem).to_owned()).collect();
        // Standard input has no name.
        let is_only = self.0.len() == 1 && all.iter().all(|it| it.name.is_empty());
        let is_key = |name: &str, key: &str| is_same(name, key) || is_only && stem == "stdin";
        if let Some((name, _)) = self.0.iter().find(|own| !keys.iter().any(|it| is_key(&own.0, it)))
        {
            let mut own = keys.iter().map(|it| quoted(it)).collect::<Vec<_>>();
            own.dedup();
            bail!(
                "the map names the sheet {}, which the file lacks; it has {}",
                quoted(name),
                some_of(own)
            );
        }
        // The parts of a text share its name.
        let mut groups: Vec<(&str, Vec<Sheet>)> = Vec::new();
        for (sheet, key) in all.into_iter().zip(&keys) {
            match groups.iter_mut().find(|it| it.0 == key) {
                Some(group) => group.1.push(sheet),
                None => groups.push((key, vec![sheet])),
            }
        }
        for (key, mut own) in groups {
            let place = own[0].place();
            match self.0.iter().find(|it| is_key(&it.0, key)).map(|it| &it.1) {
                Some(SheetEntry::Ignore) => {
                    let rows = own[0].grid.rows().last().map_or(1, |it| it.number as usize);
                    applied.ignored.push((key.into(), own[0].area(1..=rows, 1..=usize::MAX)));
                }
                Some(SheetEntry::Auto) => sheets.append(&mut own),
                Some(SheetEntry::Whole(entry)) => sheets.extend(
                    cut(own, std::slice::from_ref(entry), true, &mut applied).within(place)?,
                ),
                Some(SheetEntry::Several(entries)) => {
                    sheets.extend(cut(own, entries, false, &mut applied).within(place)?)
                }
                None => {
                    if own.iter().any(|it| it.grid.len() > 0) {
                        let text = "the map does not name this sheet; add it there, with table = \"ignore\" if it does not count";
                        applied.warn([&place, ""], text);
                    }
                    own.iter_mut().for_each(|it| it.mapping = Mapping::Unnamed);
                    sheets.append(&mut own);
                }
            }
        }
        if sheets.is_empty() && !keys.is_empty() {
            bail!("the map leaves out every sheet");
        }
        Ok(applied)
    }
}

/// A sheet for each of the `entries`, and what is left for the guesses. One that `is_whole` takes all
/// of its sheet.
fn cut(
    sheets: Vec<Sheet>,
    entries: &[TableEntry],
    is_whole: bool,
    applied: &mut Applied,
) -> Result<Vec<Sheet>> {
    let mut found: Vec<(usize, &TableEntry, Extent)> = Vec::new();
    for entry in entries {
        if entry.labels().next().is_some() && entry.table != Some(SETTINGS) {
            let is_taken = |sheet, row: Row, column| {
                found.iter().any(|it| {
                    it.0 == sheet
                        && it.2.header == Some(row.number as usize)
                        && it.2.has(row, column)
                })
            };
            let (index, header, columns) = find_header(&sheets, entry, is_taken)?;
            let rows = rows_around(&sheets[index], header, &columns);
            let (rows, columns) =
                if is_whole { (1..=usize::MAX, 1..=usize::MAX) } else { (rows, columns) };
            found.push((index, entry, Extent { header: Some(header), rows, columns }));
        } else if is_whole {
            found.push((
                0,
                entry,
                Extent { header: None, rows: 1..=usize::MAX, columns: 1..=usize::MAX },
            ));
        } else {
            bail!(
                "the map has several tables on this sheet, and each needs its columns to be found by"
            );
        }
    }
    // A table ends where the next begins.
    let starts: Vec<_> = found
        .iter()
        .map(|it| (it.0, *it.2.rows.start(), it.2.header, it.2.columns.clone()))
        .collect();
    for (index, _, extent) in &mut found {
        let is_below = |it: &&(usize, usize, Option<usize>, RangeInclusive<usize>)| {
            let overlaps =
                it.3.start() <= extent.columns.end() && extent.columns.start() <= it.3.end();
            it.0 == *index && it.2 > extent.header && overlaps
        };
        let end =
            starts.iter().filter(is_below).map(|it| it.1 - 1).fold(*extent.rows.end(), usize::min);
        extent.rows = *extent.rows.start()..=end;
    }

    let mut all = Vec::new();
    for (index, sheet) in sheets.iter().enumerate() {
        let own = || found.iter().filter(|it| it.0 == index);
        for (_, entry, extent) in own() {
            all.extend(
                entry
                    .table
                    .map(|name| table_of(sheet, name, entry, extent, applied))
                    .transpose()?,
            );
        }
        let rest = sheet.rewritten(|row, column| {
            if own().any(|it| it.2.has(row, column)) { "" } else { row.get(column - 1) }
        })?;
        all.extend((rest.grid.len() > 0).then_some(rest));
    }
    Ok(all)
}

/// The sheet, the row and the columns of the first header that has all of an entry's labels. One with
/// no other label comes first.
fn find_header(
    sheets: &[Sheet],
    entry: &TableEntry,
    is_taken: impl Fn(usize, Row, usize) -> bool,
) -> Result<(usize, usize, RangeInclusive<usize>)> {
    let (labels, mut best) = (Vec::from_iter(entry.labels()), None);
    let is_text =
        |row: &Row| row.filled().take(50).any(|it| labels.iter().any(|label| is_same(it, label)));
    let rows = sheets
        .iter()
        .enumerate()
        .flat_map(|(index, it)| it.grid.rows().take(100_000).map(move |row| (index, row)));
    for (index, row) in rows.filter(|it| is_text(&it.1)) {
        let is_at = |label: &str, column: usize| {
            is_same(row.get(column - 1), label) && !is_taken(index, row, column)
        };
        let places: Vec<_> =
            labels.iter().map(|it| (1..=row.len()).find(|&column| is_at(it, column))).collect();
        let Some((first, last)) = places.iter().flatten().min().zip(places.iter().flatten().max())
        else {
            continue;
        };
        let first = (1..=*first)
            .rev()
            .take_while(|&it| !row.get(it - 1).is_empty())
            .last()
            .unwrap_or(*first);
        let last = (*last..=row.len())
            .take_while(|&it| !row.get(it - 1).is_empty())
            .last()
            .unwrap_or(*last);
        let missing: Vec<_> =
            labels.iter().zip(&places).filter(|it| it.1.is_none()).map(|it| *it.0).collect();
        let has_others =
            (first..=last).any(|it| !row.get(it - 1).is_empty() && !places.contains(&Some(it)));
        let rank = (missing.len(), has_others);
        if best.as_ref().is_none_or(|it: &(_, _, _, _, _)| rank < it.0) {
            best = Some((rank, index, row, first..=last, missing));
        }
        if rank == (0, false) {
            break;
        }
    }
    let lacks = |names: &[&str]| {
        fault!(
            "the map names the column {}, which the sheet lacks",
            some_of(names.iter().map(|it| quoted(it)))
        )
    };
    match best {
        Some((_, index, row, columns, missing)) if missing.is_empty() => {
            Ok((index, row.number as usize, columns))
        }
        Some((_, _, row, _, missing)) => {
            let others = row.filled().filter(|it| !labels.iter().any(|label| is_same(it, label)));
            let near = nearest(missing[0], others)
                .map(|it| format!("the nearest label is {}", quoted(it)));
            Err(near.into_iter().fold(lacks(&missing), ReadError::and))
        }
        None => Err(lacks(&labels)),
    }
}

/// A table's rows among others: from the titles over its header to the next title or header that
/// follows an empty row.
fn rows_around(
    sheet: &Sheet,
    header: usize,
    columns: &RangeInclusive<usize>,
) -> RangeInclusive<usize> {
    let cells = |row: Row<'_>| columns.clone().filter(|&it| !row.get(it - 1).is_empty()).count();
    let has_values = |row: Row<'_>| columns.clone().any(|it| values_in(row.get(it - 1)) > 0);
    let rows: Vec<_> = sheet.grid.rows().filter(|&it| cells(it) > 0).collect();
    let at = rows.partition_point(|it| (it.number as usize) < header);
    let is_title = |row: Row| cells(row) == 1 && !has_values(row) || row.is_comment();
    let titles = (0..at).rev().take_while(|&it| is_title(rows[it])).last().unwrap_or(at);
    let follows_gap = |it: usize| it == 0 || rows[it - 1].number + 1 < rows[it].number;
    let top = (titles..at).find(|&it| follows_gap(it)).unwrap_or(at);
    let end = (at + 1..rows.len())
        .find(|&it| follows_gap(it) && (is_title(rows[it]) || !has_values(rows[it])));
    rows[top].number as usize..=end.map_or(usize::MAX, |it| rows[it].number as usize - 1)
}

/// The cells of one table as a sheet, with the documented labels, and without what the map drops.
fn table_of(
    sheet: &Sheet,
    name: &'static str,
    entry: &TableEntry,
    extent: &Extent,
    applied: &mut Applied,
) -> Result<Sheet> {
    let is_named_so = topic_of(sheet.caption(), &TOPICS)
        .is_some_and(|it| Some(it) == topic_of(name, &TOPICS))
        || Heading::of(sheet.caption())
            .zip(Heading::of(name))
            .is_some_and(|it| it.0.kind == it.1.kind);
    let is_renamed = !is_named_so
        && (name != TIMES
            || topic_of(sheet.caption(), &TOPICS).is_some()
            || Heading::of(sheet.caption()).is_some());
    let mut table = MappedTable {
        name,
        is_renamed,
        header: extent.header,
        drop: entry.drop.clone(),
        ..MappedTable::default()
    };
    let Some(header) = extent.header.and_then(|it| sheet.grid.numbered(&(it..=it)).next()) else {
        let first = sheet.grid.rows().find(|it| it.filled().nth(1).is_some());
        if let Some(row) =
            first.filter(|row| name != SETTINGS && row.filled().all(|it| values_in(it) == 0))
        {
            let labels = some_of(row.filled().map(quoted));
            applied.warn(
                [&sheet.place(), ""],
                &format!("the map does not name its columns {labels}; add them there"),
            );
        }
        return without_header(sheet, entry, table);
    };

    let targets = || {
        entry
            .columns
            .iter()
            .filter_map(|it| if let MappedColumn::Label(own) = &it.1 { Some(own) } else { None })
    };
    let mut labels = BTreeMap::new();
    for (own, column) in
        header.cells().zip(1..).filter(|it| !it.0.is_empty() && extent.has(header, it.1))
    {
        let exact = entry.columns.iter().find(|it| it.0 == own);
        let named = exact
            .or_else(|| entry.columns.iter().find(|it| is_same(&it.0, own)))
            .map(|it| it.1.clone());
        let named = named.or(entry
            .drop
            .iter()
            .any(|it| is_same(&it.0, own))
            .then_some(MappedColumn::Ignore));
        let mapped = named.unwrap_or_else(|| {
            let text = "the map does not name it; add it there, as \"ignore\" or \"show\" if it does not count";
            applied.warn([&sheet.place(), &format!("column {}", quoted(own))], text);
            MappedColumn::Unnamed { is_outranked: targets().any(|it| mean_the_same(it, own)) }
        });
        labels.insert(column, label_for(own, &mapped));
        table.columns.insert(column, (own.to_owned(), mapped));
    }

    let is_in_body =
        |row: Row| row.number > header.number && extent.rows.contains(&(row.number as usize));
    let column_of =
        |label: &str| table.columns.iter().find(|it| is_same(&it.1.0, label)).map(|it| *it.0);
    let tests: Vec<_> =
        entry.drop.iter().filter_map(|it| Some((column_of(&it.0)?, &it.1))).collect();
    let is_equal = |cell: &str, value: &String| {
        is_same(cell, value) || approximate(value).is_some_and(|it| approximate(cell) == Some(it))
    };
    let is_dropped = |row: &Row| {
        is_in_body(*row)
            && tests
                .iter()
                .any(|(column, values)| values.iter().any(|it| is_equal(row.get(column - 1), it)))
    };
    let dropped: Vec<_> = sheet.grid.rows().filter(is_dropped).collect();
    let order = labels.iter().find(|it| it.1.eq_ignore_ascii_case("order")).map(|it| *it.0);
    table.dropped = order
        .iter()
        .flat_map(|&it| dropped.iter().map(move |row| row.get(it - 1).to_owned()))
        .collect();
    if !dropped.is_empty() {
        let rows = some_of(dropped.iter().map(|it| it.number.to_string()));
        let names =
            if order.is_some() { format!(" ({})", some_of(&table.dropped)) } else { String::new() };
        applied.notes.push(format!("the map drops from {name} the rows {rows}{names}"));
    }

    let dropped: HashSet<_> = dropped.iter().map(|it| it.number).collect();
    let is_left_out = |column| {
        matches!(
            table.columns.get(&column),
            Some((_, MappedColumn::Ignore | MappedColumn::Unnamed { is_outranked: true }))
        )
    };
    let is_repeat = |row: Row| row.len() == header.len() && row.cells().eq(header.cells());
    let mut sheet = sheet.rewritten(|row, column| match labels.get(&column) {
        _ if !extent.has(row, column) || dropped.contains(&row.number) => "",
        Some(label) if is_repeat(row) => label,
        Some(_) if is_in_body(row) && is_left_out(column) => "",
        _ => row.get(column - 1),
    })?;
    sheet.mapping = Mapping::Table(table.into());
    Ok(sheet)
}

/// What takes the place of the user's `own` label. One that has no part in the reading is a mere name.
fn label_for(own: &str, mapped: &MappedColumn) -> String {
    match mapped {
        // An open quantity of 0 is an order that is complete.
        MappedColumn::Label(label) if label == "Quantity" && Term::OpenQuantity.is_label(own) => {
            own.into()
        }
        MappedColumn::Label(label) => {
            match split_unit(own).1.filter(|_| unit_in(label).is_none()) {
                Some(unit) if label != "Days" && label != "Hours" && label != "Unit" => {
                    format!("{label} ({unit})")
                }
                _ => label.clone(),
            }
        }
        MappedColumn::Times | MappedColumn::Unnamed { is_outranked: false } => own.into(),
        _ => format!("'{own}"),
    }
}

/// A table whose labels the map does not name, or the settings, whose labels may stand anywhere.
fn without_header(sheet: &Sheet, entry: &TableEntry, table: MappedTable) -> Result<Sheet> {
    if let Some(label) =
        entry.labels().find(|label| !sheet.grid.cells().any(|it| is_same(it, label)))
    {
        bail!("the map names the label {}, which the sheet lacks", quoted(label));
    }
    let mapped = |cell: &str| entry.columns.iter().find(|it| is_same(&it.0, cell)).map(|it| &it.1);
    let is_dropped =
        |row: Row| entry.drop.iter().flat_map(|it| &it.1).any(|it| is_same(row.get(0), it));
    let mut sheet = sheet.rewritten(|row, column| match mapped(row.get(column - 1)) {
        _ if is_dropped(row) => "",
        Some(MappedColumn::Label(label)) => label,
        _ if mapped(row.get(0)).is_some_and(|it| !matches!(it, MappedColumn::Label(_))) => "",
        _ => row.get(column - 1),
    })?;
    sheet.mapping = Mapping::Table(table.into());
    Ok(sheet)
}
