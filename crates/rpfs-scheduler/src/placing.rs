//! The placing rule: one step after another, each behind all earlier ones on its machine and operator.
//!
//! A step may instead join the last run of an oven, if that changes nothing for the steps in it.
//! With the choices of an [`Entry`], any schedule that can be run comes from some list of steps.

use std::hint::select_unpredictable;

use rpfs_core::{Cost, Time};
use rpfs_plant::plant::{self, HORIZON};

use crate::model::{Alternative, Model, NOBODY, NONE, Step};

/// A machine or an operator that the placing rule chooses.
pub(crate) const ANY: u16 = u16::MAX - 1;
/// The hold of a step that the oven's run before it in the list waits for.
pub(crate) const JOINS: Time = -1;
/// The overrun of a step that only overtime allows, once that is over. No real one comes near it.
pub(crate) const NO_HOURS_LEFT: Time = 1 << 56;

/// A step in a list, and what the search has decided for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Entry {
    pub(crate) step: u32,
    pub(crate) machine: u16,
    pub(crate) operator: u16,
    /// It is held back until then. 0 is no hold.
    pub(crate) hold: Time,
}

/// Where and when a step is done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Slot {
    pub(crate) start: Time,
    pub(crate) end: Time,
    pub(crate) step: u32,
    pub(crate) machine: u16,
    pub(crate) operator: u16,
}

/// A slot that is not taken yet.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Found {
    pub(crate) slot: Slot,
    /// Its working time, and that of the setup before it.
    pub(crate) time: Time,
    pub(crate) setup: Time,
    /// Whether the machine and the operator have the hours for it.
    pub(crate) has_hours: bool,
}

/// A machine's last run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    start: Time,
    /// Its working time.
    time: Time,
    /// What is left of an oven's capacity. Negative if no step may join.
    room: i64,
    pub(crate) family: u32,
    operator: u16,
}

/// The plant while a list is placed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct State {
    /// By job: when it can go on after its latest step. In the end that is its completion.
    pub(crate) ready: Vec<Time>,
    /// By machine, and then by operator: the end of the last run.
    pub(crate) free: Vec<Time>,
    pub(crate) runs: Vec<Run>,
}

impl Entry {
    /// With nothing decided.
    pub(crate) fn new(step: u32) -> Self {
        Self { step, machine: ANY, operator: ANY, hold: 0 }
    }

    /// With the machine and the operator of this slot.
    pub(crate) fn pinned_to(self, slot: &Slot) -> Self {
        Self { machine: slot.machine, operator: slot.operator, ..self }
    }
}

impl Slot {
    pub(crate) fn shares_a_run_with(&self, other: &Self) -> bool {
        (self.machine, self.start, self.end) == (other.machine, other.start, other.end)
            && self.start < self.end
    }
}

impl Run {
    pub(crate) fn of_family(family: u32) -> Self {
        Self { start: 0, time: 0, room: -1, family, operator: NOBODY }
    }
}

impl State {
    /// As `clone_from`, between states of one plant.
    #[inline]
    pub(crate) fn copy(&mut self, other: &Self) {
        self.ready.copy_from_slice(&other.ready);
        self.free.copy_from_slice(&other.free);
        self.runs.copy_from_slice(&other.runs);
    }
}

