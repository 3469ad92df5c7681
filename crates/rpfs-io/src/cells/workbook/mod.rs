//! From xlsx, xlsb, xls and ods to sheets.

mod formatting;
mod number_format;
mod ods;
mod package;
mod thinning;
mod xls;
mod xlsb;
mod xlsx;

use std::fmt::Write;
use std::io::Cursor;

use calamine::{
    Data, DataRef, ExcelDateTime, Reader, SheetVisible, Sheets, Xls, XlsError, XlsOptions,
};
use quick_xml::events::BytesStart;
use rpfs_core::limits;

use self::formatting::{Survey, Surveys};
use self::number_format::NumberFormat;
use super::sampling::SizeCheck;
use super::{Grid, Sheet, check_total};
use crate::base::{ReadError, Result, fault, quoted, too_many_cells, trim};
use crate::values::UNCOMPUTED;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND: &[u8] = b"\xd0\xcf\x11\xe0";
/// A spreadsheet counts dates in days from 1900. Fewer days than this are a length of time.
const LONGEST_SPAN: f64 = 3650.0;
/// calamine holds all of an xls or ods file at once: at most so many cells, of so many bytes each.
const MOST_CELLS: usize = limits::OPERATIONS * 11 / 10;
const CELL: u64 = 56;
const MOST_BYTES: u64 = CELL * MOST_CELLS as u64;

/// By content, since an exported "xls" is often text and standard input has no name.
pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND)
}

/// The sheets that have anything on them.
pub(crate) fn sheets(bytes: &[u8], check_size: Option<SizeCheck>) -> Result<Vec<Sheet>> {
    let surveys = if bytes.starts_with(ZIP) {
        let mut archive = package::open(bytes)?;
        if let Some(check_size) = check_size
            && let Some(copy) = thinning::thinned(&mut archive).transpose()?
            && let Ok(sheets) = sheets(&copy, None)
        {
            check_size(&sheets, 0)?;
        }
        package::survey(&mut archive)?
    } else {
        xls::survey(bytes)?
    };
    // calamine indexes into some damaged files unchecked.
    std::panic::catch_unwind(|| open(bytes, surveys))
        .unwrap_or_else(|_| Err(damaged("its records are broken")))
}

fn damaged(cause: impl std::fmt::Display) -> ReadError {
    fault!("this is not a readable workbook: {cause}")
}

/// An attribute of an XML tag, by its name without a prefix.
fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let found = tag.attributes().flatten().find(|it| it.key.local_name().as_ref() == name)?;
    quick_xml::escape::unescape(&found.value).ok().map(String::from)
}

fn open_workbook(bytes: &[u8]) -> Result<Sheets<Cursor<&[u8]>>> {
    let unknown = || damaged("it is damaged, protected by a password, or of another kind");
    if bytes.starts_with(ZIP) {
        return calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(|_| unknown());
    }
    let mut options = XlsOptions::default();
    options.max_cells = MOST_CELLS;
    match Xls::new_with_options(Cursor::new(bytes), options) {
        Ok(book) => Ok(Sheets::Xls(book)),
        Err(XlsError::CellLimitExceeded { .. }) => Err(too_many_cells()),
        Err(_) => Err(unknown()),
    }
}

fn open(bytes: &[u8], mut surveys: Surveys) -> Result<Vec<Sheet>> {
    let mut workbook = open_workbook(bytes)?;
    let (mut sheets, mut was_computed) = (Vec::<Sheet>::new(), false);
    let all = workbook.sheets_metadata().to_vec();
    for about in all.into_iter().filter(|it| it.typ == calamine::SheetType::WorkSheet) {
        let survey = surveys.remove(&about.name).unwrap_or_default();
        let filled = read_sheet(&mut workbook, &about.name, survey)
            .map_err(|error| error.within(format!("sheet {}", quoted(&about.name))))?;
        was_computed |= filled.has_result;
        if filled.grid.len() > 0 {
            let mut sheet = Sheet::new(filled.grid);
            sheet.name = about.name;
            sheet.is_hidden = about.visible != SheetVisible::Visible;
            sheet.formatting = filled.survey.formatting;
            sheet.uncomputed = filled.zeros;
            sheets.push(sheet);
            check_total(sheets.iter().map(|it| &it.grid))?;
        }
    }
    // A program that writes formulas without computing them gives each the result 0.
    if was_computed {
        sheets.iter_mut().for_each(|sheet| sheet.uncomputed.clear());
    }
    Ok(sheets)
}

fn read_sheet(
    workbook: &mut Sheets<Cursor<&[u8]>>,
    name: &str,
    mut survey: Survey,
) -> Result<GridBuilder> {
    survey.formats.sort_by_key(|it| it.0);
    let mut builder = GridBuilder { survey, ..GridBuilder::default() };
    // Cell by cell where calamine can: a range is dense, and one far cell would make it huge.
    match workbook {
        Sheets::Xlsx(book) => {
            let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
            while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
                let place = (cell.pos.0 as usize, cell.pos.1 as usize);
                match cell.formula {
                    Some(_) => builder.put_result(place, cell.value)?,
                    None => builder.put(place, &cell.value)?,
                }
            }
        }
        Sheets::Xlsb(book) => {
            let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
            while let Some(cell) = cells.next_cell().map_err(damaged)? {
                let (row, column) = cell.get_position();
                builder.put((row as usize, column as usize), cell.get_value())?;
            }
        }
        _ => {
            let range = workbook.worksheet_range(name).map_err(damaged)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, data) in range.used_cells() {
                builder.put_data((top as usize + row, left as usize + column), data)?;
            }
        }
    }
    builder.grid.end_row(builder.next.0 + 1);
    Ok(builder)
}

