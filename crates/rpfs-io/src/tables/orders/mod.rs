//! The list of orders: what each is called, what it makes, how many, and by when.
//!
//! [`jobs`] gives each order the route of its product. [`beside_times`] reads the orders of a file
//! that has a table of times in the place of routings.

pub(crate) mod beside_times;
mod details;
mod jobs;

use std::collections::HashMap;
use std::ops::Range;

use rpfs_core::{DetailValue, limits};

use super::routings::Routings;
use super::stations::Stations;
use super::{
    Facts, ListCell, TableKind, Values, at, open_list, unlabelled_due_warning, warn_of_empty,
};
use crate::base::{ReadOptions, Result, Role, bail, first_case, quoted, some_of, unguard_text};
use crate::detect::{Column, Pairing, Table};
use crate::draft::{Draft, DraftJob};
use crate::values::{decimal, is_blank, is_number, whole};
use crate::words::{Field, Labels, Meaning, ORDERS, are_numbered_alike, look_up};
use details::{detail, detail_value};
use jobs::{Order, add_routes};

pub(super) const KIND: TableKind =
    TableKind { rank: 5, template: TEMPLATE, ..TableKind::new(ORDERS, &[Meaning::Job], is_header) };

const TEMPLATE: &str = "\
# A row for each order. Its product needs a routing. Add any columns of your own, and the plan shows them.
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

/// A spreadsheet's numbers for the dates from 2000 to 2064.
const SERIAL_DATES: Range<i64> = 36_526..60_000;

fn is_header(labels: &Labels) -> bool {
    labels.has(Field::Product)
        && labels.has_any(&[Role::Job, Role::Quantity, Role::Due, Role::Delivery])
}

/// Reads orders and their routings as jobs. `stations` is their list, if there is one.
pub(crate) fn read(
    pairing: &Pairing,
    stations: Option<&Stations>,
    options: &ReadOptions,
) -> Result<Draft> {
    let (table, ledger) = (&pairing.orders, pairing.orders.ledger());
    let routings = Routings::read(pairing, stations.map(|it| &it.names), options)?;
    let are_listed = routings.check_stations(stations, ledger)?;
    let mut draft = Draft { unit: routings.unit(options.unit)?, ..Draft::default() };
    let orders = table.on_sheet(read_list(pairing, &routings, &mut draft, options))?;
    routings.check_products(&orders.iter().map(|it| it.product).collect())?;
    add_routes(&mut draft, &orders, &routings, are_listed, options)?;
    ledger.note(format!("stations {}", some_of(&draft.machines)));
    if options.interleave.is_none() {
        ledger.note("levels interleave: an order may come back before the others have had their turn (--no-interleave turns that off)");
    }
    Ok(draft)
}

/// Gives the draft its jobs, without their times.
fn read_list<'a>(
    pairing: &'a Pairing,
    routings: &Routings,
    draft: &mut Draft,
    options: &ReadOptions,
) -> Result<Vec<Order<'a>>> {
    let table @ Table { view, columns, .. } = &pairing.orders;
    columns.ambiguity.clone().map_or(Ok(()), Err)?;
    // An order that has only its name so far must not pass for a remark.
    let is_order = |row| {
        columns.job.is_some_and(|it| are_numbered_alike(view.get(row, it), view.get(row - 1, it)))
    };
    view.ledger.expect_main_table();
    let rows = open_list(table, "orders", is_order);
    if let Some(&row) = rows.get(limits::JOBS) {
        let cause = format!("this order is past the limit of {} jobs", limits::JOBS);
        return view.refuse_row(row, cause);
    }
    let values = Values::new(table, options, draft.unit);
    let mut facts = Facts::new(&values);
    facts.all.retain(|it| !columns.all[it.column].is_empty());
    facts.check_unit(draft.unit)?;

    let (mut orders, mut undated) = (Vec::new(), Vec::new());
    for &row in &rows {
        let product = at(table, row, pairing.product).read(|it| product(it, routings))?;
        let cell = at(table, row, pairing.quantity.unwrap_or(pairing.product));
        let quantity =
            pairing.quantity.map_or(Ok(1000), |_| cell.read(|it| quantity(it, &values)))?;
        let mut job = DraftJob::default();
        for it in &facts.all {
            match view.take(row, it.column) {
                "" if columns.due == Some(it.column) => undated.push(at(table, row, it.column)),
                text if is_blank(text) => {}
                _ => job.set(it.fact, facts.value(it, row)?),
            }
        }
        orders.push(Order { product, quantity, cell });
        draft.jobs.push(job);
    }
    name_jobs(&orders, &routings.products.all, &mut draft.jobs)?;
    warn_of_empty(&undated, |cells| {
        format!("an order without a due date is never late; write none in {cells} if that is meant")
    });

    let mut uses = facts.report();
    uses.add(columns.job, "order")
        .add([pairing.product], "product")
        .add(pairing.quantity, "quantity");
    let products =
        orders.iter().map(|it| DetailValue::Text(routings.products.all[it.product].clone()));
    let quantities = orders.iter().map(|it| DetailValue::Number(decimal(it.quantity)));
    draft.details.product = Some(detail(table, pairing.product, products.collect()));
    draft.details.quantity = pairing.quantity.map(|it| detail(table, it, quantities.collect()));
    for column in table.kept().filter(|it| !it.is_empty()) {
        if !uses.0.contains_key(&column.index) {
            let cells = rows.iter().map(|&row| detail_value(view.take(row, column.index), &values));
            draft.details.others.push(detail(table, column.index, cells.collect()));
            uses.add([column.index], "shown in the plan");
            warn_of_shown(pairing, column);
        }
    }
    warn_of_due(table, options);
    uses.report(table);
    values.note();
    Ok(orders)
}

