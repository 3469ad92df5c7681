//! From a study's results to its CSV files, tables, figures and page.

mod comparison;
mod design;
mod figures;
mod paper;
mod rows;
mod setting;
mod tables;

use std::collections::HashMap;

pub use rows::rows_as_json;
use rpfs_report::{Document, Section, Table};
pub use setting::first_failures;

use crate::error::Result;
use crate::measures::Measures;
use crate::overlap::Overlap;
use crate::{Folder, Results, Study};

/// The level of every test.
const LEVEL: f64 = 0.05;
/// With more methods than this, a study with a design compares factors and not pairs or curves.
const MOST_COMPARED: usize = 12;

/// The part of a report that is worth a terminal's space.
#[derive(Debug)]
pub struct Summary {
    /// The results, and any failures.
    pub tables: Vec<Table>,
    /// What the statistics show, and any warnings.
    pub sentences: Vec<String>,
}

/// What every part of a report is made from.
struct Material<'a> {
    results: &'a Results<'a>,
    study: &'a Study,
    overlap: Overlap,
    measures: Measures,
    /// In the study's order.
    sizes: Vec<Group<'a>>,
}

/// The distinct instances of one size.
#[derive(Clone)]
struct Group<'a> {
    size: &'a str,
    instances: Vec<usize>,
}

/// Writes every file of the report, also for a study that is partial.
pub fn write_report(folder: &Folder, results: &Results) -> Result<Summary> {
    let material = Material::new(results);
    folder.write("runs.csv", |out| rows::runs(&material, false).write_csv(out))?;
    folder.write("summary.csv", |out| rows::summary(&material).write_csv(out))?;
    if !results.study.sweep.is_empty() {
        folder.write("sweep.csv", |out| rows::runs(&material, true).write_csv(out))?;
    }
    let (document, summary) = material.document();
    write_document(folder, &document)?;
    // An earlier report may have had these, before failures were run again or values were updated.
    let tables = || document.sections.iter().flat_map(|it| &it.tables);
    for name in ["failures", "deviations", "beaten"] {
        for ending in ["md", "tex"].iter().filter(|_| tables().all(|it| it.name != name)) {
            let _ = std::fs::remove_file(folder.path().join(format!("tables/{name}.{ending}")));
        }
    }
    Ok(summary)
}

fn write_document(folder: &Folder, document: &Document) -> Result<()> {
    let write = |name: &str, text: &str| folder.write(name, |out| out.write_all(text.as_bytes()));
    for section in &document.sections {
        for table in &section.tables {
            // A table that is taken out of the report takes the warnings along.
            let notes = [document.warnings.as_slice(), &table.notes].concat();
            let table = Table { notes, ..table.clone() };
            write(&format!("tables/{}.md", table.name), &table.markdown())?;
            write(&format!("tables/{}.tex", table.name), &table.latex(folder.study().name()))?;
        }
        for figure in &section.figures {
            write(&format!("figures/{}.svg", figure.name), &figure.svg)?;
            folder.write(&format!("figures/{}.pdf", figure.name), |out| {
                out.write_all(&figure.pdf()?)
            })?;
        }
    }
    write("report.md", &document.markdown())?;
    write("report.html", &document.html()).map(drop)
}

impl<'a> Material<'a> {
    fn new(results: &'a Results) -> Self {
        let study = results.study;
        let (mut sizes, mut places) = (Vec::new(), HashMap::new());
        let overlap = Overlap::new(results.folder);
        for index in overlap.distinct() {
            let case = &study.instances[index];
            let place = *places.entry(&case.size).or_insert_with(|| {
                sizes.push(Group { size: &case.size, instances: Vec::new() });
                sizes.len() - 1
            });
            sizes[place].instances.push(index);
        }
        let measures = Measures::new(results, &overlap.same, None);
        Self { results, study, overlap, measures, sizes }
    }

    fn labels(&self) -> impl Iterator<Item = &str> {
        self.study.methods.iter().map(|variant| variant.label.as_str())
    }

    fn every_instance(&self) -> Vec<usize> {
        self.overlap.distinct().collect()
    }

    fn has_best_known(&self) -> bool {
        self.results.best_known.iter().any(Option::is_some)
    }

    fn is_a_large_design(&self) -> bool {
        !self.study.designs.is_empty() && self.study.methods.len() > MOST_COMPARED
    }

    /// What the mean error leaves out, if anything.
    fn missed_zeros(&self) -> Option<String> {
        let missed = self.labels().enumerate().filter_map(|(method, label)| {
            let count = self.measures.missed_zero(method);
            (count > 0).then(|| format!("{count} of {label}"))
        });
        let missed = missed.collect::<Vec<_>>().join(", ");
        (!missed.is_empty()).then(|| {
            format!(
                "Runs left out because they missed an optimum of 0: {missed}. A run that reaches \
                 0 has error 0."
            )
        })
    }

    fn document(&self) -> (Document, Summary) {
        let tables: Vec<_> = tables::errors(self)
            .into_iter()
            .chain(tables::best_known(self))
            .chain(tables::rdi(self))
            .chain(tables::sweep(self))
            .collect();
        let (failures, statistics) = (setting::failures(self.results), comparison::section(self));
        let warnings = setting::warnings(self.results);
        let designs: Vec<_> =
            self.study.designs.iter().map(|it| design::section(self, it)).collect();
        let compares = !self.is_a_large_design();
        let findings = designs.iter().chain((!tables.is_empty()).then_some(&statistics));
        let shown =
            tables.iter().filter(|_| compares).chain(designs.iter().flat_map(|it| &it.tables));
        let summary = Summary {
            tables: shown.cloned().chain(first_failures(self.results)).collect(),
            sentences: findings.flat_map(|it| &it.text).chain(&warnings).cloned().collect(),
        };

        let section =
            |title: &str, tables| Section { title: title.into(), tables, ..Section::default() };
        let figures = compares.then(|| figures::rdi_by_size(self)).into_iter().flatten().collect();
        let mut sections = designs;
        sections.push(Section { figures, ..section("Results", tables) });
        sections.extend(failures.map(|table| section("Failures", vec![table])));
        sections.push(statistics);
        sections.extend(compares.then(|| figures::behaviour(self)));
        sections.push(setting::section(self));
        (Document { title: format!("Study {}", self.study.name), warnings, sections }, summary)
    }
}

/// A figure with so many decimals, or a dash where there is none.
fn shown(value: Option<f64>, decimals: usize) -> String {
    value.map_or("-".into(), |value| format!("{value:.decimals$}"))
}

/// A p-value.
fn chance(p: f64) -> String {
    match p {
        ..1e-300 => "< 1e-300".into(),
        ..1e-4 => format!("{p:.1e}"),
        _ => format!("{p:.4}"),
    }
}
