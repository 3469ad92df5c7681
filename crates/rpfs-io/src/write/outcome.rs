//! A schedule with what is known about it.

use rpfs_core::{Decimal, Objective, Schedule, Solution};

use super::json::{list, string};
use crate::Calendar;

/// All that an output shows.
#[derive(Clone, Copy, Debug)]
pub struct Outcome<'a> {
    /// The schedule.
    pub schedule: &'a Schedule<'a>,
    /// What it is measured by.
    pub objective: Objective,
    /// The run that found it, if it was not simply given.
    pub solution: Option<&'a Solution>,
    /// The meaning of its times.
    pub calendar: Calendar,
}

/// A value of the result: text is quoted in JSON and a number is not.
pub(super) enum Fact {
    Text(String),
    Number(String),
    Names(Vec<String>),
}

impl Outcome<'_> {
    /// The objective's value.
    pub fn value(&self) -> Decimal {
        self.schedule.value(self.objective)
    }

    /// The value with its unit and what is proved, as in `Tmax 6 hours, optimal`.
    pub fn headline(&self) -> String {
        let mut name = self.objective.name().replace('-', " ");
        name[..1].make_ascii_uppercase();
        let unit = self.calendar.unit.map(|unit| format!(" {unit}")).unwrap_or_default();
        let proof = match self.solution {
            None => String::new(),
            Some(it) if it.value == it.bound => ", optimal".into(),
            Some(it) => {
                format!(", not proved optimal (bound {}, gap {:.2} %)", it.bound, it.gap() * 100.0)
            }
        };
        format!("{name} {}{unit}{proof}", self.value())
    }

    /// The result as one line of JSON.
    pub fn to_json(&self) -> String {
        format!("{{{}}}", self.json_fields().join(", "))
    }

    pub(super) fn json_fields(&self) -> Vec<String> {
        let field = |(key, fact)| match fact {
            Fact::Text(text) => format!("\"{key}\": {}", string(&text)),
            Fact::Number(number) => format!("\"{key}\": {number}"),
            Fact::Names(names) => format!("\"{key}\": {}", list(names.iter().map(|it| string(it)))),
        };
        self.facts().into_iter().map(field).collect()
    }

    pub(super) fn facts(&self) -> Vec<(&'static str, Fact)> {
        let text = |it: &dyn ToString| Fact::Text(it.to_string());
        let number = |it: &dyn ToString| Fact::Number(it.to_string());
        let (instance, run) = (self.schedule.instance(), self.solution);
        let order = self.schedule.order().names(instance).into_iter().map(String::from).collect();
        let facts = [
            ("instance", Some(text(&instance.name()))),
            ("method", run.map(|it| text(&it.method))),
            ("objective", Some(text(&self.objective))),
            ("value", Some(number(&self.value()))),
            ("bound", run.map(|it| number(&it.bound))),
            ("status", run.map(|it| text(&it.status()))),
            ("stop", run.map(|it| text(&it.stop))),
            ("order", Some(Fact::Names(order))),
            ("evaluations", run.map(|it| number(&it.evaluations))),
            ("seconds", run.map(|it| number(&format!("{:.6}", it.elapsed.as_secs_f64())))),
            ("seed", run.map(|it| number(&it.seed))),
            ("simd", run.map(|it| text(&it.simd))),
            ("gap", run.map(|it| number(&format!("{:.6}", it.gap())))),
            ("unit", self.calendar.unit.map(|it| text(&it))),
            ("start", self.calendar.date(Decimal::ZERO).map(|it| text(&it))),
        ];
        facts.into_iter().filter_map(|(key, fact)| Some((key, fact?))).collect()
    }
}
