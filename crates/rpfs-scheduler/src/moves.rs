//! Random changes to a list.

use std::ops::Range;

use rand::RngExt;
use rpfs_core::{Random, Time};

use crate::changes::Place;
use crate::critical::{Wait, ready};
use crate::list::List;
use crate::model::{Model, NOBODY, NONE};
use crate::placing::{ANY, Entry, JOINS, Slot};

/// How far along the list a step looks for another that shares its machine or its operator.
const FURTHEST: usize = 600;

/// One list, and the means to change it.
pub(crate) struct Moves<'a, 'b> {
    pub(crate) model: &'a Model<'a>,
    pub(crate) list: &'b mut List<'a>,
    pub(crate) random: &'b mut Random,
    /// Room to work in.
    pub(crate) places: &'b mut Vec<usize>,
}

impl Moves<'_, '_> {
    /// Changes the list somehow, more often than not at one of these waits. It may change nothing.
    pub(crate) fn any(&mut self, waits: &[Wait]) {
        let (mut at, mut is_sooner, mut rival) =
            (self.below(self.list.slots().len()), self.random.random(), None);
        if !waits.is_empty() && self.below(2) == 0 {
            let Wait { step, cause } = waits[self.below(waits.len())];
            let [step, cause] = [step, cause].map(|it| self.list.position(it));
            if step == cause {
                return self.hold(step);
            }
            (at, rival) = if is_sooner { (step, Some(cause)) } else { (cause, Some(step)) };
            is_sooner = rival < Some(at);
        }
        let step = &self.model.steps[self.list.slots()[at].step as usize];
        let draw = self.below(100);
        if step.has_oven && self.below(2) == 0 {
            return self.change_run(at, is_sooner);
        }
        // Shares of a hundred.
        match draw {
            0..20 => self.move_job(at, is_sooner),
            20..30 => self.reassign(at),
            30..34 => self.hold(at),
            _ => match rival.filter(|_| self.below(2) == 0).or_else(|| self.rival(at, is_sooner)) {
                Some(rival) if draw < 59 => self.exchange(at, rival),
                Some(rival) => self.overtake(at, rival),
                None => {}
            },
        }
    }

    /// Takes a step back to its place in an earlier plan, or the one that it followed there to it.
    pub(crate) fn restore(&mut self, step: usize, Place { machine, before, is_joined, .. }: Place) {
        let before = (before != NONE).then_some(before as usize);
        let (at, after) = (self.list.position(step), before.map(|it| self.list.position(it)));
        let (slots, from) = (self.list.slots(), after.map_or(0, |it| self.run_around(it).end));
        let machine = after.map_or(machine, |it| slots[it].machine);
        let between = || (from..at).filter(|&it| slots[it].machine == machine);
        match (before, between().next().zip(between().next_back())) {
            (Some(before), _) if is_joined => self.join(step, before),
            (Some(before), _) if from > at && self.below(2) == 0 => {
                self.carry(before, self.run_around(at).start)
            }
            _ if from > at => self.carry(step, from - 1),
            (Some(before), Some((_, last))) if self.below(3) == 0 => {
                self.carry(before, self.run_around(last).end - 1)
            }
            (_, Some((first, _))) => self.carry(step, self.run_around(first).start),
            _ => {}
        }
        let at = self.list.position(step);
        let entry = self.list.entries()[at];
        let hold = if is_joined { entry.hold } else { entry.hold.max(0) };
        self.list.set(at, Entry { machine: ANY, hold, ..entry });
    }

    fn below(&mut self, count: usize) -> usize {
        ((u64::from(self.random.random::<u32>()) * count as u64) >> 32) as usize
    }

    /// 0 in half of the cases, 1 in a quarter, and so on.
    fn few(&mut self) -> usize {
        self.random.random::<u32>().trailing_zeros() as usize
    }

    /// From a grain up to about `most`, with each order of magnitude as likely.
    fn some_time(&mut self, most: f64) -> Time {
        let grain = self.model.plant.grain;
        let grains = (most as Time / grain) >> self.below(4);
        grain * self.random.random_range(1..=grains.max(1))
    }

