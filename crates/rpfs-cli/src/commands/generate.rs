//! `rpfs generate`.

use std::path::PathBuf;

use rpfs::{Feature, Generator, Scenario, Size};
use rpfs_io::{Format, check_output, format_of, write_atomically, write_instance};

use crate::terminal;

/// Make a random instance as the paper does
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rpfs generate 8x8x4 --scenario 1 --seed 7 -o shop.json
  rpfs generate 5x3x2 --with release,setups -o template.xlsx
  rpfs generate 30x8x3 --with skips,uneven,copies,shifts,down,interleave -o shop.json")]
pub(crate) struct Args {
    /// Jobs x machines x levels, as in 8x8x4
    size: Size,
    /// The due dates: 1 to 4 have the paper's (T, R) = (0.2, 0.6), (0.2, 1.2), (0.4, 0.6),
    /// (0.4, 1.2)
    #[arg(long, default_value = "1")]
    scenario: Scenario,
    /// The scenarios of one size and seed share their times
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Add any of release, weight, transport and setups; and for a real shop, which only JSON
    /// holds, skips, uneven (numbers of levels), copies, shifts, down and interleave
    #[arg(long, value_name = "FEATURE,...", value_delimiter = ',')]
    with: Vec<Feature>,
    /// A .json, .csv or .xlsx file [default: JSON on standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub(crate) fn run(args: &Args) -> anyhow::Result<()> {
    let generator = args
        .with
        .iter()
        .fold(Generator::new(args.size, args.seed), |it, &feature| it.with(feature));
    let Some(path) = &args.output else {
        let instance = generator.instance(args.scenario)?;
        return Ok(terminal::print(|out| write_instance(&instance, Format::Json, out))?);
    };
    check_output(path, &[])?;
    let format = format_of(path, Format::INSTANCE)?;
    let instance = generator.instance(args.scenario)?;
    Ok(write_atomically(path, |out| write_instance(&instance, format, out))?)
}
