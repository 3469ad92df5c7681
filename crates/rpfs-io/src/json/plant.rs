//! Plants as JSON: version 3 of the format.

use rpfs_core::{Calendar, InstanceError};
use rpfs_plant::Plant;
use rpfs_plant::statement::{Job, Statement};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;

use crate::base::{ReadError, ReadOptions, Result, bail, quoted};
use crate::values::parse_start;
use crate::words::parse_unit;

pub(super) const VERSION: i64 = 3;

impl From<InstanceError> for ReadError {
    fn from(fault: InstanceError) -> Self {
        Self::new(fault)
    }
}

/// Whether an instance that states no version has jobs with routes.
pub(super) fn has_routes(item: &str) -> bool {
    #[derive(Deserialize)]
    struct Jobs {
        jobs: Vec<Routed>,
    }
    #[derive(Deserialize)]
    struct Routed {
        route: Option<IgnoredAny>,
    }
    item.contains("\"route\"")
        && serde_json::from_str(item)
            .is_ok_and(|it: Jobs| it.jobs.iter().any(|it| it.route.is_some()))
}

/// Reads the plant in `item`, which is a part of `text`. One job after another is parsed and let go.
pub(super) fn read(text: &str, item: &str, name: &str, options: &ReadOptions) -> Result<Plant> {
    let stated: Statement<&RawValue> = parse(text, item)?;
    let unit = stated
        .unit
        .as_deref()
        .map(parse_unit)
        .transpose()
        .map_err(|it| ReadError::at("unit", it))?;
    let start = stated.start.as_deref().map(|text| {
        let cause = format!("{} is not a date such as \"2027-01-04T08:00:00\"", quoted(text));
        parse_start(text, None).map_err(|_| ReadError::at("start", cause))
    });
    let (calendar, mut number) =
        (calendar(Calendar { start: start.transpose()?, unit }, options)?, 0);
    Plant::new(stated, (name, calendar), |job| {
        number += 1;
        parse::<Job>(text, job.get()).map_err(|fault| fault.within(format!("job {number}")))
    })
}

/// The flags outrank what a plant's file has `stated`.
pub(crate) fn calendar(stated: Calendar, flags: &ReadOptions) -> Result<Calendar> {
    if flags.transport.is_some() || flags.setups.is_some() {
        bail!(
            "a plant states its own waits and setups, and takes neither --transport nor --setups"
        );
    }
    let start = flags.start.as_deref().map(|text| parse_start(text, flags.dates)).transpose()?;
    match (Calendar { start, unit: flags.unit }).or(stated) {
        Calendar { start: Some(_), unit: None } => {
            bail!("a start needs the unit of the times, such as --unit hours")
        }
        calendar => Ok(calendar),
    }
}

/// A fault has its line and column in the whole text.
fn parse<'a, T: Deserialize<'a>>(text: &str, part: &'a str) -> Result<T> {
    serde_json::from_str(part).map_err(|error| {
        super::located(&error, &text[..part.as_ptr().addr() - text.as_ptr().addr()])
    })
}
