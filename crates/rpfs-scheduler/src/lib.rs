//! The search for schedules of plants. `docs/plant.md` says how it works.
//!
//! This crate is a part of `rpfs`. Depend on that one: only what it exports stays stable.

mod annealing;
mod bound;
mod clock;
mod critical;
mod delays;
mod dispatch;
mod goal;
mod graph;
mod list;
mod model;
mod moves;
mod placing;
mod priorities;
mod promises;
#[cfg(test)]
#[path = "../tests/plants/random.rs"]
mod random_plants;
mod relinking;
mod rules;
mod search;
mod stages;
mod tabu;
mod windows;
mod worker;

use std::time::Duration;

use rpfs_core::{
    Monitor, Objective, RunReport, RunSettings, Scope, SolveError, Status, Stop, stream,
};
use rpfs_plant::{Plant, Solution, Timetable};

use self::goal::Score;
use self::list::List;
use self::model::{Model, NOBODY};
use self::placing::{NO_HOURS_LEFT, Slot};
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
    let monitor = Monitor::new(settings.budget, settings.control.clone());
    let monitor = monitor.winding_down(WIND_DOWN_PER_STEP * plant.step_count() as u32);
    let objective = settings.objective;
    let default_then = (objective == Objective::Tmax && plant.has_due_dates())
        .then_some(Objective::WeightedTardiness);
    let then = settings.then.or(default_then);
    let objectives = [objective].into_iter().chain(then.filter(|&it| it != objective));
    let criteria: Vec<_> = objectives.map(|it| plant.criterion(it)).collect();
    let model = Model::new(plant);
    let shared = Shared::new(&model, &criteria, &monitor, bound::bound(&model, &criteria));

    let worker = |thread| Worker::new(&shared, stream(settings.seed, &format!("plant {thread}")));
    let mut first = worker(0);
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
        let threads = if settings.budget.is_counted() { 1 } else { settings.threads };
        let (has_default_ties, has_a_start) = (settings.then.is_none(), start.is_some());
        let (population, windows) = Default::default();
        let search =
            Search { shared: &shared, threads, has_default_ties, has_a_start, population, windows };
        let mut one_more = first.turn(1.0, 1.0);
        if !has_a_start && first.next(&mut one_more) == Ok(true) {
            rules.offer_one(&mut first, true);
        }
        std::thread::scope(|scope| {
            for thread in 1..threads {
                let (search, mut worker) = (&search, worker(thread));
                // A thread that the system refuses leaves its share of the time to the others.
                let _ = std::thread::Builder::new()
                    .spawn_scoped(scope, move || search.run(&mut Rules::new(&worker), &mut worker));
            }
            let _ = search.run(&mut rules, &mut first);
        });
    }
    drop((first, rules));

    let timetable = checked(&shared, plant)?;
    let is_optimal = timetable.overrun() == rpfs_plant::plant::in_units(shared.bound.overrun)
        && shared.best_score().values[0] == shared.bound.values[0];
    let run = RunReport {
        method: if matches!(method, Method::Dispatch) { "edd" } else { "auto" },
        bound: criteria[0].in_units(shared.bound.values[0]),
        status: if is_optimal { Status::Optimal } else { Status::Feasible },
        scope: Scope::Schedules,
        stop: monitor.stop().unwrap_or(Stop::Finished),
        evaluations: monitor.evaluations(),
        elapsed: monitor.elapsed(),
        seed: settings.seed,
        simd: None,
    };
    let mut solution = Solution::new(timetable, objective, then, run);
    solution.trace = monitor.into_trace();
    Ok(solution)
}

/// The best timetable, once it has passed the checker and agrees with its score and the bound.
fn checked<'a>(shared: &Shared<'_>, plant: &'a Plant) -> Result<Timetable<'a>, SolveError> {
    let score = shared.best_score();
    let timetable = timetable(plant, &shared.best_list().timetable());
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
        parts(found).into_iter().zip(parts(shared.bound)).all(|(found, bound)| found >= bound);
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
