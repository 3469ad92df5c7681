//! What calamine does not tell of a zipped workbook: how large it is, and its formatting.

use std::io::{Cursor, Read};

use memchr::memmem;
use rpfs_core::limits;
use zip::ZipArchive;

use super::formatting::Surveys;
use super::{Archive, damaged, ods, xlsb, xlsx};
use crate::base::{Result, too_large};

/// Refuses an archive whose declared size is past the limit, without unpacking it.
pub(super) fn open(bytes: &[u8]) -> Result<Archive<'_>> {
    let archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.decompressed_size().is_some_and(|size| size > limits::FILE_BYTES.into()) {
        return Err(too_large());
    }
    Ok(archive)
}

/// Refuses an archive whose real size is past the limit. Gives its formatting, by sheet.
pub(super) fn survey(archive: &mut Archive) -> Result<Surveys> {
    let (mut left, mut hidden_or_merged) = (limits::FILE_BYTES, Vec::new());
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let name = entry.name().ok().map(String::from);
        let (size, has_word) = scan_part(entry.take(left + 1)).map_err(damaged)?;
        left = left.checked_sub(size).ok_or_else(too_large)?;
        hidden_or_merged.extend(name.filter(|_| has_word));
    }
    if let Ok(content) = archive.by_name("content.xml") {
        return ods::survey(content);
    }
    let is_binary = archive.by_name(xlsb::WORKBOOK).is_ok();
    Ok(if is_binary { xlsb::survey(archive) } else { xlsx::survey(archive, &hidden_or_merged) })
}

/// A part's size, and whether it says anywhere that something is hidden or merged.
fn scan_part(mut part: impl Read) -> std::io::Result<(u64, bool)> {
    const HIDDEN: &[u8] = b"hidden=";
    const MERGED: &[u8] = b"mergeCell";
    /// Room for either word, and for the quote and the first sign of the value of the first.
    const OVERLAP: usize = MERGED.len();
    let [hidden, merged] = [HIDDEN, MERGED].map(memmem::Finder::new);
    let (mut buffer, mut size, mut has_word) = (vec![0; 1 << 16], 0, false);
    loop {
        let end = OVERLAP + part.read(&mut buffer[OVERLAP..])?;
        if end == OVERLAP {
            return Ok((size, has_word));
        }
        let read = &buffer[..end];
        let is_true = |at: usize| matches!(read.get(at + HIDDEN.len() + 1), Some(b'1' | b't'));
        has_word = has_word || hidden.find_iter(read).any(is_true) || merged.find(read).is_some();
        size += (end - OVERLAP) as u64;
        buffer.copy_within(end - OVERLAP..end, 0);
    }
}
