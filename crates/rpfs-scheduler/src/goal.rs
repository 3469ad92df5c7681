//! What is minimised: exactly, as a score, and smoothly, as the energy that annealing goes by.

use rand::RngExt;
use rpfs_core::{Cost, Criterion, Measure, Random, Time};

/// Less overrun outranks a better value, and that a better value in what breaks ties.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Score {
    pub(crate) overrun: Cost,
    pub(crate) values: [Cost; 2],
}

impl Score {
    pub(crate) const WORST: Self = Self { overrun: Cost::MAX, values: [Cost::MAX; 2] };

    /// `criteria` has the objective, and perhaps the one that breaks its ties.
    pub(crate) fn new(criteria: &[Criterion], overrun: Cost, completions: &[Time]) -> Self {
        let value = |at: usize| {
            criteria.get(at).map_or(0, |it| it.cost(completions.iter().copied().enumerate()))
        };
        Self { overrun, values: [value(0), value(1)] }
    }
}

/// A schedule as one number, in units of a step's mean time.
pub(crate) struct Energy<'a> {
    /// What is to fall.
    pub(crate) criterion: &'a Criterion,
    /// While ties are broken: the objective, and the value that it must not pass.
    cap: Option<(&'a Criterion, Cost)>,
    time: f64,
    /// The mean weight of a job, where those count.
    weight: f64,
    /// How far below the latest job others still count for a maximum, in mean times.
    pub(crate) softness: f64,
}

impl<'a> Energy<'a> {
    pub(crate) fn new(
        criterion: &'a Criterion,
        cap: Option<(&'a Criterion, Cost)>,
        time: f64,
    ) -> Self {
        Self { criterion, cap, time, weight: mean_weight(criterion), softness: 1.0 }
    }

    pub(crate) fn of(&self, completions: &[Time]) -> f64 {
        let lateness = completions.iter().zip(&self.criterion.due).map(|(end, due)| end - due);
        match &self.criterion.measure {
            Measure::Largest => {
                // The logarithm of a sum of exponentials, with a polynomial for those.
                let (latest, scale) =
                    (lateness.clone().fold(Time::MIN, Time::max), self.softness * self.time);
                let step = 0.125 / scale;
                let near = lateness.map(|it| (1.0 + (it - latest) as f64 * step).max(0.0));
                let sum: f64 = near.map(|it| it * it).map(|it| it * it).map(|it| it * it).sum();
                (latest as f64 + scale * libm::log(sum)) / self.time
            }
            Measure::Sum(weights) => {
                let costs =
                    lateness.zip(weights).map(|(it, &weight)| it.max(0) as f64 * weight as f64);
                costs.sum::<f64>() / (self.weight * self.time)
            }
            Measure::Count => {
                // A job that is barely late is nearly saved.
                let late = lateness.filter(|&it| it > 0).map(|it| it as f64 / self.time);
                late.map(|it| 4.0 * (1.0 + it / (it + 4.0))).sum()
            }
        }
    }

    /// By how much the objective passes its cap, which counts as an overrun does.
    pub(crate) fn excess(&self, completions: &[Time]) -> f64 {
        let Some((criterion, cap)) = self.cap else { return 0.0 };
        if criterion.measure == Measure::Largest {
            let over = completions
                .iter()
                .zip(&criterion.due)
                .map(|(end, due)| (end - due).saturating_sub(cap as Time));
            return over.map(|it| it.max(0) as f64).sum::<f64>() / self.time;
        }
        let over = (criterion.cost(completions.iter().copied().enumerate()) - cap).max(0) as f64;
        if criterion.measure == Measure::Count {
            4.0 * over
        } else {
            over / (mean_weight(criterion) * self.time)
        }
    }

    pub(crate) fn of_overrun(&self, overrun: Cost) -> f64 {
        overrun as f64 / self.time
    }

    /// A job whose sooner completion would lower the energy, the more likely the more it would.
    pub(crate) fn costly_job(&self, completions: &[Time], random: &mut Random) -> Option<usize> {
        let is_over = self.excess(completions) > 0.0;
        let criterion = self.cap.filter(|_| is_over).map_or(self.criterion, |it| it.0);
        let lateness = || completions.iter().zip(&criterion.due).map(|(end, due)| end - due);
        let latest = lateness().fold(Time::MIN, Time::max);
        let gain = |(job, late): (usize, Time)| match &criterion.measure {
            Measure::Largest => {
                (1.0 + (late - latest) as f64 / (2.0 * self.softness * self.time)).max(0.0)
            }
            _ if late <= 0 => 0.0,
            Measure::Sum(weights) => weights[job] as f64,
            Measure::Count => 1.0 / (late as f64 + self.time),
        };
        let mut left = random.random::<f64>() * lateness().enumerate().map(gain).sum::<f64>();
        lateness().enumerate().map(gain).position(|gain| {
            left -= gain;
            left < 0.0
        })
    }
}

fn mean_weight(criterion: &Criterion) -> f64 {
    match &criterion.measure {
        Measure::Sum(weights) => (weights.iter().sum::<i64>().max(1)) as f64 / weights.len() as f64,
        _ => 1.0,
    }
}
