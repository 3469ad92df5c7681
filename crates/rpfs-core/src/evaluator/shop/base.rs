//! The order that edits start from, and the steps that take a vector of edited orders along it.

use std::ops::Range;

use super::Edits;
use crate::{Instance, Pass};

const NONE: u32 = u32::MAX;

/// A pass, and the lanes that take it here, as bits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub(super) pass: Pass,
    pub(super) lanes: u32,
}

/// One list of passes that has each lane's order in it. All lanes take the base before `edited`,
/// then `steps`, then the base after `edited`.
#[derive(Debug, Default)]
pub(super) struct Weave {
    pub(super) edited: Range<usize>,
    pub(super) steps: Vec<Step>,
    /// By position: the lanes whose pass has left it. All 0 between calls.
    away: Vec<u32>,
    /// By position: the first of the arrivals before it. All `NONE` between calls.
    first: Vec<u32>,
    /// Each with the next one before the same position.
    arrivals: Vec<(Step, u32)>,
}

#[derive(Debug)]
pub(super) struct Base {
    pub(super) passes: Vec<Pass>,
    levels: usize,
    /// By [`Pass::index`].
    positions: Vec<u32>,
}

impl Base {
    pub(super) fn new(instance: &Instance) -> Self {
        let levels = instance.levels();
        Self { passes: Vec::new(), levels, positions: vec![NONE; instance.jobs() * levels] }
    }

    /// Takes new passes, and gives the length of what they share with the old at their start.
    pub(super) fn set(&mut self, passes: &[Pass]) -> usize {
        let same = self.passes.iter().zip(passes).take_while(|(old, new)| old == new).count();
        for pass in self.passes.drain(same..) {
            self.positions[pass.index(self.levels)] = NONE;
        }
        self.passes.extend_from_slice(&passes[same..]);
        for (pass, position) in passes[same..].iter().zip(same as u32..) {
            self.positions[pass.index(self.levels)] = position;
        }
        same
    }

    #[inline]
    pub(super) fn position(&self, pass: Pass) -> Option<usize> {
        let position = self.positions[pass.index(self.levels)];
        (position != NONE).then_some(position as usize)
    }

    /// Weaves these edits together, one a lane. Spare lanes take the base.
    pub(super) fn weave(&self, edits: &Edits, which: Range<usize>, weave: &mut Weave) {
        let Weave { edited, steps, away, first, arrivals } = weave;
        let count = self.passes.len();
        away.resize(count + 1, 0);
        first.resize(count + 1, NONE);
        arrivals.clear();
        let (mut start, mut end) = (count, 0);
        for edit in which.clone() {
            let lane = 1 << (edit - which.start);
            for put in edits.puts(edit).iter().rev() {
                let before = put.before as usize;
                let next = std::mem::replace(&mut first[before], arrivals.len() as u32);
                arrivals.push((Step { pass: put.pass, lanes: lane }, next));
                (start, end) = (start.min(before), end.max(before));
                if let Some(from) = self.position(put.pass) {
                    away[from] |= lane;
                    (start, end) = (start.min(from), end.max(from));
                }
            }
        }
        steps.clear();
        let mut add = |step: Step| match steps.last_mut() {
            Some(last) if last.pass == step.pass => last.lanes |= step.lanes,
            _ => steps.push(step),
        };
        for position in start..=end {
            let mut next = std::mem::replace(&mut first[position], NONE);
            while let Some(&(step, after)) = arrivals.get(next as usize) {
                add(step);
                next = after;
            }
            if let Some(&pass) = self.passes.get(position) {
                add(Step { pass, lanes: !std::mem::take(&mut away[position]) });
            }
        }
        *edited = start..(end + 1).clamp(start, count);
    }
}
