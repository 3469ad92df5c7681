//! What a reader has found, before it is checked as a whole. Numbers are in thousandths.

pub(crate) mod fold;
pub(crate) mod names;

use std::collections::HashMap;

use rpfs_core::{Decimal, Down, Instance, InstanceBuilder, Job, JobDetails, Shifts, Size};

use crate::Unit;
use crate::base::error::{ReadError, Result, quoted};

/// In the place of a time: the job passes the machine by.
pub(crate) const SKIPPED: i64 = -2;

#[derive(Clone, Debug, Default)]
pub(crate) struct Draft {
    pub(crate) name: Option<String>,
    pub(crate) jobs: Vec<DraftJob>,
    pub(crate) machines: Vec<String>,
    /// By machine.
    pub(crate) transport: Option<Vec<i64>>,
    /// By machine, then from job, then to job.
    pub(crate) setups: Option<Vec<i64>>,
    /// The machines that a table has given setups for.
    pub(crate) with_setups: Vec<usize>,
    /// As the flag or the labels give it.
    pub(crate) unit: Option<Unit>,
    /// By machine.
    pub(crate) copies: Option<Vec<usize>>,
    pub(crate) shifts: Vec<Shifts>,
    pub(crate) down: Vec<Down>,
    /// All that have a routing. Empty unless the jobs are orders for them.
    pub(crate) products: Vec<String>,
    pub(crate) details: JobDetails,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct DraftJob {
    pub(crate) name: String,
    /// By level, then machine.
    pub(crate) times: Vec<i64>,
    pub(crate) due: Option<i64>,
    pub(crate) release: Option<i64>,
    pub(crate) weight: Option<i64>,
}

impl DraftJob {
    /// A job with the default name for its place, counted from 0.
    pub(crate) fn numbered(index: usize) -> Self {
        Self { name: format!("J{}", index + 1), ..Self::default() }
    }
}

pub(crate) fn numbered_machines(count: usize) -> Vec<String> {
    (1..=count).map(|number| format!("M{number}")).collect()
}

impl Draft {
    /// Adds the levels of another table with the same jobs and machines.
    pub(crate) fn append_levels(&mut self, other: Self) -> Result<()> {
        if other.machines != self.machines || other.jobs.len() != self.jobs.len() {
            return Err(ReadError::new("its jobs or machines differ from the first level's"));
        }
        let mut by_name: HashMap<_, _> =
            other.jobs.into_iter().map(|it| (it.name.clone(), it)).collect();
        for job in &mut self.jobs {
            let fault = |what| ReadError::new(format!("job {} {what}", quoted(&job.name)));
            let more = by_name.remove(&job.name).ok_or_else(|| fault("is missing"))?;
            let facts =
                [(job.due, more.due), (job.release, more.release), (job.weight, more.weight)];
            if facts.iter().any(|(a, b)| a.zip(*b).is_some_and(|(a, b)| a != b)) {
                return Err(fault("has another due date, release date or weight than before"));
            }
            [job.due, job.release, job.weight] = facts.map(|(a, b)| a.or(b));
            job.times.extend(more.times);
        }
        Ok(())
    }

    /// Room for the setups, all 0 at first.
    pub(crate) fn setups_mut(&mut self) -> Result<&mut [i64]> {
        let size = Size::new(self.jobs.len(), self.machines.len(), 1);
        let count = size.and_then(Size::setups).map_err(ReadError::new)?;
        Ok(self.setups.get_or_insert_with(|| vec![0; count]))
    }

    /// The jobs and machines of `instance`, for a further table to refer to.
    pub(crate) fn outline(instance: &Instance) -> Self {
        let job = |job| DraftJob {
            name: instance.job_name(job).into(),
            times: vec![0; instance.machines() * instance.levels().min(2)],
            ..DraftJob::default()
        };
        Self {
            jobs: (0..instance.jobs()).map(job).collect(),
            machines: (0..instance.machines()).map(|it| instance.machine_name(it).into()).collect(),
            ..Self::default()
        }
    }

    /// Hands the transport and the setups to `builder`.
    pub(crate) fn add_delays(&mut self, mut builder: InstanceBuilder) -> InstanceBuilder {
        let jobs = self.jobs.len().max(1);
        if let Some(transport) = self.transport.take() {
            builder = builder.transport(transport.into_iter().map(decimal));
        }
        if let Some(setups) = self.setups.take() {
            let matrices = setups.chunks(jobs * jobs);
            builder = builder.setups(
                matrices.map(|it| it.chunks(jobs).map(|row| row.iter().copied().map(decimal))),
            );
        }
        builder
    }

    pub(crate) fn builder(&mut self, default_name: &str) -> InstanceBuilder {
        let machines = self.machines.len().max(1);
        let builder = Instance::builder(self.name.as_deref().unwrap_or(default_name));
        let mut builder = self.add_delays(builder);
        for draft in self.jobs.drain(..) {
            let levels =
                draft.times.chunks(machines).filter(|level| level.iter().any(|&it| it != SKIPPED));
            let time = |&time: &i64| (time != SKIPPED).then(|| decimal(time));
            let mut job = Job::skipping(levels.map(|level| level.iter().map(time)))
                .name(draft.name)
                .release(decimal(draft.release.unwrap_or(0)))
                .weight(decimal(draft.weight.unwrap_or(1000)));
            if let Some(due) = draft.due {
                job = job.due(decimal(due));
            }
            builder = builder.job(job);
        }
        builder = self.copies.take().into_iter().fold(builder, InstanceBuilder::copies);
        builder = self.shifts.drain(..).fold(builder, InstanceBuilder::shifts);
        builder = self.down.drain(..).fold(builder, InstanceBuilder::down);
        builder.machines(self.machines.drain(..))
    }
}

pub(crate) fn decimal(thousandths: i64) -> Decimal {
    Decimal::new(thousandths.into(), 3)
}

/// The refusal of a job that takes another route than the `first`.
pub(crate) fn job_shop(job: &str, first: &str) -> ReadError {
    let (job, first) = (quoted(job), quoted(first));
    ReadError::new(format!(
        "job {job} visits the machines in another order than {first}, as in a job shop; \
         in a flow shop all jobs take the same route"
    ))
}