    /// The position of one of the nearest steps that vie with this one for a machine or an operator.
    fn rival(&mut self, at: usize, is_sooner: bool) -> Option<usize> {
        let (skipped, is_any_machine) = (self.few(), self.below(2) == 0);
        let (model, slots) = (self.model, self.list.slots());
        let Slot { machine, operator, step, .. } = slots[at];
        let (choices, skill) =
            (model.alternatives(&model.steps[step as usize]), model.steps[step as usize].skill);
        let (first, last) = match is_any_machine {
            true => (choices[0].machine, choices[choices.len() - 1].machine),
            false => (machine, machine),
        };
        let is_rival = |&other: &usize| {
            let other = &slots[other];
            let shares_skill = || {
                other.operator == operator
                    || is_any_machine && model.steps[other.step as usize].skill == skill
            };
            let shares_machine = || choices.iter().any(|it| it.machine == other.machine);
            ((first..=last).contains(&other.machine) && shares_machine())
                || (operator != NOBODY && shares_skill())
        };
        match is_sooner {
            true => {
                (at.saturating_sub(FURTHEST)..at).rev().filter(is_rival).take(skipped + 1).last()
            }
            false => {
                (at + 1..slots.len().min(at + FURTHEST)).filter(is_rival).take(skipped + 1).last()
            }
        }
    }

    /// Takes a step past another.
    fn overtake(&mut self, at: usize, rival: usize) {
        let (step, machine) =
            (self.list.entries()[at].step as usize, self.list.slots()[rival].machine);
        let run = self.run_around(rival);
        self.carry(step, if rival < at { run.start } else { run.end - 1 });
        if self.below(5) == 0 {
            let at = self.list.position(step);
            self.list.set(at, Entry { machine, ..self.list.entries()[at] });
        }
    }

    /// The positions of an entry and of those that ask to share a run with it.
    fn run_around(&self, at: usize) -> Range<usize> {
        let entries = self.list.entries();
        let joins = |it: &&Entry| it.hold == JOINS;
        at - entries[1..=at].iter().rev().take_while(joins).count()
            ..at + 1 + entries[at + 1..].iter().take_while(joins).count()
    }

    /// Moves a step as near to a position as other jobs allow, with the steps of its own in between.
    fn carry(&mut self, step: usize, to: usize) {
        let (model, route) = (self.model, self.model.route_of(step));
        let (job, jobs) = (model.steps[step].job as usize, &model.plant.jobs);
        let position = |it| self.list.position(it);
        if to < position(step) {
            let first =
                step - (route.start..step).rev().take_while(|&it| position(it) >= to).count();
            let before = jobs[job].after.iter().filter(|_| model.steps[first].follows_jobs);
            let to = before
                .filter_map(|&it| jobs[it].open().last())
                .fold(to, |to, it| to.max(position(it) + 1));
            (first..=step).zip(to..).for_each(|(it, to)| self.relocate(it, to));
        } else {
            let last = step + (step + 1..route.end).take_while(|&it| position(it) <= to).count();
            let after = model.followers[job].iter().filter(|_| last + 1 == route.end);
            let to = after.fold(to, |to, &it| to.min(position(jobs[it].first_open) - 1));
            (step..=last).rev().zip((0..=to).rev()).for_each(|(it, to)| self.relocate(it, to));
        }
    }

    /// Moves one step, and leaves its choices to the placing rule.
    fn relocate(&mut self, step: usize, to: usize) {
        let from = self.list.position(step);
        if from != to {
            self.list.shift(from, to);
            self.list.set(to, Entry::new(step as u32));
        }
    }

    /// Moves some steps of a job by the same time, as far as the job waits.
    fn move_job(&mut self, at: usize, is_sooner: bool) {
        let (model, step) = (self.model, self.list.slots()[at].step as usize);
        let route = model.route_of(step);
        let [before, after] = [0, 1].map(|_| (1 << self.below(7)) - 1);
        let steps = step.saturating_sub(before).max(route.start)..route.end.min(step + after + 2);
        let by = self.some_time(8.0 * model.mean_time);
        let slots = self.list.slots();
        let first = &slots[self.list.position(steps.start)];
        let (mut ready, fades) =
            (ready(model, self.list, first).0, by % 2 == 0 && steps.len() % 2 == 0);
        self.places.clear();
        for step in steps.clone() {
            let at = self.list.position(step);
            let Slot { start, end, .. } = slots[at];
            let is_pushed = fades && step > steps.start;
            let wanted = ready.max(if is_sooner {
                start - by
            } else if is_pushed {
                start
            } else {
                start + by
            });
            self.places.push(match is_sooner {
                true => {
                    at - slots[..at]
                        .iter()
                        .rev()
                        .take(FURTHEST)
                        .take_while(|it| it.start >= wanted)
                        .count()
                }
                false => {
                    at + slots[at + 1..]
                        .iter()
                        .take(FURTHEST)
                        .take_while(|it| it.start < wanted)
                        .count()
                }
            });
            ready = wanted + end - start + model.steps[step].wait;
        }
        for index in 0..steps.len() {
            let index = if is_sooner { index } else { steps.len() - 1 - index };
            let (step, run) = (steps.start + index, self.run_around(self.places[index]));
            let at = self.list.position(step);
            // Its own steps keep their sequence, and an oven's run stays whole.
            let to = match is_sooner {
                true if index > 0 => run.start.max(self.list.position(step - 1) + 1),
                true => run.start,
                false if index + 1 < steps.len() => run.end.min(self.list.position(step + 1)) - 1,
                false => run.end - 1,
            };
            if !run.contains(&at) && (to < at) == is_sooner {
                self.carry(step, to);
            }
        }
    }

