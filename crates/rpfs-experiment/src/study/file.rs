//! Study files: their keys, and every check that can be made before the first run.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use rpfs::{Method, Objective, Size};
use rpfs_core::nearest;
use serde::Deserialize;
use toml::Spanned;

use super::{Limits, Prepared, Study, Variant, instances, methods};
use crate::error::{Result, StudyError};
use crate::plan::{MOST_RUNS, count_runs};

/// The newest version of the format.
const VERSION: u32 = 1;

macro_rules! built_in {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("../../studies/", $name, ".toml")))),*]
    };
}
const BUILT_IN: &[(&str, &str)] =
    built_in!("table2", "table3", "table4", "table5", "tuning", "beyond", "quick");

/// The studies that the program carries.
pub fn built_in_names() -> Vec<&'static str> {
    BUILT_IN.iter().map(|&(name, _)| name).collect()
}

pub(super) type List<T> = Option<Spanned<Vec<Spanned<T>>>>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct File {
    #[serde(rename = "version")]
    _version: Option<u32>,
    name: Option<Spanned<String>>,
    pub(super) seed: Option<u64>,
    pub(super) sizes: List<String>,
    pub(super) files: List<String>,
    pub(super) scenarios: List<u8>,
    pub(super) features: List<String>,
    objective: Option<Spanned<String>>,
    replications: Option<Spanned<u32>>,
    reference: Option<Spanned<String>>,
    pub(super) methods: Spanned<Vec<Spanned<toml::Value>>>,
    pub(super) budget: Spanned<Budget>,
    pub(super) reference_budget: Option<Spanned<Budget>>,
    sweep: List<u64>,
    paper_tables: List<u8>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Budget {
    seconds: Option<f64>,
    seconds_by_size: Option<BTreeMap<String, f64>>,
    evaluations: Option<u64>,
    evaluations_per_job: Option<u64>,
    stall: Option<u64>,
}

/// A study file's text, for saying where a mistake is.
pub(super) struct Source {
    name: String,
    text: String,
    /// What the paths in it are relative to.
    pub(super) folder: PathBuf,
}

impl Source {
    fn open(study: &Path) -> Result<Self> {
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
        Ok(Self { name, text, folder: study.parent().unwrap_or(Path::new("")).into() })
    }

    pub(super) fn error(&self, span: Range<usize>, cause: impl ToString) -> StudyError {
        let before = &self.text.as_bytes()[..span.start.min(self.text.len())];
        let line = 1 + before.iter().filter(|&&byte| byte == b'\n').count();
        StudyError::Invalid {
            place: format!("{}, line {line}", self.name),
            cause: cause.to_string(),
        }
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

    fn read(&self) -> Result<File> {
        #[derive(Deserialize)]
        struct Versioned {
            version: Option<Spanned<u32>>,
        }
        let failed = |error: toml::de::Error| {
            // The message quotes the unknown key first, and then the known ones.
            let mut keys = error.message().split('`').skip(1).step_by(2);
            let hint = keys
                .next()
                .filter(|_| error.message().starts_with("unknown field"))
                .and_then(|key| nearest(key, keys));
            let hint = hint.map(|key| format!("; did you mean `{key}`?")).unwrap_or_default();
            self.error(
                error.span().unwrap_or(0..0),
                format!("{}{hint}", error.message().trim_end()),
            )
        };
        match toml::from_str::<Versioned>(&self.text).map_err(failed)?.version {
            Some(version) if *version.get_ref() > VERSION => Err(self.error(
                version.span(),
                format!("format version {version} is newer than this program, which reads up to version {VERSION}; upgrade rpfs"),
            )),
            _ => toml::from_str(&self.text).map_err(failed),
        }
    }
}

impl Prepared {
    /// Reads the study file at `study`, or else the built-in study of that name.
    pub fn load(study: &Path, time_scale: f64) -> Result<Self> {
        let source = Source::open(study)?;
        let file = source.read()?;
        let stem =
            || study.file_stem().map_or("study".into(), |stem| stem.to_string_lossy().into_owned());
        let name = file.name.as_ref().map_or_else(stem, |name| name.get_ref().clone());
        if let Some(given) = file.name.as_ref().filter(|_| name.trim().is_empty()) {
            return Err(source.error(given.span(), "the name is empty"));
        }
        if let Some(count) = file.replications.as_ref().filter(|count| *count.get_ref() == 0) {
            return Err(source.error(count.span(), "replications must be at least 1"));
        }
        let objective =
            file.objective.as_ref().map(|it| source.parse::<Objective>(it)).transpose()?;
        let reference = reference(&source, &file)?;
        let paper_tables = source.parse_list::<u8>(&file.paper_tables)?;
        if let Some(list) = file
            .paper_tables
            .as_ref()
            .filter(|_| paper_tables.iter().any(|it| !(2..=5).contains(it)))
        {
            return Err(
                source.error(list.span(), "the paper's tables of results are 2, 3, 4 and 5")
            );
        }
        let sweep = source.parse_list::<std::num::NonZero<u64>>(&file.sweep)?;

        let mut study = Study {
            name,
            seed: file.seed.unwrap_or(1),
            replications: file.replications.as_ref().map_or(1, |count| *count.get_ref()),
            objective: objective.map(|objective| objective.to_string()),
            time_scale,
            methods: methods::variants(&source, &file, reference.as_deref())?,
            reference,
            sweep: sweep.into_iter().map(u64::from).collect(),
            paper_tables,
            instances: Vec::new(),
        };
        let (instances, accounts) = instances::gather(&source, &file, &mut study)?;
        let runs = count_runs(&study);
        if runs > MOST_RUNS {
            return Err(source.error(
                file.methods.span(),
                format!("{runs} runs is past the limit of {MOST_RUNS} in one study"),
            ));
        }
        Ok(Self { study, accounts, instances })
    }
}

fn reference(source: &Source, file: &File) -> Result<Option<String>> {
    let Some(given) = &file.reference else {
        return file.reference_budget.as_ref().map_or(Ok(None), |budget| {
            Err(source.error(budget.span(), "there is a reference-budget, but no reference"))
        });
    };
    let method: Method = source.parse(given)?;
    if !method.is_exact() {
        return Err(source.error(
            given.span(),
            format!("the reference must be an exact method, mip or bb, and {method} is not"),
        ));
    }
    let variant = Variant::plain(method.name());
    variant.check().map_err(|cause| source.error(given.span(), cause))?;
    Ok(Some(variant.method))
}

impl Budget {
    /// The limits for an instance of `size`.
    pub(super) fn limits(&self, size: Size, time_scale: f64) -> Result<Limits, String> {
        let of_size = |table: &BTreeMap<String, f64>| {
            let entry = table.iter().find(|(key, _)| key.parse() == Ok(size));
            entry
                .map(|(_, &seconds)| seconds)
                .or(self.seconds)
                .ok_or(format!("seconds-by-size has no entry for {size}"))
        };
        let seconds = self.seconds_by_size.as_ref().map(of_size).transpose()?.or(self.seconds);
        if self.evaluations.is_some() && self.evaluations_per_job.is_some() {
            return Err("give evaluations or evaluations-per-job, not both".into());
        }
        let evaluations = self
            .evaluations
            .or(self.evaluations_per_job.map(|it| it.saturating_mul(size.jobs() as u64)));
        if seconds.is_some_and(|it| !(it > 0.0 && it <= 1e9))
            || [evaluations, self.stall].contains(&Some(0))
        {
            return Err("a limit must be above 0, and seconds at most 1e9".into());
        }
        let limits =
            Limits { seconds: seconds.map(|it| it * time_scale), evaluations, stall: self.stall };
        if limits == Limits::default() {
            return Err("a budget needs seconds, seconds-by-size, evaluations, evaluations-per-job or stall".into());
        }
        Ok(limits)
    }
}
