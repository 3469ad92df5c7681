//! Varying times and random breakdowns.

use rpfs_chance::Sample;
use rpfs_core::{
    JobId, Run, RunSettings, Simulation, Solver, by_due_date, open_part, with_timetable,
};

use crate::options::searched;
use crate::{
    Decimal, Instance, Method, Options, Plan, Schedule, Solution, SolveError, Stop, Timetable,
    plant,
};

/// The most of the budget that `auto` spends on an order to start from, without chance.
const FIRST_SHARE: f64 = 0.2;

/// Takes a schedule through many futures. Each machine keeps its sequence, and each operation starts
/// as early as it can. `options` has the chance, the objective, the seed and the threads.
///
/// ```
/// use rpfs::{Instance, Job, Options, Order, Schedule};
///
/// let instance = Instance::builder("saw").job(Job::new([[100]]).due(110)).build()?;
/// let schedule = Schedule::new(&instance, &Order::new(&instance, [0])?);
///
/// let found = rpfs::simulate(schedule.timetable(), &Options::new().vary("uniform:0.2".parse()?))?;
///
/// assert!((found.late_chance[0].1 - 0.25).abs() < 0.02);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn simulate(timetable: &Timetable, options: &Options) -> Result<Simulation, SolveError> {
    let settings = options.setting(timetable.instance().default_objective())?;
    rpfs_chance::simulate_shop(timetable, &options.chance, &settings)
}

/// As [`simulate`](crate::simulate), for a plant. Each step keeps its machine, its operator and
/// those that it shares an oven with.
pub fn simulate_plant(
    timetable: &plant::Timetable,
    options: &Options,
) -> Result<Simulation, SolveError> {
    let settings = options.setting(timetable.plant().default_objective())?;
    rpfs_chance::simulate_plant(timetable, &options.chance, &settings)
}

/// Hands `visit` the plan's own timetable if that can be run, and else the one of its order. If the
/// plan had times, a note says why they were given up.
#[doc(hidden)]
pub fn as_planned<T>(
    instance: &Instance,
    plan: &Plan,
    mut visit: impl FnMut(&Timetable, Option<String>) -> T,
) -> T {
    let note = match with_timetable(instance, plan, |found| found.map(|it| visit(&it, None))) {
        Ok(Ok(result)) => return result,
        Ok(Err(faults)) => Some(format!(
            "the plan cannot be run as it stands, so only its order is kept; {}",
            faults[0]
        )),
        Err(_) => None,
    };
    visit(Schedule::new(instance, &plan.order_for(instance)).timetable(), note)
}

/// The same for a plant, with the past that the plan states. One that cannot be run is carried on.
#[doc(hidden)]
pub fn plant_as_planned<T>(
    plant: &plant::Plant,
    plan: &plant::Plan,
    visit: impl FnOnce(&plant::Timetable, Option<String>) -> T,
) -> Result<T, SolveError> {
    let plant = &*plant.as_planned(plan);
    match plant::verify(plant, &plan.rows_for(plant)) {
        Ok(timetable) => Ok(visit(&timetable, None)),
        Err(faults) => {
            let note = "the plan cannot be run as it stands, so only its sequences are kept";
            let carried_on = plant::carry_on(plant, plan, &Options::new())?;
            Ok(visit(&carried_on, Some(format!("{note}; {}", faults[0]))))
        }
    }
}

/// Fails for what cannot minimise a mean.
pub(crate) fn check(options: &Options, settings: &RunSettings) -> Result<(), SolveError> {
    let cause = match options.chance.is_any() {
        false if options.chance.samples.is_some() => {
            "there are samples, but nothing is left to chance; add vary or breakdowns".into()
        }
        true if !options.method.takes_chance() => {
            let method = options.method;
            format!("{method} needs fixed times; under chance use auto, ig, ga, sa, ts, neh or edd")
        }
        true if settings.then.is_some() => "means have no ties to break; leave out then".into(),
        _ => return Ok(()),
    };
    Err(SolveError::Unsupported(cause))
}

/// Minimises the mean over a sample of futures, and then tries the order on fresh ones.
pub(crate) fn solve(
    instance: &Instance,
    options: &Options,
    solver: &dyn Solver,
    settings: &RunSettings,
) -> Result<Solution, SolveError> {
    let sample = Sample::new(instance, &options.chance, settings)?;
    let mean = |order: &[JobId]| sample.mean(order);
    let run = Run::minimising(instance, settings.clone(), Some(&mean))?;
    let mut bound = Decimal::ZERO;
    let (run, stop) = match run.monitor.stop() {
        Some(stop) => (run, stop),
        None if options.method == Method::default() => {
            let mut certain = options.clone().control(&settings.control.unheard());
            (certain.chance, certain.default_then) = Default::default();
            certain.budget = settings.budget.part(FIRST_SHARE);
            certain.budget.target = None;
            let first = crate::solve(instance, &certain)?;
            bound = first.bound;
            run.monitor.count(first.evaluations);
            run.offer(&open_part(
                instance,
                &Vec::from_iter(first.order.jobs().map(|it| it as JobId)),
            ));
            run.offer(&by_due_date(instance, run.criterion()));
            let stop = rpfs_chance::improve(&run, &sample);
            (run, stop)
        }
        None => searched(run, solver)?,
    };
    let mut solution = run.finish(options.method.name(), stop)?;
    let schedule = Schedule::new(instance, &solution.order);
    (solution.value, solution.bound) = (schedule.value(settings.objective), bound);
    if solution.stop == Stop::Proved {
        // Only for the sample.
        solution.stop = Stop::Finished;
    }
    // An interruption has ended the search, and leaves the report whole.
    let settings = RunSettings { control: Default::default(), ..settings.clone() };
    let simulation = rpfs_chance::simulate_shop(schedule.timetable(), &options.chance, &settings);
    solution.simulation = Some(simulation?);
    Ok(solution)
}
