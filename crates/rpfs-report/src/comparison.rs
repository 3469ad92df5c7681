//! Plans side by side, for people.

use rpfs_core::{Decimal, Objective};
use rpfs_plant::{Compared, Comparison};

use crate::Table;

/// The objectives of each plan, and then the jobs whose completions differ.
pub fn comparison_tables(comparison: &Comparison) -> Vec<Table> {
    let Comparison { plant, plans, .. } = comparison;
    let calendar = plant.calendar();
    let noun =
        if plant.details.jobs.are_routed() || calendar.has_dates() { "Order" } else { "Job" };
    let header = |first: &[&str]| {
        first.iter().copied().chain(plans.iter().map(|it| &*it.name)).map(String::from).collect()
    };
    let row = |label: String, cell: &dyn Fn(&Compared) -> String| {
        Vec::from_iter([label].into_iter().chain(plans.iter().map(cell)))
    };

    let unit = calendar.unit.map(|unit| format!(", {unit}")).unwrap_or_default();
    let mut rows = vec![row(format!("overrun{unit}"), &|it| it.overrun.to_string())];
    for (at, &(objective, _)) in plans[0].values.iter().enumerate() {
        let label =
            format!("{objective}{}", if objective != Objective::LateJobs { &*unit } else { "" });
        rows.push(row(label, &|it| it.values[at].1.to_string()));
    }
    let jobs = noun.to_lowercase();
    rows.push(row(format!("{jobs}s that gain"), &|it| it.sooner_than(&plans[0]).len().to_string()));
    rows.push(row(format!("{jobs}s that lose"), &|it| plans[0].sooner_than(it).len().to_string()));
    rows.push(row("steps changed".into(), &|it| it.changed.to_string()));
    let is_missing = |job: usize| plans.iter().any(|it| it.completions[job].is_none());
    let missing = plant.job_names().enumerate().filter(|it| is_missing(it.0)).map(|it| it.1);
    let mut left_out: Vec<_> =
        missing.chain(plans.iter().flat_map(|it| &it.others).map(|it| &*it.0)).collect();
    left_out.sort_unstable();
    left_out.dedup();
    let mut notes = Vec::from_iter((!left_out.is_empty()).then(|| {
        format!("Not counted, as the instance or a plan lacks them: {}", left_out.join(", "))
    }));
    let others = plans.iter().filter(|it| !it.is_runnable);
    notes.extend(others.map(|it| {
        format!("{} cannot be run in this instance as it stands; `rpfs verify` says why", it.name)
    }));
    let title = format!("Plans of {}, against the first", plant.name());
    let values =
        Table { title, header: header(&[""]), text_columns: 1, rows, notes, ..Table::default() };

    let mut moved = comparison.jobs();
    moved.retain(|(.., ends)| ends.iter().any(|&it| it != ends[0]));
    moved.sort_by_key(|(.., ends)| ends[0]);
    let rows = moved.into_iter().map(|(job, due, ends)| {
        let cell = |end: &Option<Decimal>| {
            let Some(end) = *end else { return "none".into() };
            let by = ends[0].map_or(0, |first| end.floor_units(3) - first.floor_units(3));
            let way = if by < 0 { "sooner" } else { "later" };
            let by =
                (by != 0).then(|| format!(", {} {way}", calendar.span_text(Decimal::new(by, 3))));
            let late = if due.is_some_and(|due| end > due) { ", late" } else { "" };
            format!("{}{}{late}", calendar.day_text(end), by.unwrap_or_default())
        };
        let due = due.map(|it| calendar.day_text(it)).unwrap_or_default();
        [job.into(), due].into_iter().chain(ends.iter().map(cell)).collect()
    });
    let (title, header) = ("Completions that differ".into(), header(&[noun, "Due"]));
    let completions =
        Table { title, header, text_columns: 2, rows: rows.collect(), ..Table::default() };
    [values, completions].into_iter().filter(|it| !it.rows.is_empty()).collect()
}
