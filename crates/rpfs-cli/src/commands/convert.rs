//! `rpfs convert`.

use std::path::PathBuf;

use rpfs::files::{Content, Problem, write_instance, write_plant};

use crate::input::Input;
use crate::overwrite::Overwrite;

/// Write any input as JSON, CSV or xlsx
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rpfs convert example.json -o example.xlsx
  rpfs convert tai20_5.txt --instance 3 -o ta003.json")]
pub(crate) struct Args {
    /// A .json, .csv or .xlsx file
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    overwrite: Overwrite,
    #[command(flatten)]
    input: Input,
}

pub(crate) fn run(args: &Args) -> anyhow::Result<()> {
    args.input.check_output(&args.output, Content::Instance)?;
    args.overwrite.check(&args.output, Content::Instance)?;
    match args.input.load()? {
        Problem::Shop(reading) => {
            Ok(write_instance(&reading.into_stored_instance(), &args.output)?)
        }
        Problem::Plant(reading) => Ok(write_plant(reading.plant(), &args.output)?),
    }
}
