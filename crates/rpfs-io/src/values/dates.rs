//! Dates and spans as people type them.

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, Time};

use super::hours_and_minutes;
use crate::base::{DateOrder, Flag, Result, ascii_digits, bail, fault, quoted};
use crate::words::{Meaning, look_up, month};

/// Earlier years are of another calendar, whose months have other lengths.
const FIRST_YEAR: i16 = 1800;

/// Text with the shape of a date, and what it is under each order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DateText {
    day_first: Option<DateTime>,
    month_first: Option<DateTime>,
    /// Whether it is written with dots, which always means day first.
    dotted: bool,
    /// How far its clock is ahead of UTC, if it says so.
    pub(crate) offset: Option<SignedDuration>,
}

impl DateText {
    pub(crate) fn of(text: &str) -> Option<Self> {
        if !(6..64).contains(&text.len()) {
            return None;
        }
        let (text, offset) = without_offset(text);
        if let date @ Some(_) = iso(text) {
            return Some(Self { day_first: date, month_first: date, dotted: false, offset });
        }
        let text = ascii_digits(text).to_lowercase();
        let is_digit = |it: char| it.is_ascii_digit();
        let hour = text.find(':').map(|colon| text[..colon].trim_end_matches(is_digit).len());
        let (date, clock) = text.split_at(hour.unwrap_or(text.len()));
        let numbers: Vec<_> = date.split(|it| !is_digit(it)).filter(|it| !it.is_empty()).collect();
        if !(2..=3).contains(&numbers.len()) || numbers.iter().any(|it| it.len() > 4) {
            return None;
        }
        let named = month_in(date)?.map(|month| month.to_string());
        let year_first = numbers.first()?.len() == 4;
        let year_last = matches!(numbers.last()?.len(), 2 | 4);
        let (year, day_first, month_first) = match (named.as_deref(), numbers.as_slice()) {
            (Some(month), &[year, day]) if year_first => (year, (day, month), (day, month)),
            (Some(month), &[day, year]) if year_last => (year, (day, month), (day, month)),
            (None, &[year, month, day]) if year_first => (year, (day, month), (day, month)),
            (None, &[a, b, year]) if year_last && date.contains(['.', '/', '-']) => {
                (year, (a, b), (b, a))
            }
            _ => return None,
        };
        let (century, time) = (if year.len() == 2 { "20" } else { "" }, time_after_date(clock));
        let at = |(day, month): (&str, &str)| {
            let date = Date::strptime("%Y %m %d", format!("{century}{year} {month} {day}")).ok();
            DateTime::from(date.filter(|it| it.year() >= FIRST_YEAR)?).checked_add(time?).ok()
        };
        let (day_first, month_first) = (at(day_first), at(month_first));
        Some(Self { day_first, month_first, dotted: date.contains('.'), offset })
    }

    /// Its offset as `+02:00`, or nothing.
    pub(crate) fn zone(self) -> String {
        self.offset.map_or(String::new(), |it| {
            let (sign, minutes) = (if it.is_negative() { '-' } else { '+' }, it.as_mins().abs());
            format!("{sign}{:02}:{:02}", minutes / 60, minutes % 60)
        })
    }

