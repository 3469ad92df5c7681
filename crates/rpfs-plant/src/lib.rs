//! Plants: shops with any route, ovens, operators and time limits, in which jobs overtake each other.
//! Here are their data, their schedules and the checker. `rpfs-scheduler` searches them.
//!
//! This crate is a part of `rpfs`. Depend on that one: only what it exports stays stable.

mod build;
mod chain;
mod check;
pub mod hours;
mod overlaps;
mod overtaking;
pub mod plant;
mod restate;
mod solution;
pub mod statement;
mod timetable;

pub use build::{MOST_RESOURCES, MOST_STEPS};
pub use check::{Fault, faults, verify};
pub use overtaking::Overtaking;
pub use plant::Plant;
pub use solution::Solution;
pub use timetable::{JobResult, Operation, Row, Slot, Timetable};
