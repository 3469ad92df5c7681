//! The tables of results.

use std::collections::BTreeMap;

use rpfs_report::Table;

use super::paper::Printed;
use super::{Group, Material, shown};
use crate::measures::{Figure, Measures};
use crate::plan::Task;
use crate::record::Solved;
use crate::statistics::weighted_mean;

const UNPROVED: &str = "†";
/// With more methods than this, they go down the side and the sizes across.
const MOST_ACROSS: usize = 8;

/// What a table by size shows.
#[derive(Clone, Copy)]
struct Measure {
    name: &'static str,
    title: &'static str,
    figure: Figure,
    decimals: usize,
    /// Whether it is against optima, so that a reader must know where they are not proved.
    needs_proof: bool,
}

const ERROR: Measure = Measure {
    name: "errors",
    title: "Mean percentage error against the optimum",
    figure: Figure::Error,
    decimals: 2,
    needs_proof: true,
};

const DEVIATION: Measure = Measure {
    name: "deviations",
    title: "Mean relative deviation from the best known values, in percent",
    figure: Figure::Deviation,
    decimals: 2,
    needs_proof: false,
};

const RDI: Measure = Measure {
    name: "rdi",
    title: "Mean relative deviation index (RDI)",
    figure: Figure::Rdi,
    decimals: 4,
    needs_proof: false,
};

pub(super) fn errors(material: &Material) -> Option<Table> {
    let (study, measures) = (material.study, &material.measures);
    let reference = study.reference.as_ref()?;
    let mut table = by_size(material, &material.sizes, ERROR, Printed::errors(study))?;

    let every = material.every_instance();
    let proved =
        every.iter().filter_map(|&it| measures.references[it]).filter(|it| it.is_proved()).count();
    let (all, notes) = (every.len(), &mut table.notes);
    notes
        .push(format!("{proved} of {all} optima are proved; the reference method is {reference}."));
    if !measures.are_proved(&every) {
        notes.push(format!(
            "{UNPROVED} Partly against the best known value, which is not proved optimal. \
             The true error may be larger."
        ));
    }
    notes.extend(material.missed_zeros());
    Some(table)
}

/// The deviations from the study's best known values, and a list of those that were beaten.
pub(super) fn best_known(material: &Material) -> Vec<Table> {
    let table =
        material.has_best_known().then(|| by_size(material, &material.sizes, DEVIATION, None));
    let Some(mut table) = table.flatten() else { return Vec::new() };
    let (study, known) = (material.study, &material.results.best_known);
    let mut records = BTreeMap::new();
    for (task, run) in material.results.solved() {
        if known[task.instance].is_some_and(|known| run.value.0 < known) {
            let best = records.entry(task.instance).or_insert((task, run));
            *best = std::cmp::min_by_key(*best, (task, run), |it| it.1.value);
        }
    }
    let (given, all, missed) =
        (known.iter().flatten().count(), known.len(), material.measures.missed_known_zero());
    table.notes.push(format!(
        "A run's deviation is 100 (run - best known) / best known. \
         {given} of the {all} instances have a best known value, and {} of those were beaten.",
        records.len()
    ));
    let left_out =
        format!("{missed} runs are left out because they missed a best known value of 0.");
    table.notes.extend((missed > 0).then_some(left_out));
    let row = |(task, run): (Task, &Solved)| {
        let known = known[task.instance].map(|it| it.to_string()).unwrap_or_default();
        let names = [&study.instances[task.instance].name, study.label(task)].map(String::from);
        [names, [known, run.value.0.to_string()]].concat()
    };
    let beaten = Table {
        name: "beaten".into(),
        title: "Best known values that were beaten".into(),
        header: ["instance", "method", "best known", "found"].map(String::from).into(),
        text_columns: 2,
        rows: records.into_values().map(row).collect(),
        notes: vec!["The orders are in the files of runs.".into()],
        ..Table::default()
    };
    [table, beaten].into_iter().filter(|it| !it.rows.is_empty()).collect()
}

/// One for each of the paper's tables that the study asks for, and one for any other sizes.
pub(super) fn rdi(material: &Material) -> Vec<Table> {
    let mut rest = material.sizes.clone();
    let mut parts = Vec::new();
    for printed in Printed::rdi(material.study) {
        let sizes = printed.sizes();
        parts.push((rest.extract_if(.., |it| sizes.contains(&it.size)).collect(), Some(printed)));
    }
    parts.push((rest, None));
    let note =
        "On each instance, the best run of any compared method has RDI 0 and the worst has 1.";
    let table = |(groups, printed): (Vec<_>, _)| {
        Some(Table { notes: vec![note.into()], ..by_size(material, &groups, RDI, printed)? })
    };
    parts.into_iter().filter_map(table).collect()
}

