//! The rows that scripts read: as CSV files, or as JSON for a program.

use std::io::{self, Write};

use rpfs::Status;
use rpfs_io::guard_text;
use serde_json::{Value, json};

use super::{Group, Material};
use crate::Results;
use crate::measures::Figure;
use crate::study::ScenarioName;

const RUN: &str = "instance,size,scenario,method,replication,seed,\
    value,bound,status,stop,evaluations,seconds,order";
const SUMMARY: &str = "size,method,mean_value,error_percent,rdi";

enum Cell<'a> {
    Text(&'a str),
    /// Its digits, or none.
    Number(String),
    Names(&'a [String]),
}

pub(super) struct Rows<'a> {
    header: Vec<&'static str>,
    rows: Box<dyn Iterator<Item = Vec<Cell<'a>>> + 'a>,
}

/// The runs, the sweep, the summary and the failures, each with its `header` and its `rows`.
pub fn rows_as_json(results: &Results) -> String {
    let material = &Material::new(results);
    let tables = json!({
        "runs": runs(material, false).json(),
        "sweep": runs(material, true).json(),
        "summary": summary(material).json(),
        "failures": failures(results).json(),
    });
    tables.to_string()
}

/// The runs at the study's own budget with the reference's, or else those of the sweep.
pub(super) fn runs<'a>(material: &'a Material, of_sweep: bool) -> Rows<'a> {
    let study = material.study;
    let solved = material.results.solved().filter(move |it| it.0.sweep.is_some() == of_sweep);
    let rows = solved.map(move |(task, run)| {
        let case = &study.instances[task.instance];
        let status = if run.value == run.bound { Status::Optimal } else { Status::Feasible };
        let cells = [
            Cell::Text(&case.name),
            Cell::Text(&case.size),
            match &case.scenario {
                Some(ScenarioName::Factors(factors)) => Cell::Text(factors),
                other => Cell::Number(other.iter().map(ToString::to_string).collect()),
            },
            Cell::Text(study.label(task)),
            number(task.replication),
            number(study.seed_of(task)),
            number(run.value.0),
            number(run.bound.0),
            Cell::Text(status.name()),
            Cell::Text(&run.stop),
            number(run.evaluations),
            figure(Some(run.seconds)),
            Cell::Names(&run.order),
        ];
        cells.into_iter().chain(task.sweep.map(number)).collect()
    });
    let header = RUN.split(',').chain(of_sweep.then_some("evaluations_per_job")).collect();
    Rows { header, rows: Box::new(rows) }
}

pub(super) fn summary<'a>(material: &'a Material) -> Rows<'a> {
    let rows = material.sizes.iter().flat_map(move |Group { size, instances }| {
        material.labels().enumerate().map(move |(method, label)| {
            let mean = |figure| material.measures.mean(instances, method, figure);
            let error = mean(Figure::Error).filter(|_| material.study.reference.is_some());
            let figures = [mean(Figure::Value), error, mean(Figure::Rdi)].map(figure);
            let deviation = material.has_best_known().then(|| figure(mean(Figure::Deviation)));
            let names = [Cell::Text(size), Cell::Text(label)];
            names.into_iter().chain(figures).chain(deviation).collect()
        })
    });
    let deviation = material.has_best_known().then_some("deviation_percent");
    Rows { header: SUMMARY.split(',').chain(deviation).collect(), rows: Box::new(rows) }
}

fn failures<'a>(results: &'a Results) -> Rows<'a> {
    let rows = results.failed().map(|(task, cause)| {
        let (instance, label, replication, _) = results.study.key(task);
        vec![Cell::Text(instance), Cell::Text(label), number(replication), Cell::Text(cause)]
    });
    Rows { header: vec!["instance", "method", "replication", "cause"], rows: Box::new(rows) }
}

fn number<'a>(number: impl ToString) -> Cell<'a> {
    Cell::Number(number.to_string())
}

fn figure<'a>(value: Option<f64>) -> Cell<'a> {
    Cell::Number(value.map(|it| format!("{it:.6}")).unwrap_or_default())
}

impl Rows<'_> {
    pub(super) fn write_csv(self, out: &mut dyn Write) -> io::Result<()> {
        let mut writer = csv::Writer::from_writer(out);
        writer.write_record(self.header)?;
        for row in self.rows {
            writer.write_record(row.into_iter().map(|cell| match cell {
                Cell::Text(text) => guard_text(text).into_owned(),
                Cell::Number(digits) => digits,
                Cell::Names(names) => guard_text(&names.join(" ")).into_owned(),
            }))?;
        }
        writer.flush()
    }

    fn json(self) -> Value {
        let value = |cell| match cell {
            Cell::Text(text) => text.into(),
            Cell::Number(digits) => digits.parse().unwrap_or(Value::Null),
            Cell::Names(names) => names.into(),
        };
        let rows: Vec<Value> = self.rows.map(|row| row.into_iter().map(value).collect()).collect();
        json!({ "header": self.header, "rows": rows })
    }
}
