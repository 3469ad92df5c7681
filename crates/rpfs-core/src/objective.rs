//! What is minimised.

use std::fmt;
use std::str::FromStr;

use crate::{Cost, Decimal, Instance, ParseError, Time, choose};

/// The measure of a schedule that a method minimises.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Objective {
    /// The largest tardiness: the paper's objective.
    Tmax,
    /// The end of the last operation.
    Makespan,
    /// The sum of all tardiness.
    TotalTardiness,
    /// The sum of each job's tardiness times its weight.
    WeightedTardiness,
}

impl Objective {
    /// Every objective.
    pub const ALL: &[Self] =
        &[Self::Tmax, Self::Makespan, Self::TotalTardiness, Self::WeightedTardiness];

    /// The name on the command line and in results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Tmax => "tmax",
            Self::Makespan => "makespan",
            Self::TotalTardiness => "total-tardiness",
            Self::WeightedTardiness => "weighted-tardiness",
        }
    }
}

impl FromStr for Objective {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        choose(text, "an objective", Self::ALL, Self::name)
    }
}

impl fmt::Display for Objective {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// An objective applied to an instance: the largest, or the weighted sum, of the jobs' tardiness.
///
/// The makespan is Tmax with every due date 0, and total tardiness has every weight 1.
#[derive(Clone, Debug)]
pub struct Criterion {
    /// By job.
    pub due: Vec<Time>,
    /// By job, in units of the weights' last decimal. `None` takes the largest tardiness.
    pub weight: Option<Vec<i64>>,
    /// The decimals of a [`Cost`].
    pub decimals: u32,
}

impl Criterion {
    /// Applies `objective` to `instance`.
    pub fn new(instance: &Instance, objective: Objective) -> Self {
        let jobs = instance.jobs();
        let due = match objective {
            Objective::Makespan => vec![0; jobs],
            _ => (0..jobs).map(|job| instance.effective_due(job)).collect(),
        };
        let (weight, weight_decimals) = match objective {
            Objective::Tmax | Objective::Makespan => (None, 0),
            Objective::TotalTardiness => (Some(vec![1; jobs]), 0),
            Objective::WeightedTardiness => {
                (Some(instance.weight.clone()), instance.weight_decimals)
            }
        };
        Self { due, weight, decimals: instance.decimals + weight_decimals }
    }

    /// The cost of these jobs and their completions.
    #[inline]
    pub fn cost(&self, completions: impl Iterator<Item = (usize, Time)>) -> Cost {
        let tardiness = completions.map(|(job, end)| (job, (end - self.due[job]).max(0)));
        match &self.weight {
            None => tardiness.map(|(_, late)| late).max().unwrap_or(0).into(),
            Some(weight) => {
                tardiness.map(|(job, late)| Cost::from(weight[job]) * Cost::from(late)).sum()
            }
        }
    }

    /// A cost in the input's unit.
    pub fn in_units(&self, cost: Cost) -> Decimal {
        Decimal::new(cost, self.decimals)
    }
}
