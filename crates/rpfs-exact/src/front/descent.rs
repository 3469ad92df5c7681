//! Iterated greedy on a weighted sum of the two objectives, from one point of the front after another.
//!
//! Every whole order that is scored on the way is offered to the front, so it also finds the points
//! that are best under no weights.

use rand::RngExt;
use rand::seq::SliceRandom;
use rpfs_core::{Batch, Instance, JobId, Move, Random, Stop, lock};

use super::points::{Costs, Scorer};

/// The most jobs that a round takes out.
const MOST_REMOVED: u32 = 6;
/// In a large shop a job is tried only so far off that a batch has about this many operations.
const OPERATIONS_IN_A_BATCH: usize = 1 << 24;

/// Takes a few jobs out of a point's order, puts them back, and moves jobs while that helps.
pub(super) fn round(
    instance: &Instance,
    scorer: &mut Scorer,
    random: &mut Random,
) -> Result<(), Stop> {
    scorer.catch_up();
    let (mut order, weights) = {
        let points = lock(&scorer.found.points);
        let (chosen, count) = (random.random_range(0..points.len() as u32), points.len() as f64);
        // Mostly towards the chosen point's own end of the front, and sometimes across.
        let own: f64 = (f64::from(chosen) + random.random_range(-1.0_f64..2.0)) / count;
        let share = if random.random() { own.clamp(0.001, 0.999) } else { random.random() };
        let (first, last) = (points[0].0, points[points.len() - 1].0);
        let range = |at: usize| (first[at].abs_diff(last[at]) as f64).max(1.0);
        (points[chosen as usize].1.clone(), [(1.0 - share) / range(0), share / range(1)])
    };
    let reach = (OPERATIONS_IN_A_BATCH / instance.operations() / 2).max(4);
    let mut descent = Descent { scorer, weights, length: order.len(), reach, moves: Vec::new() };

    let removals = random.random_range(0..=MOST_REMOVED.min(order.len() as u32 - 1));
    let mut removed = Vec::new();
    for _ in 0..removals {
        let at = random.random_range(0..order.len() as u32) as usize;
        removed.push((at, order.remove(at)));
    }
    for (at, job) in removed {
        let at = at.min(order.len());
        order.insert(at, job);
        descent.move_best(&mut order, at)?;
    }
    let mut positions: Vec<_> = (0..order.len()).collect();
    loop {
        positions.shuffle(random);
        let mut has_improved = false;
        for &from in &positions {
            if removals == 0 {
                // The whole neighbourhood of the point itself.
                descent.move_best(&mut order.clone(), from)?;
            } else {
                has_improved |= descent.move_best(&mut order, from)?;
            }
        }
        if !has_improved {
            return Ok(());
        }
    }
}

struct Descent<'a, 'b> {
    scorer: &'a mut Scorer<'b>,
    weights: [f64; 2],
    /// Of a whole order.
    length: usize,
    /// The furthest that a job moves.
    reach: usize,
    moves: Vec<Move>,
}

impl Descent<'_, '_> {
    /// Moves the job at `from` to its best position, and gives whether that is another.
    fn move_best(&mut self, order: &mut [JobId], from: usize) -> Result<bool, Stop> {
        let Self { scorer, moves, weights, .. } = self;
        let places = from.saturating_sub(self.reach)..order.len().min(from + self.reach + 1);
        let mut best = from - places.start;
        moves.clear();
        moves.extend(places.map(|to| Move { from: from as u16, to: to as u16 }));
        scorer.pay(moves.len())?;
        scorer.score(Batch::Moves(order, moves), moves.len(), 0..0);
        let sum = |costs: Costs| weights[0] * costs[0] as f64 + weights[1] * costs[1] as f64;
        let mut least = sum(scorer.costs(best));
        for (index, step) in moves.iter().enumerate() {
            let costs = scorer.costs(index);
            if sum(costs) < least {
                (best, least) = (index, sum(costs));
            }
            if order.len() == self.length {
                scorer.offer(costs, || {
                    let mut moved = order.to_vec();
                    step.apply(&mut moved);
                    moved
                });
            }
        }
        moves[best].apply(order);
        Ok(moves[best].from != moves[best].to)
    }
}
