//! Step 4: the tables are joined, by the names in them, into one instance.
//!
//! The table of [`times`] gives the jobs and the machines. Each further kind of table has a reader
//! that adds to that [`Draft`]. A reader takes each cell that it uses, which marks it as used.

mod delays;
mod draft;
mod facts;
mod names;
mod orders;
mod times;
mod unit;
mod values;

pub(crate) use delays::join_file;
pub(crate) use draft::{Draft, DraftJob, numbered_machines};
pub(crate) use times::slots;

use crate::ReadOptions;
use crate::account::{self, Ledger};
use crate::error::Result;
use crate::formats::job_shop;
use crate::roles::{self, Purpose, Table, Tables};

pub(crate) fn assemble(
    tables: &Tables,
    stem: &str,
    options: &ReadOptions,
    ledger: &mut Ledger,
) -> Result<Draft> {
    let mut draft: Option<Draft> = None;
    for table in &tables.times {
        let level = match &table.block.listing {
            Some(listing) => listing.read(table.view.sheet, stem, options, ledger),
            None => times::read(table, options, ledger),
        };
        let added = level.and_then(|level| match &mut draft {
            Some(draft) => draft.append_levels(level),
            None => Ok(_ = draft.insert(level)),
        });
        added.map_err(|fault| fault.within(table.view.sheet.place()))?;
    }
    let mut draft = draft.unwrap_or_default();
    for table in &tables.others {
        let was_used = match table.purpose {
            Purpose::Orders => orders::join(table, &mut draft, options, ledger),
            Purpose::Delays(heading) => delays::join(table, heading, &mut draft, options, ledger),
            Purpose::Routes => check_routes(table, &draft, ledger),
            Purpose::Times | Purpose::Square | Purpose::Unknown => Ok(false),
        };
        if !was_used.map_err(|fault| fault.within(table.view.sheet.place()))? {
            account::unused(table, &draft, options, ledger);
        }
    }
    Ok(draft)
}

/// A table of the order in which each job visits the machines adds nothing, if it is a flow shop's.
fn check_routes(table: &Table, draft: &Draft, ledger: &mut Ledger) -> Result<bool> {
    let routes = roles::routes(&table.block.view, table.block.header.body).unwrap_or_default();
    let is_for_these_jobs = routes.len() == draft.jobs.len().min(crate::blocks::SAMPLE)
        && routes.iter().all(|route| route.len() == draft.jobs[0].times.len());
    if !is_for_these_jobs {
        return Ok(false);
    }
    match routes.iter().position(|route| *route != routes[0]) {
        Some(job) => Err(job_shop(&draft.jobs[job].name, &draft.jobs[0].name)),
        None => {
            ledger.leave_out_table(
                table.spot(),
                "the machines' order, which is the same for every job",
            );
            Ok(true)
        }
    }
}
