//! Vector against scalar, on one thread. Run it with `cargo bench --bench speed`.
//!
//! The instruction sets take turns many times and each keeps its fastest turn, so that a noisy
//! machine slows them alike.

use std::hint::black_box;
use std::time::Instant;

use rand::seq::SliceRandom;
use rpfs::{Feature, Generator, Instance, Objective, Options, Scenario, Simd};
use rpfs_core::{Batch, Evaluator, as_listed, stream};

const TURNS: usize = 7;
const ORDERS: usize = 1024;

fn main() {
    // First, while the process's peak memory is still these runs' own.
    for method in ["ga", "sa", "ts", "ig"] {
        let options = Options::new().method(method.parse().unwrap()).evaluations(200_000);
        rpfs::solve(&instance("60x60x3", &[]), &options).unwrap();
    }
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    if let Some(peak) = status.lines().find_map(|line| line.strip_prefix("VmHWM:")) {
        println!("Peak memory after GA, SA, TS and IG on 60x60x3: {}\n", peak.trim());
    }

    let sets = Simd::available();
    let names: Vec<_> = sets[1..].iter().map(|set| set.name()).collect();
    println!("| Work | Size | Scalar, ns an order | {} |", names.join(" | "));
    println!("| --- | --- |{}", " ---: |".repeat(sets.len()));
    for size in ["8x8x4", "20x15x8", "60x60x3", "200x20x2"] {
        batch("batch", &instance(size, &[]), Objective::Tmax);
    }
    let full = instance("20x15x8", Feature::ALL);
    batch("batch, all features", &full, Objective::WeightedTardiness);
    for method in ["ga", "ts", "sa"] {
        for size in ["20x15x8", "50x50x5"] {
            let title = format!("whole {} run", method.to_uppercase());
            whole_run(&title, method, &instance(size, &[]));
        }
    }
    for (name, shop) in [
        ("interleaved", instance("20x15x8", &[Feature::Interleave])),
        ("real shop", instance("80x10x4", Feature::SHOP)),
        ("real shop, all features", instance("80x10x4", &[Feature::ALL, Feature::SHOP].concat())),
    ] {
        batch(&format!("batch, {name}"), &shop, Objective::Tmax);
        whole_run(&format!("whole GA run, {name}"), "ga", &shop);
        whole_run(&format!("whole IG run, {name}"), "ig", &shop);
    }
}

fn instance(size: &str, features: &[Feature]) -> Instance {
    let generator = Generator::new(size.parse().unwrap(), 1);
    features
        .iter()
        .fold(generator, |it, &feature| it.with(feature))
        .instance(Scenario::ALL[0])
        .unwrap()
}

fn batch(title: &str, instance: &Instance, objective: Objective) {
    let (mut rows, mut random) = (as_listed(instance).repeat(ORDERS), stream(1, "orders"));
    let jobs = rows.len() / ORDERS;
    rows.chunks_mut(jobs).for_each(|order| order.shuffle(&mut random));
    let repeats = (20_000 / instance.size().operations()).max(1);
    compare(title, instance, |simd| {
        let mut evaluator = Evaluator::new(instance, objective, simd);
        let mut costs = vec![0; ORDERS];
        let started = Instant::now();
        for _ in 0..repeats {
            evaluator.score(Batch::Orders { rows: black_box(&rows), jobs }, black_box(&mut costs));
        }
        (started.elapsed().as_secs_f64() / (repeats * ORDERS) as f64, costs)
    });
}

fn whole_run(title: &str, method: &str, instance: &Instance) {
    let evaluations = 100_000_000 / instance.size().operations() as u64;
    compare(title, instance, |simd| {
        let options = Options::new().method(method.parse().unwrap()).evaluations(evaluations);
        let solution = rpfs::solve(instance, &options.threads(1).simd(simd)).unwrap();
        (solution.elapsed.as_secs_f64() / solution.evaluations as f64, solution.order)
    });
}

/// `measure` gives the seconds an order, and a result that must not depend on the set.
fn compare<T: PartialEq>(title: &str, instance: &Instance, measure: impl Fn(Simd) -> (f64, T)) {
    let sets = Simd::available();
    let expected = measure(Simd::Scalar).1;
    let mut fastest = vec![f64::INFINITY; sets.len()];
    for _ in 0..TURNS {
        for (fastest, &simd) in fastest.iter_mut().zip(&sets) {
            let (seconds, result) = measure(simd);
            assert!(result == expected, "{simd} differs from scalar");
            *fastest = fastest.min(seconds);
        }
    }
    let ratios: Vec<_> =
        fastest[1..].iter().map(|it| format!("{:.1} x", fastest[0] / it)).collect();
    println!(
        "| {title} | {} | {:.0} | {} |",
        instance.size(),
        fastest[0] * 1e9,
        ratios.join(" | ")
    );
}