    /// The order of day and month, if this date is valid under only one.
    pub(crate) fn shows(self) -> Option<DateOrder> {
        match (self.day_first, self.month_first) {
            (Some(_), None) => Some(DateOrder::DayFirst),
            (None, Some(_)) => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }

    pub(crate) fn resolve(self, text: &str, order: Option<DateOrder>) -> Result<DateTime> {
        let fault = |what| fault!("{} {what}", quoted(text));
        let date = match order.or(self.shows()) {
            Some(DateOrder::MonthFirst) => self.month_first,
            None if self.day_first != self.month_first && !self.dotted => {
                let flags = [DateOrder::DayFirst, DateOrder::MonthFirst].map(Flag::Dates);
                let fault = fault("may have the day or the month first");
                return Err(fault.advise("say which with --dates dmy|mdy", flags));
            }
            _ => self.day_first,
        };
        date.ok_or_else(|| match self.shows() {
            Some(_) => fault("has day and month the other way round from the rest"),
            None => fault("is not a date of the Gregorian calendar"),
        })
    }
}

fn iso(text: &str) -> Option<DateTime> {
    let date = (text.as_bytes().get(4) == Some(&b'-')).then(|| text.parse::<DateTime>().ok())?;
    date.filter(|date| date.year() >= FIRST_YEAR)
}

/// Splits off what follows a time of day as `Z`, ` UTC`, `+02:00`, ` -0500` or ` GMT+2`.
fn without_offset(text: &str) -> (&str, Option<SignedDuration>) {
    let Some(colon) = text.find(':') else { return (text, None) };
    let is_zone = |it: char| "+-−zugZUG".contains(it);
    let Some(at) = text[colon..].find(is_zone).map(|it| colon + it) else { return (text, None) };
    // The name of the zone may follow, in brackets.
    let zone = text[at..].split(['[', '(']).next().unwrap_or("").to_lowercase().replace('−', "-");
    let zone = ["z", "utc", "gmt"].iter().fold(zone.trim(), |it, name| it.trim_start_matches(name));
    let (sign, digits) = zone.trim().split_at_checked(1).unwrap_or(("+", "0"));
    let minutes = match (digits.replace(':', "").parse::<u16>(), digits.len()) {
        (Ok(hours @ ..=14), ..=2) => hours * 60,
        (Ok(both @ ..=1400), 3..) => both / 100 * 60 + both % 100,
        _ => return (text, None),
    };
    let offset = SignedDuration::from_mins(minutes.into());
    match sign {
        "+" => (text[..at].trim_end(), Some(offset)),
        "-" => (text[..at].trim_end(), Some(-offset)),
        _ => (text, None),
    }
}

/// The month that a date names, if any; or `None` if it has a word that no date has.
fn month_in(date: &str) -> Option<Option<u8>> {
    let words = date.split(|it: char| !it.is_alphabetic()).filter(|word| !word.is_empty());
    let mut words = words.filter(|word| !look_up(word).means(Meaning::DatePart));
    words.try_fold(None, |_, word| month(word).map(Some))
}

/// `12:00` or `3:30:15 pm`.
fn time_after_date(clock: &str) -> Option<SignedDuration> {
    if clock.is_empty() {
        return Some(SignedDuration::ZERO);
    }
    let (digits, rest) =
        clock.split_at(clock.find(|it| !"0123456789:.".contains(it)).unwrap_or(clock.len()));
    let (time, noon) = (hours_and_minutes(digits)?, SignedDuration::from_hours(12));
    let after_twelve = if time >= noon { time - noon } else { time };
    let time = match rest.trim().replace('.', "").as_str() {
        "am" => after_twelve,
        "pm" => after_twelve + noon,
        "" | "h" | "uhr" => time,
        _ => return None,
    };
    (time <= noon * 2).then_some(time)
}

/// Whether a cell is a time of day and nothing else, as `17:00` or `5:00 pm` is.
pub(crate) fn is_clock(text: &str) -> bool {
    hours_and_minutes(text).is_some() || Time::strptime("%I:%M %p", text).is_ok()
}

/// `20270105`, as business systems export a date.
#[inline]
pub(crate) fn compact(text: &str) -> Option<DateTime> {
    if text.len() != 8 || !text.starts_with("20") || !text.bytes().all(|it| it.is_ascii_digit()) {
        return None;
    }
    Some(text.parse::<Date>().ok()?.into())
}

/// The date that a spreadsheet keeps as this number of days, counted from 1900 or from 1904.
pub(crate) fn serial_dates(days: f64) -> impl Iterator<Item = DateTime> {
    let since = (1.0..3e6)
        .contains(&days)
        .then(|| SignedDuration::from_secs((days * 86_400.0).round() as i64));
    let epochs = [jiff::civil::date(1899, 12, 30), jiff::civil::date(1904, 1, 1)];
    epochs.into_iter().filter_map(move |epoch| DateTime::from(epoch).checked_add(since?).ok())
}

/// Reads the value of `--start`.
pub(crate) fn parse_start(text: &str, order: Option<DateOrder>) -> Result<DateTime> {
    let start = match DateText::of(text.trim()) {
        Some(date_text) => date_text.resolve(text, date_text.shows().or(order)),
        None => bail!("{} is not a date; write 2027-01-04 08:00", quoted(text)),
    };
    start.map_err(|error| error.after("--start"))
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
            "26 de enero de 2027 15:30",
            "2027년 1월 26일 15:30",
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
    fn spellings_of_an_offset() {
        let zones = [("Z", 0), (" UTC", 0), ("+02:00", 120), (" -0330", -210), (" GMT+2", 120)];
        for (zone, minutes) in
            zones.into_iter().chain([(".5+01[Europe/Oslo]", 60), (" pm +01", 60)])
        {
            let date = DateText::of(&format!("2027-01-26 12:30:00{zone}")).unwrap();
            assert_eq!(date.offset.map(|it| it.as_mins()), Some(minutes), "{zone}");
            assert_eq!(date.resolve("", None).unwrap().minute(), 30, "{zone}");
        }
        assert_eq!(DateText::of("26.01.2027 15:30 Uhr").unwrap().offset, None);
    }

    #[test]
    fn two_readings_need_the_flag() {
        assert!(parse_start("03/04/2027", None).unwrap_err().to_string().contains("--dates"));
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
