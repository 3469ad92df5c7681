//! Any shop: orders that differ from a common base in a few passes.
//!
//! The lanes' orders are woven into one list of passes, each with the lanes that take it there. So
//! all lanes are always at the same operation: nothing is gathered, and a skipped machine costs
//! nothing. What cannot be woven, or outgrows the lanes, goes through the placing rule itself.

mod base;
mod edits;
mod kernel;
mod pauses;
mod placing;
mod routes;
mod setups;
mod totals;
mod translate;

use std::ops::Range;

use base::{Base, Weave};
pub use edits::Edits;
use kernel::Tier;

use crate::bounds::shop::Bound;
use crate::order::placing::ShopState;
use crate::{Batch, Cost, Instance, JobId, Pass, Ranking, Simd, Time, job_of, passes_of};

/// What [`Score::excess`] measures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Guide {
    /// How long after its due date a job's excess begins. It never begins before time 0.
    pub grace: Time,
    /// The most that one job adds.
    pub most: Time,
}

/// An order's cost, and two sums that tell orders of equal cost apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Score {
    /// The cost.
    pub cost: Cost,
    /// The jobs' tardiness under the first criterion, as cut by a [`Guide`].
    pub excess: Cost,
    /// The jobs' completions.
    pub completions: Cost,
}

pub(super) struct Shop<'a> {
    instance: &'a Instance,
    ranking: Ranking,
    /// Narrowest first. Each takes over the vectors that outgrow the one before.
    tiers: Vec<Box<dyn Tier>>,
    base: Base,
    weave: Weave,
    state: ShopState,
    bound: Bound,
    edits: Edits,
    passes: Vec<Pass>,
    order: Vec<JobId>,
    scores: Vec<Score>,
}

impl<'a> Shop<'a> {
    pub(super) fn new(instance: &'a Instance, ranking: Ranking, simd: Simd) -> Self {
        let tiers = kernel::tiers(instance, &ranking, simd);
        Self::with(instance, ranking, tiers)
    }

    pub(super) fn fork(&self) -> Self {
        let tiers = self.tiers.iter().map(|tier| tier.fork()).collect();
        Self::with(self.instance, self.ranking.clone(), tiers)
    }

    fn with(instance: &'a Instance, ranking: Ranking, tiers: Vec<Box<dyn Tier>>) -> Self {
        let (base, state, bound) =
            (Base::new(instance), ShopState::new(instance), Bound::new(instance));
        let (weave, edits, passes, order, scores) = Default::default();
        Self { instance, ranking, tiers, base, weave, state, bound, edits, passes, order, scores }
    }

    #[inline]
    pub(super) fn lanes(&self) -> usize {
        self.tiers.first().map_or(1, |tier| tier.lanes())
    }

    pub(super) fn score(&mut self, batch: Batch, costs: &mut [Cost]) {
        let (Batch::Swaps(order, _) | Batch::Moves(order, _)) = batch else {
            for (index, cost) in costs.iter_mut().enumerate() {
                batch.write(index, &mut self.order);
                passes_of(self.instance, &self.order, &mut self.passes);
                *cost = self.by_the_rule(Guide::default()).cost;
            }
            return;
        };
        let (mut edits, mut scores) =
            (std::mem::take(&mut self.edits), std::mem::take(&mut self.scores));
        passes_of(self.instance, order, &mut self.passes);
        let same = self.base.set(&self.passes);
        translate::translate(self.instance, &self.base, batch, &mut edits);
        scores.resize(costs.len(), Score::default());
        self.score_from(same, &edits, 0, Guide::default(), &mut scores);
        costs.iter_mut().zip(&scores).for_each(|(cost, score)| *cost = score.cost);
        (self.edits, self.scores) = (edits, scores);
    }

    pub(super) fn completions(&mut self, rows: &[JobId], length: usize, ends: &mut [Time]) {
        for (index, ends) in ends.chunks_mut(self.instance.jobs()).enumerate() {
            passes_of(self.instance, &rows[index * length..][..length], &mut self.passes);
            self.by_the_rule(Guide::default());
            ends.copy_from_slice(&self.state.done);
        }
    }

    pub(super) fn score_edits(
        &mut self,
        base: &[Pass],
        edits: &Edits,
        first: usize,
        guide: Guide,
        scores: &mut [Score],
    ) {
        let same = self.base.set(base);
        self.score_from(same, edits, first, guide, scores);
    }

    pub(super) fn bound(&mut self, batch: Batch, free: Range<usize>, bounds: &mut [Cost]) {
        for (index, bound) in bounds.iter_mut().enumerate() {
            batch.write(index, &mut self.order);
            self.order.iter_mut().for_each(|job| *job = job_of(*job));
            let head = if free.len() > 1 { free.start } else { self.order.len() };
            *bound = self.bound.of(self.instance, &self.ranking, &self.order, head);
        }
    }

    /// The base has changed from position `same` on.
    fn score_from(
        &mut self,
        same: usize,
        edits: &Edits,
        first: usize,
        guide: Guide,
        scores: &mut [Score],
    ) {
        self.tiers.iter_mut().for_each(|tier| tier.forget_from(same));
        self.score_in(0, edits, first, guide, scores);
    }

    fn score_in(
        &mut self,
        tier: usize,
        edits: &Edits,
        first: usize,
        guide: Guide,
        scores: &mut [Score],
    ) {
        let Some(lanes) = self.tiers.get(tier).map(|it| it.lanes()) else {
            for (edit, score) in (first..).zip(scores) {
                edits.write(edit, &self.base.passes, |it| self.base.position(it), &mut self.passes);
                *score = self.by_the_rule(guide);
            }
            return;
        };
        for (first, scores) in (first..).step_by(lanes).zip(scores.chunks_mut(lanes)) {
            self.base.weave(edits, first..first + scores.len(), &mut self.weave);
            if !self.tiers[tier].score(&self.base.passes, &self.weave, guide, scores) {
                self.score_in(tier + 1, edits, first, guide, scores);
            }
        }
    }

    /// The score of `passes`.
    fn by_the_rule(&mut self, guide: Guide) -> Score {
        self.state.reset(self.instance);
        self.passes.iter().for_each(|&pass| self.state.place(self.instance, pass, |_, _| {}));
        let ends = self.state.done.iter().copied();
        let excess = |(end, due): (Time, &Time)| (end - guide.begins(*due)).clamp(0, guide.most);
        Score {
            cost: self.ranking.cost(ends.clone().enumerate()),
            excess: ends.clone().zip(&self.ranking.first().due).map(excess).map(Cost::from).sum(),
            completions: ends.map(Cost::from).sum(),
        }
    }
}

impl Guide {
    /// When the excess of a job with this due date begins.
    #[inline(always)]
    fn begins(self, due: Time) -> Time {
        due.saturating_add(self.grace).max(0)
    }
}
