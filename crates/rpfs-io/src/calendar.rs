//! The link between times and dates.

use std::fmt;
use std::str::FromStr;

use jiff::SignedDuration;
use jiff::civil::DateTime;
use rpfs_core::{Decimal, ParseError, parse_error};

/// The unit of an instance's times.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Unit {
    name: &'static str,
    seconds: i64,
}

impl Unit {
    pub(crate) const HOURS: Self = Self { name: "hours", seconds: 3600 };

    /// The length of one unit.
    pub fn seconds(self) -> i64 {
        self.seconds
    }

    /// Whether a further table's `own` unit is that of the jobs, as far as both are known.
    pub(crate) fn agree(own: Option<Self>, of_jobs: Option<Self>) -> Result<(), String> {
        match own.zip(of_jobs) {
            Some((own, unit)) if own != unit => Err(format!(
                "these times are in {own} and the jobs' in {unit}; bring them to one unit"
            )),
            _ => Ok(()),
        }
    }

    /// A span in thousandths of this unit, rounded down, and whether that is exact.
    pub(crate) fn thousandths(self, span: SignedDuration) -> (i64, bool) {
        let millis = span.as_millis();
        let seconds = i128::from(self.seconds);
        (millis.div_euclid(seconds) as i64, millis % seconds == 0)
    }
}

impl FromStr for Unit {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let (name, seconds) = match text.trim().trim_end_matches('.').to_lowercase().as_str() {
            "s" | "sec" | "secs" | "second" | "seconds" | "sek" | "sekunden" | "ثانیه" => {
                ("seconds", 1)
            }
            "m" | "min" | "mins" | "minute" | "minutes" | "minuten" | "دقیقه" => {
                ("minutes", 60)
            }
            "h" | "hr" | "hrs" | "hour" | "hours" | "std" | "stunden" | "ساعت" => {
                return Ok(Self::HOURS);
            }
            "d" | "day" | "days" | "tage" | "روز" => ("days", 86_400),
            "week" | "weeks" | "wochen" => ("weeks", 604_800),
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

    /// The date of a time, to the nearest second.
    pub fn date(&self, time: Decimal) -> Option<DateTime> {
        let millis = time.floor_units(3) * i128::from(self.unit?.seconds);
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
