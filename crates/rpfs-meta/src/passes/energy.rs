//! What the search steers by. The objective alone has wide plateaus.
//!
//! The weights were tuned on generated shops of 14 to 2,000 jobs.

use rpfs_core::{Cost, Criterion, Guide, Measure, Run, Score, Time};

/// A score as one number, in units of an operation's mean time.
#[derive(Clone, Debug)]
pub(super) struct Energy {
    guide: Guide,
    span: Cost,
    /// How far below the best largest tardiness a job begins to count, if that is the measure.
    margin: Option<Time>,
    /// The weights of the first criterion, the second, the excess and the completions.
    weights: [f64; 4],
}

impl Energy {
    /// Steers by the objective. `time` is an operation's mean time.
    pub(super) fn of_first(run: &Run, time: f64, temperature: f64) -> Self {
        let (criterion, jobs) = (run.criterion(), run.instance().jobs() as f64);
        // What is not the objective fades as it cools, or the search would settle beside its aim.
        let fade = 2.0 * temperature.sqrt();
        let mut guide = Guide { grace: 0, most: Time::MAX };
        let mut margin = None;
        let (excess, completions) = match criterion.measure {
            Measure::Largest => {
                margin = Some((3.0 * fade * time) as Time);
                (0.2, 0.1 * fade / jobs)
            }
            Measure::Sum(_) => (0.0, 0.001 * fade),
            Measure::Count => {
                // A job that is hopelessly late counts as two.
                guide.most = (30.0 * time) as Time;
                (1.0 / 30.0, 0.2 / jobs)
            }
        };
        let (step, span) = (step(criterion, time), run.ranking().span());
        // Where nothing breaks ties, what is less than a step is the fraction of a mean.
        let fraction = if run.ranking().then().is_none() { step / span as f64 } else { 0.0 };
        Self { guide, span, margin, weights: [step, fraction, excess / time, completions / time] }
    }

    /// Steers by what breaks ties, and holds on to the objective.
    pub(super) fn of_second(run: &Run, criterion: &Criterion, time: f64) -> Self {
        let jobs = run.instance().jobs() as f64;
        let weights = [1e9, step(criterion, time), 0.0, 0.01 / jobs / time];
        Self { guide: Guide::default(), span: run.ranking().span(), margin: None, weights }
    }

    /// What to ask the evaluator for, given the best cost so far.
    pub(super) fn guide(&self, best: Cost) -> Guide {
        let best = Time::try_from(best / self.span).unwrap_or(0);
        Guide { grace: self.margin.map_or(0, |margin| best - margin), ..self.guide }
    }

    /// The energy of `score` less that of `other`.
    #[inline]
    pub(super) fn above(&self, score: &Score, other: &Score) -> f64 {
        let (first, second) = if self.span == 1 {
            (score.cost - other.cost, 0)
        } else {
            let parts = |cost| (cost / self.span, cost % self.span);
            let (own, others) = (parts(score.cost), parts(other.cost));
            (own.0 - others.0, own.1 - others.1)
        };
        let rises =
            [first, second, score.excess - other.excess, score.completions - other.completions];
        // The detour is for speed: converting 128 bits to a float is a library call.
        let float = |rise: Cost| rise.clamp(i64::MIN.into(), i64::MAX.into()) as i64 as f64;
        rises.into_iter().zip(self.weights).map(|(rise, weight)| float(rise) * weight).sum()
    }
}

/// The energy of one step of a criterion's cost.
fn step(criterion: &Criterion, time: f64) -> f64 {
    match &criterion.measure {
        Measure::Largest => 1.0 / time,
        Measure::Sum(weights) => {
            let mean = weights.iter().sum::<i64>().max(1) as f64 / weights.len() as f64;
            0.08 / mean / time
        }
        Measure::Count => 1.0,
    }
}
