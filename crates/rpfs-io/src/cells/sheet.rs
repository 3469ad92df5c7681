//! A grid with its name, and a mark on each cell that has been accounted for.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashMap};
use std::ops::RangeInclusive;

use rpfs_core::Unit;

use super::{Area, Grid, MappedTable, Mapping, Row};
use crate::base::{Result, quoted};
use crate::values::values_in;

/// How a spreadsheet shows its cells, as far as that changes their meaning. All counts from 1.
#[derive(Clone, Debug, Default)]
pub(crate) struct Formatting {
    pub(crate) hidden_rows: Vec<RangeInclusive<usize>>,
    pub(crate) hidden_columns: Vec<RangeInclusive<usize>>,
    /// By the column and the first row of cells that are merged downwards: their last row.
    pub(crate) merged: BTreeMap<(usize, usize), usize>,
    /// By column and row: the unit that a number's format shows.
    pub(crate) units: HashMap<(usize, usize), Unit>,
}

/// The largest change that rounding has made.
#[derive(Clone, Debug)]
pub(crate) struct Rounding {
    pub(crate) text: String,
    pub(crate) thousandths: i64,
    pub(crate) change: f64,
}

#[derive(Default)]
pub(crate) struct Sheet {
    pub(crate) grid: Grid,
    /// Empty in a text.
    pub(crate) name: String,
    /// In a text, the line over this part of it, and that line's number.
    pub(crate) title: Option<(String, usize)>,
    /// The file's name, if it is that of `--transport` or `--setups`.
    pub(crate) file: Option<String>,
    /// The file, if several are read as one. A text's sheet then has that name too.
    pub(crate) one_of: Option<String>,
    /// The bytes at the start of such a name that say nothing of its table, as `shop-` in
    /// `shop-Shifts.csv`.
    pub(crate) lead: usize,
    pub(crate) is_hidden: bool,
    pub(crate) mapping: Mapping,
    pub(crate) formatting: Formatting,
    /// The rows and columns, from 1, of formulas that seem never to have been computed.
    pub(crate) uncomputed: Vec<(usize, usize)>,
    used: Marks,
    explained: Marks,
    rounding: RefCell<Option<Rounding>>,
}

/// A bit for each cell.
#[derive(Default)]
struct Marks(Vec<Cell<u64>>);

impl Marks {
    fn new(grid: &Grid) -> Self {
        Self(vec![Cell::new(0); grid.cell_count() / 64 + 1])
    }

    #[inline]
    fn set(&self, row: Row, column: usize) {
        if column < row.len() {
            let index = row.first as usize + column;
            self.0[index / 64].update(|bits| bits | 1 << (index % 64));
        }
    }

    #[inline]
    fn get(&self, row: Row, column: usize) -> bool {
        let index = row.first as usize + column;
        column < row.len() && self.0[index / 64].get() >> (index % 64) & 1 == 1
    }
}

impl Sheet {
    pub(crate) fn new(grid: Grid) -> Self {
        Self { used: Marks::new(&grid), explained: Marks::new(&grid), grid, ..Self::default() }
    }

    /// `sheet "Jobs", cell C9`.
    pub(crate) fn cell_place(&self, cell: &str) -> String {
        format!("{}, cell {cell}", self.place()).trim_start_matches(", ").into()
    }

    /// `sheet "Jobs"`, or nothing in a text. Among several files, it begins with its own.
    pub(crate) fn place(&self) -> String {
        match &self.one_of {
            Some(file) if *file == self.name => file.clone(),
            Some(file) => format!("{file}, sheet {}", quoted(&self.name)),
            None if self.name.is_empty() => String::new(),
            None => format!("sheet {}", quoted(&self.name)),
        }
    }

    pub(crate) fn mapped(&self) -> Option<&MappedTable> {
        if let Mapping::Table(table) = &self.mapping { Some(table) } else { None }
    }

    /// The name, or the line over it, or what a map calls it.
    pub(crate) fn caption(&self) -> &str {
        if let Some(table) = self.mapped().filter(|it| it.is_renamed) {
            return table.name;
        }
        let is_a_file = self.one_of.as_ref() == Some(&self.name);
        let stem = self.name.rsplit_once('.').filter(|_| is_a_file).map_or(&*self.name, |it| it.0);
        let stem = stem.get(self.lead..).unwrap_or(stem);
        self.title.as_ref().map_or(stem, |(text, _)| text)
    }

