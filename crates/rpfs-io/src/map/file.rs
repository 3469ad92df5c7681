//! A map's TOML.

use rpfs_core::nearest;
use toml::{Table, Value};

use super::labels::{is_documented, labels_of, table_names};
use crate::base::{
    ReadError, ReadOptions, Result, Within, bail, bytes, decode, fault, name_of, quoted,
};
use crate::cells::MappedColumn;

/// Each sheet's name, and what it is.
pub(crate) struct Map(pub(super) Vec<(String, SheetEntry)>);

pub(super) enum SheetEntry {
    Ignore,
    /// It is read as it is without a map.
    Auto,
    /// All of it is one table.
    Whole(TableEntry),
    /// It has these tables, each of which is found by its labels.
    Several(Vec<TableEntry>),
}

pub(super) struct TableEntry {
    /// `None` for one among several that is left out.
    pub(super) table: Option<&'static str>,
    pub(super) columns: Vec<(String, MappedColumn)>,
    /// Each label with the values whose rows are dropped.
    pub(super) drop: Vec<(String, Vec<String>)>,
}

impl TableEntry {
    /// The user's labels.
    pub(super) fn labels(&self) -> impl Iterator<Item = &str> + Clone {
        self.columns.iter().map(|it| &*it.0).chain(self.drop.iter().map(|it| &*it.0))
    }
}

impl Map {
    /// That of `--map`.
    pub(crate) fn of(options: &ReadOptions) -> Result<Option<Self>> {
        let Some((path, text)) = &options.map else { return Ok(None) };
        let text = match text {
            Some(text) => text.clone(),
            None => decode(bytes(path)?, None).within(name_of(path))?.content,
        };
        Self::parse(&text).map(Some).within(name_of(path))
    }

    fn parse(text: &str) -> Result<Self> {
        let all: Table = text.parse().map_err(|error: toml::de::Error| {
            let before = error.span().map_or(0, |it| it.start.min(text.len()));
            let line = text.as_bytes()[..before].iter().filter(|&&it| it == b'\n').count() + 1;
            ReadError::at(format!("line {line}"), format!("this is no TOML: {}", error.message()))
        })?;
        check_keys(&all, &["sheets"])?;
        let Some(sheets) = all.get("sheets").and_then(Value::as_table).filter(|it| !it.is_empty())
        else {
            bail!(
                "it names no sheet; write [sheets.\"NAME\"], or have rpfs check --write-map begin it"
            );
        };
        let sheet = |(name, value): (&String, &Value)| {
            sheet_entry(value)
                .map(|it| (name.clone(), it))
                .within(format!("sheet {}", quoted(name)))
        };
        sheets.iter().map(sheet).collect::<Result<_>>().map(Self)
    }
}

fn check_keys(table: &Table, known: &[&str]) -> Result<()> {
    match table.keys().find(|it| !known.contains(&it.as_str())) {
        Some(key) => bail!("there is no key {}; there are only: {}", quoted(key), known.join(", ")),
        None => Ok(()),
    }
}

fn sheet_entry(value: &Value) -> Result<SheetEntry> {
    let is = |name: &str| {
        value.get("table").and_then(Value::as_str).is_some_and(|it| it.eq_ignore_ascii_case(name))
    };
    Ok(match value {
        _ if is("ignore") => SheetEntry::Ignore,
        _ if is("auto") => SheetEntry::Auto,
        Value::Array(all) => {
            SheetEntry::Several(all.iter().map(table_entry).collect::<Result<_>>()?)
        }
        only => SheetEntry::Whole(table_entry(only)?),
    })
}

