//! The sheet of what a new plan changes in the earlier one.

use super::PlanWorkbook;
use super::list::{Kind, List, Style};
use crate::changes::ChangedStep;

impl<'a> PlanWorkbook<'a> {
    /// `None` without an earlier plan.
    pub(super) fn changes(&self) -> Option<List<'a, ChangedStep>> {
        let (summary, view) = (&self.summary, self.summary.view);
        let mut list = self.list("Changes", summary.changed_steps());
        list.line(Style::Strong, [summary.changes_heading()?]);
        for line in summary.changed_orders(usize::MAX) {
            list.line(Style::Plain, [line]);
        }
        let station = |step: &ChangedStep| view.lanes[step.it.lane].station;
        list.column(("Station", Kind::Text), |it| view.stations[station(it)].name);
        list.column(("Machine", Kind::Text), |step| view.lane_name(step.it.lane, usize::MAX));
        list.column(("Start", Kind::ShortDate), |step| self.moment(step.it.start));
        list.column(("Order", Kind::Text), |step| view.jobs[step.it.job].name);
        list.column(("Step", Kind::Number), |step| self.step(step.it.job, step.it.step));
        list.column(("Change", Kind::Text), |step| step.text.clone());
        list.divide_by(station);
        Some(list)
    }
}
