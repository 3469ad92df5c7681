//! The input file, and the flags that say how to read it.

use std::path::{Path, PathBuf};

use anyhow::bail;
use rpfs::files::{self, Content, JobDetails, PlantReading, Problem, Reader, Reading};
use rpfs::plant::{self, Plant};
use rpfs::{Calendar, Decimal, Instance, Objective, ParseError};

use crate::exit::Usage;
use crate::terminal;

const READING: &str = "Reading (needed only if a file is refused or misread)";

#[derive(Clone, clap::Args)]
pub(crate) struct Input {
    /// The instance: JSON, CSV, text, xlsx, xls, ods or a benchmark file; - is standard input.
    /// Several files, or a folder of CSV files, are read as the sheets of one workbook
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// One instance or sheet out of several, by number from 1 or by name
    #[arg(long, value_name = "K")]
    instance: Option<String>,
    /// Which documented table and label each of the file's own stands for; see check --write-map
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,
    /// A table of transport times
    #[arg(long, value_name = "FILE")]
    transport: Option<PathBuf>,
    /// A table of setup times
    #[arg(long, value_name = "FILE")]
    setups: Option<PathBuf>,
    /// The date of time 0, as in "2027-01-04 08:00"
    #[arg(long, value_name = "DATE")]
    start: Option<String>,
    /// The unit of the times: seconds, minutes, hours, days or weeks
    #[arg(long, value_parser = value_of("unit"))]
    unit: Option<String>,
    /// The time of day of a due date that has none [default: the start of its day]
    #[arg(long, value_name = "HH:MM")]
    due_time: Option<String>,
    /// Let a job begin a level before the other jobs have had the one before
    #[arg(long, overrides_with = "no_interleave")]
    interleave: bool,
    /// Do not, even for orders and routings or a file that asks for it
    #[arg(long)]
    no_interleave: bool,
    /// Refuse an input that gives a warning
    #[arg(long)]
    strict: bool,
    /// Read an empty cell, an absent step or an absent level in a table of times as skipped
    #[arg(long, help_heading = READING)]
    uneven: bool,
    /// What the rows of a matrix are
    #[arg(long, value_name = "jobs|machines", value_parser = value_of("rows"), help_heading = READING)]
    rows: Option<String>,
    /// The machines in the order that jobs visit them, by their names in the table
    #[arg(long, value_name = "A,B,...", value_delimiter = ',', help_heading = READING)]
    machines: Vec<String>,
    /// A column to leave out, by name or number; or cells, as in 'Notes!A1:C9'
    #[arg(long, value_name = "COLUMN", help_heading = READING)]
    ignore: Vec<String>,
    /// What a column is for: job, level, machine, step, time, due, release, weight, product or
    /// quantity
    #[arg(long = "column", value_name = "ROLE=COLUMN", help_heading = READING)]
    #[arg(value_parser = value_of("column"))]
    columns: Vec<String>,
    /// Whether 03/04/2027 has the day or the month first
    #[arg(long, value_name = "dmy|mdy", value_parser = value_of("dates"), help_heading = READING)]
    dates: Option<String>,
    /// The decimal mark, for numbers such as 1.234
    #[arg(long, value_name = "point|comma", help_heading = READING)]
    #[arg(value_parser = value_of("decimal"))]
    decimal: Option<String>,
    /// The code page of a text that is not Unicode, such as cp1256 or gbk
    #[arg(long, value_name = "NAME", help_heading = READING)]
    encoding: Option<String>,
    /// What other flags say: the moment, and a new order's name, product and quantity.
    #[arg(skip)]
    moment: Option<String>,
    #[arg(skip)]
    new_order: Option<(String, String, Decimal)>,
}

/// Has the reader check a flag's value while the arguments are parsed.
fn value_of(flag: &'static str) -> impl Fn(&str) -> Result<String, ParseError> + Clone {
    move |text| Reader::new().set(flag, text).map(|_| text.into())
}

