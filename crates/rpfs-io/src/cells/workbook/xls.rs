//! How large an xls file will be. It keeps a string or a formula once, and calamine makes a copy
//! for each cell that refers to it. The records are those of [MS-XLS], section 2.4.

use std::io::{Cursor, Read};

use super::MOST_BYTES;
use crate::base::{Result, too_many_cells};

const FORMULA: u16 = 0x0006;
const EOF: u16 = 0x000A;
const CONTINUE: u16 = 0x003C;
const BOUND_SHEET: u16 = 0x0085;
const SHARED_STRINGS: u16 = 0x00FC;
const SHARED_STRING_CELL: u16 = 0x00FD;
const ARRAY_FORMULA: u16 = 0x0221;
const SHARED_FORMULA: u16 = 0x04BC;
const BOF: u16 = 0x0809;

/// Refuses a file whose copies would be too many. Any other fault is calamine's to report.
pub(super) fn check_size(file: &[u8]) -> Result<()> {
    let stream = workbook_stream(file).unwrap_or_default();
    let (mut strings, mut starts) = (Vec::new(), Vec::new());
    let mut globals = records(&stream).take_while(|it| it.0 != EOF).peekable();
    while let Some((kind, data)) = globals.next() {
        if kind == BOUND_SHEET {
            starts.extend(number(data, 0, 4));
        } else if kind == SHARED_STRINGS {
            let further = std::iter::from_fn(|| globals.next_if(|it| it.0 == CONTINUE));
            let mut table =
                Strings { data: data.get(8..).unwrap_or(&[]), further: further.map(|it| it.1) };
            strings = std::iter::from_fn(|| table.next_size()).collect();
        }
    }
    // Several sheets may start at one place, and each is then read again.
    let mut sizes =
        starts.into_iter().map(|at| sheet_size(stream.get(at..).unwrap_or(&[]), &strings));
    sizes.try_fold(MOST_BYTES, u64::checked_sub).map(drop).ok_or_else(too_many_cells)
}

fn workbook_stream(file: &[u8]) -> Option<Vec<u8>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(file)).ok()?;
    let mut stream = file.open_stream("Workbook").or_else(|_| file.open_stream("Book")).ok()?;
    let mut bytes = Vec::new();
    stream.read_to_end(&mut bytes).ok().map(|_| bytes)
}

/// The kind and the data of each record.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let (kind, length) = (number(stream, 0, 2)?, number(stream, 2, 2)?);
        let data;
        (data, stream) = stream[4..].split_at_checked(length)?;
        Some((kind as u16, data))
    })
}

/// The little-endian number of `width` bytes at `offset`.
fn number(data: &[u8], offset: usize, width: usize) -> Option<usize> {
    let bytes = data.get(offset..offset + width)?;
    Some(bytes.iter().rfold(0, |sum, &byte| sum << 8 | usize::from(byte)))
}

/// The bytes of a sheet's records, and of the copies that they ask for.
fn sheet_size(stream: &[u8], strings: &[usize]) -> u64 {
    /// The first token of a formula that only refers to a shared one.
    const REFERENCE: u8 = 1;
    let (mut bytes, mut references, mut longest_shared, mut depth) = (0, 0, 0, 0);
    for (kind, data) in records(stream) {
        bytes += 4 + data.len() as u64;
        match kind {
            SHARED_STRING_CELL => {
                bytes += *number(data, 6, 4).and_then(|it| strings.get(it)).unwrap_or(&0) as u64;
            }
            FORMULA if data.get(22) == Some(&REFERENCE) => references += 1,
            SHARED_FORMULA | ARRAY_FORMULA => longest_shared = longest_shared.max(data.len()),
            // A chart lies within its sheet.
            BOF => depth += 1,
            EOF if depth > 1 => depth -= 1,
            EOF => break,
            _ => {}
        }
    }
    bytes + references * longest_shared as u64
}

/// The table of shared strings, which goes on in further records.
struct Strings<'a, I> {
    data: &'a [u8],
    further: I,
}

impl<'a, I: Iterator<Item = &'a [u8]>> Strings<'a, I> {
    /// The bytes that the next string has in the file.
    fn next_size(&mut self) -> Option<usize> {
        if self.data.is_empty() {
            self.data = self.further.next()?;
        }
        if self.data.is_empty() {
            return Some(0);
        }
        let (mut characters, flags) = (self.take(2)?, self.take(1)?);
        let runs = if flags & 8 != 0 { self.take(2)? } else { 0 };
        let phonetics = if flags & 4 != 0 { self.take(4)? } else { 0 };
        let (mut size, mut width) = (0, 1 + (flags & 1));
        loop {
            let here = characters.min(self.data.len() / width);
            self.data = &self.data[here * width..];
            (size, characters) = (size + here * width, characters - here);
            if characters == 0 {
                break;
            }
            // Each record says anew whether a character has one byte or two.
            self.data = self.further.next()?;
            width = 1 + (self.take(1)? & 1);
        }
        let mut skipped = 4 * runs + phonetics;
        while skipped > self.data.len() {
            skipped -= self.data.len();
            self.data = self.further.next()?;
        }
        self.data = &self.data[skipped..];
        Some(size)
    }

    fn take(&mut self, width: usize) -> Option<usize> {
        let value = number(self.data, 0, width)?;
        self.data = &self.data[width..];
        Some(value)
    }
}
