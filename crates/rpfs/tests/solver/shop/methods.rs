//! Every method on the real shop.

use rpfs::{Decimal, Method, Objective, Options, Schedule, Simd, SolveError, Status, Stop, solve};

use super::longest;
use super::model::{COMBINATIONS, COPIES, INTERLEAVE, SETUPS, SHIFTS, SKIPS, Shop, table_of};
use crate::options;

pub(super) fn all() -> impl Iterator<Item = (&'static str, Options)> {
    let names = Method::ALL
        .iter()
        .map(|method| method.name())
        .filter(|name| !["mip", "beam"].contains(name));
    names.map(|name| (name, options(name).threads(1)))
}

fn tiny(features: u16, seed: u64) -> Shop {
    let size = if features & INTERLEAVE == 0 {
        (5, 3, 2)
    } else {
        [(3, 3, 2), (2, 2, 3)][seed as usize % 2]
    };
    Shop::new(size, longest(seed), features, seed)
}

fn objective(number: u64) -> Objective {
    Objective::ALL[number as usize % Objective::ALL.len()]
}

#[test]
fn bb_equals_brute_force_in_every_combination_of_features_and_breaks_ties() {
    for (features, seed) in (0..COMBINATIONS).zip(0..) {
        let shop = tiny(features, seed);
        let instance = shop.instance(1);
        let tables: Vec<_> = shop.orders().iter().map(|order| shop.place(order, &[], 0)).collect();
        for (&first, number) in Objective::ALL.iter().zip(seed..) {
            let then = objective(number + seed / 6);
            let values = |table| [first, then].map(|it| Decimal::new(shop.value(table, it), 0));
            let best = tables.iter().map(values).min().unwrap();
            // A random first order leaves the finding to the tree.
            let options = options("bb").set("start", "random").threads(1 + seed as usize % 2);
            let solution = solve(&instance, &options.objective(first).then(then)).unwrap();
            let schedule = Schedule::new(&instance, &solution.order);
            assert_eq!([solution.value, schedule.value(then)], best, "{first} {then} seed {seed}");
            assert_eq!((solution.status(), solution.stop), (Status::Optimal, Stop::Proved));
        }
    }
}

#[test]
fn each_method_gives_a_schedule_of_the_rule_and_a_true_bound() {
    for (features, seed) in (0..COMBINATIONS).zip(0..) {
        let (shop, objective) = (tiny(features, seed), objective(seed / 2));
        let instance = shop.instance(1);
        let optimum = solve(&instance, &options("bb").objective(objective)).unwrap().value;
        for (name, options) in all() {
            let budget = 1 + seed * 37 % 400;
            let solution =
                solve(&instance, &options.objective(objective).evaluations(budget)).unwrap();
            let table = shop.place(&solution.order.jobs().collect::<Vec<_>>(), &[], 0);
            assert_eq!(table_of(&Schedule::new(&instance, &solution.order)), table);
            assert_eq!(solution.value, Decimal::new(shop.value(&table, objective), 0));
            assert!(solution.bound <= optimum && solution.evaluations <= budget, "{name} {seed}");
        }
    }
}

/// A run cuts a bound off at its best value, so this one is asked by itself.
#[test]
fn the_lagrangian_bound_never_exceeds_brute_force_and_often_meets_it() {
    use rpfs_core::{Budget, Control, Criterion, LagrangianBound, Monitor, RelaxedShop};
    let mut budget = Budget::default();
    budget.evaluations = Some(u64::MAX);
    let monitor = Monitor::new(budget, Control::new());
    monitor.count(1 << 50);
    let sums =
        [Objective::TotalTardiness, Objective::WeightedTardiness, Objective::TotalCompletion];
    let mut met = 0;
    for (features, seed) in (0..COMBINATIONS).zip(0..) {
        let (shop, objective) = (tiny(features, seed), sums[seed as usize % 3]);
        let mut instance = shop.instance(if seed % 5 == 0 { shop.largest_scale() } else { 1 });
        if seed % 7 == 0 {
            let order = rpfs::Order::new(&instance, super::shuffled(&shop, seed)).unwrap();
            let schedule = Schedule::new(&instance, &order);
            let now = (schedule.completion(0) / 3).min(1_000_000_000);
            instance = instance.replanned(&rpfs::Plan::of(&schedule), now).unwrap();
        }
        let order = |jobs| rpfs::Order::new(&instance, jobs).unwrap();
        let value = |jobs| Schedule::new(&instance, &order(jobs)).value(objective);
        let best = shop.orders().into_iter().map(value).min().unwrap();
        let (criterion, relaxed) =
            (Criterion::new(&instance, objective), || RelaxedShop::of(&instance));
        let bound = LagrangianBound::of_shop(&instance).advance(&monitor, &criterion, relaxed);
        assert!(criterion.in_units(bound) <= best, "seed {seed}");
        met += usize::from(bound > 0 && criterion.in_units(bound) == best);
    }
    assert!(met > 50, "{met}");
}

#[test]
fn a_seed_and_a_budget_give_one_result_on_every_set() {
    for (features, number) in [
        INTERLEAVE,
        COMBINATIONS - 1,
        INTERLEAVE - 1,
        INTERLEAVE | COPIES | SKIPS,
        INTERLEAVE | SETUPS,
        INTERLEAVE | SHIFTS,
    ]
    .into_iter()
    .zip(0..)
    {
        let instance = Shop::new((14, 5, 3), 60, features, number).instance(1);
        for (name, options) in all() {
            let run = |simd| {
                let options = options.clone().objective(objective(number)).evaluations(20_000);
                let it = solve(&instance, &options.simd(simd)).unwrap();
                (it.order, it.value, it.bound, it.evaluations, it.stop)
            };
            let expected = run(Simd::Scalar);
            Simd::available()
                .into_iter()
                .for_each(|simd| assert_eq!(run(simd), expected, "{name}"));
        }
    }
}

#[test]
fn the_search_finds_the_optimum_of_small_interleaved_shops_and_breaks_its_ties() {
    for seed in 0..24 {
        let shop = Shop::new((5, 3, 2), 30, INTERLEAVE | (seed * 43 % INTERLEAVE), seed.into());
        let instance = shop.instance(1);
        let (first, then) = (objective(seed.into()), objective((seed / 6 + seed + 1).into()));
        let values = |options: Options| {
            let solution = solve(&instance, &options.objective(first).then(then)).unwrap();
            (solution.value, Schedule::new(&instance, &solution.order).value(then))
        };
        assert_eq!(
            values(options("ig").evaluations(300_000)),
            values(options("bb")),
            "seed {seed}"
        );
    }
}

#[test]
fn the_integer_program_names_what_it_does_not_model() {
    for (features, named) in
        [(SKIPS, "skipped"), (COPIES, "copies"), (SHIFTS, "shifts"), (INTERLEAVE, "interleaved")]
    {
        let instance = Shop::new((4, 4, 2), 9, features, 3).instance(1);
        let error = rpfs::Program::new(&instance, Objective::Tmax).err().unwrap();
        assert!(matches!(&error, SolveError::Unsupported(it) if it.contains(named)), "{error}");
    }
}
