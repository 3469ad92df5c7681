//! A plant while it is read.

use rpfs_core::{Calendar, Unit};
use rpfs_plant::statement::{Actual, Job, Machine, Name, Named, Number, Statement};
use rpfs_plant::{Details, Plant};

use super::Names;
use crate::base::{ReadError, Result};

pub(crate) struct PlantDraft {
    pub(crate) stated: Statement<Job>,
    pub(crate) details: Details,
    pub(crate) unit: Option<Unit>,
    /// By job and step: the routing's own number. Empty if there are no routings.
    pub(crate) numbers: Vec<Vec<Name>>,
    /// The orders that are not planned.
    pub(crate) left_out: Vec<String>,
    /// Jobs, each with the step that is its next.
    pub(crate) current: Vec<(usize, usize)>,
    /// The machines that take no work, each with the refusal of a step that has no other.
    pub(crate) out_of_service: Vec<(Name, ReadError)>,
}

impl PlantDraft {
    pub(crate) fn new(stated: Statement<Job>, unit: Option<Unit>) -> Self {
        let (details, numbers, left_out, current, out_of_service) = Default::default();
        Self { stated, details, unit, numbers, left_out, current, out_of_service }
    }

    pub(crate) fn job_names(&self) -> Names {
        Names::of("order", self.stated.jobs.iter().map(|it| it.name.as_deref().unwrap_or("")))
    }

    pub(crate) fn machine_names(&self) -> Names {
        Names::of("machine", self.stated.machines.iter().map(|it| &*it.name))
    }

    pub(crate) fn operator_names(&self) -> Names {
        Names::of("operator", self.stated.operators.iter().map(|it| &*it.name))
    }

    /// In the order of their first machines.
    pub(crate) fn station_names(&self) -> Names {
        let mut seen = std::collections::HashSet::new();
        Names::of(
            "station",
            self.stated.machines.iter().map(Machine::station_name).filter(|it| seen.insert(*it)),
        )
    }

    /// The indices of a station's machines.
    pub(crate) fn machines_at(&self, station: &str) -> Vec<usize> {
        let machines = &self.stated.machines;
        (0..machines.len()).filter(|&it| machines[it].station_name() == station).collect()
    }

    /// Checks all of it. `name` is for a plant that has none.
    pub(crate) fn build(mut self, name: &str, calendar: Calendar) -> Result<Plant> {
        self.finish_before_current_steps();
        self.take_out_machines()?;
        // What is left of a running step depends on hours that only a checked plant knows.
        let mut running = Vec::new();
        let steps = self.stated.jobs.iter_mut().flat_map(|it| &mut it.route);
        for (index, actual) in
            steps.enumerate().filter_map(|it| Some((it.0, it.1.actual.as_mut()?)))
        {
            if actual.end.is_none() && actual.left.is_none() {
                actual.left = Some(Number(0));
                running.push(index);
            }
        }
        self.details.step_numbers = self.numbers.concat();
        let plant = Plant::new(self.stated, (name, calendar), Ok::<_, ReadError>)?;
        let plant = plant.with_details(self.details);
        if running.is_empty() {
            return Ok(plant);
        }
        let mut stated = plant.statement();
        let mut steps: Vec<_> = stated.jobs.iter_mut().flat_map(|it| &mut it.route).collect();
        for step in running {
            if let Some((own, known)) =
                steps[step].actual.as_mut().zip(plant.steps[step].actual.as_ref())
            {
                let start = known.start.unwrap_or(plant.now);
                let left = plant.time_left(step, known.machine, known.operator, start, plant.now);
                own.left = Some(Number(left));
            }
        }
        Ok(plant.restated(stated)?)
    }

    /// A job's current step may start now, so the one before has ended and had its wait.
    fn finish_before_current_steps(&mut self) {
        let now = self.stated.now.unwrap_or_default().0;
        for &(job, step) in self.current.iter().filter(|it| it.1 > 0) {
            let from_before = &mut self.stated.jobs[job].route[step - 1..];
            if from_before.iter().all(|it| it.actual.is_none()) {
                let end = Number(now - from_before[0].wait.unwrap_or_default().0);
                from_before[0].actual = Some(Actual { end: Some(end), ..Actual::default() });
            }
        }
    }

    fn take_out_machines(&mut self) -> Result<()> {
        let refusal = |name: &Name| self.out_of_service.iter().find(|it| it.0 == *name);
        for job in self.stated.jobs.iter_mut().filter(|_| !self.out_of_service.is_empty()) {
            let begun = job.route.iter().rposition(|it| it.actual.is_some()).map_or(0, |it| it + 1);
            for Named(on) in job.route[begun..].iter_mut().filter_map(|it| it.on.as_mut()) {
                let first = on.first().and_then(|it| refusal(&it.0));
                on.retain(|it| refusal(&it.0).is_none());
                if let Some((_, refusal)) = first.filter(|_| on.is_empty()) {
                    let job = job.name.as_deref().unwrap_or("");
                    return Err(refusal.clone().and(format!(
                        "order {job:?} has no other machine for a step there; give a down time with an end instead"
                    )));
                }
            }
        }
        Ok(())
    }
}
