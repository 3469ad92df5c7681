//! The link between times and dates.

use std::fmt;
use std::str::FromStr;

use jiff::SignedDuration;
use jiff::civil::DateTime;

use crate::{Decimal, ParseError, parse_error};

/// The unit of an instance's times.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Unit {
    name: &'static str,
    seconds: i64,
}

impl Unit {
    /// The length of one unit.
    pub fn seconds(self) -> i64 {
        self.seconds
    }
}

impl FromStr for Unit {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let (name, seconds) = match text.trim().trim_end_matches('.').to_lowercase().as_str() {
            "s" | "sec" | "secs" | "second" | "seconds" => ("seconds", 1),
            "m" | "min" | "mins" | "minute" | "minutes" => ("minutes", 60),
            "h" | "hr" | "hrs" | "hour" | "hours" => ("hours", 3600),
            "d" | "day" | "days" => ("days", 86_400),
            "week" | "weeks" => ("weeks", 604_800),
            _ => {
                let problem = "is not a unit; choose from seconds, minutes, hours, days, weeks";
                return Err(parse_error(text, problem));
            }
        };
        Ok(Self { name, seconds })
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name)
    }
}

/// What is known of the times' meaning. The clock runs without breaks or time zones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Calendar {
    /// The date of time 0.
    pub start: Option<DateTime>,
    /// The unit of the times.
    pub unit: Option<Unit>,
}

impl Calendar {
    /// Whether times can be given as dates.
    pub fn has_dates(&self) -> bool {
        self.start.is_some() && self.unit.is_some()
    }

    /// This calendar, with what it lacks taken from `other`.
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        Self { start: self.start.or(other.start), unit: self.unit.or(other.unit) }
    }

    /// The time of a date, rounded up to the three decimals that a time may have.
    pub fn time(&self, date: DateTime) -> Option<Decimal> {
        let millis = date.duration_since(self.start?).as_millis();
        Some(Decimal::new(-(-millis).div_euclid(self.unit?.seconds.into()), 3))
    }

    /// The date of a time, to the nearest second.
    pub fn date(&self, time: Decimal) -> Option<DateTime> {
        let millis = time.floor_units(3).checked_mul(self.unit?.seconds.into())?;
        let seconds = (millis + 500).div_euclid(1000).try_into().ok()?;
        self.start?.checked_add(SignedDuration::from_secs(seconds)).ok()
    }

    /// The date of a time, as `2027-01-06 12:00`, with seconds if there are any.
    pub fn date_text(&self, time: Decimal) -> Option<String> {
        let date = self.date(time)?;
        let format = if date.second() == 0 { "%Y-%m-%d %H:%M" } else { "%Y-%m-%d %H:%M:%S" };
        Some(date.strftime(format).to_string())
    }

    /// A time as its date if it has one, else as a number.
    pub fn show(&self, time: Decimal) -> String {
        self.date_text(time).unwrap_or_else(|| time.to_string())
    }
}
