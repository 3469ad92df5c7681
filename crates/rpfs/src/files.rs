//! Instances from files, and instances and schedules to files, as the `rpfs` command has them.
//!
//! ```
//! use rpfs::files::{Column, Reader};
//!
//! let table = "Order,Saw,Drill,Goal\nA,1,2,9\nB,5,6,8\n";
//! let reading = Reader::new().column(Column::Due, "Goal").read_bytes("orders.csv", table)?;
//!
//! assert_eq!(reading.instance().size().to_string(), "2x2x1");
//! assert!(reading.instance().has_due_dates() && reading.warnings().is_empty());
//! # Ok::<(), rpfs::files::Error>(())
//! ```
//!
//! A file may be read in spite of a doubt, so show [`Reading::warnings`] to whoever made it.

mod earlier;
mod flags;
mod front;
mod overwrite;
mod plants;
mod schedule;
mod solution;

use std::fmt;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub use rpfs_core::{Detail, DetailValue, JobDetails};
pub use rpfs_io::{DateOrder, DecimalMark, Rows, parse_length};
use rpfs_io::{Format, Loaded, ReadError, ReadOptions, WriteError};

#[doc(hidden)]
pub use self::earlier::plan_changes;
pub use self::earlier::{Earlier, ForAShop, parse_moment, read_plan, read_plan_bytes};
pub use self::front::FrontWriter;
pub use self::overwrite::{check_overwrite, check_reports};
pub use self::plants::{
    PlantReading, Problem, comparison_json, plant_json, plant_verdict_json, promise_json,
    write_plant,
};
pub use self::schedule::ScheduleWriter;
use crate::{Calendar, Decimal, Instance, ParseError, Program, Unit, Verdict};

/// Reads a file that needs no options.
pub fn read(path: impl AsRef<Path>) -> Result<Reading, Error> {
    Reader::new().read(path)
}

/// What a column is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Column {
    /// The job's name.
    Job,
    /// The level of a row.
    Level,
    /// The machine of a row.
    Machine,
    /// A row's place in its job's route.
    Step,
    /// The processing time of a row.
    Time,
    /// The due date.
    Due,
    /// The release date.
    Release,
    /// The weight.
    Weight,
    /// What an order makes, or a routing is for.
    Product,
    /// How many pieces an order has.
    Quantity,
}

/// How to read a file. Each method is the command's flag of the same name, which messages speak of.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    options: ReadOptions,
}

impl Reader {
    /// With no options, which will do for an ordinary file.
    pub fn new() -> Self {
        Self::default()
    }

    /// Picks one of several instances, sheets or tables, by its name or its number from 1.
    pub fn instance(self, which: impl ToString) -> Self {
        self.with(|it| it.instance = Some(which.to_string()))
    }

    /// Says what the rows of a matrix are.
    pub fn rows(self, rows: Rows) -> Self {
        self.with(|it| it.rows = Some(rows))
    }

    /// Names the machines, in the order that jobs visit them.
    pub fn machines(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.with(|it| it.machines = names.into_iter().map(Into::into).collect())
    }

    /// Leaves out one more column, by its label or number, or cells such as `Notes!A1:C9`.
    pub fn ignore(self, what: impl ToString) -> Self {
        self.with(|it| it.ignore.push(what.to_string()))
    }

    /// Says what one more column is for, by its label or its number from 1.
    pub fn column(self, role: Column, column: impl ToString) -> Self {
        // Each role has the name that the flag knows it by.
        let assignment = format!("{role:?}={}", column.to_string()).parse().ok();
        self.with(|it| it.columns.extend(assignment))
    }

    /// Sets the date of time 0, as in `2027-01-04 08:00`.
    pub fn start(self, date: impl ToString) -> Self {
        self.with(|it| it.start = Some(date.to_string()))
    }

    /// Sets the unit of the times.
    pub fn unit(self, unit: Unit) -> Self {
        self.with(|it| it.unit = Some(unit))
    }

