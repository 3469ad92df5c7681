//! A new job put into a list step by step, each into the first gap in which it harms no other job.

use rpfs_core::{Stop, Time};

use crate::list::List;
use crate::model::NOBODY;
use crate::placing::{Entry, JOINS, Slot};
use crate::steady::{Harm, Steady};
use crate::worker::Turn;

/// How many gaps a step with a `within` tries before the step before it takes its next.
const MOST_WITHIN: usize = 6;

pub(crate) struct Insertion<'a, 'b, 'c> {
    pub(crate) steady: &'c mut Steady<'a, 'b>,
    /// In the order of time. The job's steps that have no place yet come last.
    pub(crate) list: List<'a>,
    pub(crate) harm: Harm<'a>,
    /// Those steps are held back until then, when all other work is over.
    pub(crate) end: Time,
    pub(crate) turn: Turn,
}

impl Insertion<'_, '_, '_> {
    /// Inserts the steps from `step` on, until the turn is over.
    pub(crate) fn run(&mut self, mut step: usize) -> Result<(), Stop> {
        let model = self.steady.worker.shared.model;
        let route = model.route_of(step);
        while route.contains(&step) && self.insert(step, usize::MAX)? {
            self.steady.offer_whole(&mut self.list);
            step += 1 + (step..route.end).take_while(|&it| model.steps[it].feeds_a_limit).count();
        }
        Ok(())
    }

    /// Finds a place among the first `most` for a step, and for those that limits tie to it.
    fn insert(&mut self, step: usize, most: usize) -> Result<bool, Stop> {
        let model = self.steady.worker.shared.model;
        let (from, is_tied) = (self.list.position(step), model.steps[step].feeds_a_limit);
        let waiting = self.list.entries()[from];
        let (ready, before) = crate::critical::ready(model, &self.list, &self.list.slots()[from]);
        for (time, machine) in self.gaps(step, ready, from).into_iter().take(most) {
            if !self.steady.worker.next(&mut self.turn)? {
                return Ok(false);
            }
            let first = before.map_or(0, |it| it + 1).max(self.after_parts(step));
            let to = first + self.list.slots()[first..from].partition_point(|it| it.start < time);
            let joined = self.list.entries()[to..from].iter().take_while(|it| it.hold == JOINS);
            let to = to + joined.count();
            self.put(from, to, Entry { machine, ..Entry::new(step as u32) });
            let completions = self.list.completions().iter().copied().enumerate();
            let is_harmless = self.harm.lateness.cost(completions) == 0;
            if !is_harmless || !is_tied && self.list.overrun() > self.harm.overrun {
                self.list.undo();
                continue;
            }
            self.list.keep();
            if !is_tied || self.insert(step + 1, MOST_WITHIN)? {
                return Ok(true);
            }
            self.put(to, from, waiting);
            self.list.keep();
        }
        Ok(false)
    }

    /// Moves an entry and places the list. The next step of its job waits for the end.
    fn put(&mut self, from: usize, to: usize, entry: Entry) {
        self.list.shift(from, to);
        self.list.set(to, entry);
        let next = from.max(to) + 1;
        if let Some(&waiting) = self.list.entries().get(next) {
            self.list.set(next, Entry { hold: if to <= from { self.end } else { 0 }, ..waiting });
        }
        self.list.place();
    }

    /// The position after all jobs that a step's job must follow.
    fn after_parts(&self, step: usize) -> usize {
        let plant = self.steady.worker.shared.model.plant;
        let parts = plant.jobs[plant.steps[step].job].after.iter();
        let lasts = parts.filter_map(|&it| plant.jobs[it].open().last());
        lasts.map(|it| self.list.position(it) + 1).max().unwrap_or(0)
    }

    /// Each moment from `ready` on at which one of a step's machines or operators falls free, with each
    /// machine that it may then take. The steps before `until` have their place.
    fn gaps(&self, step: usize, ready: Time, until: usize) -> Vec<(Time, u16)> {
        let model = self.steady.worker.shared.model;
        let (step, slots) = (&model.steps[step], &self.list.slots()[..until]);
        let machines = || model.alternatives(step).iter().map(|it| it.machine);
        let is_busy = |machine: u16, it: &Slot| it.machine == machine && it.start < ready;
        let later = || slots.iter().filter(|it| it.end > ready);
        let free = machines().filter(|&machine| !later().any(|it| is_busy(machine, it)));
        let mut gaps: Vec<_> = free.map(|machine| (ready, machine)).collect();
        for slot in later() {
            let has_its_operator =
                slot.operator != NOBODY && model.has_skill(slot.operator, step.skill);
            let own = machines().filter(|&it| has_its_operator || it == slot.machine);
            gaps.extend(own.map(|machine| (slot.end, machine)));
        }
        gaps.sort_unstable();
        gaps.dedup();
        gaps
    }
}
