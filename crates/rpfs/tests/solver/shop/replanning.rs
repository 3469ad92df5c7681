//! Starting from an earlier plan, and keeping its past.

use rand::RngExt;
use rpfs::{Decimal, Down, Instance, Job, Objective, Order, Plan, Schedule, solve};
use rpfs_core::stream;

use super::methods::all;
use super::model::{COMBINATIONS, COPIES, SETUPS, Shop, table_of};
use super::rule::example;
use super::shuffled;
use crate::options;

#[test]
fn twice_in_a_row_with_a_breakdown_and_a_new_job() {
    let methods: Vec<_> = all().collect();
    for (features, seed) in (0..COMBINATIONS).cycle().zip(0..2 * u64::from(COMBINATIONS)) {
        let random = &mut stream(seed, "replanning");
        let mut shop = Shop::new((5, 3, 2), 12, features, seed);
        // Of operations of time 0 at one moment, a plan does not say which came last.
        shop.jobs
            .iter_mut()
            .flat_map(|job| job.times.iter_mut().flatten().flatten())
            .for_each(|it| *it += 1);
        let instance = shop.instance(1);
        let schedule =
            Schedule::new(&instance, &Order::new(&instance, shuffled(&shop, seed)).unwrap());
        let (mut plan, mut table, mut now) = (Plan::of(&schedule), table_of(&schedule), 0);
        for round in 0..2 {
            now += random.random_range(0..=table.values().map(|it| it.2).max().unwrap() * 2 / 3);
            let mut past: Vec<_> = table
                .iter()
                .filter(|it| it.1.1 < now)
                .map(|(key, it)| (key.clone(), it.0, it.1))
                .collect();
            past.sort_by_key(|it| it.2);
            // It may begin under an operation that is running, and then makes that longer.
            shop.break_down(past.last().map_or(0, |it| it.2 + 1), random);
            shop.add_job(2, 100 + round, random);
            shop.jobs
                .last_mut()
                .unwrap()
                .times
                .iter_mut()
                .flatten()
                .flatten()
                .for_each(|it| *it += 1);
            if random.random_ratio(1, 3) {
                shop.jobs.remove(0);
            }

            let instance = shop.instance(1).replanned(&plan, now).unwrap();
            let (name, options) = &methods[random.random_range(0..methods.len())];
            let objective = Objective::ALL[random.random_range(0..Objective::ALL.len())];
            let options = options.clone().objective(objective).from_plan(&plan);
            let solution =
                solve(&instance, &options.evaluations(random.random_range(1..3000))).unwrap();
            let schedule = Schedule::new(&instance, &solution.order);
            let new = table_of(&schedule);

            assert_eq!(
                new,
                shop.place(&solution.order.jobs().collect::<Vec<_>>(), &past, now),
                "seed {seed}"
            );
            for (key, &(copy, start, _)) in &new {
                match table.get(key).filter(|old| old.1 < now) {
                    Some(old) => assert_eq!((copy, start), (old.0, old.1)),
                    None => assert!(start >= now),
                }
            }
            let old_order: Vec<_> = plan.order_for(&instance).jobs().collect();
            let carrying_on = shop.value(&shop.place(&old_order, &past, now), objective);
            assert!(solution.value <= Decimal::new(carrying_on, 0), "{name} seed {seed}");
            (plan, table) = (Plan::of(&schedule), new);
        }
    }
}

#[test]
fn a_plan_whose_zero_times_tie_can_be_replanned_with_or_without_interleaving() {
    for seed in 0..1500 {
        let random = &mut stream(seed, "ties");
        let features = SETUPS | random.random_range(0..COMBINATIONS);
        let mut shop = Shop::new((4, 2, 3), 2, features, seed);
        let times = shop.jobs.iter_mut().flat_map(|job| job.times.iter_mut().flatten().flatten());
        times.for_each(|time| *time /= 2);
        let instance = shop.instance(1);
        let schedule =
            Schedule::new(&instance, &Order::new(&instance, shuffled(&shop, seed)).unwrap());
        let (mut plan, mut now) = (Plan::of(&schedule), random.random_range(0..8));

        let today = instance.replanned(&plan, now).unwrap();
        let carried_on = Schedule::new(&today, &plan.order_for(&today));
        // Among copies, work of the past that comes late in the order can turn the choice.
        if features & COPIES == 0 {
            assert_eq!(table_of(&carried_on), table_of(&schedule), "seed {seed}");
        }
        for _ in 0..3 {
            shop.interleave = random.random();
            let today = shop.instance(1).replanned(&plan, now);
            let today = today.unwrap_or_else(|fault| panic!("seed {seed}: {fault}"));
            let order = Order::new(&today, shuffled(&shop, seed + now)).unwrap();
            plan = Plan::of(&Schedule::new(&today, &order));
            now += random.random_range(0..6);
        }
    }
}