/// A grid while a workbook's cells are put into it.
#[derive(Default)]
struct GridBuilder {
    grid: Grid,
    survey: Survey,
    /// The row and the column of the next cell, from 0.
    next: (usize, usize),
    /// The formulas whose result is 0, and whether any has another.
    zeros: Vec<(usize, usize)>,
    has_result: bool,
    digits: String,
}

impl GridBuilder {
    fn put_result(&mut self, place: (usize, usize), result: DataRef) -> Result<()> {
        let is_zero = match &result {
            DataRef::Empty => return self.put_text(place, UNCOMPUTED),
            DataRef::DateTime(time) => time.as_f64() == 0.0,
            other => matches!(other, DataRef::Float(0.0)),
        };
        self.zeros.extend(is_zero.then_some((place.0 + 1, place.1 + 1)));
        self.has_result |= !is_zero;
        self.put(place, &result)
    }

    #[inline]
    fn put(&mut self, place: (usize, usize), data: &DataRef) -> Result<()> {
        match *data {
            _ if !self.survey.formats.is_empty() => self.put_data(place, &data.clone().into()),
            DataRef::SharedString(text) => self.put_text(place, text),
            DataRef::Float(number) if f64::from(number as i32) == number => {
                let mut digits = std::mem::take(&mut self.digits);
                digits.clear();
                let _ = write!(digits, "{}", number as i32);
                let outcome = self.put_text(place, &digits);
                self.digits = digits;
                outcome
            }
            _ => self.put_data(place, &data.clone().into()),
        }
    }

    /// The text is what the cell would be in a CSV file, but with all its decimals, and a number
    /// stays one if its format has a unit.
    fn put_data(&mut self, (row, column): (usize, usize), data: &Data) -> Result<()> {
        let Survey { formats, formatting } = &mut self.survey;
        let found = formats.binary_search_by_key(&(row as u32, column as u32), |it| it.0);
        let (text, is_number) = (cell_text(data), matches!(data, Data::Float(_) | Data::Int(_)));
        let text = match found.ok().map(|at| &*formats[at].1) {
            Some(&NumberFormat::Unit(unit)) if is_number => {
                formatting.units.insert((column + 1, row + 1), unit);
                text
            }
            Some(&NumberFormat::Timed { has_seconds }) => match day_at_midnight(data, &text) {
                Some(day) => format!("{day} 0:00{}", if has_seconds { ":00" } else { "" }),
                None => text,
            },
            Some(format) => format.name(&text, is_number).unwrap_or(text),
            None => text,
        };
        self.put_text((row, column), &text)
    }

    fn put_text(&mut self, (row, column): (usize, usize), text: &str) -> Result<()> {
        if (row, column) < self.next {
            return Err(damaged("its cells are out of order"));
        }
        if row > self.next.0 {
            self.grid.end_row(self.next.0 + 1);
            self.next = (row, 0);
        }
        self.grid.skip(column - self.next.1);
        self.next.1 = column + 1;
        self.grid.push(trim(text))
    }
}

fn cell_text(data: &Data) -> String {
    match data {
        Data::DateTime(time) if time.is_duration() || time.as_f64() < LONGEST_SPAN => {
            span_text((time.as_f64() * 86_400_000.0).round() as i64)
        }
        Data::DateTime(time) if time.as_f64() < 3e6 => date_text(time),
        Data::DurationIso(iso) => iso
            .parse::<jiff::SignedDuration>()
            .map_or_else(|_| iso.clone(), |it| span_text((it.as_secs_f64() * 1e3).round() as i64)),
        other => other.to_string(),
    }
}

/// The day of a date at midnight. `text` is the cell's.
fn day_at_midnight<'a>(data: &Data, text: &'a str) -> Option<&'a str> {
    let day = text.trim_end_matches("T00:00:00");
    (matches!(data, Data::DateTime(_) | Data::DateTimeIso(_)) && !day.contains(':')).then_some(day)
}

/// To the second. Midnight is a day alone, unless the cell's format shows more.
fn date_text(time: &ExcelDateTime) -> String {
    let (year, month, day, hour, ..) = time.to_ymd_hms_milli();
    let seconds = (time.as_f64().fract() * 86_400.0).round() as i64;
    // Rounding to 24:00 must not add a day that calamine has added already.
    let seconds = if seconds == 86_400 && hour == 0 { 0 } else { seconds };
    let day = format!("{year}-{month:02}-{day:02}");
    if seconds == 0 { day } else { format!("{day} {}", span_text(1000 * seconds)) }
}

fn span_text(millis: i64) -> String {
    let (sign, seconds) = (if millis < 0 { "-" } else { "" }, millis.unsigned_abs() / 1000);
    let whole = format!("{sign}{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    match millis.unsigned_abs() % 1000 {
        0 => whole,
        part => format!("{whole}.{part:03}"),
    }
}

type Archive<'a> = zip::ZipArchive<Cursor<&'a [u8]>>;
