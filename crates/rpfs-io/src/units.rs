//! Units of time, as files name them.

use jiff::SignedDuration;
use rpfs_core::ParseError;

use crate::Unit;

/// The unit that a word names, in any language that the reader knows.
pub fn parse_unit(word: &str) -> Result<Unit, ParseError> {
    match word.trim().trim_end_matches('.').to_lowercase().as_str() {
        "sek" | "sekunden" | "ثانیه" => "seconds",
        "minuten" | "دقیقه" => "minutes",
        "std" | "stunden" | "ساعت" => "hours",
        "tage" | "روز" => "days",
        "wochen" => "weeks",
        _ => word,
    }
    .parse()
}

/// Whether a further table's `own` unit is that of the jobs, as far as both are known.
pub(crate) fn agree(own: Option<Unit>, of_jobs: Option<Unit>) -> Result<(), String> {
    match own.zip(of_jobs) {
        Some((own, unit)) if own != unit => {
            Err(format!("these times are in {own} and the jobs' in {unit}; bring them to one unit"))
        }
        _ => Ok(()),
    }
}

/// A span in thousandths of `unit`, rounded down, and whether that is exact.
pub(crate) fn thousandths(unit: Unit, span: SignedDuration) -> (i64, bool) {
    let (millis, seconds) = (span.as_millis(), i128::from(unit.seconds()));
    (millis.div_euclid(seconds) as i64, millis % seconds == 0)
}
