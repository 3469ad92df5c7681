//! The dates and setups as the program states them.
//!
//! Solvers take a binary for whole within about 10^-5, so a coefficient of 10^9 on one hides
//! thousands of units of time. Each number that is far past the schedule's length is therefore
//! replaced by a near one that leaves the optimum as it is. Other numbers stay as given.

use rpfs_core::{Cost, Criterion, Instance, Objective, Order, Schedule, Time};

/// The jobs that the search for an order without a far setup may try to place.
const MOST_STEPS: usize = 100_000;

/// All in the instance's ticks, and counted from `origin`.
#[derive(Clone, Debug)]
pub(crate) struct Times {
    /// The program's time 0: the first release if that is far, and else 0.
    pub(crate) origin: Time,
    /// No operation ends later, whatever the order.
    pub(crate) horizon: Time,
    /// By job.
    pub(crate) due: Vec<Time>,
    /// By job: the longest that a setup before it is stated to be.
    longest_setup: Vec<Time>,
    /// The cost that every order has from due dates far in the past, and that `due` leaves out.
    pub(crate) overdue: Cost,
}

impl Times {
    /// `weights` are those of a sum, and `None` for the largest tardiness.
    pub(crate) fn new(
        instance: &Instance,
        objective: Objective,
        criterion: &Criterion,
        weights: Option<&[i64]>,
    ) -> Self {
        let jobs = 0..instance.jobs();
        let releases = || jobs.clone().map(|job| instance.release(job));
        let work = work(instance);
        let origin = releases().min().filter(|&first| first > work).unwrap_or(0);
        let near = (releases().max().unwrap_or(0) - origin).saturating_add(work);

        let mut times = Self {
            origin,
            horizon: near,
            due: criterion.due.iter().map(|due| due - origin).collect(),
            longest_setup: vec![Time::MAX; jobs.len()],
            overdue: 0,
        };
        if instance.has_setups() {
            let known = Schedule::new(instance, &order_of_near_setups(instance, &times.due, near));
            let known = known.value(objective).floor_units(criterion.decimals);
            times.shorten_setups(instance, known, weights, near);
            for to in jobs.clone() {
                let into = jobs.clone().filter(|&from| from != to || jobs.len() == 1);
                let into = into.map(|from| slowest_setup(instance, from, to)).max().unwrap_or(0);
                let each = into.min(times.longest_setup[to]);
                let all = each.saturating_mul(instance.levels() as Time);
                times.horizon = times.horizon.saturating_add(all);
            }
        }
        times.horizon = times.horizon.min(instance.horizon() - origin);
        times.bring_due_dates_near(weights);
        times
    }

    pub(crate) fn setup(
        &self,
        instance: &Instance,
        machine: usize,
        from: usize,
        to: usize,
    ) -> Time {
        instance.setup(machine, from, to).min(self.longest_setup[to])
    }

    /// The greatest common divisor of every time that the optimum can be made of.
    #[cfg(feature = "highs")]
    pub(crate) fn grid(&self, instance: &Instance) -> Time {
        use crate::statement::pairs;
        let (jobs, machines) = (0..instance.jobs(), 0..instance.machines());
        let passes = pairs(jobs.clone(), 0..instance.levels());
        let changes = pairs(jobs.clone(), jobs.clone()).filter(|_| instance.has_setups());
        let setups = pairs(changes, machines.clone()).filter_map(|((from, to), machine)| {
            Some(instance.setup(machine, from, to)).filter(|&it| it <= self.longest_setup[to])
        });
        let all = (passes.flat_map(|(job, level)| instance.times(job, level)).copied())
            .chain(self.due.iter().copied().filter(|&due| due < self.horizon))
            .chain(jobs.map(|job| instance.release(job) - self.origin))
            .chain(machines.map(|machine| instance.transport(machine)))
            .chain(setups);
        common_divisor(all)
    }

    /// A setup that makes any order cost more than the `known` cost need be no longer than it
    /// takes to do that. Planners write such setups to forbid a changeover.
    fn shorten_setups(
        &mut self,
        instance: &Instance,
        known: Cost,
        weights: Option<&[i64]>,
        near: Time,
    ) {
        // By job: the first completion that costs too much. Some jobs never cost anything.
        let too_late = |(job, &due): (usize, &Time)| {
            let weight = weights.map_or(1, |weights| weights[job]);
            (weight > 0 && due + self.origin < instance.horizon())
                .then(|| Cost::from(due) + known / Cost::from(weight) + 1)
        };
        let too_late: Vec<_> = self.due.iter().enumerate().map(too_late).collect();
        let (first, last) = (too_late.iter().flatten().min(), too_late.iter().flatten().max());
        for (longest, own) in self.longest_setup.iter_mut().zip(&too_late) {
            // With a second level, every job waits for every setup of the first. With one, only
            // the job that is set up for, and whichever follow it.
            let enough = if instance.levels() > 1 { first } else { own.as_ref().or(last) };
            *longest = enough.map_or(near, |&it| it.clamp(near.into(), Time::MAX.into()) as Time);
        }
    }

    /// A job that is due after the horizon is never late. One that is due before 0 is always
    /// late, so moving its date to 0 changes every order's cost by the same amount.
    fn bring_due_dates_near(&mut self, weights: Option<&[i64]>) {
        let far_past = -self.horizon;
        if let Some(weights) = weights {
            for (due, &weight) in self.due.iter_mut().zip(weights).filter(|it| *it.0 < far_past) {
                self.overdue -= Cost::from(weight) * Cost::from(std::mem::take(due));
            }
        } else if let Some(first) = self.due.iter().copied().min().filter(|&it| it < far_past) {
            self.overdue = (-first).into();
            self.due.iter_mut().for_each(|due| *due -= first);
        }
        self.due.iter_mut().for_each(|due| *due = self.horizon.min(*due));
    }
}

/// 1 if all are 0.
#[cfg(feature = "highs")]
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
