//! `rpfs evaluate`.

use rpfs::{Instance, Order, OrderError, Schedule};
use rpfs_core::Outcome;

use crate::goal::Goal;
use crate::output::Output;
use crate::shop::Shop;

/// Schedule the jobs in an order that you give
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  rpfs evaluate example.json --order J2,J4,J3,J1 -o figure1.svg")]
pub(crate) struct Args {
    /// The jobs' names, with commas or spaces between them; put a name that has a comma in "quotes"
    #[arg(long, value_name = "J2,J4,...", allow_hyphen_values = true)]
    order: String,
    #[command(flatten)]
    goal: Goal,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    shop: Shop,
}

pub(crate) fn run(args: &Args) -> anyhow::Result<()> {
    args.output.check_paths(&args.shop.input)?;
    let loaded = args.shop.load()?;
    let instance = &loaded.instance;
    args.output.check_size(instance)?;
    args.output.deliver(&Outcome {
        schedule: &Schedule::new(instance, &parse_order(instance, &args.order)?),
        objective: args.goal.of(instance),
        solution: None,
        then: args.goal.then,
        warnings: &loaded.warnings,
    })
}

fn parse_order(instance: &Instance, text: &str) -> Result<Order, OrderError> {
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(text.as_bytes());
    let records: Vec<_> = reader.records().flatten().collect();
    match records.iter().flatten().map(str::trim).collect::<Vec<_>>()[..] {
        // As `runs.csv` has it.
        [all] if instance.jobs() > 1 => Order::from_names(instance, all.split_whitespace()),
        ref names => Order::from_names(instance, names),
    }
}