/// An instance to plan, with what its file says beside it.
pub(crate) struct Shop {
    pub(crate) instance: Instance,
    pub(crate) overtakes: bool,
    pub(crate) details: JobDetails,
    pub(crate) warnings: Vec<String>,
    /// The objective and what breaks its ties, as far as its settings name them.
    pub(crate) objectives: [Option<Objective>; 2],
}

/// A plant to plan, with the doubts about its files.
pub(crate) struct Today {
    pub(crate) plant: Plant,
    pub(crate) warnings: Vec<String>,
}

impl From<PlantReading> for Today {
    fn from(reading: PlantReading) -> Self {
        Self { warnings: reading.warnings().to_vec(), plant: reading.into_plant() }
    }
}

impl Shop {
    pub(crate) fn plain(instance: Instance) -> Self {
        let (details, warnings, objectives) = Default::default();
        Self { instance, overtakes: false, details, warnings, objectives }
    }
}

impl From<Reading> for Shop {
    /// With the instance as the flags have it, start and unit included.
    fn from(reading: Reading) -> Self {
        let (details, warnings) = (reading.details().clone(), reading.warnings().to_vec());
        Self {
            overtakes: reading.overtakes(),
            objectives: [reading.objective(), reading.then()],
            instance: reading.into_instance(),
            details,
            warnings,
        }
    }
}

impl Input {
    pub(crate) fn at(&self, moment: Option<String>) -> Self {
        Self { moment, ..self.clone() }
    }

    /// Does `work`. If that fails, as for reports past the workbook's own Now, it does so at a plan's moment.
    pub(crate) fn or_as_of<T>(
        &self,
        plan: &Path,
        work: impl Fn(&Self) -> anyhow::Result<T>,
    ) -> anyhow::Result<T> {
        work(self).or_else(|fault| {
            let is_of_reading = fault.is::<files::Error>() && self.files.iter().all(|it| it != "-");
            let file =
                is_of_reading.then(|| files::Earlier::read(plan, Calendar::default(), true).ok());
            let later = file.flatten().and_then(|it| it.now()).map(|now| self.at(Some(now)));
            later.and_then(|it| work(&it).ok()).ok_or(fault)
        })
    }

    pub(crate) fn with_order(self, name: &str, order: Option<(String, Decimal)>) -> Self {
        Self {
            new_order: order.map(|(product, quantity)| (name.into(), product, quantity)),
            ..self
        }
    }

    /// With the first file alone, and the others.
    pub(crate) fn first_and_rest(&self) -> (Self, Vec<PathBuf>) {
        let mut files = self.files();
        let rest = files.split_off(1);
        (Self { files, ..self.clone() }, rest)
    }

    /// As [`load`](Self::load), with any shop as a plant.
    pub(crate) fn plant(&self) -> anyhow::Result<Today> {
        let problem = self.reader()?.as_plant(true).read_problem(&self.files())?;
        let Problem::Plant(reading) = &problem else { bail!("internal error: this is no plant") };
        self.report(problem.note(), problem.warnings(), reading.plant().calendar())?;
        Ok(Today::from((**reading).clone()))
    }

    /// A shop that was read, as a plant. Routings are read again, for their steps' numbers and descriptions.
    pub(crate) fn plant_of(&self, shop: &Shop) -> anyhow::Result<Plant> {
        let is_there =
            shop.details.are_routed() && self.files().iter().all(|it| it.is_file() || it.is_dir());
        match is_there
            .then_some(self.reader()?.as_plant(true))
            .map(|it| it.read_problem(&self.files()))
            .transpose()?
        {
            Some(Problem::Plant(reading)) => Ok(reading.into_plant()),
            _ => Ok(plant::of_shop(&shop.instance, &shop.details)?),
        }
    }

    /// As [`load`](Self::load), for a command that needs an order.
    pub(crate) fn shop(&self) -> anyhow::Result<Shop> {
        let reading = self.reader()?.read_all(&self.files())?;
        self.report(reading.note(), reading.warnings(), reading.calendar())?;
        Ok(reading.into())
    }

