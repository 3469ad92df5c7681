//! Gathering the times and facts in a table's rows, job by job.

mod assembly;
mod facts;

use std::collections::HashMap;

use rpfs_core::{Size, limits};

use super::cells::Cells;
use super::columns::{Columns, Slot};
use super::header::Header;
use super::rows::{Body, Kind};

use super::view::View;
use super::vocabulary::{machine_key, split_level};
use crate::ReadOptions;
use crate::draft::{Draft, DraftJob};
use crate::error::{ReadError, Result, quoted, some_of};
use crate::grid::Origin;
use crate::number::whole;
use crate::write::unguard_text;

/// No time has been read for this operation yet.
const MISSING: i64 = -1;

/// Names, each with the index that it got when it was first seen.
#[derive(Default)]
struct Index<K> {
    keys: Vec<K>,
    places: HashMap<K, usize>,
}

impl<K: Clone + Eq + std::hash::Hash> Index<K> {
    /// `guess` spares the look-up in a table that is in order.
    #[inline]
    fn place(&mut self, key: K, guess: usize) -> usize {
        let near = [guess, guess + 1, 0].into_iter().find(|&it| self.keys.get(it) == Some(&key));
        near.unwrap_or_else(|| {
            *self.places.entry(key.clone()).or_insert_with(|| {
                self.keys.push(key);
                self.keys.len() - 1
            })
        })
    }
}

/// A job while its rows are read.
#[derive(Default)]
struct Pending {
    first_row: usize,
    /// By level, then machine, both in the order first seen.
    times: Vec<Vec<i64>>,
    /// By machine: how often it was visited. It numbers the levels where no column does.
    visits: Vec<i64>,
    /// By [`Fact`](super::facts::Fact): the first row that gave it.
    fact_rows: [Option<usize>; 3],
}

struct Reader<'a> {
    view: &'a View<'a>,
    columns: &'a Columns,
    cells: Cells<'a>,
    names: Index<&'a str>,
    jobs: Vec<Pending>,
    levels: Index<i64>,
    /// Levels that are named by a word, such as "top" and "bottom".
    level_words: Index<&'a str>,
    machines: Index<&'a str>,
    /// The job, the level and the machine of the row before.
    last: (usize, usize, usize),
    last_level: Option<i64>,
    /// The first row, and its job, that breaks the order in which the machines were first listed.
    detour: Option<(usize, usize)>,
    /// Whether the rows are read in the order of their steps.
    is_by_step: bool,
}

pub(super) fn read(
    view: &View,
    header: &Header,
    columns: &Columns,
    options: &ReadOptions,
    skipped: &mut Vec<u32>,
) -> Result<Draft> {
    let unit = options.unit.or(columns.unit);
    let date_columns = [columns.due, columns.release].into_iter().flatten().collect();
    let mut reader = Reader {
        view,
        columns,
        cells: Cells::new(view, options, unit, date_columns),
        names: Index::default(),
        jobs: Vec::new(),
        levels: Index::default(),
        level_words: Index::default(),
        machines: Index::default(),
        last: (0, 0, 0),
        last_level: None,
        detour: None,
        is_by_step: false,
    };
    let body = Body { view, header, columns };
    let mut data = Vec::new();
    let mut left_out = Vec::new();
    for row in header.body..view.len() {
        match body.kind(row, data.last().copied())? {
            Kind::Data => data.push(row),
            Kind::Remark if view.is_turned => left_out.push(view.row_place(row)),
            Kind::Remark => skipped.push(view.row_number(row)),
            Kind::OtherTable => {
                left_out.push(format!("another table from {}", view.row_place(row)));
                break;
            }
        }
    }
    reader.is_by_step = sort_by_step(view, columns, &mut data);
    let slot_machines = reader.slot_machines();
    data.iter().try_for_each(|&row| reader.read_row(row, &slot_machines))?;

    let mut draft = reader.finish(options)?;
    draft.unit = unit;
    let unused: Vec<_> =
        columns.left_out().map(|it| view.column_place(it.index, &it.label)).collect();
    draft.left_out.extend((!unused.is_empty()).then(|| some_of(unused)));
    draft.left_out.extend((!left_out.is_empty()).then(|| some_of(left_out)));
    Ok(draft)
}

/// Puts each job's operations in the order of their steps, if every row has both.
fn sort_by_step(view: &View, columns: &Columns, data: &mut [usize]) -> bool {
    let Some((job, step)) = columns.job.zip(columns.step) else { return false };
    let has_both =
        |&row: &usize| !view.get(row, job).is_empty() && whole(view.get(row, step)).is_some();
    let can_sort = data.iter().all(has_both);
    if can_sort {
        let mut names = Index::default();
        data.sort_by_cached_key(|&row| {
            (names.place(view.get(row, job), 0), whole(view.get(row, step)))
        });
    }
    can_sort
}

impl<'a> Reader<'a> {
    fn error(&self, row: usize, column: usize, cause: impl ToString) -> ReadError {
        let label = self.columns.all.get(column).map_or("", |it| it.label.as_str());
        self.view.error(row, column, label, cause)
    }

