//! Fronts against brute force.

use rpfs::{Decimal, Instance, Objective, Options, Order, Plan, Schedule, Status, Stop};

use super::model::{COMBINATIONS, INTERLEAVE, Shop};
use super::{longest, shuffled};

/// Every pair of different objectives in turn.
fn pair(seed: u64) -> [Objective; 2] {
    let (count, seed) = (Objective::ALL.len(), seed as usize);
    [seed, seed + 1 + seed / count % (count - 1)].map(|it| Objective::ALL[it % count])
}

fn assert_whole(
    shop: &Shop,
    instance: &Instance,
    objectives: [Objective; 2],
    threads: usize,
) -> usize {
    let values = |order: &Order| {
        let schedule = Schedule::new(instance, order);
        objectives.map(|it| schedule.value(it))
    };
    let orders = shop.orders().into_iter().map(|it| Order::new(instance, it).unwrap());
    let mut expected: Vec<[Decimal; 2]> = orders.map(|it| values(&it)).collect();
    expected.sort();
    expected.dedup_by(|next, kept| next[1] >= kept[1]);

    let front = rpfs::solve_front(instance, objectives, &Options::new().threads(threads)).unwrap();
    let found: Vec<_> = front.points.iter().map(|it| it.values).collect();
    assert_eq!((front.status(), &found), (Status::Optimal, &expected), "{objectives:?} {shop:?}");
    assert!(front.points.iter().all(|it| values(&it.order) == it.values));
    found.len()
}

#[test]
fn fronts_equal_brute_force_up_to_8_jobs() {
    let mut points = 0;
    for seed in 0..60 {
        // The lowest four bits are the features of the paper's shop.
        let jobs = [8, 5, 6, 7, 6, 6, 5][seed as usize % 7];
        let size = (jobs, 1 + seed as usize % 4, 1 + seed as usize / 4 % 3);
        let shop = Shop::new(size, [9, 99][seed as usize / 16 % 2], seed as u16 % 16, seed);
        points += assert_whole(&shop, &shop.instance(1), pair(seed), 1 + seed as usize % 2);
    }
    assert!(points > 90, "{points}");
}

#[test]
fn fronts_of_real_shops_equal_brute_force() {
    for features in (0..COMBINATIONS).step_by(13) {
        let seed = u64::from(features) / 13;
        let jobs = if seed % 20 == 1 {
            1
        } else if features & INTERLEAVE == 0 {
            6
        } else {
            4
        };
        let shop = Shop::new((jobs, 3, 2), longest(seed), features, seed);
        let instance = shop.instance(1);
        assert_whole(&shop, &instance, pair(seed), 1);

        let first =
            Schedule::new(&instance, &Order::new(&instance, shuffled(&shop, seed)).unwrap());
        let now = first.completion(0) * (1 + seed as i64 % 4) / 3;
        assert_whole(&shop, &instance.replanned(&Plan::of(&first), now).unwrap(), pair(seed), 1);
    }
}

#[test]
fn a_counted_run_keeps_its_budget_repeats_and_proves_nothing_early() {
    let instance = Shop::new((30, 5, 2), 99, 0, 1).instance(1);
    for limit in [1, 2, 50, 20_000] {
        let objectives = [Objective::Makespan, Objective::TotalTardiness];
        let run = || {
            rpfs::solve_front(&instance, objectives, &Options::new().evaluations(limit)).unwrap()
        };
        let [first, again] = [run(), run()];
        assert_eq!((first.status(), first.stop), (Status::Feasible, Stop::EvaluationLimit));
        assert!(first.evaluations <= limit && !first.points.is_empty());
        assert!(
            first.points.iter().map(|it| &it.order).eq(again.points.iter().map(|it| &it.order))
        );
    }
}
