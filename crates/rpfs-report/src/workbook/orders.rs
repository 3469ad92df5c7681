//! The sheets of orders: when each starts and completes, which are late, and which miss a limit.

use rpfs_core::{Overrun, printable};

use super::PlanWorkbook;
use super::list::{Kind, List, Style};
use crate::Summary;
use crate::summary::{overrun_heading, overrun_text};

impl<'a> PlanWorkbook<'a> {
    /// Each limit that is missed, the worst first.
    pub(super) fn overruns(&self) -> List<'a, (Overrun<'a>, (usize, Option<usize>))> {
        let all = self.outcome.overruns.iter().copied().zip(self.summary.view.overrun_steps());
        let mut list = self.list("Overruns", all.collect());
        list.line(Style::Late, overrun_heading(self.outcome));
        list.column((self.labels().0, Kind::Text), |(it, _)| it.job);
        list.column(("Step", Kind::Number), |&(_, (job, step))| step.map(|it| self.step(job, it)));
        list.column(("Limit", Kind::Text), |(it, _)| it.limit);
        list.column(self.in_hours("By"), |(it, _)| {
            self.hours(it.by.floor_units(self.summary.view.decimals))
        });
        list.column(("In words", Kind::Text), |(it, _)| overrun_text(self.outcome, it));
        list
    }

    pub(super) fn orders(&self) -> List<'a, usize> {
        let summary = &self.summary;
        let Summary { view, details, .. } = *summary;
        let (label, _) = self.labels();
        let mut list = self.list(&format!("{label}s"), summary.by_start());
        let worst = summary.late.first().and_then(|&job| {
            Some(format!("The worst is {}, by {}", summary.title(job), summary.late_by(job)?))
        });
        let findings =
            [overrun_heading(self.outcome), summary.lateness(), worst, summary.bottleneck_text()];
        list.line(
            Style::Strong,
            summary.changes_heading().into_iter().chain(summary.changed_orders(8)),
        );
        list.line(Style::Strong, findings.into_iter().flatten());
        let about = [
            Some(self.period()),
            summary.movement(),
            Some(self.outcome.headline()),
            summary.overtaking(),
        ];
        list.line(Style::Plain, about.into_iter().flatten());
        let warnings = match self.outcome.warnings {
            [] => None,
            [only] => Some(format!("Warning: {}", printable(only))),
            [first, ..] => Some(format!("Warnings, all on the sheet Result: {}", printable(first))),
        };
        list.line(Style::Late, warnings);

        list.column((label, Kind::Text), |&job| view.jobs[job].name);
        for column in details.columns() {
            let is_quantity = details.quantity.as_ref() == Some(column);
            let kind = if is_quantity { Kind::Number } else { Kind::Text };
            list.column((&column.label, kind), |&job| &column.values[job]);
        }
        if view.jobs.iter().any(|job| job.weight != 1.into()) {
            list.column(("Weight", Kind::Number), |&job| view.jobs[job].weight);
        }
        list.column(("Start", Kind::Date), |&job| self.moment(view.jobs[job].start));
        list.column(("Completion", Kind::Date), |&job| self.moment(view.jobs[job].completion));
        if view.has_due_dates() {
            let slack = |job: usize| view.jobs[job].slack();
            list.column(("Due", Kind::Date), |&job| view.jobs[job].due.map(|it| self.moment(it)));
            list.column(("Status", Kind::Text), |&job| {
                slack(job).map(|slack| if slack < 0 { "Late" } else { "On time" })
            });
            list.column(("Late by", Kind::Text), |&job| summary.late_by(job));
            list.column(self.in_hours("Slack"), |&job| slack(job).map(|it| self.hours(it.into())));
        }
        if view.has_earlier_plan {
            list.column(("Earlier plan", Kind::Date), |&job| {
                view.jobs[job].earlier.map(|it| self.moment_in_units(it))
            });
            list.column(("Moved", Kind::Text), |&job| summary.change(job));
        }
        let is_done = |job: usize| view.now.is_some_and(|now| view.jobs[job].completion <= now);
        list.mark(|&job| match summary.late_by(job) {
            Some(_) => Style::Late,
            None if is_done(job) => Style::Past,
            None => Style::Plain,
        });
        list
    }
}
