//! Where a quoted cell of a CSV file ends.
//!
//! The csv crate takes any quote as closed, by the next quote or by the end of the file, so it
//! cannot tell that rows were lost.

use std::borrow::Cow;

/// The cell at the start of a text that begins with a quote.
pub(crate) struct Quoted<'a> {
    /// Between the quotes, with each quote in it still doubled.
    pub(crate) inside: &'a str,
    /// After the closing quote: nothing in proper CSV, and ` bracket` in `"Big" bracket`.
    pub(crate) tail: &'a str,
}

impl<'a> Quoted<'a> {
    /// `None` if the quote is not closed: no other follows, or the next is that of another cell.
    #[inline]
    pub(crate) fn parse(text: &'a str, separators: &[u8]) -> Option<Self> {
        let bytes = text.as_bytes();
        let mut close = 1 + memchr::memchr(b'"', &bytes[1..])?;
        while bytes.get(close + 1) == Some(&b'"') {
            close += 2 + memchr::memchr(b'"', &bytes[close + 2..])?;
        }
        let is_break = |byte: u8| separators.contains(&byte) || byte == b'\n' || byte == b'\r';
        let (inside, rest) = (&text[1..close], &text[close + 1..]);
        let tail = &rest[..rest.bytes().position(is_break).unwrap_or(rest.len())];
        if tail.is_empty() {
            return Some(Self { inside, tail });
        }
        let opens_a_cell = inside.trim_end_matches(' ').bytes().next_back().is_some_and(is_break);
        // Some programs do not double a quote, and write `"12" pipe"`.
        let is_in_a_later_row = inside.contains('\n') && !tail.trim_end().ends_with('"');
        let is_closed = tail.trim().is_empty() || !(opens_a_cell || is_in_a_later_row);
        is_closed.then_some(Self { inside, tail })
    }

    /// The cell's content.
    #[inline]
    pub(crate) fn text(&self) -> Cow<'a, str> {
        match self.tail.is_empty() && !self.inside.as_bytes().contains(&b'"') {
            true => self.inside.into(),
            false => (self.inside.replace("\"\"", "\"") + self.tail).into(),
        }
    }

    /// Its bytes in the text.
    pub(crate) fn len(&self) -> usize {
        self.inside.len() + 2 + self.tail.len()
    }
}

/// The byte ranges of the quoted cells in a text whose separator is not known yet.
pub(crate) fn quoted_cells(text: &str) -> impl Iterator<Item = std::ops::Range<usize>> {
    const SEPARATORS: &[u8] = b",;\t|";
    let mut done = 0;
    memchr::memchr_iter(b'"', text.as_bytes()).filter_map(move |start| {
        let before = text.get(done..start)?.trim_end_matches(' ').bytes().next_back();
        let is_first = before.is_none_or(|it| SEPARATORS.contains(&it) || b"\r\n".contains(&it));
        let cell = is_first.then(|| Quoted::parse(&text[start..], SEPARATORS))??;
        done = start + cell.len();
        Some(start..done)
    })
}
