//! The search for schedules of plants. `docs/plant.md` says how it works.
//!
//! This crate is a part of `rpfs`. Depend on that one: only what it exports stays stable.

mod annealing;
mod bound;
mod carrying;
mod changes;
mod clock;
mod critical;
mod delays;
mod dispatch;
mod goal;
mod graph;
mod insertion;
mod list;
mod model;
mod moves;
mod placing;
mod priorities;
mod promises;
#[cfg(test)]
#[path = "../tests/plants/random.rs"]
mod random_plants;
mod relaxed;
mod relinking;
mod replanning;
mod rules;
mod search;
mod stages;
mod steady;
mod tabu;
mod windows;
mod worker;

use std::time::Duration;

use rpfs_core::{
    Criterion, Decimal, Monitor, Objective, RunReport, RunSettings, Scope, SolveError, Status, Stop,
};
use rpfs_plant::{Plant, Solution, Timetable};

use self::goal::Score;
use self::list::List;
use self::model::{Model, NOBODY};
use self::placing::{NO_HOURS_LEFT, Slot};
pub use self::replanning::{Earlier, Promise, carry_on, promise, replan};
use self::rules::Rules;
use self::search::Search;
use self::worker::{Shared, Worker};

/// What checking a step takes at the end of a run.
const WIND_DOWN_PER_STEP: Duration = Duration::from_nanos(600);

/// How a plant is solved.
#[derive(Clone, Copy, Debug)]
pub enum Method<'a> {
    /// The dispatching rule by due date alone.
    Dispatch,
    /// The search. It gives nothing worse than a timetable to start from, which holds no step back.
    Search(Option<&'a Timetable<'a>>),
}

/// Finds a schedule. Without [`then`](RunSettings::then), ties in Tmax are broken by weighted
/// tardiness, as far as a short search goes once Tmax is proved.
pub fn solve<'a>(
    plant: &'a Plant,
    method: Method,
    settings: &RunSettings,
) -> Result<Solution<'a>, SolveError> {
    let (monitor, criteria) = (monitor(plant, settings), criteria(plant, settings));
    let model = Model::new(plant);
    let shared =
        Shared::new(&model, &criteria, &monitor, bound::bound(&model, &criteria)).with_lagrangian();

    let mut first = Worker::new(&shared, settings.seed, 0);
    let mut rules = Rules::new(&first);
    first.count_the_first();
    match method {
        Method::Search(Some(start)) => {
            let slots: Vec<_> = start.with_setups().map(|it| slot_of(&model, it.0)).collect();
            let mut list = List::of_slots(&model, &slots, |_| 0);
            first.offer(list.overrun(), list.completions(), list.entries());
        }
        _ => rules.offer_one(&mut first, matches!(method, Method::Dispatch)),
    }
    if let (Method::Search(start), 1..) = (method, model.open_steps) {
        let search = Search::new(&shared, settings, start.is_some());
        let mut one_more = first.turn(1.0, 1.0);
        if start.is_none() && first.next(&mut one_more) == Ok(true) {
            rules.offer_one(&mut first, true);
        }
        let work = |rules: &mut _, worker: &mut _| search.run(rules, worker);
        search.on_all_threads(settings.seed, (&mut rules, &mut first), work);
    }
    drop((first, rules));

    let timetable = checked(&shared, plant, shared.best_score(), shared.best_list())?;
    let name = if matches!(method, Method::Dispatch) { "edd" } else { "auto" };
    let bound = shared.proved();
    Ok(solution(timetable, (name, settings), bound, monitor))
}

fn monitor(plant: &Plant, settings: &RunSettings) -> Monitor {
    let monitor = Monitor::new(settings.budget, settings.control.clone());
    monitor.winding_down(WIND_DOWN_PER_STEP * plant.step_count() as u32)
}

fn then(plant: &Plant, settings: &RunSettings) -> Option<Objective> {
    let is_by_default = settings.objective == Objective::Tmax && plant.has_due_dates();
    settings.then.or(plant.details.then).or(is_by_default.then_some(Objective::WeightedTardiness))
}

