//! The relaxation against a count of ticks, and its bound against all schedules.

use rand::RngExt;

use super::bundle::Bundle;
use super::problem::{Mode, RelaxedShop, RelaxedStep, Resource};
use super::relaxation::Relaxation;
use crate::{Cost, Random, Time, stream};

/// Resource 0 may be an oven for two.
fn shop(random: &mut Random, jobs: usize, steps: usize) -> RelaxedShop {
    let resource = |_| {
        let (period, first) = (random.random_range(4..12), random.random_range(0..3));
        let length = period - random.random_range(0..3);
        let open = (0..4).map(|it| (first + it * period, first + it * period + length));
        let members = 1 + usize::from(random.random_ratio(1, 4));
        Resource::new(open, (0..members).map(|_| random.random_range(0..4)).collect())
    };
    let (resources, has_oven) = ((0..3).map(resource).collect(), random.random());
    let mut step = || {
        let count = 1 + usize::from(random.random_ratio(1, 3));
        let mode = |_| {
            let mode = match random.random_range(0..8) {
                0..3 if has_oven => Mode { resources: [Some(0), None], share: (1, 2) },
                0..3 => Mode { resources: [Some(0), None], share: (1, 1) },
                7 => Mode { resources: [None, Some(2)], share: (1, 1) },
                other => Mode { resources: [Some(1), (other > 4).then_some(2)], share: (1, 1) },
            };
            (mode, random.random_range(0..7))
        };
        let modes = (0..count).map(mode).collect();
        RelaxedStep { head: random.random_range(0..3), modes, wait: random.random_range(0..6) / 3 }
    };
    let mut routes: Vec<Vec<_>> = (0..jobs).map(|_| (0..steps).map(|_| step()).collect()).collect();
    // So that the relaxation keeps the ticks as they are.
    routes[0][0] = RelaxedStep { head: 0, wait: 1, ..routes[0][0].clone() };
    let completions = routes.iter().map(|route| route[steps - 1].head).collect();
    RelaxedShop { resources, routes, completions }
}

/// The ticks that a step works, where everything is open from `all_open` on.
fn ticks(shop: &RelaxedShop, (mode, time): (Mode, Time), from: Time, all_open: Time) -> Vec<Time> {
    let is_open = |tick: &Time| {
        let has =
            |&it: &usize| shop.resources[it].open.iter().any(|it| (it.0..it.1).contains(tick));
        *tick >= all_open || mode.resources.iter().flatten().all(has)
    };
    (from..).filter(is_open).take(time as usize).collect()
}

#[test]
fn the_cheapest_way_is_that_of_a_count_of_ticks() {
    for seed in 0..400 {
        let random = &mut stream(seed, "ways");
        let (shop, due) = (shop(random, 1, 1 + seed as usize % 4), random.random_range(2..7));
        let Some(mut relaxation) = Relaxation::new(shop.clone(), &[due], &[1]) else { continue };
        (0..seed % 3).for_each(|_| _ = relaxation.refine(1));
        let (buckets, scale) = (relaxation.buckets, relaxation.scale);
        let price = |_| random.random_range(-2..6_i64).max(0) * (scale / 2 + seed as i64 % 2);
        let prices: Vec<_> = (0..3 * buckets.count).map(price).collect();
        relaxation.set_prices(&prices);

        let last = buckets.end() + 60;
        let mut rest: Vec<_> = (0..=last).map(|end| scale * (end - due).max(0)).collect();
        for step in shop.routes[0].iter().rev() {
            let cost = |start: Time, &(mode, time): &(Mode, Time)| {
                let ticks = ticks(&shop, (mode, time), start.max(step.head), buckets.end());
                let price = |tick: &Time| {
                    let at = |row| prices[row * buckets.count + (tick >> buckets.bits) as usize];
                    mode.resources.iter().flatten().map(at).sum::<i64>() / mode.share.1
                };
                let end = ticks.last().map_or(start.max(step.head), |it| it + 1);
                let paid: i64 = ticks.iter().filter(|&&it| it < buckets.end()).map(price).sum();
                Some(paid + rest.get((end + step.wait) as usize)?)
            };
            let least = |start| step.modes.iter().filter_map(|it| cost(start, it)).min();
            rest = (0..=last).map_while(least).collect();
            (1..rest.len()).rev().for_each(|at| rest[at - 1] = rest[at - 1].min(rest[at]));
        }
        for ceiling in [i64::MAX, rest[0] + 1, rest[0], rest[0] / 2] {
            let (cost, way) = relaxation.cheapest(0, ceiling, &mut |_| true).unwrap();
            assert_eq!(cost, rest[0].min(ceiling), "seed {seed}");
            let paid =
                relaxation.usage(&way).into_iter().map(|(at, time)| time * prices[at] as f64);
            let error = way.tardiness + paid.sum::<f64>() - cost as f64;
            assert!(ceiling < rest[0] || (0.0..20.0).contains(&error), "seed {seed}");
        }
    }
}

