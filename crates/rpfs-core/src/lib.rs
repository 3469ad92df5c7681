//! The problem, its evaluator and the bookkeeping of a run. No input or output.
//!
//! The folders are layers, and each uses only those before it: `base`, `instance`, `schedule`,
//! `order`, `bounds`, `evaluator`, `run`.
//!
//! This crate is a part of `rpfs`. Depend on that one: only what it exports stays stable.

mod base;
mod bounds;
mod evaluator;
mod instance;
mod order;
mod run;
mod schedule;

pub use base::calendar::{Calendar, Unit};
pub use base::decimal::Decimal;
pub use base::error::{
    InstanceError, OrderError, ParseError, SolveError, bad_value, choose, nearest, parse_error,
};
pub use base::limits;
pub use base::printable::printable;
pub use base::random::{Random, derive_seed, stream};
pub use base::simd::{Simd, compiled_for};
pub use base::size::{Size, within};
pub use bounds::lagrangian::problem::{Mode, RelaxedShop, RelaxedStep, Resource};
pub use bounds::scope::Scope;
pub use evaluator::{
    Batch, Edits, End, Evaluator, Free, Gaps, Guide, Move, NOT_FIRST, NOT_LAST, Origin, Parents,
    Score, Swap, job_of,
};
pub use instance::builder::{InstanceBuilder, invalid, thousandths};
pub use instance::data::{Cost, Instance, JobId, Time};
pub use instance::details::{Detail, DetailValue, JobDetails};
pub use instance::feature::ShopFeature;
pub use instance::generator::{Feature, Generator, Scenario, makespan_estimate};
pub use instance::hours::{Down, Shifts};
pub use instance::job::Job;
pub use instance::objective::{Criterion, Measure, Objective};
pub use instance::ranking::Ranking;
pub use jiff::civil::DateTime;
pub use order::jobs::{Order, open_part};
pub use order::placing::place;
pub use order::schedule::Schedule;
pub use order::sequence::{Pass, as_listed, by_due_date, level_by_level, open_levels, passes_of};
pub use run::budget::{Budget, parse_duration};
pub use run::control::{Control, Progress, lock};
pub use run::front::{Front, FrontPoint};
pub use run::lagrangian::LagrangianBound;
pub use run::monitor::Monitor;
pub use run::orders::{Mean, Run, Solver, WarmStart};
pub use run::outcome::{Outcome, Overrun, RunReport};
pub use run::parameters::{Parameter, Parameters};
pub use run::search::Search;
pub use run::settings::RunSettings;
pub use run::simulation::Simulation;
pub use run::solution::{Improvement, Solution, Status, Stop};
pub use schedule::changes::{Booking, Change, Changes, Rebooking};
pub use schedule::check::fault::{Fault, Rule};
pub use schedule::check::faults;
pub use schedule::completions::Completions;
pub use schedule::plan::{Plan, PlanRow};
pub use schedule::timetable::{Operation, Timetable};
pub use schedule::verify::{Verdict, unchecked_timetable, verify, with_timetable};
