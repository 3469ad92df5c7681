//! A list of steps with its schedule, which is placed again only as far as a change reaches.

use std::ops::Range;

use rpfs_core::{Cost, Time};

use crate::delays::Delays;
use crate::model::Model;
use crate::placing::{ANY, Entry, JOINS, Slot, State};

/// The list is placed in at most so many chunks, with the state after each kept.
const MOST_CHUNKS: usize = 64;

/// A list and its schedule.
#[derive(Clone)]
struct Version {
    entries: Vec<Entry>,
    /// By position.
    slots: Vec<Slot>,
    /// By chunk: the state after it, and its steps' overrun before any is put off.
    states: Vec<State>,
    overruns: Vec<Cost>,
}

/// Each step comes after all that it must follow.
pub(crate) struct List<'a> {
    model: &'a Model<'a>,
    delays: Delays<'a>,
    kept: Version,
    /// As `kept` but for the positions in `changed` and the chunks in `placed`. Of its states only
    /// those mean anything.
    trial: Version,
    changed: Range<usize>,
    placed: Range<usize>,
    /// By step: its position in the trial.
    positions: Vec<u32>,
    chunk: usize,
}

const NOTHING: Range<usize> = Range { start: usize::MAX, end: 0 };

impl<'a> List<'a> {
    pub(crate) fn new(model: &'a Model<'a>, entries: Vec<Entry>) -> Self {
        let (length, State { ready, free, runs }) = (entries.len(), &model.at_first);
        // Copying a state must cost less than placing the chunk.
        let chunk =
            length.div_ceil(MOST_CHUNKS).max(24 + (ready.len() + free.len() + 4 * runs.len()) / 4);
        let chunks = length.div_ceil(chunk).max(1);
        let (states, overruns) = (vec![model.at_first.clone(); chunks], vec![0; chunks]);
        let kept = Version { entries, slots: vec![Slot::default(); length], states, overruns };
        let (delays, positions) = (Delays::new(model), vec![0; model.steps.len()]);
        let mut list = Self {
            model,
            delays,
            trial: kept.clone(),
            kept,
            changed: 0..length,
            placed: 0..0,
            positions,
            chunk,
        };
        list.index(0..length);
        list.place();
        list.keep();
        list
    }

    /// The list that gives these slots or better ones, in the order of time. `hold` is by position.
    pub(crate) fn of_slots(
        model: &'a Model<'a>,
        slots: &[Slot],
        hold: impl Fn(usize) -> Time,
    ) -> Self {
        let mut order: Vec<_> = slots.iter().zip(0..).collect();
        order.sort_by_key(|(it, _)| (it.start, it.end, (it.start < it.end).then_some(it.machine)));
        let entry = |index: usize| {
            let (slot, at) = order[index];
            let is_oven = model.machine(slot.machine).capacity > 0;
            let joins =
                is_oven && order[..index].last().is_some_and(|it| it.0.shares_a_run_with(slot));
            Entry {
                hold: if joins { JOINS } else { hold(at).max(0) },
                ..Entry::new(slot.step).pinned_to(slot)
            }
        };
        let (mut entries, mut state) =
            (Vec::from_iter((0..slots.len()).map(entry)), model.at_first.clone());
        // What the placing rule would choose anyway is left to it, so that it can follow a change.
        for at in 0..entries.len() {
            let (pinned, slot) = (entries[at], order[at].0);
            let ready = model.ready_in_list(&state, &entries, at);
            let choices = [(ANY, ANY), (pinned.machine, ANY), (ANY, pinned.operator)];
            let mut looser = choices.into_iter().map(|(machine, operator)| Entry {
                machine,
                operator,
                ..pinned
            });
            entries[at] =
                looser.find(|&it| model.find(&state, it, ready).slot == *slot).unwrap_or(pinned);
            model.place(&mut state, &entries, at);
        }
        Self::new(model, entries)
    }

    /// The same schedule, with the list in the order of time.
    pub(crate) fn sorted(&self) -> Self {
        Self::of_slots(self.model, self.slots(), |at| self.kept.entries[at].hold)
    }

    /// The schedule, with steps held back to keep `within`.
    pub(crate) fn timetable(mut self) -> Vec<Slot> {
        self.delays.hold_back(&mut self.kept.entries, &self.kept.slots);
        Self::new(self.model, self.kept.entries).kept.slots
    }

    pub(crate) fn entries(&self) -> &[Entry] {
        &self.trial.entries
    }

