//! A schedule on its way into a file, or to a caller that shows or stores it itself.

use std::io::{self, Write};
use std::path::Path;

use rpfs_core::{Changes, Completions, Decimal, Outcome, RunReport};
use rpfs_io::{Format, ScheduleTables, WriteError, format_of};
use rpfs_report::{MOST_DRAWN, Summary, View, gantt_html, gantt_svg, write_workbook};

use super::{Cause, Error, JobDetails, text, write};
use crate::{Instance, Objective, Schedule, Simulation, Solution, Timetable, plant};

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
    simulation: Option<&'a Simulation>,
    warnings: &'a [String],
    job_details: &'a JobDetails,
    changes: Option<&'a Changes>,
}

#[derive(Clone, Copy, Debug)]
enum Source<'a> {
    /// Its timetable is made only for an output that needs it.
    Order(&'a Schedule<'a>),
    Timetable(&'a Timetable<'a>),
    Plant(&'a plant::Timetable<'a>),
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

    /// A plant's schedule, with the run that found it.
    pub fn of_plant(solution: &'a plant::Solution<'a>) -> Self {
        let (then, run, changes) =
            (solution.then, Some(solution.report()), solution.changes.as_ref());
        Self {
            then,
            run,
            changes,
            ..Self::of_plant_timetable(&solution.timetable, solution.objective)
        }
    }

    /// A plant's schedule from anywhere, with its value in `objective`.
    pub fn of_plant_timetable(timetable: &'a plant::Timetable<'a>, objective: Objective) -> Self {
        let job_details = &timetable.plant().details.jobs;
        Self { job_details, ..Self::of(Source::Plant(timetable), objective) }
    }

    fn of(source: Source<'a>, objective: Objective) -> Self {
        Self {
            source,
            objective,
            then: None,
            run: None,
            simulation: None,
            warnings: &[],
            job_details: JobDetails::NONE,
            changes: None,
        }
    }

    /// Adds the run that found the schedule: its method, its bound and its effort.
    pub fn solution(self, solution: &'a Solution) -> Self {
        Self { simulation: solution.simulation.as_ref(), ..self.run(solution.into()) }
    }

    /// Adds how the schedule fares under chance, in the same objective.
    ///
    /// # Panics
    /// If that is of other jobs.
    pub fn simulation(self, simulation: &'a Simulation) -> Self {
        assert_eq!(simulation.late_chance.len(), self.counts().0, "a simulation of other jobs");
        Self { simulation: Some(simulation), ..self }
    }

    #[doc(hidden)]
    pub fn run(self, run: RunReport) -> Self {
        Self { run: Some(run), ..self }
    }

    /// Adds the value in the objective that broke ties.
    pub fn then(self, objective: Objective) -> Self {
        Self { then: Some(objective), ..self }
    }

    /// Adds what differs from an earlier plan, as [`Plan::changes`](crate::Plan::changes) gives it for this
    /// schedule.
    pub fn changes(self, changes: &'a Changes) -> Self {
        Self { changes: Some(changes), ..self }
    }

    #[doc(hidden)]
    pub fn is_of_a_plant(&self) -> bool {
        matches!(self.source, Source::Plant(_))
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
        let jobs = self.counts().0;
        assert!(job_details.columns().all(|it| it.values.len() == jobs), "details of other jobs");
        Self { job_details, ..self }
    }

    /// Writes `.json`, `.csv`, `.xlsx`, `.svg` or `.html`, whole or not at all.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        Self::check_operations(self.counts().1, path.as_ref())?;
        self.check()?;
        write(path.as_ref(), Format::SCHEDULE, |format, out| self.write_as(format, out))
    }

    /// Finds, before any solving, whether a file of this name can hold a schedule of `instance`.
    pub fn check_size(instance: &Instance, name: impl AsRef<Path>) -> Result<(), Error> {
        Self::check_operations(instance.operations(), name.as_ref())
    }

    /// No plant has too many steps for any format.
    fn check_operations(operations: usize, name: &Path) -> Result<(), Error> {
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
        Self::check_operations(self.counts().1, name)?;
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
        [self.overruns(), self.what_changed(), self.overview(), self.conclusion()].concat()
    }

    /// The first part of the [summary](Self::summary): each limit that a plant's schedule misses.
    pub fn overruns(&self) -> Vec<String> {
        let has_any = self.is_of_a_plant() && !self.outcome().overruns.is_empty();
        if has_any { rpfs_report::overrun_lines(&self.view()) } else { Vec::new() }
    }

    /// The next part: the steps and jobs that differ from an earlier plan, if there is one.
    pub fn what_changed(&self) -> Vec<String> {
        let has_any = self.outcome().changes.is_some();
        if has_any { Summary::new(&self.view()).changes() } else { Vec::new() }
    }

    /// The next part: what has moved, what is late, and the bottleneck.
    pub fn overview(&self) -> Vec<String> {
        Summary::new(&self.view()).lines()
    }

    /// The rest of it: the value, and what is proved of it.
    pub fn conclusion(&self) -> Vec<String> {
        let outcome = self.outcome();
        [vec![outcome.headline()], outcome.details()].concat()
    }

    /// Each job as the order first names it: its name, completion, due date and tardiness.
    #[doc(hidden)]
    pub fn jobs(&self) -> Vec<(&'a str, Decimal, Option<Decimal>, Decimal)> {
        match self.source.completions() {
            Either::Shop(all) => {
                let (instance, units) = (all.instance(), |time| all.instance().in_units(time));
                let row = |job| {
                    (
                        instance.job_name(job),
                        units(all.of(job)),
                        instance.due(job).map(units),
                        units(all.tardiness(job)),
                    )
                };
                all.jobs().into_iter().map(row).collect()
            }
            Either::Plant(of_plant) => of_plant
                .jobs()
                .iter()
                .map(|it| (it.name, it.completion, it.due, it.tardiness))
                .collect(),
        }
    }

    #[doc(hidden)]
    pub fn outcome(&self) -> Outcome<'a> {
        let Self { run, simulation, warnings, job_details, objective, changes, .. } = *self;
        let (outcome, then) = match self.source.completions() {
            Either::Shop(all) => {
                (Outcome::new(all, objective), self.then.map(|it| (it, all.value(it))))
            }
            Either::Plant(of_plant) => {
                (of_plant.outcome(objective), self.then.map(|it| (it, of_plant.value(it))))
            }
        };
        Outcome { then, run, simulation, warnings, job_details, changes, ..outcome }
    }

    /// The jobs and the operations.
    fn counts(&self) -> (usize, usize) {
        match self.source.completions() {
            Either::Shop(all) => (all.instance().jobs(), all.instance().operations()),
            Either::Plant(of_plant) => (of_plant.plant().jobs.len(), of_plant.plant().step_count()),
        }
    }

    /// No schedule is written that the checker does not pass.
    fn check(&self) -> Result<(), Error> {
        let first = match self.source.timetable() {
            Either::Shop(of_shop) => rpfs_core::faults(of_shop).first().map(ToString::to_string),
            Either::Plant(of_plant) => {
                rpfs_plant::faults(of_plant).first().map(ToString::to_string)
            }
        };
        first.map_or(Ok(()), |fault| Err(Error(Cause::Internal(fault))))
    }

    fn view(&self) -> View<'a> {
        match self.source.timetable() {
            Either::Shop(of_shop) => View::of_shop(of_shop, self.outcome()),
            Either::Plant(of_plant) => View::of_plant(of_plant, self.outcome()),
        }
    }

    fn write_as(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let outcome = self.outcome();
        let tables = || match self.source.timetable() {
            Either::Shop(of_shop) => ScheduleTables::of_shop(of_shop, &outcome, format),
            Either::Plant(of_plant) => ScheduleTables::of_plant(of_plant, &outcome, format),
        };
        match format {
            Format::Svg => out.write_all(gantt_svg(&self.view()).as_bytes()),
            Format::Html => out.write_all(gantt_html(&self.view()).as_bytes()),
            Format::Xlsx => write_workbook(&self.view(), tables().sheets(), out),
            _ => tables().write(out),
        }
    }
}

impl<'a> Source<'a> {
    fn completions(self) -> Either<'a, Completions<'a>> {
        match self {
            Self::Order(schedule) => Either::Shop(schedule.completions()),
            Self::Timetable(timetable) => Either::Shop(timetable.completions()),
            Self::Plant(timetable) => Either::Plant(timetable),
        }
    }

    fn timetable(self) -> Either<'a, Timetable<'a>> {
        match self {
            Self::Order(schedule) => Either::Shop(schedule.timetable()),
            Self::Timetable(timetable) => Either::Shop(timetable),
            Self::Plant(timetable) => Either::Plant(timetable),
        }
    }
}

/// Something of a shop's schedule, or a plant's timetable.
enum Either<'a, T> {
    Shop(&'a T),
    Plant(&'a plant::Timetable<'a>),
}
