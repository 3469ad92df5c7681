//! Users' text on its way to a screen.

use std::borrow::Cow;

/// `text` with control codes spelt out, so that it cannot steer a terminal or break a line.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_code) {
        return text.into();
    }
    let spell = |it: char| if is_code(it) { it.escape_default().to_string() } else { it.into() };
    text.chars().map(spell).collect::<String>().into()
}

/// Controls, marks of direction, separators of lines, and what is no character.
fn is_code(it: char) -> bool {
    it.is_control()
        || matches!(it, '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}'
            | '\u{2066}'..='\u{2069}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}