fn product(cell: &str, routings: &Routings) -> Result<usize> {
    let (products, name) = (&routings.products, quoted(cell));
    match products.named(cell) {
        _ if cell.is_empty() => bail!("the cell is empty: the order has no product"),
        Some(product) if routings.steps[product].is_empty() => {
            let place = routings.cells[product].fault_on_sheet("no step has a time");
            bail!("product {name} has no routing, as in {place}")
        }
        Some(product) => Ok(product),
        None => bail!("product {name} has no routing; {}", products.suggestion(cell)),
    }
}

/// In thousandths.
fn quantity(cell: &str, values: &Values) -> Result<i64> {
    // As in `10 pcs`.
    let number = cell.trim_end_matches(|it: char| it.is_alphabetic() || it == '.').trim_end();
    let is_pieces = look_up(cell[number.len()..].trim_matches([' ', '.'])).means(Meaning::Piece);
    match values.numbers.read(if is_pieces && !number.is_empty() { number } else { cell }) {
        Ok(quantity @ 1..) => Ok(quantity),
        Ok(_) => bail!("the quantity is {cell}; write more than 0, or take the order out"),
        Err(fault) if is_number(cell) => Err(fault),
        Err(fault) => Err(fault.and("write the quantity as a number")),
    }
}

/// Orders without names of their own are called after their products.
fn name_jobs(orders: &[Order], products: &[String], jobs: &mut [DraftJob]) -> Result<()> {
    let (mut all, mut so_far, mut cells) = (HashMap::new(), HashMap::new(), HashMap::new());
    orders.iter().for_each(|order| *all.entry(order.product).or_insert(0) += 1);
    for (job, &Order { product, cell, .. }) in jobs.iter_mut().zip(orders) {
        let table = cell.table;
        let Some(cell) = table.columns.job.map(|column| ListCell { column, ..cell }) else {
            let name = &products[product];
            let number = so_far.entry(product).and_modify(|it| *it += 1).or_insert(1);
            job.name = if all[&product] > 1 { format!("{name} #{number}") } else { name.clone() };
            continue;
        };
        let name = cell.required("the cell is empty: the order has no name")?;
        if let Some(first) = cells.insert(name.to_lowercase(), cell) {
            let (name, row, first) = (quoted(name), table.view.row_place(first.row), first.name());
            let remedy = "give each row a name of its own";
            return cell.refuse(format!(
                "order {name} is given twice, here and in {row} ({first}); {remedy}"
            ));
        }
        job.name = unguard_text(name).into();
    }
    Ok(())
}

/// A column that is only shown in the plan may be one that the orders lack.
fn warn_of_shown(pairing: &Pairing, column: &Column) {
    let (table, flag) = (&pairing.orders, column.ignore_flag());
    let is_unknown = column.role.is_none() && !table.sample.counts_up(column.index, 3);
    let is_second = column.is(Role::Quantity) && column.holds(Field::Copies);
    let may_be_quantity = if pairing.quantity.is_none() { is_unknown } else { is_second };
    let role = first_case([
        (may_be_quantity, "quantity"),
        (is_unknown && table.columns.due.is_none(), "due"),
    ]);
    let text = match role.filter(|_| column.is_numeric()) {
        Some(role) => format!("but may count; say which with {} or", column.role_flag(role)),
        None if !column.is(Role::Delay) && !column.is(Role::Time) => return,
        None => "as times are read from the routings; leave it out with".into(),
    };
    table.warn(column.index, format!("it is only shown, {text} {flag}"));
}

fn warn_of_due(table: &Table, options: &ReadOptions) {
    let Some(column) = table.columns.due.map(|it| &table.columns.all[it]) else { return };
    let days = |cell: &str| whole(cell.split(['.', ',']).next()?);
    let is_serial = |cell| days(cell).is_some_and(|it| SERIAL_DATES.contains(&it));
    if column.role.is_none() {
        table.warn(column.index, unlabelled_due_warning(column));
    } else if options.start.is_some() && table.cells(column).all(is_serial) {
        let text = "these numbers count from the start, but look like dates that have lost their format; format them as dates";
        table.warn(column.index, text);
    }
}
