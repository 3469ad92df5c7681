//! An earlier plan carried on: each machine keeps its sequence, and the times follow from today's facts.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rpfs_core::{Criterion, Time};

use crate::goal::Score;
use crate::list::List;
use crate::model::{Model, NOBODY};
use crate::placing::{ANY, Entry, JOINS, Slot};

/// The times that a new job is tried with, as multiples of its own work.
const PACES: [f64; 6] = [1.0, 1.5, 2.0, 3.0, 5.0, 8.0];
/// How often one step is held back further, and how many steps are placed for that in all.
const MOST_HOLDS: u8 = 8;
const MOST_PLACED: usize = 5_000_000;

/// The earlier plan, and what is asked of the list that carries it on.
pub(crate) struct Carrying<'a, 'b> {
    pub(crate) model: &'a Model<'a>,
    /// They choose among the ways to do it.
    pub(crate) criteria: &'b [Criterion],
    /// By step. An operator who can no longer do it is [`ANY`], and so is a machine that is gone.
    pub(crate) earlier: &'b [Option<Slot>],
    /// By step: whether it goes before all that do not.
    pub(crate) is_frozen: &'b [bool],
    /// A new job that goes after all others.
    pub(crate) last: Option<usize>,
}

/// The least comes first in the list.
type Key = (bool, Time, Time, u16, Reverse<Time>);

impl<'a> Carrying<'a, '_> {
    /// The best of a few lists that change no step.
    pub(crate) fn list(&self) -> List<'a> {
        let model = self.model;
        let mut best = None;
        let order = self.in_sequence(|step| self.earlier[step]);
        for keeps_operators in [true, false].into_iter().take(1 + model.crews.len().min(1)) {
            for keeps_holds in [true, false] {
                let entries = self.entries(&order, keeps_operators, keeps_holds);
                self.consider(entries, &mut best);
            }
        }
        let is_new = |step: usize| {
            self.earlier[step].is_none() && Some(model.steps[step].job as usize) != self.last
        };
        if let Some((_, list)) = best.as_ref().filter(|_| model.plant.open_steps().any(is_new)) {
            let (mut slots, mut entries) = (self.earlier.to_vec(), vec![None; model.steps.len()]);
            for (&entry, &slot) in list.entries().iter().zip(list.slots()) {
                let step = slot.step as usize;
                if self.earlier[step].is_some() {
                    (slots[step], entries[step]) = (Some(slot), Some(entry));
                }
            }
            for pace in PACES {
                self.give_times(&mut slots, pace, is_new);
                let order = self.in_sequence(|step| slots[step]).into_iter();
                let entry = |step: usize| entries[step].unwrap_or(Entry::new(step as u32));
                self.consider(order.map(entry).collect(), &mut best);
            }
        }
        best.expect("a list has been considered").1
    }

    /// Has each new step start as if its job went through the plant at this pace.
    fn give_times(&self, slots: &mut [Option<Slot>], pace: f64, is_new: impl Fn(usize) -> bool) {
        let model = self.model;
        let mut ends = model.at_first.ready.clone();
        for &job in &model.plant.job_order {
            let before = model.plant.jobs[job].after.iter().map(|&it| ends[it]);
            let mut ready = before.fold(ends[job], Time::max);
            for index in model.plant.jobs[job].open() {
                let (step, time) = (&model.steps[index], model.least_time(index));
                if is_new(index) {
                    let queued = ((pace - 1.0) * model.mean_time) as Time;
                    let start = (ready + queued.min(step.slack.max(0) / 2)).max(step.earliest);
                    let (end, step) = (start + time, index as u32);
                    slots[index] = Some(Slot { start, end, step, machine: ANY, operator: ANY });
                }
                ready = slots[index].map_or(ready, |it| it.end + step.wait);
            }
            ends[job] = ready;
        }
    }

    /// The steps by the times of their slots, as far as routes allow. One without a slot goes just
    /// before the next of its job that has one, or else last.
    fn in_sequence(&self, slot_of: impl Fn(usize) -> Option<Slot>) -> Vec<usize> {
        let (model, jobs) = (self.model, &self.model.plant.jobs);
        let key = |step: usize| -> Reverse<(Key, usize)> {
            let job = model.steps[step].job as usize;
            let key = match slot_of(step) {
                // A run in an oven takes the time of its first step.
                Some(it) => (it.start, it.end, it.machine, self.time_on(step, it.machine)),
                None => match (step..jobs[job].steps.end).take(8).find_map(&slot_of) {
                    Some(next) => (next.start, Time::MIN, 0, 0),
                    None => (Time::MAX, Time::from(Some(job) == self.last), 0, 0),
                },
            };
            Reverse(((!self.is_frozen[step], key.0, key.1, key.2, Reverse(key.3)), step))
        };
        let open = || (0..jobs.len()).filter(|&job| !jobs[job].open().is_empty());
        let mut blocked = vec![0; jobs.len()];
        open().flat_map(|job| &model.followers[job]).for_each(|&it| blocked[it] += 1);
        let firsts = open().filter(|&job| blocked[job] == 0).map(|job| key(jobs[job].first_open));
        let (mut ready, mut order) = (BinaryHeap::from_iter(firsts), Vec::new());
        while let Some(Reverse((_, step))) = ready.pop() {
            order.push(step);
            if model.route_of(step).contains(&(step + 1)) {
                ready.push(key(step + 1));
                continue;
            }
            for &job in &model.followers[model.steps[step].job as usize] {
                blocked[job] -= 1;
                ready.extend((blocked[job] == 0).then(|| key(jobs[job].first_open)));
            }
        }
        order
    }

    fn time_on(&self, step: usize, machine: u16) -> Time {
        let choices = self.model.alternatives(&self.model.steps[step]);
        choices.iter().find(|it| it.machine == machine).map_or(0, |it| it.time)
    }

    /// `keeps_holds` has no step start sooner than it did, where that may have served a limit.
    fn entries(&self, order: &[usize], keeps_operators: bool, keeps_holds: bool) -> Vec<Entry> {
        let entry = |(at, &index): (usize, &usize)| {
            let (step, entry) = (&self.model.steps[index], Entry::new(index as u32));
            let Some(slot) = self.earlier[index] else { return entry };
            let before = order[..at].last().and_then(|&it| self.earlier[it]);
            let hold = match before {
                Some(before) if step.has_oven && before.shares_a_run_with(&slot) => JOINS,
                _ if keeps_holds && (step.feeds_a_limit || step.has_oven) => slot.start.max(0),
                _ => 0,
            };
            let has_one = keeps_operators && slot.operator != NOBODY;
            let operator = if has_one { slot.operator } else { ANY };
            Entry { machine: slot.machine, operator, hold, ..entry }
        };
        order.iter().enumerate().map(entry).collect()
    }

    fn consider(&self, entries: Vec<Entry>, best: &mut Option<(Score, List<'a>)>) {
        let mut offer = |mut list: List<'a>| {
            let score = Score::new(self.criteria, list.overrun(), list.completions());
            if best.as_ref().is_none_or(|it| score < it.0) {
                *best = Some((score, list));
            }
            score.overrun
        };
        if offer(List::new(self.model, entries.clone())) > 0 {
            let mut list = List::new(self.model, entries);
            keep_limits(self.model, &mut list);
            offer(list);
        }
    }
}

