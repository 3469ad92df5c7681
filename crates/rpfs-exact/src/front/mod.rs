//! Two objectives: the orders of which none is as good as another in both.
//!
//! In all but a small shop, `auto` finds the two ends. Each thread then takes turns at a local search from the points so far,
//! and at a tree whose end proves that no point is missing.

mod descent;
mod points;
mod tree;

use rpfs_core::{
    Criterion, Evaluator, Front, FrontPoint, Instance, JobId, Monitor, Objective, Order,
    Parameters, Run, RunSettings, Schedule, SolveError, Solver, Stop, by_due_date, lock, open_part,
    stream,
};

use self::points::{Found, Scorer};
use self::tree::Tree;
use crate::Auto;

/// The most of the budget that each end gets.
const SHARE_OF_AN_END: f64 = 0.15;
/// With orders up to this long, a proof is likely, and the tree gets most of the evaluations.
const LONGEST_TO_PROVE: usize = 14;

/// Finds the front. `settings` has the first objective.
pub fn front(
    instance: &Instance,
    second: Objective,
    settings: &RunSettings,
) -> Result<Front, SolveError> {
    let objectives = [settings.objective, second];
    let found = Found::new(Monitor::new(settings.budget, settings.control.clone()));
    let evaluators = objectives.map(|it| Evaluator::new(instance, it, settings.simd));
    let mut scorer = Scorer::new(&found, &evaluators);
    let criteria = objectives.map(|it| Criterion::new(instance, it));
    let mut listed = by_due_date(instance, &criteria[0]);
    listed.sort_by_key(|&job| criteria.each_ref().map(|it| it.due[usize::from(job)]));

    let stop = if listed.iter().all(|&job| job == listed[0]) {
        lock(&found.points).push(([0; 2], listed));
        Stop::Proved
    } else {
        scorer.keep(&listed);
        if let Some(plan) = &settings.from {
            let earlier: Vec<_> = plan.order_for(instance).jobs().map(|it| it as JobId).collect();
            scorer.keep(&open_part(instance, &earlier));
        }
        for objective in objectives.into_iter().filter(|_| listed.len() > LONGEST_TO_PROVE) {
            if let Some(order) = end(instance, objective, settings, &found.monitor)? {
                scorer.keep(&order);
            }
        }
        let tree = Tree::new(&mut scorer, listed);
        let work = |thread: usize| {
            let mut scorer = Scorer::new(&found, &evaluators);
            let Err(stop) = take_turns(instance, &mut scorer, &tree, settings.seed, thread);
            found.monitor.end(stop)
        };
        std::thread::scope(|scope| {
            // A thread that the system refuses leaves its share of the time to the others.
            for thread in 1..if settings.budget.is_counted() { 1 } else { settings.threads } {
                let _ = std::thread::Builder::new().spawn_scoped(scope, move || work(thread));
            }
            work(0)
        })
    };

    let point = |(_, order): &(_, Vec<JobId>)| {
        let order =
            Order::from_open(instance, order).map_err(|it| SolveError::Solver(it.to_string()))?;
        let schedule = Schedule::new(instance, &order);
        Ok(FrontPoint::new(objectives.map(|it| schedule.value(it)), order))
    };
    let points = lock(&found.points).iter().map(point).collect::<Result<Vec<_>, SolveError>>()?;
    if !points.is_sorted_by(|a, b| a.values[0] < b.values[0] && a.values[1] > b.values[1]) {
        let fault = "a fault in rpfs: the placing rule contradicts the front that was found";
        return Err(SolveError::Solver(fault.into()));
    }
    Ok(Front::new(objectives, points, stop, &found.monitor, settings.seed))
}

/// A good order for one objective alone, unless the budget is spent.
fn end(
    instance: &Instance,
    objective: Objective,
    settings: &RunSettings,
    monitor: &Monitor,
) -> Result<Option<Vec<JobId>>, SolveError> {
    let mut budget = settings.budget.part(SHARE_OF_AN_END);
    if settings.budget.evaluations == Some(monitor.evaluations()) || monitor.check().is_err() {
        return Ok(None);
    }
    let left = settings.budget.time.map(|limit| limit.saturating_sub(monitor.elapsed()));
    budget.time = budget.time.min(left);
    let control = settings.control.unheard();
    let run = Run::new(instance, RunSettings { objective, budget, control, ..settings.clone() })?;
    Auto::configure(&mut Parameters::new(&[]))?.solve(&run)?;
    monitor.count(run.monitor.evaluations());
    Ok(run.best_order())
}

fn take_turns(
    instance: &Instance,
    scorer: &mut Scorer,
    tree: &Tree,
    seed: u64,
    thread: usize,
) -> Result<std::convert::Infallible, Stop> {
    let random = &mut stream(seed, &format!("front {thread}"));
    // The tree's evaluations for eight of the search.
    let ratio = if tree.length() <= LONGEST_TO_PROVE { 64 } else { 1 };
    let mut searched = 0;
    loop {
        let before = scorer.evaluations();
        descent::round(instance, scorer, random)?;
        searched += scorer.evaluations() - before;
        while tree.advance(scorer)? && 8 * (scorer.evaluations() - searched) < ratio * searched {}
    }
}
