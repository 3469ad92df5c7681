//! The fast paths of the real shop equal the placing rule, on every instruction set.

use rand::RngExt;
use rpfs::{Instance, Objective, Order, Plan, Schedule, Simd};
use rpfs_core::{
    Batch, Cost, Edits, Evaluator, Guide, JobId, Move, Pass, Ranking, Score, Swap, as_listed,
    passes_of, stream,
};

use super::model::{COMBINATIONS, INTERLEAVE, Shop};
use super::{longest, shuffled};

/// These take times to the edge of 16 bits, past it, to the edge of 32 bits and past that.
fn scale(shop: &Shop, seed: u64) -> i64 {
    let scales = [1, 1, 150, 400, 1000, 40_000, i64::MAX];
    scales[(seed / 7) as usize % scales.len()].min(shop.largest_scale())
}

fn ranking(instance: &Instance, seed: u64) -> Ranking {
    let objective = |at: u64| Objective::ALL[at as usize % Objective::ALL.len()];
    Ranking::new(instance, objective(seed), seed.is_multiple_of(5).then(|| objective(seed / 5)))
        .unwrap()
}

/// Some of them are replanned halfway.
fn instance(shop: &Shop, seed: u64) -> Instance {
    let instance = shop.instance(scale(shop, seed));
    if !seed.is_multiple_of(4) {
        return instance;
    }
    let schedule = Schedule::new(&instance, &Order::new(&instance, shuffled(shop, seed)).unwrap());
    let now = (schedule.completion(0) / 3).min(1_000_000_000);
    instance.replanned(&Plan::of(&schedule), now).unwrap()
}

#[test]
fn swaps_and_moves_in_every_combination_of_features() {
    for (features, seed) in (0..COMBINATIONS).cycle().zip(0..2 * u64::from(COMBINATIONS)) {
        let jobs = if seed % 97 == 0 { 70 } else { 2 + seed as usize % 11 };
        let shop = Shop::new((jobs, 3, 3), longest(seed), features, seed);
        let instance = if jobs < 70 { instance(&shop, seed) } else { shop.instance(1) };
        let (mut order, random) = (as_listed(&instance), &mut stream(seed, "batch"));
        let length = order.len() as u16;
        let mut evaluators: Vec<_> = (Simd::available().into_iter())
            .map(|simd| Evaluator::ranked(&instance, ranking(&instance, seed), simd))
            .collect();
        // The order changes between rounds, as it does in a search.
        for _ in 0..3 {
            let pairs: Vec<_> =
                (0..37).map(|_| [(); 2].map(|()| random.random_range(0..length))).collect();
            let swaps: Vec<_> = pairs.iter().map(|&[a, b]| Swap(a, b)).collect();
            let moves: Vec<_> = pairs.iter().map(|&[from, to]| Move { from, to }).collect();
            let mut rows: Vec<JobId> = order.repeat(2 * pairs.len());
            let mut each = rows.chunks_mut(order.len());
            swaps.iter().zip(&mut each).for_each(|(swap, row)| swap.apply(row));
            moves.iter().zip(&mut each).for_each(|(step, row)| step.apply(row));
            let mut expected = vec![0; 2 * pairs.len()];
            evaluators[0].score(Batch::Orders { rows: &rows, jobs: order.len() }, &mut expected);
            for evaluator in &mut evaluators {
                let mut costs = vec![-1; 2 * pairs.len()];
                let (of_swaps, of_moves) = costs.split_at_mut(pairs.len());
                evaluator.score(Batch::Swaps(&order, &swaps), of_swaps);
                evaluator.score(Batch::Moves(&order, &moves), of_moves);
                assert_eq!(costs, expected, "{} seed {seed}", evaluator.simd());
            }
            swaps[0].apply(&mut order);
        }
    }
}

#[test]
fn unrelated_orders_whole_and_partial_in_every_combination_of_features() {
    for (features, seed) in (0..COMBINATIONS).cycle().zip(0..2 * u64::from(COMBINATIONS)) {
        let jobs = if seed % 97 == 0 { 70 } else { 2 + seed as usize % 11 };
        let shop =
            Shop::new((jobs, [3, 1, 9][seed as usize % 3], 3), longest(seed / 3), features, seed);
        let instance = if jobs < 70 { instance(&shop, seed) } else { shop.instance(1) };
        let (mut order, random) = (as_listed(&instance), &mut stream(seed, "unrelated"));
        if order.is_empty() || instance.beyond_the_paper().is_none() {
            continue;
        }
        let length =
            if random.random() { order.len() } else { random.random_range(1..=order.len()) };
        let (count, mut rows) = (random.random_range(2..40), Vec::new());
        for _ in 0..count {
            rand::seq::SliceRandom::shuffle(&mut order[..], random);
            rows.extend(&order[..length]);
        }
        let results = |simd| {
            let mut evaluator = Evaluator::ranked(&instance, ranking(&instance, seed), simd);
            let (mut costs, mut ends) = (vec![-1; count], vec![-1; count * jobs]);
            evaluator.score(Batch::Orders { rows: &rows, jobs: length }, &mut costs);
            evaluator.completions(&rows, length, &mut ends);
            (costs, ends)
        };
        let by_the_rule = results(Simd::Scalar);
        for simd in Simd::available().into_iter().skip(1) {
            assert_eq!(results(simd), by_the_rule, "{simd} seed {seed}");
        }
    }
}

