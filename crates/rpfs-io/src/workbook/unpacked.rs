//! Refusing a small workbook that would be huge once it is unpacked.

use std::io::{self, BufReader, Cursor, Read};

use quick_xml::events::{BytesStart, Event};
use rpfs_core::limits;
use zip::ZipArchive;

use super::damaged;
use crate::error::Result;
use crate::grid::{too_large, too_many_cells};

/// What calamine holds for a cell, in bytes.
const CELL: u64 = 56;
/// The attributes of a cell that has something in it. A mere style, or a rule for input, is often
/// repeated to the sheet's end and costs nothing.
const CONTENTS: [&str; 7] = [
    "office:value-type",
    "office:value",
    "office:string-value",
    "office:date-value",
    "office:time-value",
    "office:boolean-value",
    "table:formula",
];

/// Holds the unpacked size to the limit: first as declared, which is quick, then as it really is.
pub(super) fn check_size(bytes: &[u8]) -> Result<()> {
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
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    let mut buffer = Vec::new();
    let mut tally = Tally { row_repeats: 1, cell_repeats: 1, ..Tally::default() };
    while tally.bytes() <= CELL * (limits::OPERATIONS as u64 * 11 / 10) {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) | Event::Empty(tag) => tally.open(&tag),
            Event::Text(text) => tally.add_text(text.trim().len() as u64),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
    Err(too_many_cells())
}

/// The memory that an ods file will take, as far as it has been read.
#[derive(Default)]
struct Tally {
    /// Of all text, and of the cells of earlier sheets.
    settled: u64,
    row: u64,
    column: u64,
    row_repeats: u64,
    cell_repeats: u64,
    /// The part of this sheet that has something in it.
    height: u64,
    width: u64,
}

impl Tally {
    fn bytes(&self) -> u64 {
        self.settled.saturating_add(self.height.saturating_mul(self.width).saturating_mul(CELL))
    }

    fn open(&mut self, tag: &BytesStart) {
        let attribute = |name: &str| tag.try_get_attribute(name).ok().flatten();
        let count = |name| attribute(name).and_then(|it| it.value.parse().ok()).unwrap_or(1);
        match tag.name().as_ref() {
            "table:table" => {
                self.settled = self.bytes();
                (self.row, self.height, self.width) = (0, 0, 0);
            }
            "table:table-row" => {
                self.row_repeats = count("table:number-rows-repeated");
                (self.row, self.column) = (self.row.saturating_add(self.row_repeats), 0);
            }
            "table:table-cell" | "table:covered-table-cell" => {
                self.cell_repeats = count("table:number-columns-repeated");
                self.column = self.column.saturating_add(self.cell_repeats);
                if CONTENTS.into_iter().any(|name| attribute(name).is_some()) {
                    (self.height, self.width) = (self.row, self.width.max(self.column));
                }
            }
            _ => {}
        }
    }

    fn add_text(&mut self, length: u64) {
        let copies = self.row_repeats.saturating_mul(self.cell_repeats);
        self.settled = self.settled.saturating_add(copies.saturating_mul(length));
    }
}
