//! The shop in which jobs do not wait for each other, but pay for the time that they take.

use std::collections::HashMap;

use super::piecewise::{Piece, lower, piece_at, starting, tardiness, with_waiting};
use super::problem::{Mode, RelaxedShop, RelaxedStep, Resource};
use super::tariff::{Buckets, Interval, Tariff, shared};
use crate::{Cost, Time};

/// Limits on memory: the pieces of one job's functions, and the stretches of all tariffs.
const MOST_PIECES: usize = 1 << 20;
/// The first buckets are at most this many.
const FIRST_BUCKETS: Time = 16;

/// A job that costs its weight for each tick by which it completes after its due date.
#[derive(Debug)]
struct Job {
    due: Time,
    weight: i64,
    route: Vec<RelaxedStep>,
}

/// One schedule of one job.
#[derive(Debug)]
pub(super) struct Way {
    /// With its weight.
    pub(super) tardiness: f64,
    /// Of work, each with its tariff.
    stretches: Vec<(usize, Interval)>,
}

/// Times count from the earliest head, in the longest tick that keeps them whole. Weights are
/// multiplied, so that whole prices are fine enough.
#[derive(Debug)]
pub(crate) struct Relaxation {
    resources: Vec<Resource>,
    jobs: Vec<Job>,
    /// By job, step and mode: its place in `tariffs`.
    tariff_of: Vec<Vec<Vec<usize>>>,
    tariffs: Vec<(Mode, Tariff)>,
    pub(super) buckets: Buckets,
    /// By resource and bucket: the working time of all members.
    pub(super) capacity: Vec<Cost>,
    /// A cost here is `scale` times the true one, less `settled`, in steps of `cost_step`.
    pub(super) scale: i64,
    settled: Cost,
    cost_step: Cost,
    /// No price may be higher, or a job's cost could overflow.
    pub(super) most_price: i64,
    /// The pieces that have been worked out so far.
    pub(super) work: usize,
    /// By step of the job in hand, and one for its completion.
    functions: Vec<Vec<Piece>>,
    scratch: [Vec<Piece>; 3],
}

impl Relaxation {
    /// `None` if no job can cost anything, or the numbers or the calendars are too large.
    pub(crate) fn new(shop: RelaxedShop, due: &[Time], weights: &[i64]) -> Option<Self> {
        let RelaxedShop { mut resources, routes, completions } = shop;
        // What a job costs in any schedule is set aside. To leave out a job is always safe.
        let (mut jobs, mut settled) = (Vec::new(), 0);
        for (job, route) in routes.into_iter().enumerate() {
            let (moved, weight) = (due[job].max(completions[job]), weights[job]);
            settled += Cost::from(weight) * (Cost::from(moved) - Cost::from(due[job]));
            if weight > 0 && !route.is_empty() && moved < 1 << 60 {
                jobs.push(Job { due: moved, weight, route });
            }
        }
        let tick = rescale(&mut resources, &mut jobs)?;
        let (horizon, longest) = horizon(&resources, &jobs)?;
        let bits = (horizon / FIRST_BUCKETS).max(1).ilog2() + 1;
        let buckets = Buckets { bits, count: (horizon >> bits) as usize + 1 };
        jobs.retain(|job| job.due < buckets.end());
        for Resource { open, .. } in &mut resources {
            open.retain(|it| it.0 < buckets.end());
            match open.last_mut().filter(|last| last.1 >= buckets.end()) {
                Some(last) => last.1 = Time::MAX,
                None => open.push((buckets.end(), Time::MAX)),
            }
        }

        // A job pays at most two prices and its weight for each tick, and all ticks are in this span.
        let most_price = (1 << 60) / (buckets.end() + longest);
        let weight_step = jobs.iter().map(|job| job.weight).reduce(gcd)?;
        let weights: Cost = jobs.iter().map(|job| Cost::from(job.weight / weight_step)).sum();
        let scale = (Cost::from(most_price / 4) / weights).min(1 << 20) as i64;
        jobs.iter_mut().for_each(|job| job.weight = job.weight / weight_step * scale);

        let (tariff_of, tariffs) = tariffs(&resources, &jobs).filter(|_| scale > 0)?;
        let (capacity, functions, scratch) = Default::default();
        let mut relaxation = Self {
            resources,
            jobs,
            tariff_of,
            tariffs,
            buckets,
            capacity,
            scale,
            settled,
            cost_step: Cost::from(tick) * Cost::from(weight_step),
            most_price,
            work: 0,
            functions,
            scratch,
        };
        relaxation.count_capacity();
        Some(relaxation)
    }

