//! From what the rows gave to whole jobs, with the levels and machines in their order.

use super::reader::{MISSING, Ordered, SKIP_ADVICE, TimesReader};
use crate::base::{Flag, ReadError, Result, bail, fault, quoted, some_of, unguard_text};
use crate::draft::{
    Draft, DraftJob, Flows, Names, SKIPPED, order_as_given, order_as_listed, order_by_number,
    order_of_levels,
};
use crate::words::{is_machine_label, level_named};

impl TimesReader<'_> {
    /// `is_by_step` is whether the rows were read in the order of their steps.
    pub(super) fn finish(&self, listed: Option<&Names>, is_by_step: bool) -> Result<Draft> {
        let names: Vec<String> = self.seen.machines.keys.iter().map(|&name| name.into()).collect();
        self.size(self.seen.levels.keys.len())?;
        let (jobs, route) = match self.must_fold(&names, is_by_step) {
            true => self.folded(&names, listed)?,
            false => self.in_levels(&names, listed, is_by_step)?,
        };
        let mut machines = self.options.machines.clone();
        if self.table.columns.has_header || machines.is_empty() {
            machines = route.iter().map(|&index| unguard_text(&names[index]).into()).collect();
        } else if machines.len() != route.len() {
            bail!("--machines names {}, but the table has {}", machines.len(), route.len());
        }
        Ok(Draft { jobs, machines, ..Draft::default() })
    }

    /// The jobs, and the machines in their order, where every level is a round over them.
    fn in_levels(
        &self,
        names: &[String],
        listed: Option<&Names>,
        is_by_step: bool,
    ) -> Result<Ordered> {
        let levels = order_of_levels(&self.seen.levels.keys)?;
        let of_rows = self.options.uneven.then(|| self.order_of_rows()).flatten();
        let route = self.route(names)?.or_else(|| order_as_listed(names, listed?));
        let route = route.or(of_rows.clone());

        // A missing time also hides the route, and is the better thing to report.
        let as_seen: Vec<_> = (0..names.len()).collect();
        let complete = |job| self.complete(job, &levels, route.as_ref().unwrap_or(&as_seen));
        let jobs = (0..self.seen.jobs.len()).map(complete).collect::<Result<_>>()?;
        let is_explained = self.options.uneven && of_rows == route;
        if let Some((row, job)) = self.seen.detour.filter(|_| is_by_step && !is_explained) {
            return Err(self.job_shop(row, job));
        }
        let fault = fault!("the rows do not show in which order jobs visit {}", some_of(names));
        let advice = "say so with --machines FIRST,SECOND,...";
        Ok((jobs, route.ok_or_else(|| fault.advise(advice, [Flag::Machines(names.into())]))?))
    }

    /// An order of the machines that the rows of every level keep, though each may lack some.
    fn order_of_rows(&self) -> Option<Vec<usize>> {
        let steps = self.seen.steps.iter().map(|&(from, to)| [from, to].into_iter());
        let flows = Flows::of(self.seen.machines.keys.len(), steps);
        Some(flows.order()).filter(|order| flows.returns(order) == 0)
    }

    /// The machines' indices in the order that jobs visit them, if anything shows it.
    fn route(&self, names: &[String]) -> Result<Option<Vec<usize>>> {
        let (columns, is_in_order) = (&self.table.columns, self.seen.detour.is_none());
        if columns.has_header && !self.options.machines.is_empty() {
            return order_as_given(names, &self.options.machines).map(Some);
        }
        let steps_show_it = columns.step.is_some() && is_in_order || columns.is_in_pairs;
        let table_shows_it = columns.machine.is_none() || is_in_order;
        // M2 before M1 is a mistake, but Rinse 2 may well come before Rinse 1.
        let numbers_count = !table_shows_it || names.iter().all(|name| is_machine_label(name));
        let by_number = order_by_number(names).filter(|_| numbers_count && !steps_show_it);
        Ok(by_number.or_else(|| table_shows_it.then(|| (0..names.len()).collect())))
    }

    fn complete(&self, job: usize, levels: &[usize], route: &[usize]) -> Result<DraftJob> {
        let mut times = Vec::with_capacity(levels.len() * route.len());
        for &level in levels {
            let number = self.seen.levels.keys[level];
            let given = self.seen.jobs[job].times.get(level).map_or(&[][..], Vec::as_slice);
            if given.is_empty() && !self.options.uneven {
                let fault = self.missing(job, &format!("level {number}"));
                return Err(self.explain_level(fault, level));
            }
            for &machine in route {
                let time = given.get(machine).copied().filter(|&time| time != MISSING);
                times.push(time.or(self.options.uneven.then_some(SKIPPED)).ok_or_else(|| {
                    let machine = quoted(self.seen.machines.keys[machine]);
                    self.missing(job, &format!("time for level {number} on {machine}"))
                })?);
            }
        }
        self.with_facts(job, times)
    }

    pub(super) fn missing(&self, job: usize, what: &str) -> ReadError {
        let cause = format!("job {} has no {what}", quoted(&self.job_name(job)));
        let fault = self.table.view.row_error(self.seen.jobs[job].first_row, cause);
        fault.advise(SKIP_ADVICE, [Flag::Uneven])
    }

    pub(super) fn with_facts(&self, job: usize, times: Vec<i64>) -> Result<DraftJob> {
        let (name, pending) = (self.job_name(job), &self.seen.jobs[job]);
        let has_further_sheets = level_named(&self.table.view.sheet.name).is_some();
        if times.iter().all(|&time| time == SKIPPED) && !has_further_sheets {
            let name = quoted(&name);
            let cause = format!("job {name} skips every machine; give it a time, or take it out");
            return self.table.view.refuse_row(pending.first_row, cause);
        }
        let mut job = DraftJob::new(name, times);
        self.facts.give(&mut job, pending.facts, pending.first_row)?;
        Ok(job)
    }

    /// A level that jobs lack may come from a repeated name, or from a column that counts others.
    fn explain_level(&self, fault: ReadError, level: usize) -> ReadError {
        let jobs = &self.seen.jobs;
        let repeated = jobs.iter().position(|job| job.times.len() > level);
        let has_one_row_each = jobs.iter().all(|job| job.visits.iter().all(|&count| count <= 1));
        match (repeated, self.table.columns.level) {
            (Some(job), _) if self.has_levels_by_repeats() => {
                fault.and(format!("the name {} is repeated for one", quoted(&self.job_name(job))))
            }
            (_, Some(column)) if has_one_row_each => {
                let place = self.table.column_place(column);
                let flag = self.table.columns.all[column].ignore_flag();
                let advice = format!("if {place} is not the level, leave it out with {flag}");
                fault.advise(advice, [flag])
            }
            _ => fault,
        }
    }
}
