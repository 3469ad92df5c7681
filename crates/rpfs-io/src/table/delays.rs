//! Tables of transport and setup times, which refer to jobs and machines that are already known.

use std::collections::HashMap;

use rpfs_core::Size;

use super::cells::Cells;
use super::view::View;
use super::vocabulary::{Role, after_word, split_unit};
use crate::draft::Draft;
use crate::error::{ReadError, Result, quoted, some_of};
use crate::grid::Grid;
use crate::number::{is_number, whole};
use crate::{ReadOptions, Unit, unguard_text};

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
    fn at<T>(
        &self,
        row: usize,
        column: usize,
        read: impl FnOnce(&str) -> Result<T, String>,
    ) -> Result<T> {
        read(self.view.get(row, column)).map_err(|cause| {
            ReadError::at(
                format!("{}, {}", self.view.row_place(row), self.view.column_place(column, "")),
                cause,
            )
        })
    }

    fn time(&self, row: usize, column: usize) -> Result<i64> {
        self.at(row, column, |cell| self.cells.time(cell))
    }

    fn labels(&self) -> Vec<&str> {
        (0..self.view.width(self.top)).map(|column| self.view.get(self.top, column)).collect()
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

    /// A row per machine, or one row of times with or without the machines' names over it.
    fn transport(&self) -> Result<Vec<i64>> {
        let (view, top, count) = (self.view, self.top, self.machines.all.len());
        let labels = self.labels();
        let mut given = vec![None; count];
        let mut put = |row: usize, machine: usize, time: i64| match given[machine].replace(time) {
            None => Ok(()),
            Some(_) => Err(ReadError::at(
                view.row_place(row),
                format!("machine {} is given twice", quoted(&self.machines.all[machine])),
            )),
        };
        let rows = view.len() - top;
        let across: Vec<_> = labels
            .iter()
            .enumerate()
            .filter_map(|(column, it)| Some((column, self.machines.named(it)?)))
            .collect();
        let places =
            (top..view.len()).flat_map(|row| (0..view.width(row)).map(move |column| (row, column)));
        if places.clone().count() == count
            && (top..view.len()).all(|row| view.numbers_in(row) == view.width(row))
        {
            for (machine, (row, column)) in places.enumerate() {
                put(row, machine, self.time(row, column)?)?;
            }
        } else if rows == 2 && across.len() == count && view.numbers_in(top + 1) >= count {
            for (column, machine) in across {
                put(top, machine, self.time(top + 1, column)?)?;
            }
        } else {
            let has_header = view.numbers_in(top) == 0;
            let machine = labels
                .iter()
                .position(|it| {
                    has_header
                        && (Role::of(it) == Some(Role::Machine)
                            || after_word(it, "from after").is_some())
                })
                .unwrap_or(0);
            let body = top + usize::from(has_header)..view.len();
            let numbered = |column: &usize| {
                *column != machine && body.clone().any(|row| is_number(view.get(row, *column)))
            };
            let is_time = |column: &usize| {
                has_header
                    && (Role::of(labels[*column]) == Some(Role::Time)
                        || after_word(labels[*column], TRANSPORT).is_some())
            };
            let time = (0..labels.len())
                .find(is_time)
                .or_else(|| (0..labels.len()).rfind(numbered))
                .unwrap_or(machine + 1);
            for row in body.clone() {
                put(
                    row,
                    self.at(row, machine, |cell| self.machines.find(cell))?,
                    self.time(row, time)?,
                )?;
            }
        }
        let missing = |machine: &String| {
            ReadError::new(format!(
                "the transport after machine {} is missing; write 0 for none",
                quoted(machine)
            ))
        };
        given
            .into_iter()
            .zip(&self.machines.all)
            .map(|(time, machine)| time.ok_or_else(|| missing(machine)))
            .collect()
    }

    /// A row per change, or a row per job with a column per next job. Either may name the machine;
    /// without one, the times hold for `only` or else for every machine.
    fn setups(&self, only: Option<usize>, setups: &mut [i64]) -> Result<()> {
        let (view, top, n) = (self.view, self.top, self.jobs.all.len());
        let labels = self.labels();
        let column = |words| {
            labels
                .iter()
                .position(|it| after_word(it, words).is_some() && self.jobs.named(it).is_none())
        };
        let machine_column = labels.iter().position(|it| Role::of(it) == Some(Role::Machine));
        let from_column = column("from previous before predecessor");
        let to_column = column("to next after successor");
        let nexts: Vec<_> = match to_column {
            Some(to) => {
                let time = (0..labels.len()).find(|it| {
                    ![machine_column, from_column, Some(to)].contains(&Some(*it))
                        && (top + 1..view.len()).any(|row| is_number(view.get(row, *it)))
                });
                vec![(time.unwrap_or(labels.len()), None)]
            }
            None => {
                let first = from_column.unwrap_or(machine_column.map_or(0, |it| it + 1)) + 1;
                let nexts = (first..labels.len()).map(|column| {
                    Ok((column, Some(self.at(top, column, |cell| self.jobs.find(cell))?)))
                });
                nexts.collect::<Result<_>>()?
            }
        };
        if to_column.is_none() && nexts.len() != n {
            let cause = "a table of setups has the columns machine, from, to and time, or machine, from and one for each job";
            return Err(ReadError::at(view.row_place(top), cause));
        }
        let from_column = from_column.unwrap_or(machine_column.map_or(0, |it| it + 1));

        let mut given = vec![false; setups.len()];
        let mut machines = only.map_or(0..self.machines.all.len(), |machine| machine..machine + 1);
        for row in top + 1..view.len() {
            // The machine may be on its first row only.
            if let Some(column) =
                machine_column.filter(|&column| row == top + 1 || !view.get(row, column).is_empty())
            {
                let machine = self.at(row, column, |cell| self.machines.find(cell))?;
                machines = machine..machine + 1;
            }
            let from = self.at(row, from_column, |cell| self.jobs.find(cell))?;
            for &(column, to) in &nexts {
                let to = to.map_or_else(
                    || self.at(row, to_column.unwrap_or(0), |cell| self.jobs.find(cell)),
                    Ok,
                )?;
                let is_blank_diagonal =
                    from == to && ["", "-", "x"].contains(&view.get(row, column));
                let time = if is_blank_diagonal { 0 } else { self.time(row, column)? };
                for index in machines.clone().map(|machine| (machine * n + from) * n + to) {
                    if std::mem::replace(&mut given[index], true) {
                        let (from, to) = (quoted(&self.jobs.all[from]), quoted(&self.jobs.all[to]));
                        return Err(ReadError::at(
                            view.row_place(row),
                            format!("the setup from {from} to {to} is given twice"),
                        ));
                    }
                    setups[index] = time;
                }
            }
        }
        // A list may leave out the changes that take no time, but a matrix is whole.
        let mut matrices = given
            .chunks(n * n)
            .zip(&self.machines.all)
            .filter(|(matrix, _)| to_column.is_none() && matrix.contains(&true));
        match matrices
            .find_map(|(matrix, machine)| Some((matrix.iter().position(|it| !it)? / n, machine)))
        {
            None => Ok(()),
            Some((job, machine)) => Err(ReadError::new(format!(
                "the setups of machine {} have no row for job {}",
                quoted(machine),
                quoted(&self.jobs.all[job])
            ))),
        }
    }
}
