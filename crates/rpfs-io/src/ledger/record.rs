//! The record of what became of each part of a file.

use crate::cells::{Area, Row, Sheet, values_in};
use crate::detect::flags::Flag;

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
        Self {
            sheet,
            area: sheet.area(number..=number, 1..=row.len()),
            name: format!("row {number}"),
        }
    }

    pub(crate) fn by_its_cells(self) -> Self {
        Self { name: self.area.cells(), ..self }
    }

    /// With its sheet and, if that is a further one, its file.
    pub(crate) fn place(&self) -> String {
        let all =
            [self.sheet.file.clone().unwrap_or_default(), self.sheet.place(), self.name.clone()];
        all.into_iter().filter(|it| !it.is_empty()).collect::<Vec<_>>().join(", ")
    }

    /// What leaves it out. `--ignore` does not reach into a further file.
    pub(crate) fn flag(&self) -> String {
        match self.sheet.file {
            Some(_) => "an editor".into(),
            None => Flag::Ignore(self.area.to_string()).to_string(),
        }
    }

    /// Whether it has a number or a date that is not yet accounted for.
    pub(crate) fn has_open_values(&self) -> bool {
        let mut cells = self.sheet.cells_in(&self.area);
        cells.any(|(row, column)| {
            !self.sheet.is_accounted_for(row, column) && values_in(row.get(column)) > 0
        })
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

#[derive(Default)]
pub(crate) struct Ledger {
    /// For the note: what kind of file it is, what else a user should check, and what is not used.
    pub(super) layout: Vec<String>,
    pub(super) notes: Vec<String>,
    pub(super) left_out: Vec<String>,
    pub(crate) parts: Vec<Part>,
    pub(crate) warnings: Vec<String>,
    /// The first warning's cause that is about numbers which were left out, without its advice.
    pub(crate) gap: Option<String>,
    /// The parts that are the first table and the one being entered.
    first_table: Option<usize>,
    table: Option<usize>,
}

impl Ledger {
    /// Adds to the note's first line.
    pub(crate) fn describe(&mut self, text: impl Into<String>) {
        add_once(&mut self.layout, text.into());
    }

    /// Adds a line to the note.
    pub(crate) fn note(&mut self, text: impl Into<String>) {
        add_once(&mut self.notes, text.into());
    }

    /// Begins a table, to which the next entries belong.
    pub(crate) fn open(&mut self, region: &Region, what: String) {
        self.table = Some(self.parts.len());
        self.first_table = self.first_table.or(self.table);
        self.enter(region, Fate::Taken(what));
    }

    /// Makes the next table the first, of which messages need not say which it is.
    pub(crate) fn begin_with_next(&mut self) {
        self.first_table = None;
    }

    pub(crate) fn close(&mut self) {
        self.table = None;
    }

    /// The name of the table being entered, unless it is the first.
    pub(crate) fn further_table(&self) -> Option<&str> {
        self.table.filter(|_| self.table != self.first_table).map(|it| self.parts[it].name.as_str())
    }

    pub(crate) fn take(&mut self, region: &Region, what: impl Into<String>) {
        self.enter(region, Fate::Taken(what.into()));
    }

    /// Leaves cells out. If they have numbers, the note says so.
    pub(crate) fn leave_out(&mut self, region: Region, reason: impl Into<String>) {
        if region.has_open_values() {
            let is_in_first = self.table.is_some() && self.table == self.first_table;
            self.left_out.push(if is_in_first { region.name.clone() } else { region.place() });
        }
        self.set_aside(region, reason);
    }

    /// Leaves out cells that nobody would look for in the instance.
    pub(crate) fn set_aside(&mut self, region: Region, reason: impl Into<String>) {
        region.sheet.mark_explained(&region.area);
        self.enter(&region, Fate::LeftOut(reason.into()));
    }

    pub(crate) fn leave_out_table(&mut self, region: Region, reason: impl Into<String>) {
        self.table = Some(self.parts.len());
        self.leave_out(region, reason);
    }

    /// Cells that `--ignore` has emptied.
    pub(crate) fn erased(&mut self, area: &Area) {
        let fate = Fate::LeftOut("--ignore names it".into());
        self.parts.push(Part { name: area.to_string(), area: area.clone(), fate, table: None });
    }

    /// A setting's cells, with what it was taken for or why it was left out.
    pub(crate) fn setting(&mut self, area: &Area, fate: Result<&str, &str>) {
        let fate = fate.map_or_else(|it| Fate::LeftOut(it.into()), |it| Fate::Taken(it.into()));
        self.parts.push(Part { name: area.to_string(), area: area.clone(), fate, table: None });
    }

    /// Leaves cells out with a warning. `text` is the cause, and after a semicolon the remedy.
    pub(crate) fn warn_of(&mut self, region: Region, text: String) {
        let cause = text.split("; ").next().unwrap_or("");
        self.gap.get_or_insert_with(|| format!("{}: {cause}", region.place()));
        self.doubt(&region, text);
        self.enter_unexplained(region);
    }

    pub(crate) fn warn_of_table(&mut self, region: Region, text: String) {
        self.table = Some(self.parts.len());
        self.warn_of(region, text);
    }

    /// Leaves out cells that another's warning speaks for.
    pub(crate) fn enter_unexplained(&mut self, region: Region) {
        region.sheet.mark_explained(&region.area);
        self.enter(&region, Fate::Unexplained);
    }

    /// A warning about cells that are used.
    pub(crate) fn doubt(&mut self, region: &Region, text: String) {
        let place = region.place();
        self.warnings.push(if place.is_empty() { text } else { format!("{place}: {text}") });
    }

    fn enter(&mut self, region: &Region, fate: Fate) {
        let is_within = self.table.is_some_and(|table| table < self.parts.len());
        let name = if is_within { region.name.clone() } else { region.place() };
        self.parts.push(Part { name, area: region.area.clone(), fate, table: self.table });
    }
}

fn add_once(lines: &mut Vec<String>, text: String) {
    if !text.is_empty() && !lines.contains(&text) {
        lines.push(text);
    }
}
