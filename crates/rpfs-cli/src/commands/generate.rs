//! `rpfs generate`.

use std::path::PathBuf;

use rpfs::files::Content;
use rpfs::{Feature, Generator, Scenario, Size};
use rpfs_io::{Format, check_output, format_of, write_atomically, write_instance, write_template};

use crate::overwrite::Overwrite;
use crate::terminal;

/// Make a random instance as the paper does, or a planner's workbook to fill in
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rpfs generate --template -o orders.xlsx
  rpfs generate 8x8x4 --scenario 1 --seed 7 -o shop.json
  rpfs generate 5x3x2 --with release,setups -o shop.xlsx
  rpfs generate 30x8x3 --with skips,uneven,copies,shifts,down,interleave -o shop.json")]
pub(crate) struct Args {
    /// Jobs x machines x levels, as in 8x8x4
    #[arg(required_unless_present = "template")]
    size: Option<Size>,
    /// Write a small shop's orders, routings, stations, shifts, down times and setups, with a line
    /// of help on each sheet, to a .xlsx or .csv file [default: CSV on standard output]
    #[arg(long, conflicts_with_all = ["size", "scenario", "seed", "with"])]
    template: bool,
    /// The due dates: 1 to 4 have the paper's (T, R) = (0.2, 0.6), (0.2, 1.2), (0.4, 0.6),
    /// (0.4, 1.2)
    #[arg(long, default_value = "1")]
    scenario: Scenario,
    /// The scenarios of one size and seed share their times
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Add any of release, weight, transport and setups; and for a real shop skips, uneven
    /// (numbers of levels), copies, shifts, down and interleave
    #[arg(long, value_name = "FEATURE,...", value_delimiter = ',')]
    with: Vec<Feature>,
    /// A .json, .csv or .xlsx file [default: JSON on standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    overwrite: Overwrite,
}

pub(crate) fn run(args: &Args) -> anyhow::Result<()> {
    let Some(size) = args.size else { return template(args) };
    let generator =
        args.with.iter().fold(Generator::new(size, args.seed), |it, &feature| it.with(feature));
    let Some(path) = &args.output else {
        let instance = generator.instance(args.scenario)?;
        return Ok(terminal::print(|out| write_instance(&instance, Format::Json, out))?);
    };
    check_output(path, &[])?;
    let format = format_of(path, Format::INSTANCE)?;
    args.overwrite.check(path, Content::Instance)?;
    let instance = generator.instance(args.scenario)?;
    Ok(write_atomically(path, |out| write_instance(&instance, format, out))?)
}

fn template(args: &Args) -> anyhow::Result<()> {
    let Some(path) = &args.output else {
        return Ok(terminal::print(|out| write_template(Format::Csv, out))?);
    };
    check_output(path, &[])?;
    let format = format_of(path, &[Format::Xlsx, Format::Csv])?;
    args.overwrite.check(path, Content::Template)?;
    Ok(write_atomically(path, |out| write_template(format, out))?)
}
