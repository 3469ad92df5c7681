//! A study as a Slurm job array, with a report job that waits for it.

mod options;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use rpfs_core::derive_seed;

use crate::error::{Result, StudyError};
use crate::folder::file_stem;
use crate::{Folder, Results};
use options::Directive;

/// The last index that Slurm's default `MaxArraySize` allows.
const LAST_INDEX: usize = 1000;

/// The two job scripts, as written into a study's folder.
#[derive(Debug)]
pub struct Slurm {
    /// `None` if no run is missing.
    pub array: Option<PathBuf>,
    /// The job that writes the report.
    pub report: PathBuf,
    /// The shards that lack a run, which are the array's tasks.
    pub tasks: usize,
    /// Why Slurm may refuse the array.
    pub warning: Option<String>,
    /// Differs from folder to folder.
    job_name: String,
}

impl Slurm {
    /// Writes the scripts. `program` is rpfs as the nodes see it; `most_running` limits the
    /// tasks that run at once; `options` are further `#SBATCH` lines.
    pub fn write(
        folder: &Folder,
        program: &Path,
        shards: usize,
        most_running: Option<usize>,
        options: &[String],
    ) -> Result<Self> {
        let (study, results) = (folder.study(), Results::collect(folder)?);
        let shard_of = study.divide(&results.tasks, shards);
        let mut missing = BTreeMap::<_, Vec<_>>::new();
        results.missing().for_each(|index| {
            missing.entry(shard_of[index] + 1).or_default().push(results.tasks[index])
        });

        let absolute = std::fs::canonicalize(folder.path())
            .map_err(|error| StudyError::in_path(folder.path(), error))?;
        let plain = |text: Option<&str>| {
            text.filter(|it| !it.contains(|it: char| it.is_control() || "\"\\".contains(it)))
                .map(String::from)
        };
        let unfit = |path| {
            StudyError::in_path(
                path,
                "Slurm cannot take a path with a control code, a double quote or a backslash",
            )
        };
        let path = plain(absolute.to_str()).ok_or_else(|| unfit(&absolute))?;
        let program = quote(&plain(program.to_str()).ok_or_else(|| unfit(program))?);
        let options: Vec<_> =
            options.iter().map(|it| Directive::parse(it)).collect::<Result<_>>()?;
        let (arrays, options): (Vec<_>, Vec<_>) =
            options.into_iter().flatten().partition(Directive::is_array);
        let options: Vec<_> = options.iter().map(Directive::to_string).collect();
        let given = arrays.into_iter().next_back().and_then(|it| it.value);
        let indices = indices(ranges(missing.keys().copied()), given, most_running);

        let job_name =
            format!("rpfs-{}-{:08x}", file_stem(study.name()), derive_seed(0, &path) as u32);
        let script = |name: &str, own: Vec<String>, command: String| {
            let common =
                [format!("--chdir=\"{path}\""), "--ntasks=1".into(), "--cpus-per-task=1".into()];
            let lines: String = common
                .iter()
                .chain(&own)
                .chain(&options)
                .map(|it| format!("#SBATCH {it}\n"))
                .collect();
            folder.write(&format!("slurm/{name}.sh"), |out| {
                write!(out, "#!/bin/sh\n{lines}\nexec {program} experiment {command}\n")
            })
        };

        let forecasts: Vec<_> =
            missing.values().map(|tasks| study.forecast_of(tasks.iter().copied())).collect();
        let mut own = vec![
            format!("--job-name={job_name}"),
            format!("--array={indices}"),
            "--output=slurm/shard-%a-%A.log".into(),
            "--hint=nomultithread".into(),
        ];
        // Where a run's time cannot be foreseen, the partition's own limit holds.
        if forecasts.iter().all(|it| it.open_ended == 0) {
            let longest = forecasts.iter().map(|it| it.seconds_at_most).fold(0.0, f64::max);
            own.push(format!("--time={}", (longest * 1.25 / 60.0) as u64 + 10));
        }
        let mut run =
            format!("run {} --shard \"$SLURM_ARRAY_TASK_ID/{shards}\" --jobs 1", quote(&path));
        run.extend(study.commands().next().map(|_| " --allow-commands"));
        let array = (!missing.is_empty()).then(|| script("array", own, run)).transpose()?;
        let own = vec![
            format!("--job-name={job_name}-report"),
            "--output=slurm/report-%j.log".into(),
            "--time=30".into(),
        ];
        let report = script("report", own, format!("report {}", quote(&path)))?;
        let warning = missing.keys().next_back().filter(|&&last| last > LAST_INDEX).map(|last| {
            format!(
                "the array goes up to task {last}, and Slurm's default MaxArraySize allows \
                 {LAST_INDEX}; see `scontrol show config`, or give --shards {LAST_INDEX}"
            )
        });
        Ok(Self { array, report, tasks: missing.len(), warning, job_name })
    }

    /// Submits the array, and the report to follow however the array ends. Gives the jobs' ids.
    pub fn submit(&self) -> Result<Vec<String>> {
        let waiting = call(Command::new("squeue").args([
            "--noheader",
            "--format=%i",
            "--name",
            &self.job_name,
        ]))?;
        if let Some(id) = waiting.lines().next() {
            return Err(StudyError::Slurm(format!(
                "job {id} is still working on this folder; wait for it, or cancel it"
            )));
        }
        let mut ids: Vec<String> = Vec::new();
        for script in self.array.iter().chain([&self.report]) {
            let after = ids.first().map(|id| format!("--dependency=afterany:{id}"));
            let reply = call(Command::new("sbatch").arg("--parsable").args(after).arg(script))?;
            ids.push(reply.trim().split(';').next().unwrap_or_default().into());
        }
        Ok(ids)
    }
}

fn call(command: &mut Command) -> Result<String> {
    let name = command.get_program().to_string_lossy().into_owned();
    let output = command.output().map_err(|error| {
        StudyError::Slurm(format!("cannot run {name}: {error}; is this a Slurm login node?"))
    })?;
    if !output.status.success() {
        return Err(StudyError::Slurm(format!(
            "{name} failed: {}",
            String::from_utf8_lossy(&output.stderr).trim()
        )));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into())
}

/// One word for the shell.
fn quote(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}

/// The value of `--array`. The user's own may have indices, a limit after `%`, or both.
fn indices(missing: String, given: Option<String>, most_running: Option<usize>) -> String {
    let given = given.unwrap_or_default();
    let (indices, limit) = given.split_once('%').unwrap_or((&given, ""));
    let indices = if indices.is_empty() { &missing } else { indices };
    match most_running.map_or(limit.to_owned(), |most| most.to_string()) {
        limit if limit.is_empty() => indices.into(),
        limit => format!("{indices}%{limit}"),
    }
}

/// Rising numbers as `1-3,7`.
fn ranges(numbers: impl Iterator<Item = usize>) -> String {
    let numbers: Vec<_> = numbers.collect();
    let runs = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    });
    runs.collect::<Vec<_>>().join(",")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_of_a_script() {
        assert_eq!(ranges([1, 2, 3, 7, 9, 10].into_iter()), "1-3,7,9-10");
        assert_eq!(quote("it's $HOME"), r"'it'\''s $HOME'");
    }
}
