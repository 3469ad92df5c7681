//! What each column of a table is for.

use std::collections::HashSet;

use super::cells::is_time;
use super::header::Header;
use super::slots::{self, Slot};
use super::view::{SAMPLE, View};
use super::vocabulary::{Role, is_machine_label, is_slot_label, split_level, split_unit};
use crate::dates::Spelling;
use crate::error::{ReadError, Result, quoted, some_of};
use crate::number::{is_number, quick, whole};
use crate::{ReadOptions, Unit};

/// A column's labels, and what its first cells look like.
#[derive(Clone, Debug, Default)]
pub(super) struct Column {
    pub(super) index: usize,
    /// From the lowest row of the header, without its unit.
    pub(super) label: String,
    /// From a row above that, unless it is a level.
    pub(super) group: String,
    /// From any row of the header.
    pub(super) level: Option<i64>,
    pub(super) unit: Option<Unit>,
    role: Option<Role>,
    numbers: usize,
    dates: usize,
    texts: usize,
}

pub(super) struct Columns {
    pub(super) all: Vec<Column>,
    pub(super) job: Option<usize>,
    pub(super) level: Option<usize>,
    pub(super) machine: Option<usize>,
    pub(super) step: Option<usize>,
    pub(super) due: Option<usize>,
    pub(super) release: Option<usize>,
    pub(super) weight: Option<usize>,
    /// The columns of times.
    pub(super) slots: Vec<Slot>,
    pub(super) unit: Option<Unit>,
    /// The labels in the header, or 0 if there is none.
    pub(super) labelled: usize,
}

impl Columns {
    pub(super) fn name(view: &View, header: &Header, options: &ReadOptions) -> Result<Self> {
        let labels = header.rows(view);
        let labelled = labels.iter().map(Vec::len).max().unwrap_or(0);
        let most = (4_000_000 / view.width(header.body).max(1)).clamp(3, SAMPLE);
        let is_data = |&row: &usize| {
            view.numbers_in(row) > 0
                && !view.filled(row).take(2).any(|it| Role::of(it) == Some(Role::Total))
        };
        let sample: Vec<_> = (header.body..view.len()).take(most).filter(is_data).collect();
        let mut all = describe(view, header, &labels, &sample);
        for name in &options.ignore {
            let mut named = all
                .iter_mut()
                .filter(|it| it.is_called(name) || name.parse() == Ok(it.index + 1))
                .peekable();
            named.peek().ok_or_else(|| {
                ReadError::new(format!("--ignore {}: there is no such column", quoted(name)))
            })?;
            named.for_each(|column| column.role = Some(Role::Other));
        }
        for column in
            all.iter_mut().filter(|it| options.machines.iter().any(|name| it.is_called(name)))
        {
            column.role = None;
        }

        let first =
            |role| all.iter().find(|it| it.role == Some(role) && !it.is_empty()).map(|it| it.index);
        let only = |role, what: &str| match all
            .iter()
            .filter(|it| it.role == Some(role) && it.numbers + it.dates > 0)
            .collect::<Vec<_>>()[..]
        {
            [a, b, ..] => Err(ReadError::new(format!(
                "{} and {} may both be the {what}; leave one out with --ignore NAME",
                quoted(&a.label),
                quoted(&b.label)
            ))),
            [one] => Ok(Some(one.index)),
            [] => Ok(first(role)),
        };
        let dated = |role| {
            all.iter()
                .find(|it| it.role == role && it.dates > it.numbers + it.texts)
                .map(|it| it.index)
        };
        let delivery = all
            .iter()
            .find(|it| it.role == Some(Role::Delivery) && it.numbers + it.dates > 0)
            .map(|it| it.index);
        let mut columns = Self {
            job: first(Role::Job).or_else(|| first(Role::Name)),
            level: first(Role::Level),
            machine: first(Role::Machine),
            step: first(Role::Step),
            due: only(Role::Due, "due date")?.or(delivery).or_else(|| dated(None)),
            release: only(Role::Release, "release date")?,
            weight: only(Role::Weight, "weight")?,
            slots: Vec::new(),
            unit: None,
            labelled,
            all,
        };
        let mut times = columns.find_times(options)?;
        columns.find_unnamed_keys(view, &sample, &mut times, options);
        drop_totals(view, &sample, &mut times);
        if times.is_empty() {
            return Err(ReadError::new(
                "no column holds times: they are numbers, under the machines' names",
            ));
        }
        columns.unit = columns.common_unit(&times, options)?;
        let keys =
            slots::Keys { level: columns.level.is_some(), machine: columns.machine.is_some() };
        columns.slots = slots::assign(view, &times, keys, &sample)?;
        Ok(columns)
    }

