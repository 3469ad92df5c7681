//! Cells on their way into a file.

use std::borrow::Cow;

use rpfs_core::{DateTime, Decimal, DetailValue};

/// One cell.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum Value<'a> {
    Empty,
    Text(Cow<'a, str>),
    Number(Decimal),
    Date(DateTime),
    Flag(bool),
}

impl<'a> From<&'a str> for Value<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text.into())
    }
}

impl From<Decimal> for Value<'_> {
    fn from(number: Decimal) -> Self {
        Self::Number(number)
    }
}

impl<'a> From<&'a DetailValue> for Value<'a> {
    fn from(value: &'a DetailValue) -> Self {
        match value {
            DetailValue::Empty => Self::Empty,
            DetailValue::Text(text) => text.as_str().into(),
            DetailValue::Number(number) => Self::Number(*number),
            DetailValue::Date(date) => Self::Date(*date),
        }
    }
}

impl From<String> for Value<'_> {
    fn from(text: String) -> Self {
        Self::Text(text.into())
    }
}

impl<'a, T: Into<Value<'a>>> From<Option<T>> for Value<'a> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

/// A table whose rows are made as they are written.
#[allow(missing_docs)]
pub struct OutputTable<'a> {
    pub name: &'static str,
    pub header: Vec<Cow<'a, str>>,
    pub rows: Box<dyn Iterator<Item = Vec<Value<'a>>> + 'a>,
}
