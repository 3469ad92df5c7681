//! `rpfs verify`.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Context;
use rpfs::Objective;
use rpfs::files::{
    Earlier, Problem, ScheduleWriter, plan_changes, plant_verdict_json, read_plan, verdict_json,
};
use rpfs::plant::{self, Plant};
use rpfs_core::printable;

use crate::exit::CannotBeRun;
use crate::input::{Input, Shop};
use crate::output::Output;
use crate::terminal;

/// The most faults that are listed for a person.
const MOST_LISTED: usize = 100;

/// Check that a schedule, from rpfs or from anywhere else, can be run
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rpfs verify orders.xlsx --plan plan.xlsx
  rpfs verify shop.json --plan theirs.csv --objective makespan --json
  rpfs verify shop.json --plan model.sol -o plan.svg

Exit status: 0 if it can be run, 3 if it cannot, 2 if a file cannot be read.")]
pub(crate) struct Args {
    /// A .json, .csv or .xlsx file with each operation's job, level, machine, copy, start and end; for
    /// a plant its job, step, machine, operator, start and end. Or the solution that HiGHS, CBC, GLPK,
    /// Gurobi or CPLEX has found for the program from `rpfs export`
    #[arg(long, value_name = "PLAN")]
    plan: PathBuf,
    /// What the value measures [default: tmax, or makespan with no due dates]
    #[arg(long)]
    objective: Option<Objective>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    input: Input,
}

pub(crate) fn run(args: &Args) -> anyhow::Result<()> {
    args.output.check_paths(&args.input)?;
    match args.input.or_as_of(&args.plan, Input::load)? {
        Problem::Shop(reading) => verify_shop(args, Shop::from(*reading)),
        Problem::Plant(reading) => verify_plant(args, reading.plant()),
    }
}

fn verify_shop(args: &Args, shop: Shop) -> anyhow::Result<()> {
    let is_of_a_plant = || {
        Earlier::read(&args.plan, shop.instance.calendar(), true).is_ok_and(|it| it.is_of_a_plant())
    };
    let (plan, notes) = match read_plan(&args.plan, &shop.instance) {
        Err(_) if is_of_a_plant() => return verify_plant(args, &args.input.plant_of(&shop)?),
        read => read?,
    };
    let Shop { instance, details, warnings, objectives, .. } = shop;
    // Jobs that one side lacks are faults here.
    let changes = plan_changes(&plan, &instance);
    notes.iter().filter(|it| !changes.contains(it)).for_each(|it| terminal::note(printable(it)));

    let objective = args.objective.or(objectives[0]).unwrap_or(instance.default_objective());
    let verdict = rpfs::verify(&instance, &plan, objective)
        .with_context(|| printable(&args.plan.to_string_lossy()).into_owned())?;
    let value = verdict.value.map(|value| format!("{objective} {value}"));
    announce(
        args,
        || verdict_json(&instance, &verdict),
        value.ok_or(&verdict.faults),
        |path| {
            rpfs::with_timetable(&instance, &plan, |timetable| {
                let mut writer =
                    timetable.iter().map(|it| ScheduleWriter::of_timetable(it, objective));
                writer
                    .try_for_each(|it| Ok(it.warnings(&warnings).details(&details).write(path)?))
            })?
        },
    )
}

fn verify_plant(args: &Args, plant: &Plant) -> anyhow::Result<()> {
    let file = Earlier::read(&args.plan, plant.calendar(), true)?;
    file.notes().iter().for_each(|it| terminal::note(printable(it)));
    let plan = file.plant_plan()?;
    let (open, plant) = (plant.open_steps().count(), &*plant.as_planned(&plan));
    if let begun @ 1.. = open.saturating_sub(plant.open_steps().count()) {
        terminal::note(format_args!(
            "steps that have begun by the plan's word alone, and are not checked: {begun}"
        ));
    }
    let rows = plan.rows_for(plant);
    let (objective, verdict) =
        (args.objective.unwrap_or(plant.default_objective()), plant::verify(plant, &rows));
    let value = verdict
        .as_ref()
        .map(|it| format!("{objective} {}, overrun {}", it.value(objective), it.overrun()));
    announce(
        args,
        || plant_verdict_json(plant, objective, &verdict),
        value,
        |path| {
            let mut writer =
                verdict.iter().map(|it| ScheduleWriter::of_plant_timetable(it, objective));
            writer.try_for_each(|it| Ok(it.write(path)?))
        },
    )
}

/// `verdict` has the value in words, or the faults. Only a schedule that can be run is written.
fn announce(
    args: &Args,
    json: impl FnOnce() -> String,
    verdict: Result<String, &Vec<impl Display>>,
    write: impl Fn(&Path) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    let delivered = args.output.deliver_as(write, json, |out| match &verdict {
        Ok(value) => writeln!(out, "The schedule can be run: {value}"),
        Err(faults) => list(faults, out),
    });
    // The status holds even if nobody reads the output.
    if verdict.is_ok() { delivered } else { Err(CannotBeRun.into()) }
}

fn list(faults: &[impl Display], out: &mut dyn Write) -> io::Result<()> {
    let count = faults.len();
    writeln!(
        out,
        "The schedule cannot be run: {count} fault{}",
        if count == 1 { "" } else { "s" }
    )?;
    for fault in faults.iter().take(MOST_LISTED) {
        writeln!(out, "{}", terminal::hanging("  ", &printable(&fault.to_string())))?;
    }
    if count > MOST_LISTED {
        writeln!(out, "  and {} more; --json has them all", count - MOST_LISTED)?;
    }
    Ok(())
}
