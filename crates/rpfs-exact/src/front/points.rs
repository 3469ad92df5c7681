//! The points so far, and the scoring that adds to them.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rpfs_core::{Batch, Cost, Evaluator, JobId, Monitor, Stop, lock};

/// A cost in each objective.
pub(super) type Costs = [Cost; 2];

/// What all threads share.
pub(super) struct Found {
    pub(super) monitor: Monitor,
    /// With their open orders. The first cost rises, and the second falls.
    pub(super) points: Mutex<Vec<(Costs, Vec<JobId>)>>,
    /// The evaluations up to the latest point.
    improved_at: AtomicU64,
}

impl Found {
    pub(super) fn new(monitor: Monitor) -> Self {
        Self { monitor, points: Mutex::default(), improved_at: AtomicU64::new(0) }
    }
}

/// One thread's evaluators. An evaluation is one order in both objectives.
pub(super) struct Scorer<'a> {
    pub(super) found: &'a Found,
    evaluators: [Evaluator<'a>; 2],
    /// The points as this thread last saw them.
    known: Vec<Costs>,
    evaluations: u64,
    costs: [Vec<Cost>; 2],
}

impl<'a> Scorer<'a> {
    pub(super) fn new(found: &'a Found, evaluators: &[Evaluator<'a>; 2]) -> Self {
        let evaluators = evaluators.each_ref().map(Evaluator::fork);
        Self { found, evaluators, known: Vec::new(), evaluations: 0, costs: Default::default() }
    }

    /// Those of this thread.
    pub(super) fn evaluations(&self) -> u64 {
        self.evaluations
    }

    pub(super) fn is_paper_shop(&self) -> bool {
        self.evaluators[0].is_paper_shop()
    }

    /// Fails if the run has ended, or cannot afford so many evaluations.
    pub(super) fn pay(&mut self, count: usize) -> Result<(), Stop> {
        let (monitor, budget) = (&self.found.monitor, self.found.monitor.budget());
        monitor.check()?;
        let total = monitor.evaluations() + count as u64;
        let in_vain = total.saturating_sub(self.found.improved_at.load(Relaxed));
        if budget.evaluations.is_some_and(|limit| total > limit) {
            return Err(Stop::EvaluationLimit);
        } else if budget.stall.is_some_and(|limit| in_vain > limit) {
            return Err(Stop::Stalled);
        }
        monitor.count(count as u64);
        self.evaluations += count as u64;
        Ok(())
    }

    /// Scores the `count` orders of a batch or, if they have `free` positions, bounds them.
    pub(super) fn score(&mut self, batch: Batch, count: usize, free: Range<usize>) {
        for (evaluator, costs) in self.evaluators.iter_mut().zip(&mut self.costs) {
            costs.resize(count, 0);
            match free.is_empty() {
                true => evaluator.score(batch, costs),
                false => evaluator.bound(batch, free.clone().into(), costs),
            }
        }
    }

    /// Of one order of the latest batch.
    pub(super) fn costs(&self, index: usize) -> Costs {
        [self.costs[0][index], self.costs[1][index]]
    }

    /// Whether a known point is as good in both.
    pub(super) fn is_matched(&self, costs: Costs) -> bool {
        let no_later = &self.known[..self.known.partition_point(|it| it[0] <= costs[0])];
        no_later.last().is_some_and(|it| it[1] <= costs[1])
    }

    /// Makes a whole order a point, unless another is as good in both.
    pub(super) fn offer(&mut self, costs: Costs, order: impl FnOnce() -> Vec<JobId>) {
        if self.is_matched(costs) {
            return;
        }
        let mut points = lock(&self.found.points);
        let is_as_good = |a: Costs, b: Costs| a[0] <= b[0] && a[1] <= b[1];
        if !points.iter().any(|it| is_as_good(it.0, costs)) {
            points.retain(|it| !is_as_good(costs, it.0));
            let place = points.partition_point(|it| it.0 < costs);
            points.insert(place, (costs, order()));
            self.found.improved_at.store(self.found.monitor.evaluations(), Relaxed);
        }
        drop(points);
        self.catch_up();
    }

    /// Offers an order whose evaluation is paid for.
    pub(super) fn keep(&mut self, order: &[JobId]) {
        self.score(Batch::single(order), 1, 0..0);
        self.offer(self.costs(0), || order.to_vec());
        self.found.improved_at.store(self.found.monitor.evaluations(), Relaxed);
    }

    /// Learns of the other threads' points.
    pub(super) fn catch_up(&mut self) {
        self.known.clear();
        self.known.extend(lock(&self.found.points).iter().map(|it| it.0));
    }
}
