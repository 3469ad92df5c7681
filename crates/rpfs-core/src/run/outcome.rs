//! What is known about a schedule.

use std::time::Duration;

use crate::limits::DECIMALS;
use crate::run::solution::relative_gap;
use crate::{
    Calendar, Changes, Completions, Decimal, JobDetails, Objective, Scope, Simd, Simulation,
    Solution, Status, Stop,
};

/// All that an output shows beside the operations. A result needs no more.
#[derive(Clone, Debug)]
pub struct Outcome<'a> {
    /// The instance's name.
    pub name: &'a str,
    /// The meaning of its times.
    pub calendar: Calendar,
    /// The moment of replanning.
    pub now: Option<Decimal>,
    /// Whether the instance has anything that the paper's shop lacks.
    pub is_beyond_the_paper: bool,
    /// The names in the order or, for a schedule without one, of the jobs as they start.
    pub order: Vec<&'a str>,
    /// What it is measured by.
    pub objective: Objective,
    /// Its value in that.
    pub value: Decimal,
    /// What breaks ties, and the value in that.
    pub then: Option<(Objective, Decimal)>,
    /// The run that found it, if it was not simply given.
    pub run: Option<RunReport>,
    /// Each limit that is missed, the worst first. Only a plant has limits.
    pub overruns: Vec<Overrun<'a>>,
    /// How it fares under chance.
    pub simulation: Option<&'a Simulation>,
    /// Doubts about the input.
    pub warnings: &'a [String],
    /// What the planner's table says of the jobs.
    pub job_details: &'a JobDetails,
    /// What differs from the plan that it was made from.
    pub changes: Option<&'a Changes>,
}

/// A limit that a plant's schedule misses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Overrun<'a> {
    /// The job's name.
    pub job: &'a str,
    /// The step's place in the route, from 1. A deadline has none.
    pub step: Option<usize>,
    /// `within`, `fixed` or `deadline`.
    pub limit: &'static str,
    /// By how much it is missed.
    pub by: Decimal,
}

impl<'a> Overrun<'a> {
    #[doc(hidden)]
    pub fn new(job: &'a str, step: Option<usize>, limit: &'static str, by: Decimal) -> Self {
        Self { job, step, limit, by }
    }
}

/// What a run has proved, and what that took. The fields are those of a [`Solution`].
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct RunReport {
    pub method: &'static str,
    pub bound: Decimal,
    pub status: Status,
    pub scope: Scope,
    pub stop: Stop,
    pub evaluations: u64,
    pub elapsed: Duration,
    pub seed: u64,
    /// The search for plants uses none.
    pub simd: Option<Simd>,
}

impl From<&Solution> for RunReport {
    fn from(it: &Solution) -> Self {
        let Solution { method, bound, scope, stop, evaluations, elapsed, seed, .. } = *it;
        let simd = Some(it.simd);
        Self { method, bound, status: it.status(), scope, stop, evaluations, elapsed, seed, simd }
    }
}

impl<'a> Outcome<'a> {
    /// A shop's schedule of which nothing more is known.
    pub fn new(completions: &Completions<'a>, objective: Objective) -> Self {
        let instance = completions.instance();
        Self {
            name: instance.name(),
            calendar: instance.calendar(),
            now: instance.now().map(|now| instance.in_units(now)),
            is_beyond_the_paper: instance.beyond_the_paper().is_some(),
            order: completions.order().map(|job| instance.job_name(job)).collect(),
            objective,
            value: completions.value(objective),
            then: None,
            run: None,
            overruns: Vec::new(),
            simulation: None,
            warnings: &[],
            job_details: JobDetails::NONE,
            changes: None,
        }
    }

    /// The sum of the times by which limits are missed.
    pub fn overrun(&self) -> Decimal {
        Decimal::new(self.overruns.iter().map(|it| it.by.floor_units(DECIMALS)).sum(), DECIMALS)
    }

    /// (value - bound) / value.
    pub fn gap(&self) -> Option<f64> {
        self.run.map(|run| relative_gap(self.value, run.bound))
    }

    /// The value with its unit and what is proved, as in `Tmax 6 hours, optimal`.
    pub fn headline(&self) -> String {
        if let Some(it) = self.simulation {
            let mean = self.measured((self.objective, it.rounded(it.mean)));
            let [low, high] = [it.interval.0, it.interval.1].map(|end| it.rounded(end));
            return format!(
                "Mean {mean} in {} futures (95 % interval {low} to {high})",
                it.samples
            );
        }
        let mut value = self.measured((self.objective, self.value));
        value[..1].make_ascii_uppercase();
        let Some((run, gap)) = self.run.zip(self.gap()) else { return value };
        let (bound, scope) = (run.bound, self.scope(run));
        if run.status == Status::Optimal {
            return format!("{value}, optimal{scope}");
        } else if self.value == bound {
            return format!("{value}, which no schedule is below; one with less overrun may exist");
        }
        format!("{value}, not proved optimal (bound {bound}{scope}, gap {:.2} %)", gap * 100.0)
    }

    /// What a bound holds for. In the paper's shop one order is the problem itself, but a real shop
    /// could let a job overtake another. No schedule of any kind is below 0.
    fn scope(&self, run: RunReport) -> String {
        let is_real = self.is_beyond_the_paper || self.job_details.are_routed();
        let has_frozen = self.changes.is_some_and(|it| it.frozen > 0);
        if run.scope == Scope::Orders && (is_real || has_frozen) && run.bound > Decimal::ZERO {
            let after = if has_frozen { " after the frozen steps" } else { "" };
            format!(" for plans in which all {}s keep one order{after}", self.nouns().1)
        } else {
            String::new()
        }
    }

    /// Whether the instance has products or dates, which one for research does not.
    pub fn is_for_planners(&self) -> bool {
        self.job_details.are_routed() || self.calendar.has_dates()
    }

    /// What its reader calls a job and a machine.
    pub fn nouns(&self) -> (&'static str, &'static str) {
        if self.is_for_planners() { ("order", "station") } else { ("job", "machine") }
    }

    /// Lines to go under the headline: the spread under chance, the second objective, and the moment of replanning.
    pub fn details(&self) -> Vec<String> {
        let then = self.then.map(|then| format!("Then {}", self.measured(then)));
        let now = self.now.map(|now| format!("Replanned at {}", self.calendar.show(now)));
        let chance = self.simulation.into_iter().flat_map(|it| {
            let each = it.quantiles.iter().filter(|(share, _)| [0.5, 0.9, 0.99].contains(share));
            let each = each
                .map(|(share, value)| format!("{} in {:.0} %", it.rounded(*value), share * 100.0));
            [
                format!("At most {} of them", each.collect::<Vec<_>>().join(", ")),
                format!("Without chance, {}", self.measured((self.objective, self.value))),
            ]
        });
        chance.chain(then).chain(now).collect()
    }

    fn measured(&self, (objective, value): (Objective, impl std::fmt::Display)) -> String {
        let unit = self.calendar.unit.filter(|_| objective.is_a_time());
        let unit = unit.map(|unit| format!(" {unit}")).unwrap_or_default();
        format!("{} {value}{unit}", objective.name().replace('-', " "))
    }
}
