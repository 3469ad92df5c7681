//! Tables of transport and setup times, which refer to jobs and machines that are already known.

mod setups;
mod transport;

use std::collections::HashMap;
use std::ops::Range;

use rpfs_core::Size;

use super::cells::{Cells, is_time};
use super::view::View;
use super::vocabulary::{Role, after_word, split_unit};
use crate::draft::Draft;
use crate::error::{ReadError, Result, quoted, some_of};
use crate::grid::Grid;
use crate::number::{is_number, whole};
use crate::write::unguard_text;
use crate::{ReadOptions, Unit};

const TRANSPORT: &str = "transport transports transportation transfer";
const SETUPS: &str = "setup setups changeover changeovers";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Delays {
    Transport,
    Setups,
}

impl Delays {
    pub(crate) fn name(self) -> &'static str {
        if self == Self::Transport { "transport" } else { "setups" }
    }

    /// The kind of table under a title such as `Setup times`.
    pub(crate) fn titled(title: &str) -> Option<Self> {
        Self::of_sheet(title).filter(|(_, machine)| machine.is_none()).map(|(kind, _)| kind)
    }

    /// The kind of table on a sheet, and the machine if its name goes on, as in `Setups Drill`.
    pub(crate) fn of_sheet(name: &str) -> Option<(Self, Option<&str>)> {
        let name = split_unit(name).0;
        let setups = after_word(name, SETUPS)
            .map(|rest| (Self::Setups, Some(rest).filter(|it| !it.is_empty())));
        setups.or_else(|| {
            after_word(name, TRANSPORT)
                .filter(|rest| rest.is_empty())
                .map(|_| (Self::Transport, None))
        })
    }

    pub(crate) fn clear(self, draft: &mut Draft) {
        *if self == Self::Transport { &mut draft.transport } else { &mut draft.setups } = None;
    }

    /// Reads `grid` into `draft`. Setups are for `machine` alone, if one is given.
    pub(crate) fn add(
        self,
        draft: &mut Draft,
        grid: &Grid,
        machine: Option<&str>,
        options: &ReadOptions,
    ) -> Result<()> {
        let (view, _) = View::main_table(grid);
        let unit = options.unit.or(draft.unit);
        let table = Table {
            view: &view,
            cells: Cells::new(&view, options, unit, Vec::new()),
            machines: Names::new("machine", draft.machines.iter()),
            jobs: Names::new("job", draft.jobs.iter().map(|job| &job.name)),
            // A title has one cell, and a row of the table has more, unless there is one number.
            top: (0..view.len())
                .find(|&row| view.filled(row).nth(1).is_some() || view.numbers_in(row) > 0)
                .ok_or_else(|| ReadError::new(format!("the table of {} is empty", self.name())))?,
        };
        table.check_units(unit)?;
        if self == Self::Transport {
            draft.transport = Some(table.transport()?);
        } else {
            let size = Size::new(draft.jobs.len(), draft.machines.len(), 1).and_then(Size::setups);
            let count = size.map_err(ReadError::new)?;
            let machine = machine
                .map(|name| table.machines.find(name).map_err(ReadError::new))
                .transpose()?;
            table.setups(machine, draft.setups.get_or_insert_with(|| vec![0; count]))?;
        }
        Ok(())
    }
}

/// The instance's jobs or machines, found by name or else by number from 1.
struct Names {
    kind: &'static str,
    all: Vec<String>,
    places: HashMap<String, usize>,
}

impl Names {
    fn new<'a>(kind: &'static str, names: impl Iterator<Item = &'a String>) -> Self {
        let all: Vec<String> = names.cloned().collect();
        let lowered = all.iter().map(|name| name.to_lowercase()).zip(0..);
        let places = lowered.chain(all.iter().cloned().zip(0..)).collect();
        Self { kind, all, places }
    }

    fn named(&self, cell: &str) -> Option<usize> {
        let name = unguard_text(cell);
        self.places
            .get(name)
            .or_else(|| self.places.get(&split_unit(name).0.to_lowercase()))
            .copied()
    }

    fn find(&self, cell: &str) -> Result<usize, String> {
        let by_number = || {
            usize::try_from(whole(cell)? - 1)
                .ok()
                .filter(|&it| it < self.all.len() && !self.all.iter().any(|it| is_number(it)))
        };
        self.named(cell).or_else(by_number).ok_or_else(|| {
            format!(
                "there is no {} {}; the instance has {}",
                self.kind,
                quoted(cell),
                some_of(&self.all)
            )
        })
    }
}

