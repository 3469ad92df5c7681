//! The list of orders: what each is called, what it makes, how many, and by when.
//!
//! [`jobs`] gives each order the route of its product. [`beside_times`] reads the orders of a file
//! that has a table of times in the place of routings.

pub(crate) mod beside_times;
mod details;
mod jobs;
mod list;
mod plant;
mod rows;

use super::TableKind;
use super::routings::Routings;
use super::stations::Stations;
use crate::base::{ReadOptions, Result, Role, some_of};
use crate::detect::Pairing;
use crate::draft::Draft;
use crate::words::{Field, Labels, Meaning, ORDERS};
pub(crate) use jobs::Orders;

pub(super) const KIND: TableKind = TableKind {
    rank: 5,
    template: TEMPLATE,
    labels: &[
        "Order",
        "Line",
        "Product",
        "Quantity",
        "Due date",
        "Due time",
        "Release",
        "Weight",
        "Family",
        "Must end by",
        "Status",
        "Current step",
        "After",
        "Fixed start",
        "Oven load",
    ],
    ..TableKind::new(ORDERS, &[Meaning::Job], is_header)
};

const TEMPLATE: &str = "\
# NEEDED. A row for each order. Its product needs a routing. Further columns may be: Release; Weight; Family; Must end by; Status; Current step; After.
Order,Customer,Product,Quantity,Due date
WO-101,North,Four-layer,30,2027-01-05 12:00
WO-102,South,Two-layer,60,2027-01-05 17:00
WO-103,Export,Flex,40,2027-01-05 17:00
WO-104,North,Two-layer,40,2027-01-04 17:00
WO-105,South,Four-layer,50,2027-01-06 17:00
WO-106,Export,Four-layer,24,2027-01-06 12:00
WO-107,North,Flex,30,2027-01-06 17:00
WO-108,South,Two-layer,80,2027-01-07 12:00
WO-109,North,Four-layer,60,2027-01-07 17:00
WO-110,Export,Flex,50,2027-01-07 17:00
WO-111,South,Four-layer,40,2027-01-08 12:00
WO-112,North,Two-layer,50,2027-01-08 12:00";

fn is_header(labels: &Labels) -> bool {
    labels.has(Field::Product)
        && labels.has_any(&[Role::Job, Role::Quantity, Role::Due, Role::Delivery])
}

/// Reads orders and their routings. The draft gets its jobs, but not yet their times. `stations` is
/// their list, if there is one.
pub(crate) fn read<'a>(
    pairing: &'a Pairing,
    stations: Option<&'a Stations>,
    options: &ReadOptions,
) -> Result<(Draft, Orders<'a>)> {
    let (table, ledger) = (&pairing.orders, pairing.orders.ledger());
    let routings = Routings::read(pairing, stations, options)?;
    let are_listed = routings.check_stations(stations, ledger)?;
    let mut draft = Draft { unit: routings.unit(options.unit)?, ..Draft::default() };
    let mut orders = table.on_sheet(list::read(pairing, routings, &mut draft, options))?;
    orders.routings.check_products(&orders.all.iter().map(|it| it.product).collect())?;
    orders.add_stations(&mut draft, are_listed, options)?;
    ledger.note(format!("stations {}", some_of(&draft.machines)));
    Ok((draft, orders))
}