    /// Lets two jobs trade places, for some steps in which they go the same way.
    fn exchange(&mut self, at: usize, rival: usize) {
        let (model, slots) = (self.model, self.list.slots());
        let steps = [at, rival].map(|it| slots[it].step as usize);
        let routes = steps.map(|it| model.route_of(it));
        let is_tied = |step: usize| {
            let job = model.steps[step].job as usize;
            !model.followers[job].is_empty() || !model.plant.jobs[job].after.is_empty()
        };
        if routes[0] == routes[1] || steps.into_iter().any(is_tied) {
            return self.overtake(at, rival);
        }
        let [before, after] = [0, 1].map(|_| (1 << self.below(7)) - 1);
        let station =
            |step: usize| model.machine(model.alternatives(&model.steps[step])[0].machine).station;
        let are_alike = |&(a, b): &(usize, usize)| station(a) == station(b);
        let earlier = (routes[0].start..steps[0]).rev().zip((routes[1].start..steps[1]).rev());
        let later = (steps[0] + 1..routes[0].end).zip(steps[1] + 1..routes[1].end);
        let (before, after) = (
            earlier.take(before).take_while(are_alike).count(),
            later.take(after).take_while(are_alike).count(),
        );

        self.places.clear();
        self.places.extend(routes.clone().into_iter().flatten().map(|it| self.list.position(it)));
        let (first, second) = self.places.split_at_mut(routes[0].len());
        let [a, b] = [0, 1].map(|it| steps[it] - routes[it].start - before);
        first[a..=a + before + after].swap_with_slice(&mut second[b..=b + before + after]);
        first.sort_unstable();
        second.sort_unstable();
        for (step, &to) in routes.into_iter().flatten().zip(self.places.iter()) {
            let old = self.list.entries()[to];
            if old.step as usize != step {
                self.list.set(to, Entry { step: step as u32, operator: ANY, ..old });
            }
        }
    }

    /// Gives a step another machine or operator, or leaves both to the placing rule.
    fn reassign(&mut self, at: usize) {
        let (model, mut entry) = (self.model, self.list.entries()[at]);
        let (step, slot) = (&model.steps[entry.step as usize], self.list.slots()[at]);
        let (machines, skill) =
            (model.alternatives(step), model.plant.skills.get(step.skill as usize));
        if (entry.machine, entry.operator) != (ANY, ANY) && self.below(2) == 0 {
            (entry.machine, entry.operator) = (ANY, ANY);
        } else if let Some(skill) = skill.filter(|_| machines.len() == 1 || self.below(2) == 0) {
            entry.operator = skill.operators[self.below(skill.operators.len())] as u16;
        } else if machines.len() > 1 {
            let mut others = machines.iter().filter(|it| it.machine != slot.machine);
            entry.machine = others.nth(self.below(machines.len() - 1)).map_or(ANY, |it| it.machine);
        } else {
            return;
        }
        self.list.set(at, entry);
    }

    /// Holds a step back to keep the limit of the next or for others to join it, or lets it go.
    fn hold(&mut self, at: usize) {
        let (model, entry, slot) = (self.model, self.list.entries()[at], self.list.slots()[at]);
        let (index, some) = (slot.step as usize, self.some_time(2.0 * model.mean_time));
        let step = &model.steps[index];
        let next =
            step.feeds_a_limit.then(|| self.list.slots()[self.list.position(index + 1)].start);
        let excess = next
            .map_or(0, |next| next - slot.end - step.wait - model.steps[index + 1].slack.max(0));
        let hold = match self.below(4) {
            0 | 1 if entry.hold > 0 => 0,
            2 if entry.hold > 0 => (slot.start - some).max(0),
            0..=2 if excess > 0 => slot.start + excess,
            _ if step.feeds_a_limit || step.has_oven => slot.start + some,
            _ => return,
        };
        self.list.set(at, Entry { hold, ..entry });
    }

