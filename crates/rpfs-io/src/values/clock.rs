//! Times of day and lengths of time as planners type them.

use jiff::SignedDuration;
use rpfs_core::Unit;

use super::{approximate, hours_and_minutes};
use crate::base::{Result, ascii_digits, fault, quoted};
use crate::words::{Meaning, look_up, unit_named};

pub(crate) const DAY: SignedDuration = SignedDuration::from_hours(24);

/// `6:30`, `6.30`, `6h30`, `0630`, `6:30 am` or `6`, from midnight. `30:00` is on the next day.
pub(crate) fn time_of_day(text: &str) -> Option<SignedDuration> {
    let text = ascii_digits(text).to_lowercase().replace('：', ":");
    let digits = text.trim().trim_end_matches(|it: char| !it.is_ascii_digit());
    let ending = text.trim()[digits.len()..].replace(['.', ' '], "");
    let (time, noon) = (hours_and_minutes(&digits.replace(['h', '時', '点', '시'], ":")), DAY / 2);
    let time = time.or_else(|| number_of_hours(digits))?;
    let on_the_dial = if time >= noon { time - noon } else { time };
    let is_on_a_dial = time < noon + SignedDuration::from_hours(1);
    let time = match ending.as_str() {
        "am" | "a" if is_on_a_dial => on_the_dial,
        "pm" | "p" if is_on_a_dial => on_the_dial + noon,
        "" | "h" | "hrs" | "uhr" | "時" | "点" | "시" | "分" | "분" => time,
        _ => return None,
    };
    (time <= DAY * 2).then_some(time)
}

/// A time of day without a colon, where it can mean one thing only.
fn number_of_hours(digits: &str) -> Option<SignedDuration> {
    let (whole, fraction) = digits.split_once(['.', ',']).unwrap_or((digits, ""));
    let number: u16 = whole.parse().ok()?;
    let minutes = match (number, fraction) {
        (_, "") if whole.len() > 2 => {
            (number % 100 < 60).then(|| number / 100 * 60 + number % 100)?
        }
        (0..=24, "" | "0" | "00") => number * 60,
        // A spreadsheet's time that has lost its format.
        (0, _) => {
            let minutes = approximate(digits)? * 1440.0;
            ((minutes - minutes.round()).abs() < 0.1).then_some(minutes.round() as u16)?
        }
        (..24, "15" | "25") => number * 60 + 15,
        (..24, "3" | "30" | "5") => number * 60 + 30,
        (..24, "45" | "75") => number * 60 + 45,
        _ => return None,
    };
    Some(SignedDuration::from_mins(minutes.into()))
}

/// `6:00-12:00, 13:00 to 17:00`: each start with its end.
pub(crate) fn hour_ranges(text: &str) -> Option<Vec<(SignedDuration, SignedDuration)>> {
    let sign = |word| match look_up(word) {
        entry if entry.means(Meaning::Through) => "-",
        entry if entry.means(Meaning::And) => ",",
        _ => word,
    };
    let text = text.split(' ').map(sign).collect::<Vec<_>>().join(" ");
    let range = |part: &str| {
        let (from, to) = part.split_once(['-', '–', '—', '−', '~', '～', '〜', '至'])?;
        time_of_day(from).zip(time_of_day(to))
    };
    text.split([',', ';', '/', '+', '&', '\n', '、', '，']).map(range).collect()
}

/// `12 min`, `1.5h` or `1 h 30 min`: each number's text with its unit.
pub(crate) fn with_units(text: &str) -> Option<Vec<(&str, Unit)>> {
    let (mut rest, mut parts) = (text.trim(), Vec::new());
    while !rest.is_empty() {
        let (number, after) = rest.split_at(rest.find(char::is_alphabetic)?);
        let (word, after) = after.split_at(after.find(char::is_numeric).unwrap_or(after.len()));
        approximate(number.trim())?;
        parts.push((number.trim(), unit_named(word)?));
        rest = after;
    }
    (!parts.is_empty()).then_some(parts)
}

/// The time of day in a cell that must have one.
pub(crate) fn read_time_of_day(cell: &str) -> Result<SignedDuration> {
    time_of_day(cell).ok_or_else(|| match cell {
        "" => fault!("the cell is empty; write a time of day, such as 06:00"),
        _ => fault!("{} is no time of day; write 06:00", quoted(cell)),
    })
}

/// `17:00`, for a message.
pub(crate) fn clock_text(time: SignedDuration) -> String {
    format!("{:02}:{:02}", time.as_hours(), time.as_mins() % 60)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_a_time_of_day() {
        for (expected, texts) in [
            ("06:00", "6|06:00:00|6am|6 A.M.|0600|6h|6.00|6 Uhr|0.25|6時"),
            ("18:30", "18:30|6:30 PM|1830|18h30|18.30|18,5|6.30pm|۱۸:۳۰"),
            ("00:00", "0|12 am|0:00:00"),
            ("24:00", "24|24:00|2400"),
        ] {
            for text in texts.split('|') {
                assert_eq!(time_of_day(text).map(clock_text).as_deref(), Some(expected), "{text}");
            }
        }
        for text in ["", "25", "6.4", "13 pm", "670", "soon", "2027-01-04", "6:70", "9999"] {
            assert_eq!(time_of_day(text), None, "{text}");
        }
    }
}
