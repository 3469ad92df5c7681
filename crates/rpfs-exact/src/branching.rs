//! Expanding nodes: bound the children at both ends, and keep those of the tighter end.

use rpfs_core::{Batch, Cost, End, JobId, Measure, NOT_FIRST, NOT_LAST, Run, Search, Stop, job_of};

use crate::group::{Child, Estimate, Group, Nodes};
use crate::side::{Bounder, Side, room};

/// The orders of up to three free jobs. Scoring them costs less than bounding both ends.
const ARRANGEMENTS: [&[&[usize]]; 4] = [
    &[],
    &[&[0]],
    &[&[0, 1], &[1, 0]],
    &[&[0, 1, 2], &[0, 2, 1], &[1, 0, 2], &[1, 2, 0], &[2, 0, 1], &[2, 1, 0]],
];

/// How much less room the back must leave to be chosen.
///
/// Near the root the two ends look much alike, and keeping to the front then saves about 8 % of the
/// tree. For a sum it does not.
fn handicap(run: &Run, free: usize) -> f32 {
    let share = free as f32 / run.length() as f32;
    if run.criterion().measure == Measure::Largest {
        1.0 + 0.5 * share * share * share
    } else {
        1.0
    }
}

/// One thread's buffers.
#[derive(Debug, Default)]
pub(crate) struct Branching {
    leaves: Vec<JobId>,
    bounder: Bounder,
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
        let Self { bounder, front, back, .. } = self;
        front.bound(search, nodes, End::Front, cutoff, bounder, |_| true)?;
        // One child is as few as the other end could offer, short of none.
        let has_two_ends = search.run().is_paper_shop();
        let undecided = |node: usize| has_two_ends && front.prospects[node].children.len() > 1;
        back.bound(search, nodes, End::Back, cutoff, bounder, undecided)?;

        let handicap = handicap(search.run(), nodes.free.len());
        let mut kept = [&*front, &*back].map(|side| Vec::with_capacity(side.origins.len()));
        for (node, parent) in nodes.estimates.iter().enumerate() {
            let ahead = &front.prospects[node];
            let behind = if undecided(node) { &back.prospects[node] } else { ahead };
            let (side, kept, own, other) = match behind.room * handicap < ahead.room {
                true => (&*back, &mut kept[1], behind, ahead),
                false => (&*front, &mut kept[0], ahead, behind),
            };
            // Each order below a child is also below some child of the other end.
            let least = other.least_bound.max(parent.bound);
            kept.extend(own.children.clone().map(|child| {
                let bound = side.bounds[child];
                let share = parent.share * (room(bound, cutoff) / own.room);
                Child {
                    estimate: Estimate { bound: bound.max(least), share },
                    origin: side.origins[child],
                }
            }));
        }
        let ends = [End::Front, End::Back].into_iter().zip(kept);
        Ok(ends
            .filter(|it| !it.1.is_empty())
            .map(|(end, kept)| Group::new(nodes, end, kept))
            .collect())
    }

    fn score_leaves(
        &mut self,
        search: &mut Search,
        nodes: &Nodes,
        arrangements: &[&[usize]],
    ) -> Result<(), Stop> {
        let jobs = search.run().length();
        self.leaves.clear();
        for row in nodes.rows.chunks_exact(jobs) {
            let free = &row[nodes.free.clone()];
            for arrangement in arrangements {
                let (first, last) = (free[arrangement[0]], free[arrangement[free.len() - 1]]);
                if first & NOT_FIRST == 0 && last & NOT_LAST == 0 {
                    let start = self.leaves.len() + nodes.free.start;
                    self.leaves.extend_from_slice(row);
                    for (job, &index) in self.leaves[start..].iter_mut().zip(*arrangement) {
                        *job = job_of(free[index]);
                    }
                }
            }
        }
        search.score(Batch::Orders { rows: &self.leaves, jobs }).map(drop)
    }
}
