//! The placing rule against its example, and against the model of the tests.

use rpfs::{Decimal, Down, Instance, Job, Objective, Order, Schedule, Shifts};

use super::model::{COMBINATIONS, Shop, table_of};
use super::{longest, shuffled};

pub(super) fn example() -> Instance {
    Instance::builder("example")
        .machines(["Wash", "Print"])
        .copies([1, 2])
        .interleave(true)
        .shifts(Shifts::new(24, [(0, 16)]))
        .down(Down::new(4, 9).on_copy("Print", 0))
        .job(Job::new([[2, 6], [3, 8]]).name("A").due(30))
        .job(Job::skipping([[None, Some(5)]]).name("B").due(12))
        .job(Job::skipping([[Some(4), None], [Some(5), Some(2)]]).name("C").due(20))
        .build()
        .unwrap()
}

#[test]
fn the_example_of_the_manual() {
    let instance = example();
    let order = Order::from_names(&instance, ["A", "B", "C", "C", "A"]).unwrap();
    let schedule = Schedule::new(&instance, &order);
    assert_eq!([0, 1, 2].map(|job| schedule.completion(job)), [30, 10, 13]);
    let stay = |job, level| schedule.operation(job, level, 1).map(|it| (it.copy, it.start, it.end));
    assert_eq!(
        [stay(1, 0), stay(0, 1), stay(2, 0), stay(1, 1)],
        [Some((0, 0, 10)), Some((0, 14, 30)), None, None]
    );
    assert_eq!(instance.operations(), 8);
    assert_eq!(instance.to_builder().build().unwrap(), instance);
}

#[test]
fn every_combination_of_features_is_placed_as_the_model_has_it() {
    for (features, seed) in (0..COMBINATIONS).cycle().zip(0..3 * u64::from(COMBINATIONS)) {
        let shop = Shop::new((6, 1 + seed as usize % 4, 3), longest(seed), features, seed);
        let (instance, order) = (shop.instance(1), shuffled(&shop, seed));
        let schedule = Schedule::new(&instance, &Order::new(&instance, order.clone()).unwrap());
        let table = shop.place(&order, &[], 0);
        assert_eq!(table_of(&schedule), table, "{shop:?} {order:?}");
        assert!(table.values().all(|it| it.2 <= instance.horizon()));
        for &objective in Objective::ALL {
            assert_eq!(schedule.value(objective), Decimal::new(shop.value(&table, objective), 0));
        }
    }
}

#[test]
fn each_link_of_the_chain_starts_as_soon_as_the_one_before_allows() {
    for (features, seed) in (0..COMBINATIONS).zip(0..) {
        let shop = Shop::new((5, 3, 2), 12, features, seed);
        let instance = shop.instance(1);
        let schedule =
            Schedule::new(&instance, &Order::new(&instance, shuffled(&shop, seed)).unwrap());
        let chain = schedule.chain(Objective::Makespan);
        assert_eq!(Decimal::from(chain.last().unwrap().end), schedule.value(Objective::Makespan));
        let idle = |it: &rpfs::Operation, since| {
            let worked = |until| instance.working_time(it.machine, it.copy, until);
            worked(it.start) - worked(since)
        };
        assert_eq!(idle(&chain[0], instance.release(chain[0].job)), 0);
        for (before, it) in chain.iter().zip(&chain[1..]) {
            let for_its_job = before.job == it.job
                && idle(it, before.end + instance.transport(before.machine)) == 0;
            let for_its_copy =
                schedule.previous_on_copy(it) == Some(*before) && idle(it, before.end) == it.setup;
            assert!(for_its_job || for_its_copy, "{shop:?} {before:?} {it:?}");
        }
    }
}

#[test]
fn a_skipped_machine_keeps_the_changeover_between_its_neighbours() {
    let shop = |middle| {
        let jobs = [Some(1), middle, Some(1)].map(|time| Job::skipping([[time, Some(0)]]));
        let builder = jobs.into_iter().fold(Instance::builder("skip"), |it, job| it.job(job));
        let instance = builder.setups([[[0, 0, 7], [0; 3], [0; 3]], [[0; 3]; 3]]).build().unwrap();
        Schedule::new(&instance, &Order::new(&instance, 0..3).unwrap()).completion(2)
    };
    assert_eq!((shop(None), shop(Some(0))), (9, 2));
}

#[test]
fn a_period_of_1_under_times_of_a_billion_is_answered() {
    let half = "0.5".parse::<Decimal>().unwrap();
    let job = Job::new([[1_000_000_000, 1_000_000_000], [999_999_999, 7]]);
    let builder = Instance::builder("short").shifts(Shifts::new(1, [(Decimal::ZERO, half)]));
    let instance = builder.job(job.clone()).job(job).interleave(true).build().unwrap();
    let solution = rpfs::solve(&instance, &crate::options("bb")).unwrap();
    // In working time the second job ends level 1 at 3 x 10^9, and then needs 999,999,999 + 7.
    // That takes twice as long, less the last closed half.
    assert_eq!(solution.value.to_string(), "8000000011.5");
}

#[test]
fn a_job_without_a_due_date_is_no_late_job() {
    for (first, late) in [(Job::new([[2]]), 0), (Job::new([[2]]).due(1), 1)] {
        let instance =
            Instance::builder("undated").job(first).job(Job::new([[3]])).build().unwrap();
        let solution = rpfs::solve(&instance, &crate::options("bb").objective(Objective::LateJobs));
        assert_eq!(solution.unwrap().value, late.into());
    }
}
