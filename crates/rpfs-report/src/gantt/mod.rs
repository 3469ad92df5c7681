//! Gantt charts: a still one in SVG, and one to explore in HTML.

mod colours;
mod days;
mod hours;
mod html;
mod svg;

use std::ops::Range;

pub use html::gantt_html;
use rpfs_core::Time;
pub use svg::gantt_svg;

use crate::scale::short;
use crate::view::{Lane, Operation};
use crate::{Summary, View};

/// The most operations in a chart. Beyond this no program would open the file.
pub const MOST_DRAWN: usize = 1_000_000;

/// A schedule as a chart has it.
struct Layout<'a> {
    view: &'a View<'a>,
    summary: Summary<'a>,
    /// By lane, and on each in the order of time.
    operations: Vec<Operation>,
}

impl<'a> Layout<'a> {
    fn new(view: &'a View<'a>) -> Self {
        let mut operations: Vec<_> = view.operations().collect();
        operations.sort_by_key(|it| (it.lane, it.start, it.end));
        Self { view, summary: Summary::new(view), operations }
    }

    /// By lane: its station's name in at most `length` characters, and its number if there are others.
    fn lane_names(&self, length: usize) -> impl Iterator<Item = String> {
        self.view.lanes.iter().map(move |&Lane { station, copy, .. }| {
            let station = &self.view.stations[station];
            let name = short(station.name, length);
            if station.lanes.len() > 1 { format!("{name} #{}", copy + 1) } else { name }
        })
    }

    fn in_units(&self, time: Time) -> f64 {
        self.view.in_units(time).to_f64()
    }

    /// From the first start, or the moment of replanning before it, to the last end. Never empty.
    fn plan(&self) -> Range<Time> {
        let Range { start, end } = self.summary.span;
        let start = self.view.now.map_or(start, |now| now.min(start));
        start..end.max(start + 1)
    }

    /// The last time that any chart shows: the plan's end, or a due date not far beyond it.
    fn extent(&self) -> f64 {
        let end = self.plan().end;
        let dues = self.view.jobs.iter().filter_map(|job| job.due);
        self.in_units(dues.filter(|&due| due - end <= end / 4).fold(end, Time::max))
    }

    fn is_late(&self, job: usize) -> bool {
        self.view.jobs[job].is_late()
    }
}
