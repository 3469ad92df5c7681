//! The input file, and the flags that say how to read it.

use std::path::{Path, PathBuf};

use rpfs_io::{
    Assignment, DateOrder, DecimalMark, Format, Loaded, ReadOptions, Rows, Unit, check_output,
    format_of,
};

use crate::exit::Usage;
use crate::terminal;

const READING: &str = "Reading (needed only if a file is refused or misread)";

#[derive(clap::Args)]
pub(crate) struct Input {
    /// The instance: JSON, CSV, text, xlsx, xls, ods or a benchmark file; - is standard input.
    /// Several files, or a folder of CSV files, are read as the sheets of one workbook
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// One instance or sheet out of several, by number from 1 or by name
    #[arg(long, value_name = "K")]
    instance: Option<String>,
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
    #[arg(long, value_parser = rpfs_io::parse_unit)]
    unit: Option<Unit>,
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
    #[arg(long, value_name = "jobs|machines", help_heading = READING)]
    rows: Option<Rows>,
    /// The machines in the order that jobs visit them, by their names in the table
    #[arg(long, value_name = "A,B,...", value_delimiter = ',', help_heading = READING)]
    machines: Vec<String>,
    /// A column to leave out, by name or number; or cells, as in 'Notes!A1:C9'
    #[arg(long, value_name = "COLUMN", help_heading = READING)]
    ignore: Vec<String>,
    /// What a column is for: job, level, machine, step, time, due, release, weight, product or
    /// quantity
    #[arg(long = "column", value_name = "ROLE=COLUMN", help_heading = READING)]
    columns: Vec<Assignment>,
    /// Whether 03/04/2027 has the day or the month first
    #[arg(long, value_name = "dmy|mdy", help_heading = READING)]
    pub(crate) dates: Option<DateOrder>,
    /// The decimal mark, for numbers such as 1.234
    #[arg(long, value_name = "point|comma", help_heading = READING)]
    decimal: Option<DecimalMark>,
    /// The code page of a text that is not Unicode, such as windows-1256
    #[arg(long, value_name = "NAME", help_heading = READING)]
    encoding: Option<String>,
}

impl Input {
    /// Reads the instance, and says on standard error how.
    pub(crate) fn load(&self) -> anyhow::Result<Loaded> {
        let loaded = self.read()?;
        terminal::note(format_args!("read {}", loaded.account));
        self.warn(&loaded)?;
        Ok(loaded)
    }

    /// Reads the instance, and says nothing.
    pub(crate) fn read(&self) -> anyhow::Result<Loaded> {
        let options = ReadOptions {
            instance: self.instance.clone(),
            rows: self.rows,
            machines: self.machines.clone(),
            ignore: self.ignore.clone(),
            columns: self.columns.clone(),
            start: self.start.clone(),
            unit: self.unit,
            due_time: self.due_time.clone(),
            uneven: self.uneven,
            interleave: (self.interleave || self.no_interleave).then_some(self.interleave),
            dates: self.dates,
            decimal: self.decimal,
            encoding: self.encoding.clone(),
            transport: self.transport.clone(),
            setups: self.setups.clone(),
        };
        Ok(rpfs_io::read_all(&self.files, &options)?)
    }

    /// Prints the warnings. With `--strict`, any of them is an error.
    pub(crate) fn warn(&self, loaded: &Loaded) -> anyhow::Result<()> {
        loaded.warnings.iter().for_each(|text| terminal::note(format_args!("warning: {text}")));
        if self.strict && !loaded.warnings.is_empty() {
            return Err(Usage("--strict refuses an input that gives a warning".into()).into());
        }
        Ok(())
    }

    /// Checks that `output` can be written and is none of the inputs, and gives its format.
    pub(crate) fn check_output(&self, output: &Path, allowed: &[Format]) -> anyhow::Result<Format> {
        // A folder that cannot be listed is for the reading to report.
        let files: Vec<_> =
            self.files.iter().flat_map(|it| rpfs_io::files_in(it)).flatten().collect();
        let inputs: Vec<_> =
            files.iter().chain(&self.transport).chain(&self.setups).map(PathBuf::as_path).collect();
        check_output(output, &inputs)?;
        Ok(format_of(output, allowed)?)
    }
}
