//! The top of the page: what is late, what has moved, and the load of each machine.

use maud::{Markup, html};
use rpfs_core::printable;

use super::Page;
use crate::Summary;
use crate::changes::ChangedStep;
use crate::summary::{overrun_heading, overrun_text};

/// The jobs that a plan without late ones shows as closest to their due dates.
const CLOSEST: usize = 4;
/// The most jobs in a line of those that are new, gone, late or saved.
const MOST_NAMED: usize = 30;

impl Page<'_> {
    pub(super) fn cards(&self) -> Markup {
        html! { div #summary .cards { (self.lateness()) (self.movement()) (self.loads()) } }
    }

    pub(super) fn overruns(&self) -> Markup {
        let Some(heading) = overrun_heading(self.outcome) else { return html! {} };
        let rows = self.layout.overruns().into_iter().map(|((job, step), it)| {
            let number =
                |_| format!("step {}", printable(&self.summary.view.source.number(job, step)));
            let step = it.step.map(number).unwrap_or_default();
            self.row(job, step, overrun_text(self.outcome, it))
        });
        html! { div.cards { section #overruns .bad { h2 { (heading) } (list(rows)) } } }
    }

    pub(super) fn changes(&self) -> Markup {
        let (summary, view) = (self.summary, self.summary.view);
        let Some(heading) = summary.changes_heading() else { return html! {} };
        let rows = summary.changed_steps().into_iter().map(|ChangedStep { it, text }| {
            html! {
                tr data-job=(self.rows[it.job]) {
                    td.name.quiet { bdi { (printable(view.stations[view.lanes[it.lane].station].name)) } }
                    td.name { bdi { (summary.step_title(&it)) } }
                    td { (text) }
                }
            }
        });
        html! {
            div.cards { section #changes {
                h2 { (heading) }
                @for line in summary.changed_orders(MOST_NAMED) { p { (line) } }
                (list(rows))
            } }
        }
    }

    fn lateness(&self) -> Markup {
        let Summary { view, late, .. } = self.summary;
        let Some(heading) = self.summary.lateness() else { return html! {} };
        let slack = |job: usize| view.jobs[job].slack().unwrap_or(0);
        let is_open = |job: usize| view.now.is_none_or(|now| view.jobs[job].completion > now);
        let mut jobs = late.clone();
        if jobs.is_empty() {
            jobs.extend(
                self.jobs.iter().filter(|&&job| view.jobs[job].due.is_some() && is_open(job)),
            );
            jobs.sort_by_key(|&job| slack(job));
            jobs.truncate(CLOSEST);
        }
        let rows = jobs.into_iter().map(|job| {
            let calendar = view.calendar();
            let by = calendar.span_text(view.in_units(slack(job)));
            let unit = if calendar.unit.is_some() { "" } else { " time units" };
            let verdict = if slack(job) < 0 { "late" } else { "to spare" };
            self.row(
                job,
                format!("due {}", self.moment(view.jobs[job].completion + slack(job))),
                format!("{by}{unit} {verdict}"),
            )
        });
        let class = if late.is_empty() { "good" } else { "bad" };
        html! { section #lateness class=(class) { h2 { (heading) } (list(rows)) } }
    }

    fn movement(&self) -> Markup {
        let Some(heading) = self.summary.movement() else { return html! {} };
        let rows = self.summary.moved.iter().map(|it| {
            self.row(it.job, String::new(), self.summary.change(it.job).unwrap_or_default())
        });
        html! { section #moved { h2 { (heading) } (list(rows)) } }
    }

    fn loads(&self) -> Markup {
        let Summary { view, loads, span, ahead, .. } = self.summary;
        let Some(bottleneck) = self.summary.bottleneck() else { return html! {} };
        let name = |machine: usize| html! { bdi { (printable(view.stations[machine].name)) } };
        let rows = self.summary.by_load().into_iter().map(|machine| {
            let width = format!("width:{:.1}%", loads[machine].share() * 100.0);
            html! {
                tr data-station=(machine) {
                    td.name { (name(machine)) }
                    td.wide { div.meter { div style=(width) {} } }
                    td.number { (loads[machine].percent()) }
                }
            }
        });
        html! {
            section #loads {
                h2 title=[self.summary.bottleneck_text()] {
                    "Bottleneck: " (name(bottleneck))
                    small { @if ahead == span { "busy share of open time" } @else { "load from now on" } }
                }
                (list(rows))
            }
        }
    }

    fn row(&self, job: usize, aside: String, verdict: String) -> Markup {
        let title = self.summary.title(job);
        html! {
            tr data-job=(self.rows[job]) {
                td.name.wide { bdi { (title) } }
                td.number.quiet { (aside) }
                td.number.late[self.layout.is_late(job)] { (verdict) }
            }
        }
    }
}

fn list(rows: impl Iterator<Item = Markup>) -> Markup {
    html! { div.list { table { @for row in rows { (row) } } } }
}
