//! Gantt charts: a still one in SVG, and one to explore in HTML.

mod chain;
mod html;
mod svg;

pub use html::gantt_html;
use rpfs_core::{Instance, Schedule, Time};
pub use svg::gantt_svg;

use crate::palette::Colour;

/// The most operations in a chart. Beyond this no program would open the file.
pub const MOST_DRAWN: usize = 1_000_000;

/// An operation, by its place in the order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Operation {
    position: usize,
    level: usize,
    machine: usize,
}

/// A schedule with its order at hand.
struct Plan<'a> {
    schedule: &'a Schedule<'a>,
    instance: &'a Instance,
    order: Vec<usize>,
}

impl<'a> Plan<'a> {
    fn new(schedule: &'a Schedule<'a>) -> Self {
        Self { schedule, instance: schedule.instance(), order: schedule.order().jobs().collect() }
    }

    /// By machine, and on each in the order of time.
    fn operations(&self) -> impl Iterator<Item = Operation> + use<> {
        let (jobs, levels) = (self.instance.jobs(), self.instance.levels());
        (0..self.instance.size().operations()).map(move |index| Operation {
            position: index % jobs,
            level: index / jobs % levels,
            machine: index / jobs / levels,
        })
    }

    fn start(&self, it: Operation) -> Time {
        self.schedule.start(self.order[it.position], it.level, it.machine)
    }

    fn end(&self, it: Operation) -> Time {
        self.schedule.end(self.order[it.position], it.level, it.machine)
    }

    /// The operation before it on its machine, and the setup between the two.
    fn on_machine_before(&self, it: Operation) -> Option<(Operation, Time)> {
        let before = match it.position {
            0 => {
                Operation { position: self.order.len() - 1, level: it.level.checked_sub(1)?, ..it }
            }
            position => Operation { position: position - 1, ..it },
        };
        Some((
            before,
            self.instance.setup(it.machine, self.order[before.position], self.order[it.position]),
        ))
    }

    fn setup(&self, it: Operation) -> Time {
        self.on_machine_before(it).map_or(0, |(_, setup)| setup)
    }

    fn in_units(&self, time: Time) -> f64 {
        self.instance.in_units(time).to_f64()
    }

    /// The times that a chart shows: the schedule, and the due dates not far beyond its end.
    fn extent(&self) -> f64 {
        let end = self.schedule.completion(self.order[self.order.len() - 1]);
        let dues = self.order.iter().filter_map(|&job| self.instance.due(job));
        self.in_units(dues.filter(|&due| due - end <= end / 4).fold(end.max(1), Time::max))
    }

    fn colour(&self, position: usize) -> Colour {
        Colour::of(self.order[position], self.order.len())
    }

    fn is_late(&self, job: usize) -> bool {
        self.instance.due(job).is_some() && self.schedule.tardiness(job) > 0
    }
}

/// The share of white in a level's bars. Levels that follow each other always differ.
fn tint(level: usize) -> f64 {
    [0.0, 0.36, 0.66][level % 3]
}
