//! The table of times.
//!
//! Every time has a job, a level and a machine, and each of the three comes either from its row or
//! from its column. [`slots`] says what the columns give, and [`rows`] which rows are data.

mod finish;
mod folded;
pub(super) mod route;
mod rows;
pub(crate) mod slots;
mod steps;

use std::collections::{HashMap, HashSet};

use rpfs_core::{Size, limits};

use super::facts::{Facts, FirstRows};
use super::list::{is_blank, is_dash};
use super::unit;
use super::values::Values;
use crate::base::error::{ReadError, Result, quoted};
use crate::cells::{Origin, is_error};
use crate::detect::blocks::View;
use crate::detect::flags::Flag;
use crate::detect::{Columns, Table};
use crate::draft::job_shop;
use crate::draft::names::Names;
use crate::draft::{Draft, DraftJob, SKIPPED};
use crate::ledger::Ledger;
use crate::values::number::whole;
use crate::words::label::{machine_key, split_level};
use crate::write::unguard_text;
use crate::{ReadOptions, Rows};
use rows::{Body, RowKind};
use slots::Slot;

/// No time has been read for this operation yet.
const MISSING: i64 = -1;

const SKIP_ADVICE: &str =
    "write - where a job skips a machine, or give --uneven to read every gap so";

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
    /// The machines of its rows, if those name machines and no levels.
    route: Vec<u32>,
    facts: FirstRows,
}

struct TimesReader<'a> {
    table: &'a Table<'a>,
    view: &'a View<'a>,
    columns: &'a Columns,
    slots: &'a [Slot],
    values: &'a Values<'a>,
    facts: Facts<'a>,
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
    /// The machines of the columns, if only their coming again shows the levels.
    route_across: Vec<u32>,
    is_uneven: bool,
    /// With that: the machines that follow each other in the rows of a level.
    steps: HashSet<(usize, usize)>,
}

/// `listed` are the stations, if they have a table of their own.
pub(super) fn read(
    table: &Table,
    listed: Option<&Names>,
    options: &ReadOptions,
    ledger: &mut Ledger,
) -> Result<Draft> {
    check_shape(table)?;
    let unit = unit::of_times(table, options)?;
    let slots = slots::of(table)?;
    let (mut body, mut data, mut others) = (Body::new(table, &slots), Vec::new(), Vec::new());
    for row in table.header.body..table.view.len() {
        match body.next(row)? {
            RowKind::Data => data.push(row),
            kind => others.push((row, kind)),
        }
    }
    let values = Facts::values(table, options, unit);
    let mut reader = TimesReader {
        table,
        view: &table.view,
        columns: &table.columns,
        slots: &slots,
        values: &values,
        facts: Facts::new(table, &values),
        names: Index::default(),
        jobs: Vec::new(),
        levels: Index::default(),
        level_words: Index::default(),
        machines: Index::default(),
        last: (0, 0, 0),
        last_level: None,
        detour: None,
        is_by_step: steps::sort(table, &mut data)?,
        route_across: Vec::new(),
        is_uneven: options.uneven,
        steps: HashSet::new(),
    };
    let slot_machines = reader.slot_machines();
    if slots.iter().all(|slot| slot.is_repeat) {
        reader.route_across = slot_machines.iter().map(|&it| it as u32).collect();
    }
    data.iter().try_for_each(|&row| reader.read_row(row, &slot_machines))?;
    let draft = Draft { unit, ..reader.finish(listed, options, ledger)? };

    reader.report(&draft, &others, ledger);
    crate::tables::doubts::of_times(table, &draft, options, ledger);
    values.note(ledger);
    Ok(draft)
}

/// The faults of a table as a whole.
fn check_shape(table: &Table) -> Result<()> {
    if !table.has_rows() || table.sample.rows.is_empty() {
        return Err(ReadError::new("there is no row of numbers to read times from"));
    }
    if !table.is_oriented && !table.columns.is_in_pairs {
        let cause = "the numbers have no labels, so a row may be a job or a machine";
        let flags = [Rows::Jobs, Rows::Machines].map(Flag::Rows);
        return Err(ReadError::new(cause).advise("say which with --rows jobs|machines", flags));
    }
    if table.columns.times.is_empty() {
        let cause = "no column holds times: they are numbers, under the machines' names";
        return Err(ReadError::new(cause));
    }
    table.columns.ambiguity.clone().map_or(Ok(()), Err)
}

impl<'a> TimesReader<'a> {
    fn error(&self, row: usize, column: usize, cause: impl ToString) -> ReadError {
        self.table.locate(row, column, ReadError::new(cause))
    }

