//! What is minimised. An objective is a row of the table in [`Objective::definition`].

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
    /// The sum of all completions.
    TotalCompletion,
    /// The number of jobs that complete after their due date. One without is never late.
    LateJobs,
}

/// The date from which a job's completion counts.
#[derive(Clone, Copy)]
enum Reference {
    /// Its due date, or 0 if no job has one.
    DueDate,
    /// Its due date, or never.
    OwnDueDate,
    Zero,
}

/// How the jobs together make one value.
#[derive(Clone, Copy)]
enum Aggregate {
    Largest,
    Sum,
    WeightedSum,
    Count,
}

impl Objective {
    /// Every objective.
    pub const ALL: &[Self] = &[
        Self::Tmax,
        Self::Makespan,
        Self::TotalTardiness,
        Self::WeightedTardiness,
        Self::TotalCompletion,
        Self::LateJobs,
    ];

    fn definition(self) -> (&'static str, Reference, Aggregate) {
        match self {
            Self::Tmax => ("tmax", Reference::DueDate, Aggregate::Largest),
            Self::Makespan => ("makespan", Reference::Zero, Aggregate::Largest),
            Self::TotalTardiness => ("total-tardiness", Reference::DueDate, Aggregate::Sum),
            Self::WeightedTardiness => {
                ("weighted-tardiness", Reference::DueDate, Aggregate::WeightedSum)
            }
            Self::TotalCompletion => ("total-completion", Reference::Zero, Aggregate::Sum),
            Self::LateJobs => ("late-jobs", Reference::OwnDueDate, Aggregate::Count),
        }
    }

    /// The name on the command line and in results.
    pub fn name(self) -> &'static str {
        self.definition().0
    }

    /// Whether its value has the unit of the times.
    pub(crate) fn is_a_time(self) -> bool {
        !matches!(self.definition().2, Aggregate::Count)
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

/// What is taken of the jobs' tardiness. Kernels, bounds and the integer program know only these.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Measure {
    /// The largest.
    Largest,
    /// The sum, with these weights by job, in units of their last decimal.
    Sum(Vec<i64>),
    /// The number of jobs that have any.
    Count,
}

/// An objective applied to an instance: a measure of the jobs' tardiness.
///
/// The makespan is Tmax with every due date 0, and total tardiness has every weight 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Criterion {
    /// By job.
    pub due: Vec<Time>,
    /// What is taken of the tardiness.
    pub measure: Measure,
    /// The decimals of a [`Cost`].
    pub decimals: u32,
}

impl Criterion {
    /// Applies `objective` to `instance`.
    pub fn new(instance: &Instance, objective: Objective) -> Self {
        Self::until(instance, objective, instance.horizon())
    }

    /// The same for a schedule that ends by `horizon`.
    pub(crate) fn until(instance: &Instance, objective: Objective, horizon: Time) -> Self {
        let weights = (&instance.weight[..], instance.weight_decimals);
        Self::of_jobs(objective, (&instance.due, instance.decimals), weights, horizon)
    }

    /// Applies `objective` to jobs with these due dates and weights, each list with its decimals.
    /// No job completes after `horizon`, which stands in for a missing due date.
    pub fn of_jobs(
        objective: Objective,
        (due, decimals): (&[Option<Time>], u32),
        (weights, weight_decimals): (&[i64], u32),
        horizon: Time,
    ) -> Self {
        let (jobs, (_, reference, aggregate)) = (due.len(), objective.definition());
        let due = match reference {
            Reference::DueDate if due.iter().all(Option::is_none) => vec![0; jobs],
            Reference::DueDate | Reference::OwnDueDate => {
                due.iter().map(|due| due.unwrap_or(horizon)).collect()
            }
            Reference::Zero => vec![0; jobs],
        };
        let (measure, decimals) = match aggregate {
            Aggregate::Largest => (Measure::Largest, decimals),
            Aggregate::Sum => (Measure::Sum(vec![1; jobs]), decimals),
            Aggregate::WeightedSum => (Measure::Sum(weights.into()), decimals + weight_decimals),
            Aggregate::Count => (Measure::Count, 0),
        };
        Self { due, measure, decimals }
    }

    /// The cost of these jobs and their completions.
    #[inline]
    pub fn cost(&self, completions: impl Iterator<Item = (usize, Time)>) -> Cost {
        let tardiness = completions.map(|(job, end)| (job, (end - self.due[job]).max(0)));
        match &self.measure {
            Measure::Largest => tardiness.map(|(_, late)| late).max().unwrap_or(0).into(),
            Measure::Sum(weight) => {
                tardiness.map(|(job, late)| Cost::from(weight[job]) * Cost::from(late)).sum()
            }
            Measure::Count => tardiness.filter(|&(_, late)| late > 0).count() as Cost,
        }
    }

    /// A cost in the input's unit.
    pub fn in_units(&self, cost: Cost) -> Decimal {
        Decimal::new(cost, self.decimals)
    }
}
