//! A job while it is read.

use rpfs_core::{Decimal, Job};

use crate::values::decimal;

/// In the place of a time: the job skips the machine.
pub(crate) const SKIPPED: i64 = -2;

/// A number that belongs to a job as a whole.
#[derive(Clone, Copy)]
pub(crate) struct Fact {
    /// As messages call it.
    pub(crate) name: &'static str,
    /// Hands it to the instance's job.
    pub(crate) give: fn(Job, Decimal) -> Job,
}

impl Fact {
    pub(crate) const DUE: Self = Self { name: "due date", give: Job::due };
    pub(crate) const RELEASE: Self = Self { name: "release date", give: Job::release };
    pub(crate) const WEIGHT: Self = Self { name: "weight", give: Job::weight };
}

#[derive(Default)]
pub(crate) struct DraftJob {
    pub(crate) name: String,
    /// By level, then machine.
    pub(crate) times: Vec<i64>,
    pub(super) facts: Vec<(Fact, i64)>,
}

impl DraftJob {
    pub(crate) fn new(name: String, times: Vec<i64>) -> Self {
        Self { name, times, facts: Vec::new() }
    }

    /// A job with the default name for its place, counted from 0.
    pub(crate) fn numbered(index: usize) -> Self {
        Self::new(format!("J{}", index + 1), Vec::new())
    }

    pub(crate) fn get(&self, fact: Fact) -> Option<i64> {
        self.facts.iter().find(|it| it.0.name == fact.name).map(|it| it.1)
    }

    pub(crate) fn set(&mut self, fact: Fact, value: impl Into<Option<i64>>) {
        self.facts.retain(|it| it.0.name != fact.name);
        self.facts.extend(value.into().map(|value| (fact, value)));
    }

    /// Drops each level in which it skips all of the `machines`.
    pub(super) fn build(self, machines: usize) -> Job {
        let levels = self.times.chunks(machines).filter(|it| it.iter().any(|&it| it != SKIPPED));
        let time = |&time: &i64| (time != SKIPPED).then(|| decimal(time));
        let job = Job::skipping(levels.map(|level| level.iter().map(time))).name(self.name);
        self.facts.iter().fold(job, |job, &(fact, value)| (fact.give)(job, decimal(value)))
    }
}
