//! How orders compare: by one objective and, among equals, by a second.

use crate::{Cost, Criterion, Decimal, Instance, Objective, SolveError, Time};

/// One or two criteria as a single cost, so that every method breaks ties without knowing it.
///
/// The cost is the first criterion's times a span that the second's never reaches, plus the
/// second's. Bounds on the two make a bound on the cost in the same way.
#[derive(Clone, Debug)]
pub struct Ranking {
    criteria: Vec<Criterion>,
    span: Cost,
}

impl Ranking {
    /// By one objective.
    pub fn single(instance: &Instance, objective: Objective) -> Self {
        Self { criteria: vec![Criterion::new(instance, objective)], span: 1 }
    }

    /// By the mean of one objective, which counts in millionths of its steps.
    pub(crate) fn by_mean(instance: &Instance, objective: Objective) -> Self {
        Self { span: 1_000_000, ..Self::single(instance, objective) }
    }

    /// The cost of a mean in the input's unit, where means are ranked.
    pub fn cost_of_mean(&self, mean: f64) -> Cost {
        (mean * f64::from(10_u32.pow(self.first().decimals)) * self.span as f64).ceil() as Cost
    }

    /// Fails if the two values together are past what a [`Cost`] holds.
    pub fn new(
        instance: &Instance,
        first: Objective,
        then: Option<Objective>,
    ) -> Result<Self, SolveError> {
        let Some(then) = then.filter(|&then| then != first) else {
            return Ok(Self::single(instance, first));
        };
        let criteria = [first, then].map(|objective| Criterion::new(instance, objective));
        let [first_span, span] = criteria
            .each_ref()
            .map(|it| it.cost((0..instance.jobs()).map(|job| (job, instance.horizon()))) + 1);
        if first_span.checked_mul(span).is_none() {
            return Err(SolveError::TooLarge(format!(
                "ties in {first} cannot be broken by {then}: the largest values of the two, in \
                 steps of their last decimal, multiply to more than the limit of 10^38"
            )));
        }
        Ok(Self { criteria: criteria.into(), span })
    }

    /// The criterion that is minimised, and then the one that breaks its ties if there is one.
    pub fn criteria(&self) -> &[Criterion] {
        &self.criteria
    }

    /// The criterion that is minimised.
    pub fn first(&self) -> &Criterion {
        &self.criteria[0]
    }

    /// The criterion that breaks ties.
    pub fn then(&self) -> Option<&Criterion> {
        self.criteria.get(1)
    }

    /// What one step of the first criterion adds to the cost: 1 if no ties are broken.
    pub fn span(&self) -> Cost {
        self.span
    }

    /// The cost made of a value, or a bound, for each criterion.
    #[inline]
    pub fn combine(&self, values: impl IntoIterator<Item = Cost>) -> Cost {
        values.into_iter().reduce(|first, second| first * self.span + second).unwrap_or(0)
    }

    /// The cost of these jobs and their completions.
    #[inline]
    pub fn cost(&self, completions: impl Iterator<Item = (usize, Time)> + Clone) -> Cost {
        match self.then() {
            None => self.first().cost(completions),
            Some(_) => self.combine(self.criteria.iter().map(|it| it.cost(completions.clone()))),
        }
    }

    /// The first criterion's part of a cost.
    #[inline]
    pub fn first_of(&self, cost: Cost) -> Cost {
        if self.span == 1 { cost } else { cost / self.span }
    }

    /// The first criterion's value at this cost, in the input's unit.
    pub fn in_units(&self, cost: Cost) -> Decimal {
        match self.then() {
            None if self.span > 1 => Decimal::new(cost / 10_i128.pow(self.first().decimals), 6),
            _ => self.first().in_units(self.first_of(cost)),
        }
    }
}
