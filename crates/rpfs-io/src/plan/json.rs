//! A schedule or a result in JSON. Keys that replanning does not need are passed over.

use rpfs_core::{Decimal, ParseError};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::{Row, Stored, not_a_schedule, stated};
use crate::error::{ReadError, Result, newer_version};
use crate::write::SCHEDULE_VERSION;

#[derive(Deserialize)]
#[serde(expecting = "a schedule in { }")]
struct Head {
    version: Option<i64>,
    order: Option<serde::de::IgnoredAny>,
}

#[derive(Deserialize)]
struct File {
    order: Vec<String>,
    #[serde(default)]
    operations: Vec<Operation>,
    start: Option<String>,
    unit: Option<String>,
    now: Option<Time>,
}

#[derive(Deserialize)]
struct Operation {
    job: String,
    level: FromOne,
    machine: String,
    /// The first release wrote none.
    copy: Option<FromOne>,
    start: Time,
    end: Option<Time>,
}

#[derive(Deserialize)]
#[serde(try_from = "Box<RawValue>")]
struct Time(Decimal);

impl TryFrom<Box<RawValue>> for Time {
    type Error = ParseError;

    fn try_from(raw: Box<RawValue>) -> Result<Self, ParseError> {
        raw.get().parse().map(Self)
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
    let head: Head = serde_json::from_str(text).map_err(fault)?;
    head.order.ok_or_else(|| not_a_schedule("\"order\""))?;
    if let Some(found) = head.version.filter(|&found| found > SCHEDULE_VERSION) {
        return Err(ReadError::new(newer_version(found, SCHEDULE_VERSION)));
    }
    let file: File = serde_json::from_str(text).map_err(fault)?;
    let operations = file.operations.into_iter().map(|it| Row {
        job: it.job,
        level: it.level.0,
        machine: it.machine,
        copy: it.copy.map_or(1, |copy| copy.0),
        start: it.start.0,
        end: it.end.map(|end| end.0),
    });
    Ok(Stored {
        order: file.order,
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
