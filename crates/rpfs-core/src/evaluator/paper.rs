//! The paper's shop: any orders, with each lane picking the times of its own jobs.

use std::ops::Range;

use super::engine::{self, Engine};
use super::recurrence::Recurrence;
use super::{Batch, Move, lanes, screen};
use crate::{Cost, Instance, JobId, Measure, Ranking, Simd};

/// Scores orders exactly, in the narrowest lanes that hold the instance's horizon.
pub(super) struct Paper<'a> {
    instance: &'a Instance,
    ranking: Ranking,
    simd: Simd,
    /// One for each criterion.
    engines: Vec<Box<dyn Engine>>,
    recurrence: Recurrence,
    order: Vec<JobId>,
}

impl<'a> Paper<'a> {
    pub(super) fn new(instance: &'a Instance, ranking: Ranking, simd: Simd) -> Self {
        let engines = ranking.criteria().iter().map(|it| engine::new(instance, it, simd)).collect();
        let (recurrence, order) = Default::default();
        Self { instance, ranking, simd, engines, recurrence, order }
    }

    pub(super) fn fork(&self) -> Self {
        Self {
            ranking: self.ranking.clone(),
            engines: self.engines.iter().map(|engine| engine.fork()).collect(),
            recurrence: Recurrence::default(),
            order: Vec::new(),
            ..*self
        }
    }

    pub(super) fn lanes(&self) -> usize {
        self.engines[0].lanes()
    }

    pub(super) fn score(&mut self, batch: Batch, costs: &mut [Cost]) {
        if self.simd == Simd::Scalar && batch.jobs() == self.instance.jobs() {
            for (index, cost) in costs.iter_mut().enumerate() {
                batch.write(index, &mut self.order);
                *cost = self.recurrence.cost(self.instance, &self.ranking, &self.order);
            }
        } else {
            self.in_vectors(batch, 0..0, costs);
        }
    }

    pub(super) fn bound(&mut self, rows: &[JobId], free: Range<usize>, bounds: &mut [Cost]) {
        let batch = Batch::Orders { rows, jobs: self.instance.jobs() };
        assert_eq!(batch.len(), bounds.len());
        self.in_vectors(batch, if free.len() > 1 { free } else { 0..0 }, bounds);
    }

    pub(super) fn can_screen(&self) -> bool {
        self.ranking.first().measure == Measure::Largest
            && !self.instance.has_setups()
            && !self.instance.has_transport()
            && self.instance.size().operations() <= screen::MOST_OPERATIONS
    }

    pub(super) fn screen(&mut self, order: &[JobId], moves: &mut [Move], prefer_late: bool) {
        assert!(order.len() > 1);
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
