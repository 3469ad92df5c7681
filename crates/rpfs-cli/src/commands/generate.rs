//! `rpfs generate`.

use std::path::PathBuf;

use rpfs::files::{self, Content};
use rpfs::{Feature, Generator, Scenario, Size};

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
    /// (0.4, 1.2). Or any T/R, as in 0.3/0.8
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
    if let Some(path) = &args.output {
        let content = if args.template { Content::Template } else { Content::Instance };
        files::check_output(path, &[""; 0])?;
        content.check_name(path)?;
        args.overwrite.check(path, content)?;
    }
    let generate = |size| {
        let generator = Generator::new(size, args.seed);
        args.with.iter().fold(generator, |it, &feature| it.with(feature)).instance(args.scenario)
    };
    let print = |text: String| terminal::print(|out| out.write_all(text.as_bytes()));
    match (args.size.map(generate).transpose()?, &args.output) {
        (Some(instance), Some(path)) => files::write_instance(&instance, path)?,
        (Some(instance), None) => print(files::instance_json(&instance))?,
        (None, Some(path)) => files::write_template(path)?,
        (None, None) => print(files::template_csv())?,
    }
    Ok(())
}
