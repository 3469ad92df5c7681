//! The result of a run, which also heads a schedule file.

use std::io::{self, Write};

use rpfs_core::{Decimal, Instance, Objective, Outcome, PlanRow, Scope, Verdict};
use serde::{Serialize, Serializer};

use super::json::{Document, Exact, Object, as_number};
use super::sheet::{Value, number};

/// A value of the result.
pub(super) enum Field {
    Text(String),
    Number(String),
    List(Vec<String>),
    Numbers(Vec<f64>),
    Named(Object<String, f64>),
    Objects(Vec<Object<&'static str, Value<'static>>>),
}

impl Serialize for Field {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Text(text) => to.serialize_str(text),
            Self::Number(digits) => as_number(digits.clone(), to),
            Self::List(items) => items.serialize(to),
            Self::Numbers(items) => items.serialize(to),
            Self::Named(items) => items.serialize(to),
            Self::Objects(items) => items.serialize(to),
        }
    }
}

/// Writes the result as one line of JSON.
pub fn write_result(outcome: &Outcome, out: &mut dyn Write) -> io::Result<()> {
    let mut document = Document::new(out);
    fields(outcome).into_iter().try_for_each(|(key, field)| document.field(key, field))?;
    document.end()
}

/// Writes the verdict on a shop's schedule as one line of JSON.
pub fn write_verdict(
    instance: &Instance,
    verdict: &Verdict,
    out: &mut dyn Write,
) -> io::Result<()> {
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
    let faults = verdict.faults.iter().map(|it| Fault {
        rule: it.rule.name(),
        message: &it.message,
        operations: it.operations.iter().map(row).collect(),
    });
    // Formats 1 and 2 have no limits that could be overrun.
    let found = verdict.value.map(|value| [value, Decimal::ZERO]);
    write_found((instance.name(), verdict.objective), found, faults.collect(), out)
}

#[derive(Serialize)]
pub(super) struct Fault<'a> {
    pub(super) rule: &'a str,
    pub(super) message: &'a str,
    pub(super) operations: Vec<Object<&'a str, Value<'a>>>,
}

/// `found` has the value and the overrun of a schedule that can be run.
pub(super) fn write_found(
    (name, objective): (&str, Objective),
    found: Option<[Decimal; 2]>,
    faults: Vec<Fault>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut document = Document::new(out);
    document.field("instance", name)?;
    document.field("objective", objective.name())?;
    document.field("runnable", faults.is_empty())?;
    for (key, number) in ["value", "overrun"].into_iter().zip(found.into_iter().flatten()) {
        document.field(key, Exact(number))?;
    }
    document.field("faults", faults)?;
    document.end()
}

pub(super) fn fields(outcome: &Outcome) -> Vec<(&'static str, Field)> {
    let text = |it: &dyn ToString| Field::Text(it.to_string());
    let number = |it: &dyn ToString| Field::Number(it.to_string());
    let Outcome { calendar, now, objective, then, run, warnings, .. } = *outcome;
    let order = outcome.order.iter().map(|&name| name.into()).collect();
    let has_limits =
        run.is_some_and(|it| it.scope == Scope::Schedules) || !outcome.overruns.is_empty();
    let overruns = outcome.overruns.iter().map(|it| {
        let step = it.step.map(|step| Decimal::from(step as u64));
        Object(vec![
            ("job", it.job.to_owned().into()),
            ("step", step.into()),
            ("limit", it.limit.into()),
            ("by", it.by.into()),
        ])
    });
    let chance = outcome.simulation;
    let quantiles =
        chance.map(|it| it.quantiles.iter().map(|it| (it.0.to_string(), it.1)).collect());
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
        ("simd", run.and_then(|it| it.simd).map(|it| text(&it))),
        ("gap", outcome.gap().map(|it| number(&format!("{it:.6}")))),
        ("unit", calendar.unit.map(|it| text(&it))),
        ("start", calendar.date(Decimal::ZERO).map(|it| text(&it))),
        ("then", then.map(|it| text(&it.0))),
        ("then_value", then.map(|it| number(&it.1))),
        ("now", now.map(|it| number(&it))),
        ("now_date", now.and_then(|it| calendar.date(it)).map(|it| text(&it))),
        ("warnings", (!warnings.is_empty()).then(|| Field::List(warnings.to_vec()))),
        ("scope", run.map(|it| text(&it.scope))),
        ("overrun", has_limits.then(|| number(&outcome.overrun()))),
        ("overruns", has_limits.then(|| Field::Objects(overruns.collect()))),
        ("changed", outcome.changes.map(|it| number(&it.changed()))),
        ("frozen", outcome.changes.filter(|it| it.frozen > 0).map(|it| number(&it.frozen))),
        ("samples", chance.map(|it| number(&it.samples))),
        ("mean", chance.map(|it| number(&it.mean))),
        ("interval", chance.map(|it| Field::Numbers(vec![it.interval.0, it.interval.1]))),
        ("quantiles", quantiles.map(|it| Field::Named(Object(it)))),
        ("late_chance", chance.map(|it| Field::Named(Object(it.late_chance.clone())))),
    ];
    fields.into_iter().filter_map(|(key, field)| Some((key, field?))).collect()
}
