//! What calamine does not tell of a zipped workbook: how large it is, and its formatting.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use memchr::memmem;
use rpfs_core::limits;
use zip::ZipArchive;

use super::{Archive, damaged, formatting, ods};
use crate::base::{Result, too_large};
use crate::cells::Formatting;

/// Refuses an archive whose declared size is past the limit, without unpacking it.
pub(super) fn open(bytes: &[u8]) -> Result<Archive<'_>> {
    let archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.decompressed_size().is_some_and(|size| size > limits::FILE_BYTES.into()) {
        return Err(too_large());
    }
    Ok(archive)
}

/// Refuses an archive whose real size is past the limit. Gives its formatting, by sheet.
pub(super) fn survey(archive: &mut Archive) -> Result<HashMap<String, Formatting>> {
    let (mut left, mut hides) = (limits::FILE_BYTES, false);
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let (size, has_word) = scan_part(entry.take(left + 1)).map_err(damaged)?;
        left = left.checked_sub(size).ok_or_else(too_large)?;
        hides |= has_word;
    }
    if let Ok(content) = archive.by_name("content.xml") {
        return ods::survey(content);
    }
    Ok(formatting::of_xlsx(archive, hides))
}

/// A part's size, and whether it says anywhere that something is hidden.
fn scan_part(mut part: impl Read) -> std::io::Result<(u64, bool)> {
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
