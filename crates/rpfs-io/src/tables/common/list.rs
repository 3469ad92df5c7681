//! What the readers of a planner's lists share.

use super::{open_table, report_remark};
use crate::base::{ReadError, Result, Role, some_of};
use crate::cells::not_a_number;
use crate::detect::{Column, Table, indices};
use crate::draft::Names;
use crate::values::{hour_ranges, is_blank, is_error, is_time};
use crate::words::{Field, Meaning, is_all, is_total_label, words};

/// Begins a list's entry in the ledger, and gives its rows of data. A row with only one cell is a
/// remark unless `is_item` holds for it.
pub(crate) fn open_list(table: &Table, what: &str, is_item: impl Fn(usize) -> bool) -> Vec<usize> {
    let (view, mut rows) = (&table.view, Vec::new());
    open_table(table, what, None);
    for row in table.body() {
        if table.header.comes_again(view, row, false) {
            view.ledger.set_aside(view.row_region(row), "the header again");
        } else if is_total_label(view.first(row)) && view.filled(row).skip(1).all(is_time) {
            view.ledger.leave_out(view.row_region(row), "a total");
        } else if view.has_one_cell(row) && !is_item(row) {
            report_remark(view, row);
        } else {
            rows.push(row);
        }
    }
    rows
}

/// A cell of a list. Its faults name it by its label as written, and as a spreadsheet does.
#[derive(Clone, Copy)]
pub(crate) struct ListCell<'a> {
    pub(crate) table: &'a Table<'a>,
    pub(crate) row: usize,
    pub(crate) column: usize,
}

pub(crate) fn at<'a>(table: &'a Table<'a>, row: usize, column: usize) -> ListCell<'a> {
    ListCell { table, row, column }
}

impl<'a> ListCell<'a> {
    /// Its own text, which does not count as used by that.
    pub(crate) fn text(self) -> &'a str {
        self.table.view.get(self.row, self.column)
    }

    /// Itself, unless it and any cell that it is merged with are blank. It now counts as used.
    pub(crate) fn filled(self) -> Option<Self> {
        let top = Self { row: self.table.view.top_of(self.row, self.column), ..self };
        Some(top).filter(|_| !is_blank(self.table.view.take(top.row, self.column)))
    }

    /// Reads it, or the cell that it is merged with, and gives any fault its place.
    pub(crate) fn read<T>(self, how: impl FnOnce(&'a str) -> Result<T>) -> Result<T> {
        let view = &self.table.view;
        let text = view.take(view.top_of(self.row, self.column), self.column);
        let value = if is_error(text) { Err(not_a_number(text)) } else { how(text) };
        value.map_err(|fault| self.locate(fault))
    }

    /// Its text, or the fault `if_empty`.
    pub(crate) fn required(self, if_empty: &str) -> Result<&'a str> {
        self.read(|text| if text.is_empty() { Err(ReadError::new(if_empty)) } else { Ok(text) })
    }

    pub(crate) fn locate(self, fault: ReadError) -> ReadError {
        let Table { view, header, .. } = self.table;
        let mut labels = header.labels.clone().map(|row| view.get(row, self.column));
        view.locate(self.row, self.column, labels.rfind(|it| !it.is_empty()).unwrap_or(""), fault)
    }

    pub(crate) fn refuse<T>(self, cause: impl ToString) -> Result<T> {
        Err(self.locate(ReadError::new(cause)))
    }

    /// For a fault that is found while another table is read.
    pub(crate) fn fault_on_sheet(self, cause: impl ToString) -> ReadError {
        self.locate(ReadError::new(cause)).within(self.table.view.sheet.place())
    }

    pub(crate) fn warn(self, text: impl ToString) {
        self.table.ledger().add_warning(self.fault_on_sheet(text));
    }

    /// `C9`.
    pub(crate) fn name(self) -> String {
        self.table.view.cell(self.row, self.column)
    }
}

/// One warning for all the empty `cells`. `text` gets their names.
pub(crate) fn warn_of_empty(cells: &[ListCell], text: impl Fn(String) -> String) {
    if let Some(first) = cells.first() {
        first.warn(text(some_of(cells.iter().map(|it| it.name()))));
    }
}

/// Whether a table is a plan or a log, which has stations and dates as a list about the shop has.
pub(crate) fn is_about_orders(table: &Table) -> bool {
    let is_product = |it: &Column| it.holds(Field::Product) && it.is(Role::Name);
    table.kept().any(|it| it.is(Role::Job) || it.is(Role::Due) || is_product(it))
}

/// The columns with cells such as `6:00-14:00`.
pub(crate) fn hours_columns(table: &Table) -> Vec<usize> {
    let may_be = table.kept().filter(|it| !it.holds(Field::Day) && !it.is_numeric());
    indices(may_be.filter(|it| table.cells(it).any(|cell| hour_ranges(cell).is_some())))
}

/// The column that says which stations a row is for: by its names, or else by its label.
pub(crate) fn scope_column(table: &Table, stations: &Names) -> Option<usize> {
    let mut labelled = table.with(Field::Station);
    let others = table.kept().filter(|it| it.texts > 0 && !it.holds(Field::Reason));
    let names_some = |it: &&Column| table.cells(it).any(|cell| stations.named(cell).is_some());
    labelled.clone().chain(others).find(names_some).or(labelled.next()).map(|it| it.index)
}

/// The stations that a row is for, each by `find`. `None` is the whole shop.
pub(crate) fn scope<T>(
    table: &Table,
    (row, column): (usize, Option<usize>),
    stations: &Names,
    find: impl Fn(&str) -> Result<T>,
) -> Result<Vec<Option<T>>> {
    let Some(column) = column else {
        // As on a sheet `Shifts Etch`.
        let titles = table.titles().filter(|it| it.split_whitespace().count() <= 4);
        let named = titles.flat_map(|title| stations.mentioned(title)).next();
        return Ok(vec![named.map(|it| find(&stations.all[it])).transpose()?]);
    };
    let is_shop = |cell| stations.named(cell).is_none() && (is_blank(cell) || is_all(cell));
    at(table, row, column).read(|cell| match find(cell) {
        _ if is_shop(cell) => Ok(vec![None]),
        Ok(only) => Ok(vec![Some(only)]),
        _ => cell.split([',', ';', '+', '&', '/']).map(|it| find(it.trim()).map(Some)).collect(),
    })
}

/// The column that names the shift of a machine or an operator. A number there counts shifts.
pub(crate) fn shift_column(table: &Table) -> Option<usize> {
    let has_hours = |it: &Column| table.cells(it).any(|cell| hour_ranges(cell).is_some());
    let names_one =
        |it: &Column| !it.is_numeric() || words(&it.label).iter().any(|it| it.text == "shift");
    table.find(|it| {
        it.holds(Field::Shift) && !it.says(Meaning::Break) && names_one(it) && !has_hours(it)
    })
}

/// The name of one line of an order that has several.
pub(crate) fn with_line(order: &str, line: &str) -> String {
    if line.is_empty() { order.into() } else { format!("{order}/{line}") }
}
