//! The tables of results.

use rpfs_report::Table;

use super::paper::Paper;
use super::{Material, shown};
use crate::Results;
use crate::measures::{Measures, Score};
use crate::statistics::mean;

const UNPROVED: &str = "†";
/// With more methods than this, they go down the side and the sizes across.
const MOST_ACROSS: usize = 8;

pub(super) fn errors(material: &Material) -> Option<Table> {
    let reference = material.study.reference.as_ref()?;
    let (paper, measures) = (Paper::errors(material.study), &material.measures);
    let mut table = by_size(material, &paper, |score| score.error, 2, true);
    (table.name, table.title) =
        named(&paper, "errors", "Mean percentage error against the optimum");

    let proved = measures.references.iter().flatten().filter(|it| it.is_proved()).count();
    let all = measures.references.len();
    table
        .notes
        .push(format!("{proved} of {all} optima are proved; the reference method is {reference}."));
    if measures.references.iter().flatten().any(|it| !it.is_proved()) {
        table.notes.push(format!("{UNPROVED} Partly against the best known value, which is not proved optimal. The true error may be larger."));
    }
    let every: Vec<_> = (0..all).collect();
    let missed = material
        .labels()
        .enumerate()
        .map(|(method, label)| (label, measures.score(&every, method).missed_zero));
    let missed: Vec<_> =
        missed.filter(|it| it.1 > 0).map(|(label, count)| format!("{count} of {label}")).collect();
    if !missed.is_empty() {
        table.notes.push(format!(
            "Runs left out because they missed an optimum of 0: {}.",
            missed.join(", ")
        ));
    }
    Some(table)
}

pub(super) fn rdi(material: &Material) -> Table {
    let paper = Paper::rdi(material.study);
    let mut table = by_size(material, &paper, |score| score.rdi, 4, false);
    (table.name, table.title) = named(&paper, "rdi", "Mean relative deviation index (RDI)");
    table.notes.push(
        "On each instance, the best run of any compared method has RDI 0 and the worst has 1."
            .into(),
    );
    table
}

fn named(paper: &Paper, name: &str, title: &str) -> (String, String) {
    paper.number().map_or((name.into(), title.into()), |it| {
        (format!("table{it}"), format!("Table {it}. {title}"))
    })
}

fn marked(material: &Material, label: &str, instances: &[usize]) -> String {
    if material.measures.are_proved(instances) {
        label.into()
    } else {
        format!("{label} {UNPROVED}")
    }
}

/// The mean over the sizes, as the paper takes it.
fn overall(
    material: &Material,
    measures: &Measures,
    method: usize,
    measure: fn(Score) -> Option<f64>,
) -> Option<f64> {
    mean(
        material
            .sizes
            .iter()
            .filter_map(|(_, instances)| measure(measures.score(instances, method))),
    )
}

fn by_size(
    material: &Material,
    paper: &Paper,
    measure: fn(Score) -> Option<f64>,
    decimals: usize,
    marks: bool,
) -> Table {
    let every: Vec<_> = (0..material.study.instances.len()).collect();
    let printed: Vec<_> = material.labels().filter(|label| paper.has(label)).collect();
    let row = |size: &str, instances: &[usize], ours: &dyn Fn(usize) -> Option<f64>| {
        let figures = (0..material.study.methods.len())
            .map(ours)
            .chain(printed.iter().map(|label| paper.figure(size, label)));
        let label = if marks { marked(material, size, instances) } else { size.into() };
        [label].into_iter().chain(figures.map(|it| shown(it, decimals))).collect::<Vec<_>>()
    };
    let sizes = material.sizes.iter();
    let mut rows: Vec<_> = sizes
        .map(|(size, it)| row(size, it, &|method| measure(material.measures.score(it, method))))
        .collect();
    rows.push(row("mean", &every, &|method| {
        overall(material, &material.measures, method, measure)
    }));
    let labels = material
        .labels()
        .map(String::from)
        .chain(printed.iter().map(|label| format!("paper's {label}")));
    upright(Table {
        header: ["size".into()].into_iter().chain(labels).collect(),
        text_columns: 1,
        rows,
        ..Table::default()
    })
}

