//! A study with everything settled. This is what a folder stores, so its fields are a format.

mod best_known;
mod budget;
mod chance;
mod changes;
mod checksum;
mod file;
mod instances;
mod methods;
mod orthogonal;
mod source;

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

pub(crate) use chance::Chance;
pub(crate) use checksum::{checksum, shop_facts};
use rpfs::{Instance, Options};
use serde::{Deserialize, Serialize};
pub use source::built_in_names;

use crate::record::Exact;

/// What a program gives in place of a study file, or on top of one.
#[derive(Debug, Default)]
pub struct Given {
    /// Keys of a study file, each of which replaces the file's. A method may also be
    /// `{"label": ..., "function": ...}`, whose runs go to the runner's functions.
    pub keys: serde_json::Map<String, serde_json::Value>,
    /// Further instances.
    pub instances: Vec<Instance>,
}

/// A study, and its instances in the order that it lists them.
#[derive(Debug)]
pub struct Prepared {
    /// What is to be run.
    pub study: Study,
    /// For each instance read from a file, how it was read.
    pub accounts: Vec<String>,
    /// Doubts about those files.
    pub warnings: Vec<String>,
    pub(crate) instances: Vec<Instance>,
    /// By instance's name. They are no part of the study, so that newer ones need no new runs.
    pub(crate) best_known: BTreeMap<String, Exact>,
    /// The study file's folder, as an absolute path.
    pub(crate) home: PathBuf,
}

/// What is run, on what, and for how long.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub struct Study {
    pub(crate) name: String,
    pub(crate) seed: u64,
    pub(crate) replications: u32,
    /// `None` takes each instance's default.
    pub(crate) objective: Option<String>,
    /// Whether the built-in methods let jobs overtake.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) overtake: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) chance: Option<Chance>,
    /// The factor that every limit in seconds has been multiplied by.
    pub(crate) time_scale: f64,
    pub(crate) reference: Option<String>,
    pub(crate) methods: Vec<Variant>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) designs: Vec<Design>,
    /// Further budgets to run every method at, in evaluations per job.
    pub(crate) sweep: Vec<u64>,
    /// The tables of the paper to set beside the results.
    pub(crate) paper_tables: Vec<u8>,
    pub(crate) instances: Vec<Case>,
}

/// A method under a label, with its parameters.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Variant {
    pub(crate) label: String,
    pub(crate) method: String,
    pub(crate) set: BTreeMap<String, String>,
    /// For a method of the user's own: the program and its arguments.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) command: Vec<String>,
    /// Or what tells a function of the caller's from any other.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) function: Option<String>,
    /// The label of the design that it is a point of.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) design: Option<String>,
}

/// A grid whose parameters the report takes as the factors of an experiment.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Design {
    pub(crate) label: String,
    pub(crate) kind: DesignKind,
    /// The levels of each.
    pub(crate) factors: BTreeMap<String, Vec<String>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum DesignKind {
    /// Every combination of levels.
    Full,
    /// Some, in which each pair of levels of any two factors is equally frequent.
    Orthogonal,
}

/// A scenario as files have it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "a scenario is 1 to 4, or the factors T/R, as in \"0.3/0.8\"")]
pub(crate) enum ScenarioName {
    Number(u8),
    Factors(String),
}

impl fmt::Display for ScenarioName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Factors(factors) => factors.fmt(f),
        }
    }
}

/// An instance of the study, with its budgets.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) struct Case {
    /// Also the stem of its file in the folder.
    pub(crate) name: String,
    pub(crate) size: String,
    pub(crate) jobs: u64,
    pub(crate) operations: u64,
    pub(crate) scenario: Option<ScenarioName>,
    /// Which of its size's sets of times it was generated with, unless that is the first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) draw: Option<u32>,
    /// The file that it was read from, as the study file's folder sees it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) file: Option<String>,
    /// Whether it has no due dates, so that its default objective is the makespan.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) is_undated: bool,
    /// Changes with any of its data.
    pub(crate) checksum: u64,
    pub(crate) budget: Limits,
    pub(crate) reference_budget: Limits,
}

/// The budget of one run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Limits {
    pub(crate) seconds: Option<f64>,
    pub(crate) evaluations: Option<u64>,
    pub(crate) stall: Option<u64>,
}

impl Study {
    /// The study's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    #[cfg(test)]
    pub(crate) fn built_in(name: &str) -> Self {
        Prepared::load(Some(name.as_ref()), &Given::default(), 1.0).unwrap().study
    }

    /// The label and the command of each method of the user's own.
    pub fn commands(&self) -> impl Iterator<Item = (&str, &[String])> {
        let own = self.methods.iter().filter(|variant| !variant.command.is_empty());
        own.map(|variant| (variant.label.as_str(), variant.command.as_slice()))
    }
}

impl Variant {
    pub(crate) fn is_own(&self) -> bool {
        !self.command.is_empty() || self.function.is_some()
    }

    pub(crate) fn options(&self) -> Result<Options, String> {
        let method = self.method.parse::<rpfs::Method>().map_err(|error| error.to_string())?;
        Ok(self
            .set
            .iter()
            .fold(Options::new().method(method), |it, (name, value)| it.set(name, value)))
    }
}

impl Limits {
    pub(crate) fn apply(self, mut options: Options) -> Options {
        if let Some(seconds) = self.seconds {
            options =
                options.time_limit(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
        }
        if let Some(evaluations) = self.evaluations {
            options = options.evaluations(evaluations);
        }
        self.stall.into_iter().fold(options, Options::stall)
    }
}
