//! The answers of `promise` and `compare`, each as one line of JSON.

use std::io::{self, Write};

use rpfs_core::{Decimal, Outcome, RunReport};
use rpfs_plant::{Compared, Comparison};
use serde::Serialize;

use super::json::{Document, Exact, Object};
use super::result::fields;

/// Writes when a new job completes. `outcome` is of the plan with it, and `run` has sought that completion.
pub fn write_promise(
    outcome: &Outcome,
    (job, completion): (&str, Decimal),
    run: RunReport,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut document = Document::new(out);
    document.field("job", job)?;
    document.field("completion", Exact(completion))?;
    if let Some(date) = outcome.calendar.date(completion) {
        document.field("completion_date", date.to_string())?;
    }
    let of_orders = ["objective", "value", "then", "then_value", "order", "gap"];
    let all = fields(&Outcome { run: Some(run), ..outcome.clone() }).into_iter();
    all.filter(|it| !of_orders.contains(&it.0))
        .try_for_each(|(key, it)| document.field(key, it))?;
    document.end()
}

#[derive(Serialize)]
struct Plan<'a> {
    plan: &'a str,
    values: Object<&'static str, Exact>,
    overrun: Exact,
    runnable: bool,
    changed: usize,
    gain: Vec<&'a str>,
    lose: Vec<&'a str>,
}

#[derive(Serialize)]
struct Job<'a> {
    job: &'a str,
    due: Option<Exact>,
    completions: Vec<Option<Exact>>,
}

/// Writes plans side by side.
pub fn write_comparison(comparison: &Comparison, out: &mut dyn Write) -> io::Result<()> {
    let Comparison { plant, plans, .. } = comparison;
    let names = |jobs: Vec<usize>| jobs.into_iter().map(|it| &*plant.jobs[it].name).collect();
    let rows = plans.iter().map(|it @ Compared { name, values, .. }| Plan {
        plan: name,
        values: Object(
            values.iter().map(|&(objective, it)| (objective.name(), Exact(it))).collect(),
        ),
        overrun: Exact(it.overrun),
        runnable: it.is_runnable,
        changed: it.changed,
        gain: names(it.sooner_than(&plans[0])),
        lose: names(plans[0].sooner_than(it)),
    });
    let jobs = comparison.jobs().into_iter().map(|(job, due, completions)| Job {
        job,
        due: due.map(Exact),
        completions: completions.into_iter().map(|it| it.map(Exact)).collect(),
    });
    let mut document = Document::new(out);
    document.field("instance", plant.name())?;
    document.field("plans", Vec::from_iter(rows))?;
    document.field("jobs", Vec::from_iter(jobs))?;
    document.end()
}
