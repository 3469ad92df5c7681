//! The paper's integer program: stated once, then solved by HiGHS or written as LP or MPS.
//!
//! This crate is a part of `rpfs`. Depend on that one: only what it exports stays stable.

mod goal;
#[cfg(feature = "highs")]
mod highs;
mod lp;
mod mip;
mod mps;
mod program;
mod solution;
mod statement;
mod terms;
mod times;

pub use mip::{Mip, highs_is_at_work, wait_for_highs};
pub use program::Program;
pub use solution::{is_solution, read_solution};
