//! The choice of a kernel for an instance and an instruction set.

use std::sync::Arc;

use super::kernel::Kernel;
use super::lanes::{Lanes, Lookup, Scalar, Vector};
use super::tables::Tables;
use super::{Batch, Free, Gaps, Move, blocks};
use crate::{Cost, Criterion, Instance, JobId, Simd, Time};

/// A [`Kernel`] with its lane type hidden. Each call takes at most one vector of orders.
pub(super) trait Engine: Send + Sync {
    fn lanes(&self) -> usize;
    fn score(&mut self, instance: &Instance, batch: Batch, free: Free, costs: &mut [Cost]);
    /// After a `score` of written-out orders with no free jobs: by lane, then by each of `jobs`.
    fn write_completions(&self, jobs: usize, ends: &mut [Time]);
    /// Gives how many of the moves it took.
    fn screen(
        &mut self,
        instance: &Instance,
        task: (&[JobId], &mut [Move]),
        gaps: Gaps,
        costs: &mut [Cost],
    ) -> usize;
    /// Whether no chain of a screen is cut short by the lanes' width.
    fn holds_every_chain(&self, instance: &Instance) -> bool;
    fn fork(&self) -> Box<dyn Engine>;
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

/// Calls a function with the proof that the processor has the vectors of `$simd`, if it has any.
macro_rules! on_vectors {
    ($simd:expr, $function:ident($($argument:expr),*)) => {{
        let level = fearless_simd::Level::new();
        match $simd {
            #[cfg(target_arch = "x86_64")]
            Simd::Avx512 => level.as_avx512().map(|isa| $function(isa, $($argument),*)),
            #[cfg(target_arch = "x86_64")]
            Simd::Avx2 => level.as_avx2().map(|isa| $function(isa, $($argument),*)),
            #[cfg(target_arch = "x86_64")]
            Simd::Sse4 => level.as_sse4_2().map(|isa| $function(isa, $($argument),*)),
            #[cfg(target_arch = "aarch64")]
            Simd::Neon => level.as_neon().map(|isa| $function(isa, $($argument),*)),
            _ => None,
        }
    }};
}
pub(super) use on_vectors;

pub(super) fn new(instance: &Instance, criterion: &Criterion, simd: Simd) -> Box<dyn Engine> {
    fn vectors<S: blocks::Blocks>(isa: S, it: &Instance, criterion: &Criterion) -> Box<dyn Engine> {
        by_width!(
            it,
            kernel::<Vector<S, S::u16s>>(isa, it, criterion),
            kernel::<Vector<S, S::u32s>>(isa, it, criterion),
            kernel::<Vector<S, S::u64s>>(isa, it, criterion)
        )
    }
    let vector_engine = on_vectors!(simd, vectors(instance, criterion));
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
    if const { !matches!(V::LOOKUP, Lookup::None) && size_of::<V::Word>() == 2 }
        && tables.registers == 4
    {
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
