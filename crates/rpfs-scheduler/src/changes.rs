//! How many steps of an earlier plan a list changes, and the lists that trade that against their value.

use rpfs_core::{Cost, Time};

use crate::goal::Score;
use crate::model::{Model, NONE};
use crate::placing::{Entry, Slot};

/// A step's place in the earlier plan.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub(crate) machine: u16,
    /// The step before it on that machine, or [`NONE`].
    pub(crate) before: u32,
    /// Whether it shared a run with that one.
    pub(crate) is_joined: bool,
    /// Its turn among steps with the same times.
    rank: u32,
}

/// A machine while its steps are counted.
#[derive(Clone, Default)]
struct Sequence {
    last: u32,
    /// The steps after that one, which all have this start and end.
    tied: Vec<u32>,
    span: (Time, Time),
}

/// Counts as [`rpfs_core::Changes`] does, but by index and without sorting.
#[derive(Clone)]
pub(crate) struct Changes {
    /// By step. One that is new, or needs no machine, has none.
    pub(crate) places: Vec<Option<Place>>,
    /// The steps that the latest count has found changed.
    pub(crate) changed: Vec<u32>,
    sequences: Vec<Sequence>,
}

impl Changes {
    /// `earlier` has each step's slot, with the machine that it had then.
    pub(crate) fn new(model: &Model, earlier: &[Option<Slot>]) -> Self {
        let plant = model.plant;
        let mut slots: Vec<_> = plant.open_steps().filter_map(|it| earlier[it]).collect();
        slots.retain(|it| it.machine != model.outside());
        slots.sort_by_key(|it| (&*plant.jobs[plant.steps[it.step as usize].job].name, it.step));
        let mut slots: Vec<_> = slots.into_iter().zip(0..).collect();
        slots.sort_by_key(|(it, _)| (it.machine, it.start, it.end));
        let mut places = vec![None; plant.steps.len()];
        for (at, &(slot, rank)) in slots.iter().enumerate() {
            let before = slots[..at].last().map(|it| it.0).filter(|it| it.machine == slot.machine);
            places[slot.step as usize] = Some(Place {
                machine: slot.machine,
                before: before.map_or(NONE, |it| it.step),
                is_joined: before.is_some_and(|it| it.shares_a_run_with(&slot)),
                rank,
            });
        }
        let sequences = vec![Sequence::default(); model.machines.len()];
        Self { places, changed: Vec::new(), sequences }
    }

    /// For the slots of a list.
    pub(crate) fn count(&mut self, slots: &[Slot]) -> usize {
        let Self { places, changed, sequences } = self;
        changed.clear();
        let mut close = |machine: u16, it: &mut Sequence| {
            if it.tied.len() > 1 {
                it.tied.sort_unstable_by_key(|&step| places[step as usize].map(|it| it.rank));
            }
            for &step in &it.tied {
                let was = places[step as usize].map(|it| (it.machine, it.before));
                if was != Some((machine, it.last)) {
                    changed.push(step);
                }
                it.last = step;
            }
            it.tied.clear();
        };
        sequences.iter_mut().for_each(|it| it.last = NONE);
        let planned = slots.iter().filter(|it| places[it.step as usize].is_some());
        for &Slot { start, end, step, machine, .. } in planned {
            let sequence = &mut sequences[usize::from(machine)];
            if sequence.span != (start, end) {
                close(machine, sequence);
                sequence.span = (start, end);
            }
            sequence.tied.push(step);
        }
        sequences.iter_mut().zip(0..).for_each(|(it, machine)| close(machine, it));
        changed.len()
    }
}

/// A list that may become the result.
#[derive(Clone)]
pub(crate) struct Candidate {
    pub(crate) score: Score,
    pub(crate) changed: usize,
    pub(crate) entries: Vec<Entry>,
}

/// The lists of least overrun whose value is near the best, and which no other beats in both value and
/// changes.
pub(crate) struct Candidates {
    /// The share of the best value that may be given up.
    allowed: f64,
    /// By rising changes, and so by falling value.
    all: Vec<Candidate>,
}

impl Candidates {
    pub(crate) fn new(allowed: f64) -> Self {
        Self { allowed, all: Vec::new() }
    }

    /// The highest value that is allowed.
    pub(crate) fn cap(&self) -> Cost {
        let best = self.best().score.values[0];
        best + (best as f64 * self.allowed) as Cost
    }

    pub(crate) fn best(&self) -> &Candidate {
        self.all.last().expect("the earlier plan is the first")
    }

    /// The one with the fewest changes.
    pub(crate) fn steadiest(&self) -> &Candidate {
        &self.all[0]
    }

    pub(crate) fn offer(&mut self, score: Score, changed: usize, entries: &[Entry]) {
        let beats = |a: (Score, usize), b: (Score, usize)| match a.0.overrun == b.0.overrun {
            true if a.1 == b.1 => a.0 <= b.0,
            true => a.1 < b.1 && a.0.values[0] <= b.0.values[0],
            false => a.0.overrun < b.0.overrun,
        };
        let is_too_high =
            |best: &Candidate| score.overrun == best.score.overrun && score.values[0] > self.cap();
        if self.all.last().is_some_and(is_too_high)
            || self.all.iter().any(|it| beats((it.score, it.changed), (score, changed)))
        {
            return;
        }
        self.all.retain(|it| !beats((score, changed), (it.score, it.changed)));
        let at = self.all.partition_point(|it| it.changed < changed);
        self.all.insert(at, Candidate { score, changed, entries: entries.into() });
        let cap = self.cap();
        self.all.retain(|it| it.score.values[0] <= cap);
    }
}
