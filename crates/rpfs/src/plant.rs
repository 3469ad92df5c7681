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
//!
//! // At time 3 the plan has been kept so far, and there is no reason to change it.
//! let earlier = plant::Plan::of(&solution.timetable);
//! let later = reading.plant().replanned(&earlier, Some(3.into()))?.plant;
//! let again = plant::replan(&later, &earlier, &Options::new().evaluations(1000))?;
//! assert_eq!((again.value, again.changes.unwrap().changed()), (11.into(), 0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod replanning;

pub use rpfs_core::{Change, Changes, Overrun};
use rpfs_plant::Details;
pub use rpfs_plant::{
    Compared, Comparison, Fault, JobResult, Operation, Plan, Plant, Replanned, Row, Solution,
    Timetable, compare, verify,
};
use rpfs_scheduler::Method;

pub use self::replanning::{Promise, carry_on, promise, replan};
pub use crate::chance::simulate_plant as simulate;
use crate::files::JobDetails;
use crate::{Instance, InstanceError, Options, SolveError};

/// Finds a schedule: by the search for the method `auto`, and by the dispatching rule for `edd`.
///
/// Without [`Options::then`], ties in Tmax are broken by weighted tardiness.
pub fn solve<'a>(plant: &'a Plant, options: &Options) -> Result<Solution<'a>, SolveError> {
    let (method, settings) = (method(options)?, options.setting(plant.default_objective())?);
    if settings.from.is_some() {
        return Err(SolveError::Unsupported("a plant's earlier plan goes to `replan`".into()));
    }
    rpfs_scheduler::solve(plant, method, &settings)
}

/// The plant that a shop is if its jobs may overtake, as after a report from the floor. It has no past.
pub fn of_shop(shop: &Instance, details: &JobDetails) -> Result<Plant, InstanceError> {
    Ok(Plant::of_shop(shop)?.with_details(Details { jobs: details.clone(), ..Details::default() }))
}

/// Fails for a method that needs an order.
pub(crate) fn method(options: &Options) -> Result<Method<'static>, SolveError> {
    let cause = match (options.method.name(), options.parameters.first()) {
        _ if options.chance.is_any() => {
            "where jobs overtake, only fixed times are planned for; solve, and simulate that plan"
                .into()
        }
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
