//! A false "optimal" is the worst fault there is, so `bb` and `auto` are held to brute force.

use std::time::Duration;

use proptest::prelude::*;
use proptest::sample::select;
use rpfs::{Objective, Simd, Status, Stop, solve};

use crate::case::{Case, SCALES, cases};
use crate::{options, reference, seeded};

#[test]
fn proves_the_reference_optima() {
    let instances = reference::up_to(12);
    assert_eq!(instances.len(), 48);
    for (instance, optimum) in instances {
        for options in [
            options("bb").threads(1),
            options("bb").set("start", "random").threads(3),
            options("auto").time_limit(Duration::MAX),
        ] {
            let solution = solve(&instance, &options).unwrap();
            assert_eq!(
                (solution.value, solution.bound, solution.stop),
                (optimum, optimum, Stop::Proved),
                "{}",
                instance.name()
            );
        }
    }
}

/// These are large enough for threads to start and steal. A lost node would show as a worse value.
#[test]
fn threads_and_early_stops_agree_with_one_thread() {
    for seed in 0..32 {
        let objective = Objective::ALL[seed as usize % 4];
        let instance =
            Case::new((10, 12, 4), 100, if seed < 16 { 0 } else { seed as u8 / 2 }, seed)
                .instance();
        let poor_start = options("bb").set("start", "random").objective(objective);
        let alone = solve(&instance, &options("bb").objective(objective).threads(1)).unwrap();
        let together = solve(&instance, &poor_start.clone().threads(5)).unwrap();
        assert_eq!((together.value, together.status()), (alone.value, Status::Optimal));
        for stopped in [
            poor_start.clone().threads(4).time_limit(together.elapsed / 2),
            poor_start.evaluations(together.evaluations * 2 / 3 + 1),
            options("auto").objective(objective).evaluations(alone.evaluations / 2 + 1),
        ] {
            let stopped = solve(&instance, &stopped).unwrap();
            assert!(stopped.bound <= alone.value && alone.value <= stopped.value, "{stopped:?}");
        }
    }
}

#[test]
fn auto_lifts_the_bound_where_it_has_no_proof() {
    let instance = Case::new((24, 20, 4), 100, 0, 1).instance();
    let bound = |options: rpfs::Options| {
        solve(&instance, &options.objective(Objective::Makespan).evaluations(3_000_000))
            .unwrap()
            .bound
    };
    assert!(
        bound(options("edd")) < bound(options("bb"))
            && bound(options("bb")) < bound(options("auto"))
    );
}

#[test]
fn takes_more_jobs_than_there_are_lanes() {
    // On one machine, earliest due date first is optimal for Tmax (Jackson's rule).
    let instance = Case::new((150, 1, 1), 100, 0, 3).instance();
    let solution = solve(&instance, &options("bb").set("start", "random")).unwrap();
    assert_eq!(
        (solution.value, solution.status()),
        (solve(&instance, &options("edd")).unwrap().value, Status::Optimal)
    );
}

proptest! {
    #![proptest_config(seeded(5000))]

    #[test]
    fn equals_brute_force(
        (case, objective) in cases(7, 5, &SCALES),
        start in select(&["random", "random", "edd", "ig"][..]),
        simd in select(Simd::available()),
        threads in 1..4_usize,
        cut in 1..400_u64,
    ) {
        let (instance, optimum) = (case.instance(), case.optimum(objective));
        let bb = options("bb").set("start", start).objective(objective).simd(simd).threads(threads).seed(cut);
        let solution = solve(&instance, &bb).unwrap();
        prop_assert_eq!((solution.value, solution.bound, solution.stop), (optimum, optimum, Stop::Proved));
        for stopped in [bb, options("auto").objective(objective).simd(simd)] {
            let stopped = solve(&instance, &stopped.evaluations(cut)).unwrap();
            prop_assert!(stopped.bound <= optimum && optimum <= stopped.value && stopped.evaluations <= cut);
        }
    }
}
