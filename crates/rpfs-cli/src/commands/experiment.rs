//! `rpfs experiment`.

use std::num::NonZero;
use std::path::PathBuf;

use anyhow::bail;
use rpfs_core::printable;
use rpfs_experiment::{
    Folder, Prepared, Request, Results, Runner, Shard, Slurm, built_in_names, parse_scale,
    write_report,
};

use crate::{signals, terminal};

/// Run a study: the paper's, or your own
#[derive(clap::Subcommand)]
#[command(after_help = "\
Example:
  rpfs experiment run table2")]
pub(crate) enum Command {
    /// Make the runs that a study lacks, and write its report
    #[command(after_help = "\
Examples:
  rpfs experiment run table2
  rpfs experiment run table4 --time-scale 0.001 --out small
  rpfs experiment run mine.toml --out results --shard 2/8

After a crash or Ctrl-C, the same command carries on.")]
    Run {
        #[command(flatten)]
        source: Source,
        /// Runs at once [default: all cores]
        #[arg(long, value_name = "N")]
        jobs: Option<NonZero<usize>>,
        /// Make only this share of the runs; I counts from 1
        #[arg(long, value_name = "I/N")]
        shard: Option<Shard>,
        /// Take the runs that another study's folder has in common with this study
        #[arg(long, value_name = "DIR")]
        reuse: Option<PathBuf>,
        /// Check the study, and print its number of runs and their time
        #[arg(long)]
        dry_run: bool,
    },
    /// Say what is done, failed and left
    #[command(after_help = "Example:\n  rpfs experiment status rpfs-out/table2")]
    Status {
        /// The study's folder
        dir: PathBuf,
    },
    /// Write the CSV files and the report from the runs so far
    #[command(after_help = "Example:\n  rpfs experiment report rpfs-out/table2")]
    Report {
        /// The study's folder
        dir: PathBuf,
    },
    /// Write a Slurm job array for the runs that a study lacks, and a job for its report
    #[command(after_help = "\
Example:
  rpfs experiment slurm table5 --shards 120 --sbatch=--partition=long --submit")]
    Slurm {
        #[command(flatten)]
        source: Source,
        /// The tasks of the array, each on one core
        #[arg(long, value_name = "N", default_value = "32")]
        shards: NonZero<usize>,
        /// The most tasks that run at once [default: as many as Slurm allows]
        #[arg(long, value_name = "N")]
        max_running: Option<NonZero<usize>>,
        /// A further option for both jobs (--array only for the array); may be repeated
        #[arg(long, value_name = "OPTION", allow_hyphen_values = true)]
        sbatch: Vec<String>,
        /// Submit the jobs too
        #[arg(long)]
        submit: bool,
    },
}

#[derive(clap::Args)]
pub(crate) struct Source {
    #[arg(help = study_help())]
    study: PathBuf,
    /// The study's folder [default: rpfs-out/NAME]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Multiply every time limit by this
    #[arg(long, value_name = "FACTOR", value_parser = parse_scale)]
    time_scale: Option<f64>,
    /// Let the study run the commands that it lists as methods
    #[arg(long)]
    allow_commands: bool,
}

fn study_help() -> String {
    format!("A TOML file, a study's folder, or one of {}", built_in_names().join(", "))
}

impl Source {
    fn request(&self) -> Request {
        Request {
            study: Some(self.study.clone()),
            out: self.out.clone(),
            time_scale: self.time_scale,
            allow_commands: self.allow_commands,
            ..Request::default()
        }
    }

    fn folder(&self) -> anyhow::Result<Folder> {
        Ok(self.request().folder(say_how_read)?)
    }
}

fn say_how_read(prepared: &Prepared) {
    prepared.accounts.iter().for_each(|account| terminal::note(format_args!("read {account}")));
    prepared.warnings.iter().for_each(|text| terminal::note(format_args!("warning: {text}")));
}

