//! The page: a summary, a chart to explore, and the table of jobs. It carries the schedule as data,
//! and a script draws that on a canvas, which stays quick at any size.

mod cards;
mod causes;
mod data;

use maud::{Markup, PreEscaped, html};
use rpfs_core::{DetailValue, Objective, Outcome, Time, printable};

use super::Layout;
use super::colours::{By, Scheme};
use crate::page::page;
use crate::{Summary, View};

/// The files run as one function, in this order. `.ci/eslint` takes the list from here.
const SCRIPT: &str = concat!(
    "\"use strict\";\n(() => {\n",
    include_str!("../../../assets/gantt/plan.js"),
    include_str!("../../../assets/gantt/time.js"),
    include_str!("../../../assets/gantt/axis.js"),
    include_str!("../../../assets/gantt/state.js"),
    include_str!("../../../assets/gantt/pen.js"),
    include_str!("../../../assets/gantt/bars.js"),
    include_str!("../../../assets/gantt/pauses.js"),
    include_str!("../../../assets/gantt/marks.js"),
    include_str!("../../../assets/gantt/draw.js"),
    include_str!("../../../assets/gantt/layout.js"),
    include_str!("../../../assets/gantt/describe.js"),
    include_str!("../../../assets/gantt/steps.js"),
    include_str!("../../../assets/gantt/zoom.js"),
    include_str!("../../../assets/gantt/find.js"),
    include_str!("../../../assets/gantt/pointer.js"),
    include_str!("../../../assets/gantt/keys.js"),
    include_str!("../../../assets/gantt/print.js"),
    include_str!("../../../assets/gantt/controls.js"),
    "})();"
);
const STYLE: &str = concat!(
    include_str!("../../../assets/gantt/theme.css"),
    include_str!("../../../assets/gantt/style.css"),
    include_str!("../../../assets/gantt/media.css"),
);

/// Makes the page.
pub fn gantt_html(view: &View) -> String {
    let (layout, outcome) = (Layout::new(view), &view.outcome);
    let jobs = layout.summary.by_start();
    let mut rows = vec![0; jobs.len()];
    jobs.iter().zip(0..).for_each(|(&job, row)| rows[job] = row);
    let content = Page {
        outcome,
        summary: &layout.summary,
        layout: &layout,
        jobs,
        rows,
        chain: view.source.chain(),
        schemes: layout.schemes(),
        closed: layout.closures(),
    };
    let title = format!("{}: {}", printable(layout.view.outcome.name), outcome.headline());
    page(&title, STYLE, content.body())
}

struct Page<'a> {
    outcome: &'a Outcome<'a>,
    summary: &'a Summary<'a>,
    layout: &'a Layout<'a>,
    /// By row of the table, which is how the script knows a job.
    jobs: Vec<usize>,
    /// By job.
    rows: Vec<usize>,
    /// Each operation's job and step.
    chain: Vec<(usize, usize)>,
    schemes: Vec<Scheme>,
    closed: Vec<(Time, Time)>,
}

