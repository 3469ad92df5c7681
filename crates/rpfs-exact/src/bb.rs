//! Branch and bound until the proof.

use rpfs_core::{Cost, Parameters, Run, SolveError, Solver, Stop};
use rpfs_meta::{IteratedGreedy, Start};

use crate::rounds::rounds;
use crate::tree::Tree;

/// The method `bb`.
#[derive(Clone, Debug)]
pub struct BranchAndBound {
    greedy: IteratedGreedy,
    /// The one order to start from, with no help from iterated greedy.
    start: Option<Start>,
}

impl BranchAndBound {
    /// Reads the parameters.
    pub fn configure(parameters: &mut Parameters) -> Result<Self, SolveError> {
        let choices = [
            ("ig", None),
            ("neh", Some(Start::Neh)),
            ("edd", Some(Start::Edd)),
            ("random", Some(Start::Random)),
        ];
        let meaning =
            "the source of good orders: ig between turns, or one neh, edd or random order";
        Ok(Self {
            start: parameters.choice("start", &choices, meaning)?,
            greedy: IteratedGreedy::configure(&mut Parameters::new(&[]))?,
        })
    }

    fn prove(&self, run: &Run) -> Result<(), Stop> {
        let mut chains = match self.start {
            None => Some(self.greedy.chains(run)?),
            Some(start) => {
                let mut search = run.search();
                let order = start.order(&mut search, &mut run.random("bb"))?;
                search.cost(&order)?;
                None
            }
        };
        let mut tree = Tree::new(run, Cost::MAX);
        for (round, number) in rounds(run).zip(0_u64..) {
            // A good cut-off matters most at the start, so the heuristic's part shrinks.
            if let Some(chains) = &mut chains {
                chains.advance(
                    run,
                    round.insertions / (2 + (number * number).min(200)),
                    round.threads,
                )?;
            }
            tree.advance(run, round.nodes, round.threads)?;
        }
        Ok(())
    }
}

impl Solver for BranchAndBound {
    fn solve(&self, run: &Run) -> Result<Stop, SolveError> {
        Ok(self.prove(run).err().unwrap_or(Stop::Finished))
    }
}