#[test]
fn a_replanned_optimum_equals_brute_force() {
    for (features, seed) in (0..COMBINATIONS).step_by(3).zip(0..) {
        let shop = Shop::new((3, 3, 2), 12, features, seed);
        let instance = shop.instance(1);
        let schedule =
            Schedule::new(&instance, &Order::new(&instance, shuffled(&shop, seed)).unwrap());
        let today = instance.replanned(&Plan::of(&schedule), seed % 40).unwrap();
        let objective = Objective::ALL[seed as usize % Objective::ALL.len()];
        let value =
            |order| Schedule::new(&today, &Order::new(&today, order).unwrap()).value(objective);
        let solution =
            solve(&today, &options("bb").set("start", "random").objective(objective)).unwrap();
        assert_eq!(Some(solution.bound), shop.orders().into_iter().map(value).min());
    }
}

#[test]
fn no_method_returns_worse_than_the_order_that_it_starts_from() {
    for features in [0, 15, 511, 1023] {
        let instance = Shop::new((12, 4, 2), 50, features, 1).instance(1);
        let good = solve(&instance, &options("ig").evaluations(50_000)).unwrap();
        let plan = Plan::new(good.order.names(&instance));
        for (name, options) in all().chain([("last", options("sa").set("result", "last"))]) {
            let solution = solve(&instance, &options.from_plan(&plan).evaluations(60)).unwrap();
            assert!(solution.value <= good.value, "{name}");
        }
    }
}

#[test]
fn an_order_is_fitted_to_the_instance() {
    let interleaved = example();
    let by_level = interleaved.to_builder().interleave(false).build().unwrap();
    let fitted = |instance: &Instance, names: &str| {
        Plan::new(names.split(' ')).order_for(instance).names(instance).join(" ")
    };
    assert_eq!(fitted(&interleaved, "C B A"), "C B A C A");
    assert_eq!(fitted(&interleaved, "C X C C A"), "C C A A B");
    assert_eq!(fitted(&by_level, "C C A B A"), "C A B");
    let plan = Plan::new(["C", "X", "X", "A"]);
    assert_eq!((plan.dropped(&interleaved), plan.added(&interleaved)), (vec!["X"], vec![1]));
}

fn example_plan() -> Plan {
    let instance = example();
    let order = Order::from_names(&instance, ["A", "B", "C", "C", "A"]).unwrap();
    Plan::of(&Schedule::new(&instance, &order))
}

#[test]
fn a_moment_between_two_ticks_and_one_after_the_end() {
    let today = example().replanned(&example_plan(), "10.5".parse::<Decimal>().unwrap()).unwrap();
    assert_eq!((today.decimals(), today.now()), (1, Some(105)));
    let today = example().replanned(&example_plan(), 99).unwrap();
    for (name, options) in all() {
        let solution = solve(&today, &options.objective(Objective::Makespan)).unwrap();
        assert_eq!((solution.value, solution.bound), (30.into(), 30.into()), "{name}");
    }
}

#[test]
fn a_past_that_contradicts_the_instance_is_refused_with_its_place_and_cause() {
    let (instance, plan) = (example(), example_plan());
    let refusal =
        |instance: &Instance, plan: &Plan| instance.replanned(plan, 12).unwrap_err().to_string();
    let with = |down| instance.to_builder().down(down).build().unwrap();
    let only = |job, level, machine, copy, start: i32| {
        Plan::new([job]).operation(job, level, machine, copy, start)
    };
    let late = Instance::builder("late").job(Job::new([[1]]).release(5)).build().unwrap();
    let changeover =
        Instance::builder("setup").job(Job::new([[1], [1]])).setups([[[4]]]).build().unwrap();
    for (message, expected) in [
        (
            refusal(&with(Down::new(3, 4).on("Wash")), &plan),
            "job \"C\", level 2, machine \"Wash\": it started at 6, but the job is not ready until 7",
        ),
        (refusal(&with(Down::new(1, 2).on("Wash")), &plan), "is busy until 3"),
        (
            refusal(&with(Down::new(0, 1).on("Print")), &plan),
            "job \"B\", level 1, machine \"Print\": it started at 0, but copy 1 of the machine is closed or down",
        ),
        (
            refusal(&instance, &only("B", 0, "Print", 2, 0)),
            "there is no copy 3 of \"Print\", which has 2",
        ),
        (refusal(&instance, &only("B", 0, "Pint", 0, 0)), "there is no machine \"Pint\""),
        (refusal(&instance, &only("B", 0, "Wash", 0, 0)), "no such operation"),
        (refusal(&instance, &only("B", 7, "Print", 0, 0)), "no such operation"),
        (
            refusal(&instance, &only("A", 0, "Print", 0, 0)),
            "had not yet been on \"Wash\" in level 1",
        ),
        (refusal(&instance, &plan.clone().operation("B", 0, "Print", 1, 11)), "twice"),
        (refusal(&instance, &Plan::new(["A"])), "only an order"),
        (refusal(&late, &only("J1", 0, "M1", 0, -3)), "not ready until 5"),
        (
            refusal(&changeover, &only("J1", 0, "M1", 0, 0).operation("J1", 1, "M1", 0, 2)),
            "not set up until 5",
        ),
    ] {
        assert!(message.contains(expected), "{message}");
    }
}
