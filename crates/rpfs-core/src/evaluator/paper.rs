//! The paper's shop: any orders, with each lane picking the times of its own jobs.

use super::engine::{self, Engine};
use super::recurrence::Recurrence;
use super::{Batch, Free, Gaps, Move, insertions, lanes, screen};
use crate::{Cost, Instance, JobId, Measure, Ranking, ShopFeature, Simd, Time};

/// What these kernels and their bound take.
pub(super) const FEATURES: &[ShopFeature] = {
    use ShopFeature::*;
    &[Releases, Weights, Transport, Setups]
};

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
            self.in_vectors(batch, Free::default(), costs);
        }
    }

    pub(super) fn completions(&mut self, rows: &[JobId], length: usize, ends: &mut [Time]) {
        let (lanes, jobs) = (self.lanes(), self.instance.jobs());
        ends.fill(0);
        for (rows, ends) in rows.chunks(lanes * length).zip(ends.chunks_mut(lanes * jobs)) {
            let batch = Batch::Orders { rows, jobs: length };
            let costs = &mut [0; lanes::MOST_LANES][..batch.len()];
            self.engines[0].score(self.instance, batch, Free::default(), costs);
            self.engines[0].write_completions(jobs, ends);
        }
    }

    pub(super) fn bound(&mut self, batch: Batch, free: Free, bounds: &mut [Cost]) {
        self.in_vectors(
            batch,
            if free.positions.len() > 1 { free } else { Free::default() },
            bounds,
        );
    }

    pub(super) fn can_screen(&self) -> bool {
        self.ranking.first().measure == Measure::Largest
            && insertions::fit(self.instance)
            && self.instance.size().operations() <= screen::MOST_OPERATIONS
    }

    pub(super) fn screens_exactly(&self) -> bool {
        self.can_screen()
            && self.instance.levels() == 1
            && self.ranking.then().is_none()
            && self.engines[0].holds_every_chain(self.instance)
    }

    pub(super) fn screen(
        &mut self,
        order: &[JobId],
        moves: &mut [Move],
        gaps: Gaps,
        costs: &mut [Cost],
    ) {
        assert!(order.len() > 1);
        let mut done = 0;
        while done < moves.len() {
            let task = (order, &mut moves[done..]);
            done += self.engines[0].screen(self.instance, task, gaps, &mut costs[done..]);
        }
    }

    fn in_vectors(&mut self, batch: Batch, free: Free, costs: &mut [Cost]) {
        let lanes = self.lanes();
        for (index, costs) in costs.chunks_mut(lanes).enumerate() {
            let part = batch.part(index * lanes, costs.len());
            self.engines[0].score(self.instance, part, free.clone(), costs);
            if let Some(engine) = self.engines.get_mut(1) {
                let mut seconds = [0; lanes::MOST_LANES];
                engine.score(self.instance, part, free.clone(), &mut seconds[..costs.len()]);
                for (cost, second) in costs.iter_mut().zip(seconds) {
                    *cost = self.ranking.combine([*cost, second]);
                }
            }
        }
    }
}
