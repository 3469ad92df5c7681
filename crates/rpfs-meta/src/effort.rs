//! How much of a run's budget a piece of work takes.

use std::time::Duration;

use rpfs_core::Run;

/// A run's effort up to some moment, or between two.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    evaluations: u64,
    time: Duration,
}

impl Effort {
    /// All so far.
    pub fn of(run: &Run) -> Self {
        Self { evaluations: run.monitor.evaluations(), time: run.monitor.elapsed() }
    }

    /// What has been spent since this moment.
    pub fn since(self, run: &Run) -> Self {
        Self {
            evaluations: run.monitor.evaluations() - self.evaluations,
            time: run.monitor.elapsed() - self.time,
        }
    }

    /// Its share of the limit that it uses up fastest. A stall limit counts as a limit on evaluations.
    pub fn share(self, run: &Run) -> f64 {
        let budget = run.monitor.budget();
        let counts = [budget.evaluations, budget.stall].into_iter().flatten();
        let counted = counts.map(|limit| self.evaluations as f64 / limit as f64);
        let timed = budget.time.map(|limit| self.time.div_duration_f64(limit));
        counted.chain(timed).fold(0.0, f64::max)
    }
}
