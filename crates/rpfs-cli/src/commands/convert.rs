//! `rpfs convert`.

use std::path::PathBuf;

use rpfs::files::Content;
use rpfs_io::{Format, write_atomically, write_instance};

use crate::overwrite::Overwrite;
use crate::shop::Shop;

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
    shop: Shop,
}

pub(crate) fn run(args: &Args) -> anyhow::Result<()> {
    let format = args.shop.input.check_output(&args.output, Format::INSTANCE)?;
    args.overwrite.check(&args.output, Content::Instance)?;
    let instance = args.shop.load_to_store()?;
    Ok(write_atomically(&args.output, |out| write_instance(&instance, format, out))?)
}
