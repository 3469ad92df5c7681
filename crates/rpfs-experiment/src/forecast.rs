//! How long runs will take.

use std::fmt;

use crate::own::allowance;
use crate::plan::Task;
use crate::{Shard, Study};

/// Without vector instructions, or with setups, an evaluation takes many times the estimate.
const SLOWEST: f64 = 30.0;

/// What a set of runs will take.
#[derive(Clone, Copy, Debug, Default)]
pub struct Forecast {
    /// How many there are.
    pub runs: usize,
    /// Processor time: the limits in seconds, and an estimate for those in evaluations.
    pub seconds: f64,
    /// The runs whose time cannot be foreseen, such as a proof's. They are not in `seconds`.
    pub open_ended: usize,
    /// `seconds` with room for an estimate to be wrong.
    pub(crate) seconds_at_most: f64,
}

impl fmt::Display for Forecast {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} runs, about {} of processor time", self.runs, duration(self.seconds))?;
        match self.open_ended {
            0 => Ok(()),
            count => write!(f, ", not counting {count} runs whose time cannot be foreseen"),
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

impl Study {
    /// Seconds that the run is expected to take, if its budget says.
    fn seconds(&self, task: Task) -> Option<f64> {
        [self.limits(task).seconds, self.estimate(task)].into_iter().flatten().reduce(f64::min)
    }

    fn seconds_at_most(&self, task: Task) -> Option<f64> {
        let is_own = self.variant(task).is_own();
        let limit = self.limits(task).seconds.map(|it| if is_own { allowance(it) } else { it });
        [limit, self.estimate(task).map(|it| it * SLOWEST)].into_iter().flatten().reduce(f64::min)
    }

    /// The seconds that a budget in evaluations takes on a processor with AVX2, roughly.
    fn estimate(&self, task: Task) -> Option<f64> {
        let per_operation = match self.variant(task).method.as_str() {
            // HiGHS counts nodes, and its first alone can take hours.
            "mip" | "command" | "function" => return None,
            // It scores ahead in vain.
            "sa" => 4e-10,
            _ => 1.5e-10,
        };
        let each = 1e-7 + per_operation * self.instances[task.instance].operations as f64;
        let limits = self.limits(task);
        let evaluations = limits.evaluations.or(limits.stall.map(|stall| stall.saturating_mul(3)));
        evaluations.map(|count| count as f64 * each)
    }

    /// The weight of a run in the division into shards, in microseconds.
    pub(crate) fn cost(&self, task: Task) -> u64 {
        // A proof's time is unknown, but it grows several times over with each job.
        let proof = || 1e-3 * 3_f64.powi(self.instances[task.instance].jobs.min(16) as i32);
        50 + (self.seconds(task).unwrap_or_else(proof).min(1e6) * 1e6) as u64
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
        for task in tasks {
            let seconds = self.seconds(task);
            forecast.seconds_at_most += self.seconds_at_most(task).unwrap_or(0.0);
            forecast.runs += 1;
            forecast.seconds += seconds.unwrap_or(0.0);
            forecast.open_ended += usize::from(seconds.is_none());
        }
        forecast
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tables_3_to_5_take_the_papers_hours() {
        let study = Study::built_in;
        let whole = study("figure4");
        let parts = ["table3", "table4", "table5"].map(|name| study(name).instances);
        assert_eq!(whole.instances, parts.concat());
        // The paper's limits add up to 51,068.8 s, and each is run 4 x 4 x 3 times.
        let seconds = whole.forecast(Shard::WHOLE).seconds;
        assert!((seconds - 48.0 * 51_068.8).abs() < 1.0, "{seconds}");
    }
}
