//! From bytes to text, in one place for every format.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::encoding::{Named, by_name};
use super::{Result, bail, quoted_cells};

/// Bytes that the guess at a code page looks at.
const SAMPLE: usize = 1 << 16;

/// Decoded text whose lines all end in `\n`.
pub(crate) struct Text {
    pub(crate) content: String,
    /// The code page, if it had to be guessed.
    pub(crate) guessed: Option<&'static str>,
}

pub(crate) fn decode(bytes: Vec<u8>, label: Option<&str>) -> Result<Text> {
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| Named::Web(encoding));
    let known = marked.or(label.map(by_name).transpose()?);
    let (content, guessed) = match known.or_else(|| unmarked_utf16(&bytes).map(Named::Web)) {
        Some(Named::Web(it)) if it != UTF_8 => (it.decode(&bytes).0.into_owned(), None),
        Some(Named::Dos(table)) => (table.decode_string_lossy(&bytes), None),
        _ => match String::from_utf8(bytes) {
            Ok(content) => (content, None),
            Err(error) => decode_legacy(error.as_bytes()),
        },
    };
    if content.bytes().take(SAMPLE).any(|byte| byte == 0) && !content.contains('\n') {
        bail!("this is neither text nor a workbook");
    }
    Ok(Text { content: tidy(content), guessed })
}

/// Digits and separators in UTF-16 put a zero in every second byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let zeros = |offset| sample.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    (even.max(odd) * 8 > sample.len() && even.min(odd) * 8 < even.max(odd))
        .then_some(if odd > even { UTF_16LE } else { UTF_16BE })
}

fn decode_legacy(bytes: &[u8]) -> (String, Option<&'static str>) {
    // Only the lines with other than ASCII tell anything, and the detector is slow.
    let telling = bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
    let sample: Vec<u8> = telling.flatten().copied().take(SAMPLE).collect();
    let (mut valid, mut stray) = (0, 0);
    for chunk in sample.utf8_chunks() {
        valid += chunk.valid().chars().filter(|it| !it.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    if valid > 2 * stray || bytes.starts_with("\u{feff}".as_bytes()) {
        // UTF-8 that an older editor has touched.
        let mut content = String::with_capacity(bytes.len());
        for chunk in bytes.utf8_chunks() {
            content.push_str(chunk.valid());
            content.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
        }
        return (content, Some("UTF-8 with stray windows-1252"));
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, sample.len() < SAMPLE);
    let encoding = detector.guess(None, Utf8Detection::Deny);
    (encoding.decode(bytes).0.into_owned(), Some(encoding.name()))
}

/// Drops what is around the content and not part of it, keeping every line's number.
fn tidy(mut content: String) -> String {
    if content.contains('\r') {
        content = with_line_feeds(&content);
    }
    content.drain(..content.len() - content.trim_start_matches('\u{feff}').len());
    content.truncate(content.trim_end_matches(['\0', '\u{1a}', '\n']).len());
    // A code fence comes along when a table is copied from a README.
    if content.trim_start().starts_with("```") && content.trim_end().ends_with("\n```") {
        content.truncate(content.trim_end().len() - "```".len());
        let fence = content.find("```").unwrap_or(0);
        content.drain(fence..content[fence..].find('\n').map_or(fence, |length| fence + length));
    }
    content.push('\n');
    content
}

/// Ends every line in `\n`. Within a quoted cell only the file's own kind of line end is one, and
/// any other `\r` is part of a name.
fn with_line_feeds(text: &str) -> String {
    let all = |part: &str| part.replace("\r\n", "\n").replace('\r', "\n");
    let last_line = &text[..text.rfind(['\r', '\n']).map_or(0, |it| it + 1)];
    let has_bare_return =
        || memchr::memchr_iter(b'\r', text.as_bytes()).any(|at| !text[at + 1..].starts_with('\n'));
    if last_line.ends_with('\r') || last_line.ends_with("\r\n") && !has_bare_return() {
        return all(text);
    }
    let line_end = if last_line.ends_with("\r\n") { "\r\n" } else { "\n" };
    let (mut unified, mut done) = (String::with_capacity(text.len()), 0);
    for cell in quoted_cells(text).filter(|cell| text[cell.clone()].contains('\r')) {
        unified += &all(&text[done..cell.start]);
        done = cell.end;
        unified += &text[cell].replace(line_end, "\n");
    }
    unified + &all(&text[done..])
}

/// Trims spaces, and the invisible marks that right-to-left text and pasting leave.
#[inline]
pub(crate) fn trim(text: &str) -> &str {
    let plain = |byte: Option<&u8>| byte.is_none_or(u8::is_ascii_graphic);
    if plain(text.as_bytes().first()) && plain(text.as_bytes().last()) {
        return text;
    }
    text.trim_matches(|it: char| it.is_whitespace() || it == '\0' || is_invisible(it))
}

fn is_invisible(it: char) -> bool {
    matches!(it, '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}'
        | '\u{2066}'..='\u{2069}' | '\u{feff}')
}

/// `text` with Persian, Arabic and full-width digits and signs in ASCII.
#[inline]
pub(crate) fn ascii_digits(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let digit = |it: char, zero: char| char::from(b'0' + (it as u32 - zero as u32) as u8);
    let plain = |it| match it {
        '۰'..='۹' => digit(it, '۰'),
        '٠'..='٩' => digit(it, '٠'),
        '０'..='９' => digit(it, '０'),
        '−' | '－' => '-',
        '．' => '.',
        '\u{a0}' | '\u{202f}' | '\u{2009}' => ' ',
        _ => it,
    };
    text.chars().filter(|&it| !is_invisible(it)).map(plain).collect::<String>().into()
}

/// `text` as a spreadsheet must get it in CSV to show it and not run it as a formula.
pub fn guard_text(text: &str) -> Cow<'_, str> {
    let needs_guard = text.starts_with(['=', '+', '-', '@', '\t', '\r', '\'']);
    if needs_guard { format!("'{text}").into() } else { text.into() }
}

/// Removes a leading `'`, which marks a cell as plain text.
pub(crate) fn unguard_text(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| !rest.is_empty()).unwrap_or(text)
}

/// The start of `text` with up to `lines` filled lines, and at most `bytes` long.
pub(crate) fn first_lines(text: &str, lines: usize, bytes: usize) -> &str {
    let text = &text[..text.floor_char_boundary(bytes)];
    let mut filled = 0;
    let kept = text.split_inclusive('\n').take_while(|line| {
        let has_room = filled < lines;
        filled += usize::from(!line.trim().is_empty());
        has_room
    });
    &text[..kept.map(str::len).sum()]
}
