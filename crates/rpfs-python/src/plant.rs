//! Plants.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use rpfs::files::{self, PlantReading};
use rpfs::{Objective, plant};

use crate::errors::{bad_input, of_file, parsed};

/// A plant, with the doubts about its file.
#[pyclass(frozen, from_py_object, module = "rpfs._native")]
#[derive(Clone)]
pub(crate) struct Plant {
    pub(crate) plant: Arc<plant::Plant>,
    #[pyo3(get)]
    pub(crate) warnings: Vec<String>,
}

impl From<PlantReading> for Plant {
    fn from(reading: PlantReading) -> Self {
        Self { warnings: reading.warnings().into(), plant: reading.into_plant().into() }
    }
}

impl Plant {
    pub(crate) fn objective(&self, name: Option<&str>) -> PyResult<Objective> {
        name.map_or(Ok(self.plant.default_objective()), parsed)
    }
}

#[pymethods]
impl Plant {
    #[getter]
    fn name(&self) -> &str {
        self.plant.name()
    }

    #[getter]
    fn size(&self) -> String {
        self.plant.size()
    }

    #[getter]
    fn steps(&self) -> usize {
        self.plant.step_count()
    }

    #[getter]
    fn jobs(&self) -> Vec<&str> {
        self.plant.job_names().collect()
    }

    #[getter]
    fn machines(&self) -> Vec<&str> {
        self.plant.machine_names().collect()
    }

    #[getter]
    fn operators(&self) -> Vec<&str> {
        self.plant.operator_names().collect()
    }

    #[getter]
    fn default_objective(&self) -> &'static str {
        self.plant.default_objective().name()
    }

    fn annotated(&self, warnings: Vec<String>) -> Self {
        Self { warnings, ..self.clone() }
    }

    fn with_job_like(&self, like: &str, name: &str) -> PyResult<Self> {
        let plant = self.plant.with_job_like(like, name).map_err(bad_input)?;
        Ok(Self { plant: plant.into(), ..self.clone() })
    }

    fn json(&self, py: Python) -> String {
        py.detach(|| files::plant_json(&self.plant))
    }

    fn save(&self, py: Python, path: PathBuf, inputs: Vec<PathBuf>) -> PyResult<()> {
        let write = || files::write_plant(&self.plant, &path);
        py.detach(|| files::check_output(&path, &inputs).and_then(|()| write())).map_err(of_file)
    }

    /// The verdict on the content of a schedule file, as JSON.
    fn verify(
        &self,
        py: Python,
        name: &str,
        content: &[u8],
        objective: Option<&str>,
    ) -> PyResult<String> {
        let (plant, objective) = (&*self.plant, self.objective(objective)?);
        py.detach(|| {
            let file = files::Earlier::of_bytes(name, content, plant.calendar(), true);
            let plan = file.and_then(|it| it.plant_plan()).map_err(of_file)?;
            let plant = &plant.as_planned(&plan);
            Ok(files::plant_verdict_json(
                plant,
                objective,
                &plant::verify(plant, &plan.rows_for(plant)),
            ))
        })
    }
}
