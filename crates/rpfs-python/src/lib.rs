//! `rpfs._native`: the library as plain functions and handles.
//!
//! What users see is in `python/rpfs`, which turns their values into the texts, bytes and arrays
//! that this module takes. `_native.pyi` there has its types.
#![cfg(feature = "module")]

mod calling;
mod details;
mod errors;
mod evaluator;
mod front;
mod given;
mod leaving;
mod plan;
mod plant;
mod reading;
mod replanning;
mod shop;
mod solve;
mod study;

use std::ffi::OsString;
use std::path::PathBuf;

use pyo3::prelude::*;
use rpfs::Method;

type Parameter = (&'static str, Option<String>, &'static str);

/// Each method's name, summary, whether it is exact, and its parameters.
#[pyfunction]
fn methods() -> Vec<(&'static str, &'static str, bool, Vec<Parameter>)> {
    let describe = |method: &Method| {
        let parameters =
            method.parameters().into_iter().map(|it| (it.name, it.default, it.meaning));
        (method.name(), method.summary(), method.is_exact(), parameters.collect())
    };
    Method::ALL.iter().map(describe).collect()
}

/// Runs the `rpfs` command, and ends the process.
#[pyfunction]
fn run_command(arguments: Vec<OsString>, program: PathBuf) {
    rpfs_cli::run(arguments, Some(program))
}

#[pymodule]
#[pyo3(name = "_native")]
fn native(module: &Bound<PyModule>) -> PyResult<()> {
    rpfs_cli::quiet_reader_panics();
    let guard = wrap_pyfunction!(leaving::guard_against_highs, module)?;
    module.py().import("atexit")?.call_method1("register", (guard,))?;
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<shop::Shop>()?;
    module.add_class::<shop::Earlier>()?;
    module.add_class::<plant::Plant>()?;
    module.add_class::<replanning::PlantPlan>()?;
    module.add_class::<plan::Plan>()?;
    module.add_class::<evaluator::Evaluator>()?;
    module.add_function(wrap_pyfunction!(methods, module)?)?;
    module.add_function(wrap_pyfunction!(run_command, module)?)?;
    module.add_function(wrap_pyfunction!(shop::check_size, module)?)?;
    module.add_function(wrap_pyfunction!(reading::read, module)?)?;
    module.add_function(wrap_pyfunction!(solve::solve, module)?)?;
    module.add_function(wrap_pyfunction!(replanning::plant_of, module)?)?;
    module.add_function(wrap_pyfunction!(replanning::replanned, module)?)?;
    module.add_function(wrap_pyfunction!(replanning::carry_on, module)?)?;
    module.add_function(wrap_pyfunction!(replanning::promise, module)?)?;
    module.add_function(wrap_pyfunction!(replanning::compare, module)?)?;
    module.add_function(wrap_pyfunction!(front::solve_front, module)?)?;
    module.add_function(wrap_pyfunction!(given::show, module)?)?;
    module.add_function(wrap_pyfunction!(study::run_study, module)?)
}