fn table_entry(value: &Value) -> Result<TableEntry> {
    value.as_table().map_or(Ok(()), |it| check_keys(it, &["table", "columns", "drop"]))?;
    let (names, name) = (table_names(), value.get("table").and_then(Value::as_str));
    let choices = format!("{}, or ignore", names.join(", "));
    let name = name.ok_or_else(|| fault!("it needs table = \"...\", which is one of {choices}"))?;
    let table = names.iter().copied().find(|it| it.eq_ignore_ascii_case(name.trim()));
    if table.is_none() && !name.eq_ignore_ascii_case("ignore") {
        let near = quoted(nearest(name, names.iter().copied()).unwrap_or_default());
        bail!(
            "there is no table {}, and the nearest is {near}; write one of {choices}",
            quoted(name)
        );
    }
    let pairs = |key: &str| match value.get(key) {
        Some(Value::Table(all)) => Ok(Vec::from_iter(all)),
        Some(_) => bail!("{key} needs labels with their values in {{ }}"),
        None => Ok(Vec::new()),
    };
    let column = |(label, value): (&String, &Value)| {
        column_entry(table, value)
            .map(|it| (label.clone(), it))
            .within(format!("column {}", quoted(label)))
    };
    let drop = |(label, values): (&String, &Value)| {
        let all = values.as_array().map_or(std::slice::from_ref(values), Vec::as_slice);
        let all = all
            .iter()
            .map(dropped_value)
            .collect::<Result<_>>()
            .within(format!("drop, {}", quoted(label)));
        Ok((label.clone(), all?))
    };
    let columns: Vec<_> = pairs("columns")?.into_iter().map(column).collect::<Result<_>>()?;
    for (index, (label, own)) in columns.iter().enumerate() {
        let MappedColumn::Label(target) = own else { continue };
        if let Some((first, _)) = columns[..index]
            .iter()
            .find(|it| it.1 == *own)
            .filter(|_| !["From", "To"].contains(&&**target))
        {
            bail!(
                "{} and {} are both {}; keep one, and ignore the other",
                quoted(first),
                quoted(label),
                quoted(target)
            );
        }
    }
    Ok(TableEntry {
        table,
        columns,
        drop: pairs("drop")?.into_iter().map(drop).collect::<Result<_>>()?,
    })
}

fn column_entry(table: Option<&str>, value: &Value) -> Result<MappedColumn> {
    let Some(target) = value.as_str().map(str::trim) else {
        bail!(
            "write a documented label in quotes, or \"show\" or \"ignore\"; a label with a dot in it needs quotes too"
        );
    };
    let Some(table) = table else { return Ok(MappedColumn::Ignore) };
    match target.to_lowercase().as_str() {
        "show" => Ok(MappedColumn::Show),
        "ignore" => Ok(MappedColumn::Ignore),
        "times" => Ok(MappedColumn::Times),
        _ if is_documented(table, target) => Ok(MappedColumn::Label(target.into())),
        // Such as `Due` for `Due date`.
        _ => {
            let labels = labels_of(table);
            let is_short_for = |own: &&&str| {
                own.split(' ')
                    .next()
                    .is_some_and(|it| it.eq_ignore_ascii_case(target) && it == "Due")
            };
            let is_long_for = |own: &&&str| {
                format!("{own} date").eq_ignore_ascii_case(target)
                    || (**own, target) == ("Order", "Job")
                    || (**own, target) == ("Job", "Order")
            };
            let own = labels.iter().find(|it| is_short_for(it) || is_long_for(it));
            own.map(|&it| MappedColumn::Label(it.into())).ok_or_else(|| {
                let near = quoted(nearest(target, labels.iter().copied()).unwrap_or_default());
                fault!("{table} has no label {}, and the nearest is {near}; write one of {}, show or ignore", quoted(target), labels.join(", "))
            })
        }
    }
}

fn dropped_value(value: &Value) -> Result<String> {
    match value {
        Value::String(text) => Ok(text.trim().into()),
        Value::Integer(number) => Ok(number.to_string()),
        Value::Float(number) => Ok(number.to_string()),
        Value::Boolean(flag) => Ok(flag.to_string()),
        _ => bail!("write the values in quotes, as in [\"X\", \"90\"]"),
    }
}
