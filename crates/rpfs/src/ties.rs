//! The [default tie-break](crate::Options::default_then), which must not cost a small shop its proof.
//!
//! A tree that ranks by two objectives cannot prune the nodes that tie in the first, so it proves far
//! less. The run therefore begins with the objective alone, and breaks ties in the rest of its budget.

use rpfs_core::{Instance, Objective, Ranking, Run, RunSettings, SolveError, Solver, Stop};

use crate::Method;
use crate::options::searched;

/// The share of the budget for the objective alone. An exact method is asked for its proof.
const FIRST_SHARE: f64 = 0.3;
const FIRST_SHARE_IF_EXACT: f64 = 0.9;
/// Once the value is proved: the evaluations in vain that end the run, for each pair of places in
/// the order.
const STALL_PER_PAIR: u64 = 300;

pub(crate) fn are_worth_breaking(
    instance: &Instance,
    method: Method,
    setting: &RunSettings,
    then: Objective,
) -> bool {
    let ranking = Ranking::new(instance, setting.objective, Some(then));
    let differ = ranking.is_ok_and(|it| it.then().is_some_and(|second| second != it.first()));
    // The other methods keep their orders from release to release.
    let may_change = ["auto", "ig", "bb"].contains(&method.name());
    setting.then.is_none() && instance.has_due_dates() && differ && may_change
}

pub(crate) fn solve<'a>(
    instance: &'a Instance,
    (method, solver): (Method, &dyn Solver),
    setting: RunSettings,
    then: Objective,
) -> Result<(Run<'a>, Stop), SolveError> {
    let budget = setting.budget;
    let part = budget.part(if method.is_exact() { FIRST_SHARE_IF_EXACT } else { FIRST_SHARE });
    let (run, _) = searched(Run::new(instance, RunSettings { budget: part, ..setting })?, solver)?;

    let stall = STALL_PER_PAIR * (run.length() as u64).pow(2);
    let run = run.breaking_ties(then, budget, stall)?;
    if method.is_exact() {
        return searched(run, &*Method::default().configure(&[])?.0);
    }
    searched(run, solver)
}
