//! From what the rows gave to whole jobs, with the levels and machines in their order.

use rpfs_core::Size;

use super::rows::RowKind;
use super::{MISSING, SKIP_ADVICE, TimesReader, route};
use crate::ReadOptions;
use crate::base::error::{ReadError, Result, quoted, some_of};
use crate::detect::flags::Flag;
use crate::draft::fold::Flows;
use crate::draft::job_shop;
use crate::draft::names::Names;
use crate::draft::{Draft, DraftJob, SKIPPED};
use crate::ledger::{self, Ledger};
use crate::words::label::{is_machine_label, level_named};
use crate::write::unguard_text;

impl TimesReader<'_> {
    pub(super) fn finish(
        &self,
        listed: Option<&Names>,
        options: &ReadOptions,
        ledger: &mut Ledger,
    ) -> Result<Draft> {
        let names: Vec<String> = self.machines.keys.iter().map(|&name| name.into()).collect();
        Size::new(self.jobs.len(), names.len(), self.levels.keys.len()).map_err(ReadError::new)?;
        let (jobs, route) = match self.must_fold(&names, options) {
            true => self.folded(&names, listed, options, ledger)?,
            false => self.in_levels(&names, listed, options)?,
        };
        let machines = if self.columns.has_header || options.machines.is_empty() {
            route.iter().map(|&index| unguard_text(&names[index]).into()).collect()
        } else {
            options.machines.clone()
        };
        if machines.len() != route.len() {
            let (given, found) = (machines.len(), route.len());
            return Err(ReadError::new(format!(
                "--machines names {given}, but the table has {found}"
            )));
        }
        Ok(Draft { jobs, machines, ..Draft::default() })
    }

    /// The jobs, and the machines in their order, where every level is a round over them.
    fn in_levels(
        &self,
        names: &[String],
        listed: Option<&Names>,
        options: &ReadOptions,
    ) -> Result<(Vec<DraftJob>, Vec<usize>)> {
        let levels = route::of_levels(&self.levels.keys).map_err(|[before, after]| {
            let (missing, given) = (self.levels.keys[before] + 1, self.levels.keys[after]);
            ReadError::new(format!("level {given} is given, but no job has level {missing}"))
        })?;
        let route = self.route(names, options)?.or_else(|| route::as_listed(names, listed?));
        let route = route.or_else(|| self.is_uneven.then(|| self.order_of_rows()).flatten());

        // A missing time also hides the route, and is the better thing to report.
        let as_seen: Vec<_> = (0..names.len()).collect();
        let complete = |job| self.complete(job, &levels, route.as_ref().unwrap_or(&as_seen));
        let jobs = (0..self.jobs.len()).map(complete).collect::<Result<_>>()?;
        let is_explained = self.is_uneven && self.order_of_rows() == route;
        if let Some((row, job)) = self.detour.filter(|_| self.is_by_step && !is_explained) {
            return Err(
                job_shop(&self.job_name(job), &self.job_name(0)).within(self.view.row_place(row))
            );
        }
        let Some(route) = route else {
            let cause =
                format!("the rows do not show in which order jobs visit {}", some_of(names));
            let advice = "say so with --machines FIRST,SECOND,...";
            return Err(ReadError::new(cause).advise(advice, [Flag::Machines(names.into())]));
        };
        Ok((jobs, route))
    }

    /// An order of the machines that the rows of every level keep, though each may lack some.
    fn order_of_rows(&self) -> Option<Vec<usize>> {
        let mut flows = Flows::new(self.machines.keys.len());
        self.steps.iter().for_each(|&(from, to)| flows.add([from, to].into_iter()));
        Some(flows.order()).filter(|order| flows.returns(order) == 0)
    }

    /// The machines' indices in the order that jobs visit them, if anything shows it.
    fn route(&self, names: &[String], options: &ReadOptions) -> Result<Option<Vec<usize>>> {
        if self.columns.has_header && !options.machines.is_empty() {
            return route::as_given(names, &options.machines).map(Some);
        }
        let steps_show_it =
            self.columns.step.is_some() && self.detour.is_none() || self.columns.is_in_pairs;
        let table_shows_it = self.columns.machine.is_none() || self.detour.is_none();
        // M2 before M1 is a slip, but Rinse 2 may well come before Rinse 1.
        let numbers_count = !table_shows_it || names.iter().all(|name| is_machine_label(name));
        let by_number = route::by_number(names).filter(|_| numbers_count && !steps_show_it);
        Ok(by_number.or_else(|| table_shows_it.then(|| (0..names.len()).collect())))
    }

    fn complete(&self, job: usize, levels: &[usize], route: &[usize]) -> Result<DraftJob> {
        let mut times = Vec::with_capacity(levels.len() * route.len());
        for &level in levels {
            let number = self.levels.keys[level];
            let given = self.jobs[job].times.get(level).map_or(&[][..], Vec::as_slice);
            if given.is_empty() && !self.is_uneven {
                return Err(
                    self.explain_level(self.missing(job, &format!("level {number}")), level)
                );
            }
            for &machine in route {
                let time = given.get(machine).copied().filter(|&time| time != MISSING);
                times.push(time.or(self.is_uneven.then_some(SKIPPED)).ok_or_else(|| {
                    let machine = quoted(self.machines.keys[machine]);
                    self.missing(job, &format!("time for level {number} on {machine}"))
                })?);
            }
        }
        self.with_facts(job, times)
    }

    pub(super) fn missing(&self, job: usize, what: &str) -> ReadError {
        let cause = format!("job {} has no {what}", quoted(&self.job_name(job)));
        self.view.row_error(self.jobs[job].first_row, cause).advise(SKIP_ADVICE, [Flag::Uneven])
    }

    pub(super) fn with_facts(&self, job: usize, times: Vec<i64>) -> Result<DraftJob> {
        let (name, pending) = (self.job_name(job), &self.jobs[job]);
        let has_further_sheets = level_named(&self.view.sheet.name).is_some();
        if times.iter().all(|&time| time == SKIPPED) && !has_further_sheets {
            let cause = format!(
                "job {} skips every machine; give it a time, or take it out",
                quoted(&name)
            );
            return Err(self.view.row_error(pending.first_row, cause));
        }
        let mut job = DraftJob { name, times, ..DraftJob::default() };
        self.facts.give(&mut job, pending.facts, pending.first_row)?;
        Ok(job)
    }

    fn has_levels_by_repeats(&self) -> bool {
        self.columns.level.is_none() && self.slots[0].level.is_none() && self.levels.keys.len() > 1
    }

    /// A level that jobs lack may come from a repeated name, or from a column that counts others.
    fn explain_level(&self, fault: ReadError, level: usize) -> ReadError {
        let repeated = self.jobs.iter().position(|job| job.times.len() > level);
        let has_one_row_each =
            self.jobs.iter().all(|job| job.visits.iter().all(|&count| count <= 1));
        match (repeated, self.columns.level) {
            (Some(job), _) if self.has_levels_by_repeats() => {
                fault.and(format!("the name {} is repeated for one", quoted(&self.job_name(job))))
            }
            (_, Some(column)) if has_one_row_each => {
                let place = self.table.column_place(column);
                let flag = Flag::Ignore(self.columns.all[column].handle());
                fault.advise(
                    format!("if {place} is not the level, leave it out with {flag}"),
                    [flag],
                )
            }
            _ => fault,
        }
    }

    /// Enters in the account what each column and each of the `others`, which are no data, was for.
    pub(super) fn report(&self, draft: &Draft, others: &[(usize, RowKind)], ledger: &mut Ledger) {
        let (table, columns) = (self.table, self.columns);
        let by_level = self.levels.keys.len() > 1 && self.slots[0].level.is_none();
        let each = match (columns.machine, self.slots) {
            (Some(_), [_]) => "operation",
            (Some(_), _) => "job and machine",
            (None, _) if by_level => "job and level",
            (None, _) => "job",
        };
        let layout =
            format!("a {} per {each}", if self.view.is_transposed { "column" } else { "row" });
        ledger::open(table, format!("times, {layout}"), Some(draft), ledger);
        ledger.describe(layout);
        ledger.note(format!("machines {}", some_of(&draft.machines)));

        let keys = [(columns.job, "job"), (columns.level, "level"), (columns.machine, "machine")];
        let keys = ledger::uses(keys).into_iter();
        let is_folded = !self.route_across.is_empty()
            && draft.jobs.iter().any(|it| it.times.contains(&SKIPPED));
        let times = self.slots.iter().take(ledger::MOST_COLUMNS).flat_map(|slot| {
            let of_level = slot
                .level
                .filter(|_| !is_folded)
                .map_or(String::new(), |level| format!(", level {level}"));
            let on = if slot.machine.is_empty() || slot.part.is_some() {
                String::new()
            } else {
                format!(" on {}", slot.machine)
            };
            let machine = columns.is_in_pairs.then(|| (slot.column - 1, "machine".into()));
            machine.into_iter().chain([(slot.column, format!("times{on}{of_level}"))])
        });
        ledger::columns(
            table,
            keys.chain(times).chain(self.facts.report(ledger)).collect(),
            ledger,
        );
        for &(row, kind) in others {
            match kind {
                RowKind::Total => ledger.leave_out(self.view.row_region(row), "a total"),
                RowKind::HeaderAgain => {
                    ledger.set_aside(self.view.row_region(row), "the header again")
                }
                _ => ledger::remark(self.view, row, ledger),
            }
        }
        self.doubt_repeats(others, ledger);
    }

    /// The same jobs under the same header again are the next level only if a title says so.
    fn doubt_repeats(&self, others: &[(usize, RowKind)], ledger: &mut Ledger) {
        let Some(job) = self.columns.job.filter(|_| self.has_levels_by_repeats()) else { return };
        let starts_over = |&&(row, kind): &&(usize, RowKind)| {
            kind == RowKind::HeaderAgain
                && self.names.keys.first() == Some(&self.view.get(row + 1, job))
        };
        let mut restarts = others.iter().filter(starts_over).zip(2..);
        let title =
            |row: usize| level_named(&self.view.filled(row - 1).collect::<Vec<_>>().join(" "));
        if let Some((&(row, _), level)) =
            restarts.find(|&(&(row, _), level)| title(row) != Some(level))
        {
            let rest = self.view.region(
                row..self.view.len(),
                0..self.columns.all.len(),
                self.view.row_place(row),
            );
            let remedy = format!("if it is another table, leave it out with {}", rest.flag());
            ledger.doubt(
                &rest,
                format!("the jobs come again, which is taken for level {level}; {remedy}"),
            );
        }
    }
}
