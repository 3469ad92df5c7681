//! Step 4: the tables are joined, by the names in them, into one instance.
//!
//! The table of [`times`] gives the jobs and the machines, or else orders and routings do ([`routed`]).
//! Each further kind of table has a reader that adds to that [`Draft`]. A reader takes each cell that it uses, which marks it as used.

mod delays;
mod details;
pub(crate) mod doubts;
mod facts;
mod list;
mod orders;
pub(crate) mod reasons;
mod routed;
pub(crate) mod settings;
mod shop;
mod times;
mod unit;
mod values;

use std::mem::discriminant;

pub(crate) use crate::draft::{Draft, DraftJob, numbered_machines};
pub(crate) use delays::join_file;
pub(crate) use times::slots;

use shop::Stations;

use crate::ReadOptions;
use crate::base::error::Result;
use crate::detect::{self, Purpose, Table, Tables};
use crate::draft::job_shop;
use crate::ledger::{self, Ledger};

pub(crate) fn assemble(
    tables: &Tables,
    stem: &str,
    options: &ReadOptions,
    ledger: &mut Ledger,
) -> Result<Draft> {
    // A hidden list is an old one, unless routings have no other.
    let is_kind = |a: &Table, b: &Table| discriminant(&a.purpose) == discriminant(&b.purpose);
    let is_current = |table: &&Table| {
        let is_replaced =
            || tables.others.iter().any(|it| is_kind(it, table) && !it.view.sheet.is_hidden);
        !table.view.sheet.is_hidden || tables.pairing.is_some() && !is_replaced()
    };
    let mut shop: Vec<_> =
        tables.others.iter().filter(|it| it.purpose.is_of_the_shop()).filter(is_current).collect();
    let listed = shop.iter().copied().find(|it| matches!(it.purpose, Purpose::Stations));
    shop.retain(|it| !matches!(it.purpose, Purpose::Stations));

    let stations = listed.map(|table| Stations::read(table, ledger)).transpose()?;
    ledger.begin_with_next();
    let mut draft = match &tables.pairing {
        Some(pairing) => routed::read(pairing, stations.as_ref(), options, ledger)?,
        None => plain(&tables.times, stations.as_ref(), stem, options, ledger)?,
    };
    draft.copies = stations.map(|it| it.copies(&draft.machines, ledger)).transpose()?;
    shop::add_hours(&shop, &mut draft, options, ledger)?;
    for table in &tables.others {
        let was_used = match table.purpose {
            Purpose::Orders if tables.pairing.is_some() => Ok(false),
            Purpose::Orders => orders::join(table, &mut draft, options, ledger),
            Purpose::Delays(heading) => delays::join(table, heading, &mut draft, options, ledger),
            Purpose::Routes => check_routes(table, &draft, ledger),
            Purpose::Stations | Purpose::Shifts | Purpose::Down => {
                Ok(shop.iter().chain(&listed).any(|&it| std::ptr::eq(it, table)))
            }
            Purpose::Times | Purpose::Routings | Purpose::Square | Purpose::Unknown => Ok(false),
        };
        if !was_used.map_err(|fault| fault.within(table.view.sheet.place()))? {
            ledger::unused(table, &draft, options, ledger);
        }
    }
    Ok(draft)
}

/// From a table of times, or one for each level.
fn plain(
    tables: &[Table],
    stations: Option<&Stations>,
    stem: &str,
    options: &ReadOptions,
    ledger: &mut Ledger,
) -> Result<Draft> {
    let mut draft: Option<Draft> = None;
    for table in tables {
        let level = match &table.block.listing {
            Some(listing) => listing.read(table.view.sheet, stem, options, ledger),
            None => times::read(table, stations.map(|it| &it.names), options, ledger),
        };
        let added = level.and_then(|level| match &mut draft {
            Some(draft) => draft.append_levels(level),
            None => Ok(_ = draft.insert(level)),
        });
        added.map_err(|fault| fault.within(table.view.sheet.place()))?;
    }
    Ok(draft.unwrap_or_default())
}

/// A table of the order in which each job visits the machines adds nothing, if it is a flow shop's.
fn check_routes(table: &Table, draft: &Draft, ledger: &mut Ledger) -> Result<bool> {
    let routes = detect::routes(&table.block.view, table.block.header.body).unwrap_or_default();
    let is_for_these_jobs = routes.len() == draft.jobs.len().min(crate::detect::blocks::SAMPLE)
        && routes.iter().all(|route| route.len() == draft.jobs[0].times.len());
    if !is_for_these_jobs {
        return Ok(false);
    }
    match routes.iter().position(|route| *route != routes[0]) {
        Some(job) => Err(job_shop(&draft.jobs[job].name, &draft.jobs[0].name)),
        None => {
            ledger.leave_out_table(
                table.region(),
                "the machines' order, which is the same for every job",
            );
            Ok(true)
        }
    }
}
