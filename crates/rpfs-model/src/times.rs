//! The dates and setups as the program states them.
//!
//! Solvers take a binary for whole within about 10^-5, so a coefficient of 10^9 on one hides
//! thousands of units of time. Each number that is far past the schedule's length is therefore
//! replaced by a near one that leaves the optimum as it is. Other numbers stay as given.

use rpfs_core::{Cost, Instance, Order, Schedule, Time};

use crate::goal::Goal;
use crate::statement::pairs;

/// The jobs that the search for an order without a far setup may try to place.
const MOST_STEPS: usize = 100_000;

/// All in the instance's ticks, and counted from `origin`.
#[derive(Clone, Debug)]
pub(crate) struct Times {
    /// The program's time 0: the first release if that is far, and else 0.
    pub(crate) origin: Time,
    /// No operation ends later, whatever the order.
    pub(crate) horizon: Time,
    /// The horizon if there were no setups. A longer setup is far.
    near: Time,
    /// By job: the longest that a setup before it is stated to be.
    longest_setup: Vec<Time>,
    /// What is then taken off each far setup.
    gap: Time,
}

/// How long a setup before some job need be for one objective.
#[derive(Clone, Copy)]
struct Enough {
    /// With this length in place of a greater one, an order costs what it did or more than the
    /// known order.
    length: Time,
    /// Whether it is always the latter.
    rules_out: bool,
}

impl Times {
    /// Moves the due dates of `goals` too. `best` is an order that is optimal in the first of them.
    pub(crate) fn new(instance: &Instance, goals: &mut [Goal], best: Option<&Order>) -> Self {
        let releases = || (0..instance.jobs()).map(|job| instance.release(job));
        let work = work(instance);
        let origin = releases().min().filter(|&first| first > work).unwrap_or(0);
        let near = (releases().max().unwrap_or(0) - origin).saturating_add(work);
        goals.iter_mut().flat_map(|it| &mut it.criterion.due).for_each(|due| *due -= origin);

        let longest_setup = vec![Time::MAX; instance.jobs()];
        let mut times = Self { origin, horizon: near, near, longest_setup, gap: 0 };
        if instance.has_setups() {
            times.shorten_setups(instance, goals, best);
            if let [goal] = goals
                && goal.is_count()
            {
                times.close_the_gap(instance, goal);
            }
            times.horizon = times.horizon_with_setups_up_to(instance, Time::MAX);
        }
        times.horizon = times.horizon.min(instance.horizon() - origin);
        goals.iter_mut().for_each(|goal| goal.bring_due_dates_near(times.horizon));
        times
    }

    pub(crate) fn setup(
        &self,
        instance: &Instance,
        machine: usize,
        from: usize,
        to: usize,
    ) -> Time {
        let setup = instance.setup(machine, from, to).min(self.longest_setup[to]);
        if setup > self.near { setup - self.gap } else { setup }
    }

    /// The greatest common divisor of every time that the optimum can be made of. Where ties are
    /// broken, the cost of every other order is made of them too.
    pub(crate) fn grid(&self, instance: &Instance, goals: &[Goal]) -> Time {
        let (jobs, machines) = (0..instance.jobs(), 0..instance.machines());
        let passes = pairs(jobs.clone(), 0..instance.levels());
        let changes = pairs(jobs.clone(), jobs.clone()).filter(|_| instance.has_setups());
        let setups = pairs(changes, machines.clone()).filter_map(|((from, to), machine)| {
            let stated = self.setup(instance, machine, from, to);
            (goals.len() > 1 || stated == instance.setup(machine, from, to)).then_some(stated)
        });
        let dues = goals.iter().flat_map(|goal| &goal.criterion.due).copied();
        let all = (passes.flat_map(|(job, level)| instance.times(job, level)).copied())
            .chain(dues.filter(|&due| due < self.horizon))
            .chain(jobs.map(|job| instance.release(job) - self.origin))
            .chain(machines.map(|machine| instance.transport(machine)))
            .chain(setups);
        common_divisor(all)
    }

    /// The stated setups that can come before a job.
    fn setups_into(&self, instance: &Instance, to: usize) -> impl Iterator<Item = Time> {
        let jobs = instance.jobs();
        let before = (0..jobs).filter(move |&from| from != to || jobs == 1);
        pairs(before, 0..instance.machines())
            .map(move |(from, at)| self.setup(instance, at, from, to))
    }

    fn horizon_with_setups_up_to(&self, instance: &Instance, most: Time) -> Time {
        let longest = |to| self.setups_into(instance, to).filter(|&it| it <= most).max();
        let each = (0..instance.jobs()).filter_map(longest);
        each.map(|it| it.saturating_mul(instance.levels() as Time))
            .fold(self.near, Time::saturating_add)
    }

    fn can_be_missed(&self, instance: &Instance, due: Time) -> bool {
        due + self.origin < instance.horizon()
    }

