//! A copy of a large xlsx or ods file with a sample of its rows, and the first cells of each.

use std::io::{Cursor, Read, Write};

use memchr::memmem::{self, Finder};
use rpfs_core::limits;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::formatting::sheet_parts;
use super::package::Archive;
use crate::cells::sieve::{Keep, Sieve};
use crate::error::{ReadError, Result, quoted};

/// The unpacked size from which reading it all takes about a second.
const LARGE: u128 = 48 << 20;
/// The cells of a row that the copy keeps.
const FIRST_CELLS: usize = 4;
/// The rows of a sheet in xlsx.
const MOST_ROWS: usize = 1 << 20;

/// How a format writes rows and cells.
struct Tags {
    row: &'static str,
    row_end: &'static str,
    cell: &'static str,
}

const XLSX: Tags = Tags { row: "<row ", row_end: "</row>", cell: "<c " };
const ODS: Tags =
    Tags { row: "<table:table-row", row_end: "</table:table-row>", cell: "<table:table-cell" };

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
            "content.xml" => bytes = thin(&bytes, &ODS),
            _ if name.starts_with("xl/worksheets/") => bytes = thin(&bytes, &XLSX),
            _ => {}
        }
        copy.start_file(name, stored).ok()?;
        copy.write_all(&bytes).ok()?;
    }
    Some(Ok(copy.finish().ok()?.into_inner()))
}

/// The number of an xlsx sheet's last row that has a cell.
fn last_row(xml: &[u8]) -> Option<usize> {
    let cell = memmem::rfind(xml, XLSX.cell.as_bytes())?;
    number(&xml[memmem::rfind(&xml[..cell], XLSX.row.as_bytes())?..])
}

fn thin(xml: &[u8], tags: &Tags) -> Vec<u8> {
    let (starts, cells) = (Finder::new(tags.row), Finder::new(tags.cell));
    let ends: Vec<_> = memmem::find_iter(xml, tags.row_end).collect();
    let (mut sieve, mut copy, mut done) = (Sieve::new(ends.len()), Vec::new(), 0);
    for (index, &end) in ends.iter().enumerate() {
        let Some(start) = starts.find(&xml[done..end]).map(|it| done + it) else { continue };
        // Something other than a row lies between two sheets of an ods file.
        if !xml[done..start].trim_ascii().is_empty() {
            sieve = Sieve::new(ends.len());
        }
        copy.extend(&xml[done..start]);
        done = end + tags.row_end.len();
        let row = &xml[start..end];
        let kept = match sieve.next(row.len(), shape(row, index)) {
            Keep::Whole => row,
            Keep::Start => &row[..cells.find_iter(row).nth(FIRST_CELLS).unwrap_or(row.len())],
            Keep::Nothing => continue,
        };
        copy.extend(kept);
        copy.extend(tags.row_end.as_bytes());
    }
    copy.extend(&xml[done..]);
    copy
}

/// Changes at an empty row, which xlsx shows by a jump in the numbers and ods by a short row.
fn shape(row: &[u8], index: usize) -> usize {
    number(row).map_or_else(|| row.ends_with(b"/>").into(), |number| number.wrapping_sub(index))
}

fn number(row: &[u8]) -> Option<usize> {
    let digits = row.strip_prefix(b"<row r=\"")?.split(|&byte| byte == b'"').next()?;
    str::from_utf8(digits).ok()?.parse().ok()
}
