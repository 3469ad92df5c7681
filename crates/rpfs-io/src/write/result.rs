//! The result of a run, which also heads a schedule file.

use std::io::{self, Write};

use rpfs_core::{Decimal, Instance, Outcome, PlanRow, Verdict};
use serde::{Serialize, Serializer};

use super::json::{Document, Exact, Object, as_number};
use super::sheet::{Value, number};

/// A value of the result.
pub(super) enum Field {
    Text(String),
    Number(String),
    List(Vec<String>),
}

impl Serialize for Field {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Text(text) => to.serialize_str(text),
            Self::Number(digits) => as_number(digits.clone(), to),
            Self::List(items) => items.serialize(to),
        }
    }
}

/// Writes the result as one line of JSON.
pub fn write_result(outcome: &Outcome, out: &mut dyn Write) -> io::Result<()> {
    let mut document = Document::new(out);
    fields(outcome).into_iter().try_for_each(|(key, field)| document.field(key, field))?;
    document.end()
}

/// Writes the verdict on a schedule as one line of JSON.
pub fn write_verdict(
    instance: &Instance,
    verdict: &Verdict,
    out: &mut dyn Write,
) -> io::Result<()> {
    #[derive(Serialize)]
    struct Fault<'a> {
        rule: &'a str,
        message: &'a str,
        operations: Vec<Object<&'a str, Value<'a>>>,
    }
    fn row(it: &PlanRow) -> Object<&str, Value<'_>> {
        Object(vec![
            ("job", it.job.as_str().into()),
            ("level", number(it.level)),
            ("machine", it.machine.as_str().into()),
            ("copy", number(it.copy)),
            ("start", it.start.into()),
            ("end", it.end.into()),
        ])
    }

    let mut document = Document::new(out);
    document.field("instance", instance.name())?;
    document.field("objective", verdict.objective.name())?;
    document.field("runnable", verdict.is_runnable())?;
    if let Some(value) = verdict.value {
        document.field("value", Exact(value))?;
        // Formats 1 and 2 have no limits that could be overrun.
        document.field("overrun", 0)?;
    }
    let faults = verdict.faults.iter().map(|it| Fault {
        rule: it.rule.name(),
        message: &it.message,
        operations: it.operations.iter().map(row).collect(),
    });
    document.field("faults", faults.collect::<Vec<_>>())?;
    document.end()
}

pub(super) fn fields(outcome: &Outcome) -> Vec<(&'static str, Field)> {
    let text = |it: &dyn ToString| Field::Text(it.to_string());
    let number = |it: &dyn ToString| Field::Number(it.to_string());
    let Outcome { calendar, now, objective, then, run, warnings, .. } = *outcome;
    let order = outcome.order.iter().map(|&name| name.into()).collect();
    let fields = [
        ("instance", Some(text(&outcome.name))),
        ("method", run.map(|it| text(&it.method))),
        ("objective", Some(text(&objective))),
        ("value", Some(number(&outcome.value))),
        ("bound", run.map(|it| number(&it.bound))),
        ("status", run.map(|it| text(&it.status))),
        ("stop", run.map(|it| text(&it.stop))),
        ("order", Some(Field::List(order))),
        ("evaluations", run.map(|it| number(&it.evaluations))),
        ("seconds", run.map(|it| number(&format!("{:.6}", it.elapsed.as_secs_f64())))),
        ("seed", run.map(|it| number(&it.seed))),
        ("simd", run.map(|it| text(&it.simd))),
        ("gap", outcome.gap().map(|it| number(&format!("{it:.6}")))),
        ("unit", calendar.unit.map(|it| text(&it))),
        ("start", calendar.date(Decimal::ZERO).map(|it| text(&it))),
        ("then", then.map(|it| text(&it.0))),
        ("then_value", then.map(|it| number(&it.1))),
        ("now", now.map(|it| number(&it))),
        ("now_date", now.and_then(|it| calendar.date(it)).map(|it| text(&it))),
        ("warnings", (!warnings.is_empty()).then(|| Field::List(warnings.to_vec()))),
        ("scope", run.map(|it| text(&it.scope))),
    ];
    fields.into_iter().filter_map(|(key, field)| Some((key, field?))).collect()
}
