//! A lower bound for any shop, given the head of an order. `docs/exact.md` has the proof.
//!
//! With copies and setups a later start can give an earlier end further on, so nothing here runs
//! the placing rule on anything but the head. The rest uses only what every schedule obeys.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::order::placing::{Pending, ShopState, pending};
use crate::{
    Cost, Criterion, Instance, JobId, Measure, Pass, Ranking, ShopFeature, Time, as_listed,
    passes_of,
};

/// What the proof covers. A shop with anything else gets the bound 0 until its order is whole.
const FEATURES: &[ShopFeature] = {
    use ShopFeature::*;
    &[
        Releases,
        Weights,
        Transport,
        Setups,
        UnevenLevels,
        Skips,
        Copies,
        Shifts,
        Down,
        Interleaving,
        Replanning,
    ]
};

/// Past this many operations the machines' bounds would take seconds, and are left out.
const MOST_OPERATIONS: usize = 1_000_000;

/// An operation that is not placed yet, or all of one job's on one machine.
#[derive(Clone, Copy, Debug)]
struct Task {
    job: usize,
    /// The machine's working time before its earliest start.
    release: Time,
    work: Time,
    earliest_end: Time,
    /// At first the job's times and transport up to its end; then those that follow it.
    tail: Time,
}

/// What some passes need of a machine with one copy, whatever their order.
#[derive(Clone, Copy, Debug)]
struct Load {
    release: Time,
    work: Time,
    end: Time,
}

#[derive(Debug)]
pub(crate) struct Bound {
    is_proved: bool,
    state: ShopState,
    passes: Vec<Pass>,
    /// By job.
    is_in_head: Vec<bool>,
    /// By job: its times and transport so far.
    path: Vec<Time>,
    /// By copy: no operation that is still to come starts before this.
    free: Vec<Time>,
    /// By machine.
    loads: Vec<Option<Load>>,
    /// By machine.
    tasks: Vec<Vec<Task>>,
    /// By job: its place in a list of tasks.
    places: Vec<usize>,
    ends: Vec<Time>,
    dues: Vec<Time>,
    queue: BinaryHeap<Reverse<(i128, i128, usize)>>,
}

impl Bound {
    pub(crate) fn new(instance: &Instance) -> Self {
        let (jobs, machines) = (instance.jobs(), instance.machines());
        Self {
            is_proved: instance.feature_outside(FEATURES).is_none(),
            state: ShopState::new(instance),
            passes: Vec::new(),
            is_in_head: vec![false; jobs],
            path: vec![0; jobs],
            free: Vec::new(),
            loads: vec![None; machines],
            tasks: vec![Vec::new(); machines],
            places: vec![usize::MAX; jobs],
            ends: Vec::new(),
            dues: Vec::new(),
            queue: BinaryHeap::new(),
        }
    }

    /// No order that begins with the first `head` entries of `order` costs less.
    pub(crate) fn of(
        &mut self,
        instance: &Instance,
        ranking: &Ranking,
        order: &[JobId],
        head: usize,
    ) -> Cost {
        if !self.is_proved && head < order.len() {
            return 0;
        }
        passes_of(instance, order, &mut self.passes);
        self.is_in_head.fill(false);
        let known = if instance.interleaves() {
            head
        } else {
            order[..head].iter().for_each(|&job| self.is_in_head[usize::from(job)] = true);
            self.passes.iter().take_while(|it| self.is_in_head[usize::from(it.job)]).count()
        };
        self.state.reset(instance);
        self.passes[..known].iter().for_each(|&pass| self.state.place(instance, pass, |_, _| {}));
        self.relax(instance, known, |_, _| {});

        let mut values = [0; 2];
        for (value, criterion) in values.iter_mut().zip(ranking.criteria()) {
            let by_jobs = criterion.cost(self.state.done.iter().copied().enumerate());
            let machines = 0..instance.machines();
            *value = machines.fold(by_jobs, |most, machine| {
                most.max(self.on_machine(instance, criterion, machine, by_jobs))
            });
        }
        ranking.combine(values.into_iter().take(ranking.criteria().len()))
    }

