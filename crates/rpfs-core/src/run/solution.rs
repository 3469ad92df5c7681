//! What a run found, what it proved, and why it ended.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use crate::{Decimal, Objective, Order, ParseError, Schedule, Scope, Simd, Simulation, choose};

/// What is known about a solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// Its value equals a true lower bound.
    Optimal,
    /// A better order may exist.
    Feasible,
}

impl Status {
    /// The name in results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stop {
    /// The value met the lower bound and, if ties are broken, so did the second objective.
    Proved,
    /// The time ran out.
    TimeLimit,
    /// The evaluations ran out.
    EvaluationLimit,
    /// Too many evaluations in a row found nothing better.
    Stalled,
    /// The target value was reached.
    Target,
    /// The caller asked for the end, through a [`Control`](crate::Control).
    Interrupted,
    /// The method had nothing left to do.
    Finished,
}

impl Stop {
    const ALL: &[Self] = &[
        Self::Proved,
        Self::TimeLimit,
        Self::EvaluationLimit,
        Self::Stalled,
        Self::Target,
        Self::Interrupted,
        Self::Finished,
    ];

    /// The name in results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Proved => "proved",
            Self::TimeLimit => "time-limit",
            Self::EvaluationLimit => "evaluation-limit",
            Self::Stalled => "stalled",
            Self::Target => "target",
            Self::Interrupted => "interrupted",
            Self::Finished => "finished",
        }
    }
}

impl FromStr for Stop {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        choose(text, "a reason to stop", Self::ALL, Self::name)
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A moment when a run found a better order or schedule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Improvement {
    /// The new best value.
    pub value: Decimal,
    /// Evaluations up to and including that order.
    pub evaluations: u64,
    /// Time since the run began.
    pub elapsed: Duration,
    /// The time by which a plant's schedule misses its limits. As it falls, the value may rise.
    pub overrun: Decimal,
}

impl Improvement {
    /// For the trace of a [solution that is put together](Solution::new).
    #[doc(hidden)]
    pub fn new(value: Decimal, evaluations: u64, elapsed: Duration) -> Self {
        Self { value, evaluations, elapsed, overrun: Decimal::ZERO }
    }

    /// With the effort of an `earlier` run added, unless that has reached this value already.
    #[doc(hidden)]
    pub fn after(self, earlier: Self) -> Option<Self> {
        let (evaluations, elapsed) =
            (earlier.evaluations + self.evaluations, earlier.elapsed + self.elapsed);
        (self.value < earlier.value).then_some(Self { evaluations, elapsed, ..self })
    }
}

/// The result of a run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The method's name.
    pub method: &'static str,
    /// What was minimised.
    pub objective: Objective,
    /// What broke its ties. The value, the bound and the status say nothing of this one.
    pub then: Option<Objective>,
    /// The best order found; for `sa` with `result=last`, the last.
    pub order: Order,
    /// That order's value by the placing rule, in the input's unit.
    pub value: Decimal,
    /// No schedule within the [`scope`](Self::scope) has a value below this.
    pub bound: Decimal,
    /// The schedules that the bound and the status speak of.
    pub scope: Scope,
    /// Why the run ended.
    pub stop: Stop,
    /// Orders and partial orders scored; for `mip`, the nodes of HiGHS.
    pub evaluations: u64,
    /// Solving time.
    pub elapsed: Duration,
    /// The seed of the random choices.
    pub seed: u64,
    /// The instruction set of the evaluator.
    pub simd: Simd,
    /// Each improvement, from the first order to the best.
    pub trace: Vec<Improvement>,
    /// Under chance: how the order fares in futures that the search has not seen. The value and the
    /// bound are then those without chance, and the trace has means over the search's own futures.
    pub simulation: Option<Simulation>,
    /// At growing intervals: the evaluations, and the mean value of the orders that the method
    /// then held. Those are a generation of `ga`, or the current order of `sa` or `ts`.
    pub means: Vec<(u64, f64)>,
}

impl Solution {
    /// A solution that was found elsewhere, or stored. It has the bound 0 and has taken no effort,
    /// until its fields say more.
    #[doc(hidden)]
    pub fn new(method: &'static str, schedule: &Schedule, objective: Objective) -> Self {
        Self {
            method,
            objective,
            then: None,
            order: schedule.order().clone(),
            value: schedule.value(objective),
            bound: Decimal::ZERO,
            scope: Scope::Orders,
            stop: Stop::Finished,
            evaluations: 0,
            elapsed: Duration::ZERO,
            seed: 1,
            simd: Simd::Scalar,
            trace: Vec::new(),
            simulation: None,
            means: Vec::new(),
        }
    }

    /// Optimal exactly when the value equals the bound, and nothing was left to chance.
    pub fn status(&self) -> Status {
        if self.value == self.bound && self.simulation.is_none() {
            Status::Optimal
        } else {
            Status::Feasible
        }
    }

    /// (value - bound) / value: 0 when optimal, and at most 1.
    pub fn gap(&self) -> f64 {
        relative_gap(self.value, self.bound)
    }
}

pub(crate) fn relative_gap(value: Decimal, bound: Decimal) -> f64 {
    if value <= bound { 0.0 } else { 1.0 - bound.to_f64() / value.to_f64() }
}
