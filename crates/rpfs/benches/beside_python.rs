//! The Rust side of `scripts/benchmark python`: seconds an order and a solve, as JSON.

use std::hint::black_box;
use std::time::Instant;

use rand::seq::SliceRandom;
use rpfs::{Evaluator, Generator, Objective, Options, Scenario, Simd};
use rpfs_core::{Batch, JobId, stream};

const ORDERS: usize = 100_000;
const SOLVES: usize = 200;

fn main() {
    let [shop, small] = ["20x15x8", "8x8x4"]
        .map(|size| Generator::new(size.parse().unwrap(), 1).instance(Scenario::ALL[0]).unwrap());
    let (jobs, mut random) = (shop.jobs(), stream(1, "orders"));
    let mut rows: Vec<_> = (0..ORDERS).flat_map(|_| 0..jobs as JobId).collect();
    rows.chunks_mut(jobs).for_each(|order| order.shuffle(&mut random));

    let mut bare = rpfs_core::Evaluator::new(&shop, Objective::Tmax, Simd::detect().unwrap());
    let mut costs = vec![0; ORDERS];
    let mut checking = Evaluator::new(&shop, Objective::Tmax).unwrap();
    let options = Options::new().method("ga".parse().unwrap()).evaluations(400);
    let seconds = serde_json::json!({
        "batch": each(ORDERS, || bare.score(Batch::Orders { rows: &rows, jobs }, &mut costs)),
        "checked": each(ORDERS, || checking.values(&rows).unwrap()),
        "solve": each(SOLVES, || (0..SOLVES).map(|_| rpfs::solve(&small, &options)).collect::<Vec<_>>()),
    });
    println!("{seconds}");
}

/// The seconds for each of `count` things that `work` does, at its fastest of five.
fn each<T>(count: usize, mut work: impl FnMut() -> T) -> f64 {
    let once = |_| {
        let started = Instant::now();
        black_box(work());
        started.elapsed().as_secs_f64()
    };
    (0..5).map(once).fold(f64::INFINITY, f64::min) / count as f64
}