    /// By job: a bound on its completion under any order. `visit` is shown each open operation, with a
    /// bound on its start. `None` if the proof does not cover the shop.
    pub(crate) fn at_the_root(
        instance: &Instance,
        visit: impl FnMut(Pending, Time),
    ) -> Option<Vec<Time>> {
        let mut bound = Some(Self::new(instance)).filter(|it| it.is_proved)?;
        passes_of(instance, &as_listed(instance), &mut bound.passes);
        bound.relax(instance, 0, visit);
        Some(bound.state.done)
    }

    /// Sends each pass from `first` on through the shop as if it were the next, without setups.
    /// That leaves a bound on each completion in `state.done`, and the machines' tasks.
    fn relax(&mut self, instance: &Instance, first: usize, mut visit: impl FnMut(Pending, Time)) {
        self.free.clear();
        self.free.extend(self.state.latest.iter().map(|latest| latest.map_or(0, |it| it.end)));
        self.path.fill(0);
        self.tasks.iter_mut().for_each(Vec::clear);
        for position in first..self.passes.len() {
            let pass = self.passes[position];
            self.send_alone(instance, pass, &mut visit);
            // Level by level, a pass follows all of the level before, and the head in its own.
            let is_before =
                |next: &Pass| next.level > pass.level || self.is_in_head[usize::from(pass.job)];
            if !instance.interleaves() && self.passes.get(position + 1).is_some_and(is_before) {
                self.wait_for_loads(instance);
            }
        }
        self.loads.fill(None);
        for task in self.tasks.iter_mut().flatten() {
            task.tail = self.path[task.job] - task.tail;
        }
    }

    fn send_alone(
        &mut self,
        instance: &Instance,
        pass: Pass,
        mut visit: impl FnMut(Pending, Time),
    ) {
        let now = instance.now().unwrap_or(0);
        for operation in pending(instance, pass) {
            let (job, machine, work) = (operation.job, operation.machine, operation.time);
            let ready = self.state.ready(instance, operation).max(now);
            let free = &self.free[instance.first_copy[machine]..][..instance.copies(machine)];
            let (mut start, mut end) = (Time::MAX, Time::MAX);
            for (copy, &free) in free.iter().enumerate() {
                let (its_start, its_end) =
                    instance.clock(machine, copy).work(ready.max(free), work);
                (start, end) = (start.min(its_start), end.min(its_end));
            }
            visit(operation, start);
            self.state.done[job] = end;
            self.path[job] += operation.left.map_or(0, |left| instance.transport(left)) + work;
            let release = instance.machine_clock(machine).worked(start);
            let load = self.loads[machine].get_or_insert(Load { release, work: 0, end });
            *load = Load {
                release: load.release.min(release),
                work: load.work + work,
                end: load.end.max(end),
            };
            if work > 0 && instance.operations() <= MOST_OPERATIONS {
                self.tasks[machine].push(Task {
                    job,
                    release,
                    work,
                    earliest_end: end,
                    tail: self.path[job],
                });
            }
        }
    }

    /// Makes each machine with one copy wait for the passes that were sent since the last time.
    fn wait_for_loads(&mut self, instance: &Instance) {
        for (machine, load) in self.loads.iter_mut().enumerate() {
            if let Some(load) = load.take().filter(|_| instance.copies(machine) == 1) {
                let by_load = instance.machine_clock(machine).reach(load.release + load.work);
                self.free[instance.first_copy[machine]] = load.end.max(by_load);
            }
        }
    }

