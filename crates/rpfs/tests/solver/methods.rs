//! What every method must do.

use std::ops::ControlFlow;
use std::time::Duration;

use proptest::prelude::*;
use rpfs::{
    Control, Decimal, Generator, Instance, Method, Objective, Options, Schedule, Simd, Solution,
    Status, Stop, solve,
};

use crate::case::{Case, SCALES, cases};
use crate::seeded;

fn all() -> impl Iterator<Item = (&'static str, Options)> {
    let methods = Method::ALL.iter().map(|&method| (method.name(), Options::new().method(method)));
    methods.filter(|(name, _)| cfg!(feature = "highs") || *name != "mip")
}

/// Those that go on until something stops them.
fn searches() -> impl Iterator<Item = (&'static str, Options)> {
    all().filter(|(name, _)| !["neh", "edd"].contains(name))
}

/// Far beyond any proof.
fn hard() -> (Case, Instance) {
    let mut case = Case::new((26, 20, 3), 100, 0, 1);
    case.due.fill(0);
    (case.clone(), case.instance())
}

fn check(case: &Case, instance: &Instance, solution: &Solution) {
    let order: Vec<_> = solution.order.jobs().collect();
    let mut sorted = order.clone();
    sorted.sort_unstable();
    assert_eq!(sorted, (0..instance.jobs()).collect::<Vec<_>>());
    case.check(&Schedule::new(instance, &solution.order));
    assert_eq!(solution.value, Decimal::new(case.value(&order, solution.objective), 0));
    assert!(solution.bound <= solution.value);
    assert_eq!(solution.status() == Status::Optimal, solution.stop == Stop::Proved);
    assert_eq!(solution.trace.last().unwrap().value, solution.value);
    assert!(
        solution.trace.is_sorted_by(|a, b| a.value > b.value && a.evaluations <= b.evaluations)
    );
    assert!(solution.trace.last().unwrap().evaluations <= solution.evaluations);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_value_is_the_orders_and_the_bound_is_true((case, objective) in cases(5, 3, &SCALES), budget in 1..300_u64) {
        let (instance, optimum) = (case.instance(), case.optimum(objective));
        for (name, options) in all() {
            let solution = solve(&instance, &options.objective(objective).evaluations(budget)).unwrap();
            check(&case, &instance, &solution);
            prop_assert!(solution.bound <= optimum && solution.evaluations <= budget, "{name}");
        }
    }
}

#[test]
fn an_evaluation_budget_is_never_exceeded() {
    let (case, instance) = hard();
    for (name, options) in searches().filter(|(name, _)| *name != "mip") {
        for budget in [1, 2, 7, 99, 100, 101, 1234, 20_000] {
            let solution = solve(&instance, &options.clone().evaluations(budget)).unwrap();
            check(&case, &instance, &solution);
            assert_eq!(solution.stop, Stop::EvaluationLimit);
            // Iterated greedy stops short of a screen that it cannot pay for.
            assert!(
                solution.evaluations == budget
                    || !["ga", "sa", "ts"].contains(&name) && solution.evaluations < budget
            );
        }
    }
}

#[test]
fn a_seed_and_a_budget_give_one_result_on_every_set_and_thread_count() {
    for (size, scale, features, objective) in [
        ((20, 9, 3), 100, 0, Objective::Tmax),
        ((40, 5, 1), 40_000, 1, Objective::Makespan),
        ((170, 4, 1), 100, 0, Objective::Makespan),
        ((14, 6, 2), 100, 15, Objective::WeightedTardiness),
    ] {
        let mut case = Case::new(size, scale, features, 5);
        case.due.iter_mut().for_each(|due| *due = *due / 4 - 100);
        let instance = case.instance();
        for (name, options) in all().filter(|(name, _)| *name != "mip") {
            let run = |simd, threads, seed| {
                let it = solve(
                    &instance,
                    &options
                        .clone()
                        .objective(objective)
                        .evaluations(25_000)
                        .simd(simd)
                        .threads(threads)
                        .seed(seed),
                )
                .unwrap();
                (it.order, it.value, it.bound, it.evaluations, it.stop)
            };
            let expected = run(Simd::Scalar, 1, 9);
            for (simd, threads) in Simd::available().into_iter().zip(2..) {
                assert_eq!(run(simd, threads, 9), expected, "{name} {simd}");
            }
            if ["ga", "sa", "ts"].contains(&name) && size.0 > 20 {
                assert_ne!(run(Simd::Avx512, 1, 10), expected);
            }
        }
    }
}

