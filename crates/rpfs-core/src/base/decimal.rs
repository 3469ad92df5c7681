//! Exact decimal numbers: how times and values enter and leave the solver.

use std::fmt;
use std::str::FromStr;

use crate::{ParseError, parse_error};

const PLACES: u32 = 6;
const ONE: i128 = 10_i128.pow(PLACES);

/// An exact number with up to six decimals, in the unit of the input.
///
/// Times and weights have up to three decimals each, so a weighted tardiness needs six.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Decimal {
    millionths: i128,
}

impl Decimal {
    /// Zero.
    pub const ZERO: Self = Self { millionths: 0 };

    /// `units` / 10^`decimals`.
    ///
    /// # Panics
    /// If `decimals` is above 6.
    pub const fn new(units: i128, decimals: u32) -> Self {
        assert!(decimals <= PLACES, "a Decimal has at most six decimals");
        Self { millionths: units.saturating_mul(10_i128.pow(PLACES - decimals)) }
    }

    /// The number of whole steps of 10^-`decimals` in this number, rounded down.
    pub fn floor_units(self, decimals: u32) -> i128 {
        self.millionths.div_euclid(10_i128.pow(PLACES - decimals.min(PLACES)))
    }

    /// The number without its sign.
    #[must_use]
    pub fn abs(self) -> Self {
        Self { millionths: self.millionths.saturating_abs() }
    }

    /// The nearest floating-point number.
    pub fn to_f64(self) -> f64 {
        self.millionths as f64 / ONE as f64
    }

    pub(crate) fn millionths(self) -> i128 {
        self.millionths
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Decimal {
            fn from(value: $integer) -> Self {
                Self { millionths: i128::from(value) * ONE }
            }
        }
    )*};
}
from_integers!(i32, u32, i64, u64);

impl FromStr for Decimal {
    type Err = ParseError;

    /// Reads `12`, `-0.25` or `1.5e3`, without rounding.
    fn from_str(text: &str) -> Result<Self, ParseError> {
        let not_a_number = || parse_error(text, "is not a number");
        let too_large = || parse_error(text, "is too large");
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (mantissa, exponent) = match unsigned.split_once(['e', 'E']) {
            Some((mantissa, exponent)) => {
                (mantissa, exponent.parse::<i32>().map_err(|_| not_a_number())?)
            }
            None => (unsigned, 0),
        };
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = || whole.bytes().chain(fraction.bytes());
        if digits().next().is_none() || !digits().all(|byte| byte.is_ascii_digit()) {
            return Err(not_a_number());
        }

        // The power of ten, in millionths, that the digit in hand stands for.
        let mut power = whole.len() as i64 + i64::from(exponent) + i64::from(PLACES);
        let mut millionths = 0_i128;
        for digit in digits().map(|byte| i128::from(byte - b'0')) {
            power -= 1;
            if digit == 0 {
                continue;
            }
            if power < 0 {
                return Err(parse_error(text, "has too many decimals"));
            }
            if power > 36 {
                return Err(too_large());
            }
            millionths += digit * 10_i128.pow(power as u32);
        }
        Ok(Self { millionths: if text.starts_with('-') { -millionths } else { millionths } })
    }
}

impl fmt::Display for Decimal {
    /// The shortest exact form: `6`, `0.6`, `-12.125`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let size = self.millionths.unsigned_abs();
        let (whole, fraction) = (size / ONE as u128, size % ONE as u128);
        if fraction == 0 {
            return fmt::Display::fmt(&(self.millionths / ONE), f);
        }
        let digits = format!("{whole}.{fraction:06}");
        f.pad_integral(self.millionths >= 0, "", digits.trim_end_matches('0'))
    }
}

impl fmt::Debug for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_and_prints_exactly() {
        for (text, shown) in [
            ("12", "12"),
            ("+0.250", "0.25"),
            ("-.5", "-0.5"),
            ("-0", "0"),
            ("7.", "7"),
            ("1.5e3", "1500"),
            ("1500E-6", "0.0015"),
            ("999999999.999", "999999999.999"),
            ("1.00000000000000000000", "1"),
            ("0e999999", "0"),
        ] {
            assert_eq!(text.parse::<Decimal>().unwrap().to_string(), shown);
        }
    }

    #[test]
    fn refuses_what_it_cannot_hold() {
        for (text, cause) in [
            ("", "not a number"),
            (".", "not a number"),
            ("--1", "not a number"),
            ("12 min", "not a number"),
            ("NaN", "not a number"),
            ("1e", "not a number"),
            ("0.0000001", "too many decimals"),
            ("1e400", "too large"),
        ] {
            let message = text.parse::<Decimal>().unwrap_err().to_string();
            assert!(message.contains(cause), "{message}");
        }
    }

    #[test]
    fn floor_rounds_towards_minus_infinity() {
        assert_eq!(Decimal::new(129, 2).floor_units(1), 12);
        assert_eq!(Decimal::new(-121, 2).floor_units(1), -13);
    }
}
