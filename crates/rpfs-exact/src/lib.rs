//! Branch and bound, alone and together with iterated greedy. `docs/exact.md` has the method.
//!
//! This crate is a part of `rpfs`. Depend on that one: only what it exports stays stable.

mod auto;
mod bb;
mod branching;
mod front;
mod group;
mod rounds;
mod side;
mod tree;

pub use auto::Auto;
pub use bb::BranchAndBound;
pub use front::front;
