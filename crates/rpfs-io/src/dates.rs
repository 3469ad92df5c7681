//! Dates and spans as people type them.

use std::str::FromStr;

use jiff::SignedDuration;
use jiff::civil::DateTime;
use rpfs_core::{ParseError, choose};

use crate::error::quoted;
use crate::text::ascii_digits;

const MONTHS: [&[&str]; 12] = [
    &["january", "januar"],
    &["february", "februar"],
    &["march", "märz"],
    &["april"],
    &["may", "mai"],
    &["june", "juni"],
    &["july", "juli"],
    &["august"],
    &["september"],
    &["october", "oktober"],
    &["november"],
    &["december", "dezember"],
];

/// The order of the numbers in a date that does not begin with a four-digit year.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    /// 03/04/2027 is 3 April.
    DayFirst,
    /// 03/04/2027 is 4 March.
    MonthFirst,
}

impl FromStr for DateOrder {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let name = |order| if order == Self::DayFirst { "dmy" } else { "mdy" };
        choose(text, "an order of dates", &[Self::DayFirst, Self::MonthFirst], name)
    }
}

/// Text with the shape of a date, and what it is under each order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spelling {
    day_first: Option<DateTime>,
    month_first: Option<DateTime>,
    /// Day first is the only custom with dots.
    dotted: bool,
}

impl Spelling {
    pub(crate) fn of(text: &str) -> Option<Self> {
        if !(6..64).contains(&text.len()) {
            return None;
        }
        let text = ascii_digits(text).to_lowercase();
        let (date, clock) = match text.find(':') {
            Some(colon) => {
                text.split_at(text[..colon].trim_end_matches(|it: char| it.is_ascii_digit()).len())
            }
            None => (text.as_str(), ""),
        };
        let numbers: Vec<_> =
            date.split(|it: char| !it.is_ascii_digit()).filter(|it| !it.is_empty()).collect();
        let mut month = None;
        for word in date.split(|it: char| !it.is_alphabetic()).filter(|word| !word.is_empty()) {
            let named =
                |names: &&[&str]| word.len() >= 3 && names.iter().any(|it| it.starts_with(word));
            let weekday = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
                .iter()
                .any(|it| word.starts_with(it));
            match MONTHS.iter().position(named) {
                Some(index) => month = Some(index as i16 + 1),
                None if weekday
                    || ["t", "st", "nd", "rd", "th", "at", "of", "年", "月", "日"]
                        .contains(&word) => {}
                None => return None,
            }
        }
        let values: Vec<i16> = numbers.iter().map(|it| it.parse().ok()).collect::<Option<_>>()?;
        let year_first = numbers.first()?.len() == 4;
        let year_last = matches!(numbers.last()?.len(), 2 | 4);
        let (year, day_first, month_first) = match (month, values.as_slice()) {
            (Some(month), &[year, day]) if year_first => (year, (day, month), (day, month)),
            (Some(month), &[day, year]) if year_last => (year, (day, month), (day, month)),
            (None, &[year, month, day]) if year_first => (year, (day, month), (day, month)),
            (None, &[a, b, year]) if year_last && date.contains(['.', '/', '-']) => {
                (year, (a, b), (b, a))
            }
            _ => return None,
        };
        let year = if year < 100 { year + 2000 } else { year };
        let time = time_of_day(clock);
        let at = |(day, month): (i16, i16)| {
            // Earlier years are of another calendar, whose months have other lengths.
            let day = jiff::civil::Date::new(year, month.try_into().ok()?, day.try_into().ok()?);
            day.ok().filter(|_| year >= 1800)?.at(0, 0, 0, 0).checked_add(time?).ok()
        };
        Some(Self {
            day_first: at(day_first),
            month_first: at(month_first),
            dotted: date.contains('.'),
        })
    }

