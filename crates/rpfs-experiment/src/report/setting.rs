//! What a report says about the study itself: what was run, on what, and what went wrong.

use rpfs_report::{Section, Table};

use super::Material;
use crate::Results;

pub(super) fn section(material: &Material) -> Section {
    let study = material.study;
    let (instances, runs, seed) = (study.instances.len(), study.replications, study.seed);
    let objective = study.objective.as_deref();
    let objective = objective.unwrap_or("tmax, or the makespan where there are no due dates");
    let mut text = vec![format!(
        "{instances} instances, {runs} runs of each method on each, seed {seed}. \
         Objective: {objective}. Each run had one thread."
    )];
    let overtaking = "Jobs may overtake: bounds hold for all schedules, and an order only lists the jobs as they start.";
    text.extend(study.overtake.then(|| overtaking.into()));
    text.extend(study.chance.as_ref().map(|it| it.describe()));
    for variant in &study.methods {
        let set: String =
            variant.set.iter().map(|(name, value)| format!(" {name}={value}")).collect();
        if !variant.command.is_empty() {
            text.push(format!("{} is the command {:?}.", variant.label, variant.command));
        } else if let Some(function) = &variant.function {
            text.push(format!("{} is the function {function}.", variant.label));
        } else if variant.label != format!("{}{set}", variant.method) {
            text.push(format!("{} is {}{set}.", variant.label, variant.method));
        }
    }
    for (host, runs) in &material.results.hosts {
        let (version, processor, simd) = (&host.version, &host.processor, &host.simd);
        text.push(format!("{runs} runs were made by rpfs {version} on {processor} with {simd}."));
    }
    Section {
        title: "Setting".into(),
        text,
        tables: vec![references(material)],
        figures: Vec::new(),
    }
}

/// What a reader must know before any figure.
pub(super) fn warnings(results: &Results) -> Vec<String> {
    let (study, tally) = (results.study, results.tally());
    let (failed, scale) = (tally.failed, study.time_scale);
    let is_timed = study
        .instances
        .iter()
        .any(|it| it.budget.seconds.or(it.reference_budget.seconds).is_some());
    let mut warnings = Vec::new();
    if tally.left > 0 {
        warnings.push(format!("This report is partial: {tally}."));
    }
    if failed > 0 {
        warnings.push(format!("{failed} runs failed, and are in none of the figures."));
    }
    warnings.extend(late_runs(results));
    warnings.extend(below_a_bound(results));
    let undated: Vec<_> = study.instances.iter().filter(|it| it.is_undated).collect();
    if study.objective.is_none() && (1..study.instances.len()).contains(&undated.len()) {
        warnings.push(format!(
            "The means mix two objectives: the makespan for the {} instances without due dates, \
             such as {}, and Tmax for the rest.",
            undated.len(),
            undated[0].name
        ));
    }
    if is_timed && scale != 1.0 {
        warnings.push(format!("Every time limit was multiplied by {scale} (--time-scale)."));
    }
    if is_timed && results.hosts.len() > 1 {
        let text = "The runs were made on different processors or versions, \
            so equal times were not equal work.";
        warnings.push(text.into());
    }
    warnings
}

/// A best known value that no order can have is of another instance, objective or problem.
fn below_a_bound(results: &Results) -> Option<String> {
    results.solved().find_map(|(task, run)| {
        let known = results.best_known[task.instance].filter(|&known| known < run.bound.0)?;
        let (name, bound) = (&results.study.instances[task.instance].name, run.bound.0);
        Some(format!(
            "The best known value of {name}, {known}, is below the bound of {bound} that a run \
             proved. Is it of another instance or objective, or do jobs overtake there?"
        ))
    })
}

/// The user's own method has some time to spare, which a short limit makes an advantage.
fn late_runs(results: &Results) -> Vec<String> {
    let study = results.study;
    let warning = |label: &str| {
        let late = results.solved().filter(|&(task, run)| {
            let limit = study.limits(task).seconds;
            study.label(task) == label && limit.is_some_and(|limit| run.seconds > 1.1 * limit)
        });
        let count = late.count();
        (count > 0)
            .then(|| format!("{count} runs of {label} went over their time by more than a tenth."))
    };
    study.methods.iter().filter(|it| it.is_own()).filter_map(|it| warning(&it.label)).collect()
}

fn references(material: &Material) -> Table {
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
            [
                case.file
                    .as_ref()
                    .map_or(case.name.clone(), |file| format!("{} ({file})", case.name)),
                budget,
                status.into(),
            ]
            .into_iter()
            .chain(figures)
            .collect()
        });
    Table {
        name: "instances".into(),
        number: None,
        title: "Instances and their best values".into(),
        header: ["instance", "budget of a run", "status", "best value", "bound"]
            .map(String::from)
            .into(),
        text_columns: 3,
        rows: rows.collect(),
        notes: Vec::new(),
    }
}

/// As many of the runs that failed as a terminal has room for, if any did.
pub fn first_failures(results: &Results) -> Option<Table> {
    const MOST: usize = 5;
    let mut table = failures(results)?;
    if table.rows.len() > MOST {
        let more = table.rows.drain(MOST..).len();
        table.notes.insert(0, format!("{more} more failed; the report lists them all."));
    }
    Some(table)
}

pub(super) fn failures(results: &Results) -> Option<Table> {
    let study = results.study;
    let rows = results.failed().map(|(task, cause)| {
        vec![
            study.instances[task.instance].name.clone(),
            study.label(task).into(),
            task.replication.to_string(),
            cause.split_whitespace().collect::<Vec<_>>().join(" "),
        ]
    });
    let table = Table {
        name: "failures".into(),
        number: None,
        title: "Runs that failed".into(),
        header: ["instance", "method", "replication", "cause"].map(String::from).into(),
        text_columns: 4,
        rows: rows.collect(),
        notes: vec!["Running the study again tries these again.".into()],
    };
    (!table.rows.is_empty()).then_some(table)
}
