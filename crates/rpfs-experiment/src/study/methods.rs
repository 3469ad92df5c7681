//! The `methods` of a study file: names, labelled variants, grids, designs, commands and functions.

use std::collections::{BTreeMap, HashSet};

use rpfs::Method;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::Value;

use super::file::File;
use super::source::Source;
use super::{Design, DesignKind, Variant, orthogonal};
use crate::error::Result;

/// A report has a column for each, and compares every pair.
const MOST_VARIANTS: usize = 500;

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    method: String,
    label: Option<String>,
    #[serde(default)]
    set: BTreeMap<String, Value>,
    #[serde(default)]
    grid: BTreeMap<String, Vec<Value>>,
    design: Option<DesignKind>,
}

/// A method of the user's own.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Own {
    label: String,
    command: Vec<String>,
}

/// A function of the program that gives the study.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Function {
    label: String,
    function: String,
}

impl Variant {
    pub(crate) fn plain(method: &str) -> Self {
        Self {
            label: method.into(),
            method: method.into(),
            set: BTreeMap::new(),
            command: Vec::new(),
            function: None,
            design: None,
        }
    }

    pub(super) fn check(&self) -> Result<(), String> {
        if self.is_own() {
            return Ok(());
        }
        self.options()?.check().map_err(|error| error.to_string())
    }
}

pub(super) fn variants(
    source: &Source,
    file: &File,
    reference: Option<&str>,
) -> Result<(Vec<Variant>, Vec<Design>)> {
    let (mut all, mut designs) = (Vec::new(), Vec::new());
    let mut labels: HashSet<_> = reference.map(String::from).into_iter().collect();
    for item in file.methods.get_ref() {
        let failed = |cause: String| source.error(item.span(), cause);
        let most = MOST_VARIANTS - all.len();
        for variant in expand(item.get_ref(), most, &mut designs).map_err(failed)? {
            variant.check().map_err(failed)?;
            if variant.function.is_some() && source.is_a_file() {
                return Err(failed("a file cannot name a function; give a command".into()));
            }
            if variant.label.trim().is_empty() || !labels.insert(variant.label.clone()) {
                return Err(failed(format!(
                    "the label {:?} is empty, or taken by another method or the reference; \
                     give another, as in {{ method = \"ga\", label = \"second\" }}",
                    variant.label
                )));
            }
            all.push(variant);
        }
    }
    if all.is_empty() {
        Err(source.error(file.methods.span(), "there are no methods to compare"))
    } else {
        Ok((all, designs))
    }
}

/// Adds the item to `designs`, if it is one.
fn expand(item: &Value, most: usize, designs: &mut Vec<Design>) -> Result<Vec<Variant>, String> {
    let entry = match item {
        Value::String(name) => Entry { method: name.clone(), ..Entry::default() },
        other if other.get("command").is_some() && most > 0 => return Ok(vec![own(other)?]),
        other if other.get("function").is_some() && most > 0 => {
            let Function { label, function } = fields(other)?;
            return Ok(vec![Variant {
                label,
                function: Some(function),
                ..Variant::plain("function")
            }]);
        }
        other => fields(other)?,
    };
    let counts: Vec<_> = entry.grid.values().map(Vec::len).collect();
    let points = match entry.design {
        _ if counts.contains(&0) => None,
        Some(DesignKind::Orthogonal) => orthogonal::array(&counts, most),
        _ => orthogonal::full(&counts, most),
    };
    let points = points.ok_or(format!(
        "a grid needs a value for each parameter, and a study has at most {MOST_VARIANTS} methods"
    ))?;
    if let Some(name) = entry.grid.keys().find(|name| entry.set.contains_key(*name)) {
        return Err(format!("{name} is in both set and grid"));
    }

    let method = entry.method.parse::<Method>().map_err(|error| error.to_string())?;
    let mut base = Variant::plain(method.name());
    for (name, value) in &entry.set {
        base = with(base, name, value);
    }
    base.label = entry.label.unwrap_or(base.label);
    if let Some(kind) = entry.design {
        let levels =
            |(name, values): (&String, &Vec<_>)| (name.clone(), values.iter().map(text).collect());
        let factors = entry.grid.iter().map(levels).collect();
        designs.push(checked(Design { label: base.label.clone(), kind, factors }, designs)?);
        base.design = Some(base.label.clone());
    }
    let variant = |point: Vec<usize>| {
        let settings = entry.grid.iter().zip(point);
        settings.fold(base.clone(), |it, ((name, values), level)| with(it, name, &values[level]))
    };
    Ok(points.into_iter().map(variant).collect())
}

fn checked(design: Design, earlier: &[Design]) -> Result<Design, String> {
    let varies = |levels: &Vec<_>| HashSet::<_>::from_iter(levels).len() == levels.len().max(2);
    if design.factors.is_empty() || !design.factors.values().all(varies) {
        Err("a design needs a grid, with two or more values for each parameter and none twice"
            .into())
    } else if earlier.iter().any(|it| it.label == design.label) {
        Err(format!("there is a design labelled {:?} already; give another label", design.label))
    } else {
        Ok(design)
    }
}

fn fields<T: DeserializeOwned>(item: &Value) -> Result<T, String> {
    item.clone().try_into().map_err(|error: toml::de::Error| error.message().to_owned())
}

fn own(item: &Value) -> Result<Variant, String> {
    let advice = |cause: &str| {
        let example = r#"{ label = "mine", command = ["python3", "mine.py"] }"#;
        format!("{}; write a method of your own as {example}", cause.trim_end())
    };
    let Own { label, command } = fields(item).map_err(|cause| advice(&cause))?;
    if command.first().is_none_or(String::is_empty) {
        return Err(advice("the command is empty"));
    }
    Ok(Variant { label, command, ..Variant::plain("command") })
}

/// The variant with one more parameter, which its label then shows.
fn with(mut variant: Variant, name: &str, value: &Value) -> Variant {
    let text = text(value);
    variant.label = format!("{} {name}={text}", variant.label);
    variant.set.insert(name.into(), text);
    variant
}

fn text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}
