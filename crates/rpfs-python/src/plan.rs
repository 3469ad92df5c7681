//! A schedule of an instance or a plant, with all that its files say of it.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use pyo3::prelude::*;
use rpfs::files::{self, ScheduleWriter};
use rpfs::{
    Decimal, Improvement, Method, Objective, Operation, Order, Schedule, Scope, Simulation,
    Solution, Status, Timetable, plant,
};
use rpfs_core::RunReport;
use rpfs_plant::Slot;

use crate::errors::{bad_input, of_file, parsed};
use crate::plant::Plant;
use crate::replanning::AnyPlan;
use crate::shop::{Earlier, Shop};

/// A value, the evaluations up to it, and the nanoseconds.
pub(crate) type Step = (String, u64, u64);
/// A method, its bound, stop, evaluations, nanoseconds, seed, instruction set and trace.
type Run = (String, String, String, u64, u64, u64, String, Vec<Step>);
/// For a schedule without an order: whether it is optimal, the overrun at each step of the trace, and
/// the operations. Each of those has its job, level, machine and copy or its step, 0, machine and
/// operator, which count from 1 with 0 for none, and then its start and end.
type Rows = (bool, Vec<String>, Vec<(usize, usize, usize, usize, i64, i64)>);
/// The samples, the mean with its interval, the quantiles, and each job's chance of being late.
type Simulated = (usize, (f64, (f64, f64)), Vec<(f64, f64)>, Vec<(String, f64)>);

#[pyclass(frozen, module = "rpfs._native")]
#[derive(Clone)]
pub(crate) struct Plan {
    source: Source,
    objective: Objective,
    then: Option<Objective>,
    run: Option<(RunReport, Vec<Improvement>)>,
    simulation: Option<Simulation>,
    since: Since,
}

/// What differs from the earlier plan, and a plant's earlier plan itself.
#[derive(Clone, Default)]
struct Since {
    changes: Option<plant::Changes>,
    plan: Option<Arc<plant::Plan>>,
}

#[derive(Clone)]
pub(crate) enum Source {
    Order(Shop, Order),
    Overtaking(Shop, Vec<Operation>),
    Plant(Plant, Vec<Slot>),
}

pub(crate) fn step(found: &Improvement) -> Step {
    (found.value.to_string(), found.evaluations, found.elapsed.as_nanos() as u64)
}

impl Plan {
    pub(crate) fn of_shop(source: Source, solution: Solution) -> Self {
        Self {
            source,
            objective: solution.objective,
            then: solution.then,
            run: Some(((&solution).into(), solution.trace)),
            simulation: solution.simulation,
            since: Since::default(),
        }
    }

    pub(crate) fn of_plant(plant: Plant, solution: plant::Solution) -> Self {
        let source =
            Source::Plant(plant, solution.timetable.with_setups().map(|it| it.0).collect());
        Self {
            source,
            objective: solution.objective,
            then: solution.then,
            run: Some((solution.report(), solution.trace)),
            simulation: None,
            since: Since { changes: solution.changes, plan: None },
        }
    }

    pub(crate) fn of_timetable(
        plant: Plant,
        timetable: &plant::Timetable,
        (objective, then): (Objective, Option<Objective>),
    ) -> Self {
        let source = Source::Plant(plant, timetable.with_setups().map(|it| it.0).collect());
        Self { source, objective, then, run: None, simulation: None, since: Since::default() }
    }

    fn written<T: Send>(&self, py: Python, write: impl FnOnce(ScheduleWriter) -> T + Send) -> T {
        py.detach(|| match &self.source {
            Source::Order(shop, order) => {
                let schedule = Schedule::new(&shop.instance, order);
                let writer = ScheduleWriter::new(&schedule, self.objective);
                let writer = self.simulation.iter().fold(writer, ScheduleWriter::simulation);
                write(self.finished(writer.warnings(&shop.warnings).details(&shop.details)))
            }
            Source::Overtaking(shop, operations) => {
                let timetable = rpfs_core::unchecked_timetable(
                    &shop.instance,
                    operations.clone(),
                    &mut Vec::new(),
                );
                write(
                    self.finished(
                        ScheduleWriter::of_timetable(&timetable, self.objective)
                            .warnings(&shop.warnings)
                            .details(&shop.details),
                    ),
                )
            }
            Source::Plant(it, slots) => {
                let timetable = plant::Timetable::new(&it.plant, slots.clone());
                write(
                    self.finished(
                        ScheduleWriter::of_plant_timetable(&timetable, self.objective)
                            .warnings(&it.warnings),
                    ),
                )
            }
        })
    }

