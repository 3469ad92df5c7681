//! Study files: their keys, and every check that can be made before the first run.

use std::num::NonZero;
use std::path::Path;

use rpfs::{Instance, Method, Objective};
use rpfs_io::newer_version;
use serde::Deserialize;
use toml::Spanned;

use super::budget::Budget;
use super::source::{List, Source};
use super::{
    Case, Chance, Given, Prepared, ScenarioName, Study, Variant, best_known, instances, methods,
};
use crate::error::Result;
use crate::plan::{MOST_RUNS, count_runs};

/// The newest version of the format.
const VERSION: u32 = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct File {
    #[serde(rename = "version")]
    _version: Option<u32>,
    name: Option<Spanned<String>>,
    pub(super) seed: Option<u64>,
    pub(super) sizes: List<String>,
    pub(super) files: List<String>,
    pub(super) map: Option<String>,
    pub(super) scenarios: List<ScenarioName>,
    pub(super) instances_per_size: Option<Spanned<u32>>,
    pub(super) features: List<String>,
    pub(super) interleave: Option<Spanned<bool>>,
    overtake: Option<Spanned<bool>>,
    pub(super) vary: Option<Spanned<String>>,
    pub(super) breakdowns: List<String>,
    pub(super) samples: Option<Spanned<usize>>,
    objective: Option<Spanned<String>>,
    replications: Option<Spanned<u32>>,
    reference: Option<Spanned<String>>,
    pub(super) methods: Spanned<Vec<Spanned<toml::Value>>>,
    pub(super) budget: Spanned<Budget>,
    pub(super) reference_budget: Option<Spanned<Budget>>,
    best_known: Option<Spanned<String>>,
    sweep: List<u64>,
    paper_tables: List<u8>,
}

impl File {
    fn read(source: &Source) -> Result<Self> {
        #[derive(Deserialize)]
        struct Versioned {
            version: Option<Spanned<u32>>,
        }
        // First, because a newer version's keys would be unknown.
        match source.keys::<Versioned>()?.version {
            Some(version) if *version.get_ref() > VERSION => {
                Err(source.error(version.span(), newer_version(&version, VERSION)))
            }
            _ => source.keys(),
        }
    }
}

impl Prepared {
    /// Reads the study file at `study`, or else the built-in study of that name, with what
    /// is `given`.
    pub fn load(study: Option<&Path>, given: &Given, time_scale: f64) -> Result<Self> {
        let source = Source::with_keys(study, given)?;
        let file = File::read(&source)?;
        let stem = study.and_then(Path::file_stem);
        let stem = || stem.map_or("study".into(), |stem| stem.to_string_lossy().into_owned());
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
        if let Some(list) = &file.paper_tables
            && (file.features.is_some()
                || file.interleave.as_ref().is_some_and(|it| *it.get_ref())
                || objective.is_some_and(|it| it != Objective::Tmax))
        {
            let cause = "the paper's tables are of Tmax without features, and this study is not";
            return Err(source.error(list.span(), cause));
        }
        let sweep = source.parse_list::<NonZero<u64>>(&file.sweep)?;
        let (methods, designs) = methods::variants(&source, &file, reference.as_deref())?;

        let mut study = Study {
            name,
            seed: file.seed.unwrap_or(1),
            replications: file.replications.as_ref().map_or(1, |count| *count.get_ref()),
            objective: objective.map(|objective| objective.to_string()),
            overtake: file.overtake.as_ref().is_some_and(|it| *it.get_ref()),
            chance: None,
            time_scale,
            methods,
            designs,
            reference,
            sweep: sweep.into_iter().map(u64::from).collect(),
            paper_tables,
            instances: Vec::new(),
        };
        let instances::Gathered { instances, own_names, accounts, mut warnings } =
            instances::gather(&source, &file, &given.instances, &mut study)?;
        let fixed = [
            (study.overtake, "overtake"),
            (study.reference.is_some(), "a reference"),
            (!study.paper_tables.is_empty(), "paper-tables"),
        ];
        let refused = fixed.into_iter().find_map(|(is_given, key)| is_given.then_some(key));
        study.chance = Chance::read(&source, &file, &instances, refused)?;
        check_overtaking(&source, &file, &study)?;
        check_mip(&source, &file, &study, &instances)?;
        let runs = count_runs(&study);
        if runs > MOST_RUNS {
            return Err(source.error(
                file.methods.span(),
                format!("{runs} runs is past the limit of {MOST_RUNS} in one study"),
            ));
        }
        let has_only_stall =
            |case: &Case| case.budget.seconds.is_none() && case.budget.evaluations.is_none();
        if let Some(own) = study.methods.iter().find(|it| it.is_own())
            && study.instances.iter().any(has_only_stall)
        {
            let kind = &own.method;
            let cause =
                format!("a {kind} is told of seconds and evaluations, but not of stall; add one");
            return Err(source.error(file.budget.span(), cause));
        }
        let best_known = file.best_known.as_ref().map(|path| {
            best_known::read(&source.folder.join(path.get_ref()), &study, &own_names, &mut warnings)
        });
        let best_known = best_known.transpose()?.unwrap_or_default();
        let home = Path::new(".").join(&source.folder);
        let home = rpfs_system::canonicalize(&home).unwrap_or(home);
        Ok(Self { study, accounts, warnings, instances, best_known, home })
    }
}

/// An exact reference, and the paper's tables, are of orders.
fn check_overtaking(source: &Source, file: &File, study: &Study) -> Result<()> {
    let Some(key) = file.overtake.as_ref().filter(|_| study.overtake) else { return Ok(()) };
    let needs_an_order = |name: &&String| name.parse::<Method>().is_ok_and(|it| !it.can_overtake());
    let cause = match study
        .reference
        .iter()
        .chain(study.methods.iter().map(|it| &it.method))
        .find(needs_an_order)
    {
        Some(method) => format!(
            "{method} needs an order, and where jobs overtake there is none; use auto or edd"
        ),
        None if !study.paper_tables.is_empty() => "the paper's tables are of orders".into(),
        None => return Ok(()),
    };
    Err(source.error(key.span(), cause))
}

/// Every run of `mip` on a shop that the integer program does not model would fail.
fn check_mip(source: &Source, file: &File, study: &Study, instances: &[Instance]) -> Result<()> {
    let as_reference =
        file.reference.as_ref().filter(|_| study.reference.as_deref() == Some("mip"));
    let as_method = study.methods.iter().any(|it| it.method == "mip").then(|| file.methods.span());
    let beyond = instances.iter().find_map(|it| Some((it.name(), it.beyond_the_paper()?)));
    match as_reference.map(Spanned::span).or(as_method).zip(beyond) {
        Some((span, (name, feature))) => {
            Err(source
                .error(span, format!("mip does not model {feature}, which {name} has; use bb")))
        }
        None => Ok(()),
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
