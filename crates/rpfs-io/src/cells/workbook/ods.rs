//! What calamine does not tell of an ods file: how large it will be, and its formatting.

use std::io::{BufReader, Read};
use std::rc::Rc;

use quick_xml::events::{BytesStart, Event};

use super::formatting::{Survey, Surveys};
use super::number_format::{LONGEST_CODE, NumberFormat};
use super::{CELL, MOST_BYTES, attribute, damaged};
use crate::base::{Result, too_many_cells};

/// calamine cuts a row off at this many cells, and a cell's runs of spaces at this many.
const MOST_COLUMNS: u64 = 16_384;
const MOST_SPACES: u64 = 32_767;
/// The attributes of a cell that has something in it. A mere style, or a rule for input, is often
/// repeated to the sheet's end and costs nothing.
const CONTENTS: [&str; 3] = ["office:value-type", "office:value", "office:boolean-value"];
/// More of them, which calamine keeps as text.
const TEXTS: [&str; 4] =
    ["office:string-value", "office:date-value", "office:time-value", "table:formula"];

/// An ods file says "repeat this cell" in a few bytes, and calamine then makes every copy.
/// Gives its formatting, by sheet.
pub(super) fn survey(content: impl Read) -> Result<Surveys> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    let mut buffer = Vec::new();
    let mut footprint = Footprint { row_repeats: 1, cell_repeats: 1, ..Footprint::default() };
    while footprint.bytes() <= MOST_BYTES {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) => footprint.open(&tag),
            Event::End(tag) => footprint.close(tag.name().as_ref()),
            Event::Empty(tag) => {
                footprint.open(&tag);
                footprint.close(tag.name().as_ref());
            }
            Event::Text(text) => {
                footprint.add_text(text.len() as u64);
                footprint.show(&text);
            }
            Event::GeneralRef(entity) => footprint.add_text(entity.len() as u64),
            Event::Eof => return Ok(footprint.formatting),
            _ => {}
        }
    }
    Err(too_many_cells())
}

/// The memory that an ods file will take, as far as it has been read.
#[derive(Default)]
struct Footprint {
    /// The bytes of all text, and of the cells of earlier sheets.
    settled: u64,
    row: u64,
    column: u64,
    row_repeats: u64,
    cell_repeats: u64,
    /// The part of this sheet that has something in it.
    height: u64,
    width: u64,
    /// The cells of this sheet's rows as they are written. calamine keeps the empty ones too, up to
    /// the last tag in a row.
    written: u64,
    /// The tables and the cells that are open. A drawing in a cell may have a table of its own.
    open_tables: usize,
    open_cells: usize,
    sheet: String,
    /// The columns that this sheet has declared so far.
    declared: u64,
    formatting: Surveys,
    /// For an open cell with a number or a date: whether it is a date, and what it shows so far.
    shown: Option<(bool, String)>,
    /// The tags that are open in that cell. A comment has paragraphs too, but deeper down.
    open_tags: Vec<bool>,
}

impl Footprint {
    fn bytes(&self) -> u64 {
        let cells = self.height.saturating_mul(self.width).max(self.written);
        self.settled.saturating_add(cells.saturating_mul(CELL))
    }

