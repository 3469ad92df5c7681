//! The order that a search begins with.

use rand::seq::SliceRandom;
use rpfs_core::{JobId, Parameters, Random, Run, Search, SolveError, Stop, as_listed, by_due_date};

use crate::neh;

/// Where a first order comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// Chance, as in the paper.
    Random,
    /// Earliest due date first.
    Edd,
    /// Nawaz, Enscore and Ham's insertion rule.
    Neh,
}

impl Start {
    pub(crate) fn configure(parameters: &mut Parameters) -> Result<Self, SolveError> {
        let choices = [("random", Self::Random), ("edd", Self::Edd), ("neh", Self::Neh)];
        parameters.choice("start", &choices, "the first order: random, edd or neh")
    }

    /// Makes the order, unless the run has an earlier one to start from. It is not scored yet.
    pub fn order(self, search: &mut Search, random: &mut Random) -> Result<Vec<JobId>, Stop> {
        let run = search.run();
        match (run.warm_start(), self) {
            (Some(given), _) => neh::complete(search, given),
            (None, Self::Random) => Ok(shuffled(run, random)),
            (None, Self::Edd) => Ok(by_due_date(run.instance(), run.criterion())),
            (None, Self::Neh) => neh::construct(search),
        }
    }
}

/// An order by chance.
pub(crate) fn shuffled(run: &Run, random: &mut Random) -> Vec<JobId> {
    let mut order = as_listed(run.instance());
    order.shuffle(random);
    order
}
