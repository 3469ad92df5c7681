//! Taking the times out of the rows.

use std::collections::{HashMap, HashSet};

use rpfs_core::{Size, limits};

use super::slots::Slot;
use crate::base::{Flag, ReadError, ReadOptions, Result, bail, fault, quoted, unguard_text};
use crate::cells::Origin;
use crate::detect::Table;
use crate::draft::{DraftJob, SKIPPED, job_shop};
use crate::tables::{Facts, FirstRows, Values};
use crate::values::{is_blank, is_dash, is_error, whole};
use crate::words::{machine_key, split_level};

/// No time has been read for this operation yet.
pub(super) const MISSING: i64 = -1;

pub(super) const SKIP_ADVICE: &str =
    "write - where a job skips a machine, or give --uneven to read every gap so";

/// Names, each with the index that it got when it was first seen.
#[derive(Default)]
pub(super) struct Index<K> {
    pub(super) keys: Vec<K>,
    pub(super) places: HashMap<K, usize>,
}

impl<K: Clone + Eq + std::hash::Hash> Index<K> {
    /// The key's index. Trying `guess` first saves hashing in a table that is in order.
    #[inline]
    pub(super) fn place(&mut self, key: K, guess: usize) -> usize {
        let near = [guess, guess + 1, 0].into_iter().find(|&it| self.keys.get(it) == Some(&key));
        near.unwrap_or_else(|| {
            *self.places.entry(key.clone()).or_insert_with(|| {
                self.keys.push(key);
                self.keys.len() - 1
            })
        })
    }
}

/// An item of a list, which grows by copies of `filler` if it is too short.
#[inline]
fn entry<T: Clone>(list: &mut Vec<T>, index: usize, filler: T) -> &mut T {
    if list.len() <= index {
        list.resize(index + 1, filler);
    }
    &mut list[index]
}

/// The jobs, and the machines' indices in their order.
pub(super) type Ordered = (Vec<DraftJob>, Vec<usize>);

/// A job while its rows are read.
#[derive(Default)]
pub(super) struct Pending {
    pub(super) first_row: usize,
    /// By level, then machine, both in the order first seen.
    pub(super) times: Vec<Vec<i64>>,
    /// By machine: how often it was visited. It numbers the levels where no column does.
    pub(super) visits: Vec<i64>,
    /// The machines of its rows, if those name machines and no levels.
    pub(super) route: Vec<u32>,
    pub(super) facts: FirstRows,
}

pub(super) struct TimesReader<'a> {
    pub(super) table: &'a Table<'a>,
    pub(super) slots: &'a [Slot],
    pub(super) options: &'a ReadOptions,
    pub(super) facts: Facts<'a>,
    values: &'a Values<'a>,
    pub(super) seen: Seen<'a>,
}

/// What the rows have given so far.
#[derive(Default)]
pub(super) struct Seen<'a> {
    pub(super) names: Index<&'a str>,
    pub(super) jobs: Vec<Pending>,
    pub(super) levels: Index<i64>,
    /// Levels that are named by a word, such as "top" and "bottom".
    level_words: Index<&'a str>,
    pub(super) machines: Index<&'a str>,
    /// The job, the level and the machine of the last time, and the level's cell in the last row.
    last: (usize, usize, usize),
    last_level: Option<i64>,
    /// The first row, and its job, that breaks the order in which the machines were first listed.
    pub(super) detour: Option<(usize, usize)>,
    /// The machines of the columns, if only their coming again shows the levels.
    pub(super) route_across: Vec<u32>,
    /// With `--uneven`: the machines that follow each other in the rows of a level.
    pub(super) steps: HashSet<(usize, usize)>,
}

impl<'a> TimesReader<'a> {
    pub(super) fn read(values: &'a Values, slots: &'a [Slot], rows: &[usize]) -> Result<Self> {
        let (table, options, facts) = (values.table, values.options, Facts::new(values));
        let mut reader = Self { table, slots, options, facts, values, seen: Seen::default() };
        let slot_machines = reader.slot_machines();
        if slots.iter().all(|slot| slot.is_repeat) {
            reader.seen.route_across = slot_machines.iter().map(|&it| it as u32).collect();
        }
        rows.iter().try_for_each(|&row| reader.read_row(row, &slot_machines)).map(|()| reader)
    }

