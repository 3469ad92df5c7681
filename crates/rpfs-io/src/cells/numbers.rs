//! The numbers of one sheet, whose decimal mark and rounding are those of the whole sheet.

use std::cell::OnceCell;

use rpfs_core::{Decimal, Unit, limits};

use super::{Origin, Sheet};
use crate::base::{DecimalMark, Flag, ReadError, Result, bail, fault, quoted, unanimous};
use crate::values::{UNCOMPUTED, exact, is_error, quick, readings};

/// A number that rounding changes by less than this was meant to be round.
const NOISE: f64 = 1e-6;

/// Reads the numbers of one table, in which 1.234 means the same everywhere.
pub(crate) struct Numbers<'a> {
    sheet: &'a Sheet,
    mark: OnceCell<Option<DecimalMark>>,
    has_several_units: OnceCell<bool>,
}

impl<'a> Numbers<'a> {
    pub(crate) fn new(sheet: &'a Sheet, given: Option<DecimalMark>) -> Self {
        let mark = given.map_or_else(OnceCell::new, |mark| Some(mark).into());
        Self { sheet, mark, has_several_units: OnceCell::new() }
    }

    /// The unit that the number format of a cell shows.
    #[inline]
    pub(crate) fn unit_of(&self, text: &str) -> Option<Unit> {
        self.sheet.unit_of(text)
    }

    pub(crate) fn has_several_units(&self) -> bool {
        let units = self.sheet.formatting.units.values();
        *self
            .has_several_units
            .get_or_init(|| units.clone().zip(units.skip(1)).any(|(a, b)| a != b))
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
            ..0 => bail!("{text} is negative"),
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
                    let fault = fault!("{} may be {point} or {comma}", quoted(text));
                    return Err(fault.advise("say which with --decimal point|comma", flags));
                }
            },
            (Some(only), _) | (_, Some(only)) => only,
        };
        exact(&plain).or_else(|cause| self.too_fine(text, &plain).ok_or(ReadError::new(cause)))
    }

    /// A number with too many decimals, to the nearest thousandth.
    fn too_fine(&self, text: &str, plain: &str) -> Option<i64> {
        let float = plain.parse::<f64>().ok().filter(|it| it.abs() <= limits::MAGNITUDE as f64)?;
        let thousandths = (float * 1e3).round();
        let change = (float - thousandths / 1e3).abs();
        if change >= NOISE {
            self.sheet.note_rounding(text, thousandths as i64, change);
        }
        Some(thousandths as i64)
    }

    /// A length that was computed from the sheet's numbers, to the nearest thousandth.
    pub(crate) fn rounded(length: f64, sheet: &Sheet) -> Result<i64> {
        let nearest = Decimal::new((length * 1e3).round().min(1e24) as i128, 3);
        let thousandths = rpfs_core::thousandths(nearest).map_err(ReadError::new)?;
        let change = (length - thousandths as f64 / 1e3).abs();
        if change >= NOISE {
            sheet.note_rounding(&format!("{length:.6}"), thousandths, change);
        }
        Ok(thousandths)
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
            let marks = marked.take(100_000).filter_map(|cell| match readings(cell) {
                (Some(_), None) => Some(DecimalMark::Point),
                (None, Some(_)) => Some(DecimalMark::Comma),
                _ => None,
            });
            unanimous(marks)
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
