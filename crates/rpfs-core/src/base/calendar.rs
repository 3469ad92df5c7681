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
    #[doc(hidden)]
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
    #[doc(hidden)]
    pub fn show(&self, time: Decimal) -> String {
        self.date_text(time).unwrap_or_else(|| time.to_string())
    }

    /// A time as people say it, as in `Wed 6 Jan 12:00`, with its year if the start has another.
    #[doc(hidden)]
    pub fn day_text(&self, time: Decimal) -> String {
        let Some((date, start)) = self.date(time).zip(self.start) else { return time.to_string() };
        let year = if date.year() == start.year() { "" } else { " %Y" };
        let seconds = if date.second() == 0 { "" } else { ":%S" };
        date.strftime(&format!("%a %-d %b{year} %H:%M{seconds}")).to_string()
    }

    /// A length of time without its sign, as in `1 d 4 h 20 min`, or its number if there is no unit.
    /// A day has 24 hours. It is rounded up: to seconds under an hour, and from there on to minutes.
    #[doc(hidden)]
    pub fn span_text(&self, length: Decimal) -> String {
        let Some(unit) = self.unit else { return length.abs().to_string() };
        let millis = length.floor_units(3).unsigned_abs().saturating_mul(unit.seconds as u128);
        let step = if millis < 3_600_000 { 1 } else { 60 };
        let all = millis.div_ceil(1000 * step) * step;
        let parts =
            [(all / 86_400, "d"), (all / 3600 % 24, "h"), (all / 60 % 60, "min"), (all % 60, "s")];
        let parts = parts.iter().filter(|it| it.0 > 0).map(|(count, of)| format!("{count} {of}"));
        parts.reduce(|text, next| format!("{text} {next}")).unwrap_or("0".into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_as_people_say_them() {
        let hours = Calendar { start: "2027-12-30T06:00".parse().ok(), unit: "h".parse().ok() };
        let times = ["0", "0.001", "0.75", "1.001", "28", "49.5"].map(|it| it.parse().unwrap());
        assert_eq!(
            times.map(|it| hours.span_text(it)),
            ["0", "4 s", "45 min", "1 h 1 min", "1 d 4 h", "2 d 1 h 30 min"]
        );
        assert_eq!(
            [times[1], times[4], times[5]].map(|it| hours.day_text(it)),
            ["Thu 30 Dec 06:00:04", "Fri 31 Dec 10:00", "Sat 1 Jan 2028 07:30"]
        );
        assert_eq!(Calendar::default().span_text(times[5]), "49.5");
        let negative = Decimal::new(-28, 0);
        assert_eq!(
            [hours, Calendar::default()].map(|it| it.span_text(negative)),
            ["1 d 4 h", "28"]
        );
    }
}
