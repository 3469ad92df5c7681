//! Lengths of time as people and programs write them, without a number that needs a decimal mark.

use jiff::{SignedDuration, Span, SpanRelativeTo};

use crate::base::ascii_digits;
use crate::words::unit_named;

/// `1:30`, the `0 days 01:30:00` of pandas, the `1.01:30:00` of .NET, or the `PT1H30M` of ISO 8601.
pub(crate) fn span(text: &str) -> Option<SignedDuration> {
    if text.starts_with(['P', 'p']) {
        return iso(text);
    }
    let colon = text.find(':')?;
    let Some((days, hours)) = text[..colon].rsplit_once([' ', '.']) else {
        return hours_and_minutes(text);
    };
    let (count, word) = days.trim_end_matches(',').split_once(' ').unwrap_or((days, ""));
    let is_of_days = match word {
        "" => text[days.len()..].starts_with('.') && text.matches(':').count() == 2,
        _ => unit_named(word).is_some_and(|it| it.seconds() == 86_400),
    };
    let days = count.parse::<u16>().ok().filter(|_| is_of_days)?;
    let rest = hours_and_minutes(&text[colon - hours.len()..])?;
    Some(SignedDuration::from_hours(24 * i64::from(days)) + rest)
}

/// Months and years have no fixed length, and so are none.
fn iso(text: &str) -> Option<SignedDuration> {
    // Most cells that get here are names, such as `P12` and `Panel`.
    if !text.ends_with(|it| "WDHMSwdhms".contains(it)) || !text.contains(char::is_numeric) {
        return None;
    }
    text.parse::<Span>().ok()?.to_duration(SpanRelativeTo::days_are_24_hours()).ok()
}

/// `1:30` or `1:30:15`, as hours, minutes and seconds.
pub(crate) fn hours_and_minutes(text: &str) -> Option<SignedDuration> {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_a_length() {
        let all = "25:30|1 days 01:30:00|1 day, 1:30:00|1 day 01:30:00.000000|1.01:30:00|0 days 25:30\
                   |P1DT1H30M|PT25.5H|PT1530M|P0Y0M1DT1H30M0S|pt91800s";
        for text in all.split('|') {
            assert_eq!(span(text), Some(SignedDuration::from_mins(1530)), "{text}");
        }
        for text in ["P12", "Panels", "PT100", "P1M", "3 pcs 1:30", "4 6:00", "4.1:30", "Mon 6:00"]
        {
            assert_eq!(span(text), None, "{text}");
        }
    }
}
