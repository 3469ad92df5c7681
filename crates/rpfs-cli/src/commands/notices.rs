//! `rpfs notices`.

use crate::terminal;

/// Print the licences of the works of others that this program carries
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  rpfs notices > NOTICES.txt")]
pub(crate) struct Args {}

pub(crate) fn run(_: &Args) -> anyhow::Result<()> {
    Ok(terminal::print(|out| out.write_all(include_bytes!("../../NOTICES.txt")))?)
}
