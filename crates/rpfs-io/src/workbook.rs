//! From xlsx, xlsb, xls and ods to grids.

use std::io::{self, BufReader, Cursor, Read};

use calamine::{Data, Reader, SheetVisible, Sheets};
use quick_xml::events::Event;
use rpfs_core::limits;
use zip::ZipArchive;

use crate::error::{ReadError, Result, quoted};
use crate::grid::{Grid, Origin, too_large, too_many_cells};
use crate::text::trim;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND: &[u8] = b"\xd0\xcf\x11\xe0";

pub(crate) struct Sheet {
    pub(crate) name: String,
    pub(crate) is_hidden: bool,
    pub(crate) grid: Grid,
}

/// By content, since an exported "xls" is often text and standard input has no name.
pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND)
}

/// The sheets that have anything on them.
pub(crate) fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>> {
    if bytes.starts_with(ZIP) {
        check_archive(bytes)?;
    }
    // calamine indexes into some damaged files unchecked.
    std::panic::catch_unwind(|| open(bytes))
        .unwrap_or_else(|_| Err(damaged("its records are broken")))
}

fn damaged(cause: impl std::fmt::Display) -> ReadError {
    ReadError::new(format!("this is not a readable workbook: {cause}"))
}

fn open(bytes: &[u8]) -> Result<Vec<Sheet>> {
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))
        .map_err(|_| damaged("it is damaged, protected by a password, or of another kind"))?;
    let mut sheets = Vec::new();
    for about in workbook.sheets_metadata().to_vec() {
        if about.typ != calamine::SheetType::WorkSheet {
            continue;
        }
        let grid = read_sheet(&mut workbook, &about.name)
            .map_err(|error| error.within(format!("sheet {}", quoted(&about.name))))?;
        if grid.len() > 0 {
            sheets.push(Sheet {
                name: about.name,
                is_hidden: about.visible != SheetVisible::Visible,
                grid,
            });
        }
    }
    Ok(sheets)
}

fn read_sheet(workbook: &mut Sheets<Cursor<&[u8]>>, name: &str) -> Result<Grid> {
    let mut filler = Filler { grid: Grid::new(Origin::Workbook), row: 0, column: 0 };
    // Cell by cell where calamine can: a range is dense, and one far cell would make it huge.
    macro_rules! stream {
        ($book:expr) => {{
            let mut cells = $book.worksheet_cells_reader(name).map_err(damaged)?;
            while let Some(cell) = cells.next_cell().map_err(damaged)? {
                let (row, column) = cell.get_position();
                filler.put(row as usize, column as usize, &cell.get_value().clone().into())?;
            }
        }};
    }
    match workbook {
        Sheets::Xlsx(book) => stream!(book),
        Sheets::Xlsb(book) => stream!(book),
        _ => {
            let range = workbook.worksheet_range(name).map_err(damaged)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, data) in range.used_cells() {
                filler.put(top as usize + row, left as usize + column, data)?;
            }
        }
    }
    filler.grid.end_row(filler.row + 1);
    Ok(filler.grid)
}

/// A grid, and the place of its next cell.
struct Filler {
    grid: Grid,
    row: usize,
    column: usize,
}

impl Filler {
    fn put(&mut self, row: usize, column: usize, data: &Data) -> Result<()> {
        if (row, column) < (self.row, self.column) {
            return Err(damaged("its cells are out of order"));
        }
        if row > self.row {
            self.grid.end_row(self.row + 1);
            (self.row, self.column) = (row, 0);
        }
        self.grid.skip(column - self.column);
        self.column = column + 1;
        self.grid.push(trim(&text(data)))
    }
}

fn text(data: &Data) -> String {
    match data {
        Data::DateTime(time) if time.is_duration() || (0.0..1.0).contains(&time.as_f64()) => {
            clock((time.as_f64() * 86_400.0).round() as i64)
        }
        Data::DateTime(time) if (1.0..3e6).contains(&time.as_f64()) => {
            let (year, month, day, ..) = time.to_ymd_hms_milli();
            let seconds = (time.as_f64().fract() * 86_400.0).round() as i64;
            // Rounding to 24:00 must not add a day that calamine has added already.
            let carried = seconds == 86_400 && time.to_ymd_hms_milli().3 == 0;
            format!("{year}-{month:02}-{day:02} {}", clock(if carried { 0 } else { seconds }))
        }
        Data::DurationIso(iso) => iso
            .parse::<jiff::SignedDuration>()
            .map_or_else(|_| iso.clone(), |it| clock(it.as_secs())),
        other => other.to_string(),
    }
}

fn clock(seconds: i64) -> String {
    format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

/// Holds the unpacked size to the limit: first as declared, which is quick, then as it really is.
fn check_archive(bytes: &[u8]) -> Result<()> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.decompressed_size().is_some_and(|size| size > limits::FILE_BYTES.into()) {
        return Err(too_large());
    }
    let mut left = limits::FILE_BYTES;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let size = io::copy(&mut entry.take(left + 1), &mut io::sink()).map_err(damaged)?;
        left = left.checked_sub(size).ok_or_else(too_large)?;
    }
    archive.by_name("content.xml").map_or(Ok(()), check_repeats)
}

/// An ods file says "repeat this cell" in a few bytes, and calamine then makes every copy.
fn check_repeats(content: impl Read) -> Result<()> {
    /// What calamine holds for a cell, in bytes.
    const CELL: u64 = 56;
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    let mut buffer = Vec::new();
    let (mut row, mut column, mut row_repeats, mut cell_repeats) = (0_u64, 0_u64, 1_u64, 1_u64);
    let (mut height, mut width, mut total) = (0_u64, 0_u64, 0_u64);
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) | Event::Empty(tag) => {
                let attribute = |name: &str| tag.try_get_attribute(name).ok().flatten();
                let count =
                    |name| attribute(name).and_then(|it| it.value.parse().ok()).unwrap_or(1);
                match tag.name().as_ref() {
                    "table:table" => {
                        total =
                            total.saturating_add(height.saturating_mul(width).saturating_mul(CELL));
                        (row, height, width) = (0, 0, 0);
                    }
                    "table:table-row" => {
                        row_repeats = count("table:number-rows-repeated");
                        (row, column) = (row.saturating_add(row_repeats), 0);
                    }
                    "table:table-cell" | "table:covered-table-cell" => {
                        cell_repeats = count("table:number-columns-repeated");
                        column = column.saturating_add(cell_repeats);
                        // A style or a rule for input is often repeated to the sheet's end, and costs nothing.
                        let contents = [
                            "office:value-type",
                            "office:value",
                            "office:string-value",
                            "office:date-value",
                            "office:time-value",
                            "office:boolean-value",
                            "table:formula",
                        ];
                        if contents.into_iter().any(|it| attribute(it).is_some()) {
                            (height, width) = (row, width.max(column));
                        }
                    }
                    _ => {}
                }
            }
            Event::Text(text) => {
                total = total.saturating_add(
                    row_repeats
                        .saturating_mul(cell_repeats)
                        .saturating_mul(text.trim().len() as u64),
                );
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
        let cells = height.saturating_mul(width).saturating_mul(CELL);
        if total.saturating_add(cells) > CELL * (limits::OPERATIONS as u64 * 11 / 10) {
            return Err(too_many_cells());
        }
    }
}
