//! The chart to explore. The page carries the schedule as data, and a script draws it on a canvas,
//! which stays quick at any size.

use maud::{Markup, PreEscaped, html};
use rpfs_core::Objective;
use rpfs_core::{Outcome, printable};
use serde_json::{Value, json};

use super::chain::critical_chain;
use super::{Operation, Plan, tint};
use crate::page::page;

/// Makes the page.
pub fn gantt_html(outcome: &Outcome) -> String {
    let plan = Plan::new(outcome.schedule);
    let instance = plan.instance;
    let chain = critical_chain(&plan, outcome.objective);
    let decides = match outcome.objective {
        Objective::Tmax => "Tmax",
        Objective::Makespan => "the makespan",
        _ => "the costliest delay",
    };
    let body = html! {
        header {
            h1 { (printable(instance.name())) }
            p #headline { (outcome.headline()) }
            p.note {
                (instance.jobs()) " jobs, " (instance.machines()) " machines, "
                (instance.levels()) " levels"
            }
        }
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
                div #view data-schedule=(data(outcome, &plan, &chain)) {
                    canvas #chart tabindex="0" role="img"
                        aria-label="Gantt chart; the table of jobs has its figures" {}
                }
                p.note {
                    "Point at a bar for details, and click it to follow its job. "
                    "Scroll or press + and − to zoom; drag or use the arrow keys to move. "
                    "Each level is lighter than the one before, in rounds of three. "
                    "Diamonds are due dates, red where the job is late."
                }
                noscript { p.warning { "The chart needs JavaScript." } }
            }
            (jobs_table(outcome, &plan))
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

fn jobs_table(outcome: &Outcome, plan: &Plan) -> Markup {
    let (instance, schedule) = (plan.instance, plan.schedule);
    let show = |time| outcome.schedule.instance().calendar().show(instance.in_units(time));
    html! {
        div #jobs {
            table {
                thead { tr {
                    th.number { "#" } th { "Job" } th.number { "Completion" }
                    @if instance.has_due_dates() { th.number { "Due" } th.number { "Tardiness" } }
                } }
                tbody {
                    @for (position, &job) in plan.order.iter().enumerate() {
                        tr tabindex="0" {
                            td.number { (position + 1) }
                            td.name {
                                i style={ "background:" (plan.colour(position).hex()) } {}
                                bdi { (printable(instance.job_name(job))) }
                            }
                            td.number { (show(schedule.completion(job))) }
                            @if instance.has_due_dates() {
                                td.number { (instance.due(job).map(show).unwrap_or_default()) }
                                td.number.late[plan.is_late(job)] {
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

/// Times are in ticks. Operations are listed by machine, then level, then position.
fn data(outcome: &Outcome, plan: &Plan, chain: &[Operation]) -> Value {
    let instance = plan.instance;
    let jobs = plan.order.iter().enumerate().map(|(position, &job)| {
        let colours = [0, 1, 2].map(|level| plan.colour(position).tint(tint(level)));
        json!({
            "name": printable(instance.job_name(job)),
            "due": instance.due(job),
            "fills": colours.map(|it| it.hex()),
            "inks": colours.map(|it| it.ink()),
        })
    });
    let column = |of: &dyn Fn(Operation) -> i64| plan.operations().map(of).collect::<Vec<_>>();
    let machines = (0..instance.machines()).map(|it| printable(instance.machine_name(it)));
    let place = |it: &Operation| {
        (it.machine * instance.levels() + it.level) * instance.jobs() + it.position
    };
    let calendar = outcome.schedule.instance().calendar();
    json!({
        "jobs": jobs.collect::<Vec<_>>(),
        "machines": machines.collect::<Vec<_>>(),
        "levels": instance.levels(),
        "decimals": instance.decimals(),
        "extent": plan.extent(),
        "starts": column(&|it| plan.start(it)),
        "lengths": column(&|it| plan.end(it) - plan.start(it)),
        "setups": instance.has_setups().then(|| column(&|it| plan.setup(it))),
        "chain": chain.iter().map(place).collect::<Vec<_>>(),
        "unit": calendar.unit.map(|unit| unit.to_string()),
        "unitSeconds": calendar.unit.map(|unit| unit.seconds()),
        "origin": calendar.start.map(|start| start.to_string()),
    })
}
