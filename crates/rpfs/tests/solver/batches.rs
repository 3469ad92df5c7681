//! The library's own evaluator against the placing rule.

use rand::seq::SliceRandom;
use rpfs::{Evaluator, Feature, Generator, Instance, Objective, Order, Plan, Scenario, Schedule};

fn generated(size: &str, features: &[Feature]) -> Instance {
    let generator = Generator::new(size.parse().unwrap(), 5);
    features.iter().fold(generator, |it, &one| it.with(one)).instance(Scenario::ALL[2]).unwrap()
}

fn shuffled(instance: &Instance, count: usize) -> Vec<Vec<usize>> {
    let mut random = rpfs_core::stream(1, "orders");
    let listed: Vec<_> = Plan::default().order_for(instance).jobs().collect();
    let mut orders = vec![listed; count];
    orders.iter_mut().for_each(|order| order.shuffle(&mut random));
    orders
}

/// Both sides of 64 jobs, the real shop, and replanning halfway and after the end.
fn instances() -> Vec<Instance> {
    let shop = generated("6x3x3", &[Feature::ALL, Feature::SHOP].concat());
    let plan = Plan::of(&Schedule::new(&shop, &Plan::default().order_for(&shop)));
    let mut all = Vec::from([300, 1_000_000].map(|now| shop.replanned(&plan, now).unwrap()));
    all.extend(["1x2x2", "7x3x2", "64x2x1", "65x2x1"].map(|size| generated(size, Feature::ALL)));
    all.push(shop);
    all
}

#[test]
fn a_batch_has_the_values_of_its_schedules() {
    for instance in instances() {
        let orders = shuffled(&instance, 131);
        for &objective in Objective::ALL {
            let value = |jobs: &Vec<usize>| {
                let order = Order::new(&instance, jobs.iter().copied()).unwrap();
                Schedule::new(&instance, &order).value(objective)
            };
            let evaluator = Evaluator::new(&instance, objective).unwrap();
            let values = evaluator.clone().values(&orders.concat()).unwrap();
            assert_eq!(values, orders.iter().map(value).collect::<Vec<_>>());
            assert!(values.iter().all(|&value| value <= evaluator.ceiling()));
        }
    }
}

#[test]
fn the_first_order_that_is_no_permutation_is_named() {
    for instance in instances().iter().filter(|it| it.jobs() > 1) {
        let mut evaluator = Evaluator::new(instance, Objective::Tmax).unwrap();
        let good: Vec<_> = shuffled(instance, 80).concat().iter().map(|&it| it as i64).collect();
        let (at, jobs) = (70 * evaluator.length(), instance.jobs() as i64);
        for wrong in [-1, jobs, (good[at] + 1) % jobs, good[at] + 64, good[at] + (1 << 16)] {
            let mut orders = good.clone();
            orders[at] = wrong;
            assert_eq!(evaluator.values(&orders).unwrap_err().index, 70, "{wrong}");
        }
        assert_eq!(evaluator.values(&good[..good.len() - 1]).unwrap_err().index, 79);
    }
}