    /// The bound if this machine were the only one, and could split its work at will.
    fn on_machine(
        &mut self,
        instance: &Instance,
        criterion: &Criterion,
        machine: usize,
        by_jobs: Cost,
    ) -> Cost {
        let (copies, clock) = (instance.copies(machine), instance.machine_clock(machine));
        let due = |task: &Task| criterion.due[task.job] - task.tail;
        if criterion.measure == Measure::Largest {
            // Jackson's rule, always the task that is due first, gives the least largest lateness.
            let mut tasks = self.tasks[machine].clone();
            let mut latest = 0;
            preempt(
                &mut tasks,
                copies,
                &mut self.queue,
                |task, _| due(task).into(),
                |task, end| {
                    latest = latest.max(Cost::from(clock.reach(end)) - Cost::from(due(task)));
                },
            );
            return latest;
        }

        // The shortest remaining work first makes the first, the second, ... end the earliest.
        let mut tasks = self.by_job(machine);
        self.dues.clear();
        self.dues.extend(tasks.iter().map(due));
        self.dues.sort_unstable();
        self.ends.clear();
        self.ends.extend(tasks.iter().map(|task| task.earliest_end));
        self.ends.sort_unstable();
        let mut ends = self.ends.iter_mut();
        preempt(
            &mut tasks,
            copies,
            &mut self.queue,
            |_, left| left,
            |_, end| {
                ends.next().into_iter().for_each(|it| *it = clock.reach(end).max(*it));
            },
        );

        let tardiness = |end: Time, due: Time| (Cost::from(end) - Cost::from(due)).max(0);
        let alone =
            tasks.iter().map(|it| tardiness(self.state.done[it.job], criterion.due[it.job]));
        let gain = if let Measure::Sum(weights) = &criterion.measure {
            let paired = self.ends.iter().zip(&self.dues).map(|(&end, &due)| tardiness(end, due));
            let least = tasks.iter().map(|task| weights[task.job]).min().unwrap_or(0);
            Cost::from(least) * (paired.sum::<Cost>() - alone.sum::<Cost>())
        } else {
            let meets =
                |in_time: usize, &due: &Time| in_time + usize::from(self.ends[in_time] <= due);
            let late = tasks.len() - self.dues.iter().fold(0, meets);
            late as Cost - alone.filter(|&it| it > 0).count() as Cost
        };
        by_jobs + gain.max(0)
    }

    /// A machine's tasks, with those of each job as one.
    fn by_job(&mut self, machine: usize) -> Vec<Task> {
        let mut joined: Vec<Task> = Vec::with_capacity(self.tasks[machine].len());
        for &task in &self.tasks[machine] {
            if let Some(earlier) = joined.get_mut(self.places[task.job]) {
                *earlier =
                    Task { release: earlier.release, work: earlier.work + task.work, ..task };
            } else {
                self.places[task.job] = joined.len();
                joined.push(task);
            }
        }
        joined.iter().for_each(|task| self.places[task.job] = usize::MAX);
        joined
    }
}

/// Runs tasks on one machine that is as fast as `copies` together, always the one of least `rank`
/// given the work that it has left. `finish` gets each with its end, in working time.
fn preempt(
    tasks: &mut [Task],
    copies: usize,
    queue: &mut BinaryHeap<Reverse<(i128, i128, usize)>>,
    rank: impl Fn(&Task, i128) -> i128,
    mut finish: impl FnMut(&Task, Time),
) {
    tasks.sort_unstable_by_key(|task| task.release);
    let speed = copies as i128;
    // `clock` is in work that the machine could have done.
    let (mut clock, mut released) = (0, 0);
    while released < tasks.len() || !queue.is_empty() {
        let next = tasks.get(released).map_or(i128::MAX, |it| i128::from(it.release) * speed);
        if next <= clock || queue.is_empty() {
            let work = tasks[released].work.into();
            queue.push(Reverse((rank(&tasks[released], work), work, released)));
            (clock, released) = (clock.max(next), released + 1);
        } else if let Some(Reverse((_, left, index))) = queue.pop() {
            let done = left.min(next - clock);
            clock += done;
            if done < left {
                queue.push(Reverse((rank(&tasks[index], left - done), left - done, index)));
            } else {
                let end = if copies == 1 { clock } else { (clock + speed - 1) / speed };
                finish(&tasks[index], end as Time);
            }
        }
    }
}
