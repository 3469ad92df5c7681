//! Gantt charts: a still one in SVG, and one to explore in HTML.

mod colours;
mod days;
mod hours;
mod html;
mod svg;

use std::ops::Range;

pub use html::gantt_html;
use rpfs_core::{Instance, Operation, Outcome, Time, Timetable};
pub use svg::gantt_svg;

use crate::Summary;
use crate::scale::short;

/// The most operations in a chart. Beyond this no program would open the file.
pub const MOST_DRAWN: usize = 1_000_000;

/// A schedule as a chart has it: a lane for each copy of each machine.
struct Layout<'a> {
    timetable: &'a Timetable<'a>,
    instance: &'a Instance,
    summary: Summary<'a>,
    /// Each job once, as the order first names them.
    jobs: Vec<usize>,
    /// By machine: its first lane. The number of lanes comes last.
    first_lane: Vec<usize>,
    /// By lane, and on each in the order of time.
    operations: Vec<Operation>,
}

impl<'a> Layout<'a> {
    fn new(timetable: &'a Timetable<'a>, outcome: &Outcome<'a>) -> Self {
        let instance = timetable.instance();
        let mut first_lane = vec![0];
        (0..instance.machines())
            .for_each(|it| first_lane.push(first_lane[it] + instance.copies(it)));
        let mut operations: Vec<_> = timetable.operations().collect();
        operations.sort_by_key(|it| (it.machine, it.copy, it.start, it.end));
        let summary = Summary::new(timetable, outcome);
        Self { timetable, instance, summary, jobs: timetable.jobs(), first_lane, operations }
    }

    fn lane_count(&self) -> usize {
        self.first_lane[self.instance.machines()]
    }

    fn lane(&self, it: &Operation) -> usize {
        self.first_lane[it.machine] + it.copy
    }

    fn lanes_of(&self, machine: usize) -> Range<usize> {
        self.first_lane[machine]..self.first_lane[machine + 1]
    }

    /// By lane: its machine's name in at most `length` characters, and its copy if there are others.
    fn lane_names(&self, length: usize) -> impl Iterator<Item = String> {
        (0..self.instance.machines()).flat_map(move |machine| {
            let name = short(self.instance.machine_name(machine), length);
            let copies = self.instance.copies(machine);
            (1..=copies)
                .map(move |it| if copies > 1 { format!("{name} #{it}") } else { name.clone() })
        })
    }

    fn in_units(&self, time: Time) -> f64 {
        self.instance.in_units(time).to_f64()
    }

    /// From the first start, or the moment of replanning before it, to the last end. Never empty.
    fn plan(&self) -> Range<Time> {
        let Range { start, end } = self.summary.span;
        let start = self.instance.now().map_or(start, |now| now.min(start));
        start..end.max(start + 1)
    }

    /// The last time that any chart shows: the plan's end, or a due date not far beyond it.
    fn extent(&self) -> f64 {
        let end = self.plan().end;
        let dues = self.jobs.iter().filter_map(|&job| self.instance.due(job));
        self.in_units(dues.filter(|&due| due - end <= end / 4).fold(end, Time::max))
    }

    fn is_late(&self, job: usize) -> bool {
        self.instance.due(job).is_some() && self.timetable.tardiness(job) > 0
    }
}
