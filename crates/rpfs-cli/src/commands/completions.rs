//! `rpfs completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use crate::{Cli, terminal};

/// Print the completions for a shell
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  source <(rpfs completions bash)")]
pub(crate) struct Args {
    shell: Shell,
}

pub(crate) fn run(args: &Args) -> anyhow::Result<()> {
    // By way of a buffer, as the library panics if a write fails.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "rpfs", &mut script);
    Ok(terminal::print(|out| out.write_all(&script))?)
}
