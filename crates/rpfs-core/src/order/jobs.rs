//! The one job order that holds on every machine and in every level.

use std::collections::HashMap;

use crate::order::sequence::open_mentions;
use crate::{Instance, JobId, OrderError};

/// The order in which every machine takes the jobs.
///
/// It names each job once. If the instance [interleaves](Instance::interleaves), it names each job
/// once for each of its levels, and the k-th mention is level k.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Order(pub(crate) Vec<JobId>);

impl Order {
    /// The order of these job indices, counted from 0.
    pub fn new(
        instance: &Instance,
        jobs: impl IntoIterator<Item = usize>,
    ) -> Result<Self, OrderError> {
        let name = |job| instance.job_name(job).to_owned();
        let mut counts = vec![0; instance.jobs()];
        let mut order = Vec::new();
        for (job, position) in jobs.into_iter().zip(1..) {
            let Some(count) = counts.get_mut(job) else {
                return Err(OrderError::Unknown { position, job: job.to_string() });
            };
            match instance.mentions(job) {
                levels if *count < levels => *count += 1,
                1 => return Err(OrderError::Repeated { position, job: name(job) }),
                levels => return Err(OrderError::TooOften { position, job: name(job), levels }),
            }
            order.push(job as JobId);
        }
        let jobs = instance.jobs();
        match (0..jobs).find(|&job| counts[job] < instance.mentions(job)) {
            None => Ok(Self(order)),
            Some(job) if counts[job] == 0 => {
                let given = counts.iter().filter(|&&count| count > 0).count();
                Err(OrderError::Missing { job: name(job), given, jobs })
            }
            Some(job) => {
                let (given, levels) = (counts[job], instance.mentions(job));
                Err(OrderError::TooSeldom { job: name(job), given, levels })
            }
        }
    }

    /// What stands in for an order in a schedule without one. Empty if a job's index is too large.
    #[doc(hidden)]
    pub fn unchecked(jobs: impl IntoIterator<Item = usize>) -> Self {
        Self(jobs.into_iter().map(JobId::try_from).collect::<Result<_, _>>().unwrap_or_default())
    }

    /// The whole order that an [open](crate::as_listed) one stands for: first what is done, in the
    /// order in which it began.
    #[doc(hidden)]
    pub fn from_open(instance: &Instance, open: &[JobId]) -> Result<Self, OrderError> {
        let mut done = done_mentions(instance);
        let begun = instance.past.iter().flat_map(|past| &past.begun);
        let firsts = begun.map(|&(id, _)| instance.operation_of(id)).filter(|&(job, level, at)| {
            instance.route(job, level).next().is_some_and(|(first, _)| first == at)
        });
        let past = firsts.map(|(job, ..)| job).filter(|&job| take_one(&mut done[job]));
        Self::new(instance, past.chain(open.iter().map(|&job| job.into())))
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

/// An order, or the start of one, without the mentions of what is done.
pub fn open_part(instance: &Instance, order: &[JobId]) -> Vec<JobId> {
    let mut done = done_mentions(instance);
    order.iter().copied().filter(|&job| !take_one(&mut done[usize::from(job)])).collect()
}

fn done_mentions(instance: &Instance) -> Vec<usize> {
    (0..instance.jobs()).map(|job| instance.mentions(job) - open_mentions(instance, job)).collect()
}

fn take_one(count: &mut usize) -> bool {
    count.checked_sub(1).inspect(|&fewer| *count = fewer).is_some()
}