/// The score of whole passes, from their schedule.
fn by_schedule(instance: &Instance, ranking: &Ranking, passes: &[Pass], guide: Guide) -> Score {
    let order = Order::new(instance, passes.iter().map(|pass| pass.job.into())).unwrap();
    let schedule = Schedule::new(instance, &order);
    let ends = (0..instance.jobs()).map(|job| (job, schedule.completion(job)));
    let excess = |(job, end): (usize, i64)| {
        (end - (ranking.first().due[job] + guide.grace).max(0)).clamp(0, guide.most)
    };
    Score {
        cost: ranking.cost(ends.clone()),
        excess: ends.clone().map(excess).map(Cost::from).sum(),
        completions: ends.map(|(_, end)| Cost::from(end)).sum(),
    }
}

#[test]
fn a_pass_put_at_each_position_late_in_a_long_order() {
    for (features, seed) in (INTERLEAVE..COMBINATIONS).zip(0..) {
        let shop = Shop::new((4 + seed as usize % 20, 3, 3), longest(seed), features, seed);
        let scale = scale(&shop, seed);
        let (instance, mut base) = (shop.instance(scale), Vec::new());
        let order: Vec<_> = shuffled(&shop, seed).into_iter().map(|job| job as JobId).collect();
        passes_of(&instance, &order, &mut base);
        let pass = base.pop().unwrap();
        let first = base.iter().rposition(|it| it.job == pass.job).map_or(0, |it| it + 1);
        let (guide, ranking) =
            (Guide { grace: -5 * scale, most: 30 * scale }, ranking(&instance, seed));
        let (mut edits, mut expected) = (Edits::default(), Vec::new());
        for before in (first..=base.len()).rev() {
            edits.put(pass, before);
            edits.close();
            let passes = [&base[..before], &[pass], &base[before..]].concat();
            expected.push(by_schedule(&instance, &ranking, &passes, guide));
        }
        for simd in Simd::available().into_iter().filter(|_| instance.levels() > 1) {
            let mut evaluator = Evaluator::ranked(&instance, ranking.clone(), simd);
            let mut scores = vec![Score::default(); edits.len()];
            evaluator.score_edits(&base, (&edits, 0..edits.len()), guide, &mut scores);
            assert_eq!(scores, expected, "{simd} seed {seed}");
        }
    }
}

#[test]
fn a_bound_never_exceeds_the_best_order_with_that_head() {
    for (features, seed) in (0..COMBINATIONS).cycle().zip(0..4 * u64::from(COMBINATIONS)) {
        let jobs = if features & INTERLEAVE == 0 { 6 } else { 4 };
        let shop = Shop::new((jobs, 1 + seed as usize % 3, 2), longest(seed / 3), features, seed);
        let instance = instance(&shop, seed);
        let (mut order, random) = (as_listed(&instance), &mut stream(seed, "bound"));
        rand::seq::SliceRandom::shuffle(&mut order[..], random);
        let length = order.len();
        if length == 0 || instance.beyond_the_paper().is_none() {
            continue;
        }
        let free = length - random.random_range(1..=length.min(6))..length;
        let mut rows = Vec::new();
        let mut indices: Vec<_> = order.iter().map(|&job| usize::from(job)).collect();
        crate::case::permute(&mut indices, free.clone(), &mut |it| {
            rows.extend(it.iter().map(|&job| job as JobId))
        });
        let mut evaluator = Evaluator::ranked(&instance, ranking(&instance, seed), Simd::Scalar);
        let (mut costs, mut bound) = (vec![0; rows.len() / length], [0]);
        evaluator.score(Batch::Orders { rows: &rows, jobs: length }, &mut costs);
        evaluator.bound(Batch::single(&order), free.clone().into(), &mut bound);
        let best = costs.into_iter().min().unwrap();
        assert!(bound[0] <= best && (free.len() > 1 || bound[0] == best), "seed {seed}");
    }
}