struct Table<'a> {
    view: &'a View<'a>,
    cells: Cells<'a>,
    machines: Names,
    jobs: Names,
    top: usize,
}

impl Table<'_> {
    fn time(&self, row: usize, column: usize) -> Result<i64> {
        self.read(row, column, |cell| self.cells.time(cell))
    }

    fn job(&self, row: usize, column: usize) -> Result<usize> {
        self.read(row, column, |cell| self.jobs.find(cell))
    }

    fn machine(&self, row: usize, column: usize) -> Result<usize> {
        self.read(row, column, |cell| self.machines.find(cell))
    }

    fn read<T>(
        &self,
        row: usize,
        column: usize,
        how: impl Fn(&str) -> Result<T, String>,
    ) -> Result<T> {
        how(self.view.get(row, column)).map_err(|cause| self.view.error(row, column, "", cause))
    }

    fn labels(&self) -> Vec<&str> {
        (0..self.view.width(self.top)).map(|column| self.view.get(self.top, column)).collect()
    }

    /// The column whose label starts with one of `words`, and is no name out of the instance.
    fn labelled(&self, words: &str) -> Option<usize> {
        let is_name = |label| self.jobs.named(label).or(self.machines.named(label)).is_some();
        self.labels().into_iter().position(|it| after_word(it, words).is_some() && !is_name(it))
    }

    /// The column that is labelled as the machines', or else is not `taken` and names one first.
    fn machine_column(&self, taken: &[Option<usize>]) -> Option<usize> {
        let labels = self.labels();
        let has_role = |role| labels.iter().position(|label| Role::of(label) == Some(role));
        let names_one = |&column: &usize| {
            let cell = self.view.get(self.top + 1, column);
            let is_machine = self.machines.named(cell).is_some() && self.jobs.named(cell).is_none();
            is_machine && !is_number(cell) && !taken.contains(&Some(column))
        };
        has_role(Role::Machine)
            .or_else(|| (0..labels.len()).find(names_one))
            .or(has_role(Role::Step))
    }

    /// The one column beside `keys` that is labelled as a time, or else that has numbers in `rows`.
    fn time_column(
        &self,
        keys: &[Option<usize>],
        rows: Range<usize>,
        words: &str,
    ) -> Result<usize> {
        let (view, labels) = (self.view, self.labels());
        let others = (0..labels.len()).filter(|&column| !keys.contains(&Some(column)));
        let is_labelled = |&column: &usize| {
            let label = labels[column];
            Role::of(label) == Some(Role::Time) || after_word(label, words) == Some("")
        };

        let mut found: Vec<_> = others.clone().filter(is_labelled).collect();
        if found.is_empty() {
            found = others.filter(|&column| self.has_times(column, rows.clone())).collect();
        }
        let cause = match found[..] {
            [only] => return Ok(only),
            [] => "no column holds the times".into(),
            [a, b, ..] => {
                let [a, b] = [a, b].map(|column| view.column_place(column, ""));
                format!(
                    "{a} and {b} may both be the time; label one of them, and only one, \"time\""
                )
            }
        };
        Err(ReadError::at(view.row_place(self.top), cause))
    }

    fn has_times(&self, column: usize, mut rows: Range<usize>) -> bool {
        rows.any(|row| is_time(self.view.get(row, column)))
    }

    fn check_units(&self, unit: Option<Unit>) -> Result<()> {
        match (unit, self.labels().into_iter().find_map(|label| split_unit(label).1)) {
            (Some(unit), Some(own)) if unit != own => Err(ReadError::at(
                self.view.row_place(self.top),
                format!("these times are in {own} and the jobs' in {unit}; bring them to one unit"),
            )),
            _ => Ok(()),
        }
    }
}
