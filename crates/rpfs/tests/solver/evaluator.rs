//! The evaluator: scalar equals the definition, and vector equals scalar.

use proptest::prelude::*;
use rand::RngExt;
use rand::seq::SliceRandom;
use rpfs::{Decimal, Instance, Job, Objective, Order, Schedule, Simd};
use rpfs_core::{
    Batch, End, Evaluator, Free, Gaps, JobId, Move, NOT_FIRST, NOT_LAST, Origin, Parents, Swap,
    stream,
};

use crate::case::{Case, SCALES, cases, permute};
use crate::seeded;

fn shuffled(jobs: usize, seed: u64) -> Vec<JobId> {
    let mut order: Vec<_> = (0..jobs as JobId).collect();
    order.shuffle(&mut stream(seed, "order"));
    order
}

fn indices(order: &[JobId]) -> Vec<usize> {
    order.iter().map(|&job| job.into()).collect()
}

/// Scores `count` orders in each of the three kinds of batch, on every instruction set.
fn compare(case: &Case, objective: Objective, count: usize) {
    let (instance, jobs) = (case.instance(), case.times.len());
    let mut random = stream(jobs as u64, "batch");
    let pairs: Vec<_> =
        (0..count).map(|_| [(); 2].map(|()| random.random_range(0..jobs as u16))).collect();
    let base = shuffled(jobs, 0);
    let rows: Vec<_> = (0..count as u64).flat_map(|seed| shuffled(jobs, seed)).collect();
    let swaps: Vec<_> = pairs.iter().map(|&[a, b]| Swap(a, b)).collect();
    let moves: Vec<_> = pairs.iter().map(|&[from, to]| Move { from, to }).collect();
    let changed = |change: fn(&mut Vec<usize>, usize, usize)| -> Vec<_> {
        let value = |&[a, b]: &[u16; 2]| {
            let mut order = indices(&base);
            change(&mut order, a.into(), b.into());
            case.value(&order, objective)
        };
        pairs.iter().map(value).collect()
    };
    let batches = [
        (
            Batch::Orders { rows: &rows, jobs },
            rows.chunks(jobs).map(|it| case.value(&indices(it), objective)).collect(),
        ),
        (Batch::Swaps(&base, &swaps), changed(|order, a, b| order.swap(a, b))),
        (
            Batch::Moves(&base, &moves),
            changed(|order, from, to| {
                let job = order.remove(from);
                order.insert(to, job);
            }),
        ),
    ];
    for simd in Simd::available() {
        let mut evaluator = Evaluator::new(&instance, objective, simd);
        assert_eq!(evaluator.simd(), simd);
        for (batch, expected) in &batches {
            let mut costs = vec![-1; count];
            evaluator.score(*batch, &mut costs);
            assert_eq!(&costs, expected, "{simd} {} {objective}", instance.size());
        }
    }
}

#[test]
fn vector_equals_scalar_around_every_lane_count_and_width() {
    for jobs in [1, 7, 8, 9, 16, 17, 31, 32, 33, 64, 65, 200] {
        for (scale, bits) in [(20, 0..16), (40_000, 16..32), (1_000_000_000, 32..64)] {
            for (features, &objective) in [0, 1, 0, 15, 1, 15].into_iter().zip(Objective::ALL) {
                let case = Case::new((jobs, 9, 2), scale, features, 1);
                let makespan = case.value(&indices(&shuffled(jobs, 0)), Objective::Makespan);
                assert!(
                    bits.contains(&makespan.ilog2()),
                    "{makespan} is not of the width under test"
                );
                compare(&case, objective, 70);
            }
        }
    }
}

#[test]
fn times_at_the_very_edge_of_a_byte() {
    for jobs in [15, 16, 17, 32, 33, 48, 49, 64, 65, 128, 129, 256, 257] {
        for longest in [127, 128, 255, 256] {
            for (features, &objective) in [0, 1, 0, 15, 1, 15].into_iter().zip(Objective::ALL) {
                let mut case =
                    Case::new((jobs, 3, 1), longest.min(17_000 / jobs as i64), features, 2);
                case.times[jobs - 1][0][2] = longest;
                assert!(case.instance().horizon() < u16::MAX.into());
                compare(&case, objective, 40);
            }
        }
    }
}

#[test]
fn totals_at_the_very_edge_of_a_width() {
    for total in [65_534, 65_535, 65_536, 4_294_967_294_i64, 4_294_967_295, 4_294_967_296] {
        let mut case = Case::new((5, 1, 1), 9, 0, 1);
        case.times = (0..5)
            .map(|job| vec![vec![total / 5 + if job == 0 { total % 5 } else { 0 }]])
            .collect();
        case.due = vec![-1_000_000_000, 1_000_000_000, 0, 65_535, 3];
        Objective::ALL.iter().for_each(|&objective| compare(&case, objective, 33));
    }
}

