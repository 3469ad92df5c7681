//! Units of time, as files name them.

use jiff::SignedDuration;
use rpfs_core::{Decimal, ParseError};

use crate::cells::Sheet;
use crate::words::{Meaning, look_up};
use crate::{ReadError, Unit};

const UNITS: [(Meaning, &str); 5] = [
    (Meaning::Seconds, "seconds"),
    (Meaning::Minutes, "minutes"),
    (Meaning::Hours, "hours"),
    (Meaning::Days, "days"),
    (Meaning::Weeks, "weeks"),
];

/// The unit that a word names, in any language that the reader knows.
pub fn parse_unit(word: &str) -> Result<Unit, ParseError> {
    unit_named(word).map_or_else(|| word.parse(), Ok)
}

pub(crate) fn unit_named(word: &str) -> Option<Unit> {
    let entry = look_up(word.trim().trim_end_matches('.'));
    UNITS.into_iter().find(|&(meaning, _)| entry.means(meaning))?.1.parse().ok()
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

/// A length in another unit. It stays as it is unless both are known.
pub(crate) fn convert(length: f64, from: Option<Unit>, to: Option<Unit>) -> f64 {
    from.zip(to).map_or(length, |(from, to)| length * from.seconds() as f64 / to.seconds() as f64)
}

/// A length that was computed from a sheet's numbers, to the nearest thousandth.
pub(crate) fn rounded(length: f64, sheet: &Sheet) -> Result<i64, ReadError> {
    let nearest = Decimal::new((length * 1e3).round().min(1e24) as i128, 3);
    let thousandths = rpfs_core::thousandths(nearest).map_err(ReadError::new)?;
    let change = (length - thousandths as f64 / 1e3).abs();
    if change >= 1e-6 {
        sheet.note_rounding(&format!("{length:.6}"), thousandths, change);
    }
    Ok(thousandths)
}

/// A span in thousandths of `unit`, rounded down, and the part of the unit that is lost so.
pub(crate) fn thousandths(unit: Unit, span: SignedDuration) -> (i64, f64) {
    let (millis, seconds) = (span.as_millis(), i128::from(unit.seconds()));
    (millis.div_euclid(seconds) as i64, millis.rem_euclid(seconds) as f64 / seconds as f64 / 1e3)
}
