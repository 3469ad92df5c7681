//! When a run must stop.

use std::time::Duration;

use crate::{Decimal, ParseError, parse_error};

/// Limits on a run. They combine: the first one reached ends it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Budget {
    /// Wall-clock solving time.
    pub time: Option<Duration>,
    /// Orders and partial orders scored. It is never exceeded.
    pub evaluations: Option<u64>,
    /// Evaluations in a row that find nothing better.
    pub stall: Option<u64>,
    /// A value that is good enough, in the input's unit.
    pub target: Option<Decimal>,
}

impl Budget {
    /// Whether the run ends after a number of evaluations, and so must be repeatable.
    pub fn is_counted(&self) -> bool {
        self.evaluations.is_some() || self.stall.is_some()
    }

    /// The first part of this budget. The time limit of a counted run stays whole.
    pub fn part(self, share: f64) -> Self {
        let time = |limit: Duration| match self.is_counted() {
            true => limit,
            false => Duration::try_from_secs_f64(limit.as_secs_f64() * share).unwrap_or(limit),
        };
        let evaluations = self.evaluations.map(|limit| ((limit as f64 * share) as u64).max(1));
        Self { time: self.time.map(time), evaluations, ..self }
    }

    /// The limits that a method may plan by. A time limit can end a counted run, but must not
    /// steer it, or the result would depend on the processor.
    pub fn to_plan_by(self) -> Self {
        Self { time: self.time.filter(|_| !self.is_counted()), ..self }
    }
}

/// Reads `500ms`, `10s`, `5m`, `2h` or bare seconds.
pub fn parse_duration(text: &str) -> Result<Duration, ParseError> {
    let trimmed = text.trim();
    let (number, seconds) = [("ms", 0.001), ("s", 1.0), ("min", 60.0), ("m", 60.0), ("h", 3600.0)]
        .into_iter()
        .find_map(|(unit, seconds)| Some((trimmed.strip_suffix(unit)?, seconds)))
        .unwrap_or((trimmed, 1.0));
    let number = number.trim().parse::<f64>().ok();
    number.and_then(|number| Duration::try_from_secs_f64(number * seconds).ok()).ok_or_else(|| {
        parse_error(text, "is not a duration; write 500ms, 10s, 5m, 2h or bare seconds")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn durations() {
        for (text, millis) in
            [("500ms", 500), ("10s", 10_000), ("5m", 300_000), ("2h", 7_200_000), ("2.5", 2500)]
        {
            assert_eq!(parse_duration(text), Ok(Duration::from_millis(millis)));
        }
        for text in ["", "s", "-1", "1d", "nan", "inf", "1e300h"] {
            assert!(parse_duration(text).is_err(), "{text}");
        }
    }
}