#[test]
fn a_weighted_sum_past_64_bits() {
    let job = Job::new([[1_000_000_000; 10]]).due(0).weight(1_000_000_000);
    let instance = Instance::builder("heavy").job(job.clone()).job(job).build().unwrap();
    let solution =
        rpfs::solve(&instance, &crate::options("bb").objective(Objective::WeightedTardiness));
    assert_eq!(solution.unwrap().value.to_string(), "21000000000000000000");
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn schedules_keep_every_rule((case, objective) in cases(8, 5, &SCALES), seed: u64) {
        let (instance, order) = (case.instance(), indices(&shuffled(case.times.len(), seed)));
        let schedule = Schedule::new(&instance, &Order::new(&instance, order.clone()).unwrap());
        case.check(&schedule);
        prop_assert_eq!(schedule.value(objective), Decimal::new(case.value(&order, objective), 0));
    }

    #[test]
    fn vector_equals_scalar((case, objective) in cases(40, 19, &SCALES), count in 1..70_usize) {
        compare(&case, objective, count);
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn with_one_level_a_screen_finds_the_best_position_and_its_cost(jobs in 2..70_usize, scale in proptest::sample::select(&SCALES[..4]), features in 0..16_u8, seed: u64) {
        let case = Case::new((jobs + 2, 4, 1), scale, features, seed);
        let (instance, order) = (case.instance(), &shuffled(jobs + 2, seed)[..jobs + seed as usize % 3]);
        let objective = if seed % 5 == 0 { Objective::Makespan } else { Objective::Tmax };
        let positions = 0..order.len() as u16;
        let cost_of = |step: Move| {
            let (mut moved, mut cost) = (order.to_vec(), [0]);
            step.apply(&mut moved);
            Evaluator::new(&instance, objective, Simd::Scalar).score(Batch::single(&moved), &mut cost);
            cost[0]
        };
        let mut scorer = Evaluator::new(&instance, objective, Simd::Avx512);
        let mut moves: Vec<_> = positions.clone().map(|from| Move { from, to: from }).collect();
        moves.sort_by_key(|it| if seed % 7 < 5 { order[usize::from(it.from)] } else { 0 });
        for (is_new, moves) in [(false, moves), (true, vec![Move { from: positions.end - 1, to: 0 }])] {
            let mut found = Simd::available().into_iter().map(|simd| {
                let (mut moves, mut costs) = (moves.clone(), vec![0; moves.len()]);
                let gaps = Gaps { prefer_late: seed % 2 == 0, is_new };
                Evaluator::new(&instance, objective, simd).screen(order, &mut moves, gaps, &mut costs);
                (moves, costs)
            });
            let first = found.next().unwrap();
            prop_assert!(found.all(|it| it == first));
            prop_assume!(scorer.screens_exactly());
            prop_assert_eq!(cost_of(first.0[0]), first.1[0]);
            for (step, cost) in first.0.into_iter().zip(first.1) {
                let all: Vec<_> = positions.clone().map(|to| Move { to, ..step }).collect();
                let mut costs = vec![0; all.len()];
                scorer.score(Batch::Moves(order, &all), &mut costs);
                prop_assert_eq!(costs[usize::from(step.to)], cost);
                if !is_new {
                    costs.remove(step.from.into());
                }
                prop_assert_eq!(Some(cost), costs.into_iter().min());
            }
        }
    }

    /// One evaluator takes them all in turn, as it keeps states from one batch for the next.
    #[test]
    fn moves_and_swaps_of_one_job_equal_the_definition(jobs in 24..80_usize, levels in 1..3_usize, scale in proptest::sample::select(&SCALES[..]), features in 0..16_u8, objective in proptest::sample::select(Objective::ALL), seed: u64) {
        let case = Case::new((jobs, 3, levels), scale, features, seed);
        let (instance, mut order, mut random) = (case.instance(), shuffled(jobs, seed), stream(seed, "fans"));
        let sets = Simd::available().into_iter();
        let mut evaluators: Vec<_> = sets.map(|simd| Evaluator::new(&instance, objective, simd)).collect();
        for _ in 0..6 {
            let [from, low] = [(); 2].map(|()| random.random_range(0..jobs as u16));
            let targets = (low..jobs as u16).step_by(random.random_range(1..3_u8).into()).take(35);
            let moves: Vec<_> = targets.clone().map(|to| Move { from, to }).collect();
            let swaps: Vec<_> = targets.map(|to| Swap(from, to)).collect();
            let is_swap = random.random();
            let changed = |index: usize| {
                let mut order = order.clone();
                if is_swap { swaps[index].apply(&mut order) } else { moves[index].apply(&mut order) }
                order
            };
            let expected: Vec<_> = (0..moves.len()).map(|it| case.value(&indices(&changed(it)), objective)).collect();
            for evaluator in &mut evaluators {
                let mut costs = vec![-1; moves.len()];
                evaluator.score(if is_swap { Batch::Swaps(&order, &swaps) } else { Batch::Moves(&order, &moves) }, &mut costs);
                prop_assert_eq!(&costs, &expected, "{}", evaluator.simd());
            }
            order = changed(0);
        }
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    /// Children are made in lanes from their parents' rows.
    #[test]
    fn a_child_has_the_bound_of_its_order_written_out((case, objective) in cases(20, 4, &SCALES), seed: u64, is_quick: bool, is_front: bool) {
        let (instance, mut random) = (case.instance(), stream(seed, "children"));
        let (jobs, end) = (instance.jobs(), if is_front { End::Front } else { End::Back });
        prop_assume!(jobs >= 4);
        let start = random.random_range(0..=jobs - 4);
        let free = start..random.random_range(start + 4..=jobs);
        let mut rows = Vec::new();
        for parent in 0..5 {
            let mut row = shuffled(jobs, seed ^ parent);
            // Two jobs stay unmarked, so each child has one for either end.
            row[free.start + 1..free.end - 1].iter_mut().for_each(|job| *job |= (NOT_FIRST | NOT_LAST) & random.random::<u16>());
            rows.extend(row);
        }
        let parents = Parents { rows: &rows, jobs, free: free.clone(), end };
        let origins: Vec<_> = (0..random.random_range(1..70))
            .map(|_| Origin { parent: random.random_range(0..5), distance: random.random_range(0..free.len() as u16) })
            .collect();
        let (mut written, left) = (Vec::new(), Free { positions: end.shrink(&free), is_quick });
        origins.iter().for_each(|&origin| parents.append(origin, &mut written));
        for simd in Simd::available() {
            let mut evaluator = Evaluator::new(&instance, objective, simd);
            let (mut bounds, mut expected) = (vec![-1; origins.len()], vec![-2; origins.len()]);
            evaluator.bound(Batch::Children(&parents, &origins), left.clone(), &mut bounds);
            for (row, bound) in written.chunks(jobs).zip(expected.chunks_mut(1)) {
                evaluator.bound(Batch::single(row), left.clone(), bound);
            }
            prop_assert_eq!(bounds, expected, "{}", simd);
        }
    }
}

proptest! {
    #![proptest_config(seeded(9000))]

    /// Also with jobs ruled out of the two ends, against the completions that obey that.
    #[test]
    fn a_bound_never_exceeds_the_best_completion((case, objective) in cases(9, 5, &SCALES), seed: u64, marked: bool, is_quick: bool) {
        let (instance, mut random) = (case.instance(), stream(seed, "bound"));
        let mut row = shuffled(instance.jobs(), seed);
        let mut order = indices(&row);
        let start = random.random_range(0..row.len());
        let free = start..row.len().min(start + random.random_range(1..=5));
        let mut marks = vec![0; row.len()];
        for position in free.clone().filter(|_| marked) {
            // The order as it stands is one that obeys the marks.
            let possible = if position == free.start { 0 } else { NOT_FIRST } | if position + 1 == free.end { 0 } else { NOT_LAST };
            marks[order[position]] = possible & random.random::<u16>();
            row[position] |= marks[order[position]];
        }
        let mut best = i128::MAX;
        permute(&mut order, free.clone(), &mut |order| {
            if marks[order[free.start]] & NOT_FIRST == 0 && marks[order[free.end - 1]] & NOT_LAST == 0 {
                best = best.min(case.value(order, objective));
            }
        });
        let bounds: Vec<_> = Simd::available().into_iter().map(|simd| {
            let mut bound = [0];
            Evaluator::new(&instance, objective, simd).bound(Batch::single(&row), Free { positions: free.clone(), is_quick }, &mut bound);
            bound[0]
        }).collect();
        prop_assert!(bounds.iter().all(|&bound| bound == bounds[0]), "{bounds:?}");
        prop_assert!(bounds[0] <= best && (free.len() > 1 || bounds[0] == best), "{} against {best}", bounds[0]);
    }
}