    /// Halves the buckets, unless they would be narrower than `width` or too many.
    pub(super) fn refine(&mut self, width: Time) -> bool {
        let Buckets { bits, count } = self.buckets;
        let members: usize = self.resources.iter().map(|it| it.free.len()).sum();
        let may = 1 << bits >= 2 * width.max(1)
            && count * members.max(self.tariffs.len()) < MOST_PIECES / 2;
        if may {
            self.buckets = Buckets { bits: bits - 1, count: 2 * count };
            self.count_capacity();
        }
        may
    }

    fn count_capacity(&mut self) {
        self.capacity = vec![0; self.resources.len() * self.buckets.count];
        for (it, capacity) in
            self.resources.iter().zip(self.capacity.chunks_mut(self.buckets.count))
        {
            for (&free, &(from, to)) in
                it.free.iter().flat_map(|free| it.open.iter().map(move |open| (free, open)))
            {
                for (bucket, (from, to)) in self.buckets.split((from.max(free), to)) {
                    capacity[bucket] += Cost::from(to - from);
                }
            }
        }
    }

    /// The mean weight of a job, and the mean time of a step.
    pub(super) fn means(&self) -> (f64, f64) {
        let weights: f64 = self.jobs.iter().map(|job| job.weight as f64).sum();
        let times = || self.jobs.iter().flat_map(|job| &job.route).map(|it| it.modes[0].1 as f64);
        (weights / self.jobs.len() as f64, times().sum::<f64>() / times().count() as f64)
    }

    /// The least true cost, given what the jobs pay at some prices less the price of all capacity.
    pub(super) fn bound(&self, value: Cost) -> Cost {
        let scale = Cost::from(self.scale);
        self.settled + (value.max(0) + scale - 1) / scale * self.cost_step
    }

    /// Takes prices by resource and bucket, and gives the price of all capacity.
    pub(super) fn set_prices(&mut self, prices: &[i64]) -> Cost {
        assert!(prices.iter().all(|it| (0..=self.most_price).contains(it)));
        let buckets = self.buckets;
        for (Mode { resources, share }, tariff) in &mut self.tariffs {
            tariff.set_prices(buckets, |bucket| {
                let rows = resources.iter().flatten();
                let price: i64 = rows.map(|row| prices[row * buckets.count + bucket]).sum();
                // Rounded down, so that the steps in an oven never pay more than all of it costs.
                if share.0 == share.1 {
                    price
                } else {
                    (Cost::from(price) * Cost::from(share.0) / Cost::from(share.1)) as i64
                }
            });
            self.work += buckets.count + tariff.rates.len();
        }
        prices.iter().zip(&self.capacity).map(|(&it, time)| Cost::from(it) * time).sum()
    }

    pub(super) fn jobs(&self) -> usize {
        self.jobs.len()
    }

    /// The least that a job can cost at these prices, but at most `ceiling`, and a way that does.
    /// `None` if that would take too much memory, or `may_go_on` says no.
    pub(super) fn cheapest(
        &mut self,
        job: usize,
        ceiling: i64,
        may_go_on: &mut dyn FnMut(usize) -> bool,
    ) -> Option<(i64, Way)> {
        let (Job { due, weight, route }, tariff_of) = (&self.jobs[job], &self.tariff_of[job]);
        self.functions.resize(self.functions.len().max(route.len() + 1), Vec::new());
        tardiness(*due, *weight, &mut self.functions[route.len()]);
        let ([by_start, by_ready, lowest], mut pieces) = (&mut self.scratch, 0);
        for (index, step) in route.iter().enumerate().rev() {
            let (own, rest) = self.functions[index..].split_first_mut()?;
            for (mode, (&(_, time), &tariff)) in
                step.modes.iter().zip(&tariff_of[index]).enumerate()
            {
                let times = (step.head, time, step.wait);
                starting(&self.tariffs[tariff].1, times, (&rest[0], ceiling), by_start);
                if mode == 0 {
                    with_waiting(by_start, mode, own);
                } else {
                    with_waiting(by_start, mode, by_ready);
                    lower([own, by_ready], lowest);
                    std::mem::swap(own, lowest);
                }
                self.work += by_start.len() + own.len() + 4;
                may_go_on(self.work).then_some(())?;
            }
            pieces += own.len();
            (pieces < MOST_PIECES).then_some(())?;
        }
        Some((piece_at(&self.functions[0], 0).at(0).min(ceiling), self.follow(job)))
    }

    /// The cheapest way of the job in hand.
    fn follow(&self, job: usize) -> Way {
        let (Job { due, weight, route }, mut ready) = (&self.jobs[job], 0);
        let mut stretches = Vec::with_capacity(route.len());
        for (index, step) in route.iter().enumerate() {
            let &Piece { start, mode, .. } = piece_at(&self.functions[index], ready);
            let (tariff, time) = (self.tariff_of[job][index][mode], step.modes[mode].1);
            let add = |stretch| stretches.push((tariff, stretch));
            ready = self.tariffs[tariff].1.work(ready.max(start), time, add) + step.wait;
        }
        Way { tardiness: (ready - due).max(0) as f64 * *weight as f64, stretches }
    }

