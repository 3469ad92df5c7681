//! `rpfs verify`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Context;
use rpfs::files::{plan_changes, read_plan, verdict_json};
use rpfs::{Objective, Verdict};
use rpfs_core::printable;

use crate::exit::CannotBeRun;
use crate::input::Input;
use crate::terminal;

/// The most faults that are listed for a person.
const MOST_LISTED: usize = 100;

/// Check that a schedule, from rpfs or from anywhere else, can be run
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rpfs verify orders.xlsx --plan plan.xlsx
  rpfs verify shop.json --plan theirs.csv --objective makespan --json

Exit status: 0 if it can be run, 3 if it cannot, 2 if a file cannot be read.")]
pub(crate) struct Args {
    /// A .json, .csv or .xlsx file with each operation's job, level, machine, copy, start and end
    #[arg(long, value_name = "PLAN")]
    plan: PathBuf,
    /// What the value measures [default: tmax, or makespan with no due dates]
    #[arg(long)]
    objective: Option<Objective>,
    /// Print the verdict as one line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input,
}

pub(crate) fn run(args: &Args) -> anyhow::Result<()> {
    let instance = args.input.shop()?.instance;
    let (plan, notes) = read_plan(&args.plan, &instance)?;
    // Jobs that one side lacks are faults here.
    let changes = plan_changes(&plan, &instance);
    notes.iter().filter(|it| !changes.contains(it)).for_each(|it| terminal::note(printable(it)));

    let objective = args.objective.unwrap_or(instance.default_objective());
    let verdict = rpfs::verify(&instance, &plan, objective)
        .with_context(|| printable(&args.plan.to_string_lossy()).into_owned())?;
    let printed = terminal::print(|out| match args.json {
        true => out.write_all(verdict_json(&instance, &verdict).as_bytes()),
        false => describe(&verdict, out),
    });
    // The status holds even if nobody reads the output.
    if verdict.is_runnable() { Ok(printed?) } else { Err(CannotBeRun.into()) }
}

fn describe(verdict: &Verdict, out: &mut dyn Write) -> io::Result<()> {
    if let Some(value) = verdict.value {
        return writeln!(out, "The schedule can be run: {} {value}", verdict.objective);
    }
    let count = verdict.faults.len();
    writeln!(
        out,
        "The schedule cannot be run: {count} fault{}",
        if count == 1 { "" } else { "s" }
    )?;
    for fault in verdict.faults.iter().take(MOST_LISTED) {
        writeln!(out, "{}", terminal::hanging("  ", &printable(&fault.to_string())))?;
    }
    if count > MOST_LISTED {
        writeln!(out, "  and {} more; --json has them all", count - MOST_LISTED)?;
    }
    Ok(())
}
