//! The runs of a study, their seeds, and their division into shards.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fmt;
use std::str::FromStr;

use rpfs_core::{ParseError, derive_seed};

use crate::Study;
use crate::study::Limits;

pub(crate) const MOST_RUNS: u128 = 10_000_000;

/// One run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Task {
    pub(crate) instance: usize,
    /// `None` is the reference.
    pub(crate) method: Option<usize>,
    /// From 1.
    pub(crate) replication: u32,
    /// The evaluations per job, if this run is part of the sweep.
    pub(crate) sweep: Option<u64>,
}

/// At most the number of runs, without listing them.
pub(crate) fn count_runs(study: &Study) -> u128 {
    let compared = study.methods.len() as u128
        * u128::from(study.replications)
        * (1 + study.sweep.len() as u128);
    study.instances.len() as u128 * (compared + u128::from(study.reference.is_some()))
}

impl Study {
    /// Every run, in the order of the rows of `runs.csv`.
    pub(crate) fn tasks(&self) -> Vec<Task> {
        let mut tasks = Vec::new();
        for instance in 0..self.instances.len() {
            if self.reference.is_some() {
                tasks.push(Task { instance, method: None, replication: 1, sweep: None });
            }
            let further = self
                .sweep
                .iter()
                .copied()
                .filter(|&per_job| !self.is_main_budget(instance, per_job));
            for sweep in [None].into_iter().chain(further.map(Some)) {
                for method in (0..self.methods.len()).map(Some) {
                    tasks.extend((1..=self.replications).map(|replication| Task {
                        instance,
                        method,
                        replication,
                        sweep,
                    }));
                }
            }
        }
        tasks
    }

    /// Whether a step of the sweep is the study's own budget, and so needs no runs of its own.
    pub(crate) fn is_main_budget(&self, instance: usize, per_job: u64) -> bool {
        self.instances[instance].budget == self.sweep_limits(instance, per_job)
    }

    fn sweep_limits(&self, instance: usize, per_job: u64) -> Limits {
        Limits {
            evaluations: Some(per_job.saturating_mul(self.instances[instance].jobs)),
            ..Limits::default()
        }
    }

    pub(crate) fn limits(&self, task: Task) -> Limits {
        match (task.method, task.sweep) {
            (None, _) => self.instances[task.instance].reference_budget,
            (_, None) => self.instances[task.instance].budget,
            (_, Some(per_job)) => self.sweep_limits(task.instance, per_job),
        }
    }

    pub(crate) fn label(&self, task: Task) -> &str {
        task.method
            .map_or(self.reference.as_deref().unwrap_or(""), |method| &self.methods[method].label)
    }

    /// From the run's identity alone. The budgets of a sweep share it.
    pub(crate) fn seed_of(&self, task: Task) -> u64 {
        let instance = &self.instances[task.instance].name;
        derive_seed(self.seed, &format!("{instance}/{}/{}", self.label(task), task.replication))
    }

    /// Seconds that the run is expected to take, if its budget says.
    fn seconds(&self, task: Task) -> Option<f64> {
        let limits = self.limits(task);
        let method = task.method.map_or(self.label(task), |method| &self.methods[method].method);
        // Rough costs on a processor with AVX2. SA scores ahead in vain, and mip counts nodes.
        let per_operation = match method {
            "mip" => 2e-5,
            "sa" => 4e-10,
            _ => 1.5e-10,
        };
        let each = 1e-7 + per_operation * self.instances[task.instance].operations as f64;
        let evaluations = limits.evaluations.or(limits.stall.map(|stall| stall.saturating_mul(3)));
        [limits.seconds, evaluations.map(|count| count as f64 * each)]
            .into_iter()
            .flatten()
            .reduce(f64::min)
    }

    /// The weight of a run in the division into shards, in microseconds.
    pub(crate) fn cost(&self, task: Task) -> u64 {
        // A proof's time is unknown, but it grows several times over with each job.
        let proof = || 1e-3 * 3_f64.powi(self.instances[task.instance].jobs.min(16) as i32);
        50 + (self.seconds(task).unwrap_or_else(proof).min(1e6) * 1e6) as u64
    }

