//! Which instances of a study are the same under its objective, and which share their times.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use rpfs::{Decimal, Instance, Objective};
use rpfs_core::{Criterion, Measure};

use crate::Folder;
use crate::study::shop_facts;

/// Each list gives, by instance, the index of the first instance that is like it.
pub(crate) struct Overlap {
    /// Every order has the same value on both, as with a size's scenarios under the makespan.
    pub(crate) same: Vec<usize>,
    /// The processing times are equal, as with a size's scenarios under any objective.
    pub(crate) same_times: Vec<usize>,
}

impl Overlap {
    pub(crate) fn new(folder: &Folder) -> Self {
        let study = folder.study();
        let objective = study.objective.as_deref().and_then(|it| it.parse().ok());
        let hashes = study.instances.iter().enumerate().map(|(index, case)| {
            match (folder.instance(index), &case.scenario) {
                (Ok(instance), _) => hashes(&instance, objective),
                // A report can be made without `instances/`, from what the study itself knows.
                (Err(_), Some(_)) => (case.checksum, hash((&case.size, case.draw))),
                (Err(_), None) => (case.checksum, case.checksum),
            }
        });
        let (whole, times): (Vec<_>, Vec<_>) = hashes.unzip();
        Self { same: firsts(&whole), same_times: firsts(&times) }
    }

    /// The instances that count: one of each set that is the same.
    pub(crate) fn distinct(&self) -> impl Iterator<Item = usize> {
        (0..self.same.len()).filter(|&instance| self.same[instance] == instance)
    }
}

/// Of all that an order's value depends on, and of the processing times alone.
fn hashes(instance: &Instance, objective: Option<Objective>) -> (u64, u64) {
    let (jobs, machines) = (0..instance.jobs(), 0..instance.machines());
    // In the input's unit, as a due date may add a decimal to all times.
    let units = |time| instance.in_units(time);
    let mut hasher = DefaultHasher::new();
    instance.size().hash(&mut hasher);
    for job in jobs.clone() {
        let times = (0..instance.levels()).flat_map(|level| instance.times(job, level));
        times.for_each(|&time| units(time).hash(&mut hasher));
    }
    let times = hasher.finish();

    let criterion = Criterion::new(instance, objective.unwrap_or(instance.default_objective()));
    std::mem::discriminant(&criterion.measure).hash(&mut hasher);
    for job in jobs.clone() {
        [instance.release(job), criterion.due[job]].map(units).hash(&mut hasher);
        if let Measure::Sum(weights) = &criterion.measure {
            let decimals = criterion.decimals - instance.decimals();
            Decimal::new(weights[job].into(), decimals).hash(&mut hasher);
        }
    }
    for machine in machines {
        units(instance.transport(machine)).hash(&mut hasher);
        for from in jobs.clone().filter(|_| instance.has_setups()) {
            jobs.clone().for_each(|to| units(instance.setup(machine, from, to)).hash(&mut hasher));
        }
    }
    shop_facts(instance).hash(&mut hasher);
    (hasher.finish(), times)
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

fn firsts(hashes: &[u64]) -> Vec<usize> {
    let mut first = HashMap::new();
    hashes.iter().enumerate().map(|(index, hash)| *first.entry(hash).or_insert(index)).collect()
}
