//! Files to instances and plants.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use rpfs::files::{Problem, Reader};

use crate::errors::{bad_input, of_file, parsed};
use crate::plant::Plant;
use crate::shop::Shop;

/// The names of the objective and of the second one in a shop's settings. A plant keeps its own.
type Objectives = (Option<&'static str>, Option<&'static str>);

/// A `Shop` or a `Plant`, from `paths` or else `contents`. Gives the account of the reading too, and
/// whether the file has jobs overtake. `order` is a new one's name, product and quantity, and the moment.
#[pyfunction]
#[pyo3(signature = (paths, contents, flags, order = None))]
pub(crate) fn read(
    py: Python,
    paths: Vec<PathBuf>,
    contents: Vec<(String, PyBackedBytes)>,
    flags: Vec<(String, String)>,
    order: Option<(String, String, String, Option<String>)>,
) -> PyResult<(Py<PyAny>, String, bool, Objectives)> {
    let reader = flags.iter().try_fold(Reader::new(), |it, (name, value)| it.set(name, value));
    let mut reader = reader.map_err(bad_input)?;
    if let Some((name, product, quantity, now)) = order {
        reader = reader.as_plant(true).add_order(name, product, parsed(&quantity)?);
        reader = now.into_iter().fold(reader, Reader::now);
    }
    let problem = py.detach(|| match contents.is_empty() {
        true => reader.read_problem(&paths),
        false => reader.read_problem_bytes(contents.iter().map(|it| (it.0.clone(), it.1.to_vec()))),
    });
    let problem = problem.map_err(of_file)?;
    let (note, warnings) =
        (format!("{}\n{}", problem.note(), problem.account()), problem.warnings().to_vec());
    match problem {
        Problem::Plant(reading) => {
            Ok((Plant::from(*reading).into_py_any(py)?, note.trim_end().into(), true, (None, None)))
        }
        Problem::Shop(reading) => {
            let overtakes = reading.overtakes();
            let objectives = [reading.objective(), reading.then()].map(|it| it.map(|it| it.name()));
            let details = Arc::new(reading.details().clone());
            let shop = Shop { instance: Arc::new(reading.into_instance()), details, warnings };
            Ok((shop.into_py_any(py)?, note, overtakes, objectives.into()))
        }
    }
}
