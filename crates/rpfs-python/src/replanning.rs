//! Plants and their earlier plans: the past, promises and comparisons.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use rpfs::files::{self, ForAShop, Reader};
use rpfs::{Calendar, Control, Decimal, plant};

use crate::calling;
use crate::errors::{bad_input, of_file, of_solving};
use crate::plan::Plan;
use crate::plant::Plant;
use crate::shop::{Earlier, Shop};
use crate::solve::Asked;

/// An earlier plan as a plant takes it, with what was typed into it.
#[pyclass(frozen, from_py_object, module = "rpfs._native")]
#[derive(Clone)]
pub(crate) struct PlantPlan {
    pub(crate) plan: Arc<plant::Plan>,
    #[pyo3(get)]
    notes: Vec<String>,
}

#[derive(FromPyObject)]
pub(crate) enum AnyPlan<'py> {
    Shop(PyRef<'py, Earlier>),
    Plant(PlantPlan),
}

fn moment(text: Option<&str>, calendar: Calendar) -> PyResult<Option<Decimal>> {
    let now = text.map(|it| Reader::new().parse_moment_in(it, calendar)).transpose();
    now.map_err(|error| bad_input(format!("now: {error}")))
}

pub(crate) fn length(text: Option<&str>, calendar: Calendar) -> PyResult<Option<Decimal>> {
    let length = text.map(|it| files::parse_length(it, calendar)).transpose();
    length.map_err(|error| bad_input(format!("freeze: {error}")))
}

#[pymethods]
impl PlantPlan {
    /// From a schedule file's content.
    #[new]
    fn new(py: Python, today: &Plant, name: &str, content: &[u8]) -> PyResult<Self> {
        py.detach(|| {
            let file = files::Earlier::of_bytes(name, content, today.plant.calendar(), true)?;
            Ok(Self { plan: file.plant_plan()?.into(), notes: file.notes() })
        })
        .map_err(of_file)
    }

    /// The same for a shop, if the file makes a plant of it. Else gives notes and warnings about its ends.
    #[staticmethod]
    fn for_a_shop(
        py: Python,
        today: &Shop,
        name: &str,
        content: &[u8],
        now: Option<&str>,
    ) -> PyResult<(Option<Self>, Vec<String>, Vec<String>)> {
        let (shop, now) = (&*today.instance, moment(now, today.instance.calendar())?);
        py.detach(|| {
            // What is no schedule at all is for the shop's own reader to take or to refuse.
            let Ok(mut file) = files::Earlier::of_bytes(name, content, shop.calendar(), false)
            else {
                return Ok(Default::default());
            };
            Ok(match file.for_a_shop(shop, now)? {
                ForAShop::Shop { notes, warnings, .. } => (None, notes, warnings),
                ForAShop::Plant(plan) => {
                    (Some(Self { plan: plan.into(), notes: file.notes() }), Vec::new(), Vec::new())
                }
            })
        })
        .map_err(of_file)
    }
}

/// The plant that a shop is if its jobs may overtake.
#[pyfunction]
pub(crate) fn plant_of(py: Python, shop: &Shop) -> PyResult<Plant> {
    let plant = py.detach(|| plant::of_shop(&shop.instance, &shop.details)).map_err(bad_input)?;
    Ok(Plant { plant: plant.into(), warnings: shop.warnings.clone() })
}

/// The plant with its past, notes on that, and the warnings that it has gained.
#[pyfunction]
pub(crate) fn replanned(
    py: Python,
    today: &Plant,
    earlier: Option<PlantPlan>,
    now: Option<&str>,
) -> PyResult<(Plant, Vec<String>, Vec<String>)> {
    let (now, plan) =
        (moment(now, today.plant.calendar())?, earlier.map(|it| it.plan).unwrap_or_default());
    let it = py.detach(|| today.plant.replanned(&plan, now)).map_err(bad_input)?;
    let warnings = [&today.warnings[..], &it.warnings].concat();
    Ok((Plant { plant: it.plant.into(), warnings }, it.notes, it.warnings))
}

/// The earlier plan with no step changed.
#[pyfunction]
pub(crate) fn carry_on(
    py: Python,
    today: Plant,
    earlier: PlantPlan,
    asked: Asked,
) -> PyResult<Plan> {
    let (objectives, options) = (asked.objectives(&today)?, asked.options()?);
    let timetable =
        py.detach(|| plant::carry_on(&today.plant, &earlier.plan, &options)).map_err(of_solving)?;
    Ok(Plan::of_timetable(today.clone(), &timetable, objectives))
}

/// The plan with the new job, the promise as JSON, and in words.
#[pyfunction]
pub(crate) fn promise(
    py: Python,
    today: Plant,
    earlier: PlantPlan,
    job: String,
    asked: Asked,
) -> PyResult<(Plan, String, Vec<String>)> {
    let ((_, waiter), control) = (calling::connect(), Control::new());
    let objectives = asked.objectives(&today)?;
    let options = asked.replanning(today.plant.calendar())?.control(&control);
    let work = move || {
        let found = plant::promise(&today.plant, &earlier.plan, &job, &options)?;
        let plan = Plan::of_timetable(today.clone(), &found.timetable, objectives);
        Ok((plan, files::promise_json(&found, &today.warnings), found.summary()))
    };
    match waiter.wait_for(py, &control, work)? {
        (_, Some(raised)) => Err(raised),
        (found, None) => found.map_err(of_solving),
    }
}

/// Plans side by side as JSON. Each has its name and the content of its file.
#[pyfunction]
pub(crate) fn compare(
    py: Python,
    today: &Plant,
    plans: Vec<(String, PyBackedBytes)>,
) -> PyResult<String> {
    let read = |(name, content): &(String, PyBackedBytes)| {
        Ok((name.clone(), Arc::unwrap_or_clone(PlantPlan::new(py, today, name, content)?.plan)))
    };
    let plans = plans.iter().map(read).collect::<PyResult<Vec<_>>>()?;
    Ok(py.detach(|| files::comparison_json(&plant::compare(&today.plant, &plans))))
}
