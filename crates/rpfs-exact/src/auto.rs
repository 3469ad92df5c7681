//! The default method: prove where a proof is within reach, and search where it is not.

use std::time::Duration;

use rpfs_core::{
    Cost, LagrangianBound, Measure, Parameters, RelaxedShop, Run, SolveError, Solver, Stop,
};
use rpfs_meta::{Beams, Chains, Effort, IteratedGreedy};

use crate::rounds::{Round, rounds};
use crate::tree::Tree;

/// The tree's guess at its size runs high early on, so a proof is tried up to this factor.
const OPTIMISM: f64 = 4.0;
/// While no proof is in reach, the tree and the ladder each get a turn over this.
const MINOR_PART: u64 = 24;
/// The shares of the budget that are spent when the beams' trial begins and ends.
const TRIAL: (f64, f64) = (0.04, 0.12);
/// While a proof seems within reach, the trial waits until this share is spent.
const LATEST_TRIAL: f64 = 0.25;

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
        let mut lagrangian = LagrangianBound::of_shop(run.instance());
        let mut may_try_beams = Beams::suit(run);
        for Round { nodes, insertions, threads } in rounds(run) {
            let spent = Effort::of(run).share(run);
            if may_try_beams
                && spent > if proof.is_within_reach(run) { LATEST_TRIAL } else { TRIAL.0 }
            {
                may_try_beams = false;
                chains = self.try_beams(run)?.unwrap_or(chains);
            }
            // A node's children are bounded all at once, and in a large shop they outlast a turn.
            if !run.is_paper_shop() && run.instance().jobs() as u64 > nodes / MINOR_PART {
                chains.advance(run, insertions, threads)?;
            } else if proof.is_within_reach(run) {
                chains.advance(run, insertions / 4, threads)?;
                proof.advance(run, nodes, threads)?;
                continue;
            } else {
                chains.advance(run, insertions, threads)?;
                proof.advance(run, nodes.div_ceil(MINOR_PART), threads)?;
                ladder.climb(run, nodes.div_ceil(MINOR_PART), threads)?;
            }
            let relaxed = || RelaxedShop::of(run.instance());
            let bound = lagrangian.advance(&run.monitor, run.criterion(), relaxed);
            run.raise_bound(bound * run.ranking().span());
        }
        Ok(())
    }

    /// Gives the beams a short trial, and most of the budget if they keep up with iterated greedy.
    /// Then the search should go on from the best order, with the chains that this gives.
    fn try_beams(&self, run: &Run) -> Result<Option<Chains>, Stop> {
        let (rival, spent) = (run.best(), Effort::of(run).share(run));
        let mut beams = Beams::new(run)?;
        beams.explore(spent + TRIAL.1 - TRIAL.0)?;
        // Beams gain more from further time, so they may be behind by a little. With several levels
        // they are poor at both ends of the order, which takes insertion a while to mend.
        let (instance, ranking) = (run.instance(), run.ranking());
        let (horizon, due) = (Cost::from(instance.horizon()), &run.criterion().due);
        let (lead, until) = match run.criterion().measure {
            Measure::Largest if instance.levels() > 1 => (horizon / 100, 0.5),
            Measure::Largest if due.iter().any(|&it| it != due[0]) => (horizon / 1000, 0.5),
            // Here they end ahead as a rule, though a short trial may not show it.
            Measure::Largest if instance.jobs() >= 150 && instance.machines() >= 30 => {
                (horizon, 0.85)
            }
            Measure::Largest => (horizon / 700, 0.85),
            _ => (ranking.first_of(rival) / 50, 0.9),
        };
        if ranking.first_of(beams.best().0) > ranking.first_of(rival) + lead {
            return Ok(None);
        }
        beams.widen(until)?;
        run.best_order().map(|order| self.greedy.chains_from(run, order)).transpose()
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
        let before = run.monitor.elapsed();
        self.tree.advance(run, evaluations, threads)?;
        self.time += run.monitor.elapsed() - before;
        Ok(())
    }

    fn is_within_reach(&self, run: &Run) -> bool {
        let budget = run.monitor.budget();
        let affordable = match (budget.evaluations, budget.stall, budget.time) {
            (Some(limit), ..) => limit.saturating_sub(run.monitor.evaluations()) as f64,
            (None, Some(stall), _) => stall as f64,
            (None, None, Some(limit)) => {
                let left = limit.saturating_sub(run.monitor.elapsed());
                self.tree.spent() as f64 * left.div_duration_f64(self.time)
            }
            (None, None, None) => f64::INFINITY,
        };
        // Beyond the paper's shop a proof is the exception, so the tree must first show promise.
        if self.tree.spent() == 0 {
            return run.is_paper_shop();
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
        let until = run.monitor.evaluations() + evaluations;
        while let left @ 1.. = until.saturating_sub(run.monitor.evaluations()) {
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
