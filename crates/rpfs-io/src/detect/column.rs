//! A table's columns: their labels, their roles, and what their first cells look like.

use rpfs_core::Unit;

use super::Sample;
use crate::base::{Flag, ReadError, Role, fault, for_a_shell, quoted};
use crate::values::{CellKind, is_number, whole};
use crate::words::{
    Field, Meaning, Term, Terms, has, is_in_series, is_literal, is_machine_label, is_per_piece,
    is_slot_label, machine_name, split_level, split_number, split_unit, unit_named,
};

#[derive(Clone, Debug, Default)]
pub(crate) struct Column {
    pub(crate) index: usize,
    /// From the lowest row of the header, without its unit.
    pub(crate) label: String,
    /// From a row above that, unless it is a level.
    pub(crate) group: String,
    /// From any row of the header.
    pub(crate) level: Option<i64>,
    pub(crate) unit: Option<Unit>,
    pub(crate) is_per_piece: bool,
    pub(crate) role: Option<Role>,
    /// In a planner's list only.
    pub(crate) field: Option<Field>,
    pub(crate) terms: Terms,
    /// Whether a map has it shown in the plan.
    pub(crate) is_shown: bool,
    /// Whether a flag has said what it is for.
    pub(crate) has_flag: bool,
    /// The cells of each kind in the sample. A faulty number counts, so that it is reported.
    pub(crate) numbers: usize,
    pub(crate) dates: usize,
    pub(crate) texts: usize,
    pub(crate) unknowns: usize,
}

/// Every column under `labels`, which are by row and then column. `units` is the row of units.
pub(super) fn describe_columns(
    sample: &Sample,
    labels: &[Vec<String>],
    units: Option<usize>,
) -> Vec<Column> {
    // A few rows that are longer than the rest make no column: they are faults, found later.
    let mut widths: Vec<_> = sample.rows.iter().map(|&row| sample.view.width(row)).collect();
    widths.sort_unstable();
    let usual = widths.get(widths.len().saturating_sub(1) / 2).copied().unwrap_or(0);
    let width = labels.iter().map(Vec::len).fold(usual, usize::max);
    let is_one_row = labels.len() == 1;
    let level_rows: Vec<_> = labels.iter().map(|row| !is_one_row && numbers_levels(row)).collect();

    let describe = |index| {
        let mut column = Column { index, ..Column::default() };
        for (row, &of_levels) in labels.iter().zip(&level_rows) {
            if let Some(cell) = row.get(index).filter(|cell| !cell.is_empty()) {
                column.take_label(cell, of_levels, is_one_row);
            }
        }
        let unit = units.map(|row| sample.view.get(row, index).trim_matches(['(', ')', '[', ']']));
        column.unit = column.unit.or(unit.and_then(unit_named));
        sample.cells(index).for_each(|cell| column.count(cell));
        column
    };
    (0..width).map(describe).collect()
}

/// In `level, 1, 1, 2, 2` the first cell says what the numbers are.
fn numbers_levels(row: &[String]) -> bool {
    let first = row.iter().find(|cell| !cell.is_empty());
    first.and_then(|it| Role::of(it)) == Some(Role::Level) && row.iter().any(|it| is_number(it))
}

impl Column {
    pub(crate) fn is(&self, role: Role) -> bool {
        self.role == Some(role)
    }

    pub(crate) fn holds(&self, field: Field) -> bool {
        self.field == Some(field)
    }

    /// Whether its whole label is this term, and no flag says otherwise.
    pub(crate) fn means(&self, term: Term) -> bool {
        self.terms.has(term) && !self.has_flag
    }

    /// Whether its label has a word of this meaning.
    pub(crate) fn says(&self, meaning: Meaning) -> bool {
        has(&self.label, meaning)
    }

    /// Its role, or else that of its label without the number: `Machine 2` names a machine.
    pub(crate) fn numbered_role(&self) -> Option<Role> {
        self.role.or_else(|| Role::of(split_number(&self.label)?.0))
    }

    pub(crate) fn is_text(&self) -> bool {
        self.texts > self.numbers
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.numbers + self.dates + self.texts + self.unknowns == 0
    }

    /// Whether it has a number or a date.
    pub(crate) fn has_values(&self) -> bool {
        self.numbers + self.dates > 0
    }

    pub(crate) fn is_numeric(&self) -> bool {
        self.numbers > 0 && self.numbers >= self.texts
    }

    /// Whether the header alone says that it holds times.
    pub(crate) fn is_numbered(&self) -> bool {
        self.level.is_some() || is_literal(&self.label) || is_machine_label(&self.label)
    }

    /// Whether its label is numbered, or is a usual name for a machine.
    pub(crate) fn names_a_machine(&self) -> bool {
        self.is_numbered() || self.says(Meaning::Process)
    }

