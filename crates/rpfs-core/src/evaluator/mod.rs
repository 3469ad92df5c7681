//! The batch evaluator: many orders at once, one per vector lane.
//!
//! It has two fast paths, and both give the numbers of the placing rule. [`paper`] takes any orders
//! of the paper's shop, and [`shop`] those of any other.

mod batch;
mod blocks;
mod children;
mod columns;
mod engine;
mod free_block;
mod insertions;
mod kernel;
mod lanes;
mod paper;
mod pivot;
mod recurrence;
mod registers;
mod rows;
mod scoring;
mod screen;
mod setup_rows;
mod shop;
mod tables;
mod tally;

use std::ops::Range;

pub use batch::{Batch, Move, NOT_FIRST, NOT_LAST, Swap, job_of};
pub use children::{End, Origin, Parents};
use paper::Paper;
pub use screen::Gaps;
use shop::Shop;
pub use shop::{Edits, Guide, Score};

use crate::{Cost, Instance, JobId, Objective, Pass, Ranking, Simd, Time};

/// The positions of an order whose jobs may still come in any order, and how to bound them.
#[derive(Clone, Debug, Default)]
pub struct Free {
    /// They follow one another.
    pub positions: Range<usize>,
    /// Whether a weaker bound in two thirds of the time will do.
    pub is_quick: bool,
}

impl From<Range<usize>> for Free {
    fn from(positions: Range<usize>) -> Self {
        Self { positions, is_quick: false }
    }
}

/// Scores orders exactly. They are [open](crate::as_listed) orders.
pub struct Evaluator<'a> {
    simd: Simd,
    path: Path<'a>,
}

enum Path<'a> {
    Paper(Paper<'a>),
    Shop(Box<Shop<'a>>),
}

impl<'a> Evaluator<'a> {
    /// An evaluator on `simd`, or on the widest set below it that the processor has.
    pub fn new(instance: &'a Instance, objective: Objective, simd: Simd) -> Self {
        Self::ranked(instance, Ranking::single(instance, objective), simd)
    }

    /// An evaluator of costs that may break ties.
    pub fn ranked(instance: &'a Instance, ranking: Ranking, simd: Simd) -> Self {
        let simd = simd.or_narrower();
        let path = match instance.feature_outside(paper::FEATURES) {
            None => Path::Paper(Paper::new(instance, ranking, simd)),
            Some(_) => Path::Shop(Box::new(Shop::new(instance, ranking, simd))),
        };
        Self { simd, path }
    }

    /// An evaluator for another thread. It shares this one's tables.
    pub fn fork(&self) -> Self {
        let path = match &self.path {
            Path::Paper(paper) => Path::Paper(paper.fork()),
            Path::Shop(shop) => Path::Shop(Box::new(shop.fork())),
        };
        Self { simd: self.simd, path }
    }

    /// The instruction set in use.
    pub fn simd(&self) -> Simd {
        self.simd
    }

    /// How many changes to one order cost the same time as one.
    #[inline]
    pub fn lanes(&self) -> usize {
        match &self.path {
            Path::Paper(paper) => paper.lanes(),
            Path::Shop(shop) => shop.lanes(),
        }
    }

    /// How many unrelated orders share a vector.
    #[inline]
    pub fn lanes_for_unrelated(&self) -> usize {
        match &self.path {
            Path::Paper(paper) => paper.lanes(),
            Path::Shop(shop) => shop.lanes_for_unrelated(),
        }
    }

    /// Whether this is the paper's shop. Only there do bounds share a vector, and does a bound gain
    /// from the jobs fixed behind the free ones.
    #[inline]
    pub fn is_paper_shop(&self) -> bool {
        matches!(self.path, Path::Paper(_))
    }

    /// Writes the cost of each order. A job that an order leaves out counts as complete at 0.
    #[inline]
    pub fn score(&mut self, batch: Batch, costs: &mut [Cost]) {
        assert_eq!(batch.len(), costs.len());
        match &mut self.path {
            Path::Paper(paper) => paper.score(batch, costs),
            Path::Shop(shop) => shop.score(batch, costs),
        }
    }

    /// Writes, for each order of `rows`, the completion of every job by its index. A job that an
    /// order leaves out is complete at 0, or where the instance's past left it.
    pub fn completions(&mut self, rows: &[JobId], length: usize, ends: &mut [Time]) {
        match &mut self.path {
            Path::Paper(paper) => paper.completions(rows, length, ends),
            Path::Shop(shop) => shop.completions(rows, length, ends),
        }
    }

    /// Writes the scores of `base` after each of these edits. Not for the paper's shop.
    ///
    /// `base` may lack passes. A job counts as complete at the end of the last one that it has.
    pub fn score_edits(
        &mut self,
        base: &[Pass],
        (edits, which): (&Edits, Range<usize>),
        guide: Guide,
        scores: &mut [Score],
    ) {
        assert_eq!(which.len(), scores.len());
        let Path::Shop(shop) = &mut self.path else { panic!("the paper's shop has no edits") };
        shop.score_edits(base, edits, which.start, guide, scores);
    }

    /// Writes, for each order of the batch, a lower bound on the cost of every order that
    /// differs from it only at the positions `free`.
    ///
    /// A free job marked [`NOT_FIRST`] or [`NOT_LAST`] may narrow this to the orders that do not
    /// have it at that end of `free`. At least one such order must exist.
    pub fn bound(&mut self, batch: Batch, free: Free, bounds: &mut [Cost]) {
        assert_eq!(batch.len(), bounds.len());
        match &mut self.path {
            Path::Paper(paper) => paper.bound(batch, free, bounds),
            Path::Shop(shop) => shop.bound(batch, free.positions, bounds),
        }
    }

    /// Whether [`screen`](Self::screen) may be called.
    pub fn can_screen(&self) -> bool {
        matches!(&self.path, Path::Paper(paper) if paper.can_screen())
    }

    /// Whether a [`screen`](Self::screen) finds the best positions, and their costs.
    pub fn screens_exactly(&self) -> bool {
        matches!(&self.path, Path::Paper(paper) if paper.screens_exactly())
    }

    /// Points each move at the most promising other position for its job, by the first criterion.
    ///
    /// `costs` mean nothing unless it [screens exactly](Self::screens_exactly). With setups, it is
    /// fastest if the moves' jobs follow one another by number.
    pub fn screen(&mut self, order: &[JobId], moves: &mut [Move], gaps: Gaps, costs: &mut [Cost]) {
        assert_eq!(moves.len(), costs.len());
        match &mut self.path {
            Path::Paper(paper) if paper.can_screen() => paper.screen(order, moves, gaps, costs),
            _ => panic!("this shop has no screen"),
        }
    }
}