#[test]
fn a_time_limit_that_is_not_reached_leaves_a_counted_run_as_it_is() {
    let mut case = Case::new((60, 6, 1), 100, 0, 5);
    case.due.iter_mut().for_each(|due| *due /= 4);
    let instance = case.instance();
    let outcome = |it: Solution| (it.order, it.evaluations, it.stop);
    for (name, options) in searches().filter(|(name, _)| *name != "mip") {
        let options = options.objective(Objective::TotalTardiness);
        for counted in [options.clone().evaluations(60_000), options.stall(6000)] {
            let expected = outcome(solve(&instance, &counted).unwrap());
            // The callback holds the run up for more than half of its time, as a slow processor would.
            let mut pause = Duration::from_millis(300);
            let control = Control::with_callback(move |_, _| {
                std::thread::sleep(std::mem::take(&mut pause));
                ControlFlow::Continue(())
            });
            let mut limits = (0..8).map(|doublings| Duration::from_millis(500 << doublings));
            let timed = |limit| counted.clone().time_limit(limit).control(&control);
            let found = limits.find_map(|limit| {
                solve(&instance, &timed(limit)).ok().filter(|it| it.stop != Stop::TimeLimit)
            });
            assert_eq!(found.map(outcome), Some(expected), "{name}");
        }
    }
}

#[test]
fn a_time_limit_ends_the_run() {
    let (case, instance) = hard();
    for (name, options) in searches() {
        for limit in [Duration::ZERO, Duration::from_millis(30)] {
            let solution = solve(&instance, &options.clone().time_limit(limit)).unwrap();
            check(&case, &instance, &solution);
            assert!(solution.stop == Stop::TimeLimit && solution.elapsed >= limit, "{name}");
        }
    }
}

#[test]
fn a_huge_shop_without_time_gets_one_order_and_none_of_the_preparations() {
    let generator =
        Generator::new("300x200x10".parse().unwrap(), 1).with("copies".parse().unwrap());
    let instance = generator.instance("4".parse().unwrap()).unwrap();
    let with = |limit| solve(&instance, &crate::options("edd").time_limit(limit)).unwrap();
    let (hurried, calm) = (with(Duration::ZERO), with(Duration::MAX));
    assert_eq!((&hurried.order, hurried.value), (&calm.order, calm.value));
    assert_eq!((hurried.bound, hurried.simd), (Decimal::ZERO, Simd::Scalar));
    assert!(calm.bound > Decimal::ZERO);
}

#[test]
fn a_stall_ends_the_run() {
    let (_, instance) = hard();
    for (name, options) in searches().filter(|(name, _)| *name != "mip") {
        let solution = solve(&instance, &options.stall(3000)).unwrap();
        let in_vain = solution.evaluations - solution.trace.last().unwrap().evaluations;
        assert_eq!(solution.stop, Stop::Stalled);
        assert!((2000..=3000).contains(&in_vain), "{name} {in_vain}");
    }
}

#[test]
fn a_target_ends_the_run_as_soon_as_it_is_met() {
    let instance = Case::new((9, 9, 2), 100, 0, 2).instance();
    let optimum =
        solve(&instance, &crate::options("bb").objective(Objective::Makespan)).unwrap().value;
    let target = Decimal::new(optimum.floor_units(0) * 105, 2);
    for (name, options) in searches() {
        let solution =
            solve(&instance, &options.objective(Objective::Makespan).target(target).threads(1))
                .unwrap();
        assert_eq!(solution.stop, Stop::Target, "{name}");
        assert_eq!(solution.trace.iter().filter(|it| it.value <= target).count(), 1, "{name}");
    }
}

#[test]
fn an_interruption_ends_the_run_with_its_best() {
    let (case, instance) = hard();
    for (name, options) in searches() {
        let control = Control::new();
        let options = options.time_limit(Duration::MAX).control(&control);
        let seen = std::thread::scope(|scope| {
            let run = scope.spawn(|| solve(&instance, &options).unwrap());
            // HiGHS may take long to find a first order, and is interrupted without one.
            while control.progress().is_none() && name != "mip" {
                std::thread::yield_now();
            }
            std::thread::sleep(Duration::from_millis(20));
            let seen = control.progress();
            control.interrupt();
            let solution = run.join().unwrap();
            assert!(seen.is_none_or(|it| solution.value <= it.value && it.bound <= solution.bound));
            solution
        });
        for solution in [seen, solve(&instance, &options).unwrap()] {
            check(&case, &instance, &solution);
            assert_eq!(solution.stop, Stop::Interrupted, "{name}");
        }
    }
}

#[test]
fn parameters_are_checked() {
    for (name, options) in all() {
        let message = options.clone().set("colour", 1).check().unwrap_err().to_string();
        for parameter in name.parse::<Method>().unwrap().parameters() {
            assert!(message.contains(parameter.name), "{message}");
            assert!(
                options
                    .clone()
                    .set(parameter.name, "-1")
                    .check()
                    .unwrap_err()
                    .to_string()
                    .contains(parameter.name)
            );
            assert!(options.clone().set(parameter.name, "NaN").check().is_err());
            parameter
                .default
                .into_iter()
                .for_each(|it| options.clone().set(parameter.name, it).check().unwrap());
        }
        assert!(
            options.clone().evaluations(0).check().is_err() && options.threads(0).check().is_err()
        );
    }
}
