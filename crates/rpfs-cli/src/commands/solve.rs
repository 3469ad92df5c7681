//! `rpfs solve`.

use std::io::{self, IsTerminal};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use rpfs::files::ScheduleWriter;
use rpfs::{Instance, Method, Objective, Options, Plan, Schedule, plant};

use crate::budget::Budget;
use crate::chance::Chance;
use crate::earlier::{Earlier, REPLANNING, Start};
use crate::goal::Goal;
use crate::input::{Input, Shop, Today};
use crate::output::Output;
use crate::{front, signals, terminal};

/// Find a good job order or schedule, and prove it the best where that is within reach
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rpfs solve orders.xlsx -o plan.html
  rpfs solve shop.json --method ga --set population=50 --evaluations 4000 --seed 7 --json
  rpfs solve shop.json --interleave --objective late-jobs --then total-tardiness -o plan.json
  rpfs solve shop.json --interleave --from plan.json --now 600 -o plan.json
  rpfs solve orders.xlsx --from plan.xlsx --now '2027-01-05 14:00' --freeze 8h -o plan.xlsx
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
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    earlier: Earlier,
    #[command(flatten)]
    chance: Chance,
    /// Where jobs overtake: the share of the best value found to give up for fewer changed steps
    /// [default: 2%]
    #[arg(long, value_name = "PERCENT", requires = "from", value_parser = parse_share, help_heading = REPLANNING)]
    allow: Option<f64>,
    #[command(flatten)]
    budget: Budget,
}

fn parse_share(text: &str) -> Result<f64, &'static str> {
    let percent = text.trim().strip_suffix('%').or((text.trim() == "0").then_some("0"));
    let percent =
        percent.and_then(|it| it.trim().parse::<f64>().ok()).filter(|it| (0.0..=1e6).contains(it));
    percent.map(|it| it / 100.0).ok_or("write a share with its sign, as in 2%")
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
    let mut options = args.budget.apply(Options::new().method(args.method));
    options = args.set.iter().fold(options, |options, (name, value)| options.set(name, value));
    options = args.allow.into_iter().fold(options, Options::allow);
    options = args.chance.apply(args.goal.apply(options));
    options.check()?;
    if let Some(objectives) = args.front {
        args.output.check_paths(&args.input)?;
        return front::run(objectives, options, (&args.input, &args.earlier, &args.output));
    }
    args.output.check_replanned_paths(&args.input)?;
    let overtakes = |in_the_file| args.overtake || in_the_file && args.method.can_overtake();
    let start = args.earlier.start(&args.input, overtakes)?;
    args.output.check_reports(&args.earlier, &start)?;
    let options = args.earlier.freezing(options.control(signals::control()), start.calendar())?;
    match &start {
        Start::Shop(shop, plan) => solve_shop(args, shop, plan.as_ref(), options),
        Start::Plant(today, plan) => solve_plant(args, today, plan.as_ref(), &options),
    }
}

fn solve_shop(
    args: &Args,
    shop: &Shop,
    plan: Option<&Plan>,
    mut options: Options,
) -> anyhow::Result<()> {
    let (instance, (objective, then)) = (&shop.instance, args.goal.for_a_shop(shop));
    args.output.check_size(instance)?;
    options = shop.details.default_then().into_iter().fold(options, Options::default_then);
    options = then.into_iter().fold(options.objective(objective), Options::then);
    options = plan.into_iter().fold(options, Options::from_plan);
    if !shop.overtakes {
        mention_interleaving(instance, args.method);
        if args.allow.is_some() {
            terminal::note("--allow counts only where jobs overtake; see --overtake");
        }
    }

    let control = signals::control();
    let (timetable, schedule, solution);
    let (writer, changes) = if shop.overtakes {
        (timetable, solution) =
            terminal::with_live_line(control, || rpfs::solve_overtaking(instance, &options))?;
        (ScheduleWriter::of_timetable(&timetable, objective), plan.map(|it| it.changes(&timetable)))
    } else {
        solution = terminal::with_live_line(control, || rpfs::solve(instance, &options))?;
        schedule = Schedule::new(instance, &solution.order);
        (ScheduleWriter::new(&schedule, objective), plan.map(|it| it.changes(schedule.timetable())))
    };
    let writer = solution.then.into_iter().fold(writer.solution(&solution), ScheduleWriter::then);
    let writer = changes.iter().fold(writer, ScheduleWriter::changes);
    args.output.deliver(writer.warnings(&shop.warnings).details(&shop.details))
}

fn solve_plant(
    args: &Args,
    today: &Today,
    plan: Option<&plant::Plan>,
    options: &Options,
) -> anyhow::Result<()> {
    let solution = terminal::with_live_line(signals::control(), || match plan {
        Some(plan) => plant::replan(&today.plant, plan, options),
        None => plant::solve(&today.plant, options),
    })?;
    args.output.deliver(ScheduleWriter::of_plant(&solution).warnings(&today.warnings))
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
