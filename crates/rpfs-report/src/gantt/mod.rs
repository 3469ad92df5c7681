//! Gantt charts: a still one in SVG, and one to explore in HTML.

mod colours;
mod days;
mod hours;
mod html;
mod svg;

use std::ops::Range;

pub use html::gantt_html;
use rpfs_core::{Overrun, Time};
pub use svg::gantt_svg;

use crate::view::Operation;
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
        let mut operations: Vec<_> = view.on_all_lanes().collect();
        operations.sort_by_key(|it| (it.lane, it.start, it.end, it.share));
        Self { view, summary: Summary::new(view), operations }
    }

    /// By lane, in about `length` characters at most.
    fn lane_names(&self, length: usize) -> impl Iterator<Item = String> {
        (0..self.view.lanes.len()).map(move |lane| self.view.lane_name(lane, length))
    }

    /// Each limit that is missed, with its job and its step. A deadline has the job's last.
    fn overruns(&self) -> Vec<((usize, usize), &'a Overrun<'a>)> {
        let last = |job| self.view.source.route(job).last().map_or(0, |it| it.step);
        let steps = self.view.overrun_steps().into_iter();
        let steps = steps.map(|(job, step)| (job, step.unwrap_or_else(|| last(job))));
        steps.zip(&self.view.outcome.overruns).collect()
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
