//! What calamine does not tell of a zipped workbook: how large it is, and what is hidden.

use std::collections::HashMap;
use std::io::{BufReader, Cursor, Read};

use memchr::memmem;
use quick_xml::events::{BytesStart, Event};
use rpfs_core::limits;
use zip::ZipArchive;

use super::{attribute, damaged, ods};
use crate::cells::{Hidden, too_large};
use crate::error::Result;

pub(super) type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// Holds the unpacked size to the limit as it is declared, which is quick.
pub(super) fn open(bytes: &[u8]) -> Result<Archive<'_>> {
    let archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.decompressed_size().is_some_and(|size| size > limits::FILE_BYTES.into()) {
        return Err(too_large());
    }
    Ok(archive)
}

/// Holds the unpacked size to the limit as it really is, and gives what is hidden, by sheet.
pub(super) fn survey(archive: &mut Archive) -> Result<HashMap<String, Hidden>> {
    let (mut left, mut hides) = (limits::FILE_BYTES, false);
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let (size, has_word) = skim(entry.take(left + 1)).map_err(damaged)?;
        left = left.checked_sub(size).ok_or_else(too_large)?;
        hides |= has_word;
    }
    if let Ok(content) = archive.by_name("content.xml") {
        return ods::survey(content);
    }
    Ok(if hides { hidden_in_xlsx(archive) } else { HashMap::new() })
}

/// A part's size, and whether it says anywhere that something is hidden.
fn skim(mut part: impl Read) -> std::io::Result<(u64, bool)> {
    const WORD: &[u8] = b"hidden=";
    const OVERLAP: usize = WORD.len() + 2;
    let (finder, mut buffer) = (memmem::Finder::new(WORD), vec![0; 1 << 16]);
    let (mut size, mut has_word) = (0, false);
    loop {
        let end = OVERLAP + part.read(&mut buffer[OVERLAP..])?;
        if end == OVERLAP {
            return Ok((size, has_word));
        }
        let is_true = |at: usize| matches!(buffer[..end].get(at + OVERLAP - 1), Some(b'1' | b't'));
        has_word = has_word || finder.find_iter(&buffer[..end]).any(is_true);
        size += (end - OVERLAP) as u64;
        buffer.copy_within(end - OVERLAP..end, 0);
    }
}

/// The name of each sheet of an xlsx file, and the path of its part.
pub(super) fn sheet_parts(archive: &mut Archive) -> Vec<(String, String)> {
    let (mut paths, mut sheets) = (HashMap::new(), Vec::new());
    each_tag(archive, "xl/_rels/workbook.xml.rels", |_, tag| {
        paths.extend(attribute(tag, "Id").zip(attribute(tag, "Target")));
    });
    each_tag(archive, "xl/workbook.xml", |name, tag| {
        let path =
            attribute(tag, "id").filter(|_| name == "sheet").and_then(|id| paths.remove(&id));
        let in_full = |it: String| it.strip_prefix('/').map_or(format!("xl/{it}"), String::from);
        sheets.extend(attribute(tag, "name").zip(path.map(in_full)));
    });
    sheets
}

fn hidden_in_xlsx(archive: &mut Archive) -> HashMap<String, Hidden> {
    let sheets = sheet_parts(archive);
    let hidden_on = |(sheet, path): (String, String)| {
        let (mut hidden, mut row) = (Hidden::default(), 0_usize);
        each_tag(archive, &path, |name, tag| {
            let number = |name| attribute(tag, name).and_then(|it| it.parse().ok());
            let is_hidden = || attribute(tag, "hidden").is_some_and(|it| it == "1" || it == "true");
            if name == "row" {
                row = number("r").unwrap_or(row.saturating_add(1));
                hidden.rows.extend(is_hidden().then_some(row..=row));
            } else if name == "col" && is_hidden() {
                hidden.columns.extend(number("min").zip(number("max")).map(|(min, max)| min..=max));
            }
        });
        (sheet, hidden)
    };
    sheets.into_iter().map(hidden_on).collect()
}

/// Stops at a fault, which is calamine's to report.
fn each_tag(archive: &mut Archive, path: &str, mut visit: impl FnMut(&str, &BytesStart)) {
    let Ok(part) = archive.by_name(path) else { return };
    let (mut reader, mut buffer) =
        (quick_xml::Reader::from_reader(BufReader::new(part)), Vec::new());
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(tag) | Event::Empty(tag)) => visit(tag.local_name().as_ref(), &tag),
            Ok(Event::Eof) | Err(_) => return,
            Ok(_) => {}
        }
    }
}
