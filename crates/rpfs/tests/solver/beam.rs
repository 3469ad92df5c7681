//! The beams, alone and as a part of `auto`.

use proptest::prelude::*;
use rpfs::{Decimal, Feature, Generator, Instance, Objective, Scenario, Simd, SolveError, solve};

use crate::case::{Case, SCALES, cases};
use crate::{options, seeded};

fn generated(size: &str, features: &[Feature]) -> Instance {
    let generator = Generator::new(size.parse().unwrap(), 3);
    features.iter().copied().fold(generator, Generator::with).instance(Scenario::ALL[2]).unwrap()
}

proptest! {
    #![proptest_config(seeded(300))]

    /// A beam that drops nothing has every order, if it builds from the front or may end anywhere.
    #[test]
    fn a_beam_wide_enough_finds_the_optimum((case, objective) in cases(4, 4, &SCALES)) {
        prop_assume!(objective != Objective::Tmax);
        let options = options("beam").objective(objective).set("width", 32).threads(1);
        prop_assert_eq!(solve(&case.instance(), &options).unwrap().value, case.optimum(objective));
    }

    #[test]
    fn any_case_gets_a_whole_order_and_its_value((case, objective) in cases(70, 4, &SCALES), width in 1..40_usize) {
        let found = solve(&case.instance(), &options("beam").objective(objective).set("width", width)).unwrap();
        let order: Vec<_> = found.order.jobs().collect();
        prop_assert_eq!(found.value, Decimal::new(case.value(&order, objective), 0));
    }
}

#[test]
fn a_narrow_beam_beats_insertion() {
    for (size, features, objective) in [
        ("200x30x1", &[][..], Objective::Makespan),
        ("200x30x1", &[Feature::Transport], Objective::Tmax),
        ("300x10x3", &[], Objective::Tmax),
        ("100x20x1", &[], Objective::TotalCompletion),
        ("100x10x1", &[], Objective::TotalTardiness),
        ("80x10x2", Feature::ALL, Objective::WeightedTardiness),
    ] {
        let instance = generated(size, features);
        let [beam, neh] = [options("beam").set("width", 64), options("neh")]
            .map(|it| solve(&instance, &it.objective(objective).threads(1)).unwrap().value);
        assert!(beam < neh, "{size} {objective}: {beam} against {neh}");
    }
}

#[test]
fn every_instruction_set_finds_the_same_order() {
    for (size, features, objective) in [
        ((90, 9, 1), 0, Objective::Makespan),
        ((160, 7, 2), 4, Objective::Tmax),
        ((40, 6, 2), 15, Objective::WeightedTardiness),
    ] {
        let mut case = Case::new(size, 100, features, 5);
        case.due.iter_mut().for_each(|due| *due = *due / 4 - 100);
        let instance = case.instance();
        for method in ["beam", "auto"] {
            let options = options(method).objective(objective).evaluations(1_500_000);
            let run = |simd| {
                solve(&instance, &options.clone().simd(simd)).map(|it| (it.order, it.evaluations))
            };
            let results: Vec<_> =
                Simd::available().into_iter().map(|it| run(it).unwrap()).collect();
            assert!(results.iter().all(|it| *it == results[0]), "{method} {objective}");
        }
    }
}

#[test]
fn auto_closes_half_the_gap_at_a_thousand_jobs() {
    let instance = generated("1000x20x3", &[]);
    let [by_due_date, found] = ["edd", "auto"]
        .map(|method| solve(&instance, &options(method).evaluations(40_000_000)).unwrap());
    let gap = |value: Decimal| value.to_f64() - found.bound.to_f64();
    assert!(2.0 * gap(found.value) < gap(by_due_date.value), "{}", found.value);
}

#[test]
fn a_real_shop_is_refused_by_its_feature() {
    let refusal = solve(&generated("5x3x2", &[Feature::Shifts]), &options("beam")).unwrap_err();
    assert!(
        matches!(&refusal, SolveError::Unsupported(text) if text.contains("shifts")),
        "{refusal}"
    );
}
