//! `rpfs methods`.

use rpfs::Method;

use crate::terminal;

/// List the methods, and the parameters that --set changes
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  rpfs methods ga")]
pub(crate) struct Args {
    /// Only this one
    method: Option<Method>,
}

pub(crate) fn run(args: &Args) -> anyhow::Result<()> {
    Ok(terminal::print(|out| {
        for method in Method::ALL.iter().filter(|&&it| args.method.is_none_or(|only| only == it)) {
            writeln!(out, "{method:<5} {}", method.summary())?;
            for parameter in method.parameters() {
                let name = parameter
                    .default
                    .map_or(parameter.name.into(), |it| format!("{}={it}", parameter.name));
                let head = format!("        {name:<24} ");
                writeln!(out, "{}", terminal::hanging(&head, parameter.meaning))?;
            }
        }
        Ok(())
    })?)
}
