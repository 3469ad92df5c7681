//! The work that each machine has been promised by steps with a `within`.
//!
//! Dispatching starts the step before such a one only if the queue that it will meet is short enough.

use rpfs_core::Time;
use rpfs_plant::plant::HORIZON;

use crate::model::{Model, NONE};
use crate::placing::{Slot, State};

/// A step, and the number of the queue that it waits in.
type Queued = (usize, usize);

#[derive(Clone, Copy, Default)]
struct Backlog {
    work: Time,
    /// In an oven's last promised run: its first step and that one's queue, its time and its room.
    first: Queued,
    time: Time,
    room: i64,
}

pub(crate) struct Promises<'a> {
    model: &'a Model<'a>,
    /// By machine.
    backlogs: Vec<Backlog>,
    /// By step: its machine, and the work that it has added there.
    made: Vec<(u16, Time)>,
    /// By machine: the least time and wait of a step before one with a `within` on it.
    lead: Vec<Time>,
}

impl<'a> Promises<'a> {
    pub(crate) fn new(model: &'a Model<'a>) -> Self {
        let mut lead = vec![HORIZON; model.machines.len()];
        for index in model.plant.open_steps().filter(|&it| model.steps[it].feeds_a_limit) {
            let time = model.least_time(index) + model.steps[index].wait;
            for machine in
                model.alternatives(&model.steps[index + 1]).iter().map(|it| usize::from(it.machine))
            {
                lead[machine] = lead[machine].min(time);
            }
        }
        let backlogs = vec![Backlog::default(); model.machines.len()];
        Self { model, backlogs, made: vec![(0, 0); model.steps.len()], lead }
    }

    pub(crate) fn clear(&mut self) {
        self.backlogs.fill(Backlog::default());
    }

    /// Where and when a step that is `ready` then is likely to start: the time, the machine, and the
    /// work that it adds there, unless it shares a run.
    fn forecast(
        &self,
        state: &State,
        (index, queue): Queued,
        ready: Time,
        now: Time,
    ) -> (Time, u16, Option<Time>) {
        let (model, step) = (self.model, &self.model.steps[index]);
        let all = model.alternatives(step).iter().map(|it| {
            let (backlog, free) =
                (&self.backlogs[usize::from(it.machine)], state.free[usize::from(it.machine)]);
            let joins = backlog.time > 0 && backlog.first.1 == queue && step.size <= backlog.room;
            let before = backlog.work - if joins { backlog.time } else { 0 };
            let hours = model.hours(model.machine(it.machine).clock, NONE);
            let worked = hours.work(free.max(now), before, true, HORIZON).map_or(now, |it| it.1);
            let start = hours.stretch(worked.max(ready), HORIZON).map_or(ready, |it| it.0);
            (start, it.machine, (!joins).then_some(it.time))
        });
        all.min_by_key(|it| (it.0, it.2)).unwrap_or_default()
    }

    /// When the step in `slot` should start, so that the `next` queues for at most this share of its limit.
    pub(crate) fn earliest_start_before(
        &self,
        state: &State,
        next: Queued,
        slot: Slot,
        share: f64,
        now: Time,
    ) -> Time {
        let own = slot.end - slot.start + self.model.steps[slot.step as usize].wait;
        let (start, machine, _) = self.forecast(state, next, slot.start.max(now) + own, now);
        let grain = self.model.plant.grain;
        let queued = (share * self.model.steps[next.0].slack.max(0) as f64) as Time / grain * grain;
        // The same lead for all, or a long step would always get the next place before a short one.
        let earliest = start - own.max(self.lead[usize::from(machine)] + queued);
        if start > slot.start.max(now) + own { earliest } else { earliest.min(now) }
    }

    pub(crate) fn add(&mut self, state: &State, step: Queued, ready: Time, now: Time) {
        let (_, machine, work) = self.forecast(state, step, ready, now);
        let work = work.filter(|_| machine != self.model.outside());
        let (backlog, capacity) =
            (&mut self.backlogs[usize::from(machine)], self.model.machine(machine).capacity);
        if let Some(work) = work {
            let time = if capacity > 0 { work } else { 0 };
            *backlog = Backlog { work: backlog.work + work, first: step, time, room: capacity };
        }
        backlog.room -= self.model.steps[step.0].size;
        self.made[step.0] = (machine, work.unwrap_or(0));
    }

    /// For a step that has been started.
    #[inline]
    pub(crate) fn remove(&mut self, step: usize) {
        if self.model.steps[step].slack < HORIZON {
            let (machine, work) = self.made[step];
            let backlog = &mut self.backlogs[usize::from(machine)];
            backlog.work -= work;
            if backlog.first.0 == step {
                backlog.time = 0;
            }
        }
    }
}