    /// By position, as of the last [`keep`](Self::keep).
    pub(crate) fn slots(&self) -> &[Slot] {
        &self.kept.slots
    }

    /// The same of the trial, once it is placed.
    pub(crate) fn trial_slots(&self) -> &[Slot] {
        &self.trial.slots
    }

    /// The positions between the first and the last that the trial has changed.
    pub(crate) fn changed(&self) -> Range<usize> {
        self.changed.clone()
    }

    pub(crate) fn position(&self, step: usize) -> usize {
        self.positions[step] as usize
    }

    /// Changes one entry of the trial. The list must name each step once again before it is placed.
    pub(crate) fn set(&mut self, at: usize, entry: Entry) {
        self.trial.entries[at] = entry;
        self.index(at..at + 1);
    }

    /// Moves an entry of the trial to another position.
    pub(crate) fn shift(&mut self, from: usize, to: usize) {
        let (entry, entries) = (self.trial.entries[from], &mut self.trial.entries);
        if to < from {
            entries.copy_within(to..from, to + 1)
        } else {
            entries.copy_within(from + 1..=to, from)
        }
        entries[to] = entry;
        self.index(from.min(to)..from.max(to) + 1);
    }

    fn index(&mut self, range: Range<usize>) {
        self.changed = self.changed.start.min(range.start)..self.changed.end.max(range.end);
        for (entry, at) in self.trial.entries[range.clone()].iter().zip(range.start as u32..) {
            self.positions[entry.step as usize] = at;
        }
    }

    pub(crate) fn has_changed(&self) -> bool {
        !self.changed.is_empty()
    }

    /// Places the trial from its first change on, until it is back in a state that was kept.
    pub(crate) fn place(&mut self) {
        let Self { model, kept, trial, chunk, .. } = self;
        let (length, mut first) = (trial.entries.len(), self.changed.start);
        // The first step of a run looks ahead at those that join it.
        while first > 0 && (trial.entries[first].hold == JOINS || kept.entries[first].hold == JOINS)
        {
            first -= 1;
        }
        self.placed = first / *chunk..first / *chunk;
        while self.placed.end < trial.states.len() {
            let index = self.placed.end;
            let (before, state) = trial.states.split_at_mut(index);
            let (before, state) = (
                if self.placed.is_empty() { &kept.states[..index] } else { before },
                &mut state[0],
            );
            state.copy(before.last().unwrap_or(&model.at_first));
            let positions = index * *chunk..length.min((index + 1) * *chunk);
            trial.overruns[index] = model.place_all(
                state,
                &trial.entries,
                positions.start,
                &mut trial.slots[positions.clone()],
            );
            self.placed.end += 1;
            // The next entry looks back at the last one.
            if positions.end > self.changed.end && *state == kept.states[index] {
                return;
            }
        }
    }

    /// By job, once the trial is placed.
    pub(crate) fn completions(&self) -> &[Time] {
        let version =
            if self.placed.end == self.trial.states.len() { &self.trial } else { &self.kept };
        &version.states[version.states.len() - 1].ready
    }

    /// Of the trial, once it is placed.
    pub(crate) fn overrun(&mut self) -> Cost {
        let version =
            if self.placed.end == self.trial.states.len() { &self.trial } else { &self.kept };
        let completions = &version.states[version.states.len() - 1].ready;
        self.delays.overrun(&self.trial.slots, self.trial.overruns.iter().sum(), completions)
    }

    /// Accepts the trial.
    pub(crate) fn keep(&mut self) {
        self.kept.states[self.placed.clone()]
            .swap_with_slice(&mut self.trial.states[self.placed.clone()]);
        self.kept.copy(&self.trial, &self.changed, &self.placed, self.chunk);
        (self.changed, self.placed) = (NOTHING, 0..0);
    }

    /// Takes the trial back.
    pub(crate) fn undo(&mut self) {
        self.trial.copy(&self.kept, &self.changed, &self.placed, self.chunk);
        self.index(self.changed.clone());
        (self.changed, self.placed) = (NOTHING, 0..0);
    }
}

impl Version {
    fn copy(&mut self, other: &Self, changed: &Range<usize>, placed: &Range<usize>, chunk: usize) {
        let positions = placed.start * chunk..self.slots.len().min(placed.end * chunk);
        self.entries[changed.clone()].copy_from_slice(&other.entries[changed.clone()]);
        self.slots[positions.clone()].copy_from_slice(&other.slots[positions]);
        self.overruns[placed.clone()].copy_from_slice(&other.overruns[placed.clone()]);
    }
}