    /// The columns with something in them that are used for nothing.
    pub(super) fn left_out(&self) -> impl Iterator<Item = &Column> {
        let keys =
            [self.job, self.level, self.machine, self.step, self.due, self.release, self.weight];
        let used: HashSet<_> =
            keys.into_iter().flatten().chain(self.slots.iter().map(|slot| slot.column)).collect();
        self.all
            .iter()
            .filter(move |it| !(used.contains(&it.index) || it.is_empty() && it.label.is_empty()))
    }

    fn find_times(&mut self, options: &ReadOptions) -> Result<Vec<Column>> {
        let timed: Vec<_> =
            self.all.iter().filter(|it| it.role == Some(Role::Time)).cloned().collect();
        let is_free = |it: &&Column| it.role.is_none() && Some(it.index) != self.due;
        let holds_times =
            |it: &&Column| it.is_numbered() || it.numbers > 0 && it.numbers >= it.texts;
        let mut times: Vec<_> =
            self.all.iter().filter(is_free).filter(holds_times).cloned().collect();

        let machine = self.machine.or(self.step);
        let by_level =
            !times.is_empty() && times.iter().all(|it| it.level.is_some() && it.label.is_empty());
        if machine.is_some()
            && (!timed.is_empty() || by_level || times.len() == 1 && self.job.is_some())
        {
            self.step = self.step.filter(|_| self.machine.is_some());
            self.machine = machine;
            if let [a, b, ..] = &timed[..] {
                let (a, b) = (quoted(&a.label), quoted(&b.label));
                return Err(ReadError::new(format!(
                    "{a} and {b} may both be the time; leave one out with --ignore NAME"
                )));
            }
            return Ok(if timed.is_empty() { times } else { timed });
        }
        // Here "machine" is the corner of a matrix: it names the header, and is over the jobs.
        self.job = self.job.or(self.machine.take().or(self.step).filter(|&index| index == 0));
        self.step = None;
        if times.is_empty() {
            times = timed;
        } else {
            // Beside machines O and Q, P is a machine too.
            times.extend(timed.into_iter().filter(|it| it.label.len() == 1));
            times.sort_by_key(|it| it.index);
        }
        if !options.machines.is_empty() && self.labelled > 0 {
            times.retain(|it| options.machines.iter().any(|name| it.is_called(name)));
        }
        Ok(times)
    }

