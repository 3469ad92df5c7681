//! A front on its way into files: one for the front, and beside it one for the plan of each point.

use std::path::{Path, PathBuf};

use rpfs_io::{Format, write_front};
use rpfs_report::{front_html, front_svg};

use super::{Error, JobDetails, ScheduleWriter, text, write};
use crate::{Front, Instance, Schedule};

/// A front, and what its files say of it.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct FrontWriter<'a> {
    instance: &'a Instance,
    front: &'a Front,
    warnings: &'a [String],
    job_details: &'a JobDetails,
}

impl<'a> FrontWriter<'a> {
    /// For a front of `instance`.
    pub fn new(instance: &'a Instance, front: &'a Front) -> Self {
        Self { instance, front, warnings: &[], job_details: JobDetails::NONE }
    }

    /// As [`ScheduleWriter::warnings`].
    pub fn warnings(self, warnings: &'a [String]) -> Self {
        Self { warnings, ..self }
    }

    /// As [`ScheduleWriter::details`].
    pub fn details(self, job_details: &'a JobDetails) -> Self {
        Self { job_details, ..self }
    }

    /// The result as one line of JSON, as `rpfs solve --front --json` prints it.
    pub fn result(&self) -> String {
        text(|out| write_front((self.instance, self.warnings), self.front, Format::Json, out))
    }

    /// The plot.
    pub fn svg(&self) -> String {
        front_svg(self.instance, self.front)
    }

    /// Where [`write`](Self::write) puts the plan of each point: `a-1.svg`, `a-2.svg` and so on for
    /// `a.svg`.
    pub fn plan_paths(&self, path: impl AsRef<Path>) -> Vec<PathBuf> {
        let path = path.as_ref();
        let numbered = |number: usize| {
            let mut name = path.file_stem().unwrap_or_default().to_owned();
            name.push(format!("-{number}."));
            name.push(path.extension().unwrap_or_default());
            path.with_file_name(name)
        };
        (1..=self.front.points.len()).map(numbered).collect()
    }

    /// Writes the result as `.json`, the points as `.csv` or `.xlsx`, the plot as `.svg` or a page as
    /// `.html`, and each point's plan [beside it](Self::plan_paths) in the same format.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let Self { instance, front, warnings, job_details } = *self;
        let plans = self.plan_paths(&path);
        let name =
            |point: usize| plans[point].file_name().unwrap_or_default().display().to_string();
        write(path.as_ref(), Format::SCHEDULE, |format, out| match format {
            Format::Svg => out.write_all(self.svg().as_bytes()),
            Format::Html => out.write_all(front_html(instance, front, name).as_bytes()),
            _ => write_front((instance, warnings), front, format, out),
        })?;
        front.points.iter().zip(&plans).try_for_each(|(point, path)| {
            let schedule = Schedule::new(instance, &point.order);
            let writer = ScheduleWriter::new(&schedule, front.objectives[0]);
            writer.then(front.objectives[1]).warnings(warnings).details(job_details).write(path)
        })
    }
}
