//! A table of best known values, matched to a study's instances.

use std::collections::BTreeMap;
use std::path::Path;

use rpfs::{Decimal, Objective};

use super::{Case, Study};
use crate::error::{Result, StudyError};
use crate::record::Exact;

/// What the column of values may be called, beside the objective's own name.
const VALUE: [&str; 6] = ["value", "best-known", "best", "upper-bound", "ub", "optimum"];

/// By instance's name: the least value of the rows that are of it.
///
/// `own_names` are what the instances' files call them.
pub(super) fn read(
    path: &Path,
    study: &Study,
    own_names: &[Option<String>],
    warnings: &mut Vec<String>,
) -> Result<BTreeMap<String, Exact>> {
    let table = Table::parse(&rpfs_io::read_text(path)?);
    let table = table.map_err(|cause| StudyError::in_path(path, cause))?;
    let (mut found, mut lacking) = (BTreeMap::new(), Vec::new());
    for (case, own_name) in study.instances.iter().zip(own_names) {
        let usual = if case.is_undated { Objective::Makespan } else { Objective::Tmax };
        let objective = study.objective.as_deref().unwrap_or(usual.name());
        let value = table.least(case, own_name.as_deref(), objective);
        match value.map_err(|cause| StudyError::in_path(path, cause))? {
            Some(value) => found.extend([(case.name.clone(), Exact(value))]),
            None => lacking.push(format!("the {objective} of {}", case.name)),
        }
    }
    if let Some(first) = lacking.first() {
        let (count, all) = (lacking.len(), study.instances.len());
        let cause = format!("there is no value for {count} of {all} instances, such as {first}");
        if found.is_empty() {
            return Err(StudyError::in_path(path, cause));
        }
        warnings.push(format!("{}: {cause}", path.display()));
    }
    Ok(found)
}

struct Table {
    /// In lower case, with hyphens between words.
    header: Vec<String>,
    rows: Vec<csv::StringRecord>,
    has_decimal_commas: bool,
}

impl Table {
    fn parse(text: &str) -> Result<Self, String> {
        let first = text.trim_start().lines().next().unwrap_or_default();
        let delimiter = b"\t;".iter().find(|it| first.as_bytes().contains(it)).unwrap_or(&b',');
        let mut builder = csv::ReaderBuilder::new();
        let mut reader =
            builder.delimiter(*delimiter).trim(csv::Trim::All).from_reader(text.as_bytes());
        let header = reader.headers().map_err(|error| error.to_string())?.iter().map(key).collect();
        let rows = reader.records().collect::<Result<_, _>>().map_err(|error| error.to_string())?;
        Ok(Self { header, rows, has_decimal_commas: *delimiter == b';' })
    }

    fn column(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|name| self.header.iter().position(|it| it == name))
    }

    fn least(
        &self,
        case: &Case,
        own_name: Option<&str>,
        objective: &str,
    ) -> Result<Option<Decimal>, String> {
        let [names, files, objectives] =
            [&["instance", "name"][..], &["file"], &["objective"]].map(|it| self.column(it));
        let values = self.column(&[objective]).or(self.column(&VALUE));
        let Some(values) = values.filter(|_| names.or(files).is_some()) else {
            return Err(format!(
                "the header needs a column \"instance\" or \"file\", and one \"value\" or \"{objective}\""
            ));
        };
        let file = case.file.as_deref().map(file_name);
        let known_as = [Some(case.name.as_str()), own_name, file];
        let is_named =
            |cell: &str| known_as.iter().flatten().any(|it| it.eq_ignore_ascii_case(cell));
        let is_of_case = |row: &&csv::StringRecord| {
            let in_file = files.zip(file).map(|(at, file)| file_name(&row[at]) == file);
            let is_it = names.map_or(in_file == Some(true), |at| is_named(&row[at]));
            is_it
                && in_file != Some(false)
                && objectives.is_none_or(|at| key(&row[at]) == objective)
        };
        let value = |row: &csv::StringRecord| {
            let (cell, line) = (&row[values], row.position().map_or(0, csv::Position::line));
            let digits = if self.has_decimal_commas { cell.replace(',', ".") } else { cell.into() };
            let value = digits.parse().ok().filter(|&it| it >= Decimal::ZERO);
            value.ok_or(format!("line {line}: {cell:?} is not a number from 0"))
        };
        let rows = self.rows.iter().filter(is_of_case).filter(|row| !row[values].is_empty());
        Ok(rows.map(value).collect::<Result<Vec<_>, _>>()?.into_iter().min())
    }
}

fn key(label: &str) -> String {
    label.to_lowercase().replace([' ', '_'], "-")
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}
