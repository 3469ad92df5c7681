//! The list of orders: what each is called, what it makes, how many, and by when.

use std::collections::HashMap;

use rpfs_core::{Detail, DetailValue, JobDetails, limits};

use super::routings::Routings;
use crate::base::error::{ReadError, Result, quoted, some_of};
use crate::detect::flags::{Flag, for_a_shell};
use crate::detect::{Column, Pairing, Table};
use crate::draft::{Draft, DraftJob, decimal};
use crate::ledger::{self, Ledger};
use crate::tables::details;
use crate::tables::facts::{Fact, Facts};
use crate::tables::list;
use crate::tables::values::Values;
use crate::values::number::whole;
use crate::values::units;
use crate::words::label::are_numbered_alike;
use crate::words::{Meaning, Role, look_up};
use crate::write::unguard_text;
use crate::{ReadOptions, Unit};

/// A spreadsheet counts so for the years from 2000 to 2064.
const SERIAL_DATES: std::ops::Range<i64> = 36_526..60_000;

pub(super) struct Order {
    pub(super) row: usize,
    /// An index into the routings.
    pub(super) product: usize,
    pub(super) quantity: f64,
}

/// The draft has the jobs without their times.
pub(super) fn read(
    pairing: &Pairing,
    routings: &Routings,
    unit: Option<Unit>,
    options: &ReadOptions,
    ledger: &mut Ledger,
) -> Result<(Draft, Vec<Order>)> {
    let table = &pairing.orders;
    let Table { view, columns, .. } = table;
    columns.ambiguity.clone().map_or(Ok(()), Err)?;
    // An order that has only its name so far must not pass for a remark.
    let is_order = |row: usize| {
        columns.job.is_some_and(|it| are_numbered_alike(view.get(row, it), view.get(row - 1, it)))
    };
    ledger.begin_with_next();
    let rows = list::open(table, "orders", is_order, ledger);
    if let Some(&row) = rows.get(limits::JOBS) {
        return Err(
            view.row_error(row, format!("this order is past the limit of {} jobs", limits::JOBS))
        );
    }
    let values = Facts::values(table, options, unit);
    let mut facts = Facts::new(table, &values);
    facts.all.retain(|&(_, column)| !columns.all[column].is_empty());
    for &(_, column) in facts.all.iter().filter(|it| columns.all[it.1].dates == 0) {
        units::agree(columns.all[column].unit, unit)
            .map_err(|it| ReadError::at(table.column_place(column), it))?;
    }

    let (mut draft, mut orders) = (Draft { unit, ..Draft::default() }, Vec::new());
    let (mut quantities, mut undated) = (Vec::new(), Vec::new());
    for &row in &rows {
        let product = list::read(table, row, pairing.product, |cell| product(cell, routings))?;
        let quantity = pairing
            .quantity
            .map(|it| list::read(table, row, it, |cell| quantity(cell, &values)))
            .transpose()?;
        let mut job = DraftJob::default();
        for &(fact, column) in &facts.all {
            match view.take(row, column) {
                "" if fact == Fact::Due => undated.push((row, column)),
                cell if list::is_blank(cell) => {}
                _ => *fact.of(&mut job) = facts.value(fact, row, column)?,
            }
        }
        orders.push(Order { row, product, quantity: quantity.map_or(1.0, |it| it as f64 / 1e3) });
        quantities.extend(quantity.map(|it| DetailValue::Number(decimal(it))));
        draft.jobs.push(job);
    }
    draft
        .jobs
        .iter_mut()
        .zip(names(table, &orders, routings)?)
        .for_each(|(job, name)| job.name = name);
    if let Some(&(row, column)) = undated.first() {
        let cells = some_of(undated.iter().map(|it| view.cell(it.0, it.1)));
        let doubt = format!(
            "an order without a due date is never late; write none in {cells} if that is meant"
        );
        list::doubt(table, row, column, doubt, ledger);
    }

    let mut uses = facts.report(ledger);
    uses.extend(ledger::uses([
        (columns.job, "order"),
        (Some(pairing.product), "product"),
        (pairing.quantity, "quantity"),
    ]));
    let is_other = |it: &&Column| !it.is_empty() && uses.iter().all(|(used, _)| *used != it.index);
    let others: Vec<_> = table.kept().filter(is_other).collect();
    let products =
        orders.iter().map(|it| DetailValue::Text(routings.products.all[it.product].clone()));
    draft.details = JobDetails {
        product: Some(Detail {
            label: details::label(table, pairing.product),
            values: products.collect(),
        }),
        quantity: pairing
            .quantity
            .map(|it| Detail { label: details::label(table, it), values: quantities }),
        others: others.iter().map(|it| details::of(table, it.index, &rows, &values)).collect(),
    };
    for column in others {
        rows.iter().for_each(|&row| _ = view.take(row, column.index));
        uses.push((column.index, "shown in the plan".into()));
        doubt_other(pairing, column, ledger);
    }
    doubt_due(table, options, ledger);
    ledger::columns(table, uses, ledger);
    values.note(ledger);
    Ok((draft, orders))
}

