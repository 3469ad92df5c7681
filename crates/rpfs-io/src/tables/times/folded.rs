//! Routes that are not whole rounds over all machines, such as Cut, Coat, Bake, Coat, Bake, Pack.

use super::reader::{Ordered, Pending, Seen, TimesReader};
use crate::base::{Result, quoted, unanimous};
use crate::draft::{
    Flows, Names, SKIPPED, Visit, fold_route, order_as_given, order_as_listed, order_by_number,
};

impl TimesReader<'_> {
    /// Whether the order of the steps is the route, and a machine's k-th visit is not just level k.
    pub(super) fn must_fold(&self, names: &[String], is_by_step: bool) -> bool {
        let (first, count) = (self.route_of(0), names.len());
        let is_same = self.other_route().is_none();
        let is_in_rounds = first.len().is_multiple_of(count)
            && first.iter().zip(first.iter().skip(count)).all(|(a, b)| a == b);
        if first.is_empty() || is_same && is_in_rounds {
            return false;
        }
        let visits = first.len() / count;
        let rows_name_machines = self.table.columns.machine.is_some();
        let is_even = |job: &Pending| job.visits == vec![visits as i64; count];
        let is_balanced = match rows_name_machines {
            true => self.seen.jobs.iter().all(is_even),
            false => {
                (0..count as u32).all(|it| first.iter().filter(|&&own| own == it).count() == visits)
            }
        };
        // `Saw, Saw, Drill, Drill` has each machine's levels side by side.
        let is_by_machine = || first.chunks(visits).all(|own| unanimous(own.iter()).is_some());
        let is_ordered = !self.options.machines.is_empty() || order_by_number(names).is_some();
        let is_plain = is_balanced && (rows_name_machines && is_ordered || is_by_machine());
        is_by_step || if is_same { !is_plain } else { self.options.uneven && !is_balanced }
    }

    /// The machines in the order of the job's steps. Empty if the table names the levels.
    fn route_of(&self, job: usize) -> &[u32] {
        let Seen { jobs, route_across, .. } = &self.seen;
        if self.table.columns.machine.is_some() { &jobs[job].route } else { route_across }
    }

    /// The first job whose route differs from the first job's.
    fn other_route(&self) -> Option<usize> {
        (1..self.seen.jobs.len()).find(|&job| self.route_of(job) != self.route_of(0))
    }

    pub(super) fn folded(&self, names: &[String], listed: Option<&Names>) -> Result<Ordered> {
        if let Some(other) = self.other_route().filter(|_| !self.options.uneven) {
            self.check_alike(other)?;
        }
        let routes: Vec<_> = (0..self.seen.jobs.len()).map(|job| self.visits(job)).collect();
        let order = if !self.options.machines.is_empty() {
            order_as_given(names, &self.options.machines)?
        } else if let Some(order) = listed.and_then(|it| order_as_listed(names, it)) {
            order
        } else {
            let machines = routes.iter().map(|route| route.iter().map(|it| it.machine));
            Flows::of(names.len(), machines).order()
        };
        let job = |(job, route)| {
            let times = fold_route(route, &order);
            self.size((times.len() / names.len()).max(1)).and_then(|_| self.with_facts(job, times))
        };
        let note = "a new level begins wherever a route goes back to an earlier machine";
        self.table.ledger().note(note);
        Ok((routes.into_iter().enumerate().map(job).collect::<Result<_>>()?, order))
    }

    /// A machine's k-th visit was stored as level k.
    fn visits(&self, job: usize) -> Vec<Visit> {
        let Seen { jobs, levels, machines, .. } = &self.seen;
        let mut counts = vec![0; machines.keys.len()];
        let visit = |&machine: &u32| {
            let machine = machine as usize;
            counts[machine] += 1;
            let time = jobs[job].times[levels.places[&counts[machine]]][machine];
            Visit { machine, level: None, time }
        };
        self.route_of(job).iter().map(visit).filter(|it| it.time != SKIPPED).collect()
    }

    /// A step that only some jobs have may have been forgotten, and another order may be a mistake.
    fn check_alike(&self, other: usize) -> Result<()> {
        let (jobs, view) = (&self.seen.jobs, &self.table.view);
        for (machine, name) in self.seen.machines.keys.iter().enumerate() {
            let visits = jobs.iter().map(|job| job.visits.get(machine).copied().unwrap_or(0));
            let most = visits.clone().max().unwrap_or(0);
            if let Some((job, count)) = visits.enumerate().find(|it| it.1 < most) {
                let what = format!("time for level {} on {}", count + 1, quoted(name));
                return Err(self.missing(job, &what));
            }
        }
        let [job, first] = [other, 0].map(|it| quoted(&self.job_name(it)));
        let text = format!(
            "job {job} visits the machines in another order than {first}, as in a job shop, and so gets more levels; \
             if that is meant, say so with --uneven"
        );
        view.ledger.warn(&view.row_region(jobs[other].first_row), text);
        Ok(())
    }
}
