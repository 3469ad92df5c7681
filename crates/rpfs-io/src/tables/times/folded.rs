//! Routes that are not whole rounds over all machines, such as Cut, Coat, Bake, Coat, Bake, Pack.

use rpfs_core::Size;

use super::{TimesReader, route};
use crate::ReadOptions;
use crate::base::error::{ReadError, Result, quoted};
use crate::draft::fold::{self, Flows, Visit};
use crate::draft::names::Names;
use crate::draft::{DraftJob, SKIPPED};
use crate::ledger::Ledger;

impl TimesReader<'_> {
    /// Whether the order of the steps is the route, and a machine's k-th visit is not just level k.
    pub(super) fn must_fold(&self, names: &[String], options: &ReadOptions) -> bool {
        let first = self.route_of(0);
        let is_same = (1..self.jobs.len()).all(|job| self.route_of(job) == first);
        let (count, is_long) = (names.len(), self.columns.machine.is_some());
        let is_in_rounds = first.len().is_multiple_of(count)
            && first.iter().zip(first.iter().skip(count)).all(|(a, b)| a == b);
        if first.is_empty() || is_same && is_in_rounds {
            return false;
        }
        let visits = first.len() / count;
        let is_balanced = match is_long {
            true => self.jobs.iter().all(|job| {
                job.visits.len() == count && job.visits.iter().all(|&it| it as usize == visits)
            }),
            false => (0..count as u32)
                .all(|it| first.iter().filter(|&&machine| machine == it).count() == visits),
        };
        // `Saw, Saw, Drill, Drill` has each machine's levels side by side.
        let is_by_machine = || first.chunks(visits).all(|own| own.iter().all(|&it| it == own[0]));
        let has_own_order =
            is_long && (!options.machines.is_empty() || route::by_number(names).is_some());
        // The first case that holds decides.
        let cases = [
            (self.is_by_step, true),
            (is_same, !(is_balanced && (has_own_order || is_by_machine()))),
        ];
        cases
            .into_iter()
            .find(|&(holds, _)| holds)
            .map_or(options.uneven && !is_balanced, |it| it.1)
    }

    /// The machines in the order of the job's steps. Empty if the table names the levels.
    fn route_of(&self, job: usize) -> &[u32] {
        if self.columns.machine.is_some() { &self.jobs[job].route } else { &self.route_across }
    }

    /// The jobs, and the machines in their order.
    pub(super) fn folded(
        &self,
        names: &[String],
        listed: Option<&Names>,
        options: &ReadOptions,
        ledger: &mut Ledger,
    ) -> Result<(Vec<DraftJob>, Vec<usize>)> {
        if !options.uneven {
            self.check_alike(ledger)?;
        }
        let routes: Vec<_> =
            (0..self.jobs.len()).map(|job| self.visits(job, names.len())).collect();
        let order = if !options.machines.is_empty() {
            route::as_given(names, &options.machines)?
        } else if let Some(order) = listed.and_then(|it| route::as_listed(names, it)) {
            order
        } else {
            let mut flows = Flows::new(names.len());
            routes.iter().for_each(|route| flows.add(route.iter().map(|it| it.machine)));
            flows.order()
        };
        let places = fold::places(&order);
        let job = |(job, route)| {
            let times = fold::fold(route, &places);
            Size::new(self.jobs.len(), names.len(), (times.len() / names.len()).max(1))
                .map_err(ReadError::new)?;
            self.with_facts(job, times)
        };
        ledger.note("a new level begins wherever a route goes back to an earlier machine");
        Ok((routes.into_iter().enumerate().map(job).collect::<Result<_>>()?, order))
    }

    /// The times are stored by the count of each visit.
    fn visits(&self, job: usize, machines: usize) -> Vec<Visit> {
        let mut counts = vec![0; machines];
        let visit = |&machine: &u32| {
            let machine = machine as usize;
            counts[machine] += 1;
            let time = self.jobs[job].times[self.levels.places[&counts[machine]]][machine];
            Visit { machine, level: None, time }
        };
        self.route_of(job).iter().map(visit).filter(|it| it.time != SKIPPED).collect()
    }

    /// A step that only some jobs have may have been forgotten, and another order may be a slip.
    fn check_alike(&self, ledger: &mut Ledger) -> Result<()> {
        let Some(other) = (1..self.jobs.len()).find(|&job| self.route_of(job) != self.route_of(0))
        else {
            return Ok(());
        };
        let visits = |job: usize, machine| self.jobs[job].visits.get(machine).copied().unwrap_or(0);
        for (machine, name) in self.machines.keys.iter().enumerate() {
            let all = || 0..self.jobs.len();
            let most = all().map(|job| visits(job, machine)).max().unwrap_or(0);
            if let Some(job) = all().find(|&job| visits(job, machine) < most) {
                let what =
                    format!("time for level {} on {}", visits(job, machine) + 1, quoted(name));
                return Err(self.missing(job, &what));
            }
        }
        let [job, first] = [other, 0].map(|it| quoted(&self.job_name(it)));
        let doubt = format!(
            "job {job} visits the machines in another order than {first}, as in a job shop, and so gets more levels; \
             if that is meant, say so with --uneven"
        );
        ledger.doubt(&self.view.row_region(self.jobs[other].first_row), doubt);
        Ok(())
    }
}
