//! A solver for the re-entrant permutation flow shop.
//!
//! Jobs pass over the same machines several times, and one job order holds on every machine and
//! in every pass (a *level*). [`solve`] finds an order, and a bound that says how good it is.
//!
//! ```
//! use rpfs::{Instance, Job, Options, Status};
//!
//! // Each job has a list of times per level, with one time per machine.
//! let instance = Instance::builder("example")
//!     .job(Job::new([[2, 5, 1], [5, 6, 2], [5, 7, 1]]).due(60))
//!     .job(Job::new([[3, 2, 8], [8, 6, 4], [2, 1, 6]]).due(75))
//!     .job(Job::new([[9, 4, 7], [6, 7, 3], [10, 1, 5]]).due(70))
//!     .job(Job::new([[4, 2, 10], [6, 6, 8], [3, 8, 4]]).due(55))
//!     .build()?;
//!
//! let solution = rpfs::solve(&instance, &Options::new())?;
//!
//! assert_eq!(solution.order.names(&instance), ["J4", "J1", "J3", "J2"]);
//! assert_eq!(solution.value, 6.into());
//! assert_eq!(solution.status(), Status::Optimal);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Options`] chooses the [`Method`], the [`Objective`] and the budget. [`Schedule`] gives the
//! start and end of every operation, and [`Program`] writes the integer program for other solvers.
//! [`verify`] and [`Timetable`] check a schedule from anywhere, which need not come from an order.
//! [`Evaluator`] scores many orders at once, for a method of your own. [`files`] reads spreadsheets,
//! benchmark files and JSON, and writes instances, schedules and charts.
//!
//! [`solve_overtaking`] lets each machine have an order of its own. [`plant`] is for shops with any
//! route, ovens, operators and time limits.
//!
//! [`simulate`] takes a schedule through varying times and breakdowns, and [`Options::vary`] and
//! [`Options::breakdowns`] have [`solve`] plan for them. [`solve_front`] takes two objectives.
//!
//! The default feature `highs` builds HiGHS from source for the method `mip`. Without it, no C++
//! is needed.

mod chance;
mod evaluator;
pub mod files;
mod front;
mod method;
mod options;
mod overtaking;
pub mod plant;
mod ties;

pub use chance::simulate;
#[doc(hidden)]
pub use chance::{as_planned, plant_as_planned};
#[doc(hidden)]
pub use evaluator::Query;
pub use evaluator::{BatchError, Evaluator};
pub use front::solve_front;
pub use method::Method;
pub use options::{Options, solve};
pub use overtaking::solve_overtaking;
pub use rpfs_chance::{Breakdowns, Variation};
pub use rpfs_core::{
    Calendar, Control, DateTime, Decimal, Down, Fault, Feature, Front, FrontPoint, Generator,
    Improvement, Instance, InstanceBuilder, InstanceError, Job, Objective, Operation, Order,
    OrderError, Parameter, ParseError, Plan, PlanRow, Progress, Rule, Scenario, Schedule, Scope,
    Shifts, Simd, Simulation, Size, Solution, SolveError, Status, Stop, Time, Timetable, Unit,
    Verdict, limits, parse_duration, verify, with_timetable,
};
pub use rpfs_model::Program;
#[doc(hidden)]
pub use rpfs_model::highs_is_at_work;
