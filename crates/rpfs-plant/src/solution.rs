//! What a search of a plant has found.

use std::time::Duration;

use rpfs_core::{
    Changes, Decimal, Improvement, Objective, Progress, RunReport, Scope, Status, Stop,
};

use crate::Timetable;

/// The result of a run. Its timetable has passed the checker.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution<'a> {
    /// The best schedule found: that of least overrun, and then of least value.
    pub timetable: Timetable<'a>,
    /// The method's name.
    pub method: &'static str,
    /// What was minimised.
    pub objective: Objective,
    /// What broke its ties.
    pub then: Option<Objective>,
    /// The timetable's value, in the input's unit.
    pub value: Decimal,
    /// The sum of the times by which it misses limits.
    pub overrun: Decimal,
    /// No schedule has a value below this.
    pub bound: Decimal,
    /// Optimal if no schedule has less overrun, and the value equals the bound.
    pub status: Status,
    /// Why the run ended.
    pub stop: Stop,
    /// Schedules scored.
    pub evaluations: u64,
    /// Solving time.
    pub elapsed: Duration,
    /// The seed of the random choices.
    pub seed: u64,
    /// Each improvement, from the first schedule to the best.
    pub trace: Vec<Improvement>,
    /// What differs from the earlier plan, if there was one.
    pub changes: Option<Changes>,
}

impl<'a> Solution<'a> {
    /// The solution of a run, without its trace.
    #[doc(hidden)]
    pub fn new(
        timetable: Timetable<'a>,
        objective: Objective,
        then: Option<Objective>,
        run: RunReport,
    ) -> Self {
        let RunReport { method, bound, status, stop, evaluations, elapsed, seed, .. } = run;
        let (value, overrun, trace) = (timetable.value(objective), timetable.overrun(), Vec::new());
        Self {
            timetable,
            method,
            objective,
            then,
            value,
            overrun,
            bound,
            status,
            stop,
            evaluations,
            elapsed,
            seed,
            trace,
            changes: None,
        }
    }

    /// (value - bound) / value.
    pub fn gap(&self) -> f64 {
        Progress::new(self.value, self.bound).gap()
    }

    #[doc(hidden)]
    pub fn report(&self) -> RunReport {
        let Self { method, bound, status, stop, evaluations, elapsed, seed, .. } = *self;
        let (scope, simd) = (Scope::Schedules, None);
        RunReport { method, bound, status, scope, stop, evaluations, elapsed, seed, simd }
    }
}
