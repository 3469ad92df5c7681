//! The recurrence in lanes.

use std::ops::Range;
use std::sync::Arc;

use super::columns::{Columns, array};
use super::engine::Engine;
use super::free_block::FreeBlock;
use super::lanes::{Lanes, Word};
use super::pivot::{Fan, Pivot};
use super::screen::Screen;
use super::tables::Tables;
use super::{Batch, Free, Gaps, Move};
use crate::{Cost, Instance, JobId, Time};

/// In a shorter order, the lanes share too few positions.
const FEWEST_FOR_PIVOT: usize = 24;

/// Calls `$method::<P, ..>` on consecutive strips of P positions that together cover `$positions`.
macro_rules! in_strips {
    ($kernel:ident.$method:ident $(::<$flag:literal>)? ($level:expr, $positions:expr)) => {{
        let Range { start: mut position, end } = $positions;
        while position + 4 <= end {
            $kernel.$method::<4 $(, $flag)?>($level, position);
            position += 4;
        }
        match end - position {
            3 => $kernel.$method::<3 $(, $flag)?>($level, position),
            2 => $kernel.$method::<2 $(, $flag)?>($level, position),
            1 => $kernel.$method::<1 $(, $flag)?>($level, position),
            _ => {}
        }
    }};
}
pub(super) use in_strips;

/// One vector of orders on its way through the shop.
///
/// `REGISTERS` is [`Tables::registers`], and `DELAYS` is whether there are setups or transport.
pub(super) struct Kernel<V: Lanes, const REGISTERS: usize, const DELAYS: bool> {
    pub(super) tables: Arc<Tables<V>>,
    pub(super) columns: Columns<V>,
    /// By position: when that job can start its next level.
    pub(super) job_ready: Vec<V>,
    /// By machine: the end of its latest operation.
    pub(super) machine_free: Vec<V>,
    pub(super) block: FreeBlock<V>,
    screen: Screen<V>,
    pivot: Pivot<V>,
}

impl<V: Lanes, const REGISTERS: usize, const DELAYS: bool> Kernel<V, REGISTERS, DELAYS> {
    pub(super) fn new(tables: Arc<Tables<V>>) -> Self {
        Self {
            columns: Columns::new::<REGISTERS, DELAYS>(&tables),
            job_ready: Vec::new(),
            machine_free: vec![tables.zero; tables.machines],
            block: FreeBlock::new(),
            screen: Screen::new(&tables),
            pivot: Pivot::new(&tables),
            tables,
        }
    }

    /// Empties the shop: machines are free at 0, and jobs ready at their release.
    #[inline(always)]
    pub(super) fn reset(&mut self) {
        let tables = &*self.tables;
        self.machine_free.fill(tables.zero);
        self.job_ready.clear();
        for &jobs in &self.columns.jobs {
            self.job_ready.push(tables.release.of::<REGISTERS>(tables.isa, jobs));
        }
    }

    /// The scalar recurrence, for P positions of every lane's order.
    #[inline(always)]
    fn schedule<const P: usize>(&mut self, level: usize, first: usize) {
        let tables = &*self.tables;
        let strip = self.columns.strip::<REGISTERS, DELAYS, P>(tables, level, first);
        let transport = &tables.transport[..tables.machines];
        let mut ready: [V; P] = *array(&self.job_ready[first..]);
        for (machine, machine_free) in self.machine_free[..tables.machines].iter_mut().enumerate() {
            let mut end = *machine_free;
            for (offset, ready) in ready.iter_mut().enumerate() {
                if DELAYS {
                    end = end.add(strip.setups[offset][machine]);
                }
                end = end.max(*ready).add(strip.time(offset, machine));
                *ready = if DELAYS { end.add(transport[machine]) } else { end };
            }
            *machine_free = end;
        }
        self.job_ready[first..][..P].copy_from_slice(&ready);
    }

    #[inline(always)]
    fn run(&mut self, batch: Batch, free: Free, costs: &mut [Cost]) {
        let Free { positions: free, is_quick } = free;
        self.columns.load(&self.tables, batch);
        self.columns.free = free.clone();
        self.take_marks();
        if DELAYS {
            self.columns.stage_setups(&self.tables);
        }
        self.reset();
        self.reset_free_block();
        let count = self.columns.jobs.len();
        for level in 0..self.tables.levels {
            let mut fixed = if free.is_empty() { 0..count } else { 0..free.start };
            loop {
                in_strips!(self.schedule(level, fixed.clone()));
                if fixed.end == count {
                    break;
                }
                self.pass_free_block(level, is_quick);
                fixed = free.end..count;
            }
        }
        self.write_costs(costs);
    }
}

impl<V: Lanes, const REGISTERS: usize, const DELAYS: bool> Engine for Kernel<V, REGISTERS, DELAYS> {
    fn lanes(&self) -> usize {
        V::LEN
    }

    fn score(&mut self, instance: &Instance, batch: Batch, free: Free, costs: &mut [Cost]) {
        // Times in one or two registers are picked as fast as they are broadcast.
        if const { REGISTERS != 1 && REGISTERS != 2 }
            && batch.jobs() >= FEWEST_FOR_PIVOT
            && self.tables.fits_a_tally
            && let Some(fan) = Fan::of(&self.tables, batch)
        {
            return self.pivot.score::<DELAYS>((instance, &self.tables), &fan, costs);
        }
        V::enter(
            self.tables.isa,
            #[inline(always)]
            || self.run(batch, free, costs),
        );
    }

    fn write_completions(&self, jobs: usize, ends: &mut [Time]) {
        for (lane, ends) in ends.chunks_mut(jobs).enumerate() {
            for (job, end) in self.columns.jobs.iter().zip(&self.job_ready) {
                ends[job.words()[lane].get() as usize] = end.words()[lane].get() as Time;
            }
        }
    }

    fn screen(
        &mut self,
        instance: &Instance,
        task: (&[JobId], &mut [Move]),
        gaps: Gaps,
        costs: &mut [Cost],
    ) -> usize {
        self.screen.best_gaps((instance, &self.tables), task, gaps, costs)
    }

    fn holds_every_chain(&self, instance: &Instance) -> bool {
        instance.horizon() as u64 + self.tables.latest_due.get() < V::Word::MAX.get().min(1 << 62)
    }

    fn fork(&self) -> Box<dyn Engine> {
        Box::new(Self::new(Arc::clone(&self.tables)))
    }
}
