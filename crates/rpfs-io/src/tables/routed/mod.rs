//! Orders and routings: each order takes its product's route, with the times for its quantity.
//!
//! [`layout`] finds the steps in a table of routings, [`routings`] reads them, [`typos`] looks for
//! misspelt names among them, and [`orders`] reads what is to be made.

mod amount;
mod layout;
mod orders;
mod routings;
mod typos;

use rpfs_core::Size;

use super::list;
use super::shop::Stations;
use super::times::route;
use crate::ReadOptions;
use crate::base::error::{ReadError, Result, some_of};
use crate::detect::Pairing;
use crate::draft::Draft;
use crate::draft::fold::{self, Flows, Visit};
use crate::ledger::Ledger;
use routings::Routings;

pub(super) fn read(
    pairing: &Pairing,
    stations: Option<&Stations>,
    options: &ReadOptions,
    ledger: &mut Ledger,
) -> Result<Draft> {
    let table = &pairing.orders;
    let on_its_sheet = |fault: ReadError| fault.within(table.view.sheet.place());
    let routings = Routings::read(pairing, stations, options, ledger)?;
    let unit = routings.unit(options)?;
    let (mut draft, orders) =
        orders::read(pairing, &routings, unit, options, ledger).map_err(on_its_sheet)?;
    typos::of_products(&routings, &orders, ledger)?;

    let mut flows = Flows::new(routings.stations.len());
    for order in &orders {
        flows.add(routings.steps[order.product].iter().map(|step| step.station));
    }
    let order = station_order(&routings, &flows, options, ledger)?;
    let (places, jobs) = (fold::places(&order), orders.len());
    for (job, order) in draft.jobs.iter_mut().zip(&orders) {
        let visit = |step: &routings::Step| {
            let time = step.time_for(order.quantity, unit)?;
            Ok(Visit { machine: step.station, level: step.level, time })
        };
        let located = |fault| {
            on_its_sheet(list::locate(
                table,
                order.row,
                pairing.quantity.unwrap_or(pairing.product),
                fault,
            ))
        };
        let visits = routings.steps[order.product].iter().map(visit).collect::<Result<Vec<_>>>();
        job.times = fold::fold(visits.map_err(located)?, &places);
        Size::new(jobs, places.len(), job.times.len() / places.len()).map_err(ReadError::new)?;
    }
    draft.machines = order.iter().map(|&it| routings.stations[it].clone()).collect();
    draft.products = routings.products.all.clone();
    ledger.note(format!("stations {}", some_of(&draft.machines)));
    if options.interleave.is_none() {
        ledger.note("levels interleave: an order may come back before the others have had their turn (--no-interleave turns that off)");
    }
    Ok(draft)
}

/// By the flag, or as their own table has them, or else so that few levels are needed.
fn station_order(
    routings: &Routings,
    flows: &Flows,
    options: &ReadOptions,
    ledger: &mut Ledger,
) -> Result<Vec<usize>> {
    if !options.machines.is_empty() {
        return route::as_given(&routings.stations, &options.machines);
    }
    let (own, best) = ((0..routings.stations.len()).collect::<Vec<_>>(), flows.order());
    if !routings.are_stations_listed {
        return Ok(best);
    }
    if 2 * flows.returns(&own) > 3 * flows.returns(&best) {
        let names = some_of(best.iter().map(|&it| &routings.stations[it]));
        ledger.note(format!(
            "the stations keep the order of their table; fewer levels would do with {names}"
        ));
    }
    Ok(own)
}
