//! An order of passes that knows where each one stands.

use std::ops::{Range, RangeInclusive};

use rpfs_core::{Edits, Instance, JobId, Pass, open_levels, passes_of};

const ABSENT: u32 = u32::MAX;

#[derive(Debug)]
pub(super) struct Line {
    passes: Vec<Pass>,
    /// By [`Pass::index`].
    positions: Vec<u32>,
    /// By job: the levels that are to be ordered.
    open: Vec<Range<usize>>,
    levels: usize,
    spare: Vec<Pass>,
}

impl Line {
    /// `order` may lack jobs, or their last levels.
    pub(super) fn new(instance: &Instance, order: &[JobId]) -> Self {
        let (jobs, levels) = (instance.jobs(), instance.levels());
        let mut line = Self {
            passes: Vec::new(),
            positions: vec![ABSENT; jobs * levels],
            open: (0..jobs).map(|job| open_levels(instance, job)).collect(),
            levels,
            spare: Vec::new(),
        };
        passes_of(instance, order, &mut line.passes);
        line.index(0..order.len());
        line
    }

    #[inline]
    pub(super) fn passes(&self) -> &[Pass] {
        &self.passes
    }

    /// Takes the order of another line of the same instance.
    pub(super) fn copy(&mut self, other: &Self) {
        self.passes.clone_from(&other.passes);
        self.positions.clone_from(&other.positions);
    }

    pub(super) fn order(&self) -> Vec<JobId> {
        self.passes.iter().map(|pass| pass.job).collect()
    }

    #[inline]
    pub(super) fn levels(&self, job: JobId) -> Range<usize> {
        self.open[usize::from(job)].clone()
    }

    /// Where a job's pass in one of its [levels](Self::levels) stands.
    #[inline]
    pub(super) fn at(&self, job: JobId, level: usize) -> usize {
        self.positions[usize::from(job) * self.levels + level] as usize
    }

    /// A job's first pass that the line lacks.
    pub(super) fn next_of(&self, job: JobId) -> Pass {
        let level = self.levels(job).find(|&level| self.at(job, level) == ABSENT as usize);
        Pass::new(job.into(), level.expect("a job is inserted once for each level"))
    }

    /// The positions that a pass may go before while its job's other passes stay.
    #[inline]
    pub(super) fn room(&self, pass: Pass) -> RangeInclusive<usize> {
        let (levels, level) = (self.levels(pass.job), usize::from(pass.level));
        let first = if level > levels.start { self.at(pass.job, level - 1) + 1 } else { 0 };
        let next = if level + 1 < levels.end { self.at(pass.job, level + 1) } else { usize::MAX };
        first..=next.min(self.passes.len())
    }

    pub(super) fn apply(&mut self, edits: &Edits, edit: usize) {
        let position = |pass: Pass| {
            let position = self.positions[pass.index(self.levels)];
            (position != ABSENT).then_some(position as usize)
        };
        let changed = edits.write(edit, &self.passes, position, &mut self.spare);
        std::mem::swap(&mut self.passes, &mut self.spare);
        self.index(changed);
    }

    fn index(&mut self, positions: Range<usize>) {
        for position in positions {
            self.positions[self.passes[position].index(self.levels)] = position as u32;
        }
    }
}