pub(crate) fn run(command: &Command, program: Option<PathBuf>) -> anyhow::Result<()> {
    match command {
        Command::Run { source, shard, dry_run: true, .. } => {
            let study = source.request().study(say_how_read)?;
            let forecast = study.forecast(shard.unwrap_or(Shard::WHOLE));
            Ok(terminal::print(|out| writeln!(out, "{forecast}"))?)
        }
        Command::Run { source, jobs, shard, reuse, .. } => {
            let other = reuse.as_deref().map(Folder::open).transpose()?;
            let folder = source.folder()?;
            if let Some(other) = other {
                let count = folder.reuse(&other)?;
                terminal::note(format_args!("took {count} runs from {}", other.path().display()));
            }
            make_runs(&folder, jobs.map(NonZero::get), shard.unwrap_or(Shard::WHOLE))
        }
        Command::Status { dir } => status(&Folder::open(dir)?),
        Command::Report { dir } => {
            let folder = Folder::open(dir)?;
            report(&folder, &Results::collect(&folder)?)
        }
        Command::Slurm { source, shards, max_running, sbatch, submit } => {
            let program = program.map_or_else(std::env::current_exe, Ok)?;
            let most = max_running.map(NonZero::get);
            let written = Slurm::write(&source.folder()?, &program, shards.get(), most, sbatch)?;
            slurm(&written, shards.get(), *submit)
        }
    }
}

fn make_runs(folder: &Folder, jobs: Option<usize>, shard: Shard) -> anyhow::Result<()> {
    let runner = Runner::new(folder, shard, None)?;
    let at_once = runner.jobs(jobs);
    let why = if jobs.is_some_and(|jobs| jobs > at_once) {
        " (timed runs never share a core)"
    } else {
        ""
    };
    terminal::note(format_args!(
        "{}: {} runs to make, {at_once} at a time{why}",
        folder.path().display(),
        runner.pending()
    ));
    let bar = terminal::progress_bar(runner.pending());
    let ended = runner.run(jobs, signals::control(), || bar.inc(1));
    bar.finish_and_clear();
    ended.inspect_err(|_| {
        terminal::note("The finished runs are kept, and the same command carries on.")
    })?;

    let results = Results::collect(folder)?;
    let tally = results.tally();
    if shard == Shard::WHOLE || tally.left == 0 {
        report(folder, &results)?;
    }
    if tally.left > 0 {
        terminal::note(format_args!("{tally}"));
    }
    if tally.done == 0 && tally.failed > 0 {
        bail!("every run failed");
    }
    Ok(())
}

fn status(folder: &Folder) -> anyhow::Result<()> {
    let results = Results::collect(folder)?;
    Ok(terminal::print(|out| {
        writeln!(out, "{}: {}", printable(folder.study().name()), results.tally())?;
        let forecast = results.forecast();
        if forecast.runs > 0 {
            writeln!(out, "To do: {forecast}")?;
        }
        rpfs_experiment::first_failures(&results)
            .map_or(Ok(()), |table| terminal::write_table(out, &table))
    })?)
}

fn report(folder: &Folder, results: &Results) -> anyhow::Result<()> {
    let summary = write_report(folder, results)?;
    terminal::print(|out| {
        summary.tables.iter().try_for_each(|table| terminal::write_table(out, table))?;
        summary
            .sentences
            .iter()
            .try_for_each(|it| writeln!(out, "{}", terminal::wrapped(&printable(it))))
    })?;
    terminal::note(format_args!("wrote {}", folder.path().join("report.html").display()));
    Ok(())
}

fn slurm(slurm: &Slurm, shards: usize, submit: bool) -> anyhow::Result<()> {
    slurm.warning.iter().for_each(|it| terminal::note(format_args!("warning: {it}")));
    terminal::note(format_args!("{} of {shards} shards have runs to make", slurm.tasks));
    let lines = if submit {
        slurm.submit()?.iter().map(|id| format!("submitted job {id}")).collect()
    } else {
        terminal::note("wrote the job scripts; add --submit to submit them");
        slurm
            .array
            .iter()
            .chain([&slurm.report])
            .map(|path| path.display().to_string())
            .collect::<Vec<_>>()
    };
    Ok(terminal::print(|out| writeln!(out, "{}", lines.join("\n")))?)
}
