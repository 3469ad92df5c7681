//! A schedule with what is known about it.

use crate::{Criterion, Decimal, JobDetails, Measure, Objective, Schedule, Solution};

/// All that an output shows.
#[derive(Clone, Copy, Debug)]
pub struct Outcome<'a> {
    /// The schedule.
    pub schedule: &'a Schedule<'a>,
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
    pub fn new(schedule: &'a Schedule<'a>, objective: Objective) -> Self {
        let (warnings, job_details) = (&[], JobDetails::NONE);
        Self { schedule, objective, then: None, solution: None, warnings, job_details }
    }

    /// The objective's value.
    pub fn value(&self) -> Decimal {
        self.schedule.value(self.objective)
    }

    /// The value with its unit and what is proved, as in `Tmax 6 hours, optimal`.
    pub fn headline(&self) -> String {
        let mut value = self.measured(self.objective);
        value[..1].make_ascii_uppercase();
        let proof = match self.solution {
            None => String::new(),
            Some(it) if it.value == it.bound => ", optimal".into(),
            Some(it) => {
                format!(", not proved optimal (bound {}, gap {:.2} %)", it.bound, it.gap() * 100.0)
            }
        };
        value + &proof
    }

    /// Lines to go under the headline: the second objective, and the moment of replanning.
    pub fn details(&self) -> Vec<String> {
        let instance = self.schedule.instance();
        let then = self.then.map(|then| format!("Then {}", self.measured(then)));
        let now = instance.now().map(|now| format!("Replanned at {}", instance.show(now)));
        then.into_iter().chain(now).collect()
    }

    fn measured(&self, objective: Objective) -> String {
        let instance = self.schedule.instance();
        let is_time = Criterion::new(instance, objective).measure != Measure::Count;
        let unit = instance.calendar().unit.filter(|_| is_time);
        let unit = unit.map(|unit| format!(" {unit}")).unwrap_or_default();
        format!("{} {}{unit}", objective.name().replace('-', " "), self.schedule.value(objective))
    }
}
