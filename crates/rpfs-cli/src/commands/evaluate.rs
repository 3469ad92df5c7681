//! `rpfs evaluate`.

use anyhow::bail;
use rpfs::files::ScheduleWriter;
use rpfs::{Order, Plan, Schedule};
use rpfs_core::printable;

use crate::earlier::Earlier;
use crate::exit::Usage;
use crate::goal::Goal;
use crate::input::Input;
use crate::names::job_names;
use crate::output::Output;
use crate::terminal;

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
    input: Input,
    #[command(flatten)]
    earlier: Earlier,
}

pub(crate) fn run(args: &Args) -> anyhow::Result<()> {
    args.output.check_paths(&args.input)?;
    let shop = args.input.shop()?;
    args.output.check_size(&shop.instance)?;
    let (instance, plan) = args.earlier.apply(shop.instance, &args.input)?;
    let order = match (&args.order, &plan) {
        (Some(_), Some(_)) if instance.now().is_none() => {
            bail!(Usage(
                "--order and --from both give an order; they go together only with --now".into()
            ))
        }
        (Some(text), _) => Order::from_names(&instance, job_names(text, &instance))?,
        (None, plan) => plan.as_ref().unwrap_or(&Plan::default()).order_for(&instance),
    };
    let schedule = Schedule::new(&instance, &order);
    if let Some(note) =
        plan.filter(|_| args.order.is_none()).and_then(|it| it.lost_starts(schedule.timetable()))
    {
        terminal::note(printable(&note));
    }
    let writer = ScheduleWriter::new(&schedule, args.goal.of(&instance));
    let writer = args.goal.then.into_iter().fold(writer, ScheduleWriter::then);
    args.output.deliver(writer.warnings(&shop.warnings).details(&shop.details))
}
