//! The guesses: which block is which table, and which column is for what.
//!
//! A sheet is cut into [`blocks`]. Each block becomes a [`Table`]: it is transposed if its machines
//! run down the side ([`orientation`]), its columns get [`roles`], and it gets a [`purpose`].
//! [`pairing`] then looks for orders with their routings; if there are none, [`choice`] says which
//! table holds the times. The user's [`Flags`] outrank every guess.

mod blocks;
mod choice;
mod column;
mod flags;
mod guesses;
mod orientation;
mod pairing;
mod purpose;
mod roles;
mod sample;
mod table;

pub(crate) use blocks::*;
pub(crate) use column::*;
pub(crate) use flags::*;
pub(crate) use pairing::*;
pub(crate) use purpose::*;
pub(crate) use sample::*;
pub(crate) use table::*;

use crate::base::{ReadError, ReadOptions, Result, Role};
use crate::words::{Field, ORDERS, ROUTINGS};

/// The tables of a file.
pub(crate) struct Tables<'a> {
    /// One, or one for each level. None if orders and routings take their place.
    pub(crate) times: Vec<Table<'a>>,
    pub(crate) pairing: Option<Pairing<'a>>,
    pub(crate) others: Vec<Table<'a>>,
}

impl<'a> Tables<'a> {
    /// `stem` is the file's name, by which `--instance` may call a text's only table.
    pub(crate) fn of(
        blocks: Vec<Block<'a>>,
        list_of: ListOf,
        stem: &str,
        options: &ReadOptions,
    ) -> Result<Self> {
        let flags = Flags::for_any_table(options);
        let table = |block| {
            shop_list(&block, flags, list_of).unwrap_or_else(|| Table::describe(block, flags))
        };
        let mut others: Vec<_> = blocks.into_iter().map(table).collect();
        if let Some(pairing) = pairing::take(&mut others, list_of, options)? {
            let routings = pairing.routings.iter().map(|(table, _)| table);
            let tables = routings.chain([&pairing.orders]).chain(&others);
            Flags::check(options, tables.flat_map(|it| &it.columns.all).map(|it| (it, false)))?;
            return Ok(Self { times: Vec::new(), pairing: Some(pairing), others });
        }
        check_has_orders(&others)?;
        if let Some(routings) = others.iter().find(|it| it.mapped_as() == Some(ROUTINGS)) {
            let cause = "the map has these for the routings, but no orders go with them; both need a column Product with the same names, and the routings a Station and times";
            return Err(ReadError::at(routings.region().place(), cause));
        }
        confirm_purposes(&mut others, flags);
        let mut times = choice::take_times(&mut others, stem, options.instance.as_deref())?;
        if let Some(flags) = Flags::for_times(options) {
            times = times.into_iter().map(|table| Table::describe(table.block, flags)).collect();
        }
        if times.iter().all(|table| !table.block.is_benchmark && table.has_rows()) {
            let own = times.iter().flat_map(|it| &it.columns.all).map(|it| (it, true));
            let further = others.iter().flat_map(|it| &it.columns.all).map(|it| (it, false));
            Flags::check(options, own.chain(further))?;
        }
        Ok(Self { times, pairing: None, others })
    }

    /// Whether any is of a kind that only a planner keeps.
    pub(crate) fn has_planner_tables(&self) -> bool {
        self.pairing.is_some() || self.others.iter().any(Table::is_shop_list)
    }
}

/// Routings beside an empty list of orders would pass for a plain table.
fn check_has_orders(tables: &[Table]) -> Result<()> {
    let is_empty_list = |view: &View| {
        let mut last_row = view.filled(view.len() - 1);
        last_row.clone().any(|it| Field::of(it) == Some(Field::Product))
            && last_row.any(|it| Role::of(it) == Some(Role::Quantity))
    };
    match tables.iter().find(|it| it.is_about(ORDERS) && is_empty_list(&it.block.view)) {
        Some(orders) if tables.iter().any(|it| it.is_about(ROUTINGS)) => {
            Err(ReadError::at(orders.region().place(), "there is no order under the header"))
        }
        _ => Ok(()),
    }
}
