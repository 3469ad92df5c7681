//! The record of what became of each part of a file.

use std::cell::{Cell, RefCell};
use std::fmt::Display;

use crate::base::Flag;
use crate::cells::{Area, Origin, Row, Sheet};
use crate::values::values_in;

/// Why a column is left out, if nothing more is known.
pub(crate) const UNKNOWN_LABEL: &str =
    "it is left out, as its label is not one that this table has";

/// Some cells of a sheet, and what a message calls them.
#[derive(Clone)]
pub(crate) struct Region<'a> {
    pub(crate) sheet: &'a Sheet,
    pub(crate) area: Area,
    /// Within its sheet. Empty for the whole of it.
    pub(crate) name: String,
}

impl<'a> Region<'a> {
    pub(crate) fn row(sheet: &'a Sheet, row: Row) -> Self {
        let number = row.number as usize;
        let area = sheet.area(number..=number, 1..=row.len());
        Self { sheet, area, name: format!("row {number}") }
    }

    /// Under the name `A2:C9`.
    pub(crate) fn by_its_cells(self) -> Self {
        Self { name: self.area.cells(), ..self }
    }

    /// Its name with its sheet, and with the file if that is from `--transport` or `--setups`.
    pub(crate) fn place(&self) -> String {
        let all =
            [self.sheet.file.clone().unwrap_or_default(), self.sheet.place(), self.name.clone()];
        all.into_iter().filter(|it| !it.is_empty()).collect::<Vec<_>>().join(", ")
    }

    /// The flag that leaves it out. `--ignore` does not apply to `--transport` or `--setups`.
    pub(crate) fn flag(&self) -> String {
        match self.sheet.file {
            Some(_) => "an editor".into(),
            None => Flag::Ignore(self.area.to_string()).to_string(),
        }
    }

    /// Whether it has a number or a date that is not yet accounted for.
    pub(crate) fn has_open_values(&self) -> bool {
        self.sheet.cells_in(&self.area).any(|(row, column)| self.sheet.is_open(row, column))
    }
}

/// What became of a part of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fate {
    /// It was taken for this.
    Taken(String),
    /// It was left out for this reason.
    LeftOut(String),
    /// It was left out for no known reason, and a warning says so.
    Unexplained,
}

/// A table, or a column or row of one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// As messages call it.
    pub name: String,
    /// Where it lies.
    pub area: Area,
    /// What became of it.
    pub fate: Fate,
    /// The index of the part that is its table: its own if it is one.
    pub table: Option<usize>,
}

/// What the ledger holds.
#[derive(Default)]
pub(crate) struct Entries {
    /// For the note: what kind of file it is, what else a user should check, and what is not used.
    pub(super) layout: Vec<String>,
    pub(super) notes: Vec<String>,
    pub(super) left_out: Vec<String>,
    pub(crate) parts: Vec<Part>,
    pub(crate) warnings: Vec<String>,
    /// The place and the cause of the first warning about numbers that were left out.
    pub(crate) first_omission: Option<String>,
}

/// The record of one reading. All tables of a file share it.
#[derive(Default)]
pub(crate) struct Ledger {
    pub(crate) entries: RefCell<Entries>,
    /// Indices into the parts: the main table, and the one being entered.
    main_table: Cell<Option<usize>>,
    table: Cell<Option<usize>>,
}

impl Ledger {
    /// Adds to the note's first line.
    pub(crate) fn describe(&self, text: impl Into<String>) {
        add_once(&mut self.entries.borrow_mut().layout, text.into());
    }

    /// Adds a line to the note.
    pub(crate) fn note(&self, text: impl Into<String>) {
        add_once(&mut self.entries.borrow_mut().notes, text.into());
    }

    /// Makes the next entry a table, to which the entries after it belong.
    pub(crate) fn begin_table(&self) -> &Self {
        self.table.set(Some(self.entries.borrow().parts.len()));
        self
    }

    /// Begins a table that is used.
    pub(crate) fn open(&self, region: &Region, what: &str) {
        self.begin_table().take(region, what);
        self.main_table.update(|it| it.or(self.table.get()));
    }

