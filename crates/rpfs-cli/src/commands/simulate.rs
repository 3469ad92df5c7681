//! `rpfs simulate`.

use rpfs::files::{self, PlantReading, Problem, ScheduleWriter};
use rpfs::{Objective, Options, plant};
use rpfs_core::printable;

use crate::chance::Chance;
use crate::earlier::Earlier;
use crate::input::{Input, Shop};
use crate::output::Output;
use crate::{signals, terminal};

/// Take a plan through many futures with varying times and breakdowns, and see what may be late
#[derive(clap::Args)]
#[command(mut_arg("from", |it| it.required(true)), after_help = "\
Examples:
  rpfs simulate orders.xlsx --from plan.xlsx --vary lognormal:0.2 -o risk.html
  rpfs simulate example.json --from J4,J1,J3,J2 --breakdowns 500/40 --breakdowns M2=100/15 --json

Each machine keeps its sequence, and each operation starts as early as it can.")]
pub(crate) struct Args {
    /// What to measure [default: tmax, or makespan with no due dates]
    #[arg(long)]
    objective: Option<Objective>,
    /// The seed of the futures
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// The most threads. The result does not depend on it [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    chance: Chance,
    #[command(flatten)]
    earlier: Earlier,
}

pub(crate) fn run(args: &Args) -> anyhow::Result<()> {
    let mut options = args.chance.apply(Options::new().seed(args.seed).control(signals::control()));
    options = args.threads.into_iter().fold(options, Options::threads);
    options = args.objective.into_iter().fold(options, Options::objective);
    args.output.check_paths(&args.input)?;
    if !args.chance.is_any() {
        terminal::note("without --vary or --breakdowns, all futures are alike");
    }
    match args.input.load()? {
        Problem::Shop(reading) => simulate_shop(args, Shop::from(*reading), &options),
        Problem::Plant(reading) => simulate_plant(args, &reading, &options),
    }
}

fn simulate_shop(args: &Args, shop: Shop, options: &Options) -> anyhow::Result<()> {
    args.output.check_size(&shop.instance)?;
    let (instance, plan) = args.earlier.apply(shop.instance, &args.input)?;
    let objective = args.objective.unwrap_or(instance.default_objective());
    rpfs::as_planned(&instance, &plan.unwrap_or_default(), |timetable, note| {
        note.iter().for_each(|it| terminal::note(printable(it)));
        let simulation = rpfs::simulate(timetable, options)?;
        let writer = ScheduleWriter::of_timetable(timetable, objective).simulation(&simulation);
        args.output.deliver(writer.warnings(&shop.warnings).details(&shop.details))
    })
}

fn simulate_plant(args: &Args, reading: &PlantReading, options: &Options) -> anyhow::Result<()> {
    let plant = reading.plant();
    let file = files::Earlier::read(args.earlier.only_plan()?, plant.calendar(), true)?;
    let objective = args.objective.unwrap_or(plant.default_objective());
    rpfs::plant_as_planned(plant, &file.plant_plan()?, |timetable, note| {
        file.notes().iter().chain(&note).for_each(|it| terminal::note(printable(it)));
        let simulation = plant::simulate(timetable, options)?;
        let writer = ScheduleWriter::of_plant_timetable(timetable, objective);
        args.output.deliver(writer.simulation(&simulation).warnings(reading.warnings()))
    })?
}
