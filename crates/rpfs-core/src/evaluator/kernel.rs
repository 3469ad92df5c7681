//! The recurrence in lanes.

use std::ops::Range;
use std::sync::Arc;

use super::free_block::FreeBlock;
use super::lanes::{Lanes, Word};
use super::screen::Screen;
use super::tables::Tables;
use super::{Batch, Engine, Move};
use crate::{Cost, JobId, Time};

/// Positions that go through a level side by side, to hide the latency of each one's chain.
const WIDEST_STRIP: usize = 4;

/// Calls `$method::<P>` on consecutive strips of P positions that together cover `$positions`.
macro_rules! in_strips {
    ($kernel:ident.$method:ident($level:expr, $positions:expr)) => {{
        let Range { start: mut position, end } = $positions;
        while position + 4 <= end {
            $kernel.$method::<4>($level, position);
            position += 4;
        }
        match end - position {
            3 => $kernel.$method::<3>($level, position),
            2 => $kernel.$method::<2>($level, position),
            1 => $kernel.$method::<1>($level, position),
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
    pub(super) screen: Screen<V>,
}

/// The orders, position by position, and the means to fetch their times.
pub(super) struct Columns<V: Lanes> {
    /// By position: each lane's job.
    pub(super) jobs: Vec<V>,
    /// The positions whose jobs may come in any order.
    pub(super) free: Range<usize>,
    /// By position in the strip, then machine: times transposed from rows.
    staged: Vec<V>,
    /// By position, then machine: the setup before that job. A row of zeros comes first.
    setups: Vec<V>,
}

/// The times and setups of P positions in one level.
pub(super) struct Strip<'a, V, const REGISTERS: usize, const P: usize> {
    registers: &'a [[V; REGISTERS]],
    selectors: [V; P],
    staged: [&'a [V]; P],
    pub(super) setups: [&'a [V]; P],
}

impl<V: Lanes, const REGISTERS: usize, const P: usize> Strip<'_, V, REGISTERS, P> {
    #[inline(always)]
    pub(super) fn time(&self, offset: usize, machine: usize) -> V {
        if REGISTERS == 0 {
            self.staged[offset][machine]
        } else {
            V::pick(&self.registers[machine], self.selectors[offset])
        }
    }
}

impl<V: Lanes> Columns<V> {
    #[inline(always)]
    pub(super) fn strip<'a, const REGISTERS: usize, const DELAYS: bool, const P: usize>(
        &'a mut self,
        tables: &'a Tables<V>,
        level: usize,
        first: usize,
    ) -> Strip<'a, V, REGISTERS, P> {
        let (machines, stride) = (tables.machines, tables.stride);
        let jobs: &[V; P] = array(&self.jobs[first..]);
        let mut strip =
            Strip { registers: &[], selectors: *jobs, staged: [&[]; P], setups: [&[]; P] };
        if REGISTERS == 0 {
            for (offset, jobs) in jobs.iter().enumerate() {
                tables.row_times[level].stage(
                    tables.isa,
                    #[inline(always)]
                    |lane| jobs.words()[lane].get() as u32,
                    &mut self.staged[offset * stride..][..stride],
                );
            }
            for offset in 0..P {
                strip.staged[offset] = &self.staged[offset * stride..][..machines];
            }
        } else {
            strip.registers = &tables.register_times.as_chunks().0[level * machines..][..machines];
            for selector in &mut strip.selectors {
                *selector = selector.selector();
            }
        }
        if DELAYS {
            for (setups, position) in strip.setups.iter_mut().zip(first..) {
                let may_be_first =
                    position == 0 || (self.free.start == 0 && position < self.free.end);
                let none = tables.setups.is_none() || (level == 0 && may_be_first);
                *setups = &self.setups[if none { 0 } else { position + 1 } * stride..][..machines];
            }
        }
        strip
    }

    /// Turns a batch into one vector per position. Spare lanes hold valid jobs that nobody reads.
    #[inline(always)]
    fn load(&mut self, tables: &Tables<V>, batch: Batch) {
        let word = |job: JobId| V::Word::new(job.into());
        let zero = tables.splat(0);
        self.jobs.clear();
        match batch {
            Batch::Orders { rows, jobs } if jobs >= V::BLOCK && rows.len() == jobs * V::LEN => {
                self.jobs.resize(jobs, zero);
                for first in (0..jobs).step_by(V::BLOCK) {
                    // The last block overlaps the one before it.
                    let first = first.min(jobs - V::BLOCK);
                    V::transpose(
                        tables.isa,
                        #[inline(always)]
                        |lane| {
                            let mut words = [V::Word::default(); 8];
                            let row = &rows[lane * jobs + first..][..V::BLOCK];
                            words.iter_mut().zip(row).for_each(|(it, &job)| *it = word(job));
                            V::block(tables.isa, &words[..V::BLOCK])
                        },
                        &mut self.jobs[first..],
                    );
                }
            }
            Batch::Orders { rows, jobs } => {
                self.jobs.resize(jobs, zero);
                for (lane, row) in (0..V::LEN).zip(rows.chunks_exact(jobs)) {
                    for (column, &job) in self.jobs.iter_mut().zip(row) {
                        column.words_mut()[lane] = word(job);
                    }
                }
            }
            Batch::Swaps(order, swaps) => {
                for &job in order {
                    self.jobs.push(tables.splat(job.into()));
                }
                for (lane, swap) in (0..V::LEN).zip(swaps) {
                    let (a, b) = (usize::from(swap.0), usize::from(swap.1));
                    self.jobs[a].words_mut()[lane] = word(order[b]);
                    self.jobs[b].words_mut()[lane] = word(order[a]);
                }
            }
            Batch::Moves(order, moves) => {
                let (mut from, mut to) = (zero, zero);
                for (lane, step) in (0..V::LEN).zip(moves) {
                    (from.words_mut()[lane], to.words_mut()[lane]) =
                        (word(step.from), word(step.to));
                }
                for (position, &job) in order.iter().enumerate() {
                    let here = tables.splat(position as Time);
                    let same = tables.splat(job.into());
                    let next = tables.splat(order[(position + 1).min(order.len() - 1)].into());
                    let previous = tables.splat(order[position.saturating_sub(1)].into());
                    let before_to = here.if_less(from, same, next);
                    let after_to = from.if_less(here, same, previous);
                    self.jobs.push(here.if_less(to, before_to, after_to));
                }
                for (lane, step) in (0..V::LEN).zip(moves) {
                    let job = order[usize::from(step.from)];
                    self.jobs[usize::from(step.to)].words_mut()[lane] = word(job);
                }
            }
        }
    }

    /// Setups are the same in every level, so they are fetched once. Where the job before is
    /// not known, the least setup from any job stands in.
    #[inline(always)]
    fn stage_setups(&mut self, tables: &Tables<V>) {
        let Some(setups) = &tables.setups else { return };
        let count = self.jobs.len();
        self.setups.resize((count + 1) * tables.stride, tables.splat(0));
        for (position, out) in self.setups.chunks_exact_mut(tables.stride).skip(1).enumerate() {
            let before = (position + count - 1) % count;
            let unknown = self.free.contains(&before) || self.free.contains(&position);
            let from = if unknown { tables.splat(tables.jobs as Time) } else { self.jobs[before] };
            let (from, to) = (from.words(), self.jobs[position].words());
            setups.stage(
                tables.isa,
                #[inline(always)]
                |lane| from[lane].get() as u32 * tables.jobs as u32 + to[lane].get() as u32,
                out,
            );
        }
    }
}

/// The first P items.
#[inline(always)]
pub(super) fn array<T, const P: usize>(items: &[T]) -> &[T; P] {
    items.first_chunk().expect("a strip lies within the order")
}

impl<V: Lanes, const REGISTERS: usize, const DELAYS: bool> Kernel<V, REGISTERS, DELAYS> {
    pub(super) fn new(tables: Arc<Tables<V>>) -> Self {
        let zero = tables.splat(0);
        let staged = vec![zero; if REGISTERS == 0 { WIDEST_STRIP * tables.stride } else { 0 }];
        let setups = vec![zero; if DELAYS { tables.stride } else { 0 }];
        Self {
            columns: Columns { jobs: Vec::new(), free: 0..0, staged, setups },
            job_ready: Vec::new(),
            machine_free: vec![zero; tables.machines],
            block: FreeBlock::new(),
            screen: Screen::new(),
            tables,
        }
    }

    /// Empties the shop: machines are free at 0, and jobs ready at their release.
    #[inline(always)]
    pub(super) fn reset(&mut self) {
        let tables = &*self.tables;
        self.machine_free.fill(tables.splat(0));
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
    fn run(&mut self, batch: Batch, free: Range<usize>, costs: &mut [Cost]) {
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
                self.pass_free_block(level);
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

    fn score(&mut self, batch: Batch, free: Range<usize>, costs: &mut [Cost]) {
        V::enter(
            self.tables.isa,
            #[inline(always)]
            || self.run(batch, free, costs),
        );
    }

    fn screen(&mut self, order: &[JobId], moves: &mut [Move], prefer_late: bool) {
        if !DELAYS {
            V::enter(
                self.tables.isa,
                #[inline(always)]
                || self.best_gaps(order, moves, prefer_late),
            );
        }
    }

    fn fork(&self) -> Box<dyn Engine> {
        Box::new(Self::new(Arc::clone(&self.tables)))
    }
}
