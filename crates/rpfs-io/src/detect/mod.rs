//! Step 3: each column gets a role, and then each table a purpose.
//!
//! Every block is described alike, whatever it turns out to be: it is turned if its machines run
//! down the side ([`orientation`]), and its [`Columns`] are named. [`purpose`] says what such a
//! table can be, and [`choice`] which of them holds the times. A planner's tables are never turned:
//! [`shop`] knows those about the shop, and [`pairing`] finds orders with their routings.

pub(crate) mod blocks;
mod choice;
mod column;
mod columns;
pub(crate) mod flags;
mod guesses;
mod orientation;
mod pairing;
mod purpose;
mod sample;
pub(crate) mod shop;

pub(crate) use column::Column;
pub(crate) use columns::Columns;
pub(crate) use orientation::mostly;
pub(crate) use pairing::{Key, Pairing};
pub(crate) use purpose::{Purpose, routes};
pub(crate) use sample::{Sample, is_route};

use crate::base::error::{ReadError, Result};
use crate::detect::blocks::{Block, Header, View};
use crate::detect::flags::Flags;
use crate::ledger::{Ledger, Region};
use crate::words::{Field, Role, Topic};
use crate::{ReadOptions, Rows};

/// A block, and what it means.
pub(crate) struct Table<'a> {
    /// As it stands in the sheet.
    pub(crate) block: Block<'a>,
    /// Turned if need be, so that jobs run down the side.
    pub(crate) view: View<'a>,
    pub(crate) header: Header,
    pub(crate) sample: Sample<'a>,
    pub(crate) columns: Columns,
    /// Whether anything shows which way round it is.
    pub(crate) is_oriented: bool,
    pub(crate) purpose: Purpose<'a>,
}

/// The tables of a file.
pub(crate) struct Tables<'a> {
    /// One, or one for each level. None if orders and routings take their place.
    pub(crate) times: Vec<Table<'a>>,
    pub(crate) pairing: Option<Pairing<'a>>,
    pub(crate) others: Vec<Table<'a>>,
}

impl Tables<'_> {
    /// Whether any is of a kind that only a planner keeps.
    pub(crate) fn has_planner_tables(&self) -> bool {
        self.pairing.is_some() || self.others.iter().any(|it| it.purpose.is_of_the_shop())
    }
}

/// `stem` is the file's name, by which `--instance` may call a text's only table.
pub(crate) fn assign<'a>(
    blocks: Vec<Block<'a>>,
    stem: &str,
    options: &ReadOptions,
    ledger: &mut Ledger,
) -> Result<Tables<'a>> {
    let flags = Flags::for_any_table(options);
    let describe = |block: Block<'a>| {
        shop::table(&block, flags).unwrap_or_else(|| Table::describe(block, flags))
    };
    let mut others: Vec<_> = blocks.into_iter().map(describe).collect();
    if let Some(pairing) = pairing::take(&mut others, options, ledger)? {
        let routings = pairing.routings.iter().map(|(table, _)| table);
        let tables = routings.chain([&pairing.orders]).chain(&others);
        Flags::check(options, tables.flat_map(|it| &it.columns.all).map(|it| (it, false)))?;
        return Ok(Tables { times: Vec::new(), pairing: Some(pairing), others });
    }
    check_has_orders(&others)?;
    purpose::confirm(&mut others, flags);
    let mut times = choice::take_times(&mut others, stem, options.instance.as_deref(), ledger)?;
    if let Some(flags) = Flags::for_times(options) {
        times = times.into_iter().map(|table| Table::describe(table.block, flags)).collect();
    }
    if times.iter().all(|table| table.block.listing.is_none() && table.has_rows()) {
        let tables = times.iter().map(|it| (it, true)).chain(others.iter().map(|it| (it, false)));
        let columns = tables
            .flat_map(|(table, is_times)| table.columns.all.iter().map(move |it| (it, is_times)));
        Flags::check(options, columns)?;
    }
    Ok(Tables { times, pairing: None, others })
}