    fn finished<'a>(&'a self, writer: ScheduleWriter<'a>) -> ScheduleWriter<'a> {
        let writer = self.then.into_iter().fold(writer, ScheduleWriter::then);
        let writer = self.since.changes.iter().fold(writer, ScheduleWriter::changes);
        self.run.iter().map(|it| it.0).fold(writer, ScheduleWriter::run)
    }

    /// Adds a run as [`Plan::run`] gave it.
    fn with_run(
        self,
        run: Run,
        (scope, is_optimal): (Scope, bool),
        overruns: &[String],
    ) -> PyResult<Self> {
        let (method, bound, stop, evaluations, nanoseconds, seed, simd, steps) = run;
        let report = RunReport {
            method: parsed::<Method>(&method)?.name(),
            bound: parsed(&bound)?,
            status: if is_optimal { Status::Optimal } else { Status::Feasible },
            scope,
            stop: parsed(&stop)?,
            evaluations,
            elapsed: Duration::from_nanos(nanoseconds),
            seed,
            simd: Some(&*simd).filter(|it| !it.is_empty()).map(parsed).transpose()?,
        };
        let mut trace = Vec::new();
        for (at, (value, evaluations, nanoseconds)) in steps.into_iter().enumerate() {
            trace.push(Improvement::new(
                parsed(&value)?,
                evaluations,
                Duration::from_nanos(nanoseconds),
            ));
            trace[at].overrun = overruns.get(at).map_or(Ok(Decimal::ZERO), |it| parsed(it))?;
        }
        Ok(Self { run: Some((report, trace)), ..self })
    }
}

#[derive(FromPyObject)]
pub(crate) enum Problem {
    Shop(Shop),
    Plant(Plant),
}

#[pymethods]
impl Plan {
    /// `run` and `simulation` are what the getters of those names gave.
    #[new]
    #[pyo3(signature = (shop, order, objective, then, run, simulation = None))]
    fn new(
        shop: &Shop,
        order: Vec<String>,
        objective: Option<&str>,
        then: Option<&str>,
        run: Option<Run>,
        simulation: Option<Simulated>,
    ) -> PyResult<Self> {
        let (order, objective) = (
            Order::from_names(&shop.instance, order).map_err(bad_input)?,
            shop.objective(objective)?,
        );
        let bound = run
            .as_ref()
            .filter(|_| simulation.is_none())
            .map(|it| parsed::<Decimal>(&it.1))
            .transpose()?;
        let is_optimal =
            bound.is_some_and(|it| it == Schedule::new(&shop.instance, &order).value(objective));
        let plan = Self {
            source: Source::Order(shop.clone(), order),
            objective,
            then: then.map(parsed).transpose()?,
            run: None,
            simulation: simulation.map(|it| Simulation::new(it.0, it.1, it.2, it.3)),
            since: Since::default(),
        };
        run.into_iter()
            .try_fold(plan, |plan, run| plan.with_run(run, (Scope::Orders, is_optimal), &[]))
    }

    /// The same for a schedule without an order, with what the getter `rows` gave.
    #[staticmethod]
    fn of_rows(
        problem: Problem,
        rows: Rows,
        objective: &str,
        then: Option<&str>,
        run: Option<Run>,
    ) -> PyResult<Self> {
        let ((is_optimal, overruns, rows), misfit) =
            (rows, || bad_input("this schedule is not of this instance"));
        let source = match problem {
            Problem::Shop(shop) => {
                let operation = |(job, level, machine, copy, start, end)| {
                    Operation::new((job, level, machine), copy, start..end)
                };
                let operations: Vec<_> = rows.into_iter().map(operation).collect();
                let is_known = |it: &Operation| {
                    it.job < shop.instance.jobs() && it.machine < shop.instance.machines()
                };
                let is_runnable = operations.iter().all(is_known)
                    && Timetable::new(&shop.instance, operations.clone()).is_ok();
                is_runnable.then_some(Source::Overtaking(shop, operations)).ok_or_else(misfit)?
            }
            Problem::Plant(it) => {
                let is_known =
                    |&(step, _, machine, operator, ..): &(usize, usize, usize, usize, i64, i64)| {
                        step < it.plant.steps.len()
                            && machine <= it.plant.machines.len()
                            && operator <= it.plant.operators.len()
                    };
                let slots = rows.iter().map(|&(step, _, machine, operator, start, end)| Slot {
                    step,
                    machine: machine.checked_sub(1),
                    operator: operator.checked_sub(1),
                    start,
                    end,
                });
                rows.iter()
                    .all(is_known)
                    .then(|| Source::Plant(it.clone(), slots.collect()))
                    .ok_or_else(misfit)?
            }
        };
        let plan = Self {
            source,
            objective: parsed(objective)?,
            then: then.map(parsed).transpose()?,
            run: None,
            simulation: None,
            since: Since::default(),
        };
        run.into_iter().try_fold(plan, |plan, run| {
            plan.with_run(run, (Scope::Schedules, is_optimal), &overruns)
        })
    }

