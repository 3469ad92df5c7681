//! From a plant back to a statement that gives the same plant.

use rpfs_core::InstanceError;

use crate::plant::{Data, Plant, Step};
use crate::statement::{self, Named, Number, Setup, Statement};

impl Plant {
    /// All of it, to be edited and [restated](Self::restated).
    #[doc(hidden)]
    pub fn statement(&self) -> Statement<statement::Job> {
        let Statement { now, shifts, down, machines, operators, .. } = self.stated.clone();
        let (setups, jobs) = (self.stated_setups().collect(), self.stated_jobs().collect());
        Statement { now, shifts, down, setups, operators, ..Statement::new(machines, jobs) }
    }

    /// The plant of an edited statement, with this one's name, calendar and details.
    #[doc(hidden)]
    pub fn restated(&self, stated: Statement<statement::Job>) -> Result<Self, InstanceError> {
        let plant = Self::new(stated, (self.name(), self.calendar()), Ok::<_, InstanceError>)?;
        Ok(plant.with_details(self.details.clone()))
    }
}

impl Data {
    /// The setups of all stations.
    pub fn stated_setups(&self) -> impl Iterator<Item = Setup> {
        self.stations.iter().flat_map(move |station| {
            station.setups.iter().zip(&self.families).flat_map(move |(row, from)| {
                row.iter().map(move |&(to, time)| Setup {
                    station: station.name.clone(),
                    from: from.clone(),
                    to: self.families[to as usize].clone(),
                    time: Number(time),
                })
            })
        })
    }

    /// The jobs, without the keys that have their default.
    pub fn stated_jobs(&self) -> impl Iterator<Item = statement::Job> {
        self.jobs.iter().map(|job| statement::Job {
            name: Some(job.name.clone()),
            due: job.due.map(Number),
            release: unless(0, job.release),
            weight: unless(1000, job.weight),
            size: unless(1000, job.size),
            deadline: job.deadline.map(Number),
            after: job.after.iter().map(|&it| self.jobs[it].name.clone()).collect(),
            route: self.steps[job.steps.clone()].iter().map(|it| self.stated_step(it)).collect(),
        })
    }

    fn stated_step(&self, step: &Step) -> statement::Step {
        let on = step
            .alternatives
            .iter()
            .map(|it| Some((self.machines[it.machine()?].name.clone(), Number(it.time))));
        let on = on.collect::<Option<_>>().map(Named);
        statement::Step {
            name: step.name.clone(),
            time: on.is_none().then(|| Number(step.alternatives[0].time)),
            on,
            family: step.family.map(|it| self.families[it as usize].clone()),
            skill: step.skill.map(|it| self.skills[it as usize].name.clone()),
            size: unless(self.jobs[step.job].size, step.size),
            wait: unless(0, step.wait),
            within: step.within.map(Number),
            fixed: step.fixed.map(Number),
            pause: (!step.may_pause).then_some(false),
            actual: step.actual.as_ref().map(|it| it.stated.clone()),
        }
    }
}

fn unless(default: i64, number: i64) -> Option<Number> {
    (number != default).then_some(Number(number))
}
