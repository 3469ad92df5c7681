//! What is known about a schedule.

use crate::{Completions, Criterion, Decimal, JobDetails, Measure, Objective, Scope, Solution};

/// All that an output shows beside the [timetable](crate::Timetable). A result needs no more.
#[derive(Clone, Copy, Debug)]
pub struct Outcome<'a> {
    /// When the schedule completes each job.
    pub completions: &'a Completions<'a>,
    /// What it is measured by.
    pub objective: Objective,
    /// What breaks ties in that.
    pub then: Option<Objective>,
    /// The run that found it, if it was not simply given.
    pub solution: Option<&'a Solution>,
    /// Doubts about the input.
    pub warnings: &'a [String],
    /// What the planner's table says of the jobs.
    pub job_details: &'a JobDetails,
}

impl<'a> Outcome<'a> {
    /// A schedule of which nothing more is known.
    pub fn new(completions: &'a Completions<'a>, objective: Objective) -> Self {
        let (warnings, job_details) = (&[], JobDetails::NONE);
        Self { completions, objective, then: None, solution: None, warnings, job_details }
    }

    /// The objective's value.
    pub fn value(&self) -> Decimal {
        self.completions.value(self.objective)
    }

    /// The value with its unit and what is proved, as in `Tmax 6 hours, optimal`.
    pub fn headline(&self) -> String {
        let mut value = self.measured(self.objective);
        value[..1].make_ascii_uppercase();
        let Some(found) = self.solution else { return value };
        let (bound, scope) = (found.bound, self.scope(found));
        if found.value == bound {
            return format!("{value}, optimal{scope}");
        }
        let gap = found.gap() * 100.0;
        format!("{value}, not proved optimal (bound {bound}{scope}, gap {gap:.2} %)")
    }

    /// What a bound holds for. In the paper's shop one order is the problem itself, but a real shop
    /// could let a job overtake another. No schedule of any kind is below 0.
    fn scope(&self, found: &Solution) -> String {
        let is_real = self.completions.instance().beyond_the_paper().is_some()
            || self.job_details.are_routed();
        match found.scope {
            Scope::Orders if is_real && found.bound > Decimal::ZERO => {
                format!(" for plans in which all {}s keep one order", self.nouns().1)
            }
            Scope::Orders => String::new(),
        }
    }

    /// Whether the instance has products or dates, which one for research does not.
    pub fn is_for_planners(&self) -> bool {
        self.job_details.are_routed() || self.completions.instance().calendar().has_dates()
    }

    /// What its reader calls a job and a machine.
    pub fn nouns(&self) -> (&'static str, &'static str) {
        if self.is_for_planners() { ("order", "station") } else { ("job", "machine") }
    }

    /// Lines to go under the headline: the second objective, and the moment of replanning.
    pub fn details(&self) -> Vec<String> {
        let instance = self.completions.instance();
        let then = self.then.map(|then| format!("Then {}", self.measured(then)));
        let now = instance.now().map(|now| format!("Replanned at {}", instance.show(now)));
        then.into_iter().chain(now).collect()
    }

    fn measured(&self, objective: Objective) -> String {
        let instance = self.completions.instance();
        let is_time = Criterion::new(instance, objective).measure != Measure::Count;
        let unit = instance.calendar().unit.filter(|_| is_time);
        let unit = unit.map(|unit| format!(" {unit}")).unwrap_or_default();
        format!(
            "{} {}{unit}",
            objective.name().replace('-', " "),
            self.completions.value(objective)
        )
    }
}
