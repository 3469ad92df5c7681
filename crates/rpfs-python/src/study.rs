//! Studies, with Python's functions among their methods.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use pyo3::prelude::*;
use rpfs::{Control, Instance};
use rpfs_experiment::{
    Answer, Folder, Found, Given, Question, Request, Results, Runner, Shard, StudyError,
    parse_scale, rows_as_json, write_report,
};

use crate::calling::{self, Caller};
use crate::errors::{bad_input, of_study};
use crate::shop::Shop;

/// The keywords of `run_study`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Asked {
    study: Option<PathBuf>,
    /// A JSON object.
    keys: String,
    instances: Vec<Py<Shop>>,
    out: Option<PathBuf>,
    time_scale: Option<String>,
    allow_commands: bool,
    jobs: Option<usize>,
    reuse: Option<PathBuf>,
}

/// The folder, the rows as JSON, the results as Markdown, and doubts about the files.
type Finished = (PathBuf, String, String, Vec<String>);

type Moment = (Vec<String>, u64, u64);

/// What a function's run came to.
#[derive(FromPyObject)]
enum Reply {
    Failed(String),
    /// Job names, evaluations and nanoseconds: of each improvement, and then of the result.
    Answered(Vec<Moment>, Moment),
}

/// `answer` makes the run of any function: it gets the label, the shop, the objective, the seed and
/// the two limits.
#[pyfunction]
pub(crate) fn run_study(py: Python, asked: Asked, answer: Py<PyAny>) -> PyResult<Finished> {
    let Asked { study, keys, instances, out, time_scale, allow_commands, jobs, reuse } = asked;
    let given = Given {
        keys: serde_json::from_str(&keys).map_err(bad_input)?,
        instances: instances.iter().map(|it| Instance::clone(&it.get().instance)).collect(),
    };
    let time_scale = time_scale.as_deref().map(parse_scale).transpose();
    let time_scale = time_scale.map_err(|cause| bad_input(format!("time_scale: {cause}")))?;
    let request = Request { study, given, out, time_scale, allow_commands };

    let ((caller, waiter), control, answer) =
        (calling::connect(), Control::new(), Arc::new(answer));
    let handle = control.clone();
    let work = move || {
        let other = reuse.as_deref().map(Folder::open).transpose()?;
        let mut warnings = Vec::new();
        let folder = request.folder(|prepared| warnings.clone_from(&prepared.warnings))?;
        other.iter().try_for_each(|other| folder.reuse(other).map(drop))?;
        let functions = |question: &Question| ask(&caller, &answer, question);
        Runner::new(&folder, Shard::WHOLE, Some(&functions))?.run(jobs, &handle, || {})?;
        let (rows, text) =
            if handle.is_interrupted() { Default::default() } else { report(&folder)? };
        Ok((folder.path().to_owned(), rows, text, warnings))
    };
    match waiter.wait_for(py, &control, work)? {
        (_, Some(raised)) => Err(raised),
        (finished, None) => finished.map_err(of_study),
    }
}

fn report(folder: &Folder) -> Result<(String, String), StudyError> {
    let results = Results::collect(folder)?;
    let summary = write_report(folder, &results)?;
    let tables = summary.tables.iter().map(|it| it.markdown().trim_end().to_owned());
    Ok((rows_as_json(&results), tables.chain(summary.sentences).collect::<Vec<_>>().join("\n\n")))
}

fn ask(caller: &Caller, answer: &Arc<Py<PyAny>>, it: &Question) -> Result<Option<Answer>, String> {
    let (answer, shop) = (Arc::clone(answer), Shop::plain(it.instance.clone()));
    let run = (it.label.to_owned(), shop, it.objective.name(), it.seed, it.seconds, it.evaluations);
    match caller.call(move |py| answer.call1(py, run)?.extract::<Reply>(py)) {
        None => Ok(None),
        Some(Reply::Failed(cause)) => Err(cause),
        Some(Reply::Answered(earlier, (order, evaluations, nanoseconds))) => {
            let found = |(order, evaluations, nanoseconds): Moment| Found {
                order,
                evaluations: Some(evaluations),
                seconds: Some(nanoseconds as f64 / 1e9),
            };
            let improvements = earlier.into_iter().map(found).collect();
            let elapsed = Duration::from_nanos(nanoseconds);
            Ok(Some(Answer { order, evaluations, elapsed, improvements }))
        }
    }
}
