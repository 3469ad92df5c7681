//! The order that a search begins with.

use rand::seq::SliceRandom;
use rpfs_core::{JobId, Parameters, Random, Search, SolveError, Stop, by_due_date};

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

    /// Makes the order. It is not scored yet.
    pub fn order(self, search: &mut Search, random: &mut Random) -> Result<Vec<JobId>, Stop> {
        let run = search.run();
        match self {
            Self::Random => {
                let mut order: Vec<_> = (0..run.instance().jobs() as JobId).collect();
                order.shuffle(random);
                Ok(order)
            }
            Self::Edd => Ok(by_due_date(run.instance(), run.criterion())),
            Self::Neh => neh::construct(search),
        }
    }
}
