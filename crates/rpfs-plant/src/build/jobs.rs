//! Jobs, their steps, and what the floor reports of them.

use std::sync::Arc;

use rpfs_core::{InstanceError, Time, invalid, within};

use super::{Builder, MOST_STEPS, Result, fault_in, non_negative};
use crate::plant::{Actual, Alternative, Job, Source, Step, in_units};
use crate::statement;

impl Builder {
    pub(super) fn job(&mut self, stated: statement::Job) -> Result<(), InstanceError> {
        let name = stated.name.unwrap_or_else(|| format!("J{}", self.plant.jobs.len() + 1).into());
        let (fault, first) = (fault_in("job", &name), self.plant.steps.len());
        within("steps", (first + stated.route.len()) as u128, MOST_STEPS)?;
        self.jobs.add(&name).map_err(&fault)?;
        let Some(head) = stated.route.first() else {
            return Err(fault("its route has no step".into()));
        };
        let size = non_negative("size", stated.size, 1000).map_err(&fault)?;
        let begun = stated.route.iter().rposition(|it| it.actual.is_some()).map_or(0, |it| it + 1);
        if head.within.is_some() && begun == 0 {
            let cause = "\"within\" counts from the step before, and has no effect on the first";
            self.plant.warnings.push(format!("job {:?}, step 1: {cause}", &*name));
        }
        for (step, number) in stated.route.into_iter().zip(1..) {
            let step = self.step(step, size, number, begun);
            let step =
                step.map_err(|it| invalid(format!("job {:?}, step {number}", &*name), it))?;
            self.plant.steps.push(step);
        }
        let job = Job {
            name: name.clone(),
            due: stated.due.map(|it| self.time(it)),
            release: self.length("release", stated.release).map_err(&fault)?,
            weight: non_negative("weight", stated.weight, 1000).map_err(&fault)?,
            size,
            deadline: stated.deadline.map(|it| self.time(it)),
            after: Vec::new(),
            steps: first..self.plant.steps.len(),
            first_open: first + begun,
        };
        self.plant.jobs.push(job);
        self.after.push(stated.after);
        Ok(())
    }

    /// `begun` is the number of the job's last step with a report, or 0.
    fn step(
        &mut self,
        stated: statement::Step,
        size: i64,
        number: usize,
        begun: usize,
    ) -> Result<Step> {
        let alternatives = self.alternatives(&stated)?;
        // Who did a step that has begun may have left since.
        let skill = stated.skill.filter(|_| number > begun).map(|skill| {
            self.skills.find(&skill).map_err(|cause| format!("no operator can do it: {cause}"))
        });
        let actual = stated.actual.map(|it| self.actual(it, &alternatives, number < begun));
        let within = stated.within.map(|it| self.length("within", Some(it))).transpose()?;
        Ok(Step {
            job: self.plant.jobs.len(),
            name: stated.name,
            alternatives,
            family: stated.family.map(|it| self.families.find_or_add(&it) as u32),
            skill: skill.transpose()?.map(|it| it as u32),
            size: non_negative("size", stated.size, size)?,
            wait: self.length("wait", stated.wait)?,
            within: within.filter(|_| number > 1),
            fixed: stated.fixed.map(|it| self.time(it)),
            may_pause: stated.pause.unwrap_or(true),
            suits_all_shifts: true,
            actual: actual.transpose().map_err(|cause| format!("actual: {cause}"))?.map(Box::new),
        })
    }

    fn alternatives(&mut self, stated: &statement::Step) -> Result<Arc<[Alternative]>> {
        let mut all = Vec::new();
        match (&stated.on, stated.time) {
            (Some(on), None) if !on.0.is_empty() => {
                for (name, time) in &on.0 {
                    let advice = "name each of its machines that can do the step";
                    let machine =
                        Some(self.machines.find_rather_than(&self.stations, name, advice)? as u16);
                    all.push(Alternative { machine, time: self.length("its time", Some(*time))? });
                }
            }
            (None, Some(time)) => {
                all.push(Alternative { machine: None, time: self.length("time", Some(time))? })
            }
            (Some(_), Some(_)) => return Err("it has both \"on\" and \"time\"; give one".into()),
            _ => {
                let advice = "name some in \"on\", or give \"time\" for work outside";
                return Err(format!("no machine can do it; {advice}"));
            }
        }
        all.sort_by_key(|it| it.machine);
        if let Some(twice) =
            all.windows(2).find_map(|it| it[0].machine().filter(|_| it[0].machine == it[1].machine))
        {
            return Err(format!("\"on\" names {:?} twice", &*self.machines.all[twice]));
        }
        Ok(self.alternatives.get(&*all).cloned().unwrap_or_else(|| {
            let shared: Arc<[_]> = all.into();
            self.alternatives.insert(Arc::clone(&shared));
            shared
        }))
    }