    /// Whether it is one of a series such as M1, M2. Other columns beside those are no machines.
    pub(super) fn is_in_series(&self) -> bool {
        self.level.is_some() || is_literal(&self.label) || is_in_series(&self.label)
    }

    /// How a flag names it.
    pub(crate) fn handle(&self) -> String {
        if self.label.is_empty() { (self.index + 1).to_string() } else { self.label.clone() }
    }

    /// The flag that leaves it out.
    pub(crate) fn ignore_flag(&self) -> Flag {
        Flag::Ignore(self.handle())
    }

    /// The flag that gives it this role.
    pub(crate) fn role_flag(&self, role: &str) -> String {
        format!("--column {}", for_a_shell(&format!("{role}={}", self.handle())))
    }

    /// The refusal of two columns that may both be `what`. `names` are what it calls them.
    pub(crate) fn ambiguity(both: [&Self; 2], names: [String; 2], what: &str) -> ReadError {
        let fault =
            fault!("{} and {} may both be the {what}", quoted(&names[0]), quoted(&names[1]));
        fault.advise("leave one out with --ignore NAME", both.map(Self::ignore_flag))
    }

    /// Takes in its cell of the next row of the header.
    fn take_label(&mut self, cell: &str, of_levels: bool, is_only_row: bool) {
        let text = machine_name(cell);
        self.unit = split_unit(cell).1.or(self.unit);
        self.is_per_piece |= is_per_piece(cell);
        self.terms = Terms::of_label(cell);
        let bare_level = whole(text).filter(|_| of_levels).map(|level| (level, String::new()));
        let (level, label) = match bare_level.or_else(|| split_level(text)) {
            Some((level, rest)) => (Some(level), rest),
            None => (None, text.into()),
        };
        self.level = level.or(self.level);
        if !label.is_empty() {
            let names_the_row = |&role: &Role| of_levels && role == Role::Level;
            self.role = Role::of(cell).filter(|role| level.is_none() && !names_the_row(role));
            self.group = std::mem::replace(&mut self.label, label);
        } else if is_only_row && !is_slot_label(cell) {
            // `L1` alone may be a level or a machine. The reader of the times decides that.
            self.group = cell.into();
        }
    }

    fn count(&mut self, cell: &str) {
        match CellKind::of(cell) {
            CellKind::Empty => {}
            CellKind::Time | CellKind::Faulty => self.numbers += 1,
            CellKind::Date => self.dates += 1,
            CellKind::Unknown => self.unknowns += 1,
            CellKind::Text => self.texts += 1,
        }
    }
}

/// Each number is an index into `all`.
#[derive(Default)]
pub(crate) struct Columns {
    pub(crate) all: Vec<Column>,
    pub(crate) job: Option<usize>,
    pub(crate) level: Option<usize>,
    pub(crate) machine: Option<usize>,
    pub(crate) step: Option<usize>,
    pub(crate) due: Option<usize>,
    pub(crate) release: Option<usize>,
    pub(crate) weight: Option<usize>,
    pub(crate) times: Vec<usize>,
    /// Whether each column of times follows one that names its machine.
    pub(crate) is_in_pairs: bool,
    pub(crate) has_header: bool,
    /// The refusal if two columns may both have one role. The first of them has got it.
    pub(crate) ambiguity: Option<ReadError>,
}

impl Columns {
    /// The columns by which a row says its level and its machine.
    pub(crate) fn keys(&self) -> impl Iterator<Item = usize> {
        self.level.into_iter().chain(self.machine)
    }

    pub(crate) fn facts(&self) -> impl Iterator<Item = usize> {
        [self.due, self.release, self.weight].into_iter().flatten()
    }

    pub(crate) fn of_times(&self) -> impl Iterator<Item = &Column> + Clone {
        self.times.iter().map(|&index| &self.all[index])
    }

    /// The column with the times of day that belong to a column of dates.
    pub(crate) fn clock_of(&self, dates: usize) -> Option<usize> {
        self.all.get(dates + 1).filter(|it| it.is(Role::Clock)).map(|it| it.index)
    }

    pub(crate) fn with(&self, role: Role) -> impl Iterator<Item = &Column> + Clone {
        self.all.iter().filter(move |column| column.is(role))
    }

    /// The columns that have no role.
    pub(crate) fn without_role(&self) -> impl Iterator<Item = &Column> + Clone {
        self.all.iter().filter(|column| column.role.is_none())
    }
}

pub(crate) fn indices<'a>(columns: impl Iterator<Item = &'a Column>) -> Vec<usize> {
    columns.map(|column| column.index).collect()
}

/// The first of the columns for which the earliest of the `cases` holds.
pub(crate) fn best_column<'a, const N: usize>(
    columns: impl Iterator<Item = &'a Column>,
    cases: impl Fn(&Column) -> [bool; N],
) -> Option<usize> {
    let rank = |it: &Column| Some((cases(it).iter().position(|&holds| holds)?, it.index));
    columns.filter_map(rank).min().map(|it| it.1)
}
