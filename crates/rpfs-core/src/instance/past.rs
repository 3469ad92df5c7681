//! What a replanned instance has already done.

use crate::instance::data::OperationId;
use crate::{Decimal, Instance, JobId, Time};

/// When and where an operation runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Placed {
    pub(crate) start: Time,
    pub(crate) end: Time,
    pub(crate) copy: u16,
}

/// The latest operation on a copy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LastOperation {
    pub(crate) job: JobId,
    pub(crate) end: Time,
}

/// What has begun before the moment of replanning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Past {
    pub(crate) now: Time,
    /// In the order of time, and then those that are frozen, which start from now on.
    pub(crate) begun: Vec<(OperationId, Placed)>,
    /// By job: the level and machine of its first operation that has not begun, or the level after
    /// its last.
    pub(crate) first_open: Vec<(usize, usize)>,
    /// By copy, counted through all machines.
    pub(crate) latest: Vec<Option<LastOperation>>,
    /// By job: the end of its latest operation, or 0.
    pub(crate) done: Vec<Time>,
    /// By job: its completion in the earlier plan, in the input's unit.
    pub(crate) completions: Vec<Option<Decimal>>,
    /// Whether that plan has any, if only of jobs that are gone.
    pub(crate) has_completions: bool,
}

impl Past {
    /// With every time multiplied by `factor`.
    pub(super) fn scaled(mut self, factor: Time) -> Self {
        let begun = self.begun.iter_mut().flat_map(|(_, it)| [&mut it.start, &mut it.end]);
        let latest = self.latest.iter_mut().flatten().map(|it| &mut it.end);
        begun
            .chain(latest)
            .chain(&mut self.done)
            .chain([&mut self.now])
            .for_each(|it| *it *= factor);
        self
    }
}

impl Instance {
    /// How many operations are [frozen](Self::replanned_with_freeze).
    pub(crate) fn frozen(&self) -> usize {
        let frozen = |past: &Past| past.begun.iter().filter(|it| it.1.start >= past.now).count();
        self.past.as_ref().map_or(0, frozen)
    }

    /// A job's completion in the plan that was [replanned](Self::replanned), in the input's unit.
    #[doc(hidden)]
    pub fn earlier_completion(&self, job: usize) -> Option<Decimal> {
        self.past.as_ref()?.completions[job]
    }

    /// Whether there is an earlier plan that says when its jobs completed.
    #[doc(hidden)]
    pub fn has_earlier_completions(&self) -> bool {
        self.past.as_ref().is_some_and(|past| past.has_completions)
    }
}