impl Page<'_> {
    fn body(&self) -> Markup {
        let (outcome, Summary { view, span, .. }) = (self.outcome, self.summary);
        html! {
            (self.overruns())
            (self.changes())
            header {
                h1 { (printable(view.outcome.name)) }
                p {
                    (self.summary.count(view.jobs.len()))
                    @if view.calendar().has_dates() {
                        ", " (view.show(span.start)) " to " (view.show(span.end))
                    } @else {
                        ", " (view.size)
                    }
                }
                @for detail in outcome.details() { p.detail { (detail) } }
                @if let Some(advice) = self.summary.overtaking() { p #overtaking { (advice) } }
                p #headline { (outcome.headline()) }
            }
            @for warning in outcome.warnings { p.warning { "Warning: " (printable(warning)) } }
            (self.cards())
            (self.controls())
            div #status role="status" {}
            main {
                div #view data-schedule=(self.data()) {
                    canvas #chart tabindex="0" role="img"
                        aria-label="Gantt chart. Up and down pick a row, whose steps are then listed" {}
                    div #overflow {}
                }
                div #pages {}
                (self.legend())
                section #steps tabindex="-1" aria-labelledby="steps-title" hidden {
                    div.head {
                        h2 #steps-title {}
                        button #close type="button" { "Close" }
                    }
                    div #steps-body tabindex="0" role="group" aria-labelledby="steps-title" {}
                }
                p #help .note {
                    "Click or tap a bar, or a name beside the chart, to list its steps; up and down "
                    "do so from the keyboard. Zoom with + and −, with Ctrl and the wheel, or with "
                    "two fingers; drag or use left and right to move. Click a colour to see it "
                    "alone. Esc shows everything again."
                }
                noscript { p.warning { "The chart needs JavaScript." } }
                (self.causes())
                (self.table())
            }
            div #tip hidden {}
            script { (PreEscaped(SCRIPT)) }
        }
    }

    /// None of them keeps its value over a reload, as the script starts afresh.
    fn controls(&self) -> Markup {
        let (job, machine) = self.outcome.nouns();
        let decides = match self.outcome.objective {
            Objective::Tmax => "Tmax",
            Objective::Makespan => "the makespan",
            Objective::TotalCompletion => "the last completion",
            Objective::LateJobs => "a job to be late",
            _ => "the costliest delay",
        };
        let days = self.days().unwrap_or(0.0);
        html! {
            nav {
                input #find type="search" placeholder={ "Find " (job) "s" } autocomplete="off"
                    aria-label={ "Find " (job) "s" };
                select #station autocomplete="off" aria-label={ "List the steps of a " (machine) } {
                    option { "Pick a " (machine) }
                    @for it in &self.summary.view.stations { option { (printable(it.name)) } }
                }
                @if !self.summary.late.is_empty() {
                    label { input #late type="checkbox" autocomplete="off"; " Late only" }
                }
                span #rows .group role="radiogroup" aria-label="Rows" {
                    label {
                        input #by-machine type="radio" name="rows" autocomplete="off" checked;
                        "By " (machine)
                    }
                    label { input #by-job type="radio" name="rows" autocomplete="off"; "By " (job) }
                }
                label {
                    "Colour by "
                    select #colour autocomplete="off" {
                        @for scheme in &self.schemes {
                            option { (match scheme.by {
                                By::Product => "product",
                                By::Lateness => "lateness",
                                By::Job => job,
                                By::Machine => machine,
                            }) }
                        }
                    }
                }
                @if self.days().is_some() && !self.closed.is_empty() {
                    label { input #fold type="checkbox" autocomplete="off" checked; " Hide closed hours" }
                }
                @if !self.chain.is_empty() {
                    label title={ "The chain of operations that causes " (decides) } {
                        input #chain type="checkbox" autocomplete="off"; " Critical chain"
                    }
                }
                span #zoom .group {
                    button #zoom-out type="button" aria-label="Zoom out" { "−" }
                    button #zoom-in type="button" aria-label="Zoom in" { "+" }
                    @if days > 1.0 { button #day type="button" { "Day" } }
                    @if days > 7.0 { button #week type="button" { "Week" } }
                    button #reset type="button" { "Whole plan" }
                }
            }
        }
    }

    /// The length of the plan, if all of it has dates.
    fn days(&self) -> Option<f64> {
        let Summary { view, span, .. } = self.summary;
        let [from, to] = [span.start, span.end].map(|it| view.calendar().date(view.in_units(it)));
        Some(to?.duration_since(from?).as_secs_f64() / 86_400.0)
    }

    /// The script adds the colours.
    fn legend(&self) -> Markup {
        let view = self.summary.view;
        let marks = [
            (!self.summary.late.is_empty(), "over", "Late"),
            (!self.outcome.overruns.is_empty(), "overrun", "Limit overrun"),
            (view.has_due_dates(), "due", "Due date"),
            (!self.summary.moved.is_empty(), "was", "Completion in the earlier plan"),
            (view.has_setups, "setup", "Setup"),
            (!view.shifts.is_empty(), "closed", "Closed"),
            (self.layout.breakdowns().next().is_some(), "down", "Down"),
        ];
        html! {
            div #legend .keys {
                div #keys {}
                @for (_, class, label) in marks.into_iter().filter(|it| it.0) {
                    span { i class=(class) {} (label) }
                }
            }
        }
    }

    fn moment(&self, time: Time) -> String {
        let view = self.summary.view;
        view.calendar().day_text(view.in_units(time))
    }

    fn table(&self) -> Markup {
        let Summary { view, details, .. } = self.summary;
        let is_number =
            |it: &DetailValue| matches!(it, DetailValue::Number(_) | DetailValue::Empty);
        let columns: Vec<_> =
            details.columns().map(|it| (it, it.values.iter().all(is_number))).collect();
        let noun = self.outcome.nouns().0;
        let chance = self.outcome.simulation.filter(|_| view.has_due_dates());
        html! {
            div #jobs {
                table {
                    thead { tr {
                        th { (noun[..1].to_uppercase()) (&noun[1..]) }
                        @for &(column, is_number) in &columns {
                            th.number[is_number] { bdi { (printable(&column.label)) } }
                        }
                        th.number { "Start" } th.number { "Completion" }
                        @if view.has_due_dates() { th.number { "Due" } th.number { "Late by" } }
                        @if chance.is_some() { th.number { "Chance of being late" } }
                        @if view.has_earlier_plan { th { "Moved" } }
                    } }
                    tbody {
                        @for (row, &job) in self.jobs.iter().enumerate() {
                            tr.overdue[self.layout.is_late(job)] data-job=(row) {
                                td.name { bdi { (printable(view.jobs[job].name)) } }
                                @for &(column, is_number) in &columns {
                                    td class=(if is_number { "number" } else { "name" }) data-label=(printable(&column.label)) {
                                        bdi { (printable(&column.values[job].to_string())) }
                                    }
                                }
                                td.number data-label="Start" { (self.moment(view.jobs[job].start)) }
                                td.number data-label="Completion" { (self.moment(view.jobs[job].completion)) }
                                @if view.has_due_dates() {
                                    td.number data-label="Due" { @if let Some(due) = view.jobs[job].due { (self.moment(due)) } }
                                    td.number.late data-label="Late by" { (self.summary.late_by(job).unwrap_or_default()) }
                                }
                                @if let Some(chance) = chance {
                                    td.number data-label="Chance of being late" { (chance.late_percent(job)) }
                                }
                                @if view.has_earlier_plan {
                                    td.name data-label="Moved" { (self.summary.change(job).unwrap_or_default()) }
                                }
                            }
                        }
                    }
                }
            }
        }
    }
}
