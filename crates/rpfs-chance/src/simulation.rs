//! One schedule in many futures.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rpfs_core::{RunSettings, Simulation, SolveError, Timetable, compiled_for, derive_seed, lock};
use statrs::distribution::{ContinuousCDF, StudentsT};

use crate::draws::Futures;
use crate::network::{Aligned, Network, State, Turn};
use crate::shop::Shop;
use crate::{Chance, LANES, plant};

const DEFAULT_SAMPLES: usize = 10_000;
/// A large schedule gets fewer by default, so as to have this many operations in all of them.
const DEFAULT_OPERATIONS: usize = 200_000_000;
const QUANTILES: [f64; 7] = [0.05, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99];

/// Takes a shop's timetable through the futures of the seed.
pub fn simulate_shop(
    timetable: &Timetable,
    chance: &Chance,
    settings: &RunSettings,
) -> Result<Simulation, SolveError> {
    let shop = Shop::new(timetable, chance)?;
    Ok(simulate(&shop.network, &shop.sequence(timetable), chance, settings))
}

/// The same for a plant's.
pub fn simulate_plant(
    timetable: &rpfs_plant::Timetable,
    chance: &Chance,
    settings: &RunSettings,
) -> Result<Simulation, SolveError> {
    let (network, sequence) = plant::network(timetable, chance)?;
    Ok(simulate(&network, &sequence, chance, settings))
}

/// An interruption leaves the blocks that have begun, which are the first ones and at least one.
fn simulate(
    network: &Network,
    sequence: &[Turn],
    chance: &Chance,
    settings: &RunSettings,
) -> Simulation {
    let affordable = DEFAULT_OPERATIONS / sequence.len().max(1);
    let samples = chance.samples.unwrap_or(affordable.clamp(LANES, DEFAULT_SAMPLES));
    let (criterion, seed) =
        (network.criterion(settings.objective), derive_seed(settings.seed, "futures"));
    let (blocks, next) = (samples.div_ceil(LANES), AtomicUsize::new(0));
    let found = Mutex::new((Vec::with_capacity(samples), vec![0; network.jobs.len()]));
    let work = || {
        let (mut state, mut work) = (State::default(), Aligned([0.0; LANES]));
        while next.load(Relaxed) == 0 || !settings.control.is_interrupted() {
            let Some(block) = Some(next.fetch_add(1, Relaxed)).filter(|&it| it < blocks) else {
                break;
            };
            let (futures, count) = (Futures::new(seed, block), LANES.min(samples - block * LANES));
            compiled_for(
                settings.simd,
                #[inline(always)]
                || {
                    state.reset(network);
                    for &turn in sequence {
                        network.draw(turn.step as usize, &futures, &mut work);
                        state.take(network, turn, &work);
                    }
                    let (values, (all, late)) = (state.values(&criterion), &mut *lock(&found));
                    all.extend_from_slice(&values[..count]);
                    for ((late, job), ends) in late.iter_mut().zip(&network.jobs).zip(&state.ready)
                    {
                        let due = job.due.map_or(f64::INFINITY, |it| it as f64);
                        *late += ends.0[..count].iter().filter(|&&end| end > due).count();
                    }
                },
            );
        }
    };
    std::thread::scope(|scope| {
        // A thread that the system refuses leaves its blocks to the others.
        for _ in 1..settings.threads.min(blocks) {
            let _ = std::thread::Builder::new().spawn_scoped(scope, work);
        }
        work();
    });
    let (values, late) = std::mem::take(&mut *lock(&found));
    let share = |late: usize| late as f64 / values.len() as f64;
    let late = network.jobs.iter().zip(late).map(|(job, late)| (job.name.clone(), share(late)));
    let late = late.collect();
    summary(values, late)
}

fn summary(mut values: Vec<f64>, late_chance: Vec<(String, f64)>) -> Simulation {
    // Sorted first, so that the sums do not depend on which thread was faster.
    values.sort_unstable_by(f64::total_cmp);
    let (count, least) = (values.len() as f64, values[0]);
    let mean = least + values.iter().map(|it| it - least).sum::<f64>() / count;
    let variance = values.iter().map(|it| (it - mean) * (it - mean)).sum::<f64>() / (count - 1.0);
    // With more degrees of freedom the quantile no longer moves, and the library's loses digits.
    let student = StudentsT::new(0.0, 1.0, (count - 1.0).min(1e4)).expect("there are two samples");
    let half_width = student.inverse_cdf(0.975) * (variance / count).sqrt();
    let quantile = |share: f64| {
        let place = share * (count - 1.0);
        let (below, above) = (values[place as usize], values[place.ceil() as usize]);
        (share, below + place.fract() * (above - below))
    };
    let interval = ((mean - half_width).max(0.0), mean + half_width);
    Simulation::new(values.len(), (mean, interval), QUANTILES.map(quantile).into(), late_chance)
}
