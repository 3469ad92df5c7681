//! `solve_front`.

use std::path::PathBuf;

use pyo3::prelude::*;
use rpfs::files::{self, Content, FrontWriter};
use rpfs::{Control, Options};

use crate::calling;
use crate::errors::{of_file, of_solving, parsed};
use crate::shop::{Earlier, Shop};
use crate::solve::Asked;

/// Gives the result as JSON, and the plot. No output replaces one of `inputs`.
#[pyfunction]
pub(crate) fn solve_front(
    py: Python,
    shop: Shop,
    objectives: [String; 2],
    asked: Asked,
    earlier: Option<&Earlier>,
    output: Option<PathBuf>,
    inputs: Vec<PathBuf>,
) -> PyResult<(String, String)> {
    let (objectives, control) =
        ([parsed(&objectives[0])?, parsed(&objectives[1])?], Control::new());
    let options = asked.options()?.control(&control);
    let options = earlier.map(|it| &it.plan).into_iter().fold(options, Options::from_plan);
    let work = move || {
        let check = |path: &PathBuf| {
            Content::Schedule.check_name(path).and_then(|()| files::check_output(path, &inputs))
        };
        output.iter().try_for_each(check).map_err(of_file)?;
        let front = rpfs::solve_front(&shop.instance, objectives, &options).map_err(of_solving)?;
        let writer = FrontWriter::new(&shop.instance, &front);
        let writer = writer.warnings(&shop.warnings).details(&shop.details);
        if let Some(path) = &output {
            let checked = writer.plan_paths(path).iter().try_for_each(check);
            checked.and_then(|()| writer.write(path)).map_err(of_file)?;
        }
        Ok((writer.result(), writer.svg()))
    };
    let (result, raised) = calling::connect().1.wait_for(py, &control, work)?;
    raised.map_or(result, Err)
}
