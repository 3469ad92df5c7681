//! Shops in which jobs may overtake.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use rand::RngExt;
use rpfs::{
    Control, Instance, Job, Objective, Order, Plan, Schedule, Scope, Status, solve_overtaking,
};
use rpfs_core::stream;

use super::model::{COMBINATIONS, Shop, Table};
use super::{longest, shuffled};
use crate::options;

#[test]
fn any_shop_gets_a_schedule_that_a_naive_checker_passes_and_no_order_beats_the_bound() {
    let mut gains = 0;
    for seed in 0..900 {
        let shop = Shop::new(
            (3, 3, 2),
            longest(seed),
            stream(seed, "features").random_range(0..COMBINATIONS),
            seed,
        );
        let (instance, objective) = (shop.instance(1), Objective::ALL[seed as usize / 3 % 6]);
        let asked = options(if seed % 10 == 0 { "edd" } else { "auto" })
            .objective(objective)
            .evaluations(5000);
        let (timetable, solution) = solve_overtaking(&instance, &asked).unwrap();
        let row = |it: rpfs::Operation| {
            ((instance.job_name(it.job).into(), it.level, it.machine), (it.copy, it.start, it.end))
        };
        let table: Table = timetable.operations().map(row).collect();
        assert!(shop.can_run(&table), "seed {seed}");
        assert_eq!(shop.value(&table, objective), solution.value.floor_units(0), "seed {seed}");
        let best_order = rpfs::solve(&instance, &options("bb").objective(objective)).unwrap().value;
        assert!(
            solution.bound <= solution.value.min(best_order) && solution.evaluations <= 5000,
            "seed {seed}"
        );
        assert!(seed % 10 == 0 || solution.value <= best_order, "seed {seed}");
        gains += usize::from(solution.value < best_order);
    }
    assert!(gains > 100, "{gains}");
}

/// `solve_overtaking` fails unless the past is kept, as the checker sees to that.
#[test]
fn a_replanned_shop_keeps_its_past() {
    for seed in 0..400 {
        let shop = Shop::new(
            (4, 3, 2),
            longest(seed),
            stream(seed, "features").random_range(0..COMBINATIONS),
            seed,
        );
        let instance = shop.instance(1);
        let schedule =
            Schedule::new(&instance, &Order::new(&instance, shuffled(&shop, seed)).unwrap());
        let plan =
            schedule.operations().fold(Plan::new(schedule.order().names(&instance)), |plan, it| {
                plan.operation(
                    instance.job_name(it.job),
                    it.level,
                    instance.machine_name(it.machine),
                    it.copy,
                    it.start,
                )
            });
        let now = stream(seed, "now").random_range(0..40);
        let replanned = instance.replanned(&plan, now).unwrap();
        let (timetable, _) =
            solve_overtaking(&replanned, &options("auto").evaluations(500)).unwrap();
        for old in schedule.operations() {
            let new = timetable.operation(old.job, old.level, old.machine).unwrap();
            assert!(
                if old.start < now {
                    (new.start, new.copy) == (old.start, old.copy)
                } else {
                    new.start >= now
                },
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_short_job_passes_a_long_one_and_the_callback_sees_one_run() {
    let builder =
        Instance::builder("passing").job(Job::new([[1, 4, 4, 1]])).job(Job::new([[4, 1, 1, 4]]));
    let (instance, seen) = (builder.build().unwrap(), Arc::new(Mutex::new(Vec::new())));
    let kept = Arc::clone(&seen);
    let control = Control::with_callback(move |found, _| {
        kept.lock().unwrap().push(*found);
        ControlFlow::Continue(())
    });
    let (_, solution) =
        solve_overtaking(&instance, &options("auto").evaluations(5000).control(&control)).unwrap();
    let of_orders = rpfs::solve(&instance, &options("bb")).unwrap();
    assert_eq!((of_orders.value, of_orders.status()), (14.into(), Status::Optimal));
    assert_eq!((solution.value, solution.scope), (12.into(), Scope::Schedules));
    assert!(*seen.lock().unwrap() == solution.trace && solution.trace.len() > 1);
    assert!(
        solve_overtaking(&instance, &options("ga"))
            .unwrap_err()
            .to_string()
            .contains("needs an order")
    );
}
