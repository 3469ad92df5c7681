//! A schedule on its way into a file, or to a caller that shows or stores it itself.

use std::io::{self, Write};
use std::path::Path;

use rpfs_core::{Completions, Outcome, RunReport};
use rpfs_io::{Format, WriteError, format_of};
use rpfs_report::{MOST_DRAWN, Summary, View, gantt_html, gantt_svg, write_workbook};

use super::{Cause, Error, JobDetails, text, write};
use crate::{Instance, Objective, Schedule, Solution, Timetable};

/// The rows of a spreadsheet, less its header.
const MOST_IN_XLSX: usize = 1_048_575;

/// A schedule, and what its file says of it.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct ScheduleWriter<'a> {
    source: Source<'a>,
    objective: Objective,
    then: Option<Objective>,
    run: Option<RunReport>,
    warnings: &'a [String],
    job_details: &'a JobDetails,
}

#[derive(Clone, Copy, Debug)]
enum Source<'a> {
    /// Its timetable is made only for an output that needs it.
    Order(&'a Schedule<'a>),
    Timetable(&'a Timetable<'a>),
}

impl<'a> ScheduleWriter<'a> {
    /// With the schedule's value in `objective`.
    pub fn new(schedule: &'a Schedule<'a>, objective: Objective) -> Self {
        Self::of(Source::Order(schedule), objective)
    }

    /// The same for a schedule that need not come from an order. In its files, `order` and
    /// `position` list the jobs by their starts.
    pub fn of_timetable(timetable: &'a Timetable<'a>, objective: Objective) -> Self {
        Self::of(Source::Timetable(timetable), objective)
    }

    fn of(source: Source<'a>, objective: Objective) -> Self {
        Self {
            source,
            objective,
            then: None,
            run: None,
            warnings: &[],
            job_details: JobDetails::NONE,
        }
    }

    /// Adds the run that found the schedule: its method, its bound and its effort.
    pub fn solution(self, solution: &'a Solution) -> Self {
        Self { run: Some(solution.into()), ..self }
    }

    /// Adds the value in the objective that broke ties.
    pub fn then(self, objective: Objective) -> Self {
        Self { then: Some(objective), ..self }
    }

    /// Adds the doubts about the instance's file.
    pub fn warnings(self, warnings: &'a [String]) -> Self {
        Self { warnings, ..self }
    }

    /// Adds what the planner's table says of the jobs.
    ///
    /// # Panics
    /// If a column does not have one value for each job.
    pub fn details(self, job_details: &'a JobDetails) -> Self {
        let jobs = self.completions().instance().jobs();
        assert!(job_details.columns().all(|it| it.values.len() == jobs), "details of other jobs");
        Self { job_details, ..self }
    }

    /// Writes `.json`, `.csv`, `.xlsx`, `.svg` or `.html`, whole or not at all.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        Self::check_size(self.completions().instance(), &path)?;
        self.check()?;
        write(path.as_ref(), Format::SCHEDULE, |format, out| self.write_as(format, out))
    }

    /// Finds, before any solving, whether a file of this name can hold a schedule of `instance`.
    pub fn check_size(instance: &Instance, name: impl AsRef<Path>) -> Result<(), Error> {
        let (name, operations) = (name.as_ref(), instance.operations());
        let most = match format_of(name, Format::SCHEDULE).map_err(Error::of_writing)? {
            Format::Svg | Format::Html => MOST_DRAWN,
            Format::Xlsx => MOST_IN_XLSX,
            _ => usize::MAX,
        };
        if operations <= most {
            return Ok(());
        }
        let cause = format!(
            "{operations} operations is past this format's limit of {most}; write .csv or .json"
        );
        Err(Error::of_writing(WriteError::unsuitable(name, cause)))
    }

    /// What [`write`](Self::write) would put into a file of this name.
    pub fn content(&self, name: impl AsRef<Path>) -> Result<Vec<u8>, Error> {
        let (name, mut bytes) = (name.as_ref(), Vec::new());
        Self::check_size(self.completions().instance(), name)?;
        let format = format_of(name, Format::SCHEDULE).map_err(Error::of_writing)?;
        self.check()?;
        let failed = |cause| Error::of_writing(WriteError::failed(name, cause));
        self.write_as(format, &mut bytes).map(|()| bytes).map_err(failed)
    }

    /// The result as one line of JSON, as `rpfs solve --json` prints it.
    pub fn result(&self) -> String {
        text(|out| rpfs_io::write_result(&self.outcome(), out))
    }

    /// A few lines for people. The wording may change.
    pub fn summary(&self) -> Vec<String> {
        [self.overview(), self.conclusion()].concat()
    }

    /// The first part of the [summary](Self::summary): what has moved, what is late, and the bottleneck.
    pub fn overview(&self) -> Vec<String> {
        Summary::new(&self.view()).lines()
    }

    /// The rest of it: the value, and what is proved of it.
    pub fn conclusion(&self) -> Vec<String> {
        let outcome = self.outcome();
        [vec![outcome.headline()], outcome.details()].concat()
    }

    /// No schedule is written that the checker does not pass.
    fn check(&self) -> Result<(), Error> {
        let first = rpfs_core::faults(self.timetable()).into_iter().next();
        first.map_or(Ok(()), |fault| Err(Error(Cause::Internal(fault))))
    }

    fn outcome(&self) -> Outcome<'a> {
        let Self { run, warnings, job_details, .. } = *self;
        let then = self.then.map(|it| (it, self.completions().value(it)));
        Outcome {
            then,
            run,
            warnings,
            job_details,
            ..Outcome::new(self.completions(), self.objective)
        }
    }

    fn view(&self) -> View<'a> {
        View::of_shop(self.timetable(), self.outcome())
    }

    fn completions(&self) -> &'a Completions<'a> {
        match self.source {
            Source::Order(schedule) => schedule.completions(),
            Source::Timetable(timetable) => timetable.completions(),
        }
    }

    fn timetable(&self) -> &'a Timetable<'a> {
        match self.source {
            Source::Order(schedule) => schedule.timetable(),
            Source::Timetable(timetable) => timetable,
        }
    }

    fn write_as(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Svg => out.write_all(gantt_svg(&self.view()).as_bytes()),
            Format::Html => out.write_all(gantt_html(&self.view()).as_bytes()),
            Format::Xlsx => {
                let view = self.view();
                write_workbook(
                    &view,
                    rpfs_io::schedule_sheets(self.timetable(), view.outcome()),
                    out,
                )
            }
            _ => rpfs_io::write_schedule(self.timetable(), &self.outcome(), format, out),
        }
    }
}