    /// A cell that names something.
    #[inline]
    fn name(&self, row: usize, column: usize) -> Result<&'a str> {
        match self.view.take(row, column) {
            cell if is_error(cell) => Err(self.error(
                row,
                column,
                format!("the cell holds the error {cell}, and no name"),
            )),
            cell => Ok(cell),
        }
    }

    /// By slot: the index of its machine. Names that differ only in case are one machine.
    fn slot_machines(&mut self) -> Vec<usize> {
        let mut spellings = HashMap::new();
        let named = self.slots.iter().filter(|slot| !slot.machine.is_empty());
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
        let machine = columns.machine.map(|column| match self.name(row, column)? {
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
        if level.is_none() && self.slots[0].level.is_none() {
            self.jobs[job].route.extend(machine.map(|it| it as u32));
        }
        for (index, slot) in self.slots.iter().enumerate() {
            let level = self.levels.place(slot.level.unwrap_or(row_level), self.last.1);
            let machine = machine.unwrap_or_else(|| slot_machines[index]);
            if (job, level, machine) != self.last && (index == 0 || level != self.last.1) {
                let size =
                    Size::new(self.jobs.len(), self.machines.keys.len(), self.levels.keys.len());
                size.map_err(|error| view.row_error(row, error))?;
            }
            if self.is_uneven
                && (job, level) == (self.last.0, self.last.1)
                && machine != self.last.2
            {
                self.steps.insert((self.last.2, machine));
            }
            self.last = (job, level, machine);
            let time =
                self.time(row, slot).map_err(|it| self.table.locate(row, slot.column, it))?;
            self.store(row, time)?;
        }
        if columns.is_in_pairs {
            self.check_pairs(row, job)?;
        }
        let mut first_rows = self.jobs[job].facts;
        self.facts.compare(row, &mut first_rows, || self.job_name(job))?;
        self.jobs[job].facts = first_rows;
        Ok(())
    }

    /// Every row must name the machines that the first does.
    fn check_pairs(&self, row: usize, job: usize) -> Result<()> {
        let first = self.table.sample.rows[0];
        let is_same =
            |it: &Slot| self.view.take(row, it.column - 1) == self.view.get(first, it.column - 1);
        if self.slots.iter().all(is_same) {
            return Ok(());
        }
        Err(job_shop(&self.job_name(job), &self.job_name(0)).within(self.view.row_place(row)))
    }

    #[inline]
    fn time(&self, row: usize, slot: &Slot) -> Result<i64> {
        let cell = self.view.take(row, slot.column);
        let Some((part, parts)) = slot.part else { return self.time_or_skip(cell) };
        match cell.split_whitespace().count() {
            count if count == parts => {
                self.time_or_skip(cell.split_whitespace().nth(part).unwrap_or(""))
            }
            count => Err(ReadError::new(format!(
                "expected {parts} times, one per machine, but found {count}"
            ))),
        }
    }

    #[inline]
    fn time_or_skip(&self, cell: &str) -> Result<i64> {
        self.values.time(cell).or_else(|fault| match is_blank(cell) {
            true if is_dash(cell) || self.is_uneven => Ok(SKIPPED),
            true => Err(ReadError::new("the cell is empty").advise(SKIP_ADVICE, [Flag::Uneven])),
            false => Err(fault),
        })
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
        Err(self.view.row_error(row, cause))
    }

    fn level(&mut self, row: usize, column: usize) -> Result<i64> {
        let cell = self.name(row, column)?;
        let level = match whole(cell).or_else(|| split_level(cell).map(|(level, _)| level)) {
            Some(level) if self.level_words.keys.is_empty() => Some(level),
            // With a row per operation, the level may be on its first row only.
            None if cell.is_empty() => self.last_level.filter(|_| self.columns.machine.is_some()),
            None if self.columns.all[column].numbers == 0 => {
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
        let cell = self.columns.job.map(|column| self.name(row, column)).transpose()?;
        let job = match self.columns.job.zip(cell) {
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
            return Err(self.view.row_error(row, cause));
        }
        Ok(job)
    }

    fn job_name(&self, job: usize) -> String {
        let Some(&name) = self.names.keys.get(job) else { return DraftJob::numbered(job).name };
        // As in `J1: 4 2 7`.
        let is_text = matches!(self.view.origin(), Origin::Words | Origin::Aligned);
        unguard_text(name.strip_suffix(':').filter(|_| is_text).unwrap_or(name)).into()
    }
}