    /// Sets the time of day, as in `17:00`, of each due date that has none.
    pub fn due_time(self, time: impl ToString) -> Self {
        self.with(|it| it.due_time = Some(time.to_string()))
    }

    /// Says whether an empty cell, an absent step or an absent level in a table of times is a skip.
    pub fn uneven(self, is_uneven: bool) -> Self {
        self.with(|it| it.uneven = is_uneven)
    }

    /// Says whether levels interleave, whatever the file says. `false` is `--no-interleave`.
    pub fn interleave(self, interleaves: bool) -> Self {
        self.with(|it| it.interleave = Some(interleaves))
    }

    /// Says how to read 03/04/2027.
    pub fn dates(self, order: DateOrder) -> Self {
        self.with(|it| it.dates = Some(order))
    }

    /// Says how to read 1.234.
    pub fn decimal(self, mark: DecimalMark) -> Self {
        self.with(|it| it.decimal = Some(mark))
    }

    /// Names the code page of a text that is not Unicode, such as `windows-1256`.
    pub fn encoding(self, name: impl Into<String>) -> Self {
        self.with(|it| it.encoding = Some(name.into()))
    }

    /// Takes the transport times from a further file.
    pub fn transport(self, path: impl Into<PathBuf>) -> Self {
        self.with(|it| it.transport = Some(path.into()))
    }

    /// Takes the setup times from a further file.
    pub fn setups(self, path: impl Into<PathBuf>) -> Self {
        self.with(|it| it.setups = Some(path.into()))
    }

    /// Takes from a TOML file which documented table and label each of the file's own stands for.
    pub fn map(self, path: impl Into<PathBuf>) -> Self {
        self.with(|it| it.map = Some((path.into(), None)))
    }

    /// Today's reading of the files as the text of such a map, even if they are refused.
    pub fn written_map(&self, paths: &[impl AsRef<Path>]) -> Result<String, Error> {
        let paths: Vec<_> = paths.iter().map(|it| it.as_ref().to_owned()).collect();
        rpfs_io::written_map(&paths, &self.options).map_err(Error::of_reading)
    }

    /// Sets the moment, as a date or a number, before which nothing starts in a plant. It outranks
    /// the file's own, and does nothing to a shop.
    pub fn now(self, moment: impl ToString) -> Self {
        self.with(|it| it.now = Some(moment.to_string()))
    }

    /// Has [`read_problem`](Self::read_problem) give a plant even for what a shop can state, as the
    /// setting `Overtake` does.
    pub fn as_plant(self, is_plant: bool) -> Self {
        self.with(|it| it.as_plant = is_plant)
    }

    /// Adds an order without a due date after those of a file with orders and routings.
    pub fn add_order(self, name: impl ToString, product: impl ToString, quantity: Decimal) -> Self {
        let (name, product) = (name.to_string(), product.to_string());
        self.with(|it| it.new_order = Some(rpfs_io::NewOrder { name, product, quantity }))
    }

    /// Reads a file of any kind, or standard input for `-`.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Reading, Error> {
        self.read_all(&[path])
    }

    /// Reads a file's content. `name` is for messages, and for an instance that has no name.
    pub fn read_bytes(&self, name: &str, bytes: impl Into<Vec<u8>>) -> Result<Reading, Error> {
        self.read_all_bytes([(name.into(), bytes.into())])
    }

    /// Reads several files, or folders of CSV files, as the sheets of one workbook.
    pub fn read_all(&self, paths: &[impl AsRef<Path>]) -> Result<Reading, Error> {
        self.load(paths)?.into_shop().map(Reading).map_err(Error::of_reading)
    }

    /// As [`read_all`](Self::read_all), from each file's name and content.
    pub fn read_all_bytes(
        &self,
        files: impl IntoIterator<Item = (String, Vec<u8>)>,
    ) -> Result<Reading, Error> {
        self.load_bytes(files)?.into_shop().map(Reading).map_err(Error::of_reading)
    }

    fn load(&self, paths: &[impl AsRef<Path>]) -> Result<rpfs_io::Problem, Error> {
        let paths: Vec<_> = paths.iter().map(|it| it.as_ref().to_owned()).collect();
        rpfs_io::read_all(&paths, &self.options).map_err(Error::of_reading)
    }

    fn load_bytes(
        &self,
        files: impl IntoIterator<Item = (String, Vec<u8>)>,
    ) -> Result<rpfs_io::Problem, Error> {
        rpfs_io::read_all_bytes(files.into_iter().collect(), &self.options)
            .map_err(Error::of_reading)
    }

    /// As [`parse_moment`], with a date such as 03/04/2027 read as [`dates`](Self::dates) says.
    pub fn parse_moment(&self, text: &str, instance: &Instance) -> Result<Decimal, ParseError> {
        rpfs_io::parse_moment(text, instance.calendar(), self.options.dates)
    }

    /// The same for a plant or a shop with this calendar.
    pub fn parse_moment_in(&self, text: &str, calendar: Calendar) -> Result<Decimal, ParseError> {
        rpfs_io::parse_moment(text, calendar, self.options.dates)
    }

    fn with(mut self, change: impl FnOnce(&mut ReadOptions)) -> Self {
        change(&mut self.options);
        self
    }
}

