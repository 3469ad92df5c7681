//! Dispatching: whenever a machine is free, it starts the waiting step of the least key.
//!
//! Steps that need the same machines wait in one queue, which sleeps until its first step can start.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use rpfs_core::{Cost, Time};
use rpfs_plant::plant::HORIZON;

use crate::delays::Delays;
use crate::model::{Model, NONE};
use crate::placing::{Entry, Found, JOINS, Slot, State};
use crate::priorities::{Keys, Priorities};
use crate::promises::Promises;

/// How many steps that are too large an oven passes over to fill a run.
const MOST_PASSED_OVER: usize = 8;
/// With more families than this, steps of all share a queue, and setups are not weighed.
const MOST_FAMILIES: usize = 64;
/// A queue that has lost its machine so often in a row sleeps ever longer.
const MOST_LOSSES: u32 = 24;
const NEVER: Time = Time::MAX;

/// The least comes first.
type Heap<T> = BinaryHeap<Reverse<T>>;

/// A key and an index as one number, which is quick to compare.
fn keyed(key: u32, index: usize) -> u64 {
    u64::from(key) << 32 | index as u64
}

/// The same after a time that is not negative.
fn timed(time: Time, keyed: u64) -> Reverse<u128> {
    Reverse((time as u128) << 64 | u128::from(keyed))
}

#[derive(Clone, Default)]
struct Queue {
    /// Steps by key that are ready by the time that it wakes, and the later ones by that time.
    waiting: Heap<u64>,
    coming: Heap<u128>,
    /// When to look at it next, and with which key it then vies with other queues.
    wakes: Time,
    key: u32,
    /// How often it has woken in vain, and since when.
    losses: u32,
    since: Time,
}

impl Queue {
    fn admit(&mut self, until: Time) {
        while let Some(&Reverse(next)) =
            self.coming.peek().filter(|it| (it.0 >> 64) as Time <= until)
        {
            self.coming.pop();
            self.waiting.push(Reverse(next as u64));
        }
    }

    fn first(&self) -> Option<usize> {
        self.waiting.peek().map(|it| it.0 as u32 as usize)
    }
}

pub(crate) struct Dispatcher<'a> {
    pub(crate) model: &'a Model<'a>,
    pub(crate) keys: Keys<'a>,
    promises: Promises<'a>,
    delays: Delays<'a>,
    /// By step.
    queue_of: Vec<u32>,
    queues: Vec<Queue>,
    /// Each queue by when it wakes and its key. An entry that the queue does not confirm is void.
    events: Heap<u128>,
    /// How often queues have woken since a step was started.
    idle_wakes: usize,
    /// By job: how many jobs it still waits for.
    blocked: Vec<usize>,
    /// Of the latest run: the steps as they were started, their slots, and the plant at the end.
    pub(crate) entries: Vec<Entry>,
    slots: Vec<Slot>,
    pub(crate) state: State,
    undelayed: Cost,
}

impl<'a> Dispatcher<'a> {
    pub(crate) fn new(model: &'a Model<'a>) -> Self {
        let plant = model.plant;
        let (mut sets, mut known) = (HashMap::new(), HashMap::new());
        let mut set_of = |step: usize| {
            let (choices, next) = (model.alternatives(&model.steps[step]), sets.len());
            let machines = || Vec::from_iter(choices.iter().map(|it| it.machine));
            *known
                .entry(choices.as_ptr())
                .or_insert_with(|| *sets.entry(machines()).or_insert(next))
        };
        let (mut numbers, mut queue_of) = (HashMap::new(), vec![0; plant.steps.len()]);
        for (index, step) in plant.open_steps().map(|it| (it, &model.steps[it])) {
            let is_weighed = || {
                plant.families.len() <= MOST_FAMILIES
                    && model.has_setups(model.alternatives(step)[0].machine)
            };
            let family = if step.has_oven || is_weighed() { step.family } else { NONE };
            // A step that must wait for room at the next one holds up only those that go there too.
            let next = step.feeds_a_limit.then(|| {
                (
                    set_of(index + 1),
                    model.steps[index + 1].has_oven.then(|| model.steps[index + 1].family),
                )
            });
            let (kind, count) =
                ((set_of(index), step.skill, family, next, step.fixed < HORIZON), numbers.len());
            queue_of[index] = *numbers.entry(kind).or_insert(count as u32);
        }
        let (events, blocked, entries, slots) = Default::default();
        Self {
            model,
            queue_of,
            events,
            blocked,
            entries,
            slots,
            keys: Keys::new(model),
            promises: Promises::new(model),
            delays: Delays::new(model),
            queues: vec![Queue { wakes: NEVER, ..Queue::default() }; numbers.len()],
            state: model.at_first.clone(),
            undelayed: 0,
            idle_wakes: 0,
        }
    }

