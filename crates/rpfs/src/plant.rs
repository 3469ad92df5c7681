//! Plants: shops with any route, ovens, operators and time limits, in which jobs overtake each other.
//!
//! ```
//! use rpfs::files::{Problem, Reader};
//! use rpfs::{Options, plant};
//!
//! let json = r#"{"version": 3, "machines": [{"name": "Saw"}, {"name": "Oven", "capacity": 2}],
//!     "jobs": [{"name": "A", "route": [{"on": {"Saw": 2}}, {"on": {"Oven": 6}}]},
//!              {"name": "B", "route": [{"on": {"Saw": 3}}, {"on": {"Oven": 6}}]}]}"#;
//! let Problem::Plant(reading) = Reader::new().read_problem_bytes([("two.json".into(), json.into())])? else {
//!     unreachable!("version 3 is a plant")
//! };
//!
//! let solution = plant::solve(reading.plant(), &Options::new().evaluations(1000))?;
//!
//! assert_eq!((solution.value, solution.overrun), (11.into(), 0.into()));
//! let rows: Vec<_> = solution.timetable.operations().map(|it| it.row).collect();
//! assert!(plant::verify(reading.plant(), &rows).is_ok());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use rpfs_core::Overrun;
pub use rpfs_plant::{Fault, JobResult, Operation, Plant, Row, Solution, Timetable, verify};
use rpfs_scheduler::Method;

use crate::{Options, SolveError};

/// Finds a schedule: by the search for the method `auto`, and by the dispatching rule for `edd`.
///
/// Without [`Options::then`], ties in Tmax are broken by weighted tardiness.
pub fn solve<'a>(plant: &'a Plant, options: &Options) -> Result<Solution<'a>, SolveError> {
    let (method, settings) = (method(options)?, options.setting(plant.default_objective())?);
    if settings.from.is_some() {
        let advice = "state what has begun in its \"actual\" and \"now\"";
        return Err(SolveError::Unsupported(format!("a plant takes no earlier plan; {advice}")));
    }
    rpfs_scheduler::solve(plant, method, &settings)
}

/// Fails for a method that needs an order.
pub(crate) fn method(options: &Options) -> Result<Method<'static>, SolveError> {
    let cause = match (options.method.name(), options.parameters.first()) {
        ("auto", None) => return Ok(Method::Search(None)),
        ("edd", None) => return Ok(Method::Dispatch),
        ("auto" | "edd", Some((name, _))) => {
            format!("where jobs overtake, there is no parameter {name:?}")
        }
        (other, _) => format!(
            "{other} needs an order, and where jobs overtake there is none; use auto or edd"
        ),
    };
    Err(SolveError::Unsupported(cause))
}
