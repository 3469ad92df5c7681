//! Plans side by side. They may have been made with other hours or machines than the plant has.

use std::collections::{BTreeMap, HashSet};

use rpfs_core::{Decimal, Objective};

use crate::plant::{Plant, in_units};
use crate::{Plan, Timetable, verify};

/// A job's name, its due date, and its completion in each plan.
type JobRow<'a> = (&'a str, Option<Decimal>, Vec<Option<Decimal>>);

/// Some plans, measured by one plant's due dates, weights and limits.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison<'a> {
    /// The plant.
    pub plant: &'a Plant,
    /// The plans, of which the first is the one that the others are held against.
    pub plans: Vec<Compared>,
}

/// One plan of a [`Comparison`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compared {
    /// What to call it.
    pub name: String,
    /// Each objective that the plant has the dates for, over the jobs that all plans have.
    pub values: Vec<(Objective, Decimal)>,
    /// The sum of the times by which its steps that have not begun miss their limits.
    pub overrun: Decimal,
    /// Whether it can be run in the plant as that is.
    pub is_runnable: bool,
    /// The steps of the first plan that it changes.
    pub changed: usize,
    /// By job of the plant.
    pub completions: Vec<Option<Decimal>>,
    /// Its jobs that the plant lacks, each with its completion.
    pub others: Vec<(String, Decimal)>,
}

impl Comparison<'_> {
    /// Each job of the plant and then each that only plans have, with its due date and its completion by plan.
    pub fn jobs(&self) -> Vec<JobRow<'_>> {
        let Self { plant, plans } = self;
        let own = plant.jobs.iter().enumerate().map(|(index, job)| {
            (
                &*job.name,
                job.due.map(in_units),
                plans.iter().map(|it| it.completions[index]).collect(),
            )
        });
        let mut others: BTreeMap<&str, Vec<_>> = BTreeMap::new();
        for (at, plan) in plans.iter().enumerate() {
            for (job, completion) in &plan.others {
                others.entry(job).or_insert_with(|| vec![None; plans.len()])[at] =
                    Some(*completion);
            }
        }
        own.chain(others.into_iter().map(|(job, all)| (job, None, all))).collect()
    }
}

impl Compared {
    /// The jobs that it completes sooner than `other` does.
    pub fn sooner_than(&self, other: &Self) -> Vec<usize> {
        let both = self.completions.iter().zip(&other.completions).enumerate();
        both.filter(|(_, (own, other))| own.is_some() && own < other).map(|it| it.0).collect()
    }
}

/// Puts plans side by side, each under its name.
pub fn compare<'a>(plant: &'a Plant, plans: &[(String, Plan)]) -> Comparison<'a> {
    let completions: Vec<_> = plans.iter().map(|it| it.1.completions_in(plant)).collect();
    let in_all = |&job: &usize| completions.iter().all(|it| it[job].is_some());
    let has_dates = |it: &&Objective| {
        plant.has_due_dates() || matches!(it, Objective::Makespan | Objective::TotalCompletion)
    };
    let compared = plans.iter().zip(&completions).map(|((name, plan), own)| {
        let value = |&objective: &Objective| {
            let jobs =
                (0..plant.jobs.len()).filter(in_all).filter_map(|job| Some((job, own[job]?)));
            let criterion = plant.criterion(objective);
            (objective, criterion.in_units(criterion.cost(jobs)))
        };
        let then = plant.as_planned(plan);
        let timetable = Timetable::new(&then, plan.open_slots(&then));
        let (others, mut rows) = (plan.dropped(plant), plan.rows_for(&then));
        let lacking: HashSet<_> = others.iter().copied().collect();
        rows.retain(|it| !lacking.contains(&*it.job));
        Compared {
            name: name.clone(),
            values: Objective::ALL.iter().filter(has_dates).map(value).collect(),
            overrun: timetable.overrun(),
            is_runnable: verify(&then, &rows).is_ok(),
            changed: plans[0].1.changes(&timetable).changed(),
            completions: own.iter().map(|it| it.map(in_units)).collect(),
            others: others
                .iter()
                .filter_map(|&it| Some((it.into(), plan.completion_of(it)?)))
                .collect(),
        }
    });
    Comparison { plant, plans: compared.collect() }
}
