//! A module for each kind of table: how it is known, read and written, and its rows in the
//! template.
//!
//! A reader takes each cell that it uses, which marks the cell as used, and adds to the draft.

mod common;
pub(crate) mod down;
pub(crate) mod orders;
pub(crate) mod plant;
pub(crate) mod routings;
pub(crate) mod settings;
pub(crate) mod setups;
pub(crate) mod shifts;
pub(crate) mod stations;
pub(crate) mod times;
pub(crate) mod transport;

pub(crate) use common::*;

use std::sync::LazyLock;

use crate::base::{ReadOptions, Result};
use crate::detect::Table;
use crate::draft::{Draft, Names};
use crate::words::{Delays, Heading, MACHINES, SETTINGS, SHIFTS, STATIONS, TIMES, Topic};

/// Every kind of table, in the order of a workbook's sheets.
pub(crate) const KINDS: &[TableKind] = &[
    times::KIND,
    orders::KIND,
    routings::KIND,
    stations::KIND,
    plant::operators::KIND,
    shifts::KIND,
    down::OVERTIME_KIND,
    down::KIND,
    plant::progress::KIND,
    plant::fixed::KIND,
    settings::KIND,
    transport::KIND,
    setups::KIND,
];

/// The kinds in the order in which they are tried.
fn by_rank() -> impl Iterator<Item = &'static TableKind> {
    let mut kinds: Vec<_> = KINDS.iter().collect();
    kinds.sort_by_key(|kind| kind.rank);
    kinds.into_iter()
}

pub(crate) static TOPICS: LazyLock<Vec<Topic>> =
    LazyLock::new(|| by_rank().map(|kind| kind.topic).collect());

/// The lists that add nothing to a plant once it has its jobs.
const LISTS: [&str; 3] = [STATIONS, SHIFTS, plant::operators::OPERATORS];

/// The kind that has this name in the docs.
pub(crate) fn kind_named(name: &str) -> Option<&'static TableKind> {
    let name = match name {
        MACHINES => STATIONS,
        TIMES => times::KIND.topic.name,
        name => name,
    };
    KINDS.iter().find(|it| it.topic.name == name)
}

/// Which list about the shop a table is, if any.
pub(crate) fn list_of(table: &Table, has_routings: bool) -> Option<&'static str> {
    if let Some(name) = table.mapped_as() {
        return kind_named(name)
            .filter(|it| LISTS.contains(&it.topic.name) || it.amend.is_some())
            .map(|it| it.topic.name);
    }
    let test =
        |kind: &TableKind| if has_routings { kind.is_list_beside_routings } else { kind.is_list };
    by_rank().find(|kind| test(kind)(table)).map(|kind| kind.topic.name)
}

/// Reads a table of transport or of setups. `false` if it is about something else.
pub(crate) fn read_delays(
    table: &Table,
    heading: Heading,
    draft: &mut Draft,
    options: &ReadOptions,
) -> Result<bool> {
    let (jobs, values) = (draft.job_names(), Values::new(table, options, draft.unit));
    let is_setups = heading.kind == Delays::Setups;
    let groups = is_setups.then(|| setups::Groups::of(table, &jobs, draft)).flatten();
    // Setups by product are converted to the jobs' unit.
    let (machines, names, unit) = match &groups {
        Some(groups) => (draft.stations(), &groups.names, None),
        None => (Names::new("machine", &draft.machines), &jobs, draft.unit),
    };
    let delays = DelayTable::new(&values, &machines, names);
    if !delays.open(heading, unit)? {
        return Ok(false);
    }
    match heading.kind {
        Delays::Transport => transport::read(delays, draft)?,
        Delays::Setups => setups::read(delays, heading, groups.as_ref(), draft)?,
    }
    Uses::default().report(table);
    Ok(true)
}

/// The template as CSV: each table under its name, and the settings last.
pub(crate) static TEMPLATE_CSV: LazyLock<String> = LazyLock::new(|| {
    let mut kinds: Vec<_> = KINDS.iter().filter(|kind| !kind.template.is_empty()).collect();
    kinds.sort_by_key(|kind| kind.topic.name == SETTINGS);
    let tables = kinds.iter().map(|kind| format!("{}\n{}\n", kind.topic.name, kind.template));
    tables.collect::<Vec<_>>().join("\n")
});