/// Places entries for as long as their steps are [simple](Step::is_simple), as [`Model::place`] would,
/// but without a branch. Gives their number and their overrun.
#[inline]
fn place_simple(
    steps: &[Step],
    ready: &mut [Time],
    free: &mut [Time],
    entries: &[Entry],
    slots: &mut [Slot],
) -> (usize, Cost) {
    let (mut count, mut overrun) = (0, 0);
    for (entry, slot) in entries.iter().zip(slots) {
        let step = &steps[entry.step as usize];
        if !step.is_simple {
            break;
        }
        let arrived = &mut ready[step.job as usize];
        let from = step.earliest.max(entry.hold).max(*arrived);
        let [first, second] = step.pair.map(|(machine, time)| {
            let free = free[usize::from(machine)];
            (from.max(free) + time, free, machine)
        });
        let is_better = 2 * second.0 - Time::from(second.1 > first.1) < 2 * first.0;
        let is_second = (entry.machine == second.2) | (is_better & (entry.machine != first.2));
        let (end, machine) = (
            select_unpredictable(is_second, second.0, first.0),
            select_unpredictable(is_second, second.2, first.2),
        );
        let start = from.max(select_unpredictable(is_second, second.1, first.1));
        overrun +=
            Cost::from((start - (*arrived + step.slack)).max(0) + (start - step.fixed).max(0));
        (*arrived, free[usize::from(machine)]) = (end + step.wait, end);
        (*slot, count) =
            (Slot { start, end, step: entry.step, machine, operator: NOBODY }, count + 1);
    }
    (count, overrun)
}

