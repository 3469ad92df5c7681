//! The problem, its evaluator and the bookkeeping of a run. No input or output.
//!
//! This crate is a part of `rpfs`. Depend on that one: only what it exports stays stable.

mod budget;
mod builder;
mod calendar;
mod clock;
mod control;
mod decimal;
mod details;
mod error;
mod evaluator;
mod feature;
mod generator;
mod horizon;
mod hours;
mod instance;
mod job;
pub mod limits;
mod load;
mod objective;
mod order;
mod outcome;
mod parameters;
mod past;
mod placing;
mod plan;
mod printable;
mod random;
mod ranking;
mod run;
mod schedule;
mod search;
mod sequence;
mod simd;
mod size;
mod solution;
mod summary;

pub use budget::{Budget, parse_duration};
pub use builder::{InstanceBuilder, thousandths};
pub use calendar::{Calendar, Unit};
pub use control::{Control, Progress, lock};
pub use decimal::Decimal;
pub use details::{Detail, DetailValue, JobDetails};
pub use error::{
    InstanceError, OrderError, ParseError, SolveError, bad_value, choose, nearest, parse_error,
};
pub use evaluator::{
    Batch, Edits, End, Evaluator, Free, Gaps, Guide, Move, NOT_FIRST, NOT_LAST, Origin, Parents,
    Score, Swap, job_of,
};
pub use feature::ShopFeature;
pub use generator::{Feature, Generator, Scenario, makespan_estimate};
pub use hours::{Down, Shifts};
pub use instance::{Cost, Instance, Time};
pub use jiff::civil::DateTime;
pub use job::Job;
pub use load::Load;
pub use objective::{Criterion, Measure, Objective};
pub use order::{JobId, Order, open_part};
pub use outcome::Outcome;
pub use parameters::{Parameter, Parameters};
pub use plan::Plan;
pub use printable::printable;
pub use random::{Random, derive_seed, stream};
pub use ranking::Ranking;
pub use run::{Given, Run, Setting, Solver};
pub use schedule::{Operation, Schedule};
pub use search::Search;
pub use sequence::{Pass, as_listed, by_due_date, level_by_level, open_levels, passes_of};
pub use simd::{Simd, compiled_for};
pub use size::Size;
pub use solution::{Improvement, Solution, Status, Stop};
pub use summary::{Moved, Summary};
