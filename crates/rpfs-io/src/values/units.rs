//! Lengths of time in different units.

use jiff::SignedDuration;
use rpfs_core::Unit;

use crate::base::{Result, bail};

/// Refuses a further table whose `own` unit is not that of the jobs, as far as both are known.
pub(crate) fn check_same_unit(own: Option<Unit>, of_jobs: Option<Unit>) -> Result<()> {
    match own.zip(of_jobs) {
        Some((own, unit)) if own != unit => {
            bail!("these times are in {own} and the jobs' in {unit}; bring them to one unit")
        }
        _ => Ok(()),
    }
}

/// A length in another unit. It stays as it is unless both are known.
pub(crate) fn convert_unit(length: f64, from: Option<Unit>, to: Option<Unit>) -> f64 {
    from.zip(to).map_or(length, |(from, to)| length * from.seconds() as f64 / to.seconds() as f64)
}

/// A span in thousandths of `unit`, rounded down, and the part of the unit that is lost so.
pub(crate) fn in_thousandths(unit: Unit, span: SignedDuration) -> (i64, f64) {
    let (millis, seconds) = (span.as_millis(), i128::from(unit.seconds()));
    (millis.div_euclid(seconds) as i64, millis.rem_euclid(seconds) as f64 / seconds as f64 / 1e3)
}
