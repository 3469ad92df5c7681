//! What a run with two objectives found.

use std::time::Duration;

use crate::{Decimal, Monitor, Objective, Order, Status, Stop};

/// Orders of which none is as good as another in both objectives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Front {
    /// The two objectives.
    pub objectives: [Objective; 2],
    /// The first value rises, and the second falls. There is at least one.
    pub points: Vec<FrontPoint>,
    /// Why the run ended.
    pub stop: Stop,
    /// Orders and partial orders scored, each in both objectives.
    pub evaluations: u64,
    /// Solving time.
    pub elapsed: Duration,
    /// The seed of the random choices.
    pub seed: u64,
}

/// One order of a [`Front`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FrontPoint {
    /// In each objective, by the placing rule and in the input's unit.
    pub values: [Decimal; 2],
    /// The order.
    pub order: Order,
}

impl Front {
    #[doc(hidden)]
    pub fn new(
        objectives: [Objective; 2],
        points: Vec<FrontPoint>,
        stop: Stop,
        monitor: &Monitor,
        seed: u64,
    ) -> Self {
        let (evaluations, elapsed) = (monitor.evaluations(), monitor.elapsed());
        Self { objectives, points, stop, evaluations, elapsed, seed }
    }

    /// Optimal if it is proved that for every order some point is as good in both objectives.
    pub fn status(&self) -> Status {
        if self.stop == Stop::Proved { Status::Optimal } else { Status::Feasible }
    }

    /// As in `5 points of makespan and tmax, proved to be the whole front over all orders`.
    pub fn headline(&self) -> String {
        let ([first, second], count) = (self.objectives, self.points.len());
        let claim = match self.status() {
            Status::Optimal => "proved to be the whole front over all orders",
            Status::Feasible => "the best found and not proved",
        };
        format!(
            "{count} point{} of {first} and {second}, {claim}",
            if count == 1 { "" } else { "s" }
        )
    }
}

impl FrontPoint {
    #[doc(hidden)]
    pub fn new(values: [Decimal; 2], order: Order) -> Self {
        Self { values, order }
    }
}
