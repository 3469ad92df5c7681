//! `rpfs check`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::bail;
use rpfs::files::{Problem, Reading};
use rpfs::plant::Plant;
use rpfs::{Decimal, limits};
use rpfs_core::printable;

use crate::exit::Usage;
use crate::input::Input;
use crate::terminal;

/// The part of the instance that is shown.
const JOBS: usize = 5;
const LEVELS: usize = 3;
const MACHINES: usize = 8;

/// Show how a file is read: each table and column, and the first jobs
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rpfs check orders.xlsx
  rpfs check export.xlsx --write-map erp.toml
  rpfs check export.xlsx --map erp.toml --strict")]
pub(crate) struct Args {
    /// Write today's reading as a map to edit, even if the file is refused
    #[arg(long, value_name = "FILE")]
    write_map: Option<PathBuf>,
    /// Replace that file even if it has another map in it
    #[arg(long, requires = "write_map")]
    force: bool,
    #[command(flatten)]
    input: Input,
}

pub(crate) fn run(args: &Args) -> anyhow::Result<()> {
    args.write_map.iter().try_for_each(|path| write_map(args, path))?;
    let problem = args.input.read()?;
    terminal::print(|out| {
        writeln!(out, "{}\n", problem.note())?;
        let account = problem.account();
        if !account.is_empty() {
            writeln!(out, "{account}")?;
        }
        match &problem {
            Problem::Shop(reading) => first_jobs(reading, out),
            Problem::Plant(reading) => first_routes(reading.plant(), out),
        }
    })?;
    args.input.warn(problem.warnings())
}

fn write_map(args: &Args, path: &Path) -> anyhow::Result<()> {
    let text = args.input.written_map(path)?;
    let shown = path.to_string_lossy();
    if !args.force && std::fs::read(path).is_ok_and(|old| !old.is_empty() && old != text.as_bytes())
    {
        bail!(Usage(format!(
            "{}: it may hold what somebody typed; give another name, or --force",
            printable(&shown)
        )));
    }
    rpfs::files::write_map(&text, path)?;
    terminal::note(format_args!("wrote {}; look at its lines that say CHECK", printable(&shown)));
    Ok(())
}

fn first_routes(plant: &Plant, out: &mut dyn Write) -> io::Result<()> {
    let mut table = terminal::table(&["job", "step", "on", "time"], 3);
    for job in plant.jobs.iter().take(JOBS) {
        for (step, number) in plant.steps[job.steps.clone()].iter().zip(1..).take(MACHINES) {
            let shown = step.alternatives.iter().take(LEVELS);
            let machines = shown
                .clone()
                .map(|it| it.machine().map_or("outside", |it| &plant.machines[it].name));
            let times = shown.map(|it| Decimal::new(it.time.into(), limits::DECIMALS).to_string());
            let more = if step.alternatives.len() > LEVELS { " / …" } else { "" };
            let [machines, times] =
                [machines.collect::<Vec<_>>().join(" / "), times.collect::<Vec<_>>().join(" / ")];
            let name = if number == 1 { &job.name } else { "" };
            table.add_row([
                printable(name).into(),
                number.to_string(),
                format!("{}{more}", printable(&machines)),
                times + more,
            ]);
        }
    }
    writeln!(out, "The first steps of the first jobs:\n{}", terminal::draw(table))
}

/// A column that a job has once, and its text for each job.
type Fact<'a> = (&'static str, bool, &'a dyn Fn(usize) -> String);

fn first_jobs(reading: &Reading, out: &mut dyn Write) -> io::Result<()> {
    let (instance, calendar) = (reading.instance(), reading.calendar());
    let moment = |time| calendar.show(instance.in_units(time));
    let facts: [Fact; 4] = [
        ("job", true, &|job| printable(instance.job_name(job)).into()),
        ("due", instance.has_due_dates(), &|job| instance.due(job).map_or("none".into(), moment)),
        ("release", instance.has_releases(), &|job| moment(instance.release(job))),
        ("weight", instance.has_weights(), &|job| instance.weight(job).to_string()),
    ];
    let facts = || facts.iter().filter(|(_, is_given, _)| *is_given);
    let (jobs, machines) = (instance.jobs().min(JOBS), instance.machines().min(MACHINES));
    let levels = instance.levels().min(LEVELS);

    let names = (0..machines).map(|machine| instance.machine_name(machine));
    let header: Vec<_> = facts().map(|it| it.0).chain(["level"]).chain(names).collect();
    let mut table = terminal::table(&header, 1);
    for (job, level) in (0..jobs)
        .flat_map(|job| (0..levels.min(instance.job_levels(job))).map(move |level| (job, level)))
    {
        let once = facts().map(|(.., text)| if level == 0 { text(job) } else { String::new() });
        let time = |machine| instance.time(job, level, machine).map(|it| instance.in_units(it));
        let times = (0..machines).map(|it| time(it).map_or("-".into(), |time| time.to_string()));
        table.add_row(once.chain([(level + 1).to_string()]).chain(times));
    }
    let shown = format!("{jobs}x{machines}x{levels}");
    if shown != instance.size().to_string() {
        writeln!(out, "The first {shown} of {}:", instance.size())?;
    }
    writeln!(out, "{}", terminal::draw(table))
}
