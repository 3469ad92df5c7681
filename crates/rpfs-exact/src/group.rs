//! Open nodes of the search tree, kept so that many can be bounded in one vector.

use std::ops::Range;
use std::sync::Arc;

use rpfs_core::{Cost, JobId, Move, NOT_FIRST, NOT_LAST, job_of};

/// An end of the free positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    Front,
    Back,
}

impl End {
    /// The mark of a job that cannot be at this end in any order better than the cut-off.
    pub(crate) fn mark(self) -> JobId {
        match self {
            Self::Front => NOT_FIRST,
            Self::Back => NOT_LAST,
        }
    }

    pub(crate) fn other(self) -> Self {
        match self {
            Self::Front => Self::Back,
            Self::Back => Self::Front,
        }
    }

    /// The positions left free once a job is fixed at this end.
    pub(crate) fn shrink(self, free: &Range<usize>) -> Range<usize> {
        match self {
            Self::Front => free.start + 1..free.end,
            Self::Back => free.start..free.end - 1,
        }
    }

    /// Fixes the job at `from` at this end. The other free jobs keep their order.
    #[inline]
    pub(crate) fn fix(self, row: &mut [JobId], free: &Range<usize>, from: u16) {
        let to = if self == Self::Front { free.start } else { free.end - 1 };
        Move { from, to: to as u16 }.apply(row);
        row[to] = job_of(row[to]);
        // This end is now another position, of which nothing is known yet.
        row[self.shrink(free)].iter_mut().for_each(|job| *job &= !self.mark());
    }
}

/// What is known of a node before it is expanded.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Estimate {
    /// No order below the node costs less, unless it is no better than the cut-off.
    pub(crate) bound: Cost,
    /// A guess at the node's part of the whole tree.
    pub(crate) share: f32,
}

/// A node, as the step from its parent.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Child {
    pub(crate) estimate: Estimate,
    pub(crate) parent: u16,
    /// The position, in the parent, of the job that is fixed.
    pub(crate) from: u16,
}

/// Nodes with the same free positions.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    /// Marked orders, one after another.
    parents: Arc<[JobId]>,
    jobs: usize,
    /// The parents' free positions.
    free: Range<usize>,
    /// Where the children fix a job. The root is its own parent and fixes none.
    end: Option<End>,
    /// The least bound last.
    children: Vec<Child>,
}

/// Nodes with the same free positions, written out for expansion.
#[derive(Debug, Default)]
pub(crate) struct Nodes {
    pub(crate) rows: Vec<JobId>,
    pub(crate) free: Range<usize>,
    pub(crate) estimates: Vec<Estimate>,
}

impl Group {
    pub(crate) fn root(order: Vec<JobId>, bound: Cost) -> Self {
        let jobs = order.len();
        let children = vec![Child { estimate: Estimate { bound, share: 1.0 }, parent: 0, from: 0 }];
        Self { parents: order.into(), jobs, free: 0..jobs, end: None, children }
    }

    pub(crate) fn new(parents: &Nodes, end: End, mut children: Vec<Child>) -> Self {
        children.sort_by_key(|child| std::cmp::Reverse(child.estimate.bound));
        Self {
            parents: parents.rows.as_slice().into(),
            jobs: parents.rows.len() / parents.estimates.len(),
            free: parents.free.clone(),
            end: Some(end),
            children,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.children.len()
    }

    pub(crate) fn estimates(&self) -> impl Iterator<Item = Estimate> {
        self.children.iter().map(|child| child.estimate)
    }

    /// Moves the most promising nodes into `nodes`: as many as have about `width` children.
    /// Nodes that cannot beat `cutoff` are dropped on the way.
    pub(crate) fn take(&mut self, width: usize, cutoff: Cost, nodes: &mut Nodes) {
        nodes.free = self.end.map_or(self.free.clone(), |end| end.shrink(&self.free));
        nodes.rows.clear();
        nodes.estimates.clear();
        let rest = self.len().saturating_sub(width.div_ceil(nodes.free.len()));
        for child in self.children.drain(rest..).rev().filter(|it| it.estimate.bound < cutoff) {
            let start = nodes.rows.len();
            let parent = usize::from(child.parent) * self.jobs;
            nodes.rows.extend_from_slice(&self.parents[parent..][..self.jobs]);
            if let Some(end) = self.end {
                end.fix(&mut nodes.rows[start..], &self.free, child.from);
            }
            nodes.estimates.push(child.estimate);
        }
    }

    /// Gives away every second node, and the only one if there is no other.
    pub(crate) fn split(&mut self) -> Self {
        let given = self.children.iter().copied().step_by(2).collect();
        self.children = self.children.iter().copied().skip(1).step_by(2).collect();
        Self {
            parents: Arc::clone(&self.parents),
            free: self.free.clone(),
            children: given,
            ..*self
        }
    }
}
