//! A piece of a JSON text that knows its line and column.
//!
//! Pieces are parsed one depth at a time, so that numbers stay exact, twin keys are seen, and a
//! list that is too long is refused before anything is built from it.

use std::fmt;

use rpfs_core::nearest;
use serde::Deserializer;
use serde::de::{MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::base::{ReadError, Result, quoted, trim};
use crate::values::{exact, quick};

/// More than any object of the format has.
const MOST_KEYS: usize = 100;

#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    whole: &'a str,
    /// A slice of `whole`.
    raw: &'a str,
}

impl<'a> Node<'a> {
    pub(super) fn root(whole: &'a str) -> Self {
        Self { whole, raw: whole.trim() }
    }

    pub(super) fn is_null(self) -> bool {
        self.raw == "null"
    }

    pub(super) fn error(self, cause: impl ToString) -> ReadError {
        let (line, column) = self.place();
        ReadError::at(format!("line {line}, column {column}"), cause)
    }

    /// The keys and values of an object.
    pub(super) fn entries(self) -> Result<Vec<(String, Self)>> {
        self.expect('{', "an object in { }")?;
        let entries = self.parse(|parser| parser.deserialize_map(Entries))?;
        if entries.len() > MOST_KEYS {
            return Err(self.error("this object has far more keys than the format"));
        }
        Ok(entries.into_iter().map(|(key, value)| (key, self.part(value))).collect())
    }

    /// The value of each of `keys`. A `null` counts as absent.
    pub(super) fn known<const N: usize>(
        entries: Vec<(String, Self)>,
        keys: [&str; N],
    ) -> Result<[Option<Self>; N]> {
        let mut values = [None; N];
        for (key, value) in entries {
            let Some(index) = keys.iter().position(|&known| known == key) else {
                let guess = if key.eq_ignore_ascii_case("deadline") { "due" } else { &key };
                return Err(value.error(format!(
                    "unknown key {}; did you mean \"{}\"? The keys here are {}",
                    quoted(&key),
                    nearest(guess, keys).unwrap_or_default(),
                    keys.join(", ")
                )));
            };
            if values[index].replace(value).is_some() {
                return Err(value.error(format!("the key {} is given twice", quoted(&key))));
            }
        }
        Ok(values.map(|value| value.filter(|value| !value.is_null())))
    }

    /// The `value` of a key that this object must have.
    pub(super) fn required(self, value: Option<Self>, key: &str) -> Result<Self> {
        value.ok_or_else(|| self.error(format!("the key \"{key}\" is missing")))
    }

    /// The items of a list of `what`, of which there may be `limit`.
    pub(super) fn list(self, what: &str, limit: usize) -> Result<Vec<Self>> {
        let items = self.items(what, limit)?;
        if items.len() > limit {
            return Err(self.error(format!("this list is past the limit of {limit} {what}")));
        }
        Ok(items)
    }

    /// The items of a list that has one for `each` of `count`.
    pub(super) fn exactly(self, count: usize, each: &str) -> Result<Vec<Self>> {
        let items = self.items(&format!("{each}s"), count)?;
        if items.len() != count {
            let found = if items.len() > count { "more".into() } else { items.len().to_string() };
            return Err(
                self.error(format!("expected {count} entries, one per {each}, but found {found}"))
            );
        }
        Ok(items)
    }

    /// A name. A number will do, as order numbers often are.
    pub(super) fn text(self) -> Result<String> {
        if self.raw.starts_with(|it: char| it.is_ascii_digit()) {
            return Ok(self.raw.into());
        }
        self.expect('"', "a name in quotes")?;
        serde_json::from_str::<String>(self.raw)
            .map(|it| trim(&it).into())
            .map_err(|it| self.syntax(&it))
    }

    /// In thousandths. Quotes around it will do.
    pub(super) fn number(self) -> Result<i64> {
        quick(self.raw)
            .map_or_else(|| exact(self.raw.trim_matches('"').trim()), Ok)
            .map_err(|it| self.error(it))
    }

    /// A number that cannot be negative.
    pub(super) fn amount(self) -> Result<i64> {
        match self.number()? {
            ..0 => Err(self.error(format!("{} is negative", self.raw))),
            amount => Ok(amount),
        }
    }

    /// A whole number from 1.
    pub(super) fn count(self) -> Result<usize> {
        match self.number()? {
            found if found > 0 && found % 1000 == 0 => Ok((found / 1000) as usize),
            _ => Err(self.error(format!("{} is not a whole number from 1", self.raw))),
        }
    }

    pub(super) fn flag(self) -> Result<bool> {
        self.raw.trim_matches('"').parse().map_err(|_| self.unexpected("true or false"))
    }

    fn items(self, what: &str, most: usize) -> Result<Vec<Self>> {
        if !self.raw.starts_with('[') {
            self.expect('[', &format!("a list of {what} in [ ]"))?;
        }
        let mut items = Vec::new();
        let parsed = self.parse(|parser| parser.deserialize_seq(Items { items: &mut items, most }));
        // Stopping short of the list's end is an error to the parser, but not here.
        if items.len() <= most {
            parsed?;
        }
        Ok(items.into_iter().map(|item| self.part(item)).collect())
    }

    fn part(self, value: &'a RawValue) -> Self {
        Self { whole: self.whole, raw: value.get() }
    }

    fn expect(self, opening: char, what: &str) -> Result<()> {
        if self.raw.starts_with(opening) { Ok(()) } else { Err(self.unexpected(what)) }
    }

    pub(super) fn unexpected(self, what: &str) -> ReadError {
        let found = quoted(self.raw.lines().next().unwrap_or("").trim_matches('"'));
        self.error(format!("expected {what}, but found {found}"))
    }

    fn parse<T>(
        self,
        step: impl FnOnce(
            &mut serde_json::Deserializer<serde_json::de::StrRead<'a>>,
        ) -> serde_json::Result<T>,
    ) -> Result<T> {
        let mut parser = serde_json::Deserializer::from_str(self.raw);
        step(&mut parser)
            .and_then(|value| parser.end().map(|()| value))
            .map_err(|it| self.syntax(&it))
    }

    fn syntax(self, error: &serde_json::Error) -> ReadError {
        let (line, column) = self.place();
        let column = error.column() + if error.line() <= 1 { column - 1 } else { 0 };
        let message = error.to_string();
        let cause = message.rsplit_once(" at line").map_or(message.as_str(), |(cause, _)| cause);
        let place = format!("line {}, column {column}", line + error.line().max(1) - 1);
        ReadError::at(place, format!("broken JSON: {cause}"))
    }

    fn place(self) -> (usize, usize) {
        let before = &self.whole[..self.raw.as_ptr().addr() - self.whole.as_ptr().addr()];
        let line_start = before.rfind('\n').map_or(0, |index| index + 1);
        (before.matches('\n').count() + 1, before[line_start..].chars().count() + 1)
    }
}

struct Entries;

impl<'a> Visitor<'a> for Entries {
    type Value = Vec<(String, &'a RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut entries = Vec::new();
        while let Some(entry) = map.next_entry()? {
            if entries.len() <= MOST_KEYS {
                entries.push(entry);
            }
        }
        Ok(entries)
    }
}

/// Collects up to one item more than `most`.
struct Items<'v, 'a> {
    items: &'v mut Vec<&'a RawValue>,
    most: usize,
}

impl<'a> Visitor<'a> for Items<'_, 'a> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut list: A) -> Result<(), A::Error> {
        while self.items.len() <= self.most
            && let Some(item) = list.next_element()?
        {
            self.items.push(item);
        }
        Ok(())
    }
}
