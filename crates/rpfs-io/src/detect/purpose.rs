//! What a table can be, by its title and its columns.

use std::collections::HashSet;

use super::{Table, is_route, shop};
use crate::detect::blocks::{SAMPLE, View};
use crate::detect::flags::Flags;
use crate::values::number::{is_number, whole};
use crate::words::label::split_number;
use crate::words::{Heading, Role};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Purpose<'a> {
    /// It may hold the times, though another table may be chosen for that.
    Times,
    /// The jobs' dates or weights. If it has further numbers, they may be times.
    Orders,
    /// Transport or setups.
    Delays(Heading<'a>),
    /// For each job, the numbers of the machines in the order that it visits them.
    Routes,
    /// The same names down the side as across, and no title that says why.
    Square,
    /// What each product takes on each station. Only orders show that a table is this.
    Routings,
    /// The number of machines at each station.
    Stations,
    Shifts,
    Down,
    Unknown,
}

/// The first sign that a table shows gives its purpose. A new kind of table gets a row here, and a
/// reader in the assembly. If it is a list about the shop, the row is in [`SHOP_SIGNS`].
const SIGNS: [for<'a> fn(&Table<'a>) -> Option<Purpose<'a>>; 6] = [
    |table| table.block.listing.as_ref().map(|_| Purpose::Times),
    |table| is_orders(table).then_some(Purpose::Orders),
    |table| table.block.heading.map(Purpose::Delays),
    |table| routes(&table.block.view, table.block.header.body).map(|_| Purpose::Routes),
    |table| is_square(table).then_some(Purpose::Square),
    |table| (!table.columns.times.is_empty()).then_some(Purpose::Times),
];

/// Likewise, for a table that is described as a list. These are looked for first.
const SHOP_SIGNS: [fn(&Table) -> Option<Purpose<'static>>; 3] = [
    |table| shop::is_down(table).then_some(Purpose::Down),
    |table| shop::is_shifts(table).then_some(Purpose::Shifts),
    |table| shop::is_stations(table).then_some(Purpose::Stations),
];

impl<'a> Purpose<'a> {
    pub(super) fn of_list(table: &Table) -> Option<Self> {
        SHOP_SIGNS.iter().find_map(|sign| sign(table))
    }

    pub(crate) fn is_of_the_shop(self) -> bool {
        matches!(self, Self::Stations | Self::Shifts | Self::Down)
    }

    pub(super) fn of(table: &Table<'a>) -> Self {
        SIGNS.iter().find_map(|sign| sign(table)).unwrap_or(Self::Unknown)
    }
}

/// Times may happen to look like routes, and jobs may be named as machines are. Such a table is
/// something else only if another has times for as many jobs. Likewise there is no shop without times.
pub(super) fn confirm(tables: &mut [Table], flags: Flags) {
    let jobs = |table: &Table| {
        table.columns.job.map_or(table.sample.rows.len(), |it| table.sample.distinct(it))
    };
    let has_times = |it: &&Table| {
        matches!(it.purpose, Purpose::Times | Purpose::Orders) && !it.columns.times.is_empty()
    };
    let counts: HashSet<_> = tables.iter().filter(has_times).map(jobs).collect();
    for table in tables.iter_mut().filter(|it| !it.columns.times.is_empty()) {
        if matches!(table.purpose, Purpose::Routes | Purpose::Square)
            && !counts.contains(&jobs(table))
        {
            table.purpose = Purpose::Times;
        }
    }
    if !tables.iter().any(|it| has_times(&it) || it.block.listing.is_some()) {
        for table in tables.iter_mut().filter(|it| it.purpose.is_of_the_shop()) {
            *table = Table::describe(table.block.clone(), flags);
        }
    }
}

fn is_orders(table: &Table) -> bool {
    let columns = &table.columns;
    let has_facts = columns.facts().any(|it| columns.all[it].role.is_some());
    let has_plain_times =
        columns.of_times().any(|it| it.role == Some(Role::Time) || it.is_numbered());
    let has_jobs = columns
        .job
        .is_some_and(|job| table.block.heading.is_none() || columns.all[job].role.is_some());
    has_facts && has_jobs && !has_plain_times
}

/// The route in each row, if every row has one. A table of names such as `M2` has no `body`.
pub(crate) fn routes(view: &View, body: usize) -> Option<Vec<Vec<i64>>> {
    let number = |cell| whole(cell).or_else(|| Some(split_number(cell)?.1));
    let rows = (if body < view.len() { body } else { 1 }..view.len()).take(SAMPLE);
    // With a job's name before the route, or without.
    let routes = [0, 1].into_iter().find_map(|names| {
        let route = |row| view.filled(row).skip(names).map(number).collect::<Option<Vec<_>>>();
        rows.clone().map(|row| route(row).filter(|it| is_route(it))).collect::<Option<Vec<_>>>()
    })?;
    (routes.len() > 1 && routes.iter().map(Vec::len).sum::<usize>() > 4).then_some(routes)
}

fn is_square(table: &Table) -> bool {
    let Some(job) = table.columns.job else { return false };
    let names: HashSet<_> = table.sample.cells(job).filter(|it| !is_number(it)).collect();
    let labels: HashSet<_> = table.columns.all.iter().map(|it| it.label.as_str()).collect();
    names.len() > 1 && names.is_subset(&labels)
}
