//! The `rpfs` program: arguments in, text out.
//!
//! It is a library so that the Python wheel can carry it. Its interface may change in any version.

mod budget;
mod chance;
mod commands;
mod earlier;
mod exit;
mod front;
mod goal;
mod input;
mod names;
mod output;
mod overwrite;
mod screen;
mod signals;
mod terminal;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Parser, Subcommand};

use commands::{
    check, compare, completions, convert, evaluate, experiment, export, generate, methods, notices,
    promise, simulate, solve, verify,
};
pub use exit::quiet_reader_panics;

/// Schedule a re-entrant permutation flow shop: find the one job order that keeps lateness small.
#[derive(Parser)]
#[command(
    name = "rpfs",
    bin_name = "rpfs",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  rpfs solve orders.xlsx -o plan.html
  rpfs generate 8x8x4 | rpfs solve - --method ga --evaluations 3200 --json
  rpfs experiment run table2

Exit status: 0 with a result, 2 for bad usage or input, 3 if verify finds a fault, 130 if
interrupted, 1 otherwise."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Args),
    Evaluate(evaluate::Args),
    Promise(promise::Args),
    Compare(compare::Args),
    Verify(verify::Args),
    Simulate(simulate::Args),
    Generate(generate::Args),
    Export(export::Args),
    Convert(convert::Args),
    Check(check::Args),
    #[command(subcommand)]
    Experiment(experiment::Command),
    Methods(methods::Args),
    Completions(completions::Args),
    Notices(notices::Args),
}

/// Runs the program on `arguments`, of which the first is its name, and ends the process.
///
/// `program` is the file that starts it again, where that is not this process's own.
pub fn run(arguments: impl IntoIterator<Item = OsString>, program: Option<PathBuf>) -> ! {
    let cli = Cli::parse_from(arguments);
    signals::install();
    exit::quiet_reader_panics();
    exit::with(match cli.command {
        Command::Solve(args) => solve::run(&args),
        Command::Evaluate(args) => evaluate::run(&args),
        Command::Promise(args) => promise::run(&args),
        Command::Compare(args) => compare::run(&args),
        Command::Verify(args) => verify::run(&args),
        Command::Simulate(args) => simulate::run(&args),
        Command::Generate(args) => generate::run(&args),
        Command::Export(args) => export::run(&args),
        Command::Convert(args) => convert::run(&args),
        Command::Check(args) => check::run(&args),
        Command::Experiment(command) => experiment::run(&command, program),
        Command::Methods(args) => methods::run(&args),
        Command::Completions(args) => completions::run(&args),
        Command::Notices(args) => notices::run(&args),
    })
}
