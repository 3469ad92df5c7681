//! The real shop: skipped machines, copies, shifts, breakdowns, interleaved levels and replanning.

mod chance;
mod front;
mod input;
mod lanes;
mod methods;
mod model;
mod overtaking;
mod replanning;
mod rule;
mod verify;

use rand::seq::SliceRandom;
use rpfs_core::stream;

use model::Shop;

fn shuffled(shop: &Shop, seed: u64) -> Vec<usize> {
    let mut order = shop.mentions();
    order.shuffle(&mut stream(seed, "order"));
    order
}

/// Small times give zeros and ties, and larger ones give work that outlasts a shift.
fn longest(seed: u64) -> i64 {
    [2, 5, 12][seed as usize % 3]
}