/// The objective, and perhaps the one that breaks its ties.
fn criteria(plant: &Plant, settings: &RunSettings) -> Vec<Criterion> {
    let then = then(plant, settings).filter(|&it| it != settings.objective);
    [settings.objective].into_iter().chain(then).map(|it| plant.criterion(it)).collect()
}

fn solution<'a>(
    timetable: Timetable<'a>,
    (method, settings): (&'static str, &RunSettings),
    least: Score,
    monitor: Monitor,
) -> Solution<'a> {
    let (plant, objective) = (timetable.plant(), settings.objective);
    let bound = plant.criterion(objective).in_units(least.values[0]);
    let is_optimal = timetable.overrun() == rpfs_plant::plant::in_units(least.overrun)
        && timetable.value(objective) == bound;
    let run = RunReport { method, ..report(&monitor, settings, bound, is_optimal) };
    let mut solution = Solution::new(timetable, objective, then(plant, settings), run);
    solution.trace = monitor.into_trace();
    solution
}

fn report(
    monitor: &Monitor,
    settings: &RunSettings,
    bound: Decimal,
    is_optimal: bool,
) -> RunReport {
    // What is proved may have been given up for fewer changes, or hold only beside frozen steps.
    let stop = monitor.stop().filter(|&it| is_optimal || it != Stop::Proved);
    RunReport {
        method: "auto",
        bound,
        status: if is_optimal { Status::Optimal } else { Status::Feasible },
        scope: Scope::Schedules,
        stop: stop.unwrap_or(Stop::Finished),
        evaluations: monitor.evaluations(),
        elapsed: monitor.elapsed(),
        seed: settings.seed,
        simd: None,
    }
}

/// A list's timetable, once it has passed the checker and agrees with its score and the bound.
fn checked<'a>(
    shared: &Shared,
    plant: &'a Plant,
    score: Score,
    list: List,
) -> Result<Timetable<'a>, SolveError> {
    let timetable = timetable(plant, &list.timetable());
    let internal =
        |what| SolveError::Solver(format!("internal error: rpfs made a schedule {what}"));
    match rpfs_plant::faults(&timetable).first() {
        Some(fault) if score.overrun >= NO_HOURS_LEFT.into() => {
            let step =
                fault.operations.first().map(|it| format!("job {:?}, step {}: ", it.job, it.step));
            return Err(SolveError::Unsupported(format!(
                "{}it fits only into overtime, and no schedule was found in which it is ready by then \
                 and gets it; add overtime, or let the step pause",
                step.unwrap_or_default()
            )));
        }
        Some(fault) => {
            return Err(internal(format!("that cannot be run; please report it. {fault}")));
        }
        None => {}
    }
    let completions: Vec<_> = (0..plant.jobs.len()).map(|job| timetable.completion(job)).collect();
    let found = Score::new(shared.criteria, timetable.overrun().floor_units(3), &completions);
    let parts = |it: Score| [it.overrun, it.values[0], it.values[1]];
    let is_in_bounds =
        parts(found).into_iter().zip(parts(shared.proved())).all(|(found, bound)| found >= bound);
    // Steps are put off no further than they must be, which can leave less overrun than was counted.
    if found.values != score.values || found.overrun > score.overrun || !is_in_bounds {
        return Err(internal("that contradicts its own score or bound; please report it".into()));
    }
    Ok(timetable)
}

fn timetable<'a>(plant: &'a Plant, slots: &[Slot]) -> Timetable<'a> {
    let slot = |&Slot { start, end, step, machine, operator }: &Slot| rpfs_plant::Slot {
        step: step as usize,
        machine: Some(machine.into()).filter(|&it| it < plant.machines.len()),
        operator: (operator != NOBODY).then_some(operator.into()),
        start,
        end,
    };
    Timetable::new(plant, slots.iter().map(slot).collect())
}

fn slot_of(
    model: &Model,
    rpfs_plant::Slot { step, machine, operator, start, end }: rpfs_plant::Slot,
) -> Slot {
    let (machine, operator) =
        (machine.map_or(model.outside(), |it| it as u16), operator.map_or(NOBODY, |it| it as u16));
    Slot { start, end, step: step as u32, machine, operator }
}
