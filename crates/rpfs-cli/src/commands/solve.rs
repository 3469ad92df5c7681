//! `rpfs solve`.

use std::io::{self, IsTerminal};
use std::time::Duration;

use anyhow::bail;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use rpfs::files::{PlantReading, Problem, ScheduleWriter};
use rpfs::{Decimal, Instance, Method, Objective, Options, Schedule, parse_duration, plant};

use crate::chance::Chance;
use crate::earlier::Earlier;
use crate::exit::Usage;
use crate::goal::Goal;
use crate::input::{Input, Shop};
use crate::output::Output;
use crate::{front, signals, terminal};

const BUDGET: &str = "Budget (the first limit reached ends the run)";

/// Find a good job order or schedule, and prove it the best where that is within reach
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rpfs solve orders.xlsx -o plan.html
  rpfs solve shop.json --method ga --set population=50 --evaluations 4000 --seed 7 --json
  rpfs solve shop.json --interleave --objective late-jobs --then total-tardiness -o plan.json
  rpfs solve shop.json --interleave --from plan.json --now 600 -o plan.json
  rpfs solve shop.json --overtake -o plan.html
  rpfs solve shop.json --vary uniform:0.2 --breakdowns 500/40
  rpfs solve shop.json --front makespan,total-tardiness -o front.html

Ctrl-C ends the run and still writes the best result so far.")]
pub(crate) struct Args {
    /// How to solve
    #[arg(long, default_value = "auto", value_parser = method_parser(), ignore_case = true)]
    method: Method,
    #[command(flatten)]
    goal: Goal,
    /// Two objectives, for the orders of which none is as good as another in both. -o then writes
    /// that front, and a numbered plan for each point
    #[arg(long, value_name = "A,B", value_parser = front::parse_objectives)]
    #[arg(conflicts_with_all = ["objective", "overtake"])]
    front: Option<[Objective; 2]>,
    /// Let each machine have an order of its own, as in a plant. For auto and edd
    #[arg(long)]
    overtake: bool,
    /// Change a parameter of the method; `rpfs methods` lists them
    #[arg(long, value_name = "NAME=VALUE", value_parser = parse_pair)]
    set: Vec<(String, String)>,
    /// The seed of the random choices
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// The most threads for auto, bb, ig, beam and mip [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    earlier: Earlier,
    #[command(flatten)]
    chance: Chance,
    /// Such as 500ms, 10s, 5m or 2h [default: 10s with no other limit; none for mip and bb]
    #[arg(long, value_name = "DURATION", value_parser = parse_duration, help_heading = BUDGET)]
    time_limit: Option<Duration>,
    /// Orders to score. The run then repeats exactly, on one thread
    #[arg(long, value_name = "N", help_heading = BUDGET)]
    evaluations: Option<u64>,
    /// Evaluations in a row without a better order
    #[arg(long, value_name = "N", help_heading = BUDGET)]
    stall: Option<u64>,
    /// A value that is good enough
    #[arg(long, value_name = "V", allow_negative_numbers = true, help_heading = BUDGET)]
    target: Option<Decimal>,
}

fn method_parser() -> impl TypedValueParser<Value = Method> {
    let names = Method::ALL.iter().map(|method| PossibleValue::new(method.name()));
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Method>())
}

fn parse_pair(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("write NAME=VALUE, as in population=50")?;
    Ok((name.trim().into(), value.into()))
}

pub(crate) fn run(args: &Args) -> anyhow::Result<()> {
    let mut options = Options::new().method(args.method).seed(args.seed);
    options = args.set.iter().fold(options, |options, (name, value)| options.set(name, value));
    options = args.threads.into_iter().fold(options, Options::threads);
    options = args.time_limit.into_iter().fold(options, Options::time_limit);
    options = args.evaluations.into_iter().fold(options, Options::evaluations);
    options = args.stall.into_iter().fold(options, Options::stall);
    options = args.target.into_iter().fold(options, Options::target);
    options = args.goal.then.into_iter().fold(options, Options::then);
    options = args.chance.apply(options);
    options.check()?;
    args.output.check_paths(&args.input)?;
    if let Some(objectives) = args.front {
        return front::run(objectives, options, (&args.input, &args.earlier, &args.output));
    }
    match args.input.load()? {
        Problem::Shop(reading) => solve_shop(args, Shop::from(*reading), options),
        Problem::Plant(reading) => solve_plant(args, &reading, options),
    }
}

fn solve_shop(args: &Args, shop: Shop, mut options: Options) -> anyhow::Result<()> {
    args.output.check_size(&shop.instance)?;
    let (instance, plan) = &args.earlier.apply(shop.instance, &args.input)?;
    options = shop.details.default_then().into_iter().fold(options, Options::default_then);
    options = plan.iter().fold(options, Options::from_plan);
    let overtakes = args.overtake || shop.overtakes && args.method.can_overtake();
    if !overtakes {
        mention_interleaving(instance, args.method);
    }

    let control = signals::control();
    let options = options.objective(args.goal.of(instance)).control(control);
    let (timetable, schedule, solution);
    let writer = if overtakes {
        (timetable, solution) =
            terminal::with_live_line(control, || rpfs::solve_overtaking(instance, &options))?;
        ScheduleWriter::of_timetable(&timetable, solution.objective)
    } else {
        solution = terminal::with_live_line(control, || rpfs::solve(instance, &options))?;
        schedule = Schedule::new(instance, &solution.order);
        ScheduleWriter::new(&schedule, solution.objective)
    };
    let writer = solution.then.into_iter().fold(writer.solution(&solution), ScheduleWriter::then);
    args.output.deliver(writer.warnings(&shop.warnings).details(&shop.details))
}

fn solve_plant(args: &Args, reading: &PlantReading, options: Options) -> anyhow::Result<()> {
    if args.earlier.is_given() {
        bail!(Usage(
            "a plant takes no --from; state what has begun in its \"actual\" and \"now\"".into()
        ));
    }
    let control = signals::control();
    let options =
        args.goal.objective.into_iter().fold(options.control(control), Options::objective);
    let solution = terminal::with_live_line(control, || plant::solve(reading.plant(), &options))?;
    args.output.deliver(ScheduleWriter::of_plant(&solution).warnings(reading.warnings()))
}

/// Tells a person, but no script, of the flag that often gives a far better plan.
fn mention_interleaving(instance: &Instance, method: Method) {
    let could_help = instance.levels() > 1
        && !instance.interleaves()
        && !["mip", "beam"].contains(&method.name());
    if could_help && io::stderr().is_terminal() {
        terminal::note("every job has each level before any has the next; --interleave lifts that");
    }
}
