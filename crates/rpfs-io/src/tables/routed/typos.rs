//! Misspelt names in the routings, which would else pass for one more station or product.

use super::orders::Order;
use super::routings::{Routings, Step};
use crate::base::error::{Result, quoted, some_of};
use crate::draft::names::{Names, is_typo};
use crate::ledger::Ledger;
use crate::tables::shop::Stations;

/// Beyond this many, products are not compared with each other.
const MOST_PRODUCTS: usize = 2000;

/// Gives whether the table of stations has them all. It may instead list a few with several machines.
pub(super) fn of_stations(
    routings: &Routings,
    stations: Option<&Stations>,
    ledger: &mut Ledger,
) -> Result<bool> {
    let names = &routings.stations;
    let mut visits: Vec<Vec<&Step>> = vec![Vec::new(); names.len()];
    routings.steps.iter().flatten().for_each(|step| visits[step.station].push(step));
    let listed = stations.map_or(0, |it| it.names.all.len());
    let unlisted: Vec<_> = (listed..names.len()).filter(|&it| !visits[it].is_empty()).collect();
    let is_whole = unlisted.len() < listed;
    for &station in &unlisted {
        let (name, cell) = (&names[station], visits[station][0].cell);
        if let Some(stations) = stations.filter(|it| is_whole || it.names.typo_of(name).is_some()) {
            // The slip may as well be in the list, if nothing else visits the station there.
            let nearest = stations
                .names
                .named(stations.names.nearest(name))
                .filter(|&it| visits[it].is_empty());
            let there = nearest.map(|it| {
                format!(" (no routing has {}, in {})", quoted(&names[it]), stations.place(it))
            });
            let fault = stations.names.unknown(name).to_string() + &there.unwrap_or_default();
            return Err(cell.fault(fault));
        }
        let is_usual =
            |&other: &usize| (visits[other].len(), station) > (visits[station].len(), other);
        if let Some(other) = (0..names.len()).filter(is_usual).find(|&it| is_typo(name, &names[it]))
        {
            let (name, other) = (quoted(name), quoted(&names[other]));
            let doubt = format!(
                "{name} is taken for a station of its own; did you mean {other}? If not, list both in a table of stations"
            );
            ledger.warnings.push(cell.fault(doubt).to_string());
        }
    }
    if listed > 0 && !unlisted.is_empty() {
        let names = some_of(unlisted.iter().map(|&it| &names[it]));
        ledger.note(format!("not in the table of stations, and so with one machine each: {names}"));
    }
    Ok(listed > 0 && is_whole)
}

/// A product that nobody orders may be a slip in one row, which another product then lacks.
pub(super) fn of_products(
    routings: &Routings,
    orders: &[Order],
    ledger: &mut Ledger,
) -> Result<()> {
    let (Names { all: names, .. }, steps) = (&routings.products, &routings.steps);
    let mut is_ordered = vec![false; names.len()];
    orders.iter().for_each(|order| is_ordered[order.product] = true);
    let ordered: Vec<_> =
        (0..names.len()).filter(|&it| is_ordered[it]).take(MOST_PRODUCTS).collect();
    let is_short = |&it: &usize| !is_ordered[it] && (1..=2).contains(&steps[it].len());
    for own in (0..names.len()).filter(is_short).take(MOST_PRODUCTS) {
        let step = &steps[own][0];
        for &other in ordered.iter().filter(|&&it| is_typo(&names[own], &names[it])) {
            let rows =
                steps[other].iter().filter(|it| std::ptr::eq(it.cell.table, step.cell.table));
            let rows = rows.map(|it| it.cell.row);
            let is_amid =
                rows.clone().min() < Some(step.cell.row) && rows.max() > Some(step.cell.row);
            let fills_a_gap =
                step.number.is_some() && steps[other].iter().all(|it| it.number != step.number);
            let (name, meant) = (quoted(&names[own]), quoted(&names[other]));
            let fault = step.product.fault(format!(
                "no order is for {name}, which has only part of a route; did you mean {meant}?"
            ));
            if fills_a_gap || is_amid && step.number.is_none() {
                return Err(fault);
            } else if step.number.is_none() && steps[own].len() == 1 {
                ledger.warnings.push(fault.to_string());
            }
        }
    }
    Ok(())
}
