//! The records of a folder, matched to the study's runs.

use std::collections::BTreeMap;
use std::fmt;

use rpfs::Decimal;

use crate::error::Result;
use crate::plan::Task;
use crate::record::{self, End, Host, Solved};
use crate::{Folder, Study};

/// How each run of a study stands.
#[derive(Debug)]
pub struct Results<'a> {
    pub(crate) folder: &'a Folder,
    pub(crate) study: &'a Study,
    pub(crate) tasks: Vec<Task>,
    /// By task.
    pub(crate) ends: Vec<Option<End>>,
    /// By instance, from the study's `best-known`.
    pub(crate) best_known: Vec<Option<Decimal>>,
    /// With the finished runs that each made.
    pub(crate) hosts: BTreeMap<Host, usize>,
}

/// The runs of a study, counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tally {
    /// With a result.
    pub done: usize,
    /// Tried without a result. They are tried again with those that are left.
    pub failed: usize,
    /// Not finished yet.
    pub left: usize,
}

impl Tally {
    /// All runs.
    pub fn total(self) -> usize {
        self.done + self.failed + self.left
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} done, {} failed, {} left, of {} runs",
            self.done,
            self.failed,
            self.left,
            self.total()
        )
    }
}

impl<'a> Results<'a> {
    /// Reads the folder. A run that two processes made counts once.
    pub fn collect(folder: &'a Folder) -> Result<Self> {
        let study = folder.study();
        let tasks = study.tasks();
        let index = study.places(&tasks);
        let mut ends: Vec<Option<End>> = vec![None; tasks.len()];
        let mut hosts = BTreeMap::new();
        record::read_all(&folder.records(), |record, host| {
            let Some(&index) = index
                .get(&record.key())
                .filter(|&&it: &&usize| !matches!(ends[it], Some(End::Solved(_))))
            else {
                return;
            };
            if let (End::Solved(_), Some(host)) = (&record.end, host) {
                *hosts.entry(host.clone()).or_insert(0) += 1;
            }
            ends[index] = Some(record.end);
        })?;
        Ok(Self { folder, study, tasks, ends, best_known: folder.best_known()?, hosts })
    }

    /// How many runs are done, failed and left.
    pub fn tally(&self) -> Tally {
        let (done, failed) = (self.solved().count(), self.failed().count());
        Tally { done, failed, left: self.tasks.len() - done - failed }
    }

    /// What the runs without a result will take.
    pub fn forecast(&self) -> crate::Forecast {
        self.study.forecast_of(self.missing().map(|index| self.tasks[index]))
    }

    /// The indices of the runs without a result.
    pub(crate) fn missing(&self) -> impl Iterator<Item = usize> {
        (0..self.tasks.len()).filter(|&index| !matches!(self.ends[index], Some(End::Solved(_))))
    }

    pub(crate) fn solved(&self) -> impl Iterator<Item = (Task, &Solved)> {
        self.tasks.iter().zip(&self.ends).filter_map(|(&task, end)| match end {
            Some(End::Solved(solved)) => Some((task, solved)),
            _ => None,
        })
    }

    pub(crate) fn failed(&self) -> impl Iterator<Item = (Task, &str)> {
        self.tasks.iter().zip(&self.ends).filter_map(|(&task, end)| match end {
            Some(End::Failed(cause)) => Some((task, cause.as_str())),
            _ => None,
        })
    }
}