/// Holds back each step after which its job would queue for too long, even if that delays others.
fn keep_limits(model: &Model, list: &mut List) {
    let mut holds = vec![0; model.steps.len()];
    let (mut at, mut left) = (0, MOST_PLACED / model.open_steps.max(1));
    while at < model.open_steps && left > 0 {
        let step = list.slots()[at].step as usize;
        at += 1;
        if step == model.route_of(step).start || !model.steps[step - 1].feeds_a_limit {
            continue;
        }
        let before = list.position(step - 1);
        let excess = |slots: &[Slot]| {
            let queued = slots[at - 1].start - slots[before].end - model.steps[step - 1].wait;
            queued - model.steps[step].slack.max(0)
        };
        let missed = excess(list.slots());
        if missed <= 0 || holds[step] == MOST_HOLDS {
            continue;
        }
        let first = list.entries()[..=before].iter().rposition(|it| it.hold != JOINS).unwrap_or(0);
        let hold = list.slots()[before].start + missed;
        list.set(first, Entry { hold, ..list.entries()[first] });
        list.place();
        (holds[step], left) = (holds[step] + 1, left - 1);
        // Where the step waits for what it holds up, no hold helps.
        if excess(list.trial_slots()) < missed {
            list.keep();
            at = first;
        } else {
            list.undo();
            holds[step] = MOST_HOLDS;
        }
    }
}
