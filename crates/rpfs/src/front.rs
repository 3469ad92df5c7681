//! Two objectives at once.

use rpfs_core::{Front, RunSettings};

use crate::{Instance, Method, Objective, Options, SolveError};

/// Finds the orders of which none is as good as another in both objectives. On a small instance it
/// proves that no other is.
///
/// It takes the budget, the seed, the threads and an earlier plan from `options`. A
/// [`Control`](crate::Control) can interrupt it, but is told of no improvement.
///
/// ```
/// use rpfs::{Generator, Objective, Options, Scenario, Status};
///
/// let instance = Generator::new("7x4x2".parse()?, 1).instance(Scenario::ALL[0])?;
/// let objectives = [Objective::Makespan, Objective::TotalTardiness];
///
/// let front = rpfs::solve_front(&instance, objectives, &Options::new())?;
///
/// assert_eq!(front.status(), Status::Optimal);
/// assert!(front.points.is_sorted_by_key(|it| it.values[0]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve_front(
    instance: &Instance,
    [first, second]: [Objective; 2],
    options: &Options,
) -> Result<Front, SolveError> {
    let settings = options.setting(first)?;
    let refused = [
        (first == second, "the same objective twice"),
        (options.method != Method::default(), "a method other than auto"),
        (!options.parameters.is_empty(), "parameters"),
        (settings.then.is_some(), "an objective to break ties"),
        (settings.budget.target.is_some(), "a target"),
        (options.chance.is_any(), "varying times or breakdowns"),
    ];
    if let Some((_, what)) = refused.into_iter().find(|it| it.0) {
        return Err(SolveError::Unsupported(format!("a front cannot be sought with {what}")));
    }
    rpfs_exact::front(instance, second, &RunSettings { objective: first, ..settings })
}