    /// A step that `is_followed` by a later report is over, whatever its own says.
    fn actual(
        &mut self,
        stated: statement::Actual,
        alternatives: &[Alternative],
        is_followed: bool,
    ) -> Result<Actual> {
        let mut machine = stated.machine.as_ref().map(|it| self.machines.find(it)).transpose()?;
        let operator = stated.operator.as_ref().map(|it| self.operators.find(it)).transpose()?;
        let ([start, end], now) =
            ([stated.start, stated.end].map(|it| it.map(|it| self.time(it))), self.plant.now);
        if let Some(time) = start.max(end).filter(|&it| it > now) {
            return Err(format!("{} is after now, which is {}", in_units(time), in_units(now)));
        }
        let end = match (end, stated.left) {
            (Some(end), _) if start.is_some_and(|start| end < start) => {
                return Err("it ends before it starts".into());
            }
            (Some(end), None | Some(statement::Number(0))) => end,
            (None, Some(_)) if is_followed => now,
            (None, Some(left)) => {
                machine = match alternatives {
                    _ if machine.is_some() => machine,
                    [only] => only.machine(),
                    _ => return Err("a step that is running needs its \"machine\"".into()),
                };
                let left = self.length("left", Some(left))?;
                self.end_of(machine, operator, left)?
            }
            _ => {
                return Err(
                    "give either \"end\" if the step is finished, or \"left\" if it is running"
                        .into(),
                );
            }
        };
        Ok(Actual { machine, operator, start, end, source: Source::Instance, stated })
    }

    /// If the operator's hours never meet the machine's, the machine's alone count.
    fn end_of(&self, machine: Option<usize>, operator: Option<usize>, left: Time) -> Result<Time> {
        let end =
            |operator| self.plant.hours(machine, operator).end_of_running(self.plant.now, left);
        end(operator)
            .or_else(|| end(None))
            .ok_or("what is left is spread over too many open intervals".into())
    }

    /// Finds the jobs that each must follow, once all are there.
    pub(super) fn order_jobs(&mut self) -> Result<(), InstanceError> {
        for (job, names) in self.plant.jobs.iter_mut().zip(&self.after) {
            let after = names.iter().map(|it| self.jobs.find(it)).collect::<Result<_>>();
            job.after =
                after.map_err(|cause| fault_in("job", &job.name)(format!("after: {cause}")))?;
        }
        self.plant.job_order = job_order(&self.plant.jobs)?;
        Ok(())
    }
}

/// Each job after all that it must follow.
fn job_order(jobs: &[Job]) -> Result<Vec<usize>, InstanceError> {
    let mut followers = vec![Vec::new(); jobs.len()];
    (0..)
        .zip(jobs)
        .for_each(|(index, job)| job.after.iter().for_each(|&it| followers[it].push(index)));
    let mut waiting: Vec<_> = jobs.iter().map(|job| job.after.len()).collect();
    let mut order: Vec<_> = (0..jobs.len()).filter(|&job| waiting[job] == 0).collect();
    for at in 0..jobs.len() {
        let Some(&job) = order.get(at) else {
            // Each job that is left waits for another such, so following them leads into the circle.
            let before = |&job: &usize| jobs[job].after.iter().copied().find(|&it| waiting[it] > 0);
            let walk = |from| std::iter::successors(from, before);
            let first = walk(waiting.iter().position(|&it| it > 0)).nth(jobs.len()).unwrap_or(0);
            let others = walk(before(&first)).take_while(|&it| it != first).take(10);
            let names: Vec<_> =
                others.chain([first]).map(|it| format!("{:?}", &*jobs[it].name)).collect();
            let cause = format!("\"after\" leads in a circle, through {}", names.join(", "));
            return Err(fault_in("job", &jobs[first].name)(cause));
        };
        for &follower in &followers[job] {
            waiting[follower] -= 1;
            order.extend((waiting[follower] == 0).then_some(follower));
        }
    }
    Ok(order)
}