    /// With what it changes in the plan that it was made from, in which so many of a plant's steps were frozen.
    fn since(&self, earlier: AnyPlan, frozen: usize) -> PyResult<Self> {
        let since = match (&self.source, earlier) {
            (Source::Order(shop, order), AnyPlan::Shop(it)) => {
                let changes = it.plan.changes(Schedule::new(&shop.instance, order).timetable());
                Since { changes: Some(changes), plan: None }
            }
            (Source::Overtaking(shop, all), AnyPlan::Shop(it)) => {
                let timetable =
                    rpfs_core::unchecked_timetable(&shop.instance, all.clone(), &mut Vec::new());
                Since { changes: Some(it.plan.changes(&timetable)), plan: None }
            }
            (Source::Plant(today, slots), AnyPlan::Plant(it)) => {
                let changes = it.plan.changes(&plant::Timetable::new(&today.plant, slots.clone()));
                Since { changes: Some(changes.with_frozen(frozen)), plan: Some(it.plan) }
            }
            _ => return Err(bad_input("this plan was not made from that one")),
        };
        Ok(Self { since, ..self.clone() })
    }

    #[getter]
    fn run(&self) -> Option<Run> {
        self.run.as_ref().map(|(it, trace)| {
            let (bound, stop, simd) =
                (it.bound.to_string(), it.stop.to_string(), it.simd.map(|it| it.to_string()));
            let (nanoseconds, trace) =
                (it.elapsed.as_nanos() as u64, trace.iter().map(step).collect());
            (
                it.method.into(),
                bound,
                stop,
                it.evaluations,
                nanoseconds,
                it.seed,
                simd.unwrap_or_default(),
                trace,
            )
        })
    }

    #[getter]
    fn simulation(&self) -> Option<Simulated> {
        let it = self.simulation.clone()?;
        Some((it.samples, (it.mean, it.interval), it.quantiles, it.late_chance))
    }

    /// By step of the trace.
    #[getter]
    fn overruns(&self) -> Vec<String> {
        self.run.iter().flat_map(|it| &it.1).map(|it| it.overrun.to_string()).collect()
    }

    #[getter]
    fn rows(&self) -> Option<Rows> {
        let from_one = |index: Option<usize>| index.map_or(0, |it| it + 1);
        let rows = match &self.source {
            Source::Order(..) => return None,
            Source::Overtaking(_, all) => all
                .iter()
                .map(|it| (it.job, it.level, it.machine, it.copy, it.start, it.end))
                .collect(),
            Source::Plant(_, all) => all
                .iter()
                .map(|it| {
                    (it.step, 0, from_one(it.machine), from_one(it.operator), it.start, it.end)
                })
                .collect(),
        };
        Some((
            self.run.as_ref().is_some_and(|it| it.0.status == Status::Optimal),
            self.overruns(),
            rows,
        ))
    }

    /// A note on the start times of `earlier` that this plan does not keep.
    fn lost_starts(&self, py: Python, earlier: &Earlier) -> Option<String> {
        let Source::Order(shop, order) = &self.source else { return None };
        py.detach(|| earlier.plan.lost_starts(Schedule::new(&shop.instance, order).timetable()))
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

    fn save(&self, py: Python, path: PathBuf, inputs: Vec<PathBuf>, force: bool) -> PyResult<()> {
        files::check_output(&path, &inputs).map_err(of_file)?;
        let calendar = match &self.source {
            Source::Order(it, _) | Source::Overtaking(it, _) => it.instance.calendar(),
            Source::Plant(it, _) => it.plant.calendar(),
        };
        if !force {
            py.detach(|| files::check_reports(&path, self.since.plan.as_deref(), calendar))
                .map_err(of_file)?;
        }
        self.written(py, |writer| writer.write(&path)).map_err(of_file)
    }
}
