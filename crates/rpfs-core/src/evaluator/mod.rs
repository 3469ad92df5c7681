//! The batch evaluator: many orders at once, one per vector lane.

mod batch;
mod blocks;
mod columns;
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
use std::sync::Arc;

pub use batch::{Batch, Move, NOT_FIRST, NOT_LAST, Swap, job_of};
use kernel::Kernel;
use lanes::{Lanes, Lookup, Scalar, Vector};
use recurrence::Recurrence;
use tables::Tables;

use crate::{Cost, Criterion, Instance, JobId, Measure, Objective, Simd};

/// A [`Kernel`] with its lane type hidden. Each call takes at most one vector of orders.
trait Engine: Send + Sync {
    fn lanes(&self) -> usize;
    fn score(&mut self, batch: Batch, free: Range<usize>, costs: &mut [Cost]);
    fn screen(&mut self, order: &[JobId], moves: &mut [Move], prefer_late: bool);
    fn fork(&self) -> Box<dyn Engine>;
}

/// Scores orders exactly, in the narrowest lanes that hold the instance's horizon.
pub struct Evaluator<'a> {
    instance: &'a Instance,
    criterion: Criterion,
    simd: Simd,
    engine: Box<dyn Engine>,
    recurrence: Recurrence,
    order: Vec<JobId>,
}

impl<'a> Evaluator<'a> {
    /// An evaluator on `simd`, or on the widest set below it that the processor has.
    pub fn new(instance: &'a Instance, objective: Objective, simd: Simd) -> Self {
        let criterion = Criterion::new(instance, objective);
        let simd = simd.or_narrower();
        let engine = engine(instance, &criterion, simd);
        let (recurrence, order) = Default::default();
        Self { instance, criterion, simd, engine, recurrence, order }
    }

    /// An evaluator for another thread. It shares this one's tables.
    pub fn fork(&self) -> Self {
        Self {
            criterion: self.criterion.clone(),
            engine: self.engine.fork(),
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
        self.engine.lanes()
    }

    /// Writes the cost of each order. A job that an order leaves out counts as complete at 0.
    pub fn score(&mut self, batch: Batch, costs: &mut [Cost]) {
        assert_eq!(batch.len(), costs.len());
        if self.simd == Simd::Scalar && batch.jobs() == self.instance.jobs() {
            for (index, cost) in costs.iter_mut().enumerate() {
                batch.write(index, &mut self.order);
                *cost = self.recurrence.cost(self.instance, &self.criterion, &self.order);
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
        self.criterion.measure == Measure::Largest
            && !self.instance.has_setups()
            && !self.instance.has_transport()
            && self.instance.size().operations() <= screen::MOST_OPERATIONS
    }

    /// Points each move at the most promising other position for its job.
    ///
    /// With one level that is the best position, by Taillard's speed-up. With more it is an
    /// estimate, so the moves still have to be scored.
    pub fn screen(&mut self, order: &[JobId], moves: &mut [Move], prefer_late: bool) {
        assert!(self.can_screen() && order.len() > 1);
        for moves in moves.chunks_mut(self.lanes()) {
            self.engine.screen(order, moves, prefer_late);
        }
    }

    fn in_vectors(&mut self, batch: Batch, free: Range<usize>, costs: &mut [Cost]) {
        let lanes = self.lanes();
        for (index, costs) in costs.chunks_mut(lanes).enumerate() {
            self.engine.score(batch.part(index * lanes, costs.len()), free.clone(), costs);
        }
    }
}

/// Picks the lane width. It depends on the instance alone, so every set computes the same numbers.
macro_rules! by_width {
    ($instance:expr, $narrow:expr, $medium:expr, $wide:expr) => {
        match $instance.horizon() {
            horizon if horizon < u16::MAX.into() => $narrow,
            horizon if horizon < u32::MAX.into() => $medium,
            _ => $wide,
        }
    };
}

fn engine(instance: &Instance, criterion: &Criterion, simd: Simd) -> Box<dyn Engine> {
    fn vectors<S: blocks::Blocks>(isa: S, it: &Instance, criterion: &Criterion) -> Box<dyn Engine> {
        by_width!(
            it,
            kernel::<Vector<S, S::u16s>>(isa, it, criterion),
            kernel::<Vector<S, S::u32s>>(isa, it, criterion),
            kernel::<Vector<S, S::u64s>>(isa, it, criterion)
        )
    }
    let level = fearless_simd::Level::new();
    let vector_engine = match simd {
        #[cfg(target_arch = "x86_64")]
        Simd::Avx512 => level.as_avx512().map(|isa| vectors(isa, instance, criterion)),
        #[cfg(target_arch = "x86_64")]
        Simd::Avx2 => level.as_avx2().map(|isa| vectors(isa, instance, criterion)),
        #[cfg(target_arch = "x86_64")]
        Simd::Sse4 => level.as_sse4_2().map(|isa| vectors(isa, instance, criterion)),
        #[cfg(target_arch = "aarch64")]
        Simd::Neon => level.as_neon().map(|isa| vectors(isa, instance, criterion)),
        _ => None,
    };
    vector_engine.unwrap_or_else(|| {
        by_width!(
            instance,
            kernel::<Scalar<u16>>((), instance, criterion),
            kernel::<Scalar<u32>>((), instance, criterion),
            kernel::<Scalar<u64>>((), instance, criterion)
        )
    })
}

/// Picks the specialisation: where times come from, and whether there are delays.
fn kernel<V: Lanes>(isa: V::Isa, instance: &Instance, criterion: &Criterion) -> Box<dyn Engine> {
    fn with<V: Lanes, const REGISTERS: usize>(tables: Tables<V>, delays: bool) -> Box<dyn Engine> {
        if delays {
            Box::new(Kernel::<V, REGISTERS, true>::new(Arc::new(tables)))
        } else {
            Box::new(Kernel::<V, REGISTERS, false>::new(Arc::new(tables)))
        }
    }
    let tables = Tables::<V>::new(isa, instance, criterion);
    let delays = instance.has_setups() || instance.has_transport();
    // The constants keep a kernel from being compiled for the sets that never use it.
    if const { matches!(V::LOOKUP, Lookup::Bytes) } && tables.registers == 4 {
        return with::<V, 4>(tables, delays);
    }
    if const { !matches!(V::LOOKUP, Lookup::None) } {
        match tables.registers {
            1 => return with::<V, 1>(tables, delays),
            2 => return with::<V, 2>(tables, delays),
            _ => {}
        }
    }
    with::<V, 0>(tables, delays)
}
