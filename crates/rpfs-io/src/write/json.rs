//! JSON through serde, with exact numbers and a line for each item of a long list.

use std::io::{self, Write};

use rpfs_core::Decimal;
use serde::ser::Error;
use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;
use serde_json::value::RawValue;

/// An object that is written key by key, so that no list is held in memory.
pub(super) struct Document<'a> {
    out: &'a mut dyn Write,
    /// What comes before the next key.
    separator: &'static str,
}

impl<'a> Document<'a> {
    pub(super) fn new(out: &'a mut dyn Write) -> Self {
        Self { out, separator: "{" }
    }

    /// For any key but the first.
    pub(super) fn on_a_new_line(&mut self) -> &mut Self {
        self.separator = ",\n ";
        self
    }

    pub(super) fn field(&mut self, key: &str, value: impl Serialize) -> io::Result<()> {
        self.key(key)?;
        self.value(value)
    }

    /// A key on a line of its own, if there is a value.
    pub(super) fn optional(&mut self, key: &str, value: Option<impl Serialize>) -> io::Result<()> {
        value.map_or(Ok(()), |value| self.on_a_new_line().field(key, value))
    }

    /// A list with a line for each item.
    pub(super) fn lines(
        &mut self,
        key: &str,
        items: impl Iterator<Item = impl Serialize>,
    ) -> io::Result<()> {
        self.key(key)?;
        self.out.write_all(b"[")?;
        for (index, item) in items.enumerate() {
            self.out.write_all(if index == 0 { b"\n  " } else { b",\n  " })?;
            self.value(item)?;
        }
        self.out.write_all(b"\n]")
    }

    pub(super) fn end(self) -> io::Result<()> {
        self.out.write_all(b"}\n")
    }

    fn key(&mut self, key: &str) -> io::Result<()> {
        self.out.write_all(std::mem::replace(&mut self.separator, ", ").as_bytes())?;
        self.value(key)?;
        self.out.write_all(b": ")
    }

    fn value(&mut self, value: impl Serialize) -> io::Result<()> {
        Ok(value.serialize(&mut serde_json::Serializer::with_formatter(&mut *self.out, Spaced))?)
    }
}

/// An object whose keys keep their order.
pub(super) struct Object<K, V>(pub(super) Vec<(K, V)>);

impl<K: Serialize, V: Serialize> Serialize for Object<K, V> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

/// A number that does not pass through floating point.
#[derive(Clone, Copy)]
pub(super) struct Exact(pub(super) Decimal);

impl Serialize for Exact {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match self.0.floor_units(0) {
            whole if Decimal::new(whole, 0) == self.0 => to.serialize_i128(whole),
            _ => as_number(self.0.to_string(), to),
        }
    }
}

/// Writes `digits` as they are.
pub(super) fn as_number<S: Serializer>(digits: String, to: S) -> Result<S::Ok, S::Error> {
    RawValue::from_string(digits).map_err(S::Error::custom)?.serialize(to)
}

/// One line with a space after each comma and colon. Even the control codes that JSON allows in a
/// string are escaped.
struct Spaced;

impl Formatter for Spaced {
    fn begin_array_value<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        if first { Ok(()) } else { out.write_all(b", ") }
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.begin_array_value(out, first)
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        mut text: &str,
    ) -> io::Result<()> {
        while let Some((at, code)) = text.char_indices().find(|(_, it)| it.is_control()) {
            write!(out, "{}\\u{:04x}", &text[..at], code as u32)?;
            text = &text[at + code.len_utf8()..];
        }
        out.write_all(text.as_bytes())
    }
}
