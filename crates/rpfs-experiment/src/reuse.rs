//! Taking runs over from another study's folder, where they are the very same runs.

use std::collections::{BTreeMap, HashMap};

use crate::error::Result;
use crate::plan::Task;
use crate::record::{self, End, Log, Record};
use crate::study::Chance;
use crate::{Folder, Results, Study};

/// All that the result of a run depends on.
#[derive(PartialEq, Eq, Hash)]
struct Identity {
    checksum: u64,
    objective: Option<String>,
    method: (String, BTreeMap<String, String>),
    overtakes: bool,
    chance: Option<Chance>,
    seed: u64,
    limits: (Option<u64>, Option<u64>, Option<u64>),
}

impl Study {
    /// `None` for a command or a function, which may have changed.
    fn identity(&self, task: Task) -> Option<Identity> {
        let (variant, limits) = (self.variant(task).into_owned(), self.limits(task));
        (!variant.is_own()).then(|| Identity {
            checksum: self.instances[task.instance].checksum,
            objective: self.objective.clone(),
            method: (variant.method, variant.set),
            overtakes: self.overtake,
            chance: self.chance.clone(),
            seed: self.seed_of(task),
            limits: (limits.seconds.map(f64::to_bits), limits.evaluations, limits.stall),
        })
    }
}

impl Folder {
    /// Copies the results that this study lacks and `other` has, and gives their number.
    pub fn reuse(&self, other: &Self) -> Result<usize> {
        let (study, results) = (self.study(), Results::collect(self)?);
        let missing = results.missing().map(|index| results.tasks[index]);
        let mut wanted: HashMap<_, _> =
            missing.filter_map(|task| Some((study.identity(task)?, task))).collect();
        let theirs = other.study().tasks();
        let places = other.study().places(&theirs);

        let mut found = Vec::new();
        record::read_all(&other.records(), |record, host| {
            let identity =
                places.get(&record.key()).and_then(|&it| other.study().identity(theirs[it]));
            if let (End::Solved(_), Some(identity), Some(host)) = (&record.end, identity, host)
                && let Some(task) = wanted.remove(&identity)
            {
                found.push((host.clone(), Record::of(study, task, record.end)));
            }
        })?;
        let count = found.len();
        for records in found.chunk_by(|a, b| a.0 == b.0) {
            let mut log = Log::create(&self.records(), records[0].0.clone())?;
            records.iter().try_for_each(|(_, record)| log.append(record.clone()))?;
            log.close()?;
        }
        Ok(count)
    }
}
