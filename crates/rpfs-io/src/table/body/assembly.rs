//! From what the rows gave to whole jobs, with the levels and machines in their order.

use rpfs_core::Size;

use super::{MISSING, Pending, Reader};
use crate::draft::{Draft, DraftJob};
use crate::error::{ReadError, Result, quoted, some_of};
use crate::table::route;
use crate::{ReadOptions, unguard_text};

impl Reader<'_> {
    pub(super) fn finish(self, options: &ReadOptions) -> Result<Draft> {
        let names: Vec<String> = self.machines.keys.iter().map(|&name| name.into()).collect();
        Size::new(self.jobs.len(), names.len(), self.levels.keys.len()).map_err(ReadError::new)?;
        let level_order = route::of_levels(&self.levels.keys)?;
        let is_bare = self.columns.labelled == 0;
        let route = match route::by_number(&names)
            .filter(|_| self.columns.step.is_none() || !self.route_is_steady)
        {
            _ if !options.machines.is_empty() && !is_bare => {
                Some(route::as_given(&names, &options.machines)?)
            }
            None if self.columns.machine.is_some() && !self.route_is_steady => None,
            order => Some(order.unwrap_or_else(|| (0..names.len()).collect())),
        };

        let mut jobs = Vec::with_capacity(self.jobs.len());
        let seen: Vec<_> = (0..names.len()).collect();
        for (index, pending) in self.jobs.iter().enumerate() {
            jobs.push(self.complete(
                index,
                pending,
                &level_order,
                route.as_ref().unwrap_or(&seen),
            )?);
        }
        let route = route.ok_or_else(|| {
            ReadError::new(format!("the rows do not show in which order jobs visit {}; say so with --machines FIRST,SECOND,...", some_of(&names)))
        })?;
        let mut machines: Vec<String> =
            route.iter().map(|&index| unguard_text(&names[index]).into()).collect();
        if is_bare && !options.machines.is_empty() {
            machines.clone_from(&options.machines);
        }
        let notes = self.notes(&machines);
        Ok(Draft { jobs, machines, notes, ..Draft::default() })
    }

    fn complete(
        &self,
        index: usize,
        pending: &Pending,
        levels: &[usize],
        route: &[usize],
    ) -> Result<DraftJob> {
        let name = self.job_name(index);
        let missing = |what: String| {
            ReadError::at(
                self.view.row_place(pending.first_row),
                format!("job {} has no {what}", quoted(&name)),
            )
        };
        let mut times = Vec::with_capacity(levels.len() * route.len());
        for &level in levels {
            let number = self.levels.keys[level];
            let Some(given) = pending.times.get(level).filter(|it| !it.is_empty()) else {
                let by_repeats =
                    self.columns.level.is_none() && self.columns.slots[0].level.is_none();
                let twin =
                    self.jobs.iter().position(|job| job.times.len() > level).filter(|_| by_repeats);
                let hint = twin.map(|job| {
                    format!(", though the name {} is repeated for one", quoted(&self.job_name(job)))
                });
                return Err(missing(format!("level {number}{}", hint.unwrap_or_default())));
            };
            for &machine in route {
                let time = given.get(machine).copied().filter(|&time| time != MISSING);
                times.push(time.ok_or_else(|| {
                    missing(format!(
                        "time for level {number} on {}",
                        quoted(self.machines.keys[machine])
                    ))
                })?);
            }
        }
        let mut facts = [None; 3];
        for (kind, (column, what)) in self.fact_columns().into_iter().enumerate() {
            let Some(column) = column else { continue };
            let empty = || {
                self.error(
                    pending.first_row,
                    column,
                    format!("the cell is empty: job {} has no {what}", quoted(&name)),
                )
            };
            let (text, row) = pending.facts[kind].ok_or_else(empty)?;
            facts[kind] = self.fact(kind, text).map_err(|cause| self.error(row, column, cause))?;
        }
        let [due, release, weight] = facts;
        Ok(DraftJob { name, times, due, release, weight })
    }

    fn notes(&self, machines: &[String]) -> Vec<String> {
        let columns = self.columns;
        let by_level = self.levels.keys.len() > 1 && columns.slots[0].level.is_none();
        let each = match (columns.machine.is_some(), by_level) {
            (true, _) if columns.slots.len() > 1 => "job and machine",
            (true, _) => "operation",
            (false, true) => "job and level",
            (false, false) => "job",
        };
        let time = columns
            .machine
            .and(columns.slots.first())
            .filter(|_| columns.slots.len() == 1)
            .map(|slot| slot.column);
        let keys = [
            (columns.job, "job"),
            (columns.level, "level"),
            (columns.machine, "machine"),
            (columns.step, "step"),
            (time, "time"),
        ];
        let uses = keys.into_iter().chain(self.fact_columns()).filter_map(|(column, what)| {
            Some(format!(
                "{what} from {}",
                self.view.column_place(column?, &columns.all[column?].label)
            ))
        });
        let uses: Vec<_> = uses.chain([format!("machines {}", some_of(machines))]).collect();
        let mut notes = vec![
            format!("a {} per {each}", if self.view.is_turned { "column" } else { "row" }),
            uses.join(", "),
        ];
        notes.extend(
            self.cells
                .rounded
                .get()
                .then(|| "dates rounded down to a thousandth of the unit".into()),
        );
        notes
    }
}