/// An instance, and how its file was understood.
#[derive(Clone, Debug)]
pub struct Reading(Loaded);

impl Reading {
    /// The instance. It has a start and a unit only if its file states them.
    pub fn instance(&self) -> &Instance {
        &self.0.instance
    }

    /// The instance with the [`calendar`](Self::calendar), so that its schedules have dates.
    pub fn into_instance(self) -> Instance {
        self.0.instance.with_calendar(self.0.calendar)
    }

    /// The instance as `rpfs convert` stores it. It gets the [`calendar`](Self::calendar) only if it
    /// needs version 2 of the format anyway.
    pub fn into_stored_instance(self) -> Instance {
        match rpfs_io::needs_version_2(&self.0.instance) {
            Some(_) => self.into_instance(),
            None => self.0.instance,
        }
    }

    /// The start and the unit, from the options, the file or its labels.
    pub fn calendar(&self) -> Calendar {
        self.0.calendar
    }

    /// Whether the file is of a problem in which jobs overtake, as a hybrid flow shop is. The command
    /// then [lets them](crate::solve_overtaking), unless its method needs an order.
    pub fn overtakes(&self) -> bool {
        self.0.overtakes
    }

    /// Each job's product, quantity and other columns, for [`ScheduleWriter::details`].
    pub fn details(&self) -> &JobDetails {
        &self.0.details
    }

    /// The objective in the file's settings.
    pub fn objective(&self) -> Option<crate::Objective> {
        self.0.objective
    }

    /// The one there that breaks ties.
    pub fn then(&self) -> Option<crate::Objective> {
        self.0.then
    }

    /// Doubts about the reading, each with what settles it.
    pub fn warnings(&self) -> &[String] {
        &self.0.warnings
    }

    /// A few lines for people on how the file was read. The wording may change.
    pub fn note(&self) -> &str {
        &self.0.account
    }

    /// How each table and column was taken, as `rpfs check` shows it. The wording may change.
    pub fn account(&self) -> String {
        self.0.account_in_full()
    }
}

/// Writes an instance as `.json`, `.csv` or `.xlsx`, whole or not at all.
pub fn write_instance(instance: &Instance, path: impl AsRef<Path>) -> Result<(), Error> {
    let content = |format, out: &mut dyn Write| rpfs_io::write_instance(instance, format, out);
    write(path.as_ref(), Format::INSTANCE, content)
}

/// An instance in the JSON format.
pub fn instance_json(instance: &Instance) -> String {
    text(|out| rpfs_io::write_instance(instance, Format::Json, out))
}

/// A verdict as one line of JSON, as `rpfs verify --json` prints it.
pub fn verdict_json(instance: &Instance, verdict: &Verdict) -> String {
    text(|out| rpfs_io::write_verdict(instance, verdict, out))
}

/// Writes the planner's workbook to fill in, as `.xlsx` or `.csv`. See [`check_overwrite`].
pub fn write_template(path: impl AsRef<Path>) -> Result<(), Error> {
    write(path.as_ref(), Content::Template.formats(), rpfs_io::write_template)
}

