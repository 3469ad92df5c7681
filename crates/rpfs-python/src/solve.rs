//! `solve`, with its callback.

use std::ops::ControlFlow;
use std::sync::Arc;

use pyo3::prelude::*;
use rpfs::{Control, Decimal, Options, parse_duration};

use crate::calling::{self, Caller};
use crate::errors::{bad_input, of_solving, parsed};
use crate::plan::{self, Plan};
use crate::shop::{Earlier, Shop};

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
}

impl Asked {
    fn options(self, shop: &Shop) -> PyResult<Options> {
        let objective = shop.objective(self.objective.as_deref())?;
        let then = self.then.as_deref().map(parsed).transpose()?;
        let limit = self.time_limit.as_deref().map(parse_duration).transpose();
        let limit = limit.map_err(|error| bad_input(format!("time_limit: {error}")))?;
        let target = self.target.as_deref().map(str::parse::<Decimal>).transpose();
        let target = target.map_err(|error| bad_input(format!("target: {error}")))?;

        let mut it =
            Options::new().method(parsed(&self.method)?).objective(objective).seed(self.seed);
        it = then.into_iter().fold(it, Options::then);
        it = shop.details.default_then().into_iter().fold(it, Options::default_then);
        it = limit.into_iter().fold(it, Options::time_limit);
        it = target.into_iter().fold(it, Options::target);
        it = self.threads.into_iter().fold(it, Options::threads);
        it = self.evaluations.into_iter().fold(it, Options::evaluations);
        it = self.stall.into_iter().fold(it, Options::stall);
        Ok(self.params.into_iter().fold(it, |it, (name, value)| it.set(name, value)))
    }
}

/// Gives the plan, and the exception that ended the run if one did. `callback` gets an improvement
/// and its order's indices, and says whether to stop.
#[pyfunction]
pub(crate) fn solve(
    py: Python,
    shop: &Shop,
    asked: Asked,
    earlier: Option<&Earlier>,
    callback: Option<Py<PyAny>>,
) -> PyResult<(Plan, Option<PyErr>)> {
    let (caller, waiter) = calling::connect();
    let control = callback.map_or_else(Control::new, |callback| watched(callback, caller));
    let options = asked.options(shop)?.control(&control);
    let options = earlier.map(|it| &it.plan).into_iter().fold(options, Options::from_plan);
    let instance = Arc::clone(&shop.instance);
    match waiter.wait_for(py, &control, move || rpfs::solve(&instance, &options))? {
        (Ok(solution), raised) => Ok((Plan::of(shop.clone(), solution), raised)),
        (Err(error), raised) => Err(raised.unwrap_or_else(|| of_solving(error))),
    }
}

fn watched(callback: Py<PyAny>, caller: Caller) -> Control {
    let callback = Arc::new(callback);
    Control::with_callback(move |found, order| {
        let arguments = (plan::step(found), order.jobs().collect::<Vec<_>>());
        let callback = Arc::clone(&callback);
        match caller.call(move |py| callback.call1(py, arguments)?.is_truthy(py)) {
            Some(false) => ControlFlow::Continue(()),
            _ => ControlFlow::Break(()),
        }
    })
}
