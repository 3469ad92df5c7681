//! Ticks on whole hours and days, for a still chart that has dates.

use jiff::SignedDuration;
use rpfs_core::Calendar;

use super::hours::Span;
use crate::scale::round_step;

const DAY: i64 = 86_400;
const WEEK: i64 = 7 * DAY;
const STEPS: [i64; 12] = [1, 10, 60, 300, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, DAY];

/// A time in the input's unit, with its text and the text under that.
pub(super) type Tick = (f64, String, Option<String>);

/// At most about `count` ticks, or `None` if the span has no dates.
pub(super) fn ticks(calendar: Calendar, (from, to): Span, count: usize) -> Option<Vec<Tick>> {
    let (start, unit) = (calendar.start?, calendar.unit?.seconds() as f64);
    let rough = (to - from) * unit / count as f64;
    let weeks = || round_step(rough / WEEK as f64).ceil() as i64 * WEEK;
    let step = STEPS.into_iter().find(|&it| it as f64 >= rough).unwrap_or_else(weeks);
    // Seconds are counted from the Monday before the start, so that weeks begin on one.
    let today = start.duration_since(start.start_of_day()).as_secs();
    let offset = i64::from(start.weekday().to_monday_zero_offset()) * DAY + today;
    let index = |time: f64| (time * unit + offset as f64) / step as f64;
    let mut last = String::new();
    let tick = |index: i64| {
        let seconds = index.checked_mul(step)? - offset;
        let date = start.checked_add(SignedDuration::from_secs(seconds)).ok()?;
        let [text, under] = match step {
            ..60 => ["%H:%M:%S", "%a %-d %b"],
            60..DAY => ["%H:%M", "%a %-d %b"],
            DAY => ["%a %-d", "%b %Y"],
            _ => ["%-d %b", "%Y"],
        }
        .map(|format| date.strftime(format).to_string());
        let is_new = std::mem::replace(&mut last, under.clone()) != under;
        Some((seconds as f64 / unit, text, is_new.then_some(under)))
    };
    (index(from).ceil() as i64..=index(to).floor() as i64).map(tick).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_whole_hours_days_and_mondays() {
        let hours = Calendar { start: "2027-01-06T07:20".parse().ok(), unit: "h".parse().ok() };
        let texts = |to| {
            let text = |(_, text, under): Tick| format!("{text} {}", under.unwrap_or_default());
            ticks(hours, (0.0, to), 4).map(|all| all.into_iter().map(text).collect::<Vec<_>>())
        };
        assert_eq!(texts(22.0).unwrap(), ["12:00 Wed 6 Jan", "18:00 ", "00:00 Thu 7 Jan"]);
        assert_eq!(texts(60.0).unwrap(), ["Thu 7 Jan 2027", "Fri 8 "]);
        assert_eq!(texts(400.0).unwrap(), ["11 Jan 2027", "18 Jan "]);
        assert_eq!(texts(1e12), None);
    }
}
