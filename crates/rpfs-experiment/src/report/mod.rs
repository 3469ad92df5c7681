//! From a study's results to its CSV files, tables, figures and page.

mod comparison;
mod figures;
mod paper;
mod rows;
mod tables;

use std::collections::HashMap;

use rpfs_report::{Document, Section, Table};
pub use tables::failures;

use crate::error::Result;
use crate::measures::Measures;
use crate::{Folder, Results, Study};

/// What every part of a report is made from.
struct Material<'a> {
    results: &'a Results<'a>,
    study: &'a Study,
    measures: Measures,
    /// Each size with its instances, in the study's order.
    sizes: Vec<(&'a str, Vec<usize>)>,
}

/// Writes every file of the report, also for a study that is partial, and gives its content.
pub fn write_report(folder: &Folder, results: &Results) -> Result<Document> {
    let study = results.study;
    let mut sizes: Vec<(&str, Vec<usize>)> = Vec::new();
    let mut places = HashMap::new();
    for (index, case) in study.instances.iter().enumerate() {
        let place = *places.entry(&case.size).or_insert_with(|| {
            sizes.push((&case.size, Vec::new()));
            sizes.len() - 1
        });
        sizes[place].1.push(index);
    }
    let material = Material { results, study, measures: Measures::new(results, None), sizes };

    folder.write("runs.csv", |out| rows::runs(&material, false, out))?;
    folder.write("summary.csv", |out| rows::summary(&material, out))?;
    if !study.sweep.is_empty() {
        folder.write("sweep.csv", |out| rows::runs(&material, true, out))?;
    }
    let document = material.document();
    let write =
        |name: String, text: &str| folder.write(&name, |out| out.write_all(text.as_bytes()));
    for section in &document.sections {
        for table in &section.tables {
            let table = Table {
                notes: [document.warnings.as_slice(), &table.notes].concat(),
                ..table.clone()
            };
            write(format!("tables/{}.md", table.name), &table.markdown())?;
            write(format!("tables/{}.tex", table.name), &table.latex())?;
        }
        for (name, svg) in &section.figures {
            write(format!("figures/{name}.svg"), svg)?;
        }
    }
    if results.failed().next().is_none() {
        // From an earlier report, if its failures have been run again since.
        ["md", "tex"].iter().for_each(|it| {
            drop(std::fs::remove_file(folder.path().join(format!("tables/failures.{it}"))))
        });
    }
    write("report.md".into(), &document.markdown())?;
    write("report.html".into(), &document.html())?;
    Ok(document)
}

impl Material<'_> {
    fn labels(&self) -> impl Iterator<Item = &str> {
        self.study.methods.iter().map(|variant| variant.label.as_str())
    }

    fn document(&self) -> Document {
        let failures = failures(self.results).map(|table| Section {
            title: "Failures".into(),
            tables: vec![table],
            ..Section::default()
        });
        let results = Section {
            title: "Results".into(),
            tables: [tables::errors(self), Some(tables::rdi(self)), tables::sweep(self)]
                .into_iter()
                .flatten()
                .collect(),
            figures: vec![figures::rdi_by_size(self)],
            text: Vec::new(),
        };
        let behaviour = Section {
            title: "Convergence and spread".into(),
            text: vec!["Errors here are against the best value that any run found. A curve starts once all its runs have an order, and a run that has ended keeps its value.".into()],
            figures: [figures::convergence(self), vec![figures::spread(self)]].concat(),
            tables: Vec::new(),
        };
        let setting = Section {
            title: "Setting".into(),
            text: self.setting(),
            tables: vec![tables::references(self)],
            figures: Vec::new(),
        };
        Document {
            title: format!("Study {}", self.study.name),
            warnings: self.warnings(),
            sections: [results]
                .into_iter()
                .chain(failures)
                .chain([comparison::section(self), behaviour, setting])
                .collect(),
        }
    }

    fn warnings(&self) -> Vec<String> {
        let (study, tally) = (self.study, self.results.tally());
        let is_timed = study
            .instances
            .iter()
            .any(|it| it.budget.seconds.or(it.reference_budget.seconds).is_some());
        let warnings = [
            (tally.left > 0).then(|| format!("This report is partial: {tally}.")),
            (tally.failed > 0).then(|| format!("{} runs failed, and are in none of the figures.", tally.failed)),
            (is_timed && study.time_scale != 1.0).then(|| format!("Every time limit was multiplied by {} (--time-scale).", study.time_scale)),
            (is_timed && self.results.hosts.len() > 1).then(|| "The runs were made on different processors or versions, so equal times were not equal work.".into()),
        ];
        warnings.into_iter().flatten().collect()
    }

    fn setting(&self) -> Vec<String> {
        let study = self.study;
        let objective = study
            .objective
            .as_deref()
            .unwrap_or("tmax, or the makespan where there are no due dates");
        let mut text = vec![format!(
            "{} instances, {} runs of each method on each, seed {}. Objective: {objective}. Each run had one thread.",
            study.instances.len(),
            study.replications,
            study.seed
        )];
        for variant in study
            .methods
            .iter()
            .filter(|it| it.label != it.method && !it.label.starts_with(&format!("{} ", it.method)))
        {
            let set: String =
                variant.set.iter().map(|(name, value)| format!(" {name}={value}")).collect();
            text.push(format!("{} is {}{set}.", variant.label, variant.method));
        }
        let hosts = self.results.hosts.iter();
        text.extend(hosts.map(|(host, runs)| {
            format!(
                "{runs} runs were made by rpfs {} on {} with {}.",
                host.version, host.processor, host.simd
            )
        }));
        text
    }
}

/// A figure with so many decimals, or a dash where there is none.
fn shown(value: Option<f64>, decimals: usize) -> String {
    value.map_or("-".into(), |value| format!("{value:.decimals$}"))
}
