//! Numbers as people type them.

use rpfs_core::{Decimal, thousandths};

use crate::base::{DecimalMark, ascii_digits, quoted};

impl DecimalMark {
    /// `text` in the plain form, if it is a number under this mark.
    fn plain(self, text: &str) -> Option<String> {
        let (mark, group) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        let (whole, fraction) = text.split_once([mark, '٫']).unwrap_or((text, ""));
        let separators = [group, ' ', '\'', '’', '٬'];
        if whole.contains(separators) {
            let mut groups = whole.trim_start_matches(['-', '+']).split(separators);
            let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
            let lead = groups.next()?;
            let grouped = (1..=3).contains(&lead.len()) && digits(lead) && !lead.starts_with('0');
            if !grouped || !groups.all(|group| group.len() == 3 && digits(group)) {
                return None;
            }
        }
        let point = if whole.len() < text.len() { "." } else { "" };
        let plain = format!("{}{point}{fraction}", whole.replace(separators, ""));
        let is_number = plain.ends_with(|it: char| it.is_ascii_digit())
            && plain.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte))
            && plain.parse::<f64>().is_ok();
        is_number.then_some(plain)
    }
}

/// The plain forms of `text` under a decimal point and under a decimal comma.
pub(crate) fn readings(text: &str) -> (Option<String>, Option<String>) {
    // Most cells that get here are names.
    if text.starts_with(|it: char| it.is_ascii_alphabetic()) {
        return (None, None);
    }
    let text = ascii_digits(text);
    if text.len() > 64 || !text.ends_with(|it: char| it.is_ascii_digit()) {
        return (None, None);
    }
    (DecimalMark::Point.plain(&text), DecimalMark::Comma.plain(&text))
}

/// The thousandths in digits with at most two decimals: nearly every cell, and never ambiguous.
#[inline]
pub(crate) fn quick(text: &str) -> Option<i64> {
    let (mut value, mut scale, mut seen_point) = (0, 1000, false);
    if text.is_empty() || text.len() > 9 {
        return None;
    }
    for byte in text.bytes() {
        match byte {
            b'0'..=b'9' if scale > 10 => {
                value = value * 10 + i64::from(byte - b'0');
                scale /= if seen_point { 10 } else { 1 };
            }
            b'.' if !seen_point => seen_point = true,
            _ => return None,
        }
    }
    (!text.ends_with('.')).then_some(value * scale)
}

/// Whether `text` is a number under either mark.
#[inline]
pub(crate) fn is_number(text: &str) -> bool {
    quick(text).is_some() || readings(text) != (None, None)
}

/// A number with no decimals, such as a level or a count, also if it is written as `3.0`.
#[inline]
pub(crate) fn whole(text: &str) -> Option<i64> {
    let value = quick(text).or_else(|| thousandths(either_reading(text)?).ok())?;
    (value % 1000 == 0).then_some(value / 1000)
}

/// A number's value, for a guess that need not mind what 1.234 means.
pub(crate) fn approximate(text: &str) -> Option<f64> {
    quick(text).map(|it| it as f64 / 1e3).or_else(|| either_reading(text))
}

fn either_reading<T: std::str::FromStr>(text: &str) -> Option<T> {
    let (point, comma) = readings(text);
    point.or(comma)?.parse().ok()
}

/// The thousandths in a plain number. The noise of binary floats, as in 0.30000000000000004, is
/// dropped: whoever wrote that meant 0.3.
pub(crate) fn exact(plain: &str) -> Result<i64, String> {
    let decimal = plain.parse::<Decimal>().or_else(|error| {
        let float = plain.parse::<f64>().ok().filter(|float| float.is_finite());
        let Some(float) = float else { return Err(error.to_string()) };
        format!("{float:.13e}").parse().map_err(|_| match float.abs() > 1e9 {
            true => format!("{} is past the limit of 1000000000 in size", quoted(plain)),
            false => format!("{} is past the limit of 3 decimals", quoted(plain)),
        })
    })?;
    thousandths(decimal)
}

/// Whether the numbers are those from 0 or 1 on, each once, as in a route.
pub(crate) fn is_route(numbers: &[i64]) -> bool {
    let mut sorted = numbers.to_vec();
    sorted.sort_unstable();
    matches!(sorted[..], [0 | 1, _, ..]) && sorted.windows(2).all(|it| it[1] == it[0] + 1)
}

pub(crate) fn decimal(thousandths: i64) -> Decimal {
    Decimal::new(thousandths.into(), 3)
}

pub(crate) fn decimals(thousandths: &[i64]) -> impl Iterator<Item = Decimal> {
    thousandths.iter().copied().map(decimal)
}