    /// A setup that makes any order cost more than a known order need be no longer than it takes
    /// to do that. Planners write such setups to forbid a changeover.
    fn shorten_setups(&mut self, instance: &Instance, goals: &[Goal], best: Option<&Order>) {
        let search = || order_of_near_setups(instance, &goals[0].criterion.due, self.near);
        let known = Schedule::new(instance, &best.cloned().unwrap_or_else(search));
        let cost = |goal: &Goal| known.value(goal.objective).floor_units(goal.criterion.decimals);
        let mut enough = self.enough(instance, &goals[0], cost(&goals[0]));
        if let Some(then) = goals.get(1) {
            // Only an order that is the best in the first objective limits the second.
            let is_limited = then.is_count() || best.is_some() || cost(&goals[0]) == 0;
            let both = enough.iter_mut().zip(self.enough(instance, then, cost(then)));
            for (first, second) in both.filter(|(first, _)| !first.rules_out) {
                first.length = if is_limited { first.length.max(second.length) } else { Time::MAX };
            }
        }
        self.longest_setup = enough.into_iter().map(|it| it.length).collect();
    }

    /// By job, if an order is known that has the cost `known`.
    fn enough(&self, instance: &Instance, goal: &Goal, known: Cost) -> Vec<Enough> {
        // By job: the first completion that costs too much, or for a count all that it can. Some
        // jobs never cost anything.
        let too_late = |(job, &due): (usize, &Time)| {
            let weight = goal.weights().map_or(1, |weights| weights[job]);
            let allowed = || if goal.is_count() { 0 } else { known / Cost::from(weight) };
            (weight > 0 && self.can_be_missed(instance, due))
                .then(|| Cost::from(due) + allowed() + 1)
        };
        let too_late: Vec<_> = goal.criterion.due.iter().enumerate().map(too_late).collect();
        let (first, last) = (too_late.iter().flatten().min(), too_late.iter().flatten().max());
        let enough = |own: Option<_>| {
            // With a second level, every job waits for every setup of the first. With one, only
            // the job that is set up for, and whichever follow it.
            let decisive = if instance.levels() > 1 { first } else { own };
            let decisive = decisive.filter(|_| !goal.is_count());
            let length = decisive.or(last).map_or(0, |&it| it.clamp(0, Time::MAX.into()) as Time);
            Enough { length: length.max(self.near), rules_out: decisive.is_some() }
        };
        too_late.iter().map(Option::as_ref).map(enough).collect()
    }

    /// Far setups and far due dates that are close to each other move down together. A chain of
    /// operations with no such setup still meets all those dates, and one with two misses them.
    fn close_the_gap(&mut self, instance: &Instance, goal: &mut Goal) {
        let setups = (0..instance.jobs()).flat_map(|to| self.setups_into(instance, to));
        let mut far: Vec<_> = setups.filter(|&it| it > self.near).collect();
        let Some(shortest) = far.iter().copied().min() else { return };
        let dues = goal.criterion.due.iter_mut().filter(|it| self.can_be_missed(instance, **it));
        let (far_dues, near_dues): (Vec<_>, Vec<_>) = dues.partition(|it| **it > shortest / 2);
        far.extend(far_dues.iter().map(|due| **due));
        let (least, most) =
            far.into_iter().fold((shortest, 0), |(a, b), it| (a.min(it), b.max(it)));
        let plain = self.horizon_with_setups_up_to(instance, self.near);
        let all_else = near_dues.into_iter().map(|due| *due).fold(plain, Time::max);
        self.gap = (least - (most - least)).saturating_sub(all_else).max(1) - 1;
        far_dues.into_iter().for_each(|due| *due -= self.gap);
    }
}

/// 1 if all are 0.
pub(crate) fn common_divisor(numbers: impl Iterator<Item = i64>) -> i64 {
    fn of_two(a: i64, b: i64) -> i64 {
        if b == 0 { a.abs() } else { of_two(b, a % b) }
    }
    numbers.fold(0, of_two).max(1)
}

/// Every operation, and every transport that one chain of operations can hold.
fn work(instance: &Instance) -> Time {
    let (levels, machines) = (instance.levels(), instance.machines());
    let operations = (0..instance.jobs())
        .flat_map(|job| (0..levels).flat_map(move |level| instance.times(job, level)));
    let transports = (0..levels * machines - 1).map(|step| instance.transport(step % machines));
    operations.copied().chain(transports).fold(0, Time::saturating_add)
}

fn slowest_setup(instance: &Instance, from: usize, to: usize) -> Time {
    (0..instance.machines()).map(|machine| instance.setup(machine, from, to)).max().unwrap_or(0)
}

/// An order with no setup longer than `near`, or the order by due date if none is found.
fn order_of_near_setups(instance: &Instance, due: &[Time], near: Time) -> Order {
    let mut order: Vec<_> = (0..instance.jobs()).collect();
    order.sort_by_key(|&job| due[job]);
    let may_follow = |from, to| slowest_setup(instance, from, to) <= near;
    let mut steps = MOST_STEPS;
    arrange(&mut order, 0, instance.levels() > 1, &may_follow, &mut steps);
    Order::new(instance, order).expect("swaps keep a permutation")
}

/// Rearranges `order` from `position` on, depth first. On failure it is as it was.
fn arrange(
    order: &mut [usize],
    position: usize,
    is_cycle: bool,
    may_follow: &impl Fn(usize, usize) -> bool,
    steps: &mut usize,
) -> bool {
    if position == order.len() {
        return !is_cycle || may_follow(order[position - 1], order[0]);
    }
    for next in position..order.len() {
        let Some(left) = steps.checked_sub(1) else { break };
        *steps = left;
        if position == 0 || may_follow(order[position - 1], order[next]) {
            order.swap(position, next);
            if arrange(order, position + 1, is_cycle, may_follow, steps) {
                return true;
            }
            order.swap(position, next);
        }
    }
    false
}
