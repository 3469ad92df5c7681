//! `rpfs evaluate`.

use anyhow::bail;
use rpfs::{Order, Schedule};
use rpfs_core::Outcome;

use crate::earlier::Earlier;
use crate::exit::Usage;
use crate::goal::Goal;
use crate::names::job_names;
use crate::output::Output;
use crate::shop::Shop;

/// Schedule the jobs in an order that you give, or carry on with that of an earlier plan
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rpfs evaluate example.json --order J2,J4,J3,J1 -o figure1.svg
  rpfs evaluate shop.json --from plan.json --now 600")]
pub(crate) struct Args {
    /// The jobs' names, with commas or spaces between them; put a name that has a comma in
    /// "quotes". Where levels interleave, name each job once for each of its levels
    #[arg(long, value_name = "J2,J4,...", allow_hyphen_values = true)]
    #[arg(required_unless_present = "from")]
    order: Option<String>,
    #[command(flatten)]
    goal: Goal,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    shop: Shop,
    #[command(flatten)]
    earlier: Earlier,
}

pub(crate) fn run(args: &Args) -> anyhow::Result<()> {
    args.output.check_paths(&args.shop.input)?;
    let loaded = args.shop.load()?;
    args.output.check_size(&loaded.instance)?;
    let (instance, plan) = args.earlier.apply(loaded.instance, args.shop.input.dates)?;
    let order = match (&args.order, plan) {
        (Some(_), Some(_)) if instance.now().is_none() => {
            bail!(Usage(
                "--order and --from both give an order; they go together only with --now".into()
            ))
        }
        (Some(text), _) => Order::from_names(&instance, job_names(text, &instance))?,
        (None, plan) => plan.unwrap_or_default().order_for(&instance),
    };
    args.output.deliver(&Outcome {
        schedule: &Schedule::new(&instance, &order),
        objective: args.goal.of(&instance),
        then: args.goal.then,
        solution: None,
        warnings: &loaded.warnings,
        job_details: &loaded.details,
    })
}
