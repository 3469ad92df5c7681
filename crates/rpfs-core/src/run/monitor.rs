//! What any run keeps, whatever it searches: the budget, the clock, the count of evaluations, the
//! reason to stop and the trace. All threads of the run share it.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::{Budget, Control, Decimal, Improvement, Order, Progress, Stop, lock};

/// Keeps a run within its budget, and tells the caller how it goes.
pub struct Monitor {
    budget: Budget,
    control: Control,
    started: Instant,
    /// How long the run needs to end. It stops that much before its time limit.
    pub(super) wind_down: Duration,
    evaluations: AtomicU64,
    version: AtomicU64,
    stop: Mutex<Option<Stop>>,
    trace: Mutex<Vec<Improvement>>,
}

impl Monitor {
    /// Starts the clock.
    pub fn new(budget: Budget, control: Control) -> Self {
        let (wind_down, evaluations, version, stop, trace) = Default::default();
        let started = Instant::now();
        Self { budget, control, started, wind_down, evaluations, version, stop, trace }
    }

    /// Lets a run that has stopped go on under a larger budget, which counts from the same start.
    #[must_use]
    pub fn extended(self, budget: Budget) -> Self {
        Self { budget, stop: Mutex::default(), ..self }
    }

    /// Stops this much before the time limit, for the work that ends a run.
    #[must_use]
    pub fn winding_down(self, wind_down: Duration) -> Self {
        Self { wind_down, ..self }
    }

    /// The limits [to plan by](Budget::to_plan_by).
    pub fn budget(&self) -> Budget {
        self.budget.to_plan_by()
    }

    /// The time limit, even of a counted run, for a solver that keeps its own clock.
    pub fn time_limit(&self) -> Option<Duration> {
        self.budget.time
    }

    /// The time since the run began.
    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// Whether work of this length would end before the time limit.
    pub fn has_time_for(&self, work: Duration) -> bool {
        self.budget.time.is_none_or(|limit| self.elapsed() + work < limit)
    }

    /// The evaluations that the threads have reported so far.
    pub fn evaluations(&self) -> u64 {
        self.evaluations.load(Relaxed)
    }

    /// Adds evaluations, and returns the total.
    pub fn count(&self, evaluations: u64) -> u64 {
        self.evaluations.fetch_add(evaluations, Relaxed) + evaluations
    }

    /// Changes with the value, the bound and the reason to stop, so that a thread can see without a
    /// lock that there is no news.
    #[inline]
    pub fn version(&self) -> u64 {
        self.version.load(Relaxed)
    }

    /// Why the run has ended, if it has.
    pub fn stop(&self) -> Option<Stop> {
        *lock(&self.stop)
    }

    /// Fails if the run has ended, or must end now by the clock or the caller's wish.
    pub fn check(&self) -> Result<(), Stop> {
        self.stop().map_or_else(|| self.check_clock(), Err)
    }

    pub(super) fn check_clock(&self) -> Result<(), Stop> {
        if self.control.is_interrupted() {
            Err(self.end(Stop::Interrupted))
        } else if !self.has_time_for(self.wind_down) {
            Err(self.end(Stop::TimeLimit))
        } else {
            Ok(())
        }
    }

    /// Ends the run for every thread. The first reason given holds, and is returned.
    pub fn end(&self, stop: Stop) -> Stop {
        let stop = *lock(&self.stop).get_or_insert(stop);
        self.version.fetch_add(1, Relaxed);
        stop
    }

    /// Takes a new value or bound. A proof ends the run, and so does a value that meets the target.
    pub fn publish(&self, progress: Progress, is_proved: bool) {
        if is_proved {
            *lock(&self.stop) = Some(Stop::Proved);
        } else if self.budget.target.is_some_and(|target| progress.value <= target) {
            lock(&self.stop).get_or_insert(Stop::Target);
        }
        self.report(progress);
    }

    /// Takes a new value or bound that cannot end the run.
    pub fn report(&self, progress: Progress) {
        self.control.report(progress);
        self.version.fetch_add(1, Relaxed);
    }

    /// Adds an overrun and a value to the trace and tells the caller, if they are better than the last.
    pub fn record(
        &self,
        (overrun, value): (Decimal, Decimal),
        evaluations: u64,
        order: impl FnOnce() -> Option<Order>,
    ) {
        let mut trace = lock(&self.trace);
        if trace.last().is_none_or(|last| (overrun, value) < (last.overrun, last.value)) {
            let found = Improvement { value, evaluations, elapsed: self.elapsed(), overrun };
            trace.push(found);
            self.control.announce(&found, order);
        }
    }

    /// Each improvement, from the first to the best.
    pub fn into_trace(self) -> Vec<Improvement> {
        std::mem::take(&mut lock(&self.trace))
    }
}