    /// Moves a step into another run of an oven or out of its own, or moves its whole run.
    fn change_run(&mut self, at: usize, is_sooner: bool) {
        let (model, entry, run) = (self.model, self.list.entries()[at], self.run_around(at));
        let step_at = |at: usize| self.list.entries()[at].step as usize;
        let mut members: Vec<_> = run.clone().map(step_at).collect();
        let kind = self.below(8);
        if kind == 0 {
            return self
                .list
                .set(at, Entry { hold: if entry.hold == JOINS { 0 } else { JOINS }, ..entry });
        }
        let Some(rival) = self.rival(if is_sooner { run.start } else { run.end - 1 }, is_sooner)
        else {
            return;
        };
        let other = self.run_around(rival);
        let leader = self.list.entries()[other.start].step as usize;
        let is_alike = model.steps[leader].has_oven
            && model.steps[leader].family == model.steps[entry.step as usize].family;
        if is_alike && kind > 2 {
            members.retain(|&it| kind == 3 || it == entry.step as usize);
            return members.into_iter().for_each(|it| self.join(it, leader));
        }
        self.carry(members[0], if is_sooner { other.start } else { other.end - 1 });
        members[1..].iter().for_each(|&it| self.join(it, members[0]));
    }

    /// Puts a step at the end of the run of `leader`, and has that wait for it.
    fn join(&mut self, step: usize, leader: usize) {
        let (route, run) = (self.model.route_of(step), self.run_around(self.list.position(leader)));
        let at = self.list.position(step);
        if route.contains(&leader) || run.contains(&at) {
            return;
        }
        if at > run.start && step > route.start && self.list.position(step - 1) > run.start {
            self.carry(step - 1, run.start);
        }
        let run = self.run_around(self.list.position(leader));
        self.carry(step, if at > run.start { run.end.min(at) } else { run.end - 1 });
        self.list.set(self.list.position(step), Entry { hold: JOINS, ..Entry::new(step as u32) });
    }
}

#[cfg(test)]
mod tests {
    use rpfs_core::stream;

    use super::*;
    use crate::critical::waits_before;
    use crate::dispatch::Dispatcher;
    use crate::random_plants;

    /// The larger plants have several chunks, so that a trial starts and ends in the middle.
    #[test]
    fn each_incremental_score_is_that_of_the_list_from_scratch_and_of_its_checked_timetable() {
        for seed in 0..1200 {
            let plant = random_plants::build(&random_plants::plant(
                seed,
                [3, 8, 50][seed as usize % 7 % 3],
            ))
            .unwrap();
            let (model, random) = (&Model::new(&plant), &mut stream(seed, "moves"));
            let mut dispatcher = Dispatcher::new(model);
            let rule =
                dispatcher.keys.for_objective(&plant.criterion(plant.default_objective()), 0.0);
            let overrun = dispatcher.run(&rule);
            let mut list = List::new(model, dispatcher.entries.clone());
            assert_eq!(
                (list.overrun(), list.completions()),
                (overrun, &*dispatcher.state.ready),
                "seed {seed}"
            );
            for _ in 0..30.min(10 * model.open_steps) {
                let mut waits = Vec::new();
                waits_before(
                    model,
                    &list,
                    list.slots()[model.open_steps - 1].step as usize,
                    &mut waits,
                );
                Moves { model, list: &mut list, random, places: &mut Vec::new() }.any(&waits);
                if !list.has_changed() {
                    continue;
                }
                list.place();
                let mut fresh = List::new(model, list.entries().into());
                assert_eq!(
                    (list.overrun(), list.completions()),
                    (fresh.overrun(), fresh.completions()),
                    "seed {seed}"
                );
                let timetable = crate::timetable(&plant, &fresh.timetable());
                assert_eq!(rpfs_plant::faults(&timetable), [], "seed {seed}");
                assert!(timetable.overrun().floor_units(3) <= list.overrun(), "seed {seed}");
                assert!(
                    (0..plant.jobs.len())
                        .map(|it| timetable.completion(it))
                        .eq(list.completions().iter().copied()),
                    "seed {seed}"
                );
                if random.random() { list.keep() } else { list.undo() }
            }
        }
    }
}
