//! The setups as far as they have been read.

use std::collections::HashMap;

use rpfs_core::{InstanceBuilder, Size};

use crate::base::{ReadError, Result};
use crate::values::decimals;

/// Each table may go by another column, so a family has the jobs that no table tells apart.
pub(crate) struct DraftSetups {
    /// By job.
    family: Vec<usize>,
    /// By family: its first job.
    pub(crate) firsts: Vec<usize>,
    /// By machine, then from family, then to family.
    pub(crate) times: Vec<i64>,
}

impl DraftSetups {
    /// One family, without setups.
    pub(super) fn new(jobs: usize, machines: usize) -> Self {
        Self { family: vec![0; jobs], firsts: vec![0], times: vec![0; machines] }
    }

    /// Divides the families so that the jobs of each are of one of the `groups`, which are by job.
    pub(super) fn divide(&mut self, groups: impl Iterator<Item = usize>) -> Result<()> {
        let (mut known, mut firsts) = (HashMap::new(), Vec::new());
        let family = self.family.iter().zip(groups).enumerate().map(|(job, both)| {
            *known.entry(both).or_insert_with(|| {
                firsts.push(job);
                firsts.len() - 1
            })
        });
        let (family, before) = (family.collect(), self.firsts.len());
        if firsts.len() == before {
            return Ok(());
        }
        let size = Size::new(firsts.len(), self.times.len() / (before * before), 1);
        let mut times = Vec::with_capacity(size.and_then(Size::setups).map_err(ReadError::new)?);
        for matrix in self.times.chunks(before * before) {
            for row in firsts.iter().map(|&from| &matrix[self.family[from] * before..]) {
                times.extend(firsts.iter().map(|&to| row[self.family[to]]));
            }
        }
        *self = Self { family, firsts, times };
        Ok(())
    }

    pub(super) fn add_to(self, builder: InstanceBuilder) -> InstanceBuilder {
        let side = self.firsts.len();
        let matrices = self.times.chunks(side * side).map(|it| it.chunks(side).map(decimals));
        match side == self.family.len() {
            true => builder.setups(matrices),
            false => builder.setups_by_family(self.family, matrices),
        }
    }
}
