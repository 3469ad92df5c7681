//! The order that edits start from, and the steps that take a vector of edited orders along it.

use std::ops::Range;

use super::edits::{Edits, Put};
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
    /// By position: the passes that arrive before it. All 0 between calls.
    arrivals: Vec<u32>,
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
        // Whole blocks first, which compile to vectors.
        let blocks = self.passes.as_chunks::<16>().0.iter().zip(passes.as_chunks::<16>().0);
        let are_equal = |(old, new): &(&[Pass; 16], &[Pass; 16])| {
            old.iter()
                .zip(*new)
                .fold(true, |all, (a, b)| all & (a.job == b.job) & (a.level == b.level))
        };
        let whole = 16 * blocks.take_while(are_equal).count();
        let rest = self.passes[whole..].iter().zip(&passes[whole..]);
        let same = whole + rest.take_while(|(old, new)| old == new).count();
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
        let Weave { edited, steps, away, arrivals } = weave;
        let count = self.passes.len();
        // A pass that the base lacks leaves the spare position at the end.
        away.resize(count + 1, 0);
        arrivals.resize(count + 1, 0);
        let puts = edits.all_puts(which.clone());
        let (mut start, mut last) = (count, 0);
        let lane = |put: &Put| 1 << (put.edit as usize - which.start);
        for put in puts {
            let (from, before) = (self.position(put.pass), put.before as usize);
            away[from.unwrap_or(count)] |= lane(put);
            arrivals[before] += 1;
            let from = from.unwrap_or(before);
            (start, last) = (start.min(from).min(before), last.max(from).max(before));
        }
        *edited = start..(last + 1).clamp(start, count);

        // A counting sort, as a branch for each position would be a coin toss.
        let filler = Step { pass: Pass::new(0, 0), lanes: 0 };
        steps.resize(edited.len() + puts.len(), filler);
        let mut next = 0;
        for position in edited.clone() {
            next += std::mem::replace(&mut arrivals[position], next);
            let lanes = !std::mem::take(&mut away[position]);
            steps[next as usize] = Step { pass: self.passes[position], lanes };
            next += 1;
        }
        (arrivals[count], away[count]) = (next, 0);
        for put in puts {
            let place = &mut arrivals[put.before as usize];
            steps[*place as usize] = Step { pass: put.pass, lanes: lane(put) };
            *place += 1;
        }
        arrivals[edited.clone()].fill(0);
        arrivals[count] = 0;
    }
}
