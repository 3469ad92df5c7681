//! Numbers as people type them.

use std::cell::OnceCell;
use std::str::FromStr;

use rpfs_core::{Decimal, ParseError, choose, limits, thousandths};

use crate::base::error::{ReadError, Result, quoted};
use crate::base::text::ascii_digits;
use crate::cells::{Origin, Sheet, UNCOMPUTED, is_error};
use crate::detect::flags::Flag;

/// A number that rounding changes by less than this was meant to be round.
const NOISE: f64 = 1e-6;

/// The sign between a number's whole part and its decimals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// 1.5, and 1,500 for fifteen hundred.
    Point,
    /// 1,5, and 1.500 for fifteen hundred.
    Comma,
}

impl FromStr for DecimalMark {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let name = |mark| if mark == Self::Point { "point" } else { "comma" };
        choose(text, "a decimal mark", &[Self::Point, Self::Comma], name)
    }
}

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
        let has_mark = whole.len() < text.len();
        let plain = format!(
            "{}{}{fraction}",
            whole.replace(separators, ""),
            if has_mark { "." } else { "" }
        );
        let is_number = plain.ends_with(|it: char| it.is_ascii_digit())
            && plain.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte))
            && plain.parse::<f64>().is_ok();
        is_number.then_some(plain)
    }
}

/// The plain forms of `text` under a decimal point and under a decimal comma.
fn readings(text: &str) -> (Option<String>, Option<String>) {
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
    let value = quick(text).or_else(|| {
        let (point, comma) = readings(text);
        thousandths(point.or(comma)?.parse().ok()?).ok()
    })?;
    (value % 1000 == 0).then_some(value / 1000)
}

/// A number's value, for a guess that need not mind what 1.234 means.
pub(crate) fn approximate(text: &str) -> Option<f64> {
    quick(text).map(|it| it as f64 / 1e3).or_else(|| {
        let (point, comma) = readings(text);
        point.or(comma)?.parse().ok()
    })
}

/// Reads the numbers of one table, in which 1.234 means the same everywhere.
pub(crate) struct Numbers<'a> {
    sheet: &'a Sheet,
    mark: OnceCell<Option<DecimalMark>>,
}

impl<'a> Numbers<'a> {
    pub(crate) fn new(sheet: &'a Sheet, given: Option<DecimalMark>) -> Self {
        Self { sheet, mark: given.map_or_else(OnceCell::new, |mark| Some(mark).into()) }
    }

    /// The thousandths in `text`, or why there are none.
    #[inline]
    pub(crate) fn read(&self, text: &str) -> Result<i64> {
        quick(text).map_or_else(|| self.read_slowly(text), Ok)
    }

    /// The same, for what cannot be negative.
    #[inline]
    pub(crate) fn read_amount(&self, text: &str) -> Result<i64> {
        match self.read(text)? {
            ..0 => Err(ReadError::new(format!("{text} is negative"))),
            amount => Ok(amount),
        }
    }

    fn read_slowly(&self, text: &str) -> Result<i64> {
        let plain = match readings(text) {
            (None, None) => return Err(not_a_number(text)),
            (Some(point), Some(comma)) if point != comma => match self.mark(text) {
                Some(DecimalMark::Point) => point,
                Some(DecimalMark::Comma) => comma,
                None => {
                    let flags = [DecimalMark::Point, DecimalMark::Comma].map(Flag::Decimal);
                    let cause = format!("{} may be {point} or {comma}", quoted(text));
                    return Err(
                        ReadError::new(cause).advise("say which with --decimal point|comma", flags)
                    );
                }
            },
            (Some(only), _) | (_, Some(only)) => only,
        };
        exact(&plain).or_else(|cause| self.rounded(text, &plain).ok_or(ReadError::new(cause)))
    }

    /// A number with too many decimals, to the nearest thousandth.
    fn rounded(&self, text: &str, plain: &str) -> Option<i64> {
        let float = plain.parse::<f64>().ok().filter(|it| it.abs() <= limits::MAGNITUDE as f64)?;
        let thousandths = (float * 1e3).round();
        let change = (float - thousandths / 1e3).abs();
        if change >= NOISE {
            self.sheet.note_rounding(text, thousandths as i64, change);
        }
        Some(thousandths as i64)
    }