    /// The time that a way takes, by resource and bucket.
    pub(super) fn usage(&self, way: &Way) -> Vec<(usize, f64)> {
        let mut usage = Vec::with_capacity(2 * way.stretches.len());
        for &(tariff, stretch) in &way.stretches {
            let Mode { resources, share } = self.tariffs[tariff].0;
            for (bucket, (from, to)) in self.buckets.split(stretch) {
                let time = (to - from) as f64 * share.0 as f64 / share.1 as f64;
                let rows = resources.iter().flatten();
                usage.extend(rows.map(|row| (row * self.buckets.count + bucket, time)));
            }
        }
        usage
    }
}

/// Counts all times from the earliest head, in the longest tick that keeps them whole. Gives that.
fn rescale(resources: &mut [Resource], jobs: &mut [Job]) -> Option<Time> {
    let origin = jobs.iter().flat_map(|job| &job.route).map(|step| step.head).min()?;
    let mut each_time = |change: &mut dyn FnMut(&mut Time, Time)| {
        for Resource { open, free } in resources.iter_mut() {
            let edges = open.iter_mut().flat_map(|(from, to)| [from, to]);
            edges.chain(free).filter(|it| **it < Time::MAX).for_each(|it| change(it, origin));
        }
        for Job { due, route, .. } in jobs.iter_mut() {
            change(due, origin);
            for RelaxedStep { head, modes, wait } in route {
                change(head, origin);
                modes.iter_mut().map(|it| &mut it.1).chain([wait]).for_each(|it| change(it, 0));
            }
        }
    };
    let mut tick = 0;
    each_time(&mut |time, zero| {
        *time = (*time).max(zero) - zero;
        tick = gcd(*time, tick);
    });
    each_time(&mut |time, _| *time /= tick.max(1));
    resources.iter_mut().for_each(|it| it.open.retain(|it| it.0 < it.1));
    Some(tick.max(1))
}

/// A time by which the resources are likely to be idle, and the most that a route can take without
/// pauses. The first decides only how good the bound is. `None` if they are too large.
fn horizon(resources: &[Resource], jobs: &[Job]) -> Option<(Time, Time)> {
    let (mut loads, mut latest, mut longest) = (vec![0.0; resources.len()], 0, 0);
    for job in jobs {
        let mut length: Time = 0;
        for RelaxedStep { head, modes, wait } in &job.route {
            let time = modes.iter().map(|it| it.1).max()?;
            (latest, length) = (latest.max(head + time), length.checked_add(time + wait)?);
            for (Mode { resources, share }, time) in modes {
                let load = *time as f64 * share.0 as f64 / share.1 as f64 / modes.len() as f64;
                resources.iter().flatten().for_each(|&it| loads[it] += load);
            }
        }
        longest = longest.max(length);
    }
    let fits = |time: &Time| *time < 1 << 52;
    let ends = resources.iter().zip(loads).map(|(it, load)| {
        let time = Some((load / it.free.len() as f64) as Time).filter(fits)?;
        Some(Tariff::new(it.open.clone()).work(latest, time, |_| {}))
    });
    let horizon = ends.into_iter().try_fold(latest, |most, end| Some(most.max(end?)));
    horizon.filter(fits).zip(Some(longest).filter(fits))
}

type Tariffs = (Vec<Vec<Vec<usize>>>, Vec<(Mode, Tariff)>);

/// One tariff for each distinct mode, and which that is for each job, step and mode.
fn tariffs(resources: &[Resource], jobs: &[Job]) -> Option<Tariffs> {
    let (mut places, mut modes) = (HashMap::new(), Vec::new());
    let mut place = |&(mode, _): &(Mode, Time)| {
        *places.entry(mode).or_insert_with(|| {
            modes.push(mode);
            modes.len() - 1
        })
    };
    let mut of_step = |step: &RelaxedStep| step.modes.iter().map(&mut place).collect();
    let tariff_of = jobs.iter().map(|job| job.route.iter().map(&mut of_step).collect()).collect();
    let mut stretches = 0;
    let tariff = |mode: Mode| {
        let hours = mode.resources.iter().flatten().map(|&it| &resources[it].open);
        let open = hours.fold(vec![(0, Time::MAX)], |open, other| shared(&open, other));
        stretches += open.len() + FIRST_BUCKETS as usize;
        (stretches < MOST_PIECES).then(|| (mode, Tariff::new(open)))
    };
    Some((tariff_of, modes.into_iter().map(tariff).collect::<Option<_>>()?))
}

fn gcd(first: i64, second: i64) -> i64 {
    if second == 0 { first } else { gcd(second, first % second) }
}