    /// Whether only the repeats of a job's name count its levels.
    pub(super) fn has_levels_by_repeats(&self) -> bool {
        let names_levels = self.table.columns.level.is_some() || self.slots[0].level.is_some();
        !names_levels && self.seen.levels.keys.len() > 1
    }

    /// The size of the instance so far, unless it is past a limit.
    #[inline]
    pub(super) fn size(&self, levels: usize) -> Result<Size> {
        Size::new(self.seen.jobs.len(), self.seen.machines.keys.len(), levels)
            .map_err(ReadError::new)
    }

    /// The refusal of a job whose `row` takes another route than the first job.
    pub(super) fn job_shop(&self, row: usize, job: usize) -> ReadError {
        job_shop(&self.job_name(job), &self.job_name(0)).within(self.table.view.row_place(row))
    }

    fn refuse<T>(&self, row: usize, column: usize, cause: impl ToString) -> Result<T> {
        Err(self.table.locate(row, column, ReadError::new(cause)))
    }

    /// A cell that names something.
    #[inline]
    fn name(&self, row: usize, column: usize) -> Result<&'a str> {
        match self.table.view.take(row, column) {
            cell if !is_error(cell) => Ok(cell),
            cell => {
                self.refuse(row, column, format!("the cell holds the error {cell}, and no name"))
            }
        }
    }

    /// By slot: the index of its machine. Names that differ only in case are one machine.
    fn slot_machines(&mut self) -> Vec<usize> {
        let mut spellings = HashMap::new();
        let named = self.slots.iter().filter(|slot| !slot.machine.is_empty());
        let place = |slot: &'a Slot| {
            let name =
                *spellings.entry(machine_key(&slot.machine)).or_insert(slot.machine.as_str());
            self.seen.machines.place(name, 0)
        };
        named.map(place).collect()
    }

    fn read_row(&mut self, row: usize, slot_machines: &[usize]) -> Result<()> {
        let (view, columns) = (&self.table.view, &self.table.columns);
        let level = columns.level.map(|column| self.level(row, column)).transpose()?;
        let machine = columns.machine.map(|column| match self.name(row, column)? {
            "" => self.refuse(row, column, "the cell is empty"),
            name => Ok(self.seen.machines.place(name, self.seen.last.2)),
        });
        let machine = machine.transpose()?;
        let job = self.job(row, level, machine)?;

        let visits = entry(&mut self.seen.jobs[job].visits, machine.unwrap_or(0), 0);
        *visits += 1;
        let row_level = level.unwrap_or(*visits);
        if level.is_none() && self.slots[0].level.is_none() {
            self.seen.jobs[job].route.extend(machine.map(|it| it as u32));
        }
        for (index, slot) in self.slots.iter().enumerate() {
            let level = self.seen.levels.place(slot.level.unwrap_or(row_level), self.seen.last.1);
            let machine = machine.unwrap_or_else(|| slot_machines[index]);
            let last = std::mem::replace(&mut self.seen.last, (job, level, machine));
            let may_have_grown = last != self.seen.last && (index == 0 || level != last.1);
            if may_have_grown {
                self.size(self.seen.levels.keys.len())
                    .map_err(|it| it.within(view.row_place(row)))?;
            }
            if self.options.uneven && (job, level) == (last.0, last.1) && machine != last.2 {
                self.seen.steps.insert((last.2, machine));
            }
            let time = self.time(row, slot);
            self.store(row, time.map_err(|it| self.table.locate(row, slot.column, it))?)?;
        }
        // In pairs, every row must name the machines that the first does.
        let is_same =
            |column| view.take(row, column) == view.get(self.table.sample.rows[0], column);
        if columns.is_in_pairs && !self.slots.iter().all(|it| is_same(it.column - 1)) {
            return Err(self.job_shop(row, job));
        }
        let mut first_rows = self.seen.jobs[job].facts;
        self.facts.compare(row, &mut first_rows, || self.job_name(job))?;
        self.seen.jobs[job].facts = first_rows;
        Ok(())
    }

    #[inline]
    fn time(&self, row: usize, slot: &Slot) -> Result<i64> {
        let cell = self.table.view.take(row, slot.column);
        let Some((part, parts)) = slot.part else { return self.time_or_skip(cell) };
        let count = cell.split_whitespace().count();
        if count != parts {
            bail!("expected {parts} times, one per machine, but found {count}");
        }
        self.time_or_skip(cell.split_whitespace().nth(part).unwrap_or(""))
    }

    #[inline]
    fn time_or_skip(&self, cell: &str) -> Result<i64> {
        self.values.time(cell).or_else(|fault| match is_blank(cell) {
            true if is_dash(cell) || self.options.uneven => Ok(SKIPPED),
            true => Err(fault!("the cell is empty").advise(SKIP_ADVICE, [Flag::Uneven])),
            false => Err(fault),
        })
    }

    /// Stores the time of the operation `last`.
    #[inline]
    fn store(&mut self, row: usize, time: i64) -> Result<()> {
        let (job, level, machine) = self.seen.last;
        let times = entry(&mut self.seen.jobs[job].times, level, Vec::new());
        if times.len() != machine {
            self.seen.detour.get_or_insert((row, job));
        }
        if std::mem::replace(entry(times, machine, MISSING), time) == MISSING {
            return Ok(());
        }
        let (name, level) = (quoted(&self.job_name(job)), self.seen.levels.keys[level]);
        let machine = quoted(self.seen.machines.keys[machine]);
        let cause = format!("job {name} is given twice for level {level} on {machine}");
        self.table.view.refuse_row(row, cause)
    }

    fn level(&mut self, row: usize, column: usize) -> Result<i64> {
        let cell = self.name(row, column)?;
        let level = match whole(cell).or_else(|| split_level(cell).map(|(level, _)| level)) {
            Some(level) if self.seen.level_words.keys.is_empty() => Some(level),
            // With a row per operation, the level may be on its first row only.
            None if cell.is_empty() => {
                self.seen.last_level.filter(|_| self.table.columns.machine.is_some())
            }
            None if self.table.columns.all[column].numbers == 0 => {
                Some(self.seen.level_words.place(cell, 0) as i64 + 1)
            }
            _ => None,
        };
        self.seen.last_level = level;
        match level {
            Some(level) => Ok(level),
            None if cell.is_empty() => self.refuse(row, column, "the cell is empty"),
            None => self.refuse(row, column, format!("{} is not a level's number", quoted(cell))),
        }
    }

    /// The job that a row names, or else continues.
    fn job(&mut self, row: usize, level: Option<i64>, machine: Option<usize>) -> Result<usize> {
        let Table { view, columns, .. } = self.table;
        let cell = columns.job.map(|column| self.name(row, column)).transpose()?;
        let Seen { names, jobs, levels, last, .. } = &mut self.seen;
        let job = match columns.job.zip(cell) {
            Some((column, "")) if jobs.is_empty() => {
                return self.refuse(row, column, "the job has no name");
            }
            Some((_, "")) => last.0,
            Some((_, name)) => names.place(name, last.0),
            // With no names, a job ends where its operations come round again.
            None => {
                let level = level.map_or(Some(0), |level| levels.places.get(&level).copied());
                let time = || jobs.last()?.times.get(level?)?.get(machine.unwrap_or(0));
                let is_taken = time().is_some_and(|&it| it != MISSING);
                jobs.len() - usize::from(!is_taken && !jobs.is_empty())
            }
        };
        if job == jobs.len() {
            jobs.push(Pending { first_row: row, ..Pending::default() });
        }
        if job >= limits::JOBS {
            let cause = format!("this job is past the limit of {} jobs", limits::JOBS);
            return view.refuse_row(row, cause);
        }
        Ok(job)
    }

    pub(super) fn job_name(&self, job: usize) -> String {
        let names = &self.seen.names.keys;
        let Some(&name) = names.get(job) else { return DraftJob::numbered(job).name };
        // As in `J1: 4 2 7`.
        let is_text = matches!(self.table.view.origin(), Origin::Words | Origin::Aligned);
        unguard_text(name.strip_suffix(':').filter(|_| is_text).unwrap_or(name)).into()
    }
}
