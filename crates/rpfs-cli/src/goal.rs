//! The flags that say what to minimise.

use rpfs::{Instance, Objective};

use crate::terminal;

#[derive(clap::Args)]
pub(crate) struct Goal {
    /// What to minimise: tmax, makespan, total-tardiness or weighted-tardiness [default: tmax, or
    /// makespan with no due dates]
    #[arg(long)]
    objective: Option<Objective>,
}

impl Goal {
    pub(crate) fn of(&self, instance: &Instance) -> Objective {
        if self.objective == Some(Objective::WeightedTardiness) && !instance.has_weights() {
            terminal::note("every weight is 1; --column weight=NAME takes them from a column");
        }
        self.objective.unwrap_or(instance.default_objective())
    }
}