    fn open(&mut self, tag: &BytesStart) {
        let raw = |name: &str| tag.try_get_attribute(name).ok().flatten();
        let number = |name| quick_xml::escape::unescape(&raw(name)?.value).ok()?.parse().ok();
        let count = |name| -> u64 { number(name).unwrap_or(1) };
        let is_hidden = || raw("table:visibility").is_some_and(|it| it.value != "visible");
        let after = |before: u64, count: u64| {
            (before as usize).saturating_add(1)..=before.saturating_add(count) as usize
        };
        // What lies within a cell is repeated with it.
        let is_nested = self.open_cells > 0;
        let outer = |repeats: u64| if is_nested { repeats } else { 1 };
        if self.shown.is_some() {
            self.open_tags.push(tag.name().as_ref() == "text:p");
        }
        match tag.name().as_ref() {
            "table:table" if self.open_tables > 0 => self.open_tables += 1,
            "table:table" => {
                self.settled = self.bytes();
                (self.open_tables, self.written) = (1, 0);
                self.sheet = attribute(tag, "name").unwrap_or_default();
                (self.row, self.declared, self.height, self.width) = (0, 0, 0, 0);
            }
            "table:table-column" => {
                let (before, repeats) = (self.declared, count("table:number-columns-repeated"));
                if is_hidden() {
                    self.here().formatting.hidden_columns.push(after(before, repeats));
                }
                self.declared = before.saturating_add(repeats);
            }
            "table:table-row" => {
                let (before, repeats) = (self.row, count("table:number-rows-repeated"));
                if is_hidden() {
                    self.here().formatting.hidden_rows.push(after(before, repeats));
                }
                (self.row, self.column) = (before.saturating_add(repeats), 0);
                self.row_repeats = repeats.max(outer(self.row_repeats));
            }
            "table:table-cell" | "table:covered-table-cell" => {
                if self.column > 0 {
                    self.written += self.cell_repeats.min(MOST_COLUMNS);
                }
                let repeats = count("table:number-columns-repeated");
                self.cell_repeats = repeats.max(outer(self.cell_repeats));
                self.open_cells += 1;
                let kind = raw("office:value-type").filter(|_| !is_nested);
                if let Some(kind) = kind.filter(|it| it.value == "float" || it.value == "date") {
                    self.shown = Some((kind.value == "date", String::new()));
                }
                if let rows @ 2.. = count("table:number-rows-spanned") {
                    let column = (self.column as usize).saturating_add(1);
                    let row = self.row as usize;
                    self.here()
                        .formatting
                        .merged
                        .insert((column, row), row.saturating_add(rows as usize - 1));
                }
                self.column = self.column.saturating_add(self.cell_repeats);
                for content in CONTENTS.into_iter().chain(TEXTS).filter_map(raw) {
                    (self.height, self.width) = (self.row, self.width.max(self.column));
                    if TEXTS.contains(&content.key.as_ref()) {
                        self.add_text(content.value.len() as u64);
                    }
                }
            }
            "text:s" => {
                self.add_text(count("text:c").min(MOST_SPACES));
                self.show(" ");
            }
            "text:p" | "text:tab" | "text:line-break" => self.add_text(1),
            _ => {}
        }
    }

    fn close(&mut self, name: &str) {
        if self.open_tags.pop().is_none() {
            self.note_format();
        }
        match name {
            "table:table" => self.open_tables -= 1,
            "table:table-cell" | "table:covered-table-cell" => self.open_cells -= 1,
            _ => {}
        }
    }

    fn show(&mut self, text: &str) {
        let shown = self.shown.as_mut().filter(|_| self.open_tags.first() == Some(&true));
        shown.into_iter().for_each(|it| it.1.push_str(text));
    }

    /// Of the cell that has just ended, and of its repeats.
    fn note_format(&mut self) {
        let format =
            self.shown.take().and_then(|(is_date, text)| match text.matches(':').count() {
                _ if text.len() > LONGEST_CODE => None,
                colons if is_date => {
                    (colons > 0).then_some(NumberFormat::Timed { has_seconds: colons > 1 })
                }
                _ => NumberFormat::of_shown(&text),
            });
        let Some(format) = format.filter(|_| self.bytes() <= MOST_BYTES).map(Rc::new) else {
            return;
        };
        let (rows, columns) = (
            self.row.saturating_sub(self.row_repeats)..self.row,
            self.column.saturating_sub(self.cell_repeats)..self.column,
        );
        let here = self.here();
        for row in rows.take_while(|_| !columns.is_empty()) {
            for column in columns.clone() {
                here.format(row as usize, column as usize, Some(format.clone()));
            }
        }
    }

    fn here(&mut self) -> &mut Survey {
        self.formatting.entry(self.sheet.clone()).or_default()
    }

    fn add_text(&mut self, length: u64) {
        if self.open_cells > 0 {
            let copies = self.row_repeats.saturating_mul(self.cell_repeats);
            self.settled = self.settled.saturating_add(copies.saturating_mul(length));
        }
    }
}