    /// Schedules all steps, and gives the overrun.
    pub(crate) fn run(&mut self, priorities: &Priorities) -> Cost {
        let Model { plant, followers, at_first, .. } = self.model;
        self.state.copy(at_first);
        self.promises.clear();
        self.entries.clear();
        self.slots.clear();
        (self.undelayed, self.idle_wakes) = (0, 0);
        self.blocked = vec![0; plant.jobs.len()];
        let open = || plant.jobs.iter().enumerate().filter(|(_, job)| !job.open().is_empty());
        open().flat_map(|(index, _)| &followers[index]).for_each(|&it| self.blocked[it] += 1);
        for (index, job) in open() {
            if self.blocked[index] == 0 {
                self.arrive(priorities, job.first_open, plant.now);
            }
        }
        while let Some(Reverse(event)) = self.events.pop() {
            let (now, key, number) =
                ((event >> 64) as Time, (event >> 32) as u32, event as u32 as usize);
            if (self.queues[number].wakes, self.queues[number].key) == (now, key) {
                self.wake(priorities, number, now);
            }
        }
        self.delays.overrun(&self.slots, self.undelayed, &self.state.ready)
    }

    /// Queues a step, as all that it follows has been started.
    fn arrive(&mut self, priorities: &Priorities, index: usize, now: Time) {
        let (step, number) = (&self.model.steps[index], self.queue_of[index] as usize);
        let mut ready = self.model.ready(&self.state, step);
        let key = self.keys.set(priorities, index, self.state.ready[step.job as usize], ready);
        if step.slack < HORIZON {
            self.promises.add(&self.state, (index, number), ready, now);
        }
        if step.fixed < HORIZON {
            ready -= self.keys.foresight(priorities);
        }
        let (ready, queue) = (ready.max(now), &mut self.queues[number]);
        let is_busy = !queue.waiting.is_empty();
        if is_busy && ready <= queue.wakes {
            queue.waiting.push(Reverse(keyed(key, index)));
        } else {
            queue.coming.push(timed(ready, keyed(key, index)));
        }
        let wakes = if is_busy { ready.max(queue.wakes) } else { ready };
        if (wakes, key) < (queue.wakes, queue.key) {
            self.sleep(number, wakes, key);
        }
    }

    fn sleep(&mut self, number: usize, wakes: Time, key: u32) {
        (self.queues[number].wakes, self.queues[number].key) = (wakes, key);
        self.events.push(timed(wakes, keyed(key, number)));
    }

    /// Starts the queue's first step if it can start now, and finds when to look again.
    fn wake(&mut self, priorities: &Priorities, number: usize, now: Time) {
        self.queues[number].admit(now);
        self.idle_wakes += 1;
        let mut has_started = false;
        while let Some(index) = self.queues[number].first() {
            let (entry, found, begins) = self.consider(priorities, index, now);
            let key = self.keys.with_setup(priorities, index, found.setup);
            let queue = &mut self.queues[number];
            if begins <= now && key <= queue.key && !has_started {
                (has_started, queue.losses, queue.since) = (true, 0, now);
                queue.waiting.pop();
                self.start(priorities, entry, found, now);
                self.queues[number].admit(now);
                continue;
            }
            if begins > now
                && queue.waiting.len() > 1
                && is_too_long(self.model, &self.state, found, now)
            {
                let step = queue.waiting.pop().map_or(0, |it| it.0);
                queue.coming.push(timed(begins, step));
                continue;
            }
            (queue.losses, queue.since) =
                (queue.losses + 1, if queue.losses == 0 { now } else { queue.since });
            let wakes = begins.max(now)
                + if queue.losses > MOST_LOSSES && begins > now {
                    (now - queue.since) / 8
                } else {
                    0
                };
            queue.admit(wakes);
            let first = queue.first().filter(|&it| it != index);
            let key = first.map_or(key, |it| self.keys.with_setup(priorities, it, found.setup));
            return self.sleep(number, wakes, key);
        }
        self.queues[number].losses = 0;
        match self.queues[number].coming.peek() {
            Some(&Reverse(next)) => self.sleep(number, (next >> 64) as Time, (next >> 32) as u32),
            None => self.queues[number].wakes = NEVER,
        }
    }

