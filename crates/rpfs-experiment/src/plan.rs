//! The runs of a study, with their budgets and seeds.

use std::borrow::Cow;
use std::collections::HashMap;

use rpfs_core::derive_seed;

use crate::Study;
use crate::study::{Limits, Variant};

pub(crate) const MOST_RUNS: u128 = 10_000_000;

/// One run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Task {
    pub(crate) instance: usize,
    /// `None` is the reference.
    pub(crate) method: Option<usize>,
    /// From 1.
    pub(crate) replication: u32,
    /// The evaluations per job, if this run is part of the sweep.
    pub(crate) sweep: Option<u64>,
}

/// What a record knows its run by: the instance, the label, the replication and the sweep's step.
pub(crate) type Key<'a> = (&'a str, &'a str, u32, Option<u64>);

/// At most the number of runs, without listing them.
pub(crate) fn count_runs(study: &Study) -> u128 {
    let compared = study.methods.len() as u128
        * u128::from(study.replications)
        * (1 + study.sweep.len() as u128);
    study.instances.len() as u128 * (compared + u128::from(study.reference.is_some()))
}

impl Study {
    /// Every run, in the order of the rows of `runs.csv`.
    pub(crate) fn tasks(&self) -> Vec<Task> {
        let mut tasks = Vec::new();
        for instance in 0..self.instances.len() {
            if self.reference.is_some() {
                tasks.push(Task { instance, method: None, replication: 1, sweep: None });
            }
            let further = self
                .sweep
                .iter()
                .copied()
                .filter(|&per_job| !self.is_main_budget(instance, per_job));
            for sweep in [None].into_iter().chain(further.map(Some)) {
                for method in (0..self.methods.len()).map(Some) {
                    tasks.extend((1..=self.replications).map(|replication| Task {
                        instance,
                        method,
                        replication,
                        sweep,
                    }));
                }
            }
        }
        tasks
    }

    /// Whether a step of the sweep is the study's own budget, and so needs no runs of its own.
    pub(crate) fn is_main_budget(&self, instance: usize, per_job: u64) -> bool {
        self.instances[instance].budget == self.sweep_limits(instance, per_job)
    }

    fn sweep_limits(&self, instance: usize, per_job: u64) -> Limits {
        Limits {
            evaluations: Some(per_job.saturating_mul(self.instances[instance].jobs)),
            ..Limits::default()
        }
    }

    pub(crate) fn limits(&self, task: Task) -> Limits {
        match (task.method, task.sweep) {
            (None, _) => self.instances[task.instance].reference_budget,
            (_, None) => self.instances[task.instance].budget,
            (_, Some(per_job)) => self.sweep_limits(task.instance, per_job),
        }
    }

    pub(crate) fn label(&self, task: Task) -> &str {
        task.method
            .map_or(self.reference.as_deref().unwrap_or(""), |method| &self.methods[method].label)
    }

    pub(crate) fn key(&self, task: Task) -> Key<'_> {
        (&self.instances[task.instance].name, self.label(task), task.replication, task.sweep)
    }

    /// The index of each of `tasks`.
    pub(crate) fn places(&self, tasks: &[Task]) -> HashMap<Key<'_>, usize> {
        tasks.iter().map(|&task| self.key(task)).zip(0..).collect()
    }

    pub(crate) fn variant(&self, task: Task) -> Cow<'_, Variant> {
        match task.method {
            Some(method) => Cow::Borrowed(&self.methods[method]),
            None => Cow::Owned(Variant::plain(self.label(task))),
        }
    }

    /// From the run's identity alone. The budgets of a sweep share it.
    pub(crate) fn seed_of(&self, task: Task) -> u64 {
        let instance = &self.instances[task.instance].name;
        derive_seed(self.seed, &format!("{instance}/{}/{}", self.label(task), task.replication))
    }
}