    /// By task: its shard, from 0. The dearest run goes to the shard with least so far.
    pub(crate) fn divide(&self, tasks: &[Task], shards: usize) -> Vec<usize> {
        let mut dearest_first: Vec<_> =
            tasks.iter().map(|&task| Reverse(self.cost(task))).zip(0..).collect();
        dearest_first.sort_unstable();
        let mut loads: BinaryHeap<_> =
            (0..shards.min(tasks.len())).map(|shard| Reverse((0, shard))).collect();
        let mut shard_of = vec![0; tasks.len()];
        for (Reverse(cost), index) in dearest_first {
            if let Some(Reverse((load, shard))) = loads.peek_mut().as_deref_mut() {
                *load += cost;
                shard_of[index] = *shard;
            }
        }
        shard_of
    }

    /// The size of the study, or of one shard of it.
    pub fn forecast(&self, shard: Shard) -> Forecast {
        let tasks = self.tasks();
        let own = self
            .divide(&tasks, shard.count)
            .into_iter()
            .zip(tasks)
            .filter(|it| it.0 == shard.index);
        self.forecast_of(own.map(|it| it.1))
    }

    pub(crate) fn forecast_of(&self, tasks: impl Iterator<Item = Task>) -> Forecast {
        let mut forecast = Forecast::default();
        for seconds in tasks.map(|task| self.seconds(task)) {
            forecast.runs += 1;
            forecast.seconds += seconds.unwrap_or(0.0);
            forecast.open_ended += usize::from(seconds.is_none());
        }
        forecast
    }
}

/// What a set of runs will take.
#[derive(Clone, Copy, Debug, Default)]
pub struct Forecast {
    /// How many there are.
    pub runs: usize,
    /// Processor time: the limits in seconds, and an estimate for those in evaluations.
    pub seconds: f64,
    /// The runs that go on until a proof, and are not in `seconds`.
    pub open_ended: usize,
}

impl fmt::Display for Forecast {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} runs, about {} of processor time", self.runs, duration(self.seconds))?;
        match self.open_ended {
            0 => Ok(()),
            count => write!(f, ", not counting {count} runs that go on until they have a proof"),
        }
    }
}

fn duration(seconds: f64) -> String {
    match seconds {
        ..120.0 => format!("{seconds:.1} seconds"),
        ..7200.0 => format!("{:.1} minutes", seconds / 60.0),
        _ => format!("{:.1} hours", seconds / 3600.0),
    }
}

/// One of several shares of a study, written `I/N` with I from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    /// From 0.
    pub(crate) index: usize,
    pub(crate) count: usize,
}

impl Shard {
    /// The whole study.
    pub const WHOLE: Self = Self { index: 0, count: 1 };
}

impl FromStr for Shard {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        match text.split_once('/').map(|(number, count)| (number.parse::<usize>(), count.parse())) {
            Some((Ok(number), Ok(count))) if (1..=count).contains(&number) => {
                Ok(Self { index: number - 1, count })
            }
            _ => Err(rpfs_core::parse_error(
                text,
                "is not a shard; write I/N with I from 1 to N, as in 2/8",
            )),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Prepared;

    fn study(name: &str) -> Study {
        Prepared::load(name.as_ref(), 1.0).unwrap().study
    }

    #[test]
    fn tables_3_to_5_take_the_papers_hours() {
        // The paper's limits add up to 51,068.8 s, and each is run 4 x 4 x 3 times.
        let seconds: f64 = ["table3", "table4", "table5"]
            .map(|it| study(it).forecast(Shard::WHOLE).seconds)
            .iter()
            .sum();
        assert!((seconds - 48.0 * 51_068.8).abs() < 1.0, "{seconds}");
    }

    #[test]
    fn shards_cover_the_study_at_about_equal_cost() {
        let study = study("table5");
        let shards: Vec<_> =
            (0..7).map(|index| study.forecast(Shard { index, count: 7 })).collect();
        assert_eq!(shards.iter().map(|it| it.runs).sum::<usize>(), 5 * 4 * 4 * 3);
        let mean = study.forecast(Shard::WHOLE).seconds / 7.0;
        assert!(shards.iter().all(|it| (it.seconds / mean - 1.0).abs() < 0.03), "{shards:?}");
    }
}
