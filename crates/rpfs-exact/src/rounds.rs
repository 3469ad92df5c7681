//! The turns that the tree and iterated greedy take.

use rpfs_core::Run;

/// Evaluations x operations in the longest turn of one thread: about a tenth of a second.
const LONGEST_TURN: u64 = 1 << 30;
/// Below this much work in a turn, starting a thread costs more than it gains.
const WORTH_A_THREAD: u64 = 1 << 22;

/// Beyond the paper's shop a node is bounded without vectors, and takes about this much longer.
const SHOP_NODE: u64 = 200;

/// One turn. Its length is in evaluations and not in time, so one thread always takes one path.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Round {
    /// The nodes that the tree bounds in a whole turn.
    pub(crate) nodes: u64,
    /// The evaluations that iterated greedy makes in about the same time.
    pub(crate) insertions: u64,
    pub(crate) threads: usize,
}

/// Turns that double in length, so that an easy instance is proved before much is spent on it.
pub(crate) fn rounds(run: &Run) -> impl Iterator<Item = Round> {
    let (jobs, threads) = (run.length() as u64, run.threads());
    // A node has an overhead beside its operations.
    let (slowness, cheapness) = if !run.is_paper_shop() {
        (SHOP_NODE, SHOP_NODE * 2)
    } else if run.search().can_screen() {
        (1, 2 + jobs.min(64) / 2)
    } else {
        (1, 3)
    };
    let work = run.instance().operations() as u64 * slowness + 200;
    let longest = (LONGEST_TURN / work).max(1) * threads as u64;
    let first = (10 * jobs * jobs).min(longest);
    std::iter::successors(Some(first), move |length| Some((length * 2).min(longest))).map(
        move |evaluations| Round {
            nodes: evaluations,
            insertions: evaluations * cheapness,
            threads: (evaluations * work / WORTH_A_THREAD).clamp(1, threads as u64) as usize,
        },
    )
}
