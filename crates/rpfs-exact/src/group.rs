//! Open nodes of the search tree, kept so that many can be bounded in one vector.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use rpfs_core::{Cost, End, JobId, Origin, Parents};

/// What is known of a node before it is expanded.
#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed(4))]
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
    pub(crate) origin: Origin,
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
        let children =
            vec![Child { estimate: Estimate { bound, share: 1.0 }, origin: Origin::default() }];
        Self { parents: order.into(), jobs, free: 0..jobs, end: None, children }
    }

    pub(crate) fn new(parents: &Nodes, end: End, children: Vec<Child>) -> Self {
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
        if rest > 0 {
            self.children.select_nth_unstable_by_key(rest, |it| Reverse(it.estimate.bound));
        }
        let (rows, jobs) = (&*self.parents, self.jobs);
        let parents = self.end.map(|end| Parents { rows, jobs, free: self.free.clone(), end });
        for child in self.children.drain(rest..).filter(|it| { it.estimate.bound } < cutoff) {
            match &parents {
                Some(parents) => parents.append(child.origin, &mut nodes.rows),
                None => nodes.rows.extend_from_slice(rows),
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
