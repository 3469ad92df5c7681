//! A run of a method of the user's own, be that a command or a function.

use std::time::Duration;

use rpfs::{Instance, Objective, Options, Order, Schedule, Stop};
use serde::Deserialize;

use crate::record::{Exact, Solved};

/// The seconds that a method with a limit of `seconds` may take. An interpreter needs time to
/// start, and a method time to notice its limit.
pub(crate) fn allowance(seconds: f64) -> f64 {
    1.1 * seconds + 2.0
}

/// What the method is told.
#[derive(Clone, Copy, Debug)]
pub struct Question<'a> {
    /// The method's label in the study.
    pub label: &'a str,
    /// What to solve.
    pub instance: &'a Instance,
    /// What to minimise.
    pub objective: Objective,
    /// The seed of this run.
    pub seed: u64,
    /// The limit on time.
    pub seconds: Option<f64>,
    /// The limit on evaluations.
    pub evaluations: Option<u64>,
}

/// What the method gives back.
#[derive(Clone, Debug)]
pub struct Answer {
    /// Job names.
    pub order: Vec<String>,
    /// As the method counts them.
    pub evaluations: u64,
    /// The time that it took.
    pub elapsed: Duration,
    /// The orders that it reported on the way, first to last.
    pub improvements: Vec<Found>,
}

/// An order on a method's way. What it leaves unsaid is taken from the end of the run.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Found {
    /// Job names.
    pub order: Vec<String>,
    /// The evaluations until then.
    pub evaluations: Option<u64>,
    /// The time until then.
    pub seconds: Option<f64>,
}

/// Makes the runs of all of a study's functions. It gives `Ok(None)` if it was interrupted, and
/// `Err` for a run that failed.
pub type Functions<'a> = dyn Fn(&Question) -> Result<Option<Answer>, String> + Sync + 'a;

impl Question<'_> {
    /// A function cannot be ended from outside, so one that overruns fails once it has returned.
    pub(crate) fn ask(&self, functions: &Functions) -> Result<Option<Solved>, String> {
        let Some(answer) = functions(self)? else { return Ok(None) };
        let taken = answer.elapsed.as_secs_f64();
        if let Some(limit) = self.seconds.filter(|&limit| taken > allowance(limit)) {
            return Err(format!(
                "the function overran its limit of {limit:.3} s with {taken:.1} s"
            ));
        }
        self.score("function", answer).map(Some)
    }

    /// `kind` is what gave the answer, for a message.
    pub(crate) fn score(&self, kind: &str, answer: Answer) -> Result<Solved, String> {
        let value_of = |names: &[String]| {
            let order = Order::from_names(self.instance, names);
            order.map(|it| Schedule::new(self.instance, &it).value(self.objective))
        };
        let value = value_of(&answer.order)
            .map_err(|error| format!("the {kind}'s order is no permutation: {error}"))?;
        let counts = answer.improvements.iter().filter_map(|it| it.evaluations);
        let evaluations = counts.fold(answer.evaluations, u64::max);
        if let Some(limit) = self.evaluations.filter(|&limit| evaluations > limit) {
            return Err(format!("the {kind} overran its {limit} evaluations with {evaluations}"));
        }
        let (bound, seconds) = (self.root_bound()?, answer.elapsed.as_secs_f64());

        let mut trace: Vec<(u64, f64, f64)> = Vec::new();
        let mut record = |count: u64, time: f64, value: f64| {
            let (earlier, sooner, best) = trace.last().copied().unwrap_or((1, 0.0, f64::INFINITY));
            let moment = (count.max(earlier).min(evaluations), time.max(sooner).min(seconds));
            trace.extend((value < best).then_some((moment.0, moment.1, value)));
        };
        for (found, number) in answer.improvements.iter().zip(1..) {
            let value = value_of(&found.order).map_err(|error| {
                format!("the {kind}'s improvement {number} is no permutation: {error}")
            })?;
            let count = found.evaluations.unwrap_or(evaluations);
            record(count, found.seconds.unwrap_or(seconds), value.to_f64());
        }
        record(evaluations, seconds, value.to_f64());
        Ok(Solved {
            value: Exact(value),
            bound: Exact(bound),
            stop: if value == bound { Stop::Proved } else { Stop::Finished }.to_string(),
            evaluations,
            seconds,
            order: answer.order,
            trace,
            means: Vec::new(),
        })
    }

    /// The bound that every method has, so that a run's status means the same for all.
    fn root_bound(&self) -> Result<rpfs::Decimal, String> {
        let edd = "edd".parse().map_err(|error: rpfs::ParseError| error.to_string())?;
        let options = Options::new().method(edd).objective(self.objective).threads(1);
        rpfs::solve(self.instance, &options).map(|it| it.bound).map_err(|error| error.to_string())
    }
}
