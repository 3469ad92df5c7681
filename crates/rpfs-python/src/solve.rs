//! `solve`, with its callback.

use std::ops::ControlFlow;
use std::sync::Arc;

use pyo3::prelude::*;
use rpfs::{Calendar, Control, Decimal, Objective, Options, SolveError, parse_duration};

use crate::calling::{self, Caller};
use crate::errors::{bad_input, of_solving, parsed};
use crate::plan::{self, Plan, Problem, Source};
use crate::plant::Plant;
use crate::replanning::{AnyPlan, PlantPlan, length};

/// The keywords of `solve`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Asked {
    method: String,
    objective: Option<String>,
    then: Option<String>,
    seed: u64,
    threads: Option<usize>,
    time_limit: Option<String>,
    evaluations: Option<u64>,
    stall: Option<u64>,
    target: Option<String>,
    params: Vec<(String, String)>,
    overtake: bool,
    freeze: Option<String>,
    allow: Option<f64>,
    vary: Option<String>,
    breakdowns: Vec<String>,
    samples: Option<usize>,
}

impl Asked {
    /// The objective for a plant, and what breaks its ties.
    pub(crate) fn objectives(&self, plant: &Plant) -> PyResult<(Objective, Option<Objective>)> {
        Ok((
            plant.objective(self.objective.as_deref())?,
            self.then.as_deref().map(parsed).transpose()?,
        ))
    }

    /// With how much of an earlier plan is to stay.
    pub(crate) fn replanning(self, calendar: Calendar) -> PyResult<Options> {
        let (freeze, allow) = (length(self.freeze.as_deref(), calendar)?, self.allow);
        let options = freeze.into_iter().fold(self.options()?, Options::freeze);
        Ok(allow.into_iter().fold(options, Options::allow))
    }

    pub(crate) fn options(self) -> PyResult<Options> {
        let objective = self.objective.as_deref().map(parsed).transpose()?;
        let then = self.then.as_deref().map(parsed).transpose()?;
        let limit = self.time_limit.as_deref().map(parse_duration).transpose();
        let limit = limit.map_err(|error| bad_input(format!("time_limit: {error}")))?;
        let target = self.target.as_deref().map(str::parse::<Decimal>).transpose();
        let target = target.map_err(|error| bad_input(format!("target: {error}")))?;

        let mut it = Options::new().method(parsed(&self.method)?).seed(self.seed);
        it = objective.into_iter().fold(it, Options::objective);
        it = then.into_iter().fold(it, Options::then);
        it = limit.into_iter().fold(it, Options::time_limit);
        it = target.into_iter().fold(it, Options::target);
        it = self.threads.into_iter().fold(it, Options::threads);
        it = self.evaluations.into_iter().fold(it, Options::evaluations);
        it = self.stall.into_iter().fold(it, Options::stall);
        it = self.vary.as_deref().map(parsed).transpose()?.into_iter().fold(it, Options::vary);
        it = self
            .breakdowns
            .iter()
            .try_fold(it, |it, text| parsed(text).map(|each| it.breakdowns(each)))?;
        it = self.samples.into_iter().fold(it, Options::samples);
        Ok(self.params.into_iter().fold(it, |it, (name, value)| it.set(name, value)))
    }
}

/// Gives the plan, and the exception that ended the run if one did. `callback` gets an improvement,
/// its order's indices and its overrun, and says whether to stop.
#[pyfunction]
pub(crate) fn solve(
    py: Python,
    problem: Problem,
    asked: Asked,
    earlier: Option<AnyPlan>,
    callback: Option<Py<PyAny>>,
) -> PyResult<(Plan, Option<PyErr>)> {
    let (caller, waiter) = calling::connect();
    let control = callback.map_or_else(Control::new, |callback| watched(callback, caller));
    let calendar = match &problem {
        Problem::Shop(it) => it.instance.calendar(),
        Problem::Plant(it) => it.plant.calendar(),
    };
    let (overtakes, options) = (asked.overtake, asked.replanning(calendar)?.control(&control));
    let (options, earlier) = match earlier {
        Some(AnyPlan::Shop(it)) => (options.from_plan(&it.plan), None),
        Some(AnyPlan::Plant(it)) => (options, Some(it)),
        None => (options, None),
    };
    match waiter.wait_for(py, &control, move || solved(problem, earlier, overtakes, options))? {
        (Ok(plan), raised) => Ok((plan, raised)),
        (Err(error), raised) => Err(raised.unwrap_or_else(|| of_solving(error))),
    }
}

fn solved(
    problem: Problem,
    earlier: Option<PlantPlan>,
    overtakes: bool,
    options: Options,
) -> Result<Plan, SolveError> {
    let shop = match problem {
        Problem::Shop(shop) => shop,
        Problem::Plant(it) => {
            let solution = match earlier {
                Some(earlier) => rpfs::plant::replan(&it.plant, &earlier.plan, &options),
                None => rpfs::plant::solve(&it.plant, &options),
            };
            return Ok(Plan::of_plant(it.clone(), solution?));
        }
    };
    let options = shop.details.default_then().into_iter().fold(options, Options::default_then);
    if overtakes {
        let (timetable, solution) = rpfs::solve_overtaking(&shop.instance, &options)?;
        return Ok(Plan::of_shop(
            Source::Overtaking(shop.clone(), timetable.operations().collect()),
            solution,
        ));
    }
    let solution = rpfs::solve(&shop.instance, &options)?;
    Ok(Plan::of_shop(Source::Order(shop, solution.order.clone()), solution))
}

fn watched(callback: Py<PyAny>, caller: Caller) -> Control {
    let callback = Arc::new(callback);
    Control::with_callback(move |found, order| {
        let arguments =
            (plan::step(found), order.jobs().collect::<Vec<_>>(), found.overrun.to_string());
        let callback = Arc::clone(&callback);
        match caller.call(move |py| callback.call1(py, arguments)?.is_truthy(py)) {
            Some(false) => ControlFlow::Continue(()),
            _ => ControlFlow::Break(()),
        }
    })
}
