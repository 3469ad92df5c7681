//! Iterated local search on the mean over a sample.
//!
//! A neighbour races the current order through the same futures, block by block, and is dropped as
//! soon as it is clearly worse. Most are after the first block.

use std::convert::Infallible;

use rand::RngExt;
use rpfs_core::{JobId, Move, Random, Run, Search, Stop};

use crate::Sample;
use crate::network::State;
use crate::sample::mean;

/// A neighbour is dropped once it is behind by this many standard errors.
const CLEARLY: f64 = 1.5;
/// The random moves that lead away from a local optimum.
const KICK: usize = 3;
/// Half the moves go no further than this.
const NEAR: usize = 4;
/// Work that is worth a look at the clock, as every race is.
const LONG: usize = 1 << 20;

/// Goes on from the best order of a run whose costs are means over `sample`, until the run ends.
pub fn improve(run: &Run, sample: &Sample) -> Stop {
    let ended = run.in_parallel(0..run.threads(), |thread, search| {
        let Err(stop) = iterate(search, sample, &mut run.random(&format!("chance {thread}")));
        Err(stop)
    });
    ended.err().unwrap_or(Stop::Finished)
}

fn iterate(search: &mut Search, sample: &Sample, random: &mut Random) -> Result<Infallible, Stop> {
    let run = search.run();
    let (mut state, mut values, mut others) = (State::default(), Vec::new(), Vec::new());
    let mut order = run.best_order().ok_or(Stop::Finished)?;
    loop {
        search.pay(1, LONG)?;
        sample.score(&order, &mut state, &mut values, |_| true);
        offer(search, &order, &values);
        let mut tried_in_vain = 0;
        while tried_in_vain < order.len() * order.len() {
            let mut neighbour = order.clone();
            change(&mut neighbour, random);
            tried_in_vain += 1;
            search.pay(1, LONG)?;
            let mut race = Race::default();
            if sample.score(&neighbour, &mut state, &mut others, |it| race.is_open(it, &values)) {
                tried_in_vain = if race.sum < 0.0 { 0 } else { tried_in_vain };
                order = neighbour;
                std::mem::swap(&mut values, &mut others);
                offer(search, &order, &values);
            }
        }
        order = run.best_order().unwrap_or(order);
        (0..KICK).for_each(|_| change(&mut order, random));
    }
}

fn offer(search: &mut Search, order: &[JobId], values: &[f64]) {
    if search.run().ranking().cost_of_mean(mean(values)) < search.best() {
        search.offer(order);
    }
}

/// Moves one job, or less often swaps two.
fn change(order: &mut [JobId], random: &mut Random) {
    let mut below = |limit: usize| random.random_range(0..limit as u32) as usize;
    let (from, reach) = (below(order.len()), if below(2) == 0 { NEAR } else { order.len() });
    let (first, last) = (from.saturating_sub(reach), (from + reach).min(order.len() - 1));
    let to = first + below(last - first);
    let to = to + usize::from(to >= from);
    match below(3) {
        0 => order.swap(from, to),
        _ => Move { from: from as u16, to: to as u16 }.apply(order),
    }
}

/// The differences between two orders in the futures so far.
#[derive(Default)]
struct Race {
    count: usize,
    sum: f64,
    squares: f64,
}

impl Race {
    /// Whether `values` may still end no worse than all of `rival`. Once they are whole, that is exact.
    fn is_open(&mut self, values: &[f64], rival: &[f64]) -> bool {
        for (value, rival) in values.iter().zip(rival).skip(self.count) {
            self.sum += value - rival;
            self.squares += (value - rival) * (value - rival);
        }
        self.count = values.len();
        let count = self.count as f64;
        let variance = (self.squares - self.sum * self.sum / count).max(0.0);
        self.sum <= CLEARLY * (variance * (1.0 - count / rival.len() as f64)).sqrt()
    }
}