    /// Reads a shop or a plant, and says on standard error how.
    pub(crate) fn load(&self) -> anyhow::Result<Problem> {
        let problem = self.read()?;
        let calendar = match &problem {
            Problem::Shop(reading) => reading.calendar(),
            Problem::Plant(reading) => reading.plant().calendar(),
        };
        self.report(problem.note(), problem.warnings(), calendar).map(|()| problem)
    }

    /// The shells of Windows leave `*` and `?` to the program. A pattern that matches nothing stays,
    /// for the reading to report.
    fn files(&self) -> Vec<PathBuf> {
        let expand = |path: &PathBuf| {
            let pattern = path.to_str().filter(|it| it.contains(['*', '?']) && !path.exists());
            // There, brackets are ordinary signs in a name.
            let pattern = pattern.map(|it| it.replace('[', "[[]"));
            let found = pattern.and_then(|it| rpfs_system::matching_files(Path::new(""), &it).ok());
            found.filter(|it| !it.is_empty()).unwrap_or_else(|| vec![path.clone()])
        };
        self.files.iter().flat_map(expand).collect()
    }

    fn report(&self, note: &str, warnings: &[String], calendar: Calendar) -> anyhow::Result<()> {
        terminal::note(format_args!("read {note}"));
        self.warn(warnings)?;
        if calendar.start.is_some() && calendar.unit.is_none() {
            bail!(Usage("a start needs the unit of the times, such as --unit hours".into()));
        }
        Ok(())
    }

    /// Reads a shop or a plant, and says nothing.
    pub(crate) fn read(&self) -> anyhow::Result<Problem> {
        Ok(self.reader()?.read_problem(&self.files())?)
    }

    pub(crate) fn reader(&self) -> Result<Reader, ParseError> {
        let mut reader = Reader::new().uneven(self.uneven).machines(&self.machines);
        if self.interleave || self.no_interleave {
            reader = reader.interleave(self.interleave);
        }
        reader = self.moment.iter().fold(reader, Reader::now);
        if let Some((name, product, quantity)) = &self.new_order {
            reader = reader.add_order(name, product, *quantity);
        }
        reader = self.map.iter().fold(reader, Reader::map);
        reader = self.transport.iter().fold(reader, Reader::transport);
        reader = self.setups.iter().fold(reader, Reader::setups);
        let texts = [
            ("instance", self.instance.as_slice()),
            ("start", self.start.as_slice()),
            ("unit", self.unit.as_slice()),
            ("due-time", self.due_time.as_slice()),
            ("rows", self.rows.as_slice()),
            ("ignore", &self.ignore),
            ("column", &self.columns),
            ("dates", self.dates.as_slice()),
            ("decimal", self.decimal.as_slice()),
            ("encoding", self.encoding.as_slice()),
        ];
        texts.into_iter().try_fold(reader, |reader, (flag, values)| {
            values.iter().try_fold(reader, |reader, value| reader.set(flag, value))
        })
    }

    /// Prints the warnings. With `--strict`, any of them is an error.
    pub(crate) fn warn(&self, warnings: &[String]) -> anyhow::Result<()> {
        warnings.iter().for_each(|text| terminal::note(format_args!("warning: {text}")));
        if self.strict && !warnings.is_empty() {
            bail!(Usage("--strict refuses an input that gives a warning".into()));
        }
        Ok(())
    }

    /// Today's reading as the text of a map, which is to be written to `output`.
    pub(crate) fn written_map(&self, output: &Path) -> anyhow::Result<String> {
        self.check_path(output)?;
        Ok(self.reader()?.written_map(&self.files())?)
    }

    fn check_path(&self, output: &Path) -> Result<(), files::Error> {
        let further = [&self.transport, &self.setups, &self.map].into_iter().flatten();
        files::check_output(
            output,
            &Vec::from_iter(self.files().into_iter().chain(further.cloned())),
        )
    }

    /// Checks that `output` can be written, is none of the inputs, and has a fitting name.
    pub(crate) fn check_output(&self, output: &Path, content: Content) -> Result<(), files::Error> {
        self.check_path(output)?;
        content.check_name(output)
    }
}
