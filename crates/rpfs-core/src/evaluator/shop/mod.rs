//! Any shop.
//!
//! Orders that differ from a common base in a few passes are woven into one list of passes, each with
//! the lanes that take it there. So all lanes are always at the same operation, and nothing is
//! gathered. [`unrelated`] takes other orders. What outgrows the lanes goes through the placing rule.

mod base;
mod edits;
mod kernel;
mod pauses;
mod placing;
mod routes;
mod setups;
mod totals;
mod translate;
mod unrelated;

use std::ops::Range;

use base::{Base, Weave};
pub use edits::Edits;
use kernel::Tier;

use super::lanes::MOST_LANES;
use crate::bounds::shop::Bound;
use crate::order::placing::ShopState;
use crate::{Batch, Cost, Instance, JobId, Pass, Ranking, Simd, Time, job_of, passes_of};

/// Past this many jobs x machines x levels, a vector of unrelated orders would outlast a time limit.
const MOST_FOR_UNRELATED: usize = 1_000_000;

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
    /// By lane.
    unrelated: Vec<Vec<Pass>>,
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
        let (weave, edits, passes, unrelated, order, scores) = Default::default();
        Self {
            instance,
            ranking,
            tiers,
            base,
            weave,
            state,
            bound,
            edits,
            passes,
            unrelated,
            order,
            scores,
        }
    }

    #[inline]
    pub(super) fn lanes(&self) -> usize {
        self.tiers.first().map_or(1, |tier| tier.lanes())
    }

    pub(super) fn lanes_for_unrelated(&self) -> usize {
        let it = self.instance;
        if it.jobs() * it.machines() * it.levels() <= MOST_FOR_UNRELATED { self.lanes() } else { 1 }
    }

    pub(super) fn score(&mut self, batch: Batch, costs: &mut [Cost]) {
        let order = match batch {
            Batch::Swaps(order, _) | Batch::Moves(order, _) => order,
            Batch::Orders { rows, jobs } => return self.unrelated(0, (rows, jobs), costs, &mut []),
            Batch::Children(..) => unreachable!("marked orders can only be bounded"),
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
        self.unrelated(0, (rows, length), &mut vec![0; ends.len() / self.instance.jobs()], ends);
    }

    /// Writes the cost of each order and, unless `ends` is empty, its completions.
    fn unrelated(
        &mut self,
        tier: usize,
        (rows, length): (&[JobId], usize),
        costs: &mut [Cost],
        ends: &mut [Time],
    ) {
        let is_worth_it = costs.len() > 1 && self.lanes_for_unrelated() > 1;
        let lanes = self.tiers.get(tier).filter(|_| is_worth_it).map_or(1, |it| it.lanes());
        let (jobs, mut scores) = (self.instance.jobs(), [Score::default(); MOST_LANES]);
        let mut all_ends = ends.chunks_mut(lanes * jobs);
        for (index, costs) in costs.chunks_mut(lanes).enumerate() {
            let (rows, count) = (&rows[index * lanes * length..], costs.len());
            let ends = all_ends.next().unwrap_or_default();
            if count == 1 {
                passes_of(self.instance, &rows[..length], &mut self.passes);
                costs[0] = self.by_the_rule(Guide::default()).cost;
                ends.iter_mut().zip(&self.state.done).for_each(|(end, &done)| *end = done);
                continue;
            }
            self.unrelated.resize(self.unrelated.len().max(count), Vec::new());
            for (lane, passes) in self.unrelated[..count].iter_mut().enumerate() {
                passes_of(self.instance, &rows[lane * length..][..length], passes);
            }
            let kernel = &mut self.tiers[tier];
            if kernel.score_unrelated(&self.unrelated[..count], &mut scores[..count]) {
                costs.iter_mut().zip(&scores).for_each(|(cost, score)| *cost = score.cost);
                ends.chunks_mut(jobs).enumerate().for_each(|it| kernel.completions(it.0, it.1));
            } else {
                self.unrelated(tier + 1, (rows, length), costs, ends);
            }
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
