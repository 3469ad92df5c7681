//! What the readers have found, before it is checked as a whole.

use std::collections::HashMap;

use rpfs_core::{Down, Instance, InstanceBuilder, JobDetails, Shifts, Unit};

use super::{DraftJob, DraftSetups, Names, WeeklyHours};
use crate::base::{Result, bail, fault, quoted};
use crate::values::decimals;

#[derive(Default)]
pub(crate) struct Draft {
    pub(crate) name: Option<String>,
    pub(crate) jobs: Vec<DraftJob>,
    pub(crate) machines: Vec<String>,
    /// By machine.
    pub(crate) transport: Option<Vec<i64>>,
    pub(crate) setups: Option<DraftSetups>,
    /// The machines that a table has given setups for.
    pub(crate) with_setups: Vec<usize>,
    /// As the flag or the labels give it.
    pub(crate) unit: Option<Unit>,
    /// By machine.
    pub(crate) copies: Option<Vec<usize>>,
    /// The name of each copy that a table lists, with its machine and its place there.
    pub(crate) named_copies: Vec<(String, usize, usize)>,
    pub(crate) shifts: Vec<Shifts>,
    /// Hours by weekday, which become shifts once all tables are read.
    pub(crate) week: WeeklyHours,
    pub(crate) down: Vec<Down>,
    /// All that have a routing. Empty unless the jobs are orders for them.
    pub(crate) products: Vec<String>,
    pub(crate) details: JobDetails,
    /// The labels, in lower case, of the details that setups go by.
    pub(crate) grouped_by: Vec<String>,
}

impl Draft {
    /// Adds the levels of another table with the same jobs and machines.
    pub(crate) fn append_levels(&mut self, other: Self) -> Result<()> {
        if other.machines != self.machines || other.jobs.len() != self.jobs.len() {
            bail!("its jobs or machines differ from the first level's");
        }
        let mut by_name: HashMap<_, _> =
            other.jobs.into_iter().map(|it| (it.name.clone(), it)).collect();
        for job in &mut self.jobs {
            let fault = |what| fault!("job {} {what}", quoted(&job.name));
            let more = by_name.remove(&job.name).ok_or_else(|| fault("is missing"))?;
            if more.facts.iter().any(|&(fact, value)| job.get(fact).is_some_and(|it| it != value)) {
                return Err(fault("has another due date, release date or weight than before"));
            }
            more.facts.into_iter().for_each(|(fact, value)| job.set(fact, value));
            job.times.extend(more.times);
        }
        Ok(())
    }

    pub(crate) fn has_job(&self, name: &str) -> bool {
        self.jobs.iter().any(|job| job.name == name)
    }

    pub(crate) fn job_names(&self) -> Names {
        Names::new("job", self.jobs.iter().map(|job| &job.name))
    }

    pub(crate) fn stations(&self) -> Names {
        Names::new("station", &self.machines)
    }

    /// Room for setups by machine, from job and to job, all 0 at first.
    pub(crate) fn setups_mut(&mut self) -> Result<&mut [i64]> {
        Ok(&mut self.setups_by(0..self.jobs.len())?.times)
    }

    /// Room for setups that go by `groups`, which are by job.
    pub(crate) fn setups_by(
        &mut self,
        groups: impl Iterator<Item = usize>,
    ) -> Result<&mut DraftSetups> {
        let (jobs, machines) = (self.jobs.len(), self.machines.len());
        let setups = self.setups.get_or_insert_with(|| DraftSetups::new(jobs, machines));
        setups.divide(groups).map(|()| setups)
    }

    /// The jobs and machines of `instance`, for a further table to refer to.
    pub(crate) fn outline(instance: &Instance) -> Self {
        let times = vec![0; instance.machines() * instance.levels().min(2)];
        let job = |job| DraftJob::new(instance.job_name(job).into(), times.clone());
        Self {
            jobs: (0..instance.jobs()).map(job).collect(),
            machines: (0..instance.machines()).map(|it| instance.machine_name(it).into()).collect(),
            ..Self::default()
        }
    }

    /// Hands the transport and the setups to `builder`.
    pub(crate) fn add_delays(&mut self, mut builder: InstanceBuilder) -> InstanceBuilder {
        if let Some(transport) = self.transport.take() {
            builder = builder.transport(decimals(&transport));
        }
        if let Some(setups) = self.setups.take() {
            builder = setups.add_to(builder);
        }
        builder
    }

    pub(crate) fn builder(&mut self, default_name: &str) -> InstanceBuilder {
        let machines = self.machines.len().max(1);
        let builder = Instance::builder(self.name.as_deref().unwrap_or(default_name));
        let mut builder = self.add_delays(builder);
        builder =
            self.jobs.drain(..).map(|it| it.build(machines)).fold(builder, InstanceBuilder::job);
        builder = self.copies.take().into_iter().fold(builder, InstanceBuilder::copies);
        builder = self.shifts.drain(..).fold(builder, InstanceBuilder::shifts);
        builder = self.down.drain(..).fold(builder, InstanceBuilder::down);
        builder.machines(self.machines.drain(..))
    }
}
