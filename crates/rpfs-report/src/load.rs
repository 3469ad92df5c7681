//! How much of its working time each station is busy.

use std::ops::Range;

use rpfs_core::Time;

use crate::View;

/// One station in a span of time, all its machines together. Times are working time, in ticks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Load {
    /// The time spent on operations.
    pub(crate) work: i128,
    /// The time spent on setups, each of which is taken to come just before its operation.
    pub(crate) setup: i128,
    /// The time that is neither closed nor down.
    pub(crate) open: i128,
}

impl Load {
    /// By station.
    pub(crate) fn within(view: &View, span: Range<Time>) -> Vec<Self> {
        let mut loads = vec![Self::default(); view.stations.len()];
        for (lane, it) in view.lanes.iter().enumerate() {
            let open = view.working_time(lane, span.end) - view.working_time(lane, span.start);
            loads[it.station].open += i128::from(open);
        }
        for it in view.on_all_lanes().filter(|it| it.end > span.start && it.share.0 == 0) {
            let load = &mut loads[view.lanes[it.lane].station];
            if it.setup == 0 && span.start <= it.start && it.end <= span.end {
                load.work += i128::from(it.work);
                continue;
            }
            let [first, last, start, end] = [span.start, span.end, it.start, it.end]
                .map(|time| view.working_time(it.lane, time));
            let part = |from: Time, to: Time| i128::from((to.min(last) - from.max(first)).max(0));
            load.work += part(start, end).min(it.work.into());
            load.setup += part(start - it.setup, start);
        }
        loads
    }

    /// The part of the open time that is busy, or 0 if none is open.
    pub(crate) fn share(&self) -> f64 {
        if self.open == 0 { 0.0 } else { (self.work + self.setup) as f64 / self.open as f64 }
    }

    /// That part, as in `87 %`.
    pub(crate) fn percent(&self) -> String {
        format!("{:.0} %", (self.share() * 100.0).round())
    }
}

#[cfg(test)]
mod tests {
    use rpfs_core::{Instance, Job, Objective, Order, Outcome, Schedule, Shifts};

    use super::*;

    #[test]
    fn closed_hours_do_not_count_and_setups_do() {
        // Work from 0 to 7, a setup from 7 to 10 and 24 to 26, and work from then until 56.
        let builder = Instance::builder("night").job(Job::new([[7]])).job(Job::new([[16]]));
        let builder = builder.setups([[[0, 5], [0, 0]]]).shifts(Shifts::new(24, [(0, 10)]));
        let instance = builder.build().unwrap();
        let schedule = Schedule::new(&instance, &Order::new(&instance, 0..2).unwrap());
        let outcome = Outcome::new(schedule.completions(), Objective::Makespan);
        let view = View::of_shop(schedule.timetable(), outcome);
        let load = |span| Load::within(&view, span)[0];
        assert_eq!(load(0..72), Load { work: 23, setup: 5, open: 30 });
        assert_eq!(load(5..25), Load { work: 2, setup: 4, open: 6 });
        assert_eq!((load(0..72).percent(), load(10..24).percent()), ("93 %".into(), "0 %".into()));
    }
}
