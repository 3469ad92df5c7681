//! The reading flags by name, for a caller that has them as text.

use rpfs_core::{choose, parse_error};
use rpfs_io::{ReadOptions, parse_unit};

use super::Reader;
use crate::ParseError;

type Setter = fn(&mut ReadOptions, &str) -> Result<(), ParseError>;

const FLAGS: &[(&str, Setter)] = &[
    ("instance", |it, text| set(&mut it.instance, text.into())),
    ("transport", |it, text| set(&mut it.transport, text.into())),
    ("setups", |it, text| set(&mut it.setups, text.into())),
    ("map", |it, text| set(&mut it.map, (text.into(), None))),
    ("start", |it, text| set(&mut it.start, text.into())),
    ("unit", |it, text| set(&mut it.unit, parse_unit(text)?)),
    ("rows", |it, text| set(&mut it.rows, text.parse()?)),
    ("machines", |it, text| add(&mut it.machines, text.split(',').map(String::from))),
    ("ignore", |it, text| add(&mut it.ignore, [text.into()])),
    ("column", |it, text| add(&mut it.columns, [text.parse()?])),
    ("dates", |it, text| set(&mut it.dates, text.parse()?)),
    ("decimal", |it, text| set(&mut it.decimal, text.parse()?)),
    ("encoding", |it, text| set(&mut it.encoding, text.into())),
    ("due-time", |it, text| set(&mut it.due_time, text.into())),
    ("uneven", |it, text| switch(text).map(|on| it.uneven = on)),
    ("interleave", |it, text| set(&mut it.interleave, switch(text)?)),
    ("no-interleave", |it, text| {
        switch(text).map(|on| it.interleave = it.interleave.or(on.then_some(false)))
    }),
];

impl Reader {
    /// Sets a flag by its name, with `-` or `_`, to a value as the command line has it. A switch
    /// takes `true` or `false`.
    #[doc(hidden)]
    pub fn set(mut self, flag: &str, value: &str) -> Result<Self, ParseError> {
        let (_, setter) = choose(&flag.replace('_', "-"), "a reading flag", FLAGS, |it| it.0)?;
        setter(&mut self.options, value).map(|()| self)
    }
}

fn set<T>(option: &mut Option<T>, value: T) -> Result<(), ParseError> {
    *option = Some(value);
    Ok(())
}

fn add<T>(list: &mut Vec<T>, values: impl IntoIterator<Item = T>) -> Result<(), ParseError> {
    list.extend(values);
    Ok(())
}

fn switch(text: &str) -> Result<bool, ParseError> {
    text.to_lowercase().parse().map_err(|_| parse_error(text, "is neither true nor false"))
}
