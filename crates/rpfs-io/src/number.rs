//! Numbers as people type them.

use std::cell::OnceCell;
use std::str::FromStr;

use rpfs_core::{Decimal, ParseError, choose, thousandths};

use crate::error::quoted;
use crate::grid::{Grid, Origin};
use crate::text::ascii_digits;

/// Stands for a workbook's formula whose result was not saved with it.
pub(crate) const NO_VALUE: &str = "#FORMULA";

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

/// Reads the numbers of one table, in which 1.234 means the same everywhere.
pub(crate) struct Numbers<'a> {
    grid: &'a Grid,
    mark: OnceCell<Option<DecimalMark>>,
}

impl<'a> Numbers<'a> {
    pub(crate) fn new(grid: &'a Grid, given: Option<DecimalMark>) -> Self {
        Self { grid, mark: given.map_or_else(OnceCell::new, |mark| Some(mark).into()) }
    }

    /// The thousandths in `text`, or why there are none.
    #[inline]
    pub(crate) fn read(&self, text: &str) -> Result<i64, String> {
        quick(text).map_or_else(|| self.read_slowly(text), Ok)
    }

    /// The same, for what cannot be negative.
    #[inline]
    pub(crate) fn read_amount(&self, text: &str) -> Result<i64, String> {
        self.read(text)
            .and_then(|it| if it < 0 { Err(format!("{text} is negative")) } else { Ok(it) })
    }

    fn read_slowly(&self, text: &str) -> Result<i64, String> {
        let plain = match readings(text) {
            (None, None) if text.is_empty() => return Err("the cell is empty".into()),
            (None, None) if text == NO_VALUE => {
                let cause =
                    "this formula has no saved result; open the file in a spreadsheet and save it";
                return Err(cause.into());
            }
            (None, None) => return Err(format!("{} is not a number", quoted(text))),
            (Some(point), Some(comma)) if point != comma => match self.mark(text) {
                Some(DecimalMark::Point) => point,
                Some(DecimalMark::Comma) => comma,
                None => {
                    return Err(format!(
                        "{} may be {point} or {comma}; say which with --decimal point|comma",
                        quoted(text)
                    ));
                }
            },
            (Some(only), _) | (_, Some(only)) => only,
        };
        exact(&plain).map_err(|cause| match cause.ends_with("decimals") {
            true => format!("{cause}; round it, or use a smaller unit"),
            false => cause,
        })
    }

    /// The mark that the table's other numbers show, or else the one its separator suggests.
    fn mark(&self, text: &str) -> Option<DecimalMark> {
        // A workbook's own numbers are written out by this program, with a point. They say nothing
        // about a number that somebody typed into it as text.
        let is_workbook = self.grid.origin == Origin::Workbook;
        if is_workbook && !text.contains(',') {
            return Some(DecimalMark::Point);
        }
        let signs = if is_workbook { &[','][..] } else { &['.', ','] };
        let shown = self.mark.get_or_init(|| {
            let marked = self.grid.cells().filter(|cell| cell.contains(signs));
            let mut marks = marked.take(100_000).filter_map(|cell| match readings(cell) {
                (Some(_), None) => Some(DecimalMark::Point),
                (None, Some(_)) => Some(DecimalMark::Comma),
                _ => None,
            });
            marks.next().filter(|&first| marks.all(|mark| mark == first))
        });
        let is_usual = text.contains('.') && self.grid.origin != Origin::Separated(b';');
        shown.or(is_usual.then_some(DecimalMark::Point))
    }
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

    #[test]
    fn a_comma_in_a_workbooks_text_is_not_taken_for_granted() {
        let read = |others: &[&str], given| {
            let mut grid = Grid::new(Origin::Workbook);
            others.iter().for_each(|cell| grid.push(cell).unwrap());
            grid.end_row(1);
            let numbers = Numbers::new(&grid, given);
            assert_eq!(numbers.read("2.125"), Ok(2125));
            numbers.read("1,250")
        };
        assert!(read(&["2.5"], None).unwrap_err().contains("--decimal"));
        assert_eq!(read(&["2.5", "3,5"], None), Ok(1250));
        assert_eq!(read(&["1,000,000"], None), Ok(1_250_000));
        assert_eq!(read(&[], Some(DecimalMark::Comma)), Ok(1250));
    }

    #[test]
    fn spellings() {
        let grid = Grid::new(Origin::Separated(b','));
        let numbers = Numbers::new(&grid, None);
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
            ("0.0001", "3 decimals"),
            ("0.3333333333333333", "3 decimals"),
            ("1000000001", "1000000000"),
            ("1e99", "1000000000"),
        ] {
            assert!(numbers.read(text).unwrap_err().contains(cause), "{text}");
        }
    }
}
