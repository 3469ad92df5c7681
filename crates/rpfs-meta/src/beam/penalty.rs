//! Every objective as a sum over the jobs, which is what a beam can add up as it goes.

use rpfs_core::{JobId, Measure};

use super::arithmetic::later;
use super::line::{Line, Timetable};

/// In mean times: how far before its due date a job begins to count as late, or how near it must come
/// to the largest tardiness to count at all.
const NEAR: f32 = 2.0;

/// What a job costs by its completion.
#[derive(Default)]
pub(super) struct Penalty {
    /// By job: the completion from which it costs.
    pub(super) due: Vec<f32>,
    /// By job: the cost of each step past that.
    pub(super) weight: Vec<f32>,
    pub(super) curve: Curve,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Curve {
    /// What each step adds to the weight.
    growth: f32,
    /// The most that a job costs.
    ceiling: f32,
}

impl Curve {
    #[inline(always)]
    pub(super) fn cost(self, end: f32, due: f32, weight: f32) -> f32 {
        let late = later(end - due, 0.0);
        let cost = late * (weight + self.growth * late);
        if cost < self.ceiling { cost } else { self.ceiling }
    }
}

impl Penalty {
    /// One that changes as the objective does, for orders whose schedule is about this one.
    ///
    /// The largest tardiness becomes a square of how near each job comes to it.
    pub(super) fn around(line: &Line, order: &[JobId], table: &Timetable) -> Self {
        let moved = |by: f32| line.due.iter().map(|due| due + by).collect();
        let curve = Curve { growth: 0.0, ceiling: 1e30 };
        match line.measure {
            Measure::Sum(weights) => {
                let mean = weights.iter().sum::<i64>().max(1) as f32 / line.jobs as f32;
                let weight = weights.iter().map(|&it| it as f32 / mean).collect();
                Self { due: moved(0.0), weight, curve }
            }
            Measure::Count => {
                let ramp = NEAR * line.unit;
                let curve = Curve { ceiling: ramp, ..curve };
                Self { due: moved(-ramp), weight: vec![1.0; line.jobs], curve }
            }
            Measure::Largest => {
                let jobs = order.iter().enumerate();
                let lateness =
                    jobs.map(|(at, &job)| table.completion(at) - line.due[usize::from(job)]);
                let near = NEAR * line.unit;
                let from = lateness.clone().fold(f32::MIN, later) - near;
                let total: f32 = lateness.map(|it| later(it - from, 0.0)).sum();
                let curve = Curve { growth: 0.5 / total.max(near), ..curve };
                Self { due: moved(from), weight: vec![0.0; line.jobs], curve }
            }
        }
    }

    #[inline(always)]
    pub(super) fn cost(&self, job: usize, end: f32) -> f32 {
        self.curve.cost(end, self.due[job], self.weight[job])
    }

    /// What a later end costs, for each step, over `reach` to either side.
    pub(super) fn slope(&self, job: usize, end: f32, reach: f32) -> f32 {
        let (due, weight) = (self.due[job], self.weight[job]);
        // From the due date, as a far end would swallow `reach`.
        let late = (end - due).min(1e4 * reach);
        let at = |late| self.curve.cost(late, 0.0, weight);
        (at(late + reach) - at(late - reach)) / (2.0 * reach)
    }
}
