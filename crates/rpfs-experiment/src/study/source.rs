//! The text of a study file, the user's own or a built-in one, and the place of a mistake in it.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use rpfs_core::nearest;
use serde::de::DeserializeOwned;
use toml::Spanned;

use super::Given;
use crate::error::{Result, StudyError};

const WHOLE: &str = "a whole number";

macro_rules! built_in {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("../../studies/", $name, ".toml")))),*]
    };
}
const BUILT_IN: &[(&str, &str)] = built_in!(
    "table2",
    "table3",
    "table4",
    "table5",
    "figure4",
    "table2-literal",
    "table3-literal",
    "table4-literal",
    "table5-literal",
    "figure4-literal",
    "tuning",
    "operators",
    "beyond",
    "quick"
);

/// The studies that the program carries.
pub fn built_in_names() -> Vec<&'static str> {
    BUILT_IN.iter().map(|&(name, _)| name).collect()
}

pub(super) type List<T> = Option<Spanned<Vec<Spanned<T>>>>;

pub(super) struct Source {
    name: String,
    text: String,
    /// What the paths in it are relative to.
    pub(super) folder: PathBuf,
    /// For a text that was made from keys, and has no lines that a user knows: where each begins.
    made_from: Option<Vec<(usize, String)>>,
}

impl Source {
    pub(super) fn open(study: &Path) -> Result<Self> {
        let name = study.to_string_lossy().into_owned();
        let carried = BUILT_IN.iter().find(|(it, _)| *it == name.trim_end_matches(".toml"));
        let text = match carried {
            Some((_, text)) if !study.is_file() => (*text).to_owned(),
            _ if !study.exists() && name != "-" => {
                let cause = format!(
                    "there is no such file, and the built-in studies are {}",
                    built_in_names().join(", ")
                );
                return Err(StudyError::in_path(study, cause));
            }
            _ => rpfs_io::read_text(study)?,
        };
        let folder = study.parent().unwrap_or(Path::new("")).into();
        Ok(Self { name, text, folder, made_from: None })
    }

    /// The study of `given`, and of what else the file at `study` says.
    pub(super) fn with_keys(study: Option<&Path>, given: &Given) -> Result<Self> {
        let blank = || Self {
            name: "study".into(),
            text: String::new(),
            folder: "".into(),
            made_from: None,
        };
        let source = study.map_or_else(|| Ok(blank()), Self::open)?;
        if study.is_some() && given.keys.is_empty() {
            return Ok(source);
        }
        let mut keys: toml::Table = source.keys()?;
        for (key, value) in &given.keys {
            let place = format!("{}, {key}", source.name);
            let fault =
                |error: toml::ser::Error| StudyError::Invalid { place, cause: error.to_string() };
            match value {
                serde_json::Value::Null => keys.remove(key),
                _ => keys.insert(key.clone(), toml::Value::try_from(value).map_err(fault)?),
            };
        }
        let (mut text, mut starts) = (String::from("\n"), Vec::new());
        for (key, value) in keys {
            starts.push((text.len(), key.clone()));
            text += &format!("{key:?} = {value}\n");
        }
        Ok(Self { text, made_from: Some(starts), ..source })
    }

    pub(super) fn is_a_file(&self) -> bool {
        self.made_from.is_none()
    }

    pub(super) fn error(&self, span: Range<usize>, cause: impl ToString) -> StudyError {
        let before = &self.text.as_bytes()[..span.start.min(self.text.len())];
        let line = 1 + before.iter().filter(|&&byte| byte == b'\n').count();
        let place = match &self.made_from {
            None => Some(format!("line {line}")),
            Some(starts) => starts.iter().rfind(|it| it.0 <= span.start).map(|it| it.1.clone()),
        };
        let place = place.map_or(self.name.clone(), |it| format!("{}, {it}", self.name));
        StudyError::Invalid { place, cause: cause.to_string() }
    }

    pub(super) fn parse<T: FromStr<Err: ToString>>(
        &self,
        item: &Spanned<impl ToString>,
    ) -> Result<T> {
        item.get_ref().to_string().parse().map_err(|error| self.error(item.span(), error))
    }

    /// Parses every item of a list that is not empty and has none twice.
    pub(super) fn parse_list<T: FromStr<Err: ToString> + PartialEq>(
        &self,
        list: &List<impl ToString>,
    ) -> Result<Vec<T>> {
        let Some(list) = list else { return Ok(Vec::new()) };
        let mut items = Vec::new();
        for item in list.get_ref() {
            let parsed = self.parse(item)?;
            if items.contains(&parsed) {
                return Err(self.error(
                    item.span(),
                    format!("{} is listed twice", item.get_ref().to_string()),
                ));
            }
            items.push(parsed);
        }
        if items.is_empty() {
            Err(self.error(list.span(), "this list is empty"))
        } else {
            Ok(items)
        }
    }

    pub(super) fn keys<T: DeserializeOwned>(&self) -> Result<T> {
        toml::from_str(&self.text).map_err(|error| {
            let mut message = error.message().trim_end().to_owned();
            for (name, words) in
                [("f64", "a number"), ("u64", WHOLE), ("u32", WHOLE), ("u8", WHOLE)]
            {
                message =
                    message.replace(&format!("expected {name}"), &format!("expected {words}"));
            }
            // Such a message quotes the unknown key first, and then the known ones.
            let mut keys = message.split('`').skip(1).step_by(2);
            let unknown = keys.next().filter(|_| message.starts_with("unknown field"));
            let hint = unknown
                .and_then(|key| nearest(if key.contains("time") { "seconds" } else { key }, keys));
            let hint = hint.map(|key| format!("; did you mean `{key}`?")).unwrap_or_default();
            self.error(error.span().unwrap_or(0..0), format!("{message}{hint}"))
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::Study;

    #[test]
    fn a_literal_study_differs_only_in_the_two_parameters() {
        let load = Study::built_in;
        for name in ["table3", "table4", "table5", "figure4"] {
            let mut literal = load(&format!("{name}-literal"));
            let set: Vec<_> =
                literal.methods.iter_mut().flat_map(|it| std::mem::take(&mut it.set)).collect();
            assert_eq!(format!("{set:?}"), r#"[("result", "last"), ("moves", "improving")]"#);
            assert_eq!(Study { name: name.into(), ..literal }, load(name));
        }
    }
}