impl Model<'_> {
    /// Places the entries from the position `first` on, one for each of `slots`. Gives their overrun.
    pub(crate) fn place_all(
        &self,
        state: &mut State,
        entries: &[Entry],
        first: usize,
        slots: &mut [Slot],
    ) -> Cost {
        let (mut done, mut overrun) = (0, 0);
        loop {
            let (count, missed) = place_simple(
                &self.steps,
                &mut state.ready,
                &mut state.free,
                &entries[first + done..],
                &mut slots[done..],
            );
            (done, overrun) = (done + count, overrun + missed);
            let Some(slot) = slots.get_mut(done) else { return overrun };
            let missed;
            (*slot, missed) = self.place(state, entries, first + done);
            (done, overrun) = (done + 1, overrun + Cost::from(missed));
        }
    }

    /// Places `entries[at]`. Gives its slot, and by how much that misses the step's limits.
    #[inline(always)]
    pub(crate) fn place(&self, state: &mut State, entries: &[Entry], at: usize) -> (Slot, Time) {
        let entry = entries[at];
        let step = &self.steps[entry.step as usize];
        let ready = self.ready_in_list(state, entries, at);
        if step.is_plain {
            let slot = self.find_plain(state, step, entry, ready);
            return (slot, self.occupy(state, step, slot));
        }
        let found = self.find_any(state, step, entry, ready);
        (found.slot, self.take(state, found))
    }

    /// When `entries[at]` may start by its route, its hold, and the steps that join it.
    #[inline(always)]
    pub(crate) fn ready_in_list(&self, state: &State, entries: &[Entry], at: usize) -> Time {
        let step = &self.steps[entries[at].step as usize];
        let ready = self.ready(state, step).max(entries[at].hold);
        if step.has_oven { ready.max(self.run_is_ready(state, entries, at)) } else { ready }
    }

    /// When a step may start by its route, once all that it follows is placed.
    #[inline]
    pub(crate) fn ready(&self, state: &State, step: &Step) -> Time {
        let ready = state.ready[step.job as usize].max(step.earliest);
        if !step.follows_jobs {
            return ready;
        }
        self.plant.jobs[step.job as usize]
            .after
            .iter()
            .fold(ready, |ready, &job| ready.max(state.ready[job]))
    }

    /// When the steps are ready that ask to join the run of `entries[at]`.
    fn run_is_ready(&self, state: &State, entries: &[Entry], at: usize) -> Time {
        let step_of = |entry: &Entry| &self.steps[entry.step as usize];
        let first = step_of(&entries[at]);
        let is_alike =
            |entry: &Entry| step_of(entry).has_oven && step_of(entry).family == first.family;
        if entries[at].hold == JOINS && entries[..at].last().is_some_and(is_alike) {
            return 0;
        }
        let others = entries[at + 1..].iter().take_while(|it| it.hold == JOINS && is_alike(it));
        others.fold(0, |ready, it| ready.max(self.ready(state, step_of(it))))
    }

    /// Where a step would go next, if it is `ready` then.
    #[inline]
    pub(crate) fn find(&self, state: &State, entry: Entry, ready: Time) -> Found {
        let step = &self.steps[entry.step as usize];
        if !step.is_plain {
            return self.find_any(state, step, entry, ready);
        }
        let slot = self.find_plain(state, step, entry, ready);
        Found { slot, time: slot.end - slot.start, setup: 0, has_hours: true }
    }

    #[inline]
    fn choices(&self, step: &Step, machine: u16) -> &[Alternative] {
        let all = self.alternatives(step);
        match machine {
            ANY => all,
            _ => all.iter().position(|it| it.machine == machine).map_or(all, |at| &all[at..=at]),
        }
    }

    /// The machine on which it ends first, and among those the one that would be idle least.
    #[inline(always)]
    fn find_plain(&self, state: &State, step: &Step, entry: Entry, ready: Time) -> Slot {
        let with = |it: &Alternative| {
            let free = state.free[usize::from(it.machine)];
            (ready.max(free) + it.time, free, it.machine)
        };
        let choices = self.choices(step, entry.machine);
        let (end, free, machine) =
            choices[1..].iter().map(with).fold(with(&choices[0]), |best, it| {
                let is_better = 2 * it.0 - Time::from(it.1 > best.1) < 2 * best.0;
                let pick = |new, old| select_unpredictable(is_better, new, old);
                (
                    pick(it.0, best.0),
                    pick(it.1, best.1),
                    select_unpredictable(is_better, it.2, best.2),
                )
            });
        Slot { start: ready.max(free), end, step: entry.step, machine, operator: NOBODY }
    }

    fn find_any(&self, state: &State, step: &Step, entry: Entry, ready: Time) -> Found {
        let choices = self.choices(step, entry.machine);
        let mut shared = None;
        if step.has_oven {
            let runs = choices.iter().filter_map(|&it| self.join(state, step, entry, it, ready));
            shared = runs.min_by_key(|it| it.slot.end);
            if let Some(found) = shared.filter(|_| entry.hold == JOINS) {
                return found;
            }
        }
        let own = match choices {
            _ if !step.suits_all_shifts => self.find_with_hours(state, step, entry, ready),
            [only] => self.start_a_run(state, step, entry, *only, ready),
            _ => self.start_a_run(
                state,
                step,
                entry,
                self.choose_machine(state, step, choices, ready),
                ready,
            ),
        };
        shared.filter(|it| it.slot.end <= own.slot.end || !own.has_hours).unwrap_or(own)
    }

    /// The step in an oven's last run, if that needs no change for it.
    #[inline]
    fn join(
        &self,
        state: &State,
        step: &Step,
        entry: Entry,
        on: Alternative,
        ready: Time,
    ) -> Option<Found> {
        let &Run { start, time, room, family, operator } =
            state.runs.get(self.machine(on.machine).run as usize)?;
        let end = state.free[usize::from(on.machine)];
        let fits = ready <= start && family == step.family && step.size <= room && on.time <= time;
        let is_unbroken = || step.may_pause || end - start == time;
        let slot = Slot { start, end, step: entry.step, machine: on.machine, operator };
        (fits && is_unbroken() && self.has_skill(operator, step.skill)).then_some(Found {
            slot,
            time,
            setup: 0,
            has_hours: true,
        })
    }

    #[inline]
    fn setup_before(&self, state: &State, step: &Step, machine: u16) -> Time {
        let run = state.runs.get(self.machine(machine).run as usize);
        run.map_or(0, |run| self.setup(machine, run.family, step.family))
    }

    /// The machine on which the step is likely to end first. A setup counts twice, as it also takes
    /// the machine from other work.
    #[inline]
    fn choose_machine(
        &self,
        state: &State,
        step: &Step,
        choices: &[Alternative],
        mut ready: Time,
    ) -> Alternative {
        if let Some(crews) = self.crews.get(step.skill as usize) {
            let starts = crews.iter().filter_map(|crew| {
                let free = self.first_free(state, &crew.operators).max(ready);
                Some(self.hours(crew.clock, NONE).stretch(free, HORIZON)?.0)
            });
            ready = starts.min().unwrap_or(ready);
        }
        let mut best = (Time::MAX, 0, 0);
        for (at, it) in choices.iter().enumerate() {
            let (free, setup) =
                (state.free[usize::from(it.machine)], self.setup_before(state, step, it.machine));
            let from = ready.max(free + setup);
            let mut cost = from + it.time + setup;
            if !step.has_one_clock && cost <= best.0 {
                let hours = self.hours(self.machine(it.machine).clock, NONE);
                cost =
                    hours.work(from, it.time, step.may_pause, HORIZON).map_or(HORIZON, |it| it.1)
                        + setup;
            }
            let is_better = (cost < best.0) | ((cost == best.0) & (free > best.1));
            best = select_unpredictable(is_better, (cost, free, at), best);
        }
        choices[best.2]
    }

    #[inline]
    pub(crate) fn first_free(&self, state: &State, operators: &[u16]) -> Time {
        operators
            .iter()
            .fold(Time::MAX, |first, &it| first.min(state.free[self.operator_place(it)]))
    }

    /// When a machine is set up for the step, and the working time of that setup.
    #[inline]
    fn set_up(&self, state: &State, step: &Step, machine: u16) -> (Time, Time) {
        let (free, setup) =
            (state.free[usize::from(machine)], self.setup_before(state, step, machine));
        let span = self.hours(self.machine(machine).clock, NONE).work(free, setup, true, HORIZON);
        (span.map_or(HORIZON, |it| it.1), setup)
    }

    /// A new run on this machine, with the operator with whom it ends first.
    #[inline]
    fn start_a_run(
        &self,
        state: &State,
        step: &Step,
        entry: Entry,
        on: Alternative,
        ready: Time,
    ) -> Found {
        let (set_up, setup) = self.set_up(state, step, on.machine);
        let (from, clock) = (ready.max(set_up), self.machine(on.machine).clock);
        let work = |second, from| {
            let span = self.hours(clock, second).work(from, on.time, step.may_pause, HORIZON);
            span.expect("the shifts allow the step")
        };
        let free = |&operator: &u16| state.free[self.operator_place(operator)];
        let ((start, end), operator) = match (self.crews.get(step.skill as usize), entry.operator) {
            (None, _) => (work(NONE, from), NOBODY),
            (Some(crews), ANY) => {
                let mut best = ((0, Time::MAX), &crews[0]);
                for crew in crews {
                    let from = from.max(self.first_free(state, &crew.operators));
                    if from + on.time < best.0.1 {
                        best =
                            std::cmp::min_by_key(best, (work(crew.clock, from), crew), |it| it.0.1);
                    }
                }
                (best.0, self.least_idle(state, &best.1.operators, best.0.0))
            }
            (_, operator) => {
                (work(self.operator_clock(operator), from.max(free(&operator))), operator)
            }
        };
        let slot = Slot { start, end, step: entry.step, machine: on.machine, operator };
        Found { slot, time: on.time, setup, has_hours: true }
    }

    /// For a step that some shifts do not allow. The entry's choices give way if they have no hours.
    #[inline(never)]
    fn find_with_hours(&self, state: &State, step: &Step, entry: Entry, ready: Time) -> Found {
        let choices = self.choices(step, entry.machine);
        let on = |machines: &[_], entry| self.try_each_crew(state, entry, machines, ready);
        let likely = (step.has_one_clock && choices.len() > 1)
            .then(|| on(&[self.choose_machine(state, step, choices, ready)], entry));
        let found = likely.flatten().or_else(|| on(choices, entry));
        found.or_else(|| on(self.alternatives(step), Entry::new(entry.step))).unwrap_or_else(|| {
            let (Alternative { machine, time }, crews) =
                (choices[0], self.crews.get(step.skill as usize));
            let (set_up, setup) = self.set_up(state, step, machine);
            let operator = crews.map_or(NOBODY, |it| it[0].operators[0]);
            let start =
                ready.max(set_up).max(crews.map_or(0, |_| self.first_free(state, &[operator])));
            let slot = Slot { start, end: start + time, step: entry.step, machine, operator };
            Found { slot, time, setup, has_hours: false }
        })
    }

    /// The new run that ends first on one of these machines, if any has the hours for it.
    fn try_each_crew(
        &self,
        state: &State,
        entry: Entry,
        machines: &[Alternative],
        ready: Time,
    ) -> Option<Found> {
        let (step, stated) =
            (&self.steps[entry.step as usize], &self.plant.steps[entry.step as usize]);
        let (crews, pinned) = (self.crews.get(step.skill as usize), [entry.operator]);
        let mut best: Option<Found> = None;
        for &Alternative { machine, time } in machines {
            let (set_up, setup) = self.set_up(state, step, machine);
            let mut with = |operators: &[u16]| {
                let first = operators.first().copied();
                let from =
                    ready.max(set_up).max(first.map_or(0, |_| self.first_free(state, operators)));
                if best.is_some_and(|it| it.slot.end <= from + time) {
                    return;
                }
                let on = plant::Alternative {
                    machine: (machine != self.outside()).then_some(machine),
                    time,
                };
                let latest = self.plant.last_chance(stated, on, first.map(usize::from));
                let hours = self.hours(
                    self.machine(machine).clock,
                    self.operator_clock(first.unwrap_or(NOBODY)),
                );
                let span = hours.work(from, time, step.may_pause, latest);
                if let Some((start, end)) =
                    span.filter(|it| best.is_none_or(|best| it.1 < best.slot.end))
                {
                    let operator = self.least_idle(state, operators, start);
                    let slot = Slot { start, end, step: entry.step, machine, operator };
                    best = Some(Found { slot, time, setup, has_hours: true });
                }
            };
            match crews {
                None => with(&[]),
                Some(crews) if entry.operator == ANY => {
                    crews.iter().for_each(|it| with(&it.operators))
                }
                Some(_) => with(&pinned),
            }
        }
        best
    }

    /// Of the operators who are free by `start`, the one who would be idle least.
    #[inline]
    fn least_idle(&self, state: &State, operators: &[u16], start: Time) -> u16 {
        let idle = |&it: &u16| start.wrapping_sub(state.free[self.operator_place(it)]) as u64;
        operators.iter().copied().min_by_key(idle).unwrap_or(NOBODY)
    }

    /// Takes a slot. Gives the time by which it misses the step's limits.
    #[inline]
    pub(crate) fn take(
        &self,
        state: &mut State,
        Found { slot, time, has_hours, .. }: Found,
    ) -> Time {
        let (step, machine) = (&self.steps[slot.step as usize], self.machine(slot.machine));
        if let Some(run) = state.runs.get_mut(machine.run as usize) {
            if machine.capacity == 0 || time == 0 {
                *run = Run::of_family(step.family);
            } else if slot.start < state.free[usize::from(slot.machine)] {
                run.room -= step.size;
            } else {
                let room = if has_hours { machine.capacity - step.size } else { -1 };
                *run = Run {
                    start: slot.start,
                    time,
                    room,
                    family: step.family,
                    operator: slot.operator,
                };
            }
        }
        if slot.operator != NOBODY {
            let free = &mut state.free[self.operator_place(slot.operator)];
            *free = slot.end.max(*free);
        }
        self.occupy(state, step, slot) + if has_hours { 0 } else { NO_HOURS_LEFT }
    }

    #[inline(always)]
    fn occupy(&self, state: &mut State, step: &Step, slot: Slot) -> Time {
        state.free[usize::from(slot.machine)] =
            if slot.machine == self.outside() { 0 } else { slot.end };
        let queued = slot.start
            - std::mem::replace(&mut state.ready[step.job as usize], slot.end + step.wait);
        (queued - step.slack).max(0) + (slot.start - step.fixed).max(0)
    }
}
