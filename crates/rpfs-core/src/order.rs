//! The one job order that holds on every machine and in every level.

use std::collections::HashMap;

use crate::{Instance, OrderError};

/// A job's index as the solvers hold it. The limit on jobs leaves its top two bits unused.
pub type JobId = u16;

/// A permutation of an instance's jobs.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Order(pub(crate) Vec<JobId>);

impl Order {
    /// The order of these job indices, counted from 0.
    pub fn new(
        instance: &Instance,
        jobs: impl IntoIterator<Item = usize>,
    ) -> Result<Self, OrderError> {
        let mut placed = vec![false; instance.jobs()];
        let mut order = Vec::new();
        for (job, position) in jobs.into_iter().zip(1..) {
            match placed.get_mut(job) {
                None => return Err(OrderError::Unknown { position, job: job.to_string() }),
                Some(true) => {
                    let job = instance.job_name(job).to_owned();
                    return Err(OrderError::Repeated { position, job });
                }
                Some(placed) => *placed = true,
            }
            order.push(job as JobId);
        }
        match placed.iter().position(|&placed| !placed) {
            None => Ok(Self(order)),
            Some(job) => Err(OrderError::Missing {
                job: instance.job_name(job).to_owned(),
                given: order.len(),
                jobs: instance.jobs(),
            }),
        }
    }

    /// The order of the jobs with these names.
    pub fn from_names(
        instance: &Instance,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Self, OrderError> {
        let index: HashMap<_, _> =
            (0..instance.jobs()).map(|job| (instance.job_name(job), job)).collect();
        let jobs = names.into_iter().zip(1..).map(|(name, position)| {
            let name = name.as_ref();
            index
                .get(name)
                .copied()
                .ok_or_else(|| OrderError::Unknown { position, job: name.into() })
        });
        Self::new(instance, jobs.collect::<Result<Vec<_>, _>>()?)
    }

    /// The job indices, first to last.
    pub fn jobs(&self) -> impl ExactSizeIterator<Item = usize> + DoubleEndedIterator + Clone + '_ {
        self.0.iter().map(|&job| usize::from(job))
    }

    /// The job names, first to last.
    pub fn names<'a>(&self, instance: &'a Instance) -> Vec<&'a str> {
        self.jobs().map(|job| instance.job_name(job)).collect()
    }
}
