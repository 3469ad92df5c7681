//! A block with what its columns mean, and the ways to its cells.

use std::ops::Range;

use super::{Block, Column, Columns, Header, Sample, View};
use crate::base::{ReadError, Result, Role, Within};
use crate::cells::MappedColumn;
use crate::ledger::{Ledger, Region};
use crate::words::{Field, Heading, Term};

/// What a table can be, by its title and its columns.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Purpose<'a> {
    /// It may hold the times, though another table may be chosen for that.
    Times,
    /// The jobs' dates or weights. If it has further numbers, they may be times.
    Orders,
    /// Transport or setups.
    Delays(Heading<'a>),
    /// For each job, the numbers of the machines in the order that it visits them.
    Routes,
    /// The same names down the side as across, and no title that says why.
    Square,
    /// A list about the shop, by the name of its topic.
    ShopList(&'static str),
    Unknown,
}

pub(crate) struct Table<'a> {
    /// As it stands in the sheet.
    pub(crate) block: Block<'a>,
    /// Transposed if need be, so that jobs run down the side.
    pub(crate) view: View<'a>,
    pub(crate) header: Header,
    pub(crate) sample: Sample<'a>,
    pub(crate) columns: Columns,
    /// Whether anything shows which way round it is.
    pub(crate) is_oriented: bool,
    pub(crate) purpose: Purpose<'a>,
}

impl<'a> Table<'a> {
    pub(crate) fn ledger(&self) -> &'a Ledger {
        self.view.ledger
    }

    /// The rows under the header.
    pub(crate) fn body(&self) -> Range<usize> {
        self.header.body..self.view.len()
    }

    pub(crate) fn has_rows(&self) -> bool {
        !self.body().is_empty()
    }

    pub(crate) fn is_about(&self, topic: &str) -> bool {
        self.block.topic == Some(topic)
    }

    /// The documented table that a map says it is.
    pub(crate) fn mapped_as(&self) -> Option<&'static str> {
        self.view.sheet.mapped().map(|it| it.name)
    }

    /// Whether a map has given a warning for not naming a column.
    pub(crate) fn is_unnamed(&self, column: usize) -> bool {
        matches!(self.view.mapped(column), Some((_, MappedColumn::Unnamed { .. })))
    }

    pub(crate) fn is_shop_list(&self) -> bool {
        matches!(self.purpose, Purpose::ShopList(_))
    }

    pub(crate) fn is_hidden(&self) -> bool {
        self.view.sheet.is_hidden
    }

    /// The lines over the header, and the sheet's name.
    pub(crate) fn titles(&self) -> impl Iterator<Item = &'a str> {
        let above = (0..self.header.top).flat_map(|row| self.view.filled(row));
        above.chain([self.view.sheet.caption()])
    }

    /// The columns that no flag leaves out.
    pub(crate) fn kept(&self) -> impl Iterator<Item = &Column> + Clone {
        self.columns.all.iter().filter(|it| !it.is(Role::Ignored))
    }

    /// The first of those that passes the test.
    pub(crate) fn find(&self, test: impl Fn(&Column) -> bool) -> Option<usize> {
        self.kept().find(|it| test(it)).map(|it| it.index)
    }

    /// Whether a column only counts the rows. Under no label, as pandas writes it, one row will do.
    pub(crate) fn numbers_the_rows(&self, column: &Column) -> bool {
        let least = if column.label.is_empty() && column.index == 0 { 1 } else { 3 };
        column.role.is_none() && column.texts == 0 && self.sample.counts_up(column.index, least)
    }

    /// The first column whose label is this term.
    pub(crate) fn termed(&self, term: Term) -> Option<usize> {
        self.find(|it| it.means(term))
    }

    /// The columns of a list that have this field.
    pub(crate) fn with(&self, field: Field) -> impl Iterator<Item = &Column> + Clone {
        self.kept().filter(move |it| it.holds(field))
    }

    pub(crate) fn has(&self, field: Field) -> bool {
        self.with(field).next().is_some()
    }

    /// A column's cells in the sample.
    pub(crate) fn cells(&self, column: &Column) -> impl Iterator<Item = &'a str> + Clone {
        self.sample.cells(column.index)
    }

    /// A column's label, without its unit and its level.
    pub(crate) fn label(&self, column: usize) -> &str {
        self.columns.all.get(column).map_or("", |it| &it.label)
    }

    /// A column's cell in the lowest row of labels, as it is written.
    pub(crate) fn lowest_label(&self, column: usize) -> &'a str {
        self.view.get(self.header.labels.end - 1, column)
    }

    /// All that the header has over a column, its unit included.
    pub(crate) fn full_label(&self, column: usize) -> String {
        let rows = self.header.labels.clone().chain(self.header.units);
        let cells = rows.map(|row| self.view.get(row, column)).filter(|it| !it.is_empty());
        cells.collect::<Vec<_>>().join(" ")
    }

    pub(crate) fn column_place(&self, column: usize) -> String {
        self.view.column_place(column, self.label(column))
    }

    /// Gives a fault the place of its cell.
    pub(crate) fn locate(&self, row: usize, column: usize, fault: ReadError) -> ReadError {
        self.view.locate(row, column, self.label(column), fault)
    }

    /// Adds the sheet to the place of any fault.
    pub(crate) fn on_sheet<T>(&self, result: Result<T>) -> Result<T> {
        result.within(self.view.sheet.place())
    }

    /// A column under the header, which must have rows.
    pub(crate) fn column_region(&self, column: usize) -> Region<'a> {
        self.view.region(self.body(), column..column + 1, self.column_place(column))
    }

    /// A warning about a column that is used.
    pub(crate) fn warn(&self, column: usize, text: impl std::fmt::Display) {
        self.ledger().warn(&self.column_region(column), text);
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
