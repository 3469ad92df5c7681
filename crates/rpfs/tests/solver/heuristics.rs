//! The heuristics as wholes. Their operators are tested beside their code.

use std::collections::HashSet;

use rpfs::{
    Feature, Generator, Instance, Job, Method, Objective, Order, Scenario, Schedule, Solution,
    Stop, solve,
};

use crate::case::Case;
use crate::paper::table1;
use crate::{options, reference};

#[test]
fn the_defaults_are_the_papers() {
    let defaults = |method: &str| -> Vec<_> {
        let parameters = method.parse::<Method>().unwrap().parameters().into_iter();
        parameters.filter_map(|it| Some(format!("{}={}", it.name, it.default?))).collect()
    };
    let ga = [
        "population=100",
        "crossover=0.8",
        "mutation=0.05",
        "alpha=1.005",
        "elites=1",
        "stop-when-uniform=false",
        "start=random",
        "crossover-operator=two-point",
        "mutation-operator=swap",
    ];
    assert_eq!(defaults("ga"), ga);
    assert_eq!(
        defaults("sa"),
        [
            "stages=50",
            "final-temperature=0",
            "sample=20",
            "result=best",
            "start=random",
            "neighbourhood=swap"
        ]
    );
    assert_eq!(
        defaults("ts"),
        ["tenure=7", "aspiration=false", "moves=any", "start=random", "neighbourhood=swap"]
    );
}

#[test]
fn every_parameter_changes_the_search() {
    let instance = Case::new((25, 8, 3), 100, 0, 4).instance();
    for (method, changes) in [
        ("ga", "population=31 crossover=0.3 mutation=0.5 alpha=3 elites=9 generations=4 start=neh"),
        ("sa", "stages=3 initial-temperature=1 final-temperature=50 sample=3 start=edd"),
        ("ts", "tenure=0 sample=10 aspiration=true start=neh"),
        ("ig", "removals=9 temperature=50"),
    ] {
        let base = options(method).objective(Objective::Makespan).evaluations(600_000);
        let path = |options| -> Vec<_> {
            solve(&instance, &options)
                .unwrap()
                .trace
                .iter()
                .map(|it| (it.evaluations, it.value))
                .collect()
        };
        let usual = path(base.clone());
        for (name, value) in changes.split(' ').filter_map(|change| change.split_once('=')) {
            assert_ne!(path(base.clone().set(name, value)), usual, "{method} {name}");
        }
    }
}

/// A run checks its result against the placing rule, so each `unwrap` is a test of the operator.
#[test]
fn every_operator_searches_any_shop_in_a_way_of_its_own() {
    let changes = "swap insert adjacent reverse";
    let shop = |size: &str, features: &[Feature]| {
        let generator = Generator::new(size.parse().unwrap(), 1);
        let generator = features.iter().fold(generator, |it, &feature| it.with(feature));
        generator.instance(Scenario::ALL[2]).unwrap()
    };
    for (method, name, operators) in [
        ("ga", "crossover-operator", "two-point one-point ox pmx cx position"),
        ("ga", "mutation-operator", changes),
        ("sa", "neighbourhood", changes),
        ("ts", "neighbourhood", changes),
    ] {
        for features in [&[], Feature::ALL, &[Feature::Copies, Feature::Uneven], Feature::SHOP] {
            let mut paths = HashSet::new();
            for operator in operators.split(' ') {
                let options = options(method).set(name, operator).evaluations(3000);
                let options = options.objective(Objective::TotalCompletion);
                let trace = solve(&shop("26x4x2", features), &options).unwrap().trace;
                assert!(trace.len() > 1, "{method} {operator}");
                paths.insert(trace.iter().map(|it| (it.evaluations, it.value)).collect::<Vec<_>>());
                // So few jobs that the tabu list could hold every neighbour.
                for size in ["2x3x2", "3x3x2", "6x3x2"] {
                    let stop = solve(&shop(size, features), &options).unwrap().stop;
                    assert!(matches!(stop, Stop::Proved | Stop::EvaluationLimit));
                }
            }
            assert_eq!(paths.len(), operators.split(' ').count(), "{method} {name} {features:?}");
        }
    }
}

#[test]
fn the_mean_of_the_current_orders_is_recorded_and_never_below_the_best() {
    let instance = Case::new((25, 8, 3), 100, 0, 4).instance();
    for method in ["ga", "sa", "ts"] {
        let options = options(method).objective(Objective::TotalCompletion).evaluations(100_000);
        let Solution { trace, means, .. } = solve(&instance, &options).unwrap();
        assert!((20..100).contains(&means.len()) && means[means.len() - 1].0 > 85_000, "{method}");
        let best = |at| trace.iter().rfind(|it| it.evaluations <= at).unwrap().value.to_f64();
        assert!(means.iter().all(|&(at, mean)| mean >= best(at)), "{method}");
        assert!(means.iter().any(|&(at, mean)| mean > best(at)), "{method}");
    }
}

#[test]
fn ga_stops_on_a_count_of_generations_or_a_uniform_population() {
    let instance = Case::new((12, 8, 3), 100, 0, 4).instance();
    let ga = options("ga").objective(Objective::Makespan).evaluations(1_000_000);
    let counted = solve(&instance, &ga.clone().set("generations", 3)).unwrap();
    assert_eq!((counted.stop, counted.evaluations), (Stop::Finished, 400));
    let uniform = solve(&instance, &ga.set("mutation", 0).set("stop-when-uniform", true)).unwrap();
    assert_eq!(uniform.stop, Stop::Finished);
}

