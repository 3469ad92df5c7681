//! The heuristics: the paper's GA, SA and tabu search, iterated greedy, beam search and two rules.
//!
//! This crate is a part of `rpfs`. Depend on that one: only what it exports stays stable.

mod annealing;
mod beam;
mod edd;
mod effort;
mod genetic;
mod greedy;
mod insertion;
mod neh;
mod passes;
mod start;
mod tabu;

pub use annealing::Annealing;
pub use beam::{Beam, Beams};
pub use edd::Edd;
pub use effort::Effort;
pub use genetic::Genetic;
pub use greedy::{Chains, IteratedGreedy};
pub use neh::Neh;
pub use start::Start;
pub use tabu::Tabu;

use rand::RngExt;
use rpfs_core::{Random, Stop, Swap};

/// A search that goes on until the run ends it.
type Endless = Result<std::convert::Infallible, Stop>;

/// Two different positions, the lower first. There are always two: a shop with only one order is proved at once.
fn random_swap(random: &mut Random, jobs: usize) -> Swap {
    let first = random.random_range(0..jobs as u16);
    let other = random.random_range(0..jobs as u16 - 1);
    if other < first { Swap(other, first) } else { Swap(first, other + 1) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn random_swaps_cover_every_pair_evenly() {
        let mut random = rpfs_core::stream(1, "test");
        let mut counts = std::collections::BTreeMap::new();
        for _ in 0..60_000 {
            let Swap(a, b) = random_swap(&mut random, 4);
            *counts.entry((a, b)).or_insert(0) += 1;
        }
        let pairs: Vec<_> = counts.keys().copied().collect();
        assert_eq!(pairs, [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)]);
        assert!(counts.values().all(|count| (9_500..10_500).contains(count)), "{counts:?}");
    }
}
