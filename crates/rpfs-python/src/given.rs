//! A schedule that the caller gives: its simulation, and its files.

use std::path::PathBuf;

use pyo3::prelude::*;
use rpfs::files::{self, ScheduleWriter};
use rpfs::{Control, Options, plant};

use crate::calling;
use crate::errors::{bad_input, of_file, of_solving};
use crate::plan::Problem;
use crate::solve::Asked;

/// A schedule file's name and content, or job names.
#[derive(FromPyObject)]
pub(crate) enum Source {
    File(String, Vec<u8>),
    Order(Vec<String>),
}

/// Gives the result as JSON, and notes on the plan. With `asked`, it is simulated. The output never
/// replaces one of `inputs`.
#[pyfunction]
pub(crate) fn show(
    py: Python,
    problem: Problem,
    source: Source,
    objective: Option<String>,
    asked: Option<Asked>,
    output: Option<PathBuf>,
    inputs: Vec<PathBuf>,
) -> PyResult<(String, Vec<String>)> {
    let control = Control::new();
    let options = asked.map(Asked::options).transpose()?.map(|it| it.control(&control));
    let finish = move |writer: ScheduleWriter| {
        if let Some(path) = &output {
            files::check_output(path, &inputs)
                .and_then(|()| writer.write(path))
                .map_err(of_file)?;
        }
        Ok(writer.result())
    };
    let work = move || shown(&problem, source, objective.as_deref(), options.as_ref(), finish);
    let (result, raised) = calling::connect().1.wait_for(py, &control, work)?;
    raised.map_or(result, Err)
}

fn shown(
    problem: &Problem,
    source: Source,
    objective: Option<&str>,
    options: Option<&Options>,
    finish: impl Fn(ScheduleWriter) -> PyResult<String>,
) -> PyResult<(String, Vec<String>)> {
    match (problem, source) {
        (Problem::Shop(shop), source) => {
            let (instance, objective) = (&*shop.instance, shop.objective(objective)?);
            let plan = match source {
                Source::Order(names) => rpfs::Plan::new(names),
                Source::File(name, content) => {
                    files::read_plan_bytes(&name, content, instance).map_err(of_file)?.0
                }
            };
            rpfs::as_planned(instance, &plan, |timetable, note| {
                let simulation = options.map(|it| rpfs::simulate(timetable, it)).transpose();
                let simulation = simulation.map_err(of_solving)?;
                let writer = ScheduleWriter::of_timetable(timetable, objective);
                let writer = simulation.iter().fold(writer, ScheduleWriter::simulation);
                let writer = writer.warnings(&shop.warnings).details(&shop.details);
                let notes = files::plan_changes(&plan, instance).into_iter().chain(note).collect();
                Ok((finish(writer)?, notes))
            })
        }
        (Problem::Plant(it), Source::File(name, content)) => {
            let file = files::Earlier::of_bytes(&name, content, it.plant.calendar(), true);
            let (file, objective) = (file.map_err(of_file)?, it.objective(objective)?);
            let plan = file.plant_plan().map_err(of_file)?;
            let shown = rpfs::plant_as_planned(&it.plant, &plan, |timetable, note| {
                let simulation = options.map(|it| plant::simulate(timetable, it)).transpose();
                let simulation = simulation.map_err(of_solving)?;
                let writer = ScheduleWriter::of_plant_timetable(timetable, objective);
                let writer = simulation.iter().fold(writer, ScheduleWriter::simulation);
                let result = finish(writer.warnings(&it.warnings))?;
                Ok((result, file.notes().into_iter().chain(note).collect()))
            });
            shown.map_err(of_solving)?
        }
        (Problem::Plant(_), Source::Order(_)) => {
            Err(bad_input("a plant has no order; give a plan"))
        }
    }
}
