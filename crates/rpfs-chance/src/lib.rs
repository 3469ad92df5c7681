//! Schedules under varying times and random breakdowns, with a future in each vector lane.
//! `docs/chance.md` has the model.
//!
//! This crate is a part of `rpfs`. Depend on that one: only what it exports stays stable.

mod chance;
mod draws;
mod hours;
mod network;
mod plant;
mod sample;
mod search;
mod shop;
mod simulation;

pub use chance::{Breakdowns, Chance, Variation};
pub use sample::Sample;
pub use search::improve;
pub use simulation::{simulate_plant, simulate_shop};

/// The futures that are worked on together. No result depends on the width of a vector.
const LANES: usize = 64;

/// A number for each of those futures. Times are in thousandths of the input's unit, so that those
/// which chance leaves alone stay exact.
type Lanes<T = f64> = [T; LANES];
