//! Instances, and the earlier plans that they are replanned from.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;
use rpfs::files::{self, JobDetails};
use rpfs::{Generator, Instance, Objective, Program, Size};

use crate::details::{self, Columns};
use crate::errors::{bad_input, of_file, parsed};

/// An instance, with what its file said beside it.
#[pyclass(frozen, from_py_object, module = "rpfs._native")]
#[derive(Clone)]
pub(crate) struct Shop {
    pub(crate) instance: Arc<Instance>,
    pub(crate) details: Arc<JobDetails>,
    #[pyo3(get)]
    pub(crate) warnings: Vec<String>,
}

/// An earlier plan, with its times as one instance counts them.
#[pyclass(frozen, module = "rpfs._native")]
pub(crate) struct Earlier {
    pub(crate) plan: rpfs::Plan,
    #[pyo3(get)]
    notes: Vec<String>,
}

/// Refuses a size past a limit, before its data is looked at.
#[pyfunction]
pub(crate) fn check_size(
    jobs: usize,
    machines: usize,
    levels: usize,
    setups: bool,
) -> PyResult<()> {
    let size = Size::new(jobs, machines, levels).map_err(bad_input)?;
    if setups { size.setups().map(drop).map_err(bad_input) } else { Ok(()) }
}

impl Shop {
    pub(crate) fn plain(instance: Instance) -> Self {
        Self { instance: Arc::new(instance), details: Arc::default(), warnings: Vec::new() }
    }

    pub(crate) fn objective(&self, name: Option<&str>) -> PyResult<Objective> {
        name.map_or(Ok(self.instance.default_objective()), parsed)
    }
}

#[pymethods]
impl Shop {
    #[staticmethod]
    fn generate(
        py: Python,
        size: &str,
        scenario: &str,
        seed: u64,
        features: Vec<String>,
    ) -> PyResult<Self> {
        let (mut generator, scenario) = (Generator::new(parsed(size)?, seed), parsed(scenario)?);
        for feature in features {
            generator = generator.with(parsed(&feature)?);
        }
        py.detach(|| generator.instance(scenario)).map(Self::plain).map_err(bad_input)
    }

    #[getter]
    fn name(&self) -> &str {
        self.instance.name()
    }

    /// Jobs, machines and levels.
    #[getter]
    fn size(&self) -> (usize, usize, usize) {
        (self.instance.jobs(), self.instance.machines(), self.instance.levels())
    }

    #[getter]
    fn operations(&self) -> usize {
        self.instance.operations()
    }

    #[getter]
    fn jobs(&self) -> Vec<&str> {
        (0..self.instance.jobs()).map(|job| self.instance.job_name(job)).collect()
    }

    #[getter]
    fn machines(&self) -> Vec<&str> {
        (0..self.instance.machines()).map(|it| self.instance.machine_name(it)).collect()
    }

    /// By job: how often an order names it.
    #[getter]
    fn mentions(&self) -> Vec<usize> {
        (0..self.instance.jobs()).map(|job| self.instance.mentions(job)).collect()
    }

    #[getter]
    fn default_objective(&self) -> &'static str {
        self.instance.default_objective().name()
    }

    #[getter]
    fn has_setups(&self) -> bool {
        self.instance.has_setups()
    }

    /// Fills an array of float64, by the job before and then the job after.
    fn write_setups(&self, machine: usize, setups: &Bound<PyAny>) -> PyResult<()> {
        let (instance, jobs) = (&self.instance, self.instance.jobs());
        let setup = |at| instance.in_units(instance.setup(machine, at / jobs, at % jobs)).to_f64();
        let all: Vec<_> = (0..jobs * jobs).map(setup).collect();
        PyBuffer::<f64>::get(setups)?.copy_from_slice(setups.py(), &all)
    }

    #[getter]
    fn details(&self) -> Columns {
        details::plain(&self.details)
    }

    fn annotated(&self, details: Columns, warnings: Vec<String>) -> PyResult<Self> {
        let details = Arc::new(details::restored(details, self.instance.jobs())?);
        Ok(Self { instance: Arc::clone(&self.instance), details, warnings })
    }

    fn same_as(&self, other: &Self) -> bool {
        self.instance == other.instance
    }

    fn json(&self, py: Python) -> String {
        py.detach(|| files::instance_json(&self.instance))
    }

    fn save(&self, py: Python, path: PathBuf, inputs: Vec<PathBuf>) -> PyResult<()> {
        let write = || files::write_instance(&self.instance, &path);
        py.detach(|| files::check_output(&path, &inputs).and_then(|()| write())).map_err(of_file)
    }

    fn export(
        &self,
        py: Python,
        path: PathBuf,
        objective: Option<&str>,
        then: Option<&str>,
    ) -> PyResult<()> {
        let objective = self.objective(objective)?;
        let program = match then {
            Some(then) => Program::breaking_ties(&self.instance, objective, parsed(then)?),
            None => Program::new(&self.instance, objective),
        };
        let program = program.map_err(bad_input)?;
        py.detach(|| files::write_program(&program, &path)).map_err(of_file)
    }

    /// From a schedule file's content.
    fn earlier(&self, py: Python, name: &str, content: &[u8]) -> PyResult<Earlier> {
        let read = py.detach(|| files::read_plan_bytes(name, content, &self.instance));
        read.map(|(plan, notes)| Earlier { plan, notes }).map_err(of_file)
    }

    fn earlier_order(&self, names: Vec<String>) -> PyResult<Earlier> {
        let plan = rpfs::Plan::new(names);
        if plan.added(&self.instance).len() == self.instance.jobs() {
            return Err(bad_input("from_plan names no job of the instance"));
        }
        Ok(Earlier { notes: files::plan_changes(&plan, &self.instance), plan })
    }

    fn replanned(
        &self,
        py: Python,
        earlier: &Earlier,
        now: &str,
        freeze: Option<&str>,
    ) -> PyResult<Self> {
        let freeze =
            crate::replanning::length(freeze, self.instance.calendar())?.unwrap_or_default();
        let now = files::parse_moment(now, &self.instance);
        let now = now.map_err(|error| bad_input(format!("now: {error}")))?;
        let instance =
            py.detach(|| self.instance.replanned_with_freeze(&earlier.plan, now, freeze));
        Ok(Self { instance: Arc::new(instance.map_err(bad_input)?), ..self.clone() })
    }

    /// The verdict on a schedule, as JSON.
    fn verify(&self, py: Python, schedule: &Earlier, objective: Option<&str>) -> PyResult<String> {
        let objective = self.objective(objective)?;
        let verdict = py.detach(|| rpfs::verify(&self.instance, &schedule.plan, objective));
        Ok(files::verdict_json(&self.instance, &verdict.map_err(bad_input)?))
    }

    fn time_of(&self, moment: &str) -> PyResult<String> {
        files::parse_moment(moment, &self.instance).map(|it| it.to_string()).map_err(bad_input)
    }

    /// The earlier order, as names of this instance's jobs.
    fn order_of(&self, earlier: &Earlier) -> Vec<&str> {
        earlier.plan.order_for(&self.instance).names(&self.instance)
    }
}
