//! What calamine does not tell of an xls file: how large it will be, and its formatting. The records
//! are those of [MS-XLS], section 2.4.

use std::io::{Cursor, Read};

use super::MOST_BYTES;
use super::formatting::{Survey, Surveys, characters, number};
use super::number_format::Styles;
use crate::base::{Result, too_many_cells};

const FORMULA: u16 = 0x0006;
const EOF: u16 = 0x000A;
const CONTINUE: u16 = 0x003C;
const COLUMNS: u16 = 0x007D;
const BOUND_SHEET: u16 = 0x0085;
const SHORT_NUMBERS: u16 = 0x00BD;
const STYLE: u16 = 0x00E0;
const MERGES: u16 = 0x00E5;
const SHARED_STRINGS: u16 = 0x00FC;
const SHARED_STRING_CELL: u16 = 0x00FD;
const NUMBER: u16 = 0x0203;
const LABEL: u16 = 0x0204;
const ROW: u16 = 0x0208;
const ARRAY_FORMULA: u16 = 0x0221;
const SHORT_NUMBER: u16 = 0x027E;
const CODE: u16 = 0x041E;
const SHARED_FORMULA: u16 = 0x04BC;
const BOF: u16 = 0x0809;

/// Refuses a file that is too large. Any other fault is calamine's to report.
pub(super) fn survey(file: &[u8]) -> Result<Surveys> {
    /// The first version with Unicode, that of Excel 97.
    const UNICODE: usize = 0x0600;
    let stream = workbook_stream(file).unwrap_or_default();
    check_size(&stream)?;
    // After its length, a string says whether a character has one byte or two.
    let has_unicode = number(&stream, 4, 2) == Some(UNICODE);
    let string = |data: &[u8], offset: usize, width: usize| match has_unicode {
        true => {
            let (flags, rest) = data.get(offset + width..)?.split_first()?;
            characters(rest, number(data, offset, width)?, 1 + usize::from(flags & 1))
        }
        false => characters(data.get(offset + 1..)?, number(data, offset, 1)?, 1),
    };
    let (mut styles, mut sheets) = (Styles::new(), Vec::new());
    for (kind, data) in records(&stream).take_while(|it| it.0 != EOF) {
        match kind {
            BOUND_SHEET => sheets.extend(string(data, 6, 1).zip(number(data, 0, 4))),
            STYLE => styles.add_style(number(data, 2, 2)),
            CODE => {
                let code = number(data, 0, 2).zip(string(data, 2, 2));
                code.into_iter().for_each(|(number, code)| styles.add_code(number, &code));
            }
            _ => {}
        }
    }
    let of_sheet = |(name, at): (String, usize)| {
        let mut found = Survey::default();
        for record in sheet_records(stream.get(at..).unwrap_or(&[])) {
            note(record, &styles, &mut found);
        }
        (name, found)
    };
    Ok(sheets.into_iter().map(of_sheet).collect())
}

/// `None` for a record that is cut short.
fn note((kind, data): (u16, &[u8]), styles: &Styles, found: &mut Survey) -> Option<()> {
    let field = |index: usize| number(data, 2 * index, 2);
    match kind {
        ROW if field(6)? & 0x20 != 0 => found.hide_rows(field(0)?, field(0)?),
        COLUMNS if field(4)? & 1 != 0 => found.hide_columns(field(0)?, field(1)?),
        MERGES => {
            for at in (0..field(0)?).map(|it| 1 + 4 * it) {
                found.merge(field(at)?, field(at + 1)?, field(at + 2)?);
            }
        }
        NUMBER | SHORT_NUMBER | FORMULA | LABEL | SHARED_STRING_CELL => {
            found.format(field(0)?, field(1)?, styles.get(field(2)?));
        }
        SHORT_NUMBERS => {
            for at in 0..data.len().saturating_sub(6) / 6 {
                found.format(field(0)?, field(1)? + at, styles.get(field(2 + 3 * at)?));
            }
        }
        _ => {}
    }
    Some(())
}

/// The file keeps a string or a formula once, and calamine makes a copy for each cell that refers
/// to it.
fn check_size(stream: &[u8]) -> Result<()> {
    let (mut strings, mut starts) = (Vec::new(), Vec::new());
    let mut globals = records(stream).take_while(|it| it.0 != EOF).peekable();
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

/// The records up to the end of the sheet that `stream` begins with. A chart lies within its sheet.
fn sheet_records(stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    let mut depth = 0;
    records(stream).take_while(move |&(kind, _)| {
        depth += i32::from(kind == BOF) - i32::from(kind == EOF);
        kind != EOF || depth > 0
    })
}

/// The bytes of a sheet's records, and of the copies that they ask for.
fn sheet_size(stream: &[u8], strings: &[usize]) -> u64 {
    /// The first token of a formula that only refers to a shared one.
    const REFERENCE: u8 = 1;
    let (mut bytes, mut references, mut longest_shared) = (0, 0, 0);
    for (kind, data) in sheet_records(stream) {
        bytes += 4 + data.len() as u64;
        match kind {
            SHARED_STRING_CELL => {
                bytes += *number(data, 6, 4).and_then(|it| strings.get(it)).unwrap_or(&0) as u64;
            }
            FORMULA if data.get(22) == Some(&REFERENCE) => references += 1,
            SHARED_FORMULA | ARRAY_FORMULA => longest_shared = longest_shared.max(data.len()),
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
