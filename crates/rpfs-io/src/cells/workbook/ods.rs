//! What calamine does not tell of an ods file: how large it will be, and its formatting.

use std::collections::HashMap;
use std::io::{BufReader, Read};

use quick_xml::events::{BytesStart, Event};
use rpfs_core::limits;

use super::{attribute, damaged};
use crate::cells::Formatting;
use crate::cells::grid::too_many_cells;
use crate::error::Result;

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

/// An ods file says "repeat this cell" in a few bytes, and calamine then makes every copy.
/// Gives its formatting, by sheet.
pub(super) fn survey(content: impl Read) -> Result<HashMap<String, Formatting>> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    let mut buffer = Vec::new();
    let mut tally = Tally { row_repeats: 1, cell_repeats: 1, ..Tally::default() };
    while tally.bytes() <= CELL * (limits::OPERATIONS as u64 * 11 / 10) {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) | Event::Empty(tag) => tally.open(&tag),
            Event::Text(text) => tally.add_text(text.trim().len() as u64),
            Event::Eof => return Ok(tally.formatting),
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
    sheet: String,
    /// The columns that this sheet has declared so far.
    declared: u64,
    formatting: HashMap<String, Formatting>,
}

impl Tally {
    fn bytes(&self) -> u64 {
        self.settled.saturating_add(self.height.saturating_mul(self.width).saturating_mul(CELL))
    }

    fn open(&mut self, tag: &BytesStart) {
        let raw = |name: &str| tag.try_get_attribute(name).ok().flatten();
        let count = |name| -> u64 { raw(name).and_then(|it| it.value.parse().ok()).unwrap_or(1) };
        let is_hidden = || raw("table:visibility").is_some_and(|it| it.value != "visible");
        let after = |before: u64, count: u64| {
            (before as usize).saturating_add(1)..=before.saturating_add(count) as usize
        };
        match tag.name().as_ref() {
            "table:table" => {
                self.settled = self.bytes();
                self.sheet = attribute(tag, "name").unwrap_or_default();
                (self.row, self.declared, self.height, self.width) = (0, 0, 0, 0);
            }
            "table:table-column" => {
                let (before, repeats) = (self.declared, count("table:number-columns-repeated"));
                if is_hidden() {
                    self.here().hidden_columns.push(after(before, repeats));
                }
                self.declared = before.saturating_add(repeats);
            }
            "table:table-row" => {
                let (before, repeats) = (self.row, count("table:number-rows-repeated"));
                if is_hidden() {
                    self.here().hidden_rows.push(after(before, repeats));
                }
                (self.row, self.column, self.row_repeats) =
                    (before.saturating_add(repeats), 0, repeats);
            }
            "table:table-cell" | "table:covered-table-cell" => {
                self.cell_repeats = count("table:number-columns-repeated");
                if let rows @ 2.. = count("table:number-rows-spanned") {
                    let (column, row) =
                        ((self.column as usize).saturating_add(1), self.row as usize);
                    self.here().merged.insert((column, row), row.saturating_add(rows as usize - 1));
                }
                self.column = self.column.saturating_add(self.cell_repeats);
                if CONTENTS.into_iter().any(|name| raw(name).is_some()) {
                    (self.height, self.width) = (self.row, self.width.max(self.column));
                }
            }
            _ => {}
        }
    }

    fn here(&mut self) -> &mut Formatting {
        self.formatting.entry(self.sheet.clone()).or_default()
    }

    fn add_text(&mut self, length: u64) {
        let copies = self.row_repeats.saturating_mul(self.cell_repeats);
        self.settled = self.settled.saturating_add(copies.saturating_mul(length));
    }
}