    /// Finds the job and the level by their values, where the header does not say which they are.
    fn find_unnamed_keys(
        &mut self,
        view: &View,
        sample: &[usize],
        times: &mut Vec<Column>,
        options: &ReadOptions,
    ) {
        let values = |index: usize| sample.iter().map(move |&row| view.get(row, index));
        let distinct = |index| values(index).collect::<HashSet<_>>().len();
        let numbered = times.iter().filter(|it| it.is_numbered()).count();
        let mut seen = HashSet::new();
        let repeated: HashSet<_> =
            times.iter().map(|it| it.label.clone()).filter(|it| !seen.insert(it.clone())).collect();
        let is_odd = |it: &Column| {
            numbered > 1
                && options.machines.is_empty()
                && !repeated.contains(&it.label)
                && !it.is_numbered()
                && it.group.is_empty()
                && !(it.label.is_empty() && it.index > 0)
        };
        let is_keyed = self.level.is_some() || self.machine.is_some();

        if self.job.is_none() {
            let is_name =
                |it: &&Column| it.role.is_none() && it.texts > it.numbers && !it.is_numbered();
            let identifies = |it: &&Column| {
                it.index == 0
                    || is_keyed && distinct(it.index) > 1
                    || distinct(it.index) == sample.len()
            };
            self.job = self.all.iter().filter(is_name).find(identifies).map(|it| it.index);
        }
        let first =
            times.first().filter(|it| it.index == 0 && times.len() > 1 && !it.is_numbered());
        if let Some(first) =
            first.filter(|_| self.job.is_none_or(|job| self.all[job].role.is_none()))
        {
            let numbers: Vec<_> = values(0).filter_map(whole).collect();
            let counts_up =
                numbers.len() > 2 && numbers.windows(2).all(|pair| pair[1] == pair[0] + 1);
            let repeats = is_keyed
                && distinct(0) * self.level.or(self.machine).map_or(1, distinct)
                    <= sample.len().max(2)
                && distinct(0) < sample.len();
            let is_unlabelled =
                first.label.is_empty() && first.level.is_none() && self.labelled > 0;
            // Order numbers such as 5001 are far above any time.
            let longest = times[1..].iter().flat_map(|it| values(it.index)).filter_map(quick).max();
            let are_codes = distinct(0) == sample.len()
                && numbers.len() == sample.len()
                && numbers.iter().all(|&it| {
                    it >= 1000 && longest.is_some_and(|longest| it * 1000 > 10 * longest)
                });
            if is_odd(first)
                || is_unlabelled
                || self.labelled > 0 && (counts_up || repeats || are_codes)
            {
                self.job = Some(times.remove(0).index);
            }
        }
        // A spreadsheet's or pandas' own row numbers, before the job's name.
        if times.len() > 1
            && times[0].index == 0
            && times[0].label.is_empty()
            && self.job.is_some_and(|job| self.all[job].role.is_some())
            && distinct(0) == sample.len()
        {
            times.remove(0);
        }
        if let (Some(job), None, true) = (self.job, self.level, times.len() > 1) {
            // A column that counts 1, 2, 3 within every job is the level.
            let counts_levels = |it: &Column| {
                let mut seen = HashSet::new();
                let mut name = "";
                let is_unique = values(job).zip(values(it.index)).all(|(job, level)| {
                    name = if job.is_empty() { name } else { job };
                    whole(level).is_some_and(|level| seen.insert((name, level)))
                });
                let levels = distinct(it.index);
                is_unique
                    && levels > 1
                    && levels < sample.len()
                    && seen.iter().all(|&(name, level)| {
                        level == 1 || seen.contains(&(name, level - 1)) || level == 0
                    })
            };
            if let Some(index) =
                times.iter().take(2).position(|it| !it.is_numbered() && counts_levels(it))
            {
                self.level = Some(times.remove(index).index);
            }
        }
        // Beside M1, M2 and M3, a column under another kind of name is not a machine.
        if self.due.is_none() {
            self.due = times
                .iter()
                .find(|it| is_odd(it) && it.label.eq_ignore_ascii_case("d"))
                .map(|it| it.index);
        }
        times.retain(|it| !is_odd(it));
    }

    fn common_unit(&self, times: &[Column], options: &ReadOptions) -> Result<Option<Unit>> {
        let dates = [self.due, self.release].into_iter().flatten().map(|index| &self.all[index]);
        let mut units: Vec<_> = times
            .iter()
            .chain(dates.filter(|it| it.dates == 0))
            .filter_map(|it| it.unit)
            .chain(options.unit)
            .map(|it| it.to_string())
            .collect();
        units.sort();
        units.dedup();
        if units.len() > 1 {
            return Err(ReadError::new(format!(
                "the times are given in {}; bring them to one unit",
                some_of(units).replace(", ", " and ")
            )));
        }
        Ok(units.first().and_then(|unit| unit.parse().ok()))
    }
}

impl Column {
    fn is_empty(&self) -> bool {
        self.numbers + self.dates + self.texts == 0
    }

