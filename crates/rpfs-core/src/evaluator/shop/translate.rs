//! Swaps and moves in an order of jobs, as edits of its passes.

use super::Edits;
use super::base::Base;
use crate::{Batch, Instance, JobId, Move, Pass, Swap, open_levels};

/// Writes one edit for each order of a batch of swaps or moves. `base` has the passes of its order.
pub(super) fn translate(instance: &Instance, base: &Base, batch: Batch, edits: &mut Edits) {
    edits.clear();
    match batch {
        Batch::Orders { .. } | Batch::Children(..) => unreachable!("unrelated orders have no base"),
        Batch::Swaps(_, swaps) if instance.interleaves() => {
            for &Swap(a, b) in swaps {
                let (a, b) = (usize::from(a.min(b)), usize::from(a.max(b)));
                if base.passes[a].job != base.passes[b].job {
                    move_mention(instance, base, a, b, edits);
                    move_mention(instance, base, b, a, edits);
                }
                edits.close();
            }
        }
        Batch::Moves(_, moves) if instance.interleaves() => {
            for &Move { from, to } in moves {
                let before = usize::from(to) + usize::from(from < to);
                move_mention(instance, base, from.into(), before, edits);
                edits.close();
            }
        }
        Batch::Swaps(order, swaps) => {
            let gaps = Gaps::new(instance, order);
            for &Swap(a, b) in swaps {
                let (a, b) = (usize::from(a.min(b)), usize::from(a.max(b)));
                let moved = [(order[b], a), (order[a], b)];
                gaps.put(&moved[..1 + usize::from(a != b)], edits);
            }
        }
        Batch::Moves(order, moves) => {
            let gaps = Gaps::new(instance, order);
            for &Move { from, to } in moves {
                let before = usize::from(to) + usize::from(from < to);
                gaps.put(&[(order[usize::from(from)], before)], edits);
            }
        }
    }
}

/// Moves one mention of a job. Those that it passes over change their level, so each of the job's
/// passes on the way steps into the place of the next.
fn move_mention(instance: &Instance, base: &Base, from: usize, before: usize, edits: &mut Edits) {
    let Pass { job, level } = base.passes[from];
    let (job, level) = (usize::from(job), usize::from(level));
    let levels = open_levels(instance, job);
    let place = |level| base.position(Pass::new(job, level));
    if from < before {
        let passed = (level + 1..levels.end).map_while(place).take_while(|&at| at < before);
        for (level, at) in (level..).zip(passed.chain([before])) {
            edits.put(Pass::new(job, level), at);
        }
    } else {
        let passed = (levels.start..level).rev().take_while(|&it| place(it) >= Some(before));
        let first = passed.last().unwrap_or(level);
        for (level, at) in (first..).zip([before].into_iter().chain((first..level).flat_map(place)))
        {
            edits.put(Pass::new(job, level), at);
        }
    }
}

/// Where each gap in an order of jobs lies among the passes, in each level.
struct Gaps<'a> {
    instance: &'a Instance,
    /// By level, then gap.
    positions: Vec<usize>,
    gaps: usize,
}

impl<'a> Gaps<'a> {
    fn new(instance: &'a Instance, order: &[JobId]) -> Self {
        let gaps = order.len() + 1;
        let (mut positions, mut position) = (Vec::with_capacity(gaps * instance.levels()), 0);
        for level in 0..instance.levels() {
            positions.push(position);
            for &job in order {
                position += usize::from(open_levels(instance, job.into()).contains(&level));
                positions.push(position);
            }
        }
        Self { instance, positions, gaps }
    }

    /// Adds the edit that puts these jobs into these gaps, which are in rising order.
    fn put(&self, moved: &[(JobId, usize)], edits: &mut Edits) {
        for (level, positions) in self.positions.chunks(self.gaps).enumerate() {
            for &(job, gap) in moved {
                if open_levels(self.instance, job.into()).contains(&level) {
                    edits.put(Pass::new(job.into(), level), positions[gap]);
                }
            }
        }
        edits.close();
    }
}
