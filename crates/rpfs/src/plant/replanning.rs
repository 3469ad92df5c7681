//! A plant and its earlier plan: carrying that on, changing it little, and promising one more job.

use rpfs_core::{Changes, Decimal, RunReport, Status, bad_value};
use rpfs_plant::{Plan, Plant, Solution, Timetable};

use crate::{Options, SolveError, plant};

/// Plans again, and changes few steps of `earlier`: see [`Options::allow`] and [`Options::freeze`].
///
/// `plant` has the past, as [`Plant::replanned`] gives it.
pub fn replan<'a>(
    plant: &'a Plant,
    earlier: &Plan,
    options: &Options,
) -> Result<Solution<'a>, SolveError> {
    let (method, settings) = (plant::method(options)?, options.setting(plant.default_objective())?);
    let slots = options.earlier(plant, earlier.open_slots(plant))?;
    let (mut solution, frozen) = rpfs_scheduler::replan(plant, method, &slots, &settings)?;
    solution.changes = Some(earlier.changes(&solution.timetable).with_frozen(frozen));
    Ok(solution)
}

/// Carries on with `earlier`: no step changes, each starts as early as limits allow, and new jobs go in
/// between. Of the options only the objectives count.
pub fn carry_on<'a>(
    plant: &'a Plant,
    earlier: &Plan,
    options: &Options,
) -> Result<Timetable<'a>, SolveError> {
    let slots = options.earlier(plant, earlier.open_slots(plant))?;
    rpfs_scheduler::carry_on(plant, &slots, &options.setting(plant.default_objective())?)
}

/// When a new job can be complete.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Promise<'a> {
    /// The job's name.
    pub job: &'a str,
    /// The earliest completion found.
    pub completion: Decimal,
    /// No schedule completes the job sooner, whatever that does to the others.
    pub bound: Decimal,
    /// The plan that keeps the promise.
    pub timetable: Timetable<'a>,
    /// What that changes in the earlier plan.
    pub changes: Changes,
    /// The jobs that the earlier plan, carried on without the new one, already has past both their due
    /// date and their planned completion. The new job makes them no later.
    pub delayed: Vec<&'a str>,
    #[doc(hidden)]
    pub run: RunReport,
}

/// The earliest completion found for `job` that makes no other job later than both its due date and its
/// completion in `earlier`, and overruns no limit by more than if it went last.
///
/// `plant` has the job, which `earlier` lacks, and the past. With no other limit the search gets 3 seconds.
pub fn promise<'a>(
    plant: &'a Plant,
    earlier: &Plan,
    job: &str,
    options: &Options,
) -> Result<Promise<'a>, SolveError> {
    let mut options = options.clone();
    if !options.budget.is_counted() {
        options.budget.time.get_or_insert(std::time::Duration::from_secs(3));
    }
    let (planned, index) =
        (earlier.completions_in(plant), plant.job_names().position(|it| it == job));
    let is_new = |&index: &usize| {
        let is_awaited = plant.jobs.iter().any(|it| it.after.contains(&index));
        planned[index].is_none() && !plant.jobs[index].open().is_empty() && !is_awaited
    };
    let index = index.filter(is_new).ok_or_else(|| {
        bad_value(
            "the job to promise",
            job,
            "a job of the instance that the plan lacks, and that no other waits for",
        )
    })?;
    let (slots, settings) = (
        options.earlier(plant, earlier.open_slots(plant))?,
        options.setting(plant.default_objective())?,
    );
    let found = rpfs_scheduler::promise(plant, &slots, (index, &planned), &settings)?;
    Ok(Promise {
        job: &plant.jobs[index].name,
        completion: rpfs_plant::plant::in_units(found.timetable.completion(index)),
        bound: found.run.bound,
        changes: earlier.changes(&found.timetable).with_frozen(found.frozen),
        delayed: found.delayed.into_iter().map(|it| &*plant.jobs[it].name).collect(),
        timetable: found.timetable,
        run: found.run,
    })
}

impl Promise<'_> {
    /// A few lines for people. The wording may change.
    pub fn summary(&self) -> Vec<String> {
        let (calendar, job) = (self.timetable.plant().calendar(), rpfs_core::printable(self.job));
        let bound = match self.run.status {
            Status::Optimal => "No plan completes it sooner".into(),
            _ => format!(
                "Even ahead of all other work it would take until {}",
                calendar.day_text(self.bound)
            ),
        };
        let delayed = (!self.delayed.is_empty()).then(|| {
            let names = rpfs_core::printable(&self.delayed.join(", ")).into_owned();
            format!(
                "Already later than both their due date and the plan, and no later for it: {names}"
            )
        });
        let (changed, compared) = (self.changes.changed(), self.changes.compared);
        let lines = [
            format!("{job} can be complete at {}", calendar.day_text(self.completion)),
            bound,
            format!(
                "It makes no other late, or later than planned if it is late, and changes {changed} of {compared} steps"
            ),
        ];
        lines.into_iter().chain(delayed).collect()
    }
}
