//! The integer program, solved by HiGHS.

use std::time::Duration;

use proptest::prelude::*;
use rpfs::{Decimal, Generator, Instance, Job, Objective, Scenario, Status, Stop, solve};

use crate::case::{Case, SCALES, cases, ties};
use crate::{options, reference, seeded};

#[test]
fn proves_the_reference_optima_up_to_6_jobs() {
    let instances = reference::up_to(6);
    assert_eq!(instances.len(), 20);
    for (instance, optimum) in instances {
        let solution = solve(&instance, &options("mip").threads(1)).unwrap();
        assert_eq!(
            (solution.value, solution.bound, solution.stop),
            (optimum, optimum, Stop::Proved),
            "{}",
            instance.name()
        );
    }
}

#[test]
fn every_combination_of_features_and_objective_equals_brute_force() {
    for features in 0..16 {
        for &objective in Objective::ALL {
            let case = Case::new((4, 2, 2), 9, features, features.into());
            let solution = solve(&case.instance(), &options("mip").objective(objective)).unwrap();
            assert_eq!(
                (solution.value, solution.status()),
                (case.optimum(objective), Status::Optimal)
            );
        }
    }
}

#[test]
fn far_numbers_do_not_stand_in_the_way_of_a_proof() {
    let solution = solve(&Case::far_due_date(), &options("mip")).unwrap();
    assert_eq!((solution.value, solution.status()), (11.into(), Status::Optimal));
    for case in Case::with_far_numbers(999_999_000) {
        for &objective in Objective::ALL {
            let solution = solve(&case.instance(), &options("mip").objective(objective)).unwrap();
            let expected = (case.optimum(objective), Status::Optimal);
            assert_eq!((solution.value, solution.status()), expected, "{objective} {case:?}");
        }
    }
}

#[test]
fn ties_are_broken_as_by_brute_force() {
    let far = Case::with_far_numbers(999_999_000);
    for (index, (case, first, then)) in ties(&far).enumerate() {
        let options = options("mip").objective(first).then(then).threads(1);
        let solution = solve(&case.instance(), &options).unwrap();
        let order: Vec<_> = solution.order.jobs().collect();
        let values = [first, then].map(|it| case.value(&order, it));
        assert_eq!(values, case.optima(first, then), "{index}: {first}, {then} {case:?}");
        assert_eq!(solution.status(), Status::Optimal);
        // The second phase proves its part too, unless it has to carry far setups.
        assert!(solution.stop == Stop::Proved || index % 4 == 3, "{index}: {first}, {then}");
    }
}

#[test]
fn a_bound_is_rounded_up_to_the_grid_of_the_data() {
    for seed in 0..4 {
        let case = Case::new((5, 4, 3), 100, 0, seed);
        let jobs = case.times.iter().zip(&case.due).enumerate().map(|(job, (times, &due))| {
            let mut times: Vec<Vec<Decimal>> =
                times.iter().map(|level| level.iter().map(|&it| it.into()).collect()).collect();
            if job == 0 {
                times[0][0] = Decimal::new(95_125, 3);
            }
            Job::new(times).due(due).weight(2500 * (job as i64 + 1))
        });
        let instance =
            jobs.fold(Instance::builder("eighths"), |it, job| it.job(job)).build().unwrap();
        for &objective in Objective::ALL {
            let [mip, bb] = ["mip", "bb"]
                .map(|method| solve(&instance, &options(method).objective(objective)).unwrap());
            assert_eq!((mip.value, mip.bound), (bb.value, bb.value), "{seed} {objective}");
        }
    }
}

#[test]
fn stopped_early_it_gives_highs_own_bound_and_no_proof() {
    let instance =
        Generator::new("11x12x3".parse().unwrap(), 1).instance(Scenario::ALL[2]).unwrap();
    // For this objective HiGHS's root bound is above the one that every method has.
    let options = |method| options(method).objective(Objective::TotalTardiness);
    let optimum = solve(&instance, &options("bb")).unwrap().value;
    let without_highs = solve(&instance, &options("edd")).unwrap().bound;
    let at_root = solve(&instance, &options("mip").evaluations(1)).unwrap();
    assert_eq!((at_root.status(), at_root.stop), (Status::Feasible, Stop::EvaluationLimit));
    assert!(without_highs < at_root.bound && at_root.bound <= optimum && optimum <= at_root.value);
    let timed = solve(&instance, &options("mip").time_limit(Duration::from_millis(300))).unwrap();
    assert_eq!((timed.status(), timed.stop), (Status::Feasible, Stop::TimeLimit));
    assert!(timed.bound <= optimum);
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn equals_brute_force((case, objective) in cases(5, 3, &SCALES[..3])) {
        let solution = solve(&case.instance(), &options("mip").objective(objective).threads(1)).unwrap();
        prop_assert_eq!((solution.value, solution.status()), (case.optimum(objective), Status::Optimal));
    }

    /// Floating point cannot prove the last digit of these, and must not claim to.
    #[test]
    fn with_huge_numbers_the_bound_stays_true((case, objective) in cases(4, 3, &SCALES[3..])) {
        let solution = solve(&case.instance(), &options("mip").objective(objective).threads(1)).unwrap();
        let optimum = case.optimum(objective);
        prop_assert!(solution.bound <= optimum && solution.value.to_f64() <= optimum.to_f64() * 1.0001, "{solution:?} {optimum}");
    }
}
