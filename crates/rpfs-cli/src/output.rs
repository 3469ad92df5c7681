//! A schedule on its way to the terminal and to files.

use std::path::PathBuf;

use rpfs::Instance;
use rpfs::files::{Content, ScheduleWriter};
use rpfs_core::Outcome;
use rpfs_io::{Format, format_of, write_atomically, write_result, write_schedule};
use rpfs_report::{gantt_html, gantt_svg, write_workbook};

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
        self.outputs.iter().try_for_each(|path| {
            input.check_output(path, Format::SCHEDULE)?;
            Ok(self.overwrite.check(path, Content::Schedule)?)
        })
    }

    pub(crate) fn check_size(&self, instance: &Instance) -> anyhow::Result<()> {
        Ok(self.outputs.iter().try_for_each(|path| ScheduleWriter::check_size(instance, path))?)
    }

    /// A file that fails keeps neither the others nor the terminal from getting the result.
    pub(crate) fn deliver(&self, outcome: &Outcome) -> anyhow::Result<()> {
        let write = |path: &PathBuf| {
            let format = format_of(path, Format::SCHEDULE)?;
            write_atomically(path, |out| match format {
                Format::Svg => out.write_all(gantt_svg(outcome).as_bytes()),
                Format::Html => out.write_all(gantt_html(outcome).as_bytes()),
                Format::Xlsx => write_workbook(outcome, out),
                _ => write_schedule(outcome, format, out),
            })
        };
        let written: Vec<_> = self.outputs.iter().map(write).collect();
        let printed = terminal::print(|out| {
            if self.json { write_result(outcome, out) } else { describe(outcome, out) }
        });
        written.into_iter().collect::<Result<(), _>>()?;
        Ok(printed?)
    }
}