    /// By slot: the index of its machine. Names that differ only in case are one machine.
    fn slot_machines(&mut self) -> Vec<usize> {
        let mut spellings = HashMap::new();
        let named = self.columns.slots.iter().filter(|slot| !slot.machine.is_empty());
        let place = |slot: &'a Slot| {
            let name =
                *spellings.entry(machine_key(&slot.machine)).or_insert(slot.machine.as_str());
            self.machines.place(name, 0)
        };
        named.map(place).collect()
    }

    fn read_row(&mut self, row: usize, slot_machines: &[usize]) -> Result<()> {
        let (view, columns) = (self.view, self.columns);
        let level = columns.level.map(|column| self.level(row, column)).transpose()?;
        let machine = columns.machine.map(|column| match view.get(row, column) {
            "" => Err(self.error(row, column, "the cell is empty")),
            name => Ok(self.machines.place(name, self.last.2)),
        });
        let machine = machine.transpose()?;
        let job = self.job(row, level, machine)?;

        let visits = &mut self.jobs[job].visits;
        let visited = machine.unwrap_or(0);
        visits.resize(visits.len().max(visited + 1), 0);
        visits[visited] += 1;
        let row_level = level.unwrap_or(visits[visited]);
        for (index, slot) in columns.slots.iter().enumerate() {
            let level = self.levels.place(slot.level.unwrap_or(row_level), self.last.1);
            let machine = machine.unwrap_or_else(|| slot_machines[index]);
            if (job, level, machine) != self.last && (index == 0 || level != self.last.1) {
                let size =
                    Size::new(self.jobs.len(), self.machines.keys.len(), self.levels.keys.len());
                size.map_err(|error| ReadError::at(view.row_place(row), error))?;
            }
            self.last = (job, level, machine);
            let time = self.time(row, slot).map_err(|cause| self.error(row, slot.column, cause))?;
            self.store(row, time)?;
        }
        self.read_facts(row, job)
    }

    #[inline]
    fn time(&self, row: usize, slot: &Slot) -> Result<i64, String> {
        let cell = self.view.get(row, slot.column);
        let Some((part, parts)) = slot.part else { return self.cells.time(cell) };
        match cell.split_whitespace().count() {
            count if count == parts => {
                self.cells.time(cell.split_whitespace().nth(part).unwrap_or(""))
            }
            count => Err(format!("expected {parts} times, one per machine, but found {count}")),
        }
    }

    /// Stores the time of the operation `last`.
    #[inline]
    fn store(&mut self, row: usize, time: i64) -> Result<()> {
        let (job, level, machine) = self.last;
        let levels = &mut self.jobs[job].times;
        if levels.len() <= level {
            levels.resize(level + 1, Vec::new());
        }
        let times = &mut levels[level];
        if times.len() != machine {
            self.detour.get_or_insert((row, job));
        }
        if times.len() <= machine {
            times.resize(machine + 1, MISSING);
        }
        if std::mem::replace(&mut times[machine], time) == MISSING {
            return Ok(());
        }
        let (name, level) = (self.job_name(job), self.levels.keys[level]);
        let cause = format!(
            "job {} is given twice for level {level} on {}",
            quoted(&name),
            quoted(self.machines.keys[machine])
        );
        Err(ReadError::at(self.view.row_place(row), cause))
    }

    fn level(&mut self, row: usize, column: usize) -> Result<i64> {
        let cell = self.view.get(row, column);
        let level = match whole(cell).or_else(|| split_level(cell).map(|(level, _)| level)) {
            Some(level) if self.level_words.keys.is_empty() => Some(level),
            // With a row per operation, the level may be on its first row only.
            None if cell.is_empty() => self.last_level.filter(|_| self.columns.machine.is_some()),
            None if self.columns.all[column].is_text() => {
                Some(self.level_words.place(cell, 0) as i64 + 1)
            }
            _ => None,
        };
        self.last_level = level;
        level.ok_or_else(|| match cell {
            "" => self.error(row, column, "the cell is empty"),
            _ => self.error(row, column, format!("{} is not a level's number", quoted(cell))),
        })
    }

    /// The job that a row names, or else continues.
    fn job(&mut self, row: usize, level: Option<i64>, machine: Option<usize>) -> Result<usize> {
        let job = match self.columns.job.map(|column| (column, self.view.get(row, column))) {
            Some((column, "")) if self.jobs.is_empty() => {
                return Err(self.error(row, column, "the job has no name"));
            }
            Some((_, "")) => self.last.0,
            Some((_, name)) => self.names.place(name, self.last.0),
            // With no names, a job ends where its operations come round again.
            None => {
                let level = level.and_then(|level| self.levels.places.get(&level).copied());
                let level = if self.columns.level.is_some() { level } else { Some(0) };
                let times =
                    self.jobs.last().zip(level).and_then(|(job, level)| job.times.get(level));
                let is_taken = times
                    .and_then(|it| it.get(machine.unwrap_or(0)))
                    .is_some_and(|&it| it != MISSING);
                self.jobs.len() - usize::from(!is_taken && !self.jobs.is_empty())
            }
        };
        if job == self.jobs.len() {
            self.jobs.push(Pending { first_row: row, ..Pending::default() });
        }
        if job >= limits::JOBS {
            let cause = format!("this job is past the limit of {} jobs", limits::JOBS);
            return Err(ReadError::at(self.view.row_place(row), cause));
        }
        Ok(job)
    }

    fn job_name(&self, job: usize) -> String {
        let Some(&name) = self.names.keys.get(job) else { return DraftJob::numbered(job).name };
        // As in `J1: 4 2 7`.
        let is_text = matches!(self.view.grid.origin, Origin::Words | Origin::Aligned);
        unguard_text(name.strip_suffix(':').filter(|_| is_text).unwrap_or(name)).into()
    }
}
