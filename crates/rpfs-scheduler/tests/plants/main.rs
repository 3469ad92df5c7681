//! Plants: their faults, their checker, and the search against proved optima.

mod checker;
mod input;
mod plain;
mod random;
mod replanning;
mod search;

use rpfs_core::{Objective, RunSettings};
use rpfs_plant::{Plant, Solution};
use rpfs_scheduler::{Method, solve};
use serde_json::Value;

use random::build;

fn example() -> Value {
    serde_json::from_str(include_str!("../../../../experiments/examples/plant.json")).unwrap()
}

fn searched(plant: &Plant, objective: Objective, evaluations: u64) -> Solution<'_> {
    let mut settings = RunSettings::new(objective);
    settings.budget.evaluations = Some(evaluations);
    solve(plant, Method::Search(None), &settings).unwrap()
}
