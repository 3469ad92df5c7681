//! The chart to explore. The page carries the schedule as data, and a script draws it on a canvas,
//! which stays quick at any size.

use std::collections::HashMap;

use maud::{Markup, PreEscaped, html};
use rpfs_core::{Objective, Operation, Outcome, printable};
use serde_json::{Value, json};

use super::hours::Closed;
use super::{Layout, tint};
use crate::page::page;

/// Makes the page.
pub fn gantt_html(outcome: &Outcome) -> String {
    let layout = Layout::new(outcome.schedule);
    let instance = layout.instance;
    let chain = outcome.schedule.chain(outcome.objective);
    let decides = match outcome.objective {
        Objective::Tmax => "Tmax",
        Objective::Makespan => "the makespan",
        Objective::TotalCompletion => "the last completion",
        Objective::LateJobs => "a job to be late",
        _ => "the costliest delay",
    };
    let body = html! {
        header {
            h1 { (printable(instance.name())) }
            p #headline { (outcome.headline()) }
            @for detail in outcome.details() { p.detail { (detail) } }
            p.note {
                (instance.jobs()) " jobs, " (instance.machines()) " machines, "
                (instance.levels()) " levels"
            }
        }
        @for warning in outcome.warnings { p.warning { "Warning: " (printable(warning)) } }
        nav {
            button #zoom-in type="button" { "Zoom in" }
            button #zoom-out type="button" { "Zoom out" }
            button #reset type="button" { "Whole schedule" }
            @if !chain.is_empty() {
                label { input #chain type="checkbox"; " Chain that causes " (decides) }
            }
            span #status role="status" {}
        }
        main.plan {
            div {
                div #view data-schedule=(data(&layout, &chain)) {
                    canvas #chart tabindex="0" role="img"
                        aria-label="Gantt chart; the table of jobs has its figures" {}
                }
                p.note {
                    "Point at a bar for details, and click it to follow its job. "
                    "Scroll or press + and − to zoom; drag or use the arrow keys to move. "
                    "Each level is lighter than the one before, in rounds of three. "
                    "Diamonds are due dates, red where the job is late."
                    @if !instance.shifts().is_empty() || !instance.down().is_empty() {
                        " Closed hours are grey and breakdowns are hatched; a thin line through "
                        "them is work that pauses."
                    }
                    @if instance.now().is_some() { " The dashed line is the moment of replanning." }
                }
                noscript { p.warning { "The chart needs JavaScript." } }
            }
            (jobs_table(&layout))
        }
        div #tip hidden {}
        script { (PreEscaped(include_str!("../../assets/gantt.js"))) }
    };
    page(
        &format!("{}: {}", printable(instance.name()), outcome.headline()),
        include_str!("../../assets/gantt.css"),
        body,
    )
}

fn jobs_table(layout: &Layout) -> Markup {
    let (instance, schedule) = (layout.instance, layout.schedule);
    let show = |time| instance.show(time);
    html! {
        div #jobs {
            table {
                thead { tr {
                    th.number { "#" } th { "Job" } th.number { "Completion" }
                    @if instance.has_due_dates() { th.number { "Due" } th.number { "Tardiness" } }
                } }
                tbody {
                    @for (position, &job) in layout.jobs.iter().enumerate() {
                        tr tabindex="0" {
                            td.number { (position + 1) }
                            td.name {
                                i style={ "background:" (layout.colour(job).hex()) } {}
                                bdi { (printable(instance.job_name(job))) }
                            }
                            td.number { (show(schedule.completion(job))) }
                            @if instance.has_due_dates() {
                                td.number { (instance.due(job).map(show).unwrap_or_default()) }
                                td.number.late[layout.is_late(job)] {
                                    (instance.in_units(schedule.tardiness(job)))
                                }
                            }
                        }
                    }
                }
            }
        }
    }
}

/// Operations are in ticks, and listed as the layout has them. Hours are in the input's unit.
fn data(layout: &Layout, chain: &[Operation]) -> Value {
    let (instance, calendar) = (layout.instance, layout.instance.calendar());
    let jobs = layout.jobs.iter().map(|&job| {
        let colours = [0, 1, 2].map(|level| layout.colour(job).tint(tint(level)));
        json!({
            "name": printable(instance.job_name(job)),
            "due": instance.due(job),
            "completion": layout.schedule.completion(job),
            "fills": colours.map(|it| it.hex()),
            "inks": colours.map(|it| it.ink()),
        })
    });
    let mut positions = vec![0; instance.jobs()];
    layout.jobs.iter().zip(0..).for_each(|(&job, position)| positions[job] = position);
    let column =
        |of: &dyn Fn(&Operation) -> i64| layout.operations.iter().map(of).collect::<Vec<_>>();
    let indexed = || layout.operations.iter().enumerate();
    let paused = indexed().filter(|(_, it)| layout.pauses(it)).map(|(index, it)| {
        let (from, to) = layout.main_stretch(it);
        json!([index, {"work": layout.work(it), "from": from, "to": to}])
    });
    let key = |it: &Operation| (it.job, it.level, it.machine);
    let mut indices: HashMap<_, _> = chain.iter().map(|it| (key(it), 0)).collect();
    for (index, it) in indexed() {
        indices.entry(key(it)).and_modify(|known| *known = index);
    }
    let firsts = (0..=layout.lane_count())
        .map(|lane| layout.operations.partition_point(|it| layout.lane(it) < lane));
    let shifts = instance.shifts().iter().map(Closed::new);
    let shifts =
        shifts.map(|it| json!({"period": it.period, "share": it.share(), "spans": it.spans}));
    let bands =
        layout.bands().into_iter().map(|it| json!([it.lanes.start, it.lanes.end, it.shifts]));
    let down = layout.breakdowns().map(|(lanes, span)| json!([lanes.start, lanes.end, span]));
    json!({
        "jobs": jobs.collect::<Vec<_>>(),
        "lanes": layout.lane_names(usize::MAX).collect::<Vec<_>>(),
        "labels": layout.lane_names(22).collect::<Vec<_>>(),
        "firsts": firsts.collect::<Vec<_>>(),
        "decimals": instance.decimals(),
        "extent": layout.extent(),
        "positions": column(&|it| positions[it.job]),
        "levels": column(&|it| it.level as i64),
        "starts": column(&|it| it.start),
        "lengths": column(&|it| it.end - it.start),
        "setups": instance.has_setups().then(|| column(&|it| it.setup)),
        "leads": instance.has_setups().then(|| column(&|it| it.start - layout.setup_start(it))),
        "paused": paused.collect::<Vec<_>>(),
        "shifts": shifts.collect::<Vec<_>>(),
        "bands": bands.collect::<Vec<_>>(),
        "down": down.collect::<Vec<_>>(),
        "now": instance.now(),
        "chain": chain.iter().map(|it| indices[&key(it)]).collect::<Vec<_>>(),
        "unit": calendar.unit.map(|unit| unit.to_string()),
        "unitSeconds": calendar.unit.map(|unit| unit.seconds()),
        "origin": calendar.start.map(|start| start.to_string()),
    })
}
