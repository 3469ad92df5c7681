//! Without any spread, every future is the plan itself, whatever the shop has.

use rpfs::{Objective, Options, Order, Plan, Schedule};

use super::model::{COMBINATIONS, Shop};
use super::{longest, shuffled};

#[test]
fn a_certain_future_is_the_plan() {
    for features in 0..COMBINATIONS {
        let seed = u64::from(features);
        let shop = Shop::new((4, 3, 2), longest(seed), features, seed);
        let whole = shop.instance(1);
        let first = Schedule::new(&whole, &Order::new(&whole, shuffled(&shop, seed)).unwrap());
        let (plan, now) = (Plan::of(&first), first.completion(0) / 2);
        let replanned = whole.replanned(&plan, now).unwrap();
        let objective = Objective::ALL[seed as usize % Objective::ALL.len()];
        let options = Options::new().vary("uniform:0".parse().unwrap()).samples(2).threads(1);
        let options = options.objective(objective);
        for instance in [&whole, &replanned] {
            let schedule = Schedule::new(instance, &plan.order_for(instance));
            let found = rpfs::simulate(schedule.timetable(), &options).unwrap();
            assert_eq!(found.mean, schedule.value(objective).to_f64(), "{shop:?}");
            for (job, (_, chance)) in found.late_chance.iter().enumerate() {
                assert_eq!(*chance, f64::from(schedule.tardiness(job) > 0), "{shop:?}");
            }
            // The search lays out an order by itself.
            let found = rpfs::solve(instance, &options.clone().evaluations(20)).unwrap();
            assert_eq!(found.trace.last().unwrap().value, found.value, "{shop:?}");
        }
    }
}
