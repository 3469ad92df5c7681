//! A method of the user's own: a program that is given one run as JSON, and answers with an order.

mod process;

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use rpfs::Control;
use rpfs_io::{Format, write_instance};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::own::{Answer, Found, Question, allowance};
use crate::record::Solved;
use process::{Exit, Outcome};

/// How much of a line that is no answer a failure quotes.
const QUOTED: usize = 80;

/// One run of a command.
pub(crate) struct Call<'a> {
    /// The program, and its arguments.
    pub(crate) words: &'a [String],
    pub(crate) folder: &'a Path,
    pub(crate) question: Question<'a>,
}

#[derive(Serialize)]
struct Input<'a> {
    instance: &'a RawValue,
    objective: &'a str,
    seed: u64,
    seconds: Option<f64>,
    evaluations: Option<u64>,
}

#[derive(Deserialize)]
struct LastLine {
    order: Vec<String>,
    evaluations: Option<u64>,
    #[serde(default)]
    improvements: Vec<Found>,
}

impl Call<'_> {
    /// `Ok(None)` if it was interrupted.
    pub(crate) fn make(&self, control: &Control) -> Result<Option<Solved>, String> {
        let (program, arguments) = self.words.split_first().ok_or("the command is empty")?;
        // Systems differ on whether a relative path counts from the old folder or the new.
        let is_path = program.contains(std::path::is_separator);
        let mut command =
            Command::new(if is_path { self.folder.join(program) } else { program.into() });
        command.args(arguments).current_dir(self.folder);
        let limit =
            self.question.seconds.and_then(|it| Duration::try_from_secs_f64(allowance(it)).ok());
        let input = self.input().map_err(|error| format!("cannot write the run: {error}"))?;
        let outcome = process::run(command, input, limit, control).map_err(|error| {
            format!("cannot start {program} in {}: {error}", self.folder.display())
        })?;

        let solved = match outcome.exit {
            Exit::Interrupted => return Ok(None),
            Exit::Ended(status) if status.success() => self.score(&outcome),
            // A batch system signals the command along with rpfs.
            _ if control.is_interrupted() => return Ok(None),
            Exit::Ended(status) => Err(format!("the command ended with {status}")),
            Exit::Overran => Err(format!(
                "the command overran its limit of {:.3} s, and was ended after {:.1} s",
                self.question.seconds.unwrap_or_default(),
                outcome.elapsed.as_secs_f64()
            )),
        };
        solved.map(Some).map_err(|cause| match outcome.errors.trim() {
            "" => cause,
            errors => format!("{cause}; its standard error ends:\n{errors}"),
        })
    }

    /// On one line, so that a program may read a line or everything.
    fn input(&self) -> std::io::Result<Vec<u8>> {
        let Question { objective, seed, seconds, evaluations, .. } = self.question;
        let mut instance = Vec::new();
        write_instance(self.question.instance, Format::Json, &mut instance)?;
        // JSON has no bare line break within a string.
        instance.retain(|&byte| byte != b'\n');
        let mut text = serde_json::to_vec(&Input {
            instance: serde_json::from_slice(&instance)?,
            objective: objective.name(),
            seed,
            seconds,
            evaluations,
        })?;
        text.push(b'\n');
        Ok(text)
    }

    fn score(&self, outcome: &Outcome) -> Result<Solved, String> {
        let line = outcome.output.trim_end().lines().last().ok_or("the command printed nothing")?;
        let line: LastLine = serde_json::from_str(line).map_err(|error| {
            let start: String = line.chars().take(QUOTED).collect();
            format!(
                "the command's last line, {start:?}, is no JSON object with \"order\", \
                 a list of job names: {error}"
            )
        })?;
        let LastLine { order, evaluations, improvements } = line;
        let (evaluations, elapsed) = (evaluations.unwrap_or(0), outcome.elapsed);
        self.question.score("command", Answer { order, evaluations, elapsed, improvements })
    }
}
