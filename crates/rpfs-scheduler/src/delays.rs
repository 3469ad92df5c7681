//! Keeping `within` by starting the step before later, where that delays no job.
//!
//! The placing rule starts each step as early as it can, so a job may queue where it must not. A pass
//! from the last step to the first moves that wait to where there is no limit.

use rpfs_core::{Cost, Time};
use rpfs_plant::plant::HORIZON;

use crate::model::{Model, NOBODY, NONE};
use crate::placing::{Entry, NO_HOURS_LEFT, Slot, State};

/// The backward pass, with its room to work in.
pub(crate) struct Delays<'a> {
    model: &'a Model<'a>,
    /// By job, and as a [`State`] has machines and operators: the start of the next step.
    next_of_job: Vec<Time>,
    next_start: Vec<Time>,
    /// By machine: that step's family.
    next_family: Vec<u32>,
    is_of_use: bool,
}

impl<'a> Delays<'a> {
    pub(crate) fn new(model: &'a Model<'a>) -> Self {
        let State { ready, free, .. } = model.at_first.clone();
        let is_of_use = model.plant.open_steps().any(|it| model.steps[it].feeds_a_limit);
        Self {
            model,
            next_of_job: ready,
            next_start: free,
            next_family: vec![NONE; model.machines.len()],
            is_of_use,
        }
    }

    /// The overrun of placed steps, which is `undelayed` before any is put off, and of the deadlines.
    pub(crate) fn overrun(
        &mut self,
        slots: &[Slot],
        undelayed: Cost,
        completions: &[Time],
    ) -> Cost {
        let could_fall = self.is_of_use && (1..NO_HOURS_LEFT.into()).contains(&undelayed);
        let of_steps = if could_fall { self.put_off(slots, |_, _| {}) } else { undelayed };
        let late = self
            .model
            .deadlines
            .iter()
            .map(|&(job, deadline)| (completions[job] - deadline).max(0));
        of_steps + late.map(Cost::from).sum::<Cost>()
    }

    /// Pins each entry to its slot, and holds it back as long as the limit of the next step asks.
    pub(crate) fn hold_back(&mut self, entries: &mut [Entry], slots: &[Slot]) {
        for (entry, slot) in entries.iter_mut().zip(slots) {
            // No run may go on waiting for steps that ask to join it, as those may now come later.
            *entry = Entry { hold: slot.start, ..entry.pinned_to(slot) };
        }
        self.put_off(slots, |at, start| entries[at].hold = start);
    }

    /// Gives the overrun that is left. `hold` gets each position that must start later, and when.
    #[inline]
    fn put_off(&mut self, slots: &[Slot], mut hold: impl FnMut(usize, Time)) -> Cost {
        let model = self.model;
        self.next_of_job.fill(Time::MIN);
        self.next_start.fill(HORIZON);
        self.next_family.fill(NONE);
        let mut overrun = 0;
        for (at, slot) in slots.iter().enumerate().rev() {
            let (step, machine) = (&model.steps[slot.step as usize], usize::from(slot.machine));
            let mut delay = 0;
            if step.may_be_put_off | step.feeds_a_limit {
                let queued = self.next_of_job[step.job as usize] - slot.end - step.wait;
                let excess = (queued - model.steps[slot.step as usize + 1].slack).max(0);
                // As late as it can be leaves most room for the steps before it.
                let wanted = if step.slack == HORIZON { queued } else { excess.min(queued) };
                if wanted > 0 && step.may_be_put_off {
                    delay = wanted.min(self.room_after(slot));
                }
                overrun += Cost::from((excess - delay).max(0));
                if excess.min(delay) > 0 {
                    hold(at, slot.start + excess.min(delay));
                }
            }
            let start = slot.start + delay;
            overrun += Cost::from((start - step.fixed).max(0));
            self.next_of_job[step.job as usize] = start;
            (self.next_start[machine], self.next_family[machine]) = (start, step.family);
            if slot.operator != NOBODY {
                self.next_start[model.operator_place(slot.operator)] = start;
            }
        }
        // What has begun cannot be put off.
        let jobs = model.plant.jobs.iter().zip(&self.next_of_job).zip(&model.at_first.ready);
        let firsts = jobs.filter(|((job, _), _)| !job.open().is_empty());
        let queued =
            firsts.map(|((job, start), ready)| start - ready - model.steps[job.first_open].slack);
        overrun + queued.map(|it| Cost::from(it.max(0))).sum::<Cost>()
    }

    /// How much later a slot can be, within its stretch of work and before the next runs.
    #[inline]
    fn room_after(&self, slot: &Slot) -> Time {
        let (model, index) = (self.model, usize::from(slot.machine));
        let (step, machine) = (&model.steps[slot.step as usize], model.machine(slot.machine));
        let mut latest =
            if slot.machine == model.outside() { HORIZON } else { self.next_start[index] };
        if step.is_plain {
            return latest - slot.end;
        } else if machine.capacity > 0 {
            return 0;
        }
        let stops =
            |second| match model.hours(machine.clock, second).stretch(slot.start, slot.start) {
                Some((from, to)) if from == slot.start => to,
                _ => slot.start,
            };
        latest = latest.min(stops(NONE))
            - model.setup(slot.machine, step.family, self.next_family[index]);
        if slot.operator != NOBODY {
            let next = self.next_start[model.operator_place(slot.operator)];
            latest = latest.min(next).min(stops(model.operator_clock(slot.operator)));
        }
        (latest - slot.end).max(0)
    }
}
