//! `rpfs convert`.

use std::path::PathBuf;

use rpfs::files::{Content, write_instance};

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
    Ok(write_instance(&args.input.load()?.into_stored_instance(), &args.output)?)
}
