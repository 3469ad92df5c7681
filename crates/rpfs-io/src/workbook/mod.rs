//! From xlsx, xlsb, xls and ods to grids.

mod unpacked;

use std::io::Cursor;

use calamine::{Data, DataRef, Reader, SheetVisible, Sheets};

use crate::error::{ReadError, Result, quoted};
use crate::grid::{Grid, Origin};
use crate::number::NO_VALUE;
use crate::text::trim;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND: &[u8] = b"\xd0\xcf\x11\xe0";

pub(crate) struct Sheet {
    pub(crate) name: String,
    pub(crate) is_hidden: bool,
    pub(crate) grid: Grid,
}

impl Sheet {
    pub(crate) fn place(&self) -> String {
        place(&self.name)
    }
}

fn place(name: &str) -> String {
    format!("sheet {}", quoted(name))
}

/// By content, since an exported "xls" is often text and standard input has no name.
pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND)
}

/// The sheets that have anything on them.
pub(crate) fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>> {
    if bytes.starts_with(ZIP) {
        unpacked::check_size(bytes)?;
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
            .map_err(|error| error.within(place(&about.name)))?;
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
    match workbook {
        Sheets::Xlsx(book) => {
            let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
            while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
                let data = match (cell.value, cell.formula) {
                    (DataRef::Empty, Some(_)) => Data::String(NO_VALUE.into()),
                    (value, _) => value.into(),
                };
                filler.put(cell.pos.0 as usize, cell.pos.1 as usize, &data)?;
            }
        }
        Sheets::Xlsb(book) => {
            let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
            while let Some(cell) = cells.next_cell().map_err(damaged)? {
                let (row, column) = cell.get_position();
                filler.put(row as usize, column as usize, &cell.get_value().clone().into())?;
            }
        }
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
