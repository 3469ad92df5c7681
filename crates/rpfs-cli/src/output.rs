//! A schedule on its way to the terminal and to files.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use rpfs::Instance;
use rpfs::files::{Content, ScheduleWriter};

use crate::earlier::{Earlier, Start};
use crate::input::Input;
use crate::overwrite::Overwrite;
use crate::screen::describe;
use crate::terminal;

#[derive(clap::Args)]
pub(crate) struct Output {
    /// Print the result as one line of JSON
    #[arg(long)]
    json: bool,
    /// Write the schedule to a .json, .csv, .xlsx, .svg or .html file; may be repeated
    #[arg(short, long = "output", value_name = "FILE")]
    outputs: Vec<PathBuf>,
    #[command(flatten)]
    overwrite: Overwrite,
}

impl Output {
    pub(crate) fn check_paths(&self, input: &Input) -> anyhow::Result<()> {
        self.outputs.iter().try_for_each(|path| self.check_path(input, path))
    }

    pub(crate) fn check_path(&self, input: &Input, path: &Path) -> anyhow::Result<()> {
        input.check_output(path, Content::Schedule)?;
        Ok(self.overwrite.check(path, Content::Schedule)?)
    }

    /// For a plan that may carry on the reports in those files: [`check_reports`](Self::check_reports)
    /// follows.
    pub(crate) fn check_replanned_paths(&self, input: &Input) -> anyhow::Result<()> {
        self.outputs.iter().try_for_each(|path| {
            input.check_output(path, Content::Schedule)?;
            Ok(self.overwrite.check_kind(path, Content::Schedule)?)
        })
    }

    pub(crate) fn check_reports(&self, earlier: &Earlier, start: &Start) -> anyhow::Result<()> {
        let from = if let Start::Plant(_, plan) = start { plan.as_ref() } else { None };
        let mut others = self.outputs.iter().filter(|path| !earlier.is_from(path));
        Ok(others
            .try_for_each(|path| self.overwrite.check_reports(path, from, start.calendar()))?)
    }

    pub(crate) fn check_size(&self, instance: &Instance) -> anyhow::Result<()> {
        Ok(self.outputs.iter().try_for_each(|path| ScheduleWriter::check_size(instance, path))?)
    }

    pub(crate) fn deliver(&self, writer: ScheduleWriter) -> anyhow::Result<()> {
        self.deliver_as(
            |path| Ok(writer.write(path)?),
            || writer.result(),
            |out| describe(writer, out),
        )
    }

    /// A file that fails keeps neither the others nor the terminal from getting the result.
    pub(crate) fn deliver_as(
        &self,
        write: impl Fn(&Path) -> anyhow::Result<()>,
        json: impl FnOnce() -> String,
        text: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> anyhow::Result<()> {
        let written: Vec<_> = self.outputs.iter().map(|path| write(path)).collect();
        let printed = terminal::print(|out| match self.json {
            true => out.write_all(json().as_bytes()),
            false => text(out),
        });
        written.into_iter().collect::<Result<(), _>>()?;
        Ok(printed?)
    }
}
