//! The heuristics: the paper's GA, SA and tabu search, iterated greedy, beam search and two rules.
//!
//! This crate is a part of `rpfs`. Depend on that one: only what it exports stays stable.

mod annealing;
mod beam;
mod crossover;
mod edd;
mod effort;
mod genetic;
mod greedy;
mod insertion;
mod neh;
mod neighbourhood;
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

use rpfs_core::Stop;

/// A search that goes on until the run ends it.
type Endless = Result<std::convert::Infallible, Stop>;
