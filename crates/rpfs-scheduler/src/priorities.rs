//! The keys that dispatching goes by.

use rpfs_core::{Criterion, Measure, Time};
use rpfs_plant::plant::HORIZON;

use crate::model::Model;

/// A dispatching rule. A step's key is its job's date, plus the multiples that are named here.
#[derive(Clone, Debug)]
pub(crate) struct Priorities {
    /// By job.
    pub(crate) dates: Vec<f64>,
    /// Of the job's remaining work. 1 gives its slack, and less than 0 favours a job that is nearly done.
    pub(crate) lead: f64,
    /// Of the step's own time, of the time at which it is ready, and of the setup that it needs.
    pub(crate) brevity: f64,
    pub(crate) arrival: f64,
    pub(crate) setup: f64,
    /// Whether steps with a time limit come first, and the steps before them wait for room.
    pub(crate) minds_limits: bool,
    /// The share of a `within` that the queue may take.
    pub(crate) queue_share: f64,
    /// The share of its time that an oven waits to fill a run.
    pub(crate) patience: f64,
    /// For how many mean times a machine is kept free before a fixed start.
    pub(crate) foresight: f64,
}

/// What the keys are worked out from, and the key of each step that has been queued.
pub(crate) struct Keys<'a> {
    model: &'a Model<'a>,
    /// By step: its least time, and with that its wait and those of the later steps of its job.
    times: Vec<(f64, f64)>,
    /// By step: whether it is urgent, and its key.
    keys: Vec<(bool, f64)>,
    /// A job's mean remaining work.
    pub(crate) mean_work: f64,
}

impl<'a> Keys<'a> {
    pub(crate) fn new(model: &'a Model<'a>) -> Self {
        let (mut times, mut total) = (vec![(0.0, 0.0); model.steps.len()], 0.0);
        for job in &model.plant.jobs {
            let mut remaining = 0.0;
            for index in job.open().rev() {
                let time = model.least_time(index) as f64;
                remaining += time + model.steps[index].wait as f64;
                times[index] = (time, remaining);
            }
            total += remaining;
        }
        let mean_work = (total / model.plant.jobs.len() as f64).max(model.mean_time);
        Self { model, times, keys: vec![(false, 0.0); model.steps.len()], mean_work }
    }

    /// The plain rule: by due date, whatever can start.
    pub(crate) fn by_due_date(&self) -> Priorities {
        let dates =
            self.model.plant.jobs.iter().map(|job| job.due.unwrap_or(HORIZON) as f64).collect();
        let [lead, brevity, arrival, setup, queue_share, patience, foresight] = [0.0; 7];
        Priorities {
            dates,
            lead,
            brevity,
            arrival,
            setup,
            minds_limits: false,
            queue_share,
            patience,
            foresight,
        }
    }

    /// A rule that suits an objective and the limits. With `urgency`, a job's weight moves its date.
    pub(crate) fn for_objective(&self, criterion: &Criterion, urgency: f64) -> Priorities {
        let (model, jobs) = (self.model, &self.model.plant.jobs);
        let last = criterion.due.iter().copied().filter(|&it| it < HORIZON).max().unwrap_or(0);
        let date = |(index, job): (usize, &rpfs_plant::plant::Job)| {
            let fixed = job.open().map(|it| model.steps[it].fixed as f64 + self.times[it].1);
            let due = criterion.due[index].min(job.deadline.unwrap_or(HORIZON)) as f64;
            let weight = match &criterion.measure {
                Measure::Sum(weights) => libm::log(weights[index].max(1) as f64),
                _ => 0.0,
            };
            fixed.fold(due, f64::min).min(last as f64 + 4.0 * self.mean_work)
                - urgency * self.mean_work * weight
        };
        let mut dates: Vec<_> = jobs.iter().enumerate().map(date).collect();
        // A part is due when its assembly has to start.
        for &job in model.plant.job_order.iter().rev().filter(|&&it| !jobs[it].open().is_empty()) {
            let starts = dates[job] - self.times[jobs[job].first_open].1;
            jobs[job].after.iter().for_each(|&it| dates[it] = dates[it].min(starts));
        }
        let lead = if criterion.measure == Measure::Largest { 1.0 } else { 0.0 };
        Priorities {
            dates,
            lead,
            setup: 4.0,
            minds_limits: true,
            queue_share: 0.6,
            patience: 0.25,
            foresight: 1.0,
            ..self.by_due_date()
        }
    }

    /// Works out the key of a step whose job has `arrived`, and which is `ready` by all else too.
    #[inline]
    pub(crate) fn set(
        &mut self,
        rule: &Priorities,
        index: usize,
        arrived: Time,
        ready: Time,
    ) -> u32 {
        let (step, (time, remaining)) = (&self.model.steps[index], self.times[index]);
        self.keys[index] = if step.has_a_limit() && rule.minds_limits {
            (true, step.fixed.min(arrived + step.slack) as f64)
        } else {
            let date = rule.dates[step.job as usize];
            (
                false,
                date - rule.lead * remaining + rule.brevity * time + rule.arrival * ready as f64,
            )
        };
        self.with_setup(rule, index, 0)
    }

    /// The key of a step that needs this setup, as a whole number in the same order.
    #[inline]
    pub(crate) fn with_setup(&self, rule: &Priorities, index: usize, setup: Time) -> u32 {
        let (is_urgent, key) = self.keys[index];
        let bits = ((key + rule.setup * setup as f64) as f32).to_bits();
        let ordered = if bits >> 31 == 1 { !bits } else { bits | 1 << 31 };
        u32::from(!is_urgent) << 31 | ordered >> 1
    }

    pub(crate) fn foresight(&self, rule: &Priorities) -> Time {
        (rule.foresight * self.model.mean_time) as Time
    }
}
