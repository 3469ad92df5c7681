//! The ways to describe many orders at once.

use super::{Origin, Parents};
use crate::JobId;

/// Marks a free job that may not come first among the free jobs.
pub const NOT_FIRST: JobId = 1 << 15;
/// Marks a free job that may not come last among the free jobs.
pub const NOT_LAST: JobId = 1 << 14;

/// A job without its marks.
#[inline]
pub fn job_of(marked: JobId) -> JobId {
    marked & !(NOT_FIRST | NOT_LAST)
}

/// An exchange of the jobs at two positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Swap(pub u16, pub u16);

impl Swap {
    /// Makes the exchange.
    #[inline]
    pub fn apply(self, order: &mut [JobId]) {
        order.swap(self.0.into(), self.1.into());
    }
}

/// A job taken out of an order and put back elsewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    /// The job's position before.
    pub from: u16,
    /// The job's position after.
    pub to: u16,
}

impl Move {
    /// Makes the move.
    #[inline]
    pub fn apply(self, order: &mut [JobId]) {
        let (from, to) = (usize::from(self.from), usize::from(self.to));
        let job = order[from];
        if from < to {
            order.copy_within(from + 1..=to, from);
        } else {
            order.copy_within(to..from, to + 1);
        }
        order[to] = job;
    }
}

/// Orders of equal length, to be scored together.
#[derive(Clone, Copy, Debug)]
pub enum Batch<'a> {
    /// Orders written out one after another.
    Orders {
        /// The orders.
        rows: &'a [JobId],
        /// The length of each.
        jobs: usize,
    },
    /// One order after each of several swaps.
    Swaps(&'a [JobId], &'a [Swap]),
    /// One order after each of several moves.
    Moves(&'a [JobId], &'a [Move]),
    /// Marked orders, which can only be bounded.
    Children(&'a Parents<'a>, &'a [Origin]),
}

impl<'a> Batch<'a> {
    /// A batch of one order.
    pub fn single(order: &'a [JobId]) -> Self {
        Self::Orders { rows: order, jobs: order.len() }
    }

    /// The length of each order.
    #[inline]
    pub(crate) fn jobs(self) -> usize {
        match self {
            Self::Orders { jobs, .. } => jobs,
            Self::Swaps(order, _) | Self::Moves(order, _) => order.len(),
            Self::Children(parents, _) => parents.jobs,
        }
    }

    /// The number of orders.
    #[inline]
    pub(crate) fn len(self) -> usize {
        match self {
            Self::Orders { rows, jobs } => rows.len() / jobs,
            Self::Swaps(_, swaps) => swaps.len(),
            Self::Moves(_, moves) => moves.len(),
            Self::Children(_, origins) => origins.len(),
        }
    }

    #[inline]
    pub(crate) fn part(self, first: usize, count: usize) -> Self {
        match self {
            Self::Orders { rows, jobs } => {
                Self::Orders { rows: &rows[first * jobs..][..count * jobs], jobs }
            }
            Self::Swaps(order, swaps) => Self::Swaps(order, &swaps[first..][..count]),
            Self::Moves(order, moves) => Self::Moves(order, &moves[first..][..count]),
            Self::Children(parents, origins) => Self::Children(parents, &origins[first..][..count]),
        }
    }

    /// Spells out one order of the batch.
    #[inline]
    pub(crate) fn write(self, index: usize, out: &mut Vec<JobId>) {
        out.clear();
        match self {
            Self::Orders { rows, jobs } => out.extend_from_slice(&rows[index * jobs..][..jobs]),
            Self::Swaps(order, swaps) => {
                out.extend_from_slice(order);
                swaps[index].apply(out);
            }
            Self::Moves(order, moves) => {
                out.extend_from_slice(order);
                moves[index].apply(out);
            }
            Self::Children(parents, origins) => parents.append(origins[index], out),
        }
    }
}
