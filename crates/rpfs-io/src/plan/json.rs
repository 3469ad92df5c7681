//! A schedule or a result in JSON. Keys that neither replanning nor checking needs are passed over.

use rpfs_core::Decimal;
use serde::Deserialize;
use serde::de::{Deserializer, Error, IgnoredAny};
use serde_json::Value;
use serde_json::value::RawValue;

use super::{Row, SCHEDULE_VERSION, Stored, not_a_schedule, parse_time, stated};
use crate::base::{ReadError, Result, newer_version};

#[derive(Deserialize)]
#[serde(expecting = "a schedule in { }")]
struct Head {
    version: Option<i64>,
    order: Option<IgnoredAny>,
    operations: Option<IgnoredAny>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct File {
    order: Vec<Name>,
    operations: Vec<Operation>,
    start: Option<String>,
    unit: Option<String>,
    now: Option<Time>,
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
        let cause = || format!("levels and copies count from 1, and this is {number}");
        let counted = usize::try_from(number).ok().filter(|&it| it > 0);
        counted.map(Self).ok_or_else(|| Error::custom(cause()))
    }
}

pub(super) fn read(text: &str) -> Result<Stored> {
    let file = if text.trim_start().starts_with('[') {
        File { operations: serde_json::from_str(text).map_err(fault)?, ..File::default() }
    } else {
        let head: Head = serde_json::from_str(text).map_err(fault)?;
        let list = head.order.or(head.operations);
        list.ok_or_else(|| not_a_schedule("\"order\" or \"operations\""))?;
        if let Some(found) = head.version.filter(|&found| found > SCHEDULE_VERSION) {
            return Err(ReadError::new(newer_version(found, SCHEDULE_VERSION)));
        }
        serde_json::from_str(text).map_err(fault)?
    };
    let operations = file.operations.into_iter().map(|it| Row {
        position: None,
        job: it.job.0,
        level: it.level.0,
        machine: it.machine.0,
        copy: it.copy.map_or(1, |copy| copy.0),
        start: it.start.0,
        end: it.end.map(|end| end.0),
    });
    Ok(Stored {
        order: file.order.into_iter().map(|it| it.0).collect(),
        operations: operations.collect(),
        calendar: stated(file.start.as_deref(), file.unit.as_deref())?,
        now: file.now.map(|it| it.0),
    })
}

fn fault(error: serde_json::Error) -> ReadError {
    let message = error.to_string();
    let cause = message.rsplit_once(" at line").map_or(message.as_str(), |(cause, _)| cause);
    ReadError::at(format!("line {}, column {}", error.line(), error.column()), cause)
}
