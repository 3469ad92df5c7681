//! Partial orders, each of which fixes one more job than its parent.

use std::ops::Range;

use super::{Move, NOT_FIRST, NOT_LAST, job_of};
use crate::JobId;

/// An end of the free positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// The first free position.
    Front,
    /// The last.
    Back,
}

impl End {
    /// The mark of a job that cannot be at this end.
    #[inline]
    pub fn mark(self) -> JobId {
        match self {
            Self::Front => NOT_FIRST,
            Self::Back => NOT_LAST,
        }
    }

    /// The opposite end.
    #[inline]
    pub fn other(self) -> Self {
        match self {
            Self::Front => Self::Back,
            Self::Back => Self::Front,
        }
    }

    /// The free position that is this many from this end.
    #[inline]
    pub fn position(self, free: &Range<usize>, distance: usize) -> usize {
        match self {
            Self::Front => free.start + distance,
            Self::Back => free.end - 1 - distance,
        }
    }

    /// The positions left free once a job is fixed at this end.
    #[inline]
    pub fn shrink(self, free: &Range<usize>) -> Range<usize> {
        match self {
            Self::Front => free.start + 1..free.end,
            Self::Back => free.start..free.end - 1,
        }
    }

    /// Fixes the job that is `distance` from this end. The other free jobs keep their order.
    #[inline]
    pub fn fix(self, row: &mut [JobId], free: &Range<usize>, distance: u16) {
        let (from, to) = (self.position(free, distance.into()), self.position(free, 0));
        Move { from: from as u16, to: to as u16 }.apply(row);
        row[to] = job_of(row[to]);
        // This end is now another position, of which nothing is known yet.
        row[self.shrink(free)].iter_mut().for_each(|job| *job &= !self.mark());
    }
}

/// Marked orders with the same free positions, and the end at which their children fix a job.
#[derive(Clone, Debug)]
pub struct Parents<'a> {
    /// The orders, one after another.
    pub rows: &'a [JobId],
    /// The length of each.
    pub jobs: usize,
    /// At least one position.
    pub free: Range<usize>,
    /// Where a job is fixed.
    pub end: End,
}

/// A child, as the step from its parent.
#[derive(Clone, Copy, Debug, Default)]
pub struct Origin {
    /// The parent's row.
    pub parent: u16,
    /// How far the job that is fixed stands from the end, in the parent.
    pub distance: u16,
}

impl Parents<'_> {
    /// Spells out a child at the end of `out`.
    #[inline]
    pub fn append(&self, origin: Origin, out: &mut Vec<JobId>) {
        let start = out.len();
        out.extend_from_slice(&self.rows[usize::from(origin.parent) * self.jobs..][..self.jobs]);
        self.end.fix(&mut out[start..], &self.free, origin.distance);
    }
}