pub(super) fn sweep(material: &Material) -> Option<Table> {
    let (study, every) = (material.study, material.every_instance());
    if study.sweep.is_empty() || material.results.solved().all(|(task, _)| task.method.is_none()) {
        return None;
    }
    let mut rows = Vec::new();
    for &per_job in &study.sweep {
        let measures = Measures::new(material.results, &material.overlap.same, Some(per_job));
        let error = |method| overall(&measures, &material.sizes, method, ERROR);
        let label = marked(material, &format!("{per_job} n"), &every);
        rows.push(row(label, (0..study.methods.len()).map(error), ERROR));
    }
    if let Some(printed) = Printed::errors(study) {
        let errors = material.labels().map(|label| printed.figure("mean", label));
        rows.push(row("the paper".into(), errors, ERROR));
    }
    let mut notes = vec!["n is the number of jobs. Each budget has runs of its own.".to_owned()];
    if !material.measures.are_proved(&every) {
        notes.push(format!(
            "{UNPROVED} Partly against best known values, which are not proved optimal."
        ));
    }
    Some(upright(Table {
        name: "budgets".into(),
        number: None,
        title: titled(material, "Mean percentage error by budget"),
        header: ["evaluations"].into_iter().chain(material.labels()).map(String::from).collect(),
        text_columns: 1,
        rows,
        notes,
    }))
}

/// `None` while no compared run on these sizes has ended.
fn by_size(
    material: &Material,
    groups: &[Group],
    measure: Measure,
    printed: Option<Printed>,
) -> Option<Table> {
    let (measures, methods) = (&material.measures, 0..material.study.methods.len());
    methods.clone().find_map(|method| overall(measures, groups, method, RDI))?;
    let theirs: Vec<_> =
        material.labels().filter(|label| printed.is_some() && Printed::has_method(label)).collect();
    let label = |text: &str, instances: &[usize]| {
        if measure.needs_proof { marked(material, text, instances) } else { text.into() }
    };

    let mut rows = Vec::new();
    for Group { size, instances } in groups {
        let ours = methods.clone().map(|method| measures.mean(instances, method, measure.figure));
        let figures = ours.chain(theirs.iter().map(|label| printed?.figure(size, label)));
        rows.push(row(label(size, instances), figures, measure));
    }
    // The paper's mean stands beside ours only if both are over the same sizes.
    let comparable = printed.map(Printed::sizes).is_some_and(|sizes| {
        sizes.len() == groups.len() && groups.iter().all(|group| sizes.contains(&group.size))
    });
    let ours = methods.map(|method| overall(measures, groups, method, measure));
    let means = theirs.iter().map(|label| printed?.figure("mean", label).filter(|_| comparable));
    let every: Vec<_> = groups.iter().flat_map(|group| &group.instances).copied().collect();
    rows.push(row(label("mean", &every), ours.chain(means), measure));

    let header = ["size"].into_iter().chain(material.labels()).map(String::from);
    let header = header.chain(theirs.iter().map(|label| format!("paper's {label}"))).collect();
    let number = printed.map(|Printed(number)| number);
    let name = number.map_or(measure.name.into(), |number| format!("table{number}"));
    let title = titled(material, measure.title);
    Some(upright(Table { name, number, title, header, text_columns: 1, rows, notes: Vec::new() }))
}

fn titled(material: &Material, title: &str) -> String {
    if Printed::is_read_literally(material.study) {
        format!("{title}, with SA's last order and TS's improving moves")
    } else {
        title.into()
    }
}

fn row(label: String, figures: impl Iterator<Item = Option<f64>>, measure: Measure) -> Vec<String> {
    [label].into_iter().chain(figures.map(|figure| shown(figure, measure.decimals))).collect()
}

fn marked(material: &Material, label: &str, instances: &[usize]) -> String {
    if material.measures.are_proved(instances) {
        label.into()
    } else {
        format!("{label} {UNPROVED}")
    }
}

/// The mean over the sizes, as the paper takes it.
fn overall(measures: &Measures, groups: &[Group], method: usize, measure: Measure) -> Option<f64> {
    let sizes = groups.iter().map(|group| group.instances.as_slice());
    weighted_mean(&measures.sample(sizes, method, measure.figure))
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
