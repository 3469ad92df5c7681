//! From the routes of a benchmark file to a plant or, where they are a flow shop's, to an instance.

use std::path::Path;

use rpfs_core::{Calendar, Instance, Job, JobDetails};
use rpfs_plant::Plant;
use rpfs_plant::statement::{self, Machine, Name, Named, Number, Statement, Step};

use super::loaded::{Loaded, Problem};
use crate::base::{ReadError, ReadOptions, Result};
use crate::benchmark::{Routes, is_in_order};
use crate::json::plant_calendar;
use crate::ledger::{Ledger, summary};
use crate::values::decimal;

pub(super) fn problem(routes: Routes, file: &str, options: &ReadOptions) -> Result<Problem> {
    let stem = Path::new(file).file_stem().map_or(file.into(), |it| it.to_string_lossy());
    let (name, calendar) =
        (routes.name.as_deref().unwrap_or(&stem), plant_calendar(Calendar::default(), options)?);
    if routes.jobs.iter().all(|it| it.len() == routes.machines && is_in_order(it)) {
        let jobs =
            routes.jobs.iter().map(|route| Job::new([route.iter().map(|step| decimal(step[0].1))]));
        let builder = jobs.fold(Instance::builder(name), |builder, job| builder.job(job));
        let instance = builder.copies(routes.copies.unwrap_or(vec![1; routes.machines])).build()?;
        let ledger = Ledger::default();
        routes.notes.iter().for_each(|note| ledger.describe(note));
        ledger.note("its jobs may overtake; for a converted file that takes --overtake");
        let account = summary(file, &instance, &ledger.entries.take());
        let (details, warnings, parts) = (JobDetails::default(), Vec::new(), Vec::new());
        return Ok(Problem::Shop(
            Loaded {
                instance,
                calendar,
                overtakes: true,
                details,
                objective: None,
                then: None,
                account,
                warnings,
                parts,
            }
            .into(),
        ));
    }
    rpfs_core::within("machines", routes.machines as u128, rpfs_plant::MOST_RESOURCES)?;
    let names: Vec<Name> =
        (1..=routes.machines).map(|number| format!("M{number}").into()).collect();
    let machines = names.iter().map(|name| Machine { name: name.clone(), ..Machine::default() });
    let step = |on: Vec<(usize, i64)>| {
        let on = on.into_iter().map(|(machine, time)| (names[machine].clone(), Number(time)));
        Step { on: Some(Named(on.collect())), ..Step::default() }
    };
    let job = |route: Vec<_>| {
        Ok::<_, ReadError>(statement::Job {
            route: route.into_iter().map(step).collect(),
            ..Default::default()
        })
    };
    let plant = Plant::new(Statement::new(machines.collect(), routes.jobs), (name, calendar), job)?;
    Ok(Problem::of_plant(plant, file, &routes.notes))
}
