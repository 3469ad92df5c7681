//! Which rows of a list of orders are planned, and what each is called.

use std::collections::HashMap;

use crate::base::{Result, bail, first_case, quoted, some_of, unguard_text};
use crate::detect::{Column, Pairing, Table};
use crate::tables::{at, with_line};
use crate::values::approximate;
use crate::words::{Term, Terms};

/// Why an order is not planned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Closed {
    Cancelled,
    Complete,
    Held,
}

impl Closed {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Cancelled => "cancelled",
            Self::Complete => "complete",
            Self::Held => "on hold",
        }
    }
}

pub(super) struct OrderRow {
    pub(super) row: usize,
    /// With its line, if the order has several.
    pub(super) name: String,
    pub(super) closed: Option<Closed>,
}

pub(super) fn line_column(pairing: &Pairing) -> Option<usize> {
    let table = &pairing.orders;
    let is_free =
        |&it: &usize| it != pairing.product && Some(it) != table.columns.job && !pairing.is_joint;
    // Beside another column of products, `Item` numbers the lines.
    let is_line = |it: &Column| it.means(Term::Line) || it.label.eq_ignore_ascii_case("item");
    table.find(|it| is_line(it) && it.is_numeric() && is_free(&it.index))
}

pub(super) fn read(pairing: &Pairing, rows: &[usize]) -> Result<Vec<OrderRow>> {
    let (table, mut all) = (&pairing.orders, Vec::new());
    let rows = if pairing.is_joint { &first_rows(pairing, rows)? } else { rows };
    let status = table.termed(Term::Status).filter(|_| !pairing.is_joint);
    let open = pairing.quantity.filter(|&it| table.columns.all[it].terms.has(Term::OpenQuantity));
    for (&row, name) in rows.iter().zip(names(pairing, rows)?) {
        let closed = status.and_then(|it| at(table, row, it).filled());
        let closed = closed.map_or(Ok(None), |it| it.read(closed_by))?;
        let is_done = open.is_some_and(|it| approximate(table.view.get(row, it)) == Some(0.0));
        all.push(OrderRow { row, name, closed: closed.or(is_done.then_some(Closed::Complete)) });
    }
    for why in [Closed::Cancelled, Closed::Complete, Closed::Held] {
        let own = all.iter().filter(|it| it.closed == Some(why));
        for it in own.clone() {
            table
                .ledger()
                .set_aside(table.view.row_region(it.row), format!("the order is {}", why.name()));
        }
        if let names @ [_, ..] = &own.map(|it| &it.name).collect::<Vec<_>>()[..] {
            table.ledger().note(format!("{}, and so not planned: {}", why.name(), some_of(names)));
        }
    }
    if !all.is_empty() && all.iter().all(|it| it.closed.is_some()) {
        bail!("no order is left to plan: all are cancelled, complete or on hold");
    }
    Ok(all)
}

fn closed_by(status: &str) -> Result<Option<Closed>> {
    let terms = Terms::of_value(status);
    let known = first_case([
        (terms.has(Term::Live), None),
        (terms.has(Term::Cancelled), Some(Closed::Cancelled)),
        (terms.has(Term::Complete), Some(Closed::Complete)),
        (terms.has(Term::Held), Some(Closed::Held)),
    ]);
    let Some(known) = known else {
        bail!(
            "the status {} is not known; write Open, Complete, Cancelled or On hold, or have a map drop such rows and ignore the column (rpfs check --write-map)",
            quoted(status)
        );
    };
    Ok(known)
}

/// Of a table with a row for each operation. An order's further rows may repeat its facts.
fn first_rows(pairing: &Pairing, rows: &[usize]) -> Result<Vec<usize>> {
    let table @ Table { view, columns, .. } = &pairing.orders;
    let (mut firsts, mut places, mut first) = (Vec::new(), HashMap::new(), 0);
    for &row in rows {
        let name = view.get(row, pairing.product);
        if !name.is_empty() || firsts.is_empty() {
            first = *places.entry(name.to_lowercase()).or_insert(row);
            firsts.extend((first == row).then_some(row));
        }
        for column in columns.facts().chain(pairing.quantity) {
            let (own, earlier) = (view.take(row, column), view.get(first, column));
            if !own.is_empty() && own != earlier {
                let (earlier, there) = (quoted(earlier), view.cell(first, column));
                return at(table, row, column)
                    .refuse(format!("the same order has {earlier} in {there}"));
            }
        }
    }
    Ok(firsts)
}

/// Orders without names of their own are called after their products. So are the rows of one order,
/// unless a column numbers its lines.
fn names(pairing: &Pairing, rows: &[usize]) -> Result<Vec<String>> {
    let (table, line) = (&pairing.orders, line_column(pairing));
    let column = table.columns.job.unwrap_or(pairing.product);
    let name = |&row: &usize| match table.columns.job {
        Some(_) => at(table, row, column).required("the cell is empty: the order has no name"),
        None => at(table, row, column).read(Ok),
    };
    let own: Vec<_> = rows.iter().map(|it| name(it).map(unguard_text)).collect::<Result<_>>()?;
    let (mut counts, mut so_far, mut cells) = (HashMap::new(), HashMap::new(), HashMap::new());
    own.iter().for_each(|name| *counts.entry(name.to_lowercase()).or_insert(0) += 1);
    let (mut names, mut by_product) = (Vec::new(), Vec::new());
    for (&row, &own) in rows.iter().zip(&own) {
        let (cell, key) = (at(table, row, column), own.to_lowercase());
        let line = line.and_then(|it| at(table, row, it).filled());
        let number = so_far.entry(key.clone()).and_modify(|it| *it += 1).or_insert(1);
        let name = match line {
            _ if counts[&key] == 1 => own.into(),
            _ if table.columns.job.is_none() => format!("{own} #{number}"),
            Some(line) => with_line(own, line.text()),
            None => {
                by_product.extend((*number > 1).then_some(cell));
                with_line(own, at(table, row, pairing.product).read(Ok)?)
            }
        };
        if let Some(first) = cells.insert(name.to_lowercase(), cell) {
            let (name, row, first) = (quoted(own), table.view.row_place(first.row), first.name());
            let remedy = "give each row a name of its own, or add a column Line";
            return cell.refuse(format!(
                "order {name} is given twice, here and in {row} ({first}); {remedy}"
            ));
        }
        names.push(name);
    }
    if let Some(first) = by_product.first() {
        let name = quoted(first.text());
        first.warn(format!("order {name} is given twice, and its rows are planned as lines, each named after its product; add a column Line if that is meant"));
    }
    Ok(names)
}