    /// How a step would be started next, and when that has to be decided.
    #[inline]
    fn consider(&self, priorities: &Priorities, index: usize, now: Time) -> (Entry, Found, Time) {
        let (model, step, mut entry) =
            (self.model, &self.model.steps[index], Entry::new(index as u32));
        let mut found = model.find(&self.state, entry, model.ready(&self.state, step));
        // Shifts can make a limit ask for a later start each time, so putting off must end somewhere.
        let is_stuck = self.idle_wakes > MOST_LOSSES as usize + 4 * self.blocked.len();
        if step.feeds_a_limit && priorities.minds_limits && !is_stuck {
            let (next, share) =
                ((index + 1, self.queue_of[index + 1] as usize), priorities.queue_share);
            let earliest =
                |slot| self.promises.earliest_start_before(&self.state, next, slot, share, now);
            let hold = earliest(found.slot)
                .min(step.fixed.min(self.state.ready[step.job as usize] + step.slack));
            if hold > found.slot.start {
                let held = model.find(&self.state, Entry { hold, ..entry }, hold);
                let is_in_vain = held.slot.start > hold
                    && earliest(held.slot) - held.slot.start
                        >= (hold - found.slot.start.max(now)).max(1);
                if !is_in_vain {
                    (entry.hold, found) = (hold, held);
                }
            }
        }
        let foresight = if step.fixed < HORIZON { self.keys.foresight(priorities) } else { 0 };
        (entry, found, found.slot.start - found.setup - foresight)
    }

    fn start(&mut self, priorities: &Priorities, entry: Entry, found: Found, now: Time) {
        let (model, first) = (self.model, self.entries.len());
        self.entries.push(entry);
        self.idle_wakes = 0;
        let is_new_run = found.slot.start >= self.state.free[usize::from(found.slot.machine)];
        if model.machine(found.slot.machine).capacity > 0 && is_new_run {
            self.fill_the_run(priorities, found);
        }
        for at in first..self.entries.len() {
            let (slot, missed) = match self.entries.len() - first {
                1 => (found.slot, model.take(&mut self.state, found)),
                _ => model.place(&mut self.state, &self.entries, at),
            };
            self.slots.push(slot);
            self.undelayed += Cost::from(missed);
            self.promises.remove(slot.step as usize);
        }
        for at in first..self.entries.len() {
            let index = self.entries[at].step as usize;
            let job = model.steps[index].job as usize;
            if model.steps.get(index + 1).is_some_and(|next| next.job as usize == job) {
                self.arrive(priorities, index + 1, now);
                continue;
            }
            for &other in &model.followers[job] {
                self.blocked[other] -= 1;
                if self.blocked[other] == 0 {
                    self.arrive(priorities, model.plant.jobs[other].first_open, now);
                }
            }
        }
    }

    /// Adds the steps of the same queue that fit into the oven, and those that are worth waiting for.
    fn fill_the_run(&mut self, priorities: &Priorities, Found { slot, time, .. }: Found) {
        let (model, first) = (self.model, self.entries.len() - 1);
        let queue = &mut self.queues[self.queue_of[slot.step as usize] as usize];
        let mut room = model.machine(slot.machine).capacity - model.steps[slot.step as usize].size;
        let patience = slot.start + (priorities.patience * time as f64) as Time;
        let mut passed_over = Vec::new();
        while room > 0 && passed_over.len() < MOST_PASSED_OVER {
            let waiting = queue.waiting.pop().map(|it| u128::from(it.0));
            let is_near = queue.coming.peek().is_some_and(|it| (it.0 >> 64) as Time <= patience);
            let Some(next) =
                waiting.or_else(|| is_near.then(|| queue.coming.pop()).flatten().map(|it| it.0))
            else {
                break;
            };
            let step = &model.steps[next as u32 as usize];
            if step.size <= room && step.fixed == HORIZON {
                room -= step.size;
                self.entries.push(Entry { hold: JOINS, ..Entry::new(next as u32) });
            } else {
                passed_over.push(Reverse(next));
            }
        }
        queue.coming.extend(passed_over);
        // A run takes the time of its first step.
        let run = &mut self.entries[first..];
        let longest = (0..run.len())
            .rev()
            .max_by_key(|&it| model.least_time(run[it].step as usize))
            .unwrap_or(0);
        (run[0].step, run[longest].step) = (run[longest].step, run[0].step);
    }
}

/// Whether a step waits only as it may not pause, while a shorter one could start.
fn is_too_long(model: &Model, state: &State, Found { slot, setup, .. }: Found, now: Time) -> bool {
    let step = &model.steps[slot.step as usize];
    if step.may_pause || step.is_plain {
        return false;
    }
    let is_manned = |crews: &Vec<crate::model::Crew>| {
        let mut on_shift = crews.iter().filter(|it| {
            model.hours(it.clock, NONE).stretch(now, now).is_some_and(|it| it.0 == now)
        });
        on_shift.any(|crew| {
            crew.operators.iter().any(|&it| state.free[model.operator_place(it)] <= now)
        })
    };
    let clock = model.machine(slot.machine).clock;
    let is_open = model.hours(clock, NONE).stretch(now, now).is_some_and(|it| it.0 == now);
    let is_idle = state.free[usize::from(slot.machine)] <= now && slot.start > now + setup;
    let has_hours = clock != NONE || step.skill != NONE;
    has_hours && is_idle && is_open && model.crews.get(step.skill as usize).is_none_or(is_manned)
}
