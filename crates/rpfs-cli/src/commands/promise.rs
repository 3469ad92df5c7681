//! `rpfs promise`.

use std::io::Write;

use anyhow::bail;
use clap::ArgGroup;
use rpfs::files::{ScheduleWriter, promise_json};
use rpfs::{Decimal, Options, plant};

use crate::budget::Budget;
use crate::earlier::{Earlier, Start};
use crate::exit::Usage;
use crate::input::Input;
use crate::output::Output;
use crate::{signals, terminal};

/// Find the earliest date for a new order that harms no other
#[derive(clap::Args)]
#[command(mut_arg("from", |it| it.required(true)))]
#[command(mut_arg("time_limit", |it| it.help("Such as 500ms or 10s [default: 3s with no other limit]")))]
#[command(group(ArgGroup::new("order").args(["product", "like"]).required(true)))]
#[command(after_help = "\
Examples:
  rpfs promise orders.xlsx --from plan.xlsx --product Frame --quantity 40
  rpfs promise plant.json --from plan.json --now 1440 --like Lot7 --name Lot99 -o with-it.html

No other order becomes later than both its due date and its planned completion.")]
pub(crate) struct Args {
    /// What the order makes, as the routings name it
    #[arg(long, value_name = "NAME", requires = "quantity")]
    product: Option<String>,
    /// How many pieces
    #[arg(long, value_name = "N", requires = "product")]
    quantity: Option<Decimal>,
    /// The job whose route the order has, in place of a product
    #[arg(long, value_name = "JOB")]
    like: Option<String>,
    /// What to call the order
    #[arg(long, default_value = "New order")]
    name: String,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    earlier: Earlier,
    #[command(flatten)]
    budget: Budget,
}

pub(crate) fn run(args: &Args) -> anyhow::Result<()> {
    let options = args.budget.apply(Options::new().control(signals::control()));
    options.check()?;
    args.output.check_replanned_paths(&args.input)?;
    let order = args.product.clone().zip(args.quantity);
    let input = args.earlier.reading(&args.input).with_order(&args.name, order);
    let mut today = input.plant()?;
    if let Some(like) = &args.like {
        today.plant = today.plant.with_job_like(like, &args.name)?;
    }
    let plan = args.earlier.plant_plan(today.plant.calendar())?;
    let start = args.earlier.of_a_plant(today, plan, &input)?;
    args.output.check_reports(&args.earlier, &start)?;
    let Start::Plant(today, Some(plan)) = &start else {
        bail!(Usage("give the plan as --from".into()))
    };

    let options = args.earlier.freezing(options, today.plant.calendar())?;
    let promise = terminal::with_live_line(signals::control(), || {
        plant::promise(&today.plant, plan, &args.name, &options)
    })?;
    let writer =
        ScheduleWriter::of_plant_timetable(&promise.timetable, today.plant.default_objective());
    let writer = writer.changes(&promise.changes).warnings(&today.warnings);
    let describe = |out: &mut dyn Write| {
        let mut lines = writer.overruns().into_iter().chain(promise.summary());
        lines.try_for_each(|it| writeln!(out, "{}", terminal::wrapped(&it)))
    };
    args.output.deliver_as(
        |path| Ok(writer.write(path)?),
        || promise_json(&promise, &today.warnings),
        describe,
    )
}
