//! A schedule or a result in JSON. Keys that neither replanning nor checking needs are passed over.

use rpfs_core::{Decimal, ParseError};
use serde::Deserialize;
use serde::de::IgnoredAny;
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
#[derive(Deserialize)]
#[serde(try_from = "Value")]
struct Name(String);

impl TryFrom<Value> for Name {
    type Error = String;

    fn try_from(value: Value) -> Result<Self, String> {
        match value {
            Value::String(name) => Ok(Self(name)),
            Value::Number(number) => Ok(Self(number.to_string())),
            other => Err(format!("{other} is not a name")),
        }
    }
}

#[derive(Deserialize)]
#[serde(try_from = "Box<RawValue>")]
struct Time(Decimal);

impl TryFrom<Box<RawValue>> for Time {
    type Error = ParseError;

    fn try_from(raw: Box<RawValue>) -> Result<Self, ParseError> {
        parse_time(raw.get()).map(Self)
    }
}

#[derive(Deserialize)]
#[serde(try_from = "i64")]
struct FromOne(usize);

impl TryFrom<i64> for FromOne {
    type Error = String;

    fn try_from(number: i64) -> Result<Self, String> {
        let counted = usize::try_from(number).ok().filter(|&it| it > 0);
        counted
            .map(Self)
            .ok_or_else(|| format!("levels and copies count from 1, and this is {number}"))
    }
}

pub(super) fn read(text: &str) -> Result<Stored> {
    let file = if text.trim_start().starts_with('[') {
        File { operations: serde_json::from_str(text).map_err(fault)?, ..File::default() }
    } else {
        let head: Head = serde_json::from_str(text).map_err(fault)?;
        head.order
            .or(head.operations)
            .ok_or_else(|| not_a_schedule("\"order\" or \"operations\""))?;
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
