//! `rpfs compare`.

use anyhow::bail;
use rpfs::files::{Earlier, comparison_json};
use rpfs::plant;
use rpfs_core::printable;

use crate::exit::Usage;
use crate::input::Input;
use crate::terminal;

/// Put plans side by side: each objective, and which orders gain or lose
#[derive(clap::Args)]
#[command(override_usage = "rpfs compare [OPTIONS] <FILE> <PLAN> <PLAN>...")]
#[command(mut_arg("files", |it| it.help("The instance, and then the plans in .json, .csv or .xlsx")))]
#[command(after_help = "\
Examples:
  rpfs compare orders.xlsx plan.xlsx with-overtime.xlsx
  rpfs compare plant.json two-ovens.json three-ovens.json four-ovens.json --json

The instance gives due dates, weights and limits. The plans may have been made with other hours or
machines, and are held against the first.")]
pub(crate) struct Args {
    /// Print the comparison as one line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input,
}

pub(crate) fn run(args: &Args) -> anyhow::Result<()> {
    let (input, paths) = args.input.first_and_rest();
    if paths.is_empty() {
        bail!(Usage("give the instance, and then the plans to compare".into()));
    }
    let (plant, mut plans) = (input.or_as_of(&paths[0], Input::plant)?.plant, Vec::new());
    for path in &paths {
        let (file, name) = (Earlier::read(path, plant.calendar(), true)?, path.to_string_lossy());
        file.notes().iter().for_each(|it| terminal::note(printable(&format!("{name}: {it}"))));
        let plan = file.plant_plan()?;
        if plan.completions_in(&plant).iter().all(Option::is_none) {
            bail!(Usage(format!("{}: this plan has no job of the instance", printable(&name))));
        }
        plans.push((name.into_owned(), plan));
    }
    let comparison = plant::compare(&plant, &plans);
    Ok(terminal::print(|out| match args.json {
        true => out.write_all(comparison_json(&comparison).as_bytes()),
        false => rpfs_report::comparison_tables(&comparison)
            .iter()
            .try_for_each(|it| terminal::write_table(out, it)),
    })?)
}
