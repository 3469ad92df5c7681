//! The sheet that says why each late order is late.

use super::PlanWorkbook;
use super::list::{Kind, List, Style};
use crate::view::causes::{Account, Cause, KINDS};

impl<'a> PlanWorkbook<'a> {
    /// `None` if no order is late.
    pub(super) fn causes(&self) -> Option<List<'a, (usize, Account)>> {
        let (summary, view) = (&self.summary, self.summary.view);
        let accounts = summary.accounts(usize::MAX);
        let is_used = |&(kind, _): &(usize, &str)| {
            accounts.iter().any(|it| it.1.sum(|it| it.kind() == kind) > 0)
        };
        let kinds: Vec<_> = KINDS.into_iter().enumerate().filter(is_used).collect();
        let mut list = (!accounts.is_empty()).then(|| self.list("Why is it late?", accounts))?;
        list.line(Style::Plain, ["The parts add up to the time from release to completion".into()]);
        list.column((self.labels().0, Kind::Text), |&(job, _)| view.jobs[job].name);
        list.column(("Late by", Kind::Text), |&(job, _)| summary.late_by(job));
        list.column(self.in_hours("In all"), |(_, it)| self.hours(it.total().into()));
        for (kind, label) in kinds {
            list.column(self.in_hours(label), |(_, it)| {
                self.hours(it.sum(|it| it.kind() == kind).into())
            });
        }
        list.column(("Waits", Kind::Text), |(_, account)| {
            let is_a_wait =
                |it| matches!(it, Cause::Station(_) | Cause::Operator(_) | Cause::Job(_));
            let waits = account.parts.iter().filter(|it| is_a_wait(it.0)).map(|&(cause, time)| {
                let length = view.calendar().span_text(view.in_units(time));
                format!("{length} {}", account.name(view, cause).trim_start_matches("waiting "))
            });
            waits.reduce(|text, next| format!("{text}, {next}"))
        });
        Some(list)
    }
}