/// Tries every sequence of the steps, in every mode, each as early as there is room for it.
struct Enumeration<'a> {
    shop: &'a RelaxedShop,
    criterion: (&'a [Time], &'a [i64]),
    /// By resource and tick: the halves of members that are taken.
    taken: [[i64; 200]; 3],
    /// By job: its next step, and when it is ready for that.
    next: Vec<(usize, Time)>,
}

impl Enumeration<'_> {
    fn least(&mut self) -> Cost {
        let (shop, mut least) = (self.shop, Cost::MAX);
        for job in 0..shop.routes.len() {
            let (index, ready) = self.next[job];
            let Some(step) = shop.routes[job].get(index) else { continue };
            for &(mode, time) in &step.modes {
                let (rows, halves) = (mode.resources.iter().flatten(), 2 / mode.share.1);
                let has_room = |&tick: &Time| {
                    rows.clone().all(|&row| {
                        let members = shop.resources[row].free.iter().filter(|&&it| it <= tick);
                        self.taken[row][tick as usize] + halves <= 2 * members.count() as i64
                    })
                };
                let from = ready.max(step.head);
                let mut tried = (from..).map(|start| ticks(shop, (mode, time), start, Time::MAX));
                let ticks = tried.find(|ticks| ticks.iter().all(has_room)).unwrap();
                let take = |taken: &mut [[i64; 200]; 3], halves| {
                    for &row in rows.clone() {
                        ticks.iter().for_each(|&tick| taken[row][tick as usize] += halves);
                    }
                };
                take(&mut self.taken, halves);
                self.next[job] = (index + 1, ticks.last().map_or(from, |it| it + 1) + step.wait);
                least = least.min(self.least());
                take(&mut self.taken, -halves);
            }
            self.next[job] = (index, ready);
        }
        let (due, weights) = self.criterion;
        let cost = |job: usize| Cost::from(weights[job] * (self.next[job].1 - due[job]).max(0));
        if least < Cost::MAX { least } else { (0..due.len()).map(cost).sum() }
    }
}

fn bound(shop: RelaxedShop, due: &[Time], weights: &[i64]) -> Cost {
    let Some(mut bundle) = Relaxation::new(shop, due, weights).map(Bundle::new) else { return 0 };
    while bundle.advance(&mut |_| true).is_some() {}
    bundle.bound()
}

#[test]
fn no_schedule_is_below_the_bound_in_any_unit_and_most_meet_it() {
    let mut met = 0;
    for seed in 0..400 {
        let random = &mut stream(seed, "schedules");
        let (jobs, steps) = [(3, 2), (4, 1), (2, 3)][seed as usize % 3];
        let mut shop = shop(random, jobs, steps);
        let mut numbers = |range: std::ops::Range<i64>| {
            Vec::from_iter((0..jobs).map(|_| random.random_range(range.clone())))
        };
        let (mut due, mut weights) = (numbers(-3..12), numbers(0..5));
        let (taken, next) = ([[0; 200]; 3], vec![(0, 0); jobs]);
        let least = Enumeration { shop: &shop, criterion: (&due, &weights), taken, next }.least();
        let found = bound(shop.clone(), &due, &weights);
        assert!(found <= least, "seed {seed}");
        met += usize::from(found == least);

        // A later origin and huge numbers. Due dates that are a little later keep them from cancelling.
        let (unit, heavy) = (1_000_000_007, 999_999);
        let moment = |it: &mut Time| *it = if *it < Time::MAX { (*it + 77) * unit } else { *it };
        for Resource { open, free } in &mut shop.resources {
            open.iter_mut().flat_map(|(from, to)| [from, to]).chain(free).for_each(moment);
        }
        for RelaxedStep { head, modes, wait } in shop.routes.iter_mut().flatten() {
            moment(head);
            modes.iter_mut().map(|it| &mut it.1).chain([wait]).for_each(|it| *it *= unit);
        }
        shop.completions.iter_mut().chain(&mut due).for_each(moment);
        due.iter_mut().for_each(|it| *it += seed as Time % 2);
        weights.iter_mut().for_each(|it| *it *= heavy);
        let (huge, factor) = (bound(shop, &due, &weights), Cost::from(unit * heavy));
        assert!(huge <= least * factor, "seed {seed}");
        assert!(seed % 2 == 1 || huge == found * factor, "seed {seed}");
    }
    assert!(met > 200, "{met}");
}
