//! Expanding nodes: bound the children at both ends, and keep those of the tighter end.

use rpfs_core::{Batch, Cost, JobId, NOT_FIRST, NOT_LAST, Search, Stop, job_of};

use crate::group::{Child, End, Estimate, Group, Nodes};

/// Children written out at once. At the limit on jobs this is 5 MB.
const CHUNK: usize = 256;

/// The orders of up to three free jobs. Scoring them costs less than bounding both ends.
const ARRANGEMENTS: [&[&[usize]]; 4] = [
    &[],
    &[&[0]],
    &[&[0, 1], &[1, 0]],
    &[&[0, 1, 2], &[0, 2, 1], &[1, 0, 2], &[1, 2, 0], &[2, 0, 1], &[2, 1, 0]],
];

/// A node's children at one end that may hold an order better than the cut-off.
#[derive(Clone, Copy, Debug)]
struct Prospect {
    count: usize,
    least_bound: Cost,
    /// The sum of their [`room`].
    room: f32,
}

/// A guess at the size of a subtree, up to a factor.
fn room(bound: Cost, cutoff: Cost) -> f32 {
    let under = (cutoff - bound).min(1 << 36) as i64 as f32;
    under * under * under
}

/// The children at one end, of all nodes.
#[derive(Debug, Default)]
struct Side {
    children: Vec<Child>,
    /// By node; `None` if this end was not looked at.
    prospects: Vec<Option<Prospect>>,
}

/// One thread's buffers.
#[derive(Debug, Default)]
pub(crate) struct Branching {
    rows: Vec<JobId>,
    front: Side,
    back: Side,
}

impl Branching {
    /// The groups that replace `nodes`. An order that costs `ceiling` or more is not looked for.
    pub(crate) fn expand(
        &mut self,
        search: &mut Search,
        nodes: &mut Nodes,
        ceiling: Cost,
    ) -> Result<Vec<Group>, Stop> {
        if let Some(arrangements) = ARRANGEMENTS.get(nodes.free.len()) {
            self.score_leaves(search, nodes, arrangements)?;
            return Ok(Vec::new());
        }
        let cutoff = search.best().min(ceiling);
        let Self { rows, front, back } = self;
        front.bound(search, nodes, End::Front, cutoff, rows, |_| true)?;
        // One child is as few as the other end could offer, short of none.
        let has_two_ends = search.run().is_the_papers();
        let undecided =
            |node: usize| has_two_ends && front.prospects[node].is_some_and(|it| it.count > 1);
        back.bound(search, nodes, End::Back, cutoff, rows, undecided)?;

        let mut groups = Vec::new();
        for (end, side) in [(End::Front, &*front), (End::Back, &*back)] {
            let kept = side.children.iter().filter_map(|child| {
                let node = usize::from(child.parent);
                let (ahead, behind) = (front.prospects[node]?, back.prospects[node]);
                let (chosen, own, other) = match behind {
                    Some(behind) if behind.room < ahead.room => (End::Back, behind, ahead),
                    _ => (End::Front, ahead, behind.unwrap_or(ahead)),
                };
                let (parent, bound) = (nodes.estimates[node], child.estimate.bound);
                let estimate = Estimate {
                    // Each order below the child is also below some child of the other end.
                    bound: bound.max(parent.bound).max(other.least_bound),
                    share: parent.share * (room(bound, cutoff) / own.room),
                };
                (chosen == end).then_some(Child { estimate, ..*child })
            });
            let kept: Vec<_> = kept.collect();
            if !kept.is_empty() {
                groups.push(Group::new(nodes, end, kept));
            }
        }
        Ok(groups)
    }

    fn score_leaves(
        &mut self,
        search: &mut Search,
        nodes: &Nodes,
        arrangements: &[&[usize]],
    ) -> Result<(), Stop> {
        let jobs = search.run().length();
        self.rows.clear();
        for row in nodes.rows.chunks_exact(jobs) {
            let free = &row[nodes.free.clone()];
            for arrangement in arrangements {
                let (first, last) = (free[arrangement[0]], free[arrangement[free.len() - 1]]);
                if first & NOT_FIRST == 0 && last & NOT_LAST == 0 {
                    let start = self.rows.len() + nodes.free.start;
                    self.rows.extend_from_slice(row);
                    for (job, &index) in self.rows[start..].iter_mut().zip(*arrangement) {
                        *job = job_of(free[index]);
                    }
                }
            }
        }
        search.score(Batch::Orders { rows: &self.rows, jobs }).map(drop)
    }
}

impl Side {
    /// Bounds the children at `end` of the `wanted` nodes, and marks the jobs that cannot be there.
    fn bound(
        &mut self,
        search: &mut Search,
        nodes: &mut Nodes,
        end: End,
        cutoff: Cost,
        rows: &mut Vec<JobId>,
        wanted: impl Fn(usize) -> bool,
    ) -> Result<(), Stop> {
        let jobs = search.run().length();
        self.list_candidates(nodes, jobs, end, wanted);
        for children in self.children.chunks_mut(CHUNK) {
            rows.clear();
            for child in &*children {
                let start = rows.len();
                rows.extend_from_slice(&nodes.rows[usize::from(child.parent) * jobs..][..jobs]);
                end.fix(&mut rows[start..], &nodes.free, child.from);
            }
            for (child, &bound) in
                children.iter_mut().zip(search.bound(rows, end.shrink(&nodes.free))?)
            {
                child.estimate.bound = bound;
            }
        }
        self.children.retain(|child| {
            let (node, bound) = (usize::from(child.parent), child.estimate.bound);
            if bound >= cutoff {
                nodes.rows[node * jobs + usize::from(child.from)] |= end.mark();
            } else if let Some(prospect) = &mut self.prospects[node] {
                prospect.count += 1;
                prospect.least_bound = prospect.least_bound.min(bound);
                prospect.room += room(bound, cutoff);
            }
            bound < cutoff
        });
        Ok(())
    }

    /// Lists the jobs that may be at `end` and leave a job for the other end.
    fn list_candidates(
        &mut self,
        nodes: &Nodes,
        jobs: usize,
        end: End,
        wanted: impl Fn(usize) -> bool,
    ) {
        self.children.clear();
        self.prospects.clear();
        for (node, row) in nodes.rows.chunks_exact(jobs).enumerate() {
            let none_yet = Prospect { count: 0, least_bound: Cost::MAX, room: 0.0 };
            self.prospects.push(wanted(node).then_some(none_yet));
            if !wanted(node) {
                continue;
            }
            let may_be = |job: JobId, end: End| job & end.mark() == 0;
            let free = &row[nodes.free.clone()];
            let for_other_end = free.iter().filter(|&&job| may_be(job, end.other())).count();
            let mut before = None;
            for (&job, from) in free.iter().zip(nodes.free.start as u16..) {
                // The mentions of a job stand together, and any of them would give the same child.
                let is_new = before.replace(job) != Some(job);
                if is_new
                    && may_be(job, end)
                    && for_other_end > usize::from(may_be(job, end.other()))
                {
                    let estimate = nodes.estimates[node];
                    self.children.push(Child { estimate, parent: node as u16, from });
                }
            }
        }
    }
}
