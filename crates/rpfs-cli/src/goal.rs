//! The flags that say what to minimise.

use rpfs::{Instance, Objective, Options};

use crate::input::Shop;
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
    /// The objective and what breaks its ties: by the flags, or else by the shop's settings.
    pub(crate) fn for_a_shop(&self, shop: &Shop) -> (Objective, Option<Objective>) {
        let [objective, then] = shop.objectives;
        let goal = Self { objective: self.objective.or(objective), then: self.then.or(then) };
        (goal.of(&shop.instance), goal.then)
    }

    pub(crate) fn of(&self, instance: &Instance) -> Objective {
        let asked = [self.objective, self.then];
        if asked.contains(&Some(Objective::WeightedTardiness)) && !instance.has_weights() {
            terminal::note("every weight is 1; --column weight=NAME takes them from a column");
        }
        self.objective.unwrap_or(instance.default_objective())
    }

    pub(crate) fn apply(&self, options: Options) -> Options {
        self.then
            .into_iter()
            .fold(self.objective.into_iter().fold(options, Options::objective), Options::then)
    }
}
