//! The flags that start from an earlier plan.

use std::path::Path;

use anyhow::{Context, bail};
use rpfs::files::{plan_changes, read_plan};
use rpfs::{Instance, Plan};
use rpfs_core::printable;

use crate::exit::Usage;
use crate::input::Input;
use crate::names::job_names;
use crate::terminal;

const REPLANNING: &str = "Replanning";

#[derive(clap::Args)]
pub(crate) struct Earlier {
    /// An earlier schedule in .json, .csv or .xlsx, or an order such as J2,J4,J3,J1. New jobs are inserted
    #[arg(long, value_name = "FILE|ORDER", allow_hyphen_values = true, help_heading = REPLANNING)]
    from: Option<String>,
    /// What that schedule started before this time or date stays, and nothing else starts sooner
    #[arg(long, value_name = "TIME", requires = "from", allow_negative_numbers = true)]
    #[arg(help_heading = REPLANNING)]
    now: Option<String>,
}

impl Earlier {
    pub(crate) fn is_given(&self) -> bool {
        self.from.is_some()
    }

    /// The plan's file, where it alone says what has begun.
    pub(crate) fn only_plan(&self) -> Result<&str, Usage> {
        let cause = "a plant's plan is simulated as it stands; solve --from with --now renews it";
        self.from.as_deref().filter(|_| self.now.is_none()).ok_or(Usage(cause.into()))
    }

    /// The instance with its past if there is a moment, and the plan if there is one.
    pub(crate) fn apply(
        &self,
        instance: Instance,
        input: &Input,
    ) -> anyhow::Result<(Instance, Option<Plan>)> {
        let Some(from) = &self.from else { return Ok((instance, None)) };
        let reader = input.reader()?;
        let now = self.now.as_deref().map(|text| reader.parse_moment(text, &instance));
        let now = now.transpose().context("--now")?;
        let (plan, notes) = if from == "-" || Path::new(from).exists() {
            read_plan(from, &instance)?
        } else {
            let plan = listed(from, &instance)?;
            let notes = plan_changes(&plan, &instance);
            (plan, notes)
        };
        // Only the past has times that matter, so without it only the changes of jobs are told.
        let notes = if now.is_some() { notes } else { plan_changes(&plan, &instance) };
        notes.iter().for_each(|note| terminal::note(printable(note)));
        let instance = match now {
            Some(now) => {
                instance.replanned(&plan, now).with_context(|| printable(from).into_owned())?
            }
            None => instance,
        };
        Ok((instance, Some(plan)))
    }
}

fn listed(text: &str, instance: &Instance) -> anyhow::Result<Plan> {
    let plan = Plan::new(job_names(text, instance));
    if plan.added(instance).len() == instance.jobs() {
        bail!(Usage(format!("--from {text:?} is no file, and names no job of the instance")));
    }
    Ok(plan)
}
