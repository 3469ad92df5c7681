//! Plants: shops with any route, ovens, operators and time limits, in which jobs overtake each other.
//! Here are their data, their schedules and the checker. `rpfs-scheduler` searches them.
//!
//! This crate is a part of `rpfs`. Depend on that one: only what it exports stays stable.

mod additions;
mod build;
mod chain;
mod check;
mod comparison;
mod details;
pub mod hours;
mod overlaps;
mod overtaking;
mod plan;
pub mod plant;
mod replanning;
mod restate;
mod shop;
mod solution;
pub mod statement;
mod timetable;

pub use build::{MOST_RESOURCES, MOST_STEPS};
pub use check::{Fault, faults, verify};
pub use comparison::{Compared, Comparison, compare};
pub use details::Details;
pub use overtaking::Overtaking;
pub use plan::{Moment, Plan, PlanRow, Report};
pub use plant::Plant;
pub use replanning::{Replanned, unusable_end};
pub use solution::Solution;
pub use timetable::{JobResult, Operation, Row, Slot, Timetable};
