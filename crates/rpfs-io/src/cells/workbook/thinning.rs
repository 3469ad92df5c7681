//! A copy of a large xlsx or ods file with a sample of its rows, and the first cells of each.

use std::io::{Cursor, Read, Write};

use memchr::memmem::{self, Finder};
use rpfs_core::limits;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::Archive;
use super::xlsx::sheet_parts;
use crate::base::{ReadError, Result, quoted};
use crate::cells::sampling::{Keep, RowSampler};

/// The unpacked size from which reading it all takes about a second.
const LARGE: u128 = 48 << 20;
/// The cells of a row that the copy keeps.
const FIRST_CELLS: usize = 4;
/// The rows of a sheet in xlsx.
const MOST_ROWS: usize = 1 << 20;

/// The start of a tag, which may or may not have attributes.
struct Tag(Finder<'static>);

impl Tag {
    fn new(prefix: &[u8], name: &str) -> Self {
        Self(Finder::new(&[b"<", prefix, name.as_bytes()].concat()).into_owned())
    }

    fn places<'a>(&'a self, xml: &'a [u8]) -> impl Iterator<Item = usize> {
        self.0.find_iter(xml).filter(|&at| self.ends_at(xml, at))
    }

    fn last(&self, xml: &[u8]) -> Option<usize> {
        memmem::rfind_iter(xml, self.0.needle()).find(|&at| self.ends_at(xml, at))
    }

    /// Whether the name that begins here is no longer than this one.
    fn ends_at(&self, xml: &[u8], at: usize) -> bool {
        let next = xml.get(at + self.0.needle().len());
        next.is_some_and(|it| it.is_ascii_whitespace() || b">/".contains(it))
    }
}

/// How a part writes rows and cells.
struct Tags {
    row: Tag,
    row_end: Vec<u8>,
    cell: Tag,
}

impl Tags {
    fn new(prefix: &[u8], row: &str, cell: &str) -> Self {
        let row_end = [b"</", prefix, row.as_bytes(), b">"].concat();
        Self { row: Tag::new(prefix, row), row_end, cell: Tag::new(prefix, cell) }
    }

    /// Some programs give every tag a prefix.
    fn of_xlsx(xml: &[u8]) -> Self {
        let before = &xml[..memmem::find(xml, b"sheetData").unwrap_or(0)];
        Self::new(before.rsplit(|&byte| byte == b'<').next().unwrap_or_default(), "row", "c")
    }
}

/// `None` for a small or a damaged file, and an error for a sheet that is longer than any can be.
pub(super) fn thinned(archive: &mut Archive) -> Option<Result<Vec<u8>>> {
    archive.decompressed_size().filter(|&size| size > LARGE)?;
    let sheets = sheet_parts(archive);
    let mut copy = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let mut left = limits::FILE_BYTES;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).ok()?;
        let name = entry.name().ok()?.into_owned();
        let mut bytes = Vec::with_capacity(entry.size().min(left) as usize + 1);
        left = left.checked_sub(entry.take(left + 1).read_to_end(&mut bytes).ok()? as u64)?;
        if let Some((sheet, _)) = sheets.iter().find(|(_, path)| *path == name)
            && let Some(row) = last_row(&bytes).filter(|&row| row > MOST_ROWS)
        {
            let cause = format!("row {row} is past the limit of {MOST_ROWS} rows in xlsx; use CSV");
            return Some(Err(ReadError::at(format!("sheet {}", quoted(sheet)), cause)));
        }
        match name.as_str() {
            "content.xml" => bytes = thin(&bytes, &Tags::new(b"table:", "table-row", "table-cell")),
            _ if name.starts_with("xl/worksheets/") => bytes = thin(&bytes, &Tags::of_xlsx(&bytes)),
            _ => {}
        }
        copy.start_file(name, stored).ok()?;
        copy.write_all(&bytes).ok()?;
    }
    Some(Ok(copy.finish().ok()?.into_inner()))
}

/// The number of an xlsx sheet's last row that has a cell.
fn last_row(xml: &[u8]) -> Option<usize> {
    let tags = Tags::of_xlsx(xml);
    number(&xml[tags.row.last(&xml[..tags.cell.last(xml)?])?..])
}

fn thin(xml: &[u8], tags: &Tags) -> Vec<u8> {
    let ends: Vec<_> = memmem::find_iter(xml, &tags.row_end).collect();
    let (mut sampler, mut copy, mut done) = (RowSampler::new(ends.len()), Vec::new(), 0);
    for (index, &end) in ends.iter().enumerate() {
        // The rest of a damaged part stays as it is.
        let Some(start) = tags.row.places(&xml[done..end]).next().map(|it| done + it) else {
            break;
        };
        // Something other than a row lies between two sheets of an ods file.
        if !xml[done..start].trim_ascii().is_empty() {
            sampler = RowSampler::new(ends.len());
        }
        copy.extend(&xml[done..start]);
        done = end + tags.row_end.len();
        let row = &xml[start..end];
        let kept = match sampler.next(row.len(), shape(row, index)) {
            Keep::Whole => row,
            Keep::Start => &row[..tags.cell.places(row).nth(FIRST_CELLS).unwrap_or(row.len())],
            Keep::Nothing => continue,
        };
        copy.extend(kept);
        copy.extend(&tags.row_end);
    }
    copy.extend(&xml[done..]);
    copy
}

/// Changes at an empty row, which xlsx shows by a jump in the numbers and ods by a short row.
fn shape(row: &[u8], index: usize) -> usize {
    number(row).map_or_else(|| row.ends_with(b"/>").into(), |number| number.wrapping_sub(index))
}

fn number(row: &[u8]) -> Option<usize> {
    let attributes = &row[row.iter().position(|byte| b" >".contains(byte))?..];
    let digits = attributes.strip_prefix(b" r=\"")?.split(|&byte| byte == b'"').next()?;
    str::from_utf8(digits).ok()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Rows of nine cells, written with this prefix, and with or without their numbers.
    fn sheet(prefix: &str, is_numbered: bool) -> String {
        let cells = format!("<{prefix}c><{prefix}v>7</{prefix}v></{prefix}c>").repeat(9);
        let row = |number: usize| {
            let attribute = if is_numbered { format!(" r=\"{number}\"") } else { String::new() };
            format!("<{prefix}row{attribute}>{cells}</{prefix}row>")
        };
        let rows: String = (1..=100_000).map(row).collect();
        format!("<{prefix}cols/><{prefix}sheetData>{rows}</{prefix}sheetData><{prefix}rowBreaks/>")
    }

    #[test]
    fn a_sheet_is_thinned_however_its_tags_are_written() {
        for (prefix, is_numbered) in [("", true), ("", false), ("x:", true), ("x:", false)] {
            let xml = sheet(prefix, is_numbered).into_bytes();
            let copy = thin(&xml, &Tags::of_xlsx(&xml));
            assert!(copy.len() < xml.len() * 2 / 3, "{prefix} {is_numbered}: {}", copy.len());
            assert_eq!(last_row(&xml), is_numbered.then_some(100_000));
        }
    }
}