/// The planner's workbook to fill in, as CSV.
pub fn template_csv() -> String {
    text(|out| rpfs_io::write_template(Format::Csv, out))
}

/// Writes the text of a [map](Reader::written_map), whole or not at all.
pub fn write_map(text: &str, path: impl AsRef<Path>) -> Result<(), Error> {
    rpfs_io::write_atomically(path.as_ref(), |out| out.write_all(text.as_bytes()))
        .map_err(Error::of_writing)
}

/// Writes the integer program as `.lp` or `.mps`, whole or not at all.
pub fn write_program(program: &Program, path: impl AsRef<Path>) -> Result<(), Error> {
    write(path.as_ref(), Format::MODEL, |format, out| {
        if format == Format::Lp { program.write_lp(out) } else { program.write_mps(out) }
    })
}

/// Finds, before any work is done, whether `path` can be written and is none of `inputs`. A folder
/// among those stands for its tables.
pub fn check_output(path: impl AsRef<Path>, inputs: &[impl AsRef<Path>]) -> Result<(), Error> {
    // A folder that cannot be listed is for the reading to report.
    let files: Vec<_> =
        inputs.iter().flat_map(|it| rpfs_io::files_in(it.as_ref())).flatten().collect();
    let files: Vec<_> = files.iter().map(PathBuf::as_path).collect();
    rpfs_io::check_output(path.as_ref(), &files).map_err(Error::of_writing)?;
    rpfs_io::check_replaceable(path.as_ref()).map_err(Error::of_writing)
}

/// What is about to be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Content {
    /// The planner's workbook to fill in.
    Template,
    /// An instance.
    Instance,
    /// A schedule.
    Schedule,
    /// The integer program.
    Program,
}

impl Content {
    /// Fails unless the name ends as a file of this content does.
    pub fn check_name(self, path: impl AsRef<Path>) -> Result<(), Error> {
        rpfs_io::format_of(path.as_ref(), self.formats()).map(drop).map_err(Error::of_writing)
    }

    fn formats(self) -> &'static [Format] {
        match self {
            Self::Template => &[Format::Xlsx, Format::Csv],
            Self::Instance => Format::INSTANCE,
            Self::Schedule => Format::SCHEDULE,
            Self::Program => Format::MODEL,
        }
    }
}

fn text(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).expect("memory takes any text");
    String::from_utf8(bytes).expect("rpfs writes UTF-8")
}

fn write(
    path: &Path,
    allowed: &[Format],
    content: impl FnOnce(Format, &mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    let written = rpfs_io::format_of(path, allowed).and_then(|format| {
        rpfs_io::check_output(path, &[])?;
        rpfs_io::write_atomically(path, |out| content(format, out))
    });
    written.map_err(Error::of_writing)
}

/// A file that cannot be read or written. Its text has the place and the cause.
#[derive(Debug)]
pub struct Error(Cause);

#[derive(Debug)]
enum Cause {
    Reading(ReadError),
    Writing(WriteError),
    /// A schedule that rpfs made has failed its own check.
    Internal(String),
}

impl Error {
    fn of_reading(fault: ReadError) -> Self {
        Self(Cause::Reading(fault))
    }

    fn of_writing(fault: WriteError) -> Self {
        Self(Cause::Writing(fault))
    }

    /// Whether the file or the path is at fault, and not rpfs itself or the system, as with a full disk.
    pub fn is_bad_input(&self) -> bool {
        !matches!(self.0, Cause::Writing(WriteError::Failed { .. }) | Cause::Internal(_))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Cause::Reading(fault) => fault.fmt(f),
            Cause::Writing(fault) => fault.fmt(f),
            Cause::Internal(fault) => write!(
                f,
                "internal error: rpfs made a schedule that cannot be run, and has not written it. \
                 This is a fault in rpfs, and not in the input; please report it. {fault}"
            ),
        }
    }
}

impl std::error::Error for Error {}