    /// Whether none of its first cells is a number.
    pub(super) fn is_text(&self) -> bool {
        self.numbers == 0
    }

    fn is_called(&self, name: &str) -> bool {
        self.label.trim_start_matches('\'').to_lowercase() == name.trim().to_lowercase()
    }

    /// Whether the header alone says that it holds times.
    fn is_numbered(&self) -> bool {
        self.level.is_some() || self.label.starts_with('\'') || is_machine_label(&self.label)
    }
}

fn describe(view: &View, header: &Header, labels: &[Vec<String>], sample: &[usize]) -> Vec<Column> {
    // A few rows that are longer than the rest make no column: they are faults, found later.
    let mut widths: Vec<_> = sample.iter().map(|&row| view.width(row)).collect();
    widths.sort_unstable();
    let usual = widths.get(widths.len().saturating_sub(1) / 2).copied().unwrap_or(0);
    let width = labels.iter().map(Vec::len).fold(usual, usize::max);
    // In `level, 1, 1, 2, 2` the first cell says what the numbers are.
    let is_level_row = |row: &Vec<String>| {
        labels.len() > 1
            && row.iter().find(|it| !it.is_empty()).and_then(|it| Role::of(it)) == Some(Role::Level)
            && row.iter().any(|it| is_number(it))
    };
    let level_rows: Vec<_> = labels.iter().map(is_level_row).collect();
    let mut columns: Vec<_> =
        (0..width).map(|index| Column { index, ..Column::default() }).collect();
    for column in &mut columns {
        for (row, &of_levels) in labels.iter().zip(&level_rows) {
            let Some(cell) = row.get(column.index).filter(|cell| !cell.is_empty()) else {
                continue;
            };
            let (label, unit) = split_unit(cell);
            column.unit = unit.or(column.unit);
            let level =
                if of_levels { whole(label).map(|level| (level, String::new())) } else { None };
            let (level, label) = level
                .or_else(|| split_level(label))
                .map_or((None, label.into()), |(level, rest)| (Some(level), rest));
            column.level = level.or(column.level);
            if !label.is_empty() {
                column.role = Role::of(cell).filter(|_| {
                    level.is_none() && !(of_levels && Role::of(cell) == Some(Role::Level))
                });
                column.group = std::mem::replace(&mut column.label, label);
            } else if labels.len() == 1 && !is_slot_label(cell) {
                // L1 alone may be a line or a lathe; `slots` decides.
                column.group.clone_from(cell);
            }
        }
        let unit = header.units.and_then(|row| {
            view.get(row, column.index).trim_matches(['(', ')', '[', ']']).parse().ok()
        });
        column.unit = column.unit.or(unit);
        for cell in sample
            .iter()
            .map(|&row| view.get(row, column.index))
            .filter(|cell| !["", "-"].contains(cell))
        {
            let kind = if is_time(cell) {
                &mut column.numbers
            } else if Spelling::of(cell).is_some() {
                &mut column.dates
            } else if cell.starts_with(|it: char| it.is_ascii_digit())
                && cell.split_once(' ').is_some_and(|(_, unit)| unit.parse::<Unit>().is_ok())
            {
                // A faulty time, which must be reported and not left out as a remark.
                &mut column.numbers
            } else {
                &mut column.texts
            };
            *kind += 1;
        }
    }
    columns
}

/// Leaves out a last column that is the sum of the others in every row.
fn drop_totals(view: &View, sample: &[usize], times: &mut Vec<Column>) {
    let Some((last, others)) = times.split_last() else { return };
    let value = |row, column: &Column| quick(view.get(row, column.index));
    let is_sum = |&row: &usize| {
        value(row, last).is_some_and(|total| {
            total > 0 && others.iter().map(|it| value(row, it)).sum::<Option<i64>>() == Some(total)
        })
    };
    if others.len() > 1
        && sample.len() > 2
        && !last.is_numbered()
        && !last.label.is_empty()
        && sample.iter().all(is_sum)
    {
        times.pop();
    }
}
