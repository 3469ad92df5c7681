//! What a column is for by its values, where the header does not say.

use std::collections::HashSet;

use super::{Column, Columns};
use crate::ReadOptions;
use crate::dates::span;
use crate::number::{quick, whole};
use crate::table::view::View;
use crate::table::vocabulary::{Role, ends_in, has_other_word};

/// The first rows of data.
pub(super) struct Sample<'a> {
    pub(super) view: &'a View<'a>,
    pub(super) rows: Vec<usize>,
}

impl Sample<'_> {
    /// Overrules the labels that their neighbours show to mean something else.
    pub(super) fn correct_roles(&self, all: &mut [Column]) {
        let is_machine = |column: &Column| column.role.is_none() && column.is_numeric();
        for index in 1..all.len() {
            let (before, column) = (&all[index - 1], &all[index]);
            let is_clock = before.dates > 0
                && column.role != Some(Role::Time)
                && ends_in(&column.label, "time uhrzeit")
                && self.values(index).all(|cell| cell.is_empty() || span(cell).is_some());
            // `Mold release` or `Weight check`, in the midst of the route.
            let is_a_step = matches!(column.role, Some(Role::Release | Role::Weight))
                && has_other_word(&column.label)
                && is_machine(before)
                && all.get(index + 1).is_some_and(is_machine);
            if is_clock {
                (all[index].role, all[index].is_clock) = (Some(Role::Other), true);
            } else if is_a_step {
                all[index].role = None;
            }
        }
    }

    /// Beside a column called time: one of text that changes within a job, and repeats between jobs.
    pub(super) fn machine_by_names(&self, columns: &Columns) -> Option<usize> {
        let with = |role| columns.all.iter().filter(move |column| column.role == role);
        let is_a_list = with(Some(Role::Time)).count() == 1
            && with(None).filter(|it| it.is_numeric()).count() < 2
            && columns.step.is_none_or(|step| columns.all[step].is_numeric());
        let job = columns.job.filter(|_| is_a_list)?;
        let changes_within_a_job = |column| {
            let cells: Vec<_> = self.values(job).zip(self.values(column)).collect();
            cells
                .windows(2)
                .any(|pair| ["", pair[0].0].contains(&pair[1].0) && pair[0].1 != pair[1].1)
        };
        let mut texts = with(None).filter(|it| it.texts == self.rows.len()).map(|it| it.index);
        texts.find(|&it| 2 * self.distinct(it) <= self.rows.len() && changes_within_a_job(it))
    }

    /// Finds the job, the level and the due date, and takes out of `times` what holds none.
    pub(super) fn guess(
        &self,
        columns: &mut Columns,
        times: &mut Vec<Column>,
        options: &ReadOptions,
    ) {
        let strangers = if options.machines.is_empty() { strangers(times) } else { HashSet::new() };
        let is_stranger = |column: &Column| strangers.contains(&column.index);

        columns.job = columns.job.or_else(|| self.job_by_names(columns));
        let job_has_label = columns.job.is_some_and(|job| columns.all[job].role.is_some());
        if let [first @ Column { index: 0, .. }, others @ ..] = &times[..]
            && !others.is_empty()
        {
            if job_has_label {
                // A spreadsheet's or pandas' own row numbers, before the job's name.
                if first.label.is_empty() && self.is_unique(0) {
                    times.remove(0);
                }
            } else if !first.is_numbered()
                && (is_stranger(first) || self.numbers_the_jobs(columns, first, others))
            {
                columns.job = Some(times.remove(0).index);
            }
        }
        if let (Some(job), None, true) = (columns.job, columns.level, times.len() > 1) {
            let is_level = |it: &Column| !it.is_numbered() && self.counts_levels(it.index, job);
            columns.level =
                times.iter().take(2).position(is_level).map(|it| times.remove(it).index);
        }
        let called_d =
            times.iter().find(|it| is_stranger(it) && it.label.eq_ignore_ascii_case("d"));
        columns.due = columns.due.or(called_d.map(|it| it.index));
        times.retain(|it| !is_stranger(it));
        if self.ends_in_totals(times) {
            times.pop();
        }
    }

    fn values(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |&row| self.view.get(row, column))
    }

    fn distinct(&self, column: usize) -> usize {
        self.values(column).collect::<HashSet<_>>().len()
    }

    fn is_unique(&self, column: usize) -> bool {
        self.distinct(column) == self.rows.len()
    }

    /// A column of text that comes first, or that tells the jobs apart.
    fn job_by_names(&self, columns: &Columns) -> Option<usize> {
        let is_text =
            |it: &&Column| it.role.is_none() && it.texts > it.numbers && !it.is_numbered();
        let jobs_repeat = columns.keys().next().is_some();
        let mut candidates = columns.all.iter().filter(is_text).map(|it| it.index);
        candidates.find(|&it| it == 0 || self.is_unique(it) || jobs_repeat && self.distinct(it) > 1)
    }

    /// Whether a table's first column holds the jobs' numbers, and not times as the `others` do.
    fn numbers_the_jobs(&self, columns: &Columns, first: &Column, others: &[Column]) -> bool {
        let (rows, distinct) = (self.rows.len(), self.distinct(0));
        let numbers: Vec<_> = self.values(0).filter_map(whole).collect();
        let counts_up = numbers.len() > 2 && numbers.windows(2).all(|it| it[1] == it[0] + 1);
        // Each number comes once for every level or machine.
        let repeats = columns
            .keys()
            .next()
            .is_some_and(|key| distinct < rows && distinct * self.distinct(key) <= rows.max(2));
        // Order numbers such as 5001 are far above any time, which is in thousandths here.
        let longest = others.iter().flat_map(|it| self.values(it.index)).filter_map(quick).max();
        let is_code = |&it: &i64| it >= 1000 && longest.is_some_and(|time| it * 1000 > 10 * time);
        let are_codes = distinct == rows && numbers.len() == rows && numbers.iter().all(is_code);
        columns.has_header && (first.label.is_empty() || counts_up || repeats || are_codes)
    }

    /// Whether a column counts 1, 2, 3 within every job.
    fn counts_levels(&self, column: usize, job: usize) -> bool {
        let mut seen = HashSet::new();
        let mut name = "";
        let is_new_each_time = self.values(job).zip(self.values(column)).all(|(job, level)| {
            name = if job.is_empty() { name } else { job };
            whole(level).is_some_and(|level| seen.insert((name, level)))
        });
        let follows_on = |&(name, level): &(&str, i64)| {
            matches!(level, 0 | 1) || seen.contains(&(name, level - 1))
        };
        is_new_each_time
            && (2..self.rows.len()).contains(&self.distinct(column))
            && seen.iter().all(follows_on)
    }

    /// Whether the last column is the sum of the others in every row.
    fn ends_in_totals(&self, times: &[Column]) -> bool {
        let [others @ .., last] = times else { return false };
        let is_sum = |&row: &usize| {
            let value = |column: &Column| quick(self.view.get(row, column.index));
            value(last)
                .is_some_and(|it| it > 0 && others.iter().map(value).sum::<Option<_>>() == Some(it))
        };
        let is_enough = others.len() > 1 && self.rows.len() > 2;
        is_enough && !last.is_numbered() && !last.label.is_empty() && self.rows.iter().all(is_sum)
    }
}

/// The columns that stand beside M1, M2 and M3 under another kind of name, and so are no machines.
fn strangers(times: &[Column]) -> HashSet<usize> {
    if times.iter().filter(|it| it.is_numbered()).count() < 2 {
        return HashSet::new();
    }
    let mut seen = HashSet::new();
    let repeated: HashSet<_> =
        times.iter().map(|it| &it.label).filter(|&it| !seen.insert(it)).collect();
    let is_stranger = |it: &&Column| {
        let is_under_a_merged_cell = it.label.is_empty() && it.index > 0;
        !it.is_numbered()
            && it.group.is_empty()
            && !repeated.contains(&it.label)
            && !is_under_a_merged_cell
    };
    times.iter().filter(is_stranger).map(|it| it.index).collect()
}
