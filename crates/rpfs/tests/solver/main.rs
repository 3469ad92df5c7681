//! The library against the paper, against brute force, and against itself on every instruction set.

mod batches;
mod beam;
mod branch_and_bound;
mod callback;
mod case;
mod chance;
mod evaluator;
mod export;
mod heuristics;
#[cfg(feature = "highs")]
mod integer_program;
mod methods;
mod naive;
mod paper;
mod reference;
mod shop;

use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..Config::default() }
}

fn options(method: &str) -> rpfs::Options {
    rpfs::Options::new().method(method.parse().unwrap())
}
