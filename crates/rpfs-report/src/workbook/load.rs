//! The sheet of each station's load: over the whole plan, and day by day.

use std::ops::Range;

use jiff::SignedDuration;
use rpfs_core::{Decimal, Time};

use super::list::{Kind, List, Style};
use super::{MOST_LISTED, PlanWorkbook};
use crate::load::Load;
use crate::{Summary, view};

/// The most days that get a column each. A longer plan has its weeks, if they are no more.
const MOST_PERIODS: usize = 16;

impl<'a> PlanWorkbook<'a> {
    pub(super) fn load(&self) -> List<'a, usize> {
        let summary = &self.summary;
        let Summary { view, loads, ahead, .. } = summary;
        let is_inside = |&it: &usize| view.stations[it].kind != view::Kind::Outside;
        let mut list = self.list("Load", (0..view.stations.len()).filter(is_inside).collect());
        list.line(Style::Strong, summary.bottleneck_text());
        let (from, to) = (view.show(ahead.start), view.show(ahead.end));
        let meaning = format!("Load is work and setups over the open time from {from} to {to}");
        let is_listed = view.operation_count <= MOST_LISTED;
        let unlisted = format!("Past {MOST_LISTED} operations, only the sheet Operations has them");
        list.line(Style::Plain, [meaning].into_iter().chain((!is_listed).then_some(unlisted)));

        let share = |load: Load| {
            (load.open > 0).then(|| Decimal::new((load.share() * 1e4).round() as i128, 4))
        };
        list.column((self.labels().1, Kind::Text), |&it| view.stations[it].name);
        if (0..view.stations.len()).any(|it| view.stations[it].lanes.len() > 1) {
            let copies = |&it: &usize| Decimal::from(view.stations[it].lanes.len() as u64);
            list.column(("Machines", Kind::Number), copies);
        }
        list.column(self.in_hours("Work"), |&it| self.hours(loads[it].work));
        if view.has_setups {
            list.column(self.in_hours("Setup"), |&it| self.hours(loads[it].setup));
        }
        list.column(self.in_hours("Open"), |&it| self.hours(loads[it].open));
        list.column(("Load", Kind::Bar), |&it| share(loads[it]));
        let periods = self.periods(1, "%a %-d %b").or_else(|| self.periods(7, "Week %-V"));
        for (label, span) in periods.into_iter().flatten() {
            let loads = Load::within(view, span);
            if loads.iter().any(|it| it.open > 0) {
                list.column((label, Kind::Shade), |&it| share(loads[it]));
            }
        }
        let bottleneck = summary.bottleneck();
        list.mark(|&it| if Some(it) == bottleneck { Style::Strong } else { Style::Plain });
        list
    }

    /// The time ahead in periods of so many days, each with its label. Weeks begin on Monday.
    fn periods(&self, days: i64, label: &str) -> Option<Vec<(String, Range<Time>)>> {
        let Summary { view, ahead, .. } = &self.summary;
        let calendar = view.calendar();
        let first = calendar.date(view.in_units(ahead.start))?.start_of_day();
        let back = i64::from(first.weekday().to_monday_zero_offset()) % days;
        let (mut periods, mut from) = (Vec::new(), ahead.start);
        let hours = |index: usize| SignedDuration::from_hours(24 * (index as i64 * days - back));
        let date = |index| first.checked_add(hours(index)).ok();
        while from < ahead.end {
            let end = calendar.time(date(periods.len() + 1)?)?.floor_units(view.decimals);
            let to = Time::try_from(end).ok()?.clamp(from, ahead.end);
            periods.push((date(periods.len())?.strftime(label).to_string(), from..to));
            from = to;
            if periods.len() > MOST_PERIODS {
                return None;
            }
        }
        Some(periods).filter(|it| it.len() > 1)
    }
}