    /// The order that this date shows, because it has only one reading.
    pub(crate) fn shows(self) -> Option<DateOrder> {
        match (self.day_first, self.month_first) {
            (Some(_), None) => Some(DateOrder::DayFirst),
            (None, Some(_)) => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }

    pub(crate) fn resolve(self, text: &str, order: Option<DateOrder>) -> Result<DateTime, String> {
        let date = match order.or(self.shows()) {
            Some(DateOrder::MonthFirst) => self.month_first,
            None if self.day_first != self.month_first && !self.dotted => {
                let text = quoted(text);
                return Err(format!(
                    "{text} may have the day or the month first; say which with --dates dmy|mdy"
                ));
            }
            _ => self.day_first,
        };
        date.ok_or_else(|| match self.shows() {
            Some(_) => {
                format!("{} has day and month the other way round from the rest", quoted(text))
            }
            None => format!("{} is not a date of the Gregorian calendar", quoted(text)),
        })
    }
}

/// `12:00`, `3:30:15 pm` or `12:00:00+01:00`. A time zone is dropped: the clock is the shop's.
fn time_of_day(clock: &str) -> Option<SignedDuration> {
    if clock.is_empty() {
        return Some(SignedDuration::ZERO);
    }
    let (digits, rest) =
        clock.split_at(clock.find(|it| !"0123456789:.".contains(it)).unwrap_or(clock.len()));
    let (time, noon) = (span(digits)?, SignedDuration::from_hours(12));
    let after_twelve = if time >= noon { time - noon } else { time };
    let time = match rest.trim().replace('.', "").as_str() {
        "am" => after_twelve,
        "pm" => after_twelve + noon,
        "" | "z" | "utc" | "h" | "uhr" => time,
        zone if zone.starts_with(['+', '-']) => time,
        _ => return None,
    };
    (time <= noon * 2).then_some(time)
}

/// `20270105`, as business systems export a date.
#[inline]
pub(crate) fn compact(text: &str) -> Option<DateTime> {
    if text.len() != 8 || !text.starts_with("20") || !text.bytes().all(|it| it.is_ascii_digit()) {
        return None;
    }
    Some(text.parse::<jiff::civil::Date>().ok()?.into())
}

/// `1:30` or `1:30:15`, as hours, minutes and seconds.
pub(crate) fn span(text: &str) -> Option<SignedDuration> {
    let text = ascii_digits(text);
    let mut parts = text.splitn(3, ':');
    let hours: u32 = parts.next()?.parse().ok()?;
    let minutes: u8 = parts.next()?.parse().ok().filter(|&minutes| minutes < 60)?;
    let seconds: f64 = parts.next().map_or(Some(0.0), |it| it.parse().ok())?;
    let millis = (i64::from(hours) * 60 + i64::from(minutes)) * 60_000;
    (0.0..60.0)
        .contains(&seconds)
        .then(|| SignedDuration::from_millis(millis + (seconds * 1e3).round() as i64))
}

/// Reads the value of `--start`.
pub(crate) fn parse_start(text: &str, order: Option<DateOrder>) -> Result<DateTime, String> {
    let start = match Spelling::of(text.trim()) {
        Some(spelling) => spelling.resolve(text, spelling.shows().or(order)),
        None => Err(format!("{} is not a date; write 2027-01-04 08:00", quoted(text))),
    };
    start.map_err(|cause| format!("--start {cause}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_date() {
        for text in [
            "2027-01-26 15:30",
            "2027-01-26T15:30:00",
            "2027-01-26T15:30:00.000Z",
            "2027-01-26T15:30:00+01:00",
            "2027/1/26 15:30",
            "26.01.2027 15:30",
            "26/01/27 15:30",
            "1/26/2027 3:30 PM",
            "26 Jan 2027 15:30",
            "26-Jan-27 15:30",
            "Tuesday, January 26th, 2027 3:30 p.m.",
            "۲۰۲۷/۰۱/۲۶ ۱۵:۳۰",
        ] {
            assert_eq!(
                parse_start(text, None),
                Ok(jiff::civil::date(2027, 1, 26).at(15, 30, 0, 0)),
                "{text}"
            );
        }
    }

    #[test]
    fn two_readings_need_the_flag() {
        assert!(parse_start("03/04/2027", None).unwrap_err().contains("--dates"));
        let month = |order| parse_start("03/04/2027", Some(order)).unwrap().month();
        assert_eq!((month(DateOrder::DayFirst), month(DateOrder::MonthFirst)), (4, 3));
        assert_eq!(parse_start("03.04.2027", None).unwrap().month(), 4);
    }

    #[test]
    fn impossible_dates_are_refused() {
        for text in ["2027-02-30", "1405/10/16", "2027-01-01 25:00", "soon"] {
            assert!(parse_start(text, None).is_err(), "{text}");
        }
        assert_eq!(parse_start("2027-01-01 12:05 am", None).unwrap().hour(), 0);
    }
}