    /// The mark that the table's other numbers show, or else the one its separator suggests.
    fn mark(&self, text: &str) -> Option<DecimalMark> {
        // A workbook's own numbers are written out by this program, with a point. They say nothing
        // about a number that somebody typed into it as text.
        let is_workbook = self.sheet.grid.origin == Origin::Workbook;
        if is_workbook && !text.contains(',') {
            return Some(DecimalMark::Point);
        }
        let signs = if is_workbook { &[','][..] } else { &['.', ','] };
        let shown = self.mark.get_or_init(|| {
            let marked = self.sheet.grid.cells().filter(|cell| cell.contains(signs));
            let mut marks = marked.take(100_000).filter_map(|cell| match readings(cell) {
                (Some(_), None) => Some(DecimalMark::Point),
                (None, Some(_)) => Some(DecimalMark::Comma),
                _ => None,
            });
            marks.next().filter(|&first| marks.all(|mark| mark == first))
        });
        let is_usual = text.contains('.') && self.sheet.grid.origin != Origin::Separated(b';');
        shown.or(is_usual.then_some(DecimalMark::Point))
    }
}

pub(crate) fn not_a_number(text: &str) -> ReadError {
    ReadError::new(match text {
        "" => "the cell is empty".into(),
        UNCOMPUTED => {
            "this formula has no saved result; open the file in a spreadsheet and save it".into()
        }
        _ if is_error(text) => format!("the cell holds the error {text}"),
        _ => format!("{} is not a number", quoted(text)),
    })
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cells::Grid;

    #[test]
    fn a_comma_in_a_workbooks_text_is_not_taken_for_granted() {
        let read = |others: &[&str], given| {
            let mut grid = Grid::new(Origin::Workbook);
            others.iter().for_each(|cell| grid.push(cell).unwrap());
            grid.end_row(1);
            let sheet = Sheet::new(grid);
            let numbers = Numbers::new(&sheet, given);
            assert_eq!(numbers.read("2.125"), Ok(2125));
            numbers.read("1,250")
        };
        assert!(read(&["2.5"], None).unwrap_err().to_string().contains("--decimal"));
        assert_eq!(read(&["2.5", "3,5"], None), Ok(1250));
        assert_eq!(read(&["1,000,000"], None), Ok(1_250_000));
        assert_eq!(read(&[], Some(DecimalMark::Comma)), Ok(1250));
    }

    #[test]
    fn spellings() {
        let sheet = Sheet::new(Grid::new(Origin::Separated(b',')));
        let numbers = Numbers::new(&sheet, None);
        for (text, thousandths) in [
            ("12", 12_000),
            ("12.0", 12_000),
            (".5", 500),
            ("0,25", 250),
            ("0,125", 125),
            ("1.234", 1234),
            ("1.234,5", 1_234_500),
            ("1,234.5", 1_234_500),
            ("1,234,567", 1_234_567_000),
            ("1\u{a0}234", 1_234_000),
            ("1'234.5", 1_234_500),
            ("−3", -3000),
            ("1.2E+1", 12_000),
            ("۱۲٫۵", 12_500),
            ("١٢", 12_000),
            ("0.30000000000000004", 300),
            ("0.0001", 0),
            ("0.6666666666666666", 667),
            ("1000000000", 1_000_000_000_000),
        ] {
            assert_eq!(numbers.read(text), Ok(thousandths), "{text}");
        }
        for (text, cause) in [
            ("1,234", "--decimal"),
            ("12 min", "not a number"),
            ("1 2", "not a number"),
            ("1.2.3", "not a number"),
            ("NaN", "not a number"),
            ("1000000001", "1000000000"),
            ("1e99", "1000000000"),
        ] {
            assert!(numbers.read(text).unwrap_err().to_string().contains(cause), "{text}");
        }
    }
}
