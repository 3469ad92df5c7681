//! A method's parameters, read from `NAME=VALUE` pairs.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use crate::{SolveError, bad_value, choose};

/// The description of one parameter of a method.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parameter {
    /// What `--set` calls it.
    pub name: &'static str,
    /// Its value when it is not set, if it has one.
    pub default: Option<String>,
    /// What it does.
    pub meaning: &'static str,
}

/// The pairs given for one method. Asking for a parameter is also what declares it.
#[derive(Debug)]
pub struct Parameters<'a> {
    given: &'a [(String, String)],
    declared: Vec<Parameter>,
}

impl<'a> Parameters<'a> {
    /// Of two pairs with one name, the later holds.
    pub fn new(given: &'a [(String, String)]) -> Self {
        Self { given, declared: Vec::new() }
    }

    /// A number within `range`.
    pub fn number<T: FromStr + PartialOrd + Display>(
        &mut self,
        name: &'static str,
        default: T,
        range: RangeInclusive<T>,
        meaning: &'static str,
    ) -> Result<T, SolveError> {
        let text = self.declare(name, Some(default.to_string()), meaning);
        text.map_or(Ok(default), |text| within(name, text, &range))
    }

    /// A number within `range` that has no default.
    pub fn optional<T: FromStr + PartialOrd + Display>(
        &mut self,
        name: &'static str,
        range: RangeInclusive<T>,
        meaning: &'static str,
    ) -> Result<Option<T>, SolveError> {
        self.declare(name, None, meaning).map(|text| within(name, text, &range)).transpose()
    }

    /// A switch that is off by default.
    pub fn switch(
        &mut self,
        name: &'static str,
        meaning: &'static str,
    ) -> Result<bool, SolveError> {
        match self.declare(name, Some("false".into()), meaning).map(str::to_lowercase).as_deref() {
            None | Some("false" | "0" | "no" | "off") => Ok(false),
            Some("true" | "1" | "yes" | "on") => Ok(true),
            Some(text) => Err(bad_value(name, text, "true or false")),
        }
    }

    /// One of several named choices; the first is the default.
    pub fn choice<T: Copy>(
        &mut self,
        name: &'static str,
        choices: &[(&'static str, T)],
        meaning: &'static str,
    ) -> Result<T, SolveError> {
        let text = self.declare(name, Some(choices[0].0.into()), meaning).unwrap_or(choices[0].0);
        choose(text, "", choices, |(name, _)| name).map(|(_, choice)| choice).map_err(|_| {
            let names: Vec<_> = choices.iter().map(|&(name, _)| name).collect();
            bad_value(name, text, format!("one of {}", names.join(", ")))
        })
    }

    /// Refuses names that `method` never asked for, and gives those that it did.
    pub fn finish(self, method: &'static str) -> Result<Vec<Parameter>, SolveError> {
        let known: Vec<_> = self.declared.iter().map(|parameter| parameter.name).collect();
        match self.given.iter().find(|(name, _)| !known.iter().any(|known| same(known, name))) {
            Some((name, _)) => {
                Err(SolveError::UnknownParameter { method, name: name.clone(), known })
            }
            None => Ok(self.declared),
        }
    }

    fn declare(
        &mut self,
        name: &'static str,
        default: Option<String>,
        meaning: &'static str,
    ) -> Option<&'a str> {
        self.declared.push(Parameter { name, default, meaning });
        self.given.iter().rfind(|(given, _)| same(name, given)).map(|(_, value)| value.trim())
    }
}

/// Tools such as irace allow no hyphen in a name, so an underscore stands for one.
fn same(name: &str, given: &str) -> bool {
    name == given.replace('_', "-")
}

fn within<T: FromStr + PartialOrd + Display>(
    name: &'static str,
    text: &str,
    range: &RangeInclusive<T>,
) -> Result<T, SolveError> {
    text.parse().ok().filter(|value| range.contains(value)).ok_or_else(|| {
        let kind = if "0.5".parse::<T>().is_ok() { "a number" } else { "a whole number" };
        bad_value(name, text, format!("{kind} from {} to {}", range.start(), range.end()))
    })
}
