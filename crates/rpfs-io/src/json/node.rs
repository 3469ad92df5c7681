//! A piece of a JSON text that knows its line and column.
//!
//! Pieces are parsed one depth at a time, so that numbers stay exact, twin keys are seen, and a
//! list that is too long is refused before anything is built from it.

use std::cmp::Ordering;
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

    pub(super) fn raw(self) -> &'a str {
        self.raw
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
        let Parts { keys, values, .. } = self.parts(MOST_KEYS)?;
        if keys.len() > MOST_KEYS {
            return Err(self.error("this object has far more keys than the format"));
        }
        Ok(keys.into_iter().zip(values).collect())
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
        let found = match items.len().cmp(&count) {
            Ordering::Equal => return Ok(items),
            Ordering::Less => items.len().to_string(),
            Ordering::Greater => "more".into(),
        };
        Err(self.error(format!("expected {count} entries, one per {each}, but found {found}")))
    }

    /// Reads the items of such a list. A fault names the item by its number.
    pub(super) fn read_each<T>(
        self,
        count: usize,
        each: &str,
        read: impl Fn(Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let read = |(item, number)| read(item).map_err(|it| it.within(format!("{each} {number}")));
        self.exactly(count, each)?.into_iter().zip(1..).map(read).collect()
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
            return Err(self.unexpected(&format!("a list of {what} in [ ]")));
        }
        Ok(self.parts(most)?.values)
    }

    fn parts(self, most: usize) -> Result<Parts<'a>> {
        let mut parts = Parts { whole: self.whole, most, keys: Vec::new(), values: Vec::new() };
        let mut parser = serde_json::Deserializer::from_str(self.raw);
        let parsed = parser.deserialize_any(&mut parts).and_then(|()| parser.end());
        // Stopping short of a list's end is an error to the parser, but not here.
        let has_stopped = parts.keys.is_empty() && parts.values.len() > most;
        match parsed {
            Err(error) if !has_stopped => Err(self.syntax(&error)),
            _ => Ok(parts),
        }
    }

    fn expect(self, opening: char, what: &str) -> Result<()> {
        if self.raw.starts_with(opening) { Ok(()) } else { Err(self.unexpected(what)) }
    }

    pub(super) fn unexpected(self, what: &str) -> ReadError {
        let found = quoted(self.raw.lines().next().unwrap_or("").trim_matches('"'));
        self.error(format!("expected {what}, but found {found}"))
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

/// Collects up to one value more than `most`, out of an object or a list.
struct Parts<'a> {
    whole: &'a str,
    most: usize,
    keys: Vec<String>,
    values: Vec<Node<'a>>,
}

impl<'a> Visitor<'a> for &mut Parts<'a> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object or a list")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<(), A::Error> {
        while let Some((key, value)) = map.next_entry::<_, &RawValue>()? {
            if self.values.len() <= self.most {
                self.keys.push(key);
                self.values.push(Node { whole: self.whole, raw: value.get() });
            }
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut list: A) -> Result<(), A::Error> {
        while self.values.len() <= self.most
            && let Some(item) = list.next_element::<&RawValue>()?
        {
            self.values.push(Node { whole: self.whole, raw: item.get() });
        }
        Ok(())
    }
}
