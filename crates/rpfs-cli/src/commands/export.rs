//! `rpfs export`.

use std::path::PathBuf;

use rpfs::Program;
use rpfs::files::{Content, write_program};

use crate::goal::Goal;
use crate::input::Input;

/// Write the paper's integer program for another solver
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  rpfs export shop.json -o model.lp && glpsol --lp model.lp")]
pub(crate) struct Args {
    /// A .lp file (CPLEX LP) or a .mps file (free MPS)
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    goal: Goal,
    #[command(flatten)]
    input: Input,
}

pub(crate) fn run(args: &Args) -> anyhow::Result<()> {
    args.input.check_output(&args.output, Content::Program)?;
    let instance = args.input.shop()?.instance;
    let objective = args.goal.of(&instance);
    let program = match args.goal.then {
        Some(then) => Program::breaking_ties(&instance, objective, then)?,
        None => Program::new(&instance, objective)?,
    };
    Ok(write_program(&program, &args.output)?)
}