#[test]
fn improving_moves_end_at_an_order_that_no_swap_improves() {
    for seed in 0..60 {
        let instance = Case::new((9, 6, 3), 100, 0, seed).instance();
        let descent = options("ts").objective(Objective::Makespan).evaluations(1_000_000);
        let descent = descent.seed(seed).set("moves", "improving");
        for options in [descent.clone(), descent.set("sample", 4)] {
            let solution = solve(&instance, &options).unwrap();
            assert!(matches!(solution.stop, Stop::Finished | Stop::Proved), "{seed}");
            for (a, b) in (0..9).flat_map(|a| (0..a).map(move |b| (a, b))) {
                let mut jobs: Vec<_> = solution.order.jobs().collect();
                jobs.swap(a, b);
                let neighbour = Order::new(&instance, jobs).unwrap();
                let value = Schedule::new(&instance, &neighbour).value(Objective::Makespan);
                assert!(value >= solution.value, "seed {seed}, swap {a} {b}");
            }
        }
    }
}

#[test]
fn the_last_order_of_sa_comes_with_its_own_value() {
    let instance = Case::new((9, 6, 3), 100, 0, 4).instance();
    let mut worse = 0;
    // The small budgets end on the first order, and within the sample for T0.
    for (seed, evaluations) in (0..20).zip([1, 10, 300, 2000].into_iter().cycle()) {
        let sa = options("sa").objective(Objective::Makespan).evaluations(evaluations).seed(seed);
        let best = solve(&instance, &sa).unwrap();
        let last = solve(&instance, &sa.set("result", "last")).unwrap();
        assert_eq!(last.value, Schedule::new(&instance, &last.order).value(Objective::Makespan));
        // The walk is the same.
        assert_eq!((last.evaluations, last.stop), (best.evaluations, best.stop));
        assert_eq!(last.trace.last().unwrap().value, best.value);
        worse += usize::from(last.value > best.value && evaluations > 10);
    }
    assert!(worse > 0);
}

#[test]
fn the_order_that_reaches_the_target_is_the_last_of_sa() {
    let sa = options("sa").evaluations(10_000).set("result", "last").target(6);
    let solution = solve(&table1(), &sa).unwrap();
    assert_eq!(solution.value, 6.into());
}

#[test]
fn edd_sorts_by_due_date() {
    let instance = table1();
    assert_eq!(
        solve(&instance, &options("edd")).unwrap().order.names(&instance),
        ["J4", "J1", "J3", "J2"]
    );
}

/// Past 160 jobs NEH uses Taillard's speed-up, which must not change its result.
#[test]
fn neh_equals_the_textbook_rule() {
    for (size, seed) in [((9, 4, 1), 1), ((12, 3, 3), 2), ((175, 3, 1), 3)] {
        let case = Case::new(size, 100, 0, seed);
        let mut waiting: Vec<_> = (0..size.0).collect();
        waiting.sort_by_key(|&job| -case.times[job].iter().flatten().sum::<i64>());
        let makespan = |jobs: &Vec<usize>| {
            let part = jobs.iter().fold(Instance::builder("part"), |it, &job| {
                it.job(Job::new(case.times[job].clone()))
            });
            let part = part.build().unwrap();
            Schedule::new(&part, &Order::new(&part, 0..jobs.len()).unwrap())
                .value(Objective::Makespan)
        };
        let last = waiting[size.0 - 1];
        let expected = waiting.into_iter().fold(Vec::new(), |order, job| {
            let tries =
                (0..=order.len()).rev().map(|at| [&order[..at], &[job], &order[at..]].concat());
            tries.min_by_key(makespan).unwrap()
        });
        let solution =
            solve(&case.instance(), &options("neh").objective(Objective::Makespan)).unwrap();
        assert_eq!(solution.value, makespan(&expected));
        // Of equal places for the last job, a run keeps the one that it scored first.
        let others = |mut order: Vec<usize>| {
            order.retain(|&job| job != last);
            order
        };
        assert_eq!(others(solution.order.jobs().collect()), others(expected));
    }
}

#[test]
fn a_constructive_start_is_never_lost() {
    let instance = Case::new((30, 8, 3), 100, 0, 4).instance();
    let value = |options: rpfs::Options| {
        solve(&instance, &options.objective(Objective::Makespan).evaluations(700)).unwrap().value
    };
    for method in ["ga", "sa", "ts"] {
        assert!(value(options(method).set("start", "neh")) <= value(options("neh")), "{method}");
    }
}

#[test]
fn each_search_comes_close_to_the_optima() {
    let instances = reference::up_to(10);
    for method in ["ga", "sa", "ts", "ig"] {
        let errors = instances[28..].iter().map(|(instance, optimum)| {
            solve(instance, &options(method).evaluations(16_000)).unwrap().value.to_f64()
                / optimum.to_f64()
                - 1.0
        });
        let mean = errors.sum::<f64>() / 12.0;
        assert!(mean < 0.01, "{method} {mean}");
    }
}
