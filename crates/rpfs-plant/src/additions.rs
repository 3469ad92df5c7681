//! A plant with one more job, or with more steps begun.

use rpfs_core::{InstanceError, invalid};

use crate::plant::{Actual, Plant, Source};
use crate::{Details, Slot, statement};

impl Plant {
    /// This plant with one more job, which has the route, the size and the weight of the job `like`.
    pub fn with_job_like(&self, like: &str, name: &str) -> Result<Self, InstanceError> {
        let Some(like) = self.job_names().position(|it| it == like) else {
            let near = rpfs_core::nearest(like, self.job_names())
                .map(|it| format!("; the nearest is {it:?}"));
            return Err(invalid(
                "the job to copy".into(),
                format!("there is no job {like:?}{}", near.unwrap_or_default()),
            ));
        };
        let mut stated = self.statement();
        let statement::Job { weight, size, mut route, .. } = stated.jobs[like].clone();
        route.iter_mut().for_each(|it| (it.actual, it.fixed) = (None, None));
        stated.jobs.push(statement::Job {
            name: Some(name.into()),
            weight,
            size,
            route,
            ..Default::default()
        });
        let mut plant = self.restated(stated)?;
        let Details { jobs, steps, step_numbers, .. } = &mut plant.0.details;
        let route = self.jobs[like].steps.clone();
        for column in jobs.product.iter_mut().chain(&mut jobs.quantity) {
            column.values.push(column.values[like].clone());
        }
        jobs.others.iter_mut().for_each(|it| it.values.push(Default::default()));
        steps.iter_mut().for_each(|it| it.values.extend_from_within(route.clone()));
        if !step_numbers.is_empty() {
            step_numbers.extend_from_within(route);
        }
        Ok(plant)
    }

    /// This plant with some more steps begun. They are the first open ones of their jobs, and may lie ahead.
    #[doc(hidden)]
    pub fn with_begun(&self, slots: &[Slot]) -> Self {
        let mut data = self.0.clone();
        for &Slot { step, machine, operator, start, end } in slots {
            let (stated, source) = (statement::Actual::default(), Source::Assumed);
            data.steps[step].actual =
                Some(Actual { machine, operator, start: Some(start), end, source, stated }.into());
            let job = &mut data.jobs[data.steps[step].job];
            job.first_open = job.first_open.max(step + 1);
        }
        Self(data)
    }
}
