//! `simulate` against the naive simulation of the tests, on one thread. Run it with
//! `cargo bench --bench chance`. The two take turns, and each keeps its fastest.

#[path = "../tests/solver/naive.rs"]
mod naive;

use std::hint::black_box;
use std::time::Instant;

use naive::{Factor, Naive};
use rpfs::{Generator, Options, Plan, Scenario, Schedule, Simd};

const TURNS: usize = 5;
const SAMPLES: usize = 10_000;

fn main() {
    let instance =
        Generator::new("20x15x8".parse().unwrap(), 1).instance(Scenario::ALL[0]).unwrap();
    let schedule = Schedule::new(&instance, &Plan::default().order_for(&instance));
    let (naive, sets) = (Naive::new(schedule.timetable()), Simd::available());
    let names: Vec<_> = sets.iter().map(|set| set.name()).collect();
    println!("| Chance at 20x15x8 | Naive, µs a future | {} |", names.join(" | "));
    println!("| --- | ---: |{}", " ---: |".repeat(sets.len()));
    for (vary, factor) in
        [("uniform:0.5", Factor::Uniform(0.5)), ("lognormal:0.2", Factor::Lognormal(0.2))]
    {
        for breakdowns in [None, Some((300.0, 80.0)), Some((5000.0, 80.0))] {
            let means = breakdowns.map(|(work, repair)| format!("{work}/{repair}"));
            let options = Options::new().vary(vary.parse().unwrap()).samples(SAMPLES).threads(1);
            let options =
                means.iter().map(|it| it.parse().unwrap()).fold(options, Options::breakdowns);
            let mut fastest = vec![f64::INFINITY; 1 + sets.len()];
            for _ in 0..TURNS {
                let random = &mut rpfs_core::stream(1, "naive");
                time(&mut fastest[0], || {
                    (0..SAMPLES)
                        .map(|_| naive.tmax(&naive.future(factor, breakdowns, random)))
                        .sum()
                });
                for (fastest, &simd) in fastest[1..].iter_mut().zip(&sets) {
                    let options = options.clone().simd(simd);
                    time(fastest, || rpfs::simulate(schedule.timetable(), &options).unwrap().mean);
                }
            }
            let ratios: Vec<_> =
                fastest[1..].iter().map(|it| format!("{:.1} x", fastest[0] / it)).collect();
            let means = means.map(|it| format!(", {it}")).unwrap_or_default();
            println!(
                "| {vary}{means} | {:.1} | {} |",
                fastest[0] * 1e6 / SAMPLES as f64,
                ratios.join(" | ")
            );
        }
    }
}

fn time(fastest: &mut f64, work: impl FnOnce() -> f64) {
    let started = Instant::now();
    black_box(work());
    *fastest = fastest.min(started.elapsed().as_secs_f64());
}
