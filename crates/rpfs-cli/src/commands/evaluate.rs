//! `rpfs evaluate`.

use anyhow::bail;
use rpfs::files::ScheduleWriter;
use rpfs::{Options, Order, Plan, Schedule, plant};
use rpfs_core::printable;

use crate::earlier::{Earlier, Start};
use crate::exit::Usage;
use crate::goal::Goal;
use crate::input::{Input, Shop, Today};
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
    args.output.check_replanned_paths(&args.input)?;
    let start = args.earlier.start(&args.input, |_| false)?;
    args.output.check_reports(&args.earlier, &start)?;
    match (&start, &args.order) {
        (Start::Shop(shop, plan), _) => evaluate_shop(args, shop, plan.as_ref()),
        (Start::Plant(today, Some(plan)), None) => carry_on(args, today, plan),
        (Start::Plant(..), _) => bail!(Usage(
            "this is a plant, which has no order to evaluate; --from carries on with a schedule"
                .into()
        )),
    }
}

fn evaluate_shop(args: &Args, shop: &Shop, plan: Option<&Plan>) -> anyhow::Result<()> {
    let (instance, (objective, then)) = (&shop.instance, args.goal.for_a_shop(shop));
    args.output.check_size(instance)?;
    let order = match (&args.order, plan) {
        (Some(_), Some(_)) if instance.now().is_none() => {
            bail!(Usage(
                "--order and --from both give an order; they go together only with --now".into()
            ))
        }
        (Some(text), _) => Order::from_names(instance, job_names(text, instance))?,
        (None, plan) => plan.unwrap_or(&Plan::default()).order_for(instance),
    };
    let schedule = Schedule::new(instance, &order);
    if let Some(note) =
        plan.filter(|_| args.order.is_none()).and_then(|it| it.lost_starts(schedule.timetable()))
    {
        terminal::note(printable(&note));
    }
    let changes = plan.map(|it| it.changes(schedule.timetable()));
    let writer =
        changes.iter().fold(ScheduleWriter::new(&schedule, objective), ScheduleWriter::changes);
    let writer = then.into_iter().fold(writer, ScheduleWriter::then);
    args.output.deliver(writer.warnings(&shop.warnings).details(&shop.details))
}

fn carry_on(
    args: &Args,
    Today { plant, warnings }: &Today,
    plan: &plant::Plan,
) -> anyhow::Result<()> {
    let timetable = plant::carry_on(plant, plan, &args.goal.apply(Options::new()))?;
    let (objective, changes) =
        (args.goal.objective.unwrap_or(plant.default_objective()), plan.changes(&timetable));
    let writer = ScheduleWriter::of_plant_timetable(&timetable, objective).changes(&changes);
    let writer =
        args.goal.then.or(plant.details.then).into_iter().fold(writer, ScheduleWriter::then);
    args.output.deliver(writer.warnings(warnings))
}
