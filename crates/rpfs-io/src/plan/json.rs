//! A schedule or a result in JSON. Keys that neither replanning nor checking needs are passed over.

use rpfs_core::Decimal;
use rpfs_plant::plant::Source;
use serde::Deserialize;
use serde::de::{DeserializeOwned, Deserializer, Error, IgnoredAny};
use serde_json::Value;
use serde_json::value::RawValue;

use super::{Kind, Row, SCHEDULE_VERSION, Stored, not_a_schedule, parse_time, stated};
use crate::base::{ReadError, Result, newer_version};
use crate::json::located;

#[derive(Deserialize)]
#[serde(expecting = "a schedule in { }")]
struct Head {
    version: Option<i64>,
    order: Option<IgnoredAny>,
    operations: Option<IgnoredAny>,
}

#[derive(Deserialize)]
struct File<T> {
    #[serde(default)]
    order: Vec<Name>,
    operations: Option<Vec<T>>,
    start: Option<String>,
    unit: Option<String>,
    now: Option<Time>,
    jobs: Option<Box<RawValue>>,
}

#[derive(Deserialize)]
struct Job {
    job: Name,
    completion: Time,
}

#[derive(Deserialize)]
struct Step {
    job: Name,
    step: FromOne,
    machine: Option<Name>,
    operator: Option<Name>,
    start: Time,
    end: Time,
    planned_end: Option<Time>,
    end_date: Option<Value>,
    number: Option<Name>,
    source: Option<Value>,
    left: Option<Time>,
}

#[derive(Deserialize)]
struct Operation {
    job: Name,
    level: FromOne,
    machine: Name,
    /// The first release wrote none.
    copy: Option<FromOne>,
    start: Time,
    end: Option<Time>,
    planned_end: Option<Time>,
    end_date: Option<Value>,
}

/// Other programs write a name such as 7 as a number.
struct Name(String);

impl<'de> Deserialize<'de> for Name {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        match Value::deserialize(from)? {
            Value::String(name) => Ok(Self(name)),
            Value::Number(number) => Ok(Self(number.to_string())),
            other => Err(Error::custom(format!("{other} is not a name"))),
        }
    }
}

struct Time(Decimal);

impl<'de> Deserialize<'de> for Time {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        parse_time(Box::<RawValue>::deserialize(from)?.get()).map(Self).map_err(Error::custom)
    }
}

struct FromOne(usize);

impl<'de> Deserialize<'de> for FromOne {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let number = i64::deserialize(from)?;
        let cause = || format!("levels, steps and copies count from 1, and this is {number}");
        let counted = usize::try_from(number).ok().filter(|&it| it > 0);
        counted.map(Self).ok_or_else(|| Error::custom(cause()))
    }
}

pub(super) fn read(text: &str, kind: Kind) -> Result<Stored> {
    let name = |it: Option<Name>| it.map(|it| it.0).unwrap_or_default();
    let time = |it: Option<Time>| it.map(|it| it.0);
    let text_of =
        |it: Option<Value>| it.as_ref().and_then(Value::as_str).unwrap_or_default().to_owned();
    let row = |job: Name, FromOne(level), machine, Time(start), (end, planned_end, end_date)| Row {
        job: job.0,
        level,
        machine: name(machine),
        copy: 1,
        start,
        end: time(end),
        planned_end: time(planned_end),
        end_date: text_of(end_date),
        ..Row::default()
    };
    let stored = match kind {
        Kind::Shop => read_as(text, |it: Operation| Row {
            copy: it.copy.map_or(1, |copy| copy.0),
            ..row(
                it.job,
                it.level,
                Some(it.machine),
                it.start,
                (it.end, it.planned_end, it.end_date),
            )
        }),
        Kind::Plant => read_as(text, |it: Step| Row {
            operator: name(it.operator),
            number: it.number.map(|it| it.0),
            source: Source::named(&text_of(it.source)),
            left: time(it.left),
            ..row(
                it.job,
                it.step,
                it.machine,
                it.start,
                (Some(it.end), it.planned_end, it.end_date),
            )
        }),
    };
    Ok(Stored { kind, ..stored? })
}

fn read_as<T: DeserializeOwned>(text: &str, row: impl Fn(T) -> Row) -> Result<Stored> {
    let fault = |error| located(&error, "");
    let rows =
        |all: Vec<T>| all.into_iter().zip(1..).map(|(it, line)| Row { line, ..row(it) }).collect();
    if text.trim_start().starts_with('[') {
        return Ok(Stored {
            operations: rows(serde_json::from_str(text).map_err(fault)?),
            ..Stored::default()
        });
    }
    let head: Head = serde_json::from_str(text).map_err(fault)?;
    head.order.or(head.operations).ok_or_else(|| not_a_schedule("\"order\" or \"operations\""))?;
    if let Some(found) = head.version.filter(|&found| found > SCHEDULE_VERSION) {
        return Err(ReadError::new(newer_version(found, SCHEDULE_VERSION)));
    }
    let file: File<T> = serde_json::from_str(text).map_err(fault)?;
    // A file from elsewhere may mean anything by "jobs".
    let jobs: Option<Vec<Job>> = file.jobs.and_then(|it| serde_json::from_str(it.get()).ok());
    Ok(Stored {
        completions: jobs.into_iter().flatten().map(|it| (it.job.0, it.completion.0)).collect(),
        order: file.order.into_iter().map(|it| it.0).collect(),
        is_an_order: file.operations.is_none(),
        operations: rows(file.operations.unwrap_or_default()),
        calendar: stated(file.start.as_deref(), file.unit.as_deref())?,
        now: file.now.map(|it| it.0),
        ..Stored::default()
    })
}