    /// Makes the next table that is opened the main one, which messages need not name.
    pub(crate) fn expect_main_table(&self) {
        self.main_table.set(None);
    }

    pub(crate) fn close(&self) {
        self.table.set(None);
    }

    /// The name of the table being entered, unless it is the main one.
    pub(crate) fn further_table(&self) -> Option<String> {
        let table = self.table.get().filter(|_| self.table != self.main_table)?;
        Some(self.entries.borrow().parts[table].name.clone())
    }

    pub(crate) fn take(&self, region: &Region, what: impl Into<String>) {
        self.enter(region, Fate::Taken(what.into()));
    }

    /// Leaves cells out. If they have numbers, the note says so.
    pub(crate) fn leave_out(&self, region: Region, reason: impl Into<String>) {
        if region.has_open_values() {
            let is_in_main = self.table.get().is_some() && self.table == self.main_table;
            let name = if is_in_main { region.name.clone() } else { region.place() };
            self.entries.borrow_mut().left_out.push(name);
        }
        self.set_aside(region, reason);
    }

    /// Leaves out cells that nobody would look for in the instance, without a word in the note.
    pub(crate) fn set_aside(&self, region: Region, reason: impl Into<String>) {
        region.sheet.mark_explained(&region.area);
        self.enter(&region, Fate::LeftOut(reason.into()));
    }

    /// A comment that looks like a row of data gets no reason, so that the audit warns of it.
    pub(crate) fn set_comment_aside(&self, sheet: &Sheet, row: Row) {
        let values: usize = row.cells().skip(1).map(values_in).sum();
        let is_data = match sheet.grid.origin {
            Origin::Words => row.get(0).len() > 1 && 2 * values > row.len(),
            _ if row.get(0).starts_with("# ") && row.get(0).split(' ').count() > 2 => false,
            _ => values > 0 && 2 * values + 1 >= row.filled().count(),
        };
        if !is_data {
            self.set_aside(Region::row(sheet, row), "a comment");
        }
    }

    /// Cells that were emptied before the tables were found: settings, or those of `--ignore`.
    pub(crate) fn enter_erased(&self, area: &Area, fate: Fate) {
        let part = Part { name: area.to_string(), area: area.clone(), fate, table: None };
        self.entries.borrow_mut().parts.push(part);
    }

    /// Leaves cells out with a warning. `text` is the cause, and after a semicolon the remedy.
    pub(crate) fn leave_out_with_warning(&self, region: Region, text: String) {
        let omission = format!("{}: {}", region.place(), text.split("; ").next().unwrap_or(""));
        self.entries.borrow_mut().first_omission.get_or_insert(omission);
        self.warn(&region, text);
        self.enter_unexplained(region);
    }

    /// Leaves out cells that an earlier warning covers.
    pub(crate) fn enter_unexplained(&self, region: Region) {
        region.sheet.mark_explained(&region.area);
        self.enter(&region, Fate::Unexplained);
    }

    /// A warning about cells that are used.
    pub(crate) fn warn(&self, region: &Region, text: impl Display) {
        let place = region.place();
        // A column gets one warning, and the later one says more.
        let general = format!("{place}: {UNKNOWN_LABEL}");
        self.entries.borrow_mut().warnings.retain(|it| !it.starts_with(&general));
        self.add_warning(format!("{place}{}{text}", if place.is_empty() { "" } else { ": " }));
    }

    /// A warning that has its place in it.
    pub(crate) fn add_warning(&self, text: impl ToString) {
        let (text, warnings) = (text.to_string(), &mut self.entries.borrow_mut().warnings);
        if !warnings.iter().take(1000).any(|it| *it == text) {
            warnings.push(text);
        }
    }

    fn enter(&self, region: &Region, fate: Fate) {
        let (parts, table) = (&mut self.entries.borrow_mut().parts, self.table.get());
        let is_within = table.is_some_and(|table| table < parts.len());
        let name = if is_within { region.name.clone() } else { region.place() };
        parts.push(Part { name, area: region.area.clone(), fate, table });
    }
}

fn add_once(lines: &mut Vec<String>, text: String) {
    if !text.is_empty() && !lines.contains(&text) {
        lines.push(text);
    }
}
