//! From what the rows gave to whole jobs, with the levels and machines in their order.

use rpfs_core::Size;

use super::{MISSING, Reader};
use crate::ReadOptions;
use crate::draft::{Draft, DraftJob};
use crate::error::{ReadError, Result, quoted, some_of};
use crate::table::facts::Fact;
use crate::table::route;
use crate::table::vocabulary::is_machine_label;
use crate::write::unguard_text;

impl Reader<'_> {
    pub(super) fn finish(self, options: &ReadOptions) -> Result<Draft> {
        let names: Vec<String> = self.machines.keys.iter().map(|&name| name.into()).collect();
        Size::new(self.jobs.len(), names.len(), self.levels.keys.len()).map_err(ReadError::new)?;
        let levels = route::of_levels(&self.levels.keys)?;
        let route = self.route(&names, options)?;

        // A missing time also hides the route, and is the better thing to report.
        let as_seen: Vec<_> = (0..names.len()).collect();
        let complete = |job| self.complete(job, &levels, route.as_ref().unwrap_or(&as_seen));
        let jobs = (0..self.jobs.len()).map(complete).collect::<Result<_>>()?;
        if let Some((row, job)) = self.detour.filter(|_| self.is_by_step) {
            let cause = format!(
                "job {} visits the machines in another order than {}; \
                 in a flow shop all jobs take the same route",
                quoted(&self.job_name(job)),
                some_of(&names)
            );
            return Err(ReadError::at(self.view.row_place(row), cause));
        }
        let Some(route) = route else {
            return Err(ReadError::new(format!(
                "the rows do not show in which order jobs visit {}; \
                 say so with --machines FIRST,SECOND,...",
                some_of(&names)
            )));
        };
        let machines = if self.columns.has_header || options.machines.is_empty() {
            route.iter().map(|&index| unguard_text(&names[index]).into()).collect()
        } else {
            options.machines.clone()
        };
        let notes = self.notes(&machines);
        Ok(Draft { jobs, machines, notes, ..Draft::default() })
    }

    /// The machines' indices in the order that jobs visit them, if anything shows it.
    fn route(&self, names: &[String], options: &ReadOptions) -> Result<Option<Vec<usize>>> {
        if self.columns.has_header && !options.machines.is_empty() {
            return route::as_given(names, &options.machines).map(Some);
        }
        let steps_show_it = self.columns.step.is_some() && self.detour.is_none();
        let table_shows_it = self.columns.machine.is_none() || self.detour.is_none();
        // M2 before M1 is a slip, but Rinse 2 may well come before Rinse 1.
        let numbers_count = !table_shows_it || names.iter().all(|name| is_machine_label(name));
        let by_number = route::by_number(names).filter(|_| numbers_count && !steps_show_it);
        Ok(by_number.or_else(|| table_shows_it.then(|| (0..names.len()).collect())))
    }

    fn complete(&self, job: usize, levels: &[usize], route: &[usize]) -> Result<DraftJob> {
        let (name, pending) = (self.job_name(job), &self.jobs[job]);
        let missing = |what: String| {
            let cause = format!("job {} has no {what}", quoted(&name));
            ReadError::at(self.view.row_place(pending.first_row), cause)
        };
        let mut times = Vec::with_capacity(levels.len() * route.len());
        for &level in levels {
            let number = self.levels.keys[level];
            let Some(given) = pending.times.get(level).filter(|it| !it.is_empty()) else {
                return Err(missing(format!("level {number}{}", self.source_of_level(level))));
            };
            for &machine in route {
                let Some(&time) = given.get(machine).filter(|&&time| time != MISSING) else {
                    let machine = quoted(self.machines.keys[machine]);
                    return Err(missing(format!("time for level {number} on {machine}")));
                };
                times.push(time);
            }
        }
        let [due, release, weight] = Fact::ALL.map(|fact| self.fact(fact, job));
        Ok(DraftJob { name, times, due: due?, release: release?, weight: weight? })
    }

    /// A level that jobs lack may come from a repeated name, or from a column that counts others.
    fn source_of_level(&self, level: usize) -> String {
        let by_repeats = self.columns.level.is_none() && self.columns.slots[0].level.is_none();
        match self.jobs.iter().position(|job| job.times.len() > level) {
            Some(job) if by_repeats => {
                format!(", though the name {} is repeated for one", quoted(&self.job_name(job)))
            }
            _ if self.jobs.iter().all(|job| job.visits.iter().all(|&count| count <= 1)) => {
                self.columns.level.map_or(String::new(), |column| {
                    let place = self.view.column_place(column, &self.columns.all[column].label);
                    format!("; if {place} is not the level, leave it out with --ignore")
                })
            }
            _ => String::new(),
        }
    }

    fn notes(&self, machines: &[String]) -> Vec<String> {
        let columns = self.columns;
        let by_level = self.levels.keys.len() > 1 && columns.slots[0].level.is_none();
        let (each, time) = match (columns.machine, &columns.slots[..]) {
            (Some(_), [only]) => ("operation", Some(only.column)),
            (Some(_), _) => ("job and machine", None),
            (None, _) if by_level => ("job and level", None),
            (None, _) => ("job", None),
        };
        let keys = [
            (columns.job, "job"),
            (columns.level, "level"),
            (columns.machine, "machine"),
            (columns.step, "step"),
            (time, "time"),
        ];
        let facts = Fact::ALL.map(|fact| (self.column_of(fact), fact.name()));
        let uses = keys.into_iter().chain(facts).filter_map(|(column, what)| {
            let place = self.view.column_place(column?, &columns.all[column?].label);
            Some(format!("{what} from {place}"))
        });
        let uses: Vec<_> = uses.chain([format!("machines {}", some_of(machines))]).collect();
        let line = if self.view.is_turned { "column" } else { "row" };
        let mut notes = vec![format!("a {line} per {each}"), uses.join(", ")];
        notes.extend(self.cells.notes());
        notes
    }
}