/// Routings beside an empty list of orders would pass for a plain table.
fn check_has_orders(tables: &[Table]) -> Result<()> {
    let is_empty_list = |table: &&Table| {
        let view = &table.block.view;
        let last_row = || view.filled(view.len() - 1);
        table.is_about(Topic::Orders)
            && view.len() > 0
            && last_row().any(|it| Field::of(it) == Some(Field::Product))
            && last_row().any(|it| Role::of(it) == Some(Role::Quantity))
    };
    match tables.iter().find(is_empty_list) {
        Some(orders) if tables.iter().any(|it| it.is_about(Topic::Routings)) => {
            Err(ReadError::at(orders.region().place(), "there is no order under the header"))
        }
        _ => Ok(()),
    }
}

impl<'a> Table<'a> {
    pub(crate) fn describe(block: Block<'a>, flags: Flags) -> Self {
        let (mut view, mut header) = (block.view.clone(), block.header.clone());
        let is_plain =
            block.listing.is_none() && block.heading.is_none() && header.body < view.len();
        let rows = if is_plain { orientation::of(&view, &header, flags) } else { Some(Rows::Jobs) };
        if rows == Some(Rows::Machines) {
            view = view.transposed(header.top);
            header = Header::find(&view, false, None);
        }
        let sample = Sample::new(&view, &header);
        let columns = match block.listing {
            Some(_) => Columns::default(),
            None => Columns::name(&sample, &header, flags),
        };
        let (is_oriented, purpose) = (rows.is_some(), Purpose::Unknown);
        let table = Self { block, view, header, sample, columns, is_oriented, purpose };
        Self { purpose: Purpose::of(&table), ..table }
    }

    /// As one of a planner's lists: never turned, and its rows need no numbers.
    fn as_list(block: &Block<'a>, flags: Flags) -> Self {
        let (mut view, header) = (block.view.clone(), block.header.clone());
        view.names_cells = true;
        let sample = Sample::of_list(&view, &header);
        let columns = Columns::of_list(&sample, &header, flags);
        let (block, purpose) = (block.clone(), Purpose::Unknown);
        Self { block, view, header, sample, columns, is_oriented: true, purpose }
    }

    /// All that the header has over a column, its unit included.
    pub(crate) fn full_label(&self, column: usize) -> String {
        let rows = self.header.labels.clone().chain(self.header.units);
        let cells = rows.map(|row| self.view.get(row, column)).filter(|it| !it.is_empty());
        cells.collect::<Vec<_>>().join(" ")
    }

    /// The columns that no flag leaves out.
    pub(crate) fn kept(&self) -> impl Iterator<Item = &Column> + Clone {
        self.columns.all.iter().filter(|it| it.role != Some(Role::Ignored))
    }

    /// The columns of a list that have this field.
    pub(crate) fn with(&self, field: Field) -> impl Iterator<Item = &Column> + Clone {
        self.kept().filter(move |it| it.field == Some(field))
    }

    /// The sheet's name, and the lines over the header.
    pub(crate) fn titles(&self) -> impl Iterator<Item = &'a str> {
        let above = (0..self.header.top).flat_map(|row| self.view.filled(row));
        above.chain([self.view.sheet.caption()])
    }

    pub(crate) fn is_about(&self, topic: Topic) -> bool {
        self.block.topic == Some(topic)
    }

    pub(crate) fn has_rows(&self) -> bool {
        self.header.body < self.view.len()
    }

    pub(crate) fn label(&self, column: usize) -> &str {
        self.columns.all.get(column).map_or("", |it| &it.label)
    }

    pub(crate) fn column_place(&self, column: usize) -> String {
        self.view.column_place(column, self.label(column))
    }

    /// Gives a fault the place of its cell.
    pub(crate) fn locate(&self, row: usize, column: usize, fault: ReadError) -> ReadError {
        self.view.locate(row, column, self.label(column), fault)
    }

    /// A column under the header, which must have rows.
    pub(crate) fn column_region(&self, column: usize) -> Region<'a> {
        self.view.region(
            self.header.body..self.view.len(),
            column..column + 1,
            self.column_place(column),
        )
    }

    /// All of it, by its sheet's name if it is alone there.
    pub(crate) fn region(&self) -> Region<'a> {
        let region = self.block.view.whole();
        match (self.block.is_alone, &region.sheet.title) {
            (true, Some((_, line))) => Region { name: format!("line {line}"), ..region },
            (true, None) if !region.sheet.name.is_empty() || region.sheet.file.is_some() => {
                Region { name: String::new(), ..region }
            }
            _ => region,
        }
    }
}