/// Turns a table that has too many methods to be read across.
fn upright(table: Table) -> Table {
    if table.header.len() <= MOST_ACROSS + 1 {
        return table;
    }
    let column = |index: usize| {
        [&table.header]
            .into_iter()
            .chain(&table.rows)
            .map(|row| row[index].clone())
            .collect::<Vec<_>>()
    };
    let mut header = column(0);
    header[0] = "method".into();
    Table { header, rows: (1..table.header.len()).map(column).collect(), ..table.clone() }
}

pub(super) fn sweep(material: &Material) -> Option<Table> {
    let study = material.study;
    let every: Vec<_> = (0..study.instances.len()).collect();
    let row = |&per_job: &u64| {
        let measures = Measures::new(material.results, Some(per_job));
        let errors = (0..study.methods.len())
            .map(|method| shown(overall(material, &measures, method, |it| it.error), 2));
        [marked(material, &format!("{per_job} n"), &every)].into_iter().chain(errors).collect()
    };
    let mut rows: Vec<Vec<String>> = study.sweep.iter().map(row).collect();
    let paper = Paper::errors(study);
    if paper.number().is_some() {
        rows.push(
            ["the paper".into()]
                .into_iter()
                .chain(material.labels().map(|it| shown(paper.figure("mean", it), 2)))
                .collect(),
        );
    }
    let mut notes = vec!["n is the number of jobs. Each budget has runs of its own.".to_owned()];
    if !material.measures.are_proved(&every) {
        notes.push(format!(
            "{UNPROVED} Partly against best known values, which are not proved optimal."
        ));
    }
    (!study.sweep.is_empty()).then(|| {
        upright(Table {
            name: "budgets".into(),
            title: "Mean percentage error by budget".into(),
            header: ["evaluations"]
                .into_iter()
                .chain(material.labels())
                .map(String::from)
                .collect(),
            text_columns: 1,
            rows,
            notes,
        })
    })
}

pub(super) fn references(material: &Material) -> Table {
    let rows =
        material.study.instances.iter().zip(&material.measures.references).map(|(case, known)| {
            let limits = [
                case.budget.seconds.map(|it| format!("{} s", (it * 1e6).round() / 1e6)),
                case.budget.evaluations.map(|it| format!("{it} evaluations")),
                case.budget.stall.map(|it| format!("stall {it}")),
            ];
            let status =
                known.map_or("no runs", |it| if it.is_proved() { "optimal" } else { "best known" });
            let figures = known.map_or(["-".into(), "-".into()], |it| {
                [it.value.to_string(), it.bound.to_string()]
            });
            let budget = limits.into_iter().flatten().collect::<Vec<_>>().join(", ");
            [case.name.clone(), budget, status.into()].into_iter().chain(figures).collect()
        });
    Table {
        name: "instances".into(),
        title: "Instances and their best values".into(),
        header: ["instance", "budget of a run", "status", "best value", "bound"]
            .map(String::from)
            .into(),
        text_columns: 3,
        rows: rows.collect(),
        notes: Vec::new(),
    }
}

/// The runs that failed, if any did.
pub fn failures(results: &Results) -> Option<Table> {
    let study = results.study;
    let rows = results.failed().map(|(task, cause)| {
        vec![
            study.instances[task.instance].name.clone(),
            study.label(task).into(),
            task.replication.to_string(),
            cause.into(),
        ]
    });
    let table = Table {
        name: "failures".into(),
        title: "Runs that failed".into(),
        header: ["instance", "method", "replication", "cause"].map(String::from).into(),
        text_columns: 4,
        rows: rows.collect(),
        notes: vec!["Running the study again tries these again.".into()],
    };
    (!table.rows.is_empty()).then_some(table)
}