    pub(crate) fn area(&self, rows: RangeInclusive<usize>, columns: RangeInclusive<usize>) -> Area {
        Area { sheet: self.name.clone(), rows, columns }
    }

    /// The unit in the number format of `cell`, which is the grid's own text and no copy.
    #[inline]
    pub(crate) fn unit_of(&self, cell: &str) -> Option<Unit> {
        let units = Some(&self.formatting.units).filter(|it| !it.is_empty())?;
        let (row, column) = self.grid.place_of(cell)?;
        units.get(&(column + 1, row.number as usize)).copied()
    }

    /// A cell's text, which now counts as used.
    #[inline]
    pub(crate) fn take<'a>(&self, row: Row<'a>, column: usize) -> &'a str {
        self.used.set(row, column);
        row.get(column)
    }

    pub(crate) fn is_used(&self, row: Row, column: usize) -> bool {
        self.used.get(row, column)
    }

    #[inline]
    pub(crate) fn is_accounted_for(&self, row: Row, column: usize) -> bool {
        self.used.get(row, column) || self.explained.get(row, column)
    }

    /// Whether a cell has a number or a date that is not yet accounted for.
    #[inline]
    pub(crate) fn is_open(&self, row: Row, column: usize) -> bool {
        !self.is_accounted_for(row, column) && values_in(row.get(column)) > 0
    }

    /// The rows and columns, from 0, of the cells in an area.
    pub(crate) fn cells_in(&self, area: &Area) -> impl Iterator<Item = (Row<'_>, usize)> {
        let (start, end) = (area.columns.start().saturating_sub(1), *area.columns.end());
        let of_row = move |row: Row<'_>| start..end.min(row.len());
        self.grid.numbered(&area.rows).flat_map(move |row| of_row(row).map(move |it| (row, it)))
    }

    /// Marks cells that are left out with a reason or a warning.
    pub(crate) fn mark_explained(&self, area: &Area) {
        self.cells_in(area).for_each(|(row, column)| self.explained.set(row, column));
    }

    pub(crate) fn note_rounding(&self, text: &str, thousandths: i64, change: f64) {
        let mut largest = self.rounding.borrow_mut();
        if largest.as_ref().is_none_or(|it| change > it.change) {
            *largest = Some(Rounding { text: text.into(), thousandths, change });
        }
    }

    pub(crate) fn rounding(&self) -> Option<Rounding> {
        self.rounding.borrow().clone()
    }

    /// Takes off all marks, for another reading.
    pub(crate) fn clear_marks(&self) {
        self.used.0.iter().chain(&self.explained.0).for_each(|bits| bits.set(0));
        self.rounding.take();
    }

    /// A copy without marks, in which each cell has what `text` makes of its row and column, from 1.
    pub(crate) fn rewritten<'a>(
        &'a self,
        text: impl Fn(Row<'a>, usize) -> &'a str,
    ) -> Result<Self> {
        let mut grid = Grid::new(self.grid.origin);
        for row in self.grid.rows() {
            (1..=row.len()).try_for_each(|column| grid.push(text(row, column)))?;
            grid.end_row(row.number as usize);
        }
        Ok(Self {
            name: self.name.clone(),
            title: self.title.clone(),
            one_of: self.one_of.clone(),
            lead: self.lead,
            is_hidden: self.is_hidden,
            formatting: self.formatting.clone(),
            uncomputed: self.uncomputed.clone(),
            ..Self::new(grid)
        })
    }

    /// Empties the cells of an area, and gives the part of it that had any.
    pub(crate) fn erase(&mut self, area: &Area) -> Result<Option<Area>> {
        let (mut grid, mut erased) = (Grid::new(self.grid.origin), None::<Area>);
        for row in self.grid.rows() {
            let number = row.number as usize;
            for (cell, column) in row.cells().zip(1..) {
                let is_inside = area.rows.contains(&number) && area.columns.contains(&column);
                grid.push(if is_inside { "" } else { cell })?;
                if is_inside && !cell.is_empty() {
                    let here = self.area(number..=number, column..=column);
                    erased.get_or_insert(here).grow_to(number, column);
                }
            }
            grid.end_row(number);
        }
        (self.used, self.explained) = (Marks::new(&grid), Marks::new(&grid));
        self.grid = grid;
        Ok(erased)
    }
}
