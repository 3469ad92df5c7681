//! What the relaxation needs to know of a shop or a plant.

use super::tariff::Interval;
use crate::Time;

/// After this many stretches of work, a resource counts as always open.
const MOST_STRETCHES: usize = 512;

/// Jobs that share resources. Every schedule of the real shop must keep to all of this.
#[derive(Clone, Debug)]
pub struct RelaxedShop {
    /// What the modes refer to.
    pub resources: Vec<Resource>,
    /// By job: its steps that have not begun. It completes when the last one's wait is over.
    pub routes: Vec<Vec<RelaxedStep>>,
    /// By job: it completes no sooner, and that is not before its last head.
    pub completions: Vec<Time>,
}

impl RelaxedShop {
    /// With more modes in all steps together, a shop is not worth relaxing.
    pub const MOST_MODES: usize = 400_000;
}

/// Machines or operators that can stand in for each other.
#[derive(Clone, Debug)]
pub struct Resource {
    /// The last has no end.
    pub(super) open: Vec<Interval>,
    pub(super) free: Vec<Time>,
}

impl Resource {
    /// Each member is `free` from its own time on. All work in the `open` stretches, which rise.
    pub fn new(open: impl Iterator<Item = (Time, Time)>, free: Vec<Time>) -> Self {
        let mut open: Vec<_> = open.take(MOST_STRETCHES).collect();
        open.last_mut().into_iter().for_each(|last| last.1 = Time::MAX);
        let first = free.iter().copied().min().unwrap_or(0);
        open.retain(|it| it.1 > first);
        open.iter_mut().for_each(|it| it.0 = it.0.max(first));
        Self { open, free }
    }
}

/// What a step holds while it runs. It works whenever all of that is open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mode {
    /// A member of each of these.
    pub resources: [Option<usize>; 2],
    /// The part of a member that it takes, as a numerator and a denominator.
    pub share: (i64, i64),
}

/// A step that has not begun.
#[derive(Clone, Debug)]
pub struct RelaxedStep {
    /// It starts no sooner.
    pub head: Time,
    /// Each way to do it, with its working time. There is at least one.
    pub modes: Vec<(Mode, Time)>,
    /// The clock time after it in which the job cannot go on.
    pub wait: Time,
}