fn product(cell: &str, routings: &Routings) -> Result<usize> {
    let products = &routings.products;
    match products.named(cell) {
        _ if cell.is_empty() => Err(ReadError::new("the cell is empty: the order has no product")),
        Some(product) if routings.steps[product].is_empty() => {
            let place = routings.cells[product].fault("no step has a time");
            Err(ReadError::new(format!("product {} has no routing, as in {place}", quoted(cell))))
        }
        Some(product) => Ok(product),
        None => Err(ReadError::new(format!("product {} has no routing", quoted(cell)))
            .and(products.suggestion(cell))),
    }
}

/// In thousandths.
fn quantity(cell: &str, values: &Values) -> Result<i64> {
    // As in `10 pcs`.
    let number = cell.trim_end_matches(|it: char| it.is_alphabetic() || it == '.').trim_end();
    let is_pieces = look_up(cell[number.len()..].trim_matches([' ', '.'])).means(Meaning::Piece);
    match values.numbers.read(if is_pieces && !number.is_empty() { number } else { cell }) {
        Ok(quantity @ 1..) => Ok(quantity),
        Ok(_) => Err(ReadError::new(format!(
            "the quantity is {cell}; write more than 0, or take the order out"
        ))),
        Err(fault) if crate::values::number::is_number(cell) => Err(fault),
        Err(fault) => Err(fault.and("write the quantity as a number")),
    }
}

/// Orders without names of their own are called after their products.
fn names(table: &Table, orders: &[Order], routings: &Routings) -> Result<Vec<String>> {
    let Some(column) = table.columns.job else {
        let (mut all, mut so_far) = (HashMap::new(), HashMap::new());
        orders.iter().for_each(|order| *all.entry(order.product).or_insert(0) += 1);
        let name = |order: &Order| {
            let (name, number) =
                (&routings.products.all[order.product], so_far.entry(order.product).or_insert(0));
            *number += 1;
            if all[&order.product] > 1 { format!("{name} #{number}") } else { name.clone() }
        };
        return Ok(orders.iter().map(name).collect());
    };
    let mut rows = HashMap::new();
    let name = |&Order { row, .. }: &Order| {
        list::read(table, row, column, |cell| match rows.insert(cell.to_lowercase(), row) {
            _ if cell.is_empty() => Err(ReadError::new("the cell is empty: the order has no name")),
            Some(first) => Err(ReadError::new(format!(
                "order {} is given twice, here and in {} ({}); give each row a name of its own",
                quoted(cell),
                table.view.row_place(first),
                table.view.cell(first, column)
            ))),
            None => Ok(unguard_text(cell).to_owned()),
        })
    };
    orders.iter().map(name).collect()
}

/// A column under an unknown label may be what the orders lack.
fn doubt_other(pairing: &Pairing, column: &Column, ledger: &mut Ledger) {
    let table = &pairing.orders;
    let is_unknown =
        column.role.is_none() && column.is_numeric() && !table.sample.counts_up(column.index, 3);
    let is_second =
        column.role == Some(Role::Quantity) && column.field == Some(crate::words::Field::Copies);
    let role = match (pairing.quantity, table.columns.due) {
        _ if column.role == Some(Role::Delay) || column.role == Some(Role::Time) => "",
        (None, _) if is_unknown => "quantity",
        (Some(_), _) if is_second && column.is_numeric() => "quantity",
        (_, None) if is_unknown => "due",
        _ => return,
    };
    let (assignment, flag) =
        (for_a_shell(&format!("{role}={}", column.handle())), Flag::Ignore(column.handle()));
    let doubt = match role {
        "" => format!(
            "it is only shown, as times are read from the routings; leave it out with {flag}"
        ),
        _ => format!(
            "it is only shown, but may count; say which with --column {assignment} or {flag}"
        ),
    };
    ledger.doubt(&table.column_region(column.index), doubt);
}

fn doubt_due(table: &Table, options: &ReadOptions, ledger: &mut Ledger) {
    let Some(column) = table.columns.due.map(|it| &table.columns.all[it]) else { return };
    let is_serial = |cell: &str| {
        whole(cell.split(['.', ',']).next().unwrap_or(""))
            .is_some_and(|it| SERIAL_DATES.contains(&it))
    };
    let doubt = if column.role.is_none() {
        let assignment = for_a_shell(&format!("due={}", column.handle()));
        let flag = Flag::Ignore(column.handle());
        format!(
            "it is taken for the due date, but its label does not say so; say which with --column {assignment} or {flag}"
        )
    } else if options.start.is_some() && table.sample.cells(column.index).all(is_serial) {
        "these numbers count from the start, but look like dates that have lost their format; format them as dates".into()
    } else {
        return;
    };
    ledger.doubt(&table.column_region(column.index), doubt);
}
