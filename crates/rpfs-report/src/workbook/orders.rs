//! The sheet of orders: when each starts and completes, and which are late.

use rpfs_core::printable;

use super::PlanWorkbook;
use super::list::{Kind, List, Style};
use crate::Summary;

impl<'a> PlanWorkbook<'a> {
    pub(super) fn orders(&self) -> List<'a, usize> {
        let summary = &self.summary;
        let Summary { view, details, .. } = *summary;
        let (label, _) = self.labels();
        let mut list = self.list(&format!("{label}s"), summary.by_start());
        let worst = summary.late.first().and_then(|&job| {
            Some(format!("The worst is {}, by {}", summary.title(job), summary.late_by(job)?))
        });
        let findings = [summary.lateness(), worst, summary.bottleneck_text()];
        list.line(Style::Strong, findings.into_iter().flatten());
        let about = [Some(self.period()), summary.movement(), Some(self.outcome.headline())];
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
