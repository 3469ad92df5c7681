//! The batch evaluator: many orders at once, one per vector lane.

mod batch;
mod blocks;
mod columns;
mod engine;
mod free_block;
mod kernel;
mod lanes;
mod recurrence;
mod registers;
mod rows;
mod scoring;
mod screen;
mod tables;

use std::ops::Range;

pub use batch::{Batch, Move, NOT_FIRST, NOT_LAST, Swap, job_of};
use engine::Engine;
use recurrence::Recurrence;

use crate::{Cost, Instance, JobId, Measure, Objective, Ranking, Simd};

/// Scores orders exactly, in the narrowest lanes that hold the instance's horizon.
pub struct Evaluator<'a> {
    instance: &'a Instance,
    ranking: Ranking,
    simd: Simd,
    /// One for each criterion.
    engines: Vec<Box<dyn Engine>>,
    recurrence: Recurrence,
    order: Vec<JobId>,
}

impl<'a> Evaluator<'a> {
    /// An evaluator on `simd`, or on the widest set below it that the processor has.
    pub fn new(instance: &'a Instance, objective: Objective, simd: Simd) -> Self {
        Self::ranked(instance, Ranking::single(instance, objective), simd)
    }

    /// An evaluator of costs that may break ties.
    pub fn ranked(instance: &'a Instance, ranking: Ranking, simd: Simd) -> Self {
        let simd = simd.or_narrower();
        let engines = ranking.criteria().iter().map(|it| engine::new(instance, it, simd)).collect();
        let (recurrence, order) = Default::default();
        Self { instance, ranking, simd, engines, recurrence, order }
    }

    /// An evaluator for another thread. It shares this one's tables.
    pub fn fork(&self) -> Self {
        Self {
            ranking: self.ranking.clone(),
            engines: self.engines.iter().map(|engine| engine.fork()).collect(),
            recurrence: Recurrence::default(),
            order: Vec::new(),
            ..*self
        }
    }

    /// The instruction set in use.
    pub fn simd(&self) -> Simd {
        self.simd
    }

    /// How many orders cost the same time as one.
    pub fn lanes(&self) -> usize {
        self.engines[0].lanes()
    }

    /// Writes the cost of each order. A job that an order leaves out counts as complete at 0.
    pub fn score(&mut self, batch: Batch, costs: &mut [Cost]) {
        assert_eq!(batch.len(), costs.len());
        if self.simd == Simd::Scalar && batch.jobs() == self.instance.jobs() {
            for (index, cost) in costs.iter_mut().enumerate() {
                batch.write(index, &mut self.order);
                *cost = self.recurrence.cost(self.instance, &self.ranking, &self.order);
            }
        } else {
            self.in_vectors(batch, 0..0, costs);
        }
    }

    /// Writes, for each of the orders in `rows`, a lower bound on the cost of every order that
    /// differs from it only at the positions `free`.
    ///
    /// A free job marked [`NOT_FIRST`] or [`NOT_LAST`] narrows this to the orders that do not
    /// have it at that end of `free`. At least one such order must exist.
    pub fn bound(&mut self, rows: &[JobId], free: Range<usize>, bounds: &mut [Cost]) {
        let batch = Batch::Orders { rows, jobs: self.instance.jobs() };
        assert_eq!(batch.len(), bounds.len());
        self.in_vectors(batch, if free.len() > 1 { free } else { 0..0 }, bounds);
    }

    /// Whether [`screen`](Self::screen) may be called.
    pub fn can_screen(&self) -> bool {
        self.ranking.first().measure == Measure::Largest
            && !self.instance.has_setups()
            && !self.instance.has_transport()
            && self.instance.size().operations() <= screen::MOST_OPERATIONS
    }

    /// Points each move at the most promising other position for its job, by the first criterion.
    ///
    /// With one level that is the best position, by Taillard's speed-up. With more it is an
    /// estimate, so the moves still have to be scored.
    pub fn screen(&mut self, order: &[JobId], moves: &mut [Move], prefer_late: bool) {
        assert!(self.can_screen() && order.len() > 1);
        for moves in moves.chunks_mut(self.lanes()) {
            self.engines[0].screen(order, moves, prefer_late);
        }
    }

    fn in_vectors(&mut self, batch: Batch, free: Range<usize>, costs: &mut [Cost]) {
        let lanes = self.lanes();
        for (index, costs) in costs.chunks_mut(lanes).enumerate() {
            let part = batch.part(index * lanes, costs.len());
            self.engines[0].score(part, free.clone(), costs);
            if let Some(engine) = self.engines.get_mut(1) {
                let mut seconds = [0; lanes::MOST_LANES];
                engine.score(part, free.clone(), &mut seconds[..costs.len()]);
                for (cost, second) in costs.iter_mut().zip(seconds) {
                    *cost = self.ranking.combine([*cost, second]);
                }
            }
        }
    }
}
