//! An order of an instance, with all that its files say of it.

use std::path::PathBuf;
use std::time::Duration;

use pyo3::prelude::*;
use rpfs::files::{self, ScheduleWriter};
use rpfs::{Improvement, Method, Objective, Order, Schedule, Solution};

use crate::errors::{bad_input, of_file, parsed};
use crate::shop::{Earlier, Shop};

/// A value, the evaluations up to it, and the nanoseconds.
pub(crate) type Step = (String, u64, u64);
/// A method, its bound, stop, evaluations, nanoseconds, seed, instruction set and trace.
type Run = (String, String, String, u64, u64, u64, String, Vec<Step>);

#[pyclass(frozen, module = "rpfs._native")]
pub(crate) struct Plan {
    shop: Shop,
    order: Order,
    objective: Objective,
    then: Option<Objective>,
    solution: Option<Solution>,
}

pub(crate) fn step(found: &Improvement) -> Step {
    (found.value.to_string(), found.evaluations, found.elapsed.as_nanos() as u64)
}

impl Plan {
    pub(crate) fn of(shop: Shop, solution: Solution) -> Self {
        let (order, objective, then) = (solution.order.clone(), solution.objective, solution.then);
        Self { shop, order, objective, then, solution: Some(solution) }
    }

    fn written<T: Send>(&self, py: Python, write: impl FnOnce(ScheduleWriter) -> T + Send) -> T {
        py.detach(|| {
            let schedule = Schedule::new(&self.shop.instance, &self.order);
            let writer = ScheduleWriter::new(&schedule, self.objective)
                .warnings(&self.shop.warnings)
                .details(&self.shop.details);
            let writer = self.then.into_iter().fold(writer, ScheduleWriter::then);
            write(self.solution.iter().fold(writer, ScheduleWriter::solution))
        })
    }

    fn restored(&self, run: Run) -> PyResult<Solution> {
        let (method, bound, stop, evaluations, nanoseconds, seed, simd, trace) = run;
        let schedule = Schedule::new(&self.shop.instance, &self.order);
        let mut it = Solution::new(parsed::<Method>(&method)?.name(), &schedule, self.objective);
        (it.then, it.bound, it.stop) = (self.then, parsed(&bound)?, parsed(&stop)?);
        (it.evaluations, it.elapsed) = (evaluations, Duration::from_nanos(nanoseconds));
        (it.seed, it.simd) = (seed, parsed(&simd)?);
        for (value, evaluations, nanoseconds) in trace {
            let elapsed = Duration::from_nanos(nanoseconds);
            it.trace.push(Improvement::new(parsed(&value)?, evaluations, elapsed));
        }
        Ok(it)
    }
}

#[pymethods]
impl Plan {
    /// `run` is what the getter of that name gave.
    #[new]
    fn new(
        shop: &Shop,
        order: Vec<String>,
        objective: Option<&str>,
        then: Option<&str>,
        run: Option<Run>,
    ) -> PyResult<Self> {
        let plan = Self {
            shop: shop.clone(),
            order: Order::from_names(&shop.instance, order).map_err(bad_input)?,
            objective: shop.objective(objective)?,
            then: then.map(parsed).transpose()?,
            solution: None,
        };
        Ok(Self { solution: run.map(|run| plan.restored(run)).transpose()?, ..plan })
    }

    #[getter]
    fn run(&self) -> Option<Run> {
        self.solution.as_ref().map(|it| {
            let (bound, stop, simd) =
                (it.bound.to_string(), it.stop.to_string(), it.simd.to_string());
            let (nanoseconds, trace) =
                (it.elapsed.as_nanos() as u64, it.trace.iter().map(step).collect());
            (it.method.into(), bound, stop, it.evaluations, nanoseconds, it.seed, simd, trace)
        })
    }

    #[getter]
    fn indices(&self) -> Vec<usize> {
        self.order.jobs().collect()
    }

    /// A note on the start times of `earlier` that this plan does not keep.
    fn lost_starts(&self, py: Python, earlier: &Earlier) -> Option<String> {
        py.detach(|| {
            earlier.plan.lost_starts(Schedule::new(&self.shop.instance, &self.order).timetable())
        })
    }

    /// The result as JSON.
    fn result(&self, py: Python) -> String {
        self.written(py, |writer| writer.result())
    }

    /// Lines for people.
    fn summary(&self, py: Python) -> Vec<String> {
        self.written(py, |writer| writer.summary())
    }

    /// What a file of this name would hold.
    fn content(&self, py: Python, name: PathBuf) -> PyResult<Vec<u8>> {
        self.written(py, |writer| writer.content(&name)).map_err(of_file)
    }

    fn save(&self, py: Python, path: PathBuf, inputs: Vec<PathBuf>) -> PyResult<()> {
        files::check_output(&path, &inputs).map_err(of_file)?;
        self.written(py, |writer| writer.write(&path)).map_err(of_file)
    }
}
