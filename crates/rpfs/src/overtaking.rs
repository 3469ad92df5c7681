//! A shop in which each machine may have an order of its own.
//!
//! The methods for orders are hard to beat on a flow shop, so they get the first part of the budget.
//! The search for plants then goes on from their best schedule.

use rpfs_core::{Budget, Decimal, Objective, RunSettings, Scope, ShopFeature};
use rpfs_plant::Overtaking;
use rpfs_scheduler::Method;

use crate::{
    Improvement, Instance, Options, Order, Plan, Schedule, Solution, SolveError, Timetable, plant,
};

/// The share of the budget for orders without interleaved levels, where others follow.
const FIRST_SHARE: f64 = 0.05;

/// The part of their share that orders keep beside an earlier schedule, of which they change most steps.
const SHARE_IN_REPLANNING: f64 = 0.25;

/// What a shop may have for the tabu search to take it.
const PLAIN: [ShopFeature; 7] = {
    use ShopFeature::*;
    [Releases, Weights, Transport, UnevenLevels, Skips, Copies, Interleaving]
};

/// The share of the budget for orders. The larger the shop, the more of the gain is theirs, unless one
/// of the searches for plain plants follows.
fn share_of_orders(instance: &Instance, settings: &RunSettings) -> f64 {
    let is_plain = matches!(settings.objective, Objective::Tmax | Objective::Makespan)
        && instance.feature_outside(&PLAIN).is_none();
    let is_hybrid =
        instance.levels() == 1 && (0..instance.machines()).any(|it| instance.copies(it) > 1);
    let most = match (is_plain, is_hybrid) {
        (true, true) => 0.03,
        (true, false) => 0.4,
        (false, _) => 0.85,
    };
    // A count of evaluations may be far less than a few seconds have.
    let least = if settings.budget.is_counted() { 0.4 } else { 0.05 };
    // A step that overtakes alone breaks up a sequence that was good for setups.
    let size = instance.operations() as f64 / if instance.has_setups() { 500.0 } else { 1000.0 };
    (size * size).max(least).min(most)
}

/// Finds a schedule in which jobs may overtake, with the method `auto` or `edd`. It is never worse than
/// the best order that the run has found, unless it [changes fewer steps](Options::allow) of an earlier one.
///
/// The solution's bound holds for all schedules, and its order only lists the jobs as they start.
pub fn solve_overtaking<'a>(
    instance: &'a Instance,
    options: &Options,
) -> Result<(Timetable<'a>, Solution), SolveError> {
    let (method, settings) =
        (plant::method(options)?, options.setting(instance.default_objective())?);
    let unsupported = |fault| SolveError::Unsupported(format!("to let jobs overtake: {fault}"));
    Overtaking::check_size(instance).map_err(unsupported)?;
    let mut so_far = Stages { settings: &settings, trace: Vec::new(), total: None };
    let could_interleave =
        instance.levels() > 1 && !instance.interleaves() && instance.now().is_none();
    let interleaved =
        could_interleave.then(|| instance.to_builder().interleave(true).build().ok()).flatten();
    let earlier = settings.from.as_deref().filter(|it| !it.rows().is_empty());
    let share = share_of_orders(instance, &settings) * earlier.map_or(1.0, |_| SHARE_IN_REPLANNING);
    let first_share = if interleaved.is_some() { FIRST_SHARE } else { share };
    let mut best = (instance, so_far.order(instance, options.clone(), first_share)?);
    if let Some(interleaved) =
        interleaved.as_ref().filter(|_| so_far.budget().evaluations != Some(0))
    {
        let from = options.clone().from_plan(&Plan::new(best.1.names(instance)));
        best = (interleaved, so_far.order(interleaved, from, share)?);
    }

    let schedule = Schedule::new(best.0, &best.1);
    let overtaking = Overtaking::new(schedule.timetable()).map_err(unsupported)?;
    let start = overtaking.timetable();
    // Scoring the start again is not a new evaluation.
    let (mut budget, is_search) = (so_far.budget(), matches!(method, Method::Search(_)));
    budget.evaluations = budget.evaluations.map(|left| left.saturating_add(1));
    let control = so_far.total.map_or(settings.control.clone(), |it| settings.control.after(it));
    let method = if is_search { Method::Search(Some(&start)) } else { method };
    let (plant, rest) = (&overtaking.plant, RunSettings { budget, control, ..settings.clone() });
    let (found, value) = if let Some(plan) = earlier {
        let earlier = options.earlier(plant, overtaking.slots_of(plan))?;
        let (found, _) = rpfs_scheduler::replan(plant, method, &earlier, &rest)?;
        let value = found.value;
        (found, value)
    } else {
        let found = rpfs_scheduler::solve(plant, method, &rest)?;
        let value = found.value.min(start.value(settings.objective));
        (found, value)
    };
    so_far.add(&found.trace, Improvement::new(value, found.evaluations - 1, found.elapsed));

    let operations =
        overtaking.operations(if found.value == value { &found.timetable } else { &start });
    let timetable = Timetable::new(instance, operations).map_err(|faults| {
        SolveError::Solver(format!(
            "internal error: rpfs made a schedule that cannot be run; please report it. {}",
            faults[0]
        ))
    })?;
    let order = Order::new(instance, timetable.completions().order())
        .map_err(|it| SolveError::Solver(it.to_string()))?;
    let mut solution =
        Solution::new(found.method, &Schedule::new(instance, &order), settings.objective);
    (solution.value, solution.bound, solution.scope) = (value, found.bound, Scope::Schedules);
    (solution.then, solution.stop, solution.seed, solution.simd) =
        (found.then, found.stop, settings.seed, settings.simd);
    (solution.evaluations, solution.elapsed) =
        so_far.total.map(|it| (it.evaluations, it.elapsed)).unwrap_or_default();
    solution.trace = so_far.trace;
    Ok((timetable, solution))
}

/// Several runs that share a budget and a trace.
struct Stages<'a> {
    settings: &'a RunSettings,
    trace: Vec<Improvement>,
    /// Their best value, and their effort together.
    total: Option<Improvement>,
}

impl Stages<'_> {
    /// What is left.
    fn budget(&self) -> Budget {
        let mut budget = self.settings.budget;
        if let Some(Improvement { evaluations, elapsed, .. }) = self.total {
            budget.time = budget.time.map(|limit| limit.saturating_sub(elapsed));
            budget.evaluations = budget.evaluations.map(|limit| limit.saturating_sub(evaluations));
        }
        budget
    }

    fn order(
        &mut self,
        instance: &Instance,
        mut options: Options,
        share: f64,
    ) -> Result<Order, SolveError> {
        let control = &self.settings.control;
        options = options.control(&self.total.map_or(control.clone(), |it| control.after(it)));
        options.budget = self.budget().part(share);
        let found = crate::solve(instance, &options)?;
        self.add(&found.trace, Improvement::new(found.value, found.evaluations, found.elapsed));
        Ok(found.order)
    }

    fn add(&mut self, trace: &[Improvement], run: Improvement) {
        let before = self.total;
        self.trace.extend(
            trace.iter().filter_map(|&it| before.map_or(Some(it), |before| it.after(before))),
        );
        let value: Decimal = before.map_or(run.value, |it| it.value.min(run.value));
        let (evaluations, elapsed) =
            before.map(|it| (it.evaluations, it.elapsed)).unwrap_or_default();
        self.total =
            Some(Improvement::new(value, evaluations + run.evaluations, elapsed + run.elapsed));
    }
}
