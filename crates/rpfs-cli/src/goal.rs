//! The flags that say what to minimise.

use rpfs::{Instance, Objective};

use crate::terminal;

#[derive(clap::Args)]
pub(crate) struct Goal {
    /// What to minimise: tmax, makespan, total-tardiness, weighted-tardiness, total-completion or
    /// late-jobs [default: tmax, or makespan with no due dates]
    #[arg(long)]
    pub(crate) objective: Option<Objective>,
    /// A second objective, which decides among plans of equal value [default: weighted-tardiness
    /// when solving orders with routings, or for Tmax where jobs overtake]
    #[arg(long, value_name = "OBJECTIVE")]
    pub(crate) then: Option<Objective>,
}

impl Goal {
    pub(crate) fn of(&self, instance: &Instance) -> Objective {
        let asked = [self.objective, self.then];
        if asked.contains(&Some(Objective::WeightedTardiness)) && !instance.has_weights() {
            terminal::note("every weight is 1; --column weight=NAME takes them from a column");
        }
        self.objective.unwrap_or(instance.default_objective())
    }
}
