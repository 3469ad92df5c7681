//! The ends that somebody has edited in a schedule file.
//!
//! A plant's rows have their end twice. A shop's do not, and an end that today's instance does not give may
//! also be from before a breakdown or a new time. There the rest of the plan shows which end it was made with.

use std::collections::HashMap;

use rpfs_core::{Calendar, Decimal, Instance};
use rpfs_plant::Report;

use super::{Kind, PlanFile, Row, Stored, is_about, lists, nearest_date};
use crate::base::Result;

impl Stored {
    /// Adds those that the file shows by itself.
    pub(super) fn add_edited_ends(&mut self, today: Calendar) -> Result<()> {
        for index in 0..self.operations.len() {
            let row = &self.operations[index];
            let edited = match (row.planned_end, self.other_date(row, today)) {
                (Some(planned), date) if Some(planned) == row.end => date,
                (None, None) => None,
                _ => row.end,
            };
            edited.into_iter().try_for_each(|end| self.add_edited_end(index, end))?;
        }
        Ok(())
    }

    /// The time of a row's `end_date`, if that is not its end.
    fn other_date(&self, row: &Row, today: Calendar) -> Option<Decimal> {
        let calendar = self.calendar.or(today);
        let date = calendar.date(row.end.filter(|_| !row.end_date.is_empty())?);
        let written = nearest_date(&row.end_date, date)
            .filter(|&it| date.is_some() && !is_about(date, Some(it)));
        calendar.time(written?)
    }

    fn add_edited_end(&mut self, row: usize, end: Decimal) -> Result<()> {
        let place = format!("operations, row {}", self.operations[row].line);
        let report = Report { place, row, end: Some(end), ..Report::default() };
        let at = self.reports.partition_point(|it| it.row < row);
        let typed =
            self.reports.get(at).is_some_and(|it| it.row == row).then(|| self.reports.remove(at));
        self.reports.insert(at, typed.into_iter().try_fold(report, lists::merged)?);
        Ok(())
    }
}

impl PlanFile {
    /// Keeps as reports just the edited ends that `shop` does not give. Gives the first row from before `now`
    /// that ends otherwise in `shop`, if it cannot be told whether that was edited.
    pub fn find_edited_ends(
        &mut self,
        shop: &Instance,
        now: Option<Decimal>,
    ) -> Result<Option<usize>> {
        if self.stored.kind == Kind::Plant {
            return Ok(None);
        }
        let (rows, ends) = (&self.stored.operations, Ends::new(self, shop));
        let is_odd = |it: &Row| it.end.is_some_and(|end| !ends.gives(it, end));
        let is_in_a_table = |it: &Report| it.place.starts_with("operations");
        let mut odd: Vec<_> = (0..rows.len()).filter(|&it| is_odd(&rows[it])).collect();
        if odd.is_empty() && self.stored.reports.is_empty() {
            return Ok(None);
        }
        let next = ends.next_starts(is_odd);
        let is_built_on = |row: usize, end: Decimal| next[row].contains(&Some(end));
        let mut reports = self.stored.reports.clone();
        for it in reports.iter_mut().filter(|it| it.end.is_some()) {
            // With the end as the instance has it, its date was edited, or else has been left behind.
            if is_in_a_table(it) && !is_odd(&rows[it.row]) {
                it.end = self
                    .stored
                    .other_date(&rows[it.row], self.today)
                    .filter(|&end| !is_built_on(it.row, end));
            }
            it.end = it.end.filter(|&end| !ends.gives(&rows[it.row], end));
        }
        reports.retain(|it| it.started.or(it.finished).is_some() || it.left.or(it.end).is_some());
        odd.retain(|&it| {
            !is_built_on(it, rows[it].end.unwrap_or_default())
                && !reports.iter().any(|report| report.row == it)
        });
        let was_edited = |&it: &usize| {
            next[it]
                .iter()
                .flatten()
                .any(|&start| Some(start) < rows[it].end || ends.gives(&rows[it], start))
        };
        let (edited, unsure): (Vec<_>, Vec<_>) = odd.into_iter().partition(was_edited);
        let has_begun = |it: &Row| {
            it.end_date.is_empty() && now.is_some_and(|now| self.converted(it.start) < now)
        };
        let unsure = unsure.into_iter().find(|&it| has_begun(&rows[it]));
        self.stored.reports = reports;
        for row in edited {
            self.stored.add_edited_end(row, self.stored.operations[row].end.unwrap_or_default())?;
        }
        Ok(unsure)
    }
}

/// The ends that a shop's times and hours give. Times are as the plan counts them.
struct Ends<'a> {
    file: &'a PlanFile,
    shop: &'a Instance,
    jobs: HashMap<&'a str, usize>,
    machines: HashMap<&'a str, usize>,
}

impl<'a> Ends<'a> {
    fn new(file: &'a PlanFile, shop: &'a Instance) -> Self {
        let jobs = (0..shop.jobs()).map(|it| (shop.job_name(it), it)).collect();
        let machines = (0..shop.machines()).map(|it| (shop.machine_name(it), it)).collect();
        Self { file, shop, jobs, machines }
    }

    /// Whether a row can end then. One that the shop lacks can.
    fn gives(&self, row: &Row, end: Decimal) -> bool {
        let shop = self.shop;
        let machine = self.machines.get(&*row.machine).filter(|&&it| row.copy <= shop.copies(it));
        let Some((&job, &machine)) = self.jobs.get(&*row.job).zip(machine) else { return true };
        // In ticks, and what is finer than those.
        let worked = |time: Decimal| {
            let time = self.file.converted(time);
            let ticks = time.floor_units(shop.decimals()).clamp(0, 1 << 60) as i64;
            (
                shop.working_time(machine, row.copy - 1, ticks),
                time.floor_units(6) - shop.in_units(ticks).floor_units(6),
            )
        };
        let (from, to) = (worked(row.start), worked(end));
        shop.time(job, row.level - 1, machine)
            .is_none_or(|time| (to.0 - from.0, to.1) == (time, from.1))
    }

    /// By row: the start of its job's next operation or else its completion, and that of the next on its
    /// machine. An operation that is odd itself shows nothing.
    fn next_starts(&self, is_odd: impl Fn(&Row) -> bool) -> Vec<[Option<Decimal>; 2]> {
        let Stored { operations: rows, completions, .. } = &self.file.stored;
        let completions: HashMap<_, _> =
            completions.iter().map(|(job, end)| (&**job, *end)).collect();
        let mut next: Vec<_> =
            rows.iter().map(|it| [completions.get(&*it.job).copied(), None]).collect();
        let mut order: Vec<_> = (0..rows.len()).collect();
        order.sort_by_key(|&it| (rows[it].start, rows[it].end));
        let (mut of_job, mut on_machine) = (HashMap::new(), HashMap::new());
        for index in order {
            let (row, start) = (&rows[index], (!is_odd(&rows[index])).then_some(rows[index].start));
            let before = [
                of_job.insert(&row.job, index),
                on_machine.insert((&row.machine, row.copy), index),
            ];
            for (kind, before) in before.into_iter().enumerate() {
                before.into_iter().for_each(|it: usize| next[it][kind] = start);
            }
        }
        next
    }
}
