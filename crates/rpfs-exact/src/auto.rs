//! The default method: prove where a proof is within reach, and search where it is not.

use std::time::Duration;

use rpfs_core::{Cost, Parameters, Run, SolveError, Solver, Stop};
use rpfs_meta::IteratedGreedy;

use crate::rounds::{Round, rounds};
use crate::tree::Tree;

/// The tree's guess at its size runs high early on, so a proof is tried up to this factor.
const OPTIMISM: f64 = 4.0;
/// While no proof is in reach, the tree and the ladder each get a turn over this.
const MINOR_PART: u64 = 24;

/// The method `auto`.
#[derive(Clone, Debug)]
pub struct Auto {
    greedy: IteratedGreedy,
}

impl Auto {
    /// Reads the parameters, which are those of iterated greedy.
    pub fn configure(parameters: &mut Parameters) -> Result<Self, SolveError> {
        Ok(Self { greedy: IteratedGreedy::configure(parameters)? })
    }

    fn alternate(&self, run: &Run) -> Result<(), Stop> {
        let mut chains = self.greedy.chains(run)?;
        let mut proof = Proof { tree: Tree::new(run, Cost::MAX), time: Duration::ZERO };
        let mut ladder = Ladder::default();
        for Round { nodes, insertions, threads } in rounds(run) {
            // A node's children are bounded all at once, and in a large shop they outlast a turn.
            if !run.is_the_papers() && run.instance().jobs() as u64 > nodes / MINOR_PART {
                chains.advance(run, insertions, threads)?;
            } else if proof.is_within_reach(run) {
                chains.advance(run, insertions / 4, threads)?;
                proof.advance(run, nodes, threads)?;
            } else {
                chains.advance(run, insertions, threads)?;
                proof.advance(run, nodes.div_ceil(MINOR_PART), threads)?;
                ladder.climb(run, nodes.div_ceil(MINOR_PART), threads)?;
            }
        }
        Ok(())
    }
}

impl Solver for Auto {
    fn solve(&self, run: &Run) -> Result<Stop, SolveError> {
        Ok(self.alternate(run).err().unwrap_or(Stop::Finished))
    }
}

/// The whole tree, with the time spent on it.
struct Proof {
    tree: Tree,
    time: Duration,
}

impl Proof {
    fn advance(&mut self, run: &Run, evaluations: u64, threads: usize) -> Result<(), Stop> {
        let before = run.elapsed();
        self.tree.advance(run, evaluations, threads)?;
        self.time += run.elapsed() - before;
        Ok(())
    }

    fn is_within_reach(&self, run: &Run) -> bool {
        let budget = run.budget();
        let affordable = match (budget.evaluations, budget.stall, budget.time) {
            (Some(limit), ..) => limit.saturating_sub(run.evaluations()) as f64,
            (None, Some(stall), _) => stall as f64,
            (None, None, Some(limit)) => {
                let left = limit.saturating_sub(run.elapsed());
                self.tree.spent() as f64 * left.div_duration_f64(self.time)
            }
            (None, None, None) => f64::INFINITY,
        };
        // Beyond the paper's shop a proof is the exception, so the tree must first show promise.
        if self.tree.spent() == 0 {
            return run.is_the_papers();
        }
        self.tree.remaining() <= OPTIMISM * affordable
    }
}

/// Raises the bound step by step, each time proving that nothing lies below a ceiling.
///
/// The whole tree's bound stays near the root's until its search is almost over; this does not.
#[derive(Default)]
struct Ladder {
    tree: Option<Tree>,
    /// The last ceiling's height above the bound before it.
    step: Cost,
    /// The evaluations that the last ceiling took.
    effort: u64,
}

impl Ladder {
    fn climb(&mut self, run: &Run, evaluations: u64, threads: usize) -> Result<(), Stop> {
        let until = run.evaluations() + evaluations;
        while let left @ 1.. = until.saturating_sub(run.evaluations()) {
            let tree = self.tree.get_or_insert_with(|| {
                let gap = run.best() - run.bound();
                self.step = self.step.min(gap / 2).max(gap / 64).max(1);
                Tree::new(run, run.bound() + self.step)
            });
            tree.advance(run, left, threads)?;
            if tree.is_done() {
                // Aim for each step to take two to four times the one before.
                if tree.spent() < 2 * self.effort {
                    self.step += self.step / 2 + 1;
                } else if tree.spent() > 4 * self.effort {
                    self.step -= self.step / 3;
                }
                self.effort = tree.spent();
                self.tree = None;
            }
        }
        Ok(())
    }
}
