//! An objective as the program states it.

use rpfs_core::{Cost, Criterion, Decimal, Instance, Measure, Objective, Time};

use crate::statement::pairs;
use crate::terms::{Rank, Variable};
use crate::times::common_divisor;

#[derive(Clone, Debug)]
pub(crate) struct Goal {
    pub(crate) rank: Rank,
    pub(crate) objective: Objective,
    /// [`Times`](crate::times::Times) moves its due dates.
    pub(crate) criterion: Criterion,
    /// The cost that every order has from due dates in the past, and that `criterion` leaves out.
    pub(crate) overdue: Cost,
    /// Whether it is a sum whose weights are not all 1.
    pub(crate) is_weighted: bool,
}

impl Goal {
    pub(crate) fn new(instance: &Instance, rank: Rank, objective: Objective) -> Self {
        let is_weighted = objective == Objective::WeightedTardiness && instance.has_weights();
        let criterion = Criterion::new(instance, objective);
        Self { rank, objective, criterion, overdue: 0, is_weighted }
    }

    pub(crate) fn is_largest(&self) -> bool {
        self.criterion.measure == Measure::Largest
    }

    pub(crate) fn is_count(&self) -> bool {
        self.criterion.measure == Measure::Count
    }

    /// The weights of a sum, in units of their last decimal.
    pub(crate) fn weights(&self) -> Option<&[i64]> {
        match &self.criterion.measure {
            Measure::Sum(weights) => Some(weights),
            _ => None,
        }
    }

    /// What every cost, less `overdue`, is a multiple of if every time is one of `grid`.
    pub(crate) fn step(&self, grid: Time) -> Cost {
        let weight = common_divisor(self.weights().into_iter().flatten().copied());
        if self.is_count() { 1 } else { Cost::from(grid) * Cost::from(weight) }
    }

    /// The most that an order can cost, less `overdue`.
    pub(crate) fn most(&self, horizon: Time) -> Cost {
        self.criterion.cost((0..self.criterion.due.len()).map(|job| (job, horizon)))
    }

    /// Equation (1), or the sum that takes its place.
    pub(crate) fn terms(&self, instance: &Instance) -> Vec<(Decimal, Variable)> {
        let (n, one, rank) = (instance.jobs(), Decimal::from(1), self.rank);
        match self.criterion.measure {
            Measure::Largest => vec![(one, Variable::Tmax { rank })],
            Measure::Count => (0..n).map(|position| (one, Variable::Late { position })).collect(),
            Measure::Sum(_) if self.is_weighted => {
                let term = |(job, position)| {
                    (instance.weight(job), Variable::JobTardiness { job, position })
                };
                pairs(0..n, 0..n).map(term).collect()
            }
            Measure::Sum(_) => {
                (0..n).map(|position| (one, Variable::Tardiness { rank, position })).collect()
            }
        }
    }

    /// A job that is due after the horizon is never late. One that is due before 0 is always
    /// late, so moving its date changes every order's cost by the same amount.
    pub(crate) fn bring_due_dates_near(&mut self, horizon: Time) {
        let Criterion { due, measure, .. } = &mut self.criterion;
        match measure {
            Measure::Largest => {
                if let Some(first) = due.iter().copied().min().filter(|&it| it < -horizon) {
                    self.overdue = (-first).into();
                    due.iter_mut().for_each(|due| *due -= first);
                }
            }
            Measure::Sum(weights) => {
                for (due, &weight) in due.iter_mut().zip(&*weights).filter(|it| *it.0 < -horizon) {
                    self.overdue -= Cost::from(weight) * Cost::from(std::mem::take(due));
                }
            }
            Measure::Count => {
                for due in due.iter_mut().filter(|due| **due < 0) {
                    self.overdue += 1;
                    *due = horizon;
                }
            }
        }
        due.iter_mut().for_each(|due| *due = horizon.min(*due));
    }
}
