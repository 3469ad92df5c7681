//! What a cell's number format adds to its meaning. The codes are those of ECMA-376, 18.8.31.

use std::collections::HashMap;
use std::rc::Rc;

use rpfs_core::Unit;

use crate::words::unit_named;

/// No spreadsheet takes a longer code.
pub(super) const LONGEST_CODE: usize = 255;

#[derive(Debug, PartialEq)]
pub(super) enum NumberFormat {
    /// A date with its time of day, even if that is 0:00.
    Timed { has_seconds: bool },
    /// `0.0" h"`.
    Unit(Unit),
    /// `"WO-"00000` or `"WO-"@`.
    Name(Vec<Token>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token {
    Literal(char),
    /// `0`, which shows a leading zero, or `#`.
    Digit {
        pads: bool,
    },
    /// `@`.
    Text,
    /// Any other sign of the code, in lower case.
    Sign(char),
}

impl NumberFormat {
    /// `None` for a format that only changes how a number looks.
    fn of_code(code: &str) -> Option<Self> {
        let tokens = tokens(code);
        let has = |signs: &str| signs.chars().any(|it| tokens.contains(&Token::Sign(it)));
        match has("dy") {
            true => has("h").then_some(Self::Timed { has_seconds: has("s") }),
            false => Self::of_tokens(tokens),
        }
    }

    /// From what a number's cell shows, which an ods file has beside the value.
    pub(super) fn of_shown(text: &str) -> Option<Self> {
        if text.bytes().all(|it| it.is_ascii_digit()) && (text.len() < 2 || !text.starts_with('0'))
        {
            return None;
        }
        let token = |(at, sign): (usize, char)| match sign {
            '0'..='9' => Token::Digit { pads: text.starts_with('0') },
            '.' | ',' | 'E' if text[..at].ends_with(char::is_numeric) => Token::Sign(sign),
            _ => Token::Literal(sign),
        };
        Some(match Self::of_tokens(text.char_indices().map(token).collect())? {
            Self::Name(_) => Self::Name(text.chars().map(Token::Literal).collect()),
            other => other,
        })
    }

    fn of_tokens(tokens: Vec<Token>) -> Option<Self> {
        let is_value = |it: &Token| matches!(it, Token::Digit { .. } | Token::Text);
        let (first, last) = (tokens.iter().position(is_value)?, tokens.iter().rposition(is_value)?);
        let [before, within, after] =
            [&tokens[..first], &tokens[first..last], &tokens[last..]].map(literals);
        // Whether `min/pc` is per piece is for the label to say.
        let word = after.split(['/', ' ', '\u{a0}', '(', ')', '[', ']']).find(|it| !it.is_empty());
        let is_word = |it: &&str| it.starts_with(char::is_alphabetic) && !after.starts_with('/');
        if let Some(unit) = word.filter(is_word).and_then(unit_named) {
            return Some(Self::Unit(unit));
        }
        let joins = ['-', '/', '_'];
        let signs_of_a_name = [
            before.contains(char::is_alphanumeric),
            within.contains(|it: char| it.is_alphanumeric() || joins.contains(&it)),
            after.starts_with(['-', '_']) && after.contains(char::is_alphanumeric),
            tokens.iter().filter(|&&it| it == Token::Digit { pads: true }).count() > 1,
        ];
        // Decimals, thousands and fractions are those of an amount, as in `"CHF "0.00`.
        let is_amount = tokens.iter().any(|it| matches!(it, Token::Sign(_)));
        (signs_of_a_name.contains(&true) && !is_amount).then_some(Self::Name(tokens))
    }

    /// What a cell with this `value` shows, if that is a name.
    pub(super) fn name(&self, value: &str, is_number: bool) -> Option<String> {
        let Self::Name(tokens) = self else { return None };
        let is_for_text = tokens.contains(&Token::Text);
        let fits = is_for_text || is_number && value.bytes().all(|it| it.is_ascii_digit());
        if !fits || value.is_empty() {
            return None;
        }
        // Digits fill their places from the right, and the first place takes all that are left.
        let first = tokens.iter().position(|it| matches!(it, Token::Digit { .. }));
        let (mut digits, mut shown) = (value.chars().rev(), Vec::new());
        for (at, &token) in tokens.iter().enumerate().rev() {
            match token {
                Token::Literal(sign) | Token::Sign(sign) => shown.push(sign),
                Token::Digit { pads } => shown.extend(digits.next().or(pads.then_some('0'))),
                Token::Text => shown.extend(digits.by_ref()),
            }
            if Some(at) == first {
                shown.extend(digits.by_ref());
            }
        }
        Some(shown.into_iter().rev().collect())
    }
}

fn literals(tokens: &[Token]) -> String {
    tokens
        .iter()
        .filter_map(|it| if let Token::Literal(sign) = it { Some(sign) } else { None })
        .collect()
}

/// Of the first section, which is that of positive numbers.
fn tokens(code: &str) -> Vec<Token> {
    let (mut signs, mut tokens) = (code.chars(), Vec::new());
    while let Some(sign) = signs.next() {
        let is_general =
            || signs.as_str().get(..6).is_some_and(|it| it.eq_ignore_ascii_case("eneral"));
        match sign.to_ascii_lowercase() {
            ';' => break,
            'g' if is_general() => {
                tokens.extend(signs.nth(5).map(|_| Token::Digit { pads: false }))
            }
            '"' => tokens.extend(signs.by_ref().take_while(|&it| it != '"').map(Token::Literal)),
            '\\' => tokens.extend(signs.next().map(Token::Literal)),
            // The width of a sign, or a sign to fill the cell with.
            '_' | '*' => _ = signs.next(),
            // A colour, a condition, a language or a currency.
            '[' => _ = signs.find(|&it| it == ']'),
            '0' | '#' => tokens.push(Token::Digit { pads: sign == '0' }),
            '@' => tokens.push(Token::Text),
            other if ".,%?edmyhs".contains(other) => tokens.push(Token::Sign(other)),
            _ => tokens.push(Token::Literal(sign)),
        }
    }
    tokens
}

/// A workbook's cell styles, while they are read. Its codes come before the styles that use them.
pub(super) struct Styles {
    by_code: HashMap<usize, Option<Rc<NumberFormat>>>,
    by_style: Vec<Option<Rc<NumberFormat>>>,
}

impl Styles {
    pub(super) fn new() -> Self {
        /// The only built-in format that matters: `m/d/yy h:mm`.
        const TIMED: usize = 22;
        let timed = Rc::new(NumberFormat::Timed { has_seconds: false });
        Self { by_code: HashMap::from([(TIMED, Some(timed))]), by_style: Vec::new() }
    }

    pub(super) fn add_code(&mut self, number: usize, code: &str) {
        let format = (code.len() <= LONGEST_CODE).then(|| NumberFormat::of_code(code)).flatten();
        self.by_code.insert(number, format.map(Rc::new));
    }

    pub(super) fn add_style(&mut self, code: Option<usize>) {
        self.by_style.push(code.and_then(|it| self.by_code.get(&it)?.clone()));
    }

    pub(super) fn get(&self, style: usize) -> Option<Rc<NumberFormat>> {
        self.by_style.get(style)?.clone()
    }

    pub(super) fn any_matters(&self) -> bool {
        self.by_style.iter().any(Option::is_some)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_and_what_they_show_say_the_same() {
        let meaning = |format: Option<NumberFormat>| match format {
            Some(NumberFormat::Unit(unit)) => unit.to_string(),
            Some(format) => format.name("101", true).unwrap(),
            None => "101".into(),
        };
        for (code, shown, expected) in [
            ("0.0\" h\"", "101.0 h", "hours"),
            ("#,##0.0\\ \\h;[Red]\\-0", "101,0 h", "hours"),
            ("General\" Std.\"", "101 Std.", "hours"),
            ("0\" min/pc\"", "101 min/pc", "minutes"),
            ("0\" pcs/h\"", "101 pcs/h", "101"),
            ("0\"/h\"", "101/h", "101"),
            ("\"WO-\"00000", "WO-00101", "WO-00101"),
            ("\\A\\1\\-0", "A1-101", "A1-101"),
            ("00\\-000", "00-101", "00-101"),
            ("00000", "00101", "00101"),
            ("0\"-B\"", "101-B", "101-B"),
            ("\"CHF \"0.00", "CHF 101.00", "101"),
            ("[$€-407] #,##0", "€ 101", "101"),
            ("0.00E+00", "1.01E+02", "101"),
            ("# ?/?", "101", "101"),
        ] {
            assert_eq!(meaning(NumberFormat::of_code(code)), expected, "{code}");
            assert_eq!(meaning(NumberFormat::of_shown(shown)), expected, "{shown}");
        }
        let of_text = NumberFormat::of_code("\"WO-\"@").unwrap();
        assert_eq!(of_text.name("7a", false).unwrap(), "WO-7a");
        assert_eq!(NumberFormat::of_code("\"WO-\"000").unwrap().name("Order", false), None);
    }
}
