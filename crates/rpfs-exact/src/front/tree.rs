//! Depth-first branch and bound on two objectives. A node is closed once a known point is as good as
//! its two bounds.

use std::ops::Range;
use std::sync::Mutex;

use rpfs_core::{Batch, JobId, Stop, lock};

use super::points::{Costs, Scorer};

/// With longer orders there is no hope of a proof, unless the root's bounds give it.
const LONGEST_BRANCHED: usize = 64;
/// About so many children are bounded together.
const BATCH: usize = 256;

pub(super) struct Tree {
    length: usize,
    open: Mutex<Open>,
}

struct Open {
    /// The deepest last.
    nodes: Vec<Node>,
    /// The threads that are expanding some.
    busy: usize,
}

/// The orders that differ from one only at its `free` positions.
struct Node {
    order: Vec<JobId>,
    free: Range<usize>,
    bounds: Costs,
}

impl Tree {
    /// The free jobs of every node keep the sequence that they have in `order`.
    pub(super) fn new(scorer: &mut Scorer, order: Vec<JobId>) -> Self {
        let length = order.len();
        scorer.score(Batch::single(&order), 1, 0..length);
        let root = Node { order, free: 0..length, bounds: scorer.costs(0) };
        Self { length, open: Mutex::new(Open { nodes: vec![root], busy: 0 }) }
    }

    pub(super) fn length(&self) -> usize {
        self.length
    }

    /// Expands some nodes, and gives whether there were any. The proof ends the run.
    pub(super) fn advance(&self, scorer: &mut Scorer) -> Result<bool, Stop> {
        let mut open = lock(&self.open);
        while open.nodes.pop_if(|it| scorer.is_matched(it.bounds)).is_some() {}
        let free = match open.nodes.last() {
            None if open.busy == 0 => return Err(Stop::Proved),
            Some(deepest) if self.length <= LONGEST_BRANCHED => deepest.free.clone(),
            _ => return Ok(false),
        };
        let alike = std::iter::from_fn(|| open.nodes.pop_if(|it| it.free == free));
        let nodes: Vec<_> =
            alike.filter(|it| !scorer.is_matched(it.bounds)).take(BATCH / free.len()).collect();
        open.busy += 1;
        drop(open);
        // If the run ends here, the thread stays busy for good, and so nothing is proved.
        let children = self.expand(scorer, &nodes, free)?;
        let mut open = lock(&self.open);
        open.nodes.extend(children.into_iter().rev());
        open.busy -= 1;
        Ok(true)
    }

    fn expand(
        &self,
        scorer: &mut Scorer,
        nodes: &[Node],
        mut free: Range<usize>,
    ) -> Result<Vec<Node>, Stop> {
        let mut rows: Vec<_> = nodes.iter().flat_map(|it| &it.order).copied().collect();
        // Only the paper's shop has a bound that gains from the jobs behind the free ones.
        let is_at_the_back = scorer.is_paper_shop() && (self.length - free.len()) % 2 == 1;
        rows = self.branch(&rows, &mut free, is_at_the_back);
        // Scoring the orders of three jobs costs less than bounding them.
        while (1..=3).contains(&free.len()) {
            rows = self.branch(&rows, &mut free, false);
        }
        let count = rows.len() / self.length;
        scorer.pay(count)?;
        scorer.score(Batch::Orders { rows: &rows, jobs: self.length }, count, free.clone());
        let mut children = Vec::new();
        for (index, order) in rows.chunks(self.length).enumerate() {
            let bounds = scorer.costs(index);
            if free.is_empty() {
                scorer.offer(bounds, || order.to_vec());
            } else if !scorer.is_matched(bounds) {
                children.push(Node { order: order.to_vec(), free: free.clone(), bounds });
            }
        }
        Ok(children)
    }

    /// Each row with each of its free jobs at one end of `free`, which then shrinks.
    fn branch(&self, rows: &[JobId], free: &mut Range<usize>, is_at_the_back: bool) -> Vec<JobId> {
        let mut children = Vec::with_capacity(rows.len() * free.len());
        for row in rows.chunks(self.length) {
            // Where levels interleave, a job's mentions are alike.
            for at in free.clone().filter(|&at| !row[free.start..at].contains(&row[at])) {
                let first = children.len();
                children.extend_from_slice(row);
                match is_at_the_back {
                    true => children[first..][at..free.end].rotate_left(1),
                    false => children[first..][free.start..=at].rotate_right(1),
                }
            }
        }
        *free = if is_at_the_back { free.start..free.end - 1 } else { free.start + 1..free.end };
        children
    }
}
